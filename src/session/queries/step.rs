//! `:step`. A view is a function of the moves so far, so going back is dropping one.

use super::Ask;
use super::trace::ARROW;
use crate::env::Scheme;
use crate::report::prose::count;
use crate::report::{Block, Report, Status, Table, Tone, TraceLine};
use crate::session::Session;
use crate::solve::{Reason, Solver};
use crate::syntax::Outcome;
use crate::types::Type;

/// Without a terminal, `:step` prints this many steps at most.
const MAX_STEPS_PRINTED: usize = 10_000;
const MAX_OUTERMOST_STEPS: usize = 20;
/// One key chooses a redex.
const MAX_CHOICES: usize = 9;
const ORDINALS: [&str; MAX_CHOICES] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

/// Which of the redexes was reduced, by its place among them.
pub(crate) type Move = usize;

/// One occurrence of an application that may step.
#[derive(Clone, Copy)]
struct Redex {
    application: Type,
    /// How many equal applications stand to its left.
    earlier: usize,
    reason: Reason,
    result: Type,
}

pub(crate) struct StepView {
    /// The steps so far.
    pub trace: Report,
    /// A row for each redex.
    pub choices: Table,
    /// How each equation fares against the next redex, and against the first application that must wait.
    pub why: Report,
    /// The rest of the reduction, with its verdict.
    pub ending: Option<Report>,
}

impl StepView {
    /// What is left when the stepping is over.
    pub fn record(&self) -> Report {
        let mut report = self.trace.clone();
        self.ending.iter().for_each(|ending| report.join(ending.clone()));
        report
    }
}

pub(in crate::session) fn all_steps(ask: &Ask) -> Outcome<Report> {
    let settings =
        crate::Settings { trace: crate::Trace::Steps, trace_length: MAX_STEPS_PRINTED, ..ask.settings.clone() };
    let is_endless = ask.answer(&ask.scheme(None)?, false)?.status == Status::Limit;
    let settings = if is_endless { ask.settings } else { &settings };
    let mut report = super::reduce(&Ask { settings, printer: ask.printer.anew(), ..*ask })?;
    if matches!(report.status, Status::Diverges | Status::Limit) && !ask.context.env.is_constrained() {
        let ask = Ask { printer: ask.printer.anew(), ..*ask };
        if let Some(moves) = outermost_first(&ask)? {
            report.say(Tone::Plain, "But the outermost application can be chosen each time, and then it ends:");
            report.blocks.extend(view(&ask, &moves, false)?.trace.blocks);
        }
    }
    Ok(report)
}

/// The moves that always take the last redex, if few of them leave no family.
fn outermost_first(ask: &Ask) -> Outcome<Option<Vec<Move>>> {
    let scheme = ask.scheme(None)?;
    let solver = ask.solver(&scheme.context)?;
    let (mut whole, mut moves) = (solver.query(scheme.body).rewritten, Vec::new());
    while moves.len() < MAX_OUTERMOST_STEPS {
        let redexes = choices(ask, &solver, whole);
        let Some(last) = redexes.iter().rposition(|redex| redex.earlier == 0) else { break };
        whole = contract(ask, whole, redexes[last]).unwrap_or(whole);
        moves.push(last);
    }
    Ok((!ask.store.has_family(whole)).then_some(moves))
}

/// The type after the step, if it has that occurrence. The earlier ones are hidden behind a variable meanwhile.
fn contract(ask: &Ask, whole: Type, Redex { application, earlier, result, .. }: Redex) -> Option<Type> {
    let (store, mask) = (ask.store, ask.store.fresh("mask", Type::ANY));
    let masked = (0..earlier).try_fold(whole, |whole, _| store.replace_first(whole, application, mask))?;
    Some(store.replace(store.replace_first(masked, application, result)?, mask, application))
}

/// The redexes, innermost first. Under `constrained`, an application is none if an argument has no value.
fn choices(ask: &Ask, solver: &Solver, whole: Type) -> Vec<Redex> {
    let has_arguments = |&(application, ..): &(Type, Reason, Type)| {
        let mut inner = ask.store.applications(application).into_iter().filter(|&inner| inner != application);
        !solver.is_constrained() || inner.all(|inner| solver.clone().value(inner).is_ok())
    };
    let occurrences = |(application, reason, result)| {
        let redexes = (0..).map(move |earlier| Redex { application, earlier, reason, result });
        redexes.take_while(|&redex| contract(ask, whole, redex).is_some())
    };
    solver.redexes(whole).into_iter().filter(has_arguments).flat_map(occurrences).take(MAX_CHOICES).collect()
}

/// The rows that offer the redexes. Equal ones are told apart by their order.
fn menu(ask: &Ask, redexes: &[Redex]) -> Table {
    let row = |(number, redex): (usize, &Redex)| {
        let is_repeated = redexes.iter().filter(|other| other.application == redex.application).count() > 1;
        let place = if is_repeated { format!(", the {}", ORDINALS[redex.earlier]) } else { String::new() };
        let shown = format!("`{}`{place}", ask.printer.show(redex.application));
        vec![format!("[{number}]"), shown, ask.rule(redex.application, redex.reason)]
    };
    Table { header: Vec::new(), rows: (1..).zip(redexes).map(row).collect() }
}

fn why(ask: &Ask, solver: &Solver, whole: Type, next: Option<Type>) -> Report {
    let (explainer, mut report) = (ask.explainer(solver), Report::new(Status::Ok));
    let waiting = ask.store.applications(whole).into_iter().find(|&application| solver.fire(application).is_none());
    for (subject, lead) in [(next, "is next"), (waiting, "cannot step now")] {
        let Some(subject) = subject else { continue };
        let (shown, verdicts) = (ask.printer.show(subject), explainer.verdict_lines(subject));
        match solver.fire(subject) {
            _ if !verdicts.is_empty() => {
                report.say(Tone::Plain, format!("`{shown}` {lead}:"));
                report.push(Block::Trace(vec![TraceLine::Verdicts(verdicts)]));
            }
            Some((reason, _)) => report.say(Tone::Plain, format!("`{shown}` {lead}: {}.", ask.rule(subject, reason))),
            None => report.say(Tone::Plain, explainer.why_stuck(subject)),
        }
    }
    if report.blocks.is_empty() {
        report.say(Tone::Plain, "No family is left in the type.");
    }
    report
}

/// The rest of the reduction from `reached`, and the verdict.
fn ending(ask: &Ask, scheme: &Scheme, reached: Type) -> Outcome<Report> {
    let rest = Scheme { body: ask.store.close_all(reached), ..scheme.clone() };
    let remaining = ask.answer(&rest, false)?;
    // Under `constrained`, the verdict is that of the whole type, whose guards earlier steps may have dropped.
    let needs_whole = ask.context.env.is_constrained() && remaining.status != Status::Limit;
    let whole = needs_whole.then(|| ask.answer(scheme, false)).transpose()?;
    let answer = whole.as_ref().unwrap_or(&remaining);
    let mut report = Report::new(answer.status);
    if remaining.steps > 0 {
        report.push(Block::Trace(ask.trace(&remaining, rest.body).split_off(1)));
    }
    ask.conclude(&mut report, answer, scheme).map(|()| report)
}

fn view(ask: &Ask, moves: &[Move], finishes: bool) -> Outcome<StepView> {
    let scheme = ask.scheme(None)?;
    let solver = ask.solver(&scheme.context)?;
    let (mut whole, mut lines, mut rule) = (solver.query(scheme.body).rewritten, Vec::new(), None);
    let mut redexes = choices(ask, &solver, whole);
    for choice in moves.iter().map(Some).chain([None]) {
        let chosen = redexes.get(choice.copied().unwrap_or(0)).copied();
        let (focus, earlier) = chosen.map_or((None, 0), |redex| (Some(redex.application), redex.earlier));
        let term = ask.printer.show_occurrence(whole, focus, earlier);
        lines.push(match rule.take() {
            Some(rule) => TraceLine::Step { arrow: ARROW, term, rule },
            None => TraceLine::Start(term),
        });
        if let Some(chosen) = chosen.filter(|_| choice.is_some()) {
            whole = contract(ask, whole, chosen).unwrap_or(whole);
            (rule, redexes) = (Some(ask.rule(chosen.application, chosen.reason)), choices(ask, &solver, whole));
        }
    }
    let left_out = lines.len().saturating_sub(ask.settings.trace_length + 1);
    lines.splice(..left_out, (left_out > 0).then(|| TraceLine::Gap(format!("… {}", count(left_out, "earlier line")))));
    Ok(StepView {
        trace: Report { blocks: vec![Block::Trace(lines)], ..Report::new(Status::Ok) },
        choices: menu(ask, &redexes),
        why: why(ask, &solver, whole, redexes.first().map(|redex| redex.application)),
        ending: (finishes || redexes.is_empty()).then(|| ending(ask, &scheme, whole)).transpose()?,
    })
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
        let report = self.guarded("step", |session| {
            match session.ask(session.settings.semantics, line, start, |ask| view(ask, moves, finishes)) {
                Ok(view) => found.insert(view).record(),
                Err(refusal) => *refusal,
            }
        });
        let view = found.ok_or_else(|| Box::new(report.clone()))?;
        self.last = Some((line.into(), report));
        Ok(view)
    }
}
