//! What becomes of the kinds that nothing has decided.

use super::Kinder;
use crate::env::Scheme;
use crate::syntax::Outcome;
use crate::syntax::ast::TypeExpr;
use crate::types::{Type, Visibility};

impl Kinder<'_> {
    /// Sets the unknown kinds in these types to `Type`.
    pub fn default_kinds(&mut self, types: &[Type]) {
        let finished: Vec<_> = types.iter().map(|&ty| self.metas.finish(ty)).collect();
        for variable in self.store.variables_and_kinds(&finished) {
            if self.metas.is_unknown(variable)
                && !self.metas.is_alias(variable)
                && self.store.variable_name(variable) != "_"
            {
                // An unknown of another kind stays as it is.
                _ = (self.store.kind_of(variable) == Type::TYPE).then(|| self.metas.unify(variable, Type::TYPE));
            }
        }
    }

    /// The variables of the types, less the `outer` ones, each after those that its kind mentions. Unknowns among
    /// them become inferred variables, or `Type` without `PolyKinds`.
    pub fn generalise(
        &mut self,
        written: &[(Type, Visibility)],
        types: &[Type],
        outer: &[Type],
    ) -> Outcome<Vec<(Type, Visibility)>> {
        self.settle()?;
        let all: Vec<_> = written.iter().map(|&(variable, _)| variable).chain(types.iter().copied()).collect();
        if !self.dialect().poly_kinds {
            self.default_kinds(&all);
        }
        let finished: Vec<_> = all.iter().map(|&ty| self.metas.finish(ty)).collect();
        let visibility =
            |variable| written.iter().zip(&finished).find(|(_, known)| **known == variable).map(|((_, how), _)| *how);
        let (store, found) = (self.store, self.store.variables_and_kinds(&finished));
        let inferred = found.iter().copied().filter(|&variable| visibility(variable).is_none());
        let ordered = store.variables_and_kinds(&inferred.chain(found.iter().copied()).collect::<Vec<_>>());
        let own = ordered.into_iter().filter(|variable| !outer.contains(variable));
        Ok(own.map(|variable| (variable, visibility(variable).unwrap_or(Visibility::Inferred))).collect())
    }

    /// `forall ᾱ. P => τ`, quantified over all but the variables in scope. Its own stay in scope.
    pub fn scheme(&mut self, written: &TypeExpr, kind: Type) -> Outcome<Scheme> {
        let outer: Vec<_> = self.variables.iter().map(|&(_, variable)| self.metas.finish(variable)).collect();
        let outer: Vec<_> = self.store.variables_and_kinds(&outer).into_iter().collect();
        let (binders, mut context, mut body) = written.split_scheme();
        let mut bound = self.quantify(binders, [written])?;
        while let (Some(more), inner_context, inner) = body.split_scheme() {
            bound.extend(self.bind_all(more)?);
            context.extend(inner_context);
            body = inner;
        }
        let (mut context, mut body) = (self.constraints(context)?, self.check(body, kind)?);
        // A synonym may bring a `forall` or a context of its own.
        body = if self.store.has_polytype(body) { self.metas.finish(body) } else { body };
        let is_hidden = |ty| self.store.as_forall(ty).is_some_and(|(how, _)| how != Visibility::Required);
        while let Some((part, rest)) =
            self.store.open(body).filter(|_| is_hidden(body)).or(self.store.as_qualified(body))
        {
            if self.store.as_qualified(body).is_some() {
                context.push(part)
            } else {
                bound.push((part, Visibility::Specified))
            }
            body = rest;
        }
        let variables = self.generalise(&bound, &[&context[..], &[body]].concat(), &outer)?;
        let context = context.into_iter().map(|constraint| self.metas.finish(constraint)).collect();
        Ok(Scheme { variables, context, body: self.metas.finish(body) })
    }

    /// `[P =>] τ` as a command takes it: its free variables are rigid, and so are the kinds that nothing decides.
    pub fn query(&mut self, written: &TypeExpr, kind: Option<Type>) -> Outcome<Scheme> {
        let bound = self.bind_free([written]);
        let (context, body) = match written.split_scheme() {
            (None, context, body) => (context, body),
            _ => (Vec::new(), written),
        };
        let kind = kind.unwrap_or_else(|| self.unknown_kind());
        let (context, body) = (self.constraints(context)?, self.check(body, kind)?);
        if !self.context.env.is_constrained() {
            self.identify_loose_kinds(
                body,
                &bound.iter().map(|&(variable, _)| variable).chain([kind]).collect::<Vec<_>>(),
            )?;
        }
        let variables = self.generalise(&bound, &[&context[..], &[body]].concat(), &[])?;
        let context = context.into_iter().map(|constraint| self.metas.finish(constraint)).collect();
        Ok(Scheme { variables, context, body: self.metas.finish(body) })
    }

    /// GHCi sets each kind that shows nowhere to `Any`, so the two lists of `Equal '[] '[]` have one kind.
    fn identify_loose_kinds(&mut self, ty: Type, shown: &[Type]) -> Outcome<()> {
        self.settle()?;
        let shown = self.store.variables_and_kinds(&shown.iter().map(|&ty| self.metas.finish(ty)).collect::<Vec<_>>());
        let mut loose = self.store.variables_and_kinds(&[self.metas.finish(ty)]);
        loose.retain(|&kind| {
            self.metas.is_unknown(kind) && !shown.contains(&kind) && self.store.kind_of(kind) == Type::TYPE
        });
        loose.iter().for_each(|&kind| _ = self.metas.unify(kind, loose[0]));
        Ok(())
    }

    /// Where an application, or the synonym that holds it, was written.
    pub fn places(&self) -> Vec<(Type, crate::syntax::Span)> {
        self.applications.iter().map(|&(ty, span)| (self.metas.zonk(ty), span)).collect()
    }
}
