//! Totality (§5.3): coverage, termination, and totality of all that the family calls.

mod calls;
mod coverage;
mod termination;
mod witness;

use super::Context;
use super::order::components;
use crate::env::{Family, Totality};
use crate::report::Status;
use crate::report::prose::code_list;
use crate::solve::Halt;
use crate::types::{Head, Map, OrderedSet, Printer, Type};

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// No equation is known to match this application.
    Uncovered(Type),
    /// An equation makes this call, which may have no value.
    Calls(Type),
    /// No argument is known to shrink from the first application to the second.
    MayLoop(Type, Type),
    /// It is built in, and partial.
    Builtin,
    TooComplex,
}

/// For each family that was looked at, the families that it is recursive with, or why it may not be total.
#[derive(Default)]
pub(crate) struct Totals(Map<Head, Result<Vec<Head>, Failure>>);

impl Totals {
    pub fn of(context: Context, roots: &[Head]) -> Totals {
        let (store, env) = (context.store, context.env);
        let mut families: OrderedSet<Head> = roots.iter().copied().collect();
        let (mut edges, mut next) = (Vec::new(), 0);
        while let Some(&head) = families.get_index(next) {
            let assumptions = env
                .family(head)
                .into_iter()
                .flat_map(|family| &family.equations)
                .flat_map(|equation| &equation.axiom.assumptions);
            let callees: OrderedSet<_> =
                assumptions.filter_map(|named| Some(store.as_family(named.application)?.0)).collect();
            let is_undecided = |&callee: &Head| {
                env.family(callee).is_some_and(|family| family.is_closed && !family.is_total())
                    && store.constant(callee).parent.is_none()
            };
            for callee in callees
                .into_iter()
                .filter(|callee| is_undecided(callee) || roots.first() == Some(callee) || *callee == head)
            {
                edges.push((next, families.insert_full(callee).0));
            }
            next += 1;
        }
        let mut totals = Totals::default();
        for members in components(families.len(), &edges, |members| members[0]) {
            let group: Vec<&Family> = members.iter().filter_map(|&member| env.family(families[member])).collect();
            let failures: Vec<_> =
                group.iter().map(|family| totals.check_alone(context, family, &group).err()).collect();
            let shared = failures.iter().position(Option::is_some).map(|position| {
                Failure::Calls(context.store.family(group[position].head, &group[position].parameters))
            });
            let shared = shared.or_else(|| termination::check(context, &group).err());
            for (family, own) in group.iter().zip(failures) {
                totals.0.insert(
                    family.head,
                    own.or(shared.clone()).map_or_else(|| Ok(group.iter().map(|other| other.head).collect()), Err),
                );
            }
        }
        totals
    }

    fn check_alone(&self, context: Context, family: &Family, group: &[&Family]) -> Result<(), Failure> {
        if let Some(builtin) = family.builtin {
            return if builtin.is_total() { Ok(()) } else { Err(Failure::Builtin) };
        }
        coverage::check(context, family)?;
        let is_total = |head| {
            self.is_total(head)
                || group.iter().any(|member| member.head == head)
                || context.env.family(head).is_some_and(Family::is_total)
        };
        (0..family.equations.len()).try_for_each(|position| calls::check(context, family, position, &is_total))
    }

    pub fn is_total(&self, family: Head) -> bool {
        matches!(self.0.get(&family), Some(Ok(_)))
    }

    pub fn failure(&self, family: Head) -> Option<&Failure> {
        self.0.get(&family)?.as_ref().err()
    }

    /// The parts of the proof that a family is total, as prose.
    pub fn proof(&self, context: Context, printer: &Printer, head: Head) -> Vec<(&'static str, String)> {
        let (store, env) = (context.store, context.env);
        let (Some(family), Some(Ok(group))) = (env.family(head), self.0.get(&head)) else { return Vec::new() };
        if family.builtin.is_some() {
            return vec![("built in", "it has a value at all literals".into())];
        }
        let callees: OrderedSet<_> = family
            .equations
            .iter()
            .flat_map(|equation| store.applications(equation.right))
            .filter_map(|call| Some(store.as_family(call)?.0))
            .collect();
        let others: Vec<_> =
            callees.iter().filter(|callee| !group.contains(callee)).map(|&callee| printer.head(callee)).collect();
        let termination = match group.len() {
            _ if callees.len() == others.len() => "it is not recursive".into(),
            1 => "every cycle of calls makes some argument smaller".into(),
            _ => format!(
                "every cycle of calls among {} makes some argument smaller",
                code_list(group.iter().map(|&member| printer.head(member)))
            ),
        };
        let calls = if others.is_empty() {
            "it calls no other family".into()
        } else {
            format!("each call of {} has a value", code_list(others))
        };
        vec![
            ("coverage", "some equation matches any arguments of its kinds".into()),
            ("termination", termination),
            ("calls", calls),
        ]
    }
}

/// The families that `{-# TOTAL #-}` vouches for, among these and the total ones that they call.
pub(crate) fn assumed(context: Context, roots: impl IntoIterator<Item = Head>) -> Vec<Head> {
    let (store, env) = (context.store, context.env);
    let (mut reached, mut next): (OrderedSet<Head>, _) = (roots.into_iter().collect(), 0);
    while let Some(&head) = reached.get_index(next) {
        let proved = env.family(head).filter(|family| family.totality == Totality::Proved);
        let calls =
            proved.into_iter().flat_map(|family| &family.equations).flat_map(|equation| &equation.axiom.assumptions);
        reached.extend(calls.filter_map(|named| Some(store.as_family(named.application)?.0)));
        next += 1;
    }
    reached
        .into_iter()
        .filter(|&head| env.family(head).is_some_and(|family| family.totality == Totality::Assumed))
        .collect()
}

/// `partial` with an application that has no value, or else `unproven`; and a clause that says why.
pub(crate) fn describe(context: Context, printer: &Printer, family: Head, failure: &Failure) -> (Status, String) {
    let show = |ty| printer.anew().show(ty);
    if let Some((witness, halt)) = witness::search(context, family, failure) {
        let why = match halt {
            Halt::Undefined(inner) if inner == witness && matches!(failure, Failure::Builtin) => String::new(),
            Halt::Undefined(inner) if inner == witness => ": no equation matches it".into(),
            Halt::Undefined(inner) => format!(": it needs `{}`, which has none", show(inner)),
            _ => ": it loops".into(),
        };
        return (Status::Partial, format!("`{}` has no value{why}", show(witness)));
    }
    let why = match *failure {
        Failure::Uncovered(application) => format!("no equation is known to match all of `{}`", show(application)),
        Failure::Calls(application) => format!("it calls `{}`, which is not known to have a value", show(application)),
        Failure::MayLoop(from, to) => {
            format!("no argument is known to shrink from `{}` to `{}`", printer.show(from), printer.show(to))
        }
        Failure::Builtin => "it is built in, and has no value at some arguments".into(),
        Failure::TooComplex => "its equations are too intricate for the checker".into(),
    };
    (Status::Unproven, why)
}
