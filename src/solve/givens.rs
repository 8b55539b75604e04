//! Given constraints, as rewrite rules with their proofs.

use super::{Fact, Halt, Limit, Named, Solver};
use crate::cfc::{Coercion, Form, Lifter};
use crate::types::{Assumption, Map, OrderedMap, Sort, Store, Substitution, Type};
use std::collections::VecDeque;

/// Superclasses can go on for ever, and so can givens that feed each other.
pub(super) const MAX_GIVENS: usize = 2000;

/// `a ~ (F a, b)` with `F (x, y) = (F x, F y)` rewrites `F a` for ever, to larger and larger types.
const MAX_REWRITES: usize = 100;

/// An assumption. An equality's variable names its coercion; a class's is for the caller to use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Given {
    pub constraint: Type,
    pub evidence: Type,
}

/// No value or key mentions a variable that has a rule.
#[derive(Clone, Default)]
pub(super) struct Assumed {
    pub variables: OrderedMap<Type, Fact>,
    pub facts: OrderedMap<Type, Fact>,
    /// By their reduced forms, with a proof that the given one equals that.
    pub classes: Map<Type, (Given, Coercion)>,
    written_classes: Vec<Given>,
    /// An application whose guard is a given is taken to have a value, and is not reduced.
    pub stops_at_guards: bool,
    /// Each equality as it was given, with its coercion variable.
    pub equalities: Vec<Given>,
    /// Two types that the givens make equal, though they cannot be.
    pub contradiction: Option<(Type, Type)>,
    /// The equalities that give no rule, such as those that contradict. A proof may still use them.
    pub leftovers: Vec<Equality>,
}

impl Assumed {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.facts.is_empty() && self.classes.is_empty()
    }

    pub fn substitution(&self) -> Substitution {
        self.variables.iter().map(|(&variable, rule)| (variable, rule.value)).collect()
    }

    pub fn lifter<'a>(&self, store: &'a Store) -> Lifter<'a> {
        Lifter::new(store, self.variables.iter().map(|(&variable, rule)| (variable, rule.evidence.clone())))
    }
}

/// `evidence : left ~ right`
type Equality = (Type, Type, Coercion);

/// What follows from an equality between two `forall`s, by `C_Inst` at `()`; or between two contexts, by `C_NthQual`.
fn polytype_parts(store: &Store, left: Type, right: Type, evidence: &Coercion) -> Vec<Equality> {
    let unit = store.con(crate::types::Head::tuple(crate::types::Tuple::Type, 0));
    if [left, right].iter().all(|&side| store.as_forall(side).is_some_and(|(_, kind)| kind == Type::TYPE)) {
        let proof = Form::Instantiate(evidence.clone(), unit).into();
        return vec![(store.specialise(left, unit), store.specialise(right, unit), proof)];
    }
    let sides = store
        .as_equality_qualified(left)
        .zip(store.as_equality_qualified(right))
        .into_iter()
        .flat_map(|(lefts, rights)| lefts.into_iter().zip(rights));
    sides.enumerate().map(|(nth, (left, right))| (left, right, Form::Nth(nth, evidence.clone()).into())).collect()
}

impl Solver<'_> {
    pub fn contradiction(&self) -> Option<(Type, Type)> {
        self.assumed.contradiction
    }

    pub fn given_equalities(&self) -> &[Given] {
        &self.assumed.equalities
    }

    /// Whether a given equality says what the application is, and so that it has a value.
    pub fn is_given_application(&self, application: Type) -> bool {
        self.assumed.facts.keys().any(|&known| self.unname(known) == application)
    }

    /// How the application fails to end, if it does so outside every assumed guard.
    pub fn unguarded_loop(mut self, application: Type) -> Option<Halt> {
        self.assumed.stops_at_guards = true;
        self.reduce(application, false).value.err()
    }

    /// The class given that reduces to this constraint, with a proof that it does.
    pub fn given_class(&self, reduced: Type) -> Option<&(Given, Coercion)> {
        self.assumed.classes.get(&reduced)
    }

    /// Adds a given. In CFC, an equality has a family only at the top of its left side, so others get names.
    pub(super) fn make_proposition(&mut self, constraint: Type, givens: &mut Vec<Given>) {
        let store = self.store;
        let mut give = |constraint| {
            givens.push(Given { constraint, evidence: store.fresh("c", Type::ANY) });
            givens[givens.len() - 1].evidence
        };
        let Some((left, right)) = store.as_equality(constraint).filter(|_| !store.has_polytype(constraint)) else {
            give(constraint);
            return;
        };
        let (left, right) = if store.as_family(left).is_none() && store.as_family(right).is_some() {
            (right, left)
        } else {
            (left, right)
        };
        let top = store.as_family(left);
        let sides =
            store.app(top.as_ref().map_or(left, |(_, arguments)| store.apply(Type::ARGUMENTS, arguments)), right);
        let (assumptions, sides) = store.flatten(sides);
        for Assumption { variable, application } in assumptions {
            self.names.push(Named { variable, evidence: give(store.equality(application, variable)), application });
            self.meanings.insert(variable, application);
        }
        let (left, right) = store.as_app(sides).unwrap_or((left, right));
        give(store.equality(top.map_or(left, |(family, _)| store.family(family, &store.spine(left).1)), right));
    }

    /// Assumes these constraints and no others. In a term, only a total family's application can be named, so with
    /// `in_term` a given that would need another name is kept as it stands.
    pub fn assume_exactly(&mut self, givens: &[Given], in_term: bool) -> Result<(), Limit> {
        let store = self.store;
        let (findings, is_strict) = (self.findings.clone(), std::mem::replace(&mut self.is_strict, false));
        let mut pending = VecDeque::new();
        for &given in givens {
            match store.as_equality(given.constraint) {
                Some((left, right)) => {
                    self.assumed.equalities.push(given);
                    pending.push_back((left, right, Coercion::variable(given.evidence)));
                }
                None => self.assumed.written_classes.push(given),
            }
        }
        let mut outcome = self.orient_all(pending, in_term);
        if in_term && outcome.is_ok() {
            // A given that was kept as it stood may reduce now that later ones are known.
            let kept = std::mem::take(&mut self.assumed.facts)
                .into_iter()
                .map(|(application, fact)| (application, fact.value, fact.evidence));
            let (stuck, reducible): (VecDeque<_>, VecDeque<_>) =
                kept.partition(|&(application, ..)| self.fire(application).is_none());
            outcome = self.orient_all(stuck.into_iter().chain(reducible.into_iter().rev()).collect(), in_term);
        }
        let outcome = outcome.and_then(|()| self.reduce_classes());
        (self.findings, self.is_strict) = (findings, is_strict);
        outcome
    }

    fn orient_all(&mut self, mut pending: VecDeque<Equality>, in_term: bool) -> Result<(), Limit> {
        let mut rewrites = MAX_REWRITES + 10 * pending.len();
        for _ in 0..50 * MAX_GIVENS {
            let Some(equality) = pending.pop_front() else { return Ok(()) };
            rewrites = rewrites.checked_sub(self.store.has_family(equality.0).into()).ok_or(Limit::Steps)?;
            self.budget.check(self.steps, self.store.bytes())?;
            if let Err(Halt::Limit(limit)) = self.orient(equality, &mut pending, in_term) {
                return Err(limit);
            }
        }
        Err(Limit::Steps)
    }

    fn reduce_classes(&mut self) -> Result<(), Limit> {
        self.assumed.classes.clear();
        for given in self.assumed.written_classes.clone() {
            let (reduced, proof) = match self.prove(given.constraint) {
                Err(Halt::Limit(limit)) => return Err(limit),
                proved => proved.unwrap_or((given.constraint, Coercion::refl(given.constraint))),
            };
            self.assumed.classes.entry(reduced).or_insert((given, proof));
        }
        Ok(())
    }

    fn orient(
        &mut self,
        (left, right, evidence): Equality,
        pending: &mut VecDeque<Equality>,
        in_term: bool,
    ) -> Result<(), Halt> {
        let store = self.store;
        if store.as_family(left).is_none() && store.as_family(right).is_some() {
            return self.orient((right, left, evidence.sym()), pending, in_term);
        }
        let (right, to_right) = self.prove(right)?;
        let evidence = evidence.then(to_right);
        let Some((family, arguments)) = store.as_family(left) else {
            let (left, to_left) = self.prove(left)?;
            self.equate((left, right, to_left.sym().then(evidence)), pending);
            return Ok(());
        };
        let (arguments, proofs): (Vec<_>, Vec<_>) =
            arguments.iter().map(|&argument| self.prove(argument)).collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        let (application, evidence) =
            (store.family(family, &arguments), Coercion::from(Form::Family(family, proofs)).sym().then(evidence));
        if in_term && !self.env.guards(store, application).is_empty() {
            // Nothing can bind the name that it may have had so far.
            self.named.remove(&application);
        }
        let mut trial = self.clone();
        let reduced = trial.prove(application);
        self.steps = trial.steps;
        let is_nameable = |named: &super::Named| {
            let is_total = || {
                store
                    .as_family(named.application)
                    .and_then(|(family, _)| self.env.family(family))
                    .is_some_and(|family| family.is_total())
            };
            named.application != application && (!in_term || !self.is_constrained() || is_total())
        };
        match reduced {
            Ok((value, proof)) if trial.names[self.names.len()..].iter().all(is_nameable) => {
                *self = trial;
                self.equate((value, right, proof.sym().then(evidence)), pending);
            }
            Err(Halt::Limit(limit)) => return Err(Halt::Limit(limit)),
            _ if self.meaning(right) == Some(application) => {
                _ = self.named.insert(application, Fact { value: right, evidence })
            }
            _ => _ = self.assumed.facts.insert(application, Fact { value: right, evidence }),
        }
        Ok(())
    }

    /// Takes in an equality between reduced types.
    fn equate(&mut self, (left, right, evidence): Equality, pending: &mut VecDeque<Equality>) {
        let store = self.store;
        // Names go first, then the younger variable, so that answers keep the names that the user wrote first.
        let rank = |ty| store.is_variable(ty).then(|| (self.meaning(ty).is_some(), ty));
        if left == right {
            return;
        }
        if rank(left) < rank(right) {
            return self.equate_variable(right, left, evidence.sym(), pending);
        }
        if store.is_variable(left) {
            return self.equate_variable(left, right, evidence, pending);
        }
        match (store.as_constructed(left), store.as_constructed(right), store.as_app(left).zip(store.as_app(right))) {
            (Some((head, lefts)), Some((other, rights)), _) if head == other && lefts.len() == rights.len() => {
                let part = |position: usize| {
                    (lefts[position], rights[position], evidence.clone().argument(store, head, position, lefts.len()))
                };
                pending.extend((0..lefts.len()).filter(|&position| lefts[position] != rights[position]).map(part));
            }
            (None, _, Some(((f, a), (g, b)))) | (_, None, Some(((f, a), (g, b)))) => {
                pending.extend([(f, g, Form::Left(evidence.clone()).into()), (a, b, Form::Right(evidence).into())]);
            }
            _ if store.has_polytype(left) && store.has_polytype(right) => {
                pending.extend(polytype_parts(store, left, right, &evidence));
                self.assumed.leftovers.push((left, right, evidence));
            }
            _ => self.contradict((left, right, evidence)),
        }
    }

    fn contradict(&mut self, (left, right, evidence): Equality) {
        self.assumed.leftovers.push((left, right, evidence));
        let is_unread =
            |ty| self.store.as_constructed(ty).is_some_and(|(head, _)| self.store.sort(head) == Sort::Opaque);
        if !is_unread(left) && !is_unread(right) {
            self.assumed.contradiction.get_or_insert((left, right));
        }
    }

    fn equate_variable(&mut self, variable: Type, value: Type, evidence: Coercion, pending: &mut VecDeque<Equality>) {
        let store = self.store;
        if store.mentions(value, variable) {
            return self.contradict((variable, value, evidence));
        }
        let mut lifter = Lifter::new(store, [(variable, evidence.clone())]);
        for rule in self.assumed.variables.values_mut().filter(|rule| store.mentions(rule.value, variable)) {
            rule.evidence = rule.evidence.clone().then(lifter.lift(rule.value));
            rule.value = store.instantiate(rule.value, &[variable], &[value]);
        }
        self.assumed.variables.insert(variable, Fact { value, evidence });
        // What was stuck on the variable may now reduce.
        let mut is_kept = |&application: &Type, fact: &mut Fact| {
            let is_stale = store.mentions(application, variable) || store.mentions(fact.value, variable);
            pending.extend(is_stale.then(|| (application, fact.value, fact.evidence.clone())));
            !is_stale
        };
        self.assumed.facts.retain(&mut is_kept);
        self.named.retain(is_kept);
    }
}
