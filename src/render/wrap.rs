//! Line breaking: code by its structure, and prose by its words.

use super::code::{Class, pieces};
use crate::report::Table;
use crate::report::prose::{self, Piece};
use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Brackets deeper than one of these are filled like words. The first that wastes few lines is taken, so that a long
/// numeral is no staircase.
const STRUCTURED_DEPTHS: [usize; 4] = [8, 4, 2, 1];
/// Longer text is filled like words too.
const STRUCTURED_LENGTH: usize = 20_000;

/// Where a line may break, the loosest first.
enum Break {
    /// Between items, which fill their lines.
    AfterComma,
    /// After a binder, or before the body of a `let` or an `assume`.
    AfterBinder,
    /// Before each of these separators, or before none.
    Before(&'static [&'static str]),
}

const BREAKS: [Break; 7] = [
    Break::AfterComma,
    Break::Before(&["::", "|-", ":"]),
    Break::AfterBinder,
    Break::Before(&["="]),
    Break::Before(&[";", "=>", "⇝", "⟶", "~>"]),
    Break::Before(&["~", "|>"]),
    Break::Before(&["->", "|"]),
];
const NARROWEST_COLUMN: usize = 8;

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
    deepest: usize,
) -> (Vec<Word<'a>>, &'a str) {
    let (mut found, mut is_new, mut unstructured): (Vec<Word>, _, _) = (Vec::new(), true, 0);
    let mut lead = "";
    while let Some((class, piece)) = rest.next() {
        let doc = match class {
            // `'[ 'A]` needs its space: `'['` is a character.
            Class::Space if found.is_empty() && depth > 0 => {
                lead = " ";
                continue;
            }
            Class::Space => {
                is_new = true;
                continue;
            }
            Class::Close if depth > 0 && unstructured == 0 => return (found, piece),
            Class::Open if depth < deepest => {
                let (inner, close) = words(arena, rest, depth + 1, deepest);
                arena.text(piece).append(layout(arena, &inner, 0).nest(if piece == "{" { 2 } else { 1 })).append(close)
            }
            _ => {
                unstructured = (unstructured + usize::from(class == Class::Open))
                    .saturating_sub(usize::from(class == Class::Close));
                arena.text(piece)
            }
        };
        let doc = arena.text(std::mem::take(&mut lead)).append(doc);
        // A separator in brackets that are only filled is a word like any other.
        let piece = if unstructured > 0 { "(…)" } else { piece };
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
    match BREAKS.get(level) {
        Some(Break::AfterComma) => fill(split(&|before, _| before.last == ","), 0),
        Some(Break::AfterBinder) => {
            let ends_binder = |word: &Word| (word.last == "." && word.first != ".") || word.first == "in";
            fill(split(&|before, after| ends_binder(before) || after.first == "of"), 2)
        }
        Some(Break::Before(separators)) => {
            let is_separator = |word: &Word| word.first == word.last && separators.contains(&word.first);
            let mut parts = split(&|_, after| is_separator(after)).into_iter();
            let first = parts.next().unwrap_or(arena.nil());
            parts.fold(first, |line, next| line.append(arena.line().append(next).nest(2))).group()
        }
        None => {
            let mut docs: Vec<_> = words.iter().map(|word| word.doc.clone()).collect();
            // A separator or a very short name is not left on a line of its own.
            if words.len() > 1 && words[0].first == words[0].last && width(words[0].first) <= 2 {
                let head = docs.remove(0);
                docs[0] = head.append(" ").append(docs[0].clone());
            }
            fill(docs, 2)
        }
    }
}

/// Cuts what has no place to break.
pub(super) fn cut(line: &str, columns: usize) -> Vec<String> {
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

/// Fills lines with words, and with the pieces of a word that is longer than a line.
fn filled(line: &str, columns: usize) -> Vec<String> {
    let margin = " ".repeat((line.len() - line.trim_start().len() + 2).min(columns / 2));
    let (mut lines, mut current, mut used) = (Vec::new(), String::new(), 0);
    let all: Vec<_> = pieces(line).collect();
    for word in all.split_inclusive(|&(class, _)| class == Class::Space) {
        let own = |part: &[(Class, &str)]| part.iter().map(|(_, piece)| width(piece.trim_end())).sum::<usize>();
        for part in word.chunks(if margin.len() + own(word) > columns { 1 } else { word.len() }) {
            if own(part) > 0 && used + own(part) > columns && !current.trim().is_empty() {
                lines.push(std::mem::replace(&mut current, margin.clone()).trim_end().into());
                used = margin.len();
            }
            used += part.iter().map(|(_, piece)| width(piece)).sum::<usize>();
            current.extend(part.iter().map(|&(_, piece)| piece));
        }
    }
    lines.push(current);
    lines
}

fn structured(line: &str, columns: usize, deepest: usize) -> Vec<String> {
    let (arena, indent) = (Arena::new(), &line[..line.len() - line.trim_start().len()]);
    let (words, _) = words(&arena, &mut pieces(line), 0, deepest);
    let nesting = if indent.is_empty() { 0 } else { indent.len() + 2 };
    let laid = arena.text(indent).append(layout(&arena, &words, 0).nest(nesting as isize)).pretty(columns).to_string();
    laid.lines()
        .flat_map(|line| if width(line) > columns { filled(line, columns) } else { vec![line.into()] })
        .collect()
}

/// Code in lines of at most `columns`, but for a single name or literal that is longer: cutting it would spoil it.
pub(super) fn code(text: &str, columns: usize) -> Vec<String> {
    let wrap = |line: &str| {
        if width(line) <= columns || pieces(line).any(|(class, _)| class == Class::Comment) {
            return vec![line.to_string()];
        }
        let fewest = filled(line, columns);
        let depths = STRUCTURED_DEPTHS.into_iter().filter(|_| line.len() <= STRUCTURED_LENGTH);
        let is_compact = |lines: &Vec<String>| lines.len() <= fewest.len() * 3 / 2 + 2;
        depths.map(|deepest| structured(line, columns, deepest)).find(is_compact).unwrap_or(fewest)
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

/// The widths of a table's columns, which two spaces part. The widest give way until the table fits.
pub(super) fn columns(table: &Table, room: usize, natural: impl Fn(&str) -> usize) -> Vec<usize> {
    let widest = |column| table.all_rows().filter_map(|row| row.get(column)).map(|cell: &String| natural(cell)).max();
    let mut widths: Vec<_> = (0..).map_while(widest).map(|own| own.clamp(1, room)).collect();
    while widths.iter().map(|own| own + 2).sum::<usize>() > room + 2 {
        let Some(widest) = widths.iter_mut().max().filter(|widest| **widest > NARROWEST_COLUMN) else { break };
        *widest -= 1;
    }
    widths
}
