//! What is wrong with an input, and where.

use super::Span;
use crate::report::Severity;

pub(crate) type Outcome<T> = Result<T, Fault>;

/// Boxed, so that an [`Outcome`] is hardly larger than its value.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    severity: Severity,
    message: String,
    labels: Vec<(Span, String)>,
    help: Vec<String>,
    follows_from_another: bool,
    is_limit: bool,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Fault(Box::new(Details {
            severity: Severity::Error,
            message: message.into(),
            labels: vec![(span, String::new())],
            help: Vec::new(),
            follows_from_another: false,
            is_limit: false,
        }))
    }

    /// A fault that lies in no text, such as a missing file.
    pub fn unplaced(message: impl Into<String>) -> Self {
        Fault::new(Span::default(), message)
    }

    pub fn warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// Marks a fault as the passing of a limit, which says nothing against the input.
    pub fn at_limit(mut self) -> Self {
        self.0.is_limit = true;
        self
    }

    pub fn is_limit(&self) -> bool {
        self.0.is_limit
    }

    /// Marks a fault that loading does not report: its cause is reported already, or it lies in code outside
    /// tyfam's subset.
    pub fn consequent(mut self) -> Self {
        self.0.follows_from_another = true;
        self
    }

    /// Words for the fault's own span.
    pub fn here(mut self, text: impl Into<String>) -> Self {
        self.0.labels[0].1 = text.into();
        self
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.help.push(text.into());
        self
    }

    /// Adds "did you mean" where one of the candidates is close to the name.
    pub fn suggest<'a>(self, name: &str, candidates: impl Iterator<Item = &'a str>) -> Self {
        let distance = |candidate: &str| strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase());
        let tolerance = (name.chars().count() / 3).max(1);
        let same_sort = |candidate: &&str| super::name::is_operator(candidate) == super::name::is_operator(name);
        let near = candidates.filter(|candidate| candidate.len().abs_diff(name.len()) <= 4 && *candidate != name);
        let mut close: Vec<_> = near
            .filter(same_sort)
            .map(|candidate| (distance(candidate), strsim::osa_distance(name, candidate), candidate))
            .collect();
        close.retain(|&(found, ..)| found <= tolerance && found < name.chars().count());
        close.sort_unstable();
        close.dedup();
        let best = close
            .iter()
            .take_while(|(found, ..)| *found == close[0].0)
            .take(3)
            .map(|(.., candidate)| format!("`{candidate}`"));
        if close.is_empty() {
            self
        } else {
            self.help(format!("did you mean {}?", crate::report::prose::list(best, "or")))
        }
    }

    pub fn span(&self) -> Span {
        self.0.labels[0].0
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    pub fn is_consequent(&self) -> bool {
        self.0.follows_from_another
    }

    pub(super) fn into_parts(self) -> (Severity, String, Vec<(Span, String)>, Vec<String>) {
        (self.0.severity, self.0.message, self.0.labels, self.0.help)
    }
}
