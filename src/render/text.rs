//! Reports for a terminal.

use super::code::{FOCUS, colored, marked};
use super::wrap::{self, Line, line_width, width};
use super::{Style, ascii, diagnostic, harmless};
use crate::report::prose::{self, Piece};
use crate::report::{Block, Code, Report, Status, Table, Tone, TraceLine, Tree};
use owo_colors::OwoColorize;

/// The report as lines of text, each ended by a newline.
pub fn text(report: &Report, style: Style) -> String {
    let mut page = Page { style: Style { width: style.width.max(30), ..style }, out: String::new() };
    report.diagnostics.iter().for_each(|found| page.out += &diagnostic::draw(found, &page));
    report.blocks.iter().for_each(|block| page.block(block));
    page.out
}

pub(super) struct Page {
    pub style: Style,
    out: String,
}

/// Text with its width, which escape codes would hide.
struct Cell {
    text: String,
    width: usize,
}

/// A line of a trace or of a derivation. One with no `rule` may reach into the rules' column.
struct Row {
    cell: Cell,
    rule: Option<String>,
}

impl Row {
    /// The lines of one entry, with the rule beside the first.
    fn all(first: &str, others: &str, cells: Vec<Cell>, rule: Option<&str>) -> Vec<Row> {
        let row = |(number, cell): (usize, Cell)| {
            let (prefix, rule) = if number == 0 { (first, rule) } else { (others, rule.map(|_| "")) };
            let cell = Cell { text: format!("{prefix}{}", cell.text), width: width(prefix) + cell.width };
            Row { cell, rule: rule.map(String::from) }
        };
        cells.into_iter().enumerate().map(row).collect()
    }
}

/// A derivation as it is being drawn: its rows with their rules, and the trees that are drawn on their own.
struct Branches<'t> {
    rows: Vec<Row>,
    apart: Vec<&'t Tree>,
}

impl Page {
    /// The text in the characters that this page may use.
    pub fn spelled(&self, text: &str) -> String {
        let text = harmless(text);
        if self.style.unicode { text } else { ascii::symbols(&text) }
    }

    pub fn paint(&self, text: &str, style: owo_colors::Style) -> String {
        if self.style.color && !text.is_empty() { text.style(style).to_string() } else { text.into() }
    }

    fn tone(tone: Tone) -> owo_colors::Style {
        let plain = owo_colors::Style::new();
        match tone {
            Tone::Plain => plain,
            Tone::Aside => plain.dimmed(),
            Tone::Good => plain.green(),
            Tone::Warning => plain.red(),
        }
    }

    fn prose(&self, text: &str, tone: Tone, columns: usize) -> Vec<Cell> {
        self.styled(text, Page::tone(tone), columns)
    }

    fn styled(&self, text: &str, style: owo_colors::Style, columns: usize) -> Vec<Cell> {
        let text = self.spelled(text);
        let is_all_code = prose::is_code(&text);
        let piece = |(text, is_code): &(String, bool)| match (*is_code, is_all_code) {
            (true, true) if self.style.color => colored(text, &mut false),
            (true, false) => self.paint(text, style.bold()),
            _ => self.paint(text, style),
        };
        wrap::prose(&text, columns)
            .iter()
            .map(|line: &Line| Cell { text: line.iter().map(piece).collect(), width: line_width(line) })
            .collect()
    }

    fn code(&self, code: &Code, columns: usize) -> Vec<Cell> {
        let mut in_focus = false;
        let cell = |line: String| {
            let (plain, body) = (line.replace(FOCUS, ""), line.trim_start());
            let text = if self.style.color {
                format!("{}{}", &line[..line.len() - body.len()], colored(body, &mut in_focus))
            } else {
                plain.clone()
            };
            Cell { text, width: width(&plain) }
        };
        let text = if self.style.color { marked(code) } else { marked(code).replace(FOCUS, "") };
        wrap::code(&self.spelled(&text), columns).into_iter().map(cell).collect()
    }

    fn line(&mut self, text: &str) {
        self.out.extend([text.trim_end(), "\n"]);
    }

    /// The lines after the first hang by `margin`.
    fn lines(&mut self, margin: &str, cells: Vec<Cell>) {
        for (number, cell) in cells.iter().enumerate() {
            self.line(&format!("{}{}", if number == 0 { "" } else { margin }, cell.text));
        }
    }

    fn block(&mut self, block: &Block) {
        let columns = self.style.width;
        match block {
            Block::Heading(text) => {
                let heading = self.paint(&self.spelled(&prose::plain(text)), owo_colors::Style::new().bold());
                self.line(&format!(
                    "{}{heading}",
                    if self.out.is_empty() || self.out.ends_with("\n\n") { "" } else { "\n" }
                ));
            }
            Block::Prose(_, text) if text.is_empty() => self.line(""),
            Block::Prose(tone, text) => {
                let margin = if text.starts_with("- ") { "  " } else { "" };
                self.lines(margin, self.prose(&quoted(text), *tone, columns - margin.len()));
            }
            Block::Verdict(status, text) => {
                let word = status.to_string();
                let bold = owo_colors::Style::new().bold();
                // `stuck` and `apart` are answers, so they do not look like errors.
                let style = match status {
                    Status::Error => bold.red(),
                    _ if is_good(*status) => bold.green(),
                    _ => bold.magenta(),
                };
                let mut cells = self.prose(&quoted(&format!("{word}: {text}")), Tone::Plain, columns);
                cells[0].text = cells[0].text.replacen(&word, &self.paint(&word, style), 1);
                self.lines("", cells);
            }
            Block::Code(text) => self.lines("", self.code(&Code::from(text.clone()), columns)),
            Block::Verbatim(tone, text) => self.line(&self.paint(&self.spelled(text), Page::tone(*tone))),
            Block::Diagnostic(found) => self.out += &diagnostic::draw(found, self),
            Block::Trace(lines) => self.trace(lines),
            Block::Table(table) => self.lines("", self.table(table, columns)),
            Block::Tree(tree) => self.derivation(tree),
        }
    }

    /// Rows with their rules in one column, as far left as the rows allow.
    fn ruled(&mut self, rows: Vec<Row>) {
        let longest = rows.iter().filter_map(|row| row.rule.as_deref()).map(width).max().unwrap_or(0);
        let widest = rows.iter().filter(|row| row.rule.is_some()).map(|row| row.cell.width).max().unwrap_or(0);
        let column = (widest + 4).min(self.style.width.saturating_sub(longest));
        for Row { cell, rule } in rows {
            let rule = self.paint(&rule.unwrap_or_default(), owo_colors::Style::new().cyan());
            self.line(&format!("{}{}{rule}", cell.text, " ".repeat(column.saturating_sub(cell.width).max(2))));
        }
    }

    fn trace(&mut self, lines: &[TraceLine]) {
        let widths = lines.iter().filter_map(|line| match line {
            TraceLine::Step { arrow, rule, .. } => Some((width(&self.spelled(arrow)), width(&self.spelled(rule)))),
            _ => None,
        });
        let (arrows, rules) = widths.fold((1, 0), |most, own| (most.0.max(own.0), most.1.max(own.1)));
        let (margin, whole) = (" ".repeat(arrows + 1), self.style.width - arrows - 1);
        let beside_rules = whole.saturating_sub(rules + 2).max(self.style.width / 2);
        let rows = |line: &TraceLine| match line {
            TraceLine::Start(term) => Row::all(&margin, &margin, self.code(term, whole), None),
            TraceLine::Step { arrow, term, rule } => {
                let arrow = format!("{} ", self.spelled(arrow));
                Row::all(&arrow, &margin, self.code(term, beside_rules), Some(&self.spelled(rule)))
            }
            TraceLine::Gap(text) => Row::all(&margin, &margin, self.prose(text, Tone::Aside, whole), None),
            TraceLine::Verdicts(verdicts) => {
                let margin = format!("{margin}  ");
                Row::all(&margin, &margin, self.table(&Table::of_verdicts(verdicts), whole - 2), None)
            }
        };
        self.ruled(lines.iter().flat_map(rows).collect());
    }

    /// What would be indented past the middle of the page is set apart, under a number.
    fn derivation(&mut self, tree: &Tree) {
        let (mut branches, mut next) = (Branches { rows: Vec::new(), apart: vec![tree] }, 0);
        while let Some(&tree) = branches.apart.get(next) {
            let name = if next == 0 { String::new() } else { format!("({next}) ") };
            self.tree(tree, &name, &" ".repeat(name.len()), &mut branches);
            next += 1;
        }
        self.ruled(branches.rows);
    }

    fn tree<'t>(&self, tree: &'t Tree, first: &str, others: &str, branches: &mut Branches<'t>) {
        if width(others) > self.style.width * 2 / 5 && !tree.premises.is_empty() {
            let pointer = self.prose(&format!("see ({}) below", branches.apart.len()), Tone::Aside, self.style.width);
            branches.rows.extend(Row::all(first, others, pointer, None));
            return branches.apart.push(tree);
        }
        let rule = self.spelled(&prose::plain(&tree.rule));
        let guide = |unicode: &'static str, ascii: &'static str| if self.style.unicode { unicode } else { ascii };
        let beneath = format!("{others}{}", if tree.premises.is_empty() { "  " } else { guide("│ ", "| ") });
        let columns = self.style.width.saturating_sub(width(&beneath) + width(&rule).max(14) + 2).max(24);
        branches.rows.extend(Row::all(first, &beneath, self.prose(&tree.judgment, Tone::Plain, columns), Some(&rule)));
        for (position, premise) in tree.premises.iter().enumerate() {
            let (branch, trunk) = if position + 1 < tree.premises.len() {
                (guide("├─ ", "+- "), guide("│  ", "|  "))
            } else {
                (guide("└─ ", "`- "), "   ")
            };
            self.tree(premise, &format!("{others}{branch}"), &format!("{others}{trunk}"), branches);
        }
    }

    fn table(&self, table: &Table, columns: usize) -> Vec<Cell> {
        let widths = wrap::columns(table, columns, |cell| width(&self.spelled(&prose::plain(cell))));
        let mut lines = Vec::new();
        for (number, row) in table.all_rows().enumerate() {
            let is_header = number == 0 && !table.header.is_empty();
            let style = if is_header { owo_colors::Style::new().bold() } else { Page::tone(Tone::Plain) };
            let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &own)| self.styled(cell, style, own)).collect();
            for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let padded = |(cell, own): (&Vec<Cell>, &usize)| {
                    let (text, used) = cell.get(line).map_or(("", 0), |cell| (&cell.text, cell.width));
                    format!("{text}{}", " ".repeat(own.saturating_sub(used) + 2))
                };
                lines.push(Cell { text: cells.iter().zip(&widths).map(padded).collect(), width: columns });
            }
        }
        lines
    }

    /// Prose on one line or many, for the parts of a diagnostic.
    pub fn paragraph(&self, text: &str, indent: usize) -> Vec<String> {
        self.prose(&quoted(text), Tone::Plain, self.style.width.saturating_sub(indent).max(8))
            .into_iter()
            .map(|cell| cell.text)
            .collect()
    }
}

/// The prose with quotation marks around code that would pass for its words or its punctuation.
fn quoted(text: &str) -> String {
    let is_words = |code: &str| code.len() > 1 && code.chars().all(|next| next.is_ascii_lowercase() || next == ' ');
    let is_punctuation = |code: &str| code.chars().all(|next| next.is_ascii_punctuation());
    let piece = |piece| match piece {
        Piece::Code(code) if is_words(code) || is_punctuation(code) => format!("‘`{code}`’"),
        Piece::Code(code) => format!("`{code}`"),
        Piece::Words(words) => words.into(),
    };
    if prose::is_code(text) { text.into() } else { prose::pieces(text).into_iter().map(piece).collect() }
}

pub(super) fn is_good(status: Status) -> bool {
    use Status::*;
    matches!(status, Ok | Reduced | Same | Unifiable | Solved | Total | Proved)
}
