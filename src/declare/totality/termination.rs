//! Size-change termination (Lee, Jones and Ben-Amram, POPL 2001): a group terminates if every cycle of calls that
//! could repeat for ever makes some argument smaller.

use super::Failure;
use super::calls::bounded;
use crate::declare::Context;
use crate::env::Family;
use crate::types::{Map, Node, OrderedMap, Store, Type};

const MAX_GRAPHS: usize = 20_000;
const MAX_MEASURED_NODES: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Change {
    Unknown,
    NoLarger,
    Smaller,
}

/// How each argument of the callee compares with each of the caller.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Graph {
    caller: usize,
    callee: usize,
    changes: Vec<Vec<Change>>,
}

impl Graph {
    fn then(&self, next: &Graph, width: usize) -> Graph {
        let through = |first: Change, second: Change| {
            if first.min(second) == Change::Unknown { Change::Unknown } else { first.max(second) }
        };
        let entry = |row: &[Change], column: usize| {
            row.iter().zip(&next.changes).map(|(&first, onward)| through(first, onward[column])).max()
        };
        let changes = self
            .changes
            .iter()
            .map(|row| (0..width).map(|column| entry(row, column).unwrap_or(Change::Unknown)).collect());
        Graph { caller: self.caller, callee: next.callee, changes: changes.collect() }
    }
}

/// A size as a constant and how often each variable's size is added to it. A number's size is its value.
#[derive(Default)]
struct Size {
    constant: i64,
    variables: Map<Type, i64>,
}

impl Size {
    /// `bounds` gives, for some named results, a type that they are no larger than, or smaller than.
    fn of(store: &Store, ty: Type, bounds: &Map<Type, (Type, bool)>) -> Option<Size> {
        let (mut size, mut pending) = (Size::default(), vec![ty]);
        for _ in 0..MAX_MEASURED_NODES {
            let Some(part) = pending.pop() else { return Some(size) };
            match (store.node(part), bounds.get(&part)) {
                (_, Some(&(bound, is_strict))) => {
                    size.constant -= i64::from(is_strict);
                    pending.push(bound);
                }
                (Node::Var(_), _) => *size.variables.entry(part).or_default() += 1,
                (Node::Pair(_, left, right), _) => pending.extend([left, right]),
                (Node::Natural(_), _) => size.constant += 1 + part.as_small()? as i64,
                _ => size.constant += 1,
            }
        }
        None
    }

    /// Every type has size 1 or more.
    fn against(&self, pattern: &Size) -> Change {
        let has_room = |(variable, count): (&Type, &i64)| {
            pattern.variables.get(variable).is_some_and(|available| available >= count)
        };
        let least = |size: &Size| size.constant + size.variables.values().sum::<i64>();
        match least(self).cmp(&least(pattern)) {
            _ if !self.variables.iter().all(has_room) => Change::Unknown,
            std::cmp::Ordering::Less => Change::Smaller,
            std::cmp::Ordering::Equal => Change::NoLarger,
            std::cmp::Ordering::Greater => Change::Unknown,
        }
    }
}

/// The graph of each call within the group, with an example of that call.
fn call_graphs(context: Context, group: &[&Family]) -> OrderedMap<Graph, (Type, Type)> {
    let (store, mut graphs) = (context.store, OrderedMap::default());
    let positions: Map<_, _> = group.iter().enumerate().map(|(position, family)| (family.head, position)).collect();
    for (caller, family) in group.iter().enumerate() {
        for (position, equation) in family.equations.iter().enumerate() {
            let assumptions = &equation.axiom.assumptions;
            let bounds = assumptions
                .iter()
                .filter_map(|named| Some((named.variable, bounded(context, family, position, named.application)?)))
                .collect();
            for named in assumptions {
                let Some((callee, arguments)) = store
                    .as_family(named.application)
                    .and_then(|(head, arguments)| Some((*positions.get(&head)?, arguments)))
                else {
                    continue;
                };
                let sizes: Vec<_> = arguments.iter().map(|&argument| Size::of(store, argument, &bounds)).collect();
                let row = |&pattern: &Type| {
                    let pattern = Size::of(store, pattern, &Map::default());
                    sizes
                        .iter()
                        .map(|size| {
                            size.as_ref()
                                .zip(pattern.as_ref())
                                .map_or(Change::Unknown, |(size, pattern)| size.against(pattern))
                        })
                        .collect()
                };
                let meanings = || assumptions.iter().map(|named| (named.variable, named.application)).collect();
                let graph = Graph { caller, callee, changes: equation.patterns().iter().map(row).collect() };
                graphs
                    .entry(graph)
                    .or_insert_with(|| (equation.left(store), store.resolve(named.application, &meanings())));
            }
        }
    }
    graphs
}

pub(super) fn check(context: Context, group: &[&Family]) -> Result<(), Failure> {
    let mut closure = call_graphs(context, group);
    let mut calls_from = vec![Vec::new(); group.len()];
    closure.keys().for_each(|call| calls_from[call.caller].push(call.clone()));
    let width = |graph: &Graph| group[graph.callee].parameters.len();
    for next in 0..MAX_GRAPHS {
        let Some((graph, example)) = closure.get_index(next).map(|(graph, &example)| (graph.clone(), example)) else {
            return Ok(());
        };
        let can_repeat = graph.caller == graph.callee && graph.then(&graph, width(&graph)) == graph;
        if can_repeat && (0..width(&graph)).all(|argument| graph.changes[argument][argument] != Change::Smaller) {
            return Err(Failure::MayLoop(example.0, example.1));
        }
        calls_from[graph.callee]
            .iter()
            .for_each(|call| _ = closure.entry(graph.then(call, width(call))).or_insert(example));
    }
    Err(Failure::TooComplex)
}
