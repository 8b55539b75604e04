//! Injectivity annotations (§3.3, §4.1): equal results must come from equal arguments.
//!
//! GHC adds two restrictions, because its families have values outside their domains: with `F [a] = a`, the stuck
//! `F Int` equals `F [F Int]`, so `Int` would be `[F Int]`. Under `constrained`, `F Int` is no type.

use crate::declare::Context;
use crate::env::{Equation, Family};
use crate::syntax::Fault;
use crate::types::{Index, Set, Type, Types, Unification, Unifier};

pub(super) fn check(context: Context, family: &Family, first_new: usize) -> Vec<Fault> {
    let (store, mut faults) = (context.store, Vec::new());
    let (mut results, mut kept) = (Index::default(), Vec::new());
    for (position, equation) in family.equations.iter().enumerate().filter(|_| !family.injective.is_empty()) {
        let name = store.name(family.head);
        let broken = || Fault::new(equation.span, format!("this equation breaks the injectivity of `{name}`"));
        let pairwise = || {
            let mut others = results.candidates(store, &[equation.right]).map(|row| kept[row]).chain([position]);
            let (other, (first, second)) =
                others.find_map(|other| Some((other, collision(context, family, other, position)?)))?;
            let printer = context.printer();
            let (first, second) = printer.contrast(first, second);
            let fault = broken().here(format!("`{second}` may give the same result as `{first}`"));
            Some(if other == position {
                fault
            } else {
                fault.label(family.equations[other].span, format!("`{first}` reduces by this one"))
            })
        };
        // GHC excuses an equation that can never fire.
        let is_excused = || {
            let covers =
                |other: &std::rc::Rc<Equation>| store.matching(other.patterns(), equation.patterns()).is_some();
            family.is_closed && !context.env.is_constrained() && family.equations[..position].iter().any(covers)
        };
        let is_checked = position >= first_new && !store.has_opaque(equation.right) && !context.budget.is_interrupted();
        match is_checked
            .then(|| restriction(context, family, equation).map(|why| broken().here(why)).or_else(pairwise))
            .flatten()
            .filter(|_| !is_excused())
        {
            Some(fault) => faults.push(fault),
            None => {
                results.push(store, &[equation.right]);
                kept.push(position);
            }
        }
    }
    faults
}

/// What is wrong with one equation by itself.
fn restriction(context: Context, family: &Family, equation: &Equation) -> Option<String> {
    let (store, patterns) = (context.store, equation.patterns());

    let are_variables = patterns.iter().all(|&pattern| store.is_variable(pattern));
    match context.env.is_constrained() {
        true if store.is_type_error(equation.right) => return None,
        false if store.as_family(equation.right).is_some() => {
            return Some("GHC does not let its result be a family's application".into());
        }
        false if store.is_variable(equation.right) && !are_variables => {
            return Some(
                "GHC lets its result be a bare variable only if its arguments are variables; `constrained` allows this"
                    .into(),
            );
        }
        _ => {}
    }
    let shown = context.env.injective_variables(store, store.app(equation.right, store.kind_of(equation.right)));
    let needed = store.variables(&family.injective.iter().map(|&position| patterns[position]).collect::<Types>());
    let lost = needed.into_iter().find(|variable| !shown.contains(variable))?;
    Some(format!("its result does not determine `{}`", store.variable_name(lost)))
}

/// Two different applications, one by each equation, whose results may be equal.
fn collision(context: Context, family: &Family, earlier: usize, later: usize) -> Option<(Type, Type)> {
    let (store, first) = (context.store, &family.equations[earlier]);
    let (patterns, right) = family.equations[later].renamed(store);
    if store.is_type_error(first.right) || store.is_type_error(right) {
        return None;
    }
    // An application may equal anything, but two of an injective family are equal only at equal arguments.
    let (mut lefts, mut rights, mut seen) = (Vec::new(), Vec::new(), Set::default());
    let mut pending = vec![(first.right, right)];
    // GHC unifies two bare variables without their kinds.
    if context.env.is_constrained() || earlier == later || !(store.is_variable(first.right) && store.is_variable(right))
    {
        pending.push((store.kind_of(first.right), store.kind_of(right)));
    }
    while let Some((left, right)) = pending.pop() {
        match (store.as_family(left), store.as_family(right), store.as_app(left).zip(store.as_app(right))) {
            _ if !seen.insert((left, right)) => {}
            (Some((head, these)), Some((other, those)), _) if head == other => {
                pending.extend(
                    context
                        .env
                        .family(head)
                        .iter()
                        .flat_map(|inner| &inner.injective)
                        .map(|&position| (these[position], those[position])),
                );
            }
            (Some(_), ..) | (_, Some(_), _) => {}
            (.., Some(((f, a), (g, b)))) => pending.extend([(f, g), (a, b), (store.kind_of(a), store.kind_of(b))]),
            _ => {
                lefts.push(left);
                rights.push(right);
            }
        }
    }
    let mut unifier = Unifier::new(store);
    let [mine, theirs] = [first.patterns(), &patterns].map(|patterns| store.family(family.head, patterns));
    match unifier.unify(&lefts, &rights) {
        Unification::Clash(..) => return None,
        Unification::Infinite(_) => return (!context.env.is_constrained()).then_some((mine, theirs)),
        Unification::Unifiable => {}
    }
    let theta = unifier.substitution();
    let [these, those] = [first.patterns(), &patterns]
        .map(|patterns| patterns.iter().map(|&pattern| store.substitute(pattern, &theta)).collect::<Types>());
    let is_preempted = |arguments: &[Type], position: usize| {
        family.is_closed
            && family.equations[..position].iter().any(|other| store.matching(other.patterns(), arguments).is_some())
    };
    let differ = family.injective.iter().any(|&position| these[position] != those[position]);
    (differ && !is_preempted(&those, later) && !is_preempted(&these, earlier))
        .then(|| (store.family(family.head, &these), store.family(family.head, &those)))
}
