//! Classes, with their associated families, defaults and methods.

use super::{Declarer, Kinder};
use crate::env::{Class, Scheme, Value};
use crate::syntax::ast::{self, ClassBody, DeclarationForm as Form, Head as Header, Ident, TypeExpr, TypeForm};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, OrderedSet, Type, Visibility};
use std::rc::Rc;

impl Declarer<'_> {
    pub(super) fn define_class(&mut self, header: &Header, body: &ClassBody) -> Outcome<()> {
        let (store, head) = (self.store, self.head(&header.name));
        let is_closed = body.members.iter().any(|member| matches!(member.form, Form::Instance(_)));
        let mut class = Class { is_closed, ..Class::default() };
        for member in &body.members {
            if let Form::Family(family, declared) = &member.form {
                self.define_family(family, declared)?;
                self.associate(header, family, is_closed)?;
                class.families.push(self.head(&family.name));
            }
        }
        let signed = body
            .members
            .iter()
            .filter_map(|member| if let Form::Signature(names, _) = &member.form { Some(names) } else { None });
        super::kinds::distinct(signed.flatten())?;
        let mut kinder = Kinder::new(self.context());
        let opened = kinder.open(head, header)?;
        class.parameters = opened.variables();
        kinder.expect(store.construct(head, &class.parameters), opened.result, Type::CONSTRAINT, header.name.span)?;
        for superclass in kinder.constraints(&body.superclasses)? {
            class.superclasses.push(kinder.close_over(superclass, &class.parameters)?);
        }
        let positions = |names: &[Ident]| -> Outcome<Vec<usize>> {
            let variable = |name: &Ident| {
                kinder
                    .variable(&name.name)
                    .map(|found| kinder.metas.finish(found))
                    .ok_or_else(|| Fault::new(name.span, format!("`{}` is not a parameter of the class", name.name)))
            };
            let variables = store.variables_and_kinds(&names.iter().map(variable).collect::<Outcome<Vec<_>>>()?);
            Ok((0..class.parameters.len())
                .filter(|&position| variables.contains(&class.parameters[position]))
                .collect())
        };
        class.dependencies = body
            .dependencies
            .iter()
            .map(|(from, to)| Ok((positions(from)?, positions(to)?)))
            .collect::<Outcome<_>>()?;
        let specified =
            |&(variable, how)| (variable, if how == Visibility::Required { Visibility::Specified } else { how });
        let (mut methods, scope) = (Vec::new(), kinder.variables.clone());
        for member in &body.members {
            match &member.form {
                Form::Signature(names, ty) => {
                    kinder.variables = scope.clone();
                    let own = kinder.scheme(ty, Type::TYPE)?;
                    let variables = opened
                        .parameters
                        .iter()
                        .map(specified)
                        .chain(own.variables.into_iter().filter(|(variable, _)| !class.parameters.contains(variable)))
                        .collect();
                    let context = [store.construct(head, &class.parameters)].into_iter().chain(own.context).collect();
                    let scheme = Scheme { variables, context, body: own.body };
                    methods.extend(names.iter().map(|name| (self.head(name), scheme.clone())));
                }
                Form::TypeInstance(default) => class.default_equations.push(self.default_equation(&class, default)?),
                _ => {}
            }
        }
        let places = kinder.places();
        self.places.extend(places);
        for (method, signature) in methods {
            let definition = super::values::definition(&body.members, &store.name(method));
            let has_forall = super::values::has_forall(&body.members, &store.name(method));
            self.env.values.insert(
                method,
                Rc::new(Value { signature: Some(signature), has_forall, definition, scope: self.declared.scope }),
            );
            class.methods.push(method);
        }
        self.check_defaults(&class, body)?;
        self.env.classes.insert(head, Rc::new(class));
        self.env.dictionaries.insert(store.name(head.dictionary()), head);
        Ok(())
    }

    fn check_defaults(&self, class: &Class, body: &ClassBody) -> Outcome<()> {
        let is_method = |name: &Ident| class.methods.iter().any(|&method| self.store.name(method) == name.name);
        let has_unread = body.members.iter().any(|member| matches!(member.form, Form::Unread(_)));
        body.members.iter().try_for_each(|member| match &member.form {
            Form::Clause(clause) if !is_method(&clause.name) && !has_unread => {
                Err(Fault::new(clause.name.span, format!("`{}` is not a method of this class", clause.name.name)))
            }
            _ => Ok(()),
        })
    }

    /// Finds which of an associated family's parameters are its class's, and so the guard of §4.1.
    fn associate(&mut self, class: &Header, family: &Header, is_closed: bool) -> Outcome<()> {
        let (store, head, span) = (self.store, self.head(&family.name), family.name.span);

        let mut kinder = Kinder::new(self.context());
        let parameters = kinder.open(head, family)?.variables();
        let own = self.env.family(head).map_or(parameters.clone(), |declared| declared.parameters.clone());
        let argument = |binder: &ast::Binder| {
            let form = kinder
                .variable(&binder.name.name)
                .map_or(TypeForm::Wildcard, |_| TypeForm::Variable(binder.name.name.clone()));
            match binder.kind.clone() {
                Some(kind) => TypeExpr { form: TypeForm::Annotated(TypeExpr { form, span }.into(), kind.into()), span },
                None => TypeExpr { form, span },
            }
        };
        let arguments = class.parameters.iter().filter(|binder| !binder.hidden).map(argument).collect();
        let name = TypeExpr { form: TypeForm::Name(class.name.name.clone()), span };
        let scope = kinder.variables.clone();
        let unshared = kinder.bind_free(class.parameters.iter().filter_map(|binder| binder.kind.as_ref()));
        unshared.iter().for_each(|&(variable, _)| kinder.metas.adopt(variable));
        kinder.allows_wildcards = true;
        let guard =
            kinder.check(&TypeExpr { form: TypeForm::Apply(name.into(), arguments), span }, Type::CONSTRAINT)?;
        kinder.variables = scope;
        let guard = store.instantiate(kinder.metas.zonk(guard), &parameters, &own);
        let arguments = store.spine(guard).1;
        let shared: Vec<_> = (0..own.len())
            .filter_map(|position| Some((position, arguments.iter().position(|&argument| argument == own[position])?)))
            .collect();
        let mut class_kinds = Vec::new();
        class
            .parameters
            .iter()
            .filter_map(|binder| binder.kind.as_ref())
            .for_each(|kind| kind.free_variables(&mut class_kinds));
        if shared.is_empty()
            && !arguments.is_empty()
            && class_kinds.iter().all(|kind| kinder.variable(&kind.name).is_none())
        {
            let message = format!("`{}` must mention a variable of its class `{}`", family.name.name, class.name.name);
            return Err(Fault::new(span, message));
        }
        self.env.data_types.get_mut(&head).into_iter().for_each(|data| Rc::make_mut(data).shared = shared.clone());
        let is_determined = store.variables(&[guard]).iter().all(|variable| own.contains(variable));
        if let Some(family) = self.env.family_mut(head) {
            (family.class, family.class_suffices) =
                (is_determined.then_some(guard), is_determined && shared.len() == own.len());
            (family.shared, family.is_closed) = (shared, is_closed);
        }
        Ok(())
    }

    fn default_equation(&self, class: &Class, written: &ast::Equation) -> Outcome<Rc<crate::env::Equation>> {
        let (store, sides) = (self.store, Kinder::new(self.context()).equation(written)?);
        let (name, refusal) = (store.name(sides.family), |why: String| Err(Fault::new(written.left.span, why)));
        let variables: OrderedSet<_> = sides.patterns.iter().filter(|&&pattern| store.is_variable(pattern)).collect();
        let unread = sides.patterns.iter().filter(|&&pattern| pattern == Type::ANY).count();
        let is_default_of = |family: Head| class.default_equations.iter().any(|known| known.axiom.family == family);
        match () {
            _ if !class.families.contains(&sides.family) => {
                refusal(format!("`{name}` is not associated with this class"))
            }
            _ if is_default_of(sides.family) => refusal(format!("`{name}` has a default already")),
            _ if variables.len() + unread < sides.patterns.len() => {
                refusal(format!("the arguments of the default for `{name}` must be distinct variables"))
            }
            _ => Ok(sides.equation(store)),
        }
    }
}
