//! A whole reduction: the value of a type, and the constraints under which it is a type at all.

use super::outside_in::Contraction;
use super::recorder::{Frame, Reason, read_back};
use super::select::Selection;
use super::{Findings, Halt, Limit, Resolution, Solver};
use crate::cfc::Coercion;
use crate::env::Program;
use crate::types::{Assumption, Computed, Node, OrderedSet, Shape, Type};

/// A type, made ready for the machine.
pub(crate) struct Query {
    pub original: Type,
    /// After the givens have rewritten its variables.
    pub rewritten: Type,
    pub assumptions: Vec<Assumption>,
    pub result: Type,
    pub(super) program: Program,
}

pub(crate) struct Reduction {
    /// A proper type, over names.
    pub value: Result<Type, Halt>,
    /// Of `original ~ value`, if one was asked for.
    pub proof: Option<Coercion>,
    pub steps: u64,
    pub findings: Findings,
    /// The steps of an outside-in reduction, where the machine's order did not end.
    pub outside_in: Option<Vec<Contraction>>,
}

impl Solver<'_> {
    pub fn query(&self, ty: Type) -> Query {
        let store = self.store;
        let original = store.open_all(store.resolve(ty, &self.bindings));
        let rewritten = store.substitute(original, &self.assumed.substitution());
        let (assumptions, result) = store.flatten(rewritten);
        Query { original, rewritten, program: Program::of_type(store, &assumptions, result), assumptions, result }
    }

    /// The proper type, over names, that `ty` reduces to.
    pub fn value(&mut self, ty: Type) -> Result<Type, Halt> {
        let store = self.store;
        let resolved = store.resolve(ty, &self.bindings);
        if !store.has_family(resolved) {
            return Ok(store.substitute(resolved, &self.assumed.substitution()));
        }
        let reduction = self.reduce(resolved, false);
        self.findings.obligations.extend(reduction.findings.obligations);
        self.findings.stuck.extend(reduction.findings.stuck);
        reduction.value
    }

    /// What `ty` reduces to, as the user would write it.
    pub fn normal_form(&mut self, ty: Type) -> Result<Type, Halt> {
        self.value(ty).map(|value| self.display_form(value))
    }

    /// A name may stand for an application of a bound variable, so binders stay open while there are names.
    pub(super) fn closed_if_nameless(&self, value: Type) -> Type {
        let has_name = || self.store.variables(&[value]).iter().any(|&variable| self.meaning(variable).is_some());
        if self.store.has_polytype(value) && !has_name() { self.store.close_all(value) } else { value }
    }

    pub fn display_form(&self, value: Type) -> Type {
        self.store.close_all(self.unname(value))
    }

    pub fn reduce(&mut self, ty: Type, wants_proof: bool) -> Reduction {
        let (earlier, began) = (std::mem::take(&mut self.findings), self.steps);
        let (mut value, proof) = match wants_proof {
            true => self.prove(ty).map_or_else(|halt| (Err(halt), None), |(value, proof)| (Ok(value), Some(proof))),
            false => (self.run(&self.query(ty).program, &mut ()), None),
        };
        let (steps, mut outside_in) = (self.steps - began, None);
        if !self.is_constrained()
            && matches!(value, Err(Halt::Cycle(_) | Halt::Limit(Limit::Steps | Limit::Memory | Limit::Literal(_))))
            && let Some((found, taken)) = self.outside_in(self.query(ty).rewritten)
        {
            (self.steps, self.findings) = (began, Findings::default());
            value = self.run(&self.query(found).program, &mut ());
            outside_in = Some(taken);
        }
        let value = value.map(|value| self.closed_if_nameless(value));
        let steps = outside_in.as_ref().map_or(steps, |taken| taken.len() as u64);
        Reduction { value, proof, steps, findings: std::mem::replace(&mut self.findings, earlier), outside_in }
    }

    /// One step at the top of an application, whose arguments may hold applications too.
    pub fn fire(&self, application: Type) -> Option<(Reason, Type)> {
        let store = self.store;
        let (head, arguments) = store.as_family(application)?;
        if let Some((_, fact)) = self.assumed.facts.iter().find(|(known, _)| self.unname(**known) == application) {
            return Some((Reason::Given, self.unname(fact.value))).filter(|&(_, value)| value != application);
        }
        let family = self.env.family(head)?;
        if let Some(builtin) = family.builtin {
            let Computed::Value(value) = builtin.compute(store, &arguments) else { return None };
            return Some((Reason::Builtin, value));
        }
        let mut registers = arguments.to_vec();
        let Selection::Fires(position) = self.select(family, &mut registers, 0) else { return None };
        let frame = Frame { program: &family.equations[position].program, next: 0, base: 0 };
        Some((Reason::Equation(position), read_back(store, frame, &mut registers)))
    }

    /// The applications that may be reduced next, innermost and leftmost first. Under `constrained`, arguments
    /// come before the application that holds them.
    pub fn redexes(&self, ty: Type) -> Vec<Contraction> {
        let store = self.store;
        let (mut found, mut holds_redex) = (Vec::new(), crate::types::Map::default());
        let mut pending = vec![(ty, false)];
        while let Some((part, has_parts)) = pending.pop() {
            let Node::Pair(shape, left, right) = store.node(part) else { continue };
            if has_parts {
                let waits = [left, right].iter().any(|inner| holds_redex.get(inner) == Some(&true));
                let fired =
                    (shape == Shape::Family && !(waits && self.is_constrained())).then(|| self.fire(part)).flatten();
                holds_redex.insert(part, waits || fired.is_some());
                found.extend(fired.map(|(reason, result)| (part, reason, result)));
            } else if store.has_family(part) && !holds_redex.contains_key(&part) {
                pending.extend([(part, true), (right, false), (left, false)]);
            }
        }
        found
    }

    /// Resolves the guards that a reduction has met.
    pub fn discharge(&mut self, obligations: &OrderedSet<Type>) -> Resolution {
        let goals: Vec<_> = obligations.iter().map(|&obligation| self.unname(obligation)).collect();
        self.solve(&goals)
    }
}
