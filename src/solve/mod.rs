//! Reduction and entailment. The solver is not trusted: it returns evidence of what fired, what blocked, and why.

mod entail;
mod explain;
mod givens;
mod improve;
mod instances;
mod machine;
mod memo;
mod outside_in;
mod profile;
mod prove;
mod prove_equal;
mod recorder;
mod reduce;
mod select;
mod superclasses;
mod trace;
mod verdict;

pub(crate) use entail::{Resolution, Way};
pub(crate) use explain::Explainer;
pub(crate) use givens::Given;
pub(crate) use instances::Obstacle;
pub(crate) use recorder::Reason;
pub(crate) use reduce::{Query, Reduction};
pub(crate) use select::compatible;
pub(crate) use trace::Snapshot;
pub(crate) use verdict::Verdict;

use crate::cfc::Coercion;
use crate::env::{Env, Semantics};
use crate::types::{Head, Map, OrderedMap, OrderedSet, Set, Store, Substitution, Type};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// What one command may hold in types and frames.
pub(crate) const MAX_BYTES: usize = 1 << 30;

/// How a running command is watched and stopped from outside.
#[derive(Debug, Default)]
pub(crate) struct Signals {
    pub interrupt: AtomicBool,
    pub steps: AtomicU64,
}

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    pub steps: u64,
    pub signals: Arc<Signals>,
}

impl Budget {
    pub fn at_most(&self, steps: u64) -> Budget {
        Budget { steps: steps.min(self.steps), ..self.clone() }
    }

    pub fn is_interrupted(&self) -> bool {
        self.signals.interrupt.load(Ordering::Relaxed)
    }

    /// Says how far a command has come, and whether it may go on.
    pub fn check(&self, steps: u64, bytes: usize) -> Result<(), Limit> {
        self.signals.steps.store(steps, Ordering::Relaxed);
        match () {
            _ if self.is_interrupted() => Err(Limit::Interrupted),
            _ if steps >= self.steps => Err(Limit::Steps),
            _ if bytes > MAX_BYTES => Err(Limit::Memory),
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Steps,
    Memory,
    Interrupted,
    /// The value of this application of a built-in family is too large.
    Literal(Type),
}

/// Why a reduction has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Limit(Limit),
    /// This application needs itself.
    Cycle(Type),
    /// No equation can apply to this application, and nothing assumes that one does.
    Undefined(Type),
}

/// `F τ̄ ~ value` or `a ~ value`, with its proof.
#[derive(Clone, Debug)]
struct Fact {
    value: Type,
    evidence: Coercion,
}

/// `(variable | evidence : application ~ variable)`: the name of a stuck application.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Named {
    pub variable: Type,
    pub evidence: Type,
    pub application: Type,
}

/// What reductions have met on their way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// Each application to which no equation applied, and the number of steps before it.
    pub stuck: OrderedMap<Type, u64>,
    /// The guards that must hold for the applications to be types.
    pub obligations: OrderedSet<Type>,
}

/// **Names.** Reduction handles proper types only. A stuck application gets a name, a fresh variable, which is the
/// paper's evaluation assumption and GHC's flattening at once. [`Solver::unname`] puts the applications back.
#[derive(Clone)]
pub(crate) struct Solver<'a> {
    pub store: &'a Store,
    pub env: &'a Env,
    pub semantics: Semantics,
    pub budget: Budget,
    /// Whether an application outside its family's domain ends a reduction, rather than being named.
    pub is_strict: bool,
    pub steps: u64,
    steps_by_family: Vec<(u64, Head)>,
    pub findings: Findings,
    /// The sides of equations that mention unread names and have borne on a reduction.
    pub unread: OrderedSet<Type>,
    pub names: Vec<Named>,
    meanings: Substitution,
    named: Map<Type, Fact>,
    assumed: givens::Assumed,
    /// The variables that solving may bind.
    pub flexible: Set<Type>,
    pub bindings: Substitution,
}

impl<'a> Solver<'a> {
    pub fn new(store: &'a Store, env: &'a Env, budget: &Budget) -> Self {
        Solver {
            store,
            env,
            semantics: env.semantics,
            budget: budget.clone(),
            is_strict: env.is_constrained(),
            steps: 0,
            steps_by_family: Vec::new(),
            findings: Findings::default(),
            unread: OrderedSet::default(),
            names: Vec::new(),
            meanings: Substitution::default(),
            named: Map::default(),
            assumed: givens::Assumed::default(),
            flexible: Set::default(),
            bindings: Substitution::default(),
        }
    }

    /// A solver that names whatever does not reduce.
    pub fn tolerant(self) -> Self {
        Solver { is_strict: false, ..self }
    }

    pub fn is_constrained(&self) -> bool {
        self.semantics == Semantics::Constrained
    }

    pub fn unname(&self, ty: Type) -> Type {
        self.store.resolve(ty, &self.meanings)
    }

    /// The application that a variable names.
    pub fn meaning(&self, variable: Type) -> Option<Type> {
        self.meanings.get(&variable).copied()
    }

    /// The families that have been applied, the busiest first.
    pub fn families_used(&self) -> Vec<(u64, Head)> {
        let mut used: Vec<_> = self.steps_by_family.iter().copied().filter(|&(_, head)| head != Head::ANY).collect();
        used.sort_by_key(|&(steps, head)| (std::cmp::Reverse(steps), head));
        used
    }
}
