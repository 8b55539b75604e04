//! Single keys. They come through the line editor, so that none that was typed ahead is lost.

use super::prompt::Terminal;
use rustyline::{Cmd, ConditionalEventHandler, Event, EventContext, EventHandler, KeyEvent, RepeatCount};
use std::sync::{Arc, OnceLock};

/// Abandons the line, and keeps the key that did so.
struct Catcher(Arc<OnceLock<KeyEvent>>);

impl ConditionalEventHandler for Catcher {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        _ = self.0.set(*event.get(0)?);
        Some(Cmd::Interrupt)
    }
}

impl Terminal {
    /// Reads as usual, unless one of the keys ends the reading.
    pub(super) fn catching<T>(&mut self, keys: &[Event], read: impl FnOnce(&mut Self) -> T) -> (T, Option<KeyEvent>) {
        let caught = Arc::new(OnceLock::new());
        for key in keys {
            self.editor.bind_sequence(key.clone(), EventHandler::Conditional(Box::new(Catcher(caught.clone()))));
        }
        let outcome = read(self);
        keys.iter().for_each(|key| _ = self.editor.unbind_sequence(key.clone()));
        (outcome, caught.get().copied())
    }

    /// Waits for a key, and leaves the screen as it was. `None` if the terminal has gone.
    pub(super) fn read_key(&mut self) -> Option<KeyEvent> {
        self.helper().note.clear();
        let (_, key) = self.catching(&[Event::Any], |terminal| terminal.editor.readline(""));
        self.erase(1);
        key
    }

    /// Takes back the last lines. What has scrolled away stays.
    pub(super) fn erase(&self, lines: usize) {
        if lines > 0 && self.output.is_screen {
            self.output.write(&format!("\x1b[{lines}A\r\x1b[J"));
        }
    }
}
