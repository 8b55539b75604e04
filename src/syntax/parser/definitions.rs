//! Signatures and the clauses of definitions.

use super::declarations::fixity;
use super::expressions::expression;
use super::input::*;
use super::patterns::{atomic_pattern, pattern, pattern_operand, sees_atomic_pattern};
use super::sequences::qualifier;
use super::types::type_expr;
use crate::syntax::Fault;
use crate::syntax::ast::{Declaration, DeclarationForm, Ident, Unread, UnreadSort};
use crate::syntax::name::is_constructor;
use crate::syntax::term_ast::*;
use nom::Parser;
use std::rc::Rc;

pub(super) fn local_declarations(input: Input) -> Parsed<Vec<Declaration>> {
    let (rest, groups) = block(input, |input| {
        let (rest, forms) = input.nested(local_declaration)?;
        Ok((rest, forms.into_iter().map(move |form| Declaration { form, span: input.span_until(rest) })))
    })?;
    Ok((rest, groups.into_iter().flatten().collect()))
}

pub(super) fn local_declaration(input: Input) -> Parsed<Vec<DeclarationForm>> {
    if ["infix", "infixl", "infixr"].iter().any(|keyword| input.sees(keyword)) {
        return fixity.map(|form| vec![form]).parse(input);
    }
    if let Ok((rest, (names, _))) = (separated(",", value_name), token("::")).parse(input) {
        return type_expr.map(|ty| vec![DeclarationForm::Signature(names.clone(), ty)]).parse(rest);
    }
    match function_head(input) {
        Ok((rest, (name, patterns))) => {
            let (rest, alternative) = alternative(input, rest, patterns, "=")?;
            return Ok((rest, vec![DeclarationForm::Clause(Rc::new(Clause { name, alternative }))]));
        }
        Err(refusal @ nom::Err::Failure(Failure::Refused(_))) => return Err(refusal),
        Err(_) => {}
    }
    let (rest, bound) = pattern(input)?;
    let (rest, whole) = alternative(input, rest, Vec::new(), "=")?;
    Ok((rest, pattern_binding(bound, whole)))
}

/// `default m :: τ`. The default that goes with it is passed over, as it has not the method's type.
pub(super) fn default_signature(input: Input) -> Parsed<DeclarationForm> {
    let (rest, name) = value_name(input)?;
    let fault = Fault::new(name.span, "tyfam does not run a default that has a signature of its own");
    Ok((
        rest,
        DeclarationForm::Unread(Unread {
            sort: UnreadSort::Definition,
            names: vec![name],
            fault,
            is_marked_splice: false,
        }),
    ))
}

fn value_name(input: Input) -> Parsed<Ident> {
    match prefix_name(input)? {
        (_, name) if is_constructor(&name.name) => input.expected("a variable"),
        found => Ok(found),
    }
}

/// `f p q`, `p + q` or `(p + q) r`
fn function_head(input: Input) -> Parsed<(Ident, Vec<Pattern>)> {
    let infix = |input| {
        let (rest, left) = pattern_operand(input)?;
        match (infix_name, pattern_operand).parse(rest)? {
            // `f !x` defines `f`, and `f ! x` defines `!`.
            (after, (name, right))
                if !is_constructor(&name.name) && !rest.sees_prefix("!") && !rest.sees_prefix("~") =>
            {
                Ok((after, (name, vec![left, right])))
            }
            _ => Input::expected(input, "a definition"),
        }
    };
    let (rest, (name, mut patterns)) = infix(input)
        .or_else(|_| value_name.map(|name| (name, Vec::new())).parse(input))
        .or_else(|_| nom::sequence::delimited(token("("), infix, token(")")).parse(input))?;
    let (rest, more) = many_while(sees_atomic_pattern, atomic_pattern).parse(rest)?;
    patterns.extend(more);
    if patterns.is_empty() && !rest.sees("=") && !rest.sees("|") {
        return rest.expected("`=`");
    }
    Ok((rest, (name, patterns)))
}

/// `p = e` is `whole = e`, and `x = case whole of p -> x` for each variable of `p`.
fn pattern_binding(bound: Pattern, alternative: Alternative) -> Vec<DeclarationForm> {
    let span = bound.span;
    let whole = Ident { name: format!("{WHOLE_PATTERN}{}", span.start).into(), span };
    let mut variables = Vec::new();
    bound.variables(&mut variables);
    let selectors = variables.into_iter().map(|name| {
        let select = ExprForm::Case(
            Expr::variable(&whole),
            vec![Alternative::plain(vec![bound.clone()], Expr::variable(&name))],
        );
        Clause { name, alternative: Alternative::plain(Vec::new(), Expr::new(select, span)) }
    });
    let clauses = [Clause { name: whole.clone(), alternative }].into_iter().chain(selectors);
    clauses.map(|clause| DeclarationForm::Clause(Rc::new(clause))).collect()
}

/// The bodies and `where` that follow some patterns; `marker` is `=` or `->`.
pub(super) fn alternative<'a>(
    start: Input<'a>,
    input: Input<'a>,
    patterns: Vec<Pattern>,
    marker: &'static str,
) -> Parsed<'a, Alternative> {
    let body = |input| {
        let (rest, (guards, _, body)) =
            (after("|", separated(",", qualifier)), token(marker), expression).parse(input)?;
        Ok((rest, Guarded { guards: guards.unwrap_or_default(), body }))
    };
    let (rest, bodies) = match input.sees("|") {
        true => many_while(|input| input.sees("|"), body).parse(input)?,
        false => body.map(|body| vec![body]).parse(input)?,
    };
    let (rest, locals) = after("where", local_declarations)(rest)?;
    Ok((rest, Alternative { patterns, bodies, locals: locals.unwrap_or_default(), span: start.span_until(rest) }))
}
