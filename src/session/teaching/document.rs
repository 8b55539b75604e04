//! Markdown as headings, prose and fenced blocks.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) enum Element {
    Heading(String),
    Prose(String),
    /// Its language, its text, and where the whole block lies.
    Fenced(String, String, Range<usize>),
}

pub(super) fn elements(markdown: &str) -> Vec<Element> {
    let (mut found, mut text, mut language) = (Vec::new(), String::new(), String::new());
    for (event, range) in Parser::new(markdown).into_offset_iter() {
        match event {
            Event::Text(words) => text += &words,
            Event::Code(code) => text += &format!("`{code}`"),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            Event::Start(tag @ (Tag::Item | Tag::CodeBlock(_))) => {
                found.extend((!text.is_empty()).then(|| Element::Prose(std::mem::take(&mut text))));
                match tag {
                    Tag::CodeBlock(CodeBlockKind::Fenced(named)) => language = named.to_string(),
                    Tag::Item => text += "- ",
                    _ => {}
                }
            }
            Event::End(TagEnd::Heading(_)) => found.push(Element::Heading(std::mem::take(&mut text))),
            Event::End(TagEnd::Paragraph | TagEnd::Item) if !text.is_empty() => {
                found.push(Element::Prose(std::mem::take(&mut text)))
            }
            Event::End(TagEnd::CodeBlock) => {
                found.push(Element::Fenced(std::mem::take(&mut language), std::mem::take(&mut text), range))
            }
            _ => {}
        }
    }
    found
}

/// An entry of a transcript, and the output written beneath it.
#[derive(Clone, Debug, Default)]
pub(super) struct Exchange {
    pub entry: String,
    pub output: String,
}

/// The exchanges of a fenced block. One that does not begin with a prompt has none.
pub(super) fn exchanges(block: &str) -> Vec<Exchange> {
    let mut found: Vec<Exchange> = Vec::new();
    for line in block.lines().skip_while(|line| line.trim().is_empty()) {
        let after = |prompt| line.strip_prefix(prompt).map(|rest: &str| rest.strip_prefix(' ').unwrap_or(rest));
        match (after("tyfam>"), after("tyfam|"), found.last_mut()) {
            (Some(entry), ..) => found.push(Exchange { entry: entry.into(), output: String::new() }),
            (_, Some(more), Some(last)) if last.output.is_empty() => last.entry += &format!("\n{more}"),
            (.., Some(last)) => last.output += &format!("{line}\n"),
            _ => break,
        }
    }
    found
}
