//! Written terms.

use super::Reader;
use crate::cfc::{Binding, Branch, Declarations, Term, TermForm, branch_type, literal_type};
use crate::declare::kinds::lookup;
use crate::env::Namespace;
use crate::syntax::ast::Ident;
use crate::syntax::core_ast::{CoreBinder, CoreExpr, CoreForm};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Sort, Type, Visibility};

impl Reader<'_> {
    /// A term, and what its type seems to be.
    pub(super) fn term(&mut self, written: &CoreExpr) -> Outcome<(Term, Type)> {
        let (form, ty) = self.under(|reader| reader.term_form(written))?;
        let term = Term::from(form);
        self.places.insert(term.place(), written.span);
        Ok((term, self.kinder.metas.zonk(ty)))
    }

    fn global(&self, name: &Ident) -> Outcome<Head> {
        self.program
            .generated_name(&name.name)
            .map_or_else(|| lookup(self.program.context, Namespace::Value, &name.name, name.span), Ok)
    }

    fn why_unbound(&self, name: &Ident) -> String {
        let (context, name) = (self.program.context, &name.name);
        let is_type = context.env.lookup(context.scope, Namespace::Type, name).found().is_some();
        match is_type || self.kinder.variable(name).is_some() {
            true => format!("`{name}` is a type, and a type argument is written `@{name}`"),
            false if crate::syntax::name::is_constructor(name) => "`E_Const` needs a declared constructor".into(),
            false => format!("`E_Var` needs every variable to be bound, as by `({name} : Int) |- …`"),
        }
    }

    fn term_form(&mut self, written: &CoreExpr) -> Outcome<(TermForm, Type)> {
        let store = self.program.context.store;
        Ok(match &*written.form {
            CoreForm::Name(name) => match self.local(name) {
                Some(Binding::Term(variable, ty) | Binding::Coercion(variable, ty)) => {
                    (TermForm::Variable(variable), ty)
                }
                _ => {
                    let head = self.global(name).map_err(|fault| fault.help(self.why_unbound(name)))?;
                    let form =
                        if store.sort(head) == Sort::Constructor { TermForm::Constructor } else { TermForm::Global };
                    (form(head), self.program.signature().type_of(head).unwrap_or(Type::ANY))
                }
            },
            CoreForm::Literal(literal) => (TermForm::Literal(literal.clone()), literal_type(store, literal)),
            CoreForm::Abstract(binder, body) => {
                let (binding, (body, ty)) = (self.bind(binder)?, self.term(body)?);
                let ty = match binding {
                    Binding::Type(variable) => store.forall(Visibility::Specified, variable, ty),
                    Binding::Coercion(_, assumed) => store.qualified(&[assumed], ty),
                    Binding::Term(_, parameter) => store.arrow(parameter, ty),
                };
                (TermForm::Abstract(binding, body), ty)
            }
            CoreForm::Apply(function, argument) => {
                let ((function, ty), (argument, found)) = (self.term(function)?, self.term(argument)?);
                let (parameter, result) = store.as_arrow(ty).unwrap_or((Type::ANY, Type::ANY));
                self.agree(parameter, found);
                (TermForm::Apply(function, argument), result)
            }
            CoreForm::TypeApply(function, argument) => {
                let (function, ty) = self.term(function)?;
                let argument = self.type_argument("E_TApp", ty, argument)?;
                (TermForm::TypeApply(function, argument), store.specialise(ty, argument))
            }
            CoreForm::CoercionApply(function, evidence) => {
                let ((function, ty), (evidence, left, right)) = (self.term(function)?, self.coercion(evidence)?);
                let (needed, result) = store.as_qualified(ty).unwrap_or((Type::ANY, Type::ANY));
                store
                    .as_equality(needed)
                    .into_iter()
                    .flat_map(|(first, second)| [(first, left), (second, right)])
                    .for_each(|(one, other)| self.agree(one, other));
                (TermForm::CoercionApply(function, evidence), result)
            }
            CoreForm::Cast(inner, evidence) => {
                let ((inner, ty), (evidence, from, to)) = (self.term(inner)?, self.coercion(evidence)?);
                self.agree(ty, from);
                (TermForm::Cast(inner, evidence), to)
            }
            CoreForm::Assume { name, evidence, equality, body } => {
                let kind = self.kinder.unknown_kind();
                let variable = self.kinder.introduce(&name.name, kind);
                let binding = self.bind(&CoreBinder::Typed(evidence.clone(), equality.clone()))?;
                let sides = if let Binding::Coercion(_, assumed) = binding { store.as_equality(assumed) } else { None };
                let Some((application, _)) = sides.filter(|&(_, right)| right == variable) else {
                    return Err(Fault::new(
                        equality.span,
                        format!("`E_Assume`: an evaluation assumption has the form `F … ~ {}`", name.name),
                    ));
                };
                let (body, ty) = self.term(body)?;
                (TermForm::Assume { variable, evidence: binding.variable(), application, body }, ty)
            }
            CoreForm::Case { scrutinee, result, branches } => {
                let ((scrutinee, subject), result, mut read) =
                    (self.term(scrutinee)?, self.ty(result, Some(Type::TYPE))?, Vec::new());
                for branch in branches {
                    let (constructor, (body, found)) = (
                        branch.constructor.as_ref().map(|name| self.global(name)).transpose()?,
                        self.term(&branch.body)?,
                    );
                    let declared = constructor.and_then(|head| self.program.signature().type_of(head));
                    self.agree(
                        declared.map_or(result, |ty| branch_type(store, ty, &store.spine(subject).1, result)),
                        found,
                    );
                    read.push(Branch { constructor, body });
                }
                (TermForm::Case { scrutinee, result, branches: read }, result)
            }
            CoreForm::LetRec(definitions, body) => {
                let bindings = definitions
                    .iter()
                    .map(|(name, ty, _)| self.bind(&CoreBinder::Typed(name.clone(), ty.clone())))
                    .collect::<Outcome<Vec<_>>>()?;
                let mut read = Vec::new();
                for (binding, (.., written)) in bindings.into_iter().zip(definitions) {
                    let (Binding::Term(variable, ty) | Binding::Coercion(variable, ty) | Binding::Type(variable @ ty)) =
                        binding;
                    let (term, found) = self.term(written)?;
                    self.agree(ty, found);
                    read.push((variable, ty, term));
                }
                let (body, ty) = self.term(body)?;
                (TermForm::LetRec(read, body), ty)
            }
        })
    }
}
