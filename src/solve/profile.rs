//! Where the steps go.

use super::Solver;
use super::recorder::{Event, Recorder, State};
use crate::env::{Equation, Instruction, Operand};
use crate::types::{Head, Map, Type};

#[derive(Default)]
pub(crate) struct Profile {
    /// By family and equation. A step that no equation took has `None`.
    pub steps: Map<(Head, Option<usize>), u64>,
    /// The most equations in progress at once.
    pub depth: usize,
    /// The steps spent on arguments that an equation then ignored, by that equation.
    pub dropped: Map<(Head, usize), u64>,
    ignored: Map<(Head, usize), Vec<bool>>,
    /// For each register that holds a call's value, the steps that went into it and are not yet accounted for.
    costs: Vec<u64>,
    /// For each call in progress: the register for its value, and the steps so far less those of its arguments.
    calls: Vec<(usize, u64)>,
    /// The steps so far, less the dropped ones.
    useful: u64,
}

impl Profile {
    fn take_cost(&mut self, state: &State, operand: Operand) -> u64 {
        let (program, mut pending, mut total) = (state.frame.program, vec![operand], 0);
        // A small bound keeps a shared right-hand side from being unfolded.
        for _ in 0..256 {
            let Some(operand) = pending.pop() else { break };
            let Operand::Register(register) = operand else { continue };
            match register.checked_sub(program.first_result).map(|position| &program.code[position as usize]) {
                Some(Instruction::Build(_, left, right)) => pending.extend([left, right]),
                Some(Instruction::Call(_)) => {
                    total += std::mem::take(&mut self.costs[(state.frame.base + register) as usize])
                }
                None => {}
            }
        }
        total
    }

    fn settle(&mut self, register: usize, began: u64) {
        self.costs.resize(self.costs.len().max(register + 1), 0);
        self.costs[register] = self.useful - began;
    }
}

/// For each argument, whether the equation neither looks at it nor uses it.
fn ignored_arguments(state: &State, equation: &Equation) -> Vec<bool> {
    let (store, patterns) = (state.store, equation.patterns());
    let uses = |pattern| patterns.iter().chain([&equation.right]).filter(|&&ty| store.mentions(ty, pattern)).count();
    patterns.iter().map(|&pattern| store.is_variable(pattern) && uses(pattern) == 1).collect()
}

impl Recorder for Profile {
    const KEEPS_FRAMES: bool = true;

    fn event(&mut self, state: &State, event: Event) -> bool {
        let family = state.call.family;
        let fired = if let Event::Fires(position, equation) = event { Some((position, equation)) } else { None };
        let mut kept = 0;
        for (argument, &operand) in state.call.arguments.iter().enumerate() {
            let cost = self.take_cost(state, operand);
            let ignores = |&(position, equation): &(usize, &Equation)| {
                cost > 0
                    && self.ignored.entry((family, position)).or_insert_with(|| ignored_arguments(state, equation))
                        [argument]
            };
            match fired.filter(ignores) {
                Some((position, _)) => {
                    *self.dropped.entry((family, position)).or_default() += cost;
                    self.useful -= cost;
                }
                None => kept += cost,
            }
        }
        let began = self.useful - kept;
        if !matches!(event, Event::Names(_) | Event::Halts) {
            self.useful += 1;
            *self.steps.entry((family, fired.map(|(position, _)| position))).or_default() += 1;
        }
        match fired {
            Some(_) => self.calls.push((state.callee, began)),
            None => self.settle(state.callee, began),
        }
        self.depth = self.depth.max(self.calls.len());
        true
    }

    fn returned(&mut self, _: Type) {
        if let Some((register, began)) = self.calls.pop() {
            self.settle(register, began);
        }
    }
}

impl Solver<'_> {
    pub fn profile(&self, ty: Type) -> Profile {
        let mut profile = Profile::default();
        // How it ends is known from the first run.
        _ = self.clone().run(&self.query(ty).program, &mut profile);
        profile
    }
}
