//! nom parsers over tokens. Each entry point reads its whole input.

mod core;
mod core_operators;
mod data;
mod declarations;
mod definitions;
mod expressions;
mod input;
mod modules;
mod patterns;
mod sequences;
mod types;

pub(crate) use input::Star;

use super::ast::{Module, TypeExpr};
use super::core_ast::{CoercionExpr, CoreExpr, Sequent};
use super::term_ast::Expr;
use super::{Outcome, Token, TokenKind, layout};
use input::{Input, Parsed};

fn whole<T>(tokens: &[Token], star: Star, parser: impl for<'a> FnOnce(Input<'a>) -> Parsed<'a, T>) -> Outcome<T> {
    let input = Input::new(tokens, star);
    let ended = parser(input).and_then(|(rest, found)| match rest.peek().kind {
        TokenKind::End => Ok((rest, found)),
        _ => rest.expected("the end of the input"),
    });
    ended.map(|(_, found)| found).map_err(|error| input.fault(error))
}

pub(crate) fn module(mut tokens: Vec<Token>, star: Star) -> Outcome<Module> {
    tokens.retain(|token| ["LANGUAGE", "OPTIONS", "OPTIONS_GHC"].iter().all(|keyword| token.pragma(keyword).is_none()));
    let has_header = tokens[0].is("module");
    whole(&layout::resolve(tokens, !has_header), star, modules::module)
}

pub(crate) fn type_expr(tokens: &[Token]) -> Outcome<TypeExpr> {
    whole(tokens, Star::ByPosition, types::annotated_type)
}

/// `[P =>] A ~ B`, in which `~` binds less tightly than `->`, as it does not in Haskell.
pub(crate) fn equality(tokens: &[Token]) -> Outcome<TypeExpr> {
    let mut depth = 0;
    let outermost = (0..tokens.len()).filter(|&at| {
        depth +=
            i32::from(tokens[at].is("(") || tokens[at].is("[")) - i32::from(tokens[at].is(")") || tokens[at].is("]"));
        depth == 0
    });
    let outermost: Vec<_> = outermost.collect();
    let all = |text| outermost.iter().copied().filter(move |&at| tokens[at].is(text));
    let (start, end) = (all("=>").next_back().map_or(0, |arrow| arrow + 1), tokens.len() - 1);
    let tilde = all("~").find(|&at| start < at && at + 1 < end);
    let Some(tilde) = tilde.filter(|_| all("->").any(|at| at > start) && all("forall").next().is_none()) else {
        return type_expr(tokens);
    };
    let bracket = |text: &str, at: usize| Token { kind: TokenKind::Reserved, text: text.into(), ..tokens[at].clone() };
    let side = |from, to| [&[bracket("(", from)], &tokens[from..to], &[bracket(")", to - 1)]].concat();
    type_expr(
        &[&tokens[..start], &side(start, tilde), &tokens[tilde..=tilde], &side(tilde + 1, end), &tokens[end..]]
            .concat(),
    )
}

pub(crate) fn expression(tokens: Vec<Token>) -> Outcome<Expr> {
    whole(&layout::resolve(tokens, false), Star::ByPosition, expressions::expression)
}

pub(crate) fn coercion(tokens: &[Token]) -> Outcome<Sequent<CoercionExpr>> {
    whole(&core_operators::with_operators(tokens, false), Star::ByPosition, |input| {
        core::sequent(input, core::coercion)
    })
}

pub(crate) fn core_term(tokens: &[Token]) -> Outcome<Sequent<CoreExpr>> {
    whole(&core_operators::with_operators(tokens, true), Star::ByPosition, |input| core::sequent(input, core::term))
}

/// The extensions that a file's pragmas name.
pub(crate) fn extensions(tokens: &[Token]) -> Vec<String> {
    let named = tokens.iter().filter_map(|token| token.pragma("LANGUAGE")).flatten();
    let options = tokens.iter().filter_map(|token| token.pragma("OPTIONS_GHC").or(token.pragma("OPTIONS"))).flatten();
    let flags = options.filter_map(|option| if option == "-cpp" { Some("CPP") } else { option.strip_prefix("-X") });
    named.chain(flags).map(String::from).collect()
}
