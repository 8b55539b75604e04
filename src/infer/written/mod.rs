//! Coercions and terms that the user wrote, to the kernel's syntax.
//!
//! Hidden kind arguments are inferred here, by sketching what each part proves. The sketch refuses nothing but
//! ill-kinded types: every other verdict is the kernel's.

mod coercions;
mod terms;

use super::Program;
use crate::cfc::{Binding, Coercion, Place, Theta};
use crate::declare::Kinder;
use crate::syntax::ast::{Ident, TypeExpr};
use crate::syntax::core_ast::CoreBinder;
use crate::syntax::{Name, Outcome, Span, deep};
use crate::types::{Map, Type, Types};

/// A coercion, and the two sides of what it seems to prove.
type Sketched = (Coercion, Type, Type);

pub(crate) struct Reader<'p> {
    program: &'p Program<'p>,
    kinder: Kinder<'p>,
    /// The variables of terms and coercions in scope.
    scope: Vec<(Name, Binding)>,
    /// The type variables that nothing binds.
    free: Vec<(Name, Type)>,
    pub places: Map<Place, Span>,
}

impl<'p> Reader<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        Reader {
            program,
            kinder: Kinder::new(program.context),
            scope: Vec::new(),
            free: Vec::new(),
            places: Map::default(),
        }
    }

    fn ty(&mut self, written: &TypeExpr, kind: Option<Type>) -> Outcome<Type> {
        let outer = self.kinder.variables.len();
        self.kinder.bind_free([written]);
        let new = self.kinder.variables.split_off(outer);
        self.free.extend(new.clone());
        // They are in scope everywhere, beneath all that is bound.
        self.kinder.variables.splice(..0, new);
        let kind = kind.unwrap_or_else(|| self.kinder.unknown_kind());
        self.kinder.check(written, kind).map(|ty| self.kinder.metas.finish(ty))
    }

    fn agree(&mut self, left: Type, right: Type) {
        let metas = &mut self.kinder.metas;
        let store = self.program.context.store;
        let parts = |ty| store.as_family(ty).map_or(ty, |(family, arguments)| store.construct(family, &arguments));
        _ = metas.unify(parts(left), parts(right));
        metas.deferred.clear();
    }

    pub fn bind(&mut self, binder: &CoreBinder) -> Outcome<Binding> {
        let (name, written) = match binder {
            CoreBinder::Type(binder) => return self.kinder.bind(binder).map(Binding::Type),
            CoreBinder::Typed(name, written) => (name, written),
        };
        let (store, ty) = (self.program.context.store, self.ty(written, None)?);
        let variable = store.fresh(name.name.clone(), Type::ANY);
        let binding =
            if store.as_equality(ty).is_some() { Binding::Coercion(variable, ty) } else { Binding::Term(variable, ty) };
        if store.as_equality(ty).is_none() {
            self.kinder.expect(ty, self.kinder.metas.kind_of(ty), Type::TYPE, written.span)?;
        }
        self.scope.push((name.name.clone(), binding));
        Ok(binding)
    }

    fn under<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let (terms, types) = (self.scope.len(), self.kinder.variables.len() - self.free.len());
        let found = deep(|| read(self));
        self.scope.truncate(terms);
        self.kinder.variables.truncate(types + self.free.len());
        found
    }

    fn local(&self, name: &Ident) -> Option<Binding> {
        self.scope.iter().rfind(|(known, _)| *known == name.name).map(|&(_, binding)| binding)
    }

    /// Fills in the kinds that were inferred. Returns the whole context, and the subject as `copy` rebuilds it.
    pub fn finish<T>(&mut self, context: &[Binding], copy: impl FnOnce(&mut Theta) -> T) -> (Vec<Binding>, T) {
        let (store, metas) = (self.program.context.store, &mut self.kinder.metas);
        for unknown in metas.unknowns() {
            metas.bindings.insert(unknown, Type::TYPE);
        }
        let (written, mut places) = (std::mem::take(&mut self.places), Map::default());
        let mut copied = |old: Place, new: Place| places.extend(written.get(&old).map(|&span| (new, span)));
        let mut theta = Theta::new(store, u64::MAX);
        theta.solution = Some(&metas.bindings);
        theta.copied = Some(&mut copied);
        let free: Types = self.free.iter().map(|&(_, variable)| metas.finish(variable)).collect();
        let free = store
            .variables_and_kinds(&free)
            .into_iter()
            .filter(|variable| !context.contains(&Binding::Type(*variable)))
            .map(Binding::Type);
        let context = free.chain(context.iter().copied()).map(|binding| theta.binding(binding)).collect();
        let subject = copy(&mut theta);
        self.places = places;
        (context, subject)
    }
}
