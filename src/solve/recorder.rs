//! What can be seen of the machine as it runs.

use super::Fact;
use super::select::read;
use crate::env::{Call, Equation, Instruction, Program};
use crate::types::{Store, Type, Types};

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
#[derive(Clone, Copy)]
pub(super) enum Event<'e, 'f> {
    Fires(usize, &'e Equation),
    Computes(Type),
    Recalls(Type, usize),
    Assumes(&'f Fact),
    /// It is stuck, and this is no step.
    Names(&'f Fact),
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
