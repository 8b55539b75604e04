//! Data types and their constructors.

use super::{Declarer, Kinder};
use crate::env::{Constructor, DataType, Definition, Scheme, Value};
use crate::syntax::ast::{self, DataBody, Head as Header};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Type, Visibility};
use std::rc::Rc;

/// A constructor before its kinds are settled.
struct Parts {
    bound: Vec<(Type, Visibility)>,
    context: Vec<Type>,
    fields: Vec<Type>,
    result: Option<Type>,
}

impl Kinder<'_> {
    /// In GADT syntax, the variables of the header are not in scope.
    fn parts(&mut self, written: &ast::Constructor, is_first_pass: bool) -> Outcome<Parts> {
        let outer = self.variables.clone();
        let bound = match &written.result {
            Some(result) => {
                self.variables.clear();
                self.quantify(written.binders.as_deref(), written.context.iter().chain(&written.fields).chain([result]))
            }
            None => self.quantify(Some(written.binders.as_deref().unwrap_or_default()), []),
        };
        let parts = bound.and_then(|bound| {
            bound.iter().filter(|_| is_first_pass).for_each(|&(variable, _)| self.metas.alias(variable));
            let context = self.constraints(&written.context)?;
            let fields = written.fields.iter().map(|field| self.check(field, Type::TYPE)).collect::<Outcome<_>>()?;
            let result = written.result.as_ref().map(|result| self.check(result, Type::TYPE)).transpose()?;
            Ok(Parts { bound, context, fields, result })
        });
        self.variables = outer;
        parts
    }

    /// A GADT constructor may use its type at kinds of its own, so its failure here is left to the second pass.
    pub(super) fn learn_from_constructor(&mut self, written: &ast::Constructor) -> Outcome<()> {
        let before = written.result.as_ref().map(|_| self.metas.bindings.clone());
        match (self.parts(written, true), before) {
            (Err(_), Some(before)) => self.metas.bindings = before,
            (parts, _) => _ = parts?,
        }
        Ok(())
    }

    /// The fields of an ordinary constructor may decide the kinds in a data instance.
    pub(super) fn learn_from_fields(&mut self, body: &DataBody) -> Outcome<()> {
        let mut ordinary = body.constructors.iter().filter(|constructor| constructor.result.is_none());
        ordinary.try_for_each(|constructor| self.parts(constructor, false).map(drop))
    }

    /// `own` is the type being declared, over the variables `universal`.
    fn constructor(
        &mut self,
        written: &ast::Constructor,
        own: Type,
        universal: &[(Type, Visibility)],
    ) -> Outcome<Constructor> {
        let (store, Parts { bound, context, fields, result }) = (self.store, self.parts(written, false)?);
        let bound = if result.is_some() { bound } else { [universal, &bound].concat() };
        let body = result.unwrap_or(own);
        let variables = self.generalise(&bound, &[&context[..], &fields, &[body]].concat(), &[])?;
        let finished = |types: Vec<Type>| types.into_iter().map(|ty| self.metas.finish(ty)).collect();
        let (body, data) = (self.metas.finish(body), |ty| store.as_constructed(ty).map(|(head, _)| head));
        if let Some(result) = written.result.as_ref().filter(|_| data(body) != data(own)) {
            let data = data(own).map(|head| store.name(head)).unwrap_or_default();
            return Err(Fault::new(
                result.span,
                format!("the constructor `{}` must return a `{data}`", written.name.name),
            ));
        }
        let scheme = Scheme { variables, context: finished(context), body };
        Ok(Constructor { scheme, fields: finished(fields), labels: Vec::new(), strictness: written.strictness.clone() })
    }

    pub(super) fn constructors(
        &mut self,
        body: &DataBody,
        own: Type,
        universal: &[(Type, Visibility)],
    ) -> Outcome<Vec<Constructor>> {
        body.constructors.iter().map(|written| self.constructor(written, own, universal)).collect()
    }
}

impl<'a> Declarer<'a> {
    pub(super) fn define_data(&mut self, header: &Header, body: &'a DataBody) -> Outcome<()> {
        let (store, head, mut kinder) = (self.store, self.head(&header.name), Kinder::new(self.context()));
        let opened = kinder.open(head, header)?;
        let own = store.construct(head, &opened.variables());
        let last = std::iter::successors(Some(kinder.reduced_kind(opened.result)), |&kind| {
            store.open(kind).or(store.as_arrow(kind)).map(|(_, rest)| rest)
        })
        .last();
        let is_saturated =
            body.constructors.iter().all(|constructor| constructor.result.is_some()) || last == Some(opened.result);
        if !last.is_some_and(|last| last == Type::TYPE || store.has_opaque(last) || store.has_family(last))
            || !is_saturated
        {
            return Err(Fault::new(
                header.result.as_ref().map_or(header.name.span, |kind| kind.span),
                "the kind of a data type must end in `Type`",
            ));
        }
        let specified =
            |&(variable, how)| (variable, if how == Visibility::Required { Visibility::Specified } else { how });
        let constructors =
            kinder.constructors(body, own, &opened.parameters.iter().map(specified).collect::<Vec<_>>())?;
        let places = kinder.places();
        self.places.extend(places);
        self.env.data_types.insert(head, Rc::new(DataType { is_newtype: body.is_newtype, ..DataType::default() }));
        self.add_constructors(own, body, constructors);
        Ok(())
    }

    pub(super) fn add_constructors(&mut self, own: Type, body: &'a DataBody, constructors: Vec<Constructor>) {
        let store = self.store;
        let data = store.as_constructed(own).map_or(Head::ANY, |(head, _)| head);
        let heads: Vec<_> = body.constructors.iter().map(|written| self.head(&written.name)).collect();
        for ((written, &head), constructor) in body.constructors.iter().zip(&heads).zip(constructors) {
            let signature = constructor.signature(store);
            let kind = signature.quantify(store, signature.body);
            store.update(head, |constant| (constant.kind, constant.parent) = (kind, Some(data)));
            let labels: Vec<_> = written.labels.iter().map(|label| self.head(label)).collect();
            for (&label, &field) in labels.iter().zip(&constructor.fields) {
                store.update(label, |constant| constant.parent = Some(data));
                let (scheme, result) = (&constructor.scheme, store.variables_and_kinds(&[constructor.scheme.body]));
                let variables =
                    scheme.variables.iter().copied().filter(|(variable, _)| result.contains(variable)).collect();
                let signature = store.variables(&[field]).is_subset(&result).then(|| Scheme {
                    variables,
                    context: Vec::new(),
                    body: store.arrow(scheme.body, field),
                });
                self.env.values.entry(label).or_insert(Rc::new(Value {
                    signature,
                    has_forall: false,
                    definition: Definition::Field,
                    scope: self.declared.scope,
                }));
            }
            self.env.constructors.insert(head, Rc::new(Constructor { labels, ..constructor }));
        }
        Rc::make_mut(
            self.env.data_types.entry(data).or_insert(Rc::new(DataType { is_open: true, ..DataType::default() })),
        )
        .constructors
        .extend(&heads);
        self.deriving.extend((!body.deriving.is_empty()).then_some((own, heads, body)));
    }
}
