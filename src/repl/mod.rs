//! The command line and the terminal. Only this folder and `main.rs` touch either.

mod arguments;
mod demo;
mod helper;
mod history;
mod keys;
mod lesson;
mod output;
mod progress;
mod prompt;
mod step;

use crate::session::entry::Gatherer;
use crate::session::teaching;
use crate::{Session, Status};
use arguments::Arguments;
use clap::Parser;
use output::Output;
use std::io::{BufRead, IsTerminal};
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::Duration;

/// How long a complete declaration in a pipe waits for a line that might continue it.
const PATIENCE: Duration = Duration::from_millis(300);

/// The `tyfam` program, on the process's own arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut output = Output::new(&arguments);
    if !arguments.check.is_empty() {
        arguments.check.iter().for_each(|path| {
            output.show(&teaching::check(path, &arguments.settings(), arguments.update), !arguments.ascii)
        });
        return output.exit_code();
    }
    let mut session = Session::new(arguments.settings());
    let is_interactive = arguments.execute.is_empty() && std::io::stdin().is_terminal();
    progress::watch(session.signals.clone(), is_interactive);
    if is_interactive && !arguments.json {
        output.show(&prompt::banner(), !arguments.ascii);
    }
    for path in &arguments.files {
        let mut report = session.load(path);
        // A saved session knows nothing of this terminal.
        _ = arguments.ascii.then(|| session.run(":set unicode off"));
        // A script's output is its answers.
        if !is_interactive && !arguments.json && report.status == Status::Ok {
            report.blocks.drain(..report.blocks.len().min(1));
        }
        output.show(&report, session.settings().unicode);
    }
    if is_interactive {
        return prompt::run(session, output);
    }
    match arguments.execute.is_empty() {
        true => run_script(&mut session, &mut output),
        false => _ = arguments.execute.iter().all(|line| output.run(&mut session, line)),
    }
    // Freeing a large session costs more than the process has left to do.
    std::mem::forget(session);
    output.exit_code()
}

fn run_script(session: &mut Session, output: &mut Output) {
    let (sender, lines) = mpsc::sync_channel(1024);
    std::thread::spawn(move || read_lines(|line| sender.send(line).is_ok()));
    let mut gatherer = Gatherer::default();
    loop {
        let is_ready = !gatherer.is_empty() && !gatherer.wants_more();
        let line = if is_ready { lines.recv_timeout(PATIENCE).ok() } else { lines.recv().ok() };
        let is_over = line.is_none() && !is_ready;
        if !gatherer.is_empty()
            && line.as_ref().is_none_or(|line| !gatherer.continues_with(line))
            && !output.run(session, &gatherer.take())
        {
            return;
        }
        line.iter().for_each(|line| gatherer.push(line));
        if is_over || (gatherer.is_finished() && !output.run(session, &gatherer.take())) {
            return;
        }
    }
}

/// Reads standard input by lines, in whatever encoding a file may have, until `take` refuses one.
fn read_lines(mut take: impl FnMut(String) -> bool) {
    let mut input = std::io::stdin().lock();
    let is_wide =
        input.fill_buf().is_ok_and(|start| start.starts_with(&[0xff, 0xfe]) || start.starts_with(&[0xfe, 0xff]));
    let decode =
        |bytes: &[u8]| crate::syntax::decode::decode(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into());
    let mut bytes = Vec::new();
    if is_wide {
        _ = std::io::Read::read_to_end(&mut input, &mut bytes)
            .map(|_| decode(&bytes).lines().all(|line| take(line.into())));
        return;
    }
    while input.read_until(b'\n', &mut bytes).is_ok_and(|length| length > 0)
        && decode(&bytes).lines().all(|line| take(line.into()))
    {
        bytes.clear();
    }
}
