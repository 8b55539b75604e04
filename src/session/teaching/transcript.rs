//! `--check`: replaying the transcripts of a Markdown file.

use super::document::{Element, Exchange, elements, exchanges};
use super::{Exercise, prompted};
use crate::render::{self, Style};
use crate::report::prose::count;
use crate::report::{Block, Report, Status, Tone};
use crate::session::{Session, Settings, files};
use crate::syntax::{Fault, Outcome, decode};
use similar::ChangeTag;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A last line that stands for the rest of the output.
const WILDCARDS: [&str; 2] = ["…", "..."];

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// The output as the file should have it: cut where the file cuts it.
fn as_written<'t>(written: &[&'t str], mut output: Vec<&'t str>) -> Vec<&'t str> {
    if let Some((last, before)) = written.split_last().filter(|(last, _)| WILDCARDS.contains(&last.trim())) {
        output.truncate(before.len());
        output.push(last);
    }
    output
}

fn difference(written: &[&str], output: &[&str]) -> Vec<Block> {
    let line = |change: similar::Change<&str>| {
        let tone = match change.tag() {
            ChangeTag::Equal => Tone::Aside,
            ChangeTag::Delete => Tone::Warning,
            ChangeTag::Insert => Tone::Good,
        };
        Block::Verbatim(tone, format!("{} {}", change.tag(), change.value()))
    };
    similar::TextDiff::from_slices(written, output).iter_all_changes().map(line).collect()
}

/// The lines between a block's fences, and what the list or quotation around it puts before each.
fn interior(markdown: &str, block: &Range<usize>) -> Option<(Range<usize>, String)> {
    let (whole, before) = (markdown[block.clone()].trim_end(), &markdown[..block.start]);
    let margin = before.rsplit('\n').next()?.replace(|character| !matches!(character, '>' | '\t'), " ");
    let lines = block.start + whole.find('\n')? + 1..block.start + whole.rfind('\n')? + 1;
    ["```", "~~~"].iter().any(|fence| whole.starts_with(fence) && whole.ends_with(fence)).then_some((lines, margin))
}

/// A file being replayed.
struct Replay<'a> {
    session: Session,
    name: &'a Path,
    /// Where else a file to read may be.
    elsewhere: PathBuf,
    report: Report,
    examples: usize,
    failures: usize,
}

impl Replay<'_> {
    fn fail(&mut self, line: usize, why: &str, details: Vec<Block>) {
        self.report.explain_as(Tone::Warning, format!("{}:{line}: {why}", self.name.display()));
        self.report.blocks.extend(details);
        self.failures += 1;
    }

    fn exercise(&mut self, line: usize, block: &str) {
        self.examples += 1;
        match Exercise::parse(block).map(|exercise| exercise.judge(&mut self.session, &exercise.answer)) {
            Ok(Ok(_)) => {}
            Ok(Err(why)) => self.fail(line, "the exercise's own answer is judged wrong.", why.into_blocks()),
            Err(why) => self.fail(line, &why, Vec::new()),
        }
    }

    fn output(&mut self, entry: &str) -> String {
        let last_word = files::path(entry.split_whitespace().last().unwrap_or(""));
        let written = self.session.settings.scratch.clone().filter(|scratch| scratch.join(last_word).is_file());
        self.session.fallback_folder = written.or(Some(self.elsewhere.clone()));
        let answer = self.session.run(entry);
        let output = render::text(&answer, Style { unicode: self.session.settings.unicode, ..Style::default() });
        // A prompt in the output would be read back as an entry.
        let margin = if output.lines().any(|line| line.starts_with("tyfam>")) { "  " } else { "" };
        output.lines().map(|line| format!("{margin}{line}\n")).collect()
    }

    /// The block as it should be, if it is not so already. Unless `is_quiet`, each difference is a failure.
    fn transcript(&mut self, mut line: usize, block: &str, is_quiet: bool) -> Option<String> {
        let (mut renewed, mut is_stale) = (String::new(), false);
        line += block.lines().take_while(|line| line.trim().is_empty()).count();
        for Exchange { entry, output: written } in exchanges(block) {
            let (output, old) = (self.output(&entry), lines(&written));
            let new = as_written(&old, lines(&output));
            if new != old && !is_quiet {
                let why = format!("the output of `{}` differs.", entry.lines().next().unwrap_or(""));
                self.fail(line, &why, difference(&old, &new));
            }
            let spacing = written.lines().skip(old.len()).map(|_| "");
            renewed += &format!("{}\n", prompted(&entry));
            new.iter().copied().chain(spacing).for_each(|line| renewed.extend([line, "\n"]));
            self.examples += 1;
            is_stale |= new != old;
            line += entry.split('\n').count() + written.lines().count();
        }
        is_stale.then_some(renewed)
    }

    fn document(&mut self, path: &Path, updates: bool) -> Outcome<()> {
        let (mut text, mut edits) = (decode::read(path).map_err(Fault::unplaced)?, Vec::new());
        for element in elements(&text) {
            let Element::Fenced(language, block, range) = element else { continue };
            let line = text[..range.start].matches('\n').count() + 2;
            let place = interior(&text, &range).filter(|_| updates);
            if language == "exercise" {
                self.exercise(line, &block);
            } else if let (Some(renewed), Some((range, margin))) =
                (self.transcript(line, &block, place.is_some()), place)
            {
                let indented = |line| format!("{margin}{line}").trim_end().to_string() + "\n";
                edits.push((range, renewed.lines().map(indented).collect::<String>()));
            }
        }
        edits.iter().rev().for_each(|(range, block)| text.replace_range(range.clone(), block));
        if !edits.is_empty() {
            files::write(path, &text, None)?;
        }
        let outcome = match (self.failures, edits.len()) {
            _ if self.examples == 0 => "as no fenced block begins with `tyfam>`".into(),
            (0, 0) => "all as written".into(),
            (0, updated) => format!("{} updated", count(updated, "block")),
            (failures, _) => format!("{failures} wrong"),
        };
        self.report.status = if self.failures > 0 { Status::Error } else { Status::Ok };
        self.report.conclude(format!("{}: {}, {outcome}.", self.name.display(), count(self.examples, "example")));
        Ok(())
    }
}

/// Replays a file in a fresh session. With `updates`, the file gets today's output instead of a complaint.
///
/// The process works in the file's folder meanwhile, so that the output is the same from wherever it is checked.
/// What the transcripts write goes to a folder that is then removed.
pub(crate) fn check(name: &Path, settings: &Settings, updates: bool) -> Report {
    let (elsewhere, scratch) = (std::env::current_dir().unwrap_or_default(), tempfile::tempdir());
    let settings = Settings {
        import_folders: settings.import_folders.iter().map(|folder| elsewhere.join(folder)).collect(),
        scratch: scratch.as_ref().ok().map(|scratch| scratch.path().into()),
        ..settings.clone()
    };
    let path = if name.is_file() { elsewhere.join(name) } else { name.into() };
    _ = path.parent().filter(|_| name.is_file()).map(std::env::set_current_dir);
    let (session, report) = (Session::new(settings), Report::new(Status::Ok));
    let mut replay = Replay { session, name, elsewhere, report, examples: 0, failures: 0 };
    let outcome = replay.document(&path, updates);
    _ = std::env::set_current_dir(&replay.elsewhere);
    Report { command: "check", ..outcome.map_or_else(|fault| replay.session.refusal(fault), |()| replay.report) }
}
