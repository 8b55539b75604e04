//! Families in a form that can be compared between two sessions.

use crate::env::{Equation, Namespace, Semantics};
use crate::session::Session;
use crate::syntax::Name;
use crate::types::{Map, Printer, Store, Types};

impl Session {
    /// The equations of the families that the units from the `first` on declare.
    pub(super) fn meanings(&mut self, first: usize) -> Map<Name, Vec<String>> {
        let position = self.world(Semantics::Constrained);
        let (world, store) = (&self.worlds[position], &self.store);
        let own = world.declared[first..].iter().flat_map(|declared| &world.env.scope(declared.scope).own);
        let families =
            own.filter(|(namespace, _)| *namespace == Namespace::Type).filter_map(|&(_, head)| world.env.family(head));
        let equations = |all: &[std::rc::Rc<Equation>]| all.iter().map(|equation| meaning(store, equation)).collect();
        families.map(|family| (store.name(family.head), equations(&family.equations))).collect()
    }
}

/// An equation and the kinds at which it holds, with its variables numbered. Hidden arguments are left out, as a
/// class may order them differently.
fn meaning(store: &Store, equation: &Equation) -> String {
    let (family, (patterns, right)) = (equation.axiom.family, equation.renamed(store));
    store.variables_and_kinds(&patterns).into_iter().for_each(|variable| store.rename(variable, "v"));
    let left = store.family(family, &patterns);
    let parts: Types =
        store.visible(family, &patterns).into_iter().chain(store.written_variables(left)).chain([left]).collect();
    let printer = Printer::new(store, |head| store.name(head));
    let shown = [left, right].into_iter().chain(parts.into_iter().map(|part| store.kind_of(part)));
    shown.map(|ty| printer.show(ty)).collect::<Vec<_>>().join("; ")
}
