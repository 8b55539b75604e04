//! Why a constraint is not solved, and resolutions as trees.

use super::Explainer;
use crate::report::Tree;
use crate::solve::{Obstacle, Resolution, Verdict, Way};
use crate::types::{Head, Set, Sort, Type};

const MAX_NODES: usize = 500;

impl Explainer<'_> {
    fn instance(&self, class: Head, position: usize) -> String {
        let instance = self.solver.env.classes.get(&class).and_then(|class| class.instances.get(position));
        instance.map(|instance| self.printer.anew().show(instance.scheme(self.store()))).unwrap_or_default()
    }

    /// A sentence on a goal that nothing solves.
    pub fn why_open(&self, constraint: Type, obstacle: &Obstacle) -> String {
        let (store, shown) = (self.store(), self.show(constraint));
        let (head, arguments) = store.as_constructed(constraint).unwrap_or((Head::ANY, Default::default()));
        let class = self.solver.env.classes.get(&head);
        match *obstacle {
            Obstacle::NoInstance if class.is_some_and(|class| class.is_closed) => {
                format!("there is no instance `{shown}`, and its class is closed, so there never will be.")
            }
            Obstacle::NoInstance => format!("there is no instance `{shown}`, until one is added."),
            Obstacle::Opposed(earlier, matching) => {
                let needs =
                    match class.map(|class| self.solver.verdict(&class.instances[earlier].arguments, &arguments)) {
                        Some(Verdict::MayApply(needed)) => self.instantiation(&needed, ", with "),
                        Some(Verdict::Infinite(unknown, _, infinite)) => {
                            format!(", at the infinite type `{} := {}`", self.show(unknown), self.show(infinite))
                        }
                        _ => String::new(),
                    };
                format!(
                    "`{shown}` matches the instance `{}`, but `{}` may yet apply{needs}.",
                    self.instance(head, matching),
                    self.instance(head, earlier)
                )
            }
            Obstacle::Ambiguous(first, second) => format!(
                "`{shown}` is ambiguous: the overlapping instances `{}` and `{}` both match, and nothing prefers one. A closed class would take the first (§5.1).",
                self.instance(head, first),
                self.instance(head, second)
            ),
            Obstacle::Unread => {
                format!("`{shown}` mentions a name that tyfam has not read, so it may or may not hold.")
            }
            Obstacle::Clash(left, right) => {
                let (left, right) = self.printer.contrast(left, right);
                format!("`{shown}` is false: `{left}` cannot equal `{right}`.")
            }
            Obstacle::Undefined(application) => {
                format!("`{shown}` fails: {}", self.why_no_equation(self.solver.unname(application)))
            }
            Obstacle::Loops(application) => {
                format!("`{shown}` fails: `{}` needs itself.", self.show(self.solver.unname(application)))
            }
            Obstacle::Circular => {
                format!("`{shown}` could be proved only by assuming it, and entailment is inductive (§4.1).")
            }
            Obstacle::Limit(limit) => self.why_limit(limit),
            Obstacle::Unknown => {
                let application = if let Sort::ClassOf(family) = store.sort(head) {
                    store.family(family, &arguments)
                } else {
                    constraint
                };
                let cause = self
                    .culprits(application)
                    .first()
                    .map_or(String::new(), |&culprit| format!(" {}", self.why_stuck(culprit)));
                let means =
                    if head == Head::EQUALS { "no given proves" } else { "no given or instance is known to match" };
                format!("{means} `{shown}`.{cause}")
            }
        }
    }

    pub fn resolution(&self, resolution: &Resolution, root: usize, depth: usize) -> Tree {
        self.subtree(resolution, root, depth, &mut Set::default())
    }

    fn subtree(&self, resolution: &Resolution, id: usize, depth: usize, shown: &mut Set<usize>) -> Tree {
        let goal = &resolution.goals[id];
        let judgment = format!("`{}`", self.show(goal.constraint));
        if let (Way::Parts, &[only]) = (&goal.way, &goal.premises[..]) {
            return crate::syntax::deep(|| self.subtree(resolution, only, depth, shown));
        }
        if !shown.insert(id) && !goal.premises.is_empty() {
            return Tree::leaf(judgment, "as above");
        }
        let rule = match &goal.way {
            Way::Given => "given".into(),
            Way::Instance(_, position) => format!("instance #{position}"),
            Way::Parts => "each part".into(),
            Way::Reduction => "by reduction".into(),
            Way::Builtin => "built in".into(),
            Way::Coinduction => "assumed: coinduction".into(),
            Way::Open(Obstacle::NoInstance) => "fails: no instance".into(),
            Way::Open(Obstacle::Circular) => "fails: circular".into(),
            Way::Open(Obstacle::Ambiguous(..)) => "stuck: ambiguous".into(),
            Way::Open(Obstacle::Limit(_)) => "limit".into(),
            Way::Open(obstacle) => String::from(if obstacle.is_final() { "fails" } else { "stuck" }),
        };
        let premises = match goal.premises.is_empty() || (depth > 1 && shown.len() < MAX_NODES) {
            true => goal.premises.iter().map(|&premise| self.subtree(resolution, premise, depth - 1, shown)).collect(),
            false => vec![Tree::elided()],
        };
        Tree { premises, ..Tree::leaf(judgment, rule) }
    }
}
