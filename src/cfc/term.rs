//! Terms (Fig. 2), with the extensions that real programs need. A variable of any sort is a fresh `Type`, which
//! gives it an identity and a name.

use super::{Binding, Coercion, Place};
use crate::syntax::term_ast::Literal;
use crate::types::{Head, Set, Store, Type};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) struct Term(Rc<TermForm>);

#[derive(Debug)]
pub(crate) enum TermForm {
    Variable(Type),
    Constructor(Head),
    /// `λx:τ. e`, `Λα. e` or `λc:φ. e`.
    Abstract(Binding, Term),
    Apply(Term, Term),
    TypeApply(Term, Type),
    CoercionApply(Term, Coercion),
    Cast(Term, Coercion),
    /// `assume (variable | evidence : application ~ variable) in body`
    Assume {
        variable: Type,
        evidence: Type,
        application: Type,
        body: Term,
    },
    Literal(Literal),
    /// A top-level definition or a primitive.
    Global(Head),
    Case {
        scrutinee: Term,
        result: Type,
        branches: Vec<Branch>,
    },
    LetRec(Vec<(Type, Type, Term)>, Term),
}

/// The body is a function of all that the constructor holds. With no constructor, it is the default.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub constructor: Option<Head>,
    pub body: Term,
}

impl From<TermForm> for Term {
    fn from(form: TermForm) -> Self {
        Term(Rc::new(form))
    }
}

impl Term {
    pub fn form(&self) -> &TermForm {
        &self.0
    }

    pub fn place(&self) -> Place {
        Place::of(&self.0)
    }

    pub fn variable(variable: Type) -> Term {
        TermForm::Variable(variable).into()
    }

    pub fn apply(self, argument: Term) -> Term {
        TermForm::Apply(self, argument).into()
    }

    pub fn at(self, types: &[Type]) -> Term {
        types.iter().fold(self, |term, &ty| TermForm::TypeApply(term, ty).into())
    }

    pub fn given(self, coercion: Coercion) -> Term {
        TermForm::CoercionApply(self, coercion).into()
    }

    /// `self ▷ coercion`, unless the coercion is reflexivity.
    pub fn cast(self, coercion: Coercion) -> Term {
        if coercion.as_refl().is_some() { self } else { TermForm::Cast(self, coercion).into() }
    }

    pub fn under(self, bindings: &[Binding]) -> Term {
        bindings.iter().rfold(self, |body, &binding| TermForm::Abstract(binding, body).into())
    }

    /// What an application of any sort applies.
    pub fn function(&self) -> Option<&Term> {
        match self.form() {
            TermForm::Apply(function, _) | TermForm::TypeApply(function, _) | TermForm::CoercionApply(function, _) => {
                Some(function)
            }
            _ => None,
        }
    }

    /// The same application, of another function.
    pub(super) fn with_function(&self, function: Term) -> Term {
        match self.form() {
            TermForm::Apply(_, argument) => function.apply(argument.clone()),
            TermForm::TypeApply(_, ty) => function.at(&[*ty]),
            TermForm::CoercionApply(_, coercion) => function.given(coercion.clone()),
            _ => function,
        }
    }

    /// The terms that stand in this one, from the left.
    pub(super) fn parts(&self) -> Vec<&Term> {
        use TermForm::*;
        match self.form() {
            Variable(_) | Constructor(_) | Literal(_) | Global(_) => Vec::new(),
            Abstract(_, only)
            | TypeApply(only, _)
            | CoercionApply(only, _)
            | Cast(only, _)
            | Assume { body: only, .. } => {
                vec![only]
            }
            Apply(function, argument) => vec![function, argument],
            Case { scrutinee, branches, .. } => {
                [scrutinee].into_iter().chain(branches.iter().map(|branch| &branch.body)).collect()
            }
            LetRec(definitions, body) => definitions.iter().map(|(.., term)| term).chain([body]).collect(),
        }
    }

    /// The variables of every sort that occur, bound or not.
    pub fn variables(&self, store: &Store, found: &mut Set<Type>) {
        let (mut pending, mut types) = (vec![self], Vec::new());
        while let Some(term) = pending.pop() {
            pending.extend(term.parts());
            match term.form() {
                TermForm::Variable(ty)
                | TermForm::TypeApply(_, ty)
                | TermForm::Abstract(Binding::Type(ty) | Binding::Coercion(_, ty) | Binding::Term(_, ty), _)
                | TermForm::Assume { application: ty, .. }
                | TermForm::Case { result: ty, .. } => types.push(*ty),
                TermForm::CoercionApply(_, coercion) | TermForm::Cast(_, coercion) => coercion.variables(store, found),
                TermForm::LetRec(definitions, _) => types.extend(definitions.iter().map(|(_, ty, _)| ty)),
                TermForm::Apply(..) | TermForm::Constructor(_) | TermForm::Literal(_) | TermForm::Global(_) => {}
            }
        }
        found.extend(store.variables(&types));
    }

    /// What is applied, and the applications from the inside out.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let mut applications: Vec<_> = std::iter::successors(Some(self), |term| term.function()).collect();
        let head = applications.pop().unwrap_or(self);
        applications.reverse();
        (head, applications)
    }
}
