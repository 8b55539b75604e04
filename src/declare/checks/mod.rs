//! The checks that need every declaration of a unit in place.

mod conflicts;
mod contexts;
pub(crate) mod guards;
mod injectivity;

use super::totality::{self, Totals};
use super::{Declarer, Origin};
use crate::env::{Namespace, Totality};
use crate::syntax::ast::DeclarationForm as Form;
use crate::syntax::{Fault, Span};
use crate::types::{Head, Sort};

/// What one declaration's check may take, whatever the step limit is.
const CHECK_STEPS: u64 = 100_000;

impl Declarer<'_> {
    pub(super) fn check_all(&mut self) -> Vec<Fault> {
        let store = self.store;
        self.extended.retain(|&family, _| store.sort(family) == Sort::Family);
        let mut faults = self.settle_totality();
        if matches!(self.unit.origin, Origin::Bundled { .. }) {
            return faults;
        }
        let budget = crate::solve::Budget { steps: CHECK_STEPS, ..self.budget.clone() };
        let context = super::Context { budget: &budget, ..self.context() };
        for (family, earlier) in
            self.extended.iter().filter_map(|(&head, &earlier)| Some((context.env.family(head)?, earlier)))
        {
            faults.extend(conflicts::between_equations(context, family, earlier));
            faults.extend(injectivity::check(context, family, earlier));
        }
        faults.extend(
            self.declared
                .instances
                .iter()
                .filter_map(|&(class, position)| conflicts::between_instances(context, class, position)),
        );
        faults.extend(self.check_superclass_cycles());
        if self.env.is_constrained() {
            faults.extend(self.guard_all(&budget));
        }
        faults.extend(self.check_superclass_instances(&budget));
        faults
    }

    /// Marks the families that need no guard, and holds `type family total` to its word.
    fn settle_totality(&mut self) -> Vec<Fault> {
        let (mut faults, mut promised): (_, Vec<(Head, Span)>) = Default::default();
        let members = self.declarations.iter().flat_map(|declaration| match &declaration.form {
            Form::Class(_, body) => &body.members[..],
            _ => std::slice::from_ref(*declaration),
        });
        for declaration in members.collect::<Vec<_>>() {
            match &declaration.form {
                Form::Family(header, body) if body.declared_total => {
                    promised.push((self.head(&header.name), header.name.span))
                }
                Form::AssumeTotal(name) => Vec::extend(&mut faults, self.assume_total(name, declaration.span).err()),
                _ => {}
            }
        }
        promised.retain(|&(head, _)| self.store.sort(head) == Sort::Family);
        let is_candidate = |&head: &Head| {
            self.env.family(head).is_some_and(|family| family.is_closed && !family.is_total())
                && self.store.constant(head).parent.is_none()
        };
        let candidates: Vec<_> = self.extended.keys().copied().filter(is_candidate).collect();
        let roots: Vec<_> = promised
            .iter()
            .map(|&(head, _)| head)
            .chain(candidates.iter().copied().filter(|_| self.env.is_constrained()))
            .collect();
        let totals = Totals::of(self.context(), &roots);
        for &(head, span) in &promised {
            let name = self.store.name(head);
            if self.env.family(head).is_some_and(|family| !family.is_closed) {
                faults.push(Fault::new(
                    span,
                    format!("`{name}` is open, and only a closed family can be declared total"),
                ));
            } else if let Some(failure) = totals.failure(head) {
                let why = totality::describe(self.context(), &self.context().printer(), head, failure).1;
                faults.push(Fault::new(span, format!("`{name}` is declared total, but {why}")));
            }
        }
        let proved: Vec<_> = candidates.into_iter().filter(|&head| totals.is_total(head)).collect();
        proved.into_iter().for_each(|head| {
            self.env.family_mut(head).into_iter().for_each(|family| family.totality = Totality::Proved)
        });
        faults
    }

    fn assume_total(&mut self, name: &str, span: Span) -> crate::syntax::Outcome<()> {
        let head = super::kinds::lookup(self.context(), Namespace::Type, name, span)?;
        let family =
            self.env.family_mut(head).ok_or_else(|| Fault::new(span, format!("`{name}` is not a type family")))?;
        if !family.is_total() {
            family.totality = Totality::Assumed;
        }
        Ok(())
    }
}
