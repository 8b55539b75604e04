//! Top-level values: their signatures now, and their clauses for `infer/` to check.

use super::{Declarer, Kinder, Origin};
use crate::cfc::Primitive;
use crate::env::{Definition, Namespace, Scheme, Value};
use crate::syntax::ast::{Declaration, DeclarationForm as Form, TypeExpr, TypeForm, UnreadSort};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, OrderedMap, Sort, Type};
use std::rc::Rc;

/// How some declarations define a name. One clause that was not read spoils the rest.
pub(crate) fn definition<'d>(declarations: impl IntoIterator<Item = &'d Declaration>, name: &str) -> Definition {
    let mut clauses = Vec::new();
    for declaration in declarations {
        match &declaration.form {
            Form::Clause(clause) if clause.name.name == name => clauses.push(clause.clone()),
            Form::Unread(unread) if unread.names.iter().any(|found| found.name == name) => {
                return Definition::Unread(unread.fault.clone());
            }
            _ => {}
        }
    }
    if clauses.is_empty() { Definition::Missing } else { Definition::Clauses(clauses) }
}

/// The signature that some declarations give a name.
pub(crate) fn written_signature<'d>(
    declarations: impl IntoIterator<Item = &'d Declaration>,
    name: &str,
) -> Option<&'d TypeExpr> {
    declarations.into_iter().find_map(|declaration| match &declaration.form {
        Form::Signature(names, ty) if names.iter().any(|signed| signed.name == name) => Some(ty),
        _ => None,
    })
}

pub(super) fn has_forall<'d>(declarations: impl IntoIterator<Item = &'d Declaration>, name: &str) -> bool {
    written_signature(declarations, name).is_some_and(TypeExpr::has_forall)
}

fn has_wildcard(parts: &[&Declaration]) -> bool {
    let (mut types, mut found) = (Vec::new(), false);
    parts.iter().for_each(|part| super::order::written_types(part, &mut types));
    types
        .iter()
        .for_each(|ty| ty.walk(&mut Vec::new(), &mut |part, _| found |= matches!(part.form, TypeForm::Wildcard)));
    found
}

impl Declarer<'_> {
    pub(super) fn declare_values(&mut self) {
        let mut parts: OrderedMap<Head, Vec<&Declaration>> = OrderedMap::default();
        for &declaration in &self.declarations {
            let names = match &declaration.form {
                Form::Signature(names, _) => &names[..],
                Form::Clause(clause) => std::slice::from_ref(&clause.name),
                Form::Unread(unread) if unread.sort != UnreadSort::Malformed => &unread.names[..],
                _ => &[],
            };
            names.iter().for_each(|name| parts.entry(self.head(name)).or_default().push(declaration));
        }
        for (head, parts) in parts {
            if self.store.sort(head) == Sort::Value && !self.env.values.contains_key(&head) {
                let value = self.value(head, &parts);
                self.env.values.insert(head, Rc::new(value));
            }
        }
    }

    fn value(&mut self, head: Head, parts: &[&Declaration]) -> Value {
        let (name, scope) = (self.store.name(head), self.declared.scope);
        let primitive = Primitive::named(&name).filter(|_| self.is_bundled());
        let definition = primitive.map_or_else(|| definition(parts.iter().copied(), &name), Definition::Primitive);
        let promise = self.promise(&name).filter(|_| written_signature(parts.iter().copied(), &name).is_none());
        let has_forall = promise.map_or_else(|| has_forall(parts.iter().copied(), &name), |promise| promise.has_forall);
        let promised = promise.and_then(|promise| promise.signature.clone());
        let mut signatures =
            parts.iter().filter_map(|part| if let Form::Signature(_, ty) = &part.form { Some(ty) } else { None });
        let signature =
            match (signatures.next(), signatures.next()) {
                (Some(first), Some(second)) => Err(Fault::new(second.span, format!("`{name}` has two signatures"))
                    .label(first.span, "the first is here")),
                (Some(written), None) => self.signature(written).map(Some),
                _ => Ok(promised),
            };
        signature.map(|signature| Value { signature, has_forall, definition, scope }).unwrap_or_else(|fault| {
            // In a file, a signature is wrong only if it is whole, and all that it may rest on was read.
            let is_sure =
                self.env.is_constrained() || (self.declared.missing_modules.is_empty() && !has_wildcard(parts));
            if self.unit.origin != Origin::File || (is_sure && self.declared.opaque.is_empty()) {
                self.declared.faults.push(fault.clone());
            }
            Value { signature: None, has_forall, definition: Definition::Unread(fault), scope }
        })
    }

    fn signature(&mut self, written: &TypeExpr) -> Outcome<Scheme> {
        if !self.is_bundled() {
            self.mentions(&[written], &[]);
        }
        let mut kinder = Kinder::new(self.context());
        let (scheme, places) = (kinder.scheme(written, Type::TYPE)?, kinder.places());
        self.places.extend(places);
        Ok(scheme)
    }

    /// At the prompt, a signature may come on a line of its own before the definition.
    fn promise(&self, name: &str) -> Option<&Value> {
        let outer = self.unit.parent.filter(|_| self.unit.origin == Origin::Prompt)?;
        let earlier = self.env.lookup(outer, Namespace::Value, name).found()?;
        let (value, constant) = (self.env.values.get(&earlier)?, self.store.constant(earlier));
        (matches!(value.definition, Definition::Missing) && constant.parent.is_none() && constant.module.is_empty())
            .then_some(value)
    }
}
