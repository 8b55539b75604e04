//! Declarations as source text, from the environment.

use crate::declare::Context;
use crate::env::{Equation, Family, Instance, Totality};
use crate::syntax::name;
use crate::types::{Head, Printer, Sort, Type, Visibility};

pub(in crate::session) struct Declarations<'a> {
    pub context: Context<'a>,
    pub printer: &'a Printer<'a>,
}

impl Declarations<'_> {
    /// `F (a :: k) b`, with kinds where they are not `Type`.
    fn header(&self, printer: &Printer, head: Head, parameters: &[Type]) -> String {
        let binders: Vec<_> =
            self.context.store.visible(head, parameters).iter().map(|&parameter| printer.binder(parameter)).collect();
        match &binders[..] {
            [left, right] if name::is_operator(&self.context.store.name(head)) => {
                format!("{left} {} {right}", self.context.store.name(head))
            }
            _ => [printer.head(head)].into_iter().chain(binders).collect::<Vec<_>>().join(" "),
        }
    }

    pub fn equation(&self, equation: &Equation) -> String {
        let (store, mut printer) = (self.context.store, self.printer.anew());
        let written = store.visible(equation.axiom.family, equation.patterns());
        let are_variables = |types: &[Type]| types.iter().all(|&ty| store.is_variable(ty));
        // Else `F (a :: Bool)` and `F (a :: Nat)` would look the same.
        printer.shows_kinds |= are_variables(&written) && !are_variables(equation.patterns());
        format!("{} = {}", printer.show(equation.left(store)), printer.show(equation.right))
    }

    pub fn family_header(&self, printer: &Printer, family: &Family) -> String {
        let store = self.context.store;
        let (header, kind) = (
            self.header(printer, family.head, &family.parameters),
            printer.show(store.kind_of(store.family(family.head, &family.parameters))),
        );
        let written = store.visible(family.head, &family.parameters);
        let injective: Vec<_> = family
            .injective
            .iter()
            .map(|&position| family.parameters[position])
            .filter(|parameter| written.contains(parameter))
            .map(|parameter| printer.show(parameter))
            .collect();
        if injective.is_empty() {
            format!("{header} :: {kind}")
        } else {
            format!("{header} = (result :: {kind}) | result -> {}", injective.join(" "))
        }
    }

    pub fn instance(&self, instance: &Instance) -> String {
        format!("instance {}", self.printer.anew().show(instance.scheme(self.context.store)))
    }

    pub fn signature(&self, head: Head, ty: Type) -> String {
        format!("{} :: {}", self.printer.head(head).trim_start_matches('\''), self.printer.anew().show(ty))
    }

    /// The first line of a type-level declaration.
    pub fn summary(&self, head: Head) -> String {
        let (Context { store, env, .. }, printer) = (self.context, self.printer.anew());
        let constant = store.constant(head);
        match (constant.sort, env.family(head), env.classes.get(&head), env.synonyms.get(&head)) {
            (_, Some(family), ..) if constant.parent.is_some() => {
                format!("type {}", self.family_header(&printer, family))
            }
            (_, Some(family), ..) => {
                let total = if family.totality == Totality::Proved && family.builtin.is_none() { "total " } else { "" };
                format!("type family {total}{}", self.family_header(&printer, family))
            }
            (Sort::Class, _, Some(class), _) => {
                let names = |positions: &[usize]| {
                    positions
                        .iter()
                        .map(|&position| class.parameters[position])
                        .filter(|parameter| store.visible(head, &class.parameters).contains(parameter))
                        .map(|parameter| printer.show(parameter))
                        .collect::<Vec<_>>()
                        .join(" ")
                };
                let dependencies: Vec<_> =
                    class.dependencies.iter().map(|(from, to)| format!("{} -> {}", names(from), names(to))).collect();
                format!(
                    "class {}{}{}{}",
                    printer.context(&class.superclasses),
                    self.header(&printer, head, &class.parameters),
                    if dependencies.is_empty() { "" } else { " | " },
                    dependencies.join(", ")
                )
            }
            (.., Some(synonym)) => {
                format!("type {} = {}", self.header(&printer, head, &synonym.parameters), printer.show(synonym.body))
            }
            (Sort::Data, ..) => {
                let data = env.data_types.get(&head).cloned().unwrap_or_default();
                let hidden = store.visibilities(constant.kind).take_while(|&how| how != Visibility::Required).count();
                let kind = store.applied_kind(constant.kind, &store.parameters(head, hidden));
                let keyword = if data.is_open {
                    "data family"
                } else if data.is_newtype {
                    "newtype"
                } else {
                    "data"
                };
                format!(
                    "{keyword} {}{}",
                    printer.head(head),
                    if kind == Type::TYPE { String::new() } else { format!(" :: {}", printer.show(kind)) }
                )
            }
            (Sort::Opaque, ..) => format!("-- {} is opaque: nothing that was read declares it", printer.head(head)),
            (Sort::Refused, ..) => format!("-- the declaration of {} was refused", printer.head(head)),
            _ => format!("type {} :: {}", printer.head(head), printer.show(constant.kind)),
        }
    }

    /// The lines beneath a declaration's `where`.
    pub fn members(&self, head: Head) -> Vec<String> {
        let Context { store, env, .. } = self.context;
        let mut lines = Vec::new();
        if let Some(family) =
            env.family(head).filter(|family| family.is_closed && store.constant(head).parent.is_none())
        {
            lines.extend(family.equations.iter().take(super::info::MAX_LISTED).map(|equation| self.equation(equation)));
        }
        for &constructor in
            env.data_types.get(&head).iter().flat_map(|data| &data.constructors).take(super::info::MAX_LISTED)
        {
            lines.extend(
                env.constructors
                    .get(&constructor)
                    .map(|found| self.signature(constructor, found.signature(store).qualified(store))),
            );
        }
        let Some(class) = env.classes.get(&head) else { return lines };
        lines.extend(class.families.iter().map(|&family| self.summary(family)));
        lines.extend(class.default_equations.iter().map(|default| format!("type {}", self.equation(default))));
        for (&method, scheme) in
            class.methods.iter().filter_map(|method| Some((method, env.values.get(method)?.signature.as_ref()?)))
        {
            lines.push(self.signature(method, store.qualified(&scheme.context[1..], scheme.body)));
        }
        lines.extend(
            class
                .instances
                .iter()
                .filter(|_| class.is_closed)
                .take(super::info::MAX_LISTED)
                .map(|instance| self.instance(instance)),
        );
        lines
    }

    pub fn whole(&self, head: Head) -> String {
        let members: String = self.members(head).iter().map(|line| format!("\n  {line}")).collect();
        format!("{}{}{members}", self.summary(head), if members.is_empty() { "" } else { " where" })
    }
}
