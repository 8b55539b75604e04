//! A reduction as lines of a trace.

use super::Ask;
use super::answer::Answer;
use crate::report::prose::count;
use crate::report::{Code, TraceLine};
use crate::solve::{Halt, Limit, Reason, Snapshot};
use crate::types::Type;

pub(super) const ARROW: &str = "⇝";

impl Ask<'_> {
    /// `Plus#1`, or what else justifies a step.
    pub(super) fn rule(&self, redex: Type, reason: Reason) -> String {
        let family = self.store.as_family(redex).map(|(family, _)| self.printer.head(family)).unwrap_or_default();
        match reason {
            Reason::Equation(position) => format!("{family}#{position}"),
            Reason::Builtin => format!("{family}, built in"),
            Reason::Given => "given".into(),
            Reason::Remembered => format!("{family}, as before"),
        }
    }

    fn state(&self, snapshot: &Snapshot) -> Code {
        let mut code = self.printer.show_focused(snapshot.whole, Some(snapshot.redex));
        if snapshot.is_partial && !code.text.starts_with('…') {
            let shift = "… ".len();
            code = Code {
                text: format!("… {} …", code.text),
                focus: code.focus.map(|focus| focus.start + shift..focus.end + shift),
            };
        }
        code
    }

    /// The states before the first steps and the last, as many as the settings ask for.
    fn snapshots(&self, answer: &Answer, ty: Type) -> Vec<Snapshot> {
        let (steps, length) = (answer.steps, self.settings.trace_length as u64);
        if let Some(taken) = &answer.reduction.outside_in {
            let mut whole = answer.before.query(ty).rewritten;
            let snapshot = |(step, &(redex, reason, result))| {
                let next = self.store.replace(whole, redex, result);
                Snapshot { step, whole: std::mem::replace(&mut whole, next), is_partial: false, redex, reason }
            };
            return (0..=length).zip(taken).map(snapshot).collect();
        }
        // A run that was cut short has no end worth running to again.
        let windows = match answer.reduction.value {
            Err(Halt::Limit(Limit::Interrupted)) => return Vec::new(),
            _ if steps <= length => [0..steps + 1, 0..0],
            Err(Halt::Limit(_)) => [0..length / 2 + 1, 0..0],
            _ => [0..length - length / 3 + 1, steps - length / 3 - 1..steps + 1],
        };
        answer.before.trace(ty, &windows)
    }

    pub(super) fn trace(&self, answer: &Answer, ty: Type) -> Vec<TraceLine> {
        let (solver, snapshots) = (&answer.solver, self.snapshots(answer, ty));
        let (explainer, query) = (self.explainer(solver), answer.before.query(ty));
        let culprit = answer.reasons.first().and_then(|(_, culprit)| *culprit);
        let last = match (answer.reduction.value, snapshots.last()) {
            (Ok(value), _) => Some(self.printer.show_focused(solver.unname(value), culprit)),
            (_, Some(unfinished)) if unfinished.step == answer.steps => Some(self.state(unfinished)),
            _ => None,
        };
        let taken: Vec<_> = snapshots.iter().filter(|snapshot| snapshot.step < answer.steps).collect();
        let first = taken.first().map_or_else(
            || last.clone().unwrap_or(self.printer.show(query.rewritten).into()),
            |first| self.state(first),
        );
        let mut lines = match query.rewritten == query.original {
            true => vec![TraceLine::Start(first)],
            false => vec![
                TraceLine::Start(self.printer.show(query.original).into()),
                TraceLine::Step { arrow: ARROW, term: first, rule: "given".into() },
            ],
        };
        let mut subtleties = 0;
        for (position, snapshot) in taken.iter().enumerate() {
            let next = taken.get(position + 1).filter(|next| next.step == snapshot.step + 1);
            let Some(term) =
                next.map(|next| self.state(next)).or(last.clone().filter(|_| snapshot.step + 1 == answer.steps))
            else {
                let left_out = taken.get(position + 1).map_or(answer.steps, |next| next.step + 1) - snapshot.step - 1
                    + u64::from(position + 1 == taken.len());
                let advice = format!(
                    "; `:set trace-length {}` shows more",
                    (self.settings.trace_length as u64 * 10).min(answer.steps).min(10_000)
                );
                lines.push(TraceLine::Gap(format!(
                    "… {}{}",
                    count(left_out + u64::from(position + 1 < taken.len()), "more step"),
                    if self.settings.trace_length < 10_000 { &advice } else { "" }
                )));
                lines.extend(last.clone().filter(|_| position + 1 == taken.len()).map(|term| TraceLine::Step {
                    arrow: ARROW,
                    term,
                    rule: String::new(),
                }));
                continue;
            };
            let is_alone = answer.steps == 1
                && matches!(snapshot.reason, Reason::Equation(1..))
                && explainer.verdict_lines(snapshot.redex).len() > 1;
            if is_alone
                || (subtleties < 3
                    && matches!(snapshot.reason, Reason::Equation(1..))
                    && explainer.is_subtle(snapshot.redex))
            {
                subtleties += 1;
                lines.push(TraceLine::Verdicts(explainer.verdict_lines(snapshot.redex)));
            }
            lines.push(TraceLine::Step { arrow: ARROW, term, rule: self.rule(snapshot.redex, snapshot.reason) });
        }
        lines.extend(
            culprit
                .map(|culprit| explainer.verdict_lines(culprit))
                .filter(|verdicts| !verdicts.is_empty())
                .map(TraceLine::Verdicts),
        );
        lines
    }
}
