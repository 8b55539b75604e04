//! `:proof`, `:core` and `:run`: System CFC as the user wrote it.

use super::Ask;
use crate::cfc::{Binding, Derivations, Halt, Kernel, Refusal, Stepper, Term, Writer};
use crate::infer::{Program, Reader, kernel_fault};
use crate::report::prose::{count, number};
use crate::report::{Block, Code, Report, Status, Tone, TraceLine};
use crate::solve::{Limit, MAX_BYTES};
use crate::syntax::core_ast::{CoreExpr, Sequent};
use crate::syntax::{Fault, Outcome, Span, parser};
use crate::types::{MAX_PRINTED, TooLarge, Type};
use std::collections::VecDeque;

/// The nodes that a run may visit or copy, for each step that it is allowed.
const FUEL_PER_STEP: u64 = 20;
/// No step is interrupted, so none may take more than this.
const FUEL_OF_ONE_STEP: u64 = 3_000_000;
const MAX_TERM_SHOWN: usize = 400;

/// What is most often meant where a premise fails.
fn advice(refusal: &Refusal) -> Option<&'static str> {
    let is_about = |words| refusal.premise.contains(words);
    Some(match refusal.rule {
        "C_Var" => "the coercion of a type variable is `<a>`, and an assumption goes first: `(c : a ~ b) |- c`",
        "C_Refl" => "the reflexivity of an application is a congruence: `F <T>`",
        "C_App" if is_about("not a type constant") => "a synonym has no congruence; its reflexivity is `<T>`",
        "C_Nth" if is_about("type constant") => "a family is not injective; for `f a`, there are `left` and `right`",
        "A_Cons" if is_about("its equation is") => "a resolution is a value and its proof: `(T | g)`",
        "E_Var" => "a coercion is passed as `e {g}`, and casts as `e |> g`",
        "E_App" => "nothing is inferred: a type is passed as `e @T`, a coercion as `e {g}`, and a cast is `e |> g`",
        "E_Assume" if is_about("total") => {
            "`:total` says why; a partial family's value is assumed by `\\(c : F a ~ r). e`"
        }
        "G_Var" | "E_TApp" | "C_Inst" | "C_Axiom" | "P_Types" | "P_Family" if is_about("proper type") => {
            "give the application's value, or assume a name for it: `(c : F a ~ r) |- …`"
        }
        _ => return None,
    })
}

fn refused(span: Span, refusal: &Refusal) -> Fault {
    let fault = Fault::new(span, format!("`{}` does not apply: {}", refusal.rule, refusal.premise));
    advice(refusal).into_iter().fold(fault, Fault::help).help(format!("`:help {}` shows the rule", refusal.rule))
}

impl Ask<'_> {
    pub(super) fn need_constrained(&self) -> Outcome<()> {
        let fault = || {
            Fault::new(self.span(), "System CFC belongs to the constrained semantics")
                .help("`:set semantics constrained` turns it on")
        };
        self.context.env.is_constrained().then_some(()).ok_or_else(fault)
    }

    fn core_term(&self) -> Outcome<Sequent<CoreExpr>> {
        parser::core_term(&self.tokens(true))
            .map_err(|fault| fault.help("`:elab` gives the core term of a Haskell expression"))
    }

    fn refused(&self, reader: &Reader, refusal: &Refusal) -> Fault {
        refused(refusal.place.and_then(|place| reader.places.get(&place).copied()).unwrap_or(self.span()), refusal)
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
        for &binding in context {
            self.printer.variable(binding.variable());
            let span = reader.binders.get(&binding.variable()).copied().unwrap_or(self.span());
            kernel.bind(binding).map_err(|refusal| refused(span, &refusal))?;
        }
        let result = judge(&mut kernel).map_err(|refusal| self.refused(reader, &refusal))?;
        let (text, mut report) = (self.printer.full(result)?, Report::new(Status::Ok));
        kernel.take_derivations().into_iter().for_each(|tree| self.show_tree(&mut report, tree));
        report.code(&text);
        report.result = Some(text);
        self.warn_of_assumptions(&mut report, kernel.assumed_total);
        report.mark_checked();
        Ok(report)
    }
}

pub(in crate::session) fn proof(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let program = Program::new(ask.context);
    let mut reader = Reader::new(&program);
    let (context, coercion) = reader.whole_coercion(&parser::coercion(&ask.tokens(true))?)?;
    ask.judged(&program, &reader, &context, |kernel| {
        kernel.coercion(&coercion).map(|(left, right)| ask.store.equality(left, right))
    })
}

pub(in crate::session) fn core(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let program = Program::new(ask.context);
    let mut reader = Reader::new(&program);
    let (context, term) = reader.whole_term(&ask.core_term()?)?;
    ask.judged(&program, &reader, &context, |kernel| kernel.term(&term))
}

/// How a run ended.
enum End {
    Halted(Halt),
    Limit(Limit),
    StepTooLarge,
}

/// The first and the last steps of a run, each with its rules.
struct Run {
    first: Vec<(Term, String)>,
    last: VecDeque<(Term, String)>,
    steps: u64,
    term: Term,
}

impl Run {
    fn finish(&mut self, ask: &Ask, kernel: &mut Kernel) -> End {
        let (budget, length, mut stepper) = (ask.context.budget, ask.settings.trace_length, Stepper::new(kernel, 0));
        let mut fuel = budget.steps.saturating_mul(FUEL_PER_STEP).max(FUEL_OF_ONE_STEP);
        loop {
            let allowed = fuel.min(FUEL_OF_ONE_STEP);
            stepper.fuel = allowed;
            let next = match stepper.step(&self.term) {
                Ok(next) => next,
                Err(Halt::OutOfFuel) if allowed == FUEL_OF_ONE_STEP => return End::StepTooLarge,
                Err(Halt::OutOfFuel) => return End::Limit(Limit::Steps),
                Err(halt) => return End::Halted(halt),
            };
            fuel -= allowed - stepper.fuel;
            if let Err(limit) = budget.check(self.steps, ask.store.bytes()) {
                return End::Limit(limit);
            }
            (self.term, self.steps) = (next, self.steps + 1);
            self.last.push_back((self.term.clone(), stepper.rules()));
            if self.first.len() < length - length / 3 {
                self.first.extend(self.last.pop_front());
            }
            self.last.drain(..self.last.len().saturating_sub((length / 3).max(1)));
        }
    }

    fn lines(&self, ask: &Ask, start: &Term, show: impl Fn(&Term) -> Code) -> Vec<TraceLine> {
        let line =
            |(term, rule): &(Term, String)| TraceLine::Step { arrow: "⟶", term: show(term), rule: rule.clone() };
        let left_out = self.steps - (self.first.len() + self.last.len()) as u64;
        let gap = (left_out > 0).then(|| {
            let longer = (ask.settings.trace_length * 10).min(10_000);
            TraceLine::Gap(format!("… {}; `:set trace-length {longer}` shows more", count(left_out, "more step")))
        });
        let opening = [TraceLine::Start(show(start))].into_iter().chain(self.first.iter().map(line));
        opening.chain(gap).chain(self.last.iter().map(line)).collect()
    }
}

pub(in crate::session) fn run(ask: &Ask) -> Outcome<Report> {
    ask.need_constrained()?;
    let program = Program::new(ask.context);
    let (mut reader, signature) = (Reader::new(&program), program.signature());
    let (context, start) = reader.whole_term(&ask.core_term()?)?;
    if let Some(free) = context.first() {
        let message = format!("only a closed term can run, and `{}` is free", ask.printer.show(free.variable()));
        return Err(Fault::new(ask.span(), message).help("`:core` checks an open term"));
    }
    let mut kernel = Kernel::new(&ask.printer, &signature);
    let ty = kernel.term(&start).map_err(|refusal| ask.refused(&reader, &refusal))?;
    let mut run = Run { first: Vec::new(), last: VecDeque::new(), steps: 0, term: start.clone() };
    let (end, mut report) = (run.finish(ask, &mut kernel), Report::new(Status::Limit));
    report.push(Block::Trace(run.lines(ask, &start, |term| {
        Writer::new(&ask.printer.anew(), &signature)
            .within(MAX_TERM_SHOWN)
            .avoiding_globals(term)
            .show_term(term)
            .into()
    })));
    let steps = count(run.steps, "step");
    match end {
        End::Halted(Halt::Value) => {
            // A term that shares its parts can be vast. One that can be printed can be checked.
            let printer = ask.printer.anew();
            report.result =
                Some(Writer::new(&printer, &signature).within(MAX_PRINTED).whole_term(&run.term).ok_or(TooLarge)?);
            kernel
                .expect("preservation", "the value", &run.term, ty)
                .map_err(|refusal| kernel_fault(ask.span(), &refusal))?;
            (report.status, report.checked) = (Status::Ok, true);
            report.say(Tone::Aside, format!("a value of type `{}`", ask.printer.anew().show(ty)));
        }
        End::Halted(Halt::Failure(message)) => {
            report.status = Status::Error;
            report.conclude(format!("the program failed: {message}"));
        }
        End::Halted(Halt::Stuck(why)) => {
            report.status = Status::Error;
            report.conclude(format!("the term is stuck: {why}."));
        }
        End::StepTooLarge => {
            let most = number(FUEL_OF_ONE_STEP);
            report
                .conclude(format!("the next step would copy or reduce more than {most} nodes, the most that one may."));
        }
        End::Limit(Limit::Interrupted) => report.conclude(format!("interrupted after {steps}.")),
        End::Limit(Limit::Memory) => {
            report.conclude(format!("no value after {steps}, which took {} MB.", number(MAX_BYTES as u64 >> 20)))
        }
        End::Limit(_) | End::Halted(Halt::OutOfFuel) => {
            let more = ask.context.budget.steps.saturating_mul(10);
            report.conclude(format!("no value after {steps}. `:set limit {more}` allows more."));
        }
    }
    ask.warn_of_assumptions(&mut report, kernel.assumed_total);
    Ok(report)
}
