//! Names for the heads in a printed type, which the module need not have had in scope.

use crate::env::{Lookup, Namespace, ScopeId};
use crate::session::queries::Ask;
use crate::syntax::{Name, name};
use crate::types::{Head, OrderedSet, Printer, Sort};
use std::cell::{Cell, RefCell};

pub(super) struct Speller<'a> {
    ask: &'a Ask<'a>,
    scope: ScopeId,
    /// What the names so far need.
    pub imports: RefCell<OrderedSet<String>>,
    /// A head was printed that its module does not export.
    pub has_failed: Cell<bool>,
}

impl<'a> Speller<'a> {
    pub fn new(ask: &'a Ask<'a>, scope: ScopeId) -> Self {
        Speller { ask, scope, imports: RefCell::default(), has_failed: Cell::default() }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.ask.store, |head| self.spell(head))
    }

    fn spell(&self, head: Head) -> Name {
        let (store, env, constant) = (self.ask.store, self.ask.context.env, self.ask.store.constant(head));
        let namespace = if constant.sort == Sort::Constructor { Namespace::Value } else { Namespace::Type };
        let reaches = |name: &&str| env.lookup(self.scope, namespace, name) == Lookup::Found(head);
        if let Sort::ClassOf(family) = constant.sort {
            return format!("(class {})", name::prefix(&self.spell(family))).into();
        }
        if head.as_tuple().is_some() || reaches(&&*constant.name) {
            return env.spelling(store, self.scope, head);
        }
        let aliases = env.names(self.scope, namespace).filter(|alias| name::unqualified(alias) == constant.name);
        let name = aliases.filter(reaches).min().map_or_else(|| self.import(head, namespace), Name::from);
        if namespace == Namespace::Value { format!("'{name}").into() } else { name }
    }

    /// Imports the head, by a qualified name if its own has another meaning here.
    fn import(&self, head: Head, namespace: Namespace) -> Name {
        let (store, env, constant) = (self.ask.store, self.ask.context.env, self.ask.store.constant(head));
        let module = match head {
            Head::TYPE | Head::CONSTRAINT => "Data.Kind",
            Head::NATURAL | Head::SYMBOL => "GHC.TypeLits",
            _ => &constant.module,
        };
        let is_exported =
            |module: &str| env.modules.get(module).is_some_and(|module| module.exports.contains(&(namespace, head)));
        if !is_exported(&constant.module) {
            // An unread name is opaque again wherever the text mentions it.
            self.has_failed.set(self.has_failed.get() || constant.sort != Sort::Opaque);
            return constant.name.clone();
        }
        let is_free = |namespace| env.lookup(self.scope, namespace, &constant.name) == Lookup::Missing;
        let (line, name) = match namespace {
            Namespace::Type if is_free(Namespace::Type) && is_free(Namespace::Value) => {
                let marker = if name::is_operator(&constant.name) { "type " } else { "" };
                (format!("import {module} ({marker}{})", name::prefix(&constant.name)), constant.name.clone())
            }
            _ => (format!("import qualified {module}"), format!("{module}.{}", store.name(head)).into()),
        };
        self.imports.borrow_mut().insert(line);
        name
    }
}
