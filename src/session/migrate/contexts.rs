//! The second pass: the guards that loading inferred, written into the text (§7.1).

use super::text::{flat, within};
use crate::env::Semantics;
use crate::session::Session;
use crate::syntax::ast::{Constructor, Declaration, DeclarationForm as Form, TypeExpr};
use crate::syntax::{Span, Token};
use std::ops::Range;

/// Where a declaration's context is, or would be.
struct Slot {
    /// The span under which loading notes what it inferred.
    key: Span,
    range: Range<usize>,
    written: Vec<Span>,
}

/// From the start of the old context to the start of what it qualifies.
fn slot(key: Span, tokens: &[Token], context: Vec<Span>, after: impl Fn(&Token) -> bool) -> Option<Slot> {
    let mut first = tokens.iter().position(after).map_or(0, |marker| marker + 1);
    if tokens.get(first)?.is("forall") {
        first += tokens[first..].iter().position(|token| token.is("."))? + 1;
    }
    let is_past = |token: &Token| context.last().is_some_and(|last| token.span.start >= last.end) && token.is("=>");
    let rest = tokens.iter().position(is_past).map_or(first, |arrow| arrow + 1);
    Some(Slot {
        key,
        range: tokens.get(first)?.span.start as usize..tokens.get(rest)?.span.start as usize,
        written: context,
    })
}

fn slots(declaration: &Declaration, tokens: &[Token], found: &mut Vec<Slot>) {
    let spans = |context: &[TypeExpr]| context.iter().map(|constraint| constraint.span).collect();
    let of_scheme = |key, scheme: &TypeExpr| {
        slot(
            key,
            within(tokens, scheme.span),
            scheme.split_scheme().1.iter().map(|constraint| constraint.span).collect(),
            |_| false,
        )
    };
    let of_constructor = |constructor: &Constructor| {
        slot(constructor.name.span, within(tokens, constructor.span), spans(&constructor.context), |token| {
            constructor.result.is_some() && token.is("::")
        })
    };
    match &declaration.form {
        Form::Signature(names, scheme) => found.extend(of_scheme(names[0].span, scheme)),
        Form::Data(_, body) => found.extend(body.constructors.iter().filter_map(of_constructor)),
        Form::DataInstance(instance) => found.extend(instance.body.constructors.iter().filter_map(of_constructor)),
        Form::Instance(instance) => {
            found.extend(of_scheme(instance.scheme.span, &instance.scheme));
            instance.members.iter().for_each(|member| slots(member, tokens, found));
        }
        Form::Class(header, body) => {
            found.extend(slot(
                header.name.span,
                within(tokens, declaration.span),
                spans(&body.superclasses),
                |token| token.is("class"),
            ));
            body.members.iter().for_each(|member| slots(member, tokens, found));
        }
        _ => {}
    }
}

/// `trial` has loaded `text` with inference on.
pub(super) fn with_inferred(trial: &mut Session, mut text: String) -> String {
    let edits = trial.ask(Semantics::Constrained, "", 0, |ask| {
        let (Some(unit), Some(declared), mut found) = (ask.script.units.last(), ask.world.declared.last(), Vec::new())
        else {
            return Ok(Vec::new());
        };
        unit.module.declarations.iter().for_each(|declaration| slots(declaration, &unit.tokens, &mut found));
        found.dedup_by_key(|slot| slot.range.start);
        let edit = |slot: Slot| {
            let printer = ask.context.env.printer(ask.store, declared.scope);
            let inferred = declared
                .inferred
                .get(&slot.key)?
                .iter()
                .map(|&constraint| printer.within(constraint, false, crate::types::MAX_PRINTED).0);
            let all: Vec<_> =
                slot.written.iter().map(|&span| flat(within(&unit.tokens, span))).chain(inferred).collect();
            Some((
                slot.range,
                if let [only] = &all[..] { format!("{only} => ") } else { format!("({}) => ", all.join(", ")) },
            ))
        };
        Ok(found.into_iter().filter_map(edit).collect())
    });
    let mut edits = edits.unwrap_or_default();
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    edits.into_iter().for_each(|(range, context)| text.replace_range(range, &context));
    text
}
