//! Families and their equations.

use super::Program;
use crate::cfc::Axiom;
use crate::syntax::Span;
use crate::types::{Builtin, Head, Index, Map, Store, Type, Types};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Debug)]
pub(crate) struct Equation {
    pub axiom: Rc<Axiom>,
    /// The right-hand side as written.
    pub right: Type,
    pub program: Program,
    /// It mentions a name that tyfam has not read.
    pub has_opaque: bool,
    pub span: Span,
}

impl Equation {
    pub fn new(store: &Store, family: Head, patterns: Types, right: Type, span: Span) -> Self {
        let mut variables = store.written_variables(store.family(family, &patterns));
        let written_variables = variables.len();
        variables.extend(store.determined_by(&patterns));
        let (assumptions, result) = store.flatten(right);
        let axiom = Axiom {
            family,
            variables: variables.into_iter().collect(),
            written_variables,
            assumptions,
            patterns,
            result,
        };
        let has_opaque = axiom.patterns.iter().chain([&right]).any(|&ty| store.has_opaque(ty));
        Equation { has_opaque, program: Program::of_equation(store, &axiom), axiom: Rc::new(axiom), right, span }
    }

    pub fn patterns(&self) -> &[Type] {
        &self.axiom.patterns
    }

    pub fn left(&self, store: &Store) -> Type {
        store.family(self.axiom.family, self.patterns())
    }

    /// The two sides over fresh variables.
    pub fn renamed(&self, store: &Store) -> (Types, Type) {
        let copies = store.rename_apart(self.patterns());
        (
            self.patterns().iter().map(|&pattern| store.substitute(pattern, &copies)).collect(),
            store.substitute(self.right, &copies),
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Totality {
    #[default]
    NotProved,
    Proved,
    /// By `{-# TOTAL #-}`.
    Assumed,
}

#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub head: Head,
    pub parameters: Types,
    /// Its equations are tried in order, and there will be no more.
    pub is_closed: bool,
    pub builtin: Option<Builtin>,
    pub equations: Vec<Rc<Equation>>,
    pub index: Index,
    /// The class of an associated family, over the parameters, if they determine it.
    pub class: Option<Type>,
    /// Whether the class says all that there is to say of the family's domain.
    pub class_suffices: bool,
    /// The positions of the parameters that an associated family shares with its class, here and there.
    pub shared: Vec<(usize, usize)>,
    pub totality: Totality,
    /// The positions that the result determines.
    pub injective: Vec<usize>,
    /// What is known so far of which equations are compatible.
    pub compatible: RefCell<Map<(usize, usize), bool>>,
}

impl Family {
    pub fn new(head: Head, parameters: Types) -> Self {
        Family {
            head,
            parameters,
            is_closed: false,
            builtin: None,
            equations: Vec::new(),
            index: Index::default(),
            class: None,
            class_suffices: false,
            shared: Vec::new(),
            totality: Totality::default(),
            injective: Vec::new(),
            compatible: RefCell::default(),
        }
    }

    pub fn push(&mut self, store: &Store, equation: Rc<Equation>) {
        self.index.push(store, equation.patterns());
        self.equations.push(equation);
    }

    pub fn is_total(&self) -> bool {
        self.totality != Totality::NotProved
    }

    pub fn guards(&self, store: &Store, arguments: &[Type]) -> Types {
        if self.is_total() {
            return Types::new();
        }
        let class = self.class.map(|class| store.instantiate(class, &self.parameters, arguments));
        class
            .into_iter()
            .chain((!self.class_suffices).then(|| store.construct(self.head.generated_class(), arguments)))
            .collect()
    }
}
