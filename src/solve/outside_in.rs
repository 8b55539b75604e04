//! GHC's order of reduction, for the types on which arguments-first does not end.
//!
//! GHC tries an equation on the arguments as they stand, and failing that reduces them all. So `Const Int Loop` is
//! `Int`, while `If (n == 0) 1 Loop` loops. Where both orders end they agree, by confluence.

use super::Solver;
use super::recorder::Reason;
use crate::syntax::deep;
use crate::types::{Map, Node, Shape, Type};

/// GHC itself gives up at a depth of 200.
const MAX_STEPS: usize = 20_000;

/// A redex, what justifies its step, and its result.
pub(crate) type Contraction = (Type, Reason, Type);

struct Run<'s, 'a> {
    solver: &'s Solver<'a>,
    taken: Vec<Contraction>,
    /// `None` while it is being reduced.
    values: Map<Type, Option<Type>>,
}

impl Run<'_, '_> {
    fn fire(&mut self, application: Type) -> Option<Type> {
        let (reason, result) = self.solver.fire(application)?;
        self.taken.push((application, reason, result));
        Some(result)
    }

    fn reduce(&mut self, ty: Type) -> Option<Type> {
        let (store, budget) = (self.solver.store, &self.solver.budget);
        let (Node::Pair(shape, left, right), true) = (store.node(ty), store.has_family(ty)) else { return Some(ty) };
        if let Some(&known) = self.values.get(&ty) {
            return known;
        }
        if self.taken.len() >= MAX_STEPS.min(budget.steps as usize)
            || self.values.len() > 20 * MAX_STEPS
            || budget.is_interrupted()
        {
            return None;
        }
        self.values.insert(ty, None);
        let value = deep(|| match self.fire(ty) {
            Some(result) => self.reduce(result),
            None => {
                let reduced = store.with_parts(ty, self.reduce(left)?, self.reduce(right)?);
                let fired = (shape == Shape::Family && reduced != ty).then(|| self.fire(reduced)).flatten();
                fired.map_or(Some(reduced), |result| self.reduce(result))
            }
        });
        self.values.insert(ty, value);
        value
    }
}

impl Solver<'_> {
    /// The normal form, and the steps to it.
    pub(super) fn outside_in(&self, ty: Type) -> Option<(Type, Vec<Contraction>)> {
        let mut run = Run { solver: self, taken: Vec::new(), values: Map::default() };
        run.reduce(ty).map(|value| (value, run.taken))
    }
}
