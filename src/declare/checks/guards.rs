//! `P | Γ ⊢ τ type` (Fig. 1 and §5.3): every application of a family needs its guard.

use crate::report::Tree;
use crate::solve::{Halt, Obstacle, Solver};
use crate::syntax::deep;
use crate::types::{Node, Printer, Set, Shape, Type};

/// A guard that the context does not entail.
#[derive(Clone, Debug)]
pub(crate) struct Missing {
    pub application: Type,
    pub guard: Type,
    /// What the guard comes down to, by the instances.
    pub constraint: Type,
    pub obstacle: Obstacle,
    /// It mentions a variable that is bound inside the type, so no outer context can supply it.
    pub is_local: bool,
}

impl Missing {
    /// Whether it is the generated guard of a free-standing family, which is always inferred (§7.1).
    pub fn is_generated(&self, solver: &Solver) -> bool {
        solver.store.is_generated_guard(self.guard)
    }
}

/// The guards that a type lacks under the solver's givens, inner applications first.
pub(crate) fn missing(solver: &mut Solver, ty: Type) -> Vec<Missing> {
    let (store, mut found, mut seen) = (solver.store, Vec::new(), Set::default());
    let mut pending = vec![(ty, false)];
    while let Some((part, has_parts)) = pending.pop() {
        match store.node(part) {
            _ if has_parts => found.extend(unmet_guards(solver, part)),
            _ if !store.has_family(part) || !seen.insert(part) => {}
            Node::Pair(Shape::Forall(_) | Shape::Opened(_), variable, body) => {
                let (variable, body) = store.open(part).unwrap_or((variable, body));
                let localise = |lack: Missing| Missing {
                    is_local: lack.is_local || store.mentions(lack.constraint, variable),
                    ..lack
                };
                found.extend(deep(|| missing(solver, body)).into_iter().map(localise));
            }
            Node::Pair(Shape::Qualified, ..) => {
                let (mut context, mut body, mut inner) = (Vec::new(), part, solver.clone());
                while let Some((constraint, rest)) = store.as_qualified(body) {
                    context.push(constraint);
                    body = rest;
                }
                // Givens that pass a limit leave their guards unmet, which is reported.
                _ = inner.assume(&context);
                found.extend(context.into_iter().chain([body]).flat_map(|part| deep(|| missing(&mut inner, part))));
            }
            Node::Pair(shape, left, right) => {
                pending.extend((shape == Shape::Family).then_some((part, true)));
                pending.extend([(right, false), (left, false)]);
            }
            _ => {}
        }
    }
    found
}

fn unmet_guards(solver: &mut Solver, application: Type) -> Vec<Missing> {
    let (store, mut found) = (solver.store, Vec::new());

    // `TypeError … => C a` is how an instance says that it does not hold.
    if store.is_type_error(application) && store.kind_of(application) == Type::CONSTRAINT {
        return found;
    }

    for guard in solver.env.guards(store, application) {
        if store.is_generated_guard(guard) && solver.is_given_application(application) {
            continue;
        }
        let resolution = solver.solve(&[guard]);
        let lack = |constraint, obstacle: &Obstacle| Missing {
            application,
            guard,
            constraint,
            obstacle: obstacle.clone(),
            is_local: false,
        };
        found.extend(resolution.open_goals().into_iter().map(|(goal, obstacle, _)| lack(goal.constraint, obstacle)));
        // Instances vouch for the guard, but they may be the very ones being checked: `instance Loopy` must not
        // vouch for `Loop = [Loop]`.
        if found.is_empty() && resolution.goals.iter().any(|goal| matches!(goal.way, crate::solve::Way::Instance(..))) {
            match solver.clone().tolerant().unguarded_loop(application) {
                Some(Halt::Limit(limit)) => found.push(lack(guard, &Obstacle::Limit(limit))),
                Some(_) => found.push(lack(guard, &Obstacle::Loops(application))),
                None => {}
            }
        }
    }
    found
}

/// The `ST_` derivation of a type that lacks no guard, to the given depth.
pub(crate) fn derivation(solver: &Solver, printer: &Printer, ty: Type, depth: usize, budget: &mut usize) -> Tree {
    let store = solver.store;
    let mut premises = Vec::new();
    let (rule, parts) = match (store.node(ty), store.as_family(ty)) {
        (_, Some((family, arguments))) => {
            let guards = solver.env.guards(store, ty);
            premises
                .extend(guards.iter().map(|&guard| Tree::leaf(format!("`P ⊩ {}`", printer.show(guard)), "entailment")));
            (if guards.is_empty() { "ST_TFamily" } else { "ST_Family" }, store.visible(family, &arguments))
        }
        (Node::Var(_), _) => ("ST_Var", Default::default()),
        (Node::Pair(Shape::Forall(_), ..), _) => {
            ("ST_Forall", store.open(ty).into_iter().map(|(_, body)| body).collect())
        }
        (Node::Pair(Shape::Qualified, _, body), _) => ("ST_Qual", [body].into_iter().collect()),
        _ => match (store.as_constructed(ty), store.as_app(ty)) {
            (Some((head, arguments)), _) => ("ST_TyCon", store.visible(head, &arguments)),
            (_, Some((function, argument))) => ("ST_App (extension)", [function, argument].into_iter().collect()),
            _ => ("ST_TyCon", Default::default()),
        },
    };
    let judgment = format!("`{}` type", printer.show(ty));
    *budget = budget.saturating_sub(1);
    if !parts.is_empty() && (depth <= 1 || *budget == 0) {
        premises.insert(0, Tree::elided());
    } else {
        premises.splice(
            ..0,
            parts.iter().map(|&part| derivation(solver, printer, part, depth - 1, budget)).collect::<Vec<_>>(),
        );
    }
    Tree { premises, ..Tree::leaf(judgment, rule) }
}
