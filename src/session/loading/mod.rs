//! From files and entries to an environment. Reading makes a [`Script`], which has no semantics; declaring that
//! makes a [`World`].

mod bundled;
mod reader;
mod world;

pub(super) use reader::Reader;
pub(super) use world::World;

use super::Settings;
use crate::declare::Origin;
use crate::syntax::ast::Module;
use crate::syntax::{Dialect, Fault, Name, Sources, Token};
use std::path::PathBuf;
use std::rc::Rc;

/// What a fresh prompt sees. The paper's `Nat` is Peano's, so `GHC.TypeLits` lends its kind the name `Natural`.
const OPENING: &str =
    "import Prelude; import Data.Kind; import Data.Proxy; import GHC.TypeLits hiding (Nat); import Examples";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Imported,
    /// A module that the user asked for: the prompt sees its top level.
    Root,
    /// An entry, or a file with no header and no import: it sees what the prompt sees.
    AtPrompt,
}

/// A parsed module or entry.
#[derive(Clone)]
pub(super) struct Source {
    pub module: Module,
    pub name: Name,
    pub dialect: Dialect,
    pub origin: Origin,
    pub role: Role,
    pub infers_constraints: bool,

    pub path: Option<PathBuf>,
    /// Kept for what the user asked for, which `:migrate` may rewrite.
    pub tokens: Vec<Token>,
    /// What reading it drew.
    pub faults: Vec<Fault>,
}

/// All that has been loaded and entered, each after what it imports.
#[derive(Clone, Default)]
pub(super) struct Script {
    pub sources: Sources,
    pub units: Vec<Rc<Source>>,
    /// How many of the units every session starts with.
    pub opening: usize,
    /// The text of each file that was read, `.cabal` files and includes among them, for `:save`.
    pub files: Vec<(PathBuf, Rc<str>)>,
    /// The working folder that a restored session's paths start from.
    pub folder: Option<PathBuf>,
    /// Each load and entry, and how long the script was before it.
    pub events: Vec<(Event, Length)>,
    /// How many of the events a saved session brought. They are undone as one.
    pub restored: usize,
}

#[derive(Clone)]
pub(super) enum Event {
    Load(PathBuf, Settings),
    Entry(String, Settings),
}

#[derive(Clone, Copy)]
pub(super) struct Length {
    sources: usize,
    pub units: usize,
    files: usize,
    events: usize,
}

/// Whether tyfam has a module of this name compiled in.
pub(super) fn is_bundled(module: &str) -> bool {
    bundled::all().any(|bundled| bundled.name == module)
}

impl Script {
    pub fn new(settings: &Settings) -> Script {
        let mut script = Script::default();
        // The opening is tested, so it has no fault to report.
        _ = Reader::new(&mut script, settings).entry(OPENING, 0);
        Script { opening: script.units.len(), ..script }
    }

    pub fn length(&self) -> Length {
        Length {
            sources: self.sources.count(),
            units: self.units.len(),
            files: self.files.len(),
            events: self.events.len(),
        }
    }

    pub fn truncate(&mut self, length: Length) {
        self.sources.truncate(length.sources);
        self.units.truncate(length.units);
        self.files.truncate(length.files);
        self.events.truncate(length.events);
    }

    /// The units that the user asked for or typed, with their positions.
    pub fn own_units(&self) -> impl DoubleEndedIterator<Item = (usize, &Source)> {
        self.units
            .iter()
            .map(|unit| &**unit)
            .enumerate()
            .skip(self.opening)
            .filter(|(_, unit)| unit.role != Role::Imported)
    }
}
