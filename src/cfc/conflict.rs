//! Conflicts between equations (Fig. 7).

use super::Kernel;
use super::kernel::{Judged, require};
use super::signature::Signature;
use crate::types::{Type, Unification, Unifier};

impl Kernel<'_> {
    /// `compat(E_i, E_j)`
    pub(super) fn compat(&mut self, signature: &Signature, i: usize, j: usize) -> bool {
        *signature.compatible.borrow_mut().entry((i, j)).or_insert_with(|| {
            let (store, first, second) = (self.store, &signature.equations[i].axiom, &signature.equations[j].axiom);
            let mut unifier = Unifier::new(store);
            if unifier.unify(&first.patterns, &second.patterns) != Unification::Unifiable {
                self.by("Co_Distinct");
                return true;
            }
            let theta = unifier.substitution();
            let coincide =
                store.substitute(first.right(store), &theta) == store.substitute(second.right(store), &theta);
            coincide.then(|| self.by("Co_Coinc")).is_some()
        })
    }

    /// `∀ j < i, no_conflict(Ē, i, σ̄, j)`, where `arguments` is `τ̄_i[σ̄/ᾱ_i]`. In an open family, each equation is
    /// an axiom of its own. The index leaves out only equations that clash with the arguments.
    #[inline]
    pub(super) fn no_conflict(&mut self, signature: &Signature, i: usize, arguments: &[Type]) -> Judged<()> {
        if i == 0 || !signature.is_closed {
            return Ok(());
        }
        let (store, mut clashing) = (self.store, i);
        for j in signature.index.candidates(store, arguments).take_while(|&j| j < i) {
            let earlier = &signature.equations[j].axiom;
            clashing -= 1;
            if store.are_apart(&earlier.patterns, arguments) {
                self.note("NC_Apart", |kernel| {
                    format!("no conflict with #{j}: {}", kernel.show_apartness(earlier, arguments))
                });
                continue;
            }
            require(self.compat(signature, i, j), "C_Axiom", || {
                let application = self.printer.show(store.family(earlier.family, arguments));
                let left = self.printer.anew().show(store.family(earlier.family, &earlier.patterns));
                format!(
                    "`no_conflict` fails for #{j}: `{application}` unifies with its left side, `{left}` \
                     (so not `NC_Apart`), and #{j} disagrees with #{i} where both apply (so not `NC_Compatible`)"
                )
            })?;
            self.note("NC_Compatible", |_| format!("no conflict with #{j}: it agrees with #{i} where both apply"));
        }
        if clashing > 0 {
            let which = if clashing == i { "any" } else { "any other" };
            self.note("NC_Apart", |_| format!("no conflict with {which} before #{i}: each clashes"));
        }
        Ok(())
    }
}
