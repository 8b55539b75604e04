//! Errors at their places. ariadne draws the picture, and the page's own words are then fitted into it.

use super::text::Page;
use super::wrap::width;
use super::{harmless, is_control};
use crate::report::{Diagnostic, Label, Severity};
use ariadne::{CharSet, Color, Config, ReportKind};
use owo_colors::{OwoColorize, Style};
use std::ops::Range;
use std::sync::Arc;
use unicode_width::UnicodeWidthChar;

/// The columns that ariadne takes beside a line of source.
const GUTTER: usize = 10;
/// How much of a long line is kept before a fault.
const LEAD: usize = 16;
/// A label that would be narrower than this goes beneath its arrow.
const NARROWEST_LABEL: usize = 30;
/// In what ariadne is given, these surround the number of a label, and of an excerpt. No excerpt holds them.
const LABEL_MARK: char = '\x01';
const EXCERPT_MARK: char = '\x02';
/// ariadne's greys are made for a dark background. Dim and plain text read on any.
const GREYS: [(&str, &str); 3] = [("[38;5;246m", "[2m"), ("[38;5;240m", "[2m"), ("[38;5;249m", "[39m")];

pub(super) fn draw(diagnostic: &Diagnostic, page: &Page) -> String {
    let (word, style, color) = match diagnostic.severity {
        Severity::Error => ("error", Style::new().red(), Color::Red),
        Severity::Warning => ("warning", Style::new().magenta(), Color::Magenta),
    };
    let headed = |word: &str, text: &str, style: Style| {
        let lines = page.paragraph(text, word.len() + 2).join(&format!("\n{}", " ".repeat(word.len() + 2)));
        format!("{}: {lines}\n", if page.style.color { word.style(style.bold()).to_string() } else { word.into() })
    };
    let help = diagnostic.help.iter().map(|help| headed("help", help, Style::new()));
    [headed(word, &diagnostic.message, style), picture(&diagnostic.labels, page, color)]
        .into_iter()
        .chain(help)
        .collect()
}

/// How many bytes of the characters fit the columns.
fn fitting(characters: impl Iterator<Item = char>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |&character: &char| {
        used += if character == '\t' { 4 } else { character.width().unwrap_or(1) };
        used <= columns
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

/// The line on which a label starts, as it is safe to draw.
struct Quotation {
    number: usize,
    text: String,
    /// Where the label lies in `text`.
    range: Range<usize>,
    is_cut: bool,
}

impl Quotation {
    fn of(label: &Label, columns: usize) -> Quotation {
        let source = &label.source.text;
        let start = (0..=label.range.start).rfind(|&at| source.is_char_boundary(at)).unwrap_or(0);
        let before = source[..start].rsplit('\n').next().unwrap_or("");
        let after = source[start..].split('\n').next().unwrap_or("");
        let fault = &after[..(0..=label.range.len()).rfind(|&at| after.is_char_boundary(at)).unwrap_or(0)];
        let is_whole = fitting(before.chars().chain(after.chars()), columns) == before.len() + after.len();
        let room = if is_whole { columns } else { (columns - 3).saturating_sub(width(fault) + LEAD).max(LEAD) };
        let kept_before = &before[before.len() - fitting(before.chars().rev(), room)..];
        let lead = format!("{}{}", if kept_before.len() < before.len() { "..." } else { "" }, drawable(kept_before));
        let room = if is_whole { columns } else { (columns - 3).saturating_sub(width(&lead)) };
        let kept_after = &after[..fitting(after.chars(), room)];
        let end = lead.len() + drawable(&fault[..fault.len().min(kept_after.len())]).len();
        // The last space gives a fault at the end of the line a place.
        let text =
            format!("{lead}{}{} ", drawable(kept_after), if kept_after.len() < after.len() { "..." } else { "" });
        let first_end = lead.len() + text[lead.len()..].chars().next().map_or(0, char::len_utf8);
        Quotation {
            number: label.source.position(start).0,
            text,
            range: lead.len()..end.max(first_end),
            is_cut: !is_whole,
        }
    }
}

fn drawable(text: &str) -> String {
    text.replace(|character| is_control(character) && character != '\t', "?")
}

/// The labels that are drawn together, by their positions: those of one source, unless a line had to be cut.
fn excerpts(labels: &[Label], quotations: &[Quotation]) -> Vec<Vec<usize>> {
    let mut found: Vec<Vec<usize>> = Vec::new();
    for (position, own) in quotations.iter().enumerate() {
        let suits = |&other: &usize| {
            let clashes = own.number == quotations[other].number && own.is_cut && own.text != quotations[other].text;
            Arc::ptr_eq(&labels[other].source, &labels[position].source) && !clashes
        };
        match found.iter_mut().find(|excerpt| excerpt.iter().all(suits)) {
            Some(excerpt) => excerpt.push(position),
            None => found.push(vec![position]),
        }
    }
    found
}

fn picture(labels: &[Label], page: &Page, color: Color) -> String {
    let quotations: Vec<_> = labels.iter().map(|label| Quotation::of(label, page.style.width - GUTTER)).collect();
    let (mut sources, mut spans) = (Vec::new(), Vec::new());
    for excerpt in excerpts(labels, &quotations) {
        // Every other line is empty, so that ariadne numbers the lines as the source does.
        let mut lines = vec![""; excerpt.iter().map(|&position| quotations[position].number).max().unwrap_or(0)];
        excerpt.iter().for_each(|&position| lines[quotations[position].number - 1] = &quotations[position].text);
        let name = format!("{EXCERPT_MARK}{}{EXCERPT_MARK}", excerpt[0]);
        for position in excerpt {
            let Quotation { number, text, range, .. } = &quotations[position];
            // ariadne is given characters, as it can confuse bytes with those.
            let offset: usize = lines[..number - 1].iter().map(|line| line.chars().count() + 1).sum();
            let at = |byte: usize| offset + text[..byte].chars().count();
            spans.push((position, (name.clone(), at(range.start)..at(range.end))));
        }
        sources.push((name, lines.join("\n")));
    }
    let Some((_, place)) = spans.first().cloned() else { return String::new() };
    let char_set = if page.style.unicode { CharSet::Unicode } else { CharSet::Ascii };
    let config = Config::new().with_color(page.style.color).with_char_set(char_set);
    let arrows = spans.into_iter().map(|(position, span)| {
        ariadne::Label::new(span)
            .with_message(format!("{LABEL_MARK}{position}{LABEL_MARK}"))
            .with_color(if position == 0 { color } else { Color::Cyan })
    });
    let report = ariadne::Report::build(ReportKind::Error, place).with_config(config).with_labels(arrows).finish();
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    _ = report.write(ariadne::sources(sources), &mut drawn);
    let drawn = GREYS.iter().fold(String::from_utf8_lossy(&drawn).into_owned(), |drawn, (grey, safe)| {
        drawn.replace(&format!("\x1b{grey}"), &format!("\x1b{safe}"))
    });
    // The first line is ariadne's own heading.
    drawn.lines().skip(1).map(|line| format!("{}\n", with_words(line, labels, page).trim_end())).collect()
}

/// A line of the picture, with words in place of its mark.
fn with_words(line: &str, labels: &[Label], page: &Page) -> String {
    let marked = |mark| {
        let (before, rest) = line.split_once(mark)?;
        let (position, after) = rest.split_once(mark)?;
        Some((before, position.parse::<usize>().ok()?, after))
    };
    if let Some((before, position, after)) = marked(EXCERPT_MARK) {
        let Label { source, range, .. } = &labels[position];
        // Two entries at the prompt have one name.
        let is_earlier = source.name == labels[0].source.name && !Arc::ptr_eq(source, &labels[0].source);
        let (number, column) = source.position(range.start);
        let after = after.trim_start_matches(|next: char| next == ':' || next.is_ascii_digit());
        let name = harmless(&source.name);
        return format!("{before}{}{name}:{number}:{column}{after}", if is_earlier { "earlier " } else { "" });
    }
    let Some((arrow, position, _)) = marked(LABEL_MARK) else { return line.into() };
    let text = Some(labels[position].text.as_str()).filter(|text| !text.is_empty()).unwrap_or("here");
    let beneath = anstream::adapter::strip_str(arrow).to_string().replace(|drawn| !matches!(drawn, '│' | '|'), " ");
    let room = page.style.width.saturating_sub(width(&beneath));
    let is_beside = room >= NARROWEST_LABEL.min(width(text));
    let margin =
        if is_beside { beneath } else { format!("{} ", beneath.split_inclusive(['│', '|']).next().unwrap_or("")) };
    let words = page.paragraph(text, width(&margin));
    let joint = format!("\n{}", page.paint(&margin, Style::new().dimmed()));
    format!(
        "{}{}{}",
        if is_beside { arrow } else { arrow.trim_end() },
        if is_beside { "" } else { &joint },
        words.join(&joint)
    )
}
