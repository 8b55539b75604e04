//! The interactive loop.

use super::demo::Demo;
use super::helper::Helper;
use super::history::History;
use super::output::Output;
use crate::Session;
use crate::report::{Report, Status, Tone};
use crate::session::commands;
use crate::session::entry::{Gatherer, entries};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::process::ExitCode;

pub(super) const PROMPT: &str = "tyfam> ";
/// How many milliseconds Escape waits to see whether it begins another key.
const ESCAPE_DELAY: u16 = 200;

pub(super) struct Terminal {
    pub editor: Editor<Helper, FileHistory>,
    pub output: Output,
    pub unicode: bool,
    history: History,
}

pub(super) enum Input {
    Entry(String),
    /// Ctrl-C.
    Cancelled,
    /// Ctrl-D, or a terminal that has gone.
    Ended,
}

pub(super) fn banner() -> Report {
    let mut report = Report::saying(
        Status::Ok,
        format!("tyfam {}: type family reduction, step by step.", env!("CARGO_PKG_VERSION")),
    );
    report.say(Tone::Plain, "Try `:reduce Equ a [a]`. New here? `:lesson` teaches, and `:help` lists all.");
    report
}

impl Terminal {
    fn new(output: Output, unicode: bool) -> rustyline::Result<Terminal> {
        // The helper decides on colour, and must see every line, since it also keeps control characters off the screen.
        let config = Config::builder().color_mode(ColorMode::Forced).completion_type(CompletionType::List);
        let config = config.keyseq_timeout(Some(ESCAPE_DELAY));
        let mut editor = Editor::with_config(config.max_history_size(History::LENGTH)?.build())?;
        editor.set_helper(Some(Helper::new(output.color)));
        let history = History::open(editor.history_mut());
        Ok(Terminal { editor, output, unicode, history })
    }

    pub fn helper(&mut self) -> &mut Helper {
        self.editor.helper_mut().expect("the editor is made with a helper")
    }

    pub fn show(&mut self, report: &Report) {
        self.output.show(report, self.unicode);
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        let mut report = Report::new(Status::Ok);
        report.say(tone, text);
        self.show(&report);
    }

    fn remember(&mut self, entry: &str) {
        if let Err(path) = self.history.add(self.editor.history_mut(), entry) {
            self.say(Tone::Aside, format!("History is not kept, as {} cannot be written.", path.display()));
        }
    }

    /// Reads lines until they make an entry. `offered` is on the first line already, to be edited, and `note` stands
    /// beside it until then.
    pub fn read(&mut self, session: &mut Session, prompt: &str, offered: &str, note: &str) -> Input {
        self.helper().names = session.names();
        let (mut gatherer, continuation) = (Gatherer::default(), prompt.replace('>', "|"));
        loop {
            let is_first = gatherer.is_empty();
            let (prompt, initial, note) = match is_first {
                true => (prompt, offered.into(), note),
                false => (continuation.as_str(), " ".repeat(gatherer.indentation()), gatherer.how_it_ends()),
            };
            (self.helper().initial, self.helper().note) = (initial.clone(), note.into());
            let text = match self.editor.readline_with_initial(prompt, (&initial, "")) {
                Ok(text) => text,
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => continue,
                Err(ReadlineError::Interrupted) => return Input::Cancelled,
                Err(_) => return if is_first { Input::Ended } else { Input::Cancelled },
            };
            // Several lines at once were pasted or recalled, and are whole.
            let is_whole = is_first && (text.trim_end().contains('\n') || (!offered.is_empty() && text == offered));
            // Whoever forgets the empty line and types a command means both to run.
            if !is_first && !gatherer.is_block() && commands::named(&text).is_some() {
                let entries = [gatherer.take(), text.trim().into()];
                entries.iter().for_each(|entry| self.remember(entry));
                return Input::Entry(entries.join("\n"));
            }
            gatherer.push(if is_first { text.trim_start() } else { as_meant(&text, &initial) });
            if is_whole || !gatherer.wants_more() {
                let entry = if is_whole { text } else { gatherer.take() };
                self.remember(&entry);
                return Input::Entry(entry);
            }
        }
    }

    /// Runs one entry, with keys where the command has them. Says whether to go on.
    pub fn perform(&mut self, session: &mut Session, entry: &str) -> bool {
        match commands::named(entry) {
            Some(("step", start)) if self.output.is_screen && !entry[start..].trim().is_empty() => {
                self.step(session, entry, start);
                true
            }
            _ => {
                let goes_on = self.output.run(session, entry);
                self.unicode = session.settings().unicode;
                goes_on
            }
        }
    }
}

/// A further line of an entry, without the indentation that was offered if it has its own.
fn as_meant<'t>(line: &'t str, indentation: &str) -> &'t str {
    let stands_alone = |typed: &&str| typed.starts_with([' ', '\t']) || typed.trim().is_empty();
    line.strip_prefix(indentation).filter(stands_alone).unwrap_or(line)
}

pub(super) fn run(mut session: Session, output: Output) -> ExitCode {
    let Ok(mut terminal) = Terminal::new(output, session.settings().unicode) else {
        eprintln!("tyfam: cannot use this terminal");
        return ExitCode::FAILURE;
    };
    let mut demo = Demo::default();
    loop {
        let text = match demo.read(&mut terminal, &mut session) {
            Input::Entry(text) => text,
            Input::Cancelled => continue,
            // A mistake at the prompt is no failure of the program.
            Input::Ended => return ExitCode::SUCCESS,
        };
        for entry in entries(&text) {
            let is_taken =
                demo.obeys(&mut terminal, &mut session, &entry) || terminal.takes_lesson(&mut session, &entry);
            if !is_taken && !terminal.perform(&mut session, &entry) {
                return ExitCode::SUCCESS;
            }
        }
    }
}
