//! Instances of classes, with their associated equations.

use super::equations::Sides;
use super::{Declarer, Kinder};
use crate::env::Instance;
use crate::syntax::ast::{self, Declaration, DeclarationForm as Form};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Builtin, Head, Sort, Type, Types};

impl<'a> Declarer<'a> {
    pub(super) fn declare_instance(&mut self, declaration: &'a Declaration) -> Outcome<()> {
        match &declaration.form {
            Form::TypeInstance(equation) if self.is_over_opaque(&equation.left) => Ok(()),
            Form::TypeInstance(equation) => self.declare_type_instance(equation),
            Form::DataInstance(instance) => {
                let checked = Kinder::new(self.context()).data_instance(instance, None)?;
                self.add_data_instance(checked)
            }
            Form::Instance(instance) => self.declare_class_instance(instance, self.closed_class_around(declaration)),
            _ => Ok(()),
        }
    }

    /// Whether an equation is of a family that was not read.
    fn is_over_opaque(&self, left: &ast::TypeExpr) -> bool {
        if self.env.opaque.is_empty() {
            return false;
        }
        let found = Kinder::new(self.context()).left_side(None, left, false).ok();
        found
            .and_then(|(left, _)| self.store.as_constructed(left))
            .is_some_and(|(head, _)| self.store.sort(head) == Sort::Opaque)
    }

    fn declare_class_instance(&mut self, written: &'a ast::Instance, around: Option<Head>) -> Outcome<()> {
        let (store, span, mut kinder) = (self.store, written.scheme.span, Kinder::new(self.context()));
        let (_, _, written_head) = written.scheme.split_scheme();
        kinder.allows_wildcards = written.strategy.is_some();
        let mut scheme = kinder.scheme(&written.scheme, Type::CONSTRAINT)?;
        scheme.context.retain(|&constraint| !(store.is_variable(constraint) && store.variable_name(constraint) == "_"));
        let in_head = kinder.applications.iter().position(|(_, place)| place.start >= written_head.span.start);
        let is_class = |(head, _): &(Head, Types)| {
            matches!(store.sort(*head), Sort::Class | Sort::Opaque)
                && *head != Head::EQUALS
                && head.as_tuple().is_none()
        };
        let Some((class, arguments)) = store.as_constructed(kinder.reduced_kind(scheme.body)).filter(is_class) else {
            return Err(Fault::new(written_head.span, "the head of an instance must apply a class"));
        };
        kinder.refuse_applications(in_head.unwrap_or(usize::MAX), "the head of an instance")?;
        if store.visible(class, &arguments).iter().any(|&argument| store.has_polytype(argument)) {
            return Err(Fault::new(written_head.span, "the head of an instance cannot have a `forall` or a context"));
        }
        self.check_placement(class, around, written_head.span)?;
        let (scope, mut equations, mut data) = (kinder.variables.clone(), Vec::new(), Vec::new());
        scheme.bound().iter().for_each(|&variable| kinder.metas.confine(variable));
        for member in &written.members {
            kinder.variables = scope.clone();
            match &member.form {
                Form::TypeInstance(_) if store.sort(class) == Sort::Opaque => {}
                Form::TypeInstance(equation) => {
                    kinder.associated = Some((class, equation.left.span));
                    equations.push(kinder.associated_equation(class, &arguments, equation)?)
                }
                Form::DataInstance(instance) => {
                    kinder.associated = Some((class, instance.left.span));
                    data.push(kinder.data_instance(instance, Some((class, &arguments)))?)
                }
                _ => {}
            }
        }
        if let Some(strategy) = &written.strategy {
            let model = self.model(&mut kinder, strategy, class, &arguments)?;
            equations.extend(self.derived_equations(class, &arguments, model, span));
        }
        let places = kinder.places();
        self.places.extend(places);
        let members = written.strategy.is_none().then(|| {
            written
                .members
                .iter()
                .filter(|member| !matches!(member.form, Form::TypeInstance(_) | Form::DataInstance(_)))
                .cloned()
                .collect()
        });
        let instance = Instance {
            overlap: written.overlap,
            members,
            ..Instance::new(class, scheme.bound(), scheme.context, arguments, self.declared.scope, span)
        };
        self.add_instance(instance, equations)?;
        data.into_iter().try_for_each(|checked| self.add_data_instance(checked))
    }

    pub(super) fn check_placement(&self, class: Head, around: Option<Head>, span: Span) -> Outcome<()> {
        let constant = self.store.constant(class);
        match around {
            Some(around) if around != class => {
                Err(Fault::new(span, format!("an instance inside `{}` must be of that class", self.store.name(around))))
            }
            None if self.env.classes.get(&class).is_some_and(|declared| declared.is_closed) => {
                let fault =
                    Fault::new(span, format!("`{}` is a closed class, so it takes no more instances", constant.name));
                Err(fault.label(constant.span, "all its instances stand inside its declaration"))
            }
            _ => Ok(()),
        }
    }

    /// Adds an instance, with a default for each equation that it lacks.
    pub(super) fn add_instance(&mut self, mut instance: Instance, mut equations: Vec<Sides>) -> Outcome<()> {
        let (store, class) = (self.store, self.env.classes.get(&instance.class).cloned().unwrap_or_default());
        for &head in &class.families {
            let Some(family) = self.env.family(head).filter(|_| equations.iter().all(|sides| sides.family != head))
            else {
                continue;
            };
            let default = class.default_equations.iter().find(|default| default.axiom.family == head);
            let (patterns, right) =
                default.map_or_else(|| (family.parameters.clone(), Type::ANY), |default| default.renamed(store));
            let (variables, images): (Types, Types) =
                family.shared.iter().map(|&(own, theirs)| (patterns[own], instance.arguments[theirs])).unzip();
            let fill = |ty| store.instantiate(ty, &variables, &images);
            let sides = Sides {
                family: head,
                patterns: patterns.iter().copied().map(fill).collect(),
                right: fill(right),
                span: instance.span,
            };
            if default.is_some() {
                patterns
                    .iter()
                    .filter(|pattern| !variables.contains(pattern))
                    .for_each(|&own| store.set_kind(own, fill(store.kind_of(own))));
                equations.push(sides);
                continue;
            }
            if instance.members.is_none() && self.env.is_bundled(store, head) {
                let message = format!("tyfam does not derive the equation of `{}`", store.name(head));
                self.declared.faults.push(Fault::new(instance.span, message).warning());
                continue;
            }
            let is_error = |head| store.constant(head).builtin == Some(Builtin::TypeError);
            if !self.env.is_constrained()
                && instance.context.iter().any(|&given| store.as_family(given).is_some_and(|(head, _)| is_error(head)))
            {
                // The instance is there only to refuse its uses.
                continue;
            }
            let left = self.context().printer().show(store.family(head, &sides.patterns));
            let fault = Fault::new(instance.span, format!("this instance does not define `{}`", store.name(head)))
                .help(format!("add `type {left} = …`"));
            if self.env.is_constrained() && instance.members.is_some() && family.class_suffices {
                return Err(fault.help("an instance promises that its associated families reduce (§4.1)"));
            }
            self.declared.faults.push(fault.warning());
        }
        drop(class);
        equations.iter().for_each(|sides| self.add_equation(sides));
        instance.equations =
            equations.iter().map(|sides| (store.family(sides.family, &sides.patterns), sides.right)).collect();
        let class = self.env.class_mut(instance.class);
        self.declared.instances.push((instance.class, class.instances.len()));
        class.push(store, instance);
        Ok(())
    }
}

impl Kinder<'_> {
    /// An equation inside the instance `class arguments`.
    fn associated_equation(&mut self, class: Head, arguments: &[Type], written: &ast::Equation) -> Outcome<Sides> {
        let sides = self.sides(written, false)?;
        let shared = self.context.env.family(sides.family).map_or(&[][..], |family| &family.shared);
        self.fit_instance(sides.family, &sides.patterns, shared, Some((class, arguments)), written.left.span)?;
        self.finish_sides(sides, written)
    }

    /// A family's instance stands in an instance of its class just if it has a class, and repeats its arguments.
    pub(super) fn fit_instance(
        &mut self,
        family: Head,
        patterns: &[Type],
        shared: &[(usize, usize)],
        around: Option<(Head, &[Type])>,
        span: Span,
    ) -> Outcome<()> {
        let (store, constant) = (self.store, self.store.constant(family));
        let arguments = match (around, constant.parent) {
            (Some((class, arguments)), parent) if parent == Some(class) => arguments,
            (Some((class, _)), _) => {
                let message = format!("`{}` is not associated with the class `{}`", constant.name, store.name(class));
                return Err(Fault::new(span, message));
            }
            (None, Some(class)) => {
                let message = format!("`{}` is associated with the class `{}`", constant.name, store.name(class));
                let fault = Fault::new(span, message).label(constant.span, "it is declared here");
                return Err(fault.help("its instances belong inside that class's"));
            }
            (None, None) => &[],
        };
        for (&pattern, &argument) in
            shared.iter().filter_map(|&(own, theirs)| patterns.get(own).zip(arguments.get(theirs)))
        {
            if self.equate(pattern, argument, span).is_err() {
                let (found, expected) = self.context.printer().contrast(self.metas.zonk(pattern), argument);
                let message =
                    format!("this instance of `{}` has `{found}` where its class's has `{expected}`", constant.name);
                return Err(
                    Fault::new(span, message).help("an associated instance repeats the arguments of the class's")
                );
            }
        }
        Ok(())
    }
}
