//! The texts of a session, and places in them.

use super::Fault;
use crate::report::{Diagnostic, Label, SourceText};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

/// A range of bytes. The default is no place at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Self {
        Span { file, start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Span) -> Span {
        if last.file == self.file { Span { end: last.end.max(self.end), ..self } } else { self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Clone, Default)]
pub(crate) struct Sources {
    texts: Vec<Arc<SourceText>>,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.texts.push(Arc::new(SourceText { name: name.into(), text: text.into() }));
        FileId(self.texts.len() as u32)
    }

    pub fn get(&self, file: FileId) -> Option<&Arc<SourceText>> {
        self.texts.get((file.0 as usize).checked_sub(1)?)
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.texts.truncate(count);
    }

    pub fn line(&self, span: Span) -> usize {
        self.get(span.file).map_or(0, |source| source.position(span.start as usize).0)
    }

    /// `File.hs:12`.
    pub fn place(&self, span: Span) -> String {
        self.get(span.file).map_or("tyfam".into(), |source| format!("{}:{}", source.name, self.line(span)))
    }

    pub fn diagnose(&self, fault: Fault) -> Diagnostic {
        let (severity, message, labels, help) = fault.into_parts();
        let locate = |(span, text): (Span, String)| {
            let source = self.get(span.file)?.clone();
            let end = (span.end as usize).min(source.text.len());
            Some(Label { source, range: (span.start as usize).min(end)..end, text })
        };
        Diagnostic { severity, message, labels: labels.into_iter().filter_map(locate).collect(), help }
    }
}
