//! Signatures, their validity (Fig. 6), and the conditions of a good one (Assumption 1).

use super::kernel::{Judged, refuse, require};
use super::{Binding, Kernel, Primitive, Term};
use crate::types::{Assumption, Builtin, Head, Index, Map, Store, Type, Types};
use std::cell::RefCell;
use std::rc::Rc;

/// `E ::= ∀ ᾱ χ̄. F τ̄ ~ τ₀`
#[derive(Clone, Debug)]
pub(crate) struct Axiom {
    pub family: Head,
    /// The written variables in order of first appearance, then those of hidden kinds.
    pub variables: Types,
    pub written_variables: usize,
    pub assumptions: Vec<Assumption>,
    pub patterns: Types,
    pub result: Type,
}

impl Axiom {
    /// `τ₀[subst(χ̄)]`: the right-hand side with its applications back in place.
    pub fn right(&self, store: &Store) -> Type {
        store.resolve(self.result, &self.assumptions.iter().map(|named| (named.variable, named.application)).collect())
    }
}

pub(crate) struct FamilyDeclaration {
    pub is_total: bool,
    /// A closed family is one axiom with many equations; an open one is many axioms with one each. So the third
    /// condition of a good signature cannot fail.
    pub is_closed: bool,
    pub equations: Vec<Rc<Axiom>>,
}

/// `Σ`, as it is claimed to be. The kernel checks each family before it uses it.
pub(crate) trait Declarations {
    fn family(&self, family: Head) -> Option<FamilyDeclaration>;
    /// The type of a constructor or of a top-level definition.
    fn type_of(&self, name: Head) -> Option<Type>;
    fn constructors(&self, data: Head) -> Option<Vec<Head>>;
    fn definition(&self, name: Head) -> Option<Term>;
    fn primitive(&self, name: Head) -> Option<Primitive>;
}

/// A family whose declaration has been checked.
pub(super) struct Signature {
    pub is_total: bool,
    pub is_closed: bool,
    pub builtin: Option<Builtin>,
    pub arity: usize,
    pub equations: Vec<Equation>,
    pub index: Index,
    pub compatible: RefCell<Map<(usize, usize), bool>>,
}

/// **Renamed apart.** The kernel's copy of an equation has variables that nothing else can mention. If `a` in the
/// pattern `F a` were also the `a` of the application `F [a]`, the occurs check would call the two apart.
pub(super) struct Equation {
    pub axiom: Axiom,
    /// `ᾱ, tvs(χ̄)`
    bound: Vec<Type>,
    /// The `F` and `τ̄` of each of `χ̄`.
    pub applications: Vec<(Head, Types)>,
    /// Whether a pattern applies a variable. `f a` does not say what kind `a` has, so there matching compares kinds.
    pub looks_at_kinds: bool,
}

impl Equation {
    fn renamed_apart(store: &Store, axiom: &Axiom) -> Self {
        let names = axiom.assumptions.iter().map(|named| named.variable);
        let bound: Vec<_> = axiom.variables.iter().copied().chain(names).collect();
        let copies = store.freshen(&Vec::from_iter(store.variables_and_kinds(&bound)));
        let copy = |&ty: &Type| store.substitute(ty, &copies);
        let assumption =
            |named: &Assumption| Assumption { variable: copy(&named.variable), application: copy(&named.application) };
        let mut looks_at_kinds = false;
        store.walk(store.family(axiom.family, &axiom.patterns), |part| {
            looks_at_kinds |= store.as_app(part).is_some() && store.has_unknown_head(part);
            !store.is_ground(part)
        });
        let axiom = Axiom {
            variables: axiom.variables.iter().map(copy).collect(),
            assumptions: axiom.assumptions.iter().map(assumption).collect(),
            patterns: axiom.patterns.iter().map(copy).collect(),
            result: copy(&axiom.result),
            ..*axiom
        };
        let applications = axiom.assumptions.iter().filter_map(|named| store.as_family(named.application)).collect();
        Equation { axiom, bound: bound.iter().map(copy).collect(), applications, looks_at_kinds }
    }

    /// `τ[σ̄/ᾱ, σ̄'/tvs(χ̄)]`, where `images` is `σ̄` and as many of `σ̄'` as are known.
    #[inline]
    pub fn instantiate(&self, store: &Store, ty: Type, images: &[Type]) -> Type {
        let variables = &self.bound[..images.len()];
        match variables.iter().position(|&variable| variable == ty) {
            Some(position) => images[position],
            None => store.instantiate(ty, variables, images),
        }
    }
}

impl Kernel<'_> {
    /// `F ∈ Σ`, as a premise of `rule`.
    #[inline]
    pub(super) fn family(&mut self, rule: &'static str, family: Head) -> Judged<Rc<Signature>> {
        match self.signature.get(family.index()) {
            Some(Some(known)) => Ok(known.clone()),
            _ => self.declare(rule, family),
        }
    }

    /// `⊢ Σ, F : n, ξ̄ : Ē ok`, and the fourth condition of a good signature.
    #[cold]
    fn declare(&mut self, rule: &'static str, family: Head) -> Judged<Rc<Signature>> {
        let (store, constant, name) = (self.store, self.store.constant(family), self.printer.head(family));
        let Some(FamilyDeclaration { is_total, is_closed, equations }) = self.declarations.family(family) else {
            return refuse(rule, format!("`{name}` is not a type family"));
        };
        let (builtin, arity, (index, compatible)) = (constant.builtin, constant.arity, Default::default());
        let mut signature = Signature { is_total, is_closed, builtin, arity, equations: Vec::new(), index, compatible };
        // Equations are judged in the empty context.
        let mut outside = Kernel::new(self.printer, self.declarations);
        outside.by(if is_total { "D_Total" } else { "D_Partial" });
        for (i, axiom) in equations.iter().enumerate() {
            outside.equation(family, axiom)?;
            signature.equations.push(Equation::renamed_apart(store, axiom));
            if !is_closed {
                for j in signature.index.candidates(store, &axiom.patterns) {
                    require(outside.compat(&signature, i, j), "Good signature", || {
                        format!("the open equations `{name}#{j}` and `{name}#{i}` must be compatible")
                    })?;
                }
            }
            signature.index.push(store, &axiom.patterns);
        }
        #[cfg(test)]
        self.rules_used.extend(outside.rules_used);
        self.signature.resize(self.signature.len().max(family.index() + 1), None);
        Ok(self.signature[family.index()].insert(Rc::new(signature)).clone())
    }

    /// The first two conditions of a good signature, and the premises of `D_Axiom`, for one equation.
    fn equation(&mut self, family: Head, axiom: &Axiom) -> Judged<()> {
        let (store, printer, left) = (self.store, self.printer, self.store.family(family, &axiom.patterns));
        require(axiom.family == family, "Good signature", || {
            format!("every equation of an axiom must be over `{}`", printer.head(family))
        })?;
        let determined = store.determined_by(&axiom.patterns);
        for variable in &axiom.variables {
            require(determined.contains(variable), "Good signature", || {
                format!("`{}` must occur in `{}`", printer.show(*variable), printer.show(left))
            })?;
        }
        let variables: Vec<_> = axiom.variables.iter().map(|&variable| Binding::Type(variable)).collect();
        self.under(&variables, |kernel| {
            kernel.application("D_Axiom", left)?;
            kernel.assumptions(&axiom.assumptions)?;
            kernel.proper("D_Axiom", axiom.result)
        })?;
        // A context could hide one in a proper type: `F Int ~ (F Int ~ Int => Int)` would make a type contain itself.
        let arguments =
            axiom.assumptions.iter().flat_map(|named| store.as_family(named.application)).flat_map(|(_, all)| all);
        for ty in arguments.chain(axiom.patterns.iter().copied()).chain([axiom.result]) {
            require(!(store.has_family(ty) && store.has_polytype(ty)), "D_Axiom", || {
                format!("an equation's `{}` must not mention a family, even in a context", printer.show(ty))
            })?;
        }
        self.by("D_Axiom");
        Ok(())
    }

    /// `Γ ⊢ χ̄ assumps`. It leaves `tvs(χ̄)` in the context.
    fn assumptions(&mut self, assumptions: &[Assumption]) -> Judged<()> {
        for assumption in assumptions {
            self.application("X_Cons", assumption.application)?;
            self.bind(Binding::Type(assumption.variable))?;
            self.by("X_Cons");
        }
        self.by("X_Nil");
        Ok(())
    }
}
