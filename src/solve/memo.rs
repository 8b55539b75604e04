//! Values kept for the calls that may be made again, as those of `Fib` are.

use crate::types::{Head, Map, Type, Types};

/// A value that took fewer steps is cheaper to find again than to keep.
const WORTH_REMEMBERING: u64 = 64;
/// Where looking up fails this much more often than it pays, the table rests for `REST` steps.
const PATIENCE: u64 = 2048;
const REST: u64 = 32 * PATIENCE;

pub(super) type Key = (Head, Types);

#[derive(Default)]
pub(super) struct Memo {
    /// Each with its number, in the order kept.
    values: Map<Key, (Type, usize)>,
    misses: u64,
    rests_until: u64,
}

impl Memo {
    #[inline]
    pub fn is_awake(&self, steps: u64) -> bool {
        steps >= self.rests_until
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn recall(&mut self, key: &Key, steps: u64) -> Option<(Type, usize)> {
        let found = self.values.get(key).copied();
        self.misses = if found.is_some() { self.misses.saturating_sub(WORTH_REMEMBERING) } else { self.misses + 1 };
        if self.misses == PATIENCE {
            (self.misses, self.rests_until) = (0, steps + REST);
        }
        found
    }

    /// Says whether the value was kept.
    pub fn offer(&mut self, key: Key, value: Type, cost: u64) -> bool {
        let number = self.values.len();
        cost >= WORTH_REMEMBERING && self.values.entry(key).or_insert((value, number)).1 == number
    }
}
