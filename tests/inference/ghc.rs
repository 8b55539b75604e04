//! Types and values as GHC 9.0.2 gives them, with `Course.hs` loaded.
//!
//! `ghc-answers.txt` holds each question, then GHC's answer. To add one, write the question alone and run the ignored
//! test with `TYFAM_RECORD=1`.

use crate::support::{project_path, shown};
use crate::{COURSE, loaded};
use std::process::Command;
use tyfam::Status;

const ANSWERS: &str = "tests/inference/ghc-answers.txt";
const REFUSED: &str = "refused";

/// Each question starts at the margin, and its answer is indented.
fn recorded() -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    for line in std::fs::read_to_string(project_path(ANSWERS)).unwrap().lines() {
        match line.strip_prefix("  ") {
            Some(answer) => found.last_mut().unwrap().1 = answer.into(),
            None => found.push((line.into(), String::new())),
        }
    }
    found
}

fn words(text: &str) -> Vec<String> {
    let spaced = ["(", ")", "[", "]", ","]
        .iter()
        .fold(text.replace("String", "[Char]"), |text, mark| text.replace(mark, &format!(" {mark} ")));
    spaced
        .split_whitespace()
        .map(|word| word.trim_start_matches('\'').into())
        .filter(|word: &String| !word.is_empty())
        .collect()
}

/// The constraints of a context, which may be one or a tuple.
fn constraints(context: &[String]) -> Vec<Vec<String>> {
    let (mut depth, mut parts) = (0, vec![Vec::new()]);
    for word in context {
        depth += i32::from(word == "(" || word == "[") - i32::from(word == ")" || word == "]");
        if word == "," && depth == 1 { parts.push(Vec::new()) } else { parts.last_mut().unwrap().push(word.clone()) }
    }
    if context.first().is_some_and(|first| first == "(") {
        parts[0].remove(0);
        parts.last_mut().unwrap().pop();
    }
    parts
}

/// A type with its variables numbered as they appear in the body, then its constraints in order of spelling.
fn canonical(ty: &str) -> (String, Vec<String>) {
    let (context, body) = ty.split_once(" => ").unwrap_or(("", ty));
    let mut variables = Vec::new();
    let mut rename = |words: Vec<String>| {
        let number = |word: String| {
            if !word.starts_with(char::is_lowercase) {
                return word;
            }
            variables.extend((!variables.contains(&word)).then(|| word.clone()));
            format!("v{}", variables.iter().position(|known| *known == word).unwrap())
        };
        words.into_iter().map(number).collect::<Vec<_>>().join(" ")
    };
    let body = rename(words(body));
    let mut context: Vec<_> = constraints(&words(context)).into_iter().map(rename).collect();
    for constraint in &mut context {
        let mut sides: Vec<_> = constraint.split(" ~ ").collect();
        sides.sort_unstable();
        *constraint = sides.join(" ~ ");
    }
    context.sort();
    (body, context)
}

/// No question's answer has a partial family without its class, so the two semantics agree on all.
#[test]
fn both_semantics_give_the_recorded_answers() {
    let (answers, mut differences) = (recorded(), Vec::new());
    assert!(
        answers.iter().filter(|(question, answer)| question.starts_with(":type") && answer != REFUSED).count() >= 40
    );
    for mut prompt in loaded(COURSE) {
        for (question, answer) in &answers {
            let report = prompt.run(question);
            let agrees = match report.result().filter(|_| report.status() == Status::Ok) {
                Some(ty) if question.starts_with(":type") => canonical(ty) == canonical(answer),
                own => own.unwrap_or(REFUSED) == answer,
            };
            differences.extend((!agrees).then(|| format!("{question}\nGHC: {answer}\n{}", shown(&report))));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// Numbers default to `Int`, which is the only kind that tyfam has.
const SETTINGS: &str = "
:set -XDataKinds -XFlexibleContexts -XGADTs -XLambdaCase -XNamedFieldPuns -XRankNTypes -XScopedTypeVariables
:set -XTupleSections -XTypeApplications -XTypeFamilies -XTypeOperators
:load Course.hs
default ((), Int)
";

#[test]
#[ignore = "needs GHC"]
fn ghc_still_gives_the_recorded_answers() {
    let (folder, answers) = (tempfile::tempdir().unwrap(), recorded());
    let questions: String = answers.iter().map(|(question, _)| format!("putStrLn \"@@@\"\n{question}\n")).collect();
    std::fs::write(folder.path().join("Course.hs"), COURSE).unwrap();
    std::fs::write(folder.path().join("script"), format!("{SETTINGS}{questions}")).unwrap();
    let ghci = "timeout 120 ghci -v0 -w -ignore-dot-ghci -dppr-cols=100000 +RTS -M1g -RTS <script 2>&1";
    let output = Command::new("sh").args(["-c", ghci]).current_dir(&folder).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && printed.starts_with("@@@"), "{printed}");
    let answer = |((question, _), reply): (&(String, String), &str)| {
        let answer = match question.starts_with(":type") {
            _ if reply.contains("error:") => REFUSED,
            true => reply.rsplit_once(":: ").unwrap().1,
            false => reply,
        };
        (question.clone(), answer.trim().to_string())
    };
    let fresh: Vec<_> = answers.iter().zip(printed.split("@@@\n").skip(1)).map(answer).collect();
    if std::env::var_os("TYFAM_RECORD").is_some() {
        let text: String = fresh.iter().map(|(question, answer)| format!("{question}\n  {answer}\n")).collect();
        std::fs::write(project_path(ANSWERS), text).unwrap();
    }
    assert_eq!(fresh, recorded());
}
