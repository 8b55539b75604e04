//! `:demo`: each line of a script is offered at the prompt, and runs on Enter.

use super::prompt::{Input, Terminal};
use crate::Session;
use crate::report::Tone;
use crate::session::commands;
use crate::session::teaching::script_of;
use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering};

#[derive(Default)]
pub(super) struct Demo {
    lines: Vec<String>,
    next: usize,
    is_running: bool,
    /// How far the last key asked to move.
    jump: Arc<AtomicIsize>,
}

/// A key that abandons the line and moves through the script. A presenter's clicker sends these two.
struct Jump(Arc<AtomicIsize>, isize);

impl ConditionalEventHandler for Jump {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        self.0.store(self.1, Ordering::Relaxed);
        Some(Cmd::Interrupt)
    }
}

const JUMPS: [(KeyCode, isize); 2] = [(KeyCode::PageUp, -1), (KeyCode::PageDown, 1)];

impl Demo {
    /// Takes `:demo FILE`, `:demo`, `:demo back` and `:demo N`. Says whether the entry was one of them.
    pub fn obeys(&mut self, terminal: &mut Terminal, session: &mut Session, entry: &str) -> bool {
        let Some((_, start)) =
            commands::parse(entry).filter(|(command, _)| command.as_ref().is_ok_and(|command| command.name == "demo"))
        else {
            return false;
        };
        let argument = entry[start..].trim();
        match argument.parse::<usize>() {
            _ if self.lines.is_empty() && argument.is_empty() => return false,
            _ if argument.is_empty() => {}
            _ if argument == "back" && !self.lines.is_empty() => self.next = self.next.saturating_sub(1),
            Ok(number) if !self.lines.is_empty() => self.next = number.clamp(1, self.lines.len()) - 1,
            _ => {
                let Ok(lines) = script_of(session, argument) else { return false };
                (self.lines, self.next) = (lines, 0);
                let keys = "Enter runs the line, which you may edit. Page Up goes back, Page Down skips, and Ctrl-C breaks off.";
                terminal.say(Tone::Aside, format!("{} lines. {keys}", self.lines.len()));
            }
        }
        self.is_running = true;
        true
    }

    /// The next entry: the demo's, if one is running.
    pub fn read(&mut self, terminal: &mut Terminal, session: &mut Session) -> Input {
        let Some(offered) = self.lines.get(self.next).filter(|_| self.is_running) else {
            if std::mem::take(&mut self.is_running) {
                terminal.say(Tone::Aside, "That is the end of the demo.");
            }
            return terminal.read(session, "tyfam> ", "");
        };
        for (key, distance) in JUMPS {
            terminal.editor.bind_sequence(
                KeyEvent(key, Modifiers::NONE),
                EventHandler::Conditional(Box::new(Jump(self.jump.clone(), distance))),
            );
        }
        let input = terminal.read(session, "tyfam> ", &crate::render::harmless(offered));
        JUMPS.iter().for_each(|&(key, _)| _ = terminal.editor.unbind_sequence(KeyEvent(key, Modifiers::NONE)));
        match (&input, self.jump.swap(0, Ordering::Relaxed)) {
            (Input::Entry(entry), _) => self.next += usize::from(!entry.trim_start().starts_with(":demo")),
            (_, 0) => {
                self.is_running = false;
                terminal.say(
                    Tone::Aside,
                    format!("Paused before line {} of {}. `:demo` resumes.", self.next + 1, self.lines.len()),
                );
                return Input::Cancelled;
            }
            (_, distance) => self.next = self.next.saturating_add_signed(distance),
        }
        input
    }
}
