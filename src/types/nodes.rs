//! Hash-consing: equal types are one id, so equality is a comparison of two words.

use super::{Head, Map};

/// A number below 2³¹ is held in the id itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Type(pub(super) u32);

const SMALL: u32 = 1 << 31;

impl Type {
    pub fn small(number: u64) -> Option<Type> {
        (number < u64::from(SMALL)).then_some(Type(number as u32 | SMALL))
    }

    pub fn as_small(self) -> Option<u64> {
        (self.0 & SMALL != 0).then_some(u64::from(self.0 & !SMALL))
    }
}

/// How the argument for a quantified variable is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Visibility {
    /// Never: `forall {k}.`
    Inferred,
    /// After `@`, if at all: `forall k.`
    Specified,
    /// Always: `forall k ->`
    Required,
}

/// The ways in which a type is made of two others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// A function and its argument. `a -> b` is two of these.
    App,
    /// A family's name, and all its arguments applied to [`Type::ARGUMENTS`].
    Family,
    /// `constraint => type`.
    Qualified,
    /// The kind of the bound variable, and the body.
    Forall(Visibility),
    /// A `forall` whose variable has a name while its body is reduced: the variable, and the body.
    Opened(Visibility),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Con(Head),
    Var(u32),
    /// A de Bruijn index, so alpha-equivalent types are one id.
    Bound(u32),
    Natural(u32),
    Symbol(u32),
    Char(char),
    Pair(Shape, Type, Type),
}

pub(super) mod flag {
    pub const FAMILY: u8 = 1;
    pub const VARIABLE: u8 = 2;
    pub const BOUND: u8 = 4;
    pub const OPAQUE: u8 = 8;
    /// A `forall` or a context.
    pub const POLYTYPE: u8 = 16;
    /// The head of the application is a variable or a family. It alone is not inherited from an argument.
    pub const UNKNOWN_HEAD: u8 = 32;
}

pub(super) struct Nodes {
    nodes: Vec<Node>,
    flags: Vec<u8>,
    /// The first pair made with each node on its right; 0 for none. Most nodes have only that one, so
    /// building a long list or numeral never touches the hash table.
    first_parent: Vec<u32>,
    others: Map<Node, Type>,
}

/// The Prelude fits in this many nodes, so starting up moves no table.
const INITIAL_NODES: usize = 14_000;

impl Default for Nodes {
    fn default() -> Self {
        Nodes {
            nodes: Vec::with_capacity(2 * INITIAL_NODES),
            flags: Vec::new(),
            first_parent: Vec::with_capacity(2 * INITIAL_NODES),
            others: Map::with_capacity_and_hasher(INITIAL_NODES, Default::default()),
        }
    }
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn get(&self, ty: Type) -> Node {
        self.nodes.get(ty.0 as usize).copied().unwrap_or(Node::Natural(ty.0))
    }

    #[inline]
    pub fn flags(&self, ty: Type) -> u8 {
        self.flags.get(ty.0 as usize).copied().unwrap_or(0)
    }

    pub fn add_flags(&mut self, ty: Type, flags: u8) {
        self.flags[ty.0 as usize] |= flags;
    }

    /// Adds a node that is known to be new.
    #[inline]
    pub fn push(&mut self, node: Node, flags: u8) -> Type {
        self.nodes.push(node);
        self.flags.push(flags);
        self.first_parent.push(0);
        Type(self.nodes.len() as u32 - 1)
    }

    pub fn intern(&mut self, node: Node, flags: u8) -> Type {
        if let Some(&known) = self.others.get(&node) {
            return known;
        }
        let ty = self.push(node, flags);
        self.others.insert(node, ty);
        ty
    }

    #[inline]
    pub fn pair(&mut self, shape: Shape, left: Type, right: Type) -> Type {
        let node = Node::Pair(shape, left, right);
        let parent = self.first_parent.get(right.0 as usize).copied();
        if let Some(parent) = parent.filter(|&parent| self.nodes[parent as usize] == node) {
            return Type(parent);
        }
        let inherited = self.flags(left) | (self.flags(right) & !flag::UNKNOWN_HEAD);
        let flags = match shape {
            Shape::App => inherited,
            Shape::Family => inherited | flag::FAMILY | flag::UNKNOWN_HEAD,
            _ => (inherited | flag::POLYTYPE) & !flag::UNKNOWN_HEAD,
        };
        if parent != Some(0) {
            return self.intern(node, flags);
        }
        let ty = self.push(node, flags);
        self.first_parent[right.0 as usize] = ty.0;
        ty
    }

    /// Forgets every node but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        if self.nodes.len() - count > self.others.capacity() / 8 {
            self.others.retain(|_, ty| (ty.0 as usize) < count);
            self.others.shrink_to(INITIAL_NODES);
        } else {
            self.nodes[count..].iter().for_each(|node| _ = self.others.remove(node));
        }
        for node in self.nodes.drain(count..) {
            if let Node::Pair(_, _, right) = node
                && (right.0 as usize) < count
                && self.first_parent[right.0 as usize] as usize >= count
            {
                self.first_parent[right.0 as usize] = 0;
            }
        }
        self.flags.truncate(count);
        self.first_parent.truncate(count);
        let kept = 2 * count.max(1 << 16);
        self.nodes.shrink_to(kept);
        self.flags.shrink_to(kept);
        self.first_parent.shrink_to(kept);
    }
}
