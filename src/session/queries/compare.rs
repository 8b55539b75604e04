//! `:compare`: one type under both semantics.

use super::Ask;
use super::answer::Answer;
use crate::env::Semantics;
use crate::report::prose::{code_list, count};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::session::Session;
use crate::solve::Halt;
use crate::syntax::Outcome;
use crate::types::Type;

/// What one semantics makes of the type, as text, since the other has types of its own.
#[derive(Default)]
struct Side {
    status: Option<Status>,
    result: Option<String>,
    shown: String,
    needs: String,
    steps: u64,
    why: String,
    parting: Option<Parting>,
}

/// The application that the two treat differently.
struct Parting {
    step: u64,
    application: String,
    /// Each equation, and how it fares under `constrained` and under `ghc`.
    rows: Vec<Vec<String>>,
    moral: String,
}

/// Under `ghc`: the first stuck application that `constrained` would reduce, or rule out.
fn parting_at_infinity(ask: &Ask, answer: &Answer) -> Option<Parting> {
    let mut other = answer.solver.clone();
    other.semantics = Semantics::Constrained;
    let (ours, theirs) = (ask.explainer(&answer.solver), ask.explainer(&other));
    let mut stuck = answer
        .reduction
        .findings
        .stuck
        .iter()
        .take(1000)
        .map(|(&application, &step)| (answer.solver.unname(application), step));
    let (application, step) = stuck.find(|&(application, _)| other.fire(application).is_some())?;
    let (lines, family) = (ours.verdict_lines(application), ask.printer.head(ask.store.as_family(application)?.0));
    let row = |line: crate::report::VerdictLine| {
        let under_ghc = lines.iter().find(|same| same.label == line.label).map(|same| same.outcome.clone());
        vec![format!("{family}{}", line.label), line.outcome, under_ghc.unwrap_or_default()]
    };
    let moral = "GHC must allow for a looping family, such as `Loop = [Loop]`, in place of a variable. Under `constrained` no such type exists.";
    Some(Parting {
        step,
        application: ask.printer.show(application),
        rows: theirs.verdict_lines(application).into_iter().map(row).collect(),
        moral: moral.into(),
    })
}

fn side(ask: &Ask) -> Outcome<Side> {
    let answer = ask.answer(&ask.scheme(None)?, false)?;
    let at_domain = |application: Type| {
        Parting {
        step: answer.steps,
        application: ask.printer.show(answer.solver.unname(application)),
        rows: Vec::new(),
        moral: "To GHC, an application with no value is a type all the same. Under `constrained` it is none, even where it would be dropped.".into(),
    }
    };
    Ok(Side {
        status: Some(answer.status),
        result: answer.value.map(|value| ask.printer.full(value)).transpose()?,
        shown: answer.value.map_or(String::new(), |value| format!("`{}`", ask.printer.show(value))),
        needs: code_list(answer.needs.iter().take(6).map(|&need| ask.printer.show(need))),
        steps: answer.steps,
        why: answer.reasons.iter().map(|(why, _)| why.as_str()).collect::<Vec<_>>().join(" "),
        parting: match answer.reduction.value {
            Err(Halt::Undefined(application)) => Some(at_domain(application)),
            _ => (!answer.solver.is_constrained()).then(|| parting_at_infinity(ask, &answer)).flatten(),
        },
    })
}

pub(in crate::session) fn compare(session: &mut Session, line: &str, start: usize) -> Report {
    let sides = [Semantics::Constrained, Semantics::Ghc].map(|semantics| session.ask(semantics, line, start, side));
    if let [Err(refusal), Err(_)] = sides {
        return *refusal;
    }
    let refused = |refusal: Box<Report>| Side {
        status: Some(refusal.status),
        why: refusal.diagnostics.iter().map(|found| format!("{}.", found.message)).collect(),
        ..Side::default()
    };
    let [paper, ghc] = sides.map(|side| side.unwrap_or_else(refused));
    let is_same = (paper.status, &paper.result) == (ghc.status, &ghc.result);
    let mut report = Report {
        result: paper.result.clone().filter(|_| is_same),
        ..Report::new(if is_same { Status::Same } else { Status::Different })
    };
    let parting = [&paper, &ghc]
        .into_iter()
        .filter_map(|side| side.parting.as_ref())
        .filter(|_| !is_same)
        .min_by_key(|parting| parting.step);
    let row = |name: &str, cell: &dyn Fn(&Side) -> String| {
        Some(vec![name.into(), cell(&paper), cell(&ghc)])
            .filter(|row: &Vec<String>| row[1..].iter().any(|cell| !cell.is_empty()))
    };
    let rows = [
        row("steps", &|side| crate::report::prose::number(side.steps)),
        row("status", &|side| side.status.map(|status| status.to_string()).unwrap_or_default()),
        row("result", &|side| side.shown.clone()),
        row("needs", &|side| side.needs.clone()),
    ];
    let rows = parting.iter().flat_map(|parting| parting.rows.clone()).chain(rows.into_iter().flatten()).collect();
    report.push(Block::Table(Table::headed(&["", "constrained", "ghc"], rows)));
    match parting {
        _ if is_same => {
            report.conclude(if paper.why.is_empty() { "both reach this result.".into() } else { paper.why.clone() })
        }
        Some(Parting { step, application, moral, .. }) => {
            let when = if *step == 0 {
                "the first step".into()
            } else {
                format!("step {}, after {} in common", step + 1, count(*step, "step"))
            };
            report.conclude(format!("they part at {when}, on `{application}`. {moral}"));
        }
        None => report.conclude("they end differently."),
    }
    for (name, side) in [("constrained", &paper), ("ghc", &ghc)]
        .into_iter()
        .filter(|(_, side)| !is_same && !side.why.is_empty() && parting.is_none_or(|parting| parting.rows.is_empty()))
    {
        report.explain_as(Tone::Plain, format!("Under `{name}`, {}", side.why));
    }
    let mut refusals = Report::new(Status::Ok);
    session.warn_of_refusals(session.settings.semantics.other(), &mut refusals);
    report.absorb(Report { diagnostics: Vec::new(), ..refusals });
    report
}
