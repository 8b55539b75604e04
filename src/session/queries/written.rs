//! `:proof`, `:core` and `:run`: System CFC as the user wrote it.

use super::Ask;
use crate::cfc::{Binding, Derivations, Halt, Kernel, Refusal, Stepper, Term, Writer};
use crate::infer::{Program, Reader};
use crate::report::prose::count;
use crate::report::{Block, Report, Status, Tone, TraceLine};
use crate::syntax::core_ast::{CoreBinder, CoreExpr, Sequent};
use crate::syntax::{Fault, Outcome, parser};
use crate::types::Type;

/// The nodes that a run may visit or copy, for each step that it is allowed.
const FUEL_PER_STEP: u64 = 10;
const MAX_TERM_SHOWN: usize = 400;

impl Ask<'_> {
    pub(super) fn need_constrained(&self) -> Outcome<()> {
        let fault = || {
            Fault::new(self.span(), "System CFC belongs to the constrained semantics")
                .help("`:set semantics constrained` turns it on")
        };
        self.context.env.is_constrained().then_some(()).ok_or_else(fault)
    }

    fn refused(&self, reader: &Reader, refusal: &Refusal) -> Fault {
        let span = refusal.place.and_then(|place| reader.places.get(&place).copied()).unwrap_or(self.span());
        Fault::new(span, format!("`{}` does not apply: {}", refusal.rule, refusal.premise))
            .help(format!("`:help {}` shows the rule", refusal.rule))
    }

    /// Judges in a context, and reports the result with its derivation.
    fn judged<'p>(
        &self,
        program: &'p Program<'p>,
        reader: &Reader,
        context: &[Binding],
        judge: impl FnOnce(&mut Kernel) -> Result<Type, Box<Refusal>>,
    ) -> Outcome<Report> {
        let signature = program.signature();
        let mut kernel = Kernel::new(&self.printer, &signature);
        kernel.write(Derivations::Typing(self.settings.depth));
        let result = context
            .iter()
            .try_for_each(|&binding| kernel.bind(binding))
            .and_then(|()| judge(&mut kernel))
            .map_err(|refusal| self.refused(reader, &refusal))?;
        let (text, mut report) = (self.printer.full(result)?, Report::new(Status::Ok));
        kernel.take_derivations().into_iter().for_each(|tree| self.show_tree(&mut report, tree));
        report.code(&text);
        report.result = Some(text);
        self.warn_of_assumptions(&mut report, kernel.assumed_total);
        report.mark_checked();
        Ok(report)
    }

    fn term(&self, reader: &mut Reader, sequent: &Sequent<CoreExpr>) -> Outcome<(Vec<Binding>, Term)> {
        let (context, (term, _)) = (bind_all(reader, &sequent.context)?, reader.term(&sequent.subject)?);
        Ok(reader.finish(&context, |theta| theta.term(&term)))
    }
}

fn bind_all(reader: &mut Reader, context: &[CoreBinder]) -> Outcome<Vec<Binding>> {
    context.iter().map(|binder| reader.bind(binder)).collect()
}

pub(in crate::session) fn proof(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let (sequent, program) = (parser::coercion(&ask.tokens(true))?, Program::new(ask.context));
    let mut reader = Reader::new(&program);
    let (context, (coercion, ..)) = (bind_all(&mut reader, &sequent.context)?, reader.coercion(&sequent.subject)?);
    let (context, coercion) = reader.finish(&context, |theta| theta.coercion(&coercion));
    ask.judged(&program, &reader, &context, |kernel| {
        kernel.coercion(&coercion).map(|(left, right)| ask.store.equality(left, right))
    })
}

pub(in crate::session) fn core(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let program = Program::new(ask.context);
    let mut reader = Reader::new(&program);
    let (context, term) = ask.term(&mut reader, &parser::core_term(&ask.tokens(true))?)?;
    ask.judged(&program, &reader, &context, |kernel| kernel.term(&term))
}

pub(in crate::session) fn run(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let program = Program::new(ask.context);
    let (mut reader, signature) = (Reader::new(&program), program.signature());
    let (context, term) = ask.term(&mut reader, &parser::core_term(&ask.tokens(true))?)?;
    if let Some(free) = context.first() {
        return Err(Fault::new(
            ask.span(),
            format!("only a closed term can run, and `{}` is free", ask.printer.show(free.variable())),
        ));
    }
    let mut kernel = Kernel::new(&ask.printer, &signature);
    let ty = kernel.term(&term).map_err(|refusal| ask.refused(&reader, &refusal))?;
    let show = |term: &Term| Writer::new(&ask.printer.anew(), &signature).within(MAX_TERM_SHOWN).show_term(term).into();
    let (budget, length) = (ask.context.budget, ask.settings.trace_length);
    let (mut lines, mut latest) = (vec![TraceLine::Start(show(&term))], std::collections::VecDeque::new());
    let (mut stepper, mut term, mut steps) =
        (Stepper::new(&mut kernel, budget.steps.saturating_mul(FUEL_PER_STEP).max(100_000)), term, 0);
    let step_line = |(term, rule): (Term, String)| TraceLine::Step { arrow: "⟶", term: show(&term), rule };
    let halt = loop {
        match stepper
            .step(&term)
            .and_then(|next| budget.check(steps, ask.store.bytes()).map(|()| next).or(Err(Halt::OutOfFuel)))
        {
            Ok(next) => term = next,
            Err(halt) => break halt,
        }
        steps += 1;
        latest.push_back((term.clone(), stepper.rules()));
        if lines.len() <= length - length / 3 {
            lines.extend(latest.pop_front().map(step_line));
        }
        latest.drain(..latest.len().saturating_sub((length / 3).max(1)));
    };
    let left_out = steps as usize + 1 - lines.len() - latest.len();
    lines.extend((left_out > 0).then(|| {
        TraceLine::Gap(format!(
            "… {}; `:set trace-length {}` shows more",
            count(left_out, "more step"),
            (length * 10).min(10_000)
        ))
    }));
    lines.extend(latest.into_iter().map(step_line));
    let mut report = Report::new(if matches!(halt, Halt::Value) {
        Status::Ok
    } else if matches!(halt, Halt::OutOfFuel) {
        Status::Limit
    } else {
        Status::Error
    });
    report.push(Block::Trace(lines));
    match halt {
        Halt::Value => {
            kernel
                .expect("preservation", "the value", &term, ty)
                .map_err(|refusal| crate::infer::kernel_fault(ask.span(), &refusal))?;
            report.result = Some(
                Writer::new(&ask.printer.anew(), &signature)
                    .within(crate::types::MAX_PRINTED)
                    .whole_term(&term)
                    .ok_or(crate::types::TooLarge)?,
            );
            report.say(Tone::Aside, format!("a value of type `{}`", ask.printer.show(ty)));
            report.checked = true;
        }
        Halt::OutOfFuel if budget.is_interrupted() => {
            report.conclude(format!("interrupted after {}.", count(steps, "step")))
        }
        Halt::OutOfFuel => report.conclude(format!(
            "no value after {}. `:set limit {}` allows more.",
            count(steps, "step"),
            budget.steps.saturating_mul(10)
        )),
        Halt::Failure(message) => report.conclude(format!("the program failed: {message}")),
        Halt::Stuck(why) => report
            .conclude(format!("the term is stuck: {why}. A family that `{{-# TOTAL #-}}` vouches for is not total.")),
    }
    ask.warn_of_assumptions(&mut report, kernel.assumed_total);
    Ok(report)
}
