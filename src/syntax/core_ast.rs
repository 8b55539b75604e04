//! The syntax of System CFC as it is typed (Fig. 2).

use super::Span;
use super::ast::{Binder, Ident, TypeExpr};
use super::term_ast::Literal;

#[derive(Debug)]
pub(crate) struct CoercionExpr {
    pub form: Box<CoercionForm>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum CoercionForm {
    Refl(TypeExpr),
    Sym(CoercionExpr),
    Trans(Vec<CoercionExpr>),
    /// `H γ̄` or `F γ̄`.
    Congruence(TypeExpr, Vec<CongruencePart>),
    /// `γ γ`, an extension.
    Apply(CoercionExpr, CoercionExpr),
    Arrow(CoercionExpr, CoercionExpr),
    Forall(Binder, CoercionExpr),
    Qualified(CoercionExpr, CoercionExpr, CoercionExpr),
    Nth(usize, CoercionExpr),
    Left(CoercionExpr),
    Right(CoercionExpr),
    Instantiate(CoercionExpr, TypeExpr),
    Variable(Ident),
    Axiom {
        family: Ident,
        index: usize,
        types: Vec<TypeExpr>,
        resolutions: Vec<(TypeExpr, CoercionExpr)>,
    },
}

#[derive(Debug)]
pub(crate) enum CongruencePart {
    Written(CoercionExpr),
    /// `{γ}`, for a hidden argument.
    Hidden(CoercionExpr),
}

#[derive(Debug)]
pub(crate) struct CoreExpr {
    pub form: Box<CoreForm>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum CoreBinder {
    Type(Binder),
    /// A coercion variable if the type is an equality, else a term variable.
    Typed(Ident, TypeExpr),
}

#[derive(Debug)]
pub(crate) enum CoreForm {
    Name(Ident),
    Literal(Literal),
    Abstract(CoreBinder, CoreExpr),
    Apply(CoreExpr, CoreExpr),
    TypeApply(CoreExpr, TypeExpr),
    CoercionApply(CoreExpr, CoercionExpr),
    Cast(CoreExpr, CoercionExpr),
    Assume { name: Ident, evidence: Ident, equality: TypeExpr, body: CoreExpr },
    Case { scrutinee: CoreExpr, result: TypeExpr, branches: Vec<CoreBranch> },
    LetRec(Vec<(Ident, TypeExpr, CoreExpr)>, CoreExpr),
}

/// `K => e`, where `e` is a function of the constructor's fields. `_` is the default.
#[derive(Debug)]
pub(crate) struct CoreBranch {
    pub constructor: Option<Ident>,
    pub body: CoreExpr,
}

/// `Γ |- subject`.
pub(crate) struct Sequent<T> {
    pub context: Vec<CoreBinder>,
    pub subject: T,
}
