//! Syntax to `env/`: scope, kinds, well-formedness, compatibility, totality, injectivity and inferred constraints.

pub(crate) mod checks;
mod classes;
mod data;
mod data_families;
mod deriving;
mod equations;
mod generic;
mod group;
mod headers;
mod imports;
mod instances;
pub(crate) mod kinds;
mod names;
pub(crate) mod order;
pub(crate) mod totality;
mod values;

pub(crate) use kinds::{Context, Kinder};
pub(crate) use values::{definition, written_signature};

use crate::env::{Env, Module, Scope, ScopeId};
use crate::solve::Budget;
use crate::syntax::ast::{self, Declaration, UnreadSort};
use crate::syntax::{Dialect, Fault, Name, Span};
use crate::types::{Head, Map, OrderedMap, OrderedSet, Set, Store, Type};
use std::rc::Rc;

/// A report shows no more faults than this.
pub(crate) const MAX_DIAGNOSTICS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Part of tyfam. It is trusted here, and checked by the tests.
    Bundled {
        is_incomplete: bool,
    },
    File,
    Prompt,
}

/// A module, or one entry at the prompt. What it imports is loaded already, or cannot be.
pub(crate) struct Unit<'a> {
    pub module: &'a ast::Module,
    pub name: Name,
    pub dialect: Dialect,
    /// The scope that it adds to, if it is no module of its own.
    pub parent: Option<ScopeId>,
    pub origin: Origin,
    pub infers_constraints: bool,
}

#[derive(Default)]
pub(crate) struct Declared {
    pub scope: ScopeId,
    pub faults: Vec<Fault>,
    /// Each by its class and its position there.
    pub instances: Vec<(Head, usize)>,
    /// Each by its family and its position there.
    pub equations: Vec<(Head, usize)>,
    /// The constraints that were added to each declaration, by its span.
    pub inferred: OrderedMap<Span, Vec<Type>>,
    pub skipped: std::collections::BTreeMap<UnreadSort, usize>,
    pub missing_modules: Vec<Name>,
    /// It has a prelude of its own that was not read, and the standard one stands in.
    pub assumes_prelude: bool,
    pub opaque: OrderedSet<Head>,
}

struct Declarer<'a> {
    store: &'a Store,
    env: &'a mut Env,
    budget: &'a Budget,
    unit: &'a Unit<'a>,
    /// The declarations that are not refused yet, with the instances of closed classes after their class.
    declarations: Vec<&'a Declaration>,
    declared: Declared,
    /// The head that each name in a binding position declares.
    heads: Map<Span, Head>,
    /// Each family that has gained equations, and how many it had.
    extended: OrderedMap<Head, usize>,
    /// Each data type, or instance of a data family, with its constructors and what it derives.
    deriving: Vec<(Type, Vec<Head>, &'a ast::DataBody)>,
    /// Where applications were written, for the errors of later checks.
    places: Vec<(Type, Span)>,
}

/// Declares a unit. A faulty declaration costs only itself and what depends on it.
pub(crate) fn declare(store: &Store, env: &mut Env, budget: &Budget, unit: &Unit) -> Declared {
    let before = (unit.origin == Origin::File).then(|| env.clone());
    let (mut refused, mut earlier_faults) = (Set::default(), Vec::new());
    // Some checks need every declaration in place. If they refuse one, the rest are declared again without it.
    for round in 1.. {
        let scope = env.add_scope(Scope::new(unit.parent, unit.name.clone(), unit.dialect));
        env.scope_mut(scope).infers_constraints = unit.infers_constraints;
        let declared = Declared { scope, ..Declared::default() };
        let mut declarer = Declarer {
            store,
            env,
            budget,
            unit,
            declarations: Vec::new(),
            declared,
            heads: Map::default(),
            extended: OrderedMap::default(),
            deriving: Vec::new(),
            places: Vec::new(),
        };
        let late = declarer.run(&refused);
        let culprits: Vec<_> =
            late.iter().filter(|fault| fault.is_error()).filter_map(|fault| declarer.culprit(fault.span())).collect();
        let mut declared = declarer.declared;
        if let Some(before) = before.as_ref().filter(|_| !culprits.is_empty() && round < 8 && !budget.is_interrupted())
        {
            *env = before.clone();
            refused.extend(culprits);
            earlier_faults.extend(late.into_iter().filter(Fault::is_error));
            continue;
        }
        declared.faults.extend(earlier_faults.into_iter().chain(late));
        declared.faults.sort_by_key(Fault::span);
        declared.faults.dedup_by(|first, second| (first.span(), first.message()) == (second.span(), second.message()));
        return declared;
    }
    Declared::default()
}

impl<'a> Declarer<'a> {
    fn context(&self) -> Context<'_> {
        Context { store: self.store, env: self.env, scope: self.declared.scope, budget: self.budget }
    }

    fn scope(&mut self) -> &mut Scope {
        self.env.scope_mut(self.declared.scope)
    }

    fn head(&self, name: &ast::Ident) -> Head {
        self.heads.get(&name.span).copied().unwrap_or(Head::ANY)
    }

    fn is_bundled(&self) -> bool {
        matches!(self.unit.origin, Origin::Bundled { .. })
    }

    /// Returns the faults of the checks that come last.
    fn run(&mut self, refused: &Set<Span>) -> Vec<Fault> {
        self.import_all();
        self.name_all(refused);
        for group in self.groups() {
            if self.budget.is_interrupted() {
                return vec![Fault::unplaced("interrupted")];
            }
            self.declare_group(&group);
            self.scope().is_riddled = self.declared.faults.len() > MAX_DIAGNOSTICS;
        }
        self.scope().is_riddled = false;
        self.derive_all();
        self.sort_equations();
        self.declare_values();
        let late = self.check_all();
        if self.unit.origin != Origin::Prompt {
            let (exports, is_incomplete) = self.exports();
            let module = Module { scope: self.declared.scope, exports, is_incomplete, is_bundled: self.is_bundled() };
            self.env.modules.insert(self.unit.name.clone(), Rc::new(module));
        }
        late
    }

    /// The innermost declaration around a place.
    fn culprit(&self, place: Span) -> Option<Span> {
        let after =
            self.declarations.partition_point(|declaration| declaration.span <= Span { end: u32::MAX, ..place });
        let near = self.declarations[..after].iter().rev().chain(&self.declarations[after..]);
        near.map(|declaration| declaration.span).find(|span| span.contains(place))
    }
}
