//! Definitions, with signatures and without.

use super::{Inferer, Local};
use crate::declare::checks::guards::missing;
use crate::declare::order::components;
use crate::env::Scheme;
use crate::infer::free::free_names;
use crate::infer::typed::{Binding, Body, Form, Reference, Typed};
use crate::syntax::ast::{Declaration, DeclarationForm, Ident, TypeExpr};
use crate::syntax::term_ast::{Alternative, Clause, Expr};
use crate::syntax::{Fault, Name, Outcome, Span};
use crate::types::{Head, Map, OrderedMap, Type, Visibility};
use std::rc::Rc;

/// The clauses of one name.
pub(in crate::infer) struct Definition<'d> {
    pub name: Ident,
    pub global: Option<Head>,
    pub alternatives: Vec<&'d Alternative>,
}

impl<'d> Definition<'d> {
    /// There must be a clause.
    pub fn of(clauses: &'d [Rc<Clause>], global: Option<Head>) -> Self {
        Definition {
            name: clauses[0].name.clone(),
            global,
            alternatives: clauses.iter().map(|clause| &clause.alternative).collect(),
        }
    }
}

impl Inferer<'_> {
    fn clauses(&mut self, definition: &Definition, ty: Type) -> Outcome<Typed> {
        self.function(&definition.alternatives, ty, format!("`{}`", definition.name.name).into(), definition.name.span)
    }

    /// Checks under a scheme's context and variables, which the body may name.
    fn under_scheme(
        &mut self,
        scheme: &Scheme,
        span: Span,
        check: impl FnOnce(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<Typed> {
        if scheme.context.iter().chain([&scheme.body]).any(|&ty| self.store.has_polytype(ty)) {
            return Err(Fault::new(span, "this type has a higher rank, which tyfam does not infer with").consequent());
        }
        let (scope, outer) = (self.enter(), self.signature.replace(span));
        self.assume(&scheme.bound(), &scheme.context);
        let written = scheme.variables.iter().filter(|(_, how)| *how != Visibility::Inferred);
        self.kinder.variables.extend(written.map(|&(variable, _)| (self.store.variable_name(variable), variable)));
        let body = check(self)?;
        self.leave(scope);
        self.signature = outer;
        Ok(body)
    }

    pub(in crate::infer) fn signed(&mut self, definition: &Definition, scheme: &Scheme, span: Span) -> Outcome<Typed> {
        self.under_scheme(scheme, span, |inferer| inferer.clauses(definition, scheme.body))
    }

    /// A signature inside a term. Generated guards are inferred, and the others must hold (§7.1).
    fn local_scheme(&mut self, written: &TypeExpr) -> Outcome<Scheme> {
        let (store, scope) = (self.store, self.enter());
        let mut scheme = self.kinder.scheme(written, Type::TYPE)?;
        // An unknown kind that is no variable's stays an unknown: in `Proxy :: Proxy '[]`, the use decides it.
        if scheme.variables.iter().all(|&(_, how)| how == Visibility::Inferred) {
            scheme.variables.clear();
        }
        if self.program.context.env.is_constrained() && !scheme.variables.is_empty() {
            let mut solver = self.solver_under(&[&self.givens[..], &scheme.context].concat());
            let is_own =
                |constraint| scheme.variables.iter().any(|&(variable, _)| store.mentions(constraint, variable));
            let lacks = missing(&mut solver, scheme.body);
            let inferred: Vec<_> = lacks
                .iter()
                .filter(|lack| lack.is_generated(&solver) && is_own(lack.constraint))
                .map(|lack| lack.constraint)
                .collect();
            scheme.context.extend(inferred);
        }
        self.assume(&scheme.bound(), &scheme.context);
        self.want_guards(scheme.body, written.span);
        self.leave(scope);
        Ok(scheme)
    }

    /// `e :: σ` is `let x :: σ; x = e in x`.
    pub(super) fn annotated(&mut self, inner: &Expr, written: &TypeExpr, expected: Type, span: Span) -> Outcome<Typed> {
        let scheme = self.local_scheme(written)?;
        if scheme.variables.is_empty() && scheme.context.is_empty() && !self.store.has_polytype(scheme.body) {
            let outer = self.signature.replace(written.span);
            let typed = self.check(inner, scheme.body)?;
            self.signature = outer;
            return self.fit(scheme.body, expected, span).map(|()| typed);
        }
        let body = self.under_scheme(&scheme, written.span, |inferer| inferer.check(inner, scheme.body))?;
        let variable = self.store.fresh("annotated", Type::ANY);
        let (used, ty) = self.instantiate(&"the annotation".into(), Reference::Local(variable), &scheme, &[], span)?;
        self.fit(ty, expected, span)?;
        let body = Body::Let(vec![Binding { variable, scheme, body }], Body::Done(used).into());
        Ok(Typed::new(Form::Match { result: expected, body, what: Name::default() }, span))
    }

    /// Infers definitions that use each other, and brings them into scope.
    pub(in crate::infer) fn group(&mut self, definitions: &[&Definition], variables: &[Type]) -> Outcome<Vec<Binding>> {
        let (scope, first) = (self.enter(), self.wanted.len());
        self.kinder.metas.level += 1;
        let types: Vec<_> = definitions.iter().map(|_| self.unknown()).collect();
        let local = |inferer: &Self, position: usize, scheme, is_recursive_use| {
            let Definition { name, global, .. } = definitions[position];
            let fixity = global.map_or_else(
                || inferer.fixities.get(&variables[position]).copied().unwrap_or_default(),
                |head| inferer.store.constant(head).fixity,
            );
            Local {
                name: name.name.clone(),
                reference: global.map_or(Reference::Local(variables[position]), Reference::Global),
                scheme,
                is_recursive_use,
                fixity,
            }
        };
        types
            .iter()
            .enumerate()
            .for_each(|(position, &ty)| self.locals.push(local(self, position, Scheme::plain(ty), true)));
        let bodies: Vec<_> = definitions
            .iter()
            .zip(&types)
            .map(|(definition, &ty)| self.clauses(definition, ty))
            .collect::<Outcome<_>>()?;
        self.leave(scope);
        let schemes = self.generalise(&types, first, definitions[0].name.span)?;
        schemes
            .iter()
            .enumerate()
            .for_each(|(position, scheme)| self.locals.push(local(self, position, scheme.clone(), false)));
        Ok(bodies
            .into_iter()
            .zip(schemes)
            .zip(variables)
            .map(|((body, scheme), &variable)| Binding { variable, scheme, body })
            .collect())
    }

    /// A closed expression, generalised. With `is_ground`, its type has no variable left, so that it can run.
    pub(in crate::infer) fn expression(&mut self, expr: &Expr, is_ground: bool) -> Outcome<Binding> {
        self.kinder.metas.level += 1;
        let ty = self.unknown();
        let body = self.check(expr, ty)?;
        self.kinder.metas.level -= 1;
        let scheme = if is_ground { Scheme::plain(ty) } else { self.generalise(&[ty], 0, expr.span)?.remove(0) };
        Ok(Binding { variable: Type::ANY, scheme, body })
    }

    /// The declarations of a `let` or a `where`. They stay in scope.
    pub(super) fn bindings(&mut self, declarations: &[Declaration]) -> Outcome<Vec<Binding>> {
        let (store, mut definitions) = (self.store, OrderedMap::<&Name, Definition>::default());
        for declaration in declarations {
            if let DeclarationForm::Clause(clause) = &declaration.form {
                let new = || Definition { name: clause.name.clone(), global: None, alternatives: Vec::new() };
                definitions.entry(&clause.name.name).or_insert_with(new).alternatives.push(&clause.alternative);
            }
        }
        let variables: Vec<_> = definitions.keys().map(|&name| store.fresh(name.clone(), Type::ANY)).collect();
        let position = |name: &Ident| {
            definitions
                .get_index_of(&name.name)
                .ok_or_else(|| Fault::new(name.span, format!("`{}` has no definition here", name.name)))
        };
        let mut signatures = Map::default();
        for declaration in declarations {
            match &declaration.form {
                DeclarationForm::Fixity(fixity, names) => names
                    .iter()
                    .try_for_each(|name| position(name).map(|at| _ = self.fixities.insert(variables[at], *fixity)))?,
                DeclarationForm::Signature(names, written) => {
                    names.iter().try_for_each(|name| {
                        Outcome::Ok(_ = signatures.insert(position(name)?, (self.local_scheme(written)?, written.span)))
                    })?;
                }
                _ => {}
            }
        }
        for (&at, (scheme, _)) in &signatures {
            let (name, fixity) =
                (definitions[at].name.name.clone(), self.fixities.get(&variables[at]).copied().unwrap_or_default());
            self.locals.push(Local {
                name,
                reference: Reference::Local(variables[at]),
                scheme: scheme.clone(),
                is_recursive_use: false,
                fixity,
            });
        }
        let uses = |(user, definition): (usize, &Definition)| {
            let used = free_names(definition.alternatives.iter().copied())
                .into_iter()
                .filter_map(|name| definitions.get_index_of(&name));
            used.filter(|used| !signatures.contains_key(used)).map(move |used| (user, used)).collect::<Vec<_>>()
        };
        let (edges, mut bindings): (Vec<_>, _) =
            (definitions.values().enumerate().flat_map(uses).collect(), Vec::new());
        for members in components(definitions.len(), &edges, |members| members[0]) {
            match signatures.get(&members[0]) {
                Some((scheme, span)) => bindings.push(Binding {
                    variable: variables[members[0]],
                    body: self.signed(&definitions[members[0]], scheme, *span)?,
                    scheme: scheme.clone(),
                }),
                None => {
                    let (group, own): (Vec<_>, Vec<_>) =
                        members.iter().map(|&member| (&definitions[member], variables[member])).unzip();
                    bindings.extend(self.group(&group, &own)?);
                }
            }
        }
        Ok(bindings)
    }
}
