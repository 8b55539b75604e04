//! `--check`, and the project's own transcripts under it.

mod support;

use std::path::{Path, PathBuf};
use support::{Prompt, binary, files_in, project_path};

/// The exit status and the output of `--check`, run in a folder.
fn check(folder: &Path, files: &[PathBuf], options: &[&str]) -> (i32, String) {
    let output = binary().current_dir(folder).arg("--check").args(files).args(options).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[track_caller]
fn assert_as_written(files: &[PathBuf]) {
    let (status, output) = check(&project_path(""), files, &[]);
    assert_eq!(status, 0, "{output}\n`tyfam --check FILE --update` writes today's output into a file.");
}

/// The text after `--update`, which `--check` must then accept.
#[track_caller]
fn updated(markdown: &str) -> String {
    let prompt = Prompt::constrained();
    let files = [prompt.write("notes.md", markdown)];
    assert_eq!(check(prompt.folder.path(), &files, &["--update"]).0, 0);
    assert_as_written(&files);
    std::fs::read_to_string(&files[0]).unwrap()
}

#[test]
fn the_readme_is_as_written() {
    assert_as_written(&[project_path("README.md")]);
}

#[test]
fn the_docs_are_as_written() {
    assert_as_written(&files_in("docs", "md"));
}

#[test]
fn the_lessons_and_the_help_are_as_written() {
    assert_as_written(&[files_in("prelude/lessons", "md"), files_in("prelude/help", "md")].concat());
}

#[test]
fn a_difference_is_shown_at_its_line_and_the_file_is_left_alone() {
    let (prompt, text) =
        (Prompt::constrained(), "Notes\n\n```\ntyfam> :kind! Equ a a\nTrue\ntyfam> :kind! Equ a [a]\nTrue\n```\n");
    let path = prompt.write("notes.md", text);
    let (status, output) = check(prompt.folder.path(), &["notes.md".into()], &[]);
    assert_eq!(status, 1);
    assert!(output.contains("notes.md:6:") && output.contains("\n- True\n+ False\n"), "{output}");
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}

#[test]
fn a_missing_file_fails_and_the_next_is_still_checked() {
    let prompt = Prompt::constrained();
    prompt.write("notes.md", "```\ntyfam> :kind! Equ a a\nTrue\n```\n");
    let (status, output) = check(prompt.folder.path(), &["missing.md".into(), "notes.md".into()], &[]);
    assert!(status == 1 && output.contains("no such file") && output.contains("all as written"), "{output}");
}

#[test]
fn an_update_keeps_the_spacing_and_the_margin_of_a_list_or_a_quotation() {
    assert_eq!(
        updated(
            "1. One\n\n   ```\n   tyfam> :kind! Equ a a\n\n   tyfam> :kind! Z\n   ```\n\n> ~~~\n> tyfam> :kind! Z\n> ~~~\n"
        ),
        "1. One\n\n   ```\n   tyfam> :kind! Equ a a\n   True\n\n   tyfam> :kind! Z\n   Z\n   ```\n\n> ~~~\n> tyfam> :kind! Z\n> Z\n> ~~~\n"
    );
}

#[test]
fn an_update_keeps_a_wildcard() {
    let transcript = |first| format!("```\ntyfam> :reduce Plus (S Z) n\n{first}\n…\n```\n");
    assert_eq!(updated(&transcript("stale")), transcript("  Plus (S Z) n"));
}

#[test]
fn a_prompt_in_the_output_is_no_entry() {
    assert!(updated("```\ntyfam> :help reduce\n```\n").contains("  tyfam> :reduce Equ a [a]\n"));
}

#[test]
fn a_module_beside_the_notes_has_one_name_from_any_folder() {
    let prompt = Prompt::constrained();
    prompt.write("week/Shapes.hs", "data Shape = Circle\n");
    let notes = prompt.write("week/notes.md", "```\ntyfam> :load Shapes.hs\nloaded Shapes.hs.\n```\n");
    assert_eq!(check(prompt.folder.path(), &["week/notes.md".into()], &[]).0, 0);
    assert_as_written(&[notes]);
}

#[test]
fn a_check_writes_none_of_the_users_files() {
    let prompt = Prompt::constrained();
    let kept = prompt.write("trace.tex", "mine");
    let entries = ["data Kept", ":reduce Equ a a", ":export! trace.tex", ":save s.hs", ":reset", ":load s.hs"];
    let lines: String = entries.iter().map(|entry| format!("tyfam> {entry}\n…\n")).collect();
    let notes = prompt.write("notes.md", format!("```\n{lines}tyfam> :kind! Kept\nKept\n```\n"));
    assert_eq!(check(prompt.folder.path(), &[notes], &[]).0, 0);
    assert_eq!(std::fs::read_to_string(kept).unwrap(), "mine");
    assert!(!prompt.folder.path().join("s.hs").exists());
}
