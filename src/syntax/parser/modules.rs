//! Module headers, imports and exports.

use super::declarations::{Place, declarations};
use super::input::*;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Import, Item, Module};
use nom::Parser;
use nom::combinator::opt;

pub(super) fn module(input: Input) -> Parsed<Module> {
    let (rest, header) = after("module", (constructor, optional_items, token("where")))(input)?;
    let (name, exports) = header.map_or((None, None), |(name, exports, _)| (Some(name), exports));
    let (rest, declarations) = declarations(rest, Place::Top)?;
    Ok((rest, Module { name, exports, declarations }))
}

pub(super) fn import(input: Input) -> Parsed<Import> {
    let is_boot = input.peek().pragma("SOURCE").is_some();
    let (rest, qualified_before) = input.advance(is_boot.into()).skip("safe").0.skip("qualified");
    let (rest, (_package, module)) = (opt(of_kind(TokenKind::String, "a package")), constructor).parse(rest)?;
    let (rest, qualified_after) = rest.skip("qualified");
    let (rest, alias) = after("as", constructor)(rest)?;
    let (rest, hiding) = rest.skip("hiding");
    let (rest, items) = optional_items(rest)?;
    let (qualified, alias) = (qualified_before || qualified_after, alias.map(|alias| alias.name));
    Ok((rest, Import { module, qualified, alias, hiding, items, is_boot }))
}

/// A list in which commas may be doubled or trail, as they are where CPP has cut entries out.
fn loose_list<'a, T>(input: Input<'a>, item: impl Fn(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, Vec<T>> {
    let (mut input, _) = token("(")(input)?;
    let mut items = Vec::new();
    while !input.sees(")") {
        if input.sees(",") {
            input = input.advance(1);
        } else {
            let (rest, found) = item(input)?;
            items.push(found);
            input = rest;
        }
    }
    Ok((input.advance(1), items))
}

fn optional_items(input: Input) -> Parsed<Option<Vec<Item>>> {
    if input.sees("(") { loose_list(input, item).map(|(rest, items)| (rest, Some(items))) } else { Ok((input, None)) }
}

fn item(input: Input) -> Parsed<Item> {
    if let (rest, Some(module)) = after("module", constructor)(input)? {
        return Ok((rest, Item::Module(module)));
    }
    if (input.sees("pattern") || input.sees("data")) && prefix_name(input.advance(1)).is_ok() {
        return prefix_name.map(Item::Value).parse(input.advance(1));
    }
    let (rest, is_type) = input.skip("type");
    let (rest, name) = prefix_name(rest)?;
    if !is_type && !crate::syntax::name::is_constructor(&name.name) && !rest.sees("(") {
        return Ok((rest, Item::Value(name)));
    }
    let child = |input: Input<'_>| -> bool { input.sees("..") };
    let (rest, children) = match rest.sees("(") {
        true => loose_list(rest, |input| match child(input) {
            true => Ok((input.advance(1), None)),
            false => prefix_name.map(Some).parse(input.skip("type").0),
        })?,
        false => (rest, Vec::new()),
    };
    let all_children = children.iter().any(Option::is_none);
    Ok((rest, Item::Type { name, all_children, children: children.into_iter().flatten().collect() }))
}
