//! The methods of derived instances, and the selectors of records, written as the source that they stand for.
//! That source sees the Prelude, and calls a type's constructors `K0`, `K1` and so on.

use super::Program;
use super::surface::{Definition, Inferer, Signature};
use super::typed::{Binding, Inferred};
use crate::env::{Constructor, Instance};
use crate::syntax::ast::Declaration;
use crate::syntax::parser::{self, Star};
use crate::syntax::{Dialect, Fault, FileId, Name, Outcome, deep, lex, name, quote_string};
use crate::types::{Head, Map, Store, Type};
use std::rc::Rc;

type Constructors<'a> = Vec<(Head, &'a Constructor)>;

fn parse(lines: &[String]) -> Vec<Declaration> {
    parser::module(lex(&lines.join("\n"), 0, FileId::default(), Dialect::default()), Star::IsType)
        .map(|module| module.declarations)
        .unwrap_or_default()
}

/// `(K2 a0 a1)`
fn pattern(position: usize, constructor: &Constructor, prefix: &str) -> String {
    format!(
        "(K{position}{})",
        (0..constructor.fields.len()).map(|field| format!(" {prefix}{field}")).collect::<String>()
    )
}

/// Clauses that compare two values of one constructor, field by field, until a result is not `unit`.
fn comparisons(constructors: &Constructors, method: &str, unit: &str) -> Vec<String> {
    let clause = |(position, (_, constructor)): (usize, &(Head, &Constructor))| {
        let fields =
            (0..constructor.fields.len()).map(|field| format!("case {method} a{field} b{field} of {{ {unit} -> "));
        let (left, right, ends) = (
            pattern(position, constructor, "a"),
            pattern(position, constructor, "b"),
            "; other -> other }".repeat(constructor.fields.len()),
        );
        format!("{method} {left} {right} = {}{unit}{ends}", fields.collect::<String>())
    };
    constructors.iter().enumerate().map(clause).collect()
}

fn show_clause(store: &Store, position: usize, head: Head, constructor: &Constructor) -> String {
    let (constant, text) = (store.constant(head), |text: &str| format!("showString {}", quote_string(text)));
    let (fields, own) = (0..constructor.fields.len(), name::prefix(&constant.name));
    let (precedence, parts): (u8, Vec<_>) = if !constructor.labels.is_empty() {
        let field = |field: usize| {
            format!(
                "{} . showsPrec 0 a{field}",
                text(&format!(
                    "{}{} = ",
                    if field == 0 { "" } else { ", " },
                    name::prefix(&store.name(constructor.labels[field]))
                ))
            )
        };
        (10, [text(&format!("{own} {{"))].into_iter().chain(fields.map(field)).chain([text("}")]).collect())
    } else if name::is_operator(&constant.name) && fields.len() == 2 {
        let operand = |field| format!("showsPrec {} a{field}", constant.fixity.precedence + 1);
        (constant.fixity.precedence, vec![operand(0), text(&format!(" {} ", constant.name)), operand(1)])
    } else {
        (
            if fields.is_empty() { 11 } else { 10 },
            [text(&own)]
                .into_iter()
                .chain(fields.map(|field| format!("showChar ' ' . showsPrec 11 a{field}")))
                .collect(),
        )
    };
    format!(
        "showsPrec d {} = showParen (d > {precedence}) ({})",
        pattern(position, constructor, "a"),
        parts.join(" . ")
    )
}

/// `fromEnum` and `toEnum`, and the enumerations that stop at the last constructor.
fn enumeration(count: usize) -> Vec<String> {
    let last = count.saturating_sub(1);
    let mut lines: Vec<_> = (0..count).map(|position| format!("fromEnum K{position} = {position}")).collect();
    lines.extend((0..count).map(|position| format!("toEnum {position} = K{position}")));
    lines.push(format!("enumFrom x = enumFromTo x K{last}"));
    lines.push(format!("enumFromThen x y = enumFromThenTo x y (if fromEnum y < fromEnum x then K0 else K{last})"));
    lines
}

/// The function that applies `f` wherever `mapped` stands in a type.
fn mapper(store: &Store, ty: Type, mapped: Type) -> String {
    let tuple = store.as_constructed(ty).filter(|(head, _)| head.as_tuple().is_some());
    match (tuple, store.as_app(ty)) {
        _ if ty == mapped => "f".into(),
        _ if !store.mentions(ty, mapped) => "id".into(),
        (Some((_, parts)), _) => {
            let names: Vec<_> = (0..parts.len()).map(|position| format!("p{position}")).collect();
            let mapped =
                parts.iter().zip(&names).map(|(&part, name)| format!("{} {name}", mapper(store, part, mapped)));
            format!("(\\({}) -> ({}))", names.join(", "), mapped.collect::<Vec<_>>().join(", "))
        }
        (_, Some((_, last))) => format!("(fmap {})", deep(|| mapper(store, last, mapped))),
        _ => "id".into(),
    }
}

fn map_clause(store: &Store, position: usize, constructor: &Constructor) -> String {
    let mapped = store.as_app(constructor.scheme.body).map_or(Type::ANY, |(_, last)| last);
    let fields =
        constructor.fields.iter().enumerate().map(|(field, &ty)| format!(" ({} a{field})", mapper(store, ty, mapped)));
    format!("fmap f {} = K{position}{}", pattern(position, constructor, "a"), fields.collect::<String>())
}

impl<'p> Program<'p> {
    /// The constructors that a value of this type may have.
    fn constructors_of(&self, ty: Type) -> (Constructors<'p>, Map<Name, Head>) {
        let (store, env) = (self.context.store, self.context.env);
        let heads = store
            .as_constructed(ty)
            .and_then(|(data, _)| env.data_types.get(&data))
            .into_iter()
            .flat_map(|data| &data.constructors);
        let is_possible = |(_, constructor): &(Head, &Constructor)| {
            let mut result = constructor.scheme.body;
            while store.spine(result).1.len() > store.spine(ty).1.len() {
                result = store.as_app(result).map_or(ty, |(function, _)| function);
            }
            !matches!(store.unify(&[result], &[ty]), crate::types::Unification::Clash(..))
        };
        let constructors: Constructors =
            heads.filter_map(|head| Some((*head, &**env.constructors.get(head)?))).filter(is_possible).collect();
        let aliases = constructors
            .iter()
            .enumerate()
            .map(|(position, &(head, _))| (format!("K{position}").into(), head))
            .collect();
        (constructors, aliases)
    }

    pub(super) fn derived_members(&self, instance: &Instance) -> (Rc<[Declaration]>, Map<Name, Head>) {
        let (store, (constructors, aliases)) =
            (self.context.store, self.constructors_of(instance.arguments.last().copied().unwrap_or(Type::ANY)));
        let numbered = || constructors.iter().enumerate();
        let mut lines = Vec::new();
        match store.name(instance.class).as_str() {
            _ if !self.context.env.is_bundled(store, instance.class) => {}
            "Functor" => {
                lines.extend(numbered().map(|(position, (_, constructor))| map_clause(store, position, constructor)))
            }
            "Enum" => lines = enumeration(constructors.len()),
            "Bounded" => {
                for (method, end) in [("minBound", numbered().next()), ("maxBound", numbered().next_back())] {
                    lines.extend(end.map(|(position, (_, constructor))| {
                        format!("{method} = K{position}{}", format!(" {method}").repeat(constructor.fields.len()))
                    }));
                }
            }
            "Eq" => {
                lines.extend(comparisons(&constructors, "(==)", "True").into_iter().chain(["(==) _ _ = False".into()]))
            }
            "Ord" => {
                let tags: Vec<_> = numbered()
                    .map(|(position, (_, constructor))| {
                        format!("{} -> {position}", pattern(position, constructor, "a"))
                    })
                    .collect();
                let tag = |variable| format!("((case {variable} of {{ {} }}) :: Int)", tags.join("; "));
                lines.extend(comparisons(&constructors, "compare", "EQ").into_iter().chain([format!(
                    "compare x y = compare {} {}",
                    tag("x"),
                    tag("y")
                )]));
            }
            "Show" => lines.extend(
                numbered().map(|(position, &(head, constructor))| show_clause(store, position, head, constructor)),
            ),
            _ => {}
        }
        (parse(&lines).into(), aliases)
    }

    pub(super) fn field_selector(&'p self, label: Head) -> Outcome<Inferred> {
        let (store, span) = (self.context.store, self.context.store.constant(label).span);
        let value = self.context.env.values.get(&label);
        let Some((scope, scheme)) = value.and_then(|value| Some((value.scope, value.signature.clone()?))) else {
            return Err(Fault::new(span, "a field of an existential type has no selector").consequent());
        };
        let (constructors, aliases) =
            self.constructors_of(store.as_arrow(scheme.body).map_or(Type::ANY, |(record, _)| record));
        let clause = |(position, (_, constructor)): (usize, &(Head, &Constructor))| {
            Some(format!(
                "{} {} = a{}",
                name::prefix(&store.name(label)),
                pattern(position, constructor, "a"),
                constructor.labels.iter().position(|&known| known == label)?
            ))
        };
        let declarations = parse(&constructors.iter().enumerate().filter_map(clause).collect::<Vec<_>>());
        let crate::env::Definition::Clauses(clauses) = crate::declare::definition(&declarations, &store.name(label))
        else {
            return Err(Fault::new(span, "this field has no selector").consequent());
        };
        let mut inferer = Inferer::new(self, scope);
        inferer.aliases = aliases;
        let body = inferer.signed(&Definition::of(&clauses, None), &Signature::opaque(scheme.clone(), Some(span)))?;
        Ok(Inferred { binding: Binding { variable: Type::ANY, scheme, body }, solution: inferer.conclude()? })
    }
}
