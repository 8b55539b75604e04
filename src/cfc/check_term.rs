//! `Γ ⊢ e : τ` (Fig. 4).

use super::kernel::{Judged, at, refuse, require};
use super::{Binding, Branch, Kernel, Term, TermForm};
use crate::syntax::deep;
use crate::syntax::term_ast::Literal;
use crate::types::{Head, Store, Type, Visibility};

impl Kernel<'_> {
    pub fn term(&mut self, term: &Term) -> Judged<Type> {
        self.begin(true);
        let (rule, ty) = at(term.place(), deep(|| self.term_rule(term.form())))?;
        self.conclude(rule, |kernel| format!("`{} : {}`", kernel.writer().show_term(term), kernel.printer.show(ty)));
        Ok(ty)
    }

    fn term_rule(&mut self, form: &TermForm) -> Judged<(&'static str, Type)> {
        let store = self.store;
        Ok(match form {
            TermForm::Variable(variable) => match self.context.get(variable) {
                Some(&Binding::Term(_, ty)) => ("E_Var", ty),
                _ => {
                    return refuse(
                        "E_Var",
                        format!("`{}` is not a term variable in scope", store.variable_name(*variable)),
                    );
                }
            },
            TermForm::Constructor(name) => ("E_Const", self.declared_type("E_Const", *name)?),
            TermForm::Abstract(binding, body) => {
                let result = self.under(&[*binding], |kernel| kernel.term(body))?;
                match *binding {
                    Binding::Term(_, ty) => ("E_Lam", store.arrow(ty, result)),
                    Binding::Type(variable) => ("E_TLam", store.forall(Visibility::Specified, variable, result)),
                    Binding::Coercion(_, proposition) => ("E_CLam", store.qualified(&[proposition], result)),
                }
            }
            TermForm::Apply(function, argument) => {
                let (parameter, result) = self.shaped("E_App", function, Store::as_arrow, "a function")?;
                ("E_App", self.expect("E_App", "the argument", argument, parameter).map(|()| result)?)
            }
            TermForm::TypeApply(function, ty) => {
                let forall = self.term(function)?;
                ("E_TApp", self.specialise("E_TApp", forall, *ty)?)
            }
            TermForm::CoercionApply(function, coercion) => {
                let (needed, result) =
                    self.shaped("E_CApp", function, Store::as_qualified, "qualified by an equality")?;
                let (left, right) = self.coercion(coercion)?;
                require(store.equality(left, right) == needed, "E_CApp", || {
                    let (needed, found) = self.printer.contrast(needed, store.equality(left, right));
                    format!("the coercion must prove `{needed}`, but it proves `{found}`")
                })?;
                ("E_CApp", result)
            }
            TermForm::Cast(inner, coercion) => {
                let (ty, (from, to)) = (self.term(inner)?, self.coercion(coercion)?);
                require(ty == from, "E_Cast", || {
                    let (ty, from) = self.printer.contrast(ty, from);
                    format!("the term has type `{ty}`, but the coercion starts at `{from}`")
                })?;
                ("E_Cast", self.proper("E_Cast", to).map(|()| to)?)
            }
            TermForm::Assume { variable, evidence, application, body } => {
                ("E_Assume", self.assume(*variable, *evidence, *application, body)?)
            }
            TermForm::Literal(literal) => ("E_Literal", literal_type(store, literal)),
            TermForm::Global(name) => ("E_Global", self.declared_type("E_Global", *name)?),
            TermForm::Case { scrutinee, result, branches } => {
                ("E_Case", self.case(scrutinee, *result, branches).map(|()| *result)?)
            }
            TermForm::LetRec(definitions, body) => {
                let bindings: Vec<_> =
                    definitions.iter().map(|&(variable, ty, _)| Binding::Term(variable, ty)).collect();
                let judge = |kernel: &mut Self| {
                    definitions
                        .iter()
                        .try_for_each(|(_, ty, term)| kernel.expect("E_LetRec", "the definition", term, *ty))?;
                    kernel.term(body)
                };
                ("E_LetRec", self.under(&bindings, judge)?)
            }
        })
    }

    fn declared_type(&mut self, rule: &'static str, name: Head) -> Judged<Type> {
        match self.declarations.type_of(name) {
            Some(ty) => self.proper(rule, ty).map(|()| ty),
            None => refuse(rule, format!("`{}` has no type in CFC", self.printer.head(name))),
        }
    }

    /// `Γ ⊢ e : τ` for a `τ` of some shape, whose parts are returned.
    fn shaped<T>(
        &mut self,
        rule: &'static str,
        term: &Term,
        parts: fn(&Store, Type) -> Option<T>,
        shape: &str,
    ) -> Judged<T> {
        let ty = self.term(term)?;
        parts(self.store, ty)
            .map_or_else(|| refuse(rule, format!("the term's type, `{}`, is not {shape}", self.printer.show(ty))), Ok)
    }

    /// `Γ ⊢ e : τ` for a `τ` that is known, as a premise of `rule`.
    pub fn expect(&mut self, rule: &'static str, what: &str, term: &Term, needed: Type) -> Judged<()> {
        let found = self.term(term)?;
        let agrees = require(found == needed, rule, || {
            let (needed, found) = self.printer.contrast(needed, found);
            format!("{what} must have type `{needed}`, but it has type `{found}`")
        });
        at(term.place(), agrees)
    }

    /// `E_Assume`
    fn assume(&mut self, variable: Type, evidence: Type, application: Type, body: &Term) -> Judged<Type> {
        let family = self.application("E_Assume", application)?;
        require(self.family("E_Assume", family)?.is_total, "E_Assume", || {
            format!("`{}` is not a total family", self.printer.head(family))
        })?;
        self.assumed_total.push(family);
        let bindings =
            [Binding::Type(variable), Binding::Coercion(evidence, self.store.equality(application, variable))];
        let ty = self.under(&bindings, |kernel| kernel.term(body))?;
        require(!self.store.mentions(ty, variable), "E_Assume", || {
            format!("`{}` would escape its scope, in the type `{}`", self.printer.show(variable), self.printer.show(ty))
        })?;
        Ok(ty)
    }

    /// `E_Case`, an extension.
    fn case(&mut self, scrutinee: &Term, result: Type, branches: &[Branch]) -> Judged<()> {
        let (data, arguments) = self.shaped("E_Case", scrutinee, Store::as_constructed, "a data type")?;
        self.proper("E_Case", result)?;
        let constructors = self.declarations.constructors(data);
        for Branch { constructor, body } in branches {
            let needed = match *constructor {
                None => result,
                Some(name) => {
                    require(constructors.iter().flatten().any(|&known| known == name), "E_Case", || {
                        format!("`{}` is no constructor of `{}`", self.store.name(name), self.printer.head(data))
                    })?;
                    branch_type(self.store, self.declared_type("E_Case", name)?, &arguments, result)
                }
            };
            self.expect("E_Case", "the branch", body, needed)?;
        }
        let covers = |constructor| branches.iter().any(|branch| branch.constructor == constructor);
        if covers(None) {
            return Ok(());
        }
        require(constructors.is_some(), "E_Case", || {
            format!("`{}` has no constructors to choose among, so it needs a default", self.printer.head(data))
        })?;
        constructors.into_iter().flatten().try_for_each(|name| {
            require(covers(Some(name)), "E_Case", || format!("there is no branch for `{}`", self.store.name(name)))
        })
    }
}

/// A constructor's type at its data type's arguments, with another result.
pub(crate) fn branch_type(store: &Store, constructor: Type, arguments: &[Type], result: Type) -> Type {
    fn with_result(store: &Store, ty: Type, result: Type) -> Type {
        let rest = |ty| deep(|| with_result(store, ty, result));
        match (store.open(ty), store.as_qualified(ty), store.as_arrow(ty)) {
            (Some((variable, body)), ..) => store.forall(Visibility::Specified, variable, rest(body)),
            (_, Some((proposition, body)), _) => store.qualified(&[proposition], rest(body)),
            (.., Some((field, body))) => store.arrow(field, rest(body)),
            _ => result,
        }
    }
    with_result(store, arguments.iter().fold(constructor, |ty, &argument| store.specialise(ty, argument)), result)
}

pub(crate) fn literal_type(store: &Store, literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::INT,
        Literal::Char(_) => Type::CHAR,
        Literal::String(_) => store.app(Type::LIST, Type::CHAR),
    }
}
