//! Arity: a family takes its arity's worth of arguments, and a synonym is expanded.

use super::Kinder;
use crate::report::prose::count;
use crate::syntax::{Fault, Outcome, Span, deep};
use crate::types::{Head, Map, Node, Shape, Sort, Type, Types};

/// Under `LiberalTypeSynonyms`, one expansion may call for another, this many times in all.
const MAX_EXPANSIONS: usize = 10_000;

impl Kinder<'_> {
    /// A head at the arguments that were written for it.
    pub(super) fn saturated(&mut self, head: Head, arguments: &[Type], span: Span) -> Outcome<Type> {
        let (store, constant) = (self.store, self.store.constant(head));
        if !matches!(constant.sort, Sort::Family | Sort::Synonym) {
            return Ok(store.construct(head, arguments));
        }
        let ty = self.expanded(head, arguments, span)?;
        let ty = if self.dialect().liberal_synonyms { self.resaturated(ty, span, &mut Map::default())? } else { ty };
        let own = (0..arguments.len().saturating_sub(constant.arity))
            .fold(ty, |ty, _| store.as_app(ty).map_or(ty, |parts| parts.0));
        if store.has_family(own) {
            self.applications.push((own, span));
        } else if !store.has_family(ty) {
            // A synonym may drop the argument that held an application.
            while self.applications.pop_if(|(_, inner)| span.contains(*inner)).is_some() {}
        }
        Ok(ty)
    }

    fn expanded(&self, head: Head, arguments: &[Type], span: Span) -> Outcome<Type> {
        let (store, constant) = (self.store, self.store.constant(head));
        let Some((own, further)) = arguments.split_at_checked(constant.arity) else {
            if self.allows_unsaturated {
                return Ok(store.construct(head, arguments));
            }
            let needed = count(store.visible(head, &vec![Type::ANY; constant.arity]).len(), "argument");
            let what = if constant.sort == Sort::Family { "family" } else { "synonym" };
            let message = format!(
                "the {what} `{}` needs {needed}, but has {}",
                constant.name,
                store.visible(head, arguments).len()
            );
            return Err(Fault::new(span, message).help(format!("a type {what} cannot be partly applied")));
        };
        let is_polytype = |&argument: &Type| store.has_polytype(argument);
        let ty = match (constant.sort, self.context.env.synonyms.get(&head)) {
            (Sort::Family, _) if own.iter().any(is_polytype) && store.visible(head, own).iter().any(is_polytype) => {
                let message =
                    format!("an argument of the family `{}` cannot have a `forall` or a context", constant.name);
                return Err(Fault::new(span, message));
            }
            (Sort::Family, _) => store.family(head, own),
            (_, Some(synonym)) => store.instantiate(synonym.body, &synonym.parameters, own),
            // Its own kind is still being inferred.
            (_, None) => store.construct(head, own),
        };
        Ok(store.apply(ty, further))
    }

    /// Expands the heads that were arguments of a synonym, and now have their own.
    fn resaturated(&self, ty: Type, span: Span, done: &mut Map<Type, Type>) -> Outcome<Type> {
        let store = self.store;
        if let Some(&known) = done.get(&ty) {
            return Ok(known);
        }
        let awaits = |(head, _): &(Head, Types)| {
            store.sort(*head) == Sort::Family || self.context.env.synonyms.contains_key(head)
        };
        done.insert(ty, ty);
        let result = deep(|| match (store.as_constructed(ty).filter(awaits), store.node(ty)) {
            (Some(_), _) if done.len() > MAX_EXPANSIONS => {
                Err(Fault::new(span, "this synonym takes too long to expand"))
            }
            (Some((head, arguments)), _) => self.resaturated(self.expanded(head, &arguments, span)?, span, done),
            (_, Node::Pair(shape, left, right)) => {
                let left = if shape == Shape::Family { left } else { self.resaturated(left, span, done)? };
                Ok(store.with_parts(ty, left, self.resaturated(right, span, done)?))
            }
            _ => Ok(ty),
        })?;
        done.insert(ty, result);
        Ok(result)
    }
}
