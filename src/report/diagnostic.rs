//! Errors and warnings, with the text that they point into.

use std::{ops::Range, sync::Arc};

#[derive(Debug)]
pub(crate) struct SourceText {
    pub name: String,
    pub text: String,
}

impl SourceText {
    /// The line and the column of a byte offset, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub source: Arc<SourceText>,
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first is the place of the fault.
    pub labels: Vec<Label>,
    pub help: Vec<String>,
}

impl Diagnostic {
    /// The message with its labels and help, as one piece of prose.
    pub fn whole_message(&self) -> String {
        let labels = self.labels.iter().map(|label| &label.text).filter(|text| !text.is_empty());
        let parts: Vec<_> = [&self.message].into_iter().chain(labels).chain(&self.help).map(String::as_str).collect();
        parts.join("; ")
    }
}
