//! Constraints that wait for the solver.

use super::Inferer;
use crate::solve::{Obstacle, Solver};
use crate::syntax::{Fault, Name, Outcome, Span};
use crate::types::{Map, OrderedSet, Set, Store, Type, Visit};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(super) enum Cause {
    /// The use of what is described so.
    Use(Name),
    /// The guard of this application.
    Guard(Type),
    Fit {
        expected: Type,
        found: Type,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Wanted {
    pub constraint: Type,
    /// What was first asked for, before instances took it apart.
    pub root: Type,
    pub obstacle: Obstacle,
    pub cause: Cause,
    pub span: Span,
    pub signature: Option<Span>,
    pub givens: Rc<Vec<Type>>,
    pub level: u32,
    pub touchable: u32,
}

/// How many constraints and sites there were when a group began.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub wanted: usize,
    sites: usize,
}

/// Each round binds an unknown, but improvement can go on making new ones.
const MAX_ROUNDS: usize = 500;

impl<'p> Inferer<'p> {
    pub(super) fn wanted(&self, constraint: Type, cause: Cause, span: Span) -> Wanted {
        let (level, touchable) = (self.kinder.metas.level, self.kinder.metas.touchable);
        Wanted {
            constraint,
            root: constraint,
            obstacle: Obstacle::Unknown,
            cause,
            span,
            signature: self.signature,
            givens: self.givens.clone(),
            level,
            touchable,
        }
    }

    pub(super) fn want(&mut self, constraint: Type, cause: Cause, span: Span) {
        self.wanted.push(self.wanted(constraint, cause, span));
    }

    pub(super) fn want_guards(&mut self, ty: Type, span: Span) {
        self.want_guards_at(ty, &self.wanted(ty, Cause::Guard(ty), span));
    }

    /// Under `constrained`, a type needs the guards of its applications where it stands.
    fn want_guards_at(&mut self, ty: Type, site: &Wanted) {
        let (store, env) = (self.store, self.program.context.env);
        for application in store.applications(ty).into_iter().rev().filter(|_| env.is_constrained()) {
            let wanted =
                |guard| Wanted { constraint: guard, root: guard, cause: Cause::Guard(application), ..site.clone() };
            self.wanted.extend(env.guards(store, application).into_iter().map(wanted));
        }
    }

    /// Solves all that is wanted since the mark, and vets what the unknowns since then have become. A type that left
    /// the match that gave its guard needs the guard anew, and as in GHC no variable stands for a polymorphic type.
    pub(super) fn settle(&mut self, since: Mark) -> Outcome<()> {
        self.kinder.settle()?;
        self.simplify(since.wanted)?;
        let known = self.wanted.len();
        for site in self.sites.split_off(since.sites) {
            let ty = self.zonk(site.constraint);
            match &site.cause {
                Cause::Use(what) if self.store.has_polytype(ty) => {
                    let message = format!("{what} cannot be used at the polymorphic type `{}`", self.show(ty));
                    return Err(Fault::new(site.span, message).consequent());
                }
                _ => self.want_guards_at(ty, &site),
            }
        }
        if self.wanted.len() > known { self.simplify(since.wanted) } else { Ok(()) }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { wanted: self.wanted.len(), sites: self.sites.len() }
    }

    /// Something of type `found` stands where `expected` is needed.
    pub(super) fn fit(&mut self, found: Type, expected: Type, span: Span) -> Outcome<()> {
        let cause = Cause::Fit { expected, found };
        self.has_met_unread |= self.store.has_opaque(found) || self.store.has_opaque(expected);
        let unified = self.kinder.metas.unify(found, expected);
        for (left, right) in std::mem::take(&mut self.kinder.metas.deferred) {
            let equalities = self.untangled(left, right).unwrap_or(vec![(left, right)]);
            equalities
                .into_iter()
                .for_each(|(left, right)| self.want(self.store.equality(left, right), cause.clone(), span));
        }
        unified.map_err(|mismatch| self.mismatch(&self.wanted(Type::ANY, cause, span), mismatch))
    }

    /// `a ~ [F a]` is no infinite type: it is `a ~ [b]` and `F a ~ b`.
    fn untangled(&mut self, unknown: Type, image: Type) -> Option<Vec<(Type, Type)>> {
        let (store, mut equalities) = (self.store, Vec::new());
        if !self.kinder.metas.is_touchable(unknown) || store.as_family(image).is_some() {
            return None;
        }
        let skeleton = store.map(image, |part, _| match store.as_family(part) {
            _ if !store.mentions(part, unknown) || store.has_polytype(part) => Visit::Done(part),
            Some(_) => {
                equalities.push((part, self.fresh("", store.kind_of(part), Cause::Guard(part))));
                Visit::Done(equalities[equalities.len() - 1].1)
            }
            None if store.has_family(part) => Visit::Parts,
            None => Visit::Done(part),
        });
        equalities.insert(0, (unknown, skeleton));
        Some(equalities)
    }

    pub(super) fn solver_under(&self, givens: &[Type]) -> Solver<'p> {
        let mut solver = self.program.context.solver().tolerant();
        // Givens that pass a limit prove nothing, and the goals that needed them say so.
        _ = solver.assume(&givens.iter().map(|&given| self.zonk(given)).collect::<Vec<_>>());
        solver
    }

    /// Solves the constraints from the `first` on, as far as they go.
    pub(super) fn simplify(&mut self, first: usize) -> Outcome<()> {
        for _ in 0..MAX_ROUNDS {
            let (known, mut solvers) = (self.kinder.metas.bindings.len(), Map::default());
            let (waiting, mut seen) = (self.wanted.split_off(first), Set::default());
            for wanted in &waiting {
                if seen.insert((self.zonk(wanted.constraint), Rc::as_ptr(&wanted.givens))) {
                    let solver =
                        solvers.entry(Rc::as_ptr(&wanted.givens)).or_insert_with(|| self.solver_under(&wanted.givens));
                    self.attempt(std::slice::from_ref(wanted), solver.clone())?;
                }
            }
            // Two stuck constraints may improve each other, by a dependency or by injectivity.
            if known == self.kinder.metas.bindings.len() && self.wanted.len() > first + 1 {
                let mut stuck = self.wanted.split_off(first);
                stuck.sort_by_key(|wanted| (wanted.touchable, wanted.givens.len()));
                for together in stuck
                    .chunk_by(|one, other| Rc::ptr_eq(&one.givens, &other.givens) && one.touchable == other.touchable)
                {
                    self.identify_results(together);
                    self.attempt(together, self.solver_under(&together[0].givens))?;
                }
            }
            if known == self.kinder.metas.bindings.len() {
                break;
            }
        }
        Ok(())
    }

    /// `F a ~ x` and `F a ~ y` say that `x` is `y`.
    fn identify_results(&mut self, together: &[Wanted]) {
        let (store, mut results, metas) = (self.store, Map::default(), &mut self.kinder.metas);
        let outer = std::mem::replace(&mut metas.touchable, together[0].touchable);
        for (left, right) in together.iter().filter_map(|wanted| store.as_equality(wanted.constraint)) {
            let (application, result) = if store.as_family(left).is_some() { (left, right) } else { (right, left) };
            // A clash is reported when the constraints themselves fail.
            _ = metas.unify(*results.entry(metas.zonk(application)).or_insert(result), result);
        }
        metas.deferred.clear();
        metas.touchable = outer;
    }

    /// Solves constraints that share their givens, and keeps what is left of each.
    fn attempt(&mut self, wanted: &[Wanted], mut solver: Solver) -> Outcome<()> {
        let (store, scope) = (self.store, self.enter());
        (self.kinder.metas.level, self.kinder.metas.touchable) = (wanted[0].level, wanted[0].touchable);
        let goals: Vec<_> = wanted.iter().map(|wanted| self.kinder.metas.finish(wanted.constraint)).collect();
        let own: Set<_> = store
            .variables_and_kinds(&goals)
            .into_iter()
            .filter(|&variable| self.kinder.metas.is_touchable(variable))
            .collect();
        solver.flexible = own.clone();
        let resolution = solver.solve(&goals);
        for &made in solver.flexible.difference(&own) {
            self.kinder.metas.adopt(made);
            self.unknowns.push(made);
        }
        let mut found: Vec<_> = solver.bindings.iter().map(|(&unknown, &image)| (unknown, image)).collect();
        found.sort_unstable();
        let mut is_kept = false;
        for (unknown, image) in found {
            self.kinder.metas.unify(unknown, image).map_err(|mismatch| self.mismatch(&wanted[0], mismatch))?;
            is_kept |= !std::mem::take(&mut self.kinder.metas.deferred).is_empty();
        }
        self.leave(scope);
        if is_kept {
            self.wanted.extend_from_slice(wanted);
            return Ok(());
        }
        for (goal, obstacle, root) in resolution.open_goals() {
            let origin = resolution.roots.iter().position(|&id| std::ptr::eq(&resolution.goals[id], root)).unwrap_or(0);
            let left = Wanted { constraint: goal.constraint, obstacle: obstacle.clone(), ..wanted[origin].clone() };
            // Givens with unknowns in them may yet come to prove what no instance does.
            if obstacle.is_final() && (wanted[0].touchable == 0 || self.is_settled(&left.givens))
                || matches!(obstacle, Obstacle::Limit(_))
            {
                return Err(self.unsolved(&left, &solver));
            }
            self.wanted.extend(
                parts(store, left.constraint).into_iter().map(|constraint| Wanted { constraint, ..left.clone() }),
            );
        }
        Ok(())
    }

    /// Whether nothing more can be learnt about these types.
    fn is_settled(&self, types: &[Type]) -> bool {
        types.iter().all(|&ty| {
            self.store.variables(&[self.zonk(ty)]).iter().all(|&variable| !self.kinder.metas.is_unknown(variable))
        })
    }
}

/// `(F a, b) ~ (Int, b)` is `F a ~ Int`. Any other constraint is its own one part.
fn parts(store: &Store, constraint: Type) -> OrderedSet<Type> {
    let Some(sides) = store.as_equality(constraint) else { return [constraint].into_iter().collect() };
    let (mut pending, mut seen, mut found) = (vec![sides], Set::default(), OrderedSet::default());
    while let Some((left, right)) = pending.pop() {
        match store.as_constructed(left).zip(store.as_constructed(right)) {
            _ if left == right || !seen.insert((left, right)) => {}
            Some(((head, lefts), (other, rights))) if head == other => {
                pending.extend(lefts.into_iter().zip(rights).rev())
            }
            _ => _ = found.insert(store.equality(left, right)),
        }
    }
    found
}
