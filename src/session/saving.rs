//! Saved sessions: plain source, in sections that comments head. docs/commands.md gives the format.

use super::loading::Event;
use super::settings::{SETTINGS, Setting};
use super::{Session, Settings, entry, files};
use crate::report::prose::count;
use crate::report::{Report, Status};
use crate::syntax::{Fault, Files, Outcome};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const HEADER: &str = "-- tyfam session ";
const VERSION: &str = "1";
const DIRECTIVE: &str = "-- tyfam: ";
/// Stands before a line of text that would otherwise read as a directive.
const ESCAPE: &str = "-- tyfam: | ";

pub(super) fn is_saved_session(text: &str) -> bool {
    text.strip_prefix(HEADER).is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// The directives that turn one state of the settings into another.
fn changes(from: Option<&Settings>, to: &Settings) -> String {
    let is_changed = |setting: &&Setting| from.is_none_or(|from| (setting.get)(from) != (setting.get)(to));
    let values = SETTINGS.iter().filter(is_changed).map(|setting| format!("{} {}", setting.name, (setting.get)(to)));
    let known = from.map(flags).unwrap_or_default();
    let added = flags(to).into_iter().zip(known).flat_map(|(now, before)| now.into_iter().skip(before.len()));
    values.chain(added).map(|line| format!("{DIRECTIVE}set {line}\n")).collect()
}

/// GHC's flags, which only ever accumulate.
fn flags(settings: &Settings) -> [Vec<String>; 3] {
    let folders = settings.import_folders.iter().map(|folder| format!("-i{}", folder.display()));
    let extensions = settings.extensions.iter().map(|name| format!("-X{name}"));
    [folders.collect(), extensions.collect(), settings.defines.iter().map(|define| format!("-D{define}")).collect()]
}

fn section(directive: &str, text: &str) -> String {
    let lines = text.lines().map(|line| format!("{}{line}\n", if line.starts_with(DIRECTIVE) { ESCAPE } else { "" }));
    format!("{DIRECTIVE}{directive}\n{}", lines.collect::<String>())
}

/// Each directive, with the text beneath it.
fn sections(text: &str) -> Vec<(&str, String)> {
    let mut found = vec![("entry", String::new())];
    for line in text.lines().skip(1) {
        match (line.strip_prefix(ESCAPE), line.strip_prefix(DIRECTIVE), found.last_mut()) {
            (None, Some(directive), _) => found.push((directive.trim_end(), String::new())),
            (escaped, _, Some((_, text))) => text.extend([escaped.unwrap_or(line), "\n"]),
            _ => {}
        }
    }
    found
}

impl Session {
    pub(super) fn save(&mut self, argument: &str, overwrites: bool) -> Outcome<Report> {
        let (mut text, mut settings) = (format!("{HEADER}{VERSION}\n"), None);
        // A package's files are known by whole paths, and its modules perhaps by relative ones.
        let folder = self.script.folder.clone().or_else(|| std::env::current_dir().ok());
        let has_package =
            self.script.files.iter().any(|(path, _)| path.extension().is_some_and(|extension| extension == "cabal"));
        text.extend(folder.filter(|_| has_package).map(|folder| section(&format!("folder {}", folder.display()), "")));
        text.extend(
            self.script.files.iter().map(|(path, contents)| section(&format!("file {}", path.display()), contents)),
        );
        for (event, _) in &self.script.events {
            let (then, own) = match event {
                Event::Load(path, then) => (then, section(&format!("load {}", path.display()), "")),
                Event::Entry(line, then) => (then, section("entry", line)),
            };
            text.extend([changes(settings.replace(then), then), own]);
        }
        text += &changes(settings, &self.settings);
        let path = files::path(argument);
        self.write(&path, &text, (!overwrites).then_some("`:save!` overwrites it"))?;
        let entries = self.script.events.iter().filter(|(event, _)| matches!(event, Event::Entry(..))).count();
        Ok(Report::saying(
            Status::Ok,
            format!(
                "saved the settings, {} and {} to {}.",
                count(self.script.files.len(), "file"),
                count(entries, "declaration"),
                path.display()
            ),
        ))
    }

    pub(super) fn restore(&mut self, text: &str) -> Outcome<Report> {
        let version = text.lines().next().and_then(|first| first.strip_prefix(HEADER)).unwrap_or("").trim();
        if version != VERSION {
            return Err(Fault::unplaced(format!(
                "this session was saved in format {version}, and this tyfam reads format {VERSION}"
            )));
        }
        let sections = sections(text);
        let embedded: Vec<(PathBuf, Rc<str>)> = sections
            .iter()
            .filter_map(|(directive, text)| Some((directive.strip_prefix("file ")?.into(), text.as_str().into())))
            .collect();
        let folder = sections.iter().find_map(|(directive, _)| directive.strip_prefix("folder "));
        let saved = || Files::saved(embedded.clone(), folder.map(PathBuf::from));
        let (mut whole, before) = (Report::new(Status::Ok), self.script.events.len());
        (self.settings.import_folders, self.settings.extensions, self.settings.defines) = Default::default();
        for (directive, text) in &sections {
            let (word, argument) = directive.split_once(' ').unwrap_or((directive, ""));
            let (files, mut reports) = (saved(), Vec::new());
            match word {
                "set" => reports.extend(self.settings.set(argument).err().map(|fault| self.refusal(fault))),
                "load" => reports.push(match files.read(Path::new(argument)) {
                    Ok(text) => {
                        self.extend(Event::Load(argument.into(), self.settings.clone()), files, false, |reader| {
                            reader.root(Path::new(argument), &text)
                        })
                    }
                    Err(why) => self.refusal(Fault::unplaced(why)),
                }),
                "file" | "folder" | "entry" => {}
                _ => {
                    reports.push(self.refusal(Fault::unplaced(format!("`{word}` is no directive of a saved session"))))
                }
            }
            // Source that was added by hand, under any directive, is an entry too.
            if word != "file" && !text.trim().is_empty() {
                let (line, files) = (text.trim_end(), saved());
                let start = entry::declaration_start(line, |_| false).unwrap_or(0);
                reports.push(self.extend(Event::Entry(line.into(), self.settings.clone()), files, true, |reader| {
                    reader.entry(line, start)
                }));
            }
            reports
                .into_iter()
                .for_each(|report| whole.absorb(Report { blocks: Vec::new(), reasons: Vec::new(), ..report }));
        }
        self.script.restored = self.script.events.len();
        let entries =
            self.script.events[before..].iter().filter(|(event, _)| matches!(event, Event::Entry(..))).count();
        whole.explain(format!(
            "restored the settings, {} and {}.",
            count(embedded.len(), "file"),
            count(entries, "declaration")
        ));
        Ok(whole)
    }
}
