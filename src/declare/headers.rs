//! The kinds of declared names, from their headers.

use super::Kinder;
use super::kinds::distinct;
use crate::syntax::ast::{Head as Header, TypeExpr};
use crate::syntax::{Fault, Name, Outcome};
use crate::types::{Head, Sort, Store, Type, Types, Visibility};

/// A header whose kinds may still be unknown.
#[derive(Clone)]
pub(super) struct Sketch {
    pub head: Head,
    /// The kind variables that are written, its class's among them.
    kind_variables: Vec<(Type, Visibility)>,
    parameters: Types,
    pub result: Type,
    pub scope: Vec<(Name, Type)>,
}

/// A header under its final kind.
pub(super) struct Opened {
    /// Hidden ones included.
    pub parameters: Vec<(Type, Visibility)>,
    pub result: Type,
}

impl Opened {
    pub fn variables(&self) -> Types {
        self.parameters.iter().map(|&(variable, _)| variable).collect()
    }
}

fn annotations(header: &Header) -> impl Iterator<Item = &TypeExpr> {
    header.parameters.iter().filter_map(|binder| binder.kind.as_ref()).chain(&header.result)
}

/// `k1 -> k2 -> result`, with `forall k ->` for a parameter that later kinds mention.
fn kind_over(store: &Store, parameters: &[Type], result: Type) -> Type {
    parameters.iter().rfold(result, |rest, &parameter| match store.mentions(rest, parameter) {
        true => store.forall(Visibility::Required, parameter, rest),
        false => store.arrow(store.kind_of(parameter), rest),
    })
}

/// Gives a head its kind, and a family's generated class the same but for the result.
pub(super) fn set_kind(store: &Store, head: Head, kind: Type, arity: usize) {
    store.update(head, |constant| (constant.kind, constant.arity) = (kind, arity));
    if store.sort(head) == Sort::Family {
        let visibilities: Vec<_> = store.visibilities(kind).take(arity).collect();
        let bind = |rest, (&parameter, how)| match how {
            Visibility::Required => kind_over(store, &[parameter], rest),
            _ => store.forall(how, parameter, rest),
        };
        let class_kind = store.parameters(head, arity).iter().zip(visibilities).rfold(Type::CONSTRAINT, bind);
        store.update(head.generated_class(), |class| class.kind = class_kind);
    }
}

impl Kinder<'_> {
    /// Binds the written kind variables, each of which may turn out to be another name for some other variable.
    fn bind_kind_variables(&mut self, header: &Header) -> Outcome<Vec<(Type, Visibility)>> {
        distinct(header.parameters.iter().map(|binder| &binder.name))?;
        let mut free = Vec::new();
        annotations(header).for_each(|kind| kind.free_variables(&mut free));
        free.retain(|found| header.parameters.iter().all(|binder| binder.hidden || binder.name.name != found.name));
        free.splice(..0, header.parameters.iter().filter(|binder| binder.hidden).map(|binder| binder.name.clone()));
        let mut bound = Vec::new();
        for found in free {
            let variable = self.variable(&found.name).unwrap_or_else(|| {
                let kind = self.unknown_kind();
                let variable = self.introduce(&found.name, kind);
                self.metas.alias(variable);
                variable
            });
            bound.push((variable, Visibility::Specified));
        }
        Ok(bound)
    }

    /// A first kind for a header. A parameter that is in scope already is its class's. What is not annotated has
    /// kind `Type` in an open family, and is left to inference elsewhere.
    pub(super) fn sketch(&mut self, head: Head, header: &Header, is_open_family: bool) -> Outcome<Sketch> {
        let (store, outer) = (self.store, self.variables.clone());
        let mut kind_variables = self.bind_kind_variables(header)?;
        let mut parameters = Types::new();
        for binder in header.parameters.iter().filter(|binder| !binder.hidden) {
            let shared =
                outer.iter().rfind(|(name, _)| *name == binder.name.name && name != "_").map(|&(_, variable)| variable);
            let parameter = match (shared, &binder.kind) {
                (None, None) if is_open_family => self.introduce(&binder.name.name, Type::TYPE),
                (None, _) => self.bind(binder)?,
                (Some(shared), written) => self.annotate(shared, written.as_ref()).map(|()| shared)?,
            };
            parameters.push(parameter);
        }
        let result = match (&header.result, store.sort(head)) {
            (Some(kind), _) => self.kind(kind)?,
            (None, Sort::Class) => Type::CONSTRAINT,
            (None, Sort::Family | Sort::Synonym) if !is_open_family => self.unknown_kind(),
            (None, _) => Type::TYPE,
        };
        let finished: Types = parameters.iter().map(|&parameter| self.metas.finish(parameter)).collect();
        set_kind(store, head, kind_over(store, &finished, self.metas.zonk(result)), parameters.len());
        let mentioned = store.variables_and_kinds(&[&finished[..], &[self.metas.zonk(result)]].concat());
        kind_variables.splice(
            ..0,
            outer
                .iter()
                .filter(|(_, variable)| mentioned.contains(variable))
                .map(|&(_, variable)| (variable, Visibility::Specified)),
        );
        Ok(Sketch { head, kind_variables, parameters, result, scope: std::mem::replace(&mut self.variables, outer) })
    }

    fn annotate(&mut self, variable: Type, written: Option<&TypeExpr>) -> Outcome<()> {
        let Some(written) = written else { return Ok(()) };
        let kind = self.kind(written)?;
        self.expect(variable, self.store.kind_of(variable), kind, written.span)
    }

    /// Generalises a sketch, and gives its head that kind.
    pub(super) fn conclude(&mut self, sketch: &Sketch) -> Outcome<()> {
        let store = self.store;
        let kinds: Vec<_> =
            sketch.parameters.iter().map(|&parameter| store.kind_of(parameter)).chain([sketch.result]).collect();
        let hidden = self.generalise(&sketch.kind_variables, &kinds, &sketch.parameters)?;
        let parameters: Types = sketch.parameters.iter().map(|&parameter| self.metas.finish(parameter)).collect();
        let visible = kind_over(store, &parameters, self.metas.finish(sketch.result));
        let kind = hidden.iter().rfold(visible, |rest, &(variable, how)| store.forall(how, variable, rest));
        if let Some(&stray) = store.variables(&[kind]).first() {
            let message = format!(
                "the kind of `{}` needs `{}` before it is bound",
                store.name(sketch.head),
                store.variable_name(stray)
            );
            return Err(
                Fault::new(store.constant(sketch.head).span, message).help("give it a standalone kind signature")
            );
        }
        set_kind(store, sketch.head, kind, hidden.len() + parameters.len());
        Ok(())
    }

    /// Gives a head the kind in its standalone signature.
    pub(super) fn sign(&mut self, head: Head, header: &Header, signature: &TypeExpr) -> Outcome<()> {
        let (store, outer) = (self.store, std::mem::take(&mut self.variables));
        let scheme = self.scheme(signature, Type::TYPE)?;
        let kind = scheme.quantify(store, scheme.body);
        store.update(head, |constant| constant.kind = kind);
        self.variables.clear();
        set_kind(store, head, kind, self.open(head, header)?.parameters.len());
        self.variables = outer;
        Ok(())
    }

    /// Brings a header's variables into scope, at the kinds that its head has now.
    pub(super) fn open(&mut self, head: Head, header: &Header) -> Outcome<Opened> {
        let store = self.store;
        self.bind_kind_variables(header)?;
        let (mut kind, mut parameters) = (store.constant(head).kind, Vec::new());
        let hidden_count = |kind| store.visibilities(kind).take_while(|&how| how != Visibility::Required).count();
        let open_hidden = |kind: &mut Type, parameters: &mut Vec<_>, keep: usize| {
            for _ in keep..hidden_count(*kind) {
                let Some(((how, _), (variable, rest))) = store.as_forall(*kind).zip(store.open(*kind)) else { break };
                parameters.push((variable, how));
                *kind = rest;
            }
        };
        let mut named_hidden = Vec::new();
        for binder in &header.parameters {
            if binder.hidden {
                named_hidden.extend(self.variable(&binder.name.name));
                continue;
            }
            open_hidden(&mut kind, &mut parameters, 0);
            kind = self.reduced_kind(kind);
            let Some(own) = store
                .as_forall(kind)
                .map(|(_, own)| own)
                .or(store.as_arrow(kind).map(|(from, _)| from))
                .or(store.has_opaque(kind).then_some(Type::ANY))
            else {
                return Err(Fault::new(
                    binder.name.span,
                    format!("the kind of `{}` has no room for this parameter", header.name.name),
                ));
            };
            let variable = self.introduce(&binder.name.name, own);
            self.annotate(variable, binder.kind.as_ref())?;
            parameters.push((variable, Visibility::Required));
            kind = store.applied_kind(kind, &[variable]);
        }
        let written =
            header.result.as_ref().map(|result| self.kind(result).map(|found| (found, result.span))).transpose()?;
        open_hidden(&mut kind, &mut parameters, written.map_or(0, |(found, _)| hidden_count(found)));
        let specified = parameters.iter().filter(|(_, how)| *how == Visibility::Specified);
        named_hidden.iter().zip(specified).for_each(|(&name, &(variable, _))| _ = self.metas.unify(name, variable));
        let opened = Opened { parameters, result: kind };
        if let Some((found, span)) = written {
            self.expect(store.construct(head, &opened.variables()), kind, found, span)?;
        }
        Ok(opened)
    }
}
