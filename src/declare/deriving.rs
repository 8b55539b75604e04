//! The instances that `deriving` clauses declare.

use super::{Declarer, Kinder, Origin};
use crate::env::Instance;
use crate::syntax::ast::Derived;
use crate::syntax::{Fault, Outcome};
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

impl Declarer<'_> {
    pub(super) fn derive_all(&mut self) {
        for (own, constructors, body) in std::mem::take(&mut self.deriving) {
            for derived in &body.deriving {
                self.mentions(&[&derived.class], &[]);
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
        let mut target = store.substitute(own, &copies);
        while let Some((from, _)) = store.as_arrow(store.kind_of(target)) {
            target = store.app(target, store.fresh("a", from));
        }
        let wanted = store.as_arrow(kinder.metas.zonk(kind)).map_or(Type::TYPE, |(wanted, _)| wanted);
        let missing = std::iter::successors(store.as_arrow(wanted), |&(_, rest)| store.as_arrow(rest)).count();
        let target =
            (0..missing).fold(target, |target, _| store.as_app(target).map_or(target, |(function, _)| function));
        kinder.expect(target, store.kind_of(target), wanted, span)?;
        let (class, target) = (kinder.metas.finish(class), kinder.metas.finish(target));
        let mut needy = OrderedSet::default();
        if missing == 0 && !derived.ignores_fields && !UNCONDITIONAL.contains(&store.name(head).as_str()) {
            for constructor in constructors.iter().filter_map(|head| self.env.constructors.get(head)) {
                let Some(found) = store.matching(&[constructor.scheme.body], &[target]) else { continue };
                let universal = constructor
                    .fields
                    .iter()
                    .filter(|&&field| store.variables(&[field]).iter().all(|variable| found.contains_key(variable)));
                universal.for_each(|&field| unknown_parts(store, store.substitute(field, &found), &mut needy));
            }
        }
        let instance_head = store.app(class, target);
        let context = needy.into_iter().map(|part| store.app(class, part)).collect();
        let variables = store.variables_and_kinds(&[instance_head]).into_iter().collect();
        let instance = Instance::new(head, variables, context, store.spine(instance_head).1, self.declared.scope, span);
        let representation = self.representation(head, target, span);
        self.add_instance(instance, representation.into_iter().collect())
    }
}
