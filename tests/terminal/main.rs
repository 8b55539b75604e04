//! The binary as it is used: from a shell, in a pipe, and at a terminal.

#[path = "../support/mod.rs"]
mod support;

mod command_line;
#[cfg(unix)]
mod guided;
mod json;
mod look;
mod picture;
#[cfg(unix)]
mod prompt;
#[cfg(unix)]
mod screen;

use std::io::Write;
use std::process::Stdio;

/// What a run of the binary left.
struct Run {
    status: i32,
    output: String,
    errors: String,
}

/// Runs the binary to its end, with the input piped in.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = support::binary();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: done.status.code().unwrap(), output: text(done.stdout), errors: text(done.stderr) }
}
