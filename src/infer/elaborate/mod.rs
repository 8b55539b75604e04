//! Typed trees to System CFC (§6.3).
//!
//! Every term here has a proper type. Where inference had a family's application, the term has what it reduces to,
//! or a variable: one that a guard binds, or, for a total family, one that an `assume` binds when its scope ends.

mod dictionaries;
mod evidence;
mod flat;
mod held;
mod matching;
mod terms;

pub(super) use flat::{Flat, Flattener, Layout, Worker};

use super::Program;
use crate::cfc::{Binding, Coercion, Term, TermForm};
use crate::solve::{Given, Halt, Solver};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Map, Set, Store, Substitution, Type};
use std::rc::Rc;

#[derive(Clone)]
struct Dictionary {
    constraint: Type,
    term: Term,
    ty: Type,
}

/// One scope. An inner scope starts as a copy of the outer.
#[derive(Clone)]
pub(super) struct Elaborator<'p> {
    program: &'p Program<'p>,
    store: &'p Store,
    solver: Solver<'p>,
    /// What inference found for its unknowns.
    solution: Rc<Substitution>,
    /// The variable of the term that stands for each rigid variable of inference.
    renaming: Substitution,
    locals: Map<Type, (Term, Rc<Flat>)>,
    dictionaries: Vec<Dictionary>,
    /// The evidence for constraints that were no classes when they were assumed, and whether each has been unpacked.
    held: Vec<(Dictionary, bool)>,
    /// How many of the solver's names belong to outer scopes.
    outer_names: usize,
    span: Span,
}

impl<'p> Elaborator<'p> {
    pub fn new(program: &'p Program<'p>, solution: Rc<Substitution>, span: Span) -> Self {
        let (store, solver) = (program.context.store, program.context.solver().tolerant());
        Elaborator {
            program,
            store,
            solver,
            solution,
            renaming: Map::default(),
            locals: Map::default(),
            dictionaries: Vec::new(),
            held: Vec::new(),
            outer_names: 0,
            span,
        }
    }

    /// Under `ghc` a term is only run, so what CFC cannot say does not matter.
    fn lack<T>(&self, fault: impl FnOnce() -> Fault, placeholder: T) -> Outcome<T> {
        if self.solver.is_constrained() { Err(fault().help("so the term has no form in CFC")) } else { Ok(placeholder) }
    }

    fn show(&self, ty: Type) -> String {
        self.program.context.printer().show(self.solver.unname(ty))
    }

    /// A type of inference, over this scope's variables.
    fn translated(&self, ty: Type) -> Type {
        self.store.substitute(self.store.resolve(ty, &self.solution), &self.renaming)
    }

    /// A proper type that equals `ty`, and the proof.
    fn reduce(&mut self, ty: Type) -> Outcome<(Type, Coercion)> {
        match self.solver.prove(ty) {
            Ok((value, proof)) => Ok((self.store.close_all(value), proof)),
            Err(Halt::Limit(_)) => {
                Err(Fault::new(self.span, format!("`{}` does not reduce within the limit", self.show(ty))).at_limit())
            }
            Err(_) => self.lack(
                || Fault::new(self.span, format!("`{}` has no value", self.show(ty))),
                (Type::ANY, Coercion::refl(ty)),
            ),
        }
    }

    /// The proper type for a type of inference.
    fn proper(&mut self, ty: Type) -> Outcome<Type> {
        let ty = self.program.lowered(self.translated(ty));
        if self.store.has_family(ty) { Ok(self.reduce(ty)?.0) } else { Ok(ty) }
    }

    fn equal(&mut self, left: Type, right: Type) -> Outcome<Coercion> {
        if left == right && !self.store.has_family(left) {
            return Ok(Coercion::refl(left));
        }
        let ((first, from_left), (second, from_right)) = (self.reduce(left)?, self.reduce(right)?);
        if first == second {
            return Ok(from_left.then(from_right.sym()));
        }
        let fault = || {
            Fault::new(
                self.span,
                format!("the guards here do not show that `{}` is `{}`", self.show(first), self.show(second)),
            )
        };
        // Inference lets a name that it has not read stand for any type.
        let is_unread = self.store.has_opaque(first) || self.store.has_opaque(second);
        self.lack(|| if is_unread { fault().consequent() } else { fault() }, Coercion::refl(left))
    }

    fn convert(&mut self, (term, from): (Term, Type), to: Type) -> Outcome<Term> {
        Ok(term.cast(self.equal(from, to)?))
    }

    /// The term at the reduced form of its type.
    fn exposed(&mut self, (term, ty): (Term, Type)) -> Outcome<(Term, Type)> {
        let (value, proof) = self.reduce(ty)?;
        Ok((term.cast(proof), value))
    }

    /// A scope under the binders of a flat scheme, whose first variables have the given types already.
    /// `rigid` are inference's names for the next ones. Returns the scope, its binders, and the flat scheme's
    /// variables as they are there.
    fn open(
        &self,
        flat: &Flat,
        known: &[Type],
        rigid: &[Type],
    ) -> Outcome<(Elaborator<'p>, Vec<Binding>, Substitution)> {
        let (store, mut inner) = (self.store, Elaborator { outer_names: self.solver.names.len(), ..self.clone() });
        let (mut theta, mut bindings): (Substitution, Vec<_>) =
            (flat.variables.iter().copied().zip(known.iter().copied()).collect(), Vec::new());
        for (position, &variable) in flat.variables.iter().enumerate().skip(known.len()) {
            let copy = store.fresh(
                store.variable_name(variable),
                self.translated(store.substitute(store.kind_of(variable), &theta)),
            );
            inner.renaming.extend(rigid.get(position - known.len()).map(|&name| (name, copy)));
            theta.insert(variable, copy);
            bindings.push(Binding::Type(copy));
        }
        let givens: Vec<_> = flat
            .equalities
            .iter()
            .map(|&equality| Given {
                constraint: store.substitute(equality, &theta),
                evidence: store.fresh("w", Type::ANY),
            })
            .collect();
        let kinds =
            store.variables(&flat.variables.iter().map(|&variable| store.kind_of(variable)).collect::<Vec<_>>());
        if flat
            .equalities
            .iter()
            .filter_map(|&equality| store.as_equality(equality))
            .any(|(left, _)| kinds.contains(&left))
        {
            self.program.joins_kinds.set(true);
        }
        bindings.extend(givens.iter().map(|given| Binding::Coercion(given.evidence, given.constraint)));
        if !givens.is_empty() {
            inner
                .solver
                .assume_exactly(&givens, true)
                .map_err(|_| Fault::new(self.span, "the givens here do not reduce within the limit").at_limit())?;
        }
        for &(constraint, ty) in &flat.dictionaries {
            let (variable, ty) = (store.fresh("d", Type::ANY), store.substitute(ty, &theta));
            bindings.push(Binding::Term(variable, ty));
            inner.add_dictionary(Dictionary {
                constraint: store.substitute(constraint, &theta),
                term: Term::variable(variable),
                ty,
            })?;
        }
        Ok((inner, bindings, theta))
    }

    /// Ends the scope: each name that the term uses is bound by `assume`, which needs a total family.
    fn close(self, mut term: Term) -> Outcome<Term> {
        let (store, names) = (self.store, &self.solver.names[self.outer_names..]);
        let mut used = Set::default();
        if !names.is_empty() {
            term.variables(store, &mut used);
        }
        for named in names.iter().rev() {
            if !used.contains(&named.variable) && !used.contains(&named.evidence) {
                continue;
            }
            let guards = self.program.context.env.guards(store, named.application);
            if let Some(&guard) = guards.first() {
                let message = || {
                    format!(
                        "`{}` needs the constraint `{}`, which does not hold here",
                        self.show(named.application),
                        self.show(guard)
                    )
                };
                self.lack(|| Fault::new(self.span, message()), ())?;
            }
            used.extend(store.variables(&[named.application]));
            term = TermForm::Assume {
                variable: named.variable,
                evidence: named.evidence,
                application: named.application,
                body: term,
            }
            .into();
        }
        Ok(term)
    }
}
