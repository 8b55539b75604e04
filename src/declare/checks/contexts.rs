//! The contexts of declarations: each must guard the families that it uses (§4.1), or is made to (§7).

use super::guards::{Missing, missing};
use crate::declare::{Context, Declarer};
use crate::env::{Instance, Scheme};
use crate::solve::{Budget, Obstacle};
use crate::syntax::ast::UnreadSort;
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Head, Sort, Type, Types};
use std::rc::Rc;

/// An inferred context may make another instance ask for more, but not without end.
const MAX_ROUNDS: usize = 8;

/// A declaration with a context.
struct Subject<'s> {
    context: &'s [Type],
    /// Constraints that hold inside it besides.
    assumed: &'s [Type],
    types: Vec<Type>,
    /// An instance that cannot hold does no harm, but a signature that can never be used is a mistake.
    may_be_unsatisfiable: bool,
    span: Span,
    /// The declaration as it reads with this context.
    mended: &'s dyn Fn(&str) -> String,
}

impl Declarer<'_> {
    pub(super) fn guard_all(&mut self, budget: &Budget) -> Vec<Fault> {
        let mut faults = Vec::new();
        for _ in 0..MAX_ROUNDS {
            let before: usize = self.declared.inferred.values().map(Vec::len).sum();
            faults = self
                .declared
                .instances
                .clone()
                .into_iter()
                .filter_map(|(class, position)| self.guard_instance(class, position, budget).err())
                .collect();
            if before == self.declared.inferred.values().map(Vec::len).sum::<usize>() {
                break;
            }
        }
        for (_, head) in self.env.scope(self.declared.scope).own.clone() {
            let guarded = match self.store.sort(head) {
                Sort::Value => self.guard_value(head, budget),
                Sort::Constructor => self.guard_constructor(head, budget),
                Sort::Class => self.guard_class(head, budget),
                _ => Ok(()),
            };
            faults.extend(guarded.err());
        }
        faults
    }

    /// The constraints to add to a subject's context.
    fn lacking(&self, subject: Subject, budget: &Budget) -> Outcome<Vec<Type>> {
        let (store, context) = (self.store, Context { budget, ..self.context() });
        let types: Vec<_> =
            subject.context.iter().chain(&subject.types).copied().filter(|&ty| store.has_family(ty)).collect();
        let mut solver = context.solver().tolerant();
        if types.is_empty() || solver.assume(&[subject.context, subject.assumed].concat()).is_err() {
            return Ok(Vec::new());
        }
        let mut lacks: Vec<Missing> = types.iter().flat_map(|&ty| missing(&mut solver, ty)).collect();
        lacks.retain(|lack| !(lack.is_local && lack.is_generated(&solver)));
        let added = solver.minimise(
            lacks
                .iter()
                .map(|lack| if matches!(lack.obstacle, Obstacle::Limit(_)) { lack.guard } else { lack.constraint }),
        );
        let is_hopeless = |lack: &Missing| lack.obstacle.is_final() && !subject.may_be_unsatisfiable;
        let is_inferred = |lack: &Missing| {
            (self.unit.infers_constraints || lack.is_generated(&solver) || lack.obstacle == Obstacle::Unread)
                && !lack.is_local
        };
        let Some(lack) = lacks.iter().find(|lack| is_hopeless(lack) || !is_inferred(lack)) else { return Ok(added) };
        let printer = context.printer();
        let (application, constraint) = (printer.show(lack.application), printer.show(lack.constraint));
        let is_near = |place: &Span| place.file == subject.span.file && place.start >= subject.span.start;
        let shows =
            |ty: Type| store.applications(ty).iter().any(|&written| context.printer().show(written) == application);
        let place = self
            .places
            .iter()
            .filter(|(ty, place)| is_near(place) && shows(*ty))
            .map(|&(_, place)| place)
            .min_by_key(|place| (place.end, std::cmp::Reverse(place.start)));
        let fault = |why: &str| {
            Fault::new(
                place.filter(|&place| self.culprit(place) == self.culprit(subject.span)).unwrap_or(subject.span),
                format!("`{application}` needs the constraint `{constraint}`{why}"),
            )
        };
        if is_hopeless(lack) {
            return Err(fault(", which cannot hold").here("so this is no type"));
        }
        let fault = fault("").here("the context does not guard this");
        if lack.is_local {
            return Err(fault.help("add it after the `forall` that binds its variables"));
        }
        let mended = (subject.mended)(&printer.context(&[subject.context, &added].concat()));
        Err(fault.help(format!("write `{mended}`, or `:set infer-constraints on`")))
    }

    fn guard_instance(&mut self, class: Head, position: usize, budget: &Budget) -> Outcome<()> {
        let (store, original) = (self.store, self.env.classes[&class].instances[position].clone());
        if !original
            .context
            .iter()
            .chain(original.equations.iter().map(|(_, right)| right))
            .any(|&ty| store.has_family(ty))
        {
            return Ok(());
        }
        let instance = original.renamed(store);
        let mended =
            |context: &str| format!("instance {context}{}", self.context().printer().show(instance.head(store)));
        let types = instance.equations.iter().map(|&(_, right)| right).collect();
        let subject = Subject {
            context: &instance.context,
            assumed: &[],
            types,
            may_be_unsatisfiable: true,
            span: instance.span,
            mended: &mended,
        };
        let added = self
            .lacking(subject, budget)?
            .into_iter()
            .map(|constraint| store.instantiate(constraint, &instance.variables, &original.variables));
        // A guard over an equation's own variables is left to that family's generated class.
        let is_own = |&constraint: &Type| {
            store.variables(&[constraint]).iter().all(|variable| original.variables.contains(variable))
        };
        let added: Vec<_> = added.filter(is_own).filter(|constraint| !original.context.contains(constraint)).collect();
        if !added.is_empty() {
            self.env.class_mut(class).instances[position] =
                Rc::new(Instance { context: [&original.context[..], &added].concat(), ..(*original).clone() });
            self.declared.inferred.entry(instance.span).or_default().extend(added);
        }
        Ok(())
    }

    fn guarded_scheme(&mut self, head: Head, scheme: &Scheme, skipped: usize, budget: &Budget) -> Outcome<Vec<Type>> {
        let (assumed, context) = scheme.context.split_at(skipped);
        let mended = |context: &str| {
            let printer = self.context().printer();
            format!("{} :: {context}{}", printer.head(head).trim_start_matches('\''), printer.show(scheme.body))
        };
        let span = self.store.constant(head).span;
        let added = self.lacking(
            Subject { context, assumed, types: vec![scheme.body], may_be_unsatisfiable: false, span, mended: &mended },
            budget,
        )?;
        self.declared.inferred.extend((!added.is_empty()).then(|| (span, added.clone())));
        Ok(added)
    }

    fn guard_value(&mut self, head: Head, budget: &Budget) -> Outcome<()> {
        let Some((value, scheme)) =
            self.env.values.get(&head).and_then(|value| Some((value.clone(), value.signature.clone()?)))
        else {
            return Ok(());
        };
        let is_field = matches!(value.definition, crate::env::Definition::Field);
        let added = match is_field {
            // Its constructor has been held to the rule, and its selector asks for the same guards.
            true => missing(&mut self.context().solver().tolerant(), scheme.body)
                .iter()
                .map(|lack| lack.constraint)
                .collect(),
            false => self.guarded_scheme(head, &scheme, self.store.constant(head).parent.is_some().into(), budget)?,
        };
        self.env
            .values
            .get_mut(&head)
            .and_then(|value| Rc::make_mut(value).signature.as_mut())
            .into_iter()
            .for_each(|scheme| scheme.context.extend(&added));
        Ok(())
    }

    fn guard_constructor(&mut self, head: Head, budget: &Budget) -> Outcome<()> {
        let Some(scheme) = self.env.constructors.get(&head).map(|constructor| constructor.signature(self.store)) else {
            return Ok(());
        };
        let added = self.guarded_scheme(head, &scheme, 0, budget)?;
        self.env
            .constructors
            .get_mut(&head)
            .into_iter()
            .for_each(|constructor| Rc::make_mut(constructor).scheme.context.extend(&added));
        Ok(())
    }

    fn guard_class(&mut self, head: Head, budget: &Budget) -> Outcome<()> {
        let Some(class) = self.env.classes.get(&head).cloned() else { return Ok(()) };
        let (own, span) = (self.store.construct(head, &class.parameters), self.store.constant(head).span);
        let mended = |context: &str| format!("class {context}{}", self.context().printer().show(own));
        let subject = Subject {
            context: &class.superclasses,
            assumed: &[own],
            types: Vec::new(),
            may_be_unsatisfiable: true,
            span,
            mended: &mended,
        };
        let added = self.lacking(subject, budget)?;
        drop(class);
        self.env.class_mut(head).superclasses.extend(&added);
        self.declared.inferred.extend((!added.is_empty()).then_some((span, added)));
        Ok(())
    }

    /// A class cannot be its own superclass at the same arguments.
    pub(super) fn check_superclass_cycles(&self) -> Vec<Fault> {
        let store = self.store;
        let parents = |constraint| {
            store
                .as_constructed(constraint)
                .and_then(|(head, arguments)| Some(self.env.classes.get(&head)?.superclasses_at(store, &arguments)))
        };
        let cyclic = |&(_, head): &(_, Head)| {
            let own = store.construct(head, &self.env.classes.get(&head)?.parameters);
            let mut ancestors: crate::types::OrderedSet<_> = parents(own)?.into_iter().collect();
            for next in 0..200 {
                ancestors.extend(
                    ancestors.get_index(next).and_then(|&ancestor| parents(ancestor)).unwrap_or_else(Types::new),
                );
            }
            let fault = || {
                Fault::new(store.constant(head).span, format!("the class `{}` is its own superclass", store.name(head)))
            };
            ancestors.contains(&own).then(|| if self.env.is_constrained() { fault() } else { fault().warning() })
        };
        self.env.scope(self.declared.scope).own.iter().filter_map(cyclic).collect()
    }

    /// An instance's context must entail its superclasses. tyfam does not know every instance of `base`, so it is
    /// sure of a failure only for a class or a data type that it has read.
    pub(super) fn check_superclass_instances(&self, budget: &Budget) -> Vec<Fault> {
        let (store, context) = (self.store, Context { budget, ..self.context() });
        let check = |&(head, position): &(Head, usize)| {
            let class = self.env.classes.get(&head).filter(|class| !class.superclasses.is_empty())?;
            let (instance, mut solver) = (class.instances[position].renamed(store), context.solver().tolerant());
            let is_plain = |&given: &Type| {
                !store.has_polytype(given) && !store.has_opaque(given) && !store.has_unknown_head(given)
            };
            (instance.members.is_some()
                && instance.context.iter().all(is_plain)
                && self.declared.missing_modules.is_empty())
            .then_some(())?;
            solver.assume(&instance.context).ok()?;
            let resolution = solver.solve(&class.superclasses_at(store, &instance.arguments));
            let is_read = |constraint| {
                let is_own_data = |&ty: &Type| {
                    store
                        .as_constructed(ty)
                        .is_some_and(|(head, _)| store.sort(head) == Sort::Data && !self.env.is_bundled(store, head))
                };
                store.as_constructed(constraint).is_some_and(|(head, arguments)| {
                    let is_about_own = arguments.last().is_some_and(is_own_data)
                        && self.declared.skipped.keys().all(|sort| *sort != UnreadSort::Splice);
                    head == Head::EQUALS
                        || (store.sort(head) == Sort::Class
                            && (!self.env.is_bundled(store, head)
                                || (is_about_own && store.constant(head).module == "Prelude")))
                })
            };
            let is_sure = |constraint, obstacle: &Obstacle| {
                (is_read(constraint) || self.unit.origin == crate::declare::Origin::Prompt)
                    && (obstacle.is_final() || *obstacle == Obstacle::Unknown)
            };
            let (goal, ..) = resolution.open_goals().into_iter().find(|(goal, obstacle, _)| {
                is_sure(goal.constraint, obstacle) && (self.env.is_constrained() || !store.has_family(goal.constraint))
            })?;
            let printer = context.printer();
            let message = format!(
                "the instance `{}` needs `{}`, for its superclasses",
                printer.show(instance.head(store)),
                printer.show(goal.constraint)
            );
            Some(Fault::new(instance.span, message).help("declare that instance, or add it to this one's context"))
        };
        self.declared.instances.iter().filter_map(check).collect()
    }
}
