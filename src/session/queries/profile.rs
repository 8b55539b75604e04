//! `:profile`.

use super::Ask;
use crate::report::prose::{count, number};
use crate::report::{Block, Report, Table, Tone};
use crate::syntax::Outcome;
use crate::types::{Head, Map};
use std::cmp::Reverse;

/// GHC's `-freduction-depth`, by default.
const GHC_DEPTH: usize = 200;

pub(in crate::session) fn profile(ask: &Ask) -> Outcome<Report> {
    let scheme = ask.scheme(None)?;
    let answer = ask.answer(&scheme, false)?;
    let mut report =
        Report { result: answer.value.map(|value| ask.printer.full(value)).transpose()?, ..Report::new(answer.status) };
    let profile = answer.before.profile(scheme.body);
    let (mut by_family, total) = (Map::<Head, u64>::default(), profile.steps.values().sum::<u64>());
    profile.steps.iter().for_each(|(&(family, _), steps)| *by_family.entry(family).or_default() += steps);
    let mut entries: Vec<_> =
        profile.steps.iter().map(|(&(family, equation), &steps)| (family, equation, steps)).collect();
    entries.sort_by_key(|&(family, equation, steps)| (Reverse(by_family[&family]), family, Reverse(steps), equation));
    let share = |steps: u64| format!("{:.0}%", 100.0 * steps as f64 / total as f64);
    let row = |own: &[(Head, Option<usize>, u64)]| {
        let (family, equations) = (
            own[0].0,
            own.iter().filter_map(|&(family, equation, steps)| match equation {
                Some(equation) => Some(format!("#{equation}: {}", number(steps))),
                None => {
                    ask.store.constant(family).builtin.is_none().then(|| format!("known already: {}", number(steps)))
                }
            }),
        );
        let equations = equations.take(6).chain((own.len() > 6).then(|| "…".into())).collect::<Vec<_>>().join("; ");
        vec![
            format!("`{}`", ask.printer.head(family)),
            number(by_family[&family]),
            share(by_family[&family]),
            equations,
        ]
    };
    let rows: Vec<_> =
        entries.chunk_by(|one, other| one.0 == other.0).take(ask.settings.trace_length).map(row).collect();
    if !rows.is_empty() {
        report.push(Block::Table(Table::headed(&["family", "steps", "share", "by equation"], rows)));
    }
    let passes = if profile.depth > GHC_DEPTH {
        "which passes GHC's default of 200: it would need `-freduction-depth=0`"
    } else {
        "within GHC's default of 200"
    };
    report.explain(format!(
        "{} in all. The greatest depth is {}, {passes}.",
        count(total, "step"),
        number(profile.depth as u64)
    ));
    let dropped = match profile.dropped.iter().max_by_key(|&(key, steps)| (steps, Reverse(key))) {
        Some((&(family, equation), _)) => {
            let steps = profile.dropped.values().sum();
            format!(
                "{} ({}) went into arguments that were then dropped, most of all by `{}#{equation}`.",
                count(steps, "step"),
                share(steps),
                ask.printer.head(family)
            )
        }
        None => "No step went into an argument that was then dropped.".into(),
    };
    report.explain_as(Tone::Plain, dropped);
    answer.value.iter().for_each(|&value| report.code(ask.printer.show(value)));
    ask.conclude(&mut report, &answer, &scheme)?;
    Ok(report)
}
