//! Reports for programs.

use crate::report::prose::plain;
use crate::report::{Block, Diagnostic, Report, TraceLine};
use serde_json::{Value, json};

fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.labels.first().map(|label| (&label.source.name, label.source.position(label.range.start)));
    json!({
        "severity": diagnostic.severity,
        "message": plain(&diagnostic.whole_message()),
        "file": place.map(|(file, _)| file),
        "line": place.map(|(_, (line, _))| line),
        "column": place.map(|(_, (_, column))| column),
    })
}

/// The report as one JSON object on one line, with no newline.
pub fn json(report: &Report) -> String {
    let mut object = serde_json::Map::new();
    let mut put = |key: &str, value: Value| _ = object.entry(key).or_insert(value);
    put("command", json!(report.command));
    put("status", json!(report.status));
    report.result.iter().for_each(|result| put("result", json!(result)));
    put("needs", json!(report.needs));
    put("checked", json!(report.checked));
    report.reason().iter().for_each(|reason| put("reason", json!(reason)));
    put("diagnostics", report.diagnostics.iter().map(diagnostic).collect());
    for block in &report.blocks {
        match block {
            Block::Trace(lines) => {
                let step = |line: &TraceLine| {
                    if let TraceLine::Step { term, rule, .. } = line {
                        Some(json!({"term": term.text, "rule": rule}))
                    } else {
                        None
                    }
                };
                put("steps", lines.iter().filter_map(step).collect());
            }
            Block::Tree(tree) => put("derivation", json!(tree)),
            Block::Table(table) => put(
                "table",
                table.rows.iter().map(|row| row.iter().map(|cell| plain(cell)).collect::<Value>()).collect(),
            ),
            _ => {}
        }
    }
    let text = Value::Object(object).to_string();
    let escape = |character: char| {
        if super::is_control(character) { format!("\\u{:04x}", u32::from(character)) } else { character.into() }
    };
    if text.contains(super::is_control) { text.chars().map(escape).collect() } else { text }
}
