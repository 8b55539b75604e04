//! The solver's evidence in plain words. Types here have their applications in place, not names.

mod applications;
mod equations;
mod goals;

use super::{Limit, Solver};
use crate::report::prose::{count, number};
use crate::types::{Printer, Store, Type};

#[derive(Clone, Copy)]
pub(crate) struct Explainer<'e> {
    pub solver: &'e Solver<'e>,
    pub printer: &'e Printer<'e>,
}

impl Explainer<'_> {
    fn store(&self) -> &Store {
        self.solver.store
    }

    fn show(&self, ty: Type) -> String {
        self.printer.show(ty)
    }

    pub fn why_limit(&self, limit: Limit) -> String {
        let solver = self.solver;
        let busiest = solver.families_used().first().filter(|(steps, _)| *steps > 0).map(|&(steps, family)| {
            format!(" The busiest family is `{}`, with {}.", self.printer.head(family), count(steps, "step"))
        });
        let busiest = busiest.unwrap_or_default();
        match limit {
            Limit::Steps => {
                let (limit, more) = (number(solver.budget.steps), solver.budget.steps.saturating_mul(10));
                format!("it passed the limit of {limit} steps.{busiest} `:set limit {more}` allows more.")
            }
            Limit::Memory => format!(
                "it grew past what one command may hold in memory, after {}.{busiest}",
                count(solver.steps, "step")
            ),
            Limit::Interrupted => format!("interrupted after {}.{busiest}", count(solver.steps, "step")),
            Limit::Literal(application) => {
                format!(
                    "`{}` is too large: a number has at most 2^20 bits, and a symbol 2^20 bytes.",
                    self.show(solver.unname(application))
                )
            }
        }
    }
}
