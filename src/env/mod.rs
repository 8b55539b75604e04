//! Plain tables: modules, names, data types, classes, instances and families.

mod class;
mod family;
mod program;
mod scope;
mod value;

pub(crate) use class::{Class, Instance};
pub(crate) use family::{Equation, Family, Totality};
pub(crate) use program::{Call, Instruction, Operand, Program, Test};
pub(crate) use scope::{Lookup, Module, Namespace, Scope, ScopeId};
pub(crate) use value::{Constructor, DataType, Definition, Scheme, Value};

use crate::syntax::Name;
use crate::types::{Head, Map, OrderedMap, OrderedSet, Set, Store, Type, Types};
use std::rc::Rc;

/// Whose rules give families their meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// The paper's: a family is guarded by a class, and there are no infinite types.
    #[default]
    Constrained,
    /// Today's Haskell: every application is a type.
    Ghc,
}

impl std::fmt::Display for Semantics {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(if *self == Semantics::Ghc { "ghc" } else { "constrained" })
    }
}

impl std::str::FromStr for Semantics {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let named = [Semantics::Constrained, Semantics::Ghc]
            .into_iter()
            .find(|known| name.eq_ignore_ascii_case(&known.to_string()));
        named.ok_or_else(|| "the semantics are `constrained` and `ghc`".into())
    }
}

impl Semantics {
    pub(crate) fn other(self) -> Semantics {
        if self == Semantics::Ghc { Semantics::Constrained } else { Semantics::Ghc }
    }
}

#[derive(Debug)]
pub(crate) struct Synonym {
    pub parameters: Types,
    pub body: Type,
}

type FindModule = fn(&str) -> Option<&'static str>;

/// Entries are shared, so a copy to return to is cheap.
#[derive(Clone, Default)]
pub(crate) struct Env {
    pub semantics: Semantics,
    /// By the index of the head, as reduction looks here at every step.
    families: Vec<Option<Rc<Family>>>,
    pub classes: Map<Head, Rc<Class>>,
    pub data_types: Map<Head, Rc<DataType>>,
    pub constructors: Map<Head, Rc<Constructor>>,
    pub synonyms: Map<Head, Rc<Synonym>>,
    pub values: Map<Head, Rc<Value>>,
    pub modules: OrderedMap<Name, Rc<Module>>,
    /// One head for each unknown name, whichever modules use it.
    pub opaque: Map<Name, Head>,
    /// The newest class whose dictionary has each name. Those names are in scope everywhere.
    pub dictionaries: Map<Name, Head>,
    /// Finds the bundled module that declares a type, even one that is not loaded.
    pub home_of: Option<FindModule>,
    scopes: Vec<Rc<Scope>>,
}

impl Env {
    pub fn new(store: &Store, semantics: Semantics) -> Self {
        let mut env = Env { semantics, ..Env::default() };
        value::wire(store, &mut env);
        env
    }

    pub fn is_constrained(&self) -> bool {
        self.semantics == Semantics::Constrained
    }

    #[inline]
    pub fn family(&self, head: Head) -> Option<&Family> {
        self.families.get(head.index())?.as_deref()
    }

    pub fn family_mut(&mut self, head: Head) -> Option<&mut Family> {
        self.families.get_mut(head.index())?.as_mut().map(Rc::make_mut)
    }

    pub fn add_family(&mut self, family: Family) {
        let index = family.head.index();
        self.families.resize(self.families.len().max(index + 1), None);
        self.families[index] = Some(Rc::new(family));
    }

    pub fn class_mut(&mut self, head: Head) -> &mut Class {
        Rc::make_mut(self.classes.entry(head).or_default())
    }

    /// The variables that a type determines: those outside families, or at their injective positions.
    pub fn injective_variables(&self, store: &Store, ty: Type) -> OrderedSet<Type> {
        let (mut shown, mut pending, mut seen) = (Vec::new(), vec![ty], Set::default());
        while let Some(next) = pending.pop() {
            store.walk(next, |part| {
                let inner = store.as_family(part).map(|(head, arguments)| (self.family(head), arguments));
                let injective = inner.iter().flat_map(|(family, arguments)| {
                    family.iter().flat_map(|family| &family.injective).map(|&position| arguments[position])
                });
                pending.extend(injective.filter(|&argument| seen.insert(argument)));
                shown.extend(Some(part).filter(|&part| store.is_variable(part)));
                inner.is_none() && !store.is_ground(part)
            });
        }
        store.variables_and_kinds(&shown)
    }

    /// The constraints, then their superclasses, as far as a search of modest size finds them.
    pub fn with_superclasses(&self, store: &Store, constraints: &[Type]) -> Vec<Type> {
        let (mut all, mut seen): (_, Set<_>) = (constraints.to_vec(), constraints.iter().copied().collect());
        for position in 0..constraints.len() + 100 {
            let Some(&constraint) = all.get(position) else { break };
            let class = store
                .as_constructed(constraint)
                .and_then(|(head, arguments)| Some((self.classes.get(&head)?, arguments)));
            let parents = class
                .map(|(class, arguments)| class.superclasses_at(store, &arguments))
                .or(store.as_conjunction(constraint));
            all.extend(parents.into_iter().flatten().filter(|&parent| seen.insert(parent)));
        }
        all
    }

    /// The constraints that guard a family's application (§4.1, §7.2).
    pub fn guards(&self, store: &Store, application: Type) -> Types {
        let found = store.as_family(application).and_then(|(head, arguments)| Some((self.family(head)?, arguments)));
        found.map(|(family, arguments)| family.guards(store, &arguments)).unwrap_or_default()
    }
}
