//! `:reduce` and `:kind!`.

use super::Ask;
use super::answer::Answer;
use crate::cfc::Derivations;
use crate::env::Scheme;
use crate::report::{Block, Report, Tone};
use crate::session::Trace;
use crate::syntax::Outcome;

/// A longer result is shown by `:kind!` alone.
const MAX_RESULT_SHOWN: usize = 4000;

impl Ask<'_> {
    fn opening(&self, answer: &Answer) -> Outcome<Report> {
        Ok(Report {
            result: answer.value.map(|value| self.printer.full(value)).transpose()?,
            ..Report::new(answer.status)
        })
    }

    /// The steps of `Red`, each with its `RTop` derivation, as the kernel writes them.
    fn rewriting(&self, report: &mut Report, answer: &Answer, scheme: &Scheme) -> Outcome<()> {
        let (mut solver, query) = (answer.before.clone(), answer.before.query(scheme.body));
        let Ok((_, proofs)) = solver.resolutions(&query) else { return Ok(()) };
        let trees = self.with_kernel(&solver, scheme, &proofs, |kernel, _| {
            kernel.write(Derivations::Rewriting(self.settings.depth));
            proofs.iter().take(self.settings.trace_length).try_fold(query.rewritten, |ty, top| kernel.red(ty, top))?;
            Ok(kernel.take_derivations())
        })?;
        trees.into_iter().flatten().for_each(|tree| self.show_tree(report, tree));
        Ok(())
    }
}

pub(in crate::session) fn reduce(ask: &Ask) -> Outcome<Report> {
    let scheme = ask.scheme(None)?;
    let answer = ask.answer(&scheme, ask.context.env.is_constrained())?;
    let mut report = ask.opening(&answer)?;
    let proved = answer.reduction.value.ok().zip(answer.reduction.proof.as_ref()).filter(|_| answer.value.is_some());
    let is_checked = proved
        .map(|(value, proof)| ask.check(&answer.solver, &scheme, proof, (scheme.body, value), Derivations::None))
        .transpose()?;
    let as_tree = ask.settings.trace == Trace::Tree
        && matches!(is_checked, Some(Some(_)))
        && !ask.store.has_polytype(scheme.body)
        && answer.steps > 0;
    let mut is_result_shown = false;
    if as_tree {
        ask.rewriting(&mut report, &answer, &scheme)?;
    } else if ask.settings.trace != Trace::Off {
        report.push(Block::Trace(ask.trace(&answer, scheme.body)));
        is_result_shown = answer.value.is_none_or(|value| !ask.printer.show(value).contains('…'));
    }
    match report.result.clone().filter(|_| !is_result_shown) {
        Some(result) if result.len() <= MAX_RESULT_SHOWN => report.code(result),
        Some(_) => report.say(Tone::Aside, "The result is long; `:kind!` prints all of it."),
        None => {}
    }
    if answer.reduction.outside_in.is_some() {
        report.explain_as(Tone::Aside, "An argument has no end, but GHC tries an equation before it reduces the arguments, and none needs that one.");
    }
    if ask.settings.trace == Trace::Tree && !ask.context.env.is_constrained() {
        report.say(Tone::Aside, "`RTop` derivations belong to the constrained semantics.");
    }
    ask.conclude(&mut report, &answer, &scheme)?;
    match is_checked {
        Some(Some(_)) => report.checked = true,
        Some(None) => report.explain_as(Tone::Aside, super::proofs::NO_PROOF),
        None => {}
    }
    Ok(report)
}

pub(in crate::session) fn normal_form(ask: &Ask) -> Outcome<Report> {
    let scheme = ask.scheme(None)?;
    let answer = ask.answer(&scheme, false)?;
    let mut report = ask.opening(&answer)?;
    report.result.clone().into_iter().for_each(|result| report.code(result));
    ask.conclude(&mut report, &answer, &scheme)?;
    Ok(report)
}
