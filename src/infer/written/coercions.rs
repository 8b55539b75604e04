//! Written coercions.

use super::{Reader, Sketched};
use crate::cfc::{AxiomUse, Binding, Coercion, Form};
use crate::declare::kinds::lookup;
use crate::env::Namespace;
use crate::syntax::ast::{Ident, TypeExpr, TypeForm};
use crate::syntax::core_ast::{CoercionExpr, CoercionForm, CongruencePart};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Computed, Head, Sort, Tuple, Type, Types, Visibility};

impl Reader<'_> {
    pub(super) fn coercion(&mut self, written: &CoercionExpr) -> Outcome<Sketched> {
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
                self.coercion(function).and_then(|sketched| self.apply(sketched, function.span, argument))
            }
            CoercionForm::Arrow(from, to) => {
                let ((from, a, b), (to, c, d)) = (self.coercion(from)?, self.coercion(to)?);
                [a, c].into_iter().try_for_each(|side| self.has_kind(side, Type::TYPE, written.span))?;
                Ok((Form::Function(from, to), store.arrow(a, c), store.arrow(b, d)))
            }
            CoercionForm::Forall(binder, body) => {
                let (variable, (body, left, right)) = (self.bind_type(binder)?, self.coercion(body)?);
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
                let select = |side| match store.as_qualified(side) {
                    Some((context, body)) => {
                        store.as_equality(context).and_then(|(a, b)| [a, b, body].get(*position).copied())
                    }
                    None => store
                        .as_constructed(side)
                        .and_then(|(head, all)| store.visible(head, &all).get(*position).copied()),
                };
                part(self, inner, &select, &|inner| Form::Nth(*position, inner))
            }
            CoercionForm::Left(inner) => part(self, inner, &|side| Some(store.as_app(side)?.0), &Form::Left),
            CoercionForm::Right(inner) => part(self, inner, &|side| Some(store.as_app(side)?.1), &Form::Right),
            CoercionForm::Instantiate(inner, ty) => {
                let (inner, left, right) = self.coercion(inner)?;
                let ty = self.type_argument("C_Inst", left, ty)?;
                Ok((Form::Instantiate(inner, ty), store.specialise(left, ty), store.specialise(right, ty)))
            }
            CoercionForm::Variable(name) => {
                let binding = self.local(name);
                let variable = binding.map_or_else(|| store.fresh(name.name.clone(), Type::ANY), Binding::variable);
                let sides =
                    if let Some(Binding::Coercion(_, assumed)) = binding { store.as_equality(assumed) } else { None };
                let (left, right) = sides.unwrap_or((Type::ANY, Type::ANY));
                Ok((Form::Variable(variable), left, right))
            }
            CoercionForm::Axiom { family, index, types, resolutions } => self.axiom(family, *index, types, resolutions),
        }
    }

    /// `γ γ`
    fn apply(&mut self, (function, f, g): Sketched, span: Span, written: &CoercionExpr) -> Outcome<(Form, Type, Type)> {
        let (store, (argument, a, b)) = (self.program.context.store, self.coercion(written)?);
        if store.as_forall(self.kinder.metas.kind_of(f)).is_none() {
            let (from, to) = (self.kinder.unknown_kind(), self.kinder.unknown_kind());
            self.has_kind(f, store.arrow(from, to), span)
                .map_err(|fault| fault.help("`g h` is `C_AppCo`, for a higher kind; `g ; h` joins two proofs"))?;
            self.has_kind(a, from, written.span)?;
        }
        Ok((Form::Apply(function, argument), store.app(f, a), store.app(g, b)))
    }

    fn congruence_head(&self, written: &TypeExpr) -> Outcome<Head> {
        let head = match &written.form {
            TypeForm::List { items, ticked } if items.is_empty() => Some(if *ticked { Head::NIL } else { Head::LIST }),
            TypeForm::Tuple { items, ticked } if items.is_empty() => {
                Some(Head::tuple(if *ticked { Tuple::Value } else { Tuple::Type }, 0))
            }
            _ => self.kinder.head(written)?,
        };
        head.ok_or_else(|| {
            Fault::new(written.span, "a congruence starts with a name, as in `[] g`; reflexivity is `<T>`")
        })
    }

    /// `H γ̄` or `F γ̄`. A hidden argument with no coercion of its own gets reflexivity.
    fn congruence(&mut self, written: &TypeExpr, parts: &[CongruencePart]) -> Outcome<(Form, Type, Type)> {
        let (store, mut head) = (self.program.context.store, self.congruence_head(written)?);
        let (mut kind, mut all, mut parts) =
            (store.constant(head).kind, Vec::<Sketched>::new(), parts.iter().peekable());
        loop {
            let own = store.as_forall(kind).map(|(_, own)| own).or(store.as_arrow(kind).map(|(own, _)| own));
            let is_hidden = store.as_forall(kind).is_some_and(|(how, _)| how != Visibility::Required);
            let sketched = match parts.next_if(|part| !is_hidden || matches!(part, CongruencePart::Hidden(_))) {
                Some(CongruencePart::Hidden(part)) if !is_hidden => {
                    return Err(Fault::new(part.span, format!("`{}` takes no hidden argument here", store.name(head))));
                }
                Some(CongruencePart::Written(part) | CongruencePart::Hidden(part)) => {
                    let sketched = self.coercion(part)?;
                    let is_constraint = self.kinder.metas.kind_of(sketched.1) == Type::CONSTRAINT;
                    match head.as_tuple() {
                        Some((Tuple::Type | Tuple::Constraint, width)) if is_constraint => {
                            head = Head::tuple(Tuple::Constraint, width)
                        }
                        _ => self.has_kind(sketched.1, own.unwrap_or(Type::ANY), part.span)?,
                    }
                    sketched
                }
                None if is_hidden => {
                    let hidden = self.kinder.metas.fresh("k", own.unwrap_or(Type::ANY));
                    (Coercion::refl(hidden), hidden, hidden)
                }
                None => break,
            };
            kind = store.applied_kind(kind, &[sketched.1]);
            all.push(sketched);
        }
        let (lefts, rights): (Types, Types) = all.iter().map(|&(_, left, right)| (left, right)).unzip();
        let mut all: Vec<_> = all.into_iter().map(|(coercion, ..)| coercion).collect();
        if store.sort(head) != Sort::Family {
            return Ok((Form::Constructor(head, all), store.construct(head, &lefts), store.construct(head, &rights)));
        }
        // A family whose result has a higher kind may be applied further.
        let arity = if kind == Type::ANY { all.len() } else { store.constant(head).arity.min(all.len()) };
        let side = |all: &[Type]| store.apply(store.family(head, &all[..arity]), &all[arity..]);
        let further = all.split_off(arity).into_iter();
        let form = further.fold(Form::Family(head, all), |function, argument| Form::Apply(function.into(), argument));
        Ok((form, side(&lefts), side(&rights)))
    }

    /// `F#i @k̄ τ̄ q̄`
    fn axiom(
        &mut self,
        name: &Ident,
        index: usize,
        arguments: &[TypeExpr],
        resolutions: &[(TypeExpr, CoercionExpr)],
    ) -> Outcome<(Form, Type, Type)> {
        let (context, store) = (self.program.context, self.program.context.store);
        let family = lookup(context, Namespace::Type, &name.name, name.span)?;
        let (constant, declared) = (store.constant(family), context.env.family(family));
        let axiom = declared.and_then(|family| family.equations.get(index)).map(|equation| &*equation.axiom);
        let parameters = store.parameters(family, if constant.builtin.is_some() { constant.arity } else { 0 });
        let (written, hidden) =
            axiom.map_or((&parameters[..], &[][..]), |axiom| axiom.variables.split_at(axiom.written_variables));
        let mut theta = store.freshen(&Vec::from_iter(store.variables_and_kinds(&[written, hidden].concat())));
        theta.values().for_each(|&unknown| self.kinder.metas.adopt(unknown));
        let (mut types, mut written, mut kinds) = (Types::new(), written.iter(), hidden.iter());
        for argument in arguments {
            let (argument, variable, is_hidden) = match &argument.form {
                TypeForm::KindArgument(kind) => {
                    let spare =
                        || Fault::new(argument.span, format!("`{}#{index}` has no more hidden variables", name.name));
                    (&**kind, Some(kinds.next().ok_or_else(spare)?), true)
                }
                _ => (argument, written.next(), false),
            };
            let unknown = variable.map(|variable| theta[variable]);
            let ty = self.ty(argument, unknown.map(|unknown| store.kind_of(unknown)))?;
            unknown.into_iter().for_each(|unknown| _ = self.kinder.metas.unify(unknown, ty));
            types.extend((!is_hidden).then_some(ty));
        }
        types.extend(hidden.iter().map(|variable| theta[variable]));
        let mut used =
            AxiomUse { family, index: index.try_into().unwrap_or(u32::MAX), types, resolutions: Default::default() };
        for (position, (value, proof)) in resolutions.iter().enumerate() {
            let named = axiom.and_then(|axiom| axiom.assumptions.get(position));
            let kind = named.map(|named| store.substitute(store.kind_of(named.variable), &theta));
            let (value, (proof, left, right)) = (self.ty(value, kind)?, self.coercion(proof)?);
            if let Some(named) = named {
                self.agree(store.substitute(named.application, &theta), left);
                self.agree(value, right);
                theta.insert(named.variable, value);
            }
            used.resolutions.push((value, proof));
        }
        let (left, right) = match (axiom, constant.builtin.map(|builtin| builtin.compute(store, &used.types))) {
            (Some(axiom), _) => (store.family(family, &axiom.patterns), axiom.result),
            (_, Some(Computed::Value(value))) => (store.family(family, &used.types), value),
            _ => (Type::ANY, Type::ANY),
        };
        Ok((Form::Axiom(used), store.substitute(left, &theta), store.substitute(right, &theta)))
    }
}
