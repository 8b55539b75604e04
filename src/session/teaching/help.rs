//! `:help`.

use super::document::{Element, elements};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::session::commands::{self, Command};
use crate::session::{Session, Settings, settings::SETTINGS};
use crate::syntax::{Fault, Outcome};

const RULES: &str = include_str!("../../../prelude/help/rules.md");
const GLOSSARY: &str = include_str!("../../../prelude/help/glossary.md");

/// A section of the rules or of the glossary.
struct Article {
    /// Commas part them in the heading.
    names: Vec<String>,
    body: Vec<Element>,
}

fn articles(markdown: &str) -> Vec<Article> {
    let mut found: Vec<Article> = Vec::new();
    for element in elements(markdown).into_iter().skip(1) {
        match (element, found.last_mut()) {
            (Element::Heading(names), _) => {
                found.push(Article { names: names.split(", ").map(String::from).collect(), body: Vec::new() })
            }
            (other, Some(article)) => article.body.push(other),
            _ => {}
        }
    }
    found
}

pub(crate) fn topics() -> Vec<String> {
    let written = [RULES, GLOSSARY].into_iter().flat_map(articles).flat_map(|article| article.names);
    let built_in = commands::all().map(|command| command.name).chain(SETTINGS.iter().map(|setting| setting.name));
    let mut found: Vec<_> = written.chain(built_in.chain(["rules", "glossary"]).map(String::from)).collect();
    found.sort();
    found.dedup();
    found
}

fn overview() -> Report {
    let rows = commands::all().map(|command| vec![format!("`{}`", command.usage()), command.summary.into()]).collect();
    let mut report = Report::new(Status::Ok);
    report.push(Block::Table(Table { header: Vec::new(), rows }));
    report.say(Tone::Plain, "");
    report.explain(
        "Any other line is a declaration, or an expression to evaluate. `:help COMMAND` gives an example, \
         `:help rules` lists the paper's rules, and `:help glossary` its terms.",
    );
    report
}

/// The articles' names. The rules of one judgment share a prefix, and stand together.
fn index(markdown: &str) -> Report {
    let names: Vec<_> = articles(markdown).into_iter().map(|mut article| article.names.swap_remove(0)).collect();
    let prefix = |name: &str| name.split_once('_').map(|(prefix, _)| prefix.to_string());
    let mut report = Report::saying(Status::Ok, "`:help NAME` explains each of these.");
    for group in names.chunk_by(|one, next| prefix(one) == prefix(next)) {
        report.explain(format!("- {}", group.join(", ")));
    }
    report
}

impl Session {
    pub(in crate::session) fn help(&mut self, topic: &str) -> Outcome<Report> {
        match topic {
            "" => return Ok(overview()),
            "rules" => return Ok(index(RULES)),
            "glossary" => return Ok(index(GLOSSARY)),
            _ => {}
        }
        let is_topic = |article: &Article| article.names.iter().any(|name| name.eq_ignore_ascii_case(topic));
        let article = [RULES, GLOSSARY].into_iter().flat_map(articles).find(is_topic);
        let setting = SETTINGS.iter().find(|setting| setting.name == topic);
        // A word that has help of its own is no abbreviation.
        let is_meant = |command: &&Command| command.name == topic || (article.is_none() && setting.is_none());
        let command = commands::find(topic.trim_start_matches(':')).ok().filter(is_meant);
        let mut report = Report::new(Status::Ok);
        command.iter().try_for_each(|command| self.describe_command(command, &mut report))?;
        if let Some(setting) = setting {
            let values = if setting.choices.is_empty() { "NUMBER".into() } else { setting.choices.join("|") };
            report.code(format!(":set {} {values}", setting.name));
            report.explain(format!("{} It is `{}` now.", sentence(setting.meaning), (setting.get)(&self.settings)));
        }
        article.into_iter().for_each(|article| self.show_article(article, &mut report));
        if report.blocks.is_empty() {
            return Err(Fault::unplaced(format!("there is no help on `{topic}`"))
                .suggest(topic, topics().iter().map(String::as_str))
                .help("`:help`, `:help rules` and `:help glossary` list the topics, and `:info` shows a declaration"));
        }
        Ok(report)
    }

    /// An example that asks is run, in a fresh session.
    fn describe_command(&self, command: &Command, report: &mut Report) -> Outcome<()> {
        report.code(command.usage());
        report.explain(sentence(command.summary));
        report.say(Tone::Aside, "For example:");
        report.result = Some(command.example_line());
        if command.is_query() {
            return Session::new(Settings::default()).run_into(&command.example_line(), report);
        }
        report.code(super::prompted(&command.example_line()));
        Ok(())
    }

    fn show_article(&self, article: Article, report: &mut Report) {
        let spelled = |text: &str| if self.settings.unicode { text.into() } else { crate::render::notation(text) };
        report.push(Block::Heading(article.names[0].clone()));
        for (position, element) in article.body.into_iter().enumerate() {
            if position > 0 {
                report.say(Tone::Plain, "");
            }
            match element {
                Element::Fenced(_, text, _) => {
                    report.blocks.extend(spelled(&text).lines().map(|line| Block::Verbatim(Tone::Plain, line.into())));
                    report.result.get_or_insert(text);
                }
                Element::Prose(text) | Element::Heading(text) => report.explain(spelled(&text)),
            }
        }
    }
}

fn sentence(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
