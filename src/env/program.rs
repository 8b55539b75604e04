//! An equation compiled for the machine: `RTop` with registers for its substitution.
//!
//! The arguments are in the first registers. Each test or instruction that yields something puts it in the next one.

use crate::cfc::Axiom;
use crate::types::{Assumption, Head, Map, Node, Shape, Sort, Store, Type};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Register(u32),
    Constant(Type),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    /// The register holds a ground pattern, or what a repeated variable has matched already.
    Equals(u32, Operand),
    /// It holds an application: yields the function and the argument.
    Split(u32),
    /// Yields the kind of what it holds.
    KindOf(u32),
}

#[derive(Debug)]
pub(crate) enum Instruction {
    Build(Shape, Operand, Operand),
    Call(Call),
}

/// An evaluation assumption.
#[derive(Debug)]
pub(crate) struct Call {
    pub family: Head,
    pub arguments: SmallVec<[Operand; 4]>,
    /// Its value is the equation's.
    pub is_last: bool,
    /// The equation calls this family more than once, as `Fib` does, so work may be repeated exponentially.
    pub may_repeat: bool,
    /// It is made outside any instance, so no instance's context vouches for its class.
    pub needs_guard: bool,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub tests: Vec<Test>,
    /// Where the axiom's variables are once the tests have passed.
    pub variables: Vec<Operand>,
    /// The register that the first instruction fills.
    pub first_result: u32,
    pub code: Vec<Instruction>,
    pub result: Operand,
}

struct Compiler<'a> {
    store: &'a Store,
    places: Map<Type, Operand>,
    registers: u32,
    code: Vec<Instruction>,
}

impl Program {
    pub fn of_equation(store: &Store, axiom: &Axiom) -> Program {
        let mut compiler =
            Compiler { store, places: Map::default(), registers: axiom.patterns.len() as u32, code: Vec::new() };
        let tests = compiler.tests(&axiom.patterns);
        let variables = axiom.variables.iter().map(|&variable| compiler.build(variable)).collect();
        let is_in_instance = store.constant(axiom.family).parent.is_some();
        Program { tests, variables, ..compiler.finish(&axiom.assumptions, axiom.result, is_in_instance) }
    }

    /// A program with no arguments, whose variables stand for themselves.
    pub fn of_type(store: &Store, assumptions: &[Assumption], result: Type) -> Program {
        Compiler { store, places: Map::default(), registers: 0, code: Vec::new() }.finish(assumptions, result, false)
    }
}

impl Compiler<'_> {
    fn next_register(&mut self) -> u32 {
        self.registers += 1;
        self.registers - 1
    }

    /// Breadth first, so that the cheap tests that tell equations apart come early.
    fn tests(&mut self, patterns: &[Type]) -> Vec<Test> {
        let (store, mut tests) = (self.store, Vec::new());
        let mut pending: std::collections::VecDeque<_> = patterns.iter().copied().zip(0..).collect();
        while let Some((pattern, register)) = pending.pop_front() {
            if pattern == Type::ANY {
                continue;
            }
            if let Some(known) =
                self.places.get(&pattern).copied().or(store.is_ground(pattern).then_some(Operand::Constant(pattern)))
            {
                tests.push(Test::Equals(register, known));
                continue;
            }
            // A right-hand side that rebuilds this pattern finds it here.
            self.places.insert(pattern, Operand::Register(register));
            if let Some((function, argument)) = store.as_app(pattern) {
                tests.push(Test::Split(register));
                let parts = [self.next_register(), self.next_register()];
                pending.extend([(function, parts[0]), (argument, parts[1])]);
                if store.has_unknown_head(function) {
                    tests.push(Test::KindOf(parts[1]));
                    pending.push_back((store.kind_of(argument), self.next_register()));
                }
            }
        }
        tests
    }

    fn build(&mut self, ty: Type) -> Operand {
        let mut pending = vec![ty];
        while let Some(&part) = pending.last() {
            let place = match self.store.node(part) {
                _ if self.places.contains_key(&part) => self.places[&part],
                Node::Pair(shape, left, right) if !self.store.is_ground(part) => {
                    match (self.places.get(&left), self.places.get(&right)) {
                        (Some(Operand::Constant(_)), Some(Operand::Constant(_))) => Operand::Constant(part),
                        (Some(&left), Some(&right)) => self.emit(Instruction::Build(shape, left, right)),
                        _ => {
                            pending.extend([right, left]);
                            continue;
                        }
                    }
                }
                _ => Operand::Constant(part),
            };
            self.places.insert(part, place);
            pending.pop();
        }
        self.places[&ty]
    }

    fn emit(&mut self, instruction: Instruction) -> Operand {
        self.code.push(instruction);
        Operand::Register(self.next_register())
    }

    fn finish(mut self, assumptions: &[Assumption], result: Type, is_in_instance: bool) -> Program {
        let (store, first_result) = (self.store, self.registers);
        let calls: Vec<_> = assumptions
            .iter()
            .filter_map(|named| Some((named.variable, store.as_family(named.application)?)))
            .collect();
        let mut times = Map::<Head, usize>::default();
        calls.iter().for_each(|(_, (family, _))| *times.entry(*family).or_default() += 1);
        for (variable, (family, arguments)) in calls {
            let arguments = arguments.iter().map(|&argument| self.build(argument)).collect();
            let constant = store.constant(family);
            let may_repeat = times[&family] > 1 && constant.builtin.is_none();
            let needs_guard =
                !is_in_instance && constant.parent.is_some_and(|parent| store.sort(parent) == Sort::Class);
            let place = self.emit(Instruction::Call(Call {
                family,
                arguments,
                is_last: variable == result,
                may_repeat,
                needs_guard,
            }));
            self.places.insert(variable, place);
        }
        let result = self.build(result);
        Program { tests: Vec::new(), variables: Vec::new(), first_result, code: self.code, result }
    }
}
