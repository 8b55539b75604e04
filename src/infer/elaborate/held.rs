//! Evidence for a constraint that is not known to be a class: a variable, the application of a family, or any
//! constraint inside a type.
//!
//! Its type is `Holds'Dict c`, a GADT with one constructor for each form of constraint. That of `Show` holds
//! `c ~ Show a` and a dictionary for `Show a`. Once the givens show what `c` is, a `case` unpacks it.

use super::{Dictionary, Elaborator, Flat};
use crate::cfc::{Branch, Term, TermForm};
use crate::env::{Namespace, Scheme};
use crate::infer::Program;
use crate::syntax::{Fault, Outcome, deep};
use crate::types::{Head, MAX_TUPLE, Tuple, Type, Types, Visibility, Visit};

impl<'p> Program<'p> {
    /// `Holds'Dict`
    pub(in crate::infer) fn holds(&self) -> Head {
        self.context.env.standard("GHC.Types", Namespace::Type, "Holds").map_or(Head::ANY, Head::dictionary)
    }

    /// The constraint that a type is the evidence for.
    pub(super) fn as_held(&self, ty: Type) -> Option<Type> {
        let store = self.context.store;
        store.as_app(ty).filter(|&(function, _)| function == store.con(self.holds())).map(|(_, constraint)| constraint)
    }

    /// The heads of constraints, each of which gives `Holds'Dict` a constructor.
    pub(in crate::infer) fn constraint_heads(&self) -> Vec<Head> {
        let mut heads: Vec<_> = self.context.env.classes.keys().copied().collect();
        heads.extend((0..=MAX_TUPLE).map(|width| Head::tuple(Tuple::Constraint, width)).chain([Head::EQUALS]));
        heads.sort_unstable();
        heads
    }

    /// `forall c ā. (c ~ C ā, C ā) => Holds'Dict c`
    pub(in crate::infer) fn flatten_holder(&'p self, head: Head) -> Outcome<Flat> {
        let (store, abstracted) = (self.context.store, self.context.store.fresh("c", Type::CONSTRAINT));
        let parameters = match (head.as_tuple(), self.context.env.classes.get(&head)) {
            (Some((_, width)), _) => store.parameters(head, width),
            (_, Some(class)) => class.parameters.clone(),
            _ => {
                let kind = store.fresh("k", Type::TYPE);
                Types::from_slice(&[kind, store.fresh("a", kind), store.fresh("b", kind)])
            }
        };
        let constraint = store.construct(head, &parameters[usize::from(head == Head::EQUALS)..]);
        self.flatten(&Scheme {
            variables: [abstracted]
                .into_iter()
                .chain(parameters)
                .map(|variable| (variable, Visibility::Specified))
                .collect(),
            context: vec![store.equality(abstracted, constraint), constraint],
            body: store.construct(self.holds(), &[abstracted]),
        })
    }

    /// The type with an argument in place of each constraint inside it.
    pub(super) fn lowered(&self, ty: Type) -> Type {
        let store = self.context.store;
        let lowered = store.map(ty, |part, _| match store.as_qualified(part) {
            Some((constraint, body)) => Visit::Instead(store.arrow(store.construct(self.holds(), &[constraint]), body)),
            None if store.has_polytype(part) => Visit::Parts,
            None => Visit::Done(part),
        });
        store.uniform(lowered)
    }

    /// A lowered type as a scheme with so many variables and constraints.
    pub(super) fn inner_flat(&self, ty: Type, variables: usize, constraints: usize) -> Flat {
        let (store, mut flat) = (self.context.store, Flat::plain(ty));
        while let Some((variable, body)) = store.open(flat.body).filter(|_| flat.variables.len() < variables) {
            flat.variables.push(variable);
            flat.body = body;
        }
        while let Some((evidence, body)) = store.as_arrow(flat.body).filter(|_| flat.dictionaries.len() < constraints) {
            flat.dictionaries.push((self.as_held(evidence).unwrap_or(Type::ANY), evidence));
            flat.body = body;
        }
        flat
    }
}

impl Elaborator<'_> {
    /// Evidence of type `Holds'Dict constraint`.
    pub(super) fn hold(&mut self, constraint: Type, depth: usize) -> Outcome<(Term, Type)> {
        let (store, goal) = (self.store, self.reduce(constraint)?.0);
        for (given, _) in self.held.clone().into_iter().rev() {
            if self.reduce(given.constraint)?.0 == goal {
                return Ok((given.term, given.ty));
            }
        }
        let (holder, mut types) = self.holder(goal).ok_or_else(|| self.no_dictionary(goal))?;
        types.insert_many(0, [goal].into_iter().chain(store.as_equality(goal).map(|(left, _)| store.kind_of(left))));
        self.instantiate(TermForm::Constructor(holder).into(), &*self.program.flat(holder)?, &types, depth)
    }

    /// The constructor for a reduced constraint, and the constraint's arguments.
    fn holder(&self, constraint: Type) -> Option<(Head, Types)> {
        let (head, arguments) = self.store.as_constructed(constraint)?;
        let is_known =
            head == Head::EQUALS || head.as_tuple().is_some() || self.program.context.env.classes.contains_key(&head);
        is_known.then(|| (self.program.holder_name(head), arguments))
    }

    pub(super) fn no_dictionary(&self, constraint: Type) -> Fault {
        Fault::new(self.span, format!("CFC has no dictionary for `{}`", self.show(constraint))).consequent()
    }

    /// Elaborates a term of type `result`, under a `case` for each held constraint whose form is now known.
    pub(super) fn unpacking(&mut self, result: Type, body: &dyn Fn(&mut Self) -> Outcome<Term>) -> Outcome<Term> {
        for position in 0..self.held.len() {
            let (Dictionary { constraint, term, ty }, false) = self.held[position].clone() else { continue };
            let known = self.reduce(constraint)?.0;
            let Some((holder, _)) = self.holder(known) else { continue };
            self.held[position].1 = true;
            self.program.spend(self.span)?;
            let scrutinee = self.exposed((term, ty))?.0;
            let (mut inner, bindings, _) = self.open(&*self.program.flat(holder)?, &[known], &[])?;
            let term = deep(|| inner.unpacking(result, body))?;
            let branches = vec![
                Branch { constructor: Some(holder), body: inner.close(term)?.under(&bindings) },
                Branch { constructor: None, body: self.error("impossible".into(), result) },
            ];
            return Ok(TermForm::Case { scrutinee, result, branches }.into());
        }
        body(self)
    }
}
