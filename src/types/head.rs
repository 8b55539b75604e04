//! Named things, and those among them that tyfam itself must know.

use super::{Builtin, Node, Shape, Store, Type, Visibility};
use crate::syntax::fixity::{Associativity, Fixity};
use crate::syntax::{Name, Span, name};

/// The identity of a declared name. Two declarations of one name are two heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Head(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Data,
    Constructor,
    Class,
    Family,
    /// `(class F)`, which holds just where `F` reduces (§7.2).
    ClassOf(Head),
    Synonym,
    Value,
    /// A name from an import that was not found.
    Opaque,
    /// A name whose declaration was refused.
    Refused,
}

#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub name: Name,
    pub module: Name,
    pub sort: Sort,
    pub kind: Type,
    /// How many arguments, hidden ones included, a family or a synonym must have.
    pub arity: usize,
    pub fixity: Fixity,
    /// The data type of a constructor or field; the class of a method or an associated family.
    pub parent: Option<Head>,
    pub builtin: Option<Builtin>,
    pub span: Span,
}

impl Constant {
    pub fn new(name: impl Into<Name>, sort: Sort) -> Self {
        Constant {
            name: name.into(),
            module: Name::default(),
            sort,
            kind: Type::ANY,
            arity: 0,
            fixity: Fixity::default(),
            parent: None,
            builtin: None,
            span: Span::default(),
        }
    }
}

macro_rules! wired {
    ($($(#[$doc:meta])* $constant:ident $name:literal $sort:ident,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant),* }
        const WIRED: &[(&str, Sort)] = &[$(($name, Sort::$sort)),*];
        #[allow(dead_code)]
        impl Head { $(pub const $constant: Head = Head(Position::$constant as u32);)* }
        #[allow(dead_code)]
        impl Type { $($(#[$doc])* pub const $constant: Type = Type(Position::$constant as u32);)* }
    };
}

wired! {
    TYPE "Type" Data,
    CONSTRAINT "Constraint" Data,
    ARROW "->" Data,
    /// It has no kind argument, like the paper's.
    EQUALS "~" Class,
    /// The kind of what tyfam has not read. It agrees with every kind.
    ANY "_" Data,
    /// What a family's arguments are applied to, so that they are interned as one type.
    ARGUMENTS "arguments" Data,
    NATURAL "Natural" Data,
    SYMBOL "Symbol" Data,
    CHAR "Char" Data,
    INT "Int" Data,
    LIST "[]" Data,
    NIL "[]" Constructor,
    CONS ":" Constructor,
    BOOL "Bool" Data,
    FALSE "False" Constructor,
    TRUE "True" Constructor,
    ORDERING "Ordering" Data,
    LT "LT" Constructor,
    EQ "EQ" Constructor,
    GT "GT" Constructor,
    MAYBE "Maybe" Data,
    NOTHING "Nothing" Constructor,
    JUST "Just" Constructor,
}

pub(crate) const MAX_TUPLE: usize = 64;

/// The three meanings of `(a, b)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tuple {
    Type,
    Constraint,
    Value,
}

const TUPLES: [Tuple; 3] = [Tuple::Type, Tuple::Constraint, Tuple::Value];

impl Head {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The head that a bundled declaration of this name must use.
    pub fn wired(name: &str, sort: Sort) -> Option<Head> {
        WIRED.iter().position(|wired| *wired == (name, sort)).map(|position| Head(position as u32))
    }

    pub fn tuple(sort: Tuple, width: usize) -> Head {
        Head((WIRED.len() + 3 * width + sort as usize) as u32)
    }

    pub fn as_tuple(self) -> Option<(Tuple, usize)> {
        let offset = self.index().checked_sub(WIRED.len()).filter(|offset| offset / 3 <= MAX_TUPLE)?;
        Some((TUPLES[offset % 3], offset / 3))
    }

    /// A class's dictionary type and its constructor are declared right after it.
    pub fn dictionary(self) -> Head {
        Head(self.0 + 1)
    }

    pub fn dictionary_constructor(self) -> Head {
        Head(self.0 + 2)
    }

    /// A family's generated class is declared right after it.
    pub fn generated_class(self) -> Head {
        Head(self.0 + 1)
    }
}

/// Declares the wired heads, and gives a kind to those that Haskell source cannot declare.
pub(super) fn wire(store: &Store) {
    for &(name, sort) in WIRED {
        store.declare(Constant { kind: Type::TYPE, ..Constant::new(name, sort) });
    }
    let set = |head, kind, parent| store.update(head, |constant| (constant.kind, constant.parent) = (kind, parent));
    let forall = |body| store.pair(Shape::Forall(Visibility::Specified), Type::TYPE, body);
    let bound = |index: usize| store.leaf(Node::Bound(index as u32));
    let list = store.app(Type::LIST, bound(0));
    set(Head::ARROW, store.arrows(&[Type::TYPE; 2], Type::TYPE), None);
    set(Head::EQUALS, store.arrows(&[Type::ANY; 2], Type::CONSTRAINT), None);
    set(Head::LIST, store.arrow(Type::TYPE, Type::TYPE), None);
    set(Head::NIL, forall(list), Some(Head::LIST));
    set(Head::CONS, forall(store.arrows(&[bound(0), list], list)), Some(Head::LIST));
    let fixity = |associativity, precedence| Fixity { associativity, precedence };
    store.update(Head::CONS, |cons| cons.fixity = fixity(Associativity::Right, 5));
    store.update(Head::EQUALS, |equals| equals.fixity = fixity(Associativity::None, 4));
    let bounds: Vec<_> = (0..MAX_TUPLE).rev().map(bound).collect();
    let (mut of_type, mut of_constraint) = (Type::TYPE, Type::CONSTRAINT);
    for width in 0..=MAX_TUPLE {
        let declare =
            |sort, kind, parent| store.declare(Constant { kind, parent, ..Constant::new(name::tuple(width), sort) });
        let data = declare(Sort::Data, of_type, None);
        declare(Sort::Class, of_constraint, None);
        (of_type, of_constraint) = (store.arrow(Type::TYPE, of_type), store.arrow(Type::CONSTRAINT, of_constraint));
        let fields = &bounds[MAX_TUPLE - width..];
        let body = store.arrows(fields, store.apply(store.con(data), fields));
        declare(Sort::Constructor, (0..width).fold(body, |body, _| forall(body)), Some(data));
    }
}
