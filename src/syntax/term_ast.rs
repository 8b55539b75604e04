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

/// Tuples, lists, `if`, ranges and comprehensions are spelled with the forms below by the parser.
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
    Section(Section),
    /// A constructor with its fields by name, or the update of a record.
    Record(Expr, Vec<(Ident, Expr)>),
    /// `do { pattern <- action; rest }`
    Bind {
        pattern: Pattern,
        action: Expr,
        rest: Expr,
    },
    Hole,
    /// `\` with one alternative, or `\case` with many.
    Lambda(Vec<Alternative>),
    Let(Vec<Declaration>, Expr),
    Case(Expr, Vec<Alternative>),
    Annotated(Expr, TypeExpr),
}

/// `(operand operator)` or `(operator operand)`. The operand is always an `Infix`, so that its own operators can be
/// told from those inside brackets.
#[derive(Debug)]
pub(crate) struct Section {
    pub operator: Expr,
    pub operand: Expr,
    pub is_left: bool,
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
    Record(Expr, Vec<(Ident, Pattern)>),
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

#[derive(Clone, Debug)]
pub(crate) struct Guarded {
    pub guards: Vec<Qualifier>,
    pub body: Expr,
}

/// A guard, a part of a comprehension or a statement of `do`.
#[derive(Clone, Debug)]
pub(crate) enum Qualifier {
    Plain(Expr),
    /// `pattern <- expression`
    Match(Pattern, Expr),
    Let(Vec<Declaration>),
}

/// How the name starts that a pattern binding gives to its whole value.
pub(crate) const WHOLE_PATTERN: &str = "pattern'";

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub name: Ident,
    pub alternative: Alternative,
}

impl Expr {
    pub fn new(form: ExprForm, span: Span) -> Self {
        Expr { form: Rc::new(form), span }
    }

    pub fn variable(name: &Ident) -> Self {
        Expr::new(ExprForm::Name(name.name.clone()), name.span)
    }

    /// A name of the Prelude, applied.
    pub fn standard(name: &'static str, arguments: impl IntoIterator<Item = Expr>, span: Span) -> Self {
        arguments.into_iter().fold(Expr::new(ExprForm::Standard(name), span), Expr::apply)
    }

    pub fn string(text: impl Into<Name>, span: Span) -> Self {
        Expr::new(ExprForm::Literal(Literal::String(text.into())), span)
    }

    /// `\case { pattern -> body; _ -> otherwise }`
    pub fn matcher(pattern: Pattern, body: Expr, otherwise: Option<Expr>) -> Self {
        let (span, wildcard) = (pattern.span.to(body.span), Pattern::wildcard(pattern.span));
        let mut alternatives = vec![Alternative::plain(vec![pattern], body)];
        alternatives.extend(otherwise.map(|otherwise| Alternative::plain(vec![wildcard], otherwise)));
        Expr::new(ExprForm::Lambda(alternatives), span)
    }

    pub fn conditional(tested: Expr, yes: Expr, no: Expr, span: Span) -> Self {
        let (true_, false_) = ["True", "False"].map(|name| Pattern::standard(name, Vec::new(), tested.span)).into();
        let alternatives = vec![Alternative::plain(vec![true_], yes), Alternative::plain(vec![false_], no)];
        Expr::new(ExprForm::Case(tested, alternatives), span)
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

    pub fn wildcard(span: Span) -> Self {
        Pattern::new(PatternForm::Wildcard, span)
    }

    pub fn variable(name: &Ident) -> Self {
        Pattern::new(PatternForm::Bind(name.name.clone(), Pattern::wildcard(name.span)), name.span)
    }

    pub fn standard(constructor: &'static str, arguments: Vec<Pattern>, span: Span) -> Self {
        Pattern::new(PatternForm::Construct(Expr::new(ExprForm::Standard(constructor), span), arguments), span)
    }

    /// `[p, q]` is `p : q : []`.
    pub fn list(items: impl DoubleEndedIterator<Item = Pattern>, span: Span) -> Self {
        items.rfold(Pattern::standard("[]", vec![], span), |rest, item| Pattern::standard(":", vec![item, rest], span))
    }

    /// Whether it is the test that `if` or a guard stands for.
    pub fn is_condition(&self) -> bool {
        matches!(&*self.form, PatternForm::Construct(name, _) if matches!(*name.form, ExprForm::Standard("True")))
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
            PatternForm::Record(_, fields) => fields.iter().for_each(|(_, part)| part.variables(found)),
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
