//! The state that all judgments share: the context, and the derivation being written.

use super::Writer;
use super::check_coercion::Lemma;
use super::derivation::Derivation;
use super::signature::{Declarations, Signature};
use crate::types::{Head, Map, Printer, Set, Store, Type};
use std::rc::Rc;

/// `δ ::= α | c:φ | x:τ`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Type(Type),
    Coercion(Type, Type),
    Term(Type, Type),
}

impl Binding {
    pub fn variable(self) -> Type {
        let (Binding::Type(variable) | Binding::Coercion(variable, _) | Binding::Term(variable, _)) = self;
        variable
    }
}

/// The identity of a node of a term or a coercion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(usize);

impl Place {
    pub(super) fn of<T>(node: &Rc<T>) -> Place {
        Place(Rc::as_ptr(node).addr())
    }
}

/// A premise that does not hold.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub rule: &'static str,
    pub premise: String,
    pub place: Option<Place>,
}

pub(super) type Judged<T> = Result<T, Box<Refusal>>;

#[cold]
pub(super) fn refuse<T>(rule: &'static str, premise: String) -> Judged<T> {
    Err(Box::new(Refusal { rule, premise, place: None }))
}

/// A premise of `rule`, and what to say if it fails.
#[inline]
pub(super) fn require(holds: bool, rule: &'static str, otherwise: impl FnOnce() -> String) -> Judged<()> {
    if holds { Ok(()) } else { refuse(rule, otherwise()) }
}

/// Puts a refusal at this place, unless it has one further in.
#[inline]
pub(super) fn at<T>(place: Place, judged: Judged<T>) -> Judged<T> {
    judged.map_err(|mut refusal| {
        refusal.place.get_or_insert(place);
        refusal
    })
}

/// An entry of one of the kernel's tables.
pub(super) enum Known {
    Binding(Type),
    Type(Type),
    Proposition(Place),
}

pub(crate) struct Kernel<'a> {
    pub(super) store: &'a Store,
    pub(super) printer: &'a Printer<'a>,
    pub(super) declarations: &'a dyn Declarations,
    /// `Σ`: the families that have been checked so far, by the index of each one's head.
    pub(super) signature: Vec<Option<Rc<Signature>>>,
    /// `Γ`
    pub(super) context: Map<Type, Binding>,
    pub(super) valid_types: Set<Type>,
    /// Of shared coercions.
    pub(super) propositions: Map<Place, Lemma>,
    /// All that is in the three tables above, so that leaving a scope can forget it.
    pub(super) trail: Vec<Known>,
    /// The families that `E_Assume` has taken to be total.
    pub assumed_total: Vec<Head>,
    pub(super) derivation: Derivation,
    #[cfg(test)]
    pub rules_used: Set<&'static str>,
}

impl<'a> Kernel<'a> {
    /// A kernel with the empty signature and the empty context.
    pub fn new(printer: &'a Printer<'a>, declarations: &'a dyn Declarations) -> Self {
        let mut kernel = Kernel {
            store: printer.store,
            printer,
            declarations,
            signature: Vec::new(),
            context: Map::default(),
            valid_types: Set::default(),
            propositions: Map::default(),
            trail: Vec::new(),
            assumed_total: Vec::new(),
            derivation: Derivation::default(),
            #[cfg(test)]
            rules_used: Set::default(),
        };
        kernel.by("D_Nil");
        kernel.by("G_Nil");
        kernel
    }

    pub(super) fn writer(&self) -> Writer<'_> {
        Writer::new(self.printer, self.declarations)
    }

    /// Forgets all that was learnt since the trail had this length.
    pub(super) fn leave(&mut self, scope: usize) {
        for known in self.trail.drain(scope..) {
            match known {
                Known::Binding(variable) => _ = self.context.remove(&variable),
                Known::Type(ty) => _ = self.valid_types.remove(&ty),
                Known::Proposition(place) => _ = self.propositions.remove(&place),
            }
        }
    }

    /// Judges under more bindings.
    pub(super) fn under<T>(&mut self, bindings: &[Binding], judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let scope = self.trail.len();
        let judged = bindings.iter().try_for_each(|&binding| self.bind(binding)).and_then(|()| judge(self));
        self.leave(scope);
        judged
    }

    /// Says that a rule has been applied. Tests use this to show that their generators reach every rule.
    #[inline]
    pub(super) fn by(&mut self, _rule: &'static str) {
        #[cfg(test)]
        self.rules_used.insert(_rule);
    }
}
