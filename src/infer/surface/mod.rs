//! Inference with qualified types. Unification is eager; what it cannot decide waits, with the givens in force at
//! its place, for the solver.

mod applications;
mod bindings;
mod defaults;
mod errors;
mod expressions;
mod generalise;
mod names;
mod patterns;
mod records;
mod schemes;
mod wanted;

pub(super) use bindings::Definition;
pub(super) use schemes::Signature;

use super::Program;
use super::typed::Reference;
use crate::declare::{Context, Kinder};
use crate::env::{Scheme, ScopeId};
use crate::solve::Given;
use crate::syntax::fixity::Fixity;
use crate::syntax::{Name, Span};
use crate::types::{Head, Map, Set, Store, Type};
use std::rc::Rc;
use wanted::{Cause, Wanted};

#[derive(Clone)]
struct Local {
    name: Name,
    reference: Reference,
    scheme: Scheme,
    /// It is being inferred, so its scheme is not known yet.
    is_recursive_use: bool,
    fixity: Fixity,
}

pub(super) struct Inferer<'p> {
    program: &'p Program<'p>,
    store: &'p Store,
    pub kinder: Kinder<'p>,
    locals: Vec<Local>,
    fixities: Map<Type, Fixity>,
    /// Names that generated code uses, whatever is in scope.
    pub aliases: Map<Name, Head>,
    givens: Rc<Vec<Type>>,
    wanted: Vec<Wanted>,
    /// Every unknown type, so that those left over can be given a default.
    unknowns: Vec<Type>,
    /// The unknowns that stand for constrained variables. Their names say the most, as `c` in `Collects c`.
    constrained: Vec<Type>,
    /// The unknowns whose types have not been vetted yet, each as a constraint, for the place and the givens.
    sites: Vec<Wanted>,
    /// The place that is being checked.
    span: Span,
    /// The unknowns that have been generalised.
    generalised: Set<Type>,
    /// Each `_`, and the type that is expected of it.
    holes: Vec<(Span, Type)>,
    /// Whether an annotation gains the guards of associated families, as it always gains generated ones (§7.1).
    pub infers_guards: bool,
    /// A type has named something unread, which agrees with every type and so decides no unknown.
    has_met_unread: bool,
    /// The signature that the expected type comes from.
    signature: Option<Span>,
}

impl<'p> Inferer<'p> {
    pub fn new(program: &'p Program<'p>, scope: ScopeId) -> Self {
        let kinder = Kinder::new(Context { scope, ..program.context });
        Inferer {
            program,
            store: program.context.store,
            kinder,
            locals: Vec::new(),
            fixities: Map::default(),
            aliases: Map::default(),
            givens: Rc::default(),
            wanted: Vec::new(),
            unknowns: Vec::new(),
            constrained: Vec::new(),
            sites: Vec::new(),
            span: Span::default(),
            generalised: Set::default(),
            holes: Vec::new(),
            infers_guards: program.context.env.scope(scope).infers_constraints,
            has_met_unread: false,
            signature: None,
        }
    }

    fn fresh(&mut self, name: impl Into<Name>, kind: Type, cause: Cause) -> Type {
        let unknown = self.kinder.metas.fresh(name, kind);
        self.unknowns.push(unknown);
        self.sites.push(self.wanted(unknown, cause, self.span));
        unknown
    }

    fn unknown(&mut self) -> Type {
        self.fresh("", Type::TYPE, Cause::Guard(Type::ANY))
    }

    fn zonk(&self, ty: Type) -> Type {
        self.kinder.metas.zonk(ty)
    }

    /// The type with all that is known filled in, and reduced under the givens.
    fn reduced(&self, ty: Type) -> Type {
        let ty = self.kinder.metas.finish(ty);
        if !self.store.has_family(ty) && self.givens.is_empty() {
            return ty;
        }
        self.solver_under(&self.givens).normal_form(ty).unwrap_or(ty)
    }

    /// A mark to return to, when the variables, givens and levels that follow go out of scope.
    fn enter(&self) -> Scope {
        let metas = &self.kinder.metas;
        Scope {
            locals: self.locals.len(),
            types: self.kinder.variables.len(),
            givens: self.givens.clone(),
            level: metas.level,
            touchable: metas.touchable,
        }
    }

    fn leave(&mut self, scope: Scope) {
        self.locals.truncate(scope.locals);
        self.kinder.variables.truncate(scope.types);
        (self.givens, self.kinder.metas.level, self.kinder.metas.touchable) =
            (scope.givens, scope.level, scope.touchable);
    }

    /// Goes under rigid variables and givens.
    pub fn assume(&mut self, variables: &[Type], givens: &[Type]) {
        let metas = &mut self.kinder.metas;
        metas.level += 1;
        variables.iter().for_each(|&variable| metas.confine(variable));
        if givens.is_empty() {
            return;
        }
        let (store, mut solver) = (self.store, self.program.context.solver().tolerant());
        let is_informative =
            |given: &Given| store.as_equality(given.constraint).is_none_or(|(left, right)| left != right);
        let known: Vec<_> = givens.iter().map(|&given| metas.zonk(given)).collect();
        if solver.assume(&known).is_err() || solver.given_equalities().iter().any(is_informative) {
            metas.touchable = metas.level;
        }
        self.givens = Rc::new([&self.givens[..], givens].concat());
    }
}

struct Scope {
    locals: usize,
    types: usize,
    givens: Rc<Vec<Type>>,
    level: u32,
    touchable: u32,
}
