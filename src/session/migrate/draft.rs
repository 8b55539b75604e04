//! The migrated text, in paragraphs that know where they came from.

use super::classes::Classes;
use super::declarations::Writer;
use crate::report::prose::plain;
use crate::session::loading::Source;
use crate::session::queries::Ask;
use crate::syntax::{Fault, Name, Span};
use crate::types::{Map, OrderedMap, OrderedSet, Set};
use std::ops::Range;

const BETWEEN: &str = "\n\n";

#[derive(Clone, PartialEq)]
pub(super) enum Subject {
    /// The header and the imports.
    Opening,
    /// The class or an instance that a family has become.
    Family(Name),
    /// Any other declaration, by its place in the original.
    Other(Span),
}

pub(super) struct Draft {
    paragraphs: Vec<(String, Subject)>,
    /// Each family that has a new class, by its own name and by the class's.
    families: Map<String, Name>,
    pub notes: Vec<String>,
}

/// What earlier rounds found cannot be migrated, with the reasons.
#[derive(Default)]
pub(super) struct Exceptions {
    /// The families whose instances must give the kinds of their variables.
    pub explicit: Set<Name>,
    /// The families that stay free-standing.
    pub kept: OrderedMap<Name, String>,
    pub dropped: Map<Span, String>,
}

impl Exceptions {
    pub fn len(&self) -> usize {
        self.explicit.len() + self.kept.len() + self.dropped.len()
    }

    /// Each family's class failed, for the reason given. It has a second chance, with all its kinds written out.
    pub fn retreat(&mut self, failures: OrderedMap<Name, String>) {
        for (name, why) in failures {
            if !self.explicit.insert(name.clone()) {
                self.kept.insert(name, why);
            }
        }
    }
}

impl Draft {
    pub fn new(ask: &Ask, units: &[usize], exceptions: &Exceptions) -> Draft {
        let (mut notes, mut imports) = (Vec::new(), OrderedSet::default());
        let classes = Classes::choose(ask, units, exceptions, &mut notes);
        let mut paragraphs = Vec::new();
        for &position in units {
            let writer = Writer::new(ask, position, &classes);
            paragraphs.extend(writer.paragraphs(&exceptions.dropped, &mut notes));
            imports.extend(writer.imports());
        }
        // `f, g :: T` is one declaration in the text, and so is a pragma for two families.
        paragraphs.dedup();
        let imports: String = imports.iter().map(|import| format!("\n{import}")).collect();
        let header = header(&ask.script.units[units[0]]);
        paragraphs
            .insert(0, (format!("{header}{}{imports}", if imports.is_empty() { "" } else { "\n" }), Subject::Opening));
        let names = classes.names().map(|(family, class)| (ask.store.name(family), class));
        let families =
            names.flat_map(|(family, class)| [(family.to_string(), family.clone()), (class.clone(), family)]).collect();
        Draft { paragraphs, families, notes }
    }

    pub fn text(&self) -> String {
        self.paragraphs.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(BETWEEN) + "\n"
    }

    /// The text with the notes as comments.
    pub fn with_notes(&self) -> String {
        let comments: String =
            self.notes.iter().map(|note| format!("-- {}\n", plain(note).replace('\n', " "))).collect();
        format!("{}{}{comments}", self.text(), if comments.is_empty() { "" } else { "\n" })
    }

    pub fn wrapped(&self) -> impl Iterator<Item = &Name> {
        self.paragraphs
            .iter()
            .filter_map(|(_, subject)| if let Subject::Family(name) = subject { Some(name) } else { None })
    }

    /// Where each paragraph starts in the text.
    fn starts(&self) -> Vec<usize> {
        let advance = |next: &mut usize, (text, _): &(String, _)| {
            Some(std::mem::replace(next, *next + text.len() + BETWEEN.len()))
        };
        self.paragraphs.iter().scan(0, advance).collect()
    }

    /// Replaces ranges of the text. None may overlap another, or leave its paragraph.
    pub fn edit(&mut self, mut edits: Vec<(Range<usize>, String)>) {
        let starts = self.starts();
        edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
        for (range, new) in edits {
            let position = starts.partition_point(|&start| start <= range.start) - 1;
            self.paragraphs[position]
                .0
                .replace_range(range.start - starts[position]..range.end - starts[position], &new);
        }
    }

    pub fn import(&mut self, line: &str) {
        let (opening, _) = &mut self.paragraphs[0];
        if !opening.lines().any(|known| known == line) {
            *opening += &format!("{}\n{line}", if opening.contains("\nimport ") { "" } else { "\n" });
        }
    }

    /// Makes an exception for each error in the text. A declaration is left out only when no family is to blame.
    pub fn blame(&self, errors: &[Fault], exceptions: &mut Exceptions) {
        let (starts, before, mut failures, mut dropped) =
            (self.starts(), exceptions.len(), OrderedMap::default(), Vec::new());
        for fault in errors {
            let (offset, message) = (fault.span().start as usize, fault.message());
            let mut mentioned = message.split('`').skip(1).step_by(2).flat_map(|code| code.split([' ', '(', ')']));
            let family = mentioned.find_map(|word| self.families.get(word)).cloned();
            match (&self.paragraphs[starts.partition_point(|&start| start <= offset) - 1].1, family) {
                (Subject::Family(name), _) => {
                    _ = failures.insert(name.clone(), format!("as a class it is refused: {message}"))
                }
                (_, Some(name)) => _ = exceptions.kept.insert(name, format!("a use of it would be refused: {message}")),
                (&Subject::Other(span), None) => dropped.push((span, message.to_string())),
                (Subject::Opening, None) => {}
            }
        }
        exceptions.retreat(failures);
        if exceptions.len() == before {
            exceptions.dropped.extend(dropped);
        }
    }
}

/// The pragma keeps the extensions that change a meaning. There is no export list, as the definitions are gone.
fn header(unit: &Source) -> String {
    let dialect = unit.dialect;
    let switches = [
        (true, if dialect.poly_kinds { "PolyKinds" } else { "NoPolyKinds" }),
        (dialect.data_kinds, "DataKinds"),
        (dialect.derives_any_class, "DeriveAnyClass"),
        (!dialect.star_is_type, "NoStarIsType"),
        (!dialect.implicit_prelude, "NoImplicitPrelude"),
        (dialect.magic_hash, "MagicHash"),
    ];
    let extensions: Vec<_> = switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, name)| name).collect();
    let module = unit.module.name.as_ref().map(|name| format!("\nmodule {} where", name.name)).unwrap_or_default();
    format!("{{-# LANGUAGE {} #-}}{module}", extensions.join(", "))
}
