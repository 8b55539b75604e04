//! The syntax of expressions, patterns and definitions.

use super::ast::{Declaration, Ident, TypeExpr};
use super::{Name, Span};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Literal {
    Int(i64),
    Char(char),
    String(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub form: Rc<ExprForm>,
    pub span: Span,
}

/// Tuples, lists, `if` and ranges are spelled with the forms below by the parser.
#[derive(Debug)]
pub(crate) enum ExprForm {
    Name(Name),
    /// A name of the Prelude, whatever is in scope.
    Standard(&'static str),
    Literal(Literal),
    Apply(Expr, Expr),
    TypeApply(Expr, TypeExpr),
    /// Operands and the operators between them. A prefix minus is `0 -`.
    Infix(Vec<Expr>, Vec<Expr>),
    /// `\` with one alternative, or `\case` with many.
    Lambda(Vec<Alternative>),
    Let(Vec<Declaration>, Expr),
    Case(Expr, Vec<Alternative>),
    Annotated(Expr, TypeExpr),
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub form: Rc<PatternForm>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternForm {
    Wildcard,
    /// `x@p`; a plain variable is `x@_`.
    Bind(Name, Pattern),
    Literal(Literal),
    /// The constructor is a `Name` or a `Standard`.
    Construct(Expr, Vec<Pattern>),
    Infix(Vec<Pattern>, Vec<Expr>),
    Annotated(Pattern, TypeExpr),
}

/// Patterns, and bodies that are tried in turn.
#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub patterns: Vec<Pattern>,
    pub bodies: Vec<Guarded>,
    pub locals: Vec<Declaration>,
    pub span: Span,
}

/// A body under pattern guards; a Boolean guard `g` is `True <- g`.
#[derive(Clone, Debug)]
pub(crate) struct Guarded {
    pub guards: Vec<(Pattern, Expr)>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub name: Ident,
    pub alternative: Alternative,
}

impl Expr {
    pub fn new(form: ExprForm, span: Span) -> Self {
        Expr { form: Rc::new(form), span }
    }

    pub fn apply(self, argument: Expr) -> Expr {
        let span = Span { start: self.span.start.min(argument.span.start), ..self.span.to(argument.span) };
        Expr::new(ExprForm::Apply(self, argument), span)
    }
}

impl Pattern {
    pub fn new(form: PatternForm, span: Span) -> Self {
        Pattern { form: Rc::new(form), span }
    }

    pub fn variable(name: Name, span: Span) -> Self {
        Pattern::new(PatternForm::Bind(name, Pattern::new(PatternForm::Wildcard, span)), span)
    }

    pub fn standard(constructor: &'static str, arguments: Vec<Pattern>, span: Span) -> Self {
        Pattern::new(PatternForm::Construct(Expr::new(ExprForm::Standard(constructor), span), arguments), span)
    }

    /// `[p, q]` is `p : q : []`.
    pub fn list(items: impl DoubleEndedIterator<Item = Pattern>, span: Span) -> Self {
        items.rfold(Pattern::standard("[]", vec![], span), |rest, item| Pattern::standard(":", vec![item, rest], span))
    }

    pub fn variables(&self, found: &mut Vec<Ident>) {
        super::deep(|| match &*self.form {
            PatternForm::Bind(name, inner) => {
                found.push(Ident { name: name.clone(), span: self.span });
                inner.variables(found);
            }
            PatternForm::Construct(_, parts) | PatternForm::Infix(parts, _) => {
                parts.iter().for_each(|part| part.variables(found));
            }
            PatternForm::Annotated(inner, _) => inner.variables(found),
            PatternForm::Wildcard | PatternForm::Literal(_) => {}
        });
    }
}

impl Alternative {
    pub fn plain(patterns: Vec<Pattern>, body: Expr) -> Self {
        let span = patterns.first().map_or(body.span, |first| first.span.to(body.span));
        Alternative { patterns, bodies: vec![Guarded { guards: Vec::new(), body }], locals: Vec::new(), span }
    }
}
