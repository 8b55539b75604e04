//! Random terms of a given type.

use super::World;
use super::types::Parts;
use crate::cfc::{Binding, Branch, Form, Term, TermForm};
use crate::env::Namespace;
use crate::syntax::term_ast::Literal;
use crate::types::{Head, Type};

fn constructor(name: Head, types: &[Type]) -> Term {
    Term::from(TermForm::Constructor(name)).at(types)
}

impl World<'_> {
    fn global(&self, name: &str) -> Term {
        TermForm::Global(self.named(Namespace::Value, name)).into()
    }

    pub fn term(&mut self, ty: Type, depth: usize) -> Term {
        let variable =
            |binding: &Binding| matches!(*binding, Binding::Term(_, own) if own == ty).then(|| binding.variable());
        let in_scope = self.pick(&Vec::from_iter(self.scope.iter().filter_map(variable)));
        match in_scope.filter(|_| depth == 0 || self.random.usize(..3) == 0) {
            Some(variable) => Term::variable(variable),
            None if depth == 0 || self.random.usize(..6) == 0 => self.introduction(ty, depth.saturating_sub(1)),
            None => self.elimination(ty, depth - 1),
        }
    }

    fn abstraction(&mut self, binding: Binding, body: Type, depth: usize) -> Term {
        self.under(&[binding], |world| world.term(body, depth)).under(&[binding])
    }

    fn introduction(&mut self, ty: Type, depth: usize) -> Term {
        let (store, variable) = (self.store, self.store.fresh("x", Type::ANY));
        if let Some((_, kind)) = store.as_forall(ty) {
            let variable = self.fresh("a", kind);
            return self.abstraction(Binding::Type(variable), store.specialise(ty, variable), depth);
        }
        if let Some((proposition, body)) = store.as_qualified(ty) {
            return self.abstraction(Binding::Coercion(store.fresh("c", Type::ANY), proposition), body, depth);
        }
        let (head, arguments) = store.as_constructed(ty).unwrap_or((Head::ANY, Default::default()));
        match (head, &arguments[..], depth > 0) {
            (Head::ARROW, &[from, to], _) => self.abstraction(Binding::Term(variable, from), to, depth),
            (Head::INT, _, true) => self.global("+").apply(self.term(ty, depth)).apply(self.term(ty, 0)),
            (Head::INT, ..) => TermForm::Literal(Literal::Int(self.random.i64(-3..10))).into(),
            (Head::CHAR, ..) => TermForm::Literal(Literal::Char('"')).into(),
            (Head::BOOL, _, true) => self.global("not").apply(self.term(ty, depth)),
            (Head::BOOL, ..) => constructor([Head::FALSE, Head::TRUE][self.random.usize(..2)], &[]),
            (Head::MAYBE, &[item], _) if self.random.bool() => {
                constructor(Head::JUST, &[item]).apply(self.term(item, depth))
            }
            (Head::MAYBE, ..) => constructor(Head::NOTHING, &arguments),
            (Head::LIST, [Type::CHAR], _) => TermForm::Literal(Literal::String("a\n".into())).into(),
            (Head::LIST, ..) => constructor(Head::NIL, &arguments),
            // Of a variable's type there may be no term but a loop.
            (Head::ANY, ..) => {
                TermForm::LetRec(vec![(variable, ty, Term::variable(variable))], Term::variable(variable)).into()
            }
            _ => constructor(self.named(Namespace::Value, "Proxy"), &arguments),
        }
    }

    fn elimination(&mut self, ty: Type, depth: usize) -> Term {
        let (store, other) = (self.store, self.ty(Type::TYPE, 2, Parts::Binders));
        match self.random.usize(..10) {
            0 | 1 => self.term(store.arrow(other, ty), depth).apply(self.term(other, depth / 2)),
            2 => {
                let argument = self.pick(&[Type::INT, Type::BOOL, Type::MAYBE, Type::LIST]).unwrap();
                let variable = self.fresh("a", store.kind_of(argument));
                let general = store.foralls(&[variable], store.arrow(store.replace(other, argument, variable), ty));
                self.term(general, depth).at(&[argument]).apply(self.term(other, depth / 2))
            }
            3 => {
                let application = self.any_application(2, Parts::Constants);
                let (left, (right, proof)) = match self.evaluate(application) {
                    Some(reduced) => (application, reduced),
                    None => {
                        let left = self.ty(Type::TYPE, 1, Parts::Constants);
                        let (proof, right) = self.coercion_from(left, 2);
                        (left, (right, proof))
                    }
                };
                self.term(store.qualified(&[store.equality(left, right)], ty), depth).given(proof)
            }
            4..=6 => {
                let (proof, from) = self.coercion_from(ty, 3);
                TermForm::Cast(self.term(from, depth), Form::Sym(proof).into()).into()
            }
            7 => self.assumption(ty, depth),
            8 => {
                let scrutinee = self.term(store.app(Type::MAYBE, other), depth);
                let just = Branch { constructor: Some(Head::JUST), body: self.term(store.arrow(other, ty), depth / 2) };
                let rest =
                    Branch { constructor: self.random.bool().then_some(Head::NOTHING), body: self.term(ty, depth / 2) };
                TermForm::Case { scrutinee, result: ty, branches: vec![just, rest] }.into()
            }
            _ => {
                let variable = store.fresh("f", Type::ANY);
                let (definition, body) = self.under(&[Binding::Term(variable, other)], |world| {
                    (world.term(other, depth / 2), world.term(ty, depth))
                });
                TermForm::LetRec(vec![(variable, other, definition)], body).into()
            }
        }
    }

    /// An `assume` whose body passes its evidence on, so that the proof which `S_Resolve` finds is checked too.
    fn assumption(&mut self, ty: Type, depth: usize) -> Term {
        let (store, family) = (self.store, self.pick(&self.total_families()).unwrap());
        let application = self.application(family, 2, Parts::Constants);
        let (variable, evidence) = (self.fresh("r", store.kind_of(application)), store.fresh("c", Type::ANY));
        let proposition = store.equality(application, variable);
        let bindings = [Binding::Type(variable), Binding::Coercion(evidence, proposition)];
        let body = self.under(&bindings, |world| world.term(store.qualified(&[proposition], ty), depth));
        TermForm::Assume { variable, evidence, application, body: body.given(crate::cfc::Coercion::variable(evidence)) }
            .into()
    }

    pub fn total_families(&self) -> Vec<Head> {
        let all = self.families.iter().copied().chain([self.named(Namespace::Type, "Plus")]);
        all.filter(|&family| self.declarations.family(family).unwrap().is_total).collect()
    }
}
