//! Patterns and the rows that they head. A constructor's existentials and context hold for the rest of its row.

use super::{Inferer, Local};
use crate::declare::kinds::distinct;
use crate::env::Scheme;
use crate::infer::typed::{Body, Pattern, Reference, Row, Test};
use crate::report::prose::count;
use crate::syntax::term_ast::{self as written, Alternative, Expr, Guarded, Literal, PatternForm};
use crate::syntax::{Fault, Outcome, Span, deep};
use crate::types::{Substitution, Type, Types};

impl Inferer<'_> {
    pub(super) fn row(&mut self, alternative: &Alternative, parameters: &[Type], result: Type) -> Outcome<Row> {
        let (scope, mut variables) = (self.enter(), Vec::new());
        alternative.patterns.iter().for_each(|pattern| pattern.variables(&mut variables));
        distinct(variables.iter())?;
        let patterns = alternative
            .patterns
            .iter()
            .zip(parameters)
            .map(|(pattern, &ty)| self.pattern(pattern, ty))
            .collect::<Outcome<_>>()?;
        let bindings = self.bindings(&alternative.locals)?;
        let bodies = alternative
            .bodies
            .iter()
            .map(|Guarded { guards, body }| self.guarded(guards, body, result))
            .collect::<Outcome<_>>()?;
        self.leave(scope);
        Ok(Row { patterns, body: Body::Let(bindings, Body::Either(bodies).into()) })
    }

    fn guarded(&mut self, guards: &[(written::Pattern, Expr)], body: &Expr, result: Type) -> Outcome<Body> {
        let Some(((pattern, tested), rest)) = guards.split_first() else {
            return self.check(body, result).map(Body::Done);
        };
        let (scope, ty) = (self.enter(), self.unknown());
        // A Boolean guard should be blamed for not being one.
        if matches!(&*pattern.form, PatternForm::Construct(constructor, _) if matches!(*constructor.form, written::ExprForm::Standard("True")))
        {
            self.fit(Type::BOOL, ty, tested.span)?;
        }
        let tested = self.check(tested, ty)?;
        let row = Row { patterns: vec![self.pattern(pattern, ty)?], body: deep(|| self.guarded(rest, body, result))? };
        self.leave(scope);
        Ok(Body::Case(tested, vec![row]))
    }

    fn pattern(&mut self, pattern: &written::Pattern, ty: Type) -> Outcome<Pattern> {
        let (span, testing) = (pattern.span, |test| Pattern { names: Types::new(), test });
        deep(|| match &*pattern.form {
            PatternForm::Wildcard => Ok(testing(Test::None)),
            PatternForm::Bind(name, inner) => {
                let variable = self.store.fresh(name.clone(), Type::ANY);
                let (reference, scheme) = (Reference::Local(variable), Scheme::plain(ty));
                self.locals.push(Local {
                    name: name.clone(),
                    reference,
                    scheme,
                    is_recursive_use: false,
                    fixity: Default::default(),
                });
                let mut inner = self.pattern(inner, ty)?;
                inner.names.push(variable);
                Ok(inner)
            }
            PatternForm::Literal(Literal::String(text)) => {
                self.fit(self.store.app(Type::LIST, Type::CHAR), ty, span)?;
                let characters = text
                    .chars()
                    .map(|character| written::Pattern::new(PatternForm::Literal(Literal::Char(character)), span));
                self.pattern(&written::Pattern::list(characters, span), ty)
            }
            PatternForm::Literal(literal) => self
                .fit(crate::cfc::literal_type(self.store, literal), ty, span)
                .map(|()| testing(Test::Literal(literal.clone()))),
            PatternForm::Construct(constructor, fields) => {
                self.constructor_pattern(constructor, fields, ty, span).map(testing)
            }
            PatternForm::Infix(operands, operators) => {
                let combine = |operator: &Expr, left: written::Pattern, right: written::Pattern| {
                    let span = left.span.to(right.span);
                    written::Pattern::new(PatternForm::Construct(operator.clone(), vec![left, right]), span)
                };
                self.pattern(&self.associate(operands, operators, &combine)?, ty)
            }
            PatternForm::Annotated(inner, annotation) => {
                self.kinder
                    .bind_free([annotation])
                    .into_iter()
                    .for_each(|(variable, _)| self.kinder.metas.adopt(variable));
                let annotated = self.written_type(annotation, Type::TYPE)?;
                self.fit(annotated, ty, span)?;
                self.pattern(inner, annotated)
            }
        })
    }

    fn constructor_pattern(
        &mut self,
        constructor: &Expr,
        fields: &[written::Pattern],
        ty: Type,
        span: Span,
    ) -> Outcome<Test> {
        let (store, head) = (self.store, self.constructor(constructor)?);
        let worker = self
            .program
            .worker(head)
            .ok_or_else(|| Fault::new(span, "this constructor's declaration was refused").consequent())?;
        if fields.len() != worker.fields.len() {
            return Err(Fault::new(
                span,
                format!(
                    "`{}` has {}, but this pattern has {}",
                    store.name(head),
                    count(worker.fields.len(), "field"),
                    fields.len()
                ),
            ));
        }
        let (mut theta, mut existentials) = (Substitution::default(), Types::new());
        for (position, variable) in worker.scheme.bound().into_iter().enumerate() {
            let (name, kind) = (store.variable_name(variable), store.substitute(store.kind_of(variable), &theta));
            let copy = if position < worker.universals { self.fresh(name, kind) } else { store.fresh(name, kind) };
            existentials.extend((position >= worker.universals).then_some(copy));
            theta.insert(variable, copy);
        }
        self.fit(store.substitute(worker.scheme.body, &theta), ty, span)?;
        if !existentials.is_empty() || !worker.scheme.context.is_empty() {
            self.assume(
                &existentials,
                &worker.scheme.context.iter().map(|&given| store.substitute(given, &theta)).collect::<Vec<_>>(),
            );
        }
        let fields = fields
            .iter()
            .zip(&worker.fields)
            .map(|(field, &ty)| self.pattern(field, store.substitute(ty, &theta)))
            .collect::<Outcome<_>>()?;
        Ok(Test::Constructor(head, existentials, fields))
    }
}
