//! The binary on a pseudo-terminal.

use crate::support::binary;
use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use std::process::Command;

const PATIENCE_MS: u64 = 60_000;

pub const ENTER: &str = "\r";
pub const UP: &str = "\x1b[A";
pub const PAGE_UP: &str = "\x1b[5~";
pub const PAGE_DOWN: &str = "\x1b[6~";
pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
/// Clears the line.
pub const CTRL_U: &str = "\x15";

pub struct Screen {
    terminal: PtySession,
    /// What was written before the last text that was awaited.
    pub passed: String,
}

impl Screen {
    pub fn open() -> Screen {
        Screen::open_with(|_| {})
    }

    /// At the first prompt, with no colour.
    pub fn open_with(adjust: impl FnOnce(&mut Command)) -> Screen {
        let mut command = binary();
        adjust(command.arg("--ascii").env("TERM", "xterm").env("NO_COLOR", "1"));
        let mut screen = Screen { terminal: spawn_command(command, Some(PATIENCE_MS)).unwrap(), passed: String::new() };
        screen.shows("tyfam> ");
        screen
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.terminal.send(keys).unwrap();
        self.terminal.flush().unwrap();
        self
    }

    pub fn enter(&mut self, line: &str) -> &mut Self {
        self.press(line).press(ENTER)
    }

    /// Waits for the text, which must come after all that was awaited before.
    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.passed = self.terminal.exp_string(text).unwrap();
        self
    }

    /// Waits for a line that ends in the text, and then for the prompt.
    #[track_caller]
    pub fn answers(&mut self, text: &str) -> &mut Self {
        self.shows(&format!("{text}\r\n")).shows("tyfam> ")
    }

    #[track_caller]
    pub fn leaves_on(&mut self, keys: &str) {
        self.press(keys).terminal.exp_eof().unwrap();
        assert!(matches!(self.terminal.process().wait(), Ok(WaitStatus::Exited(_, 0))));
    }
}
