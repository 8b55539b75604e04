//! `C_Axiom` and `Γ ⊢ q̄ : χ̄` (Fig. 5). The rule comes in three parts, since the coercions in `q̄` are checked between
//! them, from the stack of `check_coercion`.

use super::check_coercion::Proved;
use super::kernel::{Judged, at, refuse, require};
use super::signature::{Equation, Signature};
use super::{AxiomUse, Kernel, Writer};
use crate::report::prose::count;
use crate::types::{Builtin, Computed, Type, Types};
use smallvec::SmallVec;
use std::rc::Rc;

/// `ξ_i σ̄ q̄`, while `q̄` is being checked.
pub(super) struct Instance<'c> {
    used: &'c AxiomUse,
    signature: Rc<Signature>,
    /// `τ̄[σ̄/ᾱ]`
    arguments: Types,
    /// `σ̄`, then the types of the resolutions so far.
    images: SmallVec<[Type; 12]>,
}

impl Instance<'_> {
    fn equation(&self) -> &Equation {
        &self.signature.equations[self.used.index as usize]
    }
}

impl Kernel<'_> {
    /// The premises of `C_Axiom`, but for `q̄`.
    #[inline]
    pub(super) fn open_axiom<'c>(&mut self, used: &'c AxiomUse) -> Judged<Instance<'c>> {
        let (store, i, signature) = (self.store, used.index as usize, self.family("C_Axiom", used.family)?);
        if signature.builtin.is_some() {
            require(i == 0 && used.resolutions.is_empty(), "C_Builtin", || {
                "a built-in family has the one axiom #0, which takes its arguments and no resolutions".into()
            })?;
            return Ok(Instance {
                used,
                signature,
                arguments: Types::from_slice(&used.types),
                images: SmallVec::new(),
            });
        }
        let Some(equation @ Equation { axiom, .. }) = signature.equations.get(i) else {
            let (name, all) = (self.printer.head(used.family), count(signature.equations.len(), "equation"));
            return refuse("C_Axiom", format!("there is no `{name}#{i}`: `{name}` has {all}, counted from #0"));
        };
        let takes = |kernel: &Self, amount, what| {
            let (name, whole) = (kernel.printer.head(used.family), Writer::axiom(&kernel.printer.anew(), axiom));
            format!("`{name}#{i}` takes {}: its equation is `{whole}`", count(amount, what))
        };
        require(used.types.len() == axiom.variables.len(), "C_Axiom", || takes(self, axiom.written_variables, "type"))?;
        used.types.iter().try_for_each(|&ty| self.proper("C_Axiom", ty))?;
        let arguments: Types = axiom.patterns.iter().map(|&ty| equation.instantiate(store, ty, &used.types)).collect();
        if equation.looks_at_kinds {
            self.has_kinds(equation, &used.types, &arguments)?;
        }
        self.no_conflict(&signature, i, &arguments)?;
        let (given, needed) = (used.resolutions.len(), axiom.assumptions.len());
        require(given >= needed, "A_Cons", || takes(self, needed, "resolution"))?;
        require(given <= needed, "A_Nil", || takes(self, needed, "resolution"))?;
        Ok(Instance { used, signature, arguments, images: SmallVec::from_slice(&used.types) })
    }

    /// An extension. `F (f (a :: Type))` and `F (f (a :: Bool))` are apart by their kinds alone, so if `σ̄` could have
    /// any kinds, both equations would apply to `F (Maybe Int)`.
    fn has_kinds(&self, equation: &Equation, types: &[Type], arguments: &[Type]) -> Judged<()> {
        let (store, axiom) = (self.store, &equation.axiom);
        let agrees = store.matching(&axiom.patterns, arguments).is_some_and(|found| {
            axiom.variables.iter().zip(types).all(|(variable, ty)| found.get(variable).is_none_or(|found| found == ty))
        });
        require(agrees, "C_Axiom", || {
            let application = self.printer.show(store.family(axiom.family, arguments));
            format!("the kinds in `{application}` must be those of `{}`", Writer::axiom(&self.printer.anew(), axiom))
        })
    }

    /// `A_Cons`, once the coercion of `(σ | γ)` has proved something.
    #[inline]
    pub(super) fn resolution(&mut self, instance: &mut Instance, position: usize, found: &Proved) -> Judged<()> {
        let (store, equation, (value, proof)) = (self.store, instance.equation(), &instance.used.resolutions[position]);
        let theta = |ty| equation.instantiate(store, ty, &instance.images);
        let needed = || (theta(equation.axiom.assumptions[position].application), *value);
        let proves_it = match found {
            Proved::Equality(proposition) => *proposition == needed(),
            Proved::Reduction(family, arguments, result) => {
                let (own, patterns) = &equation.applications[position];
                (family, result) == (own, value) && patterns.iter().map(|&ty| theta(ty)).eq(arguments.iter().copied())
            }
        };
        at(proof.place(), self.proper("A_Cons", *value))?;
        let proved = require(proves_it, "A_Cons", || {
            let [needed, found] = [needed(), found.proposition(store)].map(|(left, right)| store.equality(left, right));
            let (needed, found) = self.printer.contrast(needed, found);
            format!("the resolution must prove `{needed}`, but it proves `{found}`")
        });
        at(proof.place(), proved)?;
        self.conclude_resolution(proof, found);
        instance.images.push(*value);
        Ok(())
    }

    /// `A_Nil`, and the conclusion of `C_Axiom`.
    #[inline]
    pub(super) fn close_axiom(&mut self, instance: Instance) -> Judged<(&'static str, Proved)> {
        let (rule, result) = match instance.signature.builtin {
            Some(builtin) => ("C_Builtin", self.builtin(builtin, &instance)?),
            None => {
                self.by("A_Nil");
                let equation = instance.equation();
                ("C_Axiom", equation.instantiate(self.store, equation.axiom.result, &instance.images))
            }
        };
        Ok((rule, Proved::Reduction(instance.used.family, instance.arguments, result)))
    }

    /// `C_Builtin`, an extension.
    fn builtin(&mut self, builtin: Builtin, Instance { used, signature, .. }: &Instance) -> Judged<Type> {
        if used.types.len() != signature.arity {
            self.has_arity("C_Builtin", used.family, used.types.len())?;
        }
        used.types.iter().try_for_each(|&ty| self.proper("C_Builtin", ty))?;
        match builtin.compute(self.store, &used.types) {
            Computed::Value(value) => Ok(value),
            other => {
                let application = self.printer.show(self.store.family(used.family, &used.types));
                let why = match other {
                    Computed::Undefined => "has no value",
                    Computed::TooLarge => "is too large to compute",
                    _ => "does not compute until its arguments are literals",
                };
                refuse("C_Builtin", format!("`{application}` {why}"))
            }
        }
    }
}
