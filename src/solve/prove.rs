//! A coercion for each reduction. It is only a claim until the kernel has checked it.

use super::recorder::{Event, Recorder, State};
use super::select::read;
use super::{Halt, Query, Solver};
use crate::cfc::{AxiomUse, Coercion, Form, Lifter};
use crate::types::{Head, Type, Types};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

/// A shorter proof is left a plain tree, which is how a reader expects to see it.
const STEPS_BEFORE_SHARING: u64 = 2000;
/// Few enough to stay in the processor's cache.
const RECENT_PROOFS: usize = 1 << 13;

struct Prover {
    /// The equations in progress. The first stands for the query, and gathers the proofs of its applications.
    pending: Vec<AxiomUse>,
    remembered: Vec<Coercion>,
    /// The solver's steps before this run.
    began: u64,
    /// A search repeats many reductions that are too short for the machine to remember, and these share a proof. Each
    /// slot has the last hash that fell there, and a proof once that hash has come twice.
    recent: Vec<(u64, Option<Coercion>)>,
}

fn unresolved(family: Head, index: usize, types: Types) -> AxiomUse {
    AxiomUse { family, index: index as u32, types, resolutions: Default::default() }
}

impl Prover {
    #[inline]
    fn resolve(&mut self, value: Type, proof: Coercion) {
        if let Some(waiting) = self.pending.last_mut() {
            waiting.resolutions.push((value, proof));
        }
    }

    /// Where the proof by this use of an axiom is kept, if the same use has been seen lately.
    #[inline]
    fn slot(recent: &mut [(u64, Option<Coercion>)], family: Head, index: u32, types: &[Type]) -> Option<usize> {
        let mut hasher = FxHasher::with_seed(family.index() << 16 | index as usize);
        types.iter().for_each(|ty| ty.hash(&mut hasher));
        let (hash, slot) = (hasher.finish(), hasher.finish() as usize % RECENT_PROOFS);
        (std::mem::replace(&mut recent.get_mut(slot)?.0, hash) == hash).then_some(slot)
    }

    #[inline]
    fn kept(&self, slot: Option<usize>, family: Head, index: u32, types: &[Type]) -> Option<Coercion> {
        let proof = self.recent[slot?].1.as_ref()?;
        let Form::Axiom(known) = proof.form() else { return None };
        (known.family == family && known.index == index && known.types.iter().eq(types)).then(|| proof.clone())
    }

    #[inline]
    fn keep(&mut self, slot: Option<usize>, used: AxiomUse) -> Coercion {
        let proof = Coercion::from(Form::Axiom(used));
        if let Some(slot) = slot {
            self.recent[slot].1 = Some(proof.clone());
        }
        proof
    }
}

impl Recorder for Prover {
    const KEEPS_FRAMES: bool = true;
    const BYTES_PER_STEP: usize = 120;

    #[inline]
    fn event(&mut self, state: &State, event: Event) -> bool {
        let family = state.call.family;
        if self.recent.is_empty() && state.steps - self.began >= STEPS_BEFORE_SHARING {
            self.recent = vec![(0, None); RECENT_PROOFS];
        }
        match event {
            Event::Fires(index, equation) => {
                let (depth, variables) = (self.pending.len(), &equation.program.variables);
                self.pending.push(unresolved(family, index, Types::new()));
                self.pending[depth].resolutions.reserve_exact(equation.axiom.assumptions.len());
                self.pending[depth]
                    .types
                    .extend(variables.iter().map(|&variable| read(state.registers, state.callee, variable)));
            }
            Event::Computes(value) => {
                let (types, slot) = (state.arguments(), Prover::slot(&mut self.recent, family, 0, state.arguments()));
                let proof = self
                    .kept(slot, family, 0, types)
                    .unwrap_or_else(|| self.keep(slot, unresolved(family, 0, Types::from_slice(types))));
                self.resolve(value, proof);
            }
            Event::Recalls(value, number) => self.resolve(value, self.remembered[number].clone()),
            Event::Assumes(fact) | Event::Names(fact) => self.resolve(fact.value, fact.evidence.clone()),
            Event::Halts => {}
        }
        true
    }

    #[inline]
    fn returned(&mut self, value: Type) {
        let Some(AxiomUse { family, index, types, .. }) = self.pending.last() else { return };
        let slot = Prover::slot(&mut self.recent, *family, *index, types);
        let (kept, Some(used)) = (self.kept(slot, *family, *index, types), self.pending.pop()) else { return };
        let proof = kept.unwrap_or_else(|| self.keep(slot, used));
        self.resolve(value, proof);
    }

    fn remember(&mut self) {
        self.remembered
            .extend(self.pending.last().and_then(|waiting| waiting.resolutions.last()).map(|(_, proof)| proof.clone()));
    }
}

impl Solver<'_> {
    /// The query's value, and for each of its applications in turn a proof of `F τ̄ ~ τ'` with `τ̄` reduced.
    pub fn resolutions(&mut self, query: &Query) -> Result<(Type, Vec<Coercion>), Halt> {
        let pending = vec![unresolved(Head::ANY, 0, Types::new())];
        let mut prover = Prover { pending, remembered: Vec::new(), began: self.steps, recent: Vec::new() };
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
