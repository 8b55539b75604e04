//! The first pass over a unit: each type-level declaration as it will stand, but for inferred contexts.

use super::classes::Classes;
use super::draft::Subject;
use super::spelling::Speller;
use super::text::{before, flat, laid_out, within};
use crate::env::{Namespace, ScopeId, Totality};
use crate::session::loading::Source;
use crate::session::queries::Ask;
use crate::syntax::ast::{self, Declaration, DeclarationForm as Form, Ident};
use crate::syntax::{Fault, Span, Token, name};
use crate::types::{Head, Map, OrderedSet};

pub(super) struct Writer<'a> {
    ask: &'a Ask<'a>,
    position: usize,
    unit: &'a Source,
    scope: ScopeId,
    classes: &'a Classes,
    speller: Speller<'a>,
}

impl<'a> Writer<'a> {
    pub fn new(ask: &'a Ask<'a>, position: usize, classes: &'a Classes) -> Self {
        let (unit, scope) = (&ask.script.units[position], ask.world.declared[position].scope);
        Writer { ask, position, unit, scope, classes, speller: Speller::new(ask, scope) }
    }

    /// Leaves out what `constrained` refuses and what is `dropped`, with a note for each.
    pub fn paragraphs(&self, dropped: &Map<Span, String>, notes: &mut Vec<String>) -> Vec<(String, Subject)> {
        let faults: Vec<_> =
            self.ask.world.declared[self.position].faults.iter().filter(|fault| fault.is_error()).collect();
        let (mut paragraphs, mut foreign) = (Vec::new(), OrderedSet::default());
        for declaration in self.unit.module.declarations.iter().filter(|declaration| !self.is_superseded(declaration)) {
            let Span { file, start, end } = declaration.span;
            let is_inside = |fault: &&&Fault| fault.span().file == file && (start..end).contains(&fault.span().start);
            let refusal = faults.iter().find(is_inside).map(|fault| fault.message());
            let why = match &declaration.form {
                Form::Unread(unread) if unread.sort == ast::UnreadSort::Splice => Some("tyfam does not run splices"),
                _ => refusal.or(dropped.get(&declaration.span).map(String::as_str)),
            };
            match why {
                Some(why) => {
                    let place = self.ask.script.sources.place(declaration.span);
                    notes.push(format!("The declaration at {place} cannot be migrated, and is left out: {why}."));
                }
                None => {
                    paragraphs.extend(self.paragraph(declaration));
                    foreign.extend(self.foreign_family(declaration));
                }
            }
        }
        notes.dedup();
        notes.extend(
            foreign
                .into_iter()
                .map(|family| format!("The instances of `{family}` stay as they are, as another module declares it.")),
        );
        paragraphs
    }

    /// The unit's imports, then those that the printed types need.
    pub fn imports(&self) -> Vec<String> {
        let written =
            self.unit.module.declarations.iter().filter(|declaration| matches!(declaration.form, Form::Import(_)));
        written.map(|declaration| flat(self.tokens(declaration.span))).chain(self.speller.imports.take()).collect()
    }

    fn tokens(&self, span: Span) -> &'a [Token] {
        within(&self.unit.tokens, span)
    }

    fn head(&self, name: &str) -> Option<Head> {
        self.ask.context.env.lookup(self.scope, Namespace::Type, name).found()
    }

    /// The name that a type instance gives an equation to.
    fn extended(equation: &ast::Equation) -> Option<&str> {
        let mut left = &equation.left;
        loop {
            left = match &left.form {
                ast::TypeForm::Name(name) => return Some(name),
                ast::TypeForm::Apply(function, _) | ast::TypeForm::Annotated(function, _) => function,
                ast::TypeForm::Infix(_, operators) if operators.len() == 1 => &operators[0],
                _ => return None,
            }
        }
    }

    fn foreign_family(&self, declaration: &'a Declaration) -> Option<&'a str> {
        let Form::TypeInstance(equation) = &declaration.form else { return None };
        let own = &self.ask.context.env.scope(self.scope).module;
        Self::extended(equation)
            .filter(|name| self.head(name).is_some_and(|head| self.ask.store.constant(head).module != *own))
    }

    /// Whether a later entry at the prompt has taken the place of what it declares or extends.
    fn is_superseded(&self, declaration: &Declaration) -> bool {
        let env = self.ask.context.env;
        let (namespace, name) = match &declaration.form {
            _ if self.unit.path.is_some() => return false,
            Form::Data(header, _) | Form::Synonym(header, _) | Form::Class(header, _) | Form::Family(header, _) => {
                (Namespace::Type, header.name.name.as_str())
            }
            Form::KindSignature(name, _) => (Namespace::Type, name.name.as_str()),
            Form::TypeInstance(equation) => (Namespace::Type, Self::extended(equation).unwrap_or_default()),
            Form::Signature(names, _) => (Namespace::Value, names[0].name.as_str()),
            _ => return false,
        };
        env.lookup(self.scope, namespace, name) != env.lookup(self.ask.context.scope, namespace, name)
    }

    fn paragraph(&self, declaration: &Declaration) -> Option<(String, Subject)> {
        let tokens = self.tokens(declaration.span);
        let wrapper = |name: &Ident| self.classes.wrapper(self.ask, self.head(&name.name)?);
        let text = match &declaration.form {
            Form::Family(header, body) => match wrapper(&header.name) {
                Some(wrapper) => {
                    let instances =
                        body.equations.iter().flatten().filter_map(|equation| self.instance(equation, "  "));
                    let parts: Vec<_> = [wrapper.opening(&self.speller.printer())]
                        .into_iter()
                        .chain(instances.map(|(text, _)| text))
                        .collect();
                    return Some((parts.join("\n\n"), Subject::Family(header.name.name.clone())));
                }
                None => self.free_standing(&header.name, body, tokens),
            },
            Form::TypeInstance(equation) => match self.instance(equation, "") {
                Some(paragraph) => return Some(paragraph),
                None => laid_out(tokens),
            },
            Form::KindSignature(name, _) if wrapper(name).is_some() => return None,
            Form::Class(..) | Form::Instance(_) => self.without_methods(declaration, ""),
            Form::Signature(names, ty) => self.signatures(names, ty.span, "")?,
            Form::Data(..) | Form::DataInstance(_) | Form::Synonym(..) | Form::KindSignature(..) | Form::Fixity(..) => {
                laid_out(tokens)
            }
            Form::AssumeTotal(name) => format!("{{-# TOTAL {} #-}}", name::prefix(name)),
            Form::Clause(_) | Form::Import(_) | Form::Inert | Form::Unread(_) => return None,
        };
        Some((text, Subject::Other(declaration.span)))
    }

    /// A family that gets no class. One that the checker proves total now says so.
    fn free_standing(&self, name: &Ident, body: &ast::FamilyBody, tokens: &[Token]) -> String {
        let family = self.head(&name.name).and_then(|head| self.ask.context.env.family(head));
        if body.declared_total || family.is_none_or(|family| family.totality != Totality::Proved) {
            return laid_out(tokens);
        }
        let equations =
            body.equations.iter().flatten().map(|equation| format!("\n  {}", flat(self.tokens(equation.span))));
        format!("type family total {} where{}", flat(before("where", &tokens[2..])), equations.collect::<String>())
    }

    /// The instance that an equation becomes, if its family gets a class.
    fn instance(&self, written: &ast::Equation, indent: &str) -> Option<(String, Subject)> {
        let ((head, number), tokens, mut free) =
            (self.classes.equation_at(written.span)?, self.tokens(written.span), Vec::new());
        let (wrapper, right) =
            (self.classes.wrapper(self.ask, head)?, flat(tokens.get(before("=", tokens).len() + 1..)?));
        written.right.free_variables(&mut free);
        let names: Vec<_> = free.into_iter().map(|variable| variable.name).collect();
        let [opening, equation] =
            wrapper.instance(&self.speller.printer(), &wrapper.family.equations[number], &right, &names);
        Some((format!("{indent}{opening}\n{indent}{equation}"), Subject::Family(self.ask.store.name(head))))
    }

    /// One line for each name, as each may be given its own context.
    fn signatures(&self, names: &[Ident], ty: Span, indent: &str) -> Option<String> {
        let env = self.ask.context.env;
        let is_read = |name: &&Ident| {
            let value =
                env.lookup(self.scope, Namespace::Value, &name.name).found().and_then(|head| env.values.get(&head));
            value.is_some_and(|value| value.signature.is_some())
        };
        let line = |name: &Ident| format!("{indent}{} :: {}", name::prefix(&name.name), flat(self.tokens(ty)));
        let lines: Vec<_> = names.iter().filter(is_read).map(line).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// A class or an instance with its type-level members alone.
    fn without_methods(&self, declaration: &Declaration, indent: &str) -> String {
        let (members, is_class) = match &declaration.form {
            Form::Class(_, body) => (&body.members[..], true),
            Form::Instance(instance) => (&instance.members[..], false),
            _ => (&[][..], false),
        };
        let inner = format!("{indent}  ");
        let line = |member: &Declaration| match &member.form {
            Form::Instance(_) => Some(format!("\n{}", self.without_methods(member, &inner))),
            Form::Signature(names, ty) if is_class => self.signatures(names, ty.span, &inner),
            Form::Family(..)
            | Form::TypeInstance(_)
            | Form::DataInstance(_)
            | Form::Fixity(..)
            | Form::AssumeTotal(_) => {
                Some(format!("{inner}{}", laid_out(self.tokens(member.span)).replace('\n', &format!("\n{inner}"))))
            }
            _ => None,
        };
        let lines: String = members.iter().filter_map(line).map(|line| format!("\n{line}")).collect();
        let opening = flat(before("where", self.tokens(declaration.span)));
        format!("{indent}{opening}{}{lines}", if lines.is_empty() { "" } else { " where" })
    }
}
