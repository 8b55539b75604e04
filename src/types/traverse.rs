//! Walks over types. They use no native stack, and visit a shared part once, so a type may be very deep or
//! stand for a tree of astronomical size.

use super::nodes::flag;
use super::{Head, Map, Node, OrderedSet, Set, Shape, Store, Type, Visibility};
use smallvec::{SmallVec, smallvec};

pub(crate) type Substitution = Map<Type, Type>;

/// A walk this short is cheaper without a table of the parts seen.
const UNSHARED_VISITS: usize = 48;

pub(crate) enum Visit {
    Done(Type),
    /// Stands for the result of visiting another type.
    Instead(Type),
    Parts,
}

enum Task {
    Enter(Type, u32),
    Rebuild(Type, u32),
    Remember(Type, u32),
}

impl Store {
    /// Rebuilds a type from the top. `visit` is told how many binders lie above each part.
    pub fn map(&self, ty: Type, mut visit: impl FnMut(Type, u32) -> Visit) -> Type {
        let mut tasks: SmallVec<[Task; 24]> = smallvec![Task::Enter(ty, 0)];
        let mut results: SmallVec<[Type; 16]> = SmallVec::new();
        let (mut seen, mut visits) = (Map::default(), 0);
        while let Some(task) = tasks.pop() {
            let (part, depth) = match task {
                Task::Enter(part, depth) => {
                    visits += 1;
                    match (
                        seen.get(&(part, depth)).map_or_else(|| visit(part, depth), |&known| Visit::Done(known)),
                        self.node(part),
                    ) {
                        (Visit::Done(result), _) => results.push(result),
                        (Visit::Instead(other), _) => {
                            tasks.extend([Task::Remember(part, depth), Task::Enter(other, depth)])
                        }
                        (Visit::Parts, Node::Pair(shape, left, right)) => {
                            let inner = depth + u32::from(matches!(shape, Shape::Forall(_)));
                            tasks.extend([
                                Task::Rebuild(part, depth),
                                Task::Enter(right, inner),
                                Task::Enter(left, depth),
                            ]);
                        }
                        (Visit::Parts, _) => results.push(part),
                    }
                    continue;
                }
                Task::Rebuild(part, depth) => {
                    let (right, left) = (results.pop().unwrap_or(part), results.pop().unwrap_or(part));
                    results.push(self.with_parts(part, left, right));
                    (part, depth)
                }
                Task::Remember(part, depth) => (part, depth),
            };
            if visits > UNSHARED_VISITS {
                seen.insert((part, depth), results[results.len() - 1]);
            }
        }
        results[0]
    }

    /// The pair with other parts.
    pub fn with_parts(&self, pair: Type, left: Type, right: Type) -> Type {
        match self.node(pair) {
            Node::Pair(shape, old_left, old_right) if (old_left, old_right) != (left, right) => {
                let rebuilt = self.pair(shape, left, right);
                if matches!(shape, Shape::Forall(_)) {
                    self.name_binder(rebuilt, self.binder_name(pair));
                }
                rebuilt
            }
            _ => pair,
        }
    }

    /// Visits parts from the top and the left, going into those for which `enter` says so.
    pub fn walk(&self, ty: Type, mut enter: impl FnMut(Type) -> bool) {
        let mut pending: SmallVec<[Type; 24]> = smallvec![ty];
        let (mut seen, mut visits) = (Set::default(), 0);
        while let Some(part) = pending.pop() {
            visits += 1;
            if (visits <= UNSHARED_VISITS || seen.insert(part))
                && enter(part)
                && let Node::Pair(_, left, right) = self.node(part)
            {
                pending.extend([right, left]);
            }
        }
    }

    /// Whether, outside every family's application, it mentions the variable of a `forall` that lies above it.
    pub fn has_loose_index(&self, ty: Type) -> bool {
        let mut found = false;
        let mut look = |part, depth| {
            found |= matches!(self.node(part), Node::Bound(index) if index >= depth);
            if self.has(part, flag::BOUND) && !self.is_unknown(part) { Visit::Parts } else { Visit::Done(part) }
        };
        if self.has(ty, flag::BOUND) {
            self.map(ty, &mut look);
        }
        found
    }

    /// A fresh variable for each variable of these types and of their kinds.
    pub fn rename_apart(&self, types: &[Type]) -> Substitution {
        self.freshen(&self.variables_and_kinds(types).into_iter().collect::<super::Types>())
    }

    /// Replaces variables all at once.
    pub fn substitute(&self, ty: Type, substitution: &Substitution) -> Type {
        if substitution.is_empty() || !self.has(ty, flag::VARIABLE) {
            return ty;
        }
        self.map(ty, |part, _| match substitution.get(&part) {
            Some(&image) => Visit::Done(image),
            None if self.has(part, flag::VARIABLE) => Visit::Parts,
            None => Visit::Done(part),
        })
    }

    /// `τ[σ̄/ᾱ]`
    pub fn instantiate(&self, ty: Type, variables: &[Type], images: &[Type]) -> Type {
        let quick = (variables.len() <= UNSHARED_VISITS)
            .then(|| self.instantiate_small(ty, variables, images, &mut { UNSHARED_VISITS }));
        quick
            .flatten()
            .unwrap_or_else(|| self.substitute(ty, &variables.iter().copied().zip(images.iter().copied()).collect()))
    }

    /// The usual case, with no table and no allocation. It gives up when `visits` run out.
    fn instantiate_small(&self, ty: Type, variables: &[Type], images: &[Type], visits: &mut usize) -> Option<Type> {
        match self.node(ty) {
            Node::Var(_) => {
                Some(variables.iter().position(|&variable| variable == ty).map_or(ty, |position| images[position]))
            }
            _ if !self.has(ty, flag::VARIABLE) => Some(ty),
            Node::Pair(shape @ (Shape::App | Shape::Family), left, right) => {
                *visits = visits.checked_sub(1)?;
                let left = self.instantiate_small(left, variables, images, visits)?;
                Some(self.pair(shape, left, self.instantiate_small(right, variables, images, visits)?))
            }
            _ => None,
        }
    }

    /// Replaces variables, and those in their images in turn. The bindings must have no cycle.
    pub fn resolve(&self, ty: Type, bindings: &Substitution) -> Type {
        if bindings.is_empty() || !self.has(ty, flag::VARIABLE) {
            return ty;
        }
        self.map(ty, |part, _| match bindings.get(&part) {
            Some(&image) => Visit::Instead(image),
            None if self.has(part, flag::VARIABLE) => Visit::Parts,
            None => Visit::Done(part),
        })
    }

    /// Replaces every occurrence of one type by another.
    pub fn replace(&self, ty: Type, old: Type, new: Type) -> Type {
        self.map(ty, |part, _| if part == old { Visit::Done(new) } else { Visit::Parts })
    }

    /// Replaces the leftmost occurrence of a family's application, if there is one.
    pub fn replace_first(&self, ty: Type, old: Type, new: Type) -> Option<Type> {
        // Each pair on the way down, and whether the search has moved on to its right.
        let (mut path, mut searched, mut part) = (Vec::<(Type, Type, Type, bool)>::new(), Set::default(), ty);
        while part != old {
            if let (Node::Pair(_, left, right), true) =
                (self.node(part), self.has_family(part) && searched.insert(part))
            {
                path.push((part, left, right, false));
                part = left;
                continue;
            }
            while path.pop_if(|&mut (.., is_on_right)| is_on_right).is_some() {}
            let (_, _, right, is_on_right) = path.last_mut()?;
            (part, *is_on_right) = (*right, true);
        }
        let rebuild = |inner, (pair, left, right, is_on_right)| {
            if is_on_right { self.with_parts(pair, left, inner) } else { self.with_parts(pair, inner, right) }
        };
        Some(path.into_iter().rfold(new, rebuild))
    }

    /// The variables and the outermost applications, in order of first appearance.
    pub fn unknowns(&self, ty: Type) -> OrderedSet<Type> {
        let mut found = OrderedSet::default();
        self.walk(ty, |part| {
            found.extend(self.is_unknown(part).then_some(part));
            !self.is_unknown(part) && !self.is_ground(part)
        });
        found
    }

    /// The type with every `forall` alike. CFC does not say how a type argument is written.
    pub fn uniform(&self, ty: Type) -> Type {
        self.map(ty, |part, _| match self.node(part) {
            Node::Pair(Shape::Forall(Visibility::Inferred | Visibility::Required), kind, body) => {
                Visit::Instead(self.pair(Shape::Forall(Visibility::Specified), kind, body))
            }
            _ if self.has_polytype(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    }

    /// The free variables, in order of first appearance.
    pub fn variables(&self, types: &[Type]) -> OrderedSet<Type> {
        let (mut found, mut opened) = (OrderedSet::default(), Vec::new());
        for &ty in types {
            self.walk(ty, |part| {
                match self.node(part) {
                    Node::Var(_) => _ = found.insert(part),
                    Node::Pair(Shape::Opened(_), variable, _) => opened.push(variable),
                    _ => {}
                }
                self.has(part, flag::VARIABLE)
            });
        }
        opened.iter().for_each(|variable| _ = found.shift_remove(variable));
        found
    }

    /// The free variables and those of their kinds, each after the ones that its kind mentions.
    pub fn variables_and_kinds(&self, types: &[Type]) -> OrderedSet<Type> {
        let (mut found, mut entered) = (OrderedSet::default(), Set::default());
        let mut pending: Vec<_> = self.variables(types).into_iter().rev().collect();
        while let Some(variable) = pending.pop() {
            if entered.insert(variable) {
                pending.push(variable);
                let needed = self.variables(&[self.variable_kind(variable)]).into_iter().rev();
                pending.extend(needed.filter(|inner| !entered.contains(inner)));
            } else {
                found.insert(variable);
            }
        }
        found
    }

    pub fn mentions(&self, ty: Type, variable: Type) -> bool {
        let mut found = false;
        self.walk(ty, |part| {
            found |= part == variable;
            // A type is younger than its parts.
            !found && part > variable && self.has(part, flag::VARIABLE)
        });
        found
    }

    /// The distinct family applications, outer ones first.
    pub fn applications(&self, ty: Type) -> OrderedSet<Type> {
        let mut found = OrderedSet::default();
        self.walk(ty, |part| {
            if matches!(self.node(part), Node::Pair(Shape::Family, ..)) {
                found.insert(part);
            }
            self.has_family(part)
        });
        found
    }

    pub fn heads(&self, ty: Type) -> OrderedSet<Head> {
        let mut found = OrderedSet::default();
        self.walk(ty, |part| {
            if let Node::Con(head) = self.node(part) {
                found.insert(head);
            }
            true
        });
        found
    }

    pub fn forall(&self, visibility: Visibility, variable: Type, body: Type) -> Type {
        let body = self.map(body, |part, depth| match part {
            _ if part == variable => Visit::Done(self.leaf(Node::Bound(depth))),
            _ if part > variable && self.has(part, flag::VARIABLE) => Visit::Parts,
            _ => Visit::Done(part),
        });
        let forall = self.pair(Shape::Forall(visibility), self.variable_kind(variable), body);
        self.name_binder(forall, self.variable_name(variable));
        forall
    }

    pub fn foralls(&self, variables: &[Type], body: Type) -> Type {
        variables.iter().rfold(body, |body, &variable| self.forall(Visibility::Specified, variable, body))
    }

    /// The visibility and the kind of a `forall`'s variable.
    pub fn as_forall(&self, ty: Type) -> Option<(Visibility, Type)> {
        if let Node::Pair(Shape::Forall(visibility), kind, _) = self.node(ty) { Some((visibility, kind)) } else { None }
    }

    /// The body of a `forall`, with the argument for its variable.
    pub fn specialise(&self, forall: Type, argument: Type) -> Type {
        let Node::Pair(Shape::Forall(_), _, body) = self.node(forall) else { return forall };
        self.map(body, |part, depth| match self.node(part) {
            Node::Bound(index) if index == depth => Visit::Done(argument),
            _ if self.has(part, flag::BOUND) => Visit::Parts,
            _ => Visit::Done(part),
        })
    }

    /// A fresh variable for a `forall`, and its body over that variable.
    pub fn open(&self, forall: Type) -> Option<(Type, Type)> {
        let variable = self.fresh(self.binder_name(forall), self.as_forall(forall)?.1);
        Some((variable, self.specialise(forall, variable)))
    }

    /// Turns every `Forall` into an `Opened`, so that no part has a dangling index.
    pub fn open_all(&self, ty: Type) -> Type {
        self.map(ty, |part, _| match (self.as_forall(part), self.open(part)) {
            (Some((visibility, _)), Some((variable, body))) => {
                Visit::Instead(self.pair(Shape::Opened(visibility), variable, body))
            }
            _ if self.has_polytype(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    }

    /// Undoes [`Store::open_all`].
    pub fn close_all(&self, ty: Type) -> Type {
        self.map(ty, |part, _| match self.node(part) {
            Node::Pair(Shape::Opened(visibility), variable, body) => {
                Visit::Done(self.forall(visibility, variable, crate::syntax::deep(|| self.close_all(body))))
            }
            _ if self.has_polytype(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    }

    /// Fresh copies of variables whose kinds may mention the earlier ones.
    pub fn freshen(&self, variables: &[Type]) -> Substitution {
        let mut copies = Substitution::default();
        for &variable in variables {
            let kind = self.substitute(self.variable_kind(variable), &copies);
            copies.insert(variable, self.fresh(self.variable_name(variable), kind));
        }
        copies
    }
}
