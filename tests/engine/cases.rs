//! The files of `cases/`: Haskell source whose comments hold commands and their right answers.
//!
//! `-- >>> COMMAND` is followed by lines `-- SEMANTICS: STATUS | DETAIL | NEEDS`, the last two optional. `DETAIL` is
//! the result where the status has one, and otherwise words of the explanation. The command `load` is the file itself.

use crate::support::{Prompt, assert_mentions, files_in, project_path, shown};
use std::path::Path;
use tyfam::{Report, Status};

/// The words of a type without ticks, which are optional. An inferred type's variables are numbered as they come.
fn words(text: &str, is_inferred: bool) -> Vec<String> {
    let (text, mut variables) = (text.replace('\'', ""), Vec::new());
    let numbered = |word: &str| {
        if !is_inferred || !word.starts_with(char::is_lowercase) {
            return word.to_string();
        }
        variables.push(word.to_string());
        variables.iter().position(|known| known == word).unwrap().to_string()
    };
    let is_mark = |next: char| !next.is_alphanumeric();
    let marks = text.matches(is_mark).collect();
    text.split(is_mark).map(numbered).chain([marks]).collect()
}

fn check(command: &str, expectation: &str, report: &Report, is_constrained: bool) {
    let place = format!("{command}\n{}", shown(report));
    let mut parts = expectation.splitn(3, " | ");
    let (status, detail, needs) = (parts.next().unwrap(), parts.next(), parts.next());
    assert_eq!(format!("{:?}", report.status()).to_lowercase(), status, "{place}");
    match detail {
        Some(result) if ["reduced", "stuck", "ok", "unifiable"].contains(&status) => {
            let is_inferred = ["type", "kind", "core"].contains(&report.command());
            assert_eq!(words(report.result().unwrap(), is_inferred), words(result, is_inferred), "{place}");
        }
        Some(words) => assert_mentions(report, words),
        None => {}
    }
    if let Some(needs) = needs {
        let wanted: Vec<_> = needs.split("; ").filter(|need| *need != "none").collect();
        assert_eq!(report.needs(), wanted, "{place}");
    }
    let carries_proof = [("reduce", "reduced"), ("coerce", "proved"), ("type", "ok"), ("elab", "ok")];
    assert!(report.checked() || !is_constrained || !carries_proof.contains(&(report.command(), status)), "{place}");
}

fn run(path: &Path, semantics: &str) -> usize {
    println!("{} under {semantics}", path.display());
    let mut prompt = Prompt::constrained();
    let loading = prompt.accepts(&format!(":set semantics {semantics}")).session.load(path);
    let (source, mut command, mut checked) = (std::fs::read_to_string(path).unwrap(), "", 0);
    for (label, text) in source.lines().filter_map(|line| line.strip_prefix("-- ")?.split_once(' ')) {
        if label == ">>>" {
            command = text;
        } else if label.strip_suffix(':').is_some_and(|label| label == "both" || label == semantics) {
            let report = if command == "load" { loading.clone() } else { prompt.run(command) };
            check(command, text, &report, semantics == "constrained");
            checked += 1;
        }
    }
    checked
}

#[test]
fn every_case_gets_its_answer() {
    for path in files_in("tests/engine/cases", "hs") {
        assert!(run(&path, "constrained") + run(&path, "ghc") > 0);
    }
}

#[test]
fn the_workloads_give_their_answers() {
    for (name, size, answer) in crate::workloads::AGAINST_GHC {
        for mut prompt in Prompt::both() {
            prompt.accepts(&format!(":load {}", project_path(&format!("tests/bench/{name}.hs")).display()));
            prompt.answers(&format!(":kind! Run {size}"), Status::Reduced, answer);
        }
    }
}
