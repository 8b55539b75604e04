//! How each equation fares against an application. It is worked out after the fact, so reduction pays nothing for it.

use super::Solver;
use crate::types::{Store, Type, Types, Unification, Unifier, Visit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// A part of the application, and the part of the pattern that it clashes with.
    Clash(Type, Type),
    /// This unknown would have to be the first type, which mentions it; the second unrolls that.
    Infinite(Type, Type, Type),
    /// What the application's unknowns would have to be.
    MayApply(Vec<(Type, Type)>),
    /// What the equation's variables are.
    Matches(Vec<(Type, Type)>),
}

impl Solver<'_> {
    /// How one row of patterns fares. The application's unknowns are bound only where they must be.
    pub fn verdict(&self, patterns: &[Type], arguments: &[Type]) -> Verdict {
        let store = self.store;
        let own = store.variables_and_kinds(patterns);
        if let Some(found) = store.matching(patterns, arguments) {
            return Verdict::Matches(
                own.iter().filter_map(|variable| Some((*variable, *found.get(variable)?))).collect(),
            );
        }
        let mut unifier = Unifier::new(store);
        unifier.prefer(own.iter().copied());
        let outcome = unifier.unify(patterns, arguments);
        let theirs = || unifier.bound().iter().copied().filter(|unknown| !own.contains(unknown));
        match outcome {
            Unification::Clash(pattern, argument) => Verdict::Clash(argument, pattern),
            Unification::Unifiable => {
                Verdict::MayApply(theirs().map(|unknown| (unknown, unifier.apply(unknown))).collect())
            }
            Unification::Infinite(blamed) => {
                let rest = store.fresh("…", Type::ANY);
                let unknown = theirs().find(|&unknown| unifier.is_same(unknown, blamed)).unwrap_or(blamed);
                Verdict::Infinite(unknown, unifier.unroll_once(unknown), unifier.unroll(unknown, 3, rest))
            }
        }
    }

    /// Whether a verdict rules the equation out, under this solver's semantics.
    pub fn is_apart(&self, verdict: &Verdict) -> bool {
        matches!(verdict, Verdict::Clash(..)) || (matches!(verdict, Verdict::Infinite(..)) && self.is_constrained())
    }

    /// The first earlier equation that keeps one that matches from firing.
    pub fn opponent(&self, application: Type, position: usize) -> Option<usize> {
        let (head, arguments) = self.store.as_family(application)?;
        let family = self.env.family(head).filter(|family| family.is_closed)?;
        let opposes = |&other: &usize| {
            !self.are_apart(family.equations[other].patterns(), &arguments)
                && !self.are_compatible(family, position, other)
        };
        family.index.candidates(self.store, &arguments).take_while(|&other| other < position).find(opposes)
    }

    /// Whether the patterns would match if hidden kinds were ignored.
    pub fn matches_but_for_kinds(&self, pattern: Type, application: Type) -> bool {
        let (pattern, application) = (without_kinds(self.store, pattern), without_kinds(self.store, application));
        let own = self.store.variables(&[pattern]);
        let lenient: Types =
            own.iter().map(|&variable| self.store.fresh(self.store.variable_name(variable), Type::ANY)).collect();
        let pattern = self.store.instantiate(pattern, &own.into_iter().collect::<Types>(), &lenient);
        self.store.matching(&[pattern], &[application]).is_some()
    }
}

/// The type with `ANY` for each hidden argument.
fn without_kinds(store: &Store, ty: Type) -> Type {
    store.map(ty, |part, _| {
        let applied = store
            .as_family(part)
            .map(|found| (true, found))
            .or_else(|| store.as_constructed(part).map(|found| (false, found)));
        let Some((is_family, (head, arguments))) = applied else { return Visit::Parts };
        let visibilities = store.visibilities(store.constant(head).kind);
        let erase = |(&argument, how)| if how == crate::types::Visibility::Required { argument } else { Type::ANY };
        let erased: Types = arguments.iter().zip(visibilities).map(erase).collect();
        match (erased == arguments, is_family) {
            (true, _) => Visit::Parts,
            (false, true) => Visit::Instead(store.family(head, &erased)),
            (false, false) => Visit::Instead(store.construct(head, &erased)),
        }
    })
}
