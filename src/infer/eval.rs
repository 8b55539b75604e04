//! Lazy evaluation of CFC terms with their types and coercions erased. `cfc/` steps terms one rule at a time;
//! this runs them, on an explicit stack and with sharing.

use super::Program;
use crate::cfc::{Binding, Branch, Computed, Declarations, Primitive, Term, TermForm};
use crate::solve::Limit;
use crate::syntax::Fault;
use crate::syntax::term_ast::Literal;
use crate::types::{Head, Map, Type};
use smallvec::SmallVec;

pub(crate) enum Failure {
    Error(String),
    /// A definition that was reached cannot be run.
    Undefined(Fault),
    Limit(Limit),
    TooLarge,
}

/// A position in the heap.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Thunk(u32);

/// A position in the list of bindings; 0 is the empty environment.
#[derive(Clone, Copy)]
pub(super) struct Environment(u32);

pub(super) type Thunks = SmallVec<[Thunk; 4]>;

#[derive(Clone)]
pub(super) enum Value {
    Literal(Literal),
    Constructed(Head, Thunks),
    Closure(Type, Term, Environment),
    Primitive(Primitive, Thunks),
}

#[derive(Clone)]
enum Cell {
    Waiting(Term, Environment),
    Running,
    Done(Value),
}

enum Frame {
    Argument(Thunk),
    Update(Thunk),
    Choose(Term, Environment),
    /// A primitive waits for its operands to be evaluated.
    Operands(Primitive, Thunks),
}

enum Control {
    Term(Term, Environment),
    Force(Thunk),
    Value(Value),
}

pub(super) struct Machine<'p> {
    program: &'p Program<'p>,
    heap: Vec<Cell>,
    bindings: Vec<(Type, Thunk, Environment)>,
    globals: Map<Head, Thunk>,
    steps: u64,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        Machine {
            program,
            heap: Vec::new(),
            bindings: vec![(Type::ANY, Thunk(0), Environment(0))],
            globals: Map::default(),
            steps: 0,
        }
    }

    fn allocate(&mut self, cell: Cell) -> Thunk {
        self.heap.push(cell);
        Thunk(self.heap.len() as u32 - 1)
    }

    pub fn suspend(&mut self, term: &Term) -> Thunk {
        self.allocate(Cell::Waiting(term.clone(), Environment(0)))
    }

    fn bind(&mut self, variable: Type, thunk: Thunk, outer: Environment) -> Environment {
        self.bindings.push((variable, thunk, outer));
        Environment(self.bindings.len() as u32 - 1)
    }

    fn find(&self, variable: Type, environment: Environment) -> Thunk {
        let outward =
            |&(_, _, outer): &(Type, Thunk, Environment)| (outer.0 > 0).then(|| self.bindings[outer.0 as usize]);
        std::iter::successors(Some(self.bindings[environment.0 as usize]), outward)
            .find(|binding| binding.0 == variable)
            .map_or(Thunk(0), |binding| binding.1)
    }

    pub fn count_step(&mut self, frames: usize) -> Result<(), Failure> {
        self.steps += 1;
        self.program
            .context
            .budget
            .check(self.steps, (self.heap.len() + frames) * 80 + self.bindings.len() * 24)
            .map_err(Failure::Limit)
    }

    /// The thunk's value, to its outermost constructor.
    pub fn force(&mut self, thunk: Thunk) -> Result<Value, Failure> {
        let (mut stack, mut control) = (Vec::new(), Control::Force(thunk));
        loop {
            control = match control {
                Control::Term(term, environment) => self.enter(&term, environment, &mut stack)?,
                Control::Force(thunk) => match std::mem::replace(&mut self.heap[thunk.0 as usize], Cell::Running) {
                    Cell::Waiting(term, environment) => {
                        stack.push(Frame::Update(thunk));
                        Control::Term(term, environment)
                    }
                    Cell::Running => return Err(Failure::Error("it loops: a value needs itself".into())),
                    Cell::Done(value) => {
                        self.heap[thunk.0 as usize] = Cell::Done(value.clone());
                        Control::Value(value)
                    }
                },
                Control::Value(value) => match stack.pop() {
                    Some(frame) => self.resume(frame, value, &mut stack)?,
                    None => return Ok(value),
                },
            }
        }
    }

    fn enter(&mut self, term: &Term, mut environment: Environment, stack: &mut Vec<Frame>) -> Result<Control, Failure> {
        Ok(match term.form() {
            TermForm::Variable(variable) => Control::Force(self.find(*variable, environment)),
            TermForm::Constructor(head) => Control::Value(Value::Constructed(*head, Thunks::new())),
            TermForm::Abstract(Binding::Term(variable, _), body) => {
                Control::Value(Value::Closure(*variable, body.clone(), environment))
            }
            TermForm::Abstract(_, inner)
            | TermForm::TypeApply(inner, _)
            | TermForm::CoercionApply(inner, _)
            | TermForm::Cast(inner, _)
            | TermForm::Assume { body: inner, .. } => Control::Term(inner.clone(), environment),
            TermForm::Apply(function, argument) => {
                stack.push(Frame::Argument(match argument.form() {
                    TermForm::Variable(variable) => self.find(*variable, environment),
                    _ => self.allocate(Cell::Waiting(argument.clone(), environment)),
                }));
                Control::Term(function.clone(), environment)
            }
            TermForm::Literal(literal) => Control::Value(self.literal(literal.clone())),
            TermForm::Global(head) => match (self.globals.get(head), self.program.signature().primitive(*head)) {
                (Some(&known), _) => Control::Force(known),
                (_, Some(primitive)) => Control::Value(Value::Primitive(primitive, Thunks::new())),
                _ => {
                    let thunk = self.suspend(&self.program.term_of(*head).map_err(Failure::Undefined)?);
                    self.globals.insert(*head, thunk);
                    Control::Force(thunk)
                }
            },
            TermForm::Case { scrutinee, .. } => {
                stack.push(Frame::Choose(term.clone(), environment));
                Control::Term(scrutinee.clone(), environment)
            }
            TermForm::LetRec(definitions, body) => {
                let first = self.heap.len() as u32;
                (first..).zip(definitions).for_each(|(position, (variable, ..))| {
                    environment = self.bind(*variable, Thunk(position), environment)
                });
                self.heap.extend(definitions.iter().map(|(_, _, term)| Cell::Waiting(term.clone(), environment)));
                Control::Term(body.clone(), environment)
            }
        })
    }

    fn literal(&mut self, literal: Literal) -> Value {
        let Literal::String(text) = literal else { return Value::Literal(literal) };
        text.chars().rfold(Value::Constructed(Head::NIL, Thunks::new()), |rest, first| {
            Value::Constructed(
                Head::CONS,
                [Value::Literal(Literal::Char(first)), rest]
                    .map(|part| self.allocate(Cell::Done(part)))
                    .into_iter()
                    .collect(),
            )
        })
    }

    fn resume(&mut self, frame: Frame, value: Value, stack: &mut Vec<Frame>) -> Result<Control, Failure> {
        Ok(match (frame, value) {
            (Frame::Update(thunk), value) => {
                self.heap[thunk.0 as usize] = Cell::Done(value.clone());
                Control::Value(value)
            }
            (Frame::Argument(argument), Value::Closure(variable, body, environment)) => {
                // A function of many arguments is one step.
                if !matches!(body.form(), TermForm::Abstract(..)) {
                    self.count_step(stack.len())?;
                }
                Control::Term(body, self.bind(variable, argument, environment))
            }
            (Frame::Argument(argument), Value::Constructed(head, fields)) => {
                Control::Value(Value::Constructed(head, fields.into_iter().chain([argument]).collect()))
            }
            (Frame::Argument(argument), Value::Primitive(primitive, operands)) => {
                self.primitive(primitive, operands.into_iter().chain([argument]).collect(), stack)?
            }
            (Frame::Operands(primitive, operands), _) => self.primitive(primitive, operands, stack)?,
            (Frame::Choose(case, environment), value) => {
                let (head, fields) = if let Value::Constructed(head, fields) = value {
                    (Some(head), fields)
                } else {
                    (None, Thunks::new())
                };
                let branches = if let TermForm::Case { branches, .. } = case.form() { &branches[..] } else { &[] };
                let Some(Branch { constructor, body }) =
                    branches.iter().find(|branch| branch.constructor.is_none() || branch.constructor == head)
                else {
                    return Err(Failure::Error("no branch matches".into()));
                };
                stack.extend(fields.into_iter().rev().filter(|_| constructor.is_some()).map(Frame::Argument));
                Control::Term(body.clone(), environment)
            }
            (Frame::Argument(_), Value::Literal(_)) => {
                return Err(Failure::Error("a literal was applied to an argument".into()));
            }
        })
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        operands: Thunks,
        stack: &mut Vec<Frame>,
    ) -> Result<Control, Failure> {
        if operands.len() < primitive.arity() {
            return Ok(Control::Value(Value::Primitive(primitive, operands)));
        }
        if primitive == Primitive::Error {
            return Err(Failure::Error(
                crate::syntax::deep(|| self.string(operands[0], 2000))?
                    .unwrap_or_else(|| "a message that does not end".into()),
            ));
        }
        let mut literals = Vec::new();
        for &operand in &operands {
            match &self.heap[operand.0 as usize] {
                Cell::Done(Value::Literal(literal)) => literals.push(literal.clone()),
                Cell::Done(_) => {}
                _ => {
                    stack.push(Frame::Operands(primitive, operands));
                    return Ok(Control::Force(operand));
                }
            }
        }
        Ok(Control::Value(match primitive.compute(&literals).map_err(|message| Failure::Error(message.into()))? {
            Computed::Literal(literal) => self.literal(literal),
            Computed::Truth(holds) => Value::Constructed(if holds { Head::TRUE } else { Head::FALSE }, Thunks::new()),
        }))
    }

    /// A list of characters, unless it is longer than `most`.
    pub fn string(&mut self, mut list: Thunk, most: usize) -> Result<Option<String>, Failure> {
        let mut text = String::new();
        while let (Value::Constructed(Head::CONS, parts), true) = (self.force(list)?, text.len() <= most) {
            text.extend(if let Value::Literal(Literal::Char(character)) = self.force(parts[0])? {
                Some(character)
            } else {
                None
            });
            list = parts[1];
        }
        Ok((text.len() <= most).then_some(text))
    }
}
