//! `:step`, `:lesson` and `:demo`, key by key.

use crate::screen::{CTRL_C, CTRL_D, CTRL_U, ENTER, PAGE_DOWN, PAGE_UP, Screen};
use crate::support::Prompt;

/// A screen whose working folder has the file.
fn beside(name: &str, contents: &str) -> (Screen, Prompt) {
    let files = Prompt::constrained();
    files.write(name, contents);
    (Screen::open_with(|command| _ = command.current_dir(files.folder.path())), files)
}

#[test]
fn stepping_makes_the_papers_opening_argument() {
    let mut screen = Screen::open();
    screen.enter(":set semantics ghc").enter(":step Equ Loop [Loop]").shows("q quit");
    screen.press(ENTER).shows("~> Equ [Loop] [Loop]").shows("[3]  Equ [Loop] [Loop]").shows("1-3 choose");
    screen.press("3").shows("~> True").shows("No step is left").press(ENTER).answers("Equ#0");
}

#[test]
fn each_of_two_equal_redexes_can_be_chosen_and_is_then_the_one_underlined() {
    let mut screen = Screen::open_with(|command| _ = command.env_remove("NO_COLOR"));
    screen.enter(":step (Loop, Int, Loop)").shows("the second").shows("q quit");
    screen.press("2").shows("(Loop, Int, \x1b[1;4mLoop").shows("Int, [Loop])");
}

#[test]
fn stepping_goes_back_explains_and_finishes() {
    let mut screen = Screen::open();
    screen.enter(":step Plus (S Z) n").shows("q quit").press(" ").shows("~> S (Plus Z n)").shows("q quit");
    assert!(!screen.press("b").shows("q quit").passed.contains("~>"));
    screen.press("w").shows("#0").shows("apart").shows("#1").shows("fires").shows("q quit");
    screen.press("f").shows("~> S (Plus Z n)").shows("~> S n").answers("Plus#0");
}

#[test]
fn no_step_is_offered_over_an_argument_that_has_no_value() {
    let mut screen = Screen::open();
    screen.enter(":step Equ (Elem [Elem Int]) (Elem Int)").shows("undefined: ");
    assert!(!screen.passed.contains("~>"));
}

#[test]
fn the_steps_that_were_chosen_are_what_is_exported() {
    let (mut screen, files) = beside("unused", "");
    screen.enter(":step '(Plus Z m, Plus Z n)").shows("q quit").press("2").shows("q quit").press("q").shows("tyfam> ");
    screen.enter(":export steps.md").shows("wrote");
    let exported = std::fs::read_to_string(files.folder.path().join("steps.md")).unwrap();
    assert!(exported.contains("'(Plus Z m, n)") && !exported.contains("'(m, "), "{exported}");
}

#[test]
fn a_lesson_refuses_a_wrong_answer_and_takes_a_right_one() {
    let mut screen = Screen::open();
    screen.enter("data Mine").enter(":lesson 1").shows("Open and closed families").shows("lesson> ").enter("");
    screen.shows("What does Plus (S Z) n reduce to?").enter("S Z").shows("Not yet");
    screen.enter("hint").shows("Hint: ").enter("'S (n)").shows("Right.").enter(":quit").shows("left the lesson");
    screen.enter(":kind! [Mine]").answers("[Mine]");
}

#[test]
fn a_teachers_lesson_takes_any_right_declaration_and_forgets_a_wrong_one() {
    let exercise =
        "ask: Flip a pair.\ncheck: :kind! Flip (a, b) gives reduced (b, a)\nanswer: type instance Flip (x, y) = (y, x)";
    let lesson = format!("# Mine\n\n```\ntyfam> type family Flip p\n```\n\n```exercise\n{exercise}\n```\n");
    let (mut screen, _files) = beside("mine.md", &lesson);
    screen.enter(":lesson mine.md").shows("declared Flip").enter("").shows("Flip a pair.");
    screen.enter("type instance Flip p = p").shows("should give (b, a)").shows("Not yet");
    screen.enter("type instance Flip (f p q) = f q p").shows("Right.").shows("end of the lesson");
    screen.enter(":kind Flip").shows("not in scope");
}

#[test]
fn an_exercise_can_be_skipped_and_a_lesson_left_for_another() {
    let mut screen = Screen::open();
    screen.enter(":lesson 1").shows("lesson> ").enter("").shows("answer> ").enter("skip").shows("One answer:");
    screen.enter(":lesson 2").shows("Apartness and compatibility").shows("lesson> ");
    screen.press(CTRL_D).shows("left the lesson").shows("tyfam> ").leaves_on(CTRL_D);
}

#[test]
fn a_demo_goes_on_past_a_failure_and_its_lines_can_be_edited() {
    let (mut screen, _files) = beside("talk.txt", ":kind! Missing\ntype family F a where\n  F a = [a]\n:kind! F Int\n");
    screen.enter(":demo talk.txt").shows("1 of 3").press(ENTER).shows("not in scope").shows("2 of 3");
    screen.press(ENTER).shows("declared F").shows("3 of 3").enter(" -> Bool").shows("[Int] -> Bool\r\n");
    screen.shows("end of the demo");
}

#[test]
fn a_demo_goes_back_skips_pauses_and_resumes() {
    let talk = "Notes.\n\n```\ntyfam> :kind! Equ a a\nTrue\ntyfam> :kind! Z\nZ\ntyfam> :kind! Equ a [a]\nFalse\n```\n";
    let (mut screen, _files) = beside("talk.md", talk);
    screen.enter(":demo talk.md").shows("1 of 3").press(ENTER).shows("True\r\n").shows("2 of 3");
    screen.press(PAGE_UP).shows("1 of 3").press(PAGE_DOWN).shows("2 of 3").press(CTRL_C).shows("Paused");
    screen.enter(":kind! Plus Z (S Z)").answers("S Z").enter(":demo").shows("2 of 3");
    screen.press(CTRL_U).enter(":demo 3").shows("3 of 3").press(ENTER).shows("False\r\n").shows("end of the demo");
}
