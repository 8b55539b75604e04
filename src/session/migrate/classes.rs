//! A family that is not total, as a class of its own with an instance for each equation (§7.2).

use super::draft::Exceptions;
use crate::env::{Equation, Family, Lookup, Namespace};
use crate::session::queries::Ask;
use crate::syntax::{Name, Span, name};
use crate::types::{Head, Map, OrderedMap, Printer, Set, Store, Type, Types, Unification, Visibility};

/// An instance's head has its synonyms expanded, which can make it far longer than it was written.
const MAX_HEAD: usize = 5000;

#[derive(Default)]
pub(super) struct Classes {
    names: OrderedMap<Head, String>,
    /// The families whose instances bind their variables.
    explicit: Set<Head>,
    /// The family and the number of each equation that becomes an instance, by where it was written.
    equations: Map<Span, (Head, usize)>,
}

impl Classes {
    /// Names a class for each family of the units that can have one, and notes why the others cannot.
    pub fn choose(ask: &Ask, units: &[usize], exceptions: &Exceptions, notes: &mut Vec<String>) -> Classes {
        let (store, env, mut classes) = (ask.store, ask.context.env, Classes::default());
        let own = units.iter().flat_map(|&unit| &env.scope(ask.world.declared[unit].scope).own);
        for family in own.filter_map(|&(_, head)| env.family(head)) {
            let (head, name) = (family.head, store.name(family.head));
            if family.is_total() || store.constant(head).parent.is_some() || is_shadowed(ask, units, head) {
                continue;
            }
            if let Some(why) = exceptions.kept.get(&name).cloned().or_else(|| obstacle(ask, family)) {
                let class = format!("(class {})", name::prefix(&name));
                notes.push(format!("`{name}` cannot be migrated, and keeps the generated class `{class}`: {why}."));
                continue;
            }
            classes.explicit.extend(exceptions.explicit.contains(&name).then_some(head));
            classes.names.insert(head, classes.free_name(ask, &name));
            classes
                .equations
                .extend(family.equations.iter().enumerate().map(|(number, equation)| (equation.span, (head, number))));
        }
        classes
    }

    /// `CF` for `F`, as in the paper, and `++?` for `++`.
    fn free_name(&self, ask: &Ask, family: &str) -> String {
        let (mut candidate, suffix) =
            if name::is_operator(family) { (format!("{family}?"), '?') } else { (format!("C{family}"), '\'') };
        let is_missing =
            |namespace, name: &str| ask.context.env.lookup(ask.context.scope, namespace, name) == Lookup::Missing;
        while !is_missing(Namespace::Type, &candidate)
            || !is_missing(Namespace::Value, &candidate)
            || self.names.values().any(|taken| *taken == candidate)
        {
            candidate.push(suffix);
        }
        candidate
    }

    pub fn wrapper<'w>(&'w self, ask: &'w Ask, head: Head) -> Option<Wrapper<'w>> {
        let (family, class) = (ask.context.env.family(head)?, self.names.get(&head)?);
        Some(Wrapper { store: ask.store, family, class, binds_variables: self.explicit.contains(&head) })
    }

    pub fn names(&self) -> impl Iterator<Item = (Head, &String)> {
        self.names.iter().map(|(&family, name)| (family, name))
    }

    pub fn equation_at(&self, span: Span) -> Option<(Head, usize)> {
        self.equations.get(&span).copied()
    }
}

/// Whether a later entry at the prompt has declared the name again.
fn is_shadowed(ask: &Ask, units: &[usize], head: Head) -> bool {
    units.len() > 1
        && ask.context.env.lookup(ask.context.scope, Namespace::Type, &ask.store.name(head)).found() != Some(head)
}

fn obstacle(ask: &Ask, family: &Family) -> Option<String> {
    let (store, equations) = (ask.store, &family.equations);
    if equations.iter().any(|equation| ask.printer.anew().within(equation.left(store), false, MAX_HEAD).1) {
        return Some("a left side is too long once its synonyms are expanded".into());
    }
    if store.heads(store.constant(family.head).kind).contains(&Head::ANY) {
        return Some("its kind rests on a name that was not read".into());
    }
    if family.is_closed {
        return equations.is_empty().then(|| "a closed class needs at least one instance".into());
    }
    // Equations may overlap where they agree. Instances may not.
    equations.iter().enumerate().find_map(|(position, equation)| {
        let overlaps = |&other: &usize| {
            other < position && store.unify(equations[other].patterns(), equation.patterns()) == Unification::Unifiable
        };
        let other = family.index.candidates(store, equation.patterns()).find(overlaps)?;
        Some(format!("its equations #{other} and #{position} overlap, which instances of an open class may not"))
    })
}

/// A family and its class, to be printed.
pub(super) struct Wrapper<'w> {
    store: &'w Store,
    pub family: &'w Family,
    class: &'w str,
    /// Its instances give every variable's kind. In `F (f a) = a`, the head alone would leave that of `a` open.
    binds_variables: bool,
}

impl Wrapper<'_> {
    /// The class's header and the family's.
    pub fn opening(&self, printer: &Printer) -> String {
        let (store, Family { head, parameters, injective, .. }) = (self.store, self.family);
        let binders: Vec<_> = self.class_positions().map(|position| annotated(printer, parameters[position])).collect();
        let (left, written) = (store.family(*head, parameters), store.visible(*head, parameters));
        let names: Vec<_> = written.iter().map(|&parameter| printer.show(parameter)).collect();
        let kind = printer.show(store.kind_of(left));
        let determined =
            injective.iter().map(|&position| parameters[position]).filter(|parameter| written.contains(parameter));
        let determined: Vec<_> = determined.map(|parameter| printer.show(parameter)).collect();
        let result = if determined.is_empty() {
            format!(":: {kind}")
        } else {
            let result = printer.variable(store.fresh("r", Type::ANY));
            format!("= ({result} :: {kind}) | {result} -> {}", determined.join(" "))
        };
        format!(
            "class {} where\n  type {} {result}",
            applied(self.class, &binders),
            applied(&store.name(*head), &names)
        )
    }

    /// The parameters that the class takes: the written ones, after any kind that those do not determine.
    fn class_positions(&self) -> impl Iterator<Item = usize> {
        let (store, Family { head, parameters, .. }) = (self.store, self.family);
        let determined = store.variables_and_kinds(&store.visible(*head, parameters));
        let visibilities = store.visibilities(store.constant(*head).kind);
        let is_taken =
            move |(parameter, how): (&Type, _)| how == Visibility::Required || !determined.contains(parameter);
        parameters
            .iter()
            .zip(visibilities)
            .map(is_taken)
            .enumerate()
            .filter(|&(_, is_taken)| is_taken)
            .map(|(position, _)| position)
    }

    /// The two lines of an instance. The right side stays as it was written, so `names` are the variables in it.
    pub fn instance(&self, printer: &Printer, equation: &Equation, right: &str, names: &[Name]) -> [String; 2] {
        let (store, head, (patterns, _)) = (self.store, self.family.head, equation.renamed(self.store));
        let (left, variables) = (store.family(head, &patterns), store.variables_and_kinds(&patterns));
        let (written, is_used) =
            (store.written_variables(left), |variable: &Type| names.contains(&store.variable_name(*variable)));
        let (used, others): (Vec<_>, Vec<_>) = variables.into_iter().partition(is_used);
        // What the user named is printed first, so that no other variable takes its name.
        let named = |variable: &&Type| written.contains(*variable) && store.variable_name(**variable) != "_";
        used.iter()
            .filter(named)
            .chain(used.iter().rev())
            .chain(others.iter().filter(named))
            .for_each(|&variable| _ = printer.variable(variable));
        others
            .iter()
            .filter(|&&variable| store.variable_name(variable) == "_")
            .for_each(|&wildcard| store.rename(wildcard, "w"));
        let visibilities = store.visibilities(store.constant(head).kind);
        let hidden: Types = patterns
            .iter()
            .zip(visibilities)
            .filter(|(_, how)| *how != Visibility::Required)
            .map(|(&kind, _)| kind)
            .collect();
        let is_general = store.variables(&hidden).into_iter().eq(hidden.iter().copied());
        let needs_kinds = !is_general || used.iter().any(|variable| !written.contains(variable));
        let argument = |position: usize| match store.is_ground(store.kind_of(self.family.parameters[position])) {
            false if needs_kinds => annotated(printer, patterns[position]),
            _ => printer.within(patterns[position], true, MAX_HEAD).0,
        };
        let (arguments, mut binders): (Vec<_>, _) = (self.class_positions().map(argument).collect(), String::new());
        if self.binds_variables {
            binders = store
                .variables_and_kinds(&patterns)
                .into_iter()
                .map(|variable| format!(" {}", annotated(printer, variable)))
                .collect();
            binders = format!("forall{binders}. ");
        }
        let left = printer.within(left, false, MAX_HEAD).0;
        [format!("instance {binders}{} where", applied(self.class, &arguments)), format!("  type {left} = {right}")]
    }
}

fn annotated(printer: &Printer, ty: Type) -> String {
    format!("({} :: {})", printer.within(ty, true, MAX_HEAD).0, printer.show(printer.store.kind_of(ty)))
}

fn applied(function: &str, arguments: &[String]) -> String {
    match arguments {
        [left, right] if name::is_operator(function) => format!("{left} {function} {right}"),
        _ => [name::prefix(function)].into_iter().chain(arguments.iter().cloned()).collect::<Vec<_>>().join(" "),
    }
}
