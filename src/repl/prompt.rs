//! The interactive loop.

use super::demo::Demo;
use super::helper::Helper;
use super::output::Output;
use crate::Session;
use crate::report::{Report, Status, Tone};
use crate::session::commands;
use crate::session::entry::{Gatherer, entries};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use std::path::PathBuf;
use std::process::ExitCode;

pub(super) struct Terminal {
    pub editor: Editor<Helper, FileHistory>,
    pub output: Output,
    pub unicode: bool,
    history: Option<PathBuf>,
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

/// `TYFAM_HISTORY` names the file, and keeps none if it is empty.
fn history_file() -> Option<PathBuf> {
    let usual = || Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("tyfam").join("history"));
    std::env::var_os("TYFAM_HISTORY").map(PathBuf::from).or_else(usual).filter(|path| !path.as_os_str().is_empty())
}

impl Terminal {
    fn new(output: Output, unicode: bool) -> rustyline::Result<Terminal> {
        let mut editor = Editor::with_config(
            Config::builder().completion_type(CompletionType::List).max_history_size(5000)?.build(),
        )?;
        editor.set_helper(Some(Helper::new(output.color)));
        let history = history_file();
        // There is none on the first run.
        history.iter().for_each(|path| _ = editor.load_history(path));
        Ok(Terminal { editor, output, unicode, history })
    }

    pub fn show(&mut self, report: &Report) {
        self.output.show(report, self.unicode);
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        let mut report = Report::new(Status::Ok);
        report.say(tone, text);
        self.show(&report);
    }

    /// Written at once, so that it outlives a session that is killed.
    fn remember(&mut self, entry: &str) {
        _ = self.editor.add_history_entry(entry);
        let Some(path) = self.history.take() else { return };
        path.parent().into_iter().for_each(|folder| _ = std::fs::create_dir_all(folder));
        match self.editor.append_history(&path) {
            Ok(()) => self.history = Some(path),
            Err(_) => self.say(Tone::Aside, format!("History is not kept, as {} cannot be written.", path.display())),
        }
    }

    /// Reads lines until they make an entry. `offered` is on the first line already, to be edited.
    pub fn read(&mut self, session: &mut Session, prompt: &str, offered: &str) -> Input {
        self.editor.helper_mut().into_iter().for_each(|helper| helper.names = session.names());
        let (mut gatherer, continuation) = (Gatherer::default(), prompt.replace('>', "|"));
        loop {
            let initial = if gatherer.is_empty() { offered.into() } else { " ".repeat(gatherer.indentation()) };
            let text = match self
                .editor
                .readline_with_initial(if gatherer.is_empty() { prompt } else { &continuation }, (&initial, ""))
            {
                Ok(text) => text,
                Err(ReadlineError::Interrupted) => return Input::Cancelled,
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => continue,
                Err(_) if gatherer.is_empty() => return Input::Ended,
                Err(_) => return Input::Cancelled,
            };
            // Several lines at once were pasted or recalled, and are whole.
            let is_whole =
                gatherer.is_empty() && (text.trim_end().contains('\n') || (!offered.is_empty() && text == offered));
            // Typed indentation replaces what was offered.
            let line = text
                .strip_prefix(&initial)
                .filter(|rest| !gatherer.is_empty() && (rest.starts_with([' ', '\t']) || rest.trim().is_empty()))
                .unwrap_or(&text);
            gatherer.push(if gatherer.is_empty() { line.trim_start() } else { line });
            if is_whole || !gatherer.wants_more() {
                let entry = if is_whole { text } else { gatherer.take() };
                if !entry.trim().is_empty() {
                    self.remember(&entry);
                }
                return Input::Entry(entry);
            }
        }
    }

    /// Runs one entry, with keys where the command has them. Says whether to go on.
    pub fn perform(&mut self, session: &mut Session, entry: &str) -> bool {
        let command = commands::parse(entry)
            .and_then(|(command, start)| Some((command.ok()?.name, start)))
            .filter(|&(_, start)| !self.output.is_json && !entry[start..].trim().is_empty());
        match command {
            Some(("step", start)) => self.step(session, entry, start),
            Some(("lesson", start)) => return self.lesson(session, entry, entry[start..].trim()),
            _ => {
                let goes_on = self.output.run(session, entry);
                self.unicode = session.settings().unicode;
                return goes_on;
            }
        }
        true
    }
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
            if !demo.obeys(&mut terminal, &mut session, &entry) && !terminal.perform(&mut session, &entry) {
                return ExitCode::SUCCESS;
            }
        }
    }
}
