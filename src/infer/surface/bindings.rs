//! Definitions, with signatures and without.

use super::generalise::Level;
use super::{Inferer, Local, Signature};
use crate::declare::order::components;
use crate::env::Scheme;
use crate::infer::free::free_names;
use crate::infer::typed::{Binding, Reference, Typed};
use crate::syntax::ast::{Declaration, DeclarationForm, Ident};
use crate::syntax::term_ast::{Alternative, Clause, Expr, WHOLE_PATTERN};
use crate::syntax::{Fault, Name, Outcome};
use crate::types::{Head, OrderedMap, Type};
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
        let Ident { name, span } = &definition.name;
        let what =
            if name.starts_with(WHOLE_PATTERN) { "a pattern binding".into() } else { format!("`{name}`").into() };
        self.function(&definition.alternatives, ty, what, *span)
    }

    pub(in crate::infer) fn signed(&mut self, definition: &Definition, signature: &Signature) -> Outcome<Typed> {
        self.under_scheme(signature, |inferer| inferer.clauses(definition, signature.scheme.body))
    }

    /// Brings a definition into scope. A local one is known by its `variable`.
    fn introduce(&mut self, definition: &Definition, variable: Type, scheme: Scheme, is_recursive_use: bool) {
        let (reference, fixity) = match definition.global {
            Some(head) => (Reference::Global(head), self.store.constant(head).fixity),
            None => (Reference::Local(variable), self.fixities.get(&variable).copied().unwrap_or_default()),
        };
        self.locals.push(Local { name: definition.name.name.clone(), reference, scheme, is_recursive_use, fixity });
    }

    /// Infers definitions that use each other, and brings them into scope.
    pub(in crate::infer) fn group(&mut self, members: &[(&Definition, Type)]) -> Outcome<Vec<Binding>> {
        let (scope, mark) = (self.enter(), self.mark());
        self.span = members[0].0.name.span;
        self.kinder.metas.level += 1;
        let types: Vec<_> = members.iter().map(|_| self.unknown()).collect();
        for (&(definition, variable), &ty) in members.iter().zip(&types) {
            self.introduce(definition, variable, Scheme::plain(ty), true);
        }
        let bodies = members.iter().zip(&types).map(|(&(definition, _), &ty)| self.clauses(definition, ty));
        let bodies: Vec<_> = bodies.collect::<Outcome<_>>()?;
        self.leave(scope);
        let level = match members[0].0 {
            Definition { global: Some(_), .. } => Level::Top,
            Definition { name, .. } if name.name.starts_with(WHOLE_PATTERN) => Level::Pattern,
            _ => Level::Local,
        };
        let (schemes, mut bindings) = (self.generalise(&types, mark, level, members[0].0.name.span)?, Vec::new());
        for ((&(definition, variable), scheme), body) in members.iter().zip(schemes).zip(bodies) {
            self.introduce(definition, variable, scheme.clone(), false);
            bindings.push(Binding { variable, scheme, body });
        }
        Ok(bindings)
    }

    /// A closed expression, generalised. With `is_ground`, its type has no variable left, so that it can run.
    pub(in crate::infer) fn expression(&mut self, expr: &Expr, is_ground: bool) -> Outcome<Binding> {
        let mark = self.mark();
        (self.infers_guards, self.span) = (true, expr.span);
        self.kinder.metas.level += 1;
        let ty = self.unknown();
        let body = self.check(expr, ty)?;
        self.kinder.metas.level -= 1;
        let scheme =
            if is_ground { Scheme::plain(ty) } else { self.generalise(&[ty], mark, Level::Top, expr.span)?.remove(0) };
        Ok(Binding { variable: Type::ANY, scheme, body })
    }

    /// The declarations of a `let` or a `where`. They stay in scope.
    pub(super) fn bindings(&mut self, declarations: &[Declaration]) -> Outcome<Vec<Binding>> {
        let definitions = definitions(declarations);
        let variables: Vec<_> = definitions.keys().map(|&name| self.store.fresh(name.clone(), Type::ANY)).collect();
        let position = |Ident { name, span }: &Ident| {
            definitions.get_index_of(name).ok_or_else(|| Fault::new(*span, format!("`{name}` has no definition here")))
        };
        let mut signatures = vec![None; definitions.len()];
        for declaration in declarations {
            match &declaration.form {
                DeclarationForm::Fixity(fixity, names) => {
                    for name in names {
                        self.fixities.insert(variables[position(name)?], *fixity);
                    }
                }
                DeclarationForm::Signature(names, written) => {
                    for name in names {
                        if signatures[position(name)?].replace(self.local_signature(written)?).is_some() {
                            return Err(Fault::new(name.span, format!("`{}` has two signatures", name.name)));
                        }
                    }
                }
                _ => {}
            }
        }
        let (mut edges, mut bindings) = (Vec::new(), Vec::new());
        for (user, definition) in definitions.values().enumerate() {
            if let Some(Signature { scheme, .. }) = &signatures[user] {
                self.introduce(definition, variables[user], scheme.clone(), false);
            }
            let names = free_names(definition.alternatives.iter().copied());
            let used = names.iter().filter_map(|name| definitions.get_index_of(name));
            edges.extend(used.filter(|&used| signatures[used].is_none()).map(|used| (user, used)));
        }
        for members in components(definitions.len(), &edges, |members| members[0]) {
            let group: Vec<_> = members.iter().map(|&member| (&definitions[member], variables[member])).collect();
            match (signatures[members[0]].take(), group[0]) {
                (Some(signature), (definition, variable)) => {
                    bindings.push(Binding {
                        variable,
                        body: self.signed(definition, &signature)?,
                        scheme: signature.scheme,
                    });
                }
                (None, _) => bindings.extend(self.group(&group)?),
            }
        }
        Ok(bindings)
    }
}

fn definitions(declarations: &[Declaration]) -> OrderedMap<&Name, Definition<'_>> {
    let mut found = OrderedMap::<_, Definition>::default();
    for declaration in declarations {
        if let DeclarationForm::Clause(clause) = &declaration.form {
            let new = || Definition { name: clause.name.clone(), global: None, alternatives: Vec::new() };
            found.entry(&clause.name.name).or_insert_with(new).alternatives.push(&clause.alternative);
        }
    }
    found
}
