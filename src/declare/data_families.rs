//! Instances of data families.

use super::{Declarer, Kinder};
use crate::env::Constructor;
use crate::syntax::ast::{DataInstance, TypeForm};
use crate::syntax::{Fault, Outcome};
use crate::types::{Head, Type, Unification, Visibility};
use std::rc::Rc;

/// The type that an instance of a data family declares, and its constructors.
pub(super) struct Checked<'a> {
    written: &'a DataInstance,
    own: Type,
    constructors: Vec<Constructor>,
}

impl Kinder<'_> {
    /// `around` is the class instance that it stands in.
    pub(super) fn data_instance<'w>(
        &mut self,
        written: &'w DataInstance,
        around: Option<(Head, &[Type])>,
    ) -> Outcome<Checked<'w>> {
        let (store, seen, span) = (self.store, self.applications.len(), written.left.span);
        let (own, kind) = self.left_side(written.binders.as_deref(), &written.left, false)?;
        if !matches!(written.left.form, TypeForm::Annotated(..))
            && written.body.constructors.iter().all(|constructor| constructor.result.is_none())
        {
            self.expect(own, kind, Type::TYPE, span)?;
        }
        self.refuse_applications(seen, "a pattern")?;
        let (head, patterns) = store.as_constructed(own).unwrap_or((Head::ANY, Default::default()));
        match self.context.env.data_types.get(&head).filter(|data| data.is_open) {
            _ if store.has_opaque(store.con(head)) => {}
            None => return Err(Fault::new(span, "a data instance must apply a data family")),
            Some(data) => self.fit_instance(head, &patterns, &data.shared, around, span)?,
        }
        self.learn_from_fields(&written.body)?;
        let variables = store.written_variables(self.metas.zonk(own));
        let universal: Vec<_> = variables.into_iter().map(|variable| (variable, Visibility::Specified)).collect();
        let constructors = self.constructors(&written.body, own, &universal)?;
        let own = self.metas.finish(own);
        for (constructor, checked) in written.body.constructors.iter().zip(&constructors) {
            let returned = store.spine(checked.scheme.body).1;
            if let (Some(result), Unification::Clash(..)) = (&constructor.result, overlap(self.store, own, &returned)) {
                let (name, own) = (&constructor.name.name, self.context.printer().show(own));
                return Err(Fault::new(result.span, format!("the constructor `{name}` must return a `{own}`")));
            }
        }
        Ok(Checked { written, own, constructors })
    }
}

/// An instance may leave its last arguments unwritten, so only those that both have are compared.
fn overlap(store: &crate::types::Store, instance: Type, arguments: &[Type]) -> Unification {
    let copies = store.rename_apart(&[instance]);
    let patterns = store.spine(store.substitute(instance, &copies)).1;
    let common = patterns.len().min(arguments.len());
    store.unify(&patterns[..common], &arguments[..common])
}

impl<'a> Declarer<'a> {
    pub(super) fn add_data_instance(&mut self, Checked { written, own, constructors }: Checked<'a>) -> Outcome<()> {
        let (store, span) = (self.store, written.left.span);
        let (head, arguments) = store.as_constructed(own).unwrap_or((Head::ANY, Default::default()));
        let is_sure = |ty| !store.has_opaque(ty) && !store.heads(ty).contains(&Head::ANY);
        let clashes =
            |&&(other, _): &&(Type, _)| overlap(store, other, &arguments) == Unification::Unifiable && is_sure(other);
        let earlier = self.env.data_types.get(&head).and_then(|data| data.instances.iter().find(clashes));
        if let Some(&(_, place)) = earlier.filter(|_| is_sure(own)) {
            let fault = Fault::new(span, format!("these instances of `{}` conflict", store.name(head)));
            return Err(fault
                .label(place, "this one overlaps it")
                .help("the instances of a data family must be apart"));
        }
        self.add_constructors(own, &written.body, constructors);
        self.env.data_types.get_mut(&head).into_iter().for_each(|data| Rc::make_mut(data).instances.push((own, span)));
        Ok(())
    }
}
