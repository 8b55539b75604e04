//! `:browse`, and the line that confirms a declaration.

use super::Ask;
use super::declarations::Declarations;
use crate::declare::{Context, Declared};
use crate::env::Totality;
use crate::infer::Program;
use crate::report::prose::{code_list, count, list};
use crate::report::{Report, Status, Tone};
use crate::syntax::term_ast::WHOLE_PATTERN;
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Sort};

pub(in crate::session) fn browse(ask: &Ask) -> Outcome<Report> {
    let (store, env, name) = (ask.store, ask.context.env, ask.argument().trim_start_matches('*'));
    let unknown = || {
        Fault::new(ask.span(), format!("the module `{name}` is not loaded"))
            .suggest(name, env.modules.keys().map(|known| known.as_str()))
            .help(format!("`import {name}` looks for it"))
    };
    let heads = match name {
        "" => ask.own_heads(),
        _ => env.modules.get(name).ok_or_else(unknown)?.exports.iter().map(|&(_, head)| head).collect(),
    };
    let (source, program) = (Declarations { context: ask.context, printer: &ask.printer }, Program::new(ask.context));
    let line = |&head: &Head| match store.sort(head) {
        Sort::Value | Sort::Constructor => {
            let signature = program.scheme(head).ok().map(|scheme| source.signature(head, scheme.qualified(store)))?;
            Some(format!("{}{signature}", if store.constant(head).parent.is_some() { "  " } else { "" }))
        }
        _ => Some(format!("{}{}", if store.constant(head).parent.is_some() { "  " } else { "" }, source.summary(head))),
    };
    let text = heads.iter().filter_map(line).collect::<Vec<_>>().join("\n");
    let mut report = Report::new(Status::Ok);
    report.code(&text);
    Ok(Report { result: Some(text), ..report })
}

/// Says what an entry has declared, and what was found out about it.
pub(in crate::session) fn confirm(context: Context, declared: &Declared, report: &mut Report) {
    let (Context { store, env, .. }, printer, program) = (context, context.printer(), Program::new(context));
    let source = Declarations { context, printer: &printer };
    let own = env
        .scope(declared.scope)
        .own
        .iter()
        .map(|&(_, head)| head)
        .filter(|&head| store.constant(head).parent.is_none() && !store.name(head).starts_with(WHOLE_PATTERN));
    let describe = |head: Head| match (
        store.sort(head),
        env.family(head).filter(|family| env.is_constrained() && family.is_closed),
    ) {
        (Sort::Value, _) => format!(
            "`{}`",
            program
                .scheme(head)
                .map_or_else(|_| printer.head(head), |scheme| source.signature(head, scheme.qualified(store)))
        ),
        (_, Some(family)) => match family.totality {
            Totality::Proved => format!("`{}` (total)", printer.head(head)),
            Totality::Assumed => format!("`{}` (total by an unsafe assumption)", printer.head(head)),
            Totality::NotProved => format!(
                "`{}` (not proved total, so guarded by `{}`)",
                printer.head(head),
                printer.head(head.generated_class())
            ),
        },
        _ => format!("`{}`", printer.head(head)),
    };
    let mut parts: Vec<_> = own.take(8).map(describe).collect();
    match declared.instances[..] {
        [] => {}
        [(class, position)] => parts.push(format!("`{}`", source.instance(&env.classes[&class].instances[position]))),
        _ => parts.push(count(declared.instances.len(), "instance")),
    }
    if parts.is_empty() {
        parts.extend(
            declared
                .equations
                .iter()
                .take(8)
                .map(|&(family, position)| format!("`{}#{position}`", printer.head(family))),
        );
    }
    if !parts.is_empty() {
        report.explain_as(Tone::Aside, format!("declared {}", list(parts, "and")));
    }
    let inferred: Vec<_> =
        declared.inferred.values().flatten().map(|&constraint| context.printer().show(constraint)).collect();
    if !inferred.is_empty() {
        report.explain_as(Tone::Aside, format!("inferred {}", code_list(inferred)));
    }
}
