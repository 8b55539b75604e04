//! `--json`.

use crate::run;
use crate::support::Prompt;
use serde_json::{Value, json};

fn objects(arguments: &[&str], input: &str) -> Vec<Value> {
    let output = run(&[&["--json"], arguments].concat(), input).output;
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn answer(line: &str) -> Value {
    objects(&["-e", line], "").remove(0)
}

#[test]
fn there_is_one_object_for_each_file_and_then_for_each_entry() {
    let files = Prompt::constrained();
    let module = files.write("Main.hs", "data Loaded");
    let found = objects(&[module.to_str().unwrap()], "data Typed\n:set trace off\n:k Loaded\nnot True\n:nonsense\n");
    let summary: Vec<_> = found.iter().map(|object| format!("{} {}", object["command"], object["status"])).collect();
    assert_eq!(summary.join(", ").replace('"', ""), "load ok, declare ok, set ok, kind ok, eval ok, unknown error");
}

#[test]
fn a_reduction_has_its_result_its_steps_and_the_kernels_word() {
    let found = answer(":reduce Plus (S Z) n");
    let steps = json!([{"term": "S (Plus Z n)", "rule": "Plus#1"}, {"term": "S n", "rule": "Plus#0"}]);
    assert_eq!([&found["result"], &found["steps"], &found["checked"]], [&json!("S n"), &steps, &json!(true)]);
}

#[test]
fn a_stuck_type_has_its_needs_and_a_reason_without_markup() {
    let found = answer(":reduce Maybe (Elem c)");
    assert_eq!([&found["status"], &found["needs"]], [&json!("stuck"), &json!(["Collects c"])]);
    assert!(found["reason"].as_str().is_some_and(|reason| reason.contains("Elem c") && !reason.contains('`')));
}

#[test]
fn a_derivation_is_a_tree() {
    let root = &answer(":proof sym (Elem#0 Int)")["derivation"];
    assert_eq!([&root["rule"], &root["premises"][0]["rule"]], ["C_Sym", "C_Axiom"]);
    assert!(root["judgment"].as_str().unwrap().ends_with("Int ~ Elem [Int]"));
}

#[test]
fn a_diagnostic_has_its_place_in_characters() {
    let files = Prompt::constrained();
    let module = files.write("Main.hs", "data Fine\ndata É = É Intt\n");
    let found = &objects(&[module.to_str().unwrap()], "")[0]["diagnostics"][0];
    let place = [&found["severity"], &found["file"], &found["line"], &found["column"]];
    assert_eq!(place, [&json!("error"), &json!(module), &json!(2), &json!(12)]);
    assert!(found["message"].as_str().unwrap().contains("did you mean Int"));
}

#[test]
fn colour_and_ascii_leave_it_alone() {
    let line = ["-e", ":reduce AppendSymbol \"é\" \"…\""];
    assert_eq!(objects(&[&["--ascii", "--color", "always"], &line[..]].concat(), ""), objects(&line, ""));
}
