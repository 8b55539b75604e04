//! The solver's proofs before the kernel.

mod coerce;
mod spelling;
#[cfg(test)]
mod tests;
mod unequal;

pub(in crate::session) use coerce::coerce;

use super::Ask;
use super::answer::Answer;
use crate::cfc::{Binding, Coercion, Derivations, Kernel, Refusal};
use crate::env::Scheme;
use crate::infer::{Program, kernel_fault};
use crate::report::prose::{count, list};
use crate::report::{Block, Report, Tone, Tree};
use crate::solve::Solver;
use crate::syntax::{Fault, Outcome};
use crate::types::{OrderedMap, OrderedSet, Set, Type};

/// What the kernel found, or else a sentence on why CFC cannot state the question.
pub(super) type InCfc<T> = Result<T, String>;

/// A proof that the kernel has accepted.
pub(super) struct Checked {
    /// The equalities that it assumes.
    assumed: Vec<Binding>,
    derivation: Option<Tree>,
}

impl Ask<'_> {
    /// The givens and the evaluation assumptions that some proofs use, in the order in which they were made.
    fn assumed_by(&self, solver: &Solver, proofs: &[Coercion]) -> OrderedMap<Type, Type> {
        let givens = solver.given_equalities().iter().map(|given| (given.evidence, given.constraint));
        let named =
            solver.names.iter().map(|named| (named.evidence, self.store.equality(named.application, named.variable)));
        let (mut assumed, mut used): (OrderedMap<_, _>, _) = (givens.chain(named).collect(), Set::default());
        proofs.iter().filter(|_| !assumed.is_empty()).for_each(|proof| proof.variables(self.store, &mut used));
        assumed.retain(|evidence, _| used.contains(evidence));
        assumed
    }

    /// A class constraint in a context inside the type.
    fn inner_class(&self, ty: Type) -> Option<Type> {
        let (store, mut found) = (self.store, None);
        store.walk(store.open_all(ty), |part| {
            let context = store.as_qualified(part).map(|(context, _)| context);
            found = found.or(context.filter(|&context| store.as_equality(context).is_none()));
            store.has_polytype(part)
        });
        found
    }

    /// Runs a kernel in the context that some proofs need. `opened` are variables in scope beside the scheme's.
    fn with_kernel<T>(
        &self,
        solver: &Solver,
        (scheme, opened): (&Scheme, &[Type]),
        proofs: &[Coercion],
        judge: impl FnOnce(&mut Kernel, Vec<Binding>) -> Result<T, Box<Refusal>>,
    ) -> Outcome<InCfc<T>> {
        let (store, assumed) = (self.store, self.assumed_by(solver, proofs));
        let no_proof = |why: String| Ok(Err(format!("No proof is claimed: {why}.")));
        let names = solver.names.iter().map(|named| named.variable);
        let variables: OrderedSet<_> = scheme.bound().into_iter().chain(names).chain(opened.iter().copied()).collect();
        if let Some(class) = self.inner_class(scheme.body) {
            return no_proof(format!(
                "the type has the context `{}`, and CFC has no classes",
                self.printer.anew().show(class)
            ));
        }
        for &proposition in assumed.values() {
            if let Some(inner) = store.variables(&[proposition]).difference(&variables).next() {
                let (printer, sides) = (self.printer.anew(), store.as_equality(proposition));
                let stuck = printer.show(solver.unname(sides.map_or(proposition, |(application, _)| application)));
                let inner = printer.show(*inner);
                return no_proof(format!(
                    "it needs a name for `{stuck}`, and no coercion can assume one under `forall {inner}`"
                ));
            }
        }
        let program = Program::new(self.context);
        let (signature, fault) = (program.signature(), |refusal: Box<Refusal>| kernel_fault(self.span(), &refusal));
        let mut kernel = Kernel::new(&self.printer, &signature);
        variables.into_iter().try_for_each(|variable| kernel.bind(Binding::Type(variable))).map_err(fault)?;
        let mut context = Vec::new();
        for (evidence, proposition) in assumed {
            // The context is named first, so that its names come in order.
            self.printer.variable(evidence);
            context.push(Binding::Coercion(evidence, proposition));
            match kernel.bind(Binding::Coercion(evidence, proposition)) {
                // The solver cannot name an application under a binder, so it takes such a given as it was written.
                Err(_) if store.has_polytype(proposition) => {
                    return no_proof(format!(
                        "the given `{}` is no proposition of CFC",
                        self.printer.show(proposition)
                    ));
                }
                bound => bound.map_err(fault)?,
            }
        }
        judge(&mut kernel, context).map(Ok).map_err(fault)
    }

    /// Has the kernel check that the solver's proof proves what it is said to.
    pub(super) fn check(
        &self,
        solver: &Solver,
        scheme: &Scheme,
        proof: &Coercion,
        (left, right): (Type, Type),
        derivations: Derivations,
    ) -> Outcome<InCfc<Checked>> {
        let store = self.store;
        let judged = self.with_kernel(solver, (scheme, &[]), std::slice::from_ref(proof), |kernel, assumed| {
            kernel.write(derivations);
            let (from, to) = kernel.coercion(proof)?;
            Ok((store.equality(from, to), Checked { assumed, derivation: kernel.take_derivations().pop() }))
        })?;
        match judged {
            Ok((proved, _)) if store.uniform(proved) != store.uniform(store.equality(left, store.close_all(right))) => {
                let proved = self.printer.show(proved);
                Err(Fault::new(self.span(), format!("a fault of tyfam: its evidence proves `{proved}` instead")))
            }
            _ => Ok(judged.map(|(_, checked)| checked)),
        }
    }

    /// Says what each name in the context stands for.
    fn explain_names(&self, report: &mut Report, solver: &Solver, assumed: &[Binding]) {
        let used = solver.names.iter().filter(|named| assumed.iter().any(|entry| entry.variable() == named.evidence));
        let mut meanings = used.map(|named| {
            format!(
                "`{}` names the value of `{}`",
                self.printer.show(named.variable),
                self.printer.show(named.application)
            )
        });
        let mut shown: Vec<_> = meanings.by_ref().take(6).collect();
        shown.extend(meanings.next().map(|_| "so on".into()));
        if !shown.is_empty() {
            report.say(Tone::Aside, format!("{}.", list(shown, "and")));
        }
    }

    /// The steps of `Red`, each with its `RTop` derivation, as the kernel writes them. Says whether there were any.
    pub(super) fn rewriting(&self, report: &mut Report, answer: &Answer, scheme: &Scheme) -> Outcome<bool> {
        let (store, mut solver, query) = (self.store, answer.before.clone(), answer.before.query(scheme.body));
        let Ok((_, proofs)) = solver.resolutions(&query) else { return Ok(false) };
        let shown = &proofs[..proofs.len().min(self.settings.trace_length)];
        // `Red` rewrites under a `forall` too.
        let opened = Vec::from_iter(query.assumptions.iter().flat_map(|named| store.variables(&[named.application])));
        let judged = self.with_kernel(&solver, (scheme, &opened), shown, |kernel, assumed| {
            kernel.write(Derivations::Rewriting(self.settings.depth));
            shown.iter().try_fold(query.rewritten, |ty, top| kernel.red(ty, top))?;
            Ok((assumed, kernel.take_derivations()))
        })?;
        let Ok((assumed, trees)) = judged else { return Ok(false) };
        if query.rewritten != query.original {
            report.say(Tone::Aside, format!("By the givens, the type is `{}`.", self.printer.show(query.rewritten)));
        }
        self.explain_names(report, &solver, &assumed);
        let last = trees.iter().rposition(Tree::is_cut);
        for (position, tree) in trees.into_iter().enumerate() {
            if Some(position) == last { self.show_tree(report, tree) } else { report.push(Block::Tree(tree)) }
        }
        if shown.len() < proofs.len() {
            let more = count(proofs.len() - shown.len(), "more step");
            report.say(Tone::Aside, format!("… {more}; `:set trace-length {}` shows more", proofs.len().min(10_000)));
        }
        Ok(true)
    }
}
