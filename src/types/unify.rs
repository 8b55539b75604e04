//! Unification and matching.
//!
//! **Unknowns.** A family's application is treated as a variable, equal applications being one variable.
//!
//! **Kinds.** Kind arguments are ordinary arguments, so kinds need no care, except where the head of an
//! application is unknown: `f a` does not say what kind `a` has, so there the arguments' kinds are compared too.
//! Otherwise `F (f (a :: Type))` would match `F (Fix Maybe)`.

use super::{Map, Node, OrderedSet, Set, Shape, Store, Substitution, Type, Visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unification {
    Unifiable,
    /// These parts differ, so not even infinite types unify the two.
    Clash(Type, Type),
    /// Only an infinite type for this unknown unifies the two.
    Infinite(Type),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum UnifyStep {
    Decompose(Type, Type),
    Bind(Type, Type),
}

/// Huet's algorithm: classes of equal types are merged first, and cycles are looked for at the end. So one pass
/// in near-linear time answers both the paper's question and GHC's.
pub(crate) struct Unifier<'a> {
    store: &'a Store,
    parent: Map<Type, Type>,
    /// The unknowns that were bound, in order.
    bound: Vec<Type>,
    preferred: Set<Type>,
    pub log: Option<Vec<UnifyStep>>,
}

impl<'a> Unifier<'a> {
    pub fn new(store: &'a Store) -> Self {
        Unifier { store, parent: Map::default(), bound: Vec::new(), preferred: Set::default(), log: None }
    }

    /// Of two unknowns, one of these is bound rather than the other.
    pub fn prefer(&mut self, variables: impl IntoIterator<Item = Type>) {
        self.preferred.extend(variables);
    }

    pub fn is_same(&self, left: Type, right: Type) -> bool {
        self.find(left) == self.find(right)
    }

    fn find(&self, mut ty: Type) -> Type {
        while let Some(&parent) = self.parent.get(&ty) {
            ty = parent;
        }
        ty
    }

    fn compress(&mut self, mut ty: Type) -> Type {
        let root = self.find(ty);
        while ty != root {
            ty = self.parent.insert(ty, root).unwrap_or(root);
        }
        root
    }

    /// `unify(τ̄; σ̄)`. Of two unknowns, the one on the left is bound.
    pub fn unify(&mut self, left: &[Type], right: &[Type]) -> Unification {
        let store = self.store;
        let mut pending: Vec<_> = left.iter().copied().zip(right.iter().copied()).rev().collect();
        while let Some((first, second)) = pending.pop() {
            let (left, right) = (self.compress(first), self.compress(second));
            if left == right || left == Type::ANY || right == Type::ANY {
                continue;
            }
            if store.is_unknown(left) || store.is_unknown(right) {
                let binds_left =
                    store.is_unknown(left) && (self.preferred.contains(&left) || !self.preferred.contains(&right));
                let (unknown, image) = if binds_left { (left, right) } else { (right, left) };
                if store.is_variable(unknown) && store.has_loose_index(image) {
                    return Unification::Clash(unknown, image);
                }
                self.parent.insert(unknown, image);
                self.bound.push(unknown);
                self.note(UnifyStep::Bind(unknown, image));
                continue;
            }
            match (store.node(left), store.node(right)) {
                (Node::Pair(shape, a, b), Node::Pair(other, c, d))
                    if shape == other && !self.heads_differ(left, right) =>
                {
                    self.parent.insert(left, right);
                    self.note(UnifyStep::Decompose(left, right));
                    if shape == Shape::App && (store.has_unknown_head(a) || store.has_unknown_head(c)) {
                        pending.push((store.kind_of(b), store.kind_of(d)));
                    }
                    pending.extend([(b, d), (a, c)]);
                }
                _ => return Unification::Clash(left, right),
            }
        }
        self.cycle().map_or(Unification::Unifiable, Unification::Infinite)
    }

    /// Lets a clash be reported between whole types, as `Maybe a` and `[b]`.
    fn heads_differ(&self, left: Type, right: Type) -> bool {
        let heads = self.store.as_constructed(left).zip(self.store.as_constructed(right));
        heads.is_some_and(|((first, _), (second, _))| first != second)
    }

    fn note(&mut self, step: UnifyStep) {
        self.log.iter_mut().for_each(|log| log.push(step));
    }

    fn parts(&self, ty: Type) -> Option<[Type; 2]> {
        match self.store.node(ty) {
            Node::Pair(shape, left, right) if shape != Shape::Family && !self.store.is_ground(ty) => {
                Some([left, right])
            }
            _ => None,
        }
    }

    /// The occurs check: an unknown whose image holds itself. The youngest binding is blamed.
    fn cycle(&self) -> Option<Type> {
        let (mut entered, mut finished) = (Set::default(), Set::default());
        let mut pending: Vec<_> = self.bound.iter().map(|&unknown| (unknown, false)).collect();
        while let Some((part, is_leaving)) = pending.pop() {
            let class = self.find(part);
            if is_leaving {
                finished.insert(class);
            } else if let Some(parts) = self.parts(class).filter(|_| !finished.contains(&class)) {
                if !entered.insert(class) {
                    let mut on_path = self.bound.iter().rev().filter(|&&unknown| self.find(unknown) == class);
                    let entry = pending.first().map(|&(root, _)| root);
                    return on_path.next().copied().or(entry).or(Some(part));
                }
                pending.push((part, true));
                pending.extend(parts.map(|inner| (inner, false)));
            }
        }
        None
    }

    pub fn bound(&self) -> &[Type] {
        &self.bound
    }

    /// The type under the unifier, which must be finite.
    pub fn apply(&self, ty: Type) -> Type {
        self.store.map(ty, |part, _| match self.parent.get(&part) {
            _ if self.store.is_ground(part) => Visit::Done(part),
            Some(&image) if self.store.is_unknown(part) && !self.feeds_itself(part) => Visit::Instead(image),
            Some(_) if self.store.is_unknown(part) => Visit::Done(self.find(part)),
            None if self.store.is_unknown(part) => Visit::Done(part),
            _ => Visit::Parts,
        })
    }

    /// Whether the class of an unknown is itself an unknown, so there is nothing to look into.
    fn feeds_itself(&self, unknown: Type) -> bool {
        self.store.is_unknown(self.find(unknown))
    }

    /// The unifier of two family-free types as a substitution, which reaches into applications too.
    pub fn substitution(&self) -> Substitution {
        self.bound.iter().map(|&unknown| (unknown, self.apply(unknown))).collect()
    }

    /// What an unknown is bound to, with the unknown itself where it recurs.
    pub fn unroll_once(&self, unknown: Type) -> Type {
        let mut entered = Set::default();
        self.store.map(self.find(unknown), |part, _| match self.store.is_unknown(part) {
            true if self.is_same(part, unknown) && !self.feeds_itself(part) => Visit::Done(unknown),
            true if self.feeds_itself(part) => Visit::Done(self.find(part)),
            true if entered.insert(part) => Visit::Instead(self.find(part)),
            false if !self.store.is_ground(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    }

    /// The first levels of a type that may be infinite, with `rest` for the others.
    pub fn unroll(&self, ty: Type, levels: usize, rest: Type) -> Type {
        let mut budget = 200;
        self.unroll_within(ty, levels, rest, &mut budget)
    }

    fn unroll_within(&self, ty: Type, levels: usize, rest: Type, budget: &mut usize) -> Type {
        let class = if self.store.is_unknown(ty) { self.find(ty) } else { ty };
        let Some([left, right]) = self.parts(class) else { return class };
        let Some(levels) = levels.checked_sub(usize::from(class != ty)).filter(|_| *budget > 0) else { return rest };
        *budget -= 1;
        let left = self.unroll_within(left, levels, rest, budget);
        self.store.with_parts(class, left, self.unroll_within(right, levels, rest, budget))
    }
}

impl Store {
    pub fn unify(&self, left: &[Type], right: &[Type]) -> Unification {
        Unifier::new(self).unify(left, right)
    }

    /// Whether the paper's `unify` fails. The patterns must share no variable with the arguments.
    pub fn are_apart(&self, patterns: &[Type], arguments: &[Type]) -> bool {
        let differ = |(&pattern, &argument): (&Type, &Type)| {
            !self.is_variable(pattern) && self.plainly_differ(pattern, argument)
        };
        if patterns.iter().zip(arguments).any(differ) || self.repeats_differ(patterns, arguments) {
            return true;
        }
        if arguments.iter().all(|&argument| self.is_ground(argument)) {
            return self.matching(patterns, arguments).is_none();
        }
        self.unify(patterns, arguments) != Unification::Unifiable
    }

    /// A quick test that a variable that recurs near the top of the patterns meets two types that clash.
    fn repeats_differ(&self, patterns: &[Type], arguments: &[Type]) -> bool {
        let mut met = smallvec::SmallVec::<[(Type, Type); 16]>::new();
        for (mut pattern, mut target) in patterns.iter().copied().zip(arguments.iter().copied()) {
            while met.len() < 16 {
                let parts = self.as_app(pattern).zip(self.as_app(target));
                let (part, image) = parts.map_or((pattern, target), |((_, part), (_, image))| (part, image));
                if met.iter().any(|&(known, other)| known == part && self.plainly_differ(other, image)) {
                    return true;
                }
                met.extend(self.is_variable(part).then_some((part, image)));
                let Some(((function, _), (other, _))) = parts else { break };
                (pattern, target) = (function, other);
            }
        }
        false
    }

    /// A quick test that two types clash at their heads.
    #[inline]
    pub fn plainly_differ(&self, mut left: Type, mut right: Type) -> bool {
        loop {
            match (self.node(left), self.node(right)) {
                _ if left == right || left == Type::ANY || right == Type::ANY => return false,
                _ if self.is_ground(left) && self.is_ground(right) => return true,
                (Node::Pair(Shape::App, f, _), Node::Pair(Shape::App, g, _)) => (left, right) = (f, g),
                (Node::Pair(one, ..), Node::Pair(other, ..)) if one != Shape::App && other != Shape::App => {
                    return false;
                }
                _ => return !self.is_unknown(left) && !self.is_unknown(right),
            }
        }
    }

    /// The variables that [`Store::matching`] binds.
    pub fn determined_by(&self, patterns: &[Type]) -> OrderedSet<Type> {
        let (mut all, mut seen, mut next) = (patterns.to_vec(), Set::default(), 0);
        while let Some(&pattern) = all.get(next) {
            next += 1;
            self.walk(pattern, |part| {
                let applied = self.as_app(part).filter(|&(function, _)| self.has_unknown_head(function));
                all.extend(applied.map(|(_, argument)| self.kind_of(argument)).filter(|&kind| seen.insert(kind)));
                !self.is_ground(part)
            });
        }
        self.variables(&all)
    }

    /// The `θ` on the patterns' variables with `patterns[θ] = targets`.
    pub fn matching(&self, patterns: &[Type], targets: &[Type]) -> Option<Substitution> {
        let (mut found, mut seen) = (Substitution::default(), Set::default());
        let mut pending: Vec<_> = patterns.iter().copied().zip(targets.iter().copied()).collect();
        while let Some((pattern, target)) = pending.pop() {
            match (self.node(pattern), self.node(target)) {
                _ if pattern == Type::ANY || (pattern == target && self.is_ground(pattern)) => {}
                (Node::Var(_), _) if *found.entry(pattern).or_insert(target) == target => {}
                (Node::Pair(shape, a, b), Node::Pair(other, c, d)) if shape == other => {
                    if !seen.insert((pattern, target)) {
                        continue;
                    }
                    if shape == Shape::App && self.has_unknown_head(a) {
                        pending.push((self.kind_of(b), self.kind_of(d)));
                    }
                    pending.extend([(a, c), (b, d)]);
                }
                _ if target == Type::ANY => {}
                _ => return None,
            }
        }
        Some(found)
    }
}
