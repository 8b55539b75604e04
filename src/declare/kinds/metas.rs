//! Unknowns that inference solves by unification, for kinds and for types alike.

use crate::syntax::Name;
use crate::types::{Map, Node, Set, Shape, Store, Substitution, Type, Types};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mismatch {
    Clash(Type, Type),
    Infinite(Type, Type),
    /// The unknown is older than this variable, so cannot mention it.
    Escape(Type),
}

#[derive(Clone)]
pub(crate) struct Metas<'a> {
    store: &'a Store,
    pub bindings: Substitution,
    /// How many binders lay above each unknown, and each variable that must not escape, when it was made.
    levels: Map<Type, u32>,
    unknowns: Set<Type>,
    /// Unknowns that the user wrote as variables, so may stand for variables only.
    aliases: Set<Type>,
    pub level: u32,
    /// Unknowns from above this level may not be bound, as equalities are assumed here.
    pub touchable: u32,
    /// Equalities that unification cannot decide: a side is a family's application, or is untouchable.
    pub deferred: Vec<(Type, Type)>,
}

impl<'a> Metas<'a> {
    pub fn new(store: &'a Store) -> Self {
        Metas {
            store,
            bindings: Map::default(),
            levels: Map::default(),
            unknowns: Set::default(),
            aliases: Set::default(),
            level: 0,
            touchable: 0,
            deferred: Vec::new(),
        }
    }

    pub fn fresh(&mut self, name: impl Into<Name>, kind: Type) -> Type {
        let unknown = self.store.fresh(name, kind);
        self.adopt(unknown);
        unknown
    }

    pub fn adopt(&mut self, variable: Type) {
        self.unknowns.insert(variable);
        self.levels.insert(variable, self.level);
    }

    pub fn alias(&mut self, variable: Type) {
        self.adopt(variable);
        self.aliases.insert(variable);
    }

    /// Marks a variable as one that unknowns from outside may not mention.
    pub fn confine(&mut self, variable: Type) {
        self.unknowns.remove(&variable);
        self.levels.insert(variable, self.level);
    }

    pub fn is_unknown(&self, ty: Type) -> bool {
        self.unknowns.contains(&ty) && !self.bindings.contains_key(&ty)
    }

    /// All that are still unknown, the oldest first.
    pub fn unknowns(&self) -> Vec<Type> {
        let mut all: Vec<_> = self.unknowns.iter().copied().filter(|&unknown| self.is_unknown(unknown)).collect();
        all.sort_unstable();
        all
    }

    /// Fills in the kinds of the variables that were confined.
    pub fn finish_rigid(&self) {
        self.levels
            .keys()
            .filter(|variable| !self.unknowns.contains(variable))
            .for_each(|&variable| _ = self.finish(variable));
    }

    pub fn is_alias(&self, ty: Type) -> bool {
        self.aliases.contains(&ty)
    }

    pub fn is_touchable(&self, ty: Type) -> bool {
        self.is_unknown(ty) && self.level_of(ty) >= self.touchable
    }

    pub fn level_of(&self, variable: Type) -> u32 {
        self.levels.get(&variable).copied().unwrap_or(0)
    }

    pub fn head_form(&self, mut ty: Type) -> Type {
        while let Some(&image) = self.bindings.get(&ty) {
            ty = image;
        }
        ty
    }

    pub fn zonk(&self, ty: Type) -> Type {
        self.store.resolve(ty, &self.bindings)
    }

    /// The type with all that is known filled in, in the kinds of its variables too.
    pub fn finish(&self, ty: Type) -> Type {
        let (store, ty) = (self.store, self.zonk(ty));
        let (mut pending, mut seen): (Types, _) = (smallvec::smallvec![ty], Set::default());
        while let Some(next) = pending.pop() {
            store.walk(next, |part| {
                if store.is_variable(part) && seen.insert(part) {
                    let kind = self.zonk(store.kind_of(part));
                    store.set_kind(part, kind);
                    pending.extend((!store.is_ground(kind)).then_some(kind));
                }
                !store.is_ground(part)
            });
        }
        store.close_all(ty)
    }

    pub fn kind_of(&self, ty: Type) -> Type {
        let store = self.store;
        let (function, arguments) = store.spine(self.zonk(ty));
        arguments
            .iter()
            .fold(self.zonk(store.kind_of(function)), |kind, &argument| store.applied_kind(kind, &[argument]))
    }

    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Mismatch> {
        if left == right {
            return Ok(());
        }
        let store = self.store;
        let (mut pending, mut seen) = (vec![(left, right)], Set::default());
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.head_form(left), self.head_form(right));
            if left == right || left == Type::ANY || right == Type::ANY {
                continue;
            }
            // Of two unknowns, the one to keep is the user's, the outer, the older.
            let rank = |ty| (self.is_touchable(ty), !self.is_alias(ty), self.level_of(ty), ty);
            let (first, second) = if rank(left) > rank(right) { (left, right) } else { (right, left) };
            if self.is_touchable(first) && (!self.is_alias(first) || store.is_variable(second)) {
                self.bind(first, second, &mut pending)?;
                continue;
            }
            let is_family = |ty| matches!(store.node(ty), Node::Pair(Shape::Family, ..));
            let is_unread = |ty| store.has_opaque(store.spine(ty).0) && !is_family(store.spine(ty).0);
            match (store.node(left), store.node(right)) {
                _ if is_unread(left) != is_unread(right) || (is_unread(left) && store.plainly_differ(left, right)) => {}
                _ if is_family(left) || is_family(right) => self.deferred.push((left, right)),
                (Node::Var(_), _) | (_, Node::Var(_)) if self.touchable > 0 => self.deferred.push((left, right)),
                (Node::Pair(Shape::App | Shape::Qualified, a, b), Node::Pair(Shape::App | Shape::Qualified, c, d))
                    if store.as_app(left).is_some() == store.as_app(right).is_some()
                        && !self.heads_differ(left, right) =>
                {
                    pending.extend(
                        [(b, d), (a, c)].into_iter().filter(|&pair| store.is_variable(pair.0) || seen.insert(pair)),
                    );
                }
                (Node::Pair(Shape::Opened(_), ..), _) | (_, Node::Pair(Shape::Opened(_), ..)) => {
                    pending.push((self.finish(left), self.finish(right)))
                }
                (Node::Pair(Shape::Forall(_), kind, _), Node::Pair(Shape::Forall(_), other, _)) => {
                    let variable = store.fresh(store.binder_name(left), kind);
                    pending
                        .extend([(store.specialise(left, variable), store.specialise(right, variable)), (kind, other)]);
                }
                _ => return Err(Mismatch::Clash(left, right)),
            }
        }
        Ok(())
    }

    fn heads_differ(&self, left: Type, right: Type) -> bool {
        let heads = self.store.as_constructed(left).zip(self.store.as_constructed(right));
        heads.is_some_and(|((first, _), (second, _))| first != second)
    }

    fn bind(&mut self, unknown: Type, image: Type, pending: &mut Vec<(Type, Type)>) -> Result<(), Mismatch> {
        let (store, image, level) = (self.store, self.zonk(image), self.level_of(unknown));
        for variable in store.variables(&[image]) {
            let is_escaping = self.level_of(variable) > level && !self.is_unknown(variable);
            if (variable == unknown || is_escaping) && (store.has_family(image) || (is_escaping && self.touchable > 0))
            {
                self.deferred.push((unknown, image));
                return Ok(());
            }
            match () {
                _ if variable == unknown => return Err(Mismatch::Infinite(unknown, image)),
                _ if is_escaping => return Err(Mismatch::Escape(variable)),
                _ => _ = self.levels.entry(variable).and_modify(|inner| *inner = level.min(*inner)),
            }
        }
        self.bindings.insert(unknown, image);
        let kinds = (store.kind_of(unknown), self.kind_of(image));
        pending.extend(Some(kinds).filter(|kinds| kinds.0 != kinds.1));
        Ok(())
    }
}
