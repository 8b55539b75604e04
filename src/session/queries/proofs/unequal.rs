//! Why `:coerce` has no proof: the clash, or what is missing.

use super::super::Ask;
use super::super::answer::Answer;
use crate::env::Scheme;
use crate::report::prose::code_list;
use crate::report::{Report, Status, Tone};
use crate::syntax::{Name, Outcome};
use crate::types::{Constant, Node, Shape, Sort, Store, Type, Unification, Unifier, Visit};

/// The types with a constant in place of each bound variable, one for each depth, so that unification can neither
/// bind such a variable nor lose its name. The constants are opaque, which marks every type that mentions one.
pub(super) fn comparable(store: &Store, first: Type, second: Type) -> (Type, Type) {
    let mut constants: Vec<Type> = Vec::new();
    let mut rigid = |ty| {
        store.map(store.uniform(ty), |part, depth| match store.node(part) {
            Node::Pair(Shape::Forall(_), ..) if constants.len() == depth as usize => {
                constants.push(store.con(store.declare(Constant::new(store.binder_name(part), Sort::Opaque))));
                Visit::Parts
            }
            Node::Bound(index) => Visit::Done(constants[(depth - 1 - index) as usize]),
            _ if depth > 0 || store.has_polytype(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    };
    (rigid(first), rigid(second))
}

/// `first` and `second` are what the sides reduce to.
pub(super) fn unequal(ask: &Ask, answer: &Answer, scheme: &Scheme, (first, second): (Type, Type)) -> Outcome<Report> {
    let (store, printer) = (ask.store, &ask.printer);
    let is_unread = store.has_opaque(first) || store.has_opaque(second);
    let (status, why, is_whole) = compare(ask, (first, second), is_unread);
    let (left, right) = printer.contrast(first, second);
    let why = match (store.equality(first, second) == scheme.body, is_whole) {
        (true, _) => why,
        (false, true) => format!("the sides reduce to `{left}` and `{right}`, which clash."),
        (false, false) => format!("the sides reduce to `{left}` and `{right}`, and {why}"),
    };
    // Nothing is false under givens that are, and an unread name may be a synonym.
    let is_sure = answer.solver.contradiction().is_none() && !is_unread;
    let mut report = Report::concluding(if is_sure { status } else { Status::Stuck }, why);
    if status == Status::Stuck {
        answer.reasons.iter().for_each(|(why, _)| report.explain(why));
        let family = |ty| store.as_family(ty).map(|(family, _)| family);
        let has_one_family = |&&given: &&Type| {
            store
                .as_equality(given)
                .is_some_and(|(left, right)| family(left).is_some() && family(left) == family(right))
        };
        if let Some(&given) = scheme.context.iter().find(has_one_family) {
            let given = printer.show(given);
            let why =
                format!("`nth` cannot take `{given}` apart: in CFC no family is injective, whatever its annotation.");
            report.explain_as(Tone::Aside, why);
        }
    }
    ask.state_needs(&mut report, &answer.needs)?;
    ask.caution(&mut report, &answer.solver, scheme);
    Ok(report)
}

/// The verdict, the words for it, and whether it is a clash of the whole types.
fn compare(ask: &Ask, (first, second): (Type, Type), is_unread: bool) -> (Status, String, bool) {
    let (store, printer, mut unifier) = (ask.store, &ask.printer, Unifier::new(ask.store));
    let (first, second) = comparable(store, first, second);
    match unifier.unify(&[first], &[second]) {
        Unification::Clash(one, other) => {
            let (left, right) = printer.contrast(one, other);
            let looks_alike =
                printer.full(first).is_ok_and(|text| printer.full(second).is_ok_and(|other| text == other));
            let hidden = if looks_alike { "the hidden kind " } else { "" };
            (Status::Refuted, format!("{hidden}`{left}` clashes with `{right}`."), (one, other) == (first, second))
        }
        Unification::Infinite(unknown) => {
            let equality = printer.show(store.equality(unknown, unifier.unroll_once(unknown)));
            (Status::Refuted, format!("`{equality}` fails the occurs check."), false)
        }
        Unification::Unifiable => {
            let bound_in = |ty| {
                let mut heads = store.heads(ty).into_iter().filter(|_| !is_unread);
                heads.find(|&head| store.sort(head) == Sort::Opaque).map(|head| store.name(head))
            };
            // An application may be given the bound variable as an argument, but a free variable cannot.
            let escaping = |&unknown: &Type| -> Option<(Type, Name)> {
                let image = unifier.apply(unknown);
                let is_fixed = store.is_variable(unknown) && !store.has_family(image);
                is_fixed.then(|| bound_in(image))?.map(|bound| (unknown, bound))
            };
            if let Some((free, bound)) = unifier.bound().iter().find_map(escaping) {
                let free = printer.show(free);
                let why = format!("`{free}` would have to mention `{bound}`, which an inner `forall` binds.");
                return (Status::Refuted, why, false);
            }
            let mut missing: Vec<_> = (unifier.bound().iter().take(6))
                .map(|&unknown| printer.show(store.equality(unknown, unifier.apply(unknown))))
                .collect();
            missing.extend((unifier.bound().len() > missing.len()).then(|| "…".into()));
            let verb = if missing.len() == 1 { "is" } else { "are" };
            (Status::Stuck, format!("a proof needs {}, which {verb} not given.", code_list(missing)), false)
        }
    }
}
