//! Coercions and terms that the user wrote, to the kernel's syntax.
//!
//! Hidden kind arguments are inferred here, by sketching what each part proves. The sketch refuses nothing but
//! ill-kinded types: every other verdict is the kernel's.

mod coercions;
mod terms;

use super::Program;
use crate::cfc::{Binding, Coercion, Place, Term, Theta};
use crate::declare::Kinder;
use crate::syntax::ast::{Binder, Ident, TypeExpr, TypeForm};
use crate::syntax::core_ast::{CoercionExpr, CoreBinder, CoreExpr, Sequent};
use crate::syntax::{Name, Outcome, Span, deep};
use crate::types::{Head, Map, Type, Types};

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
    /// Where the type of each variable of a term or a coercion was written.
    pub binders: Map<Type, Span>,
}

impl<'p> Reader<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        Reader {
            program,
            kinder: Kinder::new(program.context),
            scope: Vec::new(),
            free: Vec::new(),
            places: Map::default(),
            binders: Map::default(),
        }
    }

    /// The whole context, free type variables first, and the coercion.
    pub fn whole_coercion(&mut self, sequent: &Sequent<CoercionExpr>) -> Outcome<(Vec<Binding>, Coercion)> {
        let (context, (coercion, ..)) = (self.bind_all(&sequent.context)?, self.coercion(&sequent.subject)?);
        self.finish(&context, |theta| theta.coercion(&coercion))
    }

    pub fn whole_term(&mut self, sequent: &Sequent<CoreExpr>) -> Outcome<(Vec<Binding>, Term)> {
        let (context, (term, _)) = (self.bind_all(&sequent.context)?, self.term(&sequent.subject)?);
        self.finish(&context, |theta| theta.term(&term))
    }

    fn bind_free(&mut self, written: &TypeExpr) {
        let outer = self.kinder.variables.len();
        self.kinder.bind_free([written]);
        let new = self.kinder.variables.split_off(outer);
        self.free.extend(new.clone());
        // They are in scope everywhere, beneath all that is bound.
        self.kinder.variables.splice(..0, new);
    }

    fn ty(&mut self, written: &TypeExpr, kind: Option<Type>) -> Outcome<Type> {
        self.bind_free(written);
        let kind = kind.unwrap_or_else(|| self.kinder.unknown_kind());
        self.kinder.check(written, kind).map(|ty| self.kinder.metas.finish(ty))
    }

    /// The argument of something whose type is `forall`.
    fn type_argument(&mut self, rule: &str, forall: Type, written: &TypeExpr) -> Outcome<Type> {
        let (store, ty) = (self.program.context.store, self.ty(written, None)?);
        let Some((_, kind)) = store.as_forall(self.kinder.metas.zonk(forall)) else { return Ok(ty) };
        match self.has_kind(ty, kind, written.span) {
            Err(fault) if !self.may_be_assumed_equal([kind, self.kinder.metas.kind_of(ty)]) => {
                Err(fault.help(format!("`{rule}` needs a type of the kind that the `forall` binds")))
            }
            _ => Ok(ty),
        }
    }

    /// A side of a sketch must have this kind, unless the sketch has failed there.
    fn has_kind(&mut self, side: Type, kind: Type, span: Span) -> Outcome<()> {
        let is_known = self.program.context.store.spine(side).0 != Type::ANY;
        if is_known { self.kinder.expect(side, self.kinder.metas.kind_of(side), kind, span) } else { Ok(()) }
    }

    /// Infers hidden arguments from two types that ought to be equal. If they are not, the kernel will say so.
    fn agree(&mut self, left: Type, right: Type) {
        let metas = &mut self.kinder.metas;
        let store = self.program.context.store;
        let parts = |ty| store.as_family(ty).map_or(ty, |(family, arguments)| store.construct(family, &arguments));
        _ = metas.unify(parts(left), parts(right));
        // Unification leaves applications for a solver, but CFC compares them as they stand.
        while let Some((left, right)) = metas.deferred.pop() {
            if store.as_family(left).is_some() && store.as_family(right).is_some() {
                _ = metas.unify(parts(left), parts(right));
            }
        }
    }

    fn bind_all(&mut self, context: &[CoreBinder]) -> Outcome<Vec<Binding>> {
        context.iter().map(|binder| self.bind(binder)).collect()
    }

    fn bind_type(&mut self, binder: &Binder) -> Outcome<Type> {
        binder.kind.iter().for_each(|kind| self.bind_free(kind));
        self.kinder.bind(binder)
    }

    fn bind(&mut self, binder: &CoreBinder) -> Outcome<Binding> {
        let (name, written) = match binder {
            CoreBinder::Type(binder) => return self.bind_type(binder).map(Binding::Type),
            CoreBinder::Typed(name, written) => (name, written),
        };
        let store = self.program.context.store;
        let ty = self.ty(written, None).or_else(|fault| self.across_kinds(written).ok_or(fault))?;
        let variable = store.fresh(name.name.clone(), Type::ANY);
        let binding =
            if store.as_equality(ty).is_some() { Binding::Coercion(variable, ty) } else { Binding::Term(variable, ty) };
        if store.as_equality(ty).is_none() {
            self.kinder.expect(ty, self.kinder.metas.kind_of(ty), Type::TYPE, written.span)?;
        }
        self.scope.push((name.name.clone(), binding));
        self.binders.insert(variable, written.span);
        Ok(binding)
    }

    /// `A ~ B` with sides of two kinds, as in `\(w : k ~ Type). \(w1 : a ~ Int). …`, if an assumption may join the kinds.
    fn across_kinds(&mut self, written: &TypeExpr) -> Option<Type> {
        let TypeForm::Infix(sides, operators) = &written.form else { return None };
        let ([left, right], [operator]) = (&sides[..], &operators[..]) else { return None };
        let (left, right) = (self.ty(left, None).ok()?, self.ty(right, None).ok()?);
        let kinds = [left, right].map(|side| self.kinder.metas.kind_of(side));
        let is_equality = self.kinder.head(operator).is_ok_and(|head| head == Some(Head::EQUALS));
        (is_equality && self.may_be_assumed_equal(kinds)).then(|| self.program.context.store.equality(left, right))
    }

    /// CFC has no casts between kinds, so two are let differ where an assumption in scope speaks of one of them.
    fn may_be_assumed_equal(&self, kinds: [Type; 2]) -> bool {
        let (store, metas) = (self.program.context.store, &self.kinder.metas);
        let variables = store.variables(&kinds.map(|kind| metas.zonk(kind)));
        self.scope.iter().any(|(_, binding)| match *binding {
            Binding::Coercion(_, assumed) => !store.variables(&[metas.zonk(assumed)]).is_disjoint(&variables),
            _ => false,
        })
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
    fn finish<T>(&mut self, context: &[Binding], copy: impl FnOnce(&mut Theta) -> T) -> Outcome<(Vec<Binding>, T)> {
        self.kinder.settle()?;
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
        let mut rename = |binding: Binding| {
            let renamed = theta.binding(binding);
            let span = self.binders.get(&binding.variable()).copied();
            self.binders.extend(span.map(|span| (renamed.variable(), span)));
            renamed
        };
        let context = free.chain(context.iter().copied()).map(&mut rename).collect();
        let subject = copy(&mut theta);
        self.places = places;
        Ok((context, subject))
    }
}
