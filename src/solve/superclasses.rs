//! What follows from a given constraint: its superclasses, its parts, and what a family of constraints reduces to.

use super::givens::MAX_GIVENS;
use super::{Given, Limit, Solver};
use crate::types::{Head, Map, Store, Type};
use std::collections::VecDeque;

/// `class C [a] => C a` has no last superclass. A class may come back this often without having shrunk.
const MAX_RECURRENCES: usize = 3;

/// The classes that a constraint descends from, each with the size that it had.
type Ancestry = Vec<(Head, usize)>;

fn size(store: &Store, ty: Type) -> usize {
    let mut parts = 0;
    store.walk(ty, |_| {
        parts += 1;
        true
    });
    parts
}

impl Solver<'_> {
    /// Assumes constraints and all that follows from them.
    pub fn assume(&mut self, constraints: &[Type]) -> Result<(), Limit> {
        let store = self.store;
        let mut pending: VecDeque<_> = constraints.iter().map(|&constraint| (constraint, Ancestry::new())).collect();
        let mut seen = Map::default();
        while !pending.is_empty() {
            let mut givens = Vec::new();
            while let Some((constraint, ancestry)) = pending.pop_front() {
                if seen.len() < MAX_GIVENS && !seen.contains_key(&constraint) {
                    match store.as_conjunction(constraint) {
                        Some(parts) => pending.extend(parts.into_iter().map(|part| (part, ancestry.clone()))),
                        None => self.make_proposition(constraint, &mut givens),
                    }
                    pending.extend(self.superclasses(constraint, &ancestry));
                    seen.insert(constraint, ancestry);
                }
            }
            self.assume_exactly(&givens, false)?;
            // A family of constraints may have reduced to something with parts of its own.
            for given in givens.iter().filter(|given| store.has_unknown_head(given.constraint)) {
                let reduced = self.reduced_form(given).filter(|&form| !store.has_unknown_head(form));
                pending.extend(reduced.zip(seen.get(&given.constraint).cloned()));
            }
        }
        Ok(())
    }

    fn superclasses(&self, constraint: Type, ancestry: &Ancestry) -> Vec<(Type, Ancestry)> {
        let Some((head, arguments)) = self.store.as_constructed(constraint) else { return Vec::new() };
        let Some(class) = self.env.classes.get(&head).filter(|class| !class.superclasses.is_empty()) else {
            return Vec::new();
        };
        let size = size(self.store, self.unname(constraint));
        if ancestry.iter().filter(|&&(earlier, was)| earlier == head && was <= size).count() >= MAX_RECURRENCES {
            return Vec::new();
        }
        let ancestry = [&ancestry[..], &[(head, size)]].concat();
        class.superclasses_at(self.store, &arguments).into_iter().map(|parent| (parent, ancestry.clone())).collect()
    }

    fn reduced_form(&self, given: &Given) -> Option<Type> {
        self.assumed.classes.iter().find(|(_, (known, _))| known.evidence == given.evidence).map(|(&form, _)| form)
    }
}
