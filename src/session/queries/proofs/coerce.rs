//! `:coerce`.

use super::super::Ask;
use super::Checked;
use super::spelling::{MAX_COERCION, spelled};
use super::unequal::{comparable, unequal};
use crate::cfc::{Coercion, Derivations};
use crate::env::Scheme;
use crate::report::prose::{count, number};
use crate::report::{Report, Status, Tone};
use crate::solve::{Halt, Limit};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Set, Store, Substitution, Type, Unification, Unifier, Visibility};

/// A longer coercion is left to `--json`.
const MAX_COERCION_SHOWN: usize = 4000;

pub(in crate::session) fn coerce(ask: &Ask) -> Outcome<Report> {
    let (store, (mut scheme, ..)) = (ask.store, ask.equality()?);
    if !ask.context.env.is_constrained() {
        let fault = Fault::new(ask.span(), "proofs belong to the constrained semantics");
        return Err(
            fault.help("`:set semantics constrained` turns it on, and `:solve` decides an equality under `ghc`")
        );
    }
    let mut answer = ask.answer(&scheme, is_one_reduction(store, &scheme))?;
    if let Some(decided) = answer.value.and_then(|value| with_kinds_decided(store, &scheme, value)) {
        scheme = decided;
        answer = ask.answer(&scheme, false)?;
    }
    let mut report = Report::new(answer.status);
    let Some(((left, right), (first, second))) =
        store.as_equality(scheme.body).zip(answer.value.and_then(|value| store.as_equality(value)))
    else {
        return ask.conclude(&mut report, &answer, &scheme).map(|()| report);
    };
    let mut solver = if answer.reduction.proof.is_some() { answer.solver.clone() } else { answer.before.clone() };
    let is_equal = store.uniform(first) == store.uniform(second);
    let found = match answer.reduction.proof.take() {
        Some(both) if is_equal => {
            let [there, back] = [0, 1].map(|side| both.clone().argument(store, Head::EQUALS, side, 2));
            Ok(Some(there.then(back.sym())))
        }
        _ if is_equal || solver.has_leftovers() => solver.prove_equal(left, right),
        _ => Ok(None),
    };
    let proof = match found {
        Ok(Some(proof)) => Some(proof),
        Err(Halt::Limit(Limit::Memory)) => {
            let why = format!("a proof of {} does not fit in memory.", count(answer.steps, "step"));
            return Ok(Report::concluding(Status::Limit, why));
        }
        Err(Halt::Limit(limit)) => {
            return Ok(Report::concluding(Status::Limit, ask.explainer(&solver).why_limit(limit)));
        }
        _ if is_equal => None,
        _ => return unequal(ask, &answer, &scheme, (first, second)),
    };
    // Explanations that are not needed after all have taken names from the first printer.
    let ask = &Ask { printer: ask.printer.anew(), ..*ask };
    let written = scheme.variables.iter().filter(|(_, how)| *how != Visibility::Inferred);
    written.for_each(|&(variable, _)| _ = ask.printer.variable(variable));
    let check = |proof: Coercion| {
        let checked = ask.check(&solver, &scheme, &proof, (left, right), Derivations::Typing(ask.settings.depth));
        checked.map(|checked| checked.map(|checked| (proof, checked)))
    };
    let unnamed = "No proof is claimed: CFC cannot name a stuck application under the `forall` of a given.";
    match proof.map_or(Ok(Err(unnamed.into())), check)? {
        Ok((proof, checked)) => {
            (report.status, report.checked) = (Status::Proved, true);
            ask.explain_names(&mut report, &solver, &checked.assumed);
            show_proof(ask, &mut report, &scheme, &proof, &checked, answer.steps);
        }
        Err(no_proof) => {
            report.status = Status::Stuck;
            report.conclude(format!("both sides reduce to `{}`. {no_proof}", ask.printer.show(first)));
        }
    }
    ask.state_needs(&mut report, &answer.needs)?;
    ask.caution(&mut report, &answer.solver, &scheme);
    if report.checked {
        report.mark_checked();
    }
    Ok(report)
}

/// Whether no congruence can begin the proof, so that the run which decides the goal may as well record it.
fn is_one_reduction(store: &Store, scheme: &Scheme) -> bool {
    let family = |side| store.as_family(side).map(|(family, _)| family);
    let has_two_heads = store.as_equality(scheme.body).is_some_and(|(left, right)| family(left) != family(right));
    has_two_heads && scheme.context.is_empty() && !store.has_polytype(scheme.body)
}

/// In `Proxy '[] ~ Proxy '[]`, nothing but the equality itself says that the two hidden kinds are one. This is the
/// scheme with such kinds filled in, if it has any. The kind of a free variable stays as rigid as the variable.
fn with_kinds_decided(store: &Store, scheme: &Scheme, reduced: Type) -> Option<Scheme> {
    let (inferred, written): (Vec<_>, Vec<_>) =
        scheme.variables.iter().partition(|(_, how)| *how == Visibility::Inferred);
    let written: Vec<_> = written.into_iter().map(|&(variable, _)| variable).collect();
    let rigid = store.variables_and_kinds(&written);
    let loose: Set<_> =
        inferred.into_iter().map(|&(variable, _)| variable).filter(|kind| !rigid.contains(kind)).collect();
    let (first, second) = store.as_equality(reduced).filter(|_| !loose.is_empty())?;
    let mut unifier = Unifier::new(store);
    unifier.prefer(loose.iter().copied());
    let (first, second) = comparable(store, first, second);
    (unifier.unify(&[first], &[second]) == Unification::Unifiable).then_some(())?;
    let mut decided: Substitution = unifier.substitution();
    decided.retain(|kind, &mut image| loose.contains(kind) && !store.has_family(image) && !store.has_opaque(image));
    (!decided.is_empty()).then(|| Scheme {
        variables: scheme.variables.iter().copied().filter(|(variable, _)| !decided.contains_key(variable)).collect(),
        context: scheme.context.iter().map(|&given| store.substitute(given, &decided)).collect(),
        body: store.substitute(scheme.body, &decided),
    })
}

/// The derivation, and the coercion as `:proof` takes it where the derivation's first line does not give that.
fn show_proof(ask: &Ask, report: &mut Report, scheme: &Scheme, proof: &Coercion, checked: &Checked, steps: u64) {
    report.result = spelled(ask, scheme, proof, &checked.assumed);
    checked.derivation.iter().for_each(|tree| ask.show_tree(report, tree.clone()));
    let is_shown =
        |text| checked.derivation.as_ref().is_some_and(|tree| tree.judgment.starts_with(&format!("`{text} : ")));
    match report.result.clone() {
        Some(text) if is_shown(text.clone()) => {}
        Some(text) if text.len() <= MAX_COERCION_SHOWN => report.code(text),
        Some(_) => report.say(Tone::Aside, "The coercion is long; `--json` gives all of it."),
        None => {
            let (steps, most) = (count(steps, "step"), number(MAX_COERCION as u64));
            let why = format!(
                "The coercion records {steps}, and written out has more than {most} characters, so it is not printed."
            );
            report.explain_as(Tone::Aside, why);
        }
    }
}
