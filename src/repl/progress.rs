//! Ctrl-C, and the line that shows a long command's progress.

use crate::report::prose::count;
use crate::solve::Signals;
use std::io::Write;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(100);
const SILENCE: Duration = Duration::from_secs(1);

/// When the running command was first seen, and whether its line is on the screen.
static RUNNING: Mutex<Option<(Instant, bool)>> = Mutex::new(None);

fn draw(text: &str) {
    _ = write!(std::io::stderr(), "\r\x1b[K{text}");
}

pub(super) fn clear() {
    if let Some((_, true)) = RUNNING.lock().ok().and_then(|mut running| running.take()) {
        draw("");
    }
}

/// At the prompt, Ctrl-C stops the command and keeps the session. In a script it ends the program, as usual.
pub(super) fn watch(signals: Arc<Signals>, is_interactive: bool) {
    let interrupted = signals.clone();
    // With no handler, Ctrl-C still ends the program.
    _ = is_interactive.then(|| ctrlc::set_handler(move || interrupted.interrupt.store(true, Ordering::Relaxed)));
    if !super::output::is_capable(&std::io::stderr()) {
        return;
    }
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(TICK);
            let Ok(mut running) = RUNNING.lock() else { return };
            let steps = signals.steps.load(Ordering::Relaxed);
            if let Some((since, is_shown)) = (steps > 0).then(|| running.get_or_insert((Instant::now() - TICK, false)))
            {
                *is_shown = since.elapsed() > SILENCE;
                _ = is_shown.then(|| {
                    draw(&format!("{} in {} s; Ctrl-C stops", count(steps, "step"), since.elapsed().as_secs()))
                });
            }
        }
    });
}
