//! Whole processes, timed from start to exit.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait4::Wait4;

/// A quick command is repeated for this long, and a slow one `MIN_RUNS` times.
const PATIENCE: Duration = Duration::from_secs(1);
const MIN_RUNS: usize = 3;
const MAX_RUNS: usize = 50;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let decimals = usize::from(self.seconds < 0.1);
        write!(out, "{:.decimals$} ms, {:.0} MB", self.seconds * 1e3, self.megabytes)
    }
}

/// The cost of one run, or `None` if it failed. If it succeeds, it must print the answer.
fn run(command: &mut Command, answer: &str) -> Option<Cost> {
    let began = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut printed = String::new();
    child.stdout.take().unwrap().read_to_string(&mut printed).unwrap();
    let usage = child.wait4().unwrap();
    let cost = Cost { seconds: began.elapsed().as_secs_f64(), megabytes: usage.rusage.maxrss as f64 / 1e6 };
    let succeeded = usage.status.success();
    assert!(!succeeded || printed.contains(answer), "{command:?} did not print `{answer}`:\n{printed:.2000}");
    succeeded.then_some(cost)
}

/// The fastest of several runs.
fn fastest(command: &mut Command, answer: &str) -> Option<Cost> {
    let (began, mut costs) = (Instant::now(), Vec::new());
    while costs.len() < MIN_RUNS || (costs.len() < MAX_RUNS && began.elapsed() < PATIENCE) {
        costs.push(run(command, answer)?);
    }
    costs.into_iter().min_by(|left, right| left.seconds.total_cmp(&right.seconds))
}

/// `answer` is a part of the command's JSON.
pub fn tyfam(semantics: &str, file: Option<&Path>, line: &str, answer: &str) -> Cost {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
    command.args(["--json", "--limit", "100000000", "--semantics", semantics, "-e", line]).args(file);
    fastest(&mut command, answer).unwrap_or_else(|| panic!("{command:?} failed"))
}

pub fn result(answer: &str) -> String {
    format!(r#""result":"{answer}""#)
}

pub fn is_installed(peer: &str) -> bool {
    let is_found = Command::new(peer).arg("--version").output().is_ok_and(|output| output.status.success());
    if !is_found {
        println!("{peer} is not installed, so its rows are left out.\n");
    }
    is_found
}

/// Under a limit on processor time and on the heap.
fn ghc(arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -t 60; exec ghc "$@" +RTS -M6g"#, "ghc"]).args(arguments);
    command
}

pub fn ghc_start() -> Cost {
    fastest(&mut ghc(&["-e", ":kind! Int"]), "Int").expect("GHC failed")
}

/// The faster of GHC's two routes to `Run n`, with its name.
pub fn ghc_reduction(file: &Path, size: u32, answer: &str) -> (Cost, &'static str) {
    let (folder, source) = (tempfile::tempdir().unwrap(), std::fs::read_to_string(file).unwrap());
    let checked = folder.path().join(file.file_name().unwrap());
    let claim = format!("data Is (a :: k) = Is\nclaim :: Is (Run {size})\nclaim = Is :: Is {answer}\n");
    std::fs::write(&checked, source + &claim).unwrap();
    let mut checker = ghc(&["-fno-code", "-fforce-recomp", "-freduction-depth=0", checked.to_str().unwrap()]);
    let checker = fastest(&mut checker, "Compiling").expect("GHC's checker refused the answer");
    let line = format!(":kind! Run {size}");
    let mut prompt = ghc(&["-XDataKinds", "-freduction-depth=0", "-e", &line, file.to_str().unwrap()]);
    let is_close = run(&mut prompt, answer).is_some_and(|once| once.seconds < 1.5 * checker.seconds);
    match is_close.then(|| fastest(&mut prompt, answer)).flatten() {
        Some(prompt) if prompt.seconds < checker.seconds => (prompt, "`:kind!`"),
        _ => (checker, "checker"),
    }
}

pub fn maude(peers: &Path, module: &str, size: u32, answer: &str) -> Cost {
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, format!("red in {} : run({size}) .\nquit\n", module.to_uppercase())).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -t 60; ulimit -s unlimited; exec maude -no-banner "$@""#, "maude"]);
    fastest(command.arg(peers).arg(script.path()), &format!(": {}\n", answer.to_lowercase())).expect("Maude failed")
}
