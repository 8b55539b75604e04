//! `:solve`.

use super::Ask;
use crate::report::{Report, Status};
use crate::solve::Way;
use crate::syntax::Outcome;
use crate::types::Type;

pub(in crate::session) fn solve(ask: &Ask) -> Outcome<Report> {
    let scheme = ask.scheme(Some(Type::CONSTRAINT))?;
    let mut solver = ask.solver(&scheme.context)?;
    // A constraint that applies families is a constraint only where their guards hold.
    let guards = if solver.is_constrained() {
        solver.clone().reduce(scheme.body, false).findings.obligations
    } else {
        Default::default()
    };
    let resolution = solver.solve(&[scheme.body]);
    let guarded = solver.clone().tolerant().discharge(&guards);
    let (explainer, open) = (ask.explainer(&solver), resolution.open_goals());
    let (status, why) = match (resolution.failure().or(guarded.failure()), resolution.limit(), open.first()) {
        (Some((goal, obstacle, _)), ..) => (Status::Unsatisfiable, explainer.why_open(goal.constraint, obstacle)),
        (_, Some(limit), _) => (Status::Limit, explainer.why_limit(limit)),
        (.., Some((goal, obstacle, _))) => (Status::Stuck, explainer.why_open(goal.constraint, obstacle)),
        _ if resolution.goals.iter().any(|goal| goal.way == Way::Coinduction) => (
            Status::Solved,
            "a goal came back, and GHC takes that for a proof. Under `constrained` it is none (§4.1).".into(),
        ),
        _ => (Status::Solved, format!("`{}` holds.", ask.printer.show(scheme.body))),
    };
    let mut report = Report::new(status);
    ask.show_tree(&mut report, explainer.resolution(&resolution, resolution.roots[0], ask.settings.depth));
    report.conclude(why);
    if matches!(status, Status::Stuck | Status::Solved) {
        ask.state_needs(&mut report, &solver.minimise(resolution.residue().into_iter().chain(guarded.residue())))?;
    }
    ask.caution(&mut report, &solver, &scheme);
    Ok(report)
}
