//! Sources, settings and the command table. A line goes in and a [`Report`] comes out.

pub(crate) mod commands;
mod declaring;
pub(crate) mod entry;
pub(crate) mod files;
mod loading;
mod migrate;
mod queries;
mod saving;
mod settings;
pub(crate) mod teaching;

pub(crate) use queries::{Move, StepView};
pub use settings::{Settings, Trace};

use crate::env::{Namespace, Semantics};
use crate::report::{Report, Status};
use crate::solve::{Budget, Signals};
use crate::syntax::Fault;
use crate::types::Store;
use loading::{Script, World};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// Syntax trees are dropped by recursion, so a command gets a stack that fits the deepest that the parser allows.
const STACK_BYTES: usize = 256 << 20;

/// Declarations, and commands that ask about them.
///
/// ```
/// let mut session = tyfam::Session::new(tyfam::Settings::default());
/// let report = session.run(":reduce Equ a [a]");
/// assert_eq!(report.result(), Some("False"));
/// ```
pub struct Session {
    settings: Settings,
    store: Store,
    /// The environment is a function of this and the semantics.
    script: Script,
    /// What `:undo` returns to once the prompt's entries are gone.
    earlier: Vec<Script>,
    /// The script's meaning under each semantics that has been needed.
    worlds: Vec<World>,
    /// What `:reload` loads.
    targets: Vec<PathBuf>,
    /// Where a relative path is looked for if the working folder lacks it.
    pub(crate) fallback_folder: Option<PathBuf>,
    /// The last line that asked something, and its answer.
    last: Option<(String, Report)>,
    pub(crate) signals: Arc<Signals>,
    /// How many demos and lessons are running, one inside another.
    nesting: usize,
}

impl Session {
    /// A session that has the Prelude and the paper's examples in scope.
    pub fn new(settings: Settings) -> Self {
        Session {
            script: Script::new(&settings),
            settings,
            store: Store::new(),
            earlier: Vec::new(),
            worlds: Vec::new(),
            targets: Vec::new(),
            fallback_folder: None,
            last: None,
            signals: Arc::default(),
            nesting: 0,
        }
    }

    /// The settings, as `:set` has left them.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Runs a command, a declaration or an expression. It may span lines. If it is refused, the session is as it was.
    pub fn run(&mut self, line: &str) -> Report {
        let line = entry::without_prompts(line);
        let (name, action) = commands::dispatch(self, &line);
        let report = self.guarded(name, action);
        if report.status != Status::Error && commands::find(name).is_ok_and(|command| command.is_query()) {
            self.last = Some((line, report.clone()));
        }
        report
    }

    /// Loads a file, or a saved session, beside what is loaded already.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Report {
        self.targets.push(path.as_ref().into());
        self.guarded("load", |session| session.add_file(path.as_ref()))
    }

    fn guarded(&mut self, command: &'static str, action: impl FnOnce(&mut Session) -> Report) -> Report {
        if self.nesting == 0 {
            self.signals.interrupt.store(false, Ordering::Relaxed);
        }
        let entries = self.script.length();
        let outcome =
            stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || catch_unwind(AssertUnwindSafe(|| action(self))));
        let report = outcome.unwrap_or_else(|_| {
            self.script.truncate(entries);
            self.forget_worlds();
            self.refusal(
                Fault::unplaced("a fault of tyfam stopped this command").help("the session is as it was before"),
            )
        });
        self.signals.steps.store(0, Ordering::Relaxed);
        Report { command, ..report }
    }

    fn budget(&self) -> Budget {
        Budget { steps: self.settings.limit, signals: self.signals.clone() }
    }

    fn forget_worlds(&mut self) {
        (self.worlds, self.store) = (Vec::new(), Store::new());
    }

    /// The position of a world that has declared the whole script.
    fn world(&mut self, semantics: Semantics) -> usize {
        let position = self.worlds.iter().position(|world| world.env.semantics == semantics).unwrap_or_else(|| {
            self.worlds.push(World::new(&self.store, semantics));
            self.worlds.len() - 1
        });
        // What has been accepted once is declared again in full, whatever is signalled meanwhile.
        let budget = Budget { steps: Settings::default().limit, signals: Arc::default() };
        self.worlds[position].catch_up(&self.store, &budget, &self.script);
        position
    }

    fn refusal(&self, fault: Fault) -> Report {
        let mut report = Report::new(if fault.is_limit() { Status::Limit } else { Status::Error });
        report.diagnostics.push(self.script.sources.diagnose(fault));
        report
    }

    /// The names that could be typed at the prompt.
    pub(crate) fn names(&mut self) -> Vec<String> {
        let position = self.world(self.settings.semantics);
        let World { env, prompt, .. } = &self.worlds[position];
        let names = [Namespace::Type, Namespace::Value].into_iter().flat_map(|namespace| env.names(*prompt, namespace));
        let mut names: Vec<_> = names
            .filter(|name| crate::syntax::name::split(name).0.is_none())
            .chain(env.modules.keys().map(|name| name.as_str()))
            .map(String::from)
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
