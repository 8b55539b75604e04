//! The constructors and deriving clauses of `data` and `newtype`.

use super::input::*;
use super::types::*;
use crate::syntax::Token;
use crate::syntax::ast::{Constructor, DataBody, Derived, Ident, Strategy, Strictness, TypeExpr, TypeForm};
use nom::Parser;
use nom::combinator::opt;
use nom::sequence::terminated;

pub(super) fn data_body(input: Input, is_newtype: bool) -> Parsed<DataBody> {
    let mut deriving = Vec::new();
    let (input, constructors) = if let (rest, true) = input.skip("where") {
        // An indented `deriving` can be an item of the block, or the tail of its last item.
        let (rest, groups) = block(rest, |input| {
            let (input, group) = if input.sees("deriving") { (input, Vec::new()) } else { gadt_constructors(input)? };
            let (input, derived) = deriving_clauses(input)?;
            deriving.extend(derived);
            Ok((input, group))
        })?;
        (rest, groups.concat())
    } else {
        after("=", separated("|", plain_constructor)).map(Option::unwrap_or_default).parse(input)?
    };
    let wraps = |only: &Constructor| {
        only.fields.len() == 1 && only.context.is_empty() && (only.binders.is_none() || only.result.is_some())
    };
    if let Some(last) = constructors.last().filter(|&last| is_newtype && (constructors.len() > 1 || !wraps(last))) {
        return Err(refuse(last.span, "a newtype has one constructor, with one field and no `forall` or context"));
    }
    let (input, derived) = deriving_clauses(input)?;
    deriving.extend(derived);
    Ok((input, DataBody { constructors, deriving, is_newtype, is_type_data: false }))
}

/// The parser of types passes over these marks, so they are found among the constructor's tokens.
fn strictness(tokens: &[Token], fields: &[TypeExpr]) -> Vec<Strictness> {
    let mark = |field: &TypeExpr| {
        let first = tokens.partition_point(|token| token.span.start < field.span.start);
        let mut before = tokens[..first].iter().rev().peekable();
        let is_strict = before.next_if(|mark| mark.is("!") || mark.is("~")).map(|mark| mark.is("!"));
        Strictness { is_unpacked: before.next().and_then(packing), is_strict }
    };
    fields.iter().map(mark).collect()
}

/// `[context =>]`
pub(super) fn optional_context(input: Input) -> Parsed<Vec<TypeExpr>> {
    match terminated(infix_type, token("=>")).parse(input) {
        Ok((rest, context)) => Ok((rest, context_items(context))),
        Err(_) => Ok((input, Vec::new())),
    }
}

fn record_fields(input: Input) -> Parsed<(Vec<Ident>, Vec<TypeExpr>)> {
    let (rest, groups) =
        bracketed(input, ("{", "}"), (terminated(separated(",", prefix_name), multiplicity), token("::"), type_expr))?;
    let fields =
        groups.into_iter().flat_map(|(labels, _, ty)| labels.into_iter().map(move |label| (label, ty.clone())));
    Ok((rest, fields.unzip()))
}

fn plain_constructor(input: Input) -> Parsed<Constructor> {
    let (rest, (binders, context, written)) = (explicit_binders, optional_context, infix_type).parse(input)?;
    let (name, fields) = as_application(&written)?;
    let (rest, (labels, fields)) =
        if rest.sees("{") { record_fields(rest)? } else { (rest, (Vec::new(), fields.into_iter().cloned().collect())) };
    let (strictness, span) = (strictness(input.tokens_until(rest), &fields), input.span_until(rest));
    Ok((rest, Constructor { name, binders, context, fields, labels, strictness, result: None, span }))
}

fn gadt_constructors(input: Input) -> Parsed<Vec<Constructor>> {
    let (rest, (names, _, mut binders, mut context)) =
        (separated(",", prefix_name), token("::"), explicit_binders, optional_context).parse(input)?;
    let (rest, record) = opt(terminated(record_fields, token("->"))).parse(rest)?;
    let (labels, mut fields) = record.unwrap_or_default();
    let (rest, signature) = type_expr(rest)?;
    let (inner_binders, inner_context, mut result) = signature.split_scheme();
    if let Some(inner) = inner_binders {
        binders.get_or_insert_default().extend_from_slice(inner);
    }
    context.extend(inner_context.into_iter().cloned());
    while let TypeForm::Arrow(field, rest) = &result.form {
        fields.push((**field).clone());
        result = rest;
    }
    let (result, span) = (Some(result.clone()), input.span_until(rest));
    let strictness = strictness(input.tokens_until(rest), &fields);
    let shared = Constructor { name: names[0].clone(), binders, context, fields, labels, strictness, result, span };
    Ok((rest, names.into_iter().map(|name| Constructor { name, ..shared.clone() }).collect()))
}

pub(super) fn deriving_strategy(input: Input) -> (Input, Strategy) {
    let named = [("stock", Strategy::Stock), ("newtype", Strategy::Newtype), ("anyclass", Strategy::AnyClass)];
    let found = named.into_iter().find(|(word, _)| input.sees(word));
    found.map_or((input, Strategy::Unnamed), |(_, strategy)| (input.advance(1), strategy))
}

fn deriving_clauses(input: Input) -> Parsed<Vec<Derived>> {
    many_while(|input| input.sees("deriving"), deriving_clause).map(|clauses| clauses.concat()).parse(input)
}

fn deriving_clause(input: Input) -> Parsed<Vec<Derived>> {
    let (rest, named) = deriving_strategy(input.advance(1));
    let (rest, (classes, via)) = (atom, after("via", type_expr)).parse(rest)?;
    let strategy = via.map_or(named, Strategy::Via);
    Ok((rest, context_items(classes).into_iter().map(|class| Derived { class, strategy: strategy.clone() }).collect()))
}
