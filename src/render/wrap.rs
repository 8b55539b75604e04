//! Line breaking: code by its structure, and prose by its words.

use super::code::{Class, pieces};
use crate::report::prose::{self, Piece};
use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Brackets deeper than this are filled like words, so that a long numeral stays on the page.
const STRUCTURED_DEPTH: usize = 8;
/// Longer text is filled like words too.
const STRUCTURED_LENGTH: usize = 20_000;
/// A line breaks before these rather than between the parts of an application. The loosest come first.
const SEPARATORS: [&[&str]; 4] = [&["::", "=", "|-", ":"], &[";", "=>", "⇝", "⟶"], &["~", "|>"], &["->", "|"]];

pub(super) fn width(text: &str) -> usize {
    text.width()
}

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// A run of pieces with no space at this level of brackets.
struct Word<'a> {
    first: &'a str,
    last: &'a str,
    doc: Doc<'a>,
}

fn words<'a>(
    arena: &'a Arena<'a>,
    rest: &mut impl Iterator<Item = (Class, &'a str)>,
    depth: usize,
) -> (Vec<Word<'a>>, &'a str) {
    let (mut found, mut is_new, mut unstructured): (Vec<Word>, _, _) = (Vec::new(), true, 0);
    while let Some((class, piece)) = rest.next() {
        let doc = match class {
            Class::Space => {
                is_new = true;
                continue;
            }
            Class::Close if depth > 0 && unstructured == 0 => return (found, piece),
            Class::Open if depth < STRUCTURED_DEPTH => {
                let (inner, close) = words(arena, rest, depth + 1);
                arena.text(piece).append(layout(arena, &inner, 0).nest(if piece == "{" { 2 } else { 1 })).append(close)
            }
            _ => {
                unstructured = (unstructured + usize::from(class == Class::Open))
                    .saturating_sub(usize::from(class == Class::Close));
                arena.text(piece)
            }
        };
        match found.last_mut().filter(|_| !is_new) {
            Some(word) => (word.last, word.doc) = (piece, word.doc.clone().append(doc)),
            None => found.push(Word { first: piece, last: piece, doc }),
        }
        is_new = false;
    }
    (found, "")
}

/// Breaks at the loosest separators first. Items after commas, and arguments, fill their lines.
fn layout<'a>(arena: &'a Arena<'a>, words: &[Word<'a>], level: usize) -> Doc<'a> {
    let fill = |docs: Vec<Doc<'a>>, indent| {
        let mut docs = docs.into_iter();
        let first = docs.next().unwrap_or(arena.nil());
        docs.fold(first, |line, next| line.append(arena.line().append(next).group().nest(indent)))
    };
    let split = |is_break: &dyn Fn(&Word, &Word) -> bool| {
        words
            .chunk_by(|before, after| !is_break(before, after))
            .map(|part| layout(arena, part, level + 1))
            .collect::<Vec<_>>()
    };
    match level {
        0 => fill(split(&|before, _| before.last == ","), 0),
        // After a binder, or before the body of a `let` or an `assume`.
        1 => fill(
            split(&|before, after| {
                (before.last == "." && before.first != ".") || before.first == "in" || after.first == "of"
            }),
            0,
        ),
        _ => match SEPARATORS.get(level - 2) {
            Some(separators) => {
                let mut parts =
                    split(&|_, after| after.first == after.last && separators.contains(&after.first)).into_iter();
                let first = parts.next().unwrap_or(arena.nil());
                parts.fold(first, |line, next| line.append(arena.line().append(next).nest(2))).group()
            }
            None => fill(words.iter().map(|word| word.doc.clone()).collect(), 2),
        },
    }
}

/// Cuts what has no place to break.
fn cut(line: &str, columns: usize) -> Vec<String> {
    let (mut lines, mut used) = (vec![String::new()], 0);
    for character in line.chars() {
        let own = character.width().unwrap_or(0);
        if used + own > columns {
            lines.push(String::new());
            used = 0;
        }
        used += own;
        lines.last_mut().into_iter().for_each(|last| last.push(character));
    }
    lines
}

fn filled(line: &str, columns: usize) -> Vec<String> {
    let (mut lines, mut used) = (vec![String::new()], 0);
    for (class, piece) in pieces(line) {
        if used + width(piece) > columns || (class == Class::Space && used + 8 > columns) {
            lines.push("  ".into());
            used = 2;
            if class == Class::Space {
                continue;
            }
        }
        used += width(piece);
        lines.last_mut().into_iter().for_each(|last| last.push_str(piece));
    }
    lines
}

/// Code in lines of at most `columns`, but for a single name or literal that is longer: cutting it would spoil it.
pub(super) fn code(text: &str, columns: usize) -> Vec<String> {
    let wrap = |line: &str| {
        if width(line) <= columns || line.contains("-- ") {
            return vec![line.to_string()];
        }
        if line.len() > STRUCTURED_LENGTH {
            return filled(line, columns);
        }
        let (arena, indent) = (Arena::new(), &line[..line.len() - line.trim_start().len()]);
        let doc = arena.text(indent).append(
            layout(&arena, &words(&arena, &mut pieces(line), 0).0, 0)
                .nest(indent.len() as isize + if indent.is_empty() { 0 } else { 2 }),
        );
        let laid = doc.pretty(columns).to_string();
        laid.lines()
            .flat_map(|line| if width(line) > columns { filled(line, columns) } else { vec![line.into()] })
            .collect()
    };
    text.split('\n').flat_map(wrap).collect()
}

/// One line of prose: pieces of text, each marked if it is code.
pub(super) type Line = Vec<(String, bool)>;

pub(super) fn line_width(line: &Line) -> usize {
    line.iter().map(|(text, _)| width(text)).sum()
}

/// Prose in lines. A piece of code stays on one line where it fits on one.
pub(super) fn prose(text: &str, columns: usize) -> Vec<Line> {
    if prose::is_code(text) {
        return code(&prose::plain(text), columns).into_iter().map(|line| vec![(line, true)]).collect();
    }
    let mut words: Vec<Line> = vec![Vec::new()];
    for piece in prose::pieces(text) {
        let (parts, is_code): (Vec<_>, _) = match piece {
            Piece::Code(code) if width(code) <= columns * 2 / 3 => (vec![code], true),
            Piece::Code(code) => (code.split(' ').collect(), true),
            Piece::Words(text) => (text.split([' ', '\n']).collect(), false),
        };
        for (position, part) in parts.into_iter().enumerate() {
            words.extend((position > 0).then(Vec::new));
            words
                .last_mut()
                .into_iter()
                .for_each(|word| word.extend((!part.is_empty()).then(|| (part.to_string(), is_code))));
        }
    }
    let mut lines: Vec<Line> = Vec::new();
    for word in words.into_iter().filter(|word| !word.is_empty()) {
        match lines.last_mut().filter(|line| line_width(line) + 1 + line_width(&word) <= columns) {
            Some(line) => line.extend([(" ".to_string(), false)].into_iter().chain(word)),
            None if line_width(&word) > columns => {
                let whole: String = word.iter().map(|(text, _)| text.as_str()).collect();
                lines.extend(cut(&whole, columns).into_iter().map(|part| vec![(part, true)]));
            }
            None => lines.push(word),
        }
    }
    lines
}
