//! Why an application does not reduce.

use super::Explainer;
use crate::env::{Family, Semantics};
use crate::report::prose::{code_list, count, list};
use crate::solve::Verdict;
use crate::types::{Builtin, Computed, Node, OrderedSet, Shape, Type};

/// What finding the other semantics' answer may take.
const STEPS_ASIDE: u64 = 10_000;

impl Explainer<'_> {
    /// The equations that stand in the way: the one that blocks a match, or else all that may yet apply.
    fn blockers(
        &self,
        family: &Family,
        application: Type,
        arguments: &[Type],
    ) -> (Option<usize>, Vec<(usize, Verdict)>) {
        let mut verdicts = self.verdicts(family, application, arguments);
        let matching =
            verdicts.iter().find(|(_, verdict)| matches!(verdict, Verdict::Matches(_))).map(|&(position, _)| position);
        let opponent = matching.and_then(|position| self.solver.opponent(application, position));
        verdicts.retain(|(position, verdict)| {
            opponent.map_or(!self.solver.is_apart(verdict), |opponent| *position == opponent)
        });
        (matching, verdicts)
    }

    /// The variables and applications that would have to be known.
    fn awaited(&self, application: Type) -> OrderedSet<Type> {
        let store = self.store();
        let Some((family, arguments)) = self.family_of(application) else { return OrderedSet::default() };
        if let Some(builtin) = family.builtin {
            let is_undefined = builtin.compute(store, &arguments) == Computed::Undefined;
            return arguments
                .iter()
                .copied()
                .filter(|&argument| !is_undefined && store.has_unknown_head(argument))
                .collect();
        }
        let needs = |(_, verdict): (usize, Verdict)| match verdict {
            Verdict::MayApply(needed) => {
                self.written_first(&needed).into_iter().flat_map(|(unknown, image)| [unknown, image]).collect()
            }
            _ => Vec::new(),
        };
        let present = store.variables_and_kinds(&arguments);
        let is_awaited = |&ty: &Type| present.contains(&ty) || store.as_family(ty).is_some();
        self.blockers(family, application, &arguments).1.into_iter().flat_map(needs).filter(is_awaited).collect()
    }

    /// For each outermost application of a stuck type, the innermost one at fault.
    pub fn culprits(&self, ty: Type) -> OrderedSet<Type> {
        let (store, mut outermost) = (self.store(), OrderedSet::default());
        store.walk(ty, |part| {
            let is_application = matches!(store.node(part), Node::Pair(Shape::Family, ..));
            outermost.extend(is_application.then_some(part));
            !is_application && store.has_family(part) && outermost.len() < 20
        });
        let inner = |&application: &Type| {
            self.awaited(application).into_iter().find(|&awaited| store.as_family(awaited).is_some())
        };
        outermost
            .into_iter()
            .filter_map(|application| std::iter::successors(Some(application), inner).take(100_000).last())
            .collect()
    }

    /// One or two sentences on an application that does not reduce.
    pub fn why_stuck(&self, application: Type) -> String {
        let (store, shown) = (self.store(), self.show(application));
        let Some((family, arguments)) = self.family_of(application) else {
            return format!("`{shown}` has no equations that tyfam has read.");
        };
        let awaited: Vec<_> =
            self.awaited(application).into_iter().take(4).map(|unknown| format!("`{}`", self.show(unknown))).collect();
        let until = if awaited.is_empty() { String::new() } else { format!(" until {} is known", list(awaited, "or")) };
        if family.builtin.is_some() && !until.is_empty() {
            return format!("`{shown}` is stuck{until}: a built-in family computes on literals only.");
        }
        let (matching, blockers) = self.blockers(family, application, &arguments);
        let Some((position, verdict)) = blockers.first() else { return self.why_no_equation(application) };
        let earlier = matching.map_or(String::new(), |matching| format!(", and it comes before #{matching}"));
        match verdict {
            Verdict::Infinite(unknown, _, infinite) => {
                let mut other = self.solver.clone();
                other.semantics = Semantics::Constrained;
                let answer =
                    other.fire(application).map_or("It is stuck under `constrained` too.".into(), |(_, first)| {
                        (other.steps, other.budget) = (0, other.budget.at_most(STEPS_ASIDE));
                        let result = other.normal_form(first).unwrap_or(first);
                        format!(
                            "Under `constrained` there are no infinite types, so it reduces to `{}`.",
                            self.show(result)
                        )
                    });
                let binding = format!("`{} := {}`", self.show(*unknown), self.show(*infinite));
                format!(
                    "`{shown}` is stuck: #{position} applies only at an infinite type, {binding}, which GHC must allow for{earlier}. {answer}"
                )
            }
            Verdict::MayApply(needed) if self.hinges_on_kinds(family, *position, application, verdict) => {
                let kinds = self.printer.with_kinds();
                format!(
                    "`{}` is stuck on a hidden kind: #{position} may yet apply{}{earlier}.",
                    kinds.show(application),
                    self.instantiation(needed, ", with ")
                )
            }
            Verdict::MayApply(needed) if matching.is_some() || blockers.len() == 1 => {
                format!(
                    "`{shown}` is stuck{until}: #{position} may yet apply{}{earlier}.",
                    self.instantiation(needed, ", with ")
                )
            }
            _ if store.has_opaque(application) => format!("`{shown}` is stuck{until}."),
            _ if blockers.len() > 4 => format!(
                "`{shown}` is stuck{until}: several of its {} may yet apply.",
                count(family.equations.len(), "equation")
            ),
            _ => {
                let numbers = list(blockers.iter().map(|(position, _)| format!("#{position}")), "or");
                format!("`{shown}` is stuck{until}: {numbers} may yet apply.")
            }
        }
    }

    /// Why an application is apart from every equation, and whether that is for good.
    pub fn why_no_equation(&self, application: Type) -> String {
        let (store, shown) = (self.store(), self.show(application));
        let Some((family, arguments)) = self.family_of(application) else {
            return format!("`{shown}` does not reduce.");
        };
        let name = self.printer.head(family.head);
        match family.builtin {
            Some(Builtin::TypeError) => {
                return format!("it raises a type error: {}", self.message(arguments[arguments.len() - 1], 0));
            }
            Some(Builtin::Subtract) => return format!("`{shown}` has no value: a natural number cannot be negative."),
            Some(_) => return format!("`{shown}` has no value: it lies outside the domain of `{name}`."),
            None => {}
        }
        let is_by_kind =
            |&position: &usize| self.solver.matches_but_for_kinds(family.equations[position].left(store), application);
        let kinds = (0..family.equations.len().min(500)).find(is_by_kind).map_or(String::new(), |position| {
            let (ours, mut theirs) = (self.printer.with_kinds(), self.printer.anew());
            theirs.shows_kinds = true;
            format!(
                " A hidden kind is what differs: this is `{}`, and #{position} is for `{}`.",
                ours.show(application),
                theirs.show(family.equations[position].left(store))
            )
        });
        let class = family.class.map(|class| store.instantiate(class, &family.parameters, &arguments));
        let prospect = match (family.is_closed, class) {
            (true, Some(_)) => "and its class is closed, so none ever will".into(),
            (true, None) => format!("and `{name}` is closed, so none ever will"),
            (false, Some(class)) if self.has_instance(class) => {
                format!("since the instance that solves `{}` has none for it", self.show(class))
            }
            (false, Some(class)) => format!("until an instance `{}` gives one", self.show(class)),
            (false, None) => "until a `type instance` is added".into(),
        };
        let guards = family.guards(store, &arguments);
        let guard = match self.solver.is_constrained()
            && !guards.is_empty()
            && self.solver.is_outside_domain(family, &arguments)
        {
            true if self.solver.are_guards_given(family, &arguments) => {
                " Yet the givens say that it has a value.".into()
            }
            true => format!(
                " Its guard {} does not hold.",
                code_list(guards.iter().rev().take(1).map(|&guard| self.show(guard)))
            ),
            false => String::new(),
        };
        format!(
            "no equation applies to `{shown}`{}{prospect}.{kinds}{guard}",
            if family.is_closed { ", " } else { " " }
        )
    }

    fn has_instance(&self, constraint: Type) -> bool {
        let class = self.store().as_constructed(constraint);
        class.is_some_and(|(head, arguments)| self.solver.choose_instance(head, &arguments).is_ok())
    }

    /// An `ErrorMessage`, as GHC would print it.
    fn message(&self, message: Type, depth: usize) -> String {
        let store = self.store();
        let Some((head, arguments)) =
            store.as_constructed(message).filter(|_| depth < 10 || (depth < 40 && store.is_ground(message)))
        else {
            return format!("`{}`", self.show(message));
        };
        let joined = |separator: &str| {
            let first = self.message(arguments[0], depth + 1);
            if first.len() > 2000 {
                first
            } else {
                format!("{first}{separator}{}", self.message(arguments[1], depth + 1))
            }
        };
        match (store.name(head).as_str(), &arguments[..]) {
            ("Text", &[text]) => store.as_symbol(text).map_or_else(|| self.show(text), String::from),
            ("ShowType", &[_, ty]) => self.show(ty),
            (":<>:", [_, _]) => joined(""),
            (":$$:", [_, _]) => joined("\n"),
            _ => format!("`{}`", self.show(message)),
        }
    }
}
