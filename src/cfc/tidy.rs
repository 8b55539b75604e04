//! Ways to build coercions that leave out spare reflexivity, double symmetry and steps that undo each other.

use super::{Coercion, Form};
use crate::types::{Head, Store, Visibility};

/// Tidying looks at no more nodes than this, so that building a proof stays linear.
const TIDIED_NODES: usize = 64;

/// Takes one from the budget, if it has any left.
fn spend(budget: &mut usize) -> bool {
    budget.checked_sub(1).map(|left| *budget = left).is_some()
}

impl Coercion {
    pub fn sym(self) -> Self {
        self.reversed(&mut { TIDIED_NODES })
    }

    /// Pushes `sym` toward the leaves, where it may meet another.
    fn reversed(&self, budget: &mut usize) -> Self {
        match self.form() {
            _ if self.is_trivial() => self.clone(),
            Form::Sym(inner) => inner.clone(),
            Form::Trans(first, second) if spend(budget) => {
                Form::Trans(second.reversed(budget), first.reversed(budget)).into()
            }
            form if form.is_congruence() && spend(budget) => form.with_parts(|_, part| part.reversed(budget)).into(),
            _ => Form::Sym(self.clone()).into(),
        }
    }

    /// `self ; next`
    pub fn then(self, next: Coercion) -> Self {
        self.joined(next, &mut { TIDIED_NODES })
    }

    fn joined(self, next: Coercion, budget: &mut usize) -> Self {
        if self.is_trivial() || next.is_trivial() {
            return if self.is_trivial() { next } else { self };
        }
        let (mut before, mut after) = (self.links(budget), next.links(budget));
        after.reverse();
        while let (Some(last), Some(first)) = (before.last(), after.last()) {
            // If all were cancelled, it would take a type to write the reflexivity that is left.
            if before.len() + after.len() > 2 && last.reversed(budget).is_same(first, budget) {
                before.pop();
                after.pop();
                continue;
            }
            if last.form().is_congruence() && last.form().has_shape_of(first.form()) && spend(budget) {
                let merged = last.form().with_parts(|position, part| {
                    first
                        .form()
                        .part(position)
                        .into_iter()
                        .fold(part.clone(), |part, more| part.joined(more.clone(), budget))
                });
                before.pop();
                after.pop();
                before.push(merged.into());
            }
            break;
        }
        let links = before.into_iter().chain(after.into_iter().rev());
        links.reduce(|whole, link| Form::Trans(whole, link).into()).unwrap_or(self)
    }

    /// The coercions that `;` joins, in order.
    fn links(&self, budget: &mut usize) -> Vec<Coercion> {
        let (mut links, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            match part.form() {
                Form::Trans(first, second) if spend(budget) => pending.extend([second, first]),
                _ => links.push(part.clone()),
            }
        }
        links
    }

    fn is_same(&self, other: &Coercion, budget: &mut usize) -> bool {
        self.place() == other.place()
            || (self.form().has_shape_of(other.form())
                && spend(budget)
                && self.form().parts().zip(other.form().parts()).all(|(one, other)| one.is_same(other, budget)))
    }

    /// A family's application is no type, so its reflexivity is spelled `F <τ>…`.
    pub fn is_trivial(&self) -> bool {
        match self.form() {
            Form::Family(_, parts) => parts.iter().all(|part| part.as_refl().is_some()),
            form => matches!(form, Form::Refl(_)),
        }
    }

    pub fn apply(self, store: &Store, argument: Coercion) -> Self {
        if let Some((function, argument)) = self.as_refl().zip(argument.as_refl()) {
            return Coercion::refl(store.app(function, argument));
        }
        let constructed = match self.form() {
            Form::Constructor(head, parts) => Some((*head, parts.clone())),
            Form::Refl(ty) => {
                store.as_constructed(*ty).map(|(head, parts)| (head, parts.into_iter().map(Coercion::refl).collect()))
            }
            _ => None,
        };
        match constructed {
            Some((Head::ARROW, parts)) if parts.len() == 1 => Form::Function(parts[0].clone(), argument),
            Some((head, parts)) => Form::Constructor(head, parts.into_iter().chain([argument]).collect()),
            None => Form::Apply(self, argument),
        }
        .into()
    }

    /// From a proof of `H τ̄ ~ H σ̄` with `count` arguments, a proof for those at one position.
    pub fn argument(self, store: &Store, head: Head, position: usize, count: usize) -> Self {
        let is_written = |how: Visibility| how == Visibility::Required;
        let written: Vec<_> =
            store.visibilities(store.constant(head).kind).take(position + 1).map(is_written).collect();
        match self.form() {
            Form::Constructor(_, parts) if parts.len() == count => parts[position].clone(),
            Form::Refl(ty) => Coercion::refl(store.spine(*ty).1[position]),
            _ if written[position] => Form::Nth(written.iter().filter(|&&written| written).count() - 1, self).into(),
            _ => Form::Right((position + 1..count).fold(self, |inner, _| Form::Left(inner).into())).into(),
        }
    }
}

impl Form {
    /// Whether each side of what it proves is made of the same side of its parts.
    fn is_congruence(&self) -> bool {
        use Form::*;
        matches!(self, Constructor(..) | Family(..) | Function(..) | Forall(..) | Qualified(_) | Apply(..))
    }

    /// Whether the two differ in their parts alone.
    fn has_shape_of(&self, other: &Form) -> bool {
        use Form::*;
        match (self, other) {
            (Refl(one), Refl(other))
            | (Variable(one), Variable(other))
            | (Forall(one, _), Forall(other, _))
            | (Instantiate(_, one), Instantiate(_, other)) => one == other,
            (Constructor(head, parts), Constructor(other, others)) | (Family(head, parts), Family(other, others)) => {
                head == other && parts.len() == others.len()
            }
            (Nth(one, _), Nth(other, _)) => one == other,
            (Axiom(one), Axiom(other)) => {
                (one.family, one.index, &one.types) == (other.family, other.index, &other.types)
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}
