//! The first pass: each family that is not total goes inside a class of its own (§7.2).

use super::text::{flat, laid_out, within};
use crate::env::{Equation, Family, Lookup, Namespace};
use crate::session::loading::Source;
use crate::session::queries::{Ask, Declarations};
use crate::syntax::ast::{Declaration, DeclarationForm as Form, Ident};
use crate::syntax::{Name, Span, name};
use crate::types::{Head, Map, OrderedMap, OrderedSet, Printer, Sort, Type, Types, Unification, Visibility};

#[derive(Default)]
pub(super) struct Draft {
    /// Each paragraph, and the family that it wraps.
    paragraphs: Vec<(String, Option<Name>)>,
    pub notes: Vec<String>,
}

struct Writer<'a> {
    ask: &'a Ask<'a>,
    unit: &'a Source,
    scope: crate::env::ScopeId,
    /// The name of the class for each family that gets one.
    classes: &'a Map<Head, String>,
}

impl Draft {
    pub fn text(&self) -> String {
        self.paragraphs.iter().map(|(text, _)| format!("{text}\n")).collect::<Vec<_>>().join("\n")
    }

    pub fn set_text(&mut self, text: String) {
        self.paragraphs = vec![(text.trim_end().into(), None)];
    }

    pub fn wrapped(&self) -> impl Iterator<Item = &Name> {
        self.paragraphs.iter().filter_map(|(_, family)| family.as_ref())
    }

    pub fn family_at(&self, offset: usize) -> Option<Name> {
        let mut end = 0;
        self.paragraphs
            .iter()
            .find(|(text, _)| {
                end += text.len() + 2;
                offset < end
            })?
            .1
            .clone()
    }

    /// `kept` are the families to leave free-standing, with the reasons.
    pub fn new(ask: &Ask, units: &[usize], kept: &OrderedMap<Name, String>) -> Draft {
        let (store, env, mut draft) = (ask.store, ask.context.env, Draft::default());
        let own = units.iter().flat_map(|&unit| &env.scope(ask.world.declared[unit].scope).own);
        let (mut classes, mut imports) = (Map::default(), OrderedSet::default());
        for family in own
            .filter_map(|&(_, head)| env.family(head))
            .filter(|family| store.constant(family.head).parent.is_none() && !family.is_total())
        {
            let name = store.name(family.head);
            match kept.get(&name).cloned().or_else(|| obstacle(ask, family)) {
                Some(why) => draft.notes.push(format!(
                    "`{name}` cannot be migrated, and keeps the generated class `(class {})`: {why}.",
                    name::prefix(&name)
                )),
                None => _ = classes.insert(family.head, class_name(ask, &name, &classes)),
            }
        }
        for &position in units {
            let writer = Writer {
                ask,
                unit: &ask.script.units[position],
                scope: ask.world.declared[position].scope,
                classes: &classes,
            };
            let refused: Vec<_> = ask.world.declared[position].faults.iter().filter(|fault| fault.is_error()).collect();
            for declaration in &writer.unit.module.declarations {
                let holds = |span: Span| {
                    span.file == declaration.span.file
                        && (declaration.span.start..declaration.span.end).contains(&span.start)
                };
                match refused.iter().find(|fault| holds(fault.span())) {
                    Some(fault) => draft.notes.push(format!(
                        "The declaration at {} cannot be migrated: {}.",
                        ask.script.sources.place(declaration.span),
                        fault.message()
                    )),
                    None if matches!(declaration.form, Form::Import(_)) => {
                        _ = imports.insert(writer.flat(declaration.span))
                    }
                    None => draft.paragraphs.extend(writer.declaration(declaration)),
                }
            }
            imports.extend(writer.missing_imports());
        }
        draft.paragraphs.dedup();
        let opening = [header(&ask.script.units[units[0]]), imports.into_iter().collect::<Vec<_>>().join("\n")];
        draft.paragraphs.splice(..0, opening.into_iter().filter(|text| !text.is_empty()).map(|text| (text, None)));
        draft
    }
}

fn header(unit: &Source) -> String {
    let dialect = unit.dialect;
    let switches = [
        (true, if dialect.poly_kinds { "PolyKinds" } else { "NoPolyKinds" }),
        (dialect.data_kinds, "DataKinds"),
        (!dialect.star_is_type, "NoStarIsType"),
        (!dialect.implicit_prelude, "NoImplicitPrelude"),
        (dialect.magic_hash, "MagicHash"),
    ];
    let extensions: Vec<_> = switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, name)| name).collect();
    let module = unit.module.name.as_ref().map(|name| format!("\nmodule {} where", name.name)).unwrap_or_default();
    format!("{{-# LANGUAGE {} #-}}{module}", extensions.join(", "))
}

/// `CF` for `F`, as in the paper.
fn class_name(ask: &Ask, family: &str, taken: &Map<Head, String>) -> String {
    let stem = if name::is_operator(family) { format!("{family}?") } else { format!("C{family}") };
    let is_free = |candidate: &String| {
        [Namespace::Type, Namespace::Value]
            .iter()
            .all(|&namespace| ask.context.env.lookup(ask.context.scope, namespace, candidate) == Lookup::Missing)
            && taken.values().all(|other| other != candidate)
    };
    let suffix = if name::is_operator(family) { "?" } else { "'" };
    (0..).map(|count| format!("{stem}{}", suffix.repeat(count))).find(is_free).unwrap_or(stem)
}

/// Equations may overlap where they agree. Instances may not.
fn obstacle(ask: &Ask, family: &Family) -> Option<String> {
    if family.is_closed {
        return family.equations.is_empty().then(|| "a closed class needs at least one instance".into());
    }
    family.equations.iter().enumerate().find_map(|(position, equation)| {
        let overlaps = |&other: &usize| {
            other < position
                && ask.store.unify(family.equations[other].patterns(), equation.patterns()) == Unification::Unifiable
        };
        let other = family.index.candidates(ask.store, equation.patterns()).find(overlaps)?;
        Some(format!("its equations #{other} and #{position} overlap, which instances of an open class may not"))
    })
}

impl Writer<'_> {
    fn flat(&self, span: Span) -> String {
        flat(within(&self.unit.tokens, span))
    }

    fn head(&self, name: &Ident) -> Option<Head> {
        self.ask.context.env.lookup(self.scope, Namespace::Type, &name.name).found()
    }

    /// A printer that spells a family's generated class as its new class.
    fn printer(&self) -> Printer<'_> {
        let (store, env) = (self.ask.store, self.ask.context.env);
        Printer::new(store, move |head| match store.sort(head) {
            Sort::ClassOf(family) if self.classes.contains_key(&family) => self.classes[&family].as_str().into(),
            _ => env.spelling(store, self.scope, head),
        })
    }

    /// Imports for the names that printed kinds and expanded synonyms bring in.
    fn missing_imports(&self) -> Vec<String> {
        let (store, env) = (self.ask.store, self.ask.context.env);
        let mut families: Vec<_> = self.classes.keys().filter_map(|&head| env.family(head)).collect();
        families.sort_by_key(|family| family.head);
        let types = families.into_iter().flat_map(|family| {
            family
                .equations
                .iter()
                .flat_map(|equation| [equation.left(store), equation.right])
                .chain([store.constant(family.head).kind])
        });
        let import = |head: Head| {
            let constant = store.constant(head);
            let is_constructor = constant.sort == Sort::Constructor;
            let is_missing =
                env.lookup(self.scope, if is_constructor { Namespace::Value } else { Namespace::Type }, &constant.name)
                    == Lookup::Missing;
            let item = constant
                .parent
                .filter(|_| is_constructor)
                .map_or(format!("type {}", name::prefix(&constant.name)), |parent| {
                    format!("{} (..)", name::prefix(&store.name(parent)))
                });
            let module = match constant.name.as_str() {
                "Type" | "Constraint" => "Data.Kind",
                "Natural" | "Symbol" => "GHC.TypeLits",
                _ => &constant.module,
            };
            let item = if name::is_operator(&constant.name) { &item } else { item.trim_start_matches("type ") };
            (is_missing && !module.is_empty() && head.index() > Head::ARGUMENTS.index()
                || is_missing && head.index() <= Head::CONSTRAINT.index())
            .then(|| format!("import {module} ({item})"))
        };
        types.collect::<Vec<_>>().into_iter().flat_map(|ty| store.heads(ty)).filter_map(import).collect()
    }

    fn declaration(&self, declaration: &Declaration) -> Option<(String, Option<Name>)> {
        let (store, env, tokens) = (self.ask.store, self.ask.context.env, within(&self.unit.tokens, declaration.span));
        let wrapped = |head: Head| self.classes.contains_key(&head).then(|| env.family(head)).flatten();
        Some(match &declaration.form {
            Form::Family(header, body) => match (
                self.head(&header.name).and_then(wrapped),
                self.head(&header.name).and_then(|head| env.family(head)),
            ) {
                (Some(family), _) => (self.class(family), Some(header.name.name.clone())),
                (_, Some(family)) if family.totality == crate::env::Totality::Proved && !body.declared_total => {
                    let equations =
                        body.equations.iter().flatten().map(|equation| format!("\n  {}", self.flat(equation.span)));
                    let opening =
                        flat(&tokens[2..][..tokens[2..].iter().take_while(|token| !token.is("where")).count()]);
                    (format!("type family total {opening} where{}", equations.collect::<String>()), None)
                }
                _ => (laid_out(tokens), None),
            },
            Form::TypeInstance(written) => {
                let mut families = self.classes.keys().filter_map(|&head| env.family(head));
                match families.find_map(|family| {
                    Some((family, family.equations.iter().find(|equation| equation.span == written.span)?))
                }) {
                    Some((family, equation)) => (self.instance(family, equation, ""), Some(store.name(family.head))),
                    None => (laid_out(tokens), None),
                }
            }
            Form::KindSignature(name, _) if self.head(name).and_then(wrapped).is_some() => return None,
            Form::Class(..) | Form::Instance(_) => (self.without_methods(declaration, ""), None),
            Form::Signature(names, ty) => (self.signatures(names, ty.span, "")?, None),
            Form::Data(..) | Form::DataInstance(_) | Form::Synonym(..) | Form::KindSignature(..) | Form::Fixity(..) => {
                (laid_out(tokens), None)
            }
            Form::AssumeTotal(name) => (format!("{{-# TOTAL {} #-}}", name::prefix(name)), None),
            Form::Clause(_) | Form::Import(_) | Form::Inert | Form::Unread(_) => return None,
        })
    }

    /// One line for each name, as each may be given its own context.
    fn signatures(&self, names: &[Ident], ty: Span, indent: &str) -> Option<String> {
        let env = self.ask.context.env;
        let is_read = |name: &&Ident| {
            env.lookup(self.scope, Namespace::Value, &name.name)
                .found()
                .and_then(|head| env.values.get(&head))
                .is_some_and(|value| value.signature.is_some())
        };
        let lines: Vec<_> = names
            .iter()
            .filter(is_read)
            .map(|name| format!("{indent}{} :: {}", name::prefix(&name.name), self.flat(ty)))
            .collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    fn without_methods(&self, declaration: &Declaration, indent: &str) -> String {
        let tokens = within(&self.unit.tokens, declaration.span);
        let members = match &declaration.form {
            Form::Class(_, body) => &body.members[..],
            Form::Instance(instance) => &instance.members[..],
            _ => &[],
        };
        let inner = format!("{indent}  ");
        let line = |member: &Declaration| match &member.form {
            Form::Instance(_) => Some(self.without_methods(member, &inner)),
            Form::Signature(names, ty) if matches!(declaration.form, Form::Class(..)) => {
                self.signatures(names, ty.span, &inner)
            }
            Form::Family(..)
            | Form::TypeInstance(_)
            | Form::DataInstance(_)
            | Form::Fixity(..)
            | Form::AssumeTotal(_) => Some(format!(
                "{inner}{}",
                laid_out(within(&self.unit.tokens, member.span)).replace('\n', &format!("\n{inner}"))
            )),
            _ => None,
        };
        let lines: String = members.iter().filter_map(line).map(|line| format!("\n{line}")).collect();
        let opening = flat(&tokens[..tokens.iter().take_while(|token| !token.is("where")).count()]);
        format!("{indent}{opening}{}{lines}", if lines.is_empty() { "" } else { " where" })
    }

    fn class(&self, family: &Family) -> String {
        let (store, printer) = (self.ask.store, self.printer());
        let (source, class) =
            (Declarations { context: self.ask.context, printer: &printer }, family.head.generated_class());
        // A kind that only the result mentions is a parameter of the class too.
        let parameters: Types = self.class_arguments(family, &family.parameters).into_iter().collect();
        let binder = |&parameter: &Type| {
            format!("({} :: {})", printer.variable(parameter), printer.show(store.kind_of(parameter)))
        };
        let header = applied(&printer.head(class), &parameters.iter().map(binder).collect::<Vec<_>>());
        let instances = family
            .equations
            .iter()
            .filter(|_| family.is_closed)
            .map(|equation| format!("\n\n{}", self.instance(family, equation, "  ")));
        format!(
            "class {header} where\n  type {}{}",
            source.family_header(&printer, family),
            instances.collect::<String>()
        )
    }

    /// The arguments that the class shows: the written ones, after any kind that those do not determine.
    fn class_arguments(&self, family: &Family, arguments: &[Type]) -> Vec<Type> {
        let store = self.ask.store;
        let determined = store.variables_and_kinds(&store.visible(family.head, &family.parameters));
        let visibilities = store.visibilities(store.constant(family.head).kind);
        let is_shown =
            |(parameter, how): &(&Type, Visibility)| *how == Visibility::Required || !determined.contains(*parameter);
        family
            .parameters
            .iter()
            .zip(visibilities)
            .zip(arguments)
            .filter(|(parameter, _)| is_shown(parameter))
            .map(|(_, &argument)| argument)
            .collect()
    }

    fn instance(&self, family: &Family, equation: &Equation, indent: &str) -> String {
        let (store, printer, (patterns, right)) = (self.ask.store, self.printer(), equation.renamed(self.ask.store));
        store
            .variables(&patterns)
            .into_iter()
            .filter(|&variable| store.variable_name(variable) == "_")
            .for_each(|wildcard| store.rename(wildcard, "w"));
        let is_polymorphic = |position: usize| !store.is_ground(store.kind_of(family.parameters[position]));
        // Where the class leaves a kind open and the equation does not, the instance says so.
        let argument = |position: usize| {
            let (pattern, kind) = (patterns[position], store.kind_of(patterns[position]));
            let is_evident = !is_polymorphic(position)
                || store.is_variable(kind)
                    && self.class_arguments(family, &patterns).iter().all(|&other| other != kind)
                || store.is_ground(pattern) && store.as_app(pattern).is_none();
            if is_evident {
                printer.show_argument(pattern)
            } else {
                format!("({} :: {})", printer.show(pattern), printer.show(kind))
            }
        };
        let positions: Types = (0..patterns.len() as u64).filter_map(Type::small).collect();
        let arguments: Vec<_> = self
            .class_arguments(family, &positions)
            .into_iter()
            .filter_map(Type::as_small)
            .map(|position| argument(position as usize))
            .collect();
        let [left, right] = [store.family(family.head, &patterns), right]
            .map(|side| printer.within(side, false, crate::types::MAX_PRINTED).0);
        format!(
            "{indent}instance {} where\n{indent}  type {left} = {right}",
            applied(&printer.head(family.head.generated_class()), &arguments)
        )
    }
}

fn applied(function: &str, arguments: &[String]) -> String {
    [function].into_iter().chain(arguments.iter().map(String::as_str)).collect::<Vec<_>>().join(" ")
}
