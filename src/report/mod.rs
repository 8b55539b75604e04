//! An answer as plain data, before any device formats it.

mod block;
mod diagnostic;
pub(crate) mod prose;

pub(crate) use block::{Block, Code, Table, Tone, TraceLine, Tree, VerdictLine};
pub(crate) use diagnostic::{Diagnostic, Label, Severity, SourceText};

/// How a command ended. Only [`Status::Error`] is a failure: `Stuck` and `Apart` are answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The command did what was asked.
    Ok,
    /// The input was refused.
    Error,
    /// No family is left in the type.
    Reduced,
    /// Nothing more can be said until more is known.
    Stuck,
    /// An application lies outside its family's domain.
    Undefined,
    /// An application needs itself.
    Diverges,
    /// A limit was passed, or the command was interrupted.
    Limit,
    /// The two semantics agree.
    Same,
    /// The two semantics part.
    Different,
    /// The types have a unifier.
    Unifiable,
    /// The types have no unifier.
    Apart,
    /// Only an infinite type unifies the types.
    Infinite,
    /// The constraint holds.
    Solved,
    /// The constraint cannot hold.
    Unsatisfiable,
    /// The family has a value at all arguments.
    Total,
    /// The family lacks a value at some arguments.
    Partial,
    /// Neither a proof of totality nor a witness against it was found.
    Unproven,
    /// The equality has a coercion.
    Proved,
    /// The equality is false.
    Refuted,
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The answer to one line of input. The functions of [`crate::render`] format it.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) command: &'static str,
    pub(crate) status: Status,
    pub(crate) result: Option<String>,
    pub(crate) needs: Vec<String>,
    /// Sentences of [`prose`].
    pub(crate) reasons: Vec<String>,
    pub(crate) checked: bool,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) blocks: Vec<Block>,
}

impl Report {
    /// The command that was run, without its colon; `declare` for a declaration.
    pub fn command(&self) -> &str {
        self.command
    }

    /// How the command ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The answer as it could be typed back in.
    pub fn result(&self) -> Option<&str> {
        self.result.as_deref()
    }

    /// The constraints, beyond the givens, under which the type is well formed.
    pub fn needs(&self) -> &[String] {
        &self.needs
    }

    /// The explanation in plain words.
    pub fn reason(&self) -> Option<String> {
        let sentences: Vec<_> = self.reasons.iter().map(|reason| prose::plain(reason)).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// Whether the kernel has accepted evidence for this very answer.
    pub fn checked(&self) -> bool {
        self.checked
    }

    pub(crate) fn new(status: Status) -> Self {
        Report {
            command: "",
            status,
            result: None,
            needs: Vec::new(),
            reasons: Vec::new(),
            checked: false,
            diagnostics: Vec::new(),
            blocks: Vec::new(),
        }
    }

    /// A report that consists of one explanation.
    pub(crate) fn saying(status: Status, reason: impl Into<String>) -> Self {
        let mut report = Report::new(status);
        report.explain(reason);
        report
    }

    /// A report that consists of one verdict.
    pub(crate) fn concluding(status: Status, reason: impl Into<String>) -> Self {
        let mut report = Report::new(status);
        report.conclude(reason);
        report
    }

    /// Appends another report, and takes on its failure.
    pub(crate) fn absorb(&mut self, other: Report) {
        if matches!(other.status, Status::Error | Status::Limit) && self.status != Status::Error {
            self.status = other.status;
        }
        self.reasons.extend(other.reasons);
        self.diagnostics.extend(other.diagnostics);
        self.blocks.extend(other.blocks);
    }

    /// Appends another report, whose trace goes on from this one's.
    pub(crate) fn join(&mut self, mut other: Report) {
        if let (Some(Block::Trace(lines)), Some(Block::Trace(more))) =
            (self.blocks.last_mut(), other.blocks.first_mut())
        {
            lines.append(more);
            other.blocks.remove(0);
        }
        self.absorb(other);
    }

    /// All that the report shows, as part of a longer text.
    pub(crate) fn into_blocks(self) -> Vec<Block> {
        self.diagnostics.into_iter().map(Block::Diagnostic).chain(self.blocks).collect()
    }

    pub(crate) fn push(&mut self, block: Block) {
        self.blocks.push(block);
    }

    /// Shows a sentence that is no part of the reason.
    pub(crate) fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.push(Block::Prose(tone, text.into()));
    }

    /// Shows a sentence and makes it part of the reason.
    pub(crate) fn explain(&mut self, text: impl Into<String>) {
        self.explain_as(Tone::Plain, text);
    }

    pub(crate) fn explain_as(&mut self, tone: Tone, text: impl Into<String>) {
        let text = text.into();
        self.reasons.push(text.clone());
        self.say(tone, text);
    }

    /// Shows the reason why the command ended as it did, headed by the status.
    pub(crate) fn conclude(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.reasons.push(text.clone());
        self.push(Block::Verdict(self.status, text));
    }

    pub(crate) fn code(&mut self, text: impl Into<String>) {
        self.push(Block::Code(text.into()));
    }

    /// Shows that the kernel has accepted this answer's evidence.
    pub(crate) fn mark_checked(&mut self) {
        self.checked = true;
        self.say(Tone::Good, "checked");
    }
}
