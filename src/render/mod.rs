//! A [`Report`] as terminal text, JSON, Markdown, LaTeX or HTML. Nothing else formats for a device.

mod ascii;
pub(crate) mod code;
mod diagnostic;
mod html;
mod json;
mod latex;
mod markdown;
mod text;
mod wrap;

pub(crate) use ascii::notation;
pub use html::html;
pub use json::json;
pub use latex::latex;
pub use markdown::markdown;
pub use text::text;

#[cfg(doc)]
use crate::Report;

/// How [`text`] lays out and decorates a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The number of columns.
    pub width: usize,
    /// Whether to use ANSI colours.
    pub color: bool,
    /// Whether tyfam's own symbols may lie outside ASCII.
    pub unicode: bool,
}

impl Default for Style {
    fn default() -> Self {
        Style { width: 80, color: false, unicode: true }
    }
}

/// Whether a character would steer a terminal rather than show on it.
pub(crate) fn is_control(character: char) -> bool {
    (character.is_control() && character != '\n')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

/// The text with its control characters spelled out.
pub(crate) fn harmless(text: &str) -> String {
    let spell = |character: char| match character {
        '\t' => " ".into(),
        _ if is_control(character) => format!("\\x{:02x}", u32::from(character)),
        _ => character.to_string(),
    };
    if text.contains(is_control) { text.chars().map(spell).collect() } else { text.into() }
}
