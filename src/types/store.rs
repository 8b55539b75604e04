//! The owner of all types, and the ways to build them and take them apart.

use super::nodes::{Nodes, flag};
use super::{Builtin, Constant, Head, Map, Node, OrderedSet, Shape, Sort, Tuple, Type, Types};
use crate::syntax::Name;
use num_bigint::BigUint;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Store {
    nodes: RefCell<Nodes>,
    tables: RefCell<Tables>,
}

#[derive(Default)]
struct Tables {
    constants: Vec<(Rc<Constant>, Type)>,
    /// Each variable's name and kind.
    variables: Vec<(Name, Type)>,
    naturals: OrderedSet<BigUint>,
    symbols: OrderedSet<Name>,
    literal_bytes: usize,
    /// The name last given to each `forall`'s variable. It is no part of the type.
    binder_names: Map<Type, Name>,
}

/// A state of the store to return to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    nodes: usize,
    constants: usize,
    variables: usize,
    naturals: usize,
    symbols: usize,
    literal_bytes: usize,
}

impl Store {
    pub fn new() -> Self {
        let store = Store::default();
        super::head::wire(&store);
        store
    }

    pub fn mark(&self) -> Mark {
        let tables = self.tables.borrow();
        Mark {
            nodes: self.nodes.borrow().count(),
            constants: tables.constants.len(),
            variables: tables.variables.len(),
            naturals: tables.naturals.len(),
            symbols: tables.symbols.len(),
            literal_bytes: tables.literal_bytes,
        }
    }

    /// Drops all that was made since the mark. Nothing may still refer to it.
    pub fn release(&self, mark: Mark) {
        self.nodes.borrow_mut().truncate(mark.nodes);
        let tables = &mut *self.tables.borrow_mut();
        tables.constants.truncate(mark.constants);
        tables.variables.truncate(mark.variables);
        tables.variables.shrink_to(2 * mark.variables);
        tables.naturals.truncate(mark.naturals);
        tables.symbols.truncate(mark.symbols);
        tables.literal_bytes = mark.literal_bytes;
        tables.binder_names.retain(|ty, _| (ty.0 as usize) < mark.nodes);
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        let tables = self.tables.borrow();
        self.nodes.borrow().count() * 32 + tables.variables.len() * 128 + tables.literal_bytes
    }

    #[inline]
    pub fn node(&self, ty: Type) -> Node {
        self.nodes.borrow().get(ty)
    }

    #[inline]
    pub(super) fn has(&self, ty: Type, flags: u8) -> bool {
        self.nodes.borrow().flags(ty) & flags != 0
    }

    pub fn has_family(&self, ty: Type) -> bool {
        self.has(ty, flag::FAMILY)
    }

    pub fn has_opaque(&self, ty: Type) -> bool {
        self.has(ty, flag::OPAQUE)
    }

    /// Whether there is a `forall` or a context anywhere in the type.
    pub fn has_polytype(&self, ty: Type) -> bool {
        self.has(ty, flag::POLYTYPE)
    }

    /// Whether the type has no variable and no family.
    #[inline]
    pub fn is_ground(&self, ty: Type) -> bool {
        !self.has(ty, flag::FAMILY | flag::VARIABLE)
    }

    /// Whether the type is made of constants and literals alone.
    #[inline]
    pub fn is_closed_monotype(&self, ty: Type) -> bool {
        !self.has(ty, flag::FAMILY | flag::VARIABLE | flag::BOUND | flag::POLYTYPE)
    }

    /// Whether the type is a variable or a family's application, perhaps applied further.
    pub fn has_unknown_head(&self, ty: Type) -> bool {
        self.has(ty, flag::UNKNOWN_HEAD)
    }

    pub fn is_variable(&self, ty: Type) -> bool {
        matches!(self.node(ty), Node::Var(_))
    }

    /// Whether the type could turn out to be any other: a variable, or a family's application.
    #[inline]
    pub fn is_unknown(&self, ty: Type) -> bool {
        matches!(self.node(ty), Node::Var(_) | Node::Pair(Shape::Family, ..))
    }

    pub fn declare(&self, constant: Constant) -> Head {
        let constants = &mut self.tables.borrow_mut().constants;
        let head = Head(constants.len() as u32);
        let flags = if constant.sort == Sort::Opaque { flag::OPAQUE } else { 0 };
        constants.push((Rc::new(constant), self.nodes.borrow_mut().push(Node::Con(head), flags)));
        head
    }

    pub fn constant(&self, head: Head) -> Rc<Constant> {
        self.tables.borrow().constants[head.index()].0.clone()
    }

    /// The change must not use the store.
    pub fn update(&self, head: Head, change: impl FnOnce(&mut Constant)) {
        change(Rc::make_mut(&mut self.tables.borrow_mut().constants[head.index()].0));
    }

    /// From now on, a type that mentions the head counts as resting on something unread.
    pub fn mark_opaque(&self, head: Head) {
        self.nodes.borrow_mut().add_flags(self.con(head), flag::OPAQUE);
    }

    pub fn name(&self, head: Head) -> Name {
        self.constant(head).name.clone()
    }

    pub fn sort(&self, head: Head) -> Sort {
        self.constant(head).sort
    }

    pub fn con(&self, head: Head) -> Type {
        self.tables.borrow().constants[head.index()].1
    }

    /// A variable distinct from all others, whatever its name.
    pub fn fresh(&self, name: impl Into<Name>, kind: Type) -> Type {
        let variables = &mut self.tables.borrow_mut().variables;
        variables.push((name.into(), kind));
        self.nodes.borrow_mut().push(Node::Var(variables.len() as u32 - 1), flag::VARIABLE | flag::UNKNOWN_HEAD)
    }

    fn with_variable<T: Default>(&self, variable: Type, action: impl FnOnce(&mut (Name, Type)) -> T) -> T {
        let Node::Var(index) = self.node(variable) else { return T::default() };
        action(&mut self.tables.borrow_mut().variables[index as usize])
    }

    pub fn variable_name(&self, variable: Type) -> Name {
        self.with_variable(variable, |(name, _)| name.clone())
    }

    pub(super) fn variable_kind(&self, variable: Type) -> Type {
        self.with_variable(variable, |(_, kind)| Some(*kind)).unwrap_or(Type::ANY)
    }

    pub fn rename(&self, variable: Type, name: impl Into<Name>) {
        self.with_variable(variable, |entry| entry.0 = name.into());
    }

    pub fn set_kind(&self, variable: Type, kind: Type) {
        self.with_variable(variable, |entry| entry.1 = kind);
    }

    pub fn binder_name(&self, forall: Type) -> Name {
        self.tables.borrow().binder_names.get(&forall).cloned().unwrap_or("a".into())
    }

    pub(super) fn name_binder(&self, forall: Type, name: Name) {
        self.tables.borrow_mut().binder_names.insert(forall, name);
    }

    pub(super) fn leaf(&self, node: Node) -> Type {
        let flags = if matches!(node, Node::Bound(_)) { flag::BOUND } else { 0 };
        self.nodes.borrow_mut().intern(node, flags)
    }

    pub fn natural(&self, number: BigUint) -> Type {
        u64::try_from(&number).ok().and_then(Type::small).unwrap_or_else(|| {
            let tables = &mut *self.tables.borrow_mut();
            let bytes = 64 + number.bits() as usize / 8;
            let (index, is_new) = tables.naturals.insert_full(number);
            tables.literal_bytes += if is_new { bytes } else { 0 };
            self.leaf(Node::Natural(index as u32))
        })
    }

    pub fn as_natural(&self, ty: Type) -> Option<BigUint> {
        let Node::Natural(index) = self.node(ty) else { return None };
        Some(ty.as_small().map_or_else(|| self.tables.borrow().naturals[index as usize].clone(), BigUint::from))
    }

    pub fn symbol(&self, text: &str) -> Type {
        let tables = &mut *self.tables.borrow_mut();
        let (index, is_new) = tables.symbols.insert_full(text.into());
        tables.literal_bytes += if is_new { 64 + text.len() } else { 0 };
        self.leaf(Node::Symbol(index as u32))
    }

    pub fn as_symbol(&self, ty: Type) -> Option<Name> {
        let Node::Symbol(index) = self.node(ty) else { return None };
        Some(self.tables.borrow().symbols[index as usize].clone())
    }

    pub fn character(&self, character: char) -> Type {
        self.leaf(Node::Char(character))
    }

    #[inline]
    pub fn pair(&self, shape: Shape, left: Type, right: Type) -> Type {
        self.nodes.borrow_mut().pair(shape, left, right)
    }

    pub fn app(&self, function: Type, argument: Type) -> Type {
        self.pair(Shape::App, function, argument)
    }

    pub fn apply(&self, function: Type, arguments: &[Type]) -> Type {
        arguments.iter().fold(function, |function, &argument| self.app(function, argument))
    }

    pub fn construct(&self, head: Head, arguments: &[Type]) -> Type {
        self.apply(self.con(head), arguments)
    }

    pub fn family(&self, family: Head, arguments: &[Type]) -> Type {
        self.pair(Shape::Family, self.con(family), self.apply(Type::ARGUMENTS, arguments))
    }

    pub fn arrow(&self, from: Type, to: Type) -> Type {
        self.apply(Type::ARROW, &[from, to])
    }

    pub fn arrows(&self, from: &[Type], to: Type) -> Type {
        from.iter().rfold(to, |to, &from| self.arrow(from, to))
    }

    pub fn equality(&self, left: Type, right: Type) -> Type {
        self.apply(Type::EQUALS, &[left, right])
    }

    pub fn qualified(&self, context: &[Type], body: Type) -> Type {
        context.iter().rfold(body, |body, &constraint| self.pair(Shape::Qualified, constraint, body))
    }

    /// The constraints as one.
    pub fn conjunction(&self, constraints: &[Type]) -> Type {
        match constraints {
            [only] => *only,
            _ if constraints.len() <= super::MAX_TUPLE => {
                self.construct(Head::tuple(Tuple::Constraint, constraints.len()), constraints)
            }
            _ => self.conjunction(
                &constraints.chunks(super::MAX_TUPLE).map(|some| self.conjunction(some)).collect::<Types>(),
            ),
        }
    }

    #[inline]
    pub fn as_app(&self, ty: Type) -> Option<(Type, Type)> {
        if let Node::Pair(Shape::App, function, argument) = self.node(ty) { Some((function, argument)) } else { None }
    }

    /// What is applied, and to what.
    pub fn spine(&self, mut ty: Type) -> (Type, Types) {
        let mut arguments = Types::new();
        while let Some((function, argument)) = self.as_app(ty) {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        (ty, arguments)
    }

    /// `H τ̄`.
    pub fn as_constructed(&self, ty: Type) -> Option<(Head, Types)> {
        let (function, arguments) = self.spine(ty);
        if let Node::Con(head) = self.node(function) { Some((head, arguments)) } else { None }
    }

    /// `F τ̄`.
    pub fn as_family(&self, ty: Type) -> Option<(Head, Types)> {
        let Node::Pair(Shape::Family, family, arguments) = self.node(ty) else { return None };
        Some((self.as_constructed(family)?.0, self.spine(arguments).1))
    }

    fn as_binary(&self, operator: Type, ty: Type) -> Option<(Type, Type)> {
        let (partial, right) = self.as_app(ty)?;
        self.as_app(partial).filter(|&(found, _)| found == operator).map(|(_, left)| (left, right))
    }

    pub fn as_arrow(&self, ty: Type) -> Option<(Type, Type)> {
        self.as_binary(Type::ARROW, ty)
    }

    pub fn as_equality(&self, ty: Type) -> Option<(Type, Type)> {
        self.as_binary(Type::EQUALS, ty)
    }

    pub fn as_qualified(&self, ty: Type) -> Option<(Type, Type)> {
        if let Node::Pair(Shape::Qualified, context, body) = self.node(ty) { Some((context, body)) } else { None }
    }

    /// `τ₁ ~ τ₂ => τ₃`
    pub fn as_equality_qualified(&self, ty: Type) -> Option<[Type; 3]> {
        let (context, body) = self.as_qualified(ty)?;
        self.as_equality(context).map(|(left, right)| [left, right, body])
    }

    /// Whether it is an application of `TypeError`.
    pub fn is_type_error(&self, ty: Type) -> bool {
        self.as_family(ty).is_some_and(|(head, _)| self.constant(head).builtin == Some(Builtin::TypeError))
    }

    /// Whether it is `(class F) τ̄`.
    pub fn is_generated_guard(&self, constraint: Type) -> bool {
        self.as_constructed(constraint).is_some_and(|(head, _)| matches!(self.sort(head), Sort::ClassOf(_)))
    }

    pub fn as_conjunction(&self, ty: Type) -> Option<Types> {
        let (head, parts) = self.as_constructed(ty)?;
        (head.as_tuple()?.0 == Tuple::Constraint).then_some(parts)
    }
}
