//! Data types, constructors and term-level names.

use super::{Env, ScopeId};
use crate::cfc::Primitive;
use crate::syntax::ast::Strictness;
use crate::syntax::term_ast::Clause;
use crate::syntax::{Fault, Span};
use crate::types::{Head, MAX_TUPLE, Store, Tuple, Type, Types, Visibility};
use std::rc::Rc;

/// `forall variables. context => body`, keeping the names that the user chose.
#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub variables: Vec<(Type, Visibility)>,
    pub context: Vec<Type>,
    pub body: Type,
}

impl Scheme {
    pub fn plain(body: Type) -> Self {
        Scheme { variables: Vec::new(), context: Vec::new(), body }
    }

    pub fn is_plain(&self) -> bool {
        self.variables.is_empty() && self.context.is_empty()
    }

    pub fn bound(&self) -> Types {
        self.variables.iter().map(|&(variable, _)| variable).collect()
    }

    /// The scheme as it is shown, with no `forall`.
    pub fn qualified(&self, store: &Store) -> Type {
        store.qualified(&self.context, self.body)
    }

    pub fn quantify(&self, store: &Store, body: Type) -> Type {
        self.variables.iter().rfold(body, |body, &(variable, how)| store.forall(how, variable, body))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DataType {
    pub constructors: Vec<Head>,
    /// A data family: it may gain constructors.
    pub is_open: bool,
    pub is_newtype: bool,
    /// A data family's instances.
    pub instances: Vec<(Type, Span)>,
    /// The positions of the parameters that a data family shares with its class, here and there.
    pub shared: Vec<(usize, usize)>,
}

/// The scheme's body is the result, as in GADT syntax.
#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub scheme: Scheme,
    pub fields: Vec<Type>,
    pub labels: Vec<Head>,
    /// Fields beyond these are unmarked.
    pub strictness: Vec<Strictness>,
}

impl Constructor {
    /// Its scheme as a function of its fields.
    pub fn signature(&self, store: &Store) -> Scheme {
        Scheme { body: store.arrows(&self.fields, self.scheme.body), ..self.scheme.clone() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    /// A method's has its class as the first constraint.
    pub signature: Option<Scheme>,
    /// Its signature has a `forall`, so the definition may name the signature's variables.
    pub has_forall: bool,
    /// A method's is its default.
    pub definition: Definition,
    pub scope: ScopeId,
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Clauses(Vec<Rc<Clause>>),
    Primitive(Primitive),
    /// The selector of a record's field.
    Field,
    /// It lies outside the subset that tyfam reads.
    Unread(Fault),
    Missing,
}

/// Declares lists and tuples.
pub(super) fn wire(store: &Store, env: &mut Env) {
    let mut declare = |data: Head, parameters: &[Type], head: Head, fields: Vec<Type>| {
        let variables = parameters.iter().map(|&parameter| (parameter, Visibility::Specified)).collect();
        let scheme = Scheme { variables, context: Vec::new(), body: store.construct(data, parameters) };
        env.constructors
            .insert(head, Rc::new(Constructor { scheme, fields, labels: Vec::new(), strictness: Vec::new() }));
        Rc::make_mut(env.data_types.entry(data).or_default()).constructors.push(head);
    };
    let variables = store.parameters(Head::tuple(Tuple::Type, MAX_TUPLE), MAX_TUPLE);
    let item = &variables[..1];
    declare(Head::LIST, item, Head::NIL, Vec::new());
    declare(Head::LIST, item, Head::CONS, vec![item[0], store.construct(Head::LIST, item)]);
    for width in 0..=MAX_TUPLE {
        let items = &variables[..width];
        declare(Head::tuple(Tuple::Type, width), items, Head::tuple(Tuple::Value, width), items.to_vec());
    }
}
