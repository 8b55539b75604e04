//! Changes to what is declared: entries, loads, and taking them back.

use super::loading::{Event, Length, Reader, Role, Script, is_bundled};
use super::settings::SETTINGS;
use super::{Session, files, queries};
use crate::declare::{Context, Declared, MAX_DIAGNOSTICS, Origin};
use crate::env::Namespace;
use crate::report::prose::{code_list, count, list};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::syntax::Files;
use crate::syntax::ast::UnreadSort;
use crate::syntax::{Fault, Outcome};
use std::path::{Path, PathBuf};

/// How many loads and resets can be taken back.
const MAX_UNDONE_LOADS: usize = 8;

impl Session {
    pub(super) fn is_value(&mut self, name: &str) -> bool {
        let position = self.world(self.settings.semantics);
        let world = &self.worlds[position];
        world.env.lookup(world.prompt, Namespace::Value, name).found().is_some()
    }

    pub(super) fn declare(&mut self, line: &str, start: usize) -> Report {
        self.extend(Event::Entry(line.into(), self.settings.clone()), Files::default(), true, |reader| {
            reader.entry(line, start)
        })
    }

    /// `:browse` imports a bundled module for as long as it takes.
    pub(super) fn browse(&mut self, line: &str, start: usize) -> Report {
        let (module, semantics) = (line[start..].trim().trim_start_matches('*'), self.settings.semantics);
        let position = self.world(semantics);
        let before = (is_bundled(module) && !self.worlds[position].env.modules.contains_key(module))
            .then(|| (self.worlds[position].clone(), self.store.mark(), self.script.length()));
        if before.is_some() {
            self.declare(&format!("import {module}"), 0);
        }
        let report = self.ask(semantics, line, start, queries::browse).unwrap_or_else(|refusal| *refusal);
        if let Some((world, mark, length)) = before {
            self.worlds[position] = world;
            self.store.release(mark);
            self.script.truncate(length);
        }
        report
    }

    pub(super) fn add_file(&mut self, path: &Path) -> Report {
        let (path, files) = (self.locate(path), Files::default());
        match files.read(&path) {
            Ok(text) if super::saving::is_saved_session(&text) => {
                self.restore(&text).unwrap_or_else(|fault| self.refusal(fault))
            }
            Ok(text) => self.extend(Event::Load(path.clone(), self.settings.clone()), files, false, |reader| {
                reader.root(&path, &text)
            }),
            Err(why) => self.refusal(Fault::unplaced(why)),
        }
    }

    pub(crate) fn locate(&self, path: &Path) -> PathBuf {
        let beside = self.fallback_folder.iter().map(|folder| folder.join(path));
        let mut candidates = [path.into()].into_iter().chain(beside).flat_map(|path: PathBuf| {
            [path.clone(), path.with_extension("hs")].into_iter().take(if path.extension().is_none() { 2 } else { 1 })
        });
        candidates.find(|path| path.is_file()).unwrap_or(path.into())
    }

    /// Reads more of the script and declares it. With `is_atomic`, any error takes all of it back.
    pub(super) fn extend(
        &mut self,
        event: Event,
        files: Files,
        is_atomic: bool,
        read: impl FnOnce(&mut Reader) -> Outcome<()>,
    ) -> Report {
        let (position, length) = (self.world(self.settings.semantics), self.script.length());
        let (before, mark, budget) = (self.worlds[position].clone(), self.store.mark(), self.budget());
        let mut reader = Reader::new(&mut self.script, &self.settings);
        reader.files = files;
        let outcome = read(&mut reader).map(|()| reader.finish());
        let report = outcome.map(|()| {
            self.worlds[position].catch_up(&self.store, &budget, &self.script);
            self.report_on(position, length)
        });
        let is_read = report.is_ok() && !budget.is_interrupted();
        let report = if budget.is_interrupted() {
            Report::saying(Status::Limit, "interrupted: nothing was declared.")
        } else {
            report.unwrap_or_else(|fault| self.refusal(fault))
        };
        if !is_read || (is_atomic && report.status != Status::Ok) {
            self.worlds[position] = before;
            self.store.release(mark);
            self.script.truncate(length);
        } else if self.script.units[length.units..]
            .iter()
            .any(|unit| !unit.module.declarations.is_empty() || unit.path.is_some())
        {
            self.script.events.push((event, length));
        } else {
            self.worlds[position] = before;
            self.script.truncate(length);
        }
        report
    }

    fn report_on(&self, world: usize, since: Length) -> Report {
        let (world, budget, mut report) = (&self.worlds[world], self.budget(), Report::new(Status::Ok));
        let (mut faults, mut unchecked) = (Vec::new(), 0);
        for (position, unit) in self.script.units.iter().enumerate().skip(since.units) {
            let declared = &world.declared[position];
            let is_sound = unit.origin != Origin::Prompt || !declared.faults.iter().any(Fault::is_error);
            let of_terms = if is_sound { world.check_terms(&self.store, &budget, unit, position) } else { Vec::new() };
            unchecked += of_terms.iter().filter(|fault| fault.is_consequent()).count();
            let mut own: Vec<_> = unit.faults.iter().chain(&declared.faults).cloned().chain(of_terms).collect();
            own.retain(|fault| !fault.is_consequent() || unit.origin == Origin::Prompt);
            own.sort_by_key(Fault::span);
            own.dedup_by(|one, other| (one.span(), one.message()) == (other.span(), other.message()));
            faults.extend(own);
        }
        let (Some(unit), Some(declared)) = (self.script.units.last(), world.declared.last()) else { return report };
        if unit.origin == Origin::Prompt {
            let missing = unit.module.imports().filter(|import| declared.missing_modules.contains(&import.module.name));
            faults.extend(missing.map(|import| {
                Fault::new(import.module.span, format!("the module `{}` was not found", import.module.name))
                    .help("`:set -i FOLDER` adds a place to look")
            }));
            if faults.iter().any(|fault| fault.is_error() && !fault.is_consequent()) {
                faults.retain(|fault| !fault.is_consequent());
            }
        }
        let errors = faults.iter().filter(|fault| fault.is_error()).count();
        report.status = if errors > 0 { Status::Error } else { Status::Ok };
        faults.sort_by_key(|fault| !fault.is_error() && errors > MAX_DIAGNOSTICS / 2);
        report.diagnostics =
            faults.into_iter().take(MAX_DIAGNOSTICS).map(|fault| self.script.sources.diagnose(fault)).collect();
        let (context, mark) =
            (Context { store: &self.store, env: &world.env, scope: world.prompt, budget: &budget }, self.store.mark());
        match &unit.path {
            Some(path) => {
                self.summarise_load(&mut report, path, &world.declared[since.units..], since, (errors, unchecked))
            }
            None if errors == 0 => queries::confirm(context, declared, &mut report),
            None => {}
        }
        self.store.release(mark);
        report
    }

    fn summarise_load(
        &self,
        report: &mut Report,
        path: &Path,
        declared: &[std::rc::Rc<Declared>],
        since: Length,
        (errors, unchecked): (usize, usize),
    ) {
        let imported = self.script.units[since.units..]
            .iter()
            .filter(|unit| unit.origin == Origin::File && unit.role == Role::Imported)
            .count();
        let with = if imported > 0 { format!(" with {}", count(imported, "imported module")) } else { String::new() };
        let but = if errors > 0 {
            format!(
                ", but for {} and what depends on {}",
                count(errors, "error"),
                if errors == 1 { "it" } else { "them" }
            )
        } else {
            String::new()
        };
        report.explain(format!("loaded {}{with}{but}.", path.display()));
        let nouns = [
            (UnreadSort::Definition, "definition"),
            (UnreadSort::Signature, "signature"),
            (UnreadSort::Splice, "splice"),
            (UnreadSort::Foreign, "foreign declaration"),
            (UnreadSort::PatternSynonym, "pattern synonym"),
        ];
        let amount = |sort| {
            declared.iter().filter_map(|unit| unit.skipped.get(&sort)).sum::<usize>()
                + if sort == UnreadSort::Definition { unchecked } else { 0 }
        };
        let skipped: Vec<_> = nouns
            .into_iter()
            .filter(|&(sort, _)| amount(sort) > 0)
            .map(|(sort, noun)| count(amount(sort), noun))
            .collect();
        if !skipped.is_empty() {
            report.explain_as(Tone::Aside, format!("Skipped {} outside tyfam's subset.", list(skipped, "and")));
        }
        let missing: crate::types::OrderedSet<_> = declared.iter().flat_map(|unit| &unit.missing_modules).collect();
        let opaque: crate::types::OrderedSet<_> =
            declared.iter().flat_map(|unit| &unit.opaque).map(|&head| self.store.name(head)).collect();
        let some = |names: Vec<String>| {
            if names.len() > 4 {
                format!(
                    "{} and {} more",
                    names[..3].iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", "),
                    names.len() - 3
                )
            } else {
                code_list(names)
            }
        };
        let sentences = [
            (!missing.is_empty())
                .then(|| format!("Did not find {}.", some(missing.iter().map(|name| name.to_string()).collect()))),
            (declared.iter().any(|unit| unit.assumes_prelude))
                .then(|| "An import that was not read is taken to give the Prelude's names.".into()),
            (!opaque.is_empty()).then(|| {
                format!(
                    "Opaque, as nothing that was read declares them: {}.",
                    some(opaque.iter().map(|name| name.to_string()).collect())
                )
            }),
        ];
        sentences.into_iter().flatten().for_each(|sentence| report.explain_as(Tone::Aside, sentence));
        if errors > 0
            && self.settings.semantics == crate::Semantics::Constrained
            && report.diagnostics.iter().any(|found| found.whole_message().contains("infer-constraints"))
        {
            report.say(Tone::Aside, "For a module written for GHC, use `--semantics ghc` or `--infer-constraints`.");
        }
    }

    /// Starts a new script, keeping the old one for `:undo`.
    pub(super) fn start_afresh(&mut self) {
        let old = std::mem::replace(&mut self.script, Script::new(&self.settings));
        self.earlier.push(old);
        self.earlier.drain(..self.earlier.len().saturating_sub(MAX_UNDONE_LOADS));
        self.forget_worlds();
    }

    fn load_targets(&mut self) -> Outcome<Report> {
        let entries = self.script.events.iter().filter(|(event, _)| matches!(event, Event::Entry(..))).count();
        self.start_afresh();
        let mut whole = Report::new(Status::Ok);
        self.targets.clone().iter().for_each(|path| whole.absorb(self.add_file(path)));
        if self.script.events.is_empty() && whole.status != Status::Ok {
            self.go_back();
        } else if entries > 0 {
            whole.say(
                Tone::Aside,
                format!("Dropped {} made at the prompt; `:undo` goes back.", count(entries, "declaration")),
            );
        }
        Ok(whole)
    }

    pub(super) fn load_afresh(&mut self, argument: &str) -> Outcome<Report> {
        let whole = files::path(argument);
        self.targets = if self.locate(&whole).is_file() {
            vec![whole]
        } else {
            shlex::split(argument).unwrap_or(vec![argument.into()]).iter().map(|word| files::path(word)).collect()
        };
        self.load_targets()
    }

    pub(super) fn reload(&mut self, _: &str) -> Outcome<Report> {
        if self.targets.is_empty() { Ok(Report::saying(Status::Ok, "no file is loaded.")) } else { self.load_targets() }
    }

    pub(super) fn reset(&mut self, _: &str) -> Outcome<Report> {
        self.start_afresh();
        self.targets.clear();
        Ok(Report::saying(Status::Ok, "the session is fresh, but for its settings; `:undo` goes back."))
    }

    fn go_back(&mut self) -> bool {
        self.forget_worlds();
        self.earlier.pop().map(|script| self.script = script).is_some()
    }

    pub(super) fn undo(&mut self, _: &str) -> Outcome<Report> {
        let undone = match self.script.events.last().cloned() {
            Some((Event::Entry(line, _), length))
                if self.script.events.len() != self.script.restored || self.earlier.is_empty() =>
            {
                self.script.truncate(length);
                self.forget_worlds();
                format!(
                    "took back `{}{}`.",
                    line.lines().next().unwrap_or("").chars().take(60).collect::<String>(),
                    if line.contains('\n') || line.len() > 60 { " …" } else { "" }
                )
            }
            _ if self.go_back() => "went back to before the last load or reset.".into(),
            Some((Event::Load(path, _), length)) => {
                self.script.truncate(length);
                format!("unloaded {}.", path.display())
            }
            _ => return Err(Fault::unplaced("there is nothing to undo")),
        };
        self.targets = self
            .script
            .events
            .iter()
            .filter_map(|(event, _)| if let Event::Load(path, _) = event { Some(path.clone()) } else { None })
            .collect();
        Ok(Report::saying(Status::Ok, undone))
    }

    pub(super) fn set(&mut self, argument: &str) -> Outcome<Report> {
        let mut report = Report::new(Status::Ok);
        if argument.is_empty() {
            let rows = SETTINGS.iter().map(|setting| {
                vec![setting.name.into(), format!("`{}`", (setting.get)(&self.settings)), setting.meaning.into()]
            });
            report.push(Block::Table(Table { header: Vec::new(), rows: rows.collect() }));
            return Ok(report);
        }
        let before = self.settings.semantics;
        self.settings.set(argument)?;
        if before != self.settings.semantics {
            self.warn_of_refusals(self.settings.semantics, &mut report);
        }
        Ok(report)
    }

    /// What one semantics accepts, the other may refuse.
    pub(super) fn warn_of_refusals(&mut self, semantics: crate::Semantics, report: &mut Report) {
        let errors = |session: &mut Session, semantics| {
            let position = session.world(semantics);
            let all = session.worlds[position].declared.iter().flat_map(|declared| &declared.faults);
            all.filter(|fault| fault.is_error() && !fault.is_consequent()).cloned().collect::<Vec<_>>()
        };
        let (mut here, there) = (errors(self, semantics), errors(self, semantics.other()));
        here.retain(|fault| there.iter().all(|other| other.span() != fault.span()));
        let total = here.len();
        report.diagnostics.extend(here.into_iter().take(3).map(|fault| self.script.sources.diagnose(fault.warning())));
        if total > 0 {
            report.explain_as(
                Tone::Warning,
                format!("`{semantics}` refuses {} that `{}` accepts.", count(total, "declaration"), semantics.other()),
            );
        }
    }
}
