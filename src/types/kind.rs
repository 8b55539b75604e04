//! The kind of a well-kinded type, and which of its arguments are written.

use super::{Head, Node, OrderedSet, Set, Shape, Store, Type, Types, Visibility};

impl Store {
    pub fn kind_of(&self, mut ty: Type) -> Type {
        while let Node::Pair(Shape::Qualified | Shape::Forall(_) | Shape::Opened(_), _, body) = self.node(ty) {
            ty = self.open(ty).map_or(body, |(_, opened)| opened);
        }
        let (function, arguments) = self.spine(ty);
        let kind = match self.node(function) {
            Node::Con(head) => self.constant(head).kind,
            Node::Var(_) => self.variable_kind(function),
            Node::Natural(_) => Type::NATURAL,
            Node::Symbol(_) => Type::SYMBOL,
            Node::Char(_) => Type::CHAR,
            _ => self.as_family(function).map_or(Type::ANY, |(family, own)| {
                let kind = self.constant(family).kind;
                self.applied_kind(kind, &own)
            }),
        };
        self.applied_kind(kind, &arguments)
    }

    /// What is left of a kind once the arguments are supplied.
    pub fn applied_kind(&self, kind: Type, arguments: &[Type]) -> Type {
        arguments.iter().fold(kind, |kind, &argument| match self.as_arrow(kind) {
            Some((_, result)) => result,
            None if self.as_forall(kind).is_some() => self.specialise(kind, argument),
            None => Type::ANY,
        })
    }

    /// For each argument in turn of something of this kind, how it is written.
    pub fn visibilities(&self, mut kind: Type) -> impl Iterator<Item = Visibility> {
        std::iter::repeat_with(move || {
            let (visibility, rest) = match self.node(kind) {
                Node::Pair(Shape::Forall(visibility), _, body) => (visibility, body),
                _ => (Visibility::Required, self.as_arrow(kind).map_or(kind, |(_, result)| result)),
            };
            kind = rest;
            visibility
        })
    }

    /// The arguments that are written.
    pub fn visible(&self, head: Head, arguments: &[Type]) -> Types {
        let visibilities = self.visibilities(self.constant(head).kind);
        let written = arguments.iter().zip(visibilities).filter(|(_, how)| *how == Visibility::Required);
        written.map(|(&argument, _)| argument).collect()
    }

    /// The variables that show when the type is printed, in order of first appearance.
    pub fn written_variables(&self, ty: Type) -> OrderedSet<Type> {
        let (mut found, mut seen, mut pending) = (OrderedSet::default(), Set::default(), vec![ty]);
        while let Some(part) = pending.pop() {
            if self.is_ground(part) || !seen.insert(part) {
                continue;
            }
            match (self.as_family(part).or_else(|| self.as_constructed(part)), self.node(part)) {
                (Some((head, arguments)), _) => pending.extend(self.visible(head, &arguments).iter().rev()),
                (_, Node::Pair(_, left, right)) => pending.extend([right, left]),
                _ => _ = found.insert(part),
            }
        }
        found
    }

    /// A fresh variable for each of the first `count` arguments of a head.
    pub fn parameters(&self, head: Head, count: usize) -> Types {
        let mut kind = self.constant(head).kind;
        let parameter = |position: usize| {
            let (variable, rest) = self.open(kind).unwrap_or_else(|| {
                let (from, to) = self.as_arrow(kind).unwrap_or((Type::ANY, Type::ANY));
                (self.fresh(char::from(b'a' + (position % 26) as u8).to_string(), from), to)
            });
            kind = rest;
            variable
        };
        (0..count).map(parameter).collect()
    }
}
