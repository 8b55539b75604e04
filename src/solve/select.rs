//! Which equation applies (§2, §3.2). The two semantics differ here in one line, that of [`Solver::are_apart`].

use super::Solver;
use crate::env::{Equation, Family, Operand, Semantics, Test};
use crate::types::{Store, Type, Types, Unification, Unifier};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Selection {
    /// The equation's registers follow the arguments.
    Fires(usize),
    /// Some equation may apply once more is known.
    Stuck,
    Apart,
}

#[derive(PartialEq)]
enum Match {
    Yes,
    /// The arguments clash with the patterns.
    Never,
    NotYet,
}

#[inline]
pub(super) fn read(registers: &[Type], base: usize, operand: Operand) -> Type {
    match operand {
        Operand::Register(register) => registers[base + register as usize],
        Operand::Constant(ty) => ty,
    }
}

#[inline(always)]
fn run_tests(store: &Store, tests: &[Test], registers: &mut Vec<Type>, base: usize) -> Match {
    for &test in tests {
        match test {
            Test::Equals(register, expected) => {
                let (found, expected) = (registers[base + register as usize], read(registers, base, expected));
                if found != expected && found != Type::ANY {
                    let differ =
                        (store.is_ground(found) && store.is_ground(expected)) || store.plainly_differ(found, expected);
                    return if differ { Match::Never } else { Match::NotYet };
                }
            }
            Test::Split(register) => {
                let found = registers[base + register as usize];
                let Some((function, argument)) = store.as_app(found) else {
                    return if store.is_unknown(found) { Match::NotYet } else { Match::Never };
                };
                registers.extend_from_slice(&[function, argument]);
            }
            Test::KindOf(register) => registers.push(store.kind_of(registers[base + register as usize])),
        }
    }
    Match::Yes
}

/// Whether two equations agree wherever both apply. Under `ghc`, an overlap at infinite types alone counts against them.
pub(crate) fn compatible(store: &Store, semantics: Semantics, first: &Equation, second: &Equation) -> bool {
    let (patterns, right) = second.renamed(store);
    let mut unifier = Unifier::new(store);
    match unifier.unify(first.patterns(), &patterns) {
        Unification::Clash(..) => true,
        Unification::Infinite(_) => semantics == Semantics::Constrained,
        Unification::Unifiable => {
            let theta = unifier.substitution();
            store.substitute(first.right, &theta) == store.substitute(right, &theta)
        }
    }
}

impl Solver<'_> {
    pub fn are_apart(&self, patterns: &[Type], arguments: &[Type]) -> bool {
        match self.store.unify(patterns, arguments) {
            Unification::Clash(..) => true,
            Unification::Infinite(_) => self.is_constrained(),
            Unification::Unifiable => false,
        }
    }

    pub(super) fn are_compatible(&self, family: &Family, later: usize, earlier: usize) -> bool {
        let decide = || compatible(self.store, self.semantics, &family.equations[later], &family.equations[earlier]);
        if self.semantics != self.env.semantics {
            return decide();
        }
        *family.compatible.borrow_mut().entry((later, earlier)).or_insert_with(decide)
    }

    /// What [`Solver::select`] finds in the usual case, where all that comes before a matching equation clashes.
    #[inline(always)]
    pub(super) fn first_match<'f>(
        &self,
        family: &'f Family,
        registers: &mut Vec<Type>,
        base: usize,
    ) -> Option<(usize, &'f Equation)> {
        if family.index.is_worth_searching() {
            let Selection::Fires(position) = self.select(family, registers, base) else { return None };
            return Some((position, &family.equations[position]));
        }
        let end = registers.len();
        for (position, equation) in family.equations.iter().enumerate() {
            let outcome = run_tests(self.store, &equation.program.tests, registers, base);
            if outcome == Match::Yes {
                return Some((position, equation));
            }
            registers.truncate(end);
            if outcome == Match::NotYet {
                break;
            }
        }
        None
    }

    /// The arguments are the registers from `base` on.
    pub(super) fn select(&self, family: &Family, registers: &mut Vec<Type>, base: usize) -> Selection {
        let end = registers.len();
        let mut undecided: SmallVec<[usize; 4]> = SmallVec::new();
        for position in family.index.candidates(self.store, &registers[base..]) {
            match run_tests(self.store, &family.equations[position].program.tests, registers, base) {
                Match::Never => {}
                Match::Yes
                    if undecided.is_empty()
                        || self.is_unopposed(family, position, &undecided, &registers[base..end]) =>
                {
                    return Selection::Fires(position);
                }
                _ => undecided.push(position),
            }
            registers.truncate(end);
        }
        let is_apart = |&position: &usize| self.are_apart(family.equations[position].patterns(), &registers[base..]);
        if undecided.iter().all(is_apart) { Selection::Apart } else { Selection::Stuck }
    }

    fn is_unopposed(&self, family: &Family, position: usize, earlier: &[usize], arguments: &[Type]) -> bool {
        let yields = |&other: &usize| {
            self.are_compatible(family, position, other)
                || self.are_apart(family.equations[other].patterns(), arguments)
        };
        !family.is_closed || earlier.iter().all(yields)
    }

    /// Whether an application that is apart from every equation has no value for certain. An open family may yet
    /// gain an instance for any variables, and a name that was not read may be a family itself.
    pub(super) fn is_outside_domain(&self, family: &Family, arguments: &[Type]) -> bool {
        let written: Types = self.store.visible(family.head, arguments);
        let is_general = !written.is_empty() && written.iter().all(|&argument| self.store.is_unknown(argument));
        let is_unread = family.builtin.is_none() && arguments.iter().any(|&argument| self.store.has_opaque(argument));
        (family.is_closed || !is_general) && !is_unread
    }
}
