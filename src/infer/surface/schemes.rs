//! The types that are written in terms, and checking under a `forall` or a context.

use super::Inferer;
use crate::declare::checks::guards::missing;
use crate::env::Scheme;
use crate::infer::typed::Typed;
use crate::syntax::ast::TypeExpr;
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Type, Visibility};

/// A scheme to check under.
#[derive(Clone)]
pub(in crate::infer) struct Signature {
    pub scheme: Scheme,
    /// How many of its variables the body may name. As in Haskell, a signature needs a `forall` to bind any.
    pub scoped: usize,
    pub span: Option<Span>,
}

impl Signature {
    /// One whose variables the body cannot name.
    pub fn opaque(scheme: Scheme, span: Option<Span>) -> Self {
        Signature { scheme, scoped: 0, span }
    }
}

impl Inferer<'_> {
    pub(super) fn under_scheme(
        &mut self,
        &Signature { ref scheme, scoped, span }: &Signature,
        check: impl FnOnce(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<Typed> {
        self.check_rank(scheme, span.unwrap_or(self.span))?;
        let (scope, outer) = (self.enter(), std::mem::replace(&mut self.signature, span));
        if !scheme.is_plain() {
            self.assume(&scheme.bound(), &scheme.context);
        }
        let written = scheme.variables.iter().take(scoped).filter(|(_, how)| *how != Visibility::Inferred);
        self.kinder.variables.extend(written.map(|&(variable, _)| (self.store.variable_name(variable), variable)));
        let body = check(self)?;
        self.leave(scope);
        self.signature = outer;
        Ok(body)
    }

    /// The type's outer `forall` and context, over fresh variables, if it has either.
    pub(super) fn as_scheme(&self, ty: Type, span: Span) -> Outcome<Option<Scheme>> {
        let (store, ty) = (self.store, self.kinder.metas.head_form(ty));
        if !store.has_polytype(ty) {
            return Ok(None);
        }
        let mut scheme = Scheme::plain(self.kinder.metas.finish(ty));
        self.check_rank(&scheme, span)?;
        while let Some(((how, _), (variable, body))) = store.as_forall(scheme.body).zip(store.open(scheme.body)) {
            scheme.variables.push((variable, how));
            scheme.body = body;
        }
        while let Some((constraint, body)) = store.as_qualified(scheme.body) {
            scheme.context.push(constraint);
            scheme.body = body;
        }
        Ok(Some(scheme).filter(|scheme| !scheme.is_plain()))
    }

    /// Elaboration names every application at the outermost `forall`, so none may mention the variable of an inner one.
    pub(super) fn check_rank(&self, scheme: &Scheme, span: Span) -> Outcome<()> {
        let store = self.store;
        if scheme.context.iter().any(|&constraint| store.has_polytype(constraint)) {
            return Err(Fault::new(span, "tyfam does not infer with quantified constraints").consequent());
        }
        if !store.has_polytype(scheme.body) {
            return Ok(());
        }
        let free = store.variables(&[scheme.body]);
        let is_inner = |&application: &Type| !store.variables(&[application]).is_subset(&free);
        match store.applications(store.open_all(scheme.body)).into_iter().find(is_inner) {
            Some(application) => {
                let message = format!("tyfam does not infer with `{}` under an inner `forall`", self.show(application));
                Err(Fault::new(span, message).consequent())
            }
            None => Ok(()),
        }
    }

    /// A type inside a term may name what an import that was not found declares.
    fn unless_unread(&self, fault: Fault) -> Fault {
        let context = self.kinder.context;
        if context.env.scope(context.scope).unread.is_empty() { fault } else { fault.consequent() }
    }

    /// A signature inside a term.
    pub(super) fn local_signature(&mut self, written: &TypeExpr) -> Outcome<Signature> {
        let scope = self.enter();
        let mut scheme = self.kinder.scheme(written, Type::TYPE).map_err(|fault| self.unless_unread(fault))?;
        // An unknown kind that is no variable's stays an unknown: in `Proxy :: Proxy '[]`, the use decides it.
        if scheme.variables.iter().all(|&(_, how)| how == Visibility::Inferred) {
            scheme.variables.clear();
        }
        self.check_rank(&scheme, written.span)?;
        if self.program.context.env.is_constrained() && !scheme.variables.is_empty() {
            self.add_guards(&mut scheme, written.span)?;
        }
        self.assume(&scheme.bound(), &scheme.context);
        scheme.context.iter().chain([&scheme.body]).for_each(|&ty| self.want_guards(ty, written.span));
        self.leave(scope);
        let scoped = if written.has_forall() { scheme.variables.len() } else { 0 };
        Ok(Signature { scheme, scoped, span: Some(written.span) })
    }

    /// Guards over a scheme's own variables can come from nowhere but its context (§4.1, §7.1).
    fn add_guards(&self, scheme: &mut Scheme, span: Span) -> Outcome<()> {
        let (store, mut solver) = (self.store, self.solver_under(&[&self.givens[..], &scheme.context].concat()));
        let is_own = |constraint| scheme.variables.iter().any(|&(variable, _)| store.mentions(constraint, variable));
        let mut lacks: Vec<_> =
            scheme.context.iter().chain([&scheme.body]).flat_map(|&ty| missing(&mut solver, ty)).collect();
        lacks.retain(|lack| is_own(lack.constraint) && !lack.obstacle.is_final());
        scheme.context.extend(solver.minimise(lacks.iter().map(|lack| lack.constraint)));
        let Some(lack) = lacks.iter().find(|lack| !self.infers_guards && !lack.is_generated(&solver)) else {
            return Ok(());
        };
        let [application, constraint, mended] =
            self.show_all([lack.application, lack.constraint, scheme.qualified(store)]);
        Err(Fault::new(span, format!("`{application}` needs the constraint `{constraint}`"))
            .here("the context does not guard this")
            .help(format!("write `{mended}`, or `:set infer-constraints on`")))
    }

    /// A type in a term, over the variables in scope.
    pub(super) fn written_type(&mut self, written: &TypeExpr, kind: Type) -> Outcome<Type> {
        self.kinder.allows_wildcards = true;
        let ty = self.kinder.check(written, kind);
        self.kinder.allows_wildcards = false;
        let ty = self.kinder.metas.finish(ty.map_err(|fault| self.unless_unread(fault))?);
        self.check_rank(&Scheme::plain(ty), written.span)?;
        self.want_guards(ty, written.span);
        Ok(ty)
    }
}
