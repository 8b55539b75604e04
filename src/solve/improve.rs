//! Binding flexible variables: by unification, by functional dependencies and by injectivity (§3.3, §4.1).

use super::{Obstacle, Solver};
use crate::types::{Head, Node, Set, Shape, Type, Types, Unification, Unifier};

impl Solver<'_> {
    /// Makes two reduced types equal, binding flexible variables alone.
    pub(super) fn unify(&mut self, left: Type, right: Type) -> Result<(), Obstacle> {
        let store = self.store;
        let (mut pending, mut seen, mut is_stuck) = (vec![(left, right)], Set::default(), false);
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.head_form(left), self.head_form(right));
            if left == right || left == Type::ANY || right == Type::ANY || !seen.insert((left, right)) {
                continue;
            }
            let (younger, older) = (left.max(right), left.min(right));
            if self.bind(younger, older, &mut pending) || self.bind(older, younger, &mut pending) {
                continue;
            }
            match (store.node(left), store.node(right)) {
                (Node::Pair(Shape::App, f, a), Node::Pair(Shape::App, g, b)) if !store.plainly_differ(left, right) => {
                    pending.extend([(a, b), (f, g)])
                }
                _ => is_stuck = true,
            }
        }
        if !is_stuck {
            return Ok(());
        }
        let (left, right) = (store.resolve(left, &self.bindings), store.resolve(right, &self.bindings));
        let clash = |left, right| Obstacle::Clash(self.unname(left), self.unname(right));
        Err(match store.unify(&[left], &[right]) {
            _ if store.has_opaque(left) || store.has_opaque(right) => Obstacle::Unread,
            Unification::Clash(left, right) => clash(left, right),
            Unification::Infinite(unknown) if self.is_constrained() || self.meaning(unknown).is_none() => {
                clash(left, right)
            }
            _ => Obstacle::Unknown,
        })
    }

    fn head_form(&self, ty: Type) -> Type {
        std::iter::successors(Some(ty), |ty| self.bindings.get(ty).copied()).last().unwrap_or(ty)
    }

    fn bind(&mut self, variable: Type, image: Type, pending: &mut Vec<(Type, Type)>) -> bool {
        let store = self.store;
        if !self.flexible.contains(&variable) {
            return false;
        }
        let image = store.resolve(self.unname(image), &self.bindings);
        if store.mentions(image, variable) {
            return false;
        }
        self.bindings.insert(variable, image);
        let kinds = (store.kind_of(variable), store.kind_of(image));
        pending.extend(Some(kinds).filter(|kinds| !store.has_family(kinds.0) && !store.has_family(kinds.1)));
        true
    }

    /// Learns what it can from goals that are stuck. It proves nothing: they are all tried again.
    pub(super) fn improve(&mut self, stuck: &[Type]) {
        let store = self.store;
        let (mut pairs, bound) = (Vec::new(), self.bindings.len());
        // Whatever solves a goal solves its superclasses, so they say something of its unknowns too.
        let (known, goals) = (store.variables(stuck), stuck.len());
        let stuck = &self.env.with_superclasses(store, stuck);
        pairs.extend(stuck[goals..].iter().filter_map(|&implied| store.as_equality(implied)));
        let givens: Vec<_> = self.assumed.classes.keys().map(|&given| self.unname(given)).collect();
        let facts: Vec<_> = self
            .assumed
            .facts
            .iter()
            .map(|(&known, fact)| store.equality(self.unname(known), self.unname(fact.value)))
            .collect();
        for (position, &goal) in stuck.iter().enumerate() {
            let others = || stuck[..position].iter().chain(&givens).chain(&facts).copied();
            match store.as_equality(goal) {
                Some((left, right)) => self.by_injectivity(
                    left,
                    right,
                    &others().filter_map(|other| store.as_equality(other)).collect::<Vec<_>>(),
                    &mut pairs,
                ),
                None => self.by_dependencies(goal, &others().collect::<Vec<_>>(), &mut pairs),
            }
        }
        for (left, right) in pairs {
            if let (Ok(left), Ok(right)) = (self.value(left), self.value(right)) {
                // Whatever does not unify shows again when the goal is retried.
                _ = self.unify(left, right);
            }
        }
        // Binding only the variables that were made here would start the same round for ever.
        if self.bindings.len() > bound && !known.iter().any(|&variable| self.bindings.contains_key(&variable)) {
            let mut made: Vec<_> = self.bindings.keys().copied().collect();
            made.sort_unstable();
            made[bound..].iter().for_each(|variable| _ = self.bindings.remove(variable));
        }
    }

    /// Patterns under a partial matching, with a flexible variable for each that it leaves unbound.
    fn completed(&mut self, patterns: &[Type], mut found: crate::types::Substitution) -> Types {
        let store = self.store;
        for variable in store.variables_and_kinds(patterns) {
            if !found.contains_key(&variable) {
                let unknown =
                    store.fresh(store.variable_name(variable), store.substitute(store.kind_of(variable), &found));
                self.flexible.insert(unknown);
                found.insert(variable, unknown);
            }
        }
        patterns.iter().map(|&pattern| store.substitute(pattern, &found)).collect()
    }

    fn by_dependencies(&mut self, goal: Type, others: &[Type], pairs: &mut Vec<(Type, Type)>) {
        let (store, env) = (self.store, self.env);
        let Some((head, arguments)) = store.as_constructed(goal) else { return };
        let Some(class) = env.classes.get(&head).filter(|class| class.parameters.len() == arguments.len()) else {
            return;
        };
        let pick =
            |all: &[Type], positions: &[usize]| positions.iter().map(|&position| all[position]).collect::<Types>();
        for (from, to) in &class.dependencies {
            let known = pick(&arguments, from);
            for (_, other) in
                others.iter().filter_map(|&other| store.as_constructed(other)).filter(|other| other.0 == head)
            {
                pairs.extend(
                    pick(&arguments, to).into_iter().zip(pick(&other, to)).filter(|_| pick(&other, from) == known),
                );
            }
            let possible = class
                .instances
                .iter()
                .filter(|instance| !class.is_closed || !self.are_apart(&pick(&instance.arguments, from), &known));
            let mut matched = possible
                .take(if class.is_closed { 1 } else { usize::MAX })
                .filter_map(|instance| Some((instance, store.matching(&pick(&instance.arguments, from), &known)?)));
            if let Some((instance, found)) = matched.next() {
                pairs.extend(
                    pick(&arguments, to).into_iter().zip(self.completed(&pick(&instance.arguments, to), found)),
                );
            }
        }
    }

    fn by_injectivity(&mut self, left: Type, right: Type, others: &[(Type, Type)], pairs: &mut Vec<(Type, Type)>) {
        let store = self.store;
        // The stuck parts of the two sides, face to face.
        let mut unifier = Unifier::new(store);
        unifier.unify(&[left], &[right]);
        let faced: Vec<_> = unifier.bound().iter().map(|&unknown| (unknown, unifier.unroll_once(unknown))).collect();
        for (application, result) in faced {
            let Some((head, arguments)) = store.as_family(application) else { continue };
            let equal = others
                .iter()
                .flat_map(|&(a, b)| [(a, b), (b, a)])
                .filter(|&(_, value)| value == result)
                .map(|(other, _)| other);
            let mut twins: Vec<_> = equal
                .chain([result])
                .filter_map(|other| store.as_family(other))
                .filter(|other| other.0 == head)
                .map(|other| other.1)
                .collect();
            twins.extend(self.preimage(head, &arguments, result));
            let injective = self.env.family(head).map(|family| family.injective.clone()).unwrap_or_default();
            pairs.extend(
                twins.iter().flat_map(|twin| injective.iter().map(|&position| (arguments[position], twin[position]))),
            );
        }
    }

    /// The arguments of the one equation that could give this result.
    fn preimage(&mut self, head: Head, arguments: &[Type], result: Type) -> Option<Types> {
        let store = self.store;
        let family =
            self.env.family(head).filter(|family| !family.injective.is_empty() && store.as_family(result).is_none())?;
        let is_possible =
            |equation: &&std::rc::Rc<crate::env::Equation>| !self.are_apart(equation.patterns(), arguments);
        let mut possible = family
            .equations
            .iter()
            .filter(is_possible)
            .filter_map(|equation| Some((equation, store.matching(&[equation.axiom.result], &[result])?)));
        let (equation, found) = possible.next()?;
        Some(self.completed(equation.patterns(), found))
    }
}
