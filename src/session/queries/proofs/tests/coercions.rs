//! Random coercions: some that are right by construction, and some that are mere attempts.

use super::World;
use super::types::Parts;
use crate::cfc::{AxiomUse, Binding, Coercion, Form};
use crate::env::Namespace;
use crate::types::{Head, Type, Types};

/// A closed coercion that the kernel has accepted, and the two sides that it found.
pub type Accepted = (Coercion, Type, Type);

fn sym(coercion: Coercion) -> Coercion {
    Form::Sym(coercion).into()
}

fn trans(first: Coercion, second: Coercion) -> Coercion {
    Form::Trans(first, second).into()
}

fn axiom(family: Head, types: &[Type]) -> Coercion {
    Form::Axiom(AxiomUse { family, index: 0, types: types.into(), resolutions: Default::default() }).into()
}

impl World<'_> {
    /// A proof that a proper type equals some proper type, and that other type.
    pub fn coercion_from(&mut self, ty: Type, depth: usize) -> (Coercion, Type) {
        let (store, Some(depth)) = (self.store, depth.checked_sub(1)) else { return (Coercion::refl(ty), ty) };
        let assumed = |binding: &Binding| match *binding {
            Binding::Coercion(variable, proposition) => {
                store.as_equality(proposition).zip(Some(Coercion::variable(variable)))
            }
            _ => None,
        };
        let usable: Vec<_> = self.scope.iter().filter_map(assumed).filter(|&((_, right), _)| right == ty).collect();
        match self.pick(&usable) {
            Some(((left, _), proof)) if store.has_family(left) => return (trans(sym(proof.clone()), proof), ty),
            Some(((left, _), proof)) => return (sym(proof), left),
            None => {}
        }
        let (choice, is_plain) = (self.random.usize(..14), store.kind_of(ty) == Type::TYPE);
        if choice > 7 || !is_plain {
            return self.congruence(ty, depth);
        }
        let ((inner, end), int) = (self.coercion_from(ty, depth), || Coercion::refl(Type::INT));
        let nth = |position, whole: Form| Form::Nth(position, whole.into()).into();
        let proof = match choice {
            0 => {
                let (onward, last) = self.coercion_from(end, depth);
                return (trans(inner, onward), last);
            }
            1 if !store.has_polytype(ty) && !store.has_polytype(end) => {
                let id = self.named(Namespace::Type, "Id");
                trans(trans(sym(axiom(id, &[ty])), Form::Family(id, vec![inner]).into()), axiom(id, &[end]))
            }
            2 if self.random.bool() => nth(0, Form::Apply(Coercion::refl(Type::MAYBE), inner)),
            2 => nth(0, Form::Constructor(Head::MAYBE, vec![inner])),
            3 => nth(1, Form::Function(int(), inner)),
            4 => nth(2, Form::Qualified([int(), int(), inner])),
            5 => Form::Right(Form::Left(Form::Function(inner, int()).into()).into()).into(),
            6 => Form::Instantiate(Form::Forall(self.fresh("b", Type::TYPE), inner).into(), Type::BOOL).into(),
            _ => {
                let application = self.any_application(2, Parts::Constants);
                let reduced = self.evaluate(application).filter(|&(value, _)| value == end);
                reduced.into_iter().fold(inner, |inner, (_, proof)| trans(trans(inner, sym(proof.clone())), proof))
            }
        };
        (proof, end)
    }

    fn congruence(&mut self, ty: Type, depth: usize) -> (Coercion, Type) {
        let store = self.store;
        if let Some((_, kind)) = store.as_forall(ty) {
            let variable = self.fresh("a", kind);
            let body = store.specialise(ty, variable);
            let (inner, end) = self.under(&[Binding::Type(variable)], |world| world.coercion_from(body, depth));
            return (Form::Forall(variable, inner).into(), store.foralls(&[variable], end));
        }
        if let Some((context, body)) = store.as_qualified(ty) {
            let (left, right) = store.as_equality(context).unwrap();
            let unchanged = (left, crate::cfc::Lifter::new(store, []).lift(left));
            let (left, first) = self.evaluate(left).unwrap_or(unchanged);
            let ((second, right), (third, body)) = (self.coercion_from(right, depth), self.coercion_from(body, depth));
            return (
                Form::Qualified([first, second, third]).into(),
                store.qualified(&[store.equality(left, right)], body),
            );
        }
        if store.as_natural(ty).is_some() {
            let sum = axiom(self.named(Namespace::Type, "+"), &[1u8, 2].map(|number| store.natural(number.into())));
            return (trans(sym(sum.clone()), sum), ty);
        }
        let (function, arguments) = store.spine(ty);
        let hidden = usize::from(function == self.constant("Proxy"));
        let part = |(position, &argument)| self.coercion_from(argument, if position < hidden { 0 } else { depth });
        let (parts, ends): (Vec<_>, Types) = arguments.iter().enumerate().map(part).unzip();
        let proof = match (store.as_constructed(ty), &parts[..]) {
            (_, []) => Coercion::refl(ty),
            (Some((Head::ARROW, _)), [from, to]) => Form::Function(from.clone(), to.clone()).into(),
            (Some((head, _)), _) => Form::Constructor(head, parts).into(),
            (None, _) => parts.into_iter().fold(Coercion::refl(function), |all, part| Form::Apply(all, part).into()),
        };
        (proof, store.apply(function, &ends))
    }

    /// Any equation at any types, with no regard for the equations before it.
    fn attempt_axiom(&mut self, accepted: &[Accepted]) -> Option<Form> {
        let (store, family) = (self.store, self.pick(&self.families.clone())?);
        let equations = self.declarations.family(family)?.equations;
        let index = self.random.choice(0..equations.len())?;
        let (equation, mut theta) = (&equations[index], crate::types::Substitution::default());
        for &variable in &equation.variables {
            let depth = self.random.usize(..2);
            theta.insert(variable, self.ty(store.kind_of(variable), depth, Parts::Constants));
        }
        let types = equation.variables.iter().map(|variable| theta[variable]).collect();
        let mut used = AxiomUse { family, index: index as u32, types, resolutions: Default::default() };
        for assumption in &equation.assumptions {
            let right =
                self.evaluate(store.substitute(assumption.application, &theta)).filter(|_| self.random.usize(..8) > 0);
            let (value, proof) = right.or_else(|| self.pick(accepted).map(|(proof, _, value)| (value, proof)))?;
            theta.insert(assumption.variable, value);
            used.resolutions.push((value, proof));
        }
        Some(Form::Axiom(used))
    }

    /// Any rule over any of the coercions that have been accepted. It may well be wrong.
    pub fn attempt(&mut self, accepted: &[Accepted]) -> Option<Coercion> {
        let choice = self.random.usize(..20);
        if choice > 12 {
            return self.attempt_axiom(accepted).map(Coercion::from);
        }
        let ((first, _, end), (second, ..)) = (self.pick(accepted)?, self.pick(accepted)?);
        let onward: Vec<_> = accepted.iter().filter(|&&(_, _, other)| other == end).collect();
        let form = match choice {
            0 => Form::Sym(first),
            1 => Form::Trans(first, second),
            2 | 3 => Form::Trans(first, sym(self.pick(&onward)?.0.clone())),
            4 => Form::Constructor([Head::LIST, Head::MAYBE][self.random.usize(..2)], vec![first]),
            5 => Form::Function(first, second),
            6 => Form::Family(self.pick(&self.families.clone())?, [first, second][..self.random.usize(1..=2)].into()),
            7 => Form::Qualified([first.clone(), second, first]),
            8 | 9 => Form::Nth(self.random.usize(..3), first),
            10 => [Form::Left, Form::Right][self.random.usize(..2)](first),
            11 => {
                let variable = self.fresh("a", Type::TYPE);
                Form::Forall(
                    variable,
                    self.under(&[Binding::Type(variable)], |world| world.attempt_axiom(accepted))?.into(),
                )
            }
            _ => {
                let general: Vec<_> =
                    accepted.iter().filter(|&&(_, left, _)| self.store.as_forall(left).is_some()).collect();
                Form::Instantiate(self.pick(&general)?.0.clone(), self.ty(Type::TYPE, 1, Parts::Constants))
            }
        };
        Some(form.into())
    }
}
