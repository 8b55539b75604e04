//! Coercions (Fig. 2). The constructors here leave out reflexivity and double symmetry, and prove nothing:
//! only [`super::Kernel`] says what a coercion means.

use crate::types::{Head, Map, Node, Shape, Store, Type, Types, Visibility};
use smallvec::SmallVec;
use std::rc::Rc;

/// Tidying looks at no more nodes than this, so that building a proof stays linear.
const TIDIED_NODES: usize = 32;

/// Proofs share their parts, so one is linear in the steps that it records.
#[derive(Clone, Debug)]
pub(crate) struct Coercion(Rc<Form>);

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Refl(Type),
    Sym(Coercion),
    Trans(Coercion, Coercion),
    Constructor(Head, Vec<Coercion>),
    Function(Coercion, Coercion),
    Family(Head, Vec<Coercion>),
    Forall(Type, Coercion),
    Qualified([Coercion; 3]),
    /// It counts written arguments; `Left` and `Right` reach the hidden ones.
    Nth(usize, Coercion),
    Instantiate(Coercion, Type),
    Variable(Type),
    Axiom(AxiomUse),
    Apply(Coercion, Coercion),
    Left(Coercion),
    Right(Coercion),
}

/// `ξ_i τ̄ q̄`. For a built-in family, the types are its arguments.
#[derive(Clone, Debug)]
pub(crate) struct AxiomUse {
    pub family: Head,
    pub index: u32,
    pub types: Types,
    pub resolutions: SmallVec<[(Type, Coercion); 1]>,
}

impl Form {
    pub fn each_part<'a>(&'a self, mut visit: impl FnMut(&'a Coercion)) {
        use Form::*;
        match self {
            Refl(_) | Variable(_) => {}
            Sym(only) | Forall(_, only) | Nth(_, only) | Instantiate(only, _) | Left(only) | Right(only) => visit(only),
            Trans(first, second) | Function(first, second) | Apply(first, second) => {
                [first, second].into_iter().for_each(visit)
            }
            Constructor(_, parts) | Family(_, parts) => parts.iter().for_each(visit),
            Qualified(parts) => parts.iter().for_each(visit),
            Axiom(axiom) => axiom.resolutions.iter().for_each(|(_, part)| visit(part)),
        }
    }
}

/// A proof can be a million steps deep, too deep for the drop that Rust derives.
impl Drop for Coercion {
    fn drop(&mut self) {
        let detach = |coercion: &mut Coercion, orphans: &mut Vec<Coercion>| {
            if let Some(form) = Rc::get_mut(&mut coercion.0) {
                std::mem::replace(form, Form::Refl(Type::ANY)).each_part(|part| orphans.push(part.clone()));
            }
        };
        let mut orphans = Vec::new();
        detach(self, &mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            detach(&mut orphan, &mut orphans);
        }
    }
}

impl From<Form> for Coercion {
    fn from(form: Form) -> Self {
        Coercion(Rc::new(form))
    }
}

impl Coercion {
    pub fn form(&self) -> &Form {
        &self.0
    }

    pub fn place(&self) -> super::Place {
        super::Place::of(&self.0)
    }

    pub(super) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn refl(ty: Type) -> Self {
        Form::Refl(ty).into()
    }

    pub fn variable(variable: Type) -> Self {
        Form::Variable(variable).into()
    }

    pub fn as_refl(&self) -> Option<Type> {
        if let Form::Refl(ty) = self.form() { Some(*ty) } else { None }
    }

    pub fn sym(self) -> Self {
        self.reversed(&mut { TIDIED_NODES })
    }

    /// Pushes `sym` toward the leaves, where it may meet another.
    fn reversed(&self, budget: &mut usize) -> Self {
        *budget = budget.saturating_sub(1);
        let all = |parts: &[Coercion], budget: &mut usize| parts.iter().map(|part| part.reversed(budget)).collect();
        match self.form() {
            _ if self.is_trivial() => return self.clone(),
            Form::Sym(inner) => return inner.clone(),
            _ if *budget == 0 => Form::Sym(self.clone()),
            Form::Constructor(head, parts) => Form::Constructor(*head, all(parts, budget)),
            Form::Family(family, parts) => Form::Family(*family, all(parts, budget)),
            Form::Trans(first, second) => Form::Trans(second.reversed(budget), first.reversed(budget)),
            Form::Function(from, to) => Form::Function(from.reversed(budget), to.reversed(budget)),
            _ => Form::Sym(self.clone()),
        }
        .into()
    }

    /// `self ; next`
    pub fn then(self, next: Coercion) -> Self {
        self.joined(next, &mut { TIDIED_NODES })
    }

    fn joined(self, next: Coercion, budget: &mut usize) -> Self {
        *budget = budget.saturating_sub(1);
        match (self.form(), next.form()) {
            _ if self.is_trivial() => next,
            _ if next.is_trivial() => self,
            _ if *budget == 0 => Form::Trans(self, next).into(),
            (Form::Constructor(head, firsts), Form::Constructor(other, seconds))
                if head == other && firsts.len() == seconds.len() =>
            {
                Form::Constructor(
                    *head,
                    firsts
                        .iter()
                        .zip(seconds)
                        .map(|(first, second)| first.clone().joined(second.clone(), budget))
                        .collect(),
                )
                .into()
            }
            (Form::Trans(before, last), _) if last.undoes(&next) => before.clone(),
            (_, Form::Trans(first, after)) if self.undoes(first) => after.clone(),
            (Form::Trans(before, last), Form::Trans(first, after)) if last.undoes(first) => {
                before.clone().joined(after.clone(), budget)
            }
            _ => Form::Trans(self, next).into(),
        }
    }

    /// Whether one is `sym` of the other.
    fn undoes(&self, other: &Coercion) -> bool {
        let is_sym_of =
            |one: &Coercion, other: &Coercion| matches!(one.form(), Form::Sym(inner) if inner.place() == other.place());
        is_sym_of(self, other) || is_sym_of(other, self)
    }

    /// A family's application is no type, so its reflexivity is spelled `F <τ>…`.
    pub fn is_trivial(&self) -> bool {
        match self.form() {
            Form::Family(_, parts) => parts.iter().all(|part| part.as_refl().is_some()),
            form => matches!(form, Form::Refl(_)),
        }
    }

    pub fn apply(self, store: &Store, argument: Coercion) -> Self {
        if let Some((function, argument)) = self.as_refl().zip(argument.as_refl()) {
            return Coercion::refl(store.app(function, argument));
        }
        let constructed = match self.form() {
            Form::Constructor(head, parts) => Some((*head, parts.clone())),
            Form::Refl(ty) => {
                store.as_constructed(*ty).map(|(head, parts)| (head, parts.into_iter().map(Coercion::refl).collect()))
            }
            _ => None,
        };
        match constructed {
            Some((Head::ARROW, parts)) if parts.len() == 1 => Form::Function(parts[0].clone(), argument),
            Some((head, parts)) => Form::Constructor(head, parts.into_iter().chain([argument]).collect()),
            None => Form::Apply(self, argument),
        }
        .into()
    }

    /// From a proof of `H τ̄ ~ H σ̄` with `count` arguments, a proof for those at one position.
    pub fn argument(self, store: &Store, head: Head, position: usize, count: usize) -> Self {
        let is_written = |how: Visibility| how == Visibility::Required;
        let written: Vec<_> =
            store.visibilities(store.constant(head).kind).take(position + 1).map(is_written).collect();
        match self.form() {
            Form::Constructor(_, parts) if parts.len() == count => parts[position].clone(),
            Form::Refl(ty) => Coercion::refl(store.spine(*ty).1[position]),
            _ if written[position] => Form::Nth(written.iter().filter(|&&written| written).count() - 1, self).into(),
            _ => Form::Right((position + 1..count).fold(self, |inner, _| Form::Left(inner).into())).into(),
        }
    }

    /// The variables of types and of coercions that occur, bound or not.
    pub fn variables(&self, store: &Store, found: &mut crate::types::Set<Type>) {
        let (mut pending, mut seen, mut types) = (vec![self], crate::types::Set::default(), Vec::new());
        while let Some(coercion) = pending.pop() {
            if coercion.is_shared() && !seen.insert(coercion.place()) {
                continue;
            }
            match coercion.form() {
                Form::Refl(ty) | Form::Variable(ty) | Form::Instantiate(_, ty) => types.push(*ty),
                Form::Axiom(axiom) => {
                    types.extend(axiom.types.iter().chain(axiom.resolutions.iter().map(|(ty, _)| ty)))
                }
                _ => {}
            }
            coercion.form().each_part(|part| pending.push(part));
        }
        let mut entered = crate::types::Set::default();
        for ty in types {
            store.walk(ty, |part| {
                found.extend(Some(part).filter(|&part| store.is_variable(part)));
                !store.is_ground(part) && entered.insert(part)
            });
        }
    }
}

/// Congruence: from a coercion for each of some variables, a coercion for any type over them.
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
            _ if store.is_ground(ty) && !store.has_polytype(ty) => Types::new(),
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
