//! The `ghc` semantics against the real GHC, on generated modules and on those of `written.txt`.
//!
//! `TYFAM_QUERIES` sets how many generated queries go to GHC. With `TYFAM_RECORD` set, its answers replace those in
//! `generated.txt` and `written.txt`.

mod generate;
mod ghci;
#[path = "../support/mod.rs"]
mod support;
mod trial;

use trial::Trial;

const GENERATED: &str = "tests/agreement/generated.txt";
const WRITTEN: &str = "tests/agreement/written.txt";

fn read(path: &str) -> Vec<Trial> {
    std::fs::read_to_string(support::project_path(path)).unwrap().split("\n\n").map(Trial::read).collect()
}

fn record_if_asked(path: &str, trials: &[Trial]) {
    if std::env::var_os("TYFAM_RECORD").is_some() {
        let records: Vec<_> = trials.iter().map(Trial::recorded).collect();
        std::fs::write(support::project_path(path), records.join("\n")).unwrap();
    }
}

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
fn generated_modules_get_the_recorded_answers() {
    assert_agreement(&read(GENERATED));
}

#[test]
fn written_modules_get_the_recorded_answers() {
    assert_agreement(&read(WRITTEN));
}

#[test]
#[ignore = "needs GHC"]
fn ghc_agrees_on_written_modules() {
    let mut trials = read(WRITTEN);
    ghci::ask(&mut trials);
    record_if_asked(WRITTEN, &trials);
    assert_agreement(&trials);
}

#[test]
fn traced_proved_and_quiet_runs_agree() {
    (0..150).for_each(|seed| Trial::generated(seed).check_against_itself());
    read(WRITTEN).iter().for_each(Trial::check_against_itself);
}

#[test]
#[ignore = "needs GHC"]
fn ghc_agrees_on_generated_modules() {
    let wanted = std::env::var("TYFAM_QUERIES").map_or(1500, |count| count.parse().unwrap());
    let mut trials = Vec::new();
    while count_queries(&trials) < wanted {
        let mut batch: Vec<_> = (trials.len() as u64..).take(60).map(Trial::generated).collect();
        ghci::ask(&mut batch);
        trials.extend(batch);
    }
    record_if_asked(GENERATED, &trials);
    assert_agreement(&trials);
}
