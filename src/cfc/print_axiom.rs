//! An equation as an axiom of CFC.

use super::{Axiom, Writer};
use crate::types::{Map, Printer, Set, Type};

impl Writer<'_> {
    /// `forall a (r | c : G a ~ r). F (Maybe a) ~ r`. Kinds are written where they alone can choose the equation.
    pub fn axiom(printer: &Printer, axiom: &Axiom) -> String {
        let store = printer.store;
        let wildcards = axiom.variables.iter().filter(|&&variable| store.variable_name(variable) == "_");
        let named: Map<_, _> =
            wildcards.map(|&wildcard| (wildcard, store.fresh("w", store.kind_of(wildcard)))).collect();
        let name_all = |types: &[Type]| types.iter().map(|&ty| store.substitute(ty, &named)).collect();
        let axiom =
            &Axiom { variables: name_all(&axiom.variables), patterns: name_all(&axiom.patterns), ..axiom.clone() };
        let are_variables = |types: &[Type]| types.iter().all(|&ty| store.is_variable(ty));
        let is_by_kind =
            are_variables(&store.visible(axiom.family, &axiom.patterns)) && !are_variables(&axiom.patterns);
        let (with_kinds, mut applied) = (printer.with_kinds(), Set::default());
        let printer = if is_by_kind { &with_kinds } else { printer };
        store.walk(store.family(axiom.family, &axiom.patterns), |part| {
            applied.extend(store.as_app(part).filter(|_| store.has_unknown_head(part)).map(|(_, argument)| argument));
            true
        });
        let (written, hidden) = axiom.variables.split_at(axiom.written_variables);
        let hidden =
            hidden.iter().filter(|_| printer.shows_kinds).map(|&kind| format!("{{{}}}", printer.variable(kind)));
        let binder = |variable: &Type| match applied.contains(variable) && !store.is_variable(store.kind_of(*variable))
        {
            true => printer.binder(*variable),
            false => printer.variable(*variable).to_string(),
        };
        let mut binders: Vec<_> = hidden.chain(written.iter().map(binder)).collect();
        for named in &axiom.assumptions {
            let (variable, evidence) =
                (printer.variable(named.variable), printer.variable(store.fresh("c", Type::ANY)));
            binders.push(format!(
                "({variable} | {evidence} : {})",
                printer.show(store.equality(named.application, named.variable))
            ));
        }
        let proposition = printer.show(store.equality(store.family(axiom.family, &axiom.patterns), axiom.result));
        if binders.is_empty() { proposition } else { format!("forall {}. {proposition}", binders.join(" ")) }
    }
}
