//! The steps of a reduction as whole types, read back from the machine on a second run.

use super::Solver;
use super::recorder::{Event, Reason, Recorder, State, read_back};
use crate::types::{OrderedSet, Type};
use std::ops::Range;

/// A snapshot shows this many of the calls that wait for the redex.
const FRAMES_SHOWN: usize = 300;

/// The state before one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapshot {
    pub step: u64,
    pub whole: Type,
    /// `whole` is only the part around the redex.
    pub is_partial: bool,
    pub redex: Type,
    pub reason: Reason,
}

struct Tracer<'w> {
    windows: &'w [Range<u64>],
    first_step: u64,
    snapshots: Vec<Snapshot>,
}

impl Recorder for Tracer<'_> {
    fn event(&mut self, state: &State, event: Event) -> bool {
        let step = state.steps - self.first_step;
        let reason = match event {
            Event::Fires(position, _) => Reason::Equation(position),
            Event::Computes(_) => Reason::Builtin,
            Event::Recalls(..) => Reason::Remembered,
            Event::Assumes(_) => Reason::Given,
            Event::Names(_) => return true,
            // No step follows, but the state is worth showing.
            Event::Halts => Reason::Given,
        };
        if self.windows.iter().any(|window| window.contains(&step)) {
            let (redex, mut end) = (state.application(), state.callee);
            let frames = state.callers.iter().chain([&state.frame]).rev().take(FRAMES_SHOWN);
            let whole = frames.fold(redex, |inner, frame| {
                let mut registers = [&state.registers[frame.base as usize..end], &[inner]].concat();
                end = frame.base as usize;
                read_back(state.store, super::recorder::Frame { base: 0, ..*frame }, &mut registers)
            });
            self.snapshots.push(Snapshot {
                step,
                whole,
                is_partial: state.callers.len() >= FRAMES_SHOWN,
                redex,
                reason,
            });
        }
        self.windows.iter().any(|window| window.end > step + 1)
    }
}

/// Keeps every call in progress, and stops at the first that recurs.
#[derive(Default)]
struct CycleFinder {
    calls: OrderedSet<Type>,
    found: Option<(usize, u64)>,
}

impl Recorder for CycleFinder {
    const KEEPS_FRAMES: bool = true;

    fn event(&mut self, state: &State, event: Event) -> bool {
        if let Event::Fires(..) = event {
            let (position, is_new) = self.calls.insert_full(state.application());
            self.found = (!is_new).then_some((position, state.steps));
        }
        self.found.is_none()
    }

    fn returned(&mut self, _: Type) {
        self.calls.pop();
    }
}

impl Solver<'_> {
    /// The states before the steps whose numbers lie in the windows.
    pub fn trace(&self, ty: Type, windows: &[Range<u64>]) -> Vec<Snapshot> {
        let mut solver = self.clone();
        let mut tracer = Tracer { windows, first_step: solver.steps, snapshots: Vec::new() };
        // How it ends is known from the first run.
        _ = solver.run(&self.query(ty).program, &mut tracer);
        let unnamed = |snapshot: Snapshot| Snapshot {
            whole: solver.unname(snapshot.whole),
            redex: solver.unname(snapshot.redex),
            ..snapshot
        };
        tracer.snapshots.into_iter().map(unnamed).collect()
    }

    /// An application that would drop the argument which is being reduced at this step.
    pub fn needless_wait(&self, ty: Type, step: u64) -> Option<Type> {
        let Snapshot { whole, redex, .. } = *self.trace(ty, std::slice::from_ref(&(step..step + 1))).first()?;
        let holds_redex = |ty| self.store.applications(ty).contains(&redex);
        let drops_it = |&application: &Type| {
            let arguments = self.store.as_family(application).map(|(_, arguments)| arguments).unwrap_or_default();
            self.fire(application).is_some_and(|(_, result)| !holds_redex(result))
                && arguments.into_iter().filter(|&argument| holds_redex(argument)).count() == 1
        };
        self.store.applications(whole).into_iter().take(10 * FRAMES_SHOWN).find(drops_it)
    }

    /// The applications of the first loop, each of which needs the next, and the steps taken when it closes.
    pub fn cycle(&self, ty: Type) -> Option<(Vec<Type>, u64)> {
        let (mut solver, mut finder) = (self.clone(), CycleFinder::default());
        _ = solver.run(&self.query(ty).program, &mut finder);
        let (start, steps) = finder.found?;
        Some((finder.calls[start..].iter().map(|&call| solver.unname(call)).collect(), steps - self.steps))
    }
}
