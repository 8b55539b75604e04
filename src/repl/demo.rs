//! `:demo`: each line of a script is offered at the prompt, and runs on Enter.

use super::prompt::{Input, PROMPT, Terminal};
use crate::Session;
use crate::report::Tone;
use crate::report::prose::count;
use crate::session::commands;
use crate::session::teaching::script_of;
use rustyline::{KeyCode, KeyEvent, Modifiers};

/// A presenter's clicker sends these two.
const BACK: KeyEvent = KeyEvent(KeyCode::PageUp, Modifiers::NONE);
const SKIP: KeyEvent = KeyEvent(KeyCode::PageDown, Modifiers::NONE);
const KEYS: &str = "Enter runs one, which you may edit first. Page Up goes back, Page Down skips, and Ctrl-C pauses.";

#[derive(Default)]
pub(super) struct Demo {
    lines: Vec<String>,
    next: usize,
    is_running: bool,
}

impl Demo {
    /// Takes `:demo FILE`, `:demo`, `:demo back` and `:demo N`. Says whether the entry was one of them.
    pub fn obeys(&mut self, terminal: &mut Terminal, session: &mut Session, entry: &str) -> bool {
        let Some(("demo", start)) = commands::named(entry).filter(|_| terminal.output.is_screen) else { return false };
        let (argument, has_script) = (entry[start..].trim(), !self.lines.is_empty());
        match argument.parse::<usize>() {
            _ if argument.is_empty() && has_script => {}
            _ if argument == "back" && has_script => self.next = self.next.saturating_sub(1),
            Ok(number) if has_script => self.next = number.clamp(1, self.lines.len()) - 1,
            _ => {
                // The command itself says what is wrong.
                let Ok(lines) = script_of(session, argument) else { return false };
                (self.lines, self.next) = (lines, 0);
                terminal.say(Tone::Aside, format!("{}. {KEYS}", count(self.lines.len(), "line")));
            }
        }
        self.is_running = true;
        true
    }

    /// The next entry: the demo's, if one is running.
    pub fn read(&mut self, terminal: &mut Terminal, session: &mut Session) -> Input {
        let Some(offered) = self.lines.get(self.next).filter(|_| self.is_running) else {
            if std::mem::take(&mut self.is_running) {
                terminal.say(Tone::Aside, "That is the end of the demo. `:demo 1` starts it again.");
            }
            return terminal.read(session, PROMPT, "", "");
        };
        let (offered, place) = (crate::render::harmless(offered), format!("{} of {}", self.next + 1, self.lines.len()));
        let read = |terminal: &mut Terminal| terminal.read(session, PROMPT, &offered, &place);
        let (input, key) = terminal.catching(&[BACK.into(), SKIP.into()], read);
        match (input, key) {
            (Input::Entry(entry), _) => {
                let steers = entry != offered && commands::named(&entry).is_some_and(|(name, _)| name == "demo");
                self.next += usize::from(!steers);
                return Input::Entry(entry);
            }
            (_, Some(key)) => {
                terminal.erase(offered.lines().count());
                self.next = self.next.saturating_add_signed(if key == BACK { -1 } else { 1 });
            }
            (_, None) => {
                self.is_running = false;
                terminal.say(Tone::Aside, format!("Paused before line {place}. `:demo` resumes."));
            }
        }
        Input::Cancelled
    }
}
