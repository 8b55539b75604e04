//! tyfam beside GHC and Maude, as Markdown tables. `cargo bench -- maude scaling` runs only those tables.

mod process;
mod workloads;

use process::{Cost, result, tyfam};
use std::path::{Path, PathBuf};
use workloads::{AGAINST_GHC, Workload};

const AGAINST_MAUDE: [Workload; 3] = [("Peano", 13, "False"), ("Sort", 3000, "267217"), ("Queens", 10, "724")];

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bench").join(name)
}

fn module(name: &str) -> PathBuf {
    path(&format!("{name}.hs"))
}

fn normal_form(semantics: &str, (name, size, answer): Workload) -> Cost {
    tyfam(semantics, Some(&module(name)), &format!(":kind! Run {size}"), &result(answer))
}

fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// The slower semantics gives the ratios.
fn beside(workload: Workload, peer: Cost, route: &str) {
    let [constrained, ghc] = ["constrained", "ghc"].map(|semantics| normal_form(semantics, workload));
    let faster = peer.seconds / constrained.seconds.max(ghc.seconds);
    let smaller = peer.megabytes / constrained.megabytes.max(ghc.megabytes);
    let decimals = if faster < 10.0 { 2 } else { 0 };
    let (name, size, _) = workload;
    println!("| {name} {size} | {constrained} | {ghc} | {peer}{route} | {faster:.decimals$} | {smaller:.decimals$} |");
}

fn against_ghc() {
    if process::is_installed("ghc") {
        heading(&["`:kind!`", "`constrained`", "`ghc`", "GHC", "times as fast", "times less memory"]);
        for workload @ (name, size, answer) in AGAINST_GHC {
            let (peer, route) = process::ghc_reduction(&module(name), size, answer);
            beside(workload, peer, &format!(" ({route})"));
        }
    }
}

fn against_maude() {
    if process::is_installed("maude") {
        heading(&["`:kind!`", "`constrained`", "`ghc`", "Maude", "times as fast", "times less memory"]);
        for workload @ (name, size, answer) in AGAINST_MAUDE {
            beside(workload, process::maude(&path("peers.maude"), name, size, answer), "");
        }
    }
}

fn cold_start() {
    if process::is_installed("ghc") {
        heading(&["`tyfam -e ':reduce Equ a [a]'`", "`ghc -e ':kind! Int'`", "times as fast"]);
        let (own, peer) = (tyfam("constrained", None, ":reduce Equ a [a]", &result("False")), process::ghc_start());
        println!("| {own} | {peer} | {:.0} |", peer.seconds / own.seconds);
    }
}

fn proofs() {
    heading(&["workload", "`:kind!`", "`:coerce`", "times the time"]);
    for workload @ (name, size, answer) in AGAINST_GHC.into_iter().chain(AGAINST_MAUDE) {
        let quiet = normal_form("constrained", workload);
        let line = format!(":coerce Run {size} ~ {answer}");
        let proved = tyfam("constrained", Some(&module(name)), &line, r#""checked":true"#);
        println!("| {name} {size} | {quiet} | {proved} | {:.1} |", proved.seconds / quiet.seconds);
    }
}

/// `program` gives the declarations, the command and a part of its answer, for a size.
fn grow(what: &str, size: u32, program: impl Fn(u32) -> (String, String, String)) {
    let [small, large] = [size, 10 * size].map(|size| {
        let (declarations, line, answer) = program(size);
        let file = tempfile::Builder::new().suffix(".hs").tempfile().unwrap();
        std::fs::write(&file, declarations).unwrap();
        tyfam("constrained", Some(file.path()), &line, &answer)
    });
    let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    println!("| {what} | {size} | {small} | {large} | {time:.1} | {memory:.1} |");
}

fn scaling() {
    heading(&["what grows", "n", "at n", "at 10 n", "times the time", "times the memory"]);
    let countdown =
        |right| format!("type family Down (n :: Natural) :: Natural where\n  Down 0 = 0\n  Down n = {right}\n");
    let (flat, deep) = (countdown("Down (n - 1)"), countdown("1 + Down (n - 1)"));
    grow("rounds of a loop", 1_000_000, |n| (flat.clone(), format!(":kind! Down {n}"), result("0")));
    grow("depth", 200_000, |n| (deep.clone(), format!(":kind! Down {n}"), result(&n.to_string())));
    for steps in [10_000, 100_000] {
        grow("steps of a checked proof", steps, |n| {
            (flat.clone(), format!(":coerce Down {} ~ 0", n / 2), r#""checked":true"#.into())
        });
    }
    // Each equation calls the one before it, so one query uses them all.
    let chain = |header: &'static str, start: &'static str| {
        move |n| {
            let equations: String = (1..n).map(|i| format!("{start}Link {i} = Link {}\n", i - 1)).collect();
            let source = format!("type family Link (n :: Natural) :: Bool{header}\n{start}Link 0 = True\n{equations}");
            (source, format!(":kind! Link {}", n - 1), result("True"))
        }
    };
    grow("instances of an open family", 2000, chain("", "type instance "));
    grow("equations of a closed family", 2000, chain(" where", "  "));
}

fn main() {
    let tables: [(&str, fn()); 5] = [
        ("ghc", against_ghc),
        ("maude", against_maude),
        ("start", cold_start),
        ("proofs", proofs),
        ("scaling", scaling),
    ];
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, table) in tables {
        if wanted.is_empty() || wanted.iter().any(|argument| argument == name) {
            table();
            println!();
        }
    }
}
