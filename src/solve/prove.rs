//! A coercion for each reduction. It is only a claim until the kernel has checked it.

use super::machine::{Event, Recorder, State};
use super::select::read;
use super::{Halt, Query, Solver};
use crate::cfc::{AxiomUse, Coercion, Form, Lifter};
use crate::types::{Head, Type, Types};

struct Prover {
    /// The equations in progress. The first stands for the query, and gathers the proofs of its applications.
    pending: Vec<AxiomUse>,
    remembered: Vec<Coercion>,
}

fn unresolved(family: Head, index: usize, types: Types) -> AxiomUse {
    AxiomUse { family, index: index as u32, types, resolutions: Default::default() }
}

impl Prover {
    fn resolve(&mut self, value: Type, proof: Coercion) {
        self.pending.last_mut().into_iter().for_each(|waiting| waiting.resolutions.push((value, proof.clone())));
    }
}

impl Recorder for Prover {
    const KEEPS_FRAMES: bool = true;
    const BYTES_PER_STEP: usize = 120;

    fn event(&mut self, state: &State, event: Event) -> bool {
        let family = state.call.family;
        match event {
            Event::Fires(index, equation) => {
                let types =
                    equation.program.variables.iter().map(|&variable| read(state.registers, state.callee, variable));
                self.pending.push(unresolved(family, index, types.collect()));
            }
            Event::Computes(value) => {
                self.resolve(value, Form::Axiom(unresolved(family, 0, state.arguments().into())).into())
            }
            Event::Recalls(value, number) => self.resolve(value, self.remembered[number].clone()),
            Event::Assumes(fact) | Event::Names(fact) => self.resolve(fact.value, fact.evidence.clone()),
            Event::Halts => {}
        }
        true
    }

    fn returned(&mut self, value: Type) {
        if let Some(used) = self.pending.pop() {
            self.resolve(value, Form::Axiom(used).into());
        }
    }

    fn remember(&mut self) {
        self.remembered
            .extend(self.pending.last().and_then(|waiting| waiting.resolutions.last()).map(|(_, proof)| proof.clone()));
    }
}

impl Solver<'_> {
    /// The query's value, and for each of its applications in turn a proof of `F τ̄ ~ τ'` with `τ̄` reduced.
    pub fn resolutions(&mut self, query: &Query) -> Result<(Type, Vec<Coercion>), Halt> {
        let mut prover = Prover { pending: vec![unresolved(Head::ANY, 0, Types::new())], remembered: Vec::new() };
        let value = self.run(&query.program, &mut prover)?;
        Ok((value, prover.pending.swap_remove(0).resolutions.into_iter().map(|(_, proof)| proof).collect()))
    }

    /// The proper type that `ty` reduces to, and a proof of `ty ~` that.
    pub fn prove(&mut self, ty: Type) -> Result<(Type, Coercion), Halt> {
        let store = self.store;
        let query = self.query(ty);
        let (value, resolutions) = self.resolutions(&query)?;
        let mut lifter = Lifter::new(store, []);
        for (assumption, proof) in query.assumptions.iter().zip(resolutions) {
            let congruence = lifter.lift(assumption.application);
            lifter.bind(assumption.variable, congruence.then(proof));
        }
        let by_reduction = lifter.lift(query.result);
        let by_givens = (query.rewritten != query.original).then(|| self.assumed.lifter(store).lift(query.original));
        Ok((self.closed_if_nameless(value), by_givens.into_iter().fold(by_reduction, |rest, first| first.then(rest))))
    }
}
