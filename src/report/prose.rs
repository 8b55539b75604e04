//! Prose is text in which source code stands between backticks.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece<'a> {
    Words(&'a str),
    Code(&'a str),
}

/// Splits prose at its backticks. One inside a literal, or one that is never closed, is text.
pub(crate) fn pieces(mut text: &str) -> Vec<Piece<'_>> {
    let mut found = Vec::new();
    while let Some((words, rest)) = text.split_once('`') {
        let Some(end) = end_of_code(rest) else { break };
        found.extend([Piece::Words(words), Piece::Code(&rest[..end])]);
        text = &rest[end + 1..];
    }
    found.push(Piece::Words(text));
    found
}

fn end_of_code(text: &str) -> Option<usize> {
    let (mut quoted, mut escaped) = (false, false);
    for (at, character) in text.char_indices() {
        let is_literal = || text[..at].ends_with('\'') && text[at + 1..].starts_with('\'');
        match character {
            _ if escaped => escaped = false,
            '\\' => escaped = quoted,
            '"' if quoted || !is_literal() => quoted = !quoted,
            '`' if !quoted && !is_literal() => return Some(at),
            _ => {}
        }
    }
    text.find('`')
}

/// Whether the prose is one piece of code and nothing else.
pub(crate) fn is_code(text: &str) -> bool {
    matches!(pieces(text)[..], [Piece::Words(""), Piece::Code(_), Piece::Words("")])
}

/// The prose without its markup.
pub(crate) fn plain(text: &str) -> String {
    pieces(text).into_iter().map(|(Piece::Words(part) | Piece::Code(part))| part).collect()
}

pub(super) fn serialize_plain<S: serde::Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&plain(text))
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A list of pieces of code, joined by "and".
pub(crate) fn code_list<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    list(items.into_iter().map(|item| format!("`{item}`")), "and")
}

/// `1 step`, `12,000 steps`.
pub(crate) fn count(amount: impl TryInto<u64>, noun: &str) -> String {
    let amount = amount.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", number(amount), if amount == 1 { "" } else { "s" })
}

pub(crate) fn number(amount: u64) -> String {
    if amount < 1000 { amount.to_string() } else { format!("{},{:03}", number(amount / 1000), amount % 1000) }
}
