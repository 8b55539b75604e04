//! Congruence: from a coercion for each of some variables, a coercion for any type over them.

use super::{Coercion, Form};
use crate::types::{Head, Map, Node, Shape, Store, Type, Types};

pub(crate) struct Lifter<'a> {
    store: &'a Store,
    lifted: Map<Type, Coercion>,
}

impl<'a> Lifter<'a> {
    pub fn new(store: &'a Store, variables: impl IntoIterator<Item = (Type, Coercion)>) -> Self {
        Lifter { store, lifted: variables.into_iter().collect() }
    }

    /// No type that has been lifted may mention the variable.
    pub fn bind(&mut self, variable: Type, coercion: Coercion) {
        self.lifted.insert(variable, coercion);
    }

    pub fn lift(&mut self, ty: Type) -> Coercion {
        let ty = self.store.open_all(ty);
        let mut pending = vec![ty];
        while let Some(&part) = pending.last() {
            if self.lifted.contains_key(&part) {
                pending.pop();
                continue;
            }
            let parts = self.parts(part);
            let before = pending.len();
            pending.extend(parts.iter().filter(|inner| !self.lifted.contains_key(inner)));
            if pending.len() == before {
                let coercion = self.combine(part, parts.iter().map(|inner| self.lifted[inner].clone()).collect());
                self.lifted.insert(part, coercion);
            }
        }
        self.lifted[&ty].clone()
    }

    fn parts(&self, ty: Type) -> Types {
        let store = self.store;
        match store.node(ty) {
            _ if store.is_closed_monotype(ty) => Types::new(),
            Node::Pair(Shape::App, function, argument) => [function, argument].into_iter().collect(),
            Node::Pair(Shape::Family, _, arguments) => store.spine(arguments).1,
            Node::Pair(Shape::Opened(_), _, body) => [body].into_iter().collect(),
            Node::Pair(Shape::Qualified, context, body) => {
                store.as_equality(context).into_iter().flat_map(|(left, right)| [left, right, body]).collect()
            }
            _ => Types::new(),
        }
    }

    fn combine(&self, ty: Type, parts: Vec<Coercion>) -> Coercion {
        let store = self.store;
        let same: Option<Types> = parts.iter().map(Coercion::as_refl).collect();
        match (store.node(ty), &parts[..], same.as_deref()) {
            (Node::Pair(Shape::Family, ..), ..) => {
                Form::Family(store.as_family(ty).map_or(Head::ANY, |(family, _)| family), parts).into()
            }
            (Node::Pair(Shape::App, ..), [function, argument], _) => function.clone().apply(store, argument.clone()),
            (Node::Pair(Shape::Opened(how), variable, _), _, Some(&[body])) => {
                Coercion::refl(store.forall(how, variable, body))
            }
            (Node::Pair(Shape::Opened(_), variable, _), [body], _) => Form::Forall(variable, body.clone()).into(),
            (Node::Pair(Shape::Qualified, ..), _, Some(&[left, right, body])) => {
                Coercion::refl(store.qualified(&[store.equality(left, right)], body))
            }
            (Node::Pair(Shape::Qualified, ..), [left, right, body], _) => {
                Form::Qualified([left.clone(), right.clone(), body.clone()]).into()
            }
            _ => Coercion::refl(ty),
        }
    }
}
