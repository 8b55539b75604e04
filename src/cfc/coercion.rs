//! Coercions (Fig. 2). Only [`super::Kernel`] says what one proves.

use crate::types::{Head, Set, Store, Type, Types};
use smallvec::SmallVec;
use std::rc::Rc;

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
    // Extensions, for higher kinds.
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
    pub resolutions: SmallVec<[(Type, Coercion); 2]>,
}

impl Form {
    /// The coercions that stand in this one, by position.
    #[inline]
    pub fn part(&self, position: usize) -> Option<&Coercion> {
        use Form::*;
        match self {
            Refl(_) | Variable(_) => None,
            Sym(only) | Forall(_, only) | Nth(_, only) | Instantiate(only, _) | Left(only) | Right(only) => {
                (position == 0).then_some(only)
            }
            Trans(first, second) | Function(first, second) | Apply(first, second) => {
                [first, second].get(position).copied()
            }
            Constructor(_, parts) | Family(_, parts) => parts.get(position),
            Qualified(parts) => parts.get(position),
            Axiom(used) => used.resolutions.get(position).map(|(_, proof)| proof),
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Coercion> {
        (0..).map_while(|position| self.part(position))
    }

    /// The same form over other parts, each made from its position and the part that was there.
    pub fn with_parts(&self, mut change: impl FnMut(usize, &Coercion) -> Coercion) -> Form {
        use Form::*;
        let (mut copy, mut positions) = (self.clone(), 0..);
        let replace = |part: &mut Coercion| *part = change(positions.next().unwrap_or(0), part);
        match &mut copy {
            Refl(_) | Variable(_) => {}
            Sym(only) | Forall(_, only) | Nth(_, only) | Instantiate(only, _) | Left(only) | Right(only) => {
                [only].into_iter().for_each(replace)
            }
            Trans(first, second) | Function(first, second) | Apply(first, second) => {
                [first, second].into_iter().for_each(replace)
            }
            Constructor(_, parts) | Family(_, parts) => parts.iter_mut().for_each(replace),
            Qualified(parts) => parts.iter_mut().for_each(replace),
            Axiom(used) => used.resolutions.iter_mut().map(|(_, proof)| proof).for_each(replace),
        }
        copy
    }
}

/// A proof can be a million steps deep, too deep for the drop that Rust derives.
impl Drop for Coercion {
    #[inline]
    fn drop(&mut self) {
        if !self.is_shared() && self.form().part(0).is_some() {
            self.dismantle();
        }
    }
}

impl From<Form> for Coercion {
    #[inline]
    fn from(form: Form) -> Self {
        Coercion(Rc::new(form))
    }
}

impl Coercion {
    /// Takes the parts out of this node, and out of each beneath it that nothing else holds.
    fn dismantle(&mut self) {
        let detach = |coercion: &mut Coercion, orphans: &mut Vec<Coercion>| match Rc::get_mut(&mut coercion.0) {
            Some(Form::Axiom(used)) => {
                while let Some((_, proof)) = used.resolutions.pop() {
                    orphans.push(proof);
                }
            }
            Some(form) => orphans.extend(std::mem::replace(form, Form::Refl(Type::ANY)).parts().cloned()),
            None => {}
        };
        let mut orphans = Vec::new();
        detach(self, &mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            detach(&mut orphan, &mut orphans);
        }
    }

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

    /// The variables of types and of coercions that occur, bound or not.
    pub fn variables(&self, store: &Store, found: &mut Set<Type>) {
        let (mut pending, mut seen, mut types) = (vec![self], Set::default(), Vec::new());
        while let Some(coercion) = pending.pop() {
            if coercion.is_shared() && !seen.insert(coercion.place()) {
                continue;
            }
            match coercion.form() {
                Form::Refl(ty) | Form::Variable(ty) | Form::Instantiate(_, ty) => types.push(*ty),
                Form::Axiom(used) => {
                    let all = used.types.iter().chain(used.resolutions.iter().map(|(value, _)| value));
                    types.extend(all.filter(|&&ty| !store.is_ground(ty)))
                }
                _ => {}
            }
            pending.extend(coercion.form().parts());
        }
        let mut entered = Set::default();
        for ty in types {
            store.walk(ty, |part| {
                found.extend(Some(part).filter(|&part| store.is_variable(part)));
                !store.is_ground(part) && entered.insert(part)
            });
        }
    }
}
