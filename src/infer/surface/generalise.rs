//! From the types of a group of bindings to their schemes.

use super::Inferer;
use crate::env::{Namespace, Scheme};
use crate::syntax::{Name, Outcome, Span};
use crate::types::{Constant, Head, OrderedSet, Set, Sort, Substitution, Tuple, Type, Visibility};
use std::rc::Rc;

impl Inferer<'_> {
    /// Gives each variable a name of its own. One that came from a signature keeps that name if it can.
    pub(super) fn name_variables(&self, types: &[Type]) {
        let (store, metas) = (self.store, &self.kinder.metas);
        let mut variables: Vec<_> = store.variables_and_kinds(types).into_iter().collect();
        variables.sort_by_key(|&variable| (metas.is_unknown(variable), store.variable_name(variable).is_empty()));
        let mut taken = Set::default();
        for variable in variables {
            let hint = store.variable_name(variable);
            let letters = ('a'..='z').map(|letter| Name::from(letter.to_string())).filter(|_| hint.len() <= 1);
            let numbered = (taken.len().max(1)..)
                .map(|number| Name::from(format!("{}{number}", if hint.is_empty() { "t" } else { &hint })));
            let name = [hint.clone()]
                .into_iter()
                .chain(letters)
                .chain(numbered)
                .find(|name| !name.is_empty() && name != "_" && !taken.contains(name))
                .unwrap_or_default();
            if metas.is_unknown(variable) {
                store.rename(variable, name.clone());
            }
            taken.insert(name);
        }
    }

    /// The variables that a type determines: those outside families, or at their injective positions, and those
    /// that follow by the context's equalities and dependencies.
    fn determined(&self, body: Type, context: &[Type], known: &dyn Fn(Type) -> bool) -> OrderedSet<Type> {
        let (store, env) = (self.store, self.program.context.env);
        let shown = |ty: Type| env.injective_variables(store, ty);
        let mut rules: Vec<(Vec<Type>, Vec<Type>)> = Vec::new();
        for &constraint in context {
            rules.extend(
                store
                    .as_equality(constraint)
                    .into_iter()
                    .flat_map(|(left, right)| [(vec![left], vec![right]), (vec![right], vec![left])]),
            );
            let Some((class, arguments)) = store
                .as_constructed(constraint)
                .and_then(|(head, arguments)| Some((env.classes.get(&head)?, arguments)))
            else {
                continue;
            };
            let pick = |positions: &[usize]| {
                positions.iter().filter_map(|&position| arguments.get(position).copied()).collect()
            };
            rules.extend(class.dependencies.iter().map(|(from, to)| (pick(from), pick(to))));
        }
        let mut found = shown(body);
        for _ in 0..rules.len() {
            for (from, to) in &rules {
                if store.variables(from).iter().all(|&variable| found.contains(&variable) || known(variable)) {
                    found.extend(to.iter().flat_map(|&ty| shown(ty)));
                }
            }
        }
        found
    }

    /// As in GHCi, an unknown that only the Prelude's classes constrain, and that no type shows, is `()`.
    fn default_ambiguous(
        &mut self,
        first: usize,
        shown: &OrderedSet<Type>,
        is_own: &dyn Fn(&Self, Type) -> bool,
    ) -> Outcome<()> {
        let (store, env) = (self.store, self.program.context.env);
        let constraints: Vec<_> = self.wanted[first..].iter().map(|wanted| self.zonk(wanted.constraint)).collect();
        let standard = ["Show", "Eq", "Ord"]
            .map(|name| env.standard("Prelude", Namespace::Type, name).map(|class| store.con(class)));
        let is_standard = |constraint, unknown| {
            store
                .as_app(constraint)
                .is_some_and(|(class, argument)| argument == unknown && standard.contains(&Some(class)))
        };
        let mut any = false;
        for unknown in store.variables(&constraints).into_iter().filter(|unknown| !shown.contains(unknown)) {
            if is_own(self, unknown)
                && constraints
                    .iter()
                    .all(|&constraint| is_standard(constraint, unknown) || !store.mentions(constraint, unknown))
            {
                self.kinder.metas.bindings.insert(unknown, store.con(Head::tuple(Tuple::Type, 0)));
                any = true;
            }
        }
        if any { self.simplify(first) } else { Ok(()) }
    }

    /// Generalises types that were inferred one level down, over the constraints from the `first` on.
    pub(super) fn generalise(&mut self, types: &[Type], first: usize, span: Span) -> Outcome<Vec<Scheme>> {
        let (store, level) = (self.store, self.kinder.metas.level);
        self.kinder.settle()?;
        self.simplify(first)?;
        let is_own = |inferer: &Self, variable| {
            inferer.kinder.metas.is_unknown(variable) && inferer.kinder.metas.level_of(variable) > level
        };
        self.default_ambiguous(
            first,
            &store.variables_and_kinds(&types.iter().map(|&ty| self.zonk(ty)).collect::<Vec<_>>()),
            &is_own,
        )?;
        let mut solver = self.solver_under(&self.givens.clone());
        let reduced = |&ty: &Type| {
            let ty = self.kinder.metas.finish(ty);
            solver.normal_form(ty).unwrap_or(ty)
        };
        let types: Vec<_> = types.iter().map(reduced).collect();
        let is_inner = |inferer: &Self, variable| {
            !inferer.kinder.metas.is_unknown(variable) && inferer.kinder.metas.level_of(variable) > level
        };
        let mut context = Vec::new();
        for wanted in self.wanted.split_off(first) {
            let constraint = self.kinder.metas.finish(wanted.constraint);
            let variables = store.variables(&[constraint]);
            let can_float = wanted.touchable <= level
                && !wanted.obstacle.is_final()
                && !variables.iter().any(|&variable| is_inner(self, variable));
            match can_float && variables.iter().any(|&variable| is_own(self, variable)) {
                true => context.push(oriented(self, constraint)),
                false => self.wanted.push(wanted),
            }
        }
        let context = solver.minimise(context);
        let all = [&types[..], &context].concat();
        let variables: Vec<_> =
            store.variables_and_kinds(&all).into_iter().filter(|&variable| is_own(self, variable)).collect();
        let whole = store.apply(Type::ARGUMENTS, &types);
        let determined = self.determined(whole, &context, &|variable| !variables.contains(&variable));
        let written = store.written_variables(store.apply(Type::ARGUMENTS, &all));
        if let Some(&ambiguous) =
            variables.iter().find(|variable| !determined.contains(*variable) && written.contains(*variable))
        {
            return Err(self.ambiguity(ambiguous, &context, types[0], span));
        }
        self.name_variables(&all);
        self.kinder.metas.level += 1;
        variables.iter().for_each(|&variable| self.kinder.metas.confine(variable));
        self.kinder.metas.level -= 1;
        // What is left may still follow from the new context.
        for wanted in self.wanted[first..].iter_mut().filter(|_| !context.is_empty()) {
            wanted.givens = Rc::new([&wanted.givens[..], &context].concat());
        }
        let variables: Vec<_> = variables.into_iter().map(|variable| (variable, Visibility::Inferred)).collect();
        Ok(types
            .into_iter()
            .map(|body| Scheme { variables: variables.clone(), context: context.clone(), body })
            .collect())
    }

    /// Solves all that is left, and returns every unknown's type. One that nothing constrains may be anything.
    pub fn conclude(mut self) -> Outcome<Rc<Substitution>> {
        let store = self.store;
        self.kinder.settle()?;
        self.simplify(0)?;
        self.default_ambiguous(0, &OrderedSet::default(), &|inferer, variable| {
            inferer.kinder.metas.is_unknown(variable)
        })?;
        if let Some(wanted) = self.wanted.iter().min_by_key(|wanted| (!wanted.obstacle.is_final(), wanted.span)) {
            return Err(self.unsolved(wanted, &self.solver_under(&wanted.givens)));
        }
        let all: Vec<_> = self.kinder.metas.unknowns();
        let kinds = store.variables(&all.iter().map(|&unknown| self.zonk(store.kind_of(unknown))).collect::<Vec<_>>());
        for unknown in all {
            let default = match self.zonk(store.kind_of(unknown)) {
                Type::TYPE if kinds.contains(&unknown) || !self.unknowns.contains(&unknown) => Type::TYPE,
                Type::TYPE => store.con(Head::tuple(Tuple::Type, 0)),
                kind => store.con(store.declare(Constant { kind, ..Constant::new("Any", Sort::Data) })),
            };
            self.kinder.metas.bindings.insert(unknown, default);
        }
        self.kinder.metas.finish_rigid();
        Ok(Rc::new(self.kinder.metas.bindings))
    }
}

/// An equality reads with its application on the left.
fn oriented(inferer: &Inferer, constraint: Type) -> Type {
    let store = inferer.store;
    let flipped = store
        .as_equality(constraint)
        .filter(|&(left, right)| store.as_family(left).is_none() && store.as_family(right).is_some());
    flipped.map_or(constraint, |(left, right)| store.equality(right, left))
}
