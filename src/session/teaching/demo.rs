//! The lines of a demo.

use super::document::{Element, elements, exchanges};
use crate::report::{Report, Status};
use crate::session::{Session, entry, files};
use crate::syntax::{Fault, Outcome, decode};

/// The entries of a script or of a Markdown file's transcripts. From now on, paths are also found beside it.
pub(crate) fn script_of(session: &mut Session, argument: &str) -> Outcome<Vec<String>> {
    if argument.is_empty() {
        return Err(Fault::unplaced("no demo is under way").help("`:demo FILE` starts one"));
    }
    let path = session.locate(&files::path(argument));
    let text = decode::read(&path).map_err(Fault::unplaced)?;
    let blocks = elements(&text)
        .into_iter()
        .filter_map(|element| if let Element::Fenced(_, text, _) = element { Some(text) } else { None });
    let mut found: Vec<_> = blocks.flat_map(|block| exchanges(&block)).map(|exchange| exchange.entry).collect();
    if found.is_empty() && path.extension().is_none_or(|extension| extension != "md") {
        found = Some(exchanges(&text))
            .filter(|found| !found.is_empty())
            .map_or_else(|| entry::entries(&text), |found| found.into_iter().map(|exchange| exchange.entry).collect());
    }
    if found.is_empty() {
        return Err(Fault::unplaced(format!("{} has no line to run", path.display()))
            .help("in Markdown, a line to run stands after `tyfam>` in a fenced block"));
    }
    session.fallback_folder = path.parent().map(Into::into);
    Ok(found)
}

impl Session {
    /// `:demo` with no terminal: every line runs, whether or not one fails.
    pub(in crate::session) fn print_demo(&mut self, argument: &str) -> Outcome<Report> {
        let mut report = Report::new(Status::Ok);
        script_of(self, argument)?.iter().try_for_each(|entry| self.run_into(entry, &mut report))?;
        Ok(report)
    }
}
