//! Whether the calls of an equation have values, and what is known of those values.

use super::Failure;
use crate::declare::Context;
use crate::env::Family;
use crate::types::{Builtin, Head, Type, Types};

/// The longest run of literal equations that is searched for a countdown's base cases.
const MAX_BASE_CASES: u64 = 64;

/// Whether earlier equations take every case in which `variable` is below `bound`.
fn is_at_least(context: Context, family: &Family, position: usize, variable: Type, bound: u64) -> bool {
    let store = context.store;
    let is_taken = |value: Type| {
        let case: Types = family.equations[position]
            .patterns()
            .iter()
            .map(|&pattern| store.instantiate(pattern, &[variable], &[value]))
            .collect();
        family
            .index
            .candidates(store, &case)
            .any(|earlier| earlier < position && store.matching(family.equations[earlier].patterns(), &case).is_some())
    };
    family.is_closed && bound <= MAX_BASE_CASES && (0..bound).filter_map(Type::small).all(is_taken)
}

/// For arithmetic that is sure to have a value no greater than its first argument: that argument, and whether the
/// value is strictly less. In `F 0 = …; F n = F (n - 1)`, the first equation makes `n - 1` such a value.
pub(super) fn bounded(context: Context, family: &Family, position: usize, application: Type) -> Option<(Type, bool)> {
    let (head, arguments) = context.store.as_family(application)?;
    let (builtin, left, right) = (context.store.constant(head).builtin?, arguments[0], *arguments.last()?);
    let at_least = |variable, bound| is_at_least(context, family, position, variable, bound);
    match (builtin, right.as_small()) {
        (Builtin::Subtract, Some(amount)) if at_least(left, amount) => Some((left, amount > 0)),
        (Builtin::Div, Some(divisor @ 1..)) => Some((left, divisor > 1 && at_least(left, 1))),
        (Builtin::Mod, Some(1..)) => Some((left, false)),
        (Builtin::Mod, None) if at_least(right, 1) => Some((right, true)),
        (Builtin::Div, None) if at_least(right, 1) => Some((left, false)),
        (Builtin::Log2, _) if at_least(left, 1) => Some((left, true)),
        _ => None,
    }
}

pub(super) fn check(
    context: Context,
    family: &Family,
    position: usize,
    is_total: &dyn Fn(Head) -> bool,
) -> Result<(), Failure> {
    let (store, equation) = (context.store, &family.equations[position]);
    for named in &equation.axiom.assumptions {
        let is_total_call = |application| store.as_family(application).is_some_and(|(callee, _)| is_total(callee));
        if is_total_call(named.application) || bounded(context, family, position, named.application).is_some() {
            continue;
        }
        // A partial family may still be sure to reduce at these arguments, as `Pred (S n)` is.
        let budget = crate::solve::Budget { steps: 1000, ..context.budget.clone() };
        let mut solver = Context { budget: &budget, ..context }.solver().tolerant();
        solver.semantics = crate::env::Semantics::Constrained;
        let copies = store.rename_apart(&[named.application]);
        let mut reduction = solver.reduce(store.substitute(named.application, &copies), false);
        reduction.findings.obligations.retain(|&guard| !store.is_generated_guard(guard));
        let recurs = solver.families_used().iter().any(|&(_, used)| used == family.head);
        let reduces =
            reduction.value.is_ok() && !recurs && reduction.findings.stuck.keys().all(|&stuck| is_total_call(stuck));
        if !reduces || !solver.discharge(&reduction.findings.obligations).open_goals().is_empty() {
            let meanings = equation.axiom.assumptions.iter().map(|named| (named.variable, named.application)).collect();
            return Err(Failure::Calls(store.resolve(named.application, &meanings)));
        }
    }
    Ok(())
}
