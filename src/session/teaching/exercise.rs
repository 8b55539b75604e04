//! Exercises. The engine judges each answer, so any right one counts.

use crate::report::{Report, Status};
use crate::session::Session;

#[derive(Clone, Debug)]
enum Task {
    /// Say what this command answers: its result, or its status.
    Predict(String),
    /// Declare something, after which each command must give its status, and its result if one is stated.
    Declare(Vec<(String, String, Option<String>)>),
    /// Write a coercion that proves this, in a context.
    Prove { context: String, goal: String },
}

#[derive(Clone, Debug)]
pub(crate) struct Exercise {
    pub question: String,
    pub hints: Vec<String>,
    /// One right answer.
    pub answer: String,
    task: Task,
}

impl Exercise {
    /// Lines of `field: text`, which indented lines continue.
    pub(super) fn parse(block: &str) -> Result<Exercise, String> {
        let mut fields: Vec<(&str, String)> = Vec::new();
        for line in block.lines().filter(|line| !line.trim().is_empty()) {
            match (line.strip_prefix("  "), fields.last_mut(), line.split_once(':')) {
                (Some(more), Some((name, text)), _) => {
                    *text += &format!("{}{more}", if *name == "answer" { "\n" } else { " " })
                }
                (_, _, Some((name @ ("ask" | "hint" | "answer" | "predict" | "check" | "prove" | "given"), text))) => {
                    fields.push((name, text.trim().into()))
                }
                _ => return Err(format!("`{line}` is no field of an exercise")),
            }
        }
        let all =
            |wanted| fields.iter().filter(move |(name, _)| *name == wanted).map(|(_, text)| text.trim().to_string());
        let one = |wanted| all(wanted).next().ok_or(format!("an exercise needs the field `{wanted}:`"));
        let check = |text: String| {
            let (command, expected) =
                text.rsplit_once(" gives ").ok_or("a check has the form `check: COMMAND gives STATUS [RESULT]`")?;
            let (status, result) =
                expected.split_once(' ').map_or((expected, None), |(status, result)| (status, Some(result.into())));
            Ok((command.into(), status.into(), result))
        };
        let task = match (one("predict"), one("prove"), one("check")) {
            (Ok(command), ..) => Task::Predict(command),
            (_, Ok(goal), _) => {
                Task::Prove { context: one("given").map(|context| format!("{context} |- ")).unwrap_or_default(), goal }
            }
            (.., Ok(_)) => Task::Declare(all("check").map(check).collect::<Result<_, String>>()?),
            _ => return Err("an exercise needs `predict:`, `check:` or `prove:`".into()),
        };
        Ok(Exercise { question: one("ask")?, hints: all("hint").collect(), answer: one("answer")?, task })
    }

    /// Whether the answer is right, and what to show for it. A right declaration stays in the session.
    pub fn judge(&self, session: &mut Session, answer: &str) -> (bool, Report) {
        let wrong = |why: String| (false, Report::saying(Status::Ok, why));
        match &self.task {
            Task::Predict(command) => {
                let report = session.run(command);
                let has_value = matches!(report.status, Status::Reduced | Status::Ok);
                let is_status = answer.trim().eq_ignore_ascii_case(&report.status.to_string()) && !has_value;
                let is_result = report.result.as_ref().is_some_and(|result| session.are_same(result, answer));
                if is_status || is_result {
                    (true, report)
                } else {
                    wrong(format!("That is not what `{command}` answers."))
                }
            }
            Task::Prove { .. } if answer.contains("|-") || answer.contains('⊢') => {
                wrong("The exercise fixes the context: give the coercion alone.".into())
            }
            Task::Prove { context, goal } => {
                let report = session.run(&format!(":proof {context}{answer}"));
                match report.result.clone() {
                    Some(proved) if !session.are_same(&proved, goal) => {
                        wrong(format!("That is a coercion, but it proves `{proved}`."))
                    }
                    proved => (proved.is_some(), report),
                }
            }
            Task::Declare(checks) => {
                let (before, mut report) = (session.script.length(), session.run(answer));
                if report.command != "declare" || report.status != Status::Ok {
                    return if report.status == Status::Error {
                        (false, report)
                    } else {
                        wrong("The answer is a declaration.".into())
                    };
                }
                for (command, status, result) in checks {
                    let found = session.run(command);
                    let has_result = result.as_ref().is_none_or(|wanted| {
                        found.result.as_ref().is_some_and(|found| session.are_same(found, wanted))
                    });
                    if found.status.to_string() != *status || !has_result {
                        session.script.truncate(before);
                        session.forget_worlds();
                        report.say(
                            crate::report::Tone::Plain,
                            format!("But `{command}` should give `{}`:", result.as_ref().unwrap_or(status)),
                        );
                        report.blocks.extend(
                            found.diagnostics.into_iter().map(crate::report::Block::Diagnostic).chain(found.blocks),
                        );
                        return (false, report);
                    }
                }
                (true, report)
            }
        }
    }
}

impl Session {
    /// Whether two texts are one type, with nothing reduced; or else one text, but for spaces.
    fn are_same(&mut self, first: &str, second: &str) -> bool {
        let same_type = self.ask(self.settings.semantics, &format!("({first}) ~ ({second})"), 0, |ask| {
            ask.equality().map(|(_, left, right)| left == right)
        });
        same_type.unwrap_or(false)
            || first.split_whitespace().collect::<String>() == second.split_whitespace().collect::<String>()
    }
}
