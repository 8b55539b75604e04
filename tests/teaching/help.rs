//! `:help`, and the table of commands.

use crate::support::{Prompt, assert_mentions, project_path, shown};
use tyfam::Status;
use tyfam::render::{self, Style};

/// The first word of each row of a table.
fn first_column(prompt: &mut Prompt, line: &str) -> Vec<String> {
    let text = shown(&prompt.run(line));
    let rows = text.lines().take_while(|row| !row.is_empty()).filter(|row| !row.starts_with(' '));
    rows.map(|row| row.split(' ').next().unwrap().into()).collect()
}

#[test]
fn every_command_has_an_example_that_works() {
    let mut prompt = Prompt::constrained();
    for command in first_column(&mut prompt, ":help") {
        let report = prompt.gives(&format!(":help {command}"), Status::Ok);
        assert_mentions(&report, &format!("tyfam> {command}"));
        assert!(!shown(&report).contains("error"), "{}", shown(&report));
    }
}

#[test]
fn the_manual_has_every_command_and_setting() {
    let (mut prompt, manual) =
        (Prompt::constrained(), std::fs::read_to_string(project_path("docs/commands.md")).unwrap());
    for name in [first_column(&mut prompt, ":help"), first_column(&mut prompt, ":set")].concat() {
        assert!(manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{name} ")), "{name}");
    }
}

#[test]
fn every_listed_rule_and_term_has_help_in_ascii_too() {
    let (mut prompt, mut ascii) = (Prompt::constrained(), Style::default());
    (ascii.unicode, ascii.width) = (false, 1000);
    prompt.accepts(":set unicode off");
    let lists = [":help rules", ":help glossary"].map(|line| render::text(&prompt.run(line), ascii)).concat();
    let topics: Vec<_> =
        lists.lines().filter_map(|line| line.strip_prefix("- ")).flat_map(|line| line.split(", ")).collect();
    assert!(topics.contains(&"C_Axiom") && topics.contains(&"apart"));
    for topic in topics {
        let text = render::text(&prompt.gives(&format!(":help {topic}"), Status::Ok), ascii);
        assert!(text.is_ascii() && text.lines().count() > 1, "{text}");
    }
}

#[test]
fn a_topic_has_several_names_in_any_case_and_a_near_miss_is_corrected() {
    Prompt::constrained()
        .says(":help Apartness", Status::Ok, "Two types are apart")
        .says(":? c_axiom", Status::Ok, "no_conflict")
        .says(":help trace", Status::Ok, ":set trace steps|tree|off")
        .refuses(":help apatr", "did you mean apart?");
}

#[test]
fn a_command_may_be_any_unambiguous_prefix_or_ghcis_abbreviation() {
    let mut prompt = Prompt::constrained();
    let lines = [":red Z", ":k Z", ":k! Z", ":t Z", ":i Z", ":r", ":?", ":q"];
    let commands = lines.map(|line| prompt.run(line).command().to_string());
    assert_eq!(commands, ["reduce", "kind", "kind!", "type", "info", "reload", "help", "quit"]);
    prompt.refuses(":co Z", ":compare, :coerce or :core").refuses(":reduce", "try :reduce Equ a [a]");
}

#[test]
fn a_wrong_setting_says_what_it_takes_and_changes_nothing() {
    let mut prompt = Prompt::constrained();
    prompt.refuses(":set trace all", "steps, tree or off").refuses(":set limit -1", "a positive number");
    prompt.refuses(":set semantcs ghc", "did you mean semantics?").refuses(":set ghc", ":set semantics ghc");
    assert_eq!(prompt.session.settings(), &tyfam::Settings::default());
}
