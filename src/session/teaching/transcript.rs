//! `--check`: replaying the transcripts of a Markdown file.

use super::document::{Element, elements, exchanges};
use super::{Exercise, prompted};
use crate::render::{self, Style};
use crate::report::prose::count;
use crate::report::{Report, Status, Tone};
use crate::session::{Session, Settings, files};
use crate::syntax::{Fault, Outcome, decode};
use std::path::Path;

/// Whether the output is as written. A last line of `…` stands for the rest.
fn agrees(written: &str, output: &str) -> bool {
    let lines = |text: &str| text.trim_end().lines().map(|line| line.trim_end().to_string()).collect::<Vec<_>>();
    let (written, output) = (lines(written), lines(output));
    match written.split_last() {
        Some((last, before)) if ["…", "..."].contains(&last.trim()) => output.starts_with(before),
        _ => written == output,
    }
}

fn difference(written: &str, output: &str) -> String {
    let [written, output] = [written, output].map(|text| format!("{}\n", text.trim_end()));
    let changes = similar::TextDiff::from_lines(&written, &output);
    changes
        .iter_all_changes()
        .map(|change| format!("{} {}", change.tag(), change.value()))
        .collect::<String>()
        .trim_end()
        .into()
}

/// Replays a file in a fresh session. With `updates`, the file gets today's output instead of a complaint.
pub(crate) fn check(path: &Path, settings: &Settings, updates: bool) -> Report {
    let mut session = Session { fallback_folder: path.parent().map(Into::into), ..Session::new(settings.clone()) };
    let report = replay(&mut session, path, updates).unwrap_or_else(|fault| session.refusal(fault));
    Report { command: "check", ..report }
}

fn replay(session: &mut Session, path: &Path, updates: bool) -> Outcome<Report> {
    let (text, mut report) = (decode::read(path).map_err(Fault::unplaced)?, Report::new(Status::Ok));
    let (mut checked, mut failures, mut edits) = (0, 0, Vec::new());
    for element in elements(&text) {
        let Element::Fenced(language, block, range) = element else { continue };
        let mut line = text[..range.start].matches('\n').count() + 2;
        let mut fail = |line: usize, why: String, details: Option<String>| {
            report.explain_as(Tone::Warning, format!("{}:{line}: {why}", path.display()));
            details.into_iter().for_each(|details| report.code(details));
            failures += 1;
        };
        if language == "exercise" {
            checked += 1;
            match Exercise::parse(&block).map(|exercise| exercise.judge(session, &exercise.answer)) {
                Ok((true, _)) => {}
                Ok((false, why)) => fail(
                    line,
                    "the exercise's own answer is judged wrong.".into(),
                    Some(render::text(&why, Style::default())),
                ),
                Err(why) => fail(line, why, None),
            }
            continue;
        }
        let (mut renewed, mut is_stale) = (String::new(), false);
        for exchange in exchanges(&block) {
            let answer = session.run(&exchange.entry);
            let output = render::text(&answer, Style { unicode: session.settings.unicode, ..Style::default() });
            let is_right = agrees(&exchange.output, &output);
            if !is_right && !updates {
                fail(
                    line,
                    format!("the output of `{}` differs.", exchange.entry.lines().next().unwrap_or("")),
                    Some(difference(&exchange.output, &output)),
                );
            }
            let spacing = if exchange.output.ends_with("\n\n") || exchange.output == "\n" { "\n" } else { "" };
            renewed += &format!(
                "{}\n{}",
                prompted(&exchange.entry),
                if is_right { exchange.output.clone() } else { output + spacing }
            );
            (checked, is_stale) = (checked + 1, is_stale || !is_right);
            line += exchange.entry.lines().count() + exchange.output.lines().count();
        }
        let start = text[range.clone()].find(&block).map(|offset| range.start + offset);
        match start.filter(|_| is_stale && updates) {
            Some(start) => edits.push((start..start + block.len(), renewed)),
            None if is_stale && updates => fail(line, "an indented block cannot be updated.".into(), None),
            None => {}
        }
    }
    if !edits.is_empty() {
        let mut renewed = text.clone();
        edits.iter().rev().for_each(|(range, block)| renewed.replace_range(range.clone(), block));
        files::write(path, &renewed, None)?;
    }
    report.status = if failures > 0 { Status::Error } else { Status::Ok };
    let outcome = if failures > 0 {
        format!("{failures} wrong")
    } else if edits.is_empty() {
        "all as written".into()
    } else {
        format!("{} updated", count(edits.len(), "block"))
    };
    report.conclude(format!("{}: {}, {outcome}.", path.display(), count(checked, "example")));
    Ok(report)
}
