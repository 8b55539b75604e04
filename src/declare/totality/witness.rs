//! A closed application that has no value. Small arguments are tried on the machine, so a witness is never a guess.

use super::Failure;
use super::coverage::{at_kind, constructors, refine};
use crate::declare::Context;
use crate::env::Semantics;
use crate::solve::{Budget, Halt};
use crate::types::{Head, Tuple, Type, Types};
use std::collections::VecDeque;

const MAX_GOALS: usize = 4000;
const STEPS_EACH: u64 = 1000;
const MAX_STEPS: u64 = 300_000;

pub(super) fn search(context: Context, head: Head, failure: &Failure) -> Option<(Type, Halt)> {
    let (store, family) = (context.store, context.env.family(head)?);
    let mut seeds: Vec<Types> = family.equations.iter().take(200).map(|equation| equation.renamed(store).0).collect();
    seeds.push(store.parameters(head, family.parameters.len()));
    let uncovered = if let Failure::Uncovered(application) = *failure {
        store.as_family(application).map(|(_, arguments)| arguments)
    } else {
        None
    };
    let spare = family
        .equations
        .iter()
        .flat_map(|equation| equation.patterns())
        .filter_map(|pattern| pattern.as_small())
        .max()
        .and_then(|most| Type::small(most + 1));
    uncovered
        .into_iter()
        .map(|arguments| vec![arguments])
        .chain([seeds])
        .find_map(|seeds| search_from(context, head, seeds, spare))
}

/// Breadth first, so that the witness is small.
fn search_from(context: Context, head: Head, seeds: Vec<Types>, spare_number: Option<Type>) -> Option<(Type, Halt)> {
    let (store, budget) = (context.store, Budget { steps: STEPS_EACH, ..context.budget.clone() });
    let (mut goals, mut spent) = (VecDeque::from(seeds), 0);
    for _ in 0..MAX_GOALS {
        let arguments = goals.pop_front().filter(|_| spent < MAX_STEPS)?;
        let variables = store.variables_and_kinds(&arguments);
        let Some(&variable) = variables.first() else {
            let mut solver = Context { budget: &budget, ..context }.solver();
            (solver.semantics, solver.is_strict) = (Semantics::Constrained, true);
            let application = store.family(head, &arguments);
            match solver.reduce(application, false).value {
                Err(halt @ (Halt::Undefined(_) | Halt::Cycle(_))) => return Some((application, halt)),
                _ => spent += solver.steps,
            }
            continue;
        };
        let kind = store.kind_of(variable);
        let heads: Vec<_> =
            constructors(context, kind).map_or_else(|| constructors_ending_in(context, kind), <[Head]>::to_vec);
        let is_kind =
            kind == Type::TYPE && variables.iter().any(|&other| store.mentions(store.kind_of(other), variable));
        let values = is_kind
            .then_some(Type::TYPE)
            .into_iter()
            .chain(literals(context, kind, spare_number))
            .map(|value| (value, crate::types::Unifier::new(store)));
        // With many variables left, a few values for each are all that there is time for.
        let breadth = if variables.len() > 3 { 2 } else { usize::MAX };
        for (value, mut unifier) in
            values.chain(heads.iter().filter_map(|&constructor| at_kind(store, constructor, kind))).take(breadth)
        {
            unifier.unify(&[variable], &[value]);
            goals.push_back(refine(store, &unifier, &arguments));
        }
    }
    None
}

/// For an open kind such as `a -> Type`, the data types that equations are likely to match there.
fn constructors_ending_in(context: Context, kind: Type) -> Vec<Head> {
    if kind == Type::TYPE {
        vec![Head::LIST, Head::MAYBE]
    } else {
        context
            .store
            .as_constructed(kind)
            .and_then(|(head, _)| context.env.data_types.get(&head))
            .map(|data| data.constructors.clone())
            .unwrap_or_default()
    }
}

fn literals(context: Context, kind: Type, spare_number: Option<Type>) -> Vec<Type> {
    let store = context.store;
    let unit = |sort| store.con(Head::tuple(sort, 0));
    match kind {
        Type::TYPE => vec![Type::INT, Type::BOOL, Type::CHAR, unit(Tuple::Type), Type::ORDERING, Type::SYMBOL],
        Type::CONSTRAINT => vec![unit(Tuple::Constraint), store.equality(Type::INT, Type::INT)],
        Type::NATURAL => {
            [0, 1, 2, 3].into_iter().filter_map(Type::small).chain(spare_number).chain(Type::small(1 << 21)).collect()
        }
        Type::SYMBOL => ["", "a", "b", "?"].map(|text| store.symbol(text)).into(),
        Type::CHAR => ['a', 'b', '?'].map(|character| store.character(character)).into(),
        _ => {
            let partial = [
                Type::MAYBE,
                Type::LIST,
                Type::ARROW,
                store.app(Type::ARROW, Type::INT),
                store.con(Head::tuple(Tuple::Type, 2)),
            ];
            let own = context.env.layers(context.scope).flat_map(|scope| &scope.own).map(|&(_, head)| store.con(head));
            let is_data = |&ty: &Type| {
                store.as_constructed(ty).is_some_and(|(head, _)| store.sort(head) == crate::types::Sort::Data)
            };
            partial.into_iter().chain(own).filter(is_data).filter(|&ty| store.kind_of(ty) == kind).take(4).collect()
        }
    }
}
