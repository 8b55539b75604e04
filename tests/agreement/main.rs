//! The `ghc` semantics against the real GHC, on generated modules and queries.
//!
//! `TYFAM_QUERIES` sets how many queries go to GHC. With `TYFAM_RECORD` set, its answers replace `recorded.txt`.

mod generate;
mod ghci;
#[path = "../support/mod.rs"]
mod support;
mod trial;

use trial::Trial;

const RECORDED: &str = "tests/agreement/recorded.txt";

fn assert_agreement(trials: &[Trial]) {
    let differences: Vec<_> = trials.iter().flat_map(Trial::differences).collect();
    let accepted = trials.iter().filter(|trial| trial.is_accepted).count();
    println!("{} modules, {accepted} of them accepted, and {} queries", trials.len(), count_queries(trials));
    assert!(accepted > 0 && accepted < trials.len());
    assert!(differences.is_empty(), "{} differences:\n\n{}", differences.len(), differences.join("\n\n"));
}

fn count_queries(trials: &[Trial]) -> usize {
    trials.iter().map(|trial| trial.queries.len()).sum()
}

#[test]
fn recorded_answers_of_ghc_are_given() {
    let records = std::fs::read_to_string(support::project_path(RECORDED)).unwrap();
    assert_agreement(&records.split("\n\n").map(Trial::read).collect::<Vec<_>>());
}

#[test]
fn traced_proved_and_quiet_runs_agree() {
    (0..150).for_each(|seed| Trial::generated(seed).check_against_itself());
}

#[test]
#[ignore = "needs GHC"]
fn ghc_agrees() {
    let wanted = std::env::var("TYFAM_QUERIES").map_or(1500, |count| count.parse().unwrap());
    let mut trials = Vec::new();
    while count_queries(&trials) < wanted {
        let mut batch: Vec<_> = (trials.len() as u64..).take(60).map(Trial::generated).collect();
        ghci::ask(&mut batch);
        trials.extend(batch);
    }
    if std::env::var_os("TYFAM_RECORD").is_some() {
        let records: Vec<_> = trials.iter().map(Trial::recorded).collect();
        std::fs::write(support::project_path(RECORDED), records.join("\n")).unwrap();
    }
    assert_agreement(&trials);
}
