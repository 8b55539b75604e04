//! Methods as selectors, and instances as functions that build dictionaries.

use super::{Dictionary, Elaborator, Flat, Flattener};
use crate::cfc::{Term, TermForm};
use crate::env::{Definition, Instance, Scheme};
use crate::infer::Program;
use crate::infer::surface::{self, Inferer, Signature};
use crate::report::prose::plain;
use crate::syntax::ast::{Declaration, DeclarationForm, Ident, TypeExpr};
use crate::syntax::term_ast::{Alternative, Clause, Expr, ExprForm};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Map, Type, Types};
use std::rc::Rc;

impl<'p> Program<'p> {
    /// What an instance's methods may assume. A closed class's instance is chosen only where the earlier ones are
    /// apart, so its own equations hold there, though they need not reduce in general.
    fn instance_givens(&self, instance: &Instance) -> Vec<Type> {
        let (store, is_closed) =
            (self.context.store, self.context.env.classes.get(&instance.class).is_some_and(|class| class.is_closed));
        let is_own = |left| store.variables(&[left]).iter().all(|variable| instance.variables.contains(variable));
        let equations = instance
            .equations
            .iter()
            .filter(|&&(left, _)| is_closed && is_own(left))
            .map(|&(left, right)| store.equality(left, right));
        instance.context.iter().copied().chain(equations).collect()
    }

    /// The type of an instance's dictionary function.
    pub(in crate::infer) fn flatten_instance(&'p self, instance: &Instance) -> Outcome<Flat> {
        let mut flattener = Flattener::new(self, &instance.variables);
        self.instance_givens(instance).into_iter().try_for_each(|given| flattener.constraint(given))?;
        let ty = flattener.dictionary(instance.class, &instance.arguments)?;
        Ok(flattener.finish(ty))
    }

    /// The type of a dictionary's constructor.
    pub(in crate::infer) fn flatten_class(&'p self, class: Head) -> Outcome<Flat> {
        let (store, layout) = (self.context.store, self.layout(class)?);
        let methods = self.context.env.classes.get(&class).into_iter().flat_map(|class| &class.methods);
        let fields =
            methods.map(|&method| Ok(self.method_field(&layout, method)?.ty(store))).collect::<Outcome<Types>>()?;
        Ok(Flat { body: store.arrows(&fields, layout.own.body), ..layout.own.clone() })
    }

    pub(in crate::infer) fn selector(&'p self, class: Head, method: Head) -> Outcome<Term> {
        let (store, layout, flat) = (self.context.store, self.layout(class)?, self.flat(method)?);
        let (mut inner, bindings, theta) =
            Elaborator::new(self, Rc::default(), store.constant(method).span).open(&flat, &[], &[])?;
        let own = inner.dictionaries[0].clone();
        let position = self.context.env.classes[&class].methods.iter().position(|&known| known == method).unwrap_or(0);
        let field = inner.field(class, (own.term, own.ty), layout.own.dictionaries.len() + position)?.0;
        let types: Types =
            self.scheme(method)?.bound()[layout.parameters..].iter().map(|variable| theta[variable]).collect();
        let field_type =
            self.method_field(&layout, method)?.specialised(store, &layout.own.variables, &store.spine(own.ty).1);
        let found = inner.instantiate(field, &field_type, &types, 0)?;
        let term = inner.convert(found, store.substitute(flat.body, &theta))?;
        Ok(inner.close(term)?.under(&bindings))
    }

    /// The dictionary function. The faults of its methods are put in `faults`, and each fails only when it is run.
    pub(in crate::infer) fn dictionary_function(
        &'p self,
        original: &Instance,
        faults: &mut Vec<Fault>,
    ) -> Outcome<Term> {
        let (store, instance) = (self.context.store, original.renamed(self.context.store));
        let (class, flat) = (instance.class, self.flatten_instance(&instance)?);
        let (mut inner, bindings, theta) =
            Elaborator::new(self, Rc::default(), instance.span).open(&flat, &[], &instance.variables)?;
        let (ty, layout) = (store.substitute(flat.body, &theta), self.layout(class)?);
        let arguments = store.spine(ty).1;
        let own = layout.own.specialised_all(store, &arguments);
        let constructor = Term::from(TermForm::Constructor(class.dictionary_constructor())).at(&arguments);
        let mut dictionary = inner.instantiate(constructor, &own, &[], 0)?.0;
        let itself = store.fresh("self", Type::ANY);
        inner.add_dictionary(Dictionary {
            constraint: store.substitute(instance.head(store), &theta),
            term: Term::variable(itself),
            ty,
        })?;
        let (members, aliases) = instance
            .members
            .clone()
            .map_or_else(|| self.derived_members(&instance), |members| (members, Map::default()));
        let methods = self.context.env.classes.get(&class).map(|class| class.methods.clone()).unwrap_or_default();
        faults.extend(self.strays(class, &methods, &members));
        for method in methods {
            let field = self.method_field(&layout, method)?.specialised(store, &layout.own.variables, &arguments);
            let name = store.name(method);
            let defined = match crate::declare::definition(members.iter(), &name) {
                Definition::Clauses(mut clauses) => {
                    if let Some(written) = crate::declare::written_signature(members.iter(), &name) {
                        clauses = vec![annotated(&clauses, written)];
                    }
                    self.method(&inner, &instance, method, &clauses, &field, &aliases).map(Some)
                }
                Definition::Unread(fault) => Err(fault.consequent()),
                _ => inner.default_method(method, &field, &arguments[..layout.parameters]),
            };
            let lack = match defined {
                Ok(Some(term)) => {
                    dictionary = dictionary.apply(term);
                    continue;
                }
                Ok(None) => format!("has no method {name}"),
                Err(fault) => {
                    let lack = format!("has a faulty or unread method {name}: {}", plain(fault.message()));
                    faults.push(fault);
                    lack
                }
            };
            let message = format!("the instance {} {lack}", self.context.printer().show(instance.head(store)));
            dictionary = dictionary.apply(inner.error(message, field.ty(store)));
        }
        Ok(inner
            .close(TermForm::LetRec(vec![(itself, ty, dictionary)], Term::variable(itself)).into())?
            .under(&bindings))
    }

    /// Clauses for what is no method. tyfam's classes of `base` have fewer methods than the real ones.
    fn strays(&self, class: Head, methods: &[Head], members: &[Declaration]) -> Option<Fault> {
        let store = self.context.store;
        let names: Vec<_> = methods.iter().map(|&method| store.name(method)).collect();
        let mut clauses = members.iter().filter_map(|member| {
            if let DeclarationForm::Clause(clause) = &member.form { Some(&clause.name) } else { None }
        });
        let Ident { name, span } = clauses.find(|stray| !names.contains(&stray.name))?;
        let fault = Fault::new(*span, format!("`{name}` is not a method of `{}`", store.name(class)))
            .suggest(name, names.iter().map(|name| name.as_str()));
        Some(if self.context.env.is_bundled(store, class) { fault.consequent() } else { fault })
    }

    fn method(
        &'p self,
        scope: &Elaborator,
        instance: &Instance,
        method: Head,
        clauses: &[Rc<Clause>],
        field: &Flat,
        aliases: &Map<crate::syntax::Name, Head>,
    ) -> Outcome<Term> {
        let (store, general) = (self.context.store, self.scheme(method)?);
        let (shared, own) = general.variables.split_at(instance.arguments.len());
        let mut theta: crate::types::Substitution =
            shared.iter().map(|&(variable, _)| variable).zip(instance.arguments.iter().copied()).collect();
        for &(variable, _) in own {
            theta.insert(
                variable,
                store.fresh(store.variable_name(variable), store.substitute(store.kind_of(variable), &theta)),
            );
        }
        let variables =
            own.iter().map(|&(variable, _)| (theta[&variable], crate::types::Visibility::Inferred)).collect();
        let scheme = Scheme {
            variables,
            context: general.context[1..].iter().map(|&given| store.substitute(given, &theta)).collect(),
            body: store.substitute(general.body, &theta),
        };
        let home = if instance.members.is_some() {
            Some(instance.scope)
        } else {
            self.context.env.modules.get("Prelude").map(|prelude| prelude.scope)
        };
        let mut inferer = Inferer::new(self, home.unwrap_or(instance.scope));
        inferer.aliases = aliases.clone();
        inferer.assume(&instance.variables, &[&self.instance_givens(instance)[..], &[instance.head(store)]].concat());
        inferer
            .kinder
            .variables
            .extend(instance.variables.iter().map(|&variable| (store.variable_name(variable), variable)));
        let body = inferer
            .signed(&surface::Definition::of(clauses, None), &Signature::opaque(scheme.clone(), Some(instance.span)))?;
        Elaborator { solution: inferer.conclude()?, ..scope.clone() }.generalised(field, &scheme.bound(), &body)
    }
}

/// Clauses under an instance's own signature for them, as the one clause `m = (\cases …) :: σ`.
fn annotated(clauses: &[Rc<Clause>], signature: &TypeExpr) -> Rc<Clause> {
    let (name, alternatives) =
        (clauses[0].name.clone(), clauses.iter().map(|clause| clause.alternative.clone()).collect());
    let function = Expr::new(ExprForm::Lambda(alternatives), name.span);
    let body = Expr::new(ExprForm::Annotated(function, signature.clone()), signature.span);
    Rc::new(Clause { name, alternative: Alternative::plain(Vec::new(), body) })
}

impl Elaborator<'_> {
    fn default_method(&self, method: Head, field: &Flat, class_arguments: &[Type]) -> Outcome<Option<Term>> {
        let Some(default) = self.program.default_name(method) else { return Ok(None) };
        let (mut inner, bindings, theta) = self.open(field, &[], &[])?;
        let own = field.variables[..field.variables.len() - field.results.len()].iter().map(|variable| theta[variable]);
        let found = inner.instantiate(
            TermForm::Global(default).into(),
            &*self.program.flat(method)?,
            &class_arguments.iter().copied().chain(own).collect::<Types>(),
            0,
        )?;
        let term = inner.convert(found, self.store.substitute(field.body, &theta))?;
        Ok(Some(inner.close(term)?.under(&bindings)))
    }
}
