//! Patterns and the rows that they head. A constructor's existentials and context hold for the rest of its row.

use super::wanted::Cause;
use super::{Inferer, Local};
use crate::cfc::literal_type;
use crate::declare::kinds::distinct;
use crate::env::Scheme;
use crate::infer::elaborate::Worker;
use crate::infer::typed::{Body, Pattern, Reference, Row, Test};
use crate::report::prose::count;
use crate::syntax::term_ast::{self as written, Alternative, Expr, Guarded, Literal, PatternForm, Qualifier};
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

    fn guarded(&mut self, guards: &[Qualifier], body: &Expr, result: Type) -> Outcome<Body> {
        let Some((first, rest)) = guards.split_first() else { return self.check(body, result).map(Body::Done) };
        let (scope, rest) = (self.enter(), |inferer: &mut Self| deep(|| inferer.guarded(rest, body, result)));
        let mut test = |pattern: &written::Pattern, tested| {
            let ty = self.subject_type(Some(pattern));
            let tested = self.check(tested, ty)?;
            Ok(Body::Case(tested, vec![Row { patterns: vec![self.pattern(pattern, ty)?], body: rest(self)? }]))
        };
        let guarded = match first {
            Qualifier::Plain(tested) => test(&written::Pattern::standard("True", Vec::new(), tested.span), tested),
            Qualifier::Match(pattern, tested) => test(pattern, tested),
            Qualifier::Let(declarations) => Ok(Body::Let(self.bindings(declarations)?, rest(self)?.into())),
        };
        self.leave(scope);
        guarded
    }

    /// Whether some value does not match. Only then does a pattern in `do` need `MonadFail`.
    pub(super) fn can_fail(&self, pattern: &written::Pattern) -> bool {
        let has_siblings = |constructor: &Expr| {
            let data = self.constructor(constructor).ok().and_then(|head| self.store.constant(head).parent);
            data.and_then(|data| self.program.context.env.data_types.get(&data))
                .is_none_or(|data| data.constructors.len() > 1)
        };
        deep(|| match &*pattern.form {
            PatternForm::Wildcard => false,
            PatternForm::Literal(_) => true,
            PatternForm::Bind(_, inner) | PatternForm::Annotated(inner, _) => self.can_fail(inner),
            PatternForm::Construct(name, parts) => has_siblings(name) || parts.iter().any(|part| self.can_fail(part)),
            PatternForm::Record(name, fields) => {
                has_siblings(name) || fields.iter().any(|(_, part)| self.can_fail(part))
            }
            PatternForm::Infix(parts, names) => {
                names.iter().any(has_siblings) || parts.iter().any(|part| self.can_fail(part))
            }
        })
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
            PatternForm::Literal(literal) => {
                self.fit(literal_type(self.store, literal), ty, span).map(|()| testing(Test::Literal(literal.clone())))
            }
            PatternForm::Construct(constructor, fields) => {
                self.constructor_pattern(constructor, fields, ty, span).map(testing)
            }
            PatternForm::Record(constructor, fields) => {
                let fields = self.by_position(self.constructor(constructor)?, fields, span)?.into_iter();
                let fields: Vec<_> = fields.map(|field| field.unwrap_or(written::Pattern::wildcard(span))).collect();
                self.constructor_pattern(constructor, &fields, ty, span).map(testing)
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
            let copy = if position < worker.universals {
                self.fresh(name, kind, Cause::Guard(Type::ANY))
            } else {
                store.fresh(name, kind)
            };
            existentials.extend((position >= worker.universals).then_some(copy));
            theta.insert(variable, copy);
        }
        self.fit(store.substitute(worker.scheme.body, &theta), ty, span)?;
        let givens = self.informative_givens(&worker, &existentials, &mut theta);
        if !existentials.is_empty() || !givens.is_empty() {
            self.assume(&existentials, &givens);
        }
        let fields = fields
            .iter()
            .zip(&worker.fields)
            .map(|(field, &ty)| self.pattern(field, store.substitute(ty, &theta)))
            .collect::<Outcome<_>>()?;
        Ok(Test::Constructor(head, existentials, fields))
    }

    /// A constructor's context, less the equalities that only say what its own existentials are: `Cons` on a
    /// `Vec a (S Z)` teaches nothing about any other type, so its branch needs no signature. `theta` gains those.
    fn informative_givens(&self, worker: &Worker, existentials: &[Type], theta: &mut Substitution) -> Vec<Type> {
        let (store, mut kept) = (self.store, Vec::new());
        for &given in &worker.scheme.context {
            let found = store.as_equality(store.substitute(given, theta)).and_then(|(known, index)| {
                let (known, index) = (self.reduced(known), self.kinder.metas.finish(index));
                store.matching(&[index], &[known]).filter(|_| !store.has_family(index))
            });
            let is_definition = |(variable, &image): (&Type, &Type)| {
                let is_closed = store.variables(&[image]).iter().all(|mentioned| !existentials.contains(mentioned));
                // CFC has no casts on kinds.
                let is_kind = existentials.iter().any(|&other| store.mentions(store.kind_of(other), *variable));
                *variable == image || (existentials.contains(variable) && is_closed && !is_kind)
            };
            match found.filter(|found| found.iter().all(is_definition)) {
                Some(found) => theta.values_mut().for_each(|image| *image = store.substitute(*image, &found)),
                None => kept.push(given),
            }
        }
        kept.into_iter().map(|given| store.substitute(given, theta)).collect()
    }
}
