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
mod script;
mod step;

use crate::session::teaching;
use crate::{Session, Status};
use arguments::Arguments;
use clap::Parser;
use output::Output;
use std::io::IsTerminal;
use std::process::ExitCode;

/// The `tyfam` program, on the process's own arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut output = Output::new(&arguments);
    if !arguments.check.is_empty() {
        for path in &arguments.check {
            output.show(&teaching::check(path, &arguments.settings(), arguments.update), !arguments.ascii);
        }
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
        if arguments.ascii {
            // A saved session knows nothing of this terminal.
            session.run(":set unicode off");
        }
        if !is_interactive && !arguments.json && report.status == Status::Ok {
            // A script's output is its answers, so the line that says what was loaded is left out.
            report.blocks.drain(..report.blocks.len().min(1));
        }
        output.show(&report, session.settings().unicode);
    }
    if is_interactive {
        return prompt::run(session, output);
    }
    if arguments.execute.is_empty() {
        script::run(&mut session, &mut output);
    }
    for line in &arguments.execute {
        if !output.run(&mut session, line) {
            break;
        }
    }
    // Freeing a large session costs more than the process has left to do.
    std::mem::forget(session);
    output.exit_code()
}
