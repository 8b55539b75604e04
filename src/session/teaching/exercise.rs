//! Exercises. The engine judges each answer, so any right one counts. docs/teaching.md gives the format.

use crate::report::{Block, Report, Status, Tone};
use crate::session::{Session, commands};

const FIELDS: [&str; 5] = ["ask", "predict", "check", "hint", "answer"];
/// In a check, this stands for the answer.
const HOLE: &str = "$answer";

/// A command, and what it must give.
#[derive(Clone, Debug)]
struct Check {
    command: String,
    status: String,
    result: Option<String>,
}

#[derive(Clone, Debug)]
enum Task {
    /// Say what this command answers: its result, or its status.
    Predict(String),
    /// Write the type, coercion or term that the checks have a hole for.
    Fill(Vec<Check>),
    /// Declare something, after which the checks hold.
    Declare(Vec<Check>),
}

#[derive(Clone, Debug)]
pub(crate) struct Exercise {
    pub question: String,
    pub hints: Vec<String>,
    /// One right answer.
    pub answer: String,
    task: Task,
}

/// What to show for an answer: `Ok` if it is right.
pub(crate) type Judgment = Result<Report, Box<Report>>;

fn wrong(why: String) -> Judgment {
    Err(Box::new(Report::saying(Status::Ok, why)))
}

/// Lines of `field: text`, which indented lines continue. Only an answer keeps its line breaks.
fn fields(block: &str) -> Result<Vec<(&str, String)>, String> {
    let mut found: Vec<(&str, String)> = Vec::new();
    for line in block.lines().filter(|line| !line.trim().is_empty()) {
        match (line.strip_prefix("  "), found.last_mut(), line.split_once(':')) {
            (Some(more), Some(("answer", text)), _) => text.extend(["\n", more]),
            (Some(more), Some((_, text)), _) => text.extend([" ", more.trim()]),
            (.., Some((name, text))) if FIELDS.contains(&name) => found.push((name, text.trim().into())),
            _ => return Err(format!("`{line}` is no field of an exercise; they are {}", FIELDS.join(", "))),
        }
    }
    Ok(found)
}

impl Check {
    fn parse(text: String) -> Result<Check, String> {
        let (command, expected) =
            text.rsplit_once(" gives ").ok_or("a check has the form `check: COMMAND gives STATUS [RESULT]`")?;
        let (status, result) =
            expected.split_once(' ').map_or((expected, None), |(status, result)| (status, Some(result.into())));
        Ok(Check { command: query(command.into())?, status: status.into(), result })
    }

    fn apply(&self, session: &mut Session, answer: &str) -> Judgment {
        let command = self.command.replace(HOLE, &format!("({answer})"));
        let found = session.run(&command);
        let is_result = |wanted: &String| found.result.as_ref().is_some_and(|found| session.are_same(found, wanted));
        if found.status.to_string() == self.status && self.result.as_ref().is_none_or(is_result) {
            return Ok(found);
        }
        if found.status == Status::Error && command != self.command {
            return Err(Box::new(found));
        }
        let wanted = self.result.as_ref().unwrap_or(&self.status);
        let mut report = Report::saying(Status::Ok, format!("`{command}` should give `{wanted}`, but it gives this:"));
        report.blocks.extend(found.into_blocks());
        Err(Box::new(report))
    }
}

/// Judging leaves no trace, so an exercise may only ask.
fn query(line: String) -> Result<String, String> {
    match commands::parse(&line) {
        Some((Ok(command), _)) if command.is_query() => Ok(line),
        _ => Err(format!("`{line}` is no command that asks something, as `:reduce` does")),
    }
}

impl Exercise {
    pub(super) fn parse(block: &str) -> Result<Exercise, String> {
        let fields = fields(block)?;
        let all =
            |wanted| fields.iter().filter(move |(name, _)| *name == wanted).map(|(_, text)| text.trim().to_string());
        let one = |wanted| all(wanted).next().ok_or(format!("an exercise needs the field `{wanted}:`"));
        let checks = all("check").map(Check::parse).collect::<Result<Vec<_>, _>>()?;
        let task = match (all("predict").next(), checks.is_empty()) {
            (Some(command), true) => Task::Predict(query(command)?),
            (None, false) if checks.iter().any(|check| check.command.contains(HOLE)) => Task::Fill(checks),
            (None, false) => Task::Declare(checks),
            _ => return Err("an exercise needs either `predict:` or `check:`".into()),
        };
        Ok(Exercise { question: one("ask")?, hints: all("hint").collect(), answer: one("answer")?, task })
    }

    /// A right declaration stays in the session, and a wrong one leaves no trace.
    pub fn judge(&self, session: &mut Session, answer: &str) -> Judgment {
        let answer = answer.trim();
        match &self.task {
            Task::Predict(command) => {
                let report = session.run(command);
                let is_status = answer.eq_ignore_ascii_case(&report.status.to_string());
                if is_status && matches!(report.status, Status::Reduced | Status::Ok) {
                    return wrong("It has a result. Which?".into());
                }
                let is_result = report.result.as_ref().is_some_and(|result| session.are_same(result, answer));
                if is_status || is_result {
                    Ok(report)
                } else {
                    wrong(format!("That is not what `{command}` answers."))
                }
            }
            Task::Fill(checks) => {
                checks.iter().try_fold(Report::new(Status::Ok), |_, check| check.apply(session, answer))
            }
            Task::Declare(checks) => {
                let (before, report) = (session.script.length(), session.run(answer));
                if report.command != "declare" {
                    return wrong("The answer should be a declaration.".into());
                }
                if report.status != Status::Ok {
                    return Err(Box::new(report));
                }
                let outcome = checks.iter().try_for_each(|check| check.apply(session, answer).map(drop));
                if outcome.is_err() {
                    session.script.truncate(before);
                    session.forget_worlds();
                }
                outcome.map(|()| report)
            }
        }
    }

    /// The question, as it is put.
    pub fn posed(&self) -> Report {
        let mut report = Report::new(Status::Ok);
        report.push(Block::Heading("Exercise".into()));
        report.say(Tone::Plain, &self.question);
        report
    }
}

impl Session {
    /// Whether two texts are one type, with nothing reduced; or else one text, but for spaces.
    fn are_same(&mut self, first: &str, second: &str) -> bool {
        let same_type = self.ask(self.settings.semantics, &format!("({first}) ~ ({second})"), 0, |ask| {
            ask.equality().map(|(_, left, right)| left == right)
        });
        let unspaced = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        same_type.unwrap_or(false) || unspaced(first) == unspaced(second)
    }
}
