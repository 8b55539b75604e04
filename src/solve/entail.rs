//! `P ⊩ π`. Entailment is inductive under `constrained`, and coinductive under `ghc`.

use super::{Halt, Limit, Obstacle, Solver};
use crate::types::{Head, Map, OrderedSet, Sort, Type, Types};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Given,
    Instance(Head, usize),
    /// Every part of a tuple of constraints.
    Parts,
    /// Both sides of an equality reduce to one type, or a generated class's family reduces.
    Reduction,
    Builtin,
    /// It is being solved already, and GHC takes that for a proof.
    Coinduction,
    Open(Obstacle),
}

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    /// Reduced, as the user would write it.
    pub constraint: Type,
    pub way: Way,
    pub premises: Vec<usize>,
}

/// A goal that occurs twice is resolved once, so the goals form a graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resolution {
    pub goals: Vec<Goal>,
    pub roots: Vec<usize>,
}

impl Resolution {
    /// The goals that nothing solves, from left to right, each with the root that it serves.
    pub fn open_goals(&self) -> Vec<(&Goal, &Obstacle, &Goal)> {
        let (mut seen, mut found) = (vec![false; self.goals.len()], Vec::new());
        for &root in &self.roots {
            let mut pending = vec![root];
            while let Some(next) = pending.pop() {
                let goal = &self.goals[next];
                if !std::mem::replace(&mut seen[next], true) {
                    found.extend(if let Way::Open(obstacle) = &goal.way {
                        Some((goal, obstacle, &self.goals[root]))
                    } else {
                        None
                    });
                    pending.extend(goal.premises.iter().rev());
                }
            }
        }
        found
    }

    /// The first goal that can never hold.
    pub fn failure(&self) -> Option<(&Goal, &Obstacle, &Goal)> {
        self.open_goals().into_iter().find(|(_, obstacle, _)| obstacle.is_final())
    }

    pub fn limit(&self) -> Option<Limit> {
        self.goals
            .iter()
            .find_map(|goal| if let Way::Open(Obstacle::Limit(limit)) = goal.way { Some(limit) } else { None })
    }

    pub fn residue(&self) -> OrderedSet<Type> {
        self.open_goals().iter().map(|(goal, ..)| goal.constraint).collect()
    }
}

/// Instances that grow their goals are stopped at this depth, whatever the step limit.
const MAX_DEPTH: usize = 250_000;

#[derive(Default)]
struct Search {
    resolution: Resolution,
    /// Each goal by its constraint, and whether it is still being solved.
    known: Map<Type, (usize, bool)>,
    is_halted: bool,
}

impl Solver<'_> {
    pub fn solve(&mut self, constraints: &[Type]) -> Resolution {
        let findings = std::mem::take(&mut self.findings);
        let mut search = Search::default();
        search.resolution.roots = constraints.iter().map(|&constraint| self.pursue(&mut search, constraint)).collect();
        // Binding a variable may free a goal that was stuck.
        let mut bound = 0;
        loop {
            let is_stuck = |goal: &Goal| matches!(&goal.way, Way::Open(obstacle) if !obstacle.is_final());
            let stuck: Vec<_> =
                (0..search.resolution.goals.len()).filter(|&id| is_stuck(&search.resolution.goals[id])).collect();
            if !self.flexible.is_empty() && !search.is_halted && bound == self.bindings.len() {
                self.improve(&stuck.iter().map(|&id| search.resolution.goals[id].constraint).collect::<Vec<_>>());
            }
            if search.is_halted || std::mem::replace(&mut bound, self.bindings.len()) == self.bindings.len() {
                break;
            }
            for id in stuck {
                let constraint = search.resolution.goals[id].constraint;
                search.known.remove(&constraint);
                let again = self.pursue(&mut search, constraint);
                let goals = &mut search.resolution.goals;
                goals[id] = Goal { constraint: goals[again].constraint, way: Way::Parts, premises: vec![again] };
            }
        }
        self.findings = findings;
        search.resolution
    }

    /// Depth first, on an explicit stack.
    fn pursue(&mut self, search: &mut Search, constraint: Type) -> usize {
        let (root, premises) = self.visit(search, constraint, 0);
        let mut stack = Vec::from_iter(premises.map(|premises| (root, premises.into_iter())));
        while let Some((parent, premises)) = stack.last_mut() {
            let parent = *parent;
            let Some(premise) = premises.next().filter(|_| !search.is_halted) else {
                search.known.insert(search.resolution.goals[parent].constraint, (parent, false));
                stack.pop();
                continue;
            };
            let (id, premises) = self.visit(search, premise, stack.len());
            search.resolution.goals[parent].premises.push(id);
            stack.extend(premises.map(|premises| (id, premises.into_iter())));
        }
        root
    }

    /// A goal, and its premises if it is new.
    fn visit(&mut self, search: &mut Search, written: Type, depth: usize) -> (usize, Option<Types>) {
        self.steps += 1;
        let within_limits = self.budget.check(self.steps, self.store.bytes()).and(if depth > MAX_DEPTH {
            Err(Limit::Memory)
        } else {
            Ok(())
        });
        let reduced = within_limits.map_err(Halt::Limit).and_then(|()| self.value(written));
        let constraint = reduced.map_or(written, |reduced| self.display_form(reduced));
        let (id, mut is_new) = (search.resolution.goals.len(), false);
        let step = match (reduced, search.known.get(&constraint)) {
            (Err(halt), _) => Err(obstacle(halt)),
            (_, Some(&(known, false))) => return (known, None),
            (_, Some(_)) if self.is_constrained() => Err(Obstacle::Circular),
            (_, Some(_)) => Ok((Way::Coinduction, Types::new())),
            (Ok(reduced), None) => {
                is_new = true;
                search.known.insert(constraint, (id, true));
                self.step(reduced)
            }
        };
        search.is_halted |= matches!(step, Err(Obstacle::Limit(_)));
        let (way, premises) = step.unwrap_or_else(|obstacle| (Way::Open(obstacle), Types::new()));
        search.resolution.goals.push(Goal { constraint, way, premises: Vec::new() });
        (id, is_new.then_some(premises))
    }

    /// One step of resolution on a reduced constraint.
    fn step(&mut self, goal: Type) -> Result<(Way, Types), Obstacle> {
        let store = self.store;
        if self.given_class(goal).is_some() {
            return Ok((Way::Given, Types::new()));
        }
        if let Some((left, right)) = store.as_equality(goal) {
            return self.unify(left, right).map(|()| (Way::Reduction, Types::new()));
        }
        if let Some(parts) = store.as_conjunction(goal) {
            return Ok((Way::Parts, parts.iter().map(|&part| self.unname(part)).collect()));
        }
        let Some((head, arguments)) = store.as_constructed(goal) else {
            return Err(self
                .meaning(goal)
                .filter(|&named| store.is_type_error(named))
                .map_or(Obstacle::Unknown, |error| Obstacle::Undefined(self.unname(error))));
        };
        if let Sort::ClassOf(family) = store.sort(head) {
            return self.domain(goal, family, &arguments);
        }
        if let Some(holds) = self.built_in_instance(head, &arguments) {
            return if holds { Ok((Way::Builtin, Types::new())) } else { Err(Obstacle::Unknown) };
        }
        let (position, mut found) = self.choose_instance(head, &arguments)?;
        let instance = &self.env.classes[&head].instances[position];
        for &variable in &instance.variables {
            if !found.contains_key(&variable) {
                let unknown =
                    store.fresh(store.variable_name(variable), store.substitute(store.kind_of(variable), &found));
                self.flexible.insert(unknown);
                found.insert(variable, unknown);
            }
        }
        Ok((
            Way::Instance(head, position),
            instance.context.iter().map(|&premise| self.unname(store.substitute(premise, &found))).collect(),
        ))
    }

    /// `(class F) τ̄` holds where `F τ̄` reduces, given the guards that the reduction meets.
    fn domain(&mut self, goal: Type, family: Head, arguments: &[Type]) -> Result<(Way, Types), Obstacle> {
        if self.env.family(family).is_some_and(|family| family.is_total()) {
            return Ok((Way::Builtin, Types::new()));
        }
        let application = self.store.family(family, arguments);
        let is_strict = std::mem::replace(&mut self.is_strict, true);
        let reduction = self.reduce(application, false);
        self.is_strict = is_strict;
        reduction.value.map_err(|halt| match obstacle(halt) {
            Obstacle::Undefined(inner) => Obstacle::Undefined(self.unname(inner)),
            Obstacle::Loops(inner) => Obstacle::Loops(self.unname(inner)),
            other => other,
        })?;
        let findings = reduction.findings;
        if findings.obligations.contains(&goal) || (!self.is_constrained() && !findings.stuck.is_empty()) {
            return Err(Obstacle::Unknown);
        }
        Ok((Way::Reduction, findings.obligations.iter().map(|&guard| self.unname(guard)).collect()))
    }

    /// The constraints, less those that the others imply.
    pub fn minimise(&self, constraints: impl IntoIterator<Item = Type>) -> Vec<Type> {
        let mut kept: Vec<_> = constraints.into_iter().collect::<OrderedSet<_>>().into_iter().collect();
        let has_superclasses = |&constraint: &Type| {
            self.store
                .as_constructed(constraint)
                .and_then(|(head, _)| self.env.classes.get(&head))
                .is_some_and(|class| !class.superclasses.is_empty())
        };
        for position in (0..kept.len()).rev().filter({
            let is_worth_trying = kept.len() <= 64 && kept.iter().any(has_superclasses);
            move |_| is_worth_trying
        }) {
            let (candidate, mut trial) = (kept.remove(position), self.clone().tolerant());
            let others: Vec<_> = kept.iter().copied().filter(has_superclasses).collect();
            trial.flexible.clear();
            if trial.assume(&others).is_err() || !trial.solve(&[candidate]).open_goals().is_empty() {
                kept.insert(position, candidate);
            }
        }
        kept
    }
}

fn obstacle(halt: Halt) -> Obstacle {
    match halt {
        Halt::Limit(limit) => Obstacle::Limit(limit),
        Halt::Cycle(application) => Obstacle::Loops(application),
        Halt::Undefined(application) => Obstacle::Undefined(application),
    }
}
