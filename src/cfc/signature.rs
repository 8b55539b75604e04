//! Signatures, their validity (Fig. 6), Assumption 1, and conflicts between equations (Fig. 7).

use super::kernel::{Judged, refuse};
use super::{Binding, Kernel, Primitive, Term};
use crate::types::{Assumption, Head, Index, Map, Store, Type, Types, Unification, Unifier};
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
    /// A closed family is one axiom with many equations; an open one is many axioms with one each.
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
    pub declared: FamilyDeclaration,
    pub index: Index,
    compatible: RefCell<Map<(usize, usize), bool>>,
}

impl Kernel<'_> {
    /// `F ∈ Σ`, and `⊢ Σ ok` as far as `F` goes.
    pub(super) fn family(&mut self, rule: &'static str, family: Head) -> Judged<Rc<Signature>> {
        if let Some(known) = self.signature.get(&family) {
            return Ok(known.clone());
        }
        let Some(declared) = self.declarations.family(family) else {
            return refuse(rule, format!("`{}` is not a family of the signature", self.printer.head(family)));
        };
        let mut signature = Signature { declared, index: Index::default(), compatible: RefCell::default() };
        // Equations are judged in the empty context.
        let mut outside = Kernel::new(self.printer, self.declarations);
        outside.by(if signature.declared.is_total { "D_Total" } else { "D_Partial" });
        for (position, equation) in signature.declared.equations.iter().enumerate() {
            outside.equation(family, equation)?;
            if !signature.declared.is_closed {
                let mut earlier = signature.index.candidates(self.store, &equation.patterns);
                if let Some(other) = earlier.find(|&other| !outside.compat(&signature, position, other)) {
                    let name = self.printer.head(family);
                    return refuse(
                        "Good signature",
                        format!("the open equations `{name}#{other}` and `{name}#{position}` must be compatible"),
                    );
                }
            }
            signature.index.push(self.store, &equation.patterns);
        }
        #[cfg(test)]
        self.rules_used.extend(outside.rules_used);
        Ok(self.signature.entry(family).or_insert(Rc::new(signature)).clone())
    }

    /// The premises of `D_Axiom` for one equation, and the first two conditions of Assumption 1.
    fn equation(&mut self, family: Head, equation: &Axiom) -> Judged<()> {
        let store = self.store;
        if equation.family != family {
            return refuse(
                "Good signature",
                format!("every equation of an axiom must be over `{}`", self.printer.head(family)),
            );
        }
        let determined = store.determined_by(&equation.patterns);
        if let Some(&loose) = equation.variables.iter().find(|variable| !determined.contains(*variable)) {
            return refuse(
                "Good signature",
                format!("`{}` must occur on the equation's left", self.printer.show(loose)),
            );
        }
        let variables: Vec<_> = equation.variables.iter().map(|&variable| Binding::Type(variable)).collect();
        self.under(&variables, |kernel| {
            kernel.application("D_Axiom", store.family(family, &equation.patterns))?;
            for assumption in &equation.assumptions {
                kernel.application("X_Cons", assumption.application)?;
                kernel.bind(Binding::Type(assumption.variable))?;
                kernel.by("X_Cons");
            }
            kernel.by("X_Nil");
            kernel.by("D_Axiom");
            kernel.proper("D_Axiom", equation.result)
        })
    }

    /// `compat(E_i, E_j)`
    fn compat(&mut self, signature: &Signature, i: usize, j: usize) -> bool {
        *signature.compatible.borrow_mut().entry((i, j)).or_insert_with(|| {
            let (store, first, second) =
                (self.store, &signature.declared.equations[i], &signature.declared.equations[j]);
            let apart = store.freshen(&store.variables_and_kinds(&second.patterns).into_iter().collect::<Types>());
            let patterns: Types = second.patterns.iter().map(|&pattern| store.substitute(pattern, &apart)).collect();
            let mut unifier = Unifier::new(store);
            if unifier.unify(&first.patterns, &patterns) != Unification::Unifiable {
                self.by("Co_Distinct");
                return true;
            }
            self.by("Co_Coinc");
            let theta = unifier.substitution();
            store.substitute(first.right(store), &theta)
                == store.substitute(store.substitute(second.right(store), &apart), &theta)
        })
    }

    /// `∀ j < i, no_conflict(Ē, i, σ̄, j)`, where `arguments` is `τ̄_i[σ̄/ᾱ_i]`. The index leaves out only
    /// equations that clash with the arguments.
    pub(super) fn no_conflict(&mut self, signature: &Signature, i: usize, arguments: &[Type]) -> Judged<()> {
        let store = self.store;
        for j in signature.index.candidates(store, arguments).take_while(|&j| j < i && signature.declared.is_closed) {
            let earlier = &signature.declared.equations[j];
            let left = |kernel: &Self| kernel.printer.anew().show(store.family(earlier.family, &earlier.patterns));
            if store.are_apart(&earlier.patterns, arguments) {
                self.note("NC_Apart", |kernel| format!("no conflict with #{j}: apart from `{}`", left(kernel)));
            } else if self.compat(signature, i, j) {
                self.note("NC_Compatible", |_| format!("no conflict with #{j}: it agrees with #{i} where both apply"));
            } else {
                let application = self.printer.show(store.family(earlier.family, arguments));
                let why = format!(
                    "`{application}` unifies with `{}` (against NC_Apart), and #{i} disagrees with #{j} (against NC_Compatible)",
                    left(self)
                );
                return refuse("C_Axiom", format!("no_conflict fails for #{j}: {why}"));
            }
        }
        Ok(())
    }
}
