//! The migrated text, in paragraphs that know where they came from.

use super::classes::Classes;
use super::declarations::Writer;
use crate::env::{Lookup, Namespace, ScopeId};
use crate::report::prose::plain;
use crate::session::loading::Source;
use crate::session::queries::Ask;
use crate::syntax::{Fault, Name, Span, name};
use crate::types::{Head, Map, OrderedMap, OrderedSet, Sort};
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
    /// The family of each new class, by the class's name.
    families: Map<String, Name>,
    pub notes: Vec<String>,
}

/// What earlier rounds found cannot be migrated, with the reasons.
#[derive(Default)]
pub(super) struct Exceptions {
    /// The families that stay free-standing.
    pub kept: OrderedMap<Name, String>,
    pub dropped: Map<Span, String>,
}

impl Exceptions {
    pub fn len(&self) -> usize {
        self.kept.len() + self.dropped.len()
    }

    pub fn keep_changed<'n>(&mut self, families: impl Iterator<Item = &'n Name>) {
        self.kept.extend(
            families.map(|name| (name.clone(), "its equations would hold at other kinds inside instances".into())),
        );
    }
}

impl Draft {
    pub fn new(ask: &Ask, units: &[usize], exceptions: &Exceptions) -> Draft {
        let (mut notes, mut imports) = (Vec::new(), OrderedSet::default());
        let classes = Classes::choose(ask, units, &exceptions.kept, &mut notes);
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
        let families = classes.names().map(|(family, class)| (class.clone(), ask.store.name(family))).collect();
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
        let (starts, kept, mut dropped) = (self.starts(), exceptions.kept.len(), Vec::new());
        for fault in errors {
            let (position, message) =
                (starts.partition_point(|&start| start <= fault.span().start as usize) - 1, fault.message());
            let needed = message.split(['`', ' ', '(', ')']).find_map(|word| self.families.get(word));
            match (&self.paragraphs[position].1, needed) {
                (Subject::Family(name), _) => {
                    _ = exceptions.kept.insert(name.clone(), format!("as a class it is refused: {message}"))
                }
                (_, Some(name)) => {
                    _ = exceptions.kept.insert(name.clone(), format!("a use of it would be refused: {message}"))
                }
                (&Subject::Other(span), None) => dropped.push((span, message.to_string())),
                (Subject::Opening, None) => {}
            }
        }
        if exceptions.kept.len() == kept {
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

/// How the text can name a head that a printed type mentions.
pub(super) enum Reach {
    InScope,
    Import(String),
    /// Its module does not export it.
    Hidden,
}

pub(super) fn reach(ask: &Ask, scope: ScopeId, head: Head) -> Reach {
    let (store, env) = (ask.store, ask.context.env);
    let head = if let Sort::ClassOf(family) = store.sort(head) { family } else { head };
    let constant = store.constant(head);
    let namespace = if constant.sort == Sort::Constructor { Namespace::Value } else { Namespace::Type };
    if constant.sort == Sort::Opaque || env.lookup(scope, namespace, &constant.name) != Lookup::Missing {
        return Reach::InScope;
    }
    let module = match head {
        Head::TYPE | Head::CONSTRAINT => "Data.Kind",
        Head::NATURAL | Head::SYMBOL => "GHC.TypeLits",
        _ if env.modules.get(&constant.module).is_some_and(|module| module.exports.contains(&(namespace, head))) => {
            &constant.module
        }
        _ => return Reach::Hidden,
    };
    let item = match constant.parent.filter(|_| namespace == Namespace::Value) {
        Some(data) => format!("{} (..)", name::prefix(&store.name(data))),
        None if name::is_operator(&constant.name) => format!("type ({})", constant.name),
        None => constant.name.to_string(),
    };
    Reach::Import(format!("import {module} ({item})"))
}
