//! `:reduce` and `:kind!`.

use super::Ask;
use super::answer::Answer;
use crate::cfc::Derivations;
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
        && is_checked.is_some()
        && answer.steps > 0
        && ask.rewriting(&mut report, &answer, &scheme)?;
    let mut is_result_shown = false;
    if !as_tree && ask.settings.trace != Trace::Off {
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
        Some(Ok(_)) => report.checked = true,
        Some(Err(no_proof)) => report.explain_as(Tone::Aside, no_proof),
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
