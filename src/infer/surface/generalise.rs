//! From the types of a group of bindings to their schemes.

use super::Inferer;
use super::wanted::{Mark, Wanted};
use crate::env::Scheme;
use crate::report::prose::count;
use crate::syntax::{Fault, Name, Outcome, Span};
use crate::types::{Map, OrderedSet, Set, Type, Visibility};
use std::rc::Rc;

/// Each `let` can square the size of a type. This many distinct parts are far more than can be printed.
const MAX_PARTS: usize = 50_000;

/// Where a group stands, which decides the constraints that its schemes may take.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    Top,
    /// Its uses may yet decide what it cannot, so it takes no equality that mentions the enclosing definition's
    /// variables, and nothing ambiguous.
    Local,
    /// A local pattern binding takes none.
    Pattern,
}

impl Inferer<'_> {
    /// Gives each unknown a name of its own. One that met a signature's variable has that name if it can.
    pub(super) fn name_variables(&self, types: &[Type]) {
        let (store, metas) = (self.store, &self.kinder.metas);
        let mut variables: Vec<_> = store.variables_and_kinds(types).into_iter().collect();
        let is_nameless = |variable| store.variable_name(variable).is_empty();
        let mut inherited = Map::default();
        let own = variables.iter().filter(|&&variable| metas.is_unknown(variable));
        for &unknown in
            self.constrained.iter().chain(own).chain(&self.unknowns).filter(|&&unknown| !is_nameless(unknown))
        {
            inherited.entry(metas.head_form(unknown)).or_insert_with(|| store.variable_name(unknown));
        }
        for (&variable, name) in variables.iter().filter_map(|variable| Some((variable, inherited.remove(variable)?))) {
            if metas.is_unknown(variable) {
                store.rename(variable, name);
            }
        }
        variables.sort_by_key(|&variable| (metas.is_unknown(variable), is_nameless(variable)));
        let mut taken = Set::default();
        for variable in variables {
            let hint = Some(store.variable_name(variable)).filter(|hint| hint != "_").unwrap_or_default();
            let stem = hint.trim_end_matches(|last: char| last.is_ascii_digit());
            // `a` is any type, so `b` will do; `f` and `n` say more, so they get numbers.
            let letters = ('a'..='e').map(|letter| letter.to_string()).filter(|_| matches!(stem, "" | "a" | "b" | "c"));
            let numbered = (1..).map(|number| format!("{}{number}", if stem.is_empty() { "t" } else { stem }));
            let mut candidates = [hint.clone()].into_iter().chain(letters.chain(numbered).map(Name::from));
            let name = candidates.find(|name| !name.is_empty() && !taken.contains(name)).unwrap_or_default();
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
        for constraint in env.with_superclasses(store, context) {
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

    /// Generalises types that were inferred one level down, over the constraints since the mark.
    pub(super) fn generalise(&mut self, types: &[Type], since: Mark, level: Level, span: Span) -> Outcome<Vec<Scheme>> {
        let (store, first) = (self.store, since.wanted);
        self.check_size(types, span)?;
        self.settle(since)?;
        if level == Level::Top {
            self.refuse_holes()?;
        }
        let shown = store.variables_and_kinds(&types.iter().map(|&ty| self.reduced(ty)).collect::<Vec<_>>());
        self.default_ambiguous(first, &shown, Some(self.kinder.metas.level))?;
        let types: Vec<_> = types.iter().map(|&ty| self.reduced(ty)).collect();
        while level != Level::Top && self.keep_monomorphic(&types, first, level) {}
        let (taken, left): (Vec<_>, _) =
            self.wanted.split_off(first).into_iter().partition(|wanted| self.is_quantifiable(wanted));
        self.wanted.extend::<Vec<_>>(left);
        let (context, types) = self.least_context(&taken, &types)?;
        let all = [&types[..], &context].concat();
        if let Some(ambiguous) = self.ambiguous(&types, &context).first() {
            return Err(self.ambiguity(*ambiguous, &context, types[0], span));
        }
        self.name_variables(&all);
        let variables: Vec<_> =
            store.variables_and_kinds(&all).into_iter().filter(|&variable| self.is_own(variable)).collect();
        self.kinder.metas.level += 1;
        variables.iter().for_each(|&variable| self.kinder.metas.confine(variable));
        self.kinder.metas.level -= 1;
        self.generalised.extend(&variables);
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

    fn check_size(&self, types: &[Type], span: Span) -> Outcome<()> {
        let mut parts = Set::default();
        types.iter().for_each(|&ty| self.store.walk(self.zonk(ty), |part| parts.insert(part)));
        let too_large = || Fault::new(span, format!("the type of this has more than {}", count(MAX_PARTS, "part")));
        if parts.len() > MAX_PARTS { Err(too_large().at_limit()) } else { Ok(()) }
    }

    /// Whether it is an unknown of the group that is being generalised.
    fn is_own(&self, variable: Type) -> bool {
        let metas = &self.kinder.metas;
        metas.is_unknown(variable) && metas.level_of(variable) > metas.level
    }

    /// Whether the constraint is about the group's own unknowns, and means the same outside the matches around it.
    fn is_quantifiable(&self, wanted: &Wanted) -> bool {
        let (metas, variables) = (&self.kinder.metas, self.store.variables(&[self.zonk(wanted.constraint)]));
        let is_inner = |&variable: &Type| !metas.is_unknown(variable) && metas.level_of(variable) > metas.level;
        wanted.touchable <= metas.level
            && !wanted.obstacle.is_final()
            && !variables.iter().any(is_inner)
            && variables.iter().any(|&variable| self.is_own(variable))
    }

    /// The group's unknowns that its types do not determine.
    fn ambiguous(&self, types: &[Type], context: &[Type]) -> Vec<Type> {
        let store = self.store;
        let whole = store.apply(Type::ARGUMENTS, types);
        let determined = self.determined(whole, context, &|variable| !self.is_own(variable));
        let written = store.written_variables(store.apply(whole, context));
        written.into_iter().filter(|variable| self.is_own(*variable) && !determined.contains(variable)).collect()
    }

    /// Hands to the enclosing definition the unknowns of the constraints that a local group may not take. Says whether
    /// there were any.
    fn keep_monomorphic(&mut self, types: &[Type], first: usize, level: Level) -> bool {
        let (store, wanted) = (self.store, self.wanted[first..].iter().filter(|wanted| self.is_quantifiable(wanted)));
        let context: Vec<_> = wanted.map(|wanted| self.kinder.metas.finish(wanted.constraint)).collect();
        let ambiguous = self.ambiguous(types, &context);
        let is_withheld = |&constraint: &Type| {
            let variables = store.variables(&[constraint]);
            level == Level::Pattern
                || variables.iter().any(|variable| ambiguous.contains(variable))
                || (store.as_equality(constraint).is_some() && variables.iter().any(|&variable| !self.is_own(variable)))
        };
        let withheld: Vec<_> = context.iter().copied().filter(is_withheld).chain(ambiguous.iter().copied()).collect();
        let own: Vec<_> =
            store.variables_and_kinds(&withheld).into_iter().filter(|&variable| self.is_own(variable)).collect();
        own.iter().for_each(|&variable| self.kinder.metas.adopt(variable));
        !own.is_empty()
    }

    /// The fewest constraints that entail these, and the types as they read under them.
    fn least_context(&self, taken: &[Wanted], types: &[Type]) -> Outcome<(Vec<Type>, Vec<Type>)> {
        let store = self.store;
        let constraint = |wanted: &Wanted| oriented(self, self.kinder.metas.finish(wanted.constraint));
        let under = |constraints: &[Type]| self.solver_under(&[&self.givens[..], constraints].concat());
        if let Some(wanted) = taken.iter().find(|wanted| store.has_polytype(constraint(wanted))) {
            let message =
                format!("this needs `{}`, but no constraint may hold a polymorphic type", self.show(wanted.constraint));
            return Err(Fault::new(wanted.span, message).consequent());
        }
        let (mut equalities, was_consistent) = (Vec::new(), under(&[]).contradiction().is_none());
        for wanted in taken.iter().filter(|wanted| store.as_equality(wanted.constraint).is_some()) {
            if !equalities.is_empty() && under(&equalities).solve(&[constraint(wanted)]).open_goals().is_empty() {
                continue;
            }
            equalities.push(constraint(wanted));
            // GHC allows for an infinite type here.
            let is_refuted = |&(left, right): &(Type, Type)| {
                self.program.context.env.is_constrained() || !store.mentions(right, left)
            };
            if under(&equalities).contradiction().filter(is_refuted).is_some() && was_consistent {
                return Err(self.contradiction(wanted, &equalities));
            }
        }
        let says_application =
            |&equality: &Type| store.as_equality(equality).is_some_and(|(left, _)| store.as_family(left).is_some());
        let mut solver = under(&equalities.iter().copied().filter(says_application).collect::<Vec<_>>());
        let mut classes = Vec::new();
        for wanted in taken.iter().filter(|wanted| store.as_equality(wanted.constraint).is_none()) {
            if equalities.is_empty() {
                classes.push(constraint(wanted));
                continue;
            }
            let resolution = solver.solve(&[constraint(wanted)]);
            if let Some((goal, obstacle, _)) = resolution.failure() {
                let failed = Wanted { constraint: goal.constraint, obstacle: obstacle.clone(), ..wanted.clone() };
                return Err(self.unsolved(&failed, &solver));
            }
            classes.extend(if solver.flexible.is_empty() {
                resolution.residue()
            } else {
                [constraint(wanted)].into_iter().collect()
            });
        }
        let types = types.iter().map(|&ty| solver.normal_form(ty).unwrap_or(ty)).collect();
        Ok((under(&[]).minimise(classes.into_iter().chain(equalities)), types))
    }
}

/// An equality reads with its application on the left, or the older of two.
fn oriented(inferer: &Inferer, constraint: Type) -> Type {
    let store = inferer.store;
    let rank = |side| {
        (store.as_family(side).is_none(), store.as_family(side).map(|_| store.variables(&[side]).into_iter().min()))
    };
    let flipped = store.as_equality(constraint).filter(|&(left, right)| rank(right) < rank(left));
    flipped.map_or(constraint, |(left, right)| store.equality(right, left))
}
