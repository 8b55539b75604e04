//! Expressions.

use super::definitions::{alternative, local_declarations};
use super::input::*;
use super::patterns::{atomic_pattern, pattern, sees_atomic_pattern};
use super::sequences::{do_block, list};
use super::types::{atom as type_atom, tuple_commas, type_expr};
use crate::syntax::ast::Ident;
use crate::syntax::term_ast::*;
use crate::syntax::{Span, TokenKind, name};
use nom::Parser;
use nom::combinator::opt;

/// `(,,)`, which means the same in every scope.
pub(super) fn tuple_constructor(width: usize, span: Span) -> Expr {
    Expr::new(ExprForm::Name(name::tuple(width)), span)
}

fn spanned<'a>(start: Input<'a>, rest: Input<'a>, form: ExprForm) -> Parsed<'a, Expr> {
    Ok((rest, Expr::new(form, start.span_until(rest))))
}

pub(super) fn expression(input: Input) -> Parsed<Expr> {
    let (rest, found) = input.nested(chain)?;
    annotated(input, rest, found)
}

/// Ends an expression that began at `start` with this chain.
fn annotated<'a>(start: Input<'a>, input: Input<'a>, chain: Expr) -> Parsed<'a, Expr> {
    let inner = match &*chain.form {
        ExprForm::Infix(operands, operators) if operators.is_empty() => operands[0].clone(),
        _ => chain,
    };
    match after("::", type_expr)(input)? {
        (rest, Some(ty)) => spanned(start, rest, ExprForm::Annotated(inner, ty)),
        (rest, None) => Ok((rest, inner)),
    }
}

fn operator(input: Input) -> Parsed<Expr> {
    infix_name.map(|name| Expr::variable(&name)).parse(input)
}

/// An `Infix`, even of one operand.
fn chain(input: Input) -> Parsed<Expr> {
    let (mut rest, mut operands, mut operators) = (input, Vec::new(), Vec::new());
    loop {
        input.check_depth(operators.len())?;
        let (after, (minus, next)) = (opt(token("-")), operand).parse(rest)?;
        if let Some(span) = minus {
            operands.push(Expr::new(ExprForm::Literal(Literal::Int(0)), span));
            operators.push(Expr::standard("-", [], span));
        }
        operands.push(next);
        if after.sees_prefix("#") && after.ahead(1).kind == TokenKind::Variable {
            return Err(refuse(after.peek().span, "tyfam has no overloaded labels"));
        }
        // An operator before `)` belongs to a section.
        let Some((more, between)) = operator(after).ok().filter(|(more, _)| !more.sees(")")) else {
            return spanned(input, after, ExprForm::Infix(operands, operators));
        };
        operators.push(between);
        rest = more;
    }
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
        "if" if rest.sees("|") => return Err(refuse(input.peek().span, "tyfam has no multi-way `if`: use guards")),
        "if" => {
            let (rest, (tested, _, yes, _, no)) =
                (expression, token("then"), expression, token("else"), expression).parse(rest)?;
            return Ok((rest, Expr::conditional(tested, yes, no, input.span_until(rest))));
        }
        "case" => {
            let (rest, (tested, _, alternatives)) = (expression, token("of"), case_alternatives).parse(rest)?;
            (rest, ExprForm::Case(tested, alternatives))
        }
        "do" => return do_block(input),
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
        } else if is_leaf || ["(", "[", "_"].iter().any(|opener| rest.sees(opener)) {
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
        TokenKind::Integer if first.text == "9223372036854775808" && input.previous().is("-") => Literal::Int(i64::MIN),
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
    let (mut rest, mut found) = match prefix_name(input) {
        Ok((rest, name)) => (rest, Expr::variable(&name)),
        _ if input.sees("(") => parenthesised(input)?,
        _ if input.sees("[") => list(input)?,
        _ if input.sees("_") => spanned(input, input.advance(1), ExprForm::Hole)?,
        _ => literal(input).and_then(|(rest, found)| spanned(input, rest, ExprForm::Literal(found)))?,
    };
    found.span = input.span_until(rest);
    for updates in 0.. {
        if !rest.sees("{") {
            break;
        }
        input.check_depth(updates)?;
        let (after, fields) = record_fields(rest, expression, Expr::variable)?;
        (rest, found) = spanned(input, after, ExprForm::Record(found, fields))?;
    }
    Ok((rest, found))
}

/// `{ label = item, label }`. A label alone stands for the variable of its name.
pub(super) fn record_fields<'a, T>(
    input: Input<'a>,
    item: fn(Input<'a>) -> Parsed<'a, T>,
    variable: fn(&Ident) -> T,
) -> Parsed<'a, Vec<(Ident, T)>> {
    bracketed(input, ("{", "}"), |input: Input<'a>| {
        if input.sees("..") {
            return Err(refuse(input.peek().span, "tyfam has no record wildcards: name the fields"));
        }
        let (rest, (label, written)) = (prefix_name, after("=", item)).parse(input)?;
        let punned = || variable(&Ident { name: name::unqualified(&label.name).into(), span: label.span });
        let found = written.unwrap_or_else(punned);
        Ok((rest, (label, found)))
    })
}

fn parenthesised(input: Input) -> Parsed<Expr> {
    let (inner, span) = (input.advance(1), input.peek().span);
    if let Ok((rest, Some(width))) = tuple_commas(inner) {
        return Ok((rest, tuple_constructor(width, span)));
    }
    if inner.sees(")") {
        return Ok((inner.advance(1), tuple_constructor(0, span)));
    }
    if let (Ok((rest, operator)), false) = (operator(inner), inner.sees("-")) {
        let (rest, (operand, _)) = (|input| Input::nested(input, chain), token(")")).parse(rest)?;
        return spanned(input, rest, ExprForm::Section(Section { operator, operand, is_left: false }));
    }
    if inner.sees(",") {
        return tuple(input, inner, None);
    }
    let (rest, operand) = inner.nested(chain)?;
    if let Ok((rest, (operator, _))) = (operator, token(")")).parse(rest) {
        return spanned(input, rest, ExprForm::Section(Section { operator, operand, is_left: true }));
    }
    let (rest, first) = annotated(inner, rest, operand)?;
    if rest.sees(",") { tuple(input, rest, Some(first)) } else { Ok((token(")")(rest)?.0, first)) }
}

/// A tuple from its first comma on. With parts left out, it is a function of those.
fn tuple<'a>(start: Input<'a>, input: Input<'a>, first: Option<Expr>) -> Parsed<'a, Expr> {
    let part = |input: Input<'a>| match input.advance(1) {
        rest if rest.sees(",") || rest.sees(")") => Ok((rest, None)),
        rest => expression.map(Some).parse(rest),
    };
    let (rest, (others, _)) = (many_while(|input| input.sees(","), part), token(")")).parse(input)?;
    let (span, mut parameters) = (start.span_until(rest), Vec::new());
    let parameter = |position| Ident { name: format!("part'{}'{position}", span.start).into(), span };
    let mut fill = |(position, part): (usize, Option<Expr>)| {
        parameters.extend(part.is_none().then(|| Pattern::variable(&parameter(position))));
        part.unwrap_or_else(|| Expr::variable(&parameter(position)))
    };
    let parts: Vec<_> = [first].into_iter().chain(others).enumerate().map(&mut fill).collect();
    let constructor = tuple_constructor(parts.len(), span);
    let whole = parts.into_iter().fold(constructor, Expr::apply);
    if parameters.is_empty() {
        return Ok((rest, whole));
    }
    spanned(start, rest, ExprForm::Lambda(vec![Alternative::plain(parameters, whole)]))
}
