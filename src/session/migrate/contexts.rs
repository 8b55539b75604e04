//! The second pass: the guards that loading inferred, written into the text (§7.1).

use super::draft::Draft;
use super::spelling::Speller;
use super::text::{before, flat, unbracketed, within};
use crate::declare::Declared;
use crate::session::queries::Ask;
use crate::syntax::ast::{Constructor, DataBody, Declaration, DeclarationForm as Form, Strategy, TypeExpr};
use crate::syntax::{Span, Token};
use crate::types::Type;
use std::ops::Range;

/// A guard has its synonyms expanded, which can make it far longer than anything that was written.
const MAX_GUARD: usize = 5000;

struct Editor<'e> {
    ask: &'e Ask<'e>,
    tokens: &'e [Token],
    declared: &'e Declared,
    notes: Vec<String>,
    edits: Vec<(Range<usize>, String)>,
    speller: Speller<'e>,
}

/// `ask` has loaded the draft's text with inference on.
pub(super) fn write_inferred(ask: &Ask, draft: &mut Draft) {
    let (Some(unit), Some(declared)) = (ask.script.units.last(), ask.world.declared.last()) else { return };
    let speller = Speller::new(ask, declared.scope);
    let mut editor = Editor { ask, tokens: &unit.tokens, declared, notes: Vec::new(), edits: Vec::new(), speller };
    unit.module.declarations.iter().for_each(|declaration| editor.declaration(declaration));
    let Editor { edits, speller, notes, .. } = editor;
    draft.edit(edits);
    draft.notes.extend(notes);
    speller.imports.take().iter().for_each(|line| draft.import(line));
}

impl Editor<'_> {
    fn declaration(&mut self, declaration: &Declaration) {
        let tokens = within(self.tokens, declaration.span);
        match &declaration.form {
            Form::Signature(names, scheme) => self.scheme(names[0].span, scheme),
            Form::Data(_, body) => self.data(body, tokens),
            Form::DataInstance(instance) => self.data(&instance.body, tokens),
            Form::Instance(instance) => {
                self.scheme(instance.scheme.span, &instance.scheme);
                instance.members.iter().for_each(|member| self.declaration(member));
            }
            Form::Class(header, body) => {
                self.extend_context(header.name.span, &tokens[1..], body.superclasses.iter().collect());
                body.members.iter().for_each(|member| self.declaration(member));
            }
            _ => {}
        }
    }

    fn scheme(&mut self, key: Span, scheme: &TypeExpr) {
        self.extend_context(key, within(self.tokens, scheme.span), scheme.split_scheme().1);
    }

    fn data(&mut self, body: &DataBody, tokens: &[Token]) {
        let (edits, mut constructors) = (self.edits.len(), body.constructors.iter().collect::<Vec<_>>());
        // `A, B :: T` has one context for both.
        constructors.dedup_by_key(|constructor| constructor.span);
        for &Constructor { ref name, ref context, ref result, span, .. } in constructors {
            let own = within(self.tokens, span);
            let skipped = if result.is_some() { before("::", own).len() + 1 } else { 0 };
            self.extend_context(name.span, &own[skipped..], context.iter().collect());
        }
        if body.is_newtype && self.edits.len() > edits {
            self.edits.push((tokens[0].span.start as usize..tokens[0].span.end as usize, "data".into()));
            let name = &body.constructors[0].name.name;
            self.notes.push(format!("The newtype of `{name}` becomes `data`, as it must hold its guard (§7.3)."));
        }
        let needs_context =
            body.deriving.iter().any(|derived| self.declared.inferred.contains_key(&derived.class.span));
        if needs_context && tokens[0].column == 1 {
            self.derive_apart(body, tokens);
        }
    }

    /// A `deriving` clause has no place for a context, so each of its classes gets a declaration.
    fn derive_apart(&mut self, body: &DataBody, tokens: &[Token]) {
        let (env, mut lines) = (self.ask.context.env, String::new());
        for derived in &body.deriving {
            let mut instances =
                self.declared.instances.iter().map(|(class, position)| &env.classes[class].instances[*position]);
            let Some(instance) = instances.find(|instance| instance.span == derived.class.span) else { continue };
            let strategy = match &derived.strategy {
                Strategy::Unnamed | Strategy::Stock => String::new(),
                Strategy::AnyClass => "anyclass ".into(),
                Strategy::Newtype => "newtype ".into(),
                Strategy::Via(model) => format!("via ({}) ", flat(within(self.tokens, model.span))),
            };
            lines += &format!(
                "\nderiving {strategy}instance {}",
                self.show(instance.scheme(self.ask.store)).unwrap_or_default()
            );
        }
        if let (Some(kept), Some(last)) = (before("deriving", tokens).last(), tokens.last()) {
            self.edits.push((kept.span.end as usize..last.span.end as usize, lines));
        }
    }

    /// The type's text, unless it is too long or the module has no way to name a part of it.
    fn show(&self, ty: Type) -> Option<String> {
        let (text, is_cut) = self.speller.printer().within(ty, false, MAX_GUARD);
        (!self.speller.has_failed.take() && !is_cut).then_some(text)
    }

    /// Adds what loading inferred under `key` to the context that is `written` at the start of the tokens, after any
    /// `forall`. A generated guard that cannot be named is left for loading to infer, as it always does.
    fn extend_context(&mut self, key: Span, tokens: &[Token], written: Vec<&TypeExpr>) {
        let declared = self.declared;
        let added: Vec<_> =
            declared.inferred.get(&key).into_iter().flatten().filter_map(|&guard| self.show(guard)).collect();
        let first =
            if tokens.first().is_some_and(|first| first.is("forall")) { before(".", tokens).len() + 1 } else { 0 };
        let is_last_arrow =
            |token: &Token| token.is("=>") && written.last().is_some_and(|last| token.span.start >= last.span.end);
        let rest = tokens.iter().position(is_last_arrow).map_or(first, |arrow| arrow + 1);
        let (Some(first), Some(rest), false) = (tokens.get(first), tokens.get(rest), added.is_empty()) else { return };
        let old = written.iter().map(|constraint| flat(unbracketed(within(self.tokens, constraint.span))));
        let context = match &old.chain(added).collect::<Vec<_>>()[..] {
            [only] => format!("{only} => "),
            all => format!("({}) => ", all.join(", ")),
        };
        self.edits.push((first.span.start as usize..rest.span.start as usize, context));
    }
}
