//! The rewrite relation (Fig. 8). `S_Resolve` evaluates with it, and it owes nothing to the solver.

use super::kernel::{Judged, refuse, require};
use super::signature::Signature;
use super::{AxiomUse, Coercion, Form, Kernel};
use crate::types::{Computed, Map, Type, Types};
use std::rc::Rc;

/// A use of `RTop` that waits for its evaluation assumptions.
struct Pending {
    application: Type,
    signature: Rc<Signature>,
    used: AxiomUse,
}

impl Kernel<'_> {
    /// `F τ̄ ⇝⊤ τ'`, with the coercion that says so. Each new application costs one of `fuel`.
    pub fn rtop(&mut self, application: Type, fuel: &mut u64) -> Judged<(Type, Coercion)> {
        let (store, mut waiting, mut current) = (self.store, Vec::new(), self.select(application, fuel)?);
        let mut resolved = Map::<Type, (Type, Coercion)>::default();
        loop {
            let Pending { signature, used, .. } = &current;
            let value = match signature.builtin.map(|builtin| builtin.compute(store, &used.types)) {
                Some(Computed::Value(value)) => value,
                Some(_) => {
                    let application = self.printer.show(store.family(used.family, &used.types));
                    return refuse("RTop", format!("`{application}` has no value that tyfam can compute"));
                }
                None => {
                    let equation = &signature.equations[used.index as usize];
                    let values = used.resolutions.iter().map(|&(value, _)| value);
                    let theta: Types = used.types.iter().copied().chain(values).collect();
                    if let Some(assumption) = equation.axiom.assumptions.get(used.resolutions.len()) {
                        let premise = equation.instantiate(store, assumption.application, &theta);
                        match resolved.get(&premise) {
                            Some(known) => current.used.resolutions.push(known.clone()),
                            None => waiting.push(std::mem::replace(&mut current, self.select(premise, fuel)?)),
                        }
                        continue;
                    }
                    equation.instantiate(store, equation.axiom.result, &theta)
                }
            };
            self.by("RTop");
            let resolution = (value, Form::Axiom(current.used).into());
            let Some(outer) = waiting.pop() else { return Ok(resolution) };
            resolved.insert(current.application, resolution.clone());
            current = outer;
            current.used.resolutions.push(resolution);
        }
    }

    /// The `i` and `ρ̄` of `RTop`.
    fn select(&mut self, application: Type, fuel: &mut u64) -> Judged<Pending> {
        require(*fuel > 0, "RTop", || "the step limit was passed".into())?;
        *fuel -= 1;
        let (store, family) = (self.store, self.application("RTop", application)?);
        let arguments = store.as_family(application).map(|(_, arguments)| arguments).unwrap_or_default();
        let signature = self.family("RTop", family)?;
        let pending = |i: usize, types| Pending {
            application,
            signature: signature.clone(),
            used: AxiomUse { family, index: i as u32, types, resolutions: Default::default() },
        };
        if signature.builtin.is_some() {
            return Ok(pending(0, arguments));
        }
        for i in signature.index.candidates(store, &arguments) {
            let axiom = &signature.equations[i].axiom;
            if let Some(rho) = store.matching(&axiom.patterns, &arguments)
                && self.no_conflict(&signature, i, &arguments).is_ok()
            {
                let image = |variable| rho.get(variable).copied().unwrap_or(Type::ANY);
                return Ok(pending(i, axiom.variables.iter().map(image).collect()));
            }
        }
        refuse("RTop", format!("no equation applies to `{}`", self.printer.show(application)))
    }

    /// `C[F τ̄] ⇝ C[τ']`, at the leftmost occurrence of the application that `top` reduces.
    pub fn red(&mut self, ty: Type, top: &Coercion) -> Judged<Type> {
        self.begin(true);
        let (application, value) = self.coercion(top)?;
        self.application("Red", application)?;
        self.proper("Red", value)?;
        let Some(reduct) = self.store.replace_first(ty, application, value) else {
            return refuse("Red", format!("`{}` does not occur in the type", self.printer.show(application)));
        };
        self.conclude("Red", |kernel| kernel.show_step((ty, reduct)));
        Ok(reduct)
    }
}
