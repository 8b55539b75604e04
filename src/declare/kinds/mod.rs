//! Written types to checked ones: scope, arity and kinds, with hidden kind arguments filled in.

mod application;
mod generalise;
mod metas;
mod resolve;
mod saturate;

pub(crate) use application::lookup;
pub(crate) use metas::{Metas, Mismatch};

use crate::env::{Env, ScopeId};
use crate::solve::Budget;
use crate::syntax::ast::{Binder, Ident, TypeExpr};
use crate::syntax::{Dialect, Fault, Name, Outcome, Span};
use crate::types::{Head, Printer, Store, Type, Visibility};

/// What the checks of one input share.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub store: &'a Store,
    pub env: &'a Env,
    pub scope: ScopeId,
    pub budget: &'a Budget,
}

impl<'a> Context<'a> {
    pub fn printer(&self) -> Printer<'a> {
        self.env.printer(self.store, self.scope)
    }

    pub fn solver(&self) -> crate::solve::Solver<'a> {
        crate::solve::Solver::new(self.store, self.env, self.budget)
    }
}

pub(crate) struct Kinder<'a> {
    pub context: Context<'a>,
    pub store: &'a Store,
    pub metas: Metas<'a>,
    /// The type variables in scope, innermost last.
    pub variables: Vec<(Name, Type)>,
    pub allows_wildcards: bool,
    /// As in GHCi, `:kind` takes a family or a synonym without its arguments.
    pub allows_unsaturated: bool,
    /// Each application of a family or a synonym that was written, and where.
    pub applications: Vec<(Type, Span)>,
    /// Equalities between kinds that wait for a family to reduce.
    waiting: Vec<(Type, Type, Span)>,
    /// Kinds that only an unread name could decide. If nothing else does, they agree with every kind.
    unread: Vec<Type>,
    /// The class whose instance is being checked, and where the left side of its equation is.
    pub associated: Option<(Head, Span)>,
}

impl<'a> Kinder<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Kinder {
            context,
            store: context.store,
            metas: Metas::new(context.store),
            variables: Vec::new(),
            allows_wildcards: false,
            allows_unsaturated: false,
            applications: Vec::new(),
            waiting: Vec::new(),
            unread: Vec::new(),
            associated: None,
        }
    }

    fn dialect(&self) -> Dialect {
        self.context.env.scope(self.context.scope).dialect
    }

    pub fn variable(&self, name: &str) -> Option<Type> {
        self.variables.iter().rfind(|(known, _)| known == name).map(|&(_, variable)| variable)
    }

    pub fn unknown_kind(&mut self) -> Type {
        self.metas.fresh("k", Type::TYPE)
    }

    pub fn introduce(&mut self, name: &Name, kind: Type) -> Type {
        let variable = self.store.fresh(name.clone(), kind);
        self.variables.push((name.clone(), variable));
        variable
    }

    pub fn bind(&mut self, binder: &Binder) -> Outcome<Type> {
        let kind = match &binder.kind {
            Some(kind) => self.kind(kind)?,
            None => self.unknown_kind(),
        };
        Ok(self.introduce(&binder.name.name, kind))
    }

    pub fn bind_all(&mut self, binders: &[Binder]) -> Outcome<Vec<(Type, Visibility)>> {
        distinct(binders.iter().map(|binder| &binder.name))?;
        let visibility = |binder: &Binder| if binder.hidden { Visibility::Inferred } else { Visibility::Specified };
        binders.iter().map(|binder| Ok((self.bind(binder)?, visibility(binder)))).collect()
    }

    /// Binds the variables that occur free and are not in scope yet.
    pub fn bind_free<'e>(&mut self, written: impl IntoIterator<Item = &'e TypeExpr>) -> Vec<(Type, Visibility)> {
        let mut free = Vec::new();
        written.into_iter().for_each(|ty| ty.free_variables(&mut free));
        free.retain(|found| self.variable(&found.name).is_none());
        let bind = |found: &Ident| {
            let kind = self.unknown_kind();
            (self.introduce(&found.name, kind), Visibility::Specified)
        };
        free.iter().map(bind).collect()
    }

    /// The explicit binders, or else the free variables.
    pub fn quantify<'e>(
        &mut self,
        binders: Option<&[Binder]>,
        written: impl IntoIterator<Item = &'e TypeExpr>,
    ) -> Outcome<Vec<(Type, Visibility)>> {
        let Some(binders) = binders else { return Ok(self.bind_free(written)) };
        // Before GHC 8.10, the kind variables of explicit binders needed none themselves.
        let annotations = binders.iter().filter_map(|binder| binder.kind.as_ref());
        let mut free = Vec::new();
        annotations.for_each(|kind| kind.free_variables(&mut free));
        free.retain(|found| {
            self.variable(&found.name).is_none() && binders.iter().all(|binder| binder.name.name != found.name)
        });
        let mut bound: Vec<_> =
            free.iter().map(|found| (self.introduce(&found.name, Type::TYPE), Visibility::Specified)).collect();
        bound.extend(self.bind_all(binders)?);
        Ok(bound)
    }
}

pub(crate) fn distinct<'n>(names: impl Iterator<Item = &'n Ident>) -> Outcome<()> {
    let mut seen = crate::types::Map::default();
    for Ident { name, span } in names.filter(|found| found.name != "_") {
        if let Some(first) = seen.insert(name, *span) {
            return Err(Fault::new(*span, format!("`{name}` is bound twice")).label(first, "it is first bound here"));
        }
    }
    Ok(())
}
