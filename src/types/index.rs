//! A discrimination tree: which of many rows of patterns could unify with some arguments.

use super::{Map, Node, Shape, Store, Type, Types};
use smallvec::{SmallVec, smallvec};

/// A row is told apart by this many of its first symbols.
const DEPTH: usize = 96;
/// Fewer rows are tried one by one.
const WORTH_INDEXING: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    Anything,
    App,
    Atom(Type),
}

/// The parts of the arguments that are still to be looked at, last first.
type Pending = SmallVec<[Type; 12]>;

#[derive(Clone, Debug, Default)]
struct Branch {
    edges: Vec<(Key, u32)>,
    rows: Vec<u32>,
    /// The row that made this branch, while no other has passed through it.
    only: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    branches: Vec<Branch>,
    edges: Map<(u32, Key), u32>,
    rows: u32,
}

fn key(store: &Store, ty: Type) -> (Key, Option<(Type, Type)>) {
    match store.node(ty) {
        Node::Pair(Shape::App, function, argument) => (Key::App, Some((function, argument))),
        Node::Var(_) | Node::Pair(..) => (Key::Anything, None),
        _ if ty == Type::ANY => (Key::Anything, None),
        _ => (Key::Atom(ty), None),
    }
}

impl Index {
    /// Adds a row. Rows are numbered in the order added.
    pub fn push(&mut self, store: &Store, patterns: &[Type]) {
        let mut pending: Types = patterns.iter().rev().copied().collect();
        let mut branch = 0;
        self.branches.resize_with(self.branches.len().max(1), Branch::default);
        for _ in 0..DEPTH {
            let Some(pattern) = pending.pop() else { break };
            let (key, parts) = key(store, pattern);
            pending.extend(parts.into_iter().flat_map(|(function, argument)| [argument, function]));
            branch = *self.edges.entry((branch, key)).or_insert_with(|| {
                let next = self.branches.len() as u32;
                self.branches[branch as usize].edges.push((key, next));
                self.branches.push(Branch { only: Some(self.rows), ..Branch::default() });
                next
            });
            self.branches[branch as usize].only.take_if(|only| *only != self.rows);
        }
        self.branches[branch as usize].rows.push(self.rows);
        self.rows += 1;
    }

    #[inline]
    pub fn is_worth_searching(&self) -> bool {
        self.rows as usize > WORTH_INDEXING
    }

    /// The rows, in order, that may unify with the arguments. Each row left out clashes with them.
    #[inline]
    pub fn candidates(&self, store: &Store, arguments: &[Type]) -> impl Iterator<Item = usize> + use<> {
        let (all, some) = match self.is_worth_searching() {
            false => (0..self.rows as usize, SmallVec::new()),
            true => (0..0, self.search(store, arguments)),
        };
        all.chain(some.into_iter().map(|row| row as usize))
    }

    fn edge(&self, branch: u32, key: Key) -> Option<u32> {
        match &self.branches[branch as usize].edges {
            few if few.len() <= WORTH_INDEXING => few.iter().find(|edge| edge.0 == key).map(|edge| edge.1),
            _ => self.edges.get(&(branch, key)).copied(),
        }
    }

    fn search(&self, store: &Store, arguments: &[Type]) -> SmallVec<[u32; 4]> {
        let mut found = SmallVec::new();
        let mut states: SmallVec<[(u32, Pending); 4]> = smallvec![(0, arguments.iter().rev().copied().collect())];
        while let Some((mut branch, mut pending)) = states.pop() {
            loop {
                let Branch { edges, rows, only } = &self.branches[branch as usize];
                found.extend_from_slice(only.as_ref().map_or(rows, std::slice::from_ref));
                let Some(argument) = pending.pop().filter(|_| only.is_none()) else { break };
                let (key, parts) = key(store, argument);
                if key == Key::Anything {
                    for &(key, next) in edges {
                        let skipped = std::iter::repeat_n(Type::ANY, if key == Key::App { 2 } else { 0 });
                        states.push((next, pending.iter().copied().chain(skipped).collect()));
                    }
                    break;
                }
                states.extend(self.edge(branch, Key::Anything).map(|next| (next, Pending::from_slice(&pending))));
                let Some(next) = self.edge(branch, key) else { break };
                parts.into_iter().for_each(|(function, argument)| pending.extend_from_slice(&[argument, function]));
                branch = next;
            }
        }
        found.sort_unstable();
        found
    }
}
