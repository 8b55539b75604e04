//! Written coercions.

use super::{Reader, Sketched};
use crate::cfc::{AxiomUse, Binding, Coercion, Form};
use crate::declare::kinds::lookup;
use crate::env::Namespace;
use crate::syntax::ast::{Ident, TypeExpr};
use crate::syntax::core_ast::{CoercionExpr, CoercionForm};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Sort, Type, Types, Visibility};

impl Reader<'_> {
    pub fn coercion(&mut self, written: &CoercionExpr) -> Outcome<Sketched> {
        let (form, left, right) = self.under(|reader| reader.coercion_form(written))?;
        let coercion = Coercion::from(form);
        self.places.insert(coercion.place(), written.span);
        Ok((coercion, left, right))
    }

    fn coercion_form(&mut self, written: &CoercionExpr) -> Outcome<(Form, Type, Type)> {
        let store = self.program.context.store;
        let part =
            |reader: &mut Self, inner, select: &dyn Fn(Type) -> Option<Type>, form: &dyn Fn(Coercion) -> Form| {
                let (inner, left, right) = reader.coercion(inner)?;
                let [left, right] =
                    [left, right].map(|side| select(reader.kinder.metas.zonk(side)).unwrap_or(Type::ANY));
                Ok((form(inner), left, right))
            };
        match &*written.form {
            CoercionForm::Refl(ty) => self.ty(ty, None).map(|ty| (Form::Refl(ty), ty, ty)),
            CoercionForm::Sym(inner) => {
                self.coercion(inner).map(|(inner, left, right)| (Form::Sym(inner), right, left))
            }
            CoercionForm::Trans(links) => {
                let (mut whole, left, mut right) = self.coercion(&links[0])?;
                for link in &links[1..] {
                    let (next, middle, end) = self.coercion(link)?;
                    self.agree(right, middle);
                    (whole, right) = (Form::Trans(whole, next).into(), end);
                    self.places.insert(whole.place(), links[0].span.to(link.span));
                }
                Ok((whole.form().clone(), left, right))
            }
            CoercionForm::Congruence(head, parts) => self.congruence(head, parts),
            CoercionForm::Apply(function, argument) => {
                let ((function, f, g), (argument, a, b)) = (self.coercion(function)?, self.coercion(argument)?);
                Ok((Form::Apply(function, argument), store.app(f, a), store.app(g, b)))
            }
            CoercionForm::Arrow(from, to) => {
                let ((from, a, b), (to, c, d)) = (self.coercion(from)?, self.coercion(to)?);
                [a, c].into_iter().try_for_each(|side| {
                    self.kinder.expect(side, self.kinder.metas.kind_of(side), Type::TYPE, written.span)
                })?;
                Ok((Form::Function(from, to), store.arrow(a, c), store.arrow(b, d)))
            }
            CoercionForm::Forall(binder, body) => {
                let (variable, (body, left, right)) = (self.kinder.bind(binder)?, self.coercion(body)?);
                let [left, right] = [left, right]
                    .map(|side| store.forall(Visibility::Specified, variable, self.kinder.metas.zonk(side)));
                Ok((Form::Forall(variable, body), left, right))
            }
            CoercionForm::Qualified(first, second, body) => {
                let ((first, a, b), (second, c, d), (body, e, f)) =
                    (self.coercion(first)?, self.coercion(second)?, self.coercion(body)?);
                Ok((
                    Form::Qualified([first, second, body]),
                    store.qualified(&[store.equality(a, c)], e),
                    store.qualified(&[store.equality(b, d)], f),
                ))
            }
            CoercionForm::Nth(position, inner) => {
                let select = |side| {
                    store
                        .as_constructed(side)
                        .and_then(|(head, arguments)| store.visible(head, &arguments).get(*position).copied())
                };
                part(self, inner, &select, &|inner| Form::Nth(*position, inner))
            }
            CoercionForm::Left(inner) => part(self, inner, &|side| Some(store.as_app(side)?.0), &Form::Left),
            CoercionForm::Right(inner) => part(self, inner, &|side| Some(store.as_app(side)?.1), &Form::Right),
            CoercionForm::Instantiate(inner, ty) => {
                let (inner, left, right) = self.coercion(inner)?;
                let ty = self.ty(ty, store.as_forall(left).map(|(_, kind)| kind))?;
                Ok((Form::Instantiate(inner, ty), store.specialise(left, ty), store.specialise(right, ty)))
            }
            CoercionForm::Variable(name) => match self.local(name) {
                Some(Binding::Coercion(variable, assumed)) => Ok(store
                    .as_equality(assumed)
                    .map_or((Form::Variable(variable), assumed, assumed), |(left, right)| {
                        (Form::Variable(variable), left, right)
                    })),
                other => Ok((
                    Form::Variable(other.map_or_else(|| store.fresh(name.name.clone(), Type::ANY), Binding::variable)),
                    Type::ANY,
                    Type::ANY,
                )),
            },
            CoercionForm::Axiom { family, index, types, resolutions } => self.axiom(family, *index, types, resolutions),
        }
    }

    fn congruence(&mut self, written: &TypeExpr, parts: &[CoercionExpr]) -> Outcome<(Form, Type, Type)> {
        let store = self.program.context.store;
        let head = match &written.form {
            crate::syntax::ast::TypeForm::List { items, ticked } if items.is_empty() => {
                Some(if *ticked { Head::NIL } else { Head::LIST })
            }
            crate::syntax::ast::TypeForm::Tuple { items, .. } if items.is_empty() => {
                Some(Head::tuple(crate::types::Tuple::Type, 0))
            }
            _ => self.kinder.head(written)?,
        };
        let head = head.ok_or_else(|| {
            Fault::new(written.span, "a congruence starts with a name, as in `[] g`; reflexivity is `<T>`")
        })?;
        let (mut kind, mut all, mut parts) = (store.constant(head).kind, Vec::<Sketched>::new(), parts.iter());
        loop {
            let own = store
                .as_forall(kind)
                .map(|(_, own)| own)
                .or(store.as_arrow(kind).map(|(own, _)| own))
                .unwrap_or(Type::ANY);
            if store.as_forall(kind).is_some_and(|(how, _)| how != Visibility::Required) {
                let hidden = self.kinder.metas.fresh("k", own);
                all.push((Coercion::refl(hidden), hidden, hidden));
            } else if let Some(part) = parts.next() {
                all.push(self.coercion(part)?);
                let side = all[all.len() - 1].1;
                self.kinder.expect(side, self.kinder.metas.kind_of(side), own, part.span)?;
            } else {
                break;
            }
            kind = store.applied_kind(kind, &[all[all.len() - 1].1]);
        }
        let (lefts, rights): (Types, Types) = all.iter().map(|&(_, left, right)| (left, right)).unzip();
        let all = all.into_iter().map(|(coercion, ..)| coercion).collect();
        Ok(match store.sort(head) {
            Sort::Family => (Form::Family(head, all), store.family(head, &lefts), store.family(head, &rights)),
            _ => (Form::Constructor(head, all), store.construct(head, &lefts), store.construct(head, &rights)),
        })
    }

    fn axiom(
        &mut self,
        name: &Ident,
        index: usize,
        types: &[TypeExpr],
        resolutions: &[(TypeExpr, CoercionExpr)],
    ) -> Outcome<(Form, Type, Type)> {
        let (store, family) =
            (self.program.context.store, lookup(self.program.context, Namespace::Type, &name.name, name.span)?);
        let axiom = self
            .program
            .context
            .env
            .family(family)
            .and_then(|family| family.equations.get(index))
            .map(|equation| equation.axiom.clone());
        let axiom = axiom.filter(|axiom| axiom.written_variables == types.len());
        let mut used = AxiomUse {
            family,
            index: index.try_into().unwrap_or(u32::MAX),
            types: Types::new(),
            resolutions: Default::default(),
        };
        let mut theta = axiom
            .as_ref()
            .map(|axiom| store.freshen(&store.variables_and_kinds(&axiom.variables).into_iter().collect::<Types>()))
            .unwrap_or_default();
        theta.values().for_each(|&unknown| self.kinder.metas.adopt(unknown));
        for (position, written) in types.iter().enumerate() {
            let unknown = axiom.as_ref().map(|axiom| theta[&axiom.variables[position]]);
            used.types.push(self.ty(written, unknown.map(|unknown| store.kind_of(unknown)))?);
            unknown.into_iter().for_each(|unknown| _ = self.kinder.metas.unify(unknown, used.types[position]));
        }
        for (position, (value, proof)) in resolutions.iter().enumerate() {
            let named = axiom.as_ref().and_then(|axiom| axiom.assumptions.get(position));
            let (value, (proof, left, right)) = (self.ty(value, None)?, self.coercion(proof)?);
            if let Some(named) = named {
                self.agree(store.substitute(named.application, &theta), left);
                self.agree(value, right);
                theta.insert(named.variable, value);
            }
            used.resolutions.push((value, proof));
        }
        let Some(axiom) = axiom else { return Ok((Form::Axiom(used), Type::ANY, Type::ANY)) };
        used.types.extend(axiom.variables[axiom.written_variables..].iter().map(|hidden| theta[hidden]));
        Ok((
            Form::Axiom(used),
            store.substitute(store.family(family, &axiom.patterns), &theta),
            store.substitute(axiom.result, &theta),
        ))
    }
}
