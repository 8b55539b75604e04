//! `C_Axiom` and `Γ ⊢ q̄ : χ̄` (Fig. 5). The rule comes in three parts, since the coercions in `q̄` are checked between
//! them, from the stack of `check_coercion`.

use super::check_coercion::Proved;
use super::kernel::{Judged, at, refuse, require};
use super::signature::{Equation, Signature};
use super::{AxiomUse, Kernel, Writer};
use crate::report::prose::count;
use crate::types::{Builtin, Computed, Type};
use std::rc::Rc;

/// `ξ_i σ̄ q̄`, while `q̄` is being checked. Its substitution so far, `σ̄` and then the types of `q̄`, is the end of a
/// stack of `images` that all open instances share.
pub(super) struct Instance<'c> {
    used: &'c AxiomUse,
    signature: Rc<Signature>,
    first_image: usize,
}

impl Instance<'_> {
    fn equation(&self) -> &Equation {
        &self.signature.equations[self.used.index as usize]
    }
}

impl Kernel<'_> {
    /// `ξ : Ē ∈ Σ`, `E_i = ∀ ᾱ χ̄. F τ̄ ~ τ₀` and `Γ ⊢ σ_j type`; and that `q̄` is as long as `χ̄`.
    #[inline]
    pub(super) fn open_axiom<'c>(&mut self, used: &'c AxiomUse, images: &mut Vec<Type>) -> Judged<Instance<'c>> {
        let (i, signature, first_image) = (used.index as usize, self.family("C_Axiom", used.family)?, images.len());
        if signature.builtin.is_some() {
            require(i == 0 && used.resolutions.is_empty(), "C_Builtin", || {
                "a built-in family has the one axiom #0, which takes its arguments and no resolutions".into()
            })?;
            return Ok(Instance { used, signature, first_image });
        }
        let Some(Equation { axiom, .. }) = signature.equations.get(i) else {
            let (name, all) = (self.printer.head(used.family), count(signature.equations.len(), "equation"));
            return refuse("C_Axiom", format!("there is no `{name}#{i}`: `{name}` has {all}, counted from #0"));
        };
        let takes = |kernel: &Self, amount, what| {
            let (name, whole) = (kernel.printer.head(used.family), Writer::axiom(&kernel.printer.anew(), axiom));
            format!("`{name}#{i}` takes {}: its equation is `{whole}`", count(amount, what))
        };
        require(used.types.len() == axiom.variables.len(), "C_Axiom", || takes(self, axiom.written_variables, "type"))?;
        for &ty in &used.types {
            self.proper("C_Axiom", ty)?;
            images.push(ty);
        }
        let (given, needed) = (used.resolutions.len(), axiom.assumptions.len());
        require(given >= needed, "A_Cons", || takes(self, needed, "resolution"))?;
        require(given <= needed, "A_Nil", || takes(self, needed, "resolution"))?;
        Ok(Instance { used, signature, first_image })
    }

    /// `A_Cons` for the resolution `(σ | γ)` at this position, once `γ` has proved something.
    #[inline]
    pub(super) fn resolution(
        &mut self,
        instance: &Instance,
        position: usize,
        found: Proved,
        images: &mut Vec<Type>,
    ) -> Judged<()> {
        let (store, equation, (value, proof)) = (self.store, instance.equation(), &instance.used.resolutions[position]);
        at(proof.place(), self.proper("A_Cons", *value))?;
        let theta = |ty| equation.instantiate(store, ty, &images[instance.first_image..]);
        let needed = || (theta(equation.axiom.assumptions[position].application), *value);
        let proves_it = match found {
            Proved::Equality(proposition) => proposition == needed(),
            Proved::Reduction(family, arguments, result) => {
                let (own, patterns) = &equation.applications[position];
                (family, result) == (*own, *value) && patterns.iter().map(|&ty| theta(ty)).eq(arguments.iter().copied())
            }
        };
        let proved = require(proves_it, "A_Cons", || {
            let [needed, found] = [needed(), found.proposition(store)].map(|(left, right)| store.equality(left, right));
            let (needed, found) = self.printer.contrast(needed, found);
            format!("the resolution must prove `{needed}`, but it proves `{found}`")
        });
        at(proof.place(), proved)?;
        self.conclude_resolution(proof, found);
        images.push(*value);
        Ok(())
    }

    /// `A_Nil`, `no_conflict`, and the conclusion of `C_Axiom`, whose arguments are written to `arguments`.
    #[inline]
    pub(super) fn close_axiom<'p, 'c: 'p>(
        &mut self,
        instance: &Instance<'c>,
        images: &mut Vec<Type>,
        arguments: &'p mut Vec<Type>,
    ) -> Judged<(&'static str, Proved<'p>)> {
        let (store, Instance { used, signature, first_image }) = (self.store, instance);
        if let Some(builtin) = signature.builtin {
            let value = self.builtin(builtin, signature.arity, used)?;
            return Ok(("C_Builtin", Proved::Reduction(used.family, &used.types, value)));
        }
        self.by("A_Nil");
        let equation = instance.equation();
        let theta = |ty| equation.instantiate(store, ty, &images[*first_image..]);
        arguments.clear();
        arguments.extend(equation.axiom.patterns.iter().map(|&pattern| theta(pattern)));
        if equation.looks_at_kinds {
            self.has_kinds(equation, &used.types, arguments)?;
        }
        self.no_conflict(signature, used.index as usize, arguments)?;
        let result = theta(equation.axiom.result);
        images.truncate(*first_image);
        Ok(("C_Axiom", Proved::Reduction(used.family, arguments, result)))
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

    /// `C_Builtin`, an extension.
    #[inline]
    fn builtin(&mut self, builtin: Builtin, arity: usize, used: &AxiomUse) -> Judged<Type> {
        if used.types.len() != arity {
            self.has_arity("C_Builtin", used.family, used.types.len())?;
        }
        used.types.iter().try_for_each(|&ty| self.proper("C_Builtin", ty))?;
        let why = match builtin.compute(self.store, &used.types) {
            Computed::Value(value) => return Ok(value),
            Computed::Undefined => "has no value",
            Computed::TooLarge => "is too large to compute",
            Computed::Unknown => "does not compute until its arguments are literals",
        };
        refuse("C_Builtin", format!("`{}` {why}", self.printer.show(self.store.family(used.family, &used.types))))
    }
}
