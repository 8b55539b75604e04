//! `:lesson`, at the reader's pace.

use super::prompt::{Input, Terminal};
use crate::Session;
use crate::report::{Block, Report, Status, Tone};
use crate::session::commands;
use crate::session::entry::entries;
use crate::session::teaching::{Exercise, Lesson, Part, prompted};
use std::ops::ControlFlow::{self, Break, Continue};

/// The reader goes on, or leaves, perhaps for another lesson.
type Reading<T = ()> = ControlFlow<Option<Lesson>, T>;

impl Terminal {
    /// Takes the lesson that an entry names, and any that the reader goes on to. Says whether it named one.
    pub(super) fn takes_lesson(&mut self, outer: &mut Session, entry: &str) -> bool {
        let mut next = self.lesson_named(outer, entry);
        let is_named = next.is_some();
        while let Some(lesson) = next.take() {
            self.say(Tone::Aside, "Enter goes on, and `:quit` leaves the lesson. Any command works along the way.");
            match self.take_parts(&mut lesson.session(outer), &lesson.parts) {
                Break(Some(other)) => next = Some(other),
                Break(None) => self.say(Tone::Aside, "You have left the lesson, and are back in your own session."),
                Continue(()) => {
                    let advice = lesson.next.map(|next| format!(" `:lesson {next}` is the next.")).unwrap_or_default();
                    self.say(Tone::Plain, "");
                    self.say(Tone::Good, format!("That is the end of the lesson.{advice}"));
                }
            }
            self.unicode = outer.settings().unicode;
        }
        is_named
    }

    /// Where there is no such lesson, the command itself says why.
    fn lesson_named(&self, session: &Session, entry: &str) -> Option<Lesson> {
        let (_, start) = commands::named(entry).filter(|&(name, _)| name == "lesson" && !self.output.is_json)?;
        session.lesson(entry[start..].trim()).ok()
    }

    /// Waits after the output of commands and exercises, and before half the screen is unread.
    fn take_parts(&mut self, session: &mut Session, parts: &[Part]) -> Reading {
        let (mut has_output, mut read) = (false, self.output.lines_shown);
        for part in parts {
            let is_entry = matches!(part, Part::Entry(_));
            if (has_output && !is_entry) || (is_entry && self.output.lines_shown - read > self.output.height() / 2) {
                self.pause(session)?;
                read = self.output.lines_shown;
            }
            if !(has_output && is_entry) {
                self.say(Tone::Plain, "");
            }
            match part {
                Part::Text(block) => self.show_block(block.clone()),
                Part::Entry(entry) => {
                    self.show_block(Block::Code(prompted(entry)));
                    self.perform(session, entry);
                }
                Part::Exercise(exercise) => self.exercise(session, exercise)?,
            }
            has_output = !matches!(part, Part::Text(_));
        }
        Continue(())
    }

    fn show_block(&mut self, block: Block) {
        self.show(&Report { blocks: vec![block], ..Report::new(Status::Ok) });
    }

    fn obey(&mut self, session: &mut Session, text: &str) -> Reading {
        entries(text).iter().try_for_each(|entry| match self.lesson_named(session, entry) {
            None if self.perform(session, entry) => Continue(()),
            other => Break(other),
        })
    }

    /// Ctrl-C drops a line that is being typed, as at the usual prompt, and Ctrl-D leaves.
    fn ask(&mut self, session: &mut Session, prompt: &str, note: &str) -> Reading<String> {
        loop {
            match self.read(session, prompt, "", note) {
                Input::Entry(text) => return Continue(text),
                Input::Cancelled => self.say(Tone::Aside, "`:quit` or Ctrl-D leaves the lesson."),
                Input::Ended => return Break(None),
            }
        }
    }

    fn pause(&mut self, session: &mut Session) -> Reading {
        loop {
            let text = self.ask(session, "lesson> ", "Enter goes on")?;
            if text.trim().is_empty() {
                self.erase(1);
                return Continue(());
            }
            self.obey(session, &text)?;
        }
    }

    fn exercise(&mut self, session: &mut Session, exercise: &Exercise) -> Reading {
        let mut hints = exercise.hints.iter();
        self.show(&exercise.posed());
        loop {
            let answer = self.ask(session, "answer> ", "or hint, or skip")?;
            match answer.trim().trim_start_matches(':') {
                "" => self.say(Tone::Aside, "Type your answer, or `hint`, or `skip` to see one."),
                "hint" | "?" => match hints.next() {
                    Some(hint) => self.say(Tone::Plain, format!("Hint: {hint}")),
                    None => self.say(Tone::Plain, "There are no more hints. `skip` shows an answer."),
                },
                "skip" => {
                    self.say(Tone::Plain, "One answer:");
                    self.show_block(Block::Code(exercise.answer.clone()));
                    self.show(&exercise.judge(session, &exercise.answer).unwrap_or_else(|why| *why));
                    return Continue(());
                }
                _ if answer.trim_start().starts_with(':') => self.obey(session, &answer)?,
                _ => match exercise.judge(session, &answer) {
                    Ok(report) => {
                        self.show(&report);
                        self.say(Tone::Good, "Right.");
                        return Continue(());
                    }
                    Err(why) => {
                        self.show(&why);
                        self.say(Tone::Warning, "Not yet. Try again, or type `hint` or `skip`.");
                    }
                },
            }
        }
    }
}
