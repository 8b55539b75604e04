//! Classes and their instances.

use super::{Equation, ScopeId};
use crate::syntax::Span;
use crate::syntax::ast::{Declaration, Overlap};
use crate::types::{Head, Index, Store, Type, Types};
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub parameters: Types,
    pub superclasses: Vec<Type>,
    /// Functional dependencies, between positions.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    pub families: Vec<Head>,
    pub default_equations: Vec<Rc<Equation>>,
    pub methods: Vec<Head>,
    /// Its instances stand inside it, and are tried in order (§5.1).
    pub is_closed: bool,
    pub instances: Vec<Rc<Instance>>,
    pub index: Index,
}

impl Class {
    pub fn push(&mut self, store: &Store, instance: Instance) {
        self.index.push(store, &instance.arguments);
        self.instances.push(Rc::new(instance));
    }

    pub fn superclasses_at(&self, store: &Store, arguments: &[Type]) -> Types {
        let is_saturated = arguments.len() == self.parameters.len();
        self.superclasses
            .iter()
            .filter(|_| is_saturated)
            .map(|&parent| store.instantiate(parent, &self.parameters, arguments))
            .collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub class: Head,
    pub variables: Types,
    pub context: Vec<Type>,
    pub arguments: Types,
    pub overlap: Overlap,
    /// The two sides of each associated equation, over the same variables.
    pub equations: Vec<(Type, Type)>,
    /// The clauses of its methods. A derived instance has none.
    pub members: Option<Rc<[Declaration]>>,
    pub scope: ScopeId,
    pub span: Span,
}

impl Instance {
    pub fn new(
        class: Head,
        variables: Types,
        context: Vec<Type>,
        arguments: Types,
        scope: ScopeId,
        span: Span,
    ) -> Self {
        Instance {
            class,
            variables,
            context,
            arguments,
            overlap: Overlap::default(),
            equations: Vec::new(),
            members: None,
            scope,
            span,
        }
    }

    /// The instance over fresh variables, which can stand in a goal without meeting their originals.
    pub fn renamed(&self, store: &Store) -> Instance {
        let copies = store.freshen(&self.variables);
        let copy = |&ty: &Type| store.substitute(ty, &copies);
        Instance {
            variables: self.variables.iter().map(copy).collect(),
            context: self.context.iter().map(copy).collect(),
            arguments: self.arguments.iter().map(copy).collect(),
            equations: self.equations.iter().map(|(left, right)| (copy(left), copy(right))).collect(),
            ..self.clone()
        }
    }

    pub fn head(&self, store: &Store) -> Type {
        store.construct(self.class, &self.arguments)
    }

    /// `context => head`
    pub fn scheme(&self, store: &Store) -> Type {
        store.qualified(&self.context, self.head(store))
    }
}
