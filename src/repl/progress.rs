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
    if is_interactive {
        let signals = signals.clone();
        // With no handler, Ctrl-C still ends the program.
        _ = ctrlc::set_handler(move || signals.interrupt.store(true, Ordering::Relaxed));
    }
    if super::output::is_capable(&std::io::stderr()) {
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(TICK);
                tick(&signals);
            }
        });
    }
}

/// The steps are read under the lock, so that no line is drawn after the answer has cleared it.
fn tick(signals: &Signals) {
    let Ok(mut running) = RUNNING.lock() else { return };
    let steps = signals.steps.load(Ordering::Relaxed);
    if steps == 0 {
        return;
    }
    let (since, is_shown) = running.get_or_insert((Instant::now() - TICK, false));
    if since.elapsed() > SILENCE {
        *is_shown = true;
        draw(&format!("{} in {} s; Ctrl-C stops", count(steps, "step"), since.elapsed().as_secs()));
    }
}
