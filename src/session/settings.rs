//! What `:set` changes.

use crate::env::Semantics;
use crate::report::prose::list;
use crate::syntax::{Fault, Outcome};
use std::path::PathBuf;

/// How `:reduce` shows its work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trace {
    /// One equation at a time.
    #[default]
    Steps,
    /// As a derivation by the paper's `RTop`.
    Tree,
    /// Not at all.
    Off,
}

/// A session's settings. Start from `Settings::default()`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Whose rules give families their meaning.
    pub semantics: Semantics,
    /// Whether a declaration's missing guards are added (§7.1) rather than refused.
    pub infer_constraints: bool,
    /// How `:reduce` shows its work.
    pub trace: Trace,
    /// The most steps that one command may take.
    pub limit: u64,
    /// Whether hidden kind arguments are shown.
    pub print_kinds: bool,
    /// Whether tyfam's own symbols may lie outside ASCII.
    pub unicode: bool,
    /// How many levels of a derivation are shown.
    pub depth: usize,
    /// How many steps of a trace are shown.
    pub trace_length: usize,
    /// The folders in which imports are looked for.
    pub import_folders: Vec<PathBuf>,
    /// The language extensions that every file starts with.
    pub extensions: Vec<String>,
    /// The macros that CPP starts with, each `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    /// Where files are written instead, while a transcript is checked.
    pub(crate) scratch: Option<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            semantics: Semantics::default(),
            infer_constraints: false,
            trace: Trace::default(),
            limit: 1_000_000,
            print_kinds: false,
            unicode: true,
            depth: 6,
            trace_length: 20,
            import_folders: Vec::new(),
            extensions: Vec::new(),
            defines: Vec::new(),
            scratch: None,
        }
    }
}

pub(crate) struct Setting {
    pub name: &'static str,
    /// Empty for a number.
    pub choices: &'static [&'static str],
    pub meaning: &'static str,
    pub get: fn(&Settings) -> String,
    set: fn(&mut Settings, &str) -> Option<()>,
}

fn switch(is_on: bool) -> String {
    if is_on { "on" } else { "off" }.into()
}

fn number(text: &str, most: u64) -> Option<u64> {
    text.replace([',', '_'], "").parse().ok().filter(|number| (1..=most).contains(number))
}

const TRACES: [(&str, Trace); 3] = [("steps", Trace::Steps), ("tree", Trace::Tree), ("off", Trace::Off)];

pub(crate) const SETTINGS: [Setting; 8] = [
    Setting {
        name: "semantics",
        choices: &["constrained", "ghc"],
        meaning: "the paper's rules, or today's Haskell",
        get: |settings| settings.semantics.to_string(),
        set: |settings, value| value.parse().ok().map(|semantics| settings.semantics = semantics),
    },
    Setting {
        name: "infer-constraints",
        choices: &["on", "off"],
        meaning: "add the guards that a declaration lacks",
        get: |settings| switch(settings.infer_constraints),
        set: |settings, value| Some(value == "on").map(|on| settings.infer_constraints = on),
    },
    Setting {
        name: "trace",
        choices: &["steps", "tree", "off"],
        meaning: "how `:reduce` shows its work",
        get: |settings| TRACES.iter().filter(|(_, trace)| *trace == settings.trace).map(|(name, _)| *name).collect(),
        set: |settings, value| TRACES.iter().find(|(name, _)| *name == value).map(|&(_, trace)| settings.trace = trace),
    },
    Setting {
        name: "trace-length",
        choices: &[],
        meaning: "the steps shown of a trace, up to 10,000",
        get: |settings| settings.trace_length.to_string(),
        set: |settings, value| number(value, 10_000).map(|length| settings.trace_length = length as usize),
    },
    Setting {
        name: "depth",
        choices: &[],
        meaning: "the levels shown of a derivation, up to 100",
        get: |settings| settings.depth.to_string(),
        set: |settings, value| number(value, 100).map(|depth| settings.depth = depth as usize),
    },
    Setting {
        name: "limit",
        choices: &[],
        meaning: "the most steps that one command may take",
        get: |settings| settings.limit.to_string(),
        set: |settings, value| number(value, u64::MAX).map(|limit| settings.limit = limit),
    },
    Setting {
        name: "print-kinds",
        choices: &["on", "off"],
        meaning: "show hidden kind arguments",
        get: |settings| switch(settings.print_kinds),
        set: |settings, value| Some(value == "on").map(|on| settings.print_kinds = on),
    },
    Setting {
        name: "unicode",
        choices: &["on", "off"],
        meaning: "use symbols outside ASCII",
        get: |settings| switch(settings.unicode),
        set: |settings, value| Some(value == "on").map(|on| settings.unicode = on),
    },
];

impl Settings {
    /// `NAME VALUE`, or one of GHC's flags `-i`, `-X` and `-D`.
    pub(super) fn set(&mut self, text: &str) -> Outcome<()> {
        match text.split_at_checked(2).map(|(flag, rest)| (flag, rest.trim())).filter(|(_, rest)| !rest.is_empty()) {
            Some(("-i", folders)) => self.import_folders.extend(std::env::split_paths(folders)),
            Some(("-X", names)) => {
                self.extensions.extend(names.split_whitespace().map(|name| name.trim_start_matches("-X").into()))
            }
            Some(("-D", define)) => self.defines.push(define.into()),
            _ => {
                let (name, value) = text.split_once([' ', '=']).unwrap_or((text, ""));
                let value = value.trim_start_matches([' ', '=']);
                let setting = SETTINGS.iter().find(|setting| setting.name == name).ok_or_else(|| unknown(name))?;
                let is_listed = setting.choices.is_empty() || setting.choices.contains(&value);
                if !is_listed || (setting.set)(self, value).is_none() {
                    return Err(Fault::unplaced(format!("`{name}` takes {}", setting.values())));
                }
            }
        }
        Ok(())
    }
}

impl Setting {
    fn values(&self) -> String {
        match self.choices {
            [] => format!("a positive number: {}", self.meaning),
            choices => list(choices.iter().map(|choice| format!("`{choice}`")), "or"),
        }
    }
}

fn unknown(name: &str) -> Fault {
    let fault = Fault::unplaced(format!("there is no setting `{name}`"));
    match SETTINGS.iter().find(|setting| setting.choices.contains(&name)) {
        Some(setting) => fault.help(format!("did you mean `:set {} {name}`?", setting.name)),
        None => fault.suggest(name, SETTINGS.iter().map(|setting| setting.name)).help("`:set` alone lists them"),
    }
}
