//! `:type`, `:elab` and `:eval`.

use super::Ask;
use crate::cfc::{Term, TermForm, Writer};
use crate::declare::Context;
use crate::declare::kinds::lookup;
use crate::env::{Definition, Namespace, Scheme};
use crate::infer::{Failure, Program, show_value};
use crate::report::prose::{count, number};
use crate::report::{Report, Status, Tone};
use crate::solve::Limit;
use crate::syntax::term_ast::{Expr, ExprForm};
use crate::syntax::{Fault, Outcome, parser};
use crate::types::{Head, MAX_PRINTED, Printer, Sort, TooLarge, Tuple, Type};

impl Ask<'_> {
    fn expression(&self) -> Outcome<Expr> {
        parser::expression(self.tokens(false))
    }

    /// The top-level name that an expression consists of.
    fn global(&self, expr: &Expr) -> Option<Head> {
        let ExprForm::Name(name) = &*expr.form else { return None };
        lookup(self.context, Namespace::Value, name, expr.span).ok()
    }

    /// The scheme with its type reduced, and no constraint that the others or the instances imply.
    pub(super) fn reduced_scheme(&self, scheme: &Scheme) -> Type {
        let mut solver = self.context.solver().tolerant();
        let (body, resolution) =
            (solver.normal_form(scheme.body).unwrap_or(scheme.body), solver.solve(&scheme.context));
        let is_simple = resolution.failure().is_none() && resolution.limit().is_none() && solver.flexible.is_empty();
        self.store
            .qualified(&if is_simple { solver.minimise(resolution.residue()) } else { scheme.context.clone() }, body)
    }

    /// A printer whose output `:core` reads back. A term may mention what its module sees and the prompt does not.
    fn core_printer(&self) -> Printer<'_> {
        let Context { store, env, scope, .. } = self.context;
        Printer::new(store, move |head| {
            let (constant, spelling) = (store.constant(head), env.spelling(store, scope, head));
            let is_term = matches!(constant.sort, Sort::Constructor | Sort::Value);
            let namespace = if is_term { Namespace::Value } else { Namespace::Type };
            let reaches =
                |name: &str| env.lookup(scope, namespace, name.trim_start_matches('\'')).found() == Some(head);
            let qualified = format!("{}.{}", constant.module, constant.name);
            match () {
                _ if head == Head::tuple(Tuple::Constraint, 0) => {
                    format!("(() :: {})", self.core_printer().head(Head::CONSTRAINT)).into()
                }
                _ if reaches(&spelling) || constant.name.starts_with("prim") || !reaches(&qualified) => spelling,
                _ => qualified.into(),
            }
        })
    }

    /// Has the kernel check a term under `constrained`.
    fn certify<'p>(&self, report: &mut Report, program: &'p Program<'p>, term: Option<&(Term, Type)>) -> Outcome<()> {
        if let Some((term, ty)) = term.filter(|_| self.context.env.is_constrained()) {
            self.warn_of_assumptions(report, program.certify(term, *ty, self.span())?);
            report.checked = true;
        }
        Ok(())
    }
}

fn name_term(ask: &Ask, head: Head) -> Term {
    if ask.store.sort(head) == Sort::Constructor { TermForm::Constructor(head) } else { TermForm::Global(head) }.into()
}

pub(in crate::session) fn type_of(ask: &Ask) -> Outcome<Report> {
    let (expr, program, is_constrained) =
        (ask.expression()?, Program::new(ask.context), ask.context.env.is_constrained());
    let (scheme, term) = match ask.global(&expr) {
        Some(head) => {
            let scheme = program.scheme_for_use(head, expr.span)?;
            let is_plain = !ask.store.has_polytype(ask.store.apply(scheme.body, &scheme.context));
            (
                scheme,
                program.cfc_type(head).ok().filter(|_| is_constrained && is_plain).map(|ty| (name_term(ask, head), ty)),
            )
        }
        None => program.expression(&expr, false, is_constrained)?,
    };
    let ty = ask.printer.full(ask.reduced_scheme(&scheme))?;
    let mut report = Report::new(Status::Ok);
    report.code(format!("{} :: {ty}", ask.argument().split_whitespace().collect::<Vec<_>>().join(" ")));
    report.result = Some(ty);
    ask.certify(&mut report, &program, term.as_ref())?;
    Ok(report)
}

pub(in crate::session) fn elaborate(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let (expr, program) = (ask.expression()?, Program::new(ask.context));
    let is_defined = |head: Head| match ask.context.env.values.get(&head).map(|value| &value.definition) {
        Some(Definition::Primitive(_)) => false,
        Some(Definition::Missing) => ask.store.constant(head).parent.is_some(),
        _ => ask.store.sort(head) == Sort::Value,
    };
    let elaborated = match ask.global(&expr).or_else(|| program.generated_name(ask.argument())) {
        Some(head) if is_defined(head) => Some((program.term_of(head)?, program.cfc_type(head)?)),
        Some(head) => Some((name_term(ask, head), program.cfc_type(head)?)),
        None => program.expression(&expr, false, true)?.1,
    };
    let (mut report, mut printer, signature) = (Report::new(Status::Ok), ask.core_printer(), program.signature());
    printer.shows_kinds = ask.settings.print_kinds || program.joins_kinds.get();
    if let Some((term, ty)) = &elaborated {
        let writer = || Writer::new(&printer, &signature).within(MAX_PRINTED);
        report.result = Some(writer().whole_term(term).ok_or(TooLarge)?);
        report.code(writer().in_lines().show_term(term));
        report.code(format!(": {}", printer.anew().full(*ty)?));
    }
    ask.certify(&mut report, &program, elaborated.as_ref())?;
    report.say(Tone::Good, "checked");
    Ok(report)
}

pub(in crate::session) fn evaluate(ask: &Ask) -> Outcome<Report> {
    let (expr, program, mut report) = (ask.expression()?, Program::new(ask.context), Report::new(Status::Ok));
    let refuse_function = |scheme: &Scheme| match ask.store.as_arrow(scheme.body) {
        Some(_) => {
            let ty = ask.printer.show(ask.reduced_scheme(scheme));
            Err(Fault::new(ask.span(), "this is a function, which cannot be shown").help(format!("its type is `{ty}`")))
        }
        None => Ok(()),
    };
    let ground = program.expression(&expr, true, true);
    let is_value =
        ground.as_ref().is_ok_and(|(_, term)| term.as_ref().is_some_and(|(_, ty)| ask.store.as_arrow(*ty).is_none()));
    if !is_value && !ground.as_ref().is_err_and(Fault::is_limit) {
        program.expression(&expr, false, false).iter().try_for_each(|(scheme, _)| refuse_function(scheme))?;
    }
    let (scheme, term) = ground?;
    ask.certify(&mut report, &program, term.as_ref())?;
    let Some((term, _)) = term else { return Ok(report) };
    let limit = |why: String| Ok(Report::concluding(Status::Limit, why));
    match show_value(&program, &expr, scheme.body, &term) {
        Ok(text) => {
            report.code(&text);
            Ok(Report { result: Some(text), ..report })
        }
        Err(Failure::Error(message)) => Err(Fault::new(ask.span(), format!("evaluation failed: {message}"))),
        Err(Failure::Undefined(fault)) => Err(fault.help("evaluation reached this")),
        Err(Failure::TooLarge) => Err(TooLarge.into()),
        Err(Failure::Limit(Limit::Interrupted)) => limit("interrupted.".into()),
        Err(Failure::Limit(Limit::Steps)) => limit(format!(
            "no value after {}. `:set limit {}` allows more.",
            count(ask.settings.limit, "step"),
            ask.settings.limit.saturating_mul(10)
        )),
        Err(Failure::Limit(_)) => {
            limit(format!("evaluation needs more than {} MB.", number(crate::solve::MAX_BYTES as u64 >> 20)))
        }
    }
}
