//! `Γ ⊢ e ⇐ τ`

use super::wanted::Cause;
use super::{Inferer, Local};
use crate::declare::kinds::lookup;
use crate::env::{Lookup, Namespace, Scheme};
use crate::infer::typed::{Body, Form, Reference, Typed};
use crate::syntax::ast::TypeExpr;
use crate::syntax::fixity::{self, Fixity};
use crate::syntax::term_ast::{Alternative, Expr, ExprForm};
use crate::syntax::{Fault, Name, Outcome, Span, deep, name};
use crate::types::{Head, Sort, Substitution, Type, Visibility};

/// The names of GHC's Prelude that tyfam's lacks.
const UNPROVIDED: &str = include_str!("../../../prelude/unprovided.txt");

impl Inferer<'_> {
    /// What a `Name` or a `Standard` refers to.
    fn resolve(&self, expr: &Expr) -> Outcome<Result<&Local, Head>> {
        let context = self.kinder.context;
        let name = match &*expr.form {
            ExprForm::Name(name) => name,
            ExprForm::Standard(name) => {
                return context
                    .env
                    .standard("Prelude", Namespace::Value, name)
                    .map(Err)
                    .ok_or_else(|| Fault::new(expr.span, format!("the Prelude lacks `{name}`")));
            }
            _ => return Err(Fault::new(expr.span, "expected a name")),
        };
        if let Some(found) = self
            .locals
            .iter()
            .rfind(|local| local.name == *name)
            .map(Ok)
            .or(self.aliases.get(name).map(|&head| Err(head)))
        {
            return Ok(found);
        }
        lookup(context, Namespace::Value, name, expr.span).map(Err).map_err(|fault| {
            let is_type = context.env.lookup(context.scope, Namespace::Type, name) != Lookup::Missing;
            match () {
                _ if UNPROVIDED.split_whitespace().any(|known| known == name::unqualified(name)) => {
                    fault.help("tyfam's Prelude is smaller than GHC's").consequent()
                }
                _ if is_type => fault.help(format!("`{name}` is a type: `:reduce` and `:kind` take types")),
                _ if context.env.scope(context.scope).lacks_values => fault.consequent(),
                _ => fault.suggest(name, self.locals.iter().map(|local| local.name.as_str())),
            }
        })
    }

    pub(super) fn constructor(&self, expr: &Expr) -> Outcome<Head> {
        match self.resolve(expr)? {
            Err(head) if self.store.sort(head) == Sort::Constructor => Ok(head),
            _ => Err(Fault::new(expr.span, "this is not a constructor that tyfam has read").consequent()),
        }
    }

    /// An operator chain as nested applications, made by `combine`.
    pub(super) fn associate<T: Clone>(
        &self,
        operands: &[T],
        operators: &[Expr],
        combine: &dyn Fn(&Expr, T, T) -> T,
    ) -> Outcome<T> {
        fn build<T: Clone>(
            chain: &fixity::Chain,
            at: usize,
            operands: &[T],
            operators: &[Expr],
            combine: &dyn Fn(&Expr, T, T) -> T,
        ) -> T {
            let side = |inner: Option<usize>, beside: usize| {
                inner.map_or_else(
                    || operands[beside].clone(),
                    |inner| deep(|| build(chain, inner, operands, operators, combine)),
                )
            };
            combine(&operators[at], side(chain.sides[at].0, at), side(chain.sides[at].1, at + 1))
        }
        let fixity = |operator: &Expr| -> Outcome<(Fixity, Span)> {
            Ok((
                self.resolve(operator)?.map_or_else(|head| self.store.constant(head).fixity, |local| local.fixity),
                operator.span,
            ))
        };
        let chain = fixity::resolve(&operators.iter().map(fixity).collect::<Outcome<Vec<_>>>()?)?;
        Ok(build(&chain, chain.root, operands, operators, combine))
    }

    pub(super) fn check(&mut self, expr: &Expr, expected: Type) -> Outcome<Typed> {
        let span = expr.span;
        if self.program.context.budget.is_interrupted() {
            return Err(Fault::new(span, "interrupted").at_limit());
        }
        let matched = |body, what: &str| Typed::new(Form::Match { result: expected, body, what: what.into() }, span);
        deep(|| match &*expr.form {
            ExprForm::Literal(literal) => self
                .fit(crate::cfc::literal_type(self.store, literal), expected, span)
                .map(|()| Typed::new(Form::Literal(literal.clone()), span)),
            ExprForm::Infix(operands, operators) => {
                let applied = self.associate(operands, operators, &|operator, left, right| {
                    operator.clone().apply(left).apply(right)
                })?;
                self.check(&applied, expected)
            }
            ExprForm::Lambda(alternatives) => {
                self.function(&alternatives.iter().collect::<Vec<_>>(), expected, "a lambda".into(), span)
            }
            ExprForm::Let(declarations, body) => {
                let scope = self.enter();
                let (bindings, body) = (self.bindings(declarations)?, self.check(body, expected)?);
                self.leave(scope);
                Ok(matched(Body::Let(bindings, Body::Done(body).into()), "let"))
            }
            ExprForm::Case(scrutinee, alternatives) => {
                let ty = self.unknown();
                let scrutinee = self.check(scrutinee, ty)?;
                let rows = alternatives
                    .iter()
                    .map(|alternative| self.row(alternative, &[ty], expected))
                    .collect::<Outcome<_>>()?;
                Ok(matched(Body::Case(scrutinee, rows), "a case"))
            }
            ExprForm::Annotated(inner, written) => self.annotated(inner, written, expected, span),
            ExprForm::Name(_) | ExprForm::Standard(_) | ExprForm::Apply(..) | ExprForm::TypeApply(..) => {
                self.application(expr, expected)
            }
        })
    }

    /// The parameter and the result of a function type.
    fn arrow(&mut self, ty: Type, is_expected: bool, span: Span) -> Outcome<(Type, Type)> {
        if let Some(parts) = self.store.as_arrow(self.kinder.metas.head_form(ty)) {
            return Ok(parts);
        }
        let (from, to) = (self.unknown(), self.unknown());
        let arrow = self.store.arrow(from, to);
        if is_expected { self.fit(arrow, ty, span) } else { self.fit(ty, arrow, span) }.map(|()| (from, to))
    }

    pub(super) fn function(
        &mut self,
        alternatives: &[&Alternative],
        expected: Type,
        what: Name,
        span: Span,
    ) -> Outcome<Typed> {
        let arity = alternatives.first().map_or(1, |first| first.patterns.len());
        if let Some(odd) = alternatives.iter().skip(1).find(|other| other.patterns.len() != arity || arity == 0) {
            let why = if arity == 0 { "is defined twice" } else { "has clauses with different numbers of arguments" };
            return Err(Fault::new(odd.span, format!("{what} {why}")).label(alternatives[0].span, "the first is here"));
        }
        let (mut parameters, mut result) = (crate::types::Types::new(), expected);
        for _ in 0..arity {
            let (parameter, rest) = self.arrow(result, true, span)?;
            parameters.push(parameter);
            result = rest;
        }
        let rows = alternatives
            .iter()
            .map(|alternative| self.row(alternative, &parameters, result))
            .collect::<Outcome<_>>()?;
        Ok(Typed::new(Form::Function { parameters, result, rows, what }, span))
    }

    /// The result is fitted before the arguments are checked, so that what is expected reaches into them.
    fn application(&mut self, expr: &Expr, expected: Type) -> Outcome<Typed> {
        let (mut head, mut arguments, mut types) = (expr, Vec::new(), Vec::new());
        while let ExprForm::Apply(function, argument) = &*head.form {
            arguments.push(argument);
            head = function;
        }
        while let ExprForm::TypeApply(function, ty) = &*head.form {
            types.insert(0, ty);
            head = function;
        }
        let (mut typed, mut ty) = match &*head.form {
            ExprForm::Name(_) | ExprForm::Standard(_) => self.name(head, &types)?,
            _ if !types.is_empty() => {
                return Err(Fault::new(types[0].span, "a type argument must follow a name").consequent());
            }
            _ => {
                let ty = self.unknown();
                (self.check(head, ty)?, ty)
            }
        };
        let (mut parameters, mut applied) = (Vec::new(), head.span);
        for argument in arguments.iter().rev() {
            let (parameter, rest) = self.arrow(ty, false, applied)?;
            parameters.push(parameter);
            (ty, applied) = (rest, applied.to(argument.span));
        }
        self.fit(ty, expected, expr.span)?;
        for (argument, parameter) in arguments.into_iter().rev().zip(parameters) {
            typed = Typed::new(Form::Apply(typed, self.check(argument, parameter)?), expr.span);
        }
        Ok(typed)
    }

    fn name(&mut self, expr: &Expr, types: &[&TypeExpr]) -> Outcome<(Typed, Type)> {
        let (name, reference, scheme) = match self.resolve(expr)? {
            Ok(local) if local.is_recursive_use => {
                return Ok((Typed::new(Form::Name(local.reference, None), expr.span), local.scheme.body));
            }
            Ok(local) => (local.name.clone(), local.reference, local.scheme.clone()),
            Err(head) => {
                (self.store.name(head), Reference::Global(head), self.program.scheme_for_use(head, expr.span)?)
            }
        };
        self.instantiate(&name, reference, &scheme, types, expr.span)
    }

    pub(super) fn instantiate(
        &mut self,
        name: &Name,
        reference: Reference,
        scheme: &Scheme,
        types: &[&TypeExpr],
        span: Span,
    ) -> Outcome<(Typed, Type)> {
        let (store, mut theta, mut written) = (self.store, Substitution::default(), types.iter());
        if scheme.context.iter().chain([&scheme.body]).any(|&ty| store.has_polytype(ty)) {
            return Err(Fault::new(
                span,
                format!("`{name}` has a type of higher rank, which tyfam does not infer with"),
            )
            .consequent());
        }
        for &(variable, how) in &scheme.variables {
            let kind = store.substitute(self.zonk(store.kind_of(variable)), &theta);
            let ty = match (how != Visibility::Inferred).then(|| written.next()).flatten() {
                Some(written) => self.written_type(written, kind)?,
                None => self.fresh(store.variable_name(variable), kind),
            };
            theta.insert(variable, ty);
        }
        if let Some(extra) = written.next() {
            return Err(Fault::new(extra.span, format!("`{name}` takes no more type arguments"))
                .help("only the variables of a signature can be given"));
        }
        for &constraint in &scheme.context {
            self.want(store.substitute(self.zonk(constraint), &theta), Cause::Use(name.clone()), span);
        }
        let types = scheme.variables.iter().map(|(variable, _)| theta[variable]).collect();
        let ty = if theta.is_empty() { scheme.body } else { store.substitute(self.zonk(scheme.body), &theta) };
        Ok((Typed::new(Form::Name(reference, Some(types)), span), ty))
    }

    /// A type in a term, over the variables in scope.
    pub(super) fn written_type(&mut self, written: &TypeExpr, kind: Type) -> Outcome<Type> {
        self.kinder.allows_wildcards = true;
        let ty = self.kinder.check(written, kind);
        self.kinder.allows_wildcards = false;
        let ty = ty?;
        if self.store.has_polytype(ty) {
            return Err(Fault::new(written.span, "tyfam does not infer with a `forall` or a context here").consequent());
        }
        self.want_guards(ty, written.span);
        Ok(ty)
    }
}
