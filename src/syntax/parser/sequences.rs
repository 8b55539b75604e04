//! Lists, ranges, comprehensions and `do`, by their translations in the Haskell Report (§3.7 to §3.14).

use super::definitions::local_declarations;
use super::expressions::expression;
use super::input::*;
use super::patterns::annotated_pattern;
use crate::syntax::Span;
use crate::syntax::term_ast::*;
use nom::Parser;

pub(super) fn qualifier(input: Input) -> Parsed<Qualifier> {
    if let (rest, true) = input.skip("let") {
        return Ok(match (local_declarations, after("in", expression)).parse(rest)? {
            (rest, (locals, Some(body))) => {
                (rest, Qualifier::Plain(Expr::new(ExprForm::Let(locals, body), input.span_until(rest))))
            }
            (rest, (locals, None)) => (rest, Qualifier::Let(locals)),
        });
    }
    match (annotated_pattern, token("<-")).parse(input) {
        Ok((rest, (bound, _))) => expression(rest).map(|(rest, source)| (rest, Qualifier::Match(bound, source))),
        Err(_) => expression.map(Qualifier::Plain).parse(input),
    }
}

pub(super) fn list(input: Input) -> Parsed<Expr> {
    let inner = input.advance(1);
    let (rest, mut items) =
        if inner.sees("]") { (inner, Vec::new()) } else { separated(",", expression).parse(inner)? };
    if items.len() == 1 && rest.sees("|") {
        let (rest, (qualifiers, _)) = (separated(",", qualifier), token("]")).parse(rest.advance(1))?;
        input.check_depth(qualifiers.len())?;
        return Ok((rest, comprehension(items.remove(0), qualifiers, input.span_until(rest))));
    }
    if matches!(items.len(), 1 | 2) && rest.sees("..") {
        return range(input, rest.advance(1), items);
    }
    input.check_depth(items.len())?;
    let (rest, _) = token("]")(rest)?;
    Ok((rest, enumeration(items, input.span_until(rest))))
}

fn enumeration(items: Vec<Expr>, span: Span) -> Expr {
    items.into_iter().rfold(Expr::standard("[]", [], span), |tail, item| Expr::standard(":", [item, tail], span))
}

/// What follows the `..` after the first items.
fn range<'a>(start: Input<'a>, input: Input<'a>, first: Vec<Expr>) -> Parsed<'a, Expr> {
    let (rest, last) = if input.sees("]") { (input, None) } else { expression.map(Some).parse(input)? };
    let (rest, _) = token("]")(rest)?;
    let name = match (first.len(), &last) {
        (1, None) => "enumFrom",
        (1, Some(_)) => "enumFromTo",
        (_, None) => "enumFromThen",
        (_, Some(_)) => "enumFromThenTo",
    };
    Ok((rest, Expr::standard(name, first.into_iter().chain(last), start.span_until(rest))))
}

fn comprehension(item: Expr, qualifiers: Vec<Qualifier>, span: Span) -> Expr {
    let nothing = || enumeration(Vec::new(), span);
    qualifiers.into_iter().rfold(enumeration(vec![item], span), |rest, qualifier| match qualifier {
        Qualifier::Plain(tested) => Expr::conditional(tested, rest, nothing(), span),
        Qualifier::Let(locals) => Expr::new(ExprForm::Let(locals, rest), span),
        // The list comes first, so that its type reaches the pattern.
        Qualifier::Match(bound, source) => {
            let each = Expr::matcher(bound, rest, Some(nothing()));
            Expr::standard("flip", [Expr::standard("concatMap", [], span), source, each], span)
        }
    })
}

pub(super) fn do_block(input: Input) -> Parsed<Expr> {
    let (rest, mut statements) = block(input.advance(1), |input| input.nested(qualifier))?;
    input.check_depth(statements.len())?;
    let span = input.span_until(rest);
    let Some(Qualifier::Plain(last)) = statements.pop() else {
        return Err(refuse(span, "a `do` block must end with an expression"));
    };
    let whole = statements.into_iter().rfold(last, |rest, statement| match statement {
        Qualifier::Plain(action) => Expr::standard(">>", [action, rest], span),
        Qualifier::Let(locals) => Expr::new(ExprForm::Let(locals, rest), span),
        Qualifier::Match(pattern, action) => Expr::new(ExprForm::Bind { pattern, action, rest }, span),
    });
    Ok((rest, whole))
}
