//! The one engine: `RTop` on an explicit stack, innermost and leftmost first.

use super::memo::{Key, Memo};
use super::recorder::{Event, Frame, Recorder, State};
use super::select::{Selection, read};
use super::{Fact, Halt, Limit, Named, Solver};
use crate::cfc::Coercion;
use crate::env::{Call, Equation, Family, Instruction, Program};
use crate::types::{Computed, Head, Type, Types};

/// Limits and the interrupt are looked at this often.
const STEPS_BETWEEN_CHECKS: u64 = 1024;

/// A call that matters to the machine when it returns.
enum Watch {
    /// Its guard is a given, so all that it needs is assumed too.
    Assumed,
    /// With the number of steps before its body.
    Memo(Key, u64),
}

/// Brent's cycle detection: one call in progress is kept, and exchanged at doubling intervals.
#[derive(Default)]
struct Suspect {
    call: Option<(Head, usize)>,
    arguments: Vec<Type>,
    exchange_at: u64,
}

impl Suspect {
    #[inline(always)]
    fn recurs(&mut self, family: Head, arguments: &[Type], depth: impl FnOnce() -> usize, steps: u64) -> bool {
        match self.call {
            Some((suspect, _)) if suspect == family && self.arguments.iter().eq(arguments) => return true,
            Some(_) if steps < self.exchange_at => return false,
            Some(_) => self.exchange_at = 2 * steps,
            None => {}
        }
        self.call = Some((family, depth()));
        self.arguments.clear();
        self.arguments.extend(arguments);
        false
    }
}

#[derive(Default)]
struct Machine<'p> {
    registers: Vec<Type>,
    callers: Vec<Frame<'p>>,
    /// With the number of callers beneath each.
    watches: Vec<(usize, Watch)>,
    /// A call in progress has a given for its guard.
    is_within_assumed: bool,
    memo: Memo,
    suspect: Suspect,
    check_at: u64,
}

/// A call that is about to be made.
#[derive(Clone, Copy)]
struct Site<'p> {
    frame: Frame<'p>,
    call: &'p Call,
    /// Where its arguments start among the registers.
    callee: usize,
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
                    let (site, watches) = (Site { frame, call, callee }, machine.watches.len());
                    let applied = match self.plain_event(&mut machine, site) {
                        Some(event) => self.take_step(&mut machine, site, event, recorder)?,
                        None => self.apply(&mut machine, site, recorder)?,
                    };
                    match applied {
                        Applied::Value(value) => {
                            machine.registers.truncate(callee);
                            machine.registers.push(value);
                        }
                        Applied::Enters(program)
                            if call.is_last && !R::KEEPS_FRAMES && watches == machine.watches.len() =>
                        {
                            let kept = machine.registers.len() - callee;
                            (0..kept).for_each(|offset| {
                                machine.registers[base + offset] = machine.registers[callee + offset]
                            });
                            machine.registers.truncate(base + kept);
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

    /// Nearly every step is plain: it involves no given, guard, memory or limit, and nothing stands in its way.
    #[inline(always)]
    fn plain_event(&self, machine: &mut Machine, Site { call, callee, .. }: Site) -> Option<Event<'a, 'static>> {
        let is_memoised = call.may_repeat && machine.memo.is_awake(self.steps);
        if is_memoised || call.needs_guard || self.steps >= machine.check_at || !self.assumed.is_empty() {
            return None;
        }
        let family = self.env.family(call.family)?;
        match family.builtin {
            Some(builtin) => builtin.compute_small(&machine.registers[callee..]).map(Event::Computes),
            None => self
                .first_match(family, &mut machine.registers, callee)
                .map(|(at, equation)| Event::Fires(at, equation)),
        }
    }

    #[inline(always)]
    fn take_step<'p, R: Recorder>(
        &mut self,
        machine: &mut Machine<'p>,
        site @ Site { call, callee, .. }: Site<'p>,
        event: Event<'p, '_>,
        recorder: &mut R,
    ) -> Result<Applied<'p>, Halt> {
        if !recorder.event(&machine.state(self, site), event) {
            return Err(Halt::Limit(Limit::Steps));
        }
        self.count_step(call.family);
        let equation = match event {
            Event::Fires(_, equation) => equation,
            Event::Computes(value) | Event::Recalls(value, _) => return Ok(Applied::Value(value)),
            Event::Assumes(fact) | Event::Names(fact) => return Ok(Applied::Value(fact.value)),
            Event::Halts => return Ok(Applied::Value(Type::ANY)),
        };
        if equation.has_opaque {
            self.note_unread(equation);
        }
        let (depth, arguments) = (machine.callers.len(), &machine.registers[callee..][..call.arguments.len()]);
        let is_watched = || machine.watches.last().is_some_and(|watch| watch.0 == depth);
        let own_depth = || depth + usize::from(!call.is_last || R::KEEPS_FRAMES || is_watched());
        if machine.suspect.recurs(call.family, arguments, own_depth, self.steps) {
            return Err(Halt::Cycle(self.store.family(call.family, arguments)));
        }
        Ok(Applied::Enters(&equation.program))
    }

    /// Any step, or the naming of an application that takes none.
    #[inline(never)]
    fn apply<'p, R: Recorder>(
        &mut self,
        machine: &mut Machine<'p>,
        site: Site<'p>,
        recorder: &mut R,
    ) -> Result<Applied<'p>, Halt>
    where
        'a: 'p,
    {
        let (store, Site { call, callee, .. }) = (self.store, site);
        let arguments = Types::from_slice(&machine.registers[callee..]);
        let application = || store.family(call.family, &arguments);
        let Some(family) = self.env.family(call.family) else { return self.name(machine, site, None, recorder) };
        let given = (!self.assumed.is_empty()).then(|| self.assumed.facts.get(&application()).cloned()).flatten();
        let is_assumed = machine.is_within_assumed || given.is_some() || self.are_guards_given(family, &arguments);
        if is_assumed && self.assumed.stops_at_guards {
            return self.name(machine, site, None, recorder);
        }
        if call.needs_guard && !is_assumed && self.is_constrained() {
            let class = family.class.map(|class| store.instantiate(class, &family.parameters, &arguments));
            self.findings.obligations.extend(class);
        }
        let key = (call.may_repeat && machine.memo.is_awake(self.steps))
            .then(|| (call.family, Types::from_slice(&arguments)));
        let event = if let Some(fact) = &given {
            Ok(Event::Assumes(fact))
        } else if let Some(builtin) = family.builtin {
            match builtin.compute(store, &arguments) {
                Computed::Value(value) => Ok(Event::Computes(value)),
                Computed::TooLarge => return Err(Halt::Limit(Limit::Literal(application()))),
                Computed::Undefined => Err(Selection::Apart),
                Computed::Unknown => Err(Selection::Stuck),
            }
        } else if let Some((value, number)) = key.as_ref().and_then(|key| machine.memo.recall(key, self.steps)) {
            Ok(Event::Recalls(value, number))
        } else {
            match self.select(family, &mut machine.registers, callee) {
                Selection::Fires(position) => Ok(Event::Fires(position, &family.equations[position])),
                selection => Err(selection),
            }
        };
        let event = match event {
            Ok(event) => event,
            Err(selection) => {
                let halt = self.note_stuck(family, application(), selection == Selection::Apart, is_assumed);
                return self.name(machine, site, halt, recorder);
            }
        };
        // A large literal can take much memory in one step.
        if self.steps >= machine.check_at || family.builtin.is_some() {
            let bytes = store.bytes() + machine.bytes() + self.steps as usize * R::BYTES_PER_STEP;
            self.budget.check(self.steps, bytes).map_err(Halt::Limit)?;
            machine.check_at = self.budget.steps.min(self.steps + STEPS_BETWEEN_CHECKS);
        }
        if let Event::Fires(..) = event {
            machine.watch(key.map(|key| Watch::Memo(key, self.steps + 1)), is_assumed);
        }
        self.take_step(machine, site, event, recorder)
    }

    pub(super) fn are_guards_given(&self, family: &Family, arguments: &[Type]) -> bool {
        if self.assumed.classes.is_empty() {
            return false;
        }
        let guards = family.guards(self.store, arguments);
        !guards.is_empty() && guards.iter().all(|guard| self.assumed.classes.contains_key(guard))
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
    fn note_unread(&mut self, equation: &Equation) {
        self.unread.extend([equation.left(self.store), equation.right]);
    }

    #[cold]
    fn note_stuck(&mut self, family: &Family, application: Type, is_apart: bool, is_assumed: bool) -> Option<Halt> {
        let arguments = self.store.as_family(application).map(|(_, arguments)| arguments).unwrap_or_default();
        self.count(family.head, 0);
        if is_apart && !self.env.opaque.is_empty() {
            // An unread name in a pattern may be a synonym that would have matched.
            self.unread.extend(
                family
                    .equations
                    .iter()
                    .filter(|equation| equation.has_opaque)
                    .map(|equation| equation.left(self.store)),
            );
        }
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
        machine: &Machine,
        site: Site,
        halt: Option<Halt>,
        recorder: &mut impl Recorder,
    ) -> Result<Applied<'p>, Halt>
    where
        'a: 'p,
    {
        let state = machine.state(self, site);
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
    fn state<'s, 'a: 's>(&'s self, solver: &Solver<'a>, Site { frame, call, callee }: Site<'s>) -> State<'s> {
        let (store, steps) = (solver.store, solver.steps);
        State { store, steps, callers: &self.callers, frame, call, registers: &self.registers, callee }
    }

    /// Notes what must be done when the call that is being entered returns.
    fn watch(&mut self, memo: Option<Watch>, is_assumed: bool) {
        let depth = self.callers.len();
        self.watches.extend(memo.map(|memo| (depth, memo)));
        if is_assumed && !self.is_within_assumed {
            self.is_within_assumed = true;
            self.watches.push((depth, Watch::Assumed));
        }
    }

    fn bytes(&self) -> usize {
        self.registers.len() * 8 + self.callers.len() * 32 + (self.memo.count() + self.watches.len()) * 128
    }

    #[inline]
    fn returned(&mut self, value: Type, steps: u64, recorder: &mut impl Recorder) {
        let depth = self.callers.len();
        self.suspect.call.take_if(|&mut (_, own_depth)| own_depth > depth);
        while let Some((_, watch)) = self.watches.pop_if(|watch| watch.0 == depth) {
            match watch {
                Watch::Assumed => self.is_within_assumed = false,
                Watch::Memo(key, began) => _ = self.memo.offer(key, value, steps - began).then(|| recorder.remember()),
            }
        }
    }
}
