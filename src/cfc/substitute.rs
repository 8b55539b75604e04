//! Substitution in terms and coercions. Every binder that it passes is renamed, so nothing is captured and no
//! variable is ever bound twice in one context.

use super::{AxiomUse, Binding, Branch, Coercion, Form, Place, Term, TermForm};
use crate::syntax::deep;
use crate::types::{Map, Store, Substitution, Type};

/// `θ ::= ∅ | θ, τ/α | θ, γ/c | θ, e/x`
pub(crate) struct Theta<'a> {
    store: &'a Store,
    /// The unknowns to fill in before all else.
    pub solution: Option<&'a Substitution>,
    pub types: Substitution,
    pub coercions: Map<Type, Coercion>,
    pub terms: Map<Type, Term>,
    shared: Map<Place, Coercion>,
    /// How many more nodes may be copied. At zero the result is unfinished, and must be dropped.
    pub fuel: u64,
    /// Told of each node and its copy.
    pub copied: Option<&'a mut dyn FnMut(Place, Place)>,
}

impl<'a> Theta<'a> {
    pub fn new(store: &'a Store, fuel: u64) -> Self {
        Theta {
            store,
            solution: None,
            types: Map::default(),
            coercions: Map::default(),
            terms: Map::default(),
            shared: Map::default(),
            fuel,
            copied: None,
        }
    }

    fn ty(&self, ty: Type) -> Type {
        self.store.substitute(self.solution.map_or(ty, |solution| self.store.resolve(ty, solution)), &self.types)
    }

    pub fn binding(&mut self, binding: Binding) -> Binding {
        let old = binding.variable();
        let new = self.store.fresh(self.store.variable_name(old), self.ty(self.store.kind_of(old)));
        match binding {
            Binding::Type(_) => {
                self.types.insert(old, new);
                self.shared.clear();
                Binding::Type(new)
            }
            Binding::Coercion(_, proposition) => {
                self.coercions.insert(old, Coercion::variable(new));
                self.shared.clear();
                Binding::Coercion(new, self.ty(proposition))
            }
            Binding::Term(_, ty) => {
                self.terms.insert(old, Term::variable(new));
                Binding::Term(new, self.ty(ty))
            }
        }
    }

    pub fn term(&mut self, term: &Term) -> Term {
        let Some(fuel) = self.fuel.checked_sub(1) else { return term.clone() };
        self.fuel = fuel;
        let copy = deep(|| match term.form() {
            TermForm::Variable(variable) => self.terms.get(variable).unwrap_or(term).clone(),
            TermForm::Constructor(_) | TermForm::Literal(_) | TermForm::Global(_) => term.clone(),
            TermForm::Abstract(binding, body) => TermForm::Abstract(self.binding(*binding), self.term(body)).into(),
            TermForm::Apply(function, argument) => self.term(function).apply(self.term(argument)),
            TermForm::TypeApply(function, ty) => self.term(function).at(&[self.ty(*ty)]),
            TermForm::CoercionApply(function, coercion) => self.term(function).given(self.coercion(coercion)),
            TermForm::Cast(inner, coercion) => TermForm::Cast(self.term(inner), self.coercion(coercion)).into(),
            TermForm::Assume { variable, evidence, application, body } => {
                let application = self.ty(*application);
                let variable = self.binding(Binding::Type(*variable)).variable();
                let evidence = self.binding(Binding::Coercion(*evidence, application)).variable();
                TermForm::Assume { variable, evidence, application, body: self.term(body) }.into()
            }
            TermForm::Case { scrutinee, result, branches } => {
                let (scrutinee, result) = (self.term(scrutinee), self.ty(*result));
                let branches =
                    branches.iter().map(|branch| Branch { body: self.term(&branch.body), ..*branch }).collect();
                TermForm::Case { scrutinee, result, branches }.into()
            }
            TermForm::LetRec(definitions, body) => {
                let renamed: Vec<_> = definitions
                    .iter()
                    .map(|&(variable, ty, _)| self.binding(Binding::Term(variable, ty)).variable())
                    .collect();
                let definitions = renamed
                    .into_iter()
                    .zip(definitions)
                    .map(|(variable, (_, ty, term))| (variable, self.ty(*ty), self.term(term)));
                TermForm::LetRec(definitions.collect(), self.term(body)).into()
            }
        });
        self.copied.iter_mut().for_each(|copied| copied(term.place(), copy.place()));
        copy
    }

    pub fn coercion(&mut self, coercion: &Coercion) -> Coercion {
        let Some(fuel) = self.fuel.checked_sub(1) else { return coercion.clone() };
        self.fuel = fuel;
        let copy = match (coercion.form(), self.shared.get(&coercion.place())) {
            (_, Some(known)) => return known.clone(),
            (Form::Variable(variable), _) => self.coercions.get(variable).unwrap_or(coercion).clone(),
            (form, _) => deep(|| self.form(form)).into(),
        };
        if coercion.is_shared() {
            self.shared.insert(coercion.place(), copy.clone());
        }
        self.copied.iter_mut().for_each(|copied| copied(coercion.place(), copy.place()));
        copy
    }

    fn form(&mut self, form: &Form) -> Form {
        if let Form::Forall(variable, body) = form {
            return Form::Forall(self.binding(Binding::Type(*variable)).variable(), self.coercion(body));
        }
        let mut copy = form.with_parts(|_, part| self.coercion(part));
        match &mut copy {
            Form::Refl(ty) | Form::Instantiate(_, ty) => *ty = self.ty(*ty),
            Form::Axiom(AxiomUse { types, resolutions, .. }) => {
                types.iter_mut().chain(resolutions.iter_mut().map(|(value, _)| value)).for_each(|ty| *ty = self.ty(*ty))
            }
            _ => {}
        }
        copy
    }
}
