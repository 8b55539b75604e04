//! `:save`, `:load`, `:reload`, `:undo` and `:reset`.

use crate::support::{Prompt, project_path};
use std::path::PathBuf;
use tyfam::{Semantics, Status, Trace};

fn save(prompt: &mut Prompt, name: &str) -> PathBuf {
    let path = prompt.folder.path().join(name);
    prompt.accepts(&format!(":save {}", path.display()));
    path
}

/// The fixture stands for what users have stored. It is never to be edited or saved anew.
#[test]
fn a_session_saved_in_format_1_still_opens() {
    let mut prompt = Prompt::constrained();
    prompt.accepts(&format!(":load {}", project_path("tests/teaching/session-format-1.hs").display()));
    let settings = prompt.session.settings().clone();
    assert_eq!((settings.semantics, settings.trace, settings.limit), (Semantics::Ghc, Trace::Tree, 500));
    prompt.answers(":kind! Choice Bool", Status::Reduced, "[Int]").answers("three", Status::Ok, "3");
    prompt.accepts(":set semantics constrained").says(":type keep", Status::Ok, "Collects c =>");
}

#[test]
fn a_saved_session_needs_none_of_the_files_that_it_loaded() {
    let mut first = Prompt::constrained();
    let library = first.write("Library.hs", "module Library where\n-- tyfam: entry\ntype Wrapped a = [a]");
    first.loads("import Library\ntype T = Wrapped Int").accepts("type U = Maybe T").accepts("type T = Bool");
    first.accepts(":set print-kinds on").accepts(":set depth 9");
    let path = save(&mut first, "saved.hs");
    [library, first.folder.path().join("Main.hs")].iter().for_each(|file| std::fs::remove_file(file).unwrap());

    let mut second = Prompt::ghc();
    second.accepts(&format!(":load {}", path.display()));
    assert_eq!(second.session.settings(), first.session.settings());
    second.answers(":kind! T -> U", Status::Reduced, "Bool -> Maybe [Int]");
    let [saved, saved_again] = [path, save(&mut second, "again.hs")].map(|path| std::fs::read_to_string(path).unwrap());
    assert_eq!(saved, saved_again);
}

#[test]
fn what_was_refused_or_undone_is_not_saved() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("data Kept").refuses("data Refused = R Missing", "Missing").accepts("data Undone").accepts(":undo");
    let text = std::fs::read_to_string(save(&mut prompt, "saved.hs")).unwrap();
    assert!(text.contains("\ndata Kept\n") && !text.contains("Refused") && !text.contains("Undone"), "{text}");
}

#[test]
fn a_saved_session_can_be_edited_and_a_fault_costs_only_its_entry() {
    let mut prompt = Prompt::constrained();
    let text = "-- tyfam session 1\n-- tyfam: entry\ndata A = A Missing\n-- tyfam: set depth 3\ndata Added\n";
    assert_eq!(prompt.load(text).status(), Status::Error);
    prompt.accepts(":kind Added");
    assert_eq!(prompt.session.settings().depth, 3);
}

#[test]
fn a_later_format_is_refused_and_the_session_is_kept() {
    let mut prompt = Prompt::constrained();
    let path = prompt.write("later.hs", "-- tyfam session 2\n");
    prompt.accepts("data Kept").refuses(&format!(":load {}", path.display()), "format 2").accepts(":kind Kept");
}

#[test]
fn saving_overwrites_only_when_asked_and_leaves_no_other_file() {
    let mut prompt = Prompt::constrained();
    let path = prompt.write("mine.hs", "mine");
    prompt.refuses(&format!(":save {}", path.display()), ":save! overwrites it");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    prompt.accepts(&format!(":save! {}", path.display()));
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("-- tyfam session 1\n"));
    let folder = prompt.folder.path().to_owned();
    prompt.refuses(&format!(":save! {}", folder.display()), "it is a folder");
    prompt.refuses(&format!(":save {}", folder.join("missing/s.hs").display()), "no such folder");
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), 1);
}

#[test]
fn undo_takes_back_entries_resets_and_loads_in_turn() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("type T = Int").loads("type T = Bool").accepts("type T = Char").accepts(":reset");
    prompt.refuses(":kind! T", "not in scope");
    for earlier in ["Char", "Bool", "Int"] {
        prompt.accepts(":undo").answers(":kind! T", Status::Reduced, earlier);
    }
    prompt.accepts(":undo").refuses(":kind! T", "not in scope").refuses(":undo", "nothing to undo");
}

#[test]
fn one_undo_takes_back_a_whole_saved_session() {
    let mut prompt = Prompt::constrained();
    let path = save(prompt.accepts("type T = Int").accepts("type T = Bool"), "saved.hs");
    prompt.accepts("type T = Char").accepts(&format!(":load {}", path.display())).accepts(":undo");
    prompt.answers(":kind! T", Status::Reduced, "Char");
}

#[test]
fn reload_reads_the_file_again_and_a_failed_load_keeps_the_session() {
    let mut prompt = Prompt::constrained();
    prompt.loads("type T = Int").write("Main.hs", "type T = Bool");
    prompt.accepts(":reload").answers(":kind! T", Status::Reduced, "Bool");
    prompt.refuses(":load no-such-file.hs", "no such file").answers(":kind! T", Status::Reduced, "Bool");
}
