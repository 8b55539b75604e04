//! The solver's proofs before the kernel, and `:coerce`.

use super::Ask;
use crate::cfc::{Binding, Coercion, Derivations, Kernel, Lifter, Refusal, Writer};
use crate::env::Scheme;
use crate::infer::{Program, kernel_fault};
use crate::report::prose::{count, number};
use crate::report::{Report, Status, Tone, Tree};
use crate::solve::Solver;
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Set, Type, Unification};

pub(super) const NO_PROOF: &str = "No proof is claimed: CFC has no classes, and cannot name a stuck application of a variable that an inner `forall` binds.";

/// A longer coercion is checked, but not printed.
const MAX_COERCION: usize = 200_000;

/// A proof that the kernel has accepted.
pub(super) struct Checked {
    /// The equalities that it assumes.
    assumed: Vec<Binding>,
    derivation: Option<Tree>,
}

impl Ask<'_> {
    /// Runs a kernel in the context that some proofs need, unless CFC cannot express that context.
    pub(super) fn with_kernel<T>(
        &self,
        solver: &Solver,
        scheme: &Scheme,
        proofs: &[Coercion],
        judge: impl FnOnce(&mut Kernel, Vec<Binding>) -> Result<T, Box<Refusal>>,
    ) -> Outcome<Option<T>> {
        let (store, mut used, mut has_class) = (self.store, Set::default(), false);
        let givens = solver.given_equalities().iter().map(|given| (given.evidence, given.constraint));
        let named =
            solver.names.iter().map(|named| (named.evidence, store.equality(named.application, named.variable)));
        let mut assumed: crate::types::OrderedMap<_, _> = givens.chain(named).collect();
        proofs.iter().filter(|_| !assumed.is_empty()).for_each(|proof| proof.variables(store, &mut used));
        assumed.retain(|evidence, _| used.contains(evidence));
        let variables: crate::types::OrderedSet<_> =
            scheme.bound().into_iter().chain(solver.names.iter().map(|named| named.variable)).collect();
        store.walk(scheme.body, |part| {
            has_class |= store.as_qualified(part).is_some_and(|(context, _)| store.as_equality(context).is_none());
            store.has_polytype(part)
        });
        if has_class || !store.variables(&assumed.values().copied().collect::<Vec<_>>()).is_subset(&variables) {
            return Ok(None);
        }
        let assumed: Vec<_> =
            assumed.into_iter().map(|(evidence, proposition)| Binding::Coercion(evidence, proposition)).collect();
        let program = Program::new(self.context);
        let signature = program.signature();
        let mut kernel = Kernel::new(&self.printer, &signature);
        let bound = variables
            .into_iter()
            .map(Binding::Type)
            .chain(assumed.iter().copied())
            .try_for_each(|binding| kernel.bind(binding));
        bound
            .and_then(|()| judge(&mut kernel, assumed))
            .map(Some)
            .map_err(|refusal| kernel_fault(self.span(), &refusal))
    }

    /// Has the kernel check that the solver's proof proves what it is said to.
    pub(super) fn check(
        &self,
        solver: &Solver,
        scheme: &Scheme,
        proof: &Coercion,
        (left, right): (Type, Type),
        derivations: Derivations,
    ) -> Outcome<Option<Checked>> {
        let (store, mut proved) = (self.store, None);
        let checked = self.with_kernel(solver, scheme, std::slice::from_ref(proof), |kernel, assumed| {
            kernel.write(derivations);
            proved = Some(kernel.coercion(proof)?);
            Ok(Checked { assumed, derivation: kernel.take_derivations().pop() })
        })?;
        match proved.filter(|&(from, to)| {
            (store.uniform(from), store.uniform(to)) != (store.uniform(left), store.uniform(store.close_all(right)))
        }) {
            Some((from, to)) => Err(Fault::new(
                self.span(),
                format!(
                    "a fault of tyfam: its evidence proves `{}` instead",
                    self.printer.show(store.equality(from, to))
                ),
            )),
            None => Ok(checked),
        }
    }
}

pub(in crate::session) fn coerce(ask: &Ask) -> Outcome<Report> {
    let (store, (scheme, left, right)) = (ask.store, ask.equality()?);
    if !ask.context.env.is_constrained() {
        let fault = Fault::new(ask.span(), "proofs belong to the constrained semantics");
        return Err(
            fault.help("`:set semantics constrained` turns it on, and `:solve` decides an equality under `ghc`")
        );
    }
    let answer = ask.answer(&scheme, true)?;
    let sides =
        answer.reduction.value.ok().filter(|_| answer.value.is_some()).and_then(|value| store.as_equality(value));
    let (solver, mut report) = (&answer.solver, Report::new(answer.status));
    let (Some((first, second)), Some(both)) = (sides, &answer.reduction.proof) else {
        report.status = if sides.is_some() { Status::Limit } else { answer.status };
        if sides.is_some() {
            report.conclude(format!("a proof of {} does not fit in memory.", count(answer.steps, "step")));
        }
        return ask.conclude(&mut report, &answer, &scheme).map(|()| report);
    };
    if store.close_all(first) != store.close_all(second) && solver.display_form(first) != solver.display_form(second) {
        return unequal(ask, &answer, &scheme, (first, second));
    }
    let side = |position| both.clone().argument(store, Head::EQUALS, position, 2);
    let proof = if left == right { Lifter::new(store, []).lift(left) } else { side(0).then(side(1).sym()) };
    report.status = Status::Proved;
    let checked = ask.check(solver, &scheme, &proof, (left, right), Derivations::Typing(ask.settings.depth))?;
    if let Some(Checked { assumed, derivation }) = &checked {
        let program = Program::new(ask.context);
        let is_printable = answer.steps < MAX_COERCION as u64 / 8;
        report.result = is_printable
            .then(|| {
                Writer::new(&ask.printer, &program.signature()).within(MAX_COERCION).whole_coercion(assumed, &proof)
            })
            .flatten();
        derivation.iter().for_each(|tree| ask.show_tree(&mut report, tree.clone()));
        match report.result.clone() {
            Some(text)
                if assumed.is_empty() && !derivation.as_ref().is_some_and(|tree| tree.judgment.contains('…')) =>
            {
                drop(text)
            }
            Some(text) if text.len() <= 4000 => report.code(text),
            Some(_) => report.say(Tone::Aside, "The coercion is long; `--json` gives all of it."),
            None => report.explain_as(
                Tone::Aside,
                format!(
                    "The coercion records {}, and has more than {} characters, so it is not printed.",
                    count(answer.steps, "step"),
                    number(MAX_COERCION as u64)
                ),
            ),
        }
    }
    ask.state_needs(&mut report, &answer.needs)?;
    ask.caution(&mut report, solver, &scheme);
    if checked.is_some() {
        report.mark_checked();
    } else {
        report.status = Status::Stuck;
        report.conclude(format!("both sides reduce to `{}`. {NO_PROOF}", ask.printer.show(solver.display_form(first))));
    }
    Ok(report)
}

fn unequal(
    ask: &Ask,
    answer: &super::answer::Answer,
    scheme: &Scheme,
    (first, second): (Type, Type),
) -> Outcome<Report> {
    let (store, solver) = (ask.store, &answer.solver);
    let contrast = |left, right| ask.printer.contrast(solver.display_form(left), solver.display_form(right));
    let ((left, right), mut unifier) = (contrast(first, second), crate::types::Unifier::new(store));
    let sides = format!("the sides reduce to `{left}` and `{right}`");
    let (status, why) = match unifier.unify(&[store.close_all(first)], &[store.close_all(second)]) {
        Unification::Clash(..) if store.has_opaque(first) || store.has_opaque(second) => {
            (Status::Stuck, format!("{sides}."))
        }
        Unification::Clash(one, other) if (one, other) == (first, second) => {
            (Status::Refuted, format!("{sides}, which clash."))
        }
        Unification::Clash(one, other) => (
            Status::Refuted,
            format!("{sides}, where `{}` clashes with `{}`.", contrast(one, other).0, contrast(one, other).1),
        ),
        Unification::Infinite(unknown) => {
            let (unknown, image) = contrast(unknown, unifier.unroll_once(unknown));
            (Status::Refuted, format!("{sides}, and `{unknown} ~ {image}` fails the occurs check."))
        }
        Unification::Unifiable => {
            let missing =
                unifier.bound().iter().take(3).map(|&unknown| {
                    ask.printer.show(solver.display_form(store.equality(unknown, unifier.apply(unknown))))
                });
            (Status::Stuck, format!("{sides}. A proof would need {}.", crate::report::prose::code_list(missing)))
        }
    };
    let mut report = Report::new(status);
    report.conclude(why);
    answer.reasons.iter().filter(|_| status == Status::Stuck).for_each(|(why, _)| report.explain(why));
    ask.state_needs(&mut report, &answer.needs)?;
    ask.caution(&mut report, solver, scheme);
    Ok(report)
}
