//! `:step`. A view is a function of the moves so far, so going back is dropping one.

use super::Ask;
use super::trace::ARROW;
use crate::env::Scheme;
use crate::report::{Block, Report, Status, Tone, TraceLine};
use crate::session::Session;
use crate::solve::{Reason, Solver};
use crate::syntax::Outcome;
use crate::types::Type;

/// Without a terminal, `:step` prints this many steps at most.
const MAX_STEPS_PRINTED: usize = 10_000;
/// One key chooses a redex.
const MAX_CHOICES: usize = 9;

/// Which of the redexes was reduced, by its place among them.
pub(crate) type Move = usize;

pub(crate) struct StepView {
    /// The trace so far, and the redexes if there is a choice.
    pub state: Report,
    pub choices: usize,
    /// How each equation fares against the next redex, or against the application at fault.
    pub why: Report,
    /// The rest of the reduction, with its verdict.
    pub ending: Option<Report>,
}

pub(in crate::session) fn all_steps(ask: &Ask) -> Outcome<Report> {
    let settings =
        crate::Settings { trace: crate::Trace::Steps, trace_length: MAX_STEPS_PRINTED, ..ask.settings.clone() };
    let loops = ask.answer(&ask.scheme(None)?, false)?.status == Status::Limit;
    super::reduce(&Ask { settings: if loops { ask.settings } else { &settings }, printer: ask.printer.anew(), ..*ask })
}

/// The first occurrence of a redex, replaced. Other occurrences are other redexes.
fn contract(ask: &Ask, whole: Type, (redex, _, result): (Type, Reason, Type)) -> Type {
    ask.store.replace_first(whole, redex, result).unwrap_or(whole)
}

fn view(ask: &Ask, moves: &[Move], finishes: bool) -> Outcome<StepView> {
    let scheme = ask.scheme(None)?;
    let solver: Solver = ask.solver(&scheme.context)?;
    let (mut whole, mut lines, mut rule) = (solver.query(scheme.body).rewritten, Vec::new(), None);
    let mut redexes = solver.redexes(whole);
    for choice in moves.iter().map(Some).chain([None]) {
        let chosen = redexes.get(choice.copied().unwrap_or(0)).copied();
        let term = ask.printer.show_focused(whole, chosen.map(|(redex, ..)| redex));
        lines.push(rule.take().map_or(TraceLine::Start(term.clone()), |rule| TraceLine::Step {
            arrow: ARROW,
            term,
            rule,
        }));
        if let Some(chosen) = chosen.filter(|_| choice.is_some()) {
            (whole, rule) = (contract(ask, whole, chosen), Some(ask.rule(chosen.0, chosen.1)));
            redexes = solver.redexes(whole);
        }
    }
    redexes.truncate(MAX_CHOICES);
    let (explainer, mut state, mut why) = (ask.explainer(&solver), Report::new(Status::Ok), Report::new(Status::Ok));
    lines.drain(..lines.len().saturating_sub(ask.settings.trace_length));
    state.push(Block::Trace(lines));
    for (position, &(redex, reason, _)) in redexes.iter().enumerate().filter(|_| redexes.len() > 1) {
        state.say(
            Tone::Aside,
            format!("[{}] `{}` by {}", position + 1, ask.printer.show(redex), ask.rule(redex, reason)),
        );
    }
    let waiting =
        ask.store.applications(whole).into_iter().filter(|&application| solver.fire(application).is_none()).take(1);
    for subject in redexes.first().map(|&(redex, ..)| redex).into_iter().chain(waiting) {
        why.push(Block::Trace(vec![
            TraceLine::Start(ask.printer.show(subject).into()),
            TraceLine::Verdicts(explainer.verdict_lines(subject)),
        ]));
    }
    let rest = Scheme { body: ask.store.close_all(whole), ..scheme.clone() };
    let ending = (finishes || redexes.is_empty()).then(|| {
        // Under `constrained`, the verdict is that of the whole type, whose guards earlier steps may have dropped.
        let (remaining, whole) = (ask.answer(&rest, false)?, ask.answer(&scheme, false)?);
        let answer = if solver.is_constrained() { &whole } else { &remaining };
        let mut report = Report::new(answer.status);
        if remaining.steps > 0 {
            report.push(Block::Trace(ask.trace(&remaining, rest.body).split_off(1)));
        }
        ask.conclude(&mut report, answer, &scheme).map(|()| report)
    });
    Ok(StepView { state, choices: redexes.len(), why, ending: ending.transpose()? })
}

impl Session {
    /// The state of `:step` on `line[start..]` after some moves. Its trace becomes the last answer.
    pub(crate) fn step_view(
        &mut self,
        line: &str,
        start: usize,
        moves: &[Move],
        finishes: bool,
    ) -> Result<StepView, Box<Report>> {
        let mut found = None;
        let refusal = self.guarded("step", |session| {
            match session.ask(session.settings.semantics, line, start, |ask| view(ask, moves, finishes)) {
                Ok(view) => found.insert(view).state.clone(),
                Err(refusal) => *refusal,
            }
        });
        let view = found.ok_or_else(|| Box::new(refusal.clone()))?;
        let mut whole = refusal;
        whole.blocks.truncate(1);
        view.ending.iter().for_each(|ending| whole.join(ending.clone()));
        self.last = Some((line.into(), whole));
        Ok(view)
    }
}
