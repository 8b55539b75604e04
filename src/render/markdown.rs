//! Reports as Markdown transcripts, which `--check` and `:demo` can replay.

use super::{Style, harmless, text};
use crate::Report;

/// The line that was typed and its report, in one fenced block.
pub fn markdown(line: &str, report: &Report) -> String {
    let body = format!("tyfam> {}\n{}", harmless(line).replace('\n', "\ntyfam| "), text(report, Style::default()));
    let longest_run = body.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{body}{fence}\n")
}
