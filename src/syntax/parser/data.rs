//! The constructors and deriving clauses of `data` and `newtype`.

use super::input::*;
use super::types::*;
use crate::syntax::ast::{Constructor, DataBody, Derived, Ident, TypeExpr, TypeForm};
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
    let (input, derived) = deriving_clauses(input)?;
    deriving.extend(derived);
    Ok((input, DataBody { constructors, deriving, is_newtype }))
}

/// `[context =>]`
pub(super) fn optional_context(input: Input) -> Parsed<Vec<TypeExpr>> {
    match terminated(infix_type, token("=>")).parse(input) {
        Ok((rest, context)) => Ok((rest, context_items(context))),
        Err(_) => Ok((input, Vec::new())),
    }
}

fn record_fields(input: Input) -> Parsed<(Vec<Ident>, Vec<TypeExpr>)> {
    let (rest, groups) = bracketed(input, ("{", "}"), (separated(",", prefix_name), token("::"), type_expr))?;
    let fields =
        groups.into_iter().flat_map(|(labels, _, ty)| labels.into_iter().map(move |label| (label, ty.clone())));
    Ok((rest, fields.unzip()))
}

fn plain_constructor(input: Input) -> Parsed<Constructor> {
    let (rest, (binders, context, written)) = (explicit_binders, optional_context, infix_type).parse(input)?;
    let (name, fields) = as_application(&written)?;
    let (rest, (labels, fields)) =
        if rest.sees("{") { record_fields(rest)? } else { (rest, (Vec::new(), fields.into_iter().cloned().collect())) };
    Ok((rest, Constructor { name, binders, context, fields, labels, result: None, span: input.span_until(rest) }))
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
    let shared = Constructor { name: names[0].clone(), binders, context, fields, labels, result, span };
    Ok((rest, names.into_iter().map(|name| Constructor { name, ..shared.clone() }).collect()))
}

pub(super) fn deriving_strategy(input: Input) -> (Input, bool) {
    let is_named = ["stock", "newtype", "anyclass"].iter().any(|strategy| input.sees(strategy));
    (input.advance(is_named.into()), input.sees("anyclass"))
}

fn deriving_clauses(input: Input) -> Parsed<Vec<Derived>> {
    many_while(|input| input.sees("deriving"), deriving_clause).map(|clauses| clauses.concat()).parse(input)
}

fn deriving_clause(input: Input) -> Parsed<Vec<Derived>> {
    let (rest, anyclass) = deriving_strategy(input.advance(1));
    let (rest, (classes, via)) = (atom, after("via", type_expr)).parse(rest)?;
    let ignores_fields = anyclass || via.is_some();
    Ok((rest, context_items(classes).into_iter().map(|class| Derived { class, ignores_fields }).collect()))
}
