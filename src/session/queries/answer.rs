//! What a type comes to, and why: the part that `:reduce`, `:kind!`, `:compare` and `:coerce` share.

use super::Ask;
use crate::declare::totality;
use crate::env::Scheme;
use crate::report::prose::code_list;
use crate::report::{Report, Status, Tone};
use crate::solve::{Explainer, Halt, Limit, Reduction, Solver};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, OrderedSet, Sort, Type};

/// How far a run that has no result is repeated, to see what it was waiting for.
const STEPS_SEARCHED: u64 = 200;

pub(super) struct Answer<'a> {
    pub status: Status,
    /// With its applications in place.
    pub value: Option<Type>,
    pub needs: Vec<Type>,
    /// Why it is not `reduced`, and the application that each sentence is about.
    pub reasons: Vec<(String, Option<Type>)>,
    /// How many steps are worth showing: a loop is shown once.
    pub steps: u64,
    pub reduction: Reduction,
    /// The solver before the reduction, and after it.
    pub before: Solver<'a>,
    pub solver: Solver<'a>,
}

impl<'a> Ask<'a> {
    pub(super) fn explainer<'e>(&'e self, solver: &'e Solver) -> Explainer<'e> {
        Explainer { solver, printer: &self.printer }
    }

    /// A solver that has assumed the givens.
    pub(super) fn solver(&self, givens: &[Type]) -> Outcome<Solver<'a>> {
        let mut solver = self.context.solver();
        let assumed = solver.assume(givens);
        assumed.map_err(|limit| {
            Fault::new(
                self.span(),
                format!("the givens were not taken in: {}", self.explainer(&solver).why_limit(limit)),
            )
            .at_limit()
        })?;
        Ok(solver)
    }

    pub(super) fn answer(&self, scheme: &Scheme, wants_proof: bool) -> Outcome<Answer<'a>> {
        let (store, before) = (self.store, self.solver(&scheme.context)?);
        let (mut solver, mark) = (before.clone(), store.mark());
        let mut reduction = solver.reduce(scheme.body, wants_proof);
        if wants_proof && reduction.value == Err(Halt::Limit(Limit::Memory)) {
            // The proof may be all that does not fit.
            solver = before.clone();
            store.release(mark);
            reduction = solver.reduce(scheme.body, false);
        }
        let value = reduction.value.ok().map(|value| solver.display_form(value));
        let mut answer = Answer {
            status: Status::Reduced,
            value,
            needs: Vec::new(),
            reasons: Vec::new(),
            steps: reduction.steps,
            reduction,
            before,
            solver,
        };
        let guard = self.discharge(&mut answer, scheme.body);
        let explainer = self.explainer(&answer.solver);
        let undefined = if answer.solver.is_constrained() { Status::Undefined } else { Status::Diverges };
        let (status, mut reasons) = match (answer.reduction.value, guard) {
            (Err(Halt::Undefined(application)), _) => {
                let application = answer.solver.unname(application);
                (Status::Undefined, vec![(explainer.why_no_equation(application), Some(application))])
            }
            (Err(Halt::Cycle(application)), guard) => {
                let (cycle, steps) =
                    answer.before.cycle(scheme.body).unwrap_or((vec![answer.solver.unname(application)], answer.steps));
                answer.steps = steps;
                (
                    undefined,
                    [(self.describe_cycle(&cycle), None)]
                        .into_iter()
                        .chain(guard.map(|(_, why)| (why, None)))
                        .collect(),
                )
            }
            (Err(Halt::Limit(_)), Some((Status::Undefined, why))) => (Status::Undefined, vec![(why, None)]),
            (Err(Halt::Limit(limit)), _) => (Status::Limit, vec![(explainer.why_limit(limit), None)]),
            (Ok(_), Some((status, why))) => (status, vec![(why, None)]),
            (Ok(value), None) => {
                let culprits = explainer.culprits(answer.solver.unname(value));
                let reasons: Vec<_> =
                    culprits.into_iter().take(3).map(|culprit| (explainer.why_stuck(culprit), Some(culprit))).collect();
                (if reasons.is_empty() { Status::Reduced } else { Status::Stuck }, reasons)
            }
        };
        reasons.extend(self.why_eager(&answer, scheme.body).map(|why| (why, None)));
        Ok(Answer {
            status,
            reasons,
            value: answer.value.filter(|_| matches!(status, Status::Reduced | Status::Stuck)),
            ..answer
        })
    }

    /// The commonest surprise: `If` is no lazier than any other family.
    fn why_eager(&self, answer: &Answer, ty: Type) -> Option<String> {
        let step = match answer.reduction.value.err()? {
            Halt::Limit(Limit::Interrupted) => return None,
            Halt::Undefined(_) => Some(answer.steps).filter(|&steps| steps <= STEPS_SEARCHED)?,
            _ => answer.steps.saturating_sub(1).min(STEPS_SEARCHED),
        };
        let application = answer.before.needless_wait(ty, step)?;
        let (shown, family) = (self.printer.within(application, false, 40).0, self.store.as_family(application)?.0);
        let is_choice = self.context.env.family(family)?.equations.len() > 1;
        let advice = if is_choice { " To choose lazily, give each branch an equation of its own." } else { "" };
        Some(format!("`{shown}` would drop the argument at fault, but arguments are reduced first.{advice}"))
    }

    fn describe_cycle(&self, cycle: &[Type]) -> String {
        let others =
            cycle[1..].iter().take(5).map(|&application| format!("`{}`, which needs ", self.printer.show(application)));
        let (first, more) = (
            self.printer.show(cycle[0]),
            if cycle.len() > 6 { format!("{} more, and then ", cycle.len() - 6) } else { String::new() },
        );
        format!("it loops: `{first}` needs {}{more}`{first}` again.", others.collect::<String>())
    }

    /// Finds the needs, or else says why a guard fails.
    fn discharge(&self, answer: &mut Answer, ty: Type) -> Option<(Status, String)> {
        let (store, obligations) = (self.store, &answer.reduction.findings.obligations);
        if obligations.is_empty()
            || matches!(
                answer.reduction.value,
                Err(Halt::Undefined(_) | Halt::Limit(Limit::Interrupted | Limit::Memory))
            )
        {
            return None;
        }
        let mut solver = answer.solver.clone().tolerant();
        solver.steps = 0;
        if answer.reduction.value.is_err() {
            solver.budget = solver.budget.at_most(10_000);
        }
        let resolution = solver.discharge(obligations);
        let explainer = self.explainer(&solver);
        if let Some((goal, obstacle, root)) = resolution.failure() {
            let needs = if root.constraint == goal.constraint {
                String::new()
            } else {
                format!(" It needs `{}`, and", self.printer.show(goal.constraint))
            };
            let lead = if answer.reduction.value.is_err() { "Its" } else { "the" };
            let joint = if needs.is_empty() { ":".into() } else { format!(".{needs}") };
            return Some((
                Status::Undefined,
                format!(
                    "{lead} guard `{}` does not hold{joint} {}",
                    self.printer.show(root.constraint),
                    explainer.why_open(goal.constraint, obstacle)
                ),
            ));
        }
        if let Some(limit) = resolution.limit() {
            return Some((Status::Limit, format!("its guards were not resolved: {}", explainer.why_limit(limit))));
        }
        // A context inside the type guards the applications over its own variables.
        let (mut inner, free) = (Vec::new(), store.variables_and_kinds(&[ty]));
        let is_bound = |&variable: &Type| !free.contains(&variable) && !solver.flexible.contains(&variable);
        let opened = answer.reduction.value.map_or(ty, |value| answer.solver.unname(value));
        store.walk(opened, |part| {
            inner.extend(store.as_qualified(part).map(|(context, _)| context));
            store.has_polytype(part)
        });
        let mut within = solver.clone();
        let residue: Vec<_> = match inner.is_empty() || within.assume(&inner).is_err() {
            true => resolution.residue().into_iter().collect(),
            false => resolution
                .residue()
                .into_iter()
                .filter(|&need| !within.solve(&[need]).open_goals().is_empty())
                .collect(),
        };
        let quantify = |need| {
            store.foralls(
                &store
                    .variables(&[need])
                    .into_iter()
                    .filter(|variable| store.has_polytype(ty) && is_bound(variable))
                    .collect::<Vec<_>>(),
                need,
            )
        };
        let needs: OrderedSet<_> = solver.minimise(residue).into_iter().map(quantify).collect();
        answer.needs = needs.into_iter().collect();
        None
    }

    /// Ends a report with the verdict, the needs, and whatever the answer rests on.
    pub(super) fn conclude(&self, report: &mut Report, answer: &Answer, scheme: &Scheme) -> Outcome<()> {
        for (position, (why, _)) in answer.reasons.iter().enumerate() {
            if position == 0 { report.conclude(why) } else { report.explain(why) }
        }
        self.state_needs(report, &answer.needs)?;
        self.caution(report, &answer.solver, scheme);
        Ok(())
    }

    pub(super) fn state_needs(&self, report: &mut Report, needs: &[Type]) -> Outcome<()> {
        let mut room = crate::types::MAX_PRINTED;
        for &need in needs {
            report.needs.push(self.printer.full(need)?);
            room = room.checked_sub(report.needs[report.needs.len() - 1].len()).ok_or(crate::types::TooLarge)?;
        }
        if !needs.is_empty() {
            let more = if needs.len() > 6 { format!(", and {} more", needs.len() - 6) } else { String::new() };
            report.say(
                Tone::Plain,
                format!("needs {}{more}", code_list(needs.iter().take(6).map(|&need| self.printer.show(need)))),
            );
        }
        Ok(())
    }

    /// Says so if the totality of any of these families rests on a pragma.
    pub(super) fn warn_of_assumptions(&self, report: &mut Report, families: Vec<Head>) {
        let assumed = totality::assumed(self.context, families);
        if self.context.env.is_constrained() && !assumed.is_empty() {
            let pragmas =
                code_list(assumed.iter().map(|&family| format!("{{-# TOTAL {} #-}}", self.printer.head(family))));
            report.explain_as(Tone::Warning, format!("This relies on {pragmas}, an unsafe assumption."));
        }
    }

    /// Says where an answer rests on a contradiction, a pragma or a name that was not read.
    pub(super) fn caution(&self, report: &mut Report, solver: &Solver, scheme: &Scheme) {
        let (store, env, whole) = (self.store, self.context.env, scheme.qualified(self.store));
        if let Some((left, right)) = solver.contradiction() {
            let (left, right) = self.printer.contrast(solver.unname(left), solver.unname(right));
            report.explain_as(
                Tone::Warning,
                format!("The givens contradict each other: they make `{left}` equal to `{right}`."),
            );
        }
        let written =
            store.applications(whole).into_iter().filter_map(|application| Some(store.as_family(application)?.0));
        let families: Vec<_> = solver.families_used().into_iter().map(|(_, family)| family).chain(written).collect();
        self.warn_of_assumptions(report, families.clone());
        // A closed family's patterns bear on each of its steps.
        let closed = families.iter().filter_map(|&family| env.family(family)).filter(|family| family.is_closed);
        let passed = closed.flat_map(|family| &family.equations).filter(|equation| equation.has_opaque);
        let types =
            [whole].into_iter().chain(solver.unread.iter().copied()).chain(passed.map(|equation| equation.left(store)));
        let heads = types.filter(|&ty| store.has_opaque(ty)).flat_map(|ty| store.heads(ty));
        let opaque: OrderedSet<_> =
            heads.filter(|&head| store.sort(head) == Sort::Opaque).map(|head| self.printer.head(head)).collect();
        if !opaque.is_empty() {
            let names = code_list(opaque.into_iter().take(4));
            report.explain_as(Tone::Warning, format!("This may depend on {names}, which tyfam has not read: an opaque name might be a family or a synonym."));
        }
    }
}
