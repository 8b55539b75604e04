//! What inference leaves for elaboration: only the types that cannot be read off the tree's parts.

use crate::env::Scheme;
use crate::syntax::term_ast::Literal;
use crate::syntax::{Name, Span};
use crate::types::{Head, Substitution, Type, Types};

#[derive(Debug)]
pub(super) struct Typed {
    pub form: Box<Form>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Form {
    /// With the types for its scheme's variables. Within its own group, a binding with no signature has none: it
    /// is used at its own variables.
    Name(Reference, Option<Types>),
    Literal(Literal),
    Apply(Typed, Typed),
    /// A term where a `forall` or a context is expected inside a type, with the scheme that it was checked under.
    Abstract(Scheme, Typed),
    /// The use of such a term: the types for its variables, and the number of its constraints.
    Instantiate(Typed, Types, usize),
    /// Clauses over parameters of these types, and the type of their bodies.
    Function {
        parameters: Types,
        result: Type,
        rows: Vec<Row>,
        what: Name,
    },
    /// A body that may fail, as guards may.
    Match {
        result: Type,
        body: Body,
        what: Name,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Reference {
    Local(Type),
    Global(Head),
}

#[derive(Debug)]
pub(super) struct Row {
    pub patterns: Vec<Pattern>,
    pub body: Body,
}

#[derive(Debug)]
pub(super) enum Body {
    Done(Typed),
    Let(Vec<Binding>, Box<Body>),
    /// Each row has one pattern.
    Case(Typed, Vec<Row>),
    /// The first that does not fail.
    Either(Vec<Body>),
}

#[derive(Debug)]
pub(super) struct Pattern {
    /// The variables that name the whole.
    pub names: Types,
    pub test: Test,
}

#[derive(Debug)]
pub(super) enum Test {
    None,
    Literal(Literal),
    /// With the variables that stand for its existential types.
    Constructor(Head, Types, Vec<Pattern>),
}

#[derive(Debug)]
pub(super) struct Binding {
    pub variable: Type,
    pub scheme: Scheme,
    pub body: Typed,
}

/// A closed expression or a definition, with all that inference found out about its unknowns.
pub(super) struct Inferred {
    pub binding: Binding,
    pub solution: std::rc::Rc<Substitution>,
}

impl Typed {
    pub fn new(form: Form, span: Span) -> Self {
        Typed { form: form.into(), span }
    }
}
