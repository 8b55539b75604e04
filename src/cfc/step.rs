//! `e ⟶ e'` (Fig. 4), on closed, well-typed terms.

use super::check_term::branch_type;
use super::derivation::label;
use super::kernel::Refusal;
use super::primitive::Computed;
use super::substitute::Theta;
use super::{Binding, Branch, Coercion, Form, Kernel, Lifter, Primitive, Term, TermForm};
use crate::syntax::deep;
use crate::syntax::term_ast::Literal;
use crate::types::{Head, OrderedSet, Store, Type, Types};

/// Why a term takes no step.
#[derive(Debug)]
pub(crate) enum Halt {
    /// `v` or `v ▷ γ`.
    Value,
    /// The program called `error`, or a primitive failed.
    Failure(String),
    /// No rule applies: the family of an `assume` is not total after all, or the term is open or ill-typed.
    Stuck(String),
    OutOfFuel,
}

pub(crate) struct Stepper<'k, 'a> {
    pub kernel: &'k mut Kernel<'a>,
    /// How many more nodes may be visited or copied, and applications reduced.
    pub fuel: u64,
    /// The rules of the last step, from the outside in.
    rules: Vec<&'static str>,
}

type Stepped = Result<Term, Halt>;

// A step is exactly the figure's, so these tidy nothing.
fn nth(position: usize, coercion: &Coercion) -> Coercion {
    Form::Nth(position, coercion.clone()).into()
}

fn sym(coercion: Coercion) -> Coercion {
    Form::Sym(coercion).into()
}

fn trans(first: Coercion, second: Coercion) -> Coercion {
    Form::Trans(first, second).into()
}

fn cast(term: Term, coercion: Coercion) -> Term {
    TermForm::Cast(term, coercion).into()
}

impl<'k, 'a> Stepper<'k, 'a> {
    pub fn new(kernel: &'k mut Kernel<'a>, fuel: u64) -> Self {
        Stepper { kernel, fuel, rules: Vec::new() }
    }

    pub fn step(&mut self, term: &Term) -> Stepped {
        self.rules.clear();
        self.next(term)
    }

    /// The rule that did the last step's work, and the nearest congruence rules around it.
    pub fn rules(&self) -> String {
        let mut rules = self.rules.chunk_by(|one, other| one == other).rev().map(|same| label(same[0]));
        let (work, around) = (rules.next().unwrap_or_default(), Vec::from_iter(rules.take(3)));
        if around.is_empty() { work } else { format!("{work} under {}", around.join(", ")) }
    }

    fn by(&mut self, rule: &'static str, result: Term) -> Stepped {
        self.kernel.by(rule);
        self.rules.push(rule);
        Ok(result)
    }

    /// A congruence rule. `None` says that the part is a value.
    fn inside(&mut self, rule: &'static str, part: &Term) -> Result<Option<Term>, Halt> {
        self.rules.push(rule);
        match deep(|| self.next(part)) {
            Err(Halt::Value) => Ok(self.rules.pop().and(None)),
            stepped => stepped.map(Some).inspect(|_| self.kernel.by(rule)),
        }
    }

    fn substituted(&mut self, rule: &'static str, body: &Term, bind: impl FnOnce(&mut Theta)) -> Stepped {
        let mut theta = Theta::new(self.kernel.store, self.fuel);
        bind(&mut theta);
        let result = theta.term(body);
        self.fuel = theta.fuel;
        if self.fuel == 0 { Err(Halt::OutOfFuel) } else { self.by(rule, result) }
    }

    fn next(&mut self, term: &Term) -> Stepped {
        self.fuel = self.fuel.checked_sub(1).ok_or(Halt::OutOfFuel)?;
        match term.form() {
            TermForm::Constructor(_)
            | TermForm::Abstract(..)
            | TermForm::Literal(Literal::Int(_) | Literal::Char(_)) => Err(Halt::Value),
            TermForm::Variable(variable) => {
                Err(Halt::Stuck(format!("`{}` is free", self.kernel.printer.show(*variable))))
            }
            TermForm::Apply(function, _) => self.application("S_App", term, function),
            TermForm::TypeApply(function, _) => self.application("S_TApp", term, function),
            TermForm::CoercionApply(function, _) => self.application("S_CApp", term, function),
            TermForm::Cast(inner, outer) => match (self.inside("S_Cast", inner)?, inner.form()) {
                (Some(inner), _) => Ok(cast(inner, outer.clone())),
                (None, TermForm::Cast(value, first)) => {
                    self.by("S_Trans", cast(value.clone(), trans(first.clone(), outer.clone())))
                }
                (None, _) => Err(Halt::Value),
            },
            TermForm::Assume { variable, evidence, application, body } => {
                let resolved = self.kernel.rtop(*application, &mut self.fuel);
                let stuck =
                    |refusal: Box<Refusal>| if self.fuel == 0 { Halt::OutOfFuel } else { Halt::Stuck(refusal.premise) };
                let (value, proof) = resolved.map_err(stuck)?;
                self.substituted("S_Resolve", body, |theta| {
                    theta.types.insert(*variable, value);
                    theta.coercions.insert(*evidence, proof);
                })
            }
            TermForm::Literal(Literal::String(text)) => {
                let (mut characters, constructor) =
                    (text.chars(), |head| Term::from(TermForm::Constructor(head)).at(&[Type::CHAR]));
                let cons = |first| constructor(Head::CONS).apply(TermForm::Literal(Literal::Char(first)).into());
                let first = characters.next().map(cons);
                let rest = TermForm::Literal(Literal::String(characters.as_str().into())).into();
                self.by("S_String", first.map_or_else(|| constructor(Head::NIL), |first| first.apply(rest)))
            }
            TermForm::Global(name) => match self.kernel.declarations.definition(*name) {
                Some(definition) => self.by("S_Global", definition),
                None if self.kernel.declarations.primitive(*name).is_some() => Err(Halt::Value),
                None => Err(Halt::Failure(format!(
                    "`{}` has no definition that tyfam can run",
                    self.kernel.printer.head(*name)
                ))),
            },
            TermForm::Case { scrutinee, result, branches } => match self.inside("S_Case", scrutinee)? {
                Some(scrutinee) => Ok(TermForm::Case { scrutinee, result: *result, branches: branches.clone() }.into()),
                None => self.choose(scrutinee, *result, branches),
            },
            TermForm::LetRec(definitions, body) => self.substituted("S_LetRec", body, |theta| {
                let unfolded = |term: &Term| TermForm::LetRec(definitions.clone(), term.clone()).into();
                theta.terms.extend(definitions.iter().map(|(variable, _, term)| (*variable, unfolded(term))));
            }),
        }
    }

    fn application(&mut self, congruence: &'static str, term: &Term, function: &Term) -> Stepped {
        use TermForm::*;
        if let Some(function) = self.inside(congruence, function)? {
            return Ok(term.with_function(function));
        }
        match (function.form(), term.form()) {
            (&Abstract(Binding::Term(x, _), ref body), Apply(_, argument)) => {
                self.substituted("S_Beta", body, |theta| _ = theta.terms.insert(x, argument.clone()))
            }
            (&Abstract(Binding::Type(alpha), ref body), TypeApply(_, ty)) => {
                self.substituted("S_TBeta", body, |theta| _ = theta.types.insert(alpha, *ty))
            }
            (&Abstract(Binding::Coercion(c, _), ref body), CoercionApply(_, gamma)) => {
                self.substituted("S_CBeta", body, |theta| _ = theta.coercions.insert(c, gamma.clone()))
            }
            (Cast(value, gamma), Apply(_, argument)) => {
                let argument = cast(argument.clone(), sym(nth(0, gamma)));
                self.by("S_Push", cast(value.clone().apply(argument), nth(1, gamma)))
            }
            (Cast(value, gamma), TypeApply(_, ty)) => {
                self.by("S_TPush", cast(value.clone().at(&[*ty]), Form::Instantiate(gamma.clone(), *ty).into()))
            }
            (Cast(value, eta), CoercionApply(_, gamma)) => {
                let gamma = trans(trans(nth(0, eta), gamma.clone()), sym(nth(1, eta)));
                self.by("S_CPush", cast(value.clone().given(gamma), nth(2, eta)))
            }
            _ => match term.spine().0.form() {
                Constructor(_) => Err(Halt::Value),
                Global(name) => self
                    .kernel
                    .declarations
                    .primitive(*name)
                    .map_or(Err(Halt::Value), |primitive| self.primitive(primitive, term)),
                _ => Err(Halt::Stuck("what is applied is no function".into())),
            },
        }
    }

    fn primitive(&mut self, primitive: Primitive, term: &Term) -> Stepped {
        let (head, applications) = term.spine();
        let operands = applications.iter().filter_map(|applied| {
            if let TermForm::Apply(_, operand) = applied.form() { Some(operand.clone()) } else { None }
        });
        let mut operands: Vec<_> = operands.collect();
        if operands.len() < primitive.arity() {
            return Err(Halt::Value);
        }
        if primitive == Primitive::Error {
            return Err(Halt::Failure(match operands[0].form() {
                TermForm::Literal(Literal::String(message)) => message.to_string(),
                _ => format!("`{}`", self.kernel.writer().show_term(term)),
            }));
        }
        let mut literals = Vec::new();
        for position in 0..operands.len() {
            if let Some(stepped) = self.inside("S_Prim", &operands[position])? {
                operands[position] = stepped;
                return Ok(operands.into_iter().fold(head.clone(), Term::apply));
            }
            if let TermForm::Literal(literal) = without_cast(&operands[position]).0.form() {
                literals.push(literal.clone());
            }
        }
        let result = match primitive.compute(&literals).map_err(|message| Halt::Failure(message.into()))? {
            Computed::Literal(literal) => TermForm::Literal(literal),
            Computed::Truth(holds) => TermForm::Constructor(if holds { Head::TRUE } else { Head::FALSE }),
        };
        self.by("S_Prim", result.into())
    }

    /// `S_Match`; or, where the constructor is under a cast, `S_KPush`, which moves the cast to the branch.
    fn choose(&mut self, scrutinee: &Term, result: Type, branches: &[Branch]) -> Stepped {
        let (store, (value, coercion)) = (self.kernel.store, without_cast(scrutinee));
        let (head, applications) = value.spine();
        let constructor = if let TermForm::Constructor(name) = head.form() { Some(*name) } else { None };
        let Some(branch) =
            branches.iter().find(|branch| branch.constructor.is_none() || branch.constructor == constructor)
        else {
            return Err(Halt::Stuck("no branch fits".into()));
        };
        let Some(name) = branch.constructor else { return self.by("S_Match", branch.body.clone()) };
        let ty = self.kernel.declarations.type_of(name).unwrap_or(Type::ANY);
        let (data, mut parameters) = store.as_constructed(final_result(store, ty)).unwrap_or((Head::ANY, Types::new()));
        let count = parameters.len();
        let fields = |function| {
            applications.iter().skip(count).fold(function, |function, applied| applied.with_function(function))
        };
        let Some(coercion) = coercion else { return self.by("S_Match", fields(branch.body.clone())) };
        // No coercion changes the kind of a bound variable, so a parameter that such a kind mentions keeps its
        // argument. By consistency, the cast cannot have changed it.
        let in_kinds = binder_kinds(store, branch_type(store, ty, &parameters, result));
        let mut lifter = Lifter::new(store, []);
        for (position, (parameter, applied)) in parameters.iter_mut().zip(&applications).enumerate() {
            match applied.form() {
                TermForm::TypeApply(_, argument) if in_kinds.contains(parameter) => *parameter = *argument,
                _ => lifter.bind(*parameter, coercion.clone().argument(store, data, position, count).sym()),
            }
        }
        let backward = lifter.lift(branch_type(store, ty, &parameters, result));
        self.by("S_KPush", fields(branch.body.clone().cast(backward)))
    }
}

fn without_cast(value: &Term) -> (&Term, Option<&Coercion>) {
    if let TermForm::Cast(inner, coercion) = value.form() { (inner, Some(coercion)) } else { (value, None) }
}

/// The variables in the kinds of a type's binders.
fn binder_kinds(store: &Store, ty: Type) -> OrderedSet<Type> {
    let mut kinds = Vec::new();
    store.walk(ty, |part| {
        kinds.extend(store.as_forall(part).map(|(_, kind)| kind));
        store.has_polytype(part)
    });
    store.variables(&kinds)
}

/// The data type that a constructor's type ends in, over fresh variables.
fn final_result(store: &Store, ty: Type) -> Type {
    let inner = |&ty: &Type| store.open(ty).or(store.as_qualified(ty)).or(store.as_arrow(ty)).map(|(_, rest)| rest);
    std::iter::successors(Some(ty), inner).last().unwrap_or(ty)
}
