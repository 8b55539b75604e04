//! One line for each equation that bears on an application.

use super::Explainer;
use crate::env::Family;
use crate::report::VerdictLine;
use crate::report::prose::count;
use crate::solve::Verdict;
use crate::types::{Type, Types};

/// More equations than this are not all listed.
const MAX_LINES: usize = 8;

impl Explainer<'_> {
    /// Each equation that may bear on the application, in order, up to the one that fires.
    pub(super) fn verdicts(&self, family: &Family, application: Type, arguments: &[Type]) -> Vec<(usize, Verdict)> {
        let (solver, mut found) = (self.solver, Vec::new());
        for position in family.index.candidates(self.store(), arguments).take(200) {
            let verdict = solver.verdict(family.equations[position].patterns(), arguments);
            let fires = matches!(verdict, Verdict::Matches(_)) && solver.opponent(application, position).is_none();
            found.push((position, verdict));
            if fires {
                break;
            }
        }
        found
    }

    /// Whether an equation fired past an earlier one that does not simply clash.
    pub fn is_subtle(&self, application: Type) -> bool {
        let Some((family, arguments)) = self.family_of(application).filter(|(family, _)| family.is_closed) else {
            return false;
        };
        self.verdicts(family, application, &arguments)
            .iter()
            .rev()
            .skip(1)
            .any(|(_, verdict)| !matches!(verdict, Verdict::Clash(..)))
    }

    pub(super) fn family_of(&self, application: Type) -> Option<(&Family, Types)> {
        let (head, arguments) = self.store().as_family(application)?;
        Some((self.solver.env.family(head)?, arguments))
    }

    pub fn verdict_lines(&self, application: Type) -> Vec<VerdictLine> {
        let Some((family, arguments)) = self.family_of(application) else { return Vec::new() };
        let mut verdicts = self.verdicts(family, application, &arguments);
        let fired = self.solver.fire(application).and(verdicts.last()).map(|&(position, _)| position);
        let is_idle = |verdict: &Verdict| {
            matches!(verdict, Verdict::Clash(..))
                || (fired.is_some() && !family.is_closed && !matches!(verdict, Verdict::Matches(_)))
        };
        if verdicts.len() > MAX_LINES || (fired.is_some() && !family.is_closed) {
            verdicts.retain(|(_, verdict)| !is_idle(verdict));
        }
        let left_out = verdicts.len().saturating_sub(MAX_LINES);
        // The last is the one that fires, or that is blocked.
        verdicts.drain(verdicts.len().saturating_sub(left_out + 1)..verdicts.len().saturating_sub(1));
        let line =
            |(position, verdict): &(usize, Verdict)| self.verdict_line(family, application, *position, verdict, fired);
        let mut lines: Vec<_> = verdicts.iter().map(line).collect();
        lines.extend((left_out > 0).then(|| VerdictLine {
            label: "…".into(),
            equation: String::new(),
            outcome: format!("{} more", count(left_out, "equation")),
        }));
        lines
    }

    fn verdict_line(
        &self,
        family: &Family,
        application: Type,
        position: usize,
        verdict: &Verdict,
        fired: Option<usize>,
    ) -> VerdictLine {
        let (store, equation) = (self.store(), &family.equations[position]);
        // An equation's variables keep their names, which the application's may share.
        let mut own = self.printer.anew();
        own.shows_kinds |= self.hinges_on_kinds(family, position, application, verdict);
        let (left, right) = (own.show(equation.left(store)), own.show(equation.right));
        let right = if left.len() + right.len() > 30 && right.len() > 12 { "…".into() } else { right };
        let outcome = match (verdict, fired) {
            (Verdict::Clash(found, pattern), _) if own.shows_kinds => {
                format!("apart: `{}` is not `{}`", self.printer.with_kinds().show(*found), own.show(*pattern))
            }
            (Verdict::Clash(found, pattern), _) => {
                format!("apart: `{}` is not `{}`", self.show(*found), own.show(*pattern))
            }
            (Verdict::Infinite(unknown, image, _), _) if self.solver.is_constrained() => {
                format!("apart: `{} ~ {}` fails the occurs check", self.show(*unknown), self.show(*image))
            }
            (Verdict::Matches(found), Some(fired)) if fired == position => {
                let written = &equation.axiom.variables[..equation.axiom.written_variables];
                let pairs = found
                    .iter()
                    .filter(|(variable, _)| written.contains(variable))
                    .map(|&(variable, image)| (own.show(variable), self.show(image)));
                let pairs: Vec<_> = pairs
                    .filter(|(name, image)| name != image && name != "_")
                    .map(|(name, image)| format!("`{name} := {image}`"))
                    .collect();
                if pairs.is_empty() { "fires".into() } else { format!("fires with {}", pairs.join(", ")) }
            }
            (_, Some(fired)) => format!("may apply, but agrees with #{fired}"),
            (Verdict::Matches(_), None) => {
                format!(
                    "matches, but #{} comes first and disagrees",
                    self.solver.opponent(application, position).unwrap_or(0)
                )
            }
            (Verdict::Infinite(unknown, _, infinite), None) => {
                format!("not apart: `{} := {}`", self.show(*unknown), self.show(*infinite))
            }
            (Verdict::MayApply(needed), None) => format!("may yet apply{}", self.instantiation(needed, ": with ")),
        };
        VerdictLine { label: format!("#{position}"), equation: format!("{left} = {right}"), outcome }
    }

    /// Whether only a hidden kind keeps the equation from matching.
    pub(super) fn hinges_on_kinds(
        &self,
        family: &Family,
        position: usize,
        application: Type,
        verdict: &Verdict,
    ) -> bool {
        !matches!(verdict, Verdict::Matches(_))
            && self.solver.matches_but_for_kinds(family.equations[position].left(self.store()), application)
    }

    /// `lead` and `m := (->) x, n := Z`, if anything is needed.
    pub(super) fn instantiation(&self, needed: &[(Type, Type)], lead: &str) -> String {
        let pairs: Vec<_> = self
            .written_first(needed)
            .iter()
            .map(|&(unknown, image)| format!("`{} := {}`", self.show(unknown), self.show(image)))
            .collect();
        if pairs.is_empty() { String::new() } else { format!("{lead}{}", pairs.join(", ")) }
    }

    /// The bindings, less those of kinds that follow from the others.
    pub(super) fn written_first(&self, needed: &[(Type, Type)]) -> Vec<(Type, Type)> {
        let store = self.store();
        let is_implied = |unknown| {
            needed.iter().any(|&(other, _)| {
                other != unknown && store.is_variable(unknown) && store.mentions(store.kind_of(other), unknown)
            })
        };
        needed.iter().copied().filter(|&(unknown, _)| !is_implied(unknown)).take(6).collect()
    }
}
