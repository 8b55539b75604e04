//! A coercion between two types, found from the outside in, so that it mentions no more than where they differ.

use super::select::{Selection, read};
use super::{Fact, Halt, Solver};
use crate::cfc::{AxiomUse, Coercion, Form, Lifter};
use crate::syntax::deep;
use crate::types::{Map, Substitution, Type};
use std::collections::VecDeque;

/// How long to look for a proof that needs no given, before using the givens.
const STEPS_WITHOUT_GIVENS: u64 = 10_000;

/// Each level at which congruence fails reduces all that is beneath it again, so deeper types are left to reduction.
const MAX_DEPTH: usize = 100;

type Found = Result<Option<Coercion>, Halt>;

struct Search<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// Types share their parts, and so does the proof.
    found: Map<(Type, Type), Option<Coercion>>,
    depth: usize,
}

impl Solver<'_> {
    /// A proof of `left ~ right`, if this finds one. Both types must be known to have values.
    pub fn prove_equal(&mut self, left: Type, right: Type) -> Found {
        for (application, given) in self.assumed.facts.clone() {
            let unfolded = self.unfolded(application, &given);
            self.assumed.leftovers.extend(unfolded);
        }
        let limit = std::mem::replace(&mut self.budget.steps, u64::MAX);
        let found = Search { solver: self, found: Map::default(), depth: 0 }.between(left, right);
        self.budget.steps = limit;
        found
    }

    /// Whether some given equality is of no use for rewriting, though a proof may use it as it stands.
    pub fn has_leftovers(&self) -> bool {
        !self.assumed.leftovers.is_empty() || self.assumed.facts.keys().any(|&known| self.equation_for(known).is_some())
    }

    /// The equation that fires on an application, and its types.
    fn equation_for(&self, application: Type) -> Option<AxiomUse> {
        let (head, arguments) = self.store.as_family(application)?;
        let (family, mut registers) = (self.env.family(head)?, arguments.to_vec());
        let Selection::Fires(index) = self.select(family, &mut registers, 0) else { return None };
        let types = family.equations[index].program.variables.iter().map(|&variable| read(&registers, 0, variable));
        Some(AxiomUse { family: head, index: index as u32, types: types.collect(), resolutions: Default::default() })
    }

    /// A given that names the value of a loop is never reduced, but it resolves the loop's own equation: `c : Loop ~ a`
    /// gives `Loop#0 (a | c) : Loop ~ [a]`, and so `a ~ [a]`.
    fn unfolded(&mut self, application: Type, given: &Fact) -> Option<(Type, Type, Coercion)> {
        let (store, mut used) = (self.store, self.equation_for(application)?);
        let axiom = &self.env.family(used.family)?.equations[used.index as usize].axiom;
        let mut theta: Substitution = axiom.variables.iter().copied().zip(used.types.iter().copied()).collect();
        for assumption in &axiom.assumptions {
            let (value, proof) = self.prove(store.substitute(assumption.application, &theta)).ok()?;
            theta.insert(assumption.variable, value);
            used.resolutions.push((value, proof));
        }
        Some((
            given.value,
            store.substitute(axiom.result, &theta),
            given.evidence.clone().sym().then(Form::Axiom(used).into()),
        ))
    }

    /// What a type reduces to, with its binders closed, and the proof.
    fn prove_closed(&mut self, ty: Type) -> Result<(Type, Coercion), Halt> {
        self.prove(ty).map(|(value, proof)| (self.store.close_all(value), proof))
    }
}

impl Search<'_, '_> {
    fn between(&mut self, left: Type, right: Type) -> Found {
        let store = self.solver.store;
        if left == right {
            let lifted = || Lifter::new(store, []).lift(left);
            return Ok(Some(if store.has_family(left) { lifted() } else { Coercion::refl(left) }));
        }
        if let Some(known) = self.found.get(&(left, right)) {
            return Ok(known.clone());
        }
        // A given may lead back to the same question.
        self.found.insert((left, right), None);
        let mut proof = None;
        self.depth += 1;
        let ways = [Self::by_congruence, Self::without_givens, Self::by_reduction, Self::by_leftovers];
        for way in &ways[usize::from(self.depth > MAX_DEPTH)..] {
            proof = deep(|| way(self, left, right))?;
            if proof.is_some() {
                break;
            }
        }
        self.depth -= 1;
        self.found.insert((left, right), proof.clone());
        Ok(proof)
    }

    fn between_all(&mut self, lefts: &[Type], rights: &[Type]) -> Result<Option<Vec<Coercion>>, Halt> {
        lefts
            .iter()
            .zip(rights)
            .map(|(&left, &right)| self.between(left, right).transpose())
            .collect::<Option<_>>()
            .transpose()
    }

    fn by_congruence(&mut self, left: Type, right: Type) -> Found {
        let store = self.solver.store;
        if let Some(((f, a), (g, b))) = store.as_app(left).zip(store.as_app(right)) {
            let parts = self.between_all(&[f, a], &[g, b])?;
            return Ok(parts.map(|parts| parts[0].clone().apply(store, parts[1].clone())));
        }
        if let Some((lefts, rights)) = store.as_equality_qualified(left).zip(store.as_equality_qualified(right)) {
            let parts = self.between_all(&lefts, &rights)?.and_then(|parts| parts.try_into().ok());
            return Ok(parts.map(|parts| Form::Qualified(parts).into()));
        }
        let kind = |ty| store.as_forall(ty).map(|(_, kind)| kind);
        if let Some((variable, body)) = store.open(left).filter(|_| kind(left) == kind(right)) {
            let inner = self.between(body, store.specialise(right, variable))?;
            return Ok(inner.map(|inner| Form::Forall(variable, inner).into()));
        }
        match store.as_family(left).zip(store.as_family(right)) {
            // Closed applications reduce, so a failed try at their arguments would only double the work.
            Some(((family, lefts), (other, rights)))
                if family == other && !store.variables(&[left, right]).is_empty() =>
            {
                Ok(self.between_all(&lefts, &rights)?.map(|parts| Form::Family(family, parts).into()))
            }
            _ => Ok(None),
        }
    }

    /// With `a ~ b` given, reduction would prove `Plus Z b ~ b` by way of `a`.
    fn without_givens(&mut self, left: Type, right: Type) -> Found {
        let Solver { store, env, budget, assumed, .. } = &*self.solver;
        if assumed.equalities.is_empty() {
            return Ok(None);
        }
        let mut plain = Solver::new(store, env, &budget.at_most(STEPS_WITHOUT_GIVENS));
        let sides = plain.prove_closed(left).ok().zip(plain.prove_closed(right).ok());
        let met = sides.filter(|((first, _), (second, _))| first == second && plain.names.is_empty());
        Ok(met.map(|((_, there), (_, back))| there.then(back.sym())))
    }

    fn by_reduction(&mut self, left: Type, right: Type) -> Found {
        let ((first, there), (second, back)) = (self.solver.prove_closed(left)?, self.solver.prove_closed(right)?);
        let middle = if first == second || !self.solver.assumed.leftovers.is_empty() {
            self.between(first, second)?
        } else {
            None
        };
        Ok(middle.map(|middle| there.then(middle).then(back.sym())))
    }

    /// The shortest chain of leftovers from one type to the other, as `Int ~ Bool` and `Bool ~ Char` make one.
    fn by_leftovers(&mut self, left: Type, right: Type) -> Found {
        let mut links = Vec::new();
        for (one, other, evidence) in self.solver.assumed.leftovers.clone() {
            let ((one, to_one), (other, to_other)) = (self.solver.prove_closed(one)?, self.solver.prove_closed(other)?);
            let evidence = to_one.sym().then(evidence).then(to_other);
            links.extend([(one, other, evidence.clone()), (other, one, evidence.sym())]);
        }
        let mut reached = VecDeque::from([(left, Coercion::refl(left))]);
        while let Some((ty, so_far)) = reached.pop_front() {
            if ty == right {
                return Ok(Some(so_far));
            }
            let onward = links.extract_if(.., |(from, ..)| *from == ty);
            reached.extend(onward.map(|(_, to, link)| (to, so_far.clone().then(link))));
        }
        Ok(None)
    }
}
