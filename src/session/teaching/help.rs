//! `:help`.

use super::document::{Element, elements};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::session::{Session, commands};
use crate::syntax::{Fault, Outcome};

const RULES: &str = include_str!("../../../prelude/help/rules.md");
const GLOSSARY: &str = include_str!("../../../prelude/help/glossary.md");

/// Each heading's names, which commas part, and what stands under it.
fn entries(markdown: &str) -> Vec<(Vec<String>, Vec<Element>)> {
    let mut found: Vec<(_, Vec<Element>)> = Vec::new();
    for element in elements(markdown).into_iter().skip(1) {
        match (element, found.last_mut()) {
            (Element::Heading(names), _) => found.push((names.split(", ").map(String::from).collect(), Vec::new())),
            (other, Some((_, body))) => body.push(other),
            _ => {}
        }
    }
    found
}

pub(crate) fn topics() -> Vec<String> {
    let written = [RULES, GLOSSARY].into_iter().flat_map(entries).flat_map(|(names, _)| names);
    written
        .chain(commands::all().map(|command| command.name.into()))
        .chain(["rules".into(), "glossary".into()])
        .collect()
}

fn overview() -> Report {
    let rows = commands::all().map(|command| vec![format!("`{}`", command.usage()), command.summary.into()]).collect();
    let mut report = Report::new(Status::Ok);
    report.push(Block::Table(Table { header: Vec::new(), rows }));
    report.explain("Any other line is a declaration, or an expression to evaluate. `:help COMMAND` gives an example, `:help rules` lists the paper's rules, and `:help glossary` its terms.");
    report
}

impl Session {
    pub(in crate::session) fn help(&mut self, topic: &str) -> Outcome<Report> {
        let mut report = Report::new(Status::Ok);
        if let Some(index) = [("rules", RULES), ("glossary", GLOSSARY)].iter().find(|(name, _)| *name == topic) {
            report.explain(format!(
                "`:help` knows {}.",
                entries(index.1).iter().map(|(names, _)| names[0].as_str()).collect::<Vec<_>>().join(", ")
            ));
            return Ok(report);
        }
        let is_topic = |(names, _): &(Vec<String>, _)| names.iter().any(|name| name.eq_ignore_ascii_case(topic));
        let entry = [RULES, GLOSSARY].into_iter().flat_map(entries).find(is_topic);
        let is_meant = |command: &&commands::Command| entry.is_none() || command.name == topic;
        match commands::find(topic.trim_start_matches(':')).ok().filter(is_meant) {
            _ if topic.is_empty() => return Ok(overview()),
            Some(command) => {
                report.code(command.usage());
                report.explain(format!("{}{}.", command.summary[..1].to_uppercase(), &command.summary[1..]));
                report.say(Tone::Aside, "For example:");
                match command.is_query() {
                    true => Session::new(crate::Settings::default()).run_into(&command.example_line(), &mut report)?,
                    false => report.code(super::prompted(&command.example_line())),
                }
                report.result = Some(command.example_line());
            }
            None if entry.is_some() => {}
            None => {
                let fault = Fault::unplaced(format!("there is no help on `{topic}`"))
                    .suggest(topic, topics().iter().map(String::as_str));
                return Err(fault.help("`:help`, `:help rules` and `:help glossary` list the topics"));
            }
        }
        if let Some((names, body)) = entry {
            report.push(Block::Heading(names[0].clone()));
            for element in body {
                match element {
                    Element::Fenced(_, text, _) => {
                        report.code(text.trim_end());
                        report.result.get_or_insert(text);
                    }
                    Element::Prose(text) | Element::Heading(text) => report.explain(text),
                }
            }
        }
        Ok(report)
    }
}
