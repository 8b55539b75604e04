//! Families and their equations.

use super::{Declarer, Kinder};
use crate::env::{DataType, Equation, Family, Namespace, Totality};
use crate::report::prose::count;
use crate::syntax::ast::{self, FamilyBody, Head as Header, TypeExpr, TypeForm};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Builtin, Head, OrderedSet, Sort, Store, Type, Types, Visibility};
use std::rc::Rc;

/// An equation over the variables that were in scope where it was written.
#[derive(Clone)]
pub(super) struct Sides {
    pub family: Head,
    pub patterns: Types,
    pub right: Type,
    pub span: Span,
}

impl Sides {
    /// The equation over variables of its own, which no query can share.
    pub fn equation(&self, store: &Store) -> Rc<Equation> {
        let copies = store.rename_apart(&self.patterns);
        let patterns = self.patterns.iter().map(|&pattern| store.substitute(pattern, &copies)).collect();
        Rc::new(Equation::new(store, self.family, patterns, store.substitute(self.right, &copies), self.span))
    }
}

impl Kinder<'_> {
    /// In `type T = (Nothing :: Maybe a)`, the annotation binds `a`.
    pub(super) fn bind_outer_annotation(&mut self, right: &TypeExpr) {
        if let TypeForm::Annotated(_, kind) = &right.form {
            self.bind_free([&**kind]).iter().for_each(|&(variable, _)| self.metas.alias(variable));
        }
    }

    /// The finished type, in which any unknown that is not among `known` has a default.
    pub(super) fn close_over(&mut self, ty: Type, known: &[Type]) -> Outcome<Type> {
        self.settle()?;
        let known = self.store.variables_and_kinds(known);
        for variable in self.store.variables_and_kinds(&[self.metas.finish(ty)]) {
            if self.metas.is_unknown(variable) && !known.contains(&variable) {
                let default = if self.metas.kind_of(variable) == Type::TYPE { Type::TYPE } else { Type::ANY };
                self.metas.bindings.insert(variable, default);
            }
        }
        Ok(self.metas.finish(ty))
    }

    /// Checks the left side of an equation or of a data instance. Returns it and its kind.
    pub(super) fn left_side(
        &mut self,
        binders: Option<&[ast::Binder]>,
        left: &TypeExpr,
        is_first_pass: bool,
    ) -> Outcome<(Type, Type)> {
        let (bound, mut used) = (self.quantify(binders, [left])?, Vec::new());
        let binders = binders.unwrap_or_default();
        binders
            .iter()
            .filter_map(|binder| binder.kind.as_ref())
            .chain([left])
            .for_each(|ty| ty.free_variables(&mut used));

        let is_unused = |binder: &&ast::Binder| used.iter().all(|found| found.name != binder.name.name);
        if let Some(ast::Binder { name, .. }) = binders.iter().find(is_unused) {
            return Err(Fault::new(name.span, format!("`{}` is bound, but the left side does not use it", name.name)));
        }
        bound.iter().filter(|_| is_first_pass).for_each(|&(variable, _)| self.metas.alias(variable));
        self.allows_wildcards = true;
        let found = self.infer(left);
        self.allows_wildcards = false;
        found
    }

    /// Both sides of an equation, with kinds still to be settled.
    pub(super) fn sides(&mut self, written: &ast::Equation, is_first_pass: bool) -> Outcome<Sides> {
        let (store, seen) = (self.store, self.applications.len());
        let (left, kind) = self.left_side(written.binders.as_deref(), &written.left, is_first_pass)?;
        let (function, further) = store.spine(left);
        let Some((family, patterns)) =
            store.as_family(function).filter(|&(family, _)| self.applied_name(&written.left) == Some(family))
        else {
            return Err(Fault::new(written.left.span, "the left side of an equation must apply a type family"));
        };
        // The result's own kind may be a `forall`, whose arguments nobody wrote.
        let result = store.kind_of(function);
        if store.visibilities(result).take(further.len()).any(|how| how == Visibility::Required) {
            let arity = count(store.visible(family, &patterns).len(), "argument");
            return Err(Fault::new(
                written.left.span,
                format!("an equation of `{}` must have exactly {arity}", store.name(family)),
            ));
        }
        self.applications.pop();
        self.refuse_applications(seen, "a pattern")?;
        self.bind_outer_annotation(&written.right);
        let right =
            self.check(&written.right, if further.is_empty() { kind } else { result }).map_err(|fault| match fault
                .message()
                .starts_with("the type variable")
            {
                true => fault.help("every variable on the right of an equation must occur on its left"),
                false => fault,
            })?;
        Ok(Sides { family, patterns, right, span: written.span })
    }

    /// The name at the head of a type as it is written, before any synonym is expanded.
    fn applied_name(&self, written: &TypeExpr) -> Option<Head> {
        let is_family = |head: &Head| self.store.sort(*head) == Sort::Family;
        match &written.form {
            TypeForm::Apply(function, _) | TypeForm::Annotated(function, _) => self.applied_name(function),
            TypeForm::Infix(_, operators) => operators
                .iter()
                .filter_map(|operator| self.applied_name(operator))
                .min_by_key(|&head| self.store.constant(head).fixity.precedence),
            _ => self.head(written).ok()?.filter(is_family),
        }
    }

    /// Refuses the applications that were written after the first `seen`.
    pub(super) fn refuse_applications(&self, seen: usize, place: &str) -> Outcome<()> {
        let Some(&(ty, span)) = self.applications.get(seen) else { return Ok(()) };
        let application =
            self.store.applications(self.metas.zonk(ty)).first().map(|&found| self.context.printer().show(found));
        Err(Fault::new(
            span,
            format!("{place} cannot hold the family application `{}`", application.unwrap_or_default()),
        ))
    }

    /// Settles an equation's kinds. What is still unknown on its left becomes a variable.
    pub(super) fn finish_sides(&mut self, sides: Sides, written: &ast::Equation) -> Outcome<Sides> {
        let store = self.store;
        self.generalise(&[], &sides.patterns, &[])?;
        let patterns: Types =
            sides.patterns.iter().map(|&pattern| self.reduced_kind(self.metas.finish(pattern))).collect();
        let right = self.close_over(sides.right, &patterns)?;
        if store.has_polytype(right) && self.is_written_polytype(&written.right) {
            return Err(Fault::new(
                written.right.span,
                "the right side of an equation cannot have a `forall` or a context",
            ));
        }
        if let Some(&application) = patterns.iter().find(|&&pattern| store.has_family(pattern)) {
            let message = format!(
                "a hidden kind of this pattern holds a family application: `{}`",
                self.context.printer().with_kinds().show(application)
            );
            return Err(Fault::new(written.left.span, message));
        }
        let determined = store.determined_by(&patterns);
        let right = self.with_lifted_representations(right, &determined);
        // An unread type has no hidden arguments, where the real one may bind a kind.
        let is_unread = patterns.iter().any(|&pattern| store.has_opaque(pattern));
        let strays =
            store.variables(&[right]).into_iter().filter(|variable| is_unread && !determined.contains(variable));
        let right = store.substitute(right, &strays.map(|stray| (stray, Type::ANY)).collect());
        if let Some(&stray) = store.variables(&[right]).iter().find(|variable| !determined.contains(*variable)) {
            let message = format!(
                "`{}` occurs on the right of this equation, but its left does not determine it",
                store.variable_name(stray)
            );
            return Err(Fault::new(written.right.span, message));
        }
        Ok(Sides { patterns, right, ..sides })
    }

    /// `TYPE r` is `Type` whatever `r` is, so no pattern binds it, and it can only be the lifted representation.
    fn with_lifted_representations(&self, right: Type, determined: &OrderedSet<Type>) -> Type {
        let (store, env) = (self.store, self.context.env);
        let lifted = env.standard("GHC.Types", Namespace::Type, "LiftedRep").and_then(|head| env.synonyms.get(&head));
        let Some(lifted) = lifted.map(|synonym| synonym.body) else { return right };
        let is_stray =
            |variable: &Type| !determined.contains(variable) && store.kind_of(*variable) == store.kind_of(lifted);
        store.substitute(
            right,
            &store.variables(&[right]).into_iter().filter(is_stray).map(|stray| (stray, lifted)).collect(),
        )
    }

    /// A hidden kind may have a `forall`; what is written may not, even through a synonym.
    fn is_written_polytype(&self, written: &TypeExpr) -> bool {
        let mut found = false;
        written.walk(&mut Vec::new(), &mut |part, _| {
            let synonym = self.head(part).ok().flatten().and_then(|head| self.context.env.synonyms.get(&head));
            found |= matches!(part.form, TypeForm::Forall { .. } | TypeForm::Qualified(..))
                || synonym.is_some_and(|synonym| self.store.has_polytype(synonym.body));
        });
        found
    }

    pub(super) fn equation(&mut self, written: &ast::Equation) -> Outcome<Sides> {
        let sides = self.sides(written, false)?;
        self.finish_sides(sides, written)
    }
}

impl Declarer<'_> {
    pub(super) fn define_family(&mut self, header: &Header, body: &FamilyBody) -> Outcome<()> {
        let (store, head) = (self.store, self.head(&header.name));
        if body.is_data {
            self.env.data_types.insert(head, Rc::new(DataType { is_open: true, ..DataType::default() }));
            return Ok(());
        }
        let mut kinder = Kinder::new(self.context());
        let parameters = kinder.open(head, header)?.variables();
        let builtin = store.constant(head).builtin;
        let mut family = Family {
            is_closed: body.equations.is_some() || builtin.is_some(),
            builtin,
            ..Family::new(head, parameters.clone())
        };
        if builtin.is_some_and(Builtin::is_total) {
            family.totality = Totality::Proved;
        }
        for name in body.injectivity.iter().flat_map(|(_, determined)| determined) {
            let unknown =
                || Fault::new(name.span, format!("`{}` is not a parameter of `{}`", name.name, header.name.name));
            let variable =
                kinder.variable(&name.name).map(|variable| kinder.metas.finish(variable)).ok_or_else(unknown)?;
            let with_kinds = store.variables_and_kinds(&[variable]);
            family
                .injective
                .extend((0..parameters.len()).filter(|&position| with_kinds.contains(&parameters[position])));
        }
        family.injective.sort_unstable();
        family.injective.dedup();
        for written in body.equations.iter().flatten() {
            let sides = Kinder::new(self.context()).equation(written)?;
            if sides.family != head {
                return Err(Fault::new(
                    written.left.span,
                    format!("this is an equation of `{}`, inside `{}`", store.name(sides.family), header.name.name),
                ));
            }
            family.push(store, sides.equation(store));
        }
        self.env.add_family(family);
        self.extended.insert(head, 0);
        Ok(())
    }

    /// A free-standing `type instance`.
    pub(super) fn declare_type_instance(&mut self, written: &ast::Equation) -> Outcome<()> {
        let mut kinder = Kinder::new(self.context());
        let (sides, span) = (kinder.equation(written)?, written.left.span);
        kinder.fit_instance(sides.family, &sides.patterns, &[], None, span)?;
        if self.env.family(sides.family).is_some_and(|family| family.is_closed) {
            let constant = self.store.constant(sides.family);
            let message = format!("`{}` is a closed family, so it takes no more equations", constant.name);
            return Err(Fault::new(span, message).label(constant.span, "it is declared here"));
        }
        self.add_equation(&sides);
        Ok(())
    }

    pub(super) fn add_equation(&mut self, sides: &Sides) {
        if let Some(family) = self.env.family_mut(sides.family) {
            self.extended.entry(sides.family).or_insert(family.equations.len());
            self.declared.equations.push((sides.family, family.equations.len()));
            family.push(self.store, sides.equation(self.store));
        }
    }

    /// An open family's equations are numbered as they are written, not as they were checked.
    pub(super) fn sort_equations(&mut self) {
        for (&head, &earlier) in &self.extended {
            let is_unsorted = |family: &&mut Family| {
                !family.is_closed && !family.equations[earlier..].is_sorted_by_key(|equation| equation.span)
            };
            let Some(family) = self.env.family_mut(head).filter(is_unsorted) else { continue };
            let mut equations = std::mem::take(&mut family.equations);
            equations[earlier..].sort_by_key(|equation| equation.span);
            (family.index, family.compatible) = Default::default();
            equations.into_iter().for_each(|equation| family.push(self.store, equation));
        }
    }
}
