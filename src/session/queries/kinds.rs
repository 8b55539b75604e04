//! `:kind`, `:wf` and `:total`.

use super::Ask;
use crate::declare::Kinder;
use crate::declare::checks::guards;
use crate::declare::kinds::lookup;
use crate::declare::totality::{self, Totals};
use crate::env::{Namespace, Scheme, Totality};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::solve::Obstacle;
use crate::syntax::{Fault, Outcome, parser};
use crate::types::{Head, Sort};

pub(in crate::session) fn kind(ask: &Ask) -> Outcome<Report> {
    let (store, mut kinder) = (ask.store, Kinder::new(ask.context));
    kinder.allows_unsaturated = true;
    let scheme = kinder.query(&parser::type_expr(&ask.tokens(false))?, None)?;
    let kind = ask.printer.full(kinder.reduced_kind(store.kind_of(scheme.body)))?;
    let mut report = Report::new(Status::Ok);
    report.code(format!("{} :: {kind}", ask.argument()));
    Ok(Report { result: Some(kind), ..report })
}

pub(in crate::session) fn well_formed(ask: &Ask) -> Outcome<Report> {
    let (store, mut kinder) = (ask.store, Kinder::new(ask.context));
    let scheme = kinder.query(&parser::type_expr(&ask.tokens(false))?, None)?;
    let (whole, mut solver) = (scheme.qualified(store), ask.context.solver().tolerant());
    let mut report = Report { result: Some(ask.printer.full(whole)?), ..Report::new(Status::Ok) };
    if !solver.is_constrained() {
        report.conclude("under `ghc` every application is a type, so a type need only be well kinded.");
        return Ok(report);
    }
    if let Some(lack) = guards::missing(&mut solver, whole).first() {
        let printer = ask.printer.anew();
        let application = printer.show(lack.application);
        let shows = |&(ty, _): &(_, _)| ask.printer.anew().show(ty) == application;
        let span = kinder.places().into_iter().find(shows).map_or(ask.span(), |(_, span)| span);
        let explainer = crate::solve::Explainer { solver: &solver, printer: &printer };
        let fault = Fault::new(
            span,
            format!("`ST_Family` does not apply: `{application}` needs the constraint `{}`", printer.show(lack.guard)),
        );
        return Err(match lack.obstacle {
            Obstacle::Unknown if !lack.is_local => fault.help(format!(
                "write `{}`",
                printer.show(
                    Scheme { context: [&scheme.context[..], &[lack.constraint]].concat(), ..scheme }.qualified(store)
                )
            )),
            Obstacle::Unknown => fault.help(format!("add `{} =>` after the `forall`", printer.show(lack.constraint))),
            Obstacle::Limit(limit) => fault.help(explainer.why_limit(limit)).at_limit(),
            _ => fault.help(explainer.why_open(lack.constraint, &lack.obstacle)),
        });
    }
    ask.show_tree(&mut report, guards::derivation(&solver, &ask.printer, whole, ask.settings.depth, &mut 500));
    report.conclude("every application is guarded.");
    ask.caution(&mut report, &solver, &scheme);
    Ok(report)
}

/// The status of one family, and a clause that says why.
fn verdict(ask: &Ask, totals: &Totals, family: Head) -> (Status, String) {
    let is_assumed = ask.context.env.family(family).is_some_and(|family| family.totality == Totality::Assumed);
    match totals.failure(family).map(|failure| totality::describe(ask.context, &ask.printer.anew(), family, failure)) {
        Some((status, why)) if is_assumed => {
            (status, format!("{why}; yet `{{-# TOTAL #-}}` says that it is total, an unsafe assumption"))
        }
        Some(verdict) => verdict,
        None => (Status::Total, String::new()),
    }
}

pub(in crate::session) fn total(ask: &Ask) -> Outcome<Report> {
    let (store, env) = (ask.store, ask.context.env);
    if ask.argument().is_empty() {
        let families: Vec<_> = ask.own_heads().into_iter().filter(|&head| store.sort(head) == Sort::Family).collect();
        // An open or associated family keeps its guard, so it must not vouch for those that call it.
        let is_guarded = |head: Head| {
            store.constant(head).parent.is_some() || env.family(head).is_none_or(|family| !family.is_closed)
        };
        let unguarded =
            Totals::of(ask.context, &families.iter().copied().filter(|&head| !is_guarded(head)).collect::<Vec<_>>());
        let row = |&family: &Head| {
            let own = is_guarded(family).then(|| Totals::of(ask.context, &[family]));
            let (status, why) = verdict(ask, own.as_ref().unwrap_or(&unguarded), family);
            vec![format!("`{}`", ask.printer.head(family)), status.to_string(), why]
        };
        let rows: Vec<_> = families.iter().take_while(|_| !ask.context.budget.is_interrupted()).map(row).collect();
        let lines: Vec<_> = rows
            .iter()
            .map(|row| {
                crate::report::prose::plain(&format!(
                    "{}: {}{}{}",
                    row[0],
                    row[1],
                    if row[2].is_empty() { "" } else { ": " },
                    row[2]
                ))
            })
            .collect();
        let mut report = Report { result: Some(lines.join("\n")), ..Report::new(Status::Ok) };
        if rows.is_empty() {
            report.explain("no family has been loaded or declared.")
        } else {
            report.push(Block::Table(Table { header: Vec::new(), rows }))
        }
        return Ok(report);
    }
    let head = lookup(ask.context, Namespace::Type, ask.name(), ask.span())?;
    let family =
        env.family(head).ok_or_else(|| Fault::new(ask.span(), format!("`{}` is not a type family", ask.name())))?;
    let (totals, name) = (Totals::of(ask.context, &[head]), ask.printer.head(head));
    let (status, why) = verdict(ask, &totals, head);
    let mut report = Report::new(status);
    if status != Status::Total {
        report.conclude(format!("{why}."));
        if !family.is_closed {
            report.explain_as(Tone::Aside, "It is open, so later instances may cover more.");
        }
        return Ok(report);
    }
    let rows =
        totals.proof(ask.context, &ask.printer, head).into_iter().map(|(part, why)| vec![part.into(), why]).collect();
    report.push(Block::Table(Table { header: Vec::new(), rows }));
    report.conclude(match store.constant(head).parent {
        Some(class) => format!(
            "`{name}` has a value at all arguments, but its class `{}` guards it all the same.",
            ask.printer.head(class)
        ),
        None if !family.is_closed => {
            format!("`{name}` has a value at all arguments, but as an open family it keeps its guard.")
        }
        None => format!("`{name}` has a value at all arguments, so it needs no guard."),
    });
    let callees = family
        .equations
        .iter()
        .flat_map(|equation| store.applications(equation.right))
        .filter_map(|call| Some(store.as_family(call)?.0));
    ask.warn_of_assumptions(&mut report, callees.filter(|&callee| callee != head).collect());
    Ok(report)
}
