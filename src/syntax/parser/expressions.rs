//! Expressions.

use super::definitions::{alternative, local_declarations};
use super::input::*;
use super::patterns::{atomic_pattern, pattern, sees_atomic_pattern};
use super::types::{atom as type_atom, tuple_commas, type_expr};
use crate::syntax::term_ast::*;
use crate::syntax::{Span, TokenKind};
use nom::Parser;

const TUPLES: [&str; 8] = ["()", "", "(,)", "(,,)", "(,,,)", "(,,,,)", "(,,,,,)", "(,,,,,,)"];

pub(super) fn tuple_name(width: usize, span: Span) -> Result<&'static str, nom::Err<Failure>> {
    TUPLES.get(width).copied().ok_or_else(|| refuse(span, "a tuple of values has at most seven parts here"))
}

fn standard(name: &'static str, arguments: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    arguments.into_iter().fold(Expr::new(ExprForm::Standard(name), span), Expr::apply)
}

fn spanned<'a>(start: Input<'a>, rest: Input<'a>, form: ExprForm) -> Parsed<'a, Expr> {
    Ok((rest, Expr::new(form, start.span_until(rest))))
}

pub(super) fn expression(input: Input) -> Parsed<Expr> {
    input.nested(|input| match (infix_expression, after("::", type_expr)).parse(input)? {
        (rest, (inner, Some(ty))) => spanned(input, rest, ExprForm::Annotated(inner, ty)),
        (rest, (inner, None)) => Ok((rest, inner)),
    })
}

fn operator(input: Input) -> Parsed<Expr> {
    infix_name.map(|name| Expr::new(ExprForm::Name(name.name), name.span)).parse(input)
}

fn infix_expression(input: Input) -> Parsed<Expr> {
    // An operator before `)` belongs to a section.
    let continues = |input| operator(input).is_ok_and(|(rest, _)| !rest.sees(")"));
    let (rest, first) = signed_operand(input)?;
    let (rest, more) = many_while(continues, (operator, signed_operand)).parse(rest)?;
    input.check_depth(more.len())?;
    let (mut operands, mut operators) = (Vec::new(), Vec::new());
    for (operator, (minus, operand)) in
        [(None, first)].into_iter().chain(more.into_iter().map(|(op, next)| (Some(op), next)))
    {
        operators.extend(operator);
        if let Some(span) = minus {
            operands.push(Expr::new(ExprForm::Literal(Literal::Int(0)), span));
            operators.push(Expr::new(ExprForm::Standard("-"), span));
        }
        operands.push(operand);
    }
    if operators.is_empty() {
        return Ok((rest, operands.remove(0)));
    }
    spanned(input, rest, ExprForm::Infix(operands, operators))
}

fn signed_operand(input: Input) -> Parsed<(Option<Span>, Expr)> {
    (nom::combinator::opt(token("-")), operand).parse(input)
}

fn case_alternatives(input: Input) -> Parsed<Vec<Alternative>> {
    block(input, |input| {
        let (rest, matched) = pattern(input)?;
        alternative(input, rest, vec![matched], "->")
    })
}

fn operand(input: Input) -> Parsed<Expr> {
    let keyword = if input.peek().kind == TokenKind::Reserved { input.peek().text.as_str() } else { "" };
    let rest = input.advance(1);
    let (rest, form) = match keyword {
        "\\" if rest.sees("case") => case_alternatives.map(ExprForm::Lambda).parse(rest.advance(1))?,
        "\\" => {
            let (rest, (first, more)) =
                (atomic_pattern, many_while(sees_atomic_pattern, atomic_pattern)).parse(rest)?;
            let (rest, (_, body)) = (token("->"), expression).parse(rest)?;
            (rest, ExprForm::Lambda(vec![Alternative::plain([first].into_iter().chain(more).collect(), body)]))
        }
        "let" => {
            let (rest, (locals, _, body)) = (local_declarations, token("in"), expression).parse(rest)?;
            (rest, ExprForm::Let(locals, body))
        }
        "if" => {
            let (rest, (tested, _, yes, _, no)) =
                (expression, token("then"), expression, token("else"), expression).parse(rest)?;
            let branch = |name, body| Alternative::plain(vec![Pattern::standard(name, Vec::new(), tested.span)], body);
            (rest, ExprForm::Case(tested.clone(), vec![branch("True", yes), branch("False", no)]))
        }
        "case" => {
            let (rest, (tested, _, alternatives)) = (expression, token("of"), case_alternatives).parse(rest)?;
            (rest, ExprForm::Case(tested, alternatives))
        }
        "do" => return Err(refuse(input.peek().span, "`do` is outside tyfam's expression language")),
        _ => return application(input),
    };
    spanned(input, rest, form)
}

fn application(input: Input) -> Parsed<Expr> {
    use TokenKind::*;
    let (mut rest, mut applied) = atom(input)?;
    for arguments in 0.. {
        input.check_depth(arguments)?;
        let is_leaf = matches!(rest.peek().kind, Variable | Constructor | Integer | Fraction | String | Char);
        if let (after, Some(ty)) = after("@", type_atom)(rest)? {
            (rest, applied) = spanned(input, after, ExprForm::TypeApply(applied, ty))?;
        } else if is_leaf || rest.sees("(") || rest.sees("[") {
            let (after, argument) = atom(rest)?;
            (rest, applied) = (after, applied.apply(argument));
        } else {
            break;
        }
    }
    Ok((rest, applied))
}

pub(super) fn literal(input: Input) -> Parsed<Literal> {
    let first = input.peek();
    let found = match first.kind {
        TokenKind::Integer => {
            Literal::Int(first.text.parse().map_err(|_| refuse(first.span, "this number is too large for an `Int`"))?)
        }
        TokenKind::Char => Literal::Char(first.text.chars().next().unwrap_or(' ')),
        TokenKind::String => Literal::String(first.text.clone()),
        TokenKind::Fraction => return Err(refuse(first.span, "tyfam's only numbers are of type `Int`")),
        _ => return input.expected("an expression"),
    };
    Ok((input.advance(1), found))
}

fn atom(input: Input) -> Parsed<Expr> {
    if let Ok((rest, name)) = prefix_name(input) {
        return spanned(input, rest, ExprForm::Name(name.name));
    }
    let (rest, found) = match () {
        _ if input.sees("(") => parenthesised(input)?,
        _ if input.sees("[") => list(input)?,
        _ => return literal(input).and_then(|(rest, found)| spanned(input, rest, ExprForm::Literal(found))),
    };
    Ok((rest, Expr { span: input.span_until(rest), ..found }))
}

fn parenthesised(input: Input) -> Parsed<Expr> {
    let (inner, span) = (input.advance(1), input.peek().span);
    if let (rest, Some(width)) = tuple_commas(inner)? {
        return Ok((rest, standard(tuple_name(width, span)?, [], span)));
    }
    if let (Ok((rest, section)), false) = (operator(inner), inner.sees("-")) {
        let (rest, (right, _)) = (expression, token(")")).parse(rest)?;
        return Ok((rest, standard("flip", [section, right], span)));
    }
    let (rest, mut items) =
        if inner.sees(")") { (inner, Vec::new()) } else { separated(",", expression).parse(inner)? };
    let (rest, (section, _)) = (nom::combinator::opt(operator), token(")")).parse(rest)?;
    let span = input.span_until(rest);
    Ok((
        rest,
        match (section, items.len()) {
            (None, 1) => items.remove(0),
            (Some(section), 1) => section.apply(items.remove(0)),
            (Some(section), _) => return Err(refuse(section.span, "this operator lacks its right operand")),
            (None, width) => standard(tuple_name(width, span)?, items, span),
        },
    ))
}

fn list(input: Input) -> Parsed<Expr> {
    let inner = input.advance(1);
    let (rest, mut items) =
        if inner.sees("]") { (inner, Vec::new()) } else { separated(",", expression).parse(inner)? };
    let (rest, is_range) = if items.len() == 1 { rest.skip("..") } else { (rest, false) };
    let (rest, last) = if is_range && !rest.sees("]") { expression.map(Some).parse(rest)? } else { (rest, None) };
    let (rest, _) = token("]")(rest)?;
    let span = input.span_until(rest);
    if is_range {
        let name = if last.is_some() { "enumFromTo" } else { "enumFrom" };
        items.extend(last);
        return Ok((rest, standard(name, items, span)));
    }
    input.check_depth(items.len())?;
    Ok((rest, items.into_iter().rfold(standard("[]", [], span), |tail, item| standard(":", [item, tail], span))))
}
