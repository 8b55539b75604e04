//! Type errors: what was expected and what was found, where, and the reduction that got stuck.

use super::Inferer;
use super::wanted::{Cause, Wanted};
use crate::declare::kinds::Mismatch;
use crate::solve::{Explainer, Obstacle, Solver};
use crate::syntax::{Fault, Span};
use crate::types::{Printer, Type};

impl<'p> Inferer<'p> {
    /// A printer, once the unknowns in these types have names.
    fn printer(&self, types: &[Type]) -> Printer<'p> {
        self.name_variables(&types.iter().map(|&ty| self.zonk(ty)).collect::<Vec<_>>());
        self.kinder.context.printer()
    }

    fn misfit(&self, wanted: &Wanted, printer: &Printer, expected: Type, found: Type) -> Fault {
        let (expected, found) = printer.contrast(self.zonk(expected), self.zonk(found));
        let fault = Fault::new(wanted.span, format!("expected type `{expected}`, but found `{found}`"))
            .here(format!("this has type `{found}`"));
        wanted.signature.into_iter().fold(fault, |fault, signature| fault.label(signature, "under this signature"))
    }

    pub(super) fn mismatch(&self, wanted: &Wanted, mismatch: Mismatch) -> Fault {
        let (expected, found) = match (&wanted.cause, mismatch) {
            (Cause::Fit { expected, found }, _) => (*expected, *found),
            (_, Mismatch::Clash(found, expected) | Mismatch::Infinite(expected, found)) => (expected, found),
            (_, Mismatch::Escape(variable)) => (Type::ANY, variable),
        };
        let printer = self.printer(&[expected, found]);
        let (fault, show) = (self.misfit(wanted, &printer, expected, found), |ty| printer.show(self.zonk(ty)));
        match mismatch {
            Mismatch::Infinite(unknown, image) => {
                fault.help(format!("`{} ~ {}` would be an infinite type", show(unknown), show(image)))
            }
            Mismatch::Escape(variable) => {
                fault.help(format!("`{}` would escape the pattern or the signature that binds it", show(variable)))
            }
            Mismatch::Clash(left, right) => {
                match [left, right].into_iter().find(|&side| self.store.is_variable(side)) {
                    Some(rigid) => fault.help(format!("`{}` is rigid: a signature or a pattern binds it", show(rigid))),
                    None => fault,
                }
            }
        }
    }

    pub(super) fn unsolved(&self, wanted: &Wanted, solver: &Solver) -> Fault {
        let (store, constraint) = (self.store, self.zonk(wanted.constraint));
        let cause_types = match wanted.cause {
            Cause::Fit { expected, found } => vec![expected, found],
            Cause::Guard(application) => vec![application],
            Cause::Use(_) => Vec::new(),
        };
        let printer = self.printer(&[&cause_types[..], &[wanted.root, constraint]].concat());
        let (explainer, root) = (Explainer { solver, printer: &printer }, printer.show(self.zonk(wanted.root)));
        let why = explainer.why_open(constraint, &wanted.obstacle);
        let fault = match &wanted.cause {
            _ if matches!(wanted.obstacle, Obstacle::Limit(_)) => {
                return Fault::new(wanted.span, format!("`{root}` was not solved: {why}")).at_limit();
            }
            &Cause::Fit { expected, found } => self.misfit(wanted, &printer, expected, found),
            Cause::Use(name) => Fault::new(wanted.span, format!("this use of `{name}` needs `{root}`")),
            Cause::Guard(application) => {
                Fault::new(wanted.span, format!("`{}` needs `{root}`", printer.show(self.zonk(*application))))
            }
        };
        let unknown = store
            .variables(&[constraint])
            .into_iter()
            .find(|&variable| self.kinder.metas.is_unknown(variable))
            .filter(|_| !wanted.obstacle.is_final());
        let is_infinite = matches!(wanted.obstacle, Obstacle::Clash(left, right) if store.mentions(left, right) || store.mentions(right, left));
        let fault = if wanted.obstacle == Obstacle::Unread { fault.consequent() } else { fault }.help(why);
        match unknown {
            _ if is_infinite => fault.help("that would be an infinite type"),
            Some(unknown) if self.kinder.metas.level_of(unknown) < wanted.touchable => fault.help(format!(
                "`{}` cannot be inferred where equalities are assumed: a match on a GADT needs a signature",
                printer.show(unknown)
            )),
            Some(unknown) => fault.help(self.hidden(&printer, unknown, &[constraint])),
            None if wanted.obstacle == Obstacle::Unknown
                && wanted.signature.is_some()
                && store.as_equality(constraint).is_none() =>
            {
                fault.help(format!("the context does not give `{}`", printer.show(constraint)))
            }
            None => fault,
        }
    }

    fn hidden(&self, printer: &Printer, variable: Type, types: &[Type]) -> String {
        let (store, name) = (self.store, printer.show(variable));
        let hiding = types
            .iter()
            .flat_map(|&ty| store.applications(ty))
            .filter(|&application| store.mentions(application, variable))
            .min();
        match hiding.and_then(|application| Some((application, store.as_family(application)?.0))) {
            Some((application, family)) => {
                format!(
                    "`{name}` is ambiguous: it occurs only in `{}`, and the family `{}` is not injective in it",
                    printer.show(application),
                    printer.head(family)
                )
            }
            None => {
                format!("`{name}` is ambiguous: nothing determines it, so give an annotation or a type application")
            }
        }
    }

    /// `body` does not determine `variable`.
    pub(super) fn ambiguity(&self, variable: Type, context: &[Type], body: Type, span: Span) -> Fault {
        let printer = self.printer(&[&[body], context].concat());
        let shown = printer.show(self.store.qualified(context, body));
        Fault::new(span, format!("the type `{shown}` is ambiguous")).help(self.hidden(
            &printer,
            variable,
            &[&[body], context].concat(),
        ))
    }
}
