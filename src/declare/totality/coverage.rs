//! Coverage, by splitting a goal until one equation matches all of it.
//!
//! A variable of a promoted data kind is split into its constructors. Any other kind is open, so its variable may
//! be a type that no equation names: it becomes *generic*, and only equations that ask nothing of it still count.

use super::Failure;
use crate::declare::Context;
use crate::env::Family;
use crate::types::{Head, Store, Type, Types, Unification, Unifier};

const MAX_GOALS: usize = 100_000;

struct Goal {
    arguments: Types,
    generic: Vec<Type>,
}

/// The constructors of a kind that has no other inhabitants.
pub(super) fn constructors<'a>(context: Context<'a>, kind: Type) -> Option<&'a [Head]> {
    let data = context.env.data_types.get(&context.store.as_constructed(kind)?.0)?;
    (!data.is_open && !data.constructors.is_empty()).then_some(&data.constructors)
}

/// A constructor at fresh variables, and the unifier that gives it this kind, if it can have it.
pub(super) fn at_kind<'s>(store: &'s Store, constructor: Head, kind: Type) -> Option<(Type, Unifier<'s>)> {
    let rest = |&kind: &Type| store.open(kind).or(store.as_arrow(kind)).map(|(_, rest)| rest);
    let arity = std::iter::successors(Some(store.constant(constructor).kind), rest).count() - 1;
    let parameters = store.parameters(constructor, arity);
    let (value, mut unifier) = (store.construct(constructor, &parameters), Unifier::new(store));
    (unifier.unify(&[store.kind_of(value)], &[kind]) == Unification::Unifiable).then_some((value, unifier))
}

/// The types under a unifier. A variable whose kind it changes is replaced by one of the new kind.
pub(super) fn refine(store: &Store, unifier: &Unifier, types: &[Type]) -> Types {
    let applied: Types = types.iter().map(|&ty| unifier.apply(ty)).collect();
    let mut copies = crate::types::Substitution::default();
    for variable in store.variables_and_kinds(&applied) {
        let kind = store.substitute(unifier.apply(store.kind_of(variable)), &copies);
        copies.extend(
            (kind != store.kind_of(variable)).then(|| (variable, store.fresh(store.variable_name(variable), kind))),
        );
    }
    applied.iter().map(|&ty| store.substitute(ty, &copies)).collect()
}

pub(super) fn check(context: Context, family: &Family) -> Result<(), Failure> {
    let store = context.store;
    let mut goals =
        vec![Goal { arguments: store.parameters(family.head, family.parameters.len()), generic: Vec::new() }];
    for _ in (0..MAX_GOALS).take_while(|_| !context.budget.is_interrupted()) {
        let Some(mut goal) = goals.pop() else { return Ok(()) };
        let rows: Vec<_> = family
            .index
            .candidates(store, &goal.arguments)
            .map(|position| family.equations[position].patterns())
            .collect();
        if rows.iter().any(|patterns| store.matching(patterns, &goal.arguments).is_some()) {
            continue;
        }
        let Some((variable, is_by_constructor)) = rows
            .iter()
            .filter_map(|patterns| demand(store, patterns, &goal))
            .max_by_key(|&(variable, is_by_constructor)| (is_by_constructor, std::cmp::Reverse(variable)))
        else {
            return Err(Failure::Uncovered(store.family(family.head, &goal.arguments)));
        };
        // Two variables that must be equal are worth splitting only if that comes to an end.
        let is_finite = |all: &&[Head]| {
            all.iter()
                .all(|head| context.env.constructors.get(head).is_some_and(|constructor| constructor.fields.is_empty()))
        };
        let kind = store.kind_of(variable);
        let Some(all) = constructors(context, kind).filter(|all| is_by_constructor || is_finite(all)) else {
            goal.generic.push(variable);
            goals.push(goal);
            continue;
        };
        for (value, unifier) in all.iter().rev().filter_map(|&constructor| at_kind(store, constructor, kind)) {
            let split: Types =
                goal.arguments.iter().map(|&argument| store.instantiate(argument, &[variable], &[value])).collect();
            goals.push(Goal { arguments: refine(store, &unifier, &split), generic: goal.generic.clone() });
        }
    }
    Err(Failure::TooComplex)
}

/// A variable of the goal that the patterns need to know, and whether they need a constructor there rather than
/// another variable. `None` says that they cannot match, or that they ask something of a generic variable.
fn demand(store: &Store, patterns: &[Type], goal: &Goal) -> Option<(Type, bool)> {
    let (own, mut unifier) = (store.variables_and_kinds(patterns), Unifier::new(store));
    unifier.prefer(own.iter().copied());
    (unifier.unify(patterns, &goal.arguments) == Unification::Unifiable).then_some(())?;
    let needed: Vec<_> = unifier
        .bound()
        .iter()
        .filter(|unknown| !own.contains(*unknown))
        .map(|&unknown| (unknown, unifier.apply(unknown)))
        .collect();
    if needed.iter().any(|(unknown, image)| goal.generic.contains(unknown) || goal.generic.contains(image)) {
        return None;
    }
    // A kind is learnt by splitting what has that kind, so it is chosen last.
    let is_kind = |unknown| {
        needed
            .iter()
            .any(|&(other, _)| store.mentions(store.kind_of(other), unknown) && store.kind_of(other) != unknown)
    };
    needed
        .iter()
        .map(|&(unknown, image)| (unknown, !store.is_variable(image)))
        .max_by_key(|&(unknown, is_by_constructor)| (!is_kind(unknown), is_by_constructor, std::cmp::Reverse(unknown)))
}
