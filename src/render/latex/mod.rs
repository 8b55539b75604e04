//! Reports as LaTeX documents. The body needs only the few macros in the preamble, so it pastes into slides.

mod escape;

use super::code::{FOCUS, marked};
use super::{harmless, wrap};
use crate::report::prose::{Piece, pieces, plain};
use crate::report::{Block, Code, Report, Table, TraceLine, Tree};

const PREAMBLE: &str = include_str!("preamble.tex");

/// The characters of code that fit a line of the page, beside a rule's name.
const COLUMNS: usize = 72;
/// The characters that fit a line, in all.
const PAGE_COLUMNS: usize = 92;
/// A derivation that is wider or has more levels than these has its premises set apart, under names.
const WIDEST_RULE: usize = 104;
const TALLEST_RULE: usize = 7;
/// A table is broken after this many lines, so that pages can break.
const LINES_PER_TABLE: usize = 16;

fn clean(text: &str) -> String {
    harmless(text).replace(FOCUS, "")
}

fn prose(text: &str) -> String {
    let piece = |piece| match piece {
        Piece::Words(words) => escape::words(words),
        Piece::Code(code) => escape::code(code),
    };
    pieces(&clean(text)).into_iter().map(piece).collect()
}

/// TeX does not break what it cannot hyphenate, so prose with a very long word is broken beforehand.
fn paragraph(text: &str) -> String {
    match text.split(' ').all(|word| wrap::width(word) <= PAGE_COLUMNS / 2) {
        true => format!("{}\n", prose(text)),
        false => format!("{}\n", prose_lines(text, PAGE_COLUMNS).join("\\newline\n")),
    }
}

fn prose_lines(text: &str, columns: usize) -> Vec<String> {
    let piece = |(text, is_code): &(String, bool)| if *is_code { escape::code(text) } else { escape::words(text) };
    let lines = wrap::prose(&clean(text), columns).into_iter().flat_map(|line| match &line[..] {
        [(text, true)] => wrap::cut(text, columns).into_iter().map(|part| vec![(part, true)]).collect(),
        _ => vec![line],
    });
    lines.map(|line| line.iter().map(piece).collect()).collect()
}

/// A focus that spans lines is closed and reopened on each.
fn code_lines(code: &Code, columns: usize) -> Vec<String> {
    let mut in_focus = false;
    let line = |line: String| {
        let reopened = if in_focus { FOCUS[0].to_string() } else { String::new() };
        in_focus = line.chars().rfind(|mark| FOCUS.contains(mark)).map_or(in_focus, |mark| mark == FOCUS[0]);
        escape::code(&format!("{reopened}{line}{}", if in_focus { FOCUS[1].to_string() } else { String::new() }))
    };
    wrap::code(&marked(code), columns).iter().flat_map(|line| wrap::cut(line, columns)).map(line).collect()
}

fn stacked(lines: &[String]) -> String {
    match lines {
        [only] => only.clone(),
        _ => format!("\\tyfamlines{{{}}}", lines.join(" \\\\ ")),
    }
}

fn tabular(columns: usize, rows: &[String]) -> String {
    let table = |rows: &[String]| {
        let (columns, rows) = ("l".repeat(columns), rows.join(" \\\\\n"));
        format!("\\tyfamfit{{\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{rows}\n\\end{{tabular}}}}\n")
    };
    rows.chunks(LINES_PER_TABLE).map(table).collect()
}

/// Each line of a table, as its cells.
fn grid(table: &Table, columns: usize) -> (usize, Vec<String>) {
    let natural = |cell: &str| wrap::width(&plain(cell));
    let widths = wrap::columns(table, columns, natural);
    let lines = |row: &Vec<String>| {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &own)| prose_lines(cell, own)).collect();
        let line = |number| {
            cells.iter().map(|cell| cell.get(number).map_or("", String::as_str)).collect::<Vec<_>>().join(" & ")
        };
        (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect::<Vec<_>>()
    };
    let (header, mut rows) = (lines(&table.header), table.rows.iter().flat_map(lines).collect::<Vec<_>>());
    rows.iter_mut().take(usize::from(!header.is_empty())).for_each(|first| first.insert_str(0, "\\hline "));
    (widths.len().max(1), [header, rows].concat())
}

fn trace(lines: &[TraceLine]) -> String {
    let mut rows = Vec::new();
    for line in lines {
        let (arrow, body, rule) = match line {
            TraceLine::Start(term) => ("", code_lines(term, COLUMNS), ""),
            TraceLine::Step { arrow, term, rule } => (*arrow, code_lines(term, COLUMNS), rule.as_str()),
            TraceLine::Gap(text) => ("", prose_lines(text, COLUMNS), ""),
            TraceLine::Verdicts(verdicts) => {
                let (_, lines) = grid(&Table::of_verdicts(verdicts), PAGE_COLUMNS);
                let inner = |lines: &[String]| format!("& \\tyfamverdicts{{\n  {}}}", lines.join(" \\\\\n  "));
                rows.extend(lines.chunks(LINES_PER_TABLE).map(inner));
                continue;
            }
        };
        let name = if rule.is_empty() { String::new() } else { format!(" & \\tyfamname{{{}}}", prose(rule)) };
        rows.extend(body.iter().enumerate().map(|(number, text)| match number {
            0 => format!("{} & {text}{name}", escape::words(arrow)),
            _ => format!("& {text}"),
        }));
    }
    tabular(3, &rows)
}

/// An inference rule and its width. What would make it too wide or too tall goes to `apart`.
fn inference<'t>(tree: &'t Tree, room: usize, level: usize, apart: &mut Vec<&'t Tree>) -> (String, usize) {
    let own = wrap::prose(&tree.judgment, COLUMNS).iter().map(wrap::line_width).max().unwrap_or(0);
    let (judgment, label) = (stacked(&prose_lines(&tree.judgment, COLUMNS)), tree.rule.len());
    if tree.rule.is_empty() && tree.premises.is_empty() {
        return (judgment, own);
    }
    let (mut premises, mut used, margin) = (Vec::new(), 0, format!("\n{}", "  ".repeat(level)));
    for premise in &tree.premises {
        let (known, left) = (apart.len(), room.saturating_sub(used + label));
        let has_height = level < TALLEST_RULE || premise.premises.is_empty();
        let inline = has_height.then(|| inference(premise, left, level + 1, apart));
        let (text, width) = inline.filter(|&(_, width)| width <= left.max(4)).unwrap_or_else(|| {
            apart.truncate(known);
            apart.push(premise);
            (format!("$\\mathcal{{D}}_{{{}}}$", apart.len() - 1), 4)
        });
        premises.push(text);
        used += width + 3;
    }
    let (name, premises) = (prose(&tree.rule), premises.join(&format!("\\quad{margin} ")));
    (format!("\\tyfamrule{{{name}}}{margin}{{{premises}}}{margin}{{{judgment}}}"), used.max(own) + label)
}

fn derivation(tree: &Tree) -> String {
    let (mut apart, mut out, mut next) = (vec![tree], String::new(), 0);
    while let Some(&tree) = apart.get(next) {
        let name = if next == 0 { String::new() } else { format!("$\\mathcal{{D}}_{{{next}}}$:\\quad") };
        out += &format!("\\tyfamfit{{{name}{}}}\\medskip\n", inference(tree, WIDEST_RULE, 1, &mut apart).0);
        next += 1;
    }
    out
}

/// The line that was typed and its report, as a document for pdflatex.
pub fn latex(line: &str, report: &Report) -> String {
    let code = |text: &str| tabular(1, &code_lines(&Code::from(text.to_string()), PAGE_COLUMNS));
    let block = |block: Block| match &block {
        Block::Heading(text) => format!("\\textbf{{{}}}\n", prose(text)),
        Block::Prose(_, text) => paragraph(text),
        Block::Verdict(status, text) => format!("\\textbf{{{status}:}} {}", paragraph(text)),
        Block::Diagnostic(found) => paragraph(&found.whole_message()),
        Block::Code(text) | Block::Verbatim(_, text) => code(text),
        Block::Trace(lines) => trace(lines),
        Block::Table(table) => {
            let (columns, rows) = grid(table, PAGE_COLUMNS);
            tabular(columns, &rows)
        }
        Block::Tree(tree) => derivation(tree),
    };
    let blocks = report.clone().into_blocks().into_iter().map(block);
    let body: Vec<_> = [code(&format!("tyfam> {line}"))].into_iter().chain(blocks).collect();
    format!("{PREAMBLE}\\begin{{document}}\n{}\\end{{document}}\n", body.join("\n"))
}
