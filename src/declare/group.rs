//! One group of declarations that mention each other. As in GHC, a first pass over their bodies infers their
//! kinds, and a second checks the bodies under the generalised kinds.

use super::headers::Sketch;
use super::order::{Group, components};
use super::{Declarer, Kinder, Origin};
use crate::env::Synonym;
use crate::syntax::ast::{Declaration, DeclarationForm as Form, Head as Header, TypeExpr};
use crate::syntax::{Fault, Outcome};
use crate::types::{Sort, Type};
use std::rc::Rc;

fn header(declaration: &Declaration) -> Option<&Header> {
    match &declaration.form {
        Form::Data(header, _) | Form::Synonym(header, _) | Form::Class(header, _) | Form::Family(header, _) => {
            Some(header)
        }
        _ => None,
    }
}

fn is_open_family(declaration: &Declaration) -> bool {
    matches!(&declaration.form, Form::Family(_, body) if body.equations.is_none())
}

/// Whether the header alone decides the kind, which lets the body match on kinds and recurse at other kinds.
fn has_complete_kind(declaration: &Declaration, header: &Header) -> bool {
    let result_is_known = match &declaration.form {
        Form::Family(..) => header.result.is_some(),
        Form::Synonym(..) => false,
        _ => true,
    };
    is_open_family(declaration) || (result_is_known && header.parameters.iter().all(|binder| binder.kind.is_some()))
}

fn associated(declaration: &Declaration) -> impl Iterator<Item = &Header> {
    let members = if let Form::Class(_, body) = &declaration.form { &body.members[..] } else { &[] };
    members.iter().filter_map(header)
}

impl<'a> Declarer<'a> {
    pub(super) fn declare_group(&mut self, group: &Group<'a>) {
        let named: Vec<_> =
            group.declarations.iter().filter_map(|&declaration| Some((declaration, header(declaration)?))).collect();
        let mut outcome = if named.is_empty() {
            Ok(())
        } else {
            self.infer_kinds(group, &named).and_then(|()| self.define_all(&named))
        };
        if outcome.is_err() {
            named.iter().for_each(|(declaration, _)| self.refuse(declaration, self.refusal(group)));
        }
        for &instance in group.declarations.iter().filter(|declaration| header(declaration).is_none()) {
            let declared = self.declare_instance(instance).inspect_err(|_| self.refuse(instance, self.refusal(group)));
            outcome = outcome.and(declared);
        }
        match outcome {
            Err(fault) if self.refusal(group) == Sort::Opaque => {
                self.declared
                    .faults
                    .push(fault.warning().help("this declaration mentions names that were not read, so it is skipped"));
            }
            Err(fault) => self.declared.faults.push(fault),
            Ok(()) => {}
        }
    }

    /// What seems wrong may be right after all, if it rests on what was not read.
    fn refusal(&self, group: &Group) -> Sort {
        if group.mentions_opaque && self.unit.origin == Origin::File { Sort::Opaque } else { Sort::Refused }
    }

    fn infer_kinds(&self, group: &Group, named: &[(&Declaration, &Header)]) -> Outcome<()> {
        let mut kinder = Kinder::new(self.context());
        let mut sketches: Vec<(&Declaration, Vec<Sketch>)> = Vec::new();
        for &(declaration, header) in named {
            let (head, mut own) = (self.head(&header.name), Vec::new());
            kinder.variables.clear();
            let signature = group.signatures.get(&head);
            if let Some(signature) = signature {
                kinder.sign(head, header, signature)?;
                kinder.open(head, header)?;
            } else {
                own.push(kinder.sketch(head, header, is_open_family(declaration))?);
                kinder.variables = own[0].scope.clone();
            }
            for family in associated(declaration) {
                own.push(kinder.sketch(self.head(&family.name), family, true)?);
            }
            if signature.is_some() || has_complete_kind(declaration, header) {
                own.iter().try_for_each(|sketch| kinder.conclude(sketch))?;
            } else {
                sketches.push((declaration, own));
            }
        }
        for (declaration, own) in &sketches {
            kinder.variables = own[0].scope.clone();
            self.learn_from_body(&mut kinder, declaration, &own[0])?;
        }
        sketches.iter().flat_map(|(_, own)| own).try_for_each(|sketch| kinder.conclude(sketch))
    }

    fn learn_from_body(&self, kinder: &mut Kinder, declaration: &Declaration, sketch: &Sketch) -> Outcome<()> {
        match &declaration.form {
            Form::Synonym(_, body) => {
                kinder.bind_outer_annotation(body);
                kinder.check(body, sketch.result).map(drop)
            }
            Form::Data(_, body) => {
                body.constructors.iter().try_for_each(|constructor| kinder.learn_from_constructor(constructor))
            }
            Form::Family(_, body) => body.equations.iter().flatten().try_for_each(|equation| {
                kinder.variables.clear();
                kinder.sides(equation, true).map(drop)
            }),
            Form::Class(_, body) => {
                kinder.constraints(&body.superclasses)?;
                body.members.iter().try_for_each(|member| {
                    let Form::Signature(_, ty) = &member.form else { return Ok(()) };
                    kinder.variables = sketch.scope.clone();
                    kinder.bind_free([ty]);
                    kinder.check(ty, Type::TYPE).map(drop)
                })
            }
            _ => Ok(()),
        }
    }

    /// Synonyms come first, each after those that it expands to.
    fn define_all(&mut self, named: &[(&'a Declaration, &'a Header)]) -> Outcome<()> {
        let synonyms: Vec<_> = named
            .iter()
            .filter_map(
                |(declaration, header)| {
                    if let Form::Synonym(_, body) = &declaration.form { Some((*header, body)) } else { None }
                },
            )
            .collect();
        let positions: crate::types::Map<_, _> =
            synonyms.iter().enumerate().map(|(position, (header, _))| (self.head(&header.name), position)).collect();
        let mut edges = Vec::new();
        for (user, (_, body)) in synonyms.iter().enumerate() {
            edges.extend(self.mentions(&[body], &[]).iter().filter_map(|head| Some((user, *positions.get(head)?))));
        }
        for members in components(synonyms.len(), &edges, |members| members[0]) {
            let (header, body) = synonyms[members[0]];
            if members.len() > 1 || edges.contains(&(members[0], members[0])) {
                let fault =
                    Fault::new(header.name.span, format!("the synonym `{}` expands to itself", header.name.name));
                let others = members[1..].iter().take(4).map(|&other| synonyms[other].0.name.span);
                return Err(others
                    .fold(fault, |fault, span| fault.label(span, "by way of this one"))
                    .help("only a data type or a family can be recursive"));
            }
            self.define_synonym(header, body)?;
        }
        named.iter().try_for_each(|&(declaration, header)| match &declaration.form {
            Form::Data(_, body) => self.define_data(header, body),
            Form::Family(_, body) => self.define_family(header, body),
            Form::Class(_, body) => self.define_class(header, body),
            _ => Ok(()),
        })
    }

    fn define_synonym(&mut self, header: &Header, written: &TypeExpr) -> Outcome<()> {
        let (head, mut kinder) = (self.head(&header.name), Kinder::new(self.context()));
        let opened = kinder.open(head, header)?;
        kinder.bind_outer_annotation(written);
        let body = kinder.check(written, opened.result)?;
        let body = kinder.close_over(body, &opened.variables())?;
        self.env.synonyms.insert(head, Rc::new(Synonym { parameters: opened.variables(), body }));
        Ok(())
    }
}
