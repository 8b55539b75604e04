//! The parts of an answer. Text is either source code or [`super::prose`].

use super::Status;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(String),
    Prose(Tone, String),
    /// Prose headed by a status.
    Verdict(Status, String),
    /// Source code, of one line or many.
    Code(String),
    /// One line that is neither wrapped nor highlighted.
    Verbatim(Tone, String),
    Trace(Vec<TraceLine>),
    Table(Table),
    Tree(Tree),
    /// A fault that is part of a longer text, and no fault of the command that shows it.
    Diagnostic(super::Diagnostic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Aside,
    Good,
    Warning,
}

/// One line of source code, with the part that is about to change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    pub text: String,
    pub focus: Option<Range<usize>>,
}

impl From<String> for Code {
    fn from(text: String) -> Self {
        Code { text, focus: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum TraceLine {
    Start(Code),
    /// The term after a step, and the equation or rule that made it.
    Step {
        arrow: &'static str,
        term: Code,
        rule: String,
    },
    /// How each equation fares against the focus of the line before.
    Verdicts(Vec<VerdictLine>),
    /// Prose that stands for the steps left out.
    Gap(String),
}

#[derive(Clone, Debug)]
pub(crate) struct VerdictLine {
    pub label: String,
    pub equation: String,
    pub outcome: String,
}

/// Cells of prose. An empty header is not shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn headed(header: &[&str], rows: Vec<Vec<String>>) -> Self {
        Table { header: header.iter().map(|cell| cell.to_string()).collect(), rows }
    }

    pub fn of_verdicts(verdicts: &[VerdictLine]) -> Self {
        let row = |line: &VerdictLine| vec![line.label.clone(), format!("`{}`", line.equation), line.outcome.clone()];
        Table { header: Vec::new(), rows: verdicts.iter().map(row).collect() }
    }

    /// The header, if there is one, and then the rows.
    pub fn all_rows(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().filter(|header| !header.is_empty()).chain(&self.rows)
    }
}

/// A derivation or a resolution tree. The judgment is prose.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Tree {
    #[serde(serialize_with = "super::prose::serialize_plain")]
    pub judgment: String,
    #[serde(serialize_with = "super::prose::serialize_plain")]
    pub rule: String,
    pub premises: Vec<Tree>,
}

impl Tree {
    pub fn leaf(judgment: impl Into<String>, rule: impl Into<String>) -> Self {
        Tree { judgment: judgment.into(), rule: rule.into(), premises: Vec::new() }
    }

    /// Stands for the premises that lie beyond the depth shown.
    pub fn elided() -> Self {
        Tree::leaf("…", "")
    }

    pub fn is_cut(&self) -> bool {
        self.judgment == "…" || self.premises.iter().any(Tree::is_cut)
    }
}
