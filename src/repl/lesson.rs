//! `:lesson`, at the reader's pace.

use super::prompt::{Input, Terminal};
use crate::Session;
use crate::report::{Report, Status, Tone};
use crate::session::teaching::{Exercise, Part, prompted};

impl Terminal {
    /// Returns whether the program should go on: `:quit` leaves only the lesson.
    pub(super) fn lesson(&mut self, outer: &mut Session, line: &str, argument: &str) -> bool {
        let Ok(lesson) = outer.lesson(argument) else { return self.output.run(outer, line) };
        let mut session = lesson.session(outer);
        self.say(Tone::Aside, "Enter goes on, and `:quit` leaves the lesson. Any command works along the way.");
        for (position, part) in lesson.parts.iter().enumerate() {
            let follows_entry = position > 0 && matches!(lesson.parts[position - 1], Part::Entry(_));
            if follows_entry && !matches!(part, Part::Entry(_)) && !self.pause(&mut session) {
                return true;
            }
            let mut report = Report::new(Status::Ok);
            report.say(Tone::Plain, "");
            match part {
                Part::Text(block) => report.push(block.clone()),
                Part::Entry(entry) => report.code(prompted(entry)),
                Part::Exercise(exercise) => report.say(Tone::Plain, format!("Exercise: {}", exercise.question)),
            }
            report
                .blocks
                .drain(..usize::from(matches!(part, Part::Text(crate::report::Block::Heading(_))) && position > 0));
            self.show(&report);
            match part {
                Part::Entry(entry) => _ = self.output.run(&mut session, entry),
                Part::Exercise(exercise) if !self.exercise(&mut session, exercise) => return true,
                _ => {}
            }
        }
        let next = lesson.next.map(|next| format!(" `:lesson {next}` is the next.")).unwrap_or_default();
        self.say(Tone::Good, format!("That is the end of the lesson.{next}"));
        true
    }

    /// Waits for an empty line. Says whether to go on.
    fn pause(&mut self, session: &mut Session) -> bool {
        loop {
            match self.read(session, "lesson> ", "") {
                Input::Entry(entry) if entry.trim().is_empty() => return true,
                Input::Entry(entry) if self.perform(session, &entry) => {}
                _ => return false,
            }
        }
    }

    fn exercise(&mut self, session: &mut Session, exercise: &Exercise) -> bool {
        let mut hints = exercise.hints.iter();
        self.say(Tone::Aside, "Type your answer, or `hint`, or `skip`.");
        loop {
            let Input::Entry(answer) = self.read(session, "answer> ", "") else { return false };
            match answer.trim().trim_start_matches(':') {
                "" => {}
                "hint" | "?" => self.say(
                    Tone::Plain,
                    hints.next().map_or("There are no more hints; `skip` shows an answer.".into(), |hint| {
                        format!("Hint: {hint}")
                    }),
                ),
                "skip" => {
                    let mut report = Report::saying(Status::Ok, "One answer:");
                    report.code(&exercise.answer);
                    self.show(&report);
                    self.show(&exercise.judge(session, &exercise.answer).1);
                    return self.pause(session);
                }
                _ if answer.trim_start().starts_with(':') => {
                    if !self.perform(session, &answer) {
                        return false;
                    }
                }
                _ => {
                    let (is_right, report) = exercise.judge(session, &answer);
                    self.show(&report);
                    if is_right {
                        self.say(Tone::Good, "Right.");
                        return true;
                    }
                    self.say(Tone::Warning, "Not yet. Try again, or ask for a `hint`.");
                }
            }
        }
    }
}
