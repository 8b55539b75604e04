//! Lessons: prose, commands that really run, and exercises.

use super::Exercise;
use super::document::{Element, elements, exchanges};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::session::{Session, Settings, files};
use crate::syntax::{Fault, Outcome, decode};
use std::path::{Path, PathBuf};

const LESSONS: [&str; 8] = [
    include_str!("../../../prelude/lessons/1-families.md"),
    include_str!("../../../prelude/lessons/2-apartness.md"),
    include_str!("../../../prelude/lessons/3-the-totality-trap.md"),
    include_str!("../../../prelude/lessons/4-guards.md"),
    include_str!("../../../prelude/lessons/5-closed-classes.md"),
    include_str!("../../../prelude/lessons/6-totality.md"),
    include_str!("../../../prelude/lessons/7-injectivity.md"),
    include_str!("../../../prelude/lessons/8-coercions.md"),
];

pub(crate) enum Part {
    Text(Block),
    Entry(String),
    Exercise(Exercise),
}

pub(crate) struct Lesson {
    pub parts: Vec<Part>,
    /// The number of the bundled lesson that follows.
    pub next: Option<usize>,
    folder: Option<PathBuf>,
}

fn parts(markdown: &str) -> Result<Vec<Part>, String> {
    let mut found = Vec::new();
    for element in elements(markdown) {
        match element {
            Element::Heading(text) => found.push(Part::Text(Block::Heading(text))),
            Element::Prose(text) => found.push(Part::Text(Block::Prose(Tone::Plain, text))),
            Element::Fenced(language, text, range) if language == "exercise" => {
                let line = markdown[..range.start].lines().count() + 1;
                found.push(Part::Exercise(Exercise::parse(&text).map_err(|why| format!("line {line}: {why}"))?));
            }
            Element::Fenced(_, text, _) if exchanges(&text).is_empty() => {
                found.push(Part::Text(Block::Code(text.trim_end().into())))
            }
            Element::Fenced(_, text, _) => {
                found.extend(exchanges(&text).into_iter().map(|exchange| Part::Entry(exchange.entry)))
            }
        }
    }
    Ok(found)
}

impl Lesson {
    /// A lesson has a session of its own, so it neither needs nor disturbs the user's.
    pub fn session(&self, outer: &Session) -> Session {
        let settings = Settings {
            unicode: outer.settings.unicode,
            scratch: outer.settings.scratch.clone(),
            ..Settings::default()
        };
        Session {
            fallback_folder: self.folder.clone(),
            signals: outer.signals.clone(),
            nesting: outer.nesting,
            ..Session::new(settings)
        }
    }
}

impl Session {
    /// A bundled lesson by its number, or a file.
    pub(crate) fn lesson(&self, argument: &str) -> Outcome<Lesson> {
        let (text, next, folder) = match argument.parse::<usize>() {
            Ok(number) => {
                let missing = || Fault::unplaced(format!("the lessons are numbered from 1 to {}", LESSONS.len()));
                (
                    LESSONS.get(number.wrapping_sub(1)).ok_or_else(missing)?.to_string(),
                    (number < LESSONS.len()).then_some(number + 1),
                    None,
                )
            }
            Err(_) => {
                let path = self.locate(&files::path(argument));
                (decode::read(&path).map_err(Fault::unplaced)?, None, path.parent().map(Path::to_path_buf))
            }
        };
        Ok(Lesson { parts: parts(&text).map_err(|why| Fault::unplaced(format!("{argument}, {why}")))?, next, folder })
    }

    /// `:lesson` with no terminal: the whole text, with the questions but not their answers.
    pub(in crate::session) fn print_lesson(&mut self, argument: &str) -> Outcome<Report> {
        let mut report = Report::new(Status::Ok);
        if argument.is_empty() {
            let row = |(number, text): (usize, &&str)| {
                vec![format!("`:lesson {number}`"), text.lines().next().unwrap_or("").trim_start_matches("# ").into()]
            };
            report.push(Block::Table(Table { header: Vec::new(), rows: (1..).zip(&LESSONS).map(row).collect() }));
            report.explain("Start with `:lesson 1`. `:lesson FILE.md` takes one of your own.");
            return Ok(report);
        }
        let lesson = self.lesson(argument)?;
        let mut session = lesson.session(self);
        for part in lesson.parts {
            match part {
                Part::Text(block) => report.push(block),
                Part::Entry(entry) => session.run_into(&entry, &mut report)?,
                Part::Exercise(exercise) => {
                    report.blocks.extend(exercise.posed().blocks);
                    // What follows may build on the answer.
                    _ = exercise.judge(&mut session, &exercise.answer);
                }
            }
            report.say(Tone::Plain, "");
        }
        report.blocks.pop();
        Ok(report)
    }
}
