//! Typing at the prompt.

use crate::screen::{CTRL_C, CTRL_D, ENTER, Screen, UP};
use crate::support::Prompt;
use std::path::Path;

fn with_history(path: &Path) -> Screen {
    Screen::open_with(|command| _ = command.env("TYFAM_HISTORY", path))
}

#[test]
fn the_banner_points_the_way_and_a_mistake_is_no_failure() {
    let mut screen = Screen::open();
    assert!(screen.passed.contains(":lesson") && screen.passed.contains(":reduce Equ a [a]"));
    screen.enter(":reduce Equ a [a]").answers("False    Equ#1");
    screen.enter(":redcue Z").shows("did you mean :reduce?").shows("tyfam> ").leaves_on(CTRL_D);
}

#[test]
fn a_declaration_takes_lines_until_an_empty_one_or_a_command() {
    let mut screen = Screen::open();
    screen.enter("type family F a where").shows("an empty line ends it").enter("F Int = Bool").enter("F a = a");
    screen.enter("").shows("declared F").enter(":kind! F Int").answers("Bool");
    screen.enter("type family G a where").enter("    G a = [F a]").enter(":kind! G Int").answers("[Bool]");
}

#[test]
fn nothing_that_is_typed_ahead_or_pasted_is_lost() {
    let mut screen = Screen::open();
    screen.press("data A\rdata B\r:kind! Equ A B\r").answers("False");
    screen.enter("\x1b[200~type family F a where\r\tF A = B\r\r:kind! Equ (F A) B\x1b[201~").answers("True");
    screen.enter("\x1b[200~:kind! Equ (F A)\r  A\x1b[201~").answers("False");
}

#[test]
fn tab_completes_commands_names_settings_topics_and_paths() {
    let files = Prompt::constrained();
    files.write("Shapes.hs", "data Circular");
    let mut screen = Screen::open_with(|command| _ = command.current_dir(files.folder.path()));
    screen.enter(":lo\t Sha\t").shows("loaded Shapes.hs").enter(":kind! [Circ\t]").answers("[Circular]");
    screen.enter(":set sem\t g\t").enter(":kind! Equ a [a]").shows("stuck");
    screen.enter(":help C_Axi\t").shows("- C_Axiom");
}

#[test]
fn history_outlives_the_run_and_keeps_a_declaration_whole() {
    let files = Prompt::constrained();
    let path = files.folder.path().join("new/history");
    with_history(&path).enter("type family F a where").enter("F a = [a]").enter("").shows("declared");
    with_history(&path).press(UP).press(ENTER).shows("declared").enter(":kind! F Int").answers("[Int]");
}

#[test]
fn a_history_that_cannot_be_written_does_no_harm() {
    let files = Prompt::constrained();
    let mut screen = with_history(&files.write("file", "").join("history"));
    screen.enter(":kind! Equ a a").shows("History is not kept").answers("True");
    screen.press(UP).press(ENTER).shows("True\r\n");
    assert!(!screen.passed.contains("History"));
}

#[test]
fn control_characters_in_the_history_stay_off_the_screen() {
    let files = Prompt::constrained();
    let mut screen = with_history(&files.write("history", "#V2\nfirst\x1b]0;title\x07last\n"));
    assert!(!screen.press(UP).shows("last").passed.contains("\x1b]"));
}

#[test]
fn ctrl_c_drops_what_is_being_typed() {
    let mut screen = Screen::open();
    screen.enter("type family Dropped a where").shows("tyfam| ").press(CTRL_C).shows("tyfam> ");
    screen.enter(":kind Dropped").shows("not in scope");
}

#[test]
fn a_long_command_shows_progress_and_ctrl_c_keeps_the_session() {
    let mut screen = Screen::open();
    screen.enter("type family Up n where { Up n = Up (n + 1) }").shows("declared").enter(":set limit 1000000000000");
    screen.enter(":kind! Up 0").shows("Ctrl-C stops").press(CTRL_C).shows("interrupted").shows("tyfam> ");
    screen.enter(":kind! Equ (Proxy 1) (Proxy (0 + 1))").answers("True").enter(":info Up").shows("Up n = Up (n + 1)");
}

#[test]
fn the_line_is_highlighted_unless_no_color_is_set() {
    let keyword = "\x1b[35mdata";
    Screen::open_with(|command| _ = command.env_remove("NO_COLOR")).press("data T").shows(keyword);
    assert!(!Screen::open().enter("data T").shows("declared").passed.contains(keyword));
}

#[test]
fn a_terminal_without_keys_gets_every_step_printed() {
    Screen::open_with(|command| _ = command.env("TERM", "dumb")).enter(":step Plus (S Z) n").answers("Plus#0");
}
