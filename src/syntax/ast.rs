//! The syntax of types, declarations and modules.

use super::fixity::Fixity;
use super::term_ast::Clause;
use super::{Fault, Name, Span, deep};
use num_bigint::BigUint;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct TypeExpr {
    pub form: TypeForm,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TypeForm {
    Variable(Name),
    /// A type, a family or a class; failing these, a data constructor.
    Name(Name),
    /// A data constructor with a tick.
    Promoted(Name),
    /// `(class F)`, §7.2.
    ClassOf(Name),
    Wildcard,
    Star,
    Natural(BigUint),
    Symbol(Name),
    Char(char),
    Apply(Rc<TypeExpr>, Vec<TypeExpr>),
    /// `@k`, as an argument.
    KindArgument(Rc<TypeExpr>),
    /// `@{k}`, as GHC prints an argument that its source cannot give.
    InferredArgument(Rc<TypeExpr>),
    /// Operands and the operators between them, before fixities are known.
    Infix(Vec<TypeExpr>, Vec<TypeExpr>),
    Arrow(Rc<TypeExpr>, Rc<TypeExpr>),
    /// `forall k -> …` is visible.
    Forall {
        binders: Vec<Binder>,
        visible: bool,
        body: Rc<TypeExpr>,
    },
    Qualified(Vec<TypeExpr>, Rc<TypeExpr>),
    Annotated(Rc<TypeExpr>, Rc<TypeExpr>),
    List {
        items: Vec<TypeExpr>,
        ticked: bool,
    },
    Tuple {
        items: Vec<TypeExpr>,
        ticked: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Binder {
    pub name: Ident,
    pub kind: Option<TypeExpr>,
    /// `@k` in a declaration's head, or `{k}` after `forall`.
    pub hidden: bool,
}

impl TypeExpr {
    /// Visits every part, with the variables that are bound around it.
    pub fn walk<'a>(&'a self, bound: &mut Vec<&'a Name>, visit: &mut impl FnMut(&'a TypeExpr, &[&'a Name])) {
        use TypeForm::*;
        visit(self, bound);
        let outer = bound.len();
        deep(|| match &self.form {
            Apply(head, arguments) => [&**head].into_iter().chain(arguments).for_each(|part| part.walk(bound, visit)),
            Infix(operands, operators) => operands.iter().chain(operators).for_each(|part| part.walk(bound, visit)),
            Qualified(context, body) => context.iter().chain([&**body]).for_each(|part| part.walk(bound, visit)),
            Arrow(left, right) | Annotated(left, right) => {
                [left, right].iter().for_each(|part| part.walk(bound, visit))
            }
            List { items, .. } | Tuple { items, .. } => items.iter().for_each(|part| part.walk(bound, visit)),
            KindArgument(kind) | InferredArgument(kind) => kind.walk(bound, visit),
            Forall { binders, body, .. } => {
                for binder in binders {
                    binder.kind.iter().for_each(|kind| kind.walk(bound, visit));
                    bound.push(&binder.name.name);
                }
                body.walk(bound, visit);
            }
            _ => {}
        });
        bound.truncate(outer);
    }

    /// Adds the free variables that `found` lacks, in order of first appearance.
    pub fn free_variables(&self, found: &mut Vec<Ident>) {
        self.walk(&mut Vec::new(), &mut |part, bound| match &part.form {
            TypeForm::Variable(name) if !bound.contains(&name) && found.iter().all(|known| known.name != *name) => {
                found.push(Ident { name: name.clone(), span: part.span });
            }
            _ => {}
        });
    }

    pub fn has_forall(&self) -> bool {
        self.split_scheme().0.is_some()
    }

    /// `forall binders. context => body`, each part optional.
    pub fn split_scheme(&self) -> (Option<&[Binder]>, Vec<&TypeExpr>, &TypeExpr) {
        let (binders, mut body) = match &self.form {
            TypeForm::Forall { binders, visible: false, body } => (Some(&binders[..]), &**body),
            _ => (None, self),
        };
        let mut context = Vec::new();
        while let TypeForm::Qualified(constraints, rest) = &body.form {
            context.extend(constraints);
            body = rest;
        }
        (binders, context, body)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub form: DeclarationForm,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum DeclarationForm {
    Data(Head, DataBody),
    Synonym(Head, TypeExpr),
    Class(Head, ClassBody),
    Family(Head, FamilyBody),
    Instance(Instance),
    TypeInstance(Equation),
    DataInstance(DataInstance),
    KindSignature(Ident, TypeExpr),
    Fixity(Fixity, Vec<Ident>),
    /// `{-# TOTAL F #-}`.
    AssumeTotal(Name),
    Signature(Vec<Ident>, TypeExpr),
    Clause(Rc<Clause>),
    Import(Import),
    /// A declaration with no bearing on reduction, such as a role annotation.
    Inert,
    Unread(Unread),
}

/// What was passed over, with the parser's complaint and the names that it seems to define.
#[derive(Clone, Debug)]
pub(crate) struct Unread {
    pub sort: UnreadSort,
    pub names: Vec<Ident>,
    pub fault: Fault,
    /// It begins with `$`, so is a splice whichever extensions are on.
    pub is_marked_splice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum UnreadSort {
    Definition,
    Signature,
    Splice,
    Foreign,
    PatternSynonym,
    /// A type-level declaration, or nonsense: this one is an error.
    Malformed,
}

/// A declared name with its parameters and its result kind.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub name: Ident,
    pub parameters: Vec<Binder>,
    pub result: Option<TypeExpr>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DataBody {
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Derived>,
    pub is_newtype: bool,
    /// Under `type data`, the constructors are types.
    pub is_type_data: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Derived {
    pub class: TypeExpr,
    pub strategy: Strategy,
}

#[derive(Clone, Debug)]
pub(crate) enum Strategy {
    Unnamed,
    Stock,
    AnyClass,
    Newtype,
    Via(TypeExpr),
}

impl Strategy {
    pub fn via(&self) -> Option<&TypeExpr> {
        if let Strategy::Via(model) = self { Some(model) } else { None }
    }
}

/// What is written before a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Strictness {
    /// `UNPACK` or `NOUNPACK`
    pub is_unpacked: Option<bool>,
    /// `!` or `~`
    pub is_strict: Option<bool>,
}

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub name: Ident,
    pub binders: Option<Vec<Binder>>,
    pub context: Vec<TypeExpr>,
    pub fields: Vec<TypeExpr>,
    pub labels: Vec<Ident>,
    pub strictness: Vec<Strictness>,
    /// Present in GADT syntax.
    pub result: Option<TypeExpr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct ClassBody {
    pub superclasses: Vec<TypeExpr>,
    pub dependencies: Vec<(Vec<Ident>, Vec<Ident>)>,
    pub members: Vec<Declaration>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FamilyBody {
    /// Present in a closed family.
    pub equations: Option<Vec<Equation>>,
    /// The result's name and the parameters that it determines.
    pub injectivity: Option<(Ident, Vec<Ident>)>,
    pub declared_total: bool,
    pub is_data: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub binders: Option<Vec<Binder>>,
    pub left: TypeExpr,
    pub right: TypeExpr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct DataInstance {
    pub binders: Option<Vec<Binder>>,
    pub left: TypeExpr,
    pub body: DataBody,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Overlap {
    pub overlapping: bool,
    pub overlappable: bool,
    pub incoherent: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub overlap: Overlap,
    pub scheme: TypeExpr,
    pub members: Vec<Declaration>,
    /// Present in a standalone `deriving`.
    pub strategy: Option<Strategy>,
    pub is_inside_class: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub module: Ident,
    pub qualified: bool,
    pub alias: Option<Name>,
    pub hiding: bool,
    pub items: Option<Vec<Item>>,
    /// `{-# SOURCE #-}`: it breaks a cycle.
    pub is_boot: bool,
}

/// An entry of an import or export list.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Value(Ident),
    Type { name: Ident, all_children: bool, children: Vec<Ident> },
    Module(Ident),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Module {
    pub name: Option<Ident>,
    pub exports: Option<Vec<Item>>,
    pub declarations: Vec<Declaration>,
}

impl Module {
    pub fn imports(&self) -> impl Iterator<Item = &Import> {
        self.declarations.iter().filter_map(|declaration| match &declaration.form {
            DeclarationForm::Import(import) => Some(import),
            _ => None,
        })
    }
}
