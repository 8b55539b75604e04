//! Expressions and bindings.

use super::{Elaborator, Flat};
use crate::cfc::{self, Term, TermForm};
use crate::env::{Namespace, Scheme};
use crate::infer::typed::{Binding, Form, Reference, Typed};
use crate::syntax::term_ast::Literal;
use crate::syntax::{Outcome, deep};
use crate::types::{Head, Sort, Type, Types};
use std::rc::Rc;

impl Elaborator<'_> {
    pub(in crate::infer) fn flatten(&self, scheme: &Scheme) -> Outcome<Flat> {
        let context = scheme.context.iter().map(|&constraint| self.translated(constraint)).collect();
        self.program.flatten(&Scheme {
            variables: scheme.variables.clone(),
            context,
            body: self.translated(scheme.body),
        })
    }

    /// A body under the binders of its scheme. `rigid` are inference's names for the scheme's variables.
    pub(in crate::infer) fn generalised(&self, flat: &Flat, rigid: &[Type], body: &Typed) -> Outcome<Term> {
        let (mut inner, bindings, theta) = self.open(flat, &[], rigid)?;
        let ty = self.store.substitute(flat.body, &theta);
        let term = inner.unpacking(ty, &|scope| scope.checked(body, ty))?;
        Ok(inner.close(term)?.under(&bindings))
    }

    pub(super) fn checked(&mut self, typed: &Typed, ty: Type) -> Outcome<Term> {
        let found = match &*typed.form {
            Form::Function { rows, what, parameters, .. } => match self.split_arrows(ty, parameters.len()) {
                Some((own, result)) => (deep(|| self.function(&own, result, rows, what))?, ty),
                None => self.term(typed)?,
            },
            Form::Match { body, what, .. } => (deep(|| self.body(body, ty, &self.failure(what, ty)))?, ty),
            Form::Abstract(scheme, body) if self.store.has_polytype(ty) || scheme.variables.is_empty() => {
                let flat = self.program.inner_flat(ty, scheme.variables.len(), scheme.context.len());
                (deep(|| self.generalised(&flat, &scheme.bound(), body))?, ty)
            }
            _ => self.term(typed)?,
        };
        self.span = typed.span;
        self.convert(found, ty)
    }

    fn split_arrows(&self, mut ty: Type, count: usize) -> Option<(Types, Type)> {
        let mut parameters = Types::new();
        for _ in 0..count {
            let (parameter, rest) = self.store.as_arrow(ty)?;
            parameters.push(parameter);
            ty = rest;
        }
        Some((parameters, ty))
    }

    pub(super) fn term(&mut self, typed: &Typed) -> Outcome<(Term, Type)> {
        let store = self.store;
        self.span = typed.span;
        self.program.spend(typed.span)?;
        deep(|| match &*typed.form {
            Form::Name(reference, types) => self.name(*reference, types.as_deref()),
            Form::Literal(literal) => {
                Ok((TermForm::Literal(literal.clone()).into(), cfc::literal_type(store, literal)))
            }
            Form::Apply(function, argument) => {
                let function = self.term(function)?;
                let (function, ty) =
                    if store.as_arrow(function.1).is_some() { function } else { self.exposed(function)? };
                let (parameter, result) = store.as_arrow(ty).unwrap_or((Type::ANY, Type::ANY));
                Ok((function.apply(self.checked(argument, parameter)?), result))
            }
            Form::Abstract(scheme, _) => {
                let ty = self.proper(scheme.quantify(store, scheme.qualified(store)))?;
                Ok((self.checked(typed, ty)?, ty))
            }
            Form::Instantiate(inner, types, constraints) => {
                let inner = self.term(inner)?;
                let (inner, ty) = self.exposed(inner)?;
                let types = types.iter().map(|&ty| self.proper(ty)).collect::<Outcome<Types>>()?;
                self.instantiate(inner, &self.program.inner_flat(ty, types.len(), *constraints), &types, 0)
            }
            Form::Function { parameters, result, rows, what } => {
                let (parameters, result) =
                    (parameters.iter().map(|&ty| self.proper(ty)).collect::<Outcome<Types>>()?, self.proper(*result)?);
                Ok((self.function(&parameters, result, rows, what)?, store.arrows(&parameters, result)))
            }
            Form::Match { result, .. } => {
                let result = self.proper(*result)?;
                Ok((self.checked(typed, result)?, result))
            }
        })
    }

    fn name(&mut self, reference: Reference, types: Option<&[Type]>) -> Outcome<(Term, Type)> {
        let store = self.store;
        let (term, flat) = match reference {
            Reference::Local(variable) => self.locals[&variable].clone(),
            Reference::Global(head) if store.sort(head) == Sort::Constructor => {
                (TermForm::Constructor(head).into(), self.program.flat(head)?)
            }
            Reference::Global(head) => (TermForm::Global(head).into(), self.program.flat(head)?),
        };
        let mut types =
            Types::from_slice(types.unwrap_or(&flat.variables[..flat.variables.len() - flat.results.len()]));
        if let Reference::Global(head) = reference
            && let Some((worker, constructor)) =
                self.program.worker(head).zip(self.program.context.env.constructors.get(&head))
        {
            types = worker
                .arguments
                .iter()
                .map(|&argument| store.instantiate(argument, &constructor.scheme.bound(), &types))
                .collect();
        }
        let types = types.iter().map(|&ty| self.proper(ty)).collect::<Outcome<Types>>()?;
        self.instantiate(term, &flat, &types, 0)
    }

    pub(super) fn let_in(
        &mut self,
        bindings: &[Binding],
        body: impl FnOnce(&mut Self) -> Outcome<Term>,
    ) -> Outcome<Term> {
        if bindings.is_empty() {
            return body(self);
        }
        let mut declared = Vec::new();
        for binding in bindings {
            let flat = Rc::new(if binding.scheme.is_plain() {
                Flat::plain(self.proper(binding.scheme.body)?)
            } else {
                self.flatten(&binding.scheme)?
            });
            let variable = self.store.fresh(self.store.variable_name(binding.variable), Type::ANY);
            self.locals.insert(binding.variable, (Term::variable(variable), flat.clone()));
            declared.push((variable, flat));
        }
        let define = |(binding, (variable, flat)): (&Binding, (Type, Rc<Flat>))| {
            // The kinds of its variables are still inference's.
            let ty = self.translated(flat.ty(self.store));
            Ok((variable, ty, self.generalised(&flat, &binding.scheme.bound(), &binding.body)?))
        };
        let definitions = bindings.iter().zip(declared).map(define).collect::<Outcome<_>>()?;
        Ok(TermForm::LetRec(definitions, body(self)?).into())
    }

    pub(super) fn standard(&self, name: &str) -> Term {
        TermForm::Global(self.program.context.env.standard("Prelude", Namespace::Value, name).unwrap_or(Head::ANY))
            .into()
    }

    pub(super) fn error(&self, message: String, ty: Type) -> Term {
        self.standard("error").at(&[ty]).apply(TermForm::Literal(Literal::String(message.into())).into())
    }

    pub(super) fn failure(&self, what: &str, ty: Type) -> Term {
        self.error(format!("no clause of {} matches", what.replace('`', "")), ty)
    }
}
