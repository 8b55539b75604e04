//! Errors at their places, drawn by ariadne.

use super::is_control;
use super::text::Page;
use crate::report::{Diagnostic, Label, Severity};
use ariadne::{CharSet, Color, Config, IndexType, ReportKind};
use owo_colors::OwoColorize;
use std::ops::Range;

/// How much of a long line is kept on each side of a fault.
const MARGIN: usize = 60;

/// The label's source as it is safe to draw: the same lines, but only those of `labels` filled, and cut if long.
fn excerpt(label: &Label, labels: &[&Label]) -> (String, Vec<Range<usize>>) {
    let text = &label.source.text;
    let (mut out, mut ranges, mut at) = (String::new(), vec![0..0; labels.len()], 0);
    for line in text.split('\n') {
        let (start, end) = (at, at + line.len());
        at = end + 1;
        let here: Vec<_> =
            (0..labels.len()).filter(|&position| (start..=end).contains(&labels[position].range.start)).collect();
        if let Some(&first) = here.first() {
            let anchor = labels[first].range.start - start;
            let boundary =
                |wanted: usize| (0..=wanted.min(line.len())).rfind(|&at| line.is_char_boundary(at)).unwrap_or(0);
            let kept = if line.len() > 4 * MARGIN {
                boundary(anchor.saturating_sub(MARGIN))..boundary(anchor + 2 * MARGIN)
            } else {
                0..line.len()
            };
            let place = |offset: usize| {
                out.len() + boundary(offset.saturating_sub(start)).clamp(kept.start, kept.end) - kept.start
            };
            here.iter().for_each(|&position| {
                ranges[position] = place(labels[position].range.start)..place(labels[position].range.end)
            });
            // Offsets are bytes, so a stand-in is as long as what it replaces.
            out.extend(line[kept].chars().map(|character| {
                if is_control(character) && character != '\t' {
                    "?".repeat(character.len_utf8())
                } else {
                    character.into()
                }
            }));
            out.push(' ');
        }
        out.push('\n');
        if labels.iter().all(|label| label.range.start < at) {
            break;
        }
    }
    (out, ranges.into_iter().map(|range| range.start..range.end.max(range.start + 1)).collect())
}

pub(super) fn draw(diagnostic: &Diagnostic, page: &Page) -> String {
    let (word, color) =
        if diagnostic.severity == Severity::Error { ("error", Color::Red) } else { ("warning", Color::Magenta) };
    let paragraph = |word: &str, text: &str, style: owo_colors::Style| {
        let lines = page.paragraph(text, word.len() + 2).join(&format!("\n{}", " ".repeat(word.len() + 2)));
        format!("{}: {lines}\n", if page.style.color { word.style(style).to_string() } else { word.into() })
    };
    let bold = owo_colors::Style::new().bold();
    let mut out = paragraph(
        word,
        &diagnostic.message,
        if diagnostic.severity == Severity::Error { bold.red() } else { bold.magenta() },
    );
    out += &picture(diagnostic, page, color);
    diagnostic.help.iter().for_each(|help| out += &paragraph("help", help, bold));
    out
}

fn picture(diagnostic: &Diagnostic, page: &Page, color: Color) -> String {
    let (mut sources, mut labels): (Vec<(String, String)>, Vec<_>) = Default::default();
    let mut seen: Vec<&Label> = Vec::new();
    for label in &diagnostic.labels {
        let is_beside = |other: &&Label| std::sync::Arc::ptr_eq(&other.source, &label.source);
        if seen.iter().any(is_beside) {
            continue;
        }
        seen.push(label);
        let group: Vec<_> = diagnostic.labels.iter().filter(is_beside).collect();
        let (text, ranges) = excerpt(label, &group);
        // Two entries at the prompt have one name.
        let repeats = sources.iter().filter(|(name, _)| name.ends_with(&label.source.name)).count();
        let name = format!("{}{}", "earlier ".repeat(repeats), super::harmless(&label.source.name));
        for (label, range) in group.iter().zip(ranges) {
            let words =
                page.spelled(&crate::report::prose::plain(if label.text.is_empty() { "here" } else { &label.text }));
            let own_color = if labels.is_empty() { color } else { Color::Cyan };
            labels.push(((name.clone(), range), words, own_color));
        }
        sources.push((name, text));
    }
    let Some((place, ..)) = labels.first().cloned() else { return String::new() };
    let char_set = if page.style.unicode { CharSet::Unicode } else { CharSet::Ascii };
    let config = Config::new().with_color(page.style.color).with_char_set(char_set).with_index_type(IndexType::Byte);
    let labels = labels
        .into_iter()
        .map(|(place, words, color)| ariadne::Label::new(place).with_message(words).with_color(color));
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    _ = ariadne::Report::build(ReportKind::Error, place)
        .with_config(config)
        .with_labels(labels)
        .finish()
        .write(ariadne::sources(sources), &mut drawn);
    let drawn = String::from_utf8_lossy(&drawn);
    // The first line is ariadne's own heading.
    drawn.lines().skip(1).map(|line| format!("{}\n", line.trim_end())).collect()
}
