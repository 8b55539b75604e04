//! Validity of types, propositions and contexts (Fig. 3).

use super::kernel::{Judged, Known, refuse, require};
use super::{Binding, Kernel};
use crate::report::prose::count;
use crate::syntax::deep;
use crate::types::{Head, Node, Shape, Sort, Type};

impl Kernel<'_> {
    /// `⊢ Γ, δ ctx`. The context grows in no other way, so every other rule has `⊢ Γ ctx` for free.
    pub fn bind(&mut self, binding: Binding) -> Judged<()> {
        let rule = match binding {
            Binding::Type(_) => "G_TyVar",
            Binding::Coercion(_, proposition) => self.proposition("G_CoVar", proposition).map(|()| "G_CoVar")?,
            Binding::Term(_, ty) => self.proper("G_Var", ty).map(|()| "G_Var")?,
        };
        let variable = binding.variable();
        require(self.store.is_variable(variable) && !self.context.contains_key(&variable), rule, || {
            format!("`{}` must be a new variable", self.printer.show(variable))
        })?;
        self.by(rule);
        self.context.insert(variable, binding);
        self.trail.push(Known::Binding(variable));
        Ok(())
    }

    /// `Γ ⊢ τ type`, as a premise of `rule`. A type made of constants alone is one in every context.
    #[inline]
    pub(super) fn proper(&mut self, rule: &'static str, ty: Type) -> Judged<()> {
        if self.store.is_closed_monotype(ty) { Ok(()) } else { self.proper_parts(rule, ty) }
    }

    fn proper_parts(&mut self, rule: &'static str, ty: Type) -> Judged<()> {
        let (store, scope) = (self.store, self.trail.len());
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            let is_settled = store.is_closed_monotype(part) && store.as_app(part).is_some();
            if !is_settled && self.valid_types.insert(part) {
                self.trail.push(Known::Type(part));
                self.type_rule(rule, part, &mut pending).inspect_err(|_| self.leave(scope))?;
            }
        }
        Ok(())
    }

    /// Applies the one `T_` rule that fits, leaving its premises in `pending`.
    fn type_rule(&mut self, rule: &'static str, ty: Type, pending: &mut Vec<Type>) -> Judged<()> {
        let store = self.store;
        let used = match store.node(ty) {
            Node::Var(_) | Node::Bound(_) => {
                require(self.context.get(&ty) == Some(&Binding::Type(ty)), "T_Var", || {
                    format!("`{}` is not a type variable in scope", self.printer.show(ty))
                })?;
                "T_Var"
            }
            Node::Con(_) => "T_TyCon",
            Node::Natural(_) | Node::Symbol(_) | Node::Char(_) => "T_Literal",
            Node::Pair(Shape::App, function, argument) => {
                pending.extend([argument, function]);
                match store.as_arrow(ty) {
                    Some(_) => "T_Arrow",
                    None if store.has_unknown_head(ty) => "T_App",
                    None => "T_TyCon",
                }
            }
            Node::Pair(Shape::Qualified, proposition, body) => {
                deep(|| self.proposition("T_Qual", proposition))?;
                pending.push(body);
                "T_Qual"
            }
            Node::Pair(Shape::Forall(_) | Shape::Opened(_), variable, body) => {
                let (variable, body) = store.open(ty).unwrap_or((variable, body));
                deep(|| self.under(&[Binding::Type(variable)], |kernel| kernel.proper(rule, body)))?;
                "T_Forall"
            }
            Node::Pair(Shape::Family, ..) => {
                let shown = self.printer.show(ty);
                return refuse(
                    rule,
                    format!("it needs a proper type, and no `T_` rule makes one of the application `{shown}`"),
                );
            }
        };
        self.by(used);
        Ok(())
    }

    /// `Γ ⊢ φ prop`, as a premise of `rule`.
    fn proposition(&mut self, rule: &'static str, proposition: Type) -> Judged<()> {
        let Some((left, right)) = self.store.as_equality(proposition) else {
            return refuse(
                rule,
                format!("`{}` is not an equality, and CFC has no classes", self.printer.show(proposition)),
            );
        };
        let rule = match self.store.as_family(left) {
            Some(_) => self.application("P_Family", left).map(|_| "P_Family")?,
            None => self.proper("P_Types", left).map(|()| "P_Types")?,
        };
        self.proper(rule, right).map(|()| self.by(rule))
    }

    /// `F : n ∈ Σ` and `Γ ⊢ τ_i type`, for `F τ̄`.
    pub(super) fn application(&mut self, rule: &'static str, application: Type) -> Judged<Head> {
        let Some((family, arguments)) = self.store.as_family(application) else {
            return refuse(rule, format!("`{}` is not a family's application", self.printer.show(application)));
        };
        self.has_arity(rule, family, arguments.len())?;
        arguments.iter().try_for_each(|&argument| self.proper(rule, argument)).map(|()| family)
    }

    /// `F : n ∈ Σ`
    pub(super) fn has_arity(&self, rule: &'static str, family: Head, arguments: usize) -> Judged<()> {
        let (constant, name) = (self.store.constant(family), || self.printer.head(family));
        require(constant.sort == Sort::Family, rule, || format!("`{}` is not a type family", name()))?;
        require(constant.arity == arguments, rule, || {
            let written = self.store.visible(family, &vec![Type::ANY; constant.arity]).len();
            format!("the family `{}` takes exactly {}", name(), count(written, "argument"))
        })
    }
}
