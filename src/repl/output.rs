//! Reports on standard output.

use super::Arguments;
use crate::render::{self, Style};
use crate::{Report, Session, Status};
use std::io::{IsTerminal, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

pub(super) struct Output {
    pub is_json: bool,
    pub color: bool,
    /// Whether answers go to a terminal on which lines can be drawn again.
    pub is_screen: bool,
    pub lines_shown: usize,
    has_failed: bool,
}

/// Whether a stream is a terminal that obeys escape codes. rustyline gives up on the same kinds.
pub(super) fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && !std::env::var("TERM").is_ok_and(|kind| ["dumb", "cons25", "emacs"].contains(&&*kind))
}

impl Output {
    pub fn new(arguments: &Arguments) -> Output {
        let color = match arguments.color {
            clap::ColorChoice::Auto => anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never,
            chosen => chosen == clap::ColorChoice::Always,
        };
        let is_screen = !arguments.json && is_capable(&std::io::stdout());
        Output { is_json: arguments.json, color, is_screen, lines_shown: 0, has_failed: false }
    }

    pub fn text(&self, report: &Report, unicode: bool) -> String {
        let width = terminal_size::terminal_size_of(std::io::stdout())
            .map_or(Style::default().width, |(width, _)| width.0.into());
        let style = Style { width, color: self.color, unicode };
        // A fault in laying out an answer must not cost the session.
        catch_unwind(AssertUnwindSafe(|| render::text(report, style))).unwrap_or_else(|_| render::json(report) + "\n")
    }

    pub fn show(&mut self, report: &Report, unicode: bool) {
        self.has_failed |= report.status == Status::Error;
        let text = if self.is_json { render::json(report) + "\n" } else { self.text(report, unicode) };
        self.lines_shown += text.lines().count();
        self.write(&text);
    }

    pub fn height(&self) -> usize {
        terminal_size::terminal_size_of(std::io::stdout()).map_or(usize::MAX, |(_, height)| height.0.into())
    }

    /// A closed pipe ends the program quietly.
    pub fn write(&self, text: &str) {
        super::progress::clear();
        let mut out = anstream::AutoStream::always(std::io::stdout().lock());
        if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            let is_closed = error.kind() == std::io::ErrorKind::BrokenPipe;
            if !is_closed {
                _ = writeln!(std::io::stderr(), "tyfam: cannot write its output: {error}");
            }
            std::process::exit((self.has_failed || !is_closed).into());
        }
    }

    /// Runs a line and shows the answer. Says whether to go on.
    pub fn run(&mut self, session: &mut Session, line: &str) -> bool {
        let report = session.run(line);
        self.show(&report, session.settings().unicode);
        report.command != "quit" || report.status != Status::Ok
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(u8::from(self.has_failed))
    }
}
