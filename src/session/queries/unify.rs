//! `:unify`.

use super::Ask;
use crate::report::prose::count;
use crate::report::{Block, Report, Status, Table, Tone};
use crate::syntax::Outcome;
use crate::types::{Type, Unification, Unifier, UnifyStep};

pub(in crate::session) fn unify(ask: &Ask) -> Outcome<Report> {
    let (store, printer, (scheme, ..)) = (ask.store, &ask.printer, ask.equality()?);
    let answer = ask.answer(&scheme, false)?;
    let Some((left, right)) = answer.value.and_then(|value| store.as_equality(value)) else {
        let mut report = Report::new(answer.status);
        return ask.conclude(&mut report, &answer, &scheme).map(|()| report);
    };
    let mut unifier = Unifier::new(store);
    unifier.log = Some(Vec::new());
    let outcome = unifier.unify(&[left], &[right]);
    let whole = store.equality(left, right);
    let written: Vec<_> = store.written_variables(whole).into_iter().collect();
    let is_shown = |unknown: Type| printer.shows_kinds || written.contains(&unknown) || !store.is_variable(unknown);
    let equation = |left, right| format!("`{}`", printer.show(store.equality(left, right)));
    let mut rows = Vec::from_iter((whole != scheme.body).then(|| vec!["reduce".into(), equation(left, right)]));
    let mut inner = crate::types::Set::default();
    for step in unifier.log.iter().flatten() {
        match *step {
            // `f a b` comes apart in one step, not one for each argument.
            UnifyStep::Decompose(left, right) => {
                inner.extend(store.as_app(left).zip(store.as_app(right)).map(|((f, _), (g, _))| (f, g)));
                rows.extend(
                    (!inner.contains(&(left, right)) && rows.len() <= ask.settings.trace_length)
                        .then(|| vec!["decompose".into(), equation(left, right)]),
                );
            }
            UnifyStep::Bind(unknown, image) if is_shown(unknown) && rows.len() <= ask.settings.trace_length => {
                rows.push(vec!["bind".into(), format!("`{} := {}`", printer.show(unknown), printer.show(image))]);
            }
            UnifyStep::Bind(..) => {}
        }
    }
    if rows.len() > ask.settings.trace_length {
        rows[ask.settings.trace_length] =
            vec!["…".into(), format!("`:set trace-length {}` shows more", 5 * ask.settings.trace_length)];
    }
    let mut report = Report::new(Status::Unifiable);
    report.push(Block::Table(Table { header: Vec::new(), rows }));
    match outcome {
        Unification::Unifiable => {
            let unknowns = store
                .unknowns(whole)
                .into_iter()
                .filter(|unknown| unifier.bound().contains(unknown) && is_shown(*unknown));
            let (mut bindings, mut room) = (Vec::new(), crate::types::MAX_PRINTED);
            for unknown in unknowns {
                bindings.push(format!("{} := {}", printer.full(unknown)?, printer.full(unifier.apply(unknown))?));
                room = room.checked_sub(bindings[bindings.len() - 1].len()).ok_or(crate::types::TooLarge)?;
            }
            let shown = if bindings.len() > 50 {
                count(bindings.len(), "binding")
            } else {
                format!("`{}`", bindings.join(", "))
            };
            report.conclude(if bindings.is_empty() { "the two are equal as they stand.".into() } else { shown });
            report.result = Some(bindings.join(", "));
        }
        Unification::Clash(left, right) if store.has_loose_index(left) || store.has_loose_index(right) => {
            report.status = Status::Apart;
            report.conclude("a variable that a `forall` binds equals only the one that the other side binds there.");
        }
        Unification::Clash(left, right) => {
            let (left, right) = printer.contrast(left, right);
            report.status = Status::Apart;
            report.conclude(format!("`{left}` clashes with `{right}`."));
        }
        Unification::Infinite(unknown) if answer.solver.is_constrained() => {
            report.status = Status::Apart;
            report.conclude(format!(
                "{} fails the occurs check: no finite type solves it.",
                equation(unknown, unifier.unroll_once(unknown))
            ));
        }
        Unification::Infinite(unknown) => {
            let infinite = printer.show(unifier.unroll(unknown, 3, store.fresh("…", Type::ANY)));
            report.status = Status::Infinite;
            report.conclude(format!(
                "only an infinite type unifies them, `{} := {infinite}`. So to GHC they are not apart.",
                printer.show(unknown)
            ));
        }
    }
    if store.has_family(whole) {
        report.explain_as(Tone::Aside, "A stuck application counts as a variable, and equal ones as one.");
    }
    ask.state_needs(&mut report, &answer.needs)?;
    ask.caution(&mut report, &answer.solver, &scheme);
    Ok(report)
}
