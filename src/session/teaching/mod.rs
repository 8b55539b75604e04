//! What is written in Markdown: help, lessons, demos, and transcripts to check.

mod demo;
mod document;
mod exercise;
mod help;
mod lesson;
mod transcript;

pub(crate) use demo::script_of;
pub(crate) use exercise::Exercise;
pub(crate) use help::topics;
pub(crate) use lesson::{Lesson, Part};
pub(crate) use transcript::check;

use super::Session;
use crate::report::Report;
use crate::syntax::{Fault, Outcome};

/// A demo may run a lesson, but neither may run itself for ever.
const MAX_NESTING: usize = 2;

impl Session {
    /// Runs a line as part of a longer report, with its prompt and its diagnostics in place.
    fn run_into(&mut self, line: &str, report: &mut Report) -> Outcome<()> {
        if self.nesting >= MAX_NESTING {
            return Err(Fault::unplaced("demos and lessons are nested too deeply"));
        }
        if self.budget().is_interrupted() {
            return Err(Fault::unplaced("interrupted").at_limit());
        }
        self.nesting += 1;
        let answer = self.run(line);
        self.nesting -= 1;
        report.code(prompted(line));
        report.blocks.extend(answer.into_blocks());
        Ok(())
    }
}

/// An entry as it looks at the prompt.
pub(crate) fn prompted(entry: &str) -> String {
    format!("tyfam> {}", entry.replace('\n', "\ntyfam| "))
}
