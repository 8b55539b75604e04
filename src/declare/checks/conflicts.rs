//! Overlaps: open equations must be compatible (Assumption 1), and what can never fire deserves a warning.

use crate::declare::Context;
use crate::env::{Equation, Family, Semantics};
use crate::solve::compatible;
use crate::syntax::Fault;
use crate::types::{Head, Type, Types, Unification, Unifier};

/// Checks the equations from `first_new` on against all before them.
pub(super) fn between_equations(context: Context, family: &Family, first_new: usize) -> Vec<Fault> {
    let (store, mut faults, mut refused) = (context.store, Vec::new(), crate::types::Set::default());
    let is_associated = store.constant(family.head).parent.is_some();
    let has_unread_kind = |equation: &Equation| {
        let kinds = store.variables(equation.patterns()).into_iter().map(|variable| store.kind_of(variable));
        kinds.chain([equation.left(store)]).any(|ty| store.heads(ty).contains(&Head::ANY))
    };
    for (position, equation) in
        family.equations.iter().enumerate().skip(first_new).take_while(|_| !context.budget.is_interrupted())
    {
        let mut earlier = family
            .index
            .candidates(store, equation.patterns())
            .take_while(|&other| other < position)
            .filter(|other| !refused.contains(other));
        if !family.is_closed {
            if let Some(other) = earlier.find(|&other| {
                !compatible(store, context.env.semantics, &family.equations[other], equation)
                    && !has_unread_kind(&family.equations[other])
                    && !has_unread_kind(equation)
            }) {
                faults.push(conflict(context, &family.equations[other], equation));
                refused.insert(position);
            }
        } else if let Some(other) = earlier.find(|&other| {
            !is_associated && store.matching(family.equations[other].patterns(), equation.patterns()).is_some()
        }) {
            let fault = Fault::new(
                equation.span,
                format!("equation #{position} of `{}` can never fire", store.name(family.head)),
            );
            faults.push(
                fault.label(family.equations[other].span, format!("#{other} matches all that it does")).warning(),
            );
        }
    }
    faults
}

fn conflict(context: Context, earlier: &Equation, later: &Equation) -> Fault {
    let (store, printer, name) = (context.store, context.printer(), context.store.name(later.axiom.family));
    let mut unifier = Unifier::new(store);
    let fault = Fault::new(later.span, format!("these equations of `{name}` conflict"));
    let fault = match unifier.unify(earlier.patterns(), later.patterns()) {
        Unification::Infinite(unknown) => {
            let image = printer.show(unifier.unroll_once(unknown));
            let fault =
                fault.here(format!("they overlap at an infinite type, where `{} ~ {image}`", printer.show(unknown)));
            fault
                .label(earlier.span, "the earlier one")
                .help(format!("the `{}` semantics has no infinite types, and accepts both", Semantics::Constrained))
        }
        _ => {
            let theta = unifier.substitution();
            let (first, second) =
                printer.contrast(store.substitute(earlier.right, &theta), store.substitute(later.right, &theta));
            let both = printer.show(store.substitute(later.left(store), &theta));
            fault
                .here(format!("by this one, `{both}` is `{second}`"))
                .label(earlier.span, format!("by this one, it is `{first}`"))
        }
    };
    let rests_on_unread = [earlier, later]
        .iter()
        .any(|equation| store.has_opaque(equation.left(store)) || store.has_opaque(equation.right));
    if rests_on_unread { fault.warning() } else { fault }
}

/// Checks an instance against those before it.
pub(super) fn between_instances(context: Context, head: Head, position: usize) -> Option<Fault> {
    let (store, class) = (context.store, context.env.classes.get(&head)?);
    let instance = class.instances.get(position).filter(|instance| !store.has_opaque(instance.head(store)))?;
    let shown = || context.printer().show(instance.head(store));
    let covers = |general: &[Type], specific: &[Type]| store.matching(general, specific).is_some();
    let mut overlapping = class
        .index
        .candidates(store, &instance.arguments)
        .take_while(|&other| other < position)
        .map(|other| &class.instances[other]);
    if class.is_closed {
        let other = overlapping.find(|other| covers(&other.arguments, &instance.arguments))?;
        let fault = Fault::new(instance.span, format!("the instance `{}` can never be chosen", shown()));
        return Some(fault.label(other.span, "this earlier one matches all that it does").warning());
    }
    if let Some(other) = overlapping
        .find(|other| covers(&other.arguments, &instance.arguments) && covers(&instance.arguments, &other.arguments))
    {
        return Some(
            Fault::new(instance.span, format!("there is an instance `{}` already", shown()))
                .label(other.span, "it is declared here"),
        );
    }
    let pick = |arguments: &[Type], positions: &[usize]| {
        positions.iter().map(|&position| arguments[position]).collect::<Types>()
    };
    class.dependencies.iter().find_map(|(from, to)| {
        let known = store.variables_and_kinds(&[&pick(&instance.arguments, from)[..], &instance.context].concat());
        let determined = store
            .visible(head, &instance.arguments)
            .into_iter()
            .filter(|argument| pick(&instance.arguments, to).contains(argument));
        if let Some(loose) =
            determined.flat_map(|argument| store.written_variables(argument)).find(|variable| !known.contains(variable))
        {
            let fault = Fault::new(instance.span, format!("the instance `{}` breaks a functional dependency", shown()));
            return Some(fault.here(format!("nothing determines `{}`", store.variable_name(loose))));
        }
        let determining: Types = (0..instance.arguments.len())
            .map(|position| if from.contains(&position) { instance.arguments[position] } else { Type::ANY })
            .collect();
        let mut earlier = class
            .index
            .candidates(store, &determining)
            .take_while(|&other| other < position)
            .map(|other| &class.instances[other]);
        let other = earlier.find(|other| {
            let mut unifier = Unifier::new(store);
            unifier.unify(&pick(&other.arguments, from), &pick(&instance.arguments, from)) == Unification::Unifiable
                && matches!(
                    unifier.unify(&pick(&other.arguments, to), &pick(&instance.arguments, to)),
                    Unification::Clash(..)
                )
        })?;
        let fault = Fault::new(instance.span, format!("the instance `{}` breaks a functional dependency", shown()));
        Some(fault.label(other.span, "this one determines another type from the same arguments"))
    })
}
