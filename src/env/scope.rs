//! What names mean in a module, or at the prompt.

use super::Env;
use crate::syntax::{Dialect, Name, name};
use crate::types::{Head, MAX_TUPLE, Map, Printer, Sort, Store, Tuple};
use smallvec::SmallVec;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Type,
    Value,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ScopeId(usize);

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// The scope that this one shadows.
    pub parent: Option<ScopeId>,
    pub module: Name,
    pub dialect: Dialect,
    /// By the name as written, qualifier and all. More than one head is an ambiguity.
    names: Map<(Namespace, Name), SmallVec<[Head; 1]>>,
    /// What was declared here, in order.
    pub own: Vec<(Namespace, Head)>,
    /// The qualifiers under which a name may come from something unread. The empty one stands for none.
    pub unread: Vec<Name>,
    /// It imports more than the Prelude from `base`, or what was not read, so an unknown value may be a real one.
    pub lacks_values: bool,
    /// So many faults have been found that no more will be shown, and suggestions are not worth their time.
    pub is_riddled: bool,
    /// It was declared with `infer-constraints` on.
    pub infers_constraints: bool,
}

impl Scope {
    pub fn new(parent: Option<ScopeId>, module: Name, dialect: Dialect) -> Self {
        Scope { parent, module, dialect, ..Scope::default() }
    }

    pub fn add(&mut self, namespace: Namespace, name: Name, head: Head) {
        let heads = self.names.entry((namespace, name)).or_default();
        heads.extend((!heads.contains(&head)).then_some(head));
    }

    /// Adds a name that hides what was imported under it.
    pub fn set(&mut self, namespace: Namespace, name: Name, head: Head) {
        self.names.insert((namespace, name), [head].into());
    }

    /// Lets `choose` drop heads from each name that has several.
    pub fn disambiguate(&mut self, choose: impl Fn(&mut SmallVec<[Head; 1]>)) {
        self.names.values_mut().filter(|heads| heads.len() > 1).for_each(choose);
    }

    pub fn entries(&self) -> impl Iterator<Item = (Namespace, &Name, Head)> {
        self.names.iter().flat_map(|((namespace, name), heads)| heads.iter().map(move |&head| (*namespace, name, head)))
    }
}

#[derive(Debug)]
pub(crate) struct Module {
    pub scope: ScopeId,
    pub exports: Vec<(Namespace, Head)>,
    /// It exports names that tyfam has not read.
    pub is_incomplete: bool,
    pub is_bundled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    Found(Head),
    Ambiguous(Head, Head),
    Missing,
}

impl Lookup {
    pub fn found(self) -> Option<Head> {
        if let Lookup::Found(head) = self { Some(head) } else { None }
    }
}

/// Names that are syntax, and so in every scope.
fn built_in(namespace: Namespace, name: &str) -> Option<Head> {
    let tuple = |sort| {
        name::tuple_width(name)
            .filter(|&width| width <= MAX_TUPLE && !name.contains(' '))
            .map(|width| Head::tuple(sort, width))
    };
    match (namespace, name) {
        (Namespace::Type, "->") => Some(Head::ARROW),
        (Namespace::Type, "~") => Some(Head::EQUALS),
        (Namespace::Type, "[]") => Some(Head::LIST),
        (Namespace::Value, "[]") => Some(Head::NIL),
        (Namespace::Value, ":") => Some(Head::CONS),
        (Namespace::Type, _) => tuple(Tuple::Type),
        (Namespace::Value, _) => tuple(Tuple::Value),
    }
}

impl Env {
    pub fn add_scope(&mut self, scope: Scope) -> ScopeId {
        self.scopes.push(Rc::new(scope));
        ScopeId(self.scopes.len() - 1)
    }

    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0]
    }

    pub fn scope_mut(&mut self, id: ScopeId) -> &mut Scope {
        Rc::make_mut(&mut self.scopes[id.0])
    }

    /// A scope and those that it shadows.
    pub fn layers(&self, id: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self.scope(id)), |scope| scope.parent.map(|parent| self.scope(parent)))
    }

    pub fn lookup(&self, scope: ScopeId, namespace: Namespace, name: &str) -> Lookup {
        let key = (namespace, Name::from(name));
        match self.layers(scope).find_map(|layer| layer.names.get(&key)).map(|heads| &heads[..]) {
            Some([only]) => Lookup::Found(*only),
            Some([first, second, ..]) => Lookup::Ambiguous(*first, *second),
            _ => built_in(namespace, name)
                .or_else(|| self.in_any_module(scope, namespace, name))
                .or_else(|| self.dictionary(namespace, name))
                .map_or(Lookup::Missing, Lookup::Found),
        }
    }

    fn dictionary(&self, namespace: Namespace, name: &str) -> Option<Head> {
        self.dictionaries
            .get(name)
            .map(|class| if namespace == Namespace::Type { class.dictionary() } else { class.dictionary_constructor() })
    }

    /// At the prompt, `Module.Name` reaches all that a loaded module sees, with no import.
    fn in_any_module(&self, scope: ScopeId, namespace: Namespace, name: &str) -> Option<Head> {
        let (Some(module), base) = name::split(name) else { return None };
        self.scope(scope).parent?;
        self.lookup(self.modules.get(module)?.scope, namespace, base).found()
    }

    /// A name of a bundled module, whatever is in scope.
    pub fn standard(&self, module: &str, namespace: Namespace, name: &str) -> Option<Head> {
        self.lookup(self.modules.get(module)?.scope, namespace, name).found()
    }

    pub fn names(&self, scope: ScopeId, namespace: Namespace) -> impl Iterator<Item = &str> {
        let entries = self.layers(scope).flat_map(Scope::entries);
        entries.filter(move |entry| entry.0 == namespace).map(|(_, name, _)| name.as_str())
    }

    pub fn is_bundled(&self, store: &Store, head: Head) -> bool {
        let constant = store.constant(head);
        let is_wired = constant.module.is_empty() && constant.span == Default::default();
        is_wired || self.modules.get(&constant.module).is_some_and(|module| module.is_bundled)
    }

    /// A printer whose output means the same when it is typed in this scope.
    pub fn printer<'a>(&'a self, store: &'a Store, scope: ScopeId) -> Printer<'a> {
        let known = std::cell::RefCell::new(Map::default());
        Printer::new(store, move |head| {
            known.borrow_mut().entry(head).or_insert_with(|| self.spelling(store, scope, head)).clone()
        })
    }

    /// How a head is written in a scope.
    pub fn spelling(&self, store: &Store, scope: ScopeId, head: Head) -> Name {
        let constant = store.constant(head);
        if let Sort::ClassOf(family) = constant.sort {
            return format!("(class {})", name::prefix(&self.spelling(store, scope, family))).into();
        }
        let namespace =
            if matches!(constant.sort, Sort::Constructor | Sort::Value) { Namespace::Value } else { Namespace::Type };
        let is_shadowed = !matches!(self.lookup(scope, namespace, &constant.name), Lookup::Missing)
            && self.lookup(scope, namespace, &constant.name) != Lookup::Found(head);
        let qualified = Name::from(format!("{}.{}", constant.module, constant.name));
        let means_head = |name: &&str| self.lookup(scope, namespace, name) == Lookup::Found(head);
        let is_missing = self.lookup(scope, namespace, &constant.name) == Lookup::Missing;
        let aliased = || {
            let names = self.names(scope, namespace).filter(|name| name::unqualified(name) == constant.name);
            names.filter(means_head).min_by_key(|name| (name.len(), *name))
        };
        let written = (is_shadowed || is_missing).then(aliased).flatten();
        let written = written.or(Some(qualified.as_str()).filter(|name| is_shadowed && means_head(name)));
        // Operators are printed bare, as `2 + n` reads better than `2 GHC.TypeLits.+ n`.
        let name = written.filter(|name| !name::is_operator(name)).map_or(constant.name.clone(), Name::from);
        let needs_tick =
            constant.sort == Sort::Constructor && self.lookup(scope, Namespace::Type, &name) != Lookup::Missing;
        if needs_tick { format!("'{name}").into() } else { name }
    }
}
