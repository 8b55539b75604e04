//! Coercions and terms of System CFC.

use super::expressions::literal;
use super::input::*;
use super::types::{annotated_type, argument, atom as type_atom, binder, binders, sees_atom, tuple_commas, type_expr};
use crate::syntax::ast::{Ident, TypeExpr, TypeForm};
use crate::syntax::core_ast::*;
use crate::syntax::term_ast::Literal;
use crate::syntax::{Token, TokenKind, name};
use nom::Parser;
use nom::sequence::delimited;

fn made<'a>(start: Input<'a>, rest: Input<'a>, form: CoercionForm) -> Parsed<'a, CoercionExpr> {
    Ok((rest, CoercionExpr { form: form.into(), span: start.span_until(rest) }))
}

fn term_of<'a>(start: Input<'a>, rest: Input<'a>, form: CoreForm) -> Parsed<'a, CoreExpr> {
    Ok((rest, CoreExpr { form: form.into(), span: start.span_until(rest) }))
}

/// `[Γ |-] subject`
pub(super) fn sequent<'a, T>(input: Input<'a>, subject: fn(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, Sequent<T>> {
    let has_context = nom::Input::position(&input, |token| token.is("|-")).is_some();
    let entry = |input| core_binder(input).map(|(rest, entry)| (rest.skip(",").0, entry));
    let (rest, context) = match has_context {
        true => nom::sequence::terminated(many_while(|input| !input.sees("|-"), entry), token("|-")).parse(input)?,
        false if input.sees("(") && input.ahead(1).kind == TokenKind::Variable && input.ahead(2).is(":") => {
            return Err(refuse(input.ahead(2).span, "a context ends with `|-`, as in `(c : a ~ b) |- sym c`"));
        }
        false => (input, Vec::new()),
    };
    subject(rest).map(|(rest, subject)| (rest, Sequent { context, subject }))
}

fn typed_name(input: Input) -> Parsed<CoreBinder> {
    (variable, token(":"), type_expr).map(|(name, _, ty)| CoreBinder::Typed(name, ty)).parse(input)
}

fn core_binder(input: Input) -> Parsed<CoreBinder> {
    match (input.ahead(1).is(":"), input.ahead(2).is(":")) {
        (true, _) => typed_name(input),
        (_, true) if input.sees("(") => delimited(token("("), typed_name, token(")")).parse(input),
        _ => binder.map(CoreBinder::Type).parse(input),
    }
}

/// `γ ; γ`
pub(super) fn coercion(input: Input) -> Parsed<CoercionExpr> {
    match separated(";", arrow_coercion).parse(input)? {
        (rest, mut links) if links.len() == 1 => Ok((rest, links.remove(0))),
        (rest, links) => made(input, rest, CoercionForm::Trans(links)),
    }
}

/// `forall a. γ`, `γ -> γ` or `γ ~ γ => γ`
fn arrow_coercion(input: Input) -> Parsed<CoercionExpr> {
    input.nested(|input| {
        if let (rest, Some((bound, _, body))) = after("forall", (binders, token("."), coercion))(input)? {
            let span = input.span_until(rest);
            let bind = |body, binder| CoercionExpr { form: CoercionForm::Forall(binder, body).into(), span };
            return Ok((rest, bound.into_iter().rfold(body, bind)));
        }
        let (rest, left) = applied_coercion(input)?;
        if let (rest, Some(right)) = after("->", arrow_coercion)(rest)? {
            return made(input, rest, CoercionForm::Arrow(left, right));
        }
        match after("~", (applied_coercion, token("=>"), arrow_coercion))(rest)? {
            (rest, Some((right, _, body))) => made(input, rest, CoercionForm::Qualified(left, right, body)),
            _ => Ok((rest, left)),
        }
    })
}

fn applied_coercion(input: Input) -> Parsed<CoercionExpr> {
    let (mut rest, mut applied) = coercion_head(input)?;
    for arguments in 0.. {
        input.check_depth(arguments)?;
        if let (after, Some(ty)) = after("@", type_atom)(rest)? {
            (rest, applied) = made(input, after, CoercionForm::Instantiate(applied, ty))?;
        } else if sees_coercion(rest) {
            let (after, argument) = atomic_coercion(rest)?;
            (rest, applied) = made(input, after, CoercionForm::Apply(applied, argument))?;
        } else {
            break;
        }
    }
    Ok((rest, applied))
}

fn index(input: Input) -> Parsed<usize> {
    let (rest, digits) = of_kind(TokenKind::Integer, "a number")(input)?;
    Ok((rest, digits.name.parse().unwrap_or(usize::MAX)))
}

/// The index of `nth_1` or `nth₁`.
fn subscript(word: &str) -> Option<usize> {
    let digits = word.strip_prefix("nth")?.trim_start_matches('_');
    let plain =
        |digit: char| "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..).find(|(low, _)| *low == digit).map_or(digit, |pair| pair.1);
    digits.chars().map(plain).collect::<String>().parse().ok()
}

fn coercion_head(input: Input) -> Parsed<CoercionExpr> {
    let word = if input.peek().kind == TokenKind::Variable { input.peek().text.as_str() } else { "" };
    let operand = |input| Input::nested(input, coercion_head);
    let rest = input.advance(1);
    let (rest, form) = match (word, subscript(word)) {
        ("sym", _) => operand.map(CoercionForm::Sym).parse(rest)?,
        ("left", _) => operand.map(CoercionForm::Left).parse(rest)?,
        ("right", _) => operand.map(CoercionForm::Right).parse(rest)?,
        ("nth", _) => (index, operand).map(|(position, inner)| CoercionForm::Nth(position, inner)).parse(rest)?,
        (_, Some(position)) => operand.map(|inner| CoercionForm::Nth(position, inner)).parse(rest)?,
        _ => return named_coercion(input, true).unwrap_or_else(|| atomic_coercion(input)),
    };
    made(input, rest, form)
}

/// `F#i τ̄ q̄`, `H γ̄` or `F γ̄`, if the input starts with such a name.
fn named_coercion(input: Input, takes_arguments: bool) -> Option<Parsed<CoercionExpr>> {
    let opens_name = ["'", "["].iter().any(|text| input.sees(text)) || input.peek().kind == TokenKind::Constructor;
    let inner = input.ahead(1);
    let is_symbol = inner.kind == TokenKind::Operator || [",", ")", "->", "class"].iter().any(|text| inner.is(text));
    if !(opens_name || (input.sees("(") && is_symbol)) {
        return None;
    }
    Some(type_atom(input).and_then(|(rest, head)| {
        if let (TypeForm::Name(name), (rest, true)) = (&head.form, rest.skip("#")) {
            let is_type =
                |input: Input| takes_arguments && (sees_atom(input) || input.sees("@")) && !sees_resolution(input);
            let resolutions = many_while(|input| takes_arguments && sees_resolution(input), resolution);
            let (rest, (index, types, resolutions)) =
                (index, many_while(is_type, axiom_argument), resolutions).parse(rest)?;
            let family = Ident { name: name.clone(), span: head.span };
            return made(input, rest, CoercionForm::Axiom { family, index, types, resolutions });
        }
        let sees_part = |input: Input| takes_arguments && (sees_coercion(input) || input.sees("{"));
        let (rest, arguments) = many_while(sees_part, congruence_part).parse(rest)?;
        made(input, rest, CoercionForm::Congruence(head, arguments))
    }))
}

fn axiom_argument(input: Input) -> Parsed<TypeExpr> {
    if input.sees("(")
        && input.ahead(1).kind == TokenKind::Constructor
        && input.ahead(2).is("#")
        && !input.ahead(2).space_before
    {
        return Err(refuse(
            input.ahead(1).span,
            "a resolution gives its value before its proof, as in `(n | Plus#0 n)`",
        ));
    }
    argument(input)
}

fn congruence_part(input: Input) -> Parsed<CongruencePart> {
    match after("{", (coercion, token("}")))(input)? {
        (rest, Some((hidden, _))) => Ok((rest, CongruencePart::Hidden(hidden))),
        _ => atomic_coercion.map(CongruencePart::Written).parse(input),
    }
}

/// Whether a bar stands in these parentheses, outside any inner ones.
fn sees_resolution(input: Input) -> bool {
    let mut depth = 0;
    let ends_search = |token: &&Token| {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        depth <= 0 || (depth == 1 && token.is("|"))
    };
    input.sees("(") && nom::Input::iter_elements(&input).find(ends_search).is_some_and(|token| token.is("|"))
}

fn resolution(input: Input) -> Parsed<(TypeExpr, CoercionExpr)> {
    delimited(token("("), nom::sequence::separated_pair(type_expr, token("|"), coercion), token(")")).parse(input)
}

fn sees_literal(input: Input) -> bool {
    matches!(input.peek().kind, TokenKind::Integer | TokenKind::String | TokenKind::Char)
}

fn sees_coercion(input: Input) -> bool {
    matches!(input.peek().kind, TokenKind::Variable | TokenKind::Constructor)
        || sees_literal(input)
        || ["<", "(", "[", "'"].iter().any(|text| input.sees(text))
}

fn atomic_coercion(input: Input) -> Parsed<CoercionExpr> {
    if let Some(named) = named_coercion(input, false) {
        return named;
    }
    let (rest, form) = match () {
        _ if input.sees("<") => {
            delimited(token("<"), annotated_type, token(">")).map(CoercionForm::Refl).parse(input)?
        }
        _ if input.sees("(") => return delimited(token("("), coercion, token(")")).parse(input),
        _ if sees_literal(input) => {
            return Err(refuse(
                input.peek().span,
                "expected a coercion; that of a literal is its reflexivity, as in `<3>`",
            ));
        }
        _ => of_kind(TokenKind::Variable, "a coercion").map(CoercionForm::Variable).parse(input)?,
    };
    made(input, rest, form)
}

pub(super) fn term(input: Input) -> Parsed<CoreExpr> {
    input.nested(|input| {
        let rest = input.advance(1);
        if input.sees("\\") || input.sees("/\\") {
            let (rest, (bound, _, body)) =
                (many_while(|input| !input.sees(".") && !input.sees("->"), core_binder), token("."), term)
                    .parse(rest)?;
            if let Some(CoreBinder::Type(bare)) =
                bound.iter().find(|entry| input.sees("\\") && matches!(entry, CoreBinder::Type(_)))
            {
                return Err(refuse(
                    bare.name.span,
                    "a lambda's variable needs its type after one colon, as in `\\(x : Int). x`",
                ));
            }
            input.check_depth(bound.len())?;
            let span = input.span_until(rest);
            let bind = |body, binder| CoreExpr { form: CoreForm::Abstract(binder, body).into(), span };
            return Ok((rest, bound.into_iter().rfold(body, bind)));
        }
        let (rest, form) = match () {
            _ if input.sees("assume") => assumption(rest)?,
            _ if input.sees("let") => {
                return Err(refuse(input.peek().span, "a local definition is written `letrec {x : T = e} in e`"));
            }
            _ if input.sees("letrec") => {
                let definition = (prefix_name, token(":"), type_expr, token("="), term)
                    .map(|(name, _, ty, _, body)| (name, ty, body));
                let (rest, definitions) = bracketed(rest, ("{", "}"), definition)?;
                let (rest, (_, body)) = (token("in"), term).parse(rest)?;
                (rest, CoreForm::LetRec(definitions, body))
            }
            _ if input.sees("case") => {
                let (rest, (scrutinee, _, result, _)) = (term, token(":"), type_expr, token("of")).parse(rest)?;
                let (rest, branches) = bracketed(rest, ("{", "}"), branch)?;
                (rest, CoreForm::Case { scrutinee, result, branches })
            }
            _ => return cast_term(input),
        };
        term_of(input, rest, form)
    })
}

fn assumption(input: Input) -> Parsed<CoreForm> {
    let (rest, (_, name, _, evidence, _, equality, _, _, body)) =
        (token("("), variable, token("|"), variable, token(":"), type_expr, token(")"), token("in"), term)
            .parse(input)?;
    Ok((rest, CoreForm::Assume { name, evidence, equality, body }))
}

fn branch(input: Input) -> Parsed<CoreBranch> {
    let (rest, constructor) =
        if input.sees("_") { (input.advance(1), None) } else { term_name.map(Some).parse(input)? };
    let (rest, (_, body)) = (token("=>"), term).parse(rest)?;
    Ok((rest, CoreBranch { constructor, body }))
}

fn cast_term(input: Input) -> Parsed<CoreExpr> {
    let (mut rest, mut applied) = atomic_term(input)?;
    for arguments in 0.. {
        use TokenKind::*;
        input.check_depth(arguments)?;
        let is_leaf = matches!(rest.peek().kind, Variable | Constructor | Integer | Char | String);
        let (after, form) = if let (after, Some(ty)) = after("@", type_atom)(rest)? {
            (after, CoreForm::TypeApply(applied, ty))
        } else if let (after, Some((evidence, _))) = after("{", (coercion, token("}")))(rest)? {
            (after, CoreForm::CoercionApply(applied, evidence))
        } else if let (after, Some(evidence)) = after("|>", coercion)(rest)? {
            (after, CoreForm::Cast(applied, evidence))
        } else if is_leaf || rest.sees("(") || rest.sees("[") {
            let (after, argument) = atomic_term(rest)?;
            (after, CoreForm::Apply(applied, argument))
        } else if rest.peek().kind == Operator && !rest.sees(":") {
            return Err(refuse(rest.peek().span, "in a core term an operator comes first, as in `(+) 1 2`"));
        } else {
            break;
        };
        (rest, applied) = term_of(input, after, form)?;
    }
    Ok((rest, applied))
}

fn term_name(input: Input) -> Parsed<Ident> {
    let (rest, name) = match () {
        _ if input.sees("[") => (token("]")(input.advance(1))?.0, "[]".into()),
        _ if input.sees("(") && input.ahead(1).is(")") => (input.advance(2), "()".into()),
        _ if input.sees("(") && input.ahead(1).is(",") => {
            tuple_commas.map(|width| name::tuple(width.unwrap_or(0))).parse(input.advance(1))?
        }
        _ => return prefix_name(input),
    };
    Ok((rest, Ident { name, span: input.span_until(rest) }))
}

fn atomic_term(input: Input) -> Parsed<CoreExpr> {
    if let Ok((rest, name)) = term_name(input) {
        return term_of(input, rest, CoreForm::Name(name));
    }
    if let Ok((rest, (_, _, Literal::Int(magnitude), _))) = (token("("), token("-"), literal, token(")")).parse(input) {
        return term_of(input, rest, CoreForm::Literal(Literal::Int(magnitude.wrapping_neg())));
    }
    if input.sees("(") {
        return delimited(token("("), term, token(")")).parse(input);
    }
    literal(input).and_then(|(rest, found)| term_of(input, rest, CoreForm::Literal(found)))
}
