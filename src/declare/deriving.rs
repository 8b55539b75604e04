//! The instances that `deriving` clauses declare.

use super::equations::Sides;
use super::generic::GENERICS;
use super::{Declarer, Kinder, Origin};
use crate::env::Instance;
use crate::syntax::ast::{Derived, Strategy};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Head, OrderedSet, Sort, Store, Type, Types};

/// The classes whose derived instances ask nothing of the fields.
const UNCONDITIONAL: [&str; 4] = ["Generic", "Generic1", "Typeable", "Enum"];

/// The parts of a field that need an instance of their own: those with a variable or a family at the head.
fn unknown_parts(store: &Store, field: Type, found: &mut OrderedSet<Type>) {
    store.walk(field, |part| {
        let is_unknown = store.has_unknown_head(part) && !store.is_ground(part);
        found.extend((is_unknown && store.kind_of(part) == Type::TYPE).then_some(part));
        !is_unknown && !store.has_polytype(part)
    });
}

/// The type applied to a variable for each argument that it lacks, and how many those are.
fn saturated(store: &Store, mut ty: Type) -> (Type, usize) {
    let mut added = 0;
    while let Some((from, _)) = store.as_arrow(store.kind_of(ty)) {
        (ty, added) = (store.app(ty, store.fresh("a", from)), added + 1);
    }
    (ty, added)
}

impl Declarer<'_> {
    pub(super) fn derive_all(&mut self) {
        for (own, constructors, body) in std::mem::take(&mut self.deriving) {
            for derived in &body.deriving {
                self.mentions(&[&derived.class].into_iter().chain(derived.strategy.via()).collect::<Vec<_>>(), &[]);
                match self.derive(own, &constructors, derived) {
                    Err(fault) if self.unit.origin == Origin::File && !self.declared.opaque.is_empty() => {
                        self.declared.faults.push(fault.warning())
                    }
                    outcome => self.declared.faults.extend(outcome.err()),
                }
            }
        }
    }

    fn derive(&mut self, own: Type, constructors: &[Head], derived: &Derived) -> Outcome<()> {
        let (store, span, mut kinder) = (self.store, derived.class.span, Kinder::new(self.context()));
        let variables: Types = store.variables_and_kinds(&[own]).into_iter().collect();
        let copies = store.freshen(&variables);
        for variable in variables.iter().map(|variable| copies[variable]) {
            kinder.variables.push((store.variable_name(variable), variable));
            kinder.metas.adopt(variable);
        }
        kinder.bind_free([&derived.class]);
        let (class, kind) = kinder.infer(&derived.class)?;
        let is_class = |(head, _): &(Head, Types)| matches!(store.sort(*head), Sort::Class | Sort::Opaque);
        let Some((head, _)) = store.as_constructed(class).filter(is_class) else {
            return Err(Fault::new(span, "only a class can be derived"));
        };
        self.check_placement(head, None, span)?;
        // `Functor` wants the type without its last argument, and `data T :: Type -> Type` with one more.
        let (target, _) = saturated(store, store.substitute(own, &copies));
        let wanted = store.as_arrow(kinder.metas.zonk(kind)).map_or(Type::TYPE, |(wanted, _)| wanted);
        let missing = std::iter::successors(store.as_arrow(wanted), |&(_, rest)| store.as_arrow(rest)).count();
        let target =
            (0..missing).fold(target, |target, _| store.as_app(target).map_or(target, |(function, _)| function));
        kinder.expect(target, store.kind_of(target), wanted, span)?;
        let (class, target) = (kinder.metas.finish(class), kinder.metas.finish(target));
        let arguments = store.spine(store.app(class, target)).1;
        let model = self.model(&mut kinder, &derived.strategy, head, &arguments)?;
        let mut needy: OrderedSet<_> = model.into_iter().collect();
        let ignores_fields = model.is_some() || matches!(derived.strategy, Strategy::AnyClass | Strategy::Via(_));
        if missing == 0 && !ignores_fields && !UNCONDITIONAL.contains(&store.name(head).as_str()) {
            for constructor in constructors.iter().filter_map(|head| self.env.constructors.get(head)) {
                let Some(found) = store.matching(&[constructor.scheme.body], &[target]) else { continue };
                let universal = constructor
                    .fields
                    .iter()
                    .filter(|&&field| store.variables(&[field]).iter().all(|variable| found.contains_key(variable)));
                universal.for_each(|&field| unknown_parts(store, store.substitute(field, &found), &mut needy));
            }
        }
        let context = needy.into_iter().map(|part| store.app(class, part)).collect();
        let variables = store.variables_and_kinds(&arguments).into_iter().collect();
        let equations = self.derived_equations(head, &arguments, model, span);
        self.add_instance(Instance::new(head, variables, context, arguments, self.declared.scope, span), equations)
    }

    /// The type whose associated equations an instance takes over, by `via` or by a newtype's field.
    pub(super) fn model(
        &self,
        kinder: &mut Kinder,
        strategy: &Strategy,
        class: Head,
        arguments: &[Type],
    ) -> Outcome<Option<Type>> {
        let store = self.store;
        let has_families = self.env.classes.get(&class).is_some_and(|class| !class.families.is_empty());
        let Some(&target) = arguments.last().filter(|_| has_families) else { return Ok(None) };
        let is_generic = store.constant(class).module == GENERICS;
        Ok(match strategy {
            Strategy::Via(written) => {
                kinder.bind_free([written]);
                let model = kinder.check(written, store.kind_of(target))?;
                let (model, known) = (kinder.metas.finish(model), store.variables_and_kinds(arguments));
                if let Some(stray) =
                    store.written_variables(model).into_iter().find(|variable| !known.contains(variable))
                {
                    let message = format!(
                        "`{}` occurs after `via`, but the instance does not determine it",
                        store.variable_name(stray)
                    );
                    return Err(
                        Fault::new(written.span, message).help("the class's associated equations could not bind it")
                    );
                }
                Some(kinder.close_over(model, arguments)?)
            }
            Strategy::Newtype => self.wrapped(target),
            Strategy::Unnamed if !is_generic && !self.unit.dialect.derives_any_class => self.wrapped(target),
            _ => None,
        })
    }

    /// What a newtype wraps, less as many arguments as the newtype itself lacks.
    fn wrapped(&self, target: Type) -> Option<Type> {
        let store = self.store;
        let data =
            self.env.data_types.get(&store.as_constructed(target)?.0).filter(|data| data.is_newtype || data.is_open)?;
        let (full, added) = saturated(store, target);
        let field =
            data.constructors.iter().filter_map(|head| self.env.constructors.get(head)).find_map(|constructor| {
                Some(
                    store.substitute(
                        *constructor.fields.first()?,
                        &store.matching(&[constructor.scheme.body], &[full])?,
                    ),
                )
            })?;
        (0..added).try_fold(field, |field, _| Some(store.as_app(field)?.0))
    }

    /// `F target = F model` for each family of the class; with no model, the `Rep` of a `Generic`.
    pub(super) fn derived_equations(
        &self,
        class: Head,
        arguments: &[Type],
        model: Option<Type>,
        span: Span,
    ) -> Vec<Sides> {
        let (store, Some((&target, earlier))) = (self.store, arguments.split_last()) else { return Vec::new() };
        let Some(model) = model else { return self.representation(class, target, span).into_iter().collect() };
        let equation = |&head: &Head| {
            let family = self.env.family(head)?;
            let at = |last| {
                let arguments = [earlier, &[last]].concat();
                let (variables, images): (Types, Types) =
                    family.shared.iter().map(|&(own, theirs)| (family.parameters[own], arguments[theirs])).unzip();
                family
                    .parameters
                    .iter()
                    .map(|&parameter| store.instantiate(parameter, &variables, &images))
                    .collect::<Types>()
            };
            Some(Sides { family: head, patterns: at(target), right: store.family(head, &at(model)), span })
        };
        self.env.classes.get(&class).into_iter().flat_map(|class| &class.families).filter_map(equation).collect()
    }
}
