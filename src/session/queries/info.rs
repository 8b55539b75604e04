//! `:info`.

use super::Ask;
use super::declarations::Declarations;
use crate::cfc::Writer;
use crate::declare::kinds::lookup;
use crate::env::{Family, Lookup, Namespace, Totality};
use crate::infer::Program;
use crate::report::prose::{code_list, list};
use crate::report::{Block, Report, Status, Table, Tone};
use crate::solve::compatible;
use crate::syntax::{Outcome, Span, name};
use crate::types::{Head, Sort};

/// A longer list of equations, constructors or instances is cut short.
pub(super) const MAX_LISTED: usize = 60;

pub(in crate::session) fn info(ask: &Ask) -> Outcome<Report> {
    let (env, mut report, mut sources) = (ask.context.env, Report::new(Status::Ok), Vec::new());
    for word in ask.argument().split_whitespace().take(20) {
        let name = word
            .strip_prefix('(')
            .and_then(|inner| inner.strip_suffix(')'))
            .filter(|inner| name::is_operator(inner))
            .unwrap_or(word)
            .trim_start_matches('\'');
        let is_known = |&namespace: &Namespace| env.lookup(ask.context.scope, namespace, name) != Lookup::Missing;
        let mut namespaces: Vec<_> = [Namespace::Type, Namespace::Value].into_iter().filter(is_known).collect();
        namespaces.extend(namespaces.is_empty().then_some(if name::is_constructor(name) {
            Namespace::Type
        } else {
            Namespace::Value
        }));
        let heads = namespaces
            .into_iter()
            .map(|namespace| lookup(ask.context, namespace, name, ask.span()))
            .collect::<Outcome<Vec<_>>>()?;
        for &head in
            heads.iter().filter(|&&head| !ask.store.constant(head).parent.is_some_and(|parent| heads.contains(&parent)))
        {
            sources.push(describe(ask, head, &mut report)?);
        }
    }
    Ok(Report { result: Some(sources.join("\n")), ..report })
}

fn place(ask: &Ask, span: Span) -> Option<String> {
    let name = &ask.script.sources.get(span.file)?.name;
    Some(match name.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')) {
        Some("prompt") => "at the prompt".into(),
        Some(module) => format!("in the bundled module `{module}`"),
        None => format!("at {}", ask.script.sources.place(span)),
    })
}

/// Adds all that is known of a name, and returns its declaration.
fn describe(ask: &Ask, head: Head, report: &mut Report) -> Outcome<String> {
    let (store, env, constant) = (ask.store, ask.context.env, ask.store.constant(head));
    let (source, program) = (Declarations { context: ask.context, printer: &ask.printer }, Program::new(ask.context));
    let is_term = matches!(constant.sort, Sort::Value | Sort::Constructor);
    let mut lines = vec![match constant.parent.filter(|&parent| store.sort(parent) == Sort::Class) {
        _ if is_term => source.signature(head, program.scheme_for_use(head, ask.span())?.qualified(store)),
        Some(class) => format!("{} where\n  {}", source.summary(class), source.summary(head)),
        None => source.whole(head),
    }];
    lines.extend((constant.fixity != Default::default()).then(|| {
        format!(
            "{} {}",
            constant.fixity,
            if name::is_operator(&constant.name) { constant.name.to_string() } else { format!("`{}`", constant.name) }
        )
    }));
    let family = env.family(head);
    let outside = family
        .filter(|family| !family.is_closed || constant.parent.is_some())
        .into_iter()
        .flat_map(|family| &family.equations);
    lines.extend(outside.take(MAX_LISTED).map(|equation| format!("type instance {}", source.equation(equation))));
    let mut instances: Vec<_> = match env.classes.get(&head) {
        Some(class) => class.instances.iter().filter(|_| !class.is_closed).collect(),
        None if constant.sort == Sort::Data => env
            .classes
            .values()
            .flat_map(|class| &class.instances)
            .filter(|instance| instance.arguments.iter().any(|&argument| store.spine(argument).0 == store.con(head)))
            .collect(),
        None => Vec::new(),
    };
    instances.sort_by_key(|instance| instance.span);
    lines.extend(instances.iter().take(MAX_LISTED).map(|instance| source.instance(instance)));
    let longest = instances.len().max(family.map_or(0, |family| family.equations.len()));
    lines.extend((longest > MAX_LISTED).then(|| format!("-- and {} more", longest - MAX_LISTED)));
    report.code(lines.join("\n"));
    let owner = constant
        .parent
        .filter(|_| is_term)
        .map(|parent| format!(", as part of `{}`", ask.printer.head(parent)))
        .unwrap_or_default();
    place(ask, constant.span)
        .into_iter()
        .for_each(|place| report.say(Tone::Aside, format!("Declared {place}{owner}.")));
    family.into_iter().for_each(|family| describe_family(ask, family, report));
    if let Some(ty) = (is_term && env.is_constrained()).then(|| program.cfc_type(head).ok()).flatten() {
        report.say(Tone::Plain, format!("In CFC: `{}`", ask.printer.anew().show(ty)));
    }
    Ok(lines.join("\n"))
}

fn describe_family(ask: &Ask, family: &Family, report: &mut Report) {
    let (store, env, printer) = (ask.store, ask.context.env, ask.printer.anew());
    let guards = family.guards(store, &family.parameters);
    match family.totality {
        _ if family.builtin.is_some() && guards.is_empty() => report.explain("It is built in, and total."),
        _ if !env.is_constrained() => {}
        Totality::Proved => report.explain("It is total, so it has no guard."),
        Totality::Assumed => {
            report.explain_as(Tone::Warning, "It has no guard, by `{-# TOTAL #-}`: an unsafe assumption.")
        }
        Totality::NotProved => {
            report.explain(format!("Its guard is {}.", code_list(guards.iter().map(|&guard| printer.show(guard)))))
        }
    }
    let equations = &family.equations[..family.equations.len().min(MAX_LISTED)];
    for (position, equation) in equations.iter().enumerate().filter(|_| family.is_closed) {
        let earlier: Vec<_> = (0..position)
            .filter(|&other| !compatible(store, env.semantics, &equations[other], equation))
            .map(|other| format!("#{other}"))
            .collect();
        if !earlier.is_empty() {
            report.explain(format!(
                "#{position} is incompatible with {}, so it fires only where {} apart.",
                list(earlier.clone(), "and"),
                if earlier.len() == 1 { "that is" } else { "those are" }
            ));
        }
    }
    if env.is_constrained() && !equations.is_empty() {
        let row = |(position, equation): (usize, &std::rc::Rc<crate::env::Equation>)| {
            vec![
                format!("`{}#{position}`", printer.head(family.head)),
                format!("`{}`", Writer::axiom(&ask.printer.anew(), &equation.axiom)),
            ]
        };
        let rows: Vec<Vec<String>> = equations.iter().enumerate().map(row).collect();
        report.reasons.extend(rows.iter().map(|row| format!("{} : {}.", row[0], row[1])));
        report.say(Tone::Plain, "In CFC:");
        report.push(Block::Table(Table { header: Vec::new(), rows }));
    }
}
