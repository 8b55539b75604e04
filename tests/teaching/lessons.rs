//! How exercises are judged, and what the guided commands print with no terminal.

use crate::support::{Prompt, assert_mentions, binary, files_in, project_path, shown};
use tyfam::Status;

/// The verdict of `--check` on each answer to an exercise, of which it replays all in one session.
fn judged<const N: usize>(task: &str, answers: [&str; N]) -> [bool; N] {
    let prompt = Prompt::constrained();
    let block = |answer| format!("```exercise\nask: What?\n{task}\nanswer: {answer}\n```\n");
    let (path, length) = (prompt.write("lesson.md", answers.map(block).concat()), task.lines().count() + 4);
    let output = String::from_utf8(binary().arg("--check").arg(path).output().unwrap().stdout).unwrap();
    std::array::from_fn(|position| !output.contains(&format!("lesson.md:{}:", position * length + 2)))
}

#[test]
fn a_prediction_is_the_result_in_any_spelling_with_nothing_left_to_reduce() {
    let answers = ["S n", "'S (n)", "S m", "S (Plus Z n)", "Plus (S Z) n", "reduced", "stuck", "Sn", ")"];
    let verdicts = [true, true, false, false, false, false, false, false, false];
    assert_eq!(judged("predict: :reduce Plus (S Z) n", answers), verdicts);
}

#[test]
fn a_prediction_may_be_a_status() {
    assert_eq!(
        judged("predict: :reduce Equ a b", ["Stuck", "Equ a b", "undefined", "False"]),
        [true, true, false, false]
    );
}

#[test]
fn any_coercion_of_the_right_proposition_counts() {
    let answers = ["sym (nth 1 c)", "nth 1 (sym c) ; <Int>", "nth 1 c", "<Int>", "(d : b ~ Int) |- d"];
    let task = "check: :proof (c : (a, Int) ~ (Bool, b)) |- $answer gives ok b ~ Int";
    assert_eq!(judged(task, answers), [true, true, false, false, false]);
}

#[test]
fn a_declaration_must_pass_every_check_and_a_wrong_one_is_taken_back() {
    let task = "check: :kind! Elem (Maybe Int) gives reduced Int\ncheck: :kind! Elem (Maybe x) gives reduced x";
    let instance = |equation| format!("instance Collects (Maybe e) where type Elem (Maybe e) = {equation}");
    assert_eq!(
        judged(task, [&instance("Int"), "True", &instance("Missing"), &instance("e")]),
        [false, false, false, true]
    );
}

#[test]
fn a_faulty_exercise_is_refused_at_its_line() {
    let mut prompt = Prompt::constrained();
    for (fields, why) in [
        ("ask: What?\nanswer: Z", "either predict: or check:"),
        ("predict: :reduce Z\nanswer: Z", "needs the field ask:"),
        ("ask: What?\ncheck: :reduce Z\nanswer: Z", "COMMAND gives STATUS"),
        ("ask: What?\npredict: :reset\nanswer: ok", "no command that asks"),
        ("question: What?", "no field of an exercise"),
    ] {
        let line =
            format!(":lesson {}", prompt.write("mine.md", format!("# Mine\n\n```exercise\n{fields}\n```\n")).display());
        prompt.refuses(&line, why).refuses(&line, "line 3");
    }
}

#[test]
fn every_lesson_is_listed_and_prints_its_questions_but_not_their_answers() {
    let mut prompt = Prompt::ghc();
    let files = files_in("prelude/lessons", "md");
    for (number, path) in (1..).zip(&files) {
        let source = std::fs::read_to_string(path).unwrap();
        prompt.says(":lesson", Status::Ok, &format!(":lesson {number} {}", &source.lines().next().unwrap()[2..]));
        let text = shown(&prompt.gives(&format!(":lesson {number}"), Status::Ok));
        assert!(text.matches("Exercise\n").count() >= 2 && !text.contains("answer:"), "{text}");
    }
    prompt
        .refuses(&format!(":lesson {}", files.len() + 1), "numbered from 1")
        .gives(":reduce Equ a [a]", Status::Stuck);
}

#[test]
fn the_lesson_in_the_guide_is_sound() {
    let (prompt, guide) = (Prompt::constrained(), std::fs::read_to_string(project_path("docs/teaching.md")).unwrap());
    let path = prompt.write("mine.md", guide.split("````").nth(1).unwrap().trim_start_matches("markdown"));
    let output = String::from_utf8(
        binary().current_dir(path.parent().unwrap()).args(["--check", "mine.md"]).output().unwrap().stdout,
    )
    .unwrap();
    assert_eq!(output, "ok: mine.md: 4 examples, all as written.\n");
}

#[test]
fn a_printed_demo_runs_every_line_and_finds_files_beside_it() {
    let mut prompt = Prompt::constrained();
    prompt.write("week/Shapes.hs", "data Shape");
    let talk = prompt.write("week/talk.txt", ":load Shapes.hs\n:kind Missing\n:kind! [Shape]\n");
    let report = prompt.gives(&format!(":demo {}", talk.display()), Status::Ok);
    assert_mentions(&report, "Missing is not in scope");
    assert!(shown(&report).ends_with("tyfam> :kind! [Shape]\n[Shape]\n"));
}

#[test]
fn a_demo_that_runs_itself_ends() {
    let mut prompt = Prompt::constrained();
    let talk = prompt.write("talk.txt", ":demo talk.txt\n");
    prompt.says(&format!(":demo {}", talk.display()), Status::Ok, "nested too deeply");
}

#[test]
fn printed_steps_are_all_there_and_show_the_order_that_ends() {
    let numeral = format!("{}Z{}", "(S ".repeat(30), ")".repeat(30));
    let text = shown(&Prompt::constrained().gives(&format!(":step Plus {numeral} n"), Status::Reduced));
    assert_eq!(text.matches("Plus#").count(), 31);
    Prompt::ghc().says(":step Equ Loop [Loop]", Status::Diverges, "⇝ True Equ#0");
}
