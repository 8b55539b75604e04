//! Source text in the pieces that layout and colour care about. It takes any text, even a line half typed.

use crate::report::Code;
use crate::syntax::name::{continues_identifier, is_symbol};

/// Zero-width marks around the part that is about to change. They travel through layout inside the text.
pub(super) const FOCUS: [char; 2] = ['\u{200e}', '\u{200f}'];

const KEYWORDS: [&str; 27] = [
    "assume", "case", "class", "data", "deriving", "else", "family", "forall", "if", "import", "in", "infix", "infixl",
    "infixr", "instance", "left", "let", "letrec", "module", "newtype", "nth", "of", "right", "sym", "then", "type",
    "where",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Space,
    Keyword,
    Name,
    Literal,
    Comment,
    Operator,
    Open,
    Close,
    Focus(bool),
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut escaped = false;
    let closes = |&(_, character): &(usize, char)| {
        !std::mem::replace(&mut escaped, false) && {
            escaped = character == '\\';
            character == quote
        }
    };
    text.char_indices().skip(1).take_while(|&(_, character)| character != '\n').find(closes).map(|(at, _)| at + 1)
}

fn piece(text: &str, first: char) -> (Class, usize) {
    let run = |belongs: fn(char) -> bool| text.len() - text[first.len_utf8()..].trim_start_matches(belongs).len();
    let is_character = || text[1..].starts_with('\\') || text.chars().nth(2) == Some('\'');
    match first {
        _ if FOCUS.contains(&first) => (Class::Focus(first == FOCUS[0]), first.len_utf8()),
        _ if first.is_whitespace() => (Class::Space, run(char::is_whitespace)),
        '(' | '[' | '{' => (Class::Open, 1),
        ')' | ']' | '}' => (Class::Close, 1),
        '"' => (Class::Literal, quoted_length(text, '"').unwrap_or(1)),
        '\'' if is_character() => (Class::Literal, quoted_length(text, '\'').unwrap_or(1)),
        '-' if text.starts_with("-- ") => (Class::Comment, text.find('\n').unwrap_or(text.len())),
        '0'..='9' => (Class::Literal, run(continues_identifier)),
        _ if first.is_alphabetic() || first == '_' => {
            // An axiom, `Plus#1`, is one name.
            let length = run(|next| continues_identifier(next) || next == '#');
            (if KEYWORDS.contains(&&text[..length]) { Class::Keyword } else { Class::Name }, length)
        }
        _ if is_symbol(first) => (Class::Operator, run(|next| is_symbol(next) && !FOCUS.contains(&next))),
        _ => (Class::Operator, first.len_utf8()),
    }
}

pub(crate) fn pieces(mut text: &str) -> impl Iterator<Item = (Class, &str)> {
    std::iter::from_fn(move || {
        let (class, length) = piece(text, text.chars().next()?);
        let (found, rest) = text.split_at(length);
        text = rest;
        Some((class, found))
    })
}

/// The text with its focus marked, safe for any device.
pub(super) fn marked(code: &Code) -> String {
    let clean = |text: &str| super::harmless(text).replace(FOCUS, "");
    match code.focus.clone().filter(|focus| code.text.get(focus.clone()).is_some()) {
        Some(focus) => format!(
            "{}{}{}{}{}",
            clean(&code.text[..focus.start]),
            FOCUS[0],
            clean(&code.text[focus.clone()]),
            FOCUS[1],
            clean(&code.text[focus.end..])
        ),
        None => clean(&code.text),
    }
}

/// Colours that read on light and dark backgrounds alike. `in_focus` carries over from line to line.
pub(crate) fn colored(text: &str, in_focus: &mut bool) -> String {
    use owo_colors::{OwoColorize, Style};
    let paint = |(class, piece): (Class, &str)| {
        let style = match class {
            Class::Focus(begins) => {
                *in_focus = begins;
                return String::new();
            }
            Class::Keyword => Style::new().magenta(),
            Class::Literal => Style::new().green(),
            Class::Comment => Style::new().dimmed(),
            _ => Style::new(),
        };
        piece.style(if *in_focus { style.bold().underline() } else { style }).to_string()
    };
    pieces(text).map(paint).collect()
}
