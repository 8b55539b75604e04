//! Patterns.

use super::expressions::{literal, record_fields, tuple_constructor};
use super::input::*;
use super::types::type_expr;
use crate::syntax::TokenKind;
use crate::syntax::name::is_constructor;
use crate::syntax::term_ast::*;
use nom::Parser;

pub(super) fn pattern(input: Input) -> Parsed<Pattern> {
    input.nested(|input| {
        let sees_constructor = |input| infix_name(input).is_ok_and(|(_, name)| is_constructor(&name.name));
        let (rest, first) = pattern_operand(input)?;
        let (rest, more) =
            many_while(sees_constructor, (infix_name.map(|name| Expr::variable(&name)), pattern_operand))
                .parse(rest)?;
        if more.is_empty() {
            return Ok((rest, first));
        }
        input.check_depth(more.len())?;
        let (operators, operands): (Vec<_>, Vec<_>) = more.into_iter().unzip();
        let form = PatternForm::Infix([first].into_iter().chain(operands).collect(), operators);
        Ok((rest, Pattern::new(form, input.span_until(rest))))
    })
}

pub(super) fn pattern_operand(input: Input) -> Parsed<Pattern> {
    if let Ok((rest, (_, Literal::Int(magnitude)))) = (token("-"), literal).parse(input) {
        return Ok((
            rest,
            Pattern::new(PatternForm::Literal(Literal::Int(magnitude.wrapping_neg())), input.span_until(rest)),
        ));
    }
    match prefix_name(input) {
        Ok((rest, name)) if is_constructor(&name.name) && !rest.sees("{") => {
            let (rest, arguments) = many_while(sees_atomic_pattern, atomic_pattern).parse(rest)?;
            Ok((rest, Pattern::new(PatternForm::Construct(Expr::variable(&name), arguments), input.span_until(rest))))
        }
        _ => atomic_pattern(input),
    }
}

pub(super) fn sees_atomic_pattern(input: Input) -> bool {
    use TokenKind::*;
    matches!(input.peek().kind, Variable | Constructor | Integer | String | Char)
        || ["(", "[", "_"].iter().any(|opener| input.sees(opener))
        || input.sees_prefix("!")
        || input.sees_prefix("~")
}

pub(super) fn atomic_pattern(input: Input) -> Parsed<Pattern> {
    let (first, rest) = (input.peek(), input.advance(1));
    let (rest, form) = match first.kind {
        TokenKind::Variable => match after("@", |input| Input::nested(input, atomic_pattern))(rest)? {
            (rest, Some(inner)) => (rest, PatternForm::Bind(first.text.clone(), inner)),
            _ => return Ok((rest, Pattern::variable(&variable(input)?.1))),
        },
        TokenKind::Constructor if rest.sees("{") => {
            let (rest, fields) = record_fields(rest, pattern, Pattern::variable)?;
            (rest, PatternForm::Record(Expr::variable(&constructor(input)?.1), fields))
        }
        TokenKind::Constructor => (rest, PatternForm::Construct(Expr::variable(&constructor(input)?.1), Vec::new())),
        TokenKind::Integer | TokenKind::Char | TokenKind::String => literal.map(PatternForm::Literal).parse(input)?,
        _ if first.is("_") => (rest, PatternForm::Wildcard),
        // Strictness changes no type.
        _ if first.is("!") => return rest.nested(atomic_pattern),
        _ if first.is("~") => return Err(refuse(first.span, "tyfam has no lazy patterns: use `let`")),
        _ if first.is("[") => {
            let (rest, items) = bracketed(input, ("[", "]"), annotated_pattern)?;
            input.check_depth(items.len())?;
            return Ok((rest, Pattern::list(items.into_iter(), input.span_until(rest))));
        }
        _ if first.is("(") => {
            let (rest, mut items) = bracketed(input, ("(", ")"), annotated_pattern)?;
            if items.len() == 1 {
                return Ok((rest, items.remove(0)));
            }
            (rest, PatternForm::Construct(tuple_constructor(items.len(), input.span_until(rest)), items))
        }
        _ => return input.expected("a pattern"),
    };
    Ok((rest, Pattern::new(form, input.span_until(rest))))
}

pub(super) fn annotated_pattern(input: Input) -> Parsed<Pattern> {
    Ok(match (pattern, after("::", type_expr)).parse(input)? {
        (rest, (inner, Some(ty))) => (rest, Pattern::new(PatternForm::Annotated(inner, ty), input.span_until(rest))),
        (rest, (inner, None)) => (rest, inner),
    })
}
