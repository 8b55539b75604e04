//! The end of inference: what becomes of the unknowns that nothing decides.

use super::Inferer;
use super::wanted::Mark;
use crate::env::Namespace;
use crate::syntax::Outcome;
use crate::types::{Head, OrderedSet, Substitution, Tuple, Type, Types};
use std::rc::Rc;

/// How far the search for a type of some kind goes into constructors' fields.
const MAX_DEPTH: usize = 4;

impl Inferer<'_> {
    /// As in GHCi, an unknown above `level` is `()` if no type shows it, only the Prelude's classes constrain it, and
    /// one of them is `Show`, `Eq` or `Ord`.
    pub(super) fn default_ambiguous(
        &mut self,
        first: usize,
        shown: &OrderedSet<Type>,
        level: Option<u32>,
    ) -> Outcome<()> {
        let (store, env, metas) = (self.store, self.program.context.env, &self.kinder.metas);
        let constraints: Vec<_> = self.wanted[first..].iter().map(|wanted| self.zonk(wanted.constraint)).collect();
        let is_among = |names: &[&str], constraint, unknown| {
            let class = |name| env.standard("Prelude", Namespace::Type, name);
            names.iter().filter_map(|name| class(name)).any(|class| constraint == store.construct(class, &[unknown]))
        };
        let is_defaulted = |&unknown: &Type| {
            let own = || constraints.iter().copied().filter(|&constraint| store.mentions(constraint, unknown));
            let (interactive, others) = (["Show", "Eq", "Ord"], ["Enum", "Bounded", "Semigroup", "Monoid"]);
            metas.is_unknown(unknown)
                && Some(metas.level_of(unknown)) > level
                && !shown.contains(&unknown)
                && own().any(|constraint| is_among(&interactive, constraint, unknown))
                && own().all(|constraint| is_among(&[&interactive[..], &others].concat(), constraint, unknown))
        };
        let defaulted: Vec<_> = store.variables(&constraints).into_iter().filter(is_defaulted).collect();
        let unit = store.con(Head::tuple(Tuple::Type, 0));
        self.kinder.metas.bindings.extend(defaulted.iter().map(|&unknown| (unknown, unit)));
        if defaulted.is_empty() { Ok(()) } else { self.simplify(first) }
    }

    /// Solves all that is left, and returns every unknown's type. One that nothing constrains may be anything.
    pub fn conclude(mut self) -> Outcome<Rc<Substitution>> {
        let store = self.store;
        self.settle(Mark::default())?;
        self.refuse_holes()?;
        self.default_ambiguous(0, &OrderedSet::default(), None)?;
        if let Some(wanted) = self.wanted.iter().min_by_key(|wanted| (!wanted.obstacle.is_final(), wanted.span)) {
            return Err(self.unsolved(wanted, &self.solver_under(&wanted.givens)));
        }
        let all: Vec<_> = self.kinder.metas.unknowns();
        let kinds = store.variables(&all.iter().map(|&unknown| self.zonk(store.kind_of(unknown))).collect::<Vec<_>>());
        let (of_kinds, of_types): (Vec<_>, Vec<_>) = all.into_iter().partition(|unknown| kinds.contains(unknown));
        for unknown in of_kinds.into_iter().chain(of_types) {
            let default = match self.zonk(store.kind_of(unknown)) {
                Type::TYPE if kinds.contains(&unknown) || !self.unknowns.contains(&unknown) => Type::TYPE,
                kind => self.inhabitant(kind, MAX_DEPTH).unwrap_or_else(|| self.unused(kind)),
            };
            self.kinder.metas.bindings.insert(unknown, default);
        }
        self.kinder.metas.finish_rigid();
        Ok(Rc::new(self.kinder.metas.bindings))
    }

    /// A small type of the kind. A total family has a value there, which it would not have at [`Self::unused`].
    fn inhabitant(&self, kind: Type, depth: usize) -> Option<Type> {
        let (store, env) = (self.store, self.program.context.env);
        let constructed = |head: &Head| {
            let constructor = env.constructors.get(head).filter(|constructor| constructor.scheme.context.is_empty())?;
            let found = store.matching(&[constructor.scheme.body], &[kind])?;
            let hidden = constructor.scheme.variables.iter().map(|(variable, _)| found.get(variable).copied());
            let fields =
                constructor.fields.iter().map(|&field| self.inhabitant(store.substitute(field, &found), depth - 1));
            Some(store.construct(*head, &hidden.chain(fields).collect::<Option<Types>>()?))
        };
        match kind {
            Type::TYPE => Some(store.con(Head::tuple(Tuple::Type, 0))),
            Type::CONSTRAINT => Some(store.con(Head::tuple(Tuple::Constraint, 0))),
            Type::NATURAL => Some(store.natural(0u8.into())),
            Type::SYMBOL => Some(store.symbol("")),
            Type::CHAR => Some(store.character('a')),
            _ if kind == store.arrow(Type::TYPE, Type::TYPE) => Some(Type::LIST),
            _ if depth == 0 => None,
            _ => env.data_types.get(&store.as_constructed(kind)?.0)?.constructors.iter().find_map(constructed),
        }
    }

    fn unused(&self, kind: Type) -> Type {
        let head = self.program.context.env.standard("GHC.Types", Namespace::Type, "Unused");
        head.map_or(Type::ANY, |head| self.store.construct(head, &[kind]))
    }
}
