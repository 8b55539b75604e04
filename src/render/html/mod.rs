//! Reports as self-contained pages.

use super::code::{Class, FOCUS, marked, pieces};
use super::harmless;
use crate::report::prose::{self, Piece};
use crate::report::{Block, Code, Report, Table, TraceLine, Tree};

fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(FOCUS, "")
}

fn code(code: &Code) -> String {
    let piece = |(class, text): (Class, &str)| match class {
        Class::Focus(begins) => if begins { "<mark>" } else { "</mark>" }.to_string(),
        Class::Keyword => format!("<span class=\"keyword\">{}</span>", escaped(text)),
        Class::Literal => format!("<span class=\"literal\">{}</span>", escaped(text)),
        _ => escaped(text),
    };
    format!("<code>{}</code>", pieces(&marked(code)).map(piece).collect::<String>())
}

fn words(text: &str) -> String {
    let piece = |piece| match piece {
        Piece::Words(words) => escaped(words),
        Piece::Code(text) => code(&Code::from(text.to_string())),
    };
    prose::pieces(text).into_iter().map(piece).collect()
}

fn row(tag: &str, cells: impl IntoIterator<Item = String>) -> String {
    format!("<tr>{}</tr>\n", cells.into_iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>())
}

fn table(table: &Table) -> String {
    let header =
        if table.header.is_empty() { String::new() } else { row("th", table.header.iter().map(|cell| words(cell))) };
    format!(
        "<table>\n{header}{}</table>",
        table.rows.iter().map(|cells| row("td", cells.iter().map(|cell| words(cell)))).collect::<String>()
    )
}

fn trace(lines: &[TraceLine]) -> String {
    let item = |line: &TraceLine| match line {
        TraceLine::Start(term) => format!("<li class=\"step\"><span></span>{}</li>\n", code(term)),
        TraceLine::Step { arrow, term, rule } => format!(
            "<li class=\"step\"><span>{arrow}</span>{}<span class=\"rule\">{}</span></li>\n",
            code(term),
            escaped(rule)
        ),
        TraceLine::Gap(text) => {
            format!("<li class=\"step\"><span></span><span class=\"aside\">{}</span></li>\n", words(text))
        }
        TraceLine::Verdicts(verdicts) => {
            format!("<li class=\"step verdicts\"><span></span>{}</li>\n", table(&Table::of_verdicts(verdicts)))
        }
    };
    format!("<ol class=\"trace\">\n{}</ol>", lines.iter().map(item).collect::<String>())
}

fn tree(node: &Tree) -> String {
    let line = format!("<span>{}</span><span class=\"rule\">{}</span>", words(&node.judgment), words(&node.rule));
    if node.premises.is_empty() {
        return format!("<div class=\"leaf\">{line}</div>\n");
    }
    format!(
        "<details open><summary>{line}</summary>\n{}</details>\n",
        node.premises.iter().map(tree).collect::<String>()
    )
}

/// The line that was typed and its report, as one page that needs no other file.
pub fn html(line: &str, report: &Report) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("<h2>{}</h2>", words(text)),
        Block::Prose(tone, text) => format!("<p class=\"{}\">{}</p>", format!("{tone:?}").to_lowercase(), words(text)),
        Block::Verdict(status, text) => {
            format!(
                "<p><strong class=\"{}\">{status}:</strong> {}</p>",
                if super::text::is_good(*status) { "good" } else { "warning" },
                words(text)
            )
        }
        Block::Code(text) | Block::Verbatim(_, text) => format!("<pre>{}</pre>", code(&Code::from(text.clone()))),
        Block::Diagnostic(found) => format!("<p class=\"warning\">{}</p>", words(&found.whole_message())),
        Block::Trace(lines) => trace(lines),
        Block::Table(rows) => table(rows),
        Block::Tree(root) => format!("<div class=\"tree\">{}</div>", tree(root)),
    };
    let body: Vec<_> = report.clone().into_blocks().iter().map(block).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{style}</style>\n</head>\n<body>\n<h1><span class=\"aside\">tyfam&gt;</span> {title}</h1>\n{body}\n\
         <script>\n{script}</script>\n</body>\n</html>\n",
        title = escaped(line),
        style = include_str!("page.css"),
        body = body.join("\n"),
        script = include_str!("page.js"),
    )
}
