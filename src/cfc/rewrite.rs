//! The rewrite relation (Fig. 8). `S_Resolve` evaluates with it, and it owes nothing to the solver.

use super::kernel::{Judged, refuse};
use super::signature::Axiom;
use super::{AxiomUse, Coercion, Form, Kernel};
use crate::types::{Computed, Type, Types};
use std::rc::Rc;

/// A use of `RTop` that waits for its evaluation assumptions.
struct Pending {
    equation: Rc<Axiom>,
    used: AxiomUse,
}

enum Begun {
    Resolved(Type, Coercion),
    Waiting(Pending),
}

impl Kernel<'_> {
    /// `F τ̄ ⇝⊤ τ'`, with the coercion that says so. Each use of the rule costs one of `fuel`.
    pub fn rtop(&mut self, application: Type, fuel: &mut u64) -> Judged<(Type, Coercion)> {
        let (store, mut waiting, mut next) = (self.store, Vec::new(), application);
        loop {
            let Some(left) = fuel.checked_sub(1) else { return refuse("RTop", "the step limit was passed".into()) };
            *fuel = left;
            let mut state = self.select(next)?;
            next = loop {
                let pending = match (state, waiting.pop()) {
                    (Begun::Resolved(value, proof), None) => return Ok((value, proof)),
                    (Begun::Resolved(value, proof), Some(Pending { equation, mut used })) => {
                        used.resolutions.push((value, proof));
                        Pending { equation, used }
                    }
                    (Begun::Waiting(pending), outer) => {
                        waiting.extend(outer);
                        pending
                    }
                };
                let Pending { equation, used } = &pending;
                let variables: Types = equation
                    .variables
                    .iter()
                    .copied()
                    .chain(equation.assumptions.iter().map(|named| named.variable))
                    .collect();
                let images: Types =
                    used.types.iter().copied().chain(used.resolutions.iter().map(|(value, _)| *value)).collect();
                let theta = |ty| store.instantiate(ty, &variables[..images.len()], &images);
                if let Some(assumption) = equation.assumptions.get(used.resolutions.len()) {
                    let application = theta(assumption.application);
                    waiting.push(pending);
                    break application;
                }
                state = Begun::Resolved(theta(equation.result), Form::Axiom(pending.used).into());
            };
        }
    }

    /// The `i` and `ρ̄` of `RTop`.
    fn select(&mut self, application: Type) -> Judged<Begun> {
        let store = self.store;
        let family = self.application("RTop", application)?;
        let arguments = store.as_family(application).map(|(_, arguments)| arguments).unwrap_or_default();
        let used =
            |index: usize, types| AxiomUse { family, index: index as u32, types, resolutions: Default::default() };
        self.by("RTop");
        let builtin = store.constant(family).builtin;
        if let Some(Computed::Value(value)) = builtin.map(|builtin| builtin.compute(store, &arguments)) {
            return Ok(Begun::Resolved(value, Form::Axiom(used(0, arguments)).into()));
        }
        let signature = self.family("RTop", family)?;
        for index in signature.index.candidates(store, &arguments) {
            let equation = &signature.declared.equations[index];
            if let Some(rho) = store.matching(&equation.patterns, &arguments)
                && self.no_conflict(&signature, index, &arguments).is_ok()
            {
                let types =
                    equation.variables.iter().map(|variable| rho.get(variable).copied().unwrap_or(Type::ANY)).collect();
                return Ok(Begun::Waiting(Pending { equation: equation.clone(), used: used(index, types) }));
            }
        }
        refuse("RTop", format!("no equation applies to `{}`", self.printer.show(application)))
    }

    /// `C[F τ̄] ⇝ C[τ']`, at the leftmost occurrence of the application that `top` reduces.
    pub fn red(&mut self, ty: Type, top: &Coercion) -> Judged<Type> {
        self.begin();
        let (application, value) = self.coercion(top)?;
        let reduct = self.store.as_family(application).and_then(|_| self.store.replace_first(ty, application, value));
        let Some(reduct) = reduct else {
            return refuse("Red", format!("`{}` is no application in the type", self.printer.show(application)));
        };
        self.conclude("Red", |kernel| format!("`{} ⇝ {}`", kernel.printer.show(ty), kernel.printer.show(reduct)));
        Ok(reduct)
    }
}
