//! Type errors: what was expected and what was found, where, and the reduction that got stuck.

use super::Inferer;
use super::wanted::{Cause, Wanted};
use crate::declare::kinds::Mismatch;
use crate::env::Namespace;
use crate::report::prose::{code_list, list};
use crate::solve::{Explainer, Obstacle, Solver};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Printer, Sort, Type};

impl<'p> Inferer<'p> {
    /// A printer, once the unknowns in these types have names.
    fn printer(&self, types: &[Type]) -> Printer<'p> {
        self.name_variables(&types.iter().map(|&ty| self.zonk(ty)).collect::<Vec<_>>());
        self.kinder.context.printer()
    }

    pub(super) fn show_all<const N: usize>(&self, types: [Type; N]) -> [String; N] {
        let printer = self.printer(&types);
        types.map(|ty| printer.show(self.zonk(ty)))
    }

    pub(super) fn show(&self, ty: Type) -> String {
        self.printer(&[ty]).show(self.zonk(ty))
    }

    /// Other words for a failure to make `ty` a function type.
    pub(super) fn reworded(&self, fault: Fault, message: String, ty: Type) -> Fault {
        match self.store.has_polytype(self.zonk(ty)) {
            true => fault.help("tyfam takes arguments under an inner `forall` in one clause only").consequent(),
            false if fault.is_consequent() => fault,
            false => Fault::new(fault.span(), message),
        }
    }

    fn misfit(&self, wanted: &Wanted, printer: &Printer, expected: Type, found: Type) -> Fault {
        let (expected, found) = (self.zonk(expected), self.zonk(found));
        let (shown_expected, shown_found) = printer.contrast(expected, found);
        let mut fault = Fault::new(wanted.span, format!("expected type `{shown_expected}`, but found `{shown_found}`"))
            .here(format!("this has type `{shown_found}`"));
        if let Some(signature) = wanted.signature.filter(|&signature| signature != wanted.span) {
            fault = fault.label(signature, "under this signature");
        }
        if self.store.has_polytype(expected) || self.store.has_polytype(found) { fault.consequent() } else { fault }
    }

    /// GHC would accept some clashes, as its Prelude is more general than tyfam's.
    fn excused(&self, fault: Fault, wanted: &Wanted, left: Type, right: Type) -> Fault {
        let (store, env) = (self.store, self.program.context.env);
        let holds = |class, ty| {
            let goal = env.standard("Prelude", Namespace::Type, class).map(|class| store.construct(class, &[ty]));
            goal.is_some_and(|goal| self.solver_under(&wanted.givens).solve(&[goal]).open_goals().is_empty())
        };
        let constructor = |ty| store.as_app(ty).map_or(ty, |(function, _)| function);
        for (own, other) in [(left, right), (right, left)].map(|(own, other)| (self.zonk(own), self.zonk(other))) {
            if own == Type::INT && holds("Num", other) {
                return fault.help("tyfam's literals and arithmetic are on `Int` alone").consequent();
            }
            // `Maybe` for a list is far more often a slip than a fold.
            if own == Type::LIST && store.is_variable(constructor(other)) && holds("Foldable", other) {
                return fault.help("tyfam's folds are on lists alone").consequent();
            }
        }
        fault
    }

    pub(super) fn refuse_holes(&self) -> Outcome<()> {
        let hole = |&(span, ty): &(Span, Type)| {
            Fault::new(span, format!("this hole has type `{}`", self.show(self.reduced(ty))))
        };
        self.holes.first().map(hole).map_or(Ok(()), Err)
    }

    /// The last of the equalities, which `wanted` asks for, cannot hold with the others.
    pub(super) fn contradiction(&self, wanted: &Wanted, equalities: &[Type]) -> Fault {
        let (expected, found) = match wanted.cause {
            Cause::Fit { expected, found } => (expected, found),
            _ => self.store.as_equality(wanted.constraint).unwrap_or((Type::ANY, Type::ANY)),
        };
        let printer = self.printer(&[&[expected, found], equalities].concat());
        let all = code_list(equalities.iter().map(|&equality| printer.show(equality)));
        let verdict = if equalities.len() == 1 { "would be an infinite type" } else { "cannot hold together" };
        self.misfit(wanted, &printer, expected, found).help(format!("{all} {verdict}"))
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
                let fault = self.excused(fault, wanted, left, right);
                let name = |side| self.store.is_variable(side).then(|| self.store.variable_name(side));
                if name(left).is_some() && name(left) == name(right) {
                    return fault.help("a signature's variables reach into its definition only if it has a `forall`");
                }
                match [left, right].into_iter().find(|&side| self.store.is_variable(side) && !fault.is_consequent()) {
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
            Cause::Use(what) => Fault::new(wanted.span, format!("{what} needs `{root}` here")),
            Cause::Guard(application) => {
                Fault::new(wanted.span, format!("`{}` needs `{root}`", printer.show(self.zonk(*application))))
            }
        };
        let (metas, variables) = (&self.kinder.metas, store.variables(&[constraint]));
        let is_untouchable = |&&variable: &&Type| {
            (metas.is_unknown(variable) || self.generalised.contains(&variable))
                && metas.level_of(variable) < wanted.touchable
        };
        let sides = store.as_equality(constraint);
        if let Some(&outer) =
            variables.iter().rfind(is_untouchable).filter(|_| sides.is_some() && !wanted.obstacle.is_final())
        {
            return fault.help(format!(
                "`{}` cannot be inferred where equalities are assumed: a match on a GADT needs a signature",
                printer.show(outer)
            ));
        }
        let fault = sides.into_iter().fold(fault, |fault, (left, right)| self.excused(fault, wanted, left, right));
        let unknown = store
            .written_variables(constraint)
            .into_iter()
            .chain(variables)
            .find(|&variable| metas.is_unknown(variable));
        let fault = if self.has_met_unread && unknown.is_some() { fault.consequent() } else { fault };
        let is_plain = sides.is_none() && !store.has_family(constraint);
        match (&wanted.obstacle, unknown) {
            (Obstacle::Unread, _) => fault.help(why).consequent(),
            (&Obstacle::Clash(left, right), _) if store.mentions(left, right) || store.mentions(right, left) => {
                fault.help(why).help("that would be an infinite type")
            }
            (Obstacle::Clash(..), _) => match &self.reductions(wanted, solver, &printer)[..] {
                [] => fault.help(why),
                reductions => fault.help(list(reductions.iter().cloned(), "and")),
            },
            (Obstacle::Unknown, Some(unknown)) if is_plain => fault.help(self.hidden(&printer, unknown, &[constraint])),
            (obstacle, Some(unknown)) if !obstacle.is_final() => {
                fault.help(why).help(self.hidden(&printer, unknown, &[constraint]))
            }
            (Obstacle::Unknown, None) if sides.is_none() => match self.given_by_inversion(wanted, solver) {
                Some(given) => fault.help(format!(
                    "the context gives `{}`, but a constraint does not give its instance's context. A total family \
                     needs no guard (§5.3)",
                    printer.show(given)
                )),
                None if is_plain => fault.help(format!("the context does not give `{}`", printer.show(constraint))),
                None => fault.help(why),
            },
            _ => fault.help(why),
        }
    }

    /// What the sides of the equality that was first wanted have come to.
    fn reductions(&self, wanted: &Wanted, solver: &Solver, printer: &Printer) -> Vec<String> {
        let reduction = |side| {
            let value = solver.clone().normal_form(side).ok().filter(|&value| value != side)?;
            let verb = if self.store.has_family(side) { "reduces to" } else { "is known to be" };
            Some(format!("`{}` {verb} `{}`", printer.show(side), printer.show(value)))
        };
        let sides = self.store.as_equality(self.zonk(wanted.root));
        sides.into_iter().flat_map(|(left, right)| [left, right]).filter_map(reduction).collect()
    }

    /// A given guard that the instances would reduce to the wanted one, as `PlusC (S m) n` to `PlusC m n`.
    fn given_by_inversion(&self, wanted: &Wanted, solver: &Solver) -> Option<Type> {
        let (store, goal) = (self.store, solver.clone().normal_form(self.zonk(wanted.constraint)).ok()?);
        let is_guard = |&given: &Type| {
            let class = store.as_constructed(given).map(|(head, _)| head);
            class.is_some_and(|head| {
                let has_families = solver.env.classes.get(&head).is_some_and(|class| !class.families.is_empty());
                has_families || matches!(store.sort(head), Sort::ClassOf(_))
            })
        };
        let guards = wanted.givens.iter().map(|&given| self.zonk(given)).filter(is_guard);
        let mut reduced = guards.filter_map(|given| solver.clone().normal_form(given).ok());
        reduced.find(|&given| self.solver_under(&[]).solve(&[given]).residue().contains(&goal))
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
        let why = self.hidden(&printer, variable, &[&[body], context].concat());
        let fault = Fault::new(span, format!("the type `{shown}` is ambiguous")).help(why);
        if self.has_met_unread { fault.consequent() } else { fault }
    }
}
