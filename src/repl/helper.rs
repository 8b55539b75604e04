//! Completion, highlighting and hints for rustyline.

use crate::render::code::colored;
use crate::render::{harmless, is_control};
use crate::session::commands::{self, SETTINGS, Takes};
use crate::session::teaching::topics;
use crate::syntax::name::continues_identifier;
use owo_colors::OwoColorize;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use std::borrow::Cow;

#[derive(Default)]
pub(super) struct Helper {
    /// The names in scope.
    pub names: Vec<String>,
    /// The line as it was offered, and what to show beside it until it is edited.
    pub initial: String,
    pub note: String,
    color: bool,
    files: FilenameCompleter,
}

impl Helper {
    pub fn new(color: bool) -> Self {
        Helper { color, ..Helper::default() }
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &rustyline::Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let word = |belongs: fn(char) -> bool| before.trim_end_matches(belongs).len();
        let (start, choices): (_, Vec<String>) = match commands::parse(before) {
            Some((_, end)) if end == cursor => {
                (word(|next| next != ':'), commands::all().map(|command| command.name.into()).collect())
            }
            Some((Ok(command), _)) if command.takes == Takes::Path => {
                let (start, mut paths) = self.files.complete_path(line, cursor)?;
                paths.retain(|path| harmless(&path.replacement) == path.replacement);
                return Ok((start, paths));
            }
            Some((Ok(command), _)) if command.takes == Takes::Topic => {
                (word(|next| next != ' ' && next != ':'), topics())
            }
            Some((Ok(command), end)) if command.takes == Takes::Setting => {
                let named = SETTINGS
                    .iter()
                    .find(|setting| before[end..].trim_start().starts_with(&format!("{} ", setting.name)));
                let choices = named
                    .map_or(SETTINGS.iter().map(|setting| setting.name).collect(), |setting| setting.choices.to_vec());
                (word(|next| next != ' '), choices.into_iter().map(String::from).collect())
            }
            // A tab at the start of a line indents it.
            _ if before.trim().is_empty() => (cursor, vec!["  ".into()]),
            _ => (word(|next| continues_identifier(next) || next == '.'), self.names.clone()),
        };
        let start = start + usize::from(before[start..].starts_with('\''));
        let fitting = choices.into_iter().filter(|choice| choice.starts_with(&before[start..]));
        Ok((start, fitting.map(|choice| Pair { display: choice.clone(), replacement: choice }).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        // What is pasted or recalled may hold control characters. The editor gives them no width, so they are left out.
        let line = line.replace(|character| is_control(character) && character != '\t', "");
        match commands::parse(&line) {
            _ if !self.color => line.into(),
            Some((_, end)) => format!("{}{}", (&line[..end]).bold(), colored(&line[end..], &mut false)).into(),
            None => colored(&line, &mut false).into(),
        }
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.color { prompt.cyan().to_string().into() } else { prompt.into() }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        if self.color { hint.dimmed().to_string().into() } else { hint.into() }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.color && kind != CmdKind::MoveCursor
    }
}

/// A remark beside the line, which no key takes into it.
pub(super) struct Note(String);

impl Hint for Note {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Note;

    fn hint(&self, line: &str, _: usize, _: &rustyline::Context<'_>) -> Option<Note> {
        (line == self.initial && !self.note.is_empty()).then(|| Note(format!("   -- {}", self.note)))
    }
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}
