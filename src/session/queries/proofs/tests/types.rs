//! Random well-kinded types and pretypes, and their reduction in a random order.

use super::{FUEL, World};
use crate::cfc::{Binding, Coercion};
use crate::env::Namespace;
use crate::types::{Head, Node, Shape, Type, Types};

/// What may stand in a type.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    Constants,
    /// `forall`s and contexts too.
    Binders,
    /// Applications too, which make it a pretype.
    Families,
}

impl World<'_> {
    pub fn constant(&self, name: &str) -> Type {
        self.store.con(self.named(Namespace::Type, name))
    }

    pub fn proxy(&self, ty: Type) -> Type {
        self.store.apply(self.constant("Proxy"), &[self.store.kind_of(ty), ty])
    }

    pub fn variable(&mut self, kind: Type) -> Option<Type> {
        let fits =
            |binding: &&Binding| matches!(binding, Binding::Type(variable) if self.store.kind_of(*variable) == kind);
        self.pick(&Vec::from_iter(self.scope.iter().filter(fits).map(|binding| binding.variable())))
    }

    pub fn ty(&mut self, kind: Type, depth: usize, parts: Parts) -> Type {
        let (store, inner) = (self.store, depth.saturating_sub(1));
        if let Some(variable) = self.variable(kind).filter(|_| self.random.usize(..depth + 2) == 0) {
            return variable;
        }
        let family = self.pick(&self.families.clone()).filter(|_| parts == Parts::Families && depth > 0);
        let application = family.map(|family| self.application(family, inner, parts));
        if let Some(application) = application.filter(|&application| store.kind_of(application) == kind) {
            return application;
        }
        let choice = self.random.usize(
            ..if depth == 0 {
                2
            } else if parts == Parts::Binders {
                12
            } else {
                8
            },
        );
        let promoted = |name| store.con(self.named(Namespace::Value, name));
        let (zero, successor, nat, higher) =
            (promoted("Z"), promoted("S"), self.constant("Nat"), store.kind_of(Type::LIST));
        match choice {
            _ if kind == higher => [Type::LIST, Type::MAYBE][choice % 2],
            0 | 1 if kind == nat => zero,
            _ if kind == nat => store.app(successor, self.ty(nat, inner, parts)),
            0 => Type::INT,
            1 => Type::BOOL,
            2..=4 => store.app(self.ty(higher, 0, Parts::Constants), self.ty(kind, inner, parts)),
            5 => store.arrow(self.ty(kind, inner, parts), self.ty(kind, inner, parts)),
            6 | 7 => {
                let number = self.ty(nat, inner, parts);
                self.proxy(number)
            }
            8 => {
                let (three, variable) =
                    (store.natural(3u8.into()), self.fresh("f", store.arrow(Type::NATURAL, Type::TYPE)));
                store.foralls(&[variable], store.arrow(store.app(variable, three), self.proxy(three)))
            }
            9 => store.app(Type::LIST, Type::CHAR),
            10 => {
                let kind = [Type::TYPE, nat, higher][self.random.usize(..3)];
                let variable = self.fresh("a", kind);
                store.foralls(
                    &[variable],
                    self.under(&[Binding::Type(variable)], |world| world.ty(Type::TYPE, inner, parts)),
                )
            }
            _ => store.qualified(&[self.proposition()], self.ty(kind, inner, parts)),
        }
    }

    pub fn application(&mut self, family: Head, depth: usize, parts: Parts) -> Type {
        let store = self.store;
        let parameters = store.parameters(family, store.constant(family).arity);
        let arguments: Types =
            parameters.iter().map(|&parameter| self.ty(store.kind_of(parameter), depth, parts)).collect();
        store.family(family, &arguments)
    }

    pub fn any_application(&mut self, depth: usize, parts: Parts) -> Type {
        let family = self.pick(&self.families.clone()).unwrap();
        self.application(family, depth, parts)
    }

    /// It need not be true.
    pub fn proposition(&mut self) -> Type {
        let left = match self.random.bool() {
            true => self.any_application(1, Parts::Constants),
            false => self.ty(Type::TYPE, 1, Parts::Constants),
        };
        self.store.equality(left, self.ty(self.store.kind_of(left), 1, Parts::Constants))
    }

    /// `F τ̄ ⇝⊤ τ'`, if it holds.
    pub fn evaluate(&mut self, application: Type) -> Option<(Type, Coercion)> {
        self.evaluator.rtop(application, &mut { FUEL }).ok().filter(|&(value, _)| self.size(value).0 < 500)
    }

    /// How many nodes a type has as a tree, and how many of them are applications of a family.
    pub fn size(&self, ty: Type) -> (usize, usize) {
        let (mut pending, mut nodes, mut applications) = (vec![ty], 0, 0);
        while let Some(part) = pending.pop().filter(|_| nodes < 100_000) {
            nodes += 1;
            if let Node::Pair(shape, left, right) = self.store.node(part) {
                applications += usize::from(shape == Shape::Family);
                pending.extend([left, right]);
            }
        }
        (nodes, applications)
    }

    /// The types that one passes through by `Red`, with a random redex each time, until there is none.
    pub fn reductions(&mut self, ty: Type) -> Vec<Type> {
        let mut passed = vec![ty];
        loop {
            let last = passed[passed.len() - 1];
            let mut applications = Vec::from_iter(self.store.applications(last));
            self.random.shuffle(&mut applications);
            let Some((_, top)) = applications.into_iter().find_map(|application| self.evaluate(application)) else {
                return passed;
            };
            passed.push(self.kernel.red(last, &top).unwrap());
        }
    }
}
