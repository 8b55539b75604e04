//! A script on standard input. Each entry is answered as soon as it is whole, so a program can converse through a pipe.

use super::output::Output;
use crate::Session;
use crate::session::entry::Gatherer;
use crate::syntax::decode::decode;
use std::io::{BufRead, Read};
use std::sync::mpsc::{self, SyncSender};
use std::time::Duration;

/// How long a complete declaration waits for a line that might continue it.
const PATIENCE: Duration = Duration::from_millis(300);
const LINES_READ_AHEAD: usize = 1024;

pub(super) fn run(session: &mut Session, output: &mut Output) {
    let (sender, lines) = mpsc::sync_channel(LINES_READ_AHEAD);
    std::thread::spawn(move || read_lines(&sender));
    let mut gatherer = Gatherer::default();
    loop {
        let could_end = !gatherer.is_empty() && !gatherer.wants_more();
        let line = if could_end { lines.recv_timeout(PATIENCE).ok() } else { lines.recv().ok() };
        let has_ended = !gatherer.is_empty() && line.as_ref().is_none_or(|line| !gatherer.continues_with(line));
        if has_ended && !output.run(session, &gatherer.take()) {
            return;
        }
        match line {
            Some(line) => gatherer.push(&line),
            None if could_end => {}
            None => return,
        }
        if gatherer.is_finished() && !output.run(session, &gatherer.take()) {
            return;
        }
    }
}

/// Reads in whatever encoding a file may have, until the input or the receiver ends.
fn read_lines(sender: &SyncSender<String>) -> Option<()> {
    let mut input = std::io::stdin().lock();
    // In UTF-16 a newline's byte can be half of any character, so it is read at once.
    let is_wide = matches!(input.fill_buf().ok()?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    loop {
        let mut bytes = Vec::new();
        let length = if is_wide { input.read_to_end(&mut bytes) } else { input.read_until(b'\n', &mut bytes) };
        length.ok().filter(|&length| length > 0)?;
        let text = decode(&bytes).unwrap_or_else(|| String::from_utf8_lossy(&bytes).into());
        text.lines().try_for_each(|line| sender.send(line.into())).ok()?;
    }
}
