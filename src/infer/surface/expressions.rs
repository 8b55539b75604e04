//! `Γ ⊢ e ⇐ τ`

use super::{Inferer, Signature};
use crate::cfc::literal_type;
use crate::infer::typed::{Body, Form, Typed};
use crate::report::prose::count;
use crate::syntax::term_ast::{Alternative, Expr, ExprForm, Pattern};
use crate::syntax::{Fault, Name, Outcome, Span, deep};
use crate::types::{Type, Types};

impl Inferer<'_> {
    pub(super) fn check(&mut self, expr: &Expr, expected: Type) -> Outcome<Typed> {
        if self.program.context.budget.is_interrupted() {
            return Err(Fault::new(expr.span, "interrupted").at_limit());
        }
        deep(|| match self.as_scheme(expected, expr.span)? {
            Some(scheme) => {
                let signature = Signature::opaque(scheme, self.signature);
                let body = self.under_scheme(&signature, |inner| inner.check(expr, signature.scheme.body))?;
                Ok(Typed::new(Form::Abstract(signature.scheme, body), expr.span))
            }
            None => self.check_form(expr, expected),
        })
    }

    fn check_form(&mut self, expr: &Expr, expected: Type) -> Outcome<Typed> {
        let span = expr.span;
        self.span = span;
        let matched = |body, what: &str| Typed::new(Form::Match { result: expected, body, what: what.into() }, span);
        let simpler = match &*expr.form {
            ExprForm::Name(_)
            | ExprForm::Standard(_)
            | ExprForm::Apply(..)
            | ExprForm::TypeApply(..)
            | ExprForm::Annotated(..) => {
                return self.application(expr, expected);
            }
            ExprForm::Literal(literal) => {
                self.fit(literal_type(self.store, literal), expected, span)?;
                return Ok(Typed::new(Form::Literal(literal.clone()), span));
            }
            ExprForm::Lambda(alternatives) => {
                return self.function(&alternatives.iter().collect::<Vec<_>>(), expected, "a lambda".into(), span);
            }
            ExprForm::Let(declarations, body) => {
                let scope = self.enter();
                let (bindings, body) = (self.bindings(declarations)?, self.check(body, expected)?);
                self.leave(scope);
                return Ok(matched(Body::Let(bindings, Body::Done(body).into()), "let"));
            }
            ExprForm::Case(scrutinee, alternatives) => {
                let ty = self.subject_type(alternatives.first().and_then(|first| first.patterns.first()));
                let scrutinee = self.check(scrutinee, ty)?;
                let rows = alternatives.iter().map(|alternative| self.row(alternative, &[ty], expected));
                return Ok(matched(Body::Case(scrutinee, rows.collect::<Outcome<_>>()?), "a `case`"));
            }
            ExprForm::Infix(operands, operators) => self.associate(operands, operators, &|operator, left, right| {
                // As in GHC, `$` is application itself, so its argument may be polymorphic.
                if self.is_standard(operator, "$") { left } else { operator.clone().apply(left) }.apply(right)
            })?,
            ExprForm::Section(section) => self.section(section, span)?,
            ExprForm::Record(base, fields) => self.record(base, fields, span)?,
            ExprForm::Bind { pattern, action, rest } => {
                let failure =
                    Expr::standard("fail", [Expr::string("a pattern in `do` does not match", span)], pattern.span);
                let continuation =
                    Expr::matcher(pattern.clone(), rest.clone(), self.can_fail(pattern).then_some(failure));
                Expr::standard(">>=", [action.clone(), continuation], span)
            }
            ExprForm::Hole => {
                self.holes.push((span, expected));
                Expr::standard("undefined", [], span)
            }
        };
        self.check(&simpler, expected)
    }

    /// The type of what a pattern is matched against. A condition is `Bool` at once, so that it takes the blame.
    pub(super) fn subject_type(&mut self, pattern: Option<&Pattern>) -> Type {
        if pattern.is_some_and(Pattern::is_condition) { Type::BOOL } else { self.unknown() }
    }

    /// The parameter and the result of a function type. `fit` makes the type one, if it is not one yet.
    pub(super) fn arrow(
        &mut self,
        ty: Type,
        fit: impl FnOnce(&mut Self, Type) -> Outcome<()>,
    ) -> Outcome<(Type, Type)> {
        if let Some(parts) = self.store.as_arrow(self.kinder.metas.head_form(ty)) {
            return Ok(parts);
        }
        let (from, to) = (self.unknown(), self.unknown());
        fit(self, self.store.arrow(from, to)).map(|()| (from, to))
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
        let (mut parameters, mut result) = (Types::new(), expected);
        for taken in 0..arity {
            if let ([only], 1.., Some(_)) = (alternatives, taken, self.as_scheme(result, span)?) {
                return self.function(&[&split(only, taken)], expected, what, span);
            }
            let (parameter, rest) = self.arrow(result, |inferer, arrow| {
                inferer.fit(arrow, result, span).map_err(|fault| {
                    let (has, takes) =
                        (count(arity, "argument"), if taken == 0 { "none".into() } else { taken.to_string() });
                    let message = format!("{what} has {has}, but its type `{}` takes {takes}", inferer.show(expected));
                    inferer.reworded(fault, message, result)
                })
            })?;
            parameters.push(parameter);
            result = rest;
        }
        let rows = alternatives.iter().map(|alternative| self.row(alternative, &parameters, result));
        let rows = rows.collect::<Outcome<_>>()?;
        Ok(Typed::new(Form::Function { parameters, result, rows, what }, span))
    }
}

/// `f p q = e` as `f p = \q -> e`, for a type that has a `forall` or a context between the two.
fn split(alternative: &Alternative, outer: usize) -> Alternative {
    let (first, rest) = alternative.patterns.split_at(outer);
    let inner = Alternative { patterns: rest.to_vec(), ..alternative.clone() };
    Alternative::plain(first.to_vec(), Expr::new(ExprForm::Lambda(vec![inner]), alternative.span))
}
