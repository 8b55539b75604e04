//! Pretypes to proper types and evaluation assumptions (§6.1).

use super::{Map, Node, Shape, Store, Type};

/// `(α | c : F τ̄ ~ α)`, without the name of `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Assumption {
    pub variable: Type,
    pub application: Type,
}

/// Each occurrence has an assumption of its own, as in the paper, until there are this many. Later ones are
/// shared, since a few synonyms can spell more occurrences than memory holds.
const UNSHARED_ASSUMPTIONS: usize = 2000;

impl Store {
    /// Names each family application, innermost and leftmost first. None may lie under a `Forall`.
    pub fn flatten(&self, ty: Type) -> (Vec<Assumption>, Type) {
        let (mut assumptions, mut shared) = (Vec::new(), Map::default());
        let (mut pending, mut results) = (vec![(ty, false)], Vec::new());
        while let Some((part, has_parts)) = pending.pop() {
            match self.node(part) {
                Node::Pair(shape, ..) if has_parts => {
                    let (right, left) = (results.pop().unwrap_or(part), results.pop().unwrap_or(part));
                    let mut flat = self.pair(shape, left, right);
                    if shape == Shape::Family {
                        let variable = self.fresh("r", self.kind_of(flat));
                        assumptions.push(Assumption { variable, application: flat });
                        flat = variable;
                    }
                    if assumptions.len() > UNSHARED_ASSUMPTIONS {
                        shared.insert(part, flat);
                    }
                    results.push(flat);
                }
                Node::Pair(_, left, right) if self.has_family(part) && !shared.contains_key(&part) => {
                    pending.extend([(part, true), (right, false), (left, false)]);
                }
                _ => results.push(shared.get(&part).copied().unwrap_or(part)),
            }
        }
        (assumptions, results[0])
    }
}
