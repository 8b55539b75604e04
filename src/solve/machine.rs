//! The one engine: `RTop` on an explicit stack, innermost and leftmost first.

use super::select::{Selection, read};
use super::{Fact, Halt, Limit, Named, Solver};
use crate::cfc::Coercion;
use crate::env::{Call, Equation, Family, Instruction, Program};
use crate::types::{Computed, Head, Map, Store, Type, Types};

/// Limits and the interrupt are looked at this often.
const STEPS_BETWEEN_CHECKS: u64 = 1024;
/// A value that took fewer steps is cheaper to find again than to keep.
const WORTH_REMEMBERING: u64 = 64;

/// What justifies a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Equation(usize),
    Builtin,
    Given,
    /// The same application was reduced before.
    Remembered,
}

/// What becomes of an application.
pub(super) enum Event<'e> {
    Fires(usize, &'e Equation),
    Computes(Type),
    Recalls(Type, usize),
    Assumes(&'e Fact),
    /// It is stuck, and this is no step.
    Names(&'e Fact),
    /// It has no value, and the run ends.
    Halts,
}

#[derive(Clone, Copy)]
pub(super) struct Frame<'p> {
    pub program: &'p Program,
    /// The next instruction.
    pub next: u32,
    /// Where its registers start.
    pub base: u32,
}

/// The machine as it is about to apply a family.
pub(super) struct State<'s> {
    pub store: &'s Store,
    pub steps: u64,
    pub callers: &'s [Frame<'s>],
    pub frame: Frame<'s>,
    pub call: &'s Call,
    pub registers: &'s [Type],
    /// Where the callee's registers start.
    pub callee: usize,
}

impl State<'_> {
    pub fn arguments(&self) -> &[Type] {
        &self.registers[self.callee..][..self.call.arguments.len()]
    }

    pub fn application(&self) -> Type {
        self.store.family(self.call.family, self.arguments())
    }
}

/// What a run writes down. Every hook of `()` is empty, so the quiet run pays for none.
pub(super) trait Recorder {
    /// Whether `returned` must be called for every equation, which rules out tail calls.
    const KEEPS_FRAMES: bool = false;

    /// Says whether to go on.
    #[inline]
    fn event(&mut self, _state: &State, _event: Event) -> bool {
        true
    }

    #[inline]
    fn returned(&mut self, _value: Type) {}

    /// Roughly the memory that each step leaves behind.
    const BYTES_PER_STEP: usize = 0;

    /// The last value to be returned will be recalled under the next number.
    #[inline]
    fn remember(&mut self) {}
}

impl Recorder for () {}

/// A call that matters to the machine when it returns.
enum Watch {
    /// Its guard is a given, so all that it needs is assumed too.
    Assumed,
    Memo((Head, Types), u64),
}

/// Brent's cycle detection: one call in progress is kept, and exchanged at doubling intervals.
#[derive(Default)]
struct Suspect {
    call: Option<(Head, usize)>,
    arguments: Types,
    exchange_at: u64,
}

impl Suspect {
    #[inline]
    fn recurs(&mut self, family: Head, arguments: &[Type], depth: usize, steps: u64) -> bool {
        match self.call {
            Some((suspect, _)) if suspect == family && self.arguments[..] == *arguments => return true,
            Some(_) if steps < self.exchange_at => return false,
            Some(_) => self.exchange_at = 2 * steps,
            None => {}
        }
        self.call = Some((family, depth));
        self.arguments = Types::from_slice(arguments);
        false
    }
}

#[derive(Default)]
struct Machine<'p> {
    registers: Vec<Type>,
    callers: Vec<Frame<'p>>,
    /// With the number of callers beneath each.
    watches: Vec<(usize, Watch)>,
    assumed_calls: usize,
    memo: Map<(Head, Types), (Type, usize)>,
    suspect: Suspect,
    check_at: u64,
}

/// Runs the rest of a program without reducing anything, on the registers from `base` on.
pub(super) fn read_back(store: &Store, frame: Frame, registers: &mut Vec<Type>) -> Type {
    for instruction in &frame.program.code[frame.next as usize..] {
        let value = |operand| read(registers, frame.base as usize, operand);
        registers.push(match instruction {
            Instruction::Build(shape, left, right) => store.pair(*shape, value(*left), value(*right)),
            Instruction::Call(call) => {
                store.family(call.family, &call.arguments.iter().copied().map(value).collect::<Types>())
            }
        });
    }
    read(registers, frame.base as usize, frame.program.result)
}

enum Applied<'p> {
    Value(Type),
    Enters(&'p Program),
}

impl<'a> Solver<'a> {
    pub(super) fn run<'p, R: Recorder>(&mut self, program: &'p Program, recorder: &mut R) -> Result<Type, Halt>
    where
        'a: 'p,
    {
        let (store, mut machine) = (self.store, Machine::default());
        let mut frame = Frame { program, next: 0, base: 0 };
        loop {
            let (base, registers) = (frame.base as usize, &mut machine.registers);
            let instruction = frame.program.code.get(frame.next as usize);
            frame.next += 1;
            match instruction {
                Some(&Instruction::Build(shape, left, right)) => {
                    registers.push(store.pair(shape, read(registers, base, left), read(registers, base, right)));
                }
                Some(Instruction::Call(call)) => {
                    let callee = registers.len();
                    for &argument in &call.arguments {
                        registers.push(read(registers, base, argument));
                    }
                    let watches = machine.watches.len();
                    match self.apply(&mut machine, frame, call, callee, recorder)? {
                        Applied::Value(value) => {
                            machine.registers.truncate(callee);
                            machine.registers.push(value);
                        }
                        Applied::Enters(program)
                            if call.is_last && !R::KEEPS_FRAMES && watches == machine.watches.len() =>
                        {
                            machine.registers.drain(base..callee);
                            frame = Frame { program, next: 0, ..frame };
                        }
                        Applied::Enters(program) => {
                            machine.callers.push(frame);
                            frame = Frame { program, next: 0, base: callee as u32 };
                        }
                    }
                }
                None => {
                    let value = read(registers, base, frame.program.result);
                    let Some(caller) = machine.callers.pop() else { return Ok(value) };
                    registers.truncate(base);
                    registers.push(value);
                    frame = caller;
                    recorder.returned(value);
                    machine.returned(value, self.steps, recorder);
                }
            }
        }
    }

    #[inline]
    fn apply<'p, R: Recorder>(
        &mut self,
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
        call: &Call,
        callee: usize,
        recorder: &mut R,
    ) -> Result<Applied<'p>, Halt>
    where
        'a: 'p,
    {
        let (store, end) = (self.store, machine.registers.len());
        let application = |machine: &Machine| store.family(call.family, &machine.registers[callee..end]);
        let Some(family) = self.env.family(call.family) else {
            return self.name(machine.state(store, self.steps, frame, call, callee), None, recorder);
        };
        let mut is_assumed = machine.assumed_calls > 0;
        let mut given = None;
        if !self.assumed.is_empty() {
            given = self.assumed.facts.get(&application(machine)).cloned();
            let guards = family.guards(store, &machine.registers[callee..]);
            is_assumed |= given.is_some()
                || (!guards.is_empty() && guards.iter().all(|guard| self.assumed.classes.contains_key(guard)));
        }
        if is_assumed && self.assumed.stops_at_guards {
            return self.name(machine.state(store, self.steps, frame, call, callee), None, recorder);
        }
        if call.needs_guard && !is_assumed && self.is_constrained() {
            self.findings.obligations.extend(
                family.class.map(|class| store.instantiate(class, &family.parameters, &machine.registers[callee..])),
            );
        }
        let key = call.may_repeat.then(|| (call.family, Types::from_slice(&machine.registers[callee..])));
        let event = if let Some(fact) = &given {
            Event::Assumes(fact)
        } else if let Some(builtin) = family.builtin {
            match builtin.compute(store, &machine.registers[callee..]) {
                Computed::Value(value) => Event::Computes(value),
                Computed::TooLarge => return Err(Halt::Limit(Limit::Literal(application(machine)))),
                computed => {
                    let halt =
                        self.note_stuck(family, application(machine), computed == Computed::Undefined, is_assumed);
                    return self.name(machine.state(store, self.steps, frame, call, callee), halt, recorder);
                }
            }
        } else if let Some(&(value, number)) = key.as_ref().and_then(|key| machine.memo.get(key)) {
            Event::Recalls(value, number)
        } else {
            match self.select(family, &mut machine.registers, callee) {
                Selection::Fires(position) => Event::Fires(position, &family.equations[position]),
                selection => {
                    let halt = self.note_stuck(family, application(machine), selection == Selection::Apart, is_assumed);
                    return self.name(machine.state(store, self.steps, frame, call, callee), halt, recorder);
                }
            }
        };
        let applied = match event {
            Event::Fires(position, _) => Applied::Enters(&family.equations[position].program),
            Event::Computes(value)
            | Event::Recalls(value, _)
            | Event::Assumes(&Fact { value, .. })
            | Event::Names(&Fact { value, .. }) => Applied::Value(value),
            Event::Halts => Applied::Value(Type::ANY),
        };
        // Literals can grow by much in a few steps.
        if self.steps >= machine.check_at
            || matches!(event, Event::Computes(value) if value.as_small().is_none() && value > Type::JUST)
        {
            self.budget
                .check(self.steps, store.bytes() + machine.bytes() + self.steps as usize * R::BYTES_PER_STEP)
                .map_err(Halt::Limit)?;
            machine.check_at = self.budget.steps.min(self.steps + STEPS_BETWEEN_CHECKS);
        }
        if !recorder.event(&machine.state(store, self.steps, frame, call, callee), event) {
            return Err(Halt::Limit(Limit::Steps));
        }
        self.count_step(call.family);
        if matches!(applied, Applied::Enters(_)) {
            let depth = machine.callers.len();
            machine.watches.extend(key.map(|key| (depth, Watch::Memo(key, self.steps))));
            if is_assumed && machine.assumed_calls == 0 {
                machine.assumed_calls += 1;
                machine.watches.push((depth, Watch::Assumed));
            }
            let is_watched = machine.watches.last().is_some_and(|watch| watch.0 == depth);
            let own_depth = depth + usize::from(!call.is_last || R::KEEPS_FRAMES || is_watched);
            if machine.suspect.recurs(call.family, &machine.registers[callee..end], own_depth, self.steps) {
                return Err(Halt::Cycle(application(machine)));
            }
        }
        Ok(applied)
    }

    #[inline]
    pub(super) fn count_step(&mut self, family: Head) {
        self.steps += 1;
        self.count(family, 1);
    }

    #[inline]
    fn count(&mut self, family: Head, steps: u64) {
        if self.steps_by_family.len() <= family.index() {
            self.steps_by_family.resize(family.index() + 1, (0, Head::ANY));
        }
        let entry = &mut self.steps_by_family[family.index()];
        *entry = (entry.0 + steps, family);
    }

    #[cold]
    fn note_stuck(&mut self, family: &Family, application: Type, is_apart: bool, is_assumed: bool) -> Option<Halt> {
        let arguments = self.store.as_family(application).map(|(_, arguments)| arguments).unwrap_or_default();
        self.count(family.head, 0);
        self.findings.stuck.entry(application).or_insert(self.steps);
        if !is_assumed && self.is_constrained() {
            self.findings.obligations.extend(family.guards(self.store, &arguments));
        }
        let is_undefined = self.is_strict && is_apart && !is_assumed && self.is_outside_domain(family, &arguments);
        is_undefined.then_some(Halt::Undefined(application))
    }

    #[cold]
    fn name<'p>(
        &mut self,
        state: State,
        halt: Option<Halt>,
        recorder: &mut impl Recorder,
    ) -> Result<Applied<'p>, Halt> {
        if let Some(halt) = halt {
            recorder.event(&state, Event::Halts);
            return Err(halt);
        }
        let fact = self.name_of(state.application());
        recorder.event(&state, Event::Names(&fact));
        Ok(Applied::Value(fact.value))
    }

    pub(super) fn name_of(&mut self, application: Type) -> Fact {
        let store = self.store;
        let fact = self.named.entry(application).or_insert_with(|| {
            let named = Named {
                variable: store.fresh("r", store.kind_of(application)),
                evidence: store.fresh("c", Type::ANY),
                application,
            };
            self.names.push(named);
            self.meanings.insert(named.variable, application);
            Fact { value: named.variable, evidence: Coercion::variable(named.evidence) }
        });
        fact.clone()
    }
}

impl Machine<'_> {
    #[inline]
    fn state<'s>(&'s self, store: &'s Store, steps: u64, frame: Frame<'s>, call: &'s Call, callee: usize) -> State<'s> {
        State { store, steps, callers: &self.callers, frame, call, registers: &self.registers, callee }
    }

    fn bytes(&self) -> usize {
        self.registers.len() * 8 + self.callers.len() * 32 + (self.memo.len() + self.watches.len()) * 128
    }

    #[inline]
    fn returned(&mut self, value: Type, steps: u64, recorder: &mut impl Recorder) {
        let depth = self.callers.len();
        self.suspect.call.take_if(|&mut (_, own_depth)| own_depth > depth);
        while let Some((_, watch)) = self.watches.pop_if(|watch| watch.0 == depth) {
            match watch {
                Watch::Assumed => self.assumed_calls -= 1,
                Watch::Memo(key, began) if steps - began >= WORTH_REMEMBERING && !self.memo.contains_key(&key) => {
                    self.memo.insert(key, (value, self.memo.len()));
                    recorder.remember();
                }
                Watch::Memo(..) => {}
            }
        }
    }
}
