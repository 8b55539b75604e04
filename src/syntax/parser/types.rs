//! Types and kinds.

use super::input::*;
use crate::syntax::ast::{Binder, Ident, TypeExpr, TypeForm};
use crate::syntax::{Span, Token, TokenKind, name};
use nom::Parser;
use nom::sequence::delimited;
use std::rc::Rc;

fn spanned<'a>(start: Input<'a>, rest: Input<'a>, form: TypeForm) -> Parsed<'a, TypeExpr> {
    Ok((rest, TypeExpr { form, span: start.span_until(rest) }))
}

/// `type [:: kind]`
pub(super) fn annotated_type(input: Input) -> Parsed<TypeExpr> {
    match (type_expr, after("::", type_expr)).parse(input)? {
        (rest, (inner, Some(kind))) => spanned(input, rest, TypeForm::Annotated(inner.into(), kind.into())),
        (rest, (inner, None)) => Ok((rest, inner)),
    }
}

/// `forall binders. type`, `context => type`, `infix -> type` or `infix`
pub(super) fn type_expr(input: Input) -> Parsed<TypeExpr> {
    input.nested(|input| {
        if let (rest, true) = input.skip("forall") {
            let (rest, binders) = binders(rest)?;
            let visible = rest.sees("->");
            let (rest, (_, body)) = (token(if visible { "->" } else { "." }), type_expr).parse(rest)?;
            return spanned(input, rest, TypeForm::Forall { binders, visible, body: body.into() });
        }
        if input.sees_prefix("?") {
            return implicit_parameter(input);
        }
        let (rest, left) = nom::sequence::terminated(infix_type, multiplicity).parse(input)?;
        if let (rest, Some(right)) = after("->", type_expr)(rest)? {
            return spanned(input, rest, TypeForm::Arrow(left.into(), right.into()));
        }
        match after("=>", type_expr)(rest)? {
            (rest, Some(body)) => spanned(input, rest, TypeForm::Qualified(context_items(left), body.into())),
            _ => Ok((rest, left)),
        }
    })
}

/// `[%m]`, which is dropped: every arrow is `->`.
pub(super) fn multiplicity(input: Input) -> Parsed<()> {
    Ok((if input.sees_prefix("%") { atom(input.advance(1))?.0 } else { input }, ()))
}

/// A type of `GHC.Types` that has syntax of its own, whatever is in scope.
fn built_in(name: &str, arguments: Vec<TypeExpr>, span: Span) -> TypeExpr {
    let function = TypeExpr { form: TypeForm::Name(name::qualified("GHC.Types", name)), span };
    TypeExpr { form: TypeForm::Apply(function.into(), arguments), span }
}

/// `?x :: type` is `IP "x" type`.
fn implicit_parameter(input: Input) -> Parsed<TypeExpr> {
    let (rest, (Ident { name, span }, _, ty)) = (variable, token("::"), type_expr).parse(input.advance(1))?;
    Ok((rest, built_in("IP", vec![TypeExpr { form: TypeForm::Symbol(name), span }, ty], input.span_until(rest))))
}

pub(super) fn context_items(context: TypeExpr) -> Vec<TypeExpr> {
    match context.form {
        TypeForm::Tuple { items, ticked: false } => items,
        _ => vec![context],
    }
}

pub(super) fn binders(input: Input) -> Parsed<Vec<Binder>> {
    let promises = |input: Input| input.peek().kind == TokenKind::Variable || input.sees("(") || input.sees("{");
    let (rest, binders) = many_while(promises, binder).parse(input)?;
    input.check_depth(binders.len())?;
    Ok((rest, binders))
}

pub(super) fn binder(input: Input) -> Parsed<Binder> {
    let hidden = input.sees("{");
    let (open, close) = if hidden { ("{", "}") } else { ("(", ")") };
    if !input.sees(open) {
        return variable.map(|name| Binder { name, kind: None, hidden }).parse(input);
    }
    let inside = (variable, after("::", type_expr)).map(|(name, kind)| Binder { name, kind, hidden });
    delimited(token(open), inside, token(close)).parse(input)
}

/// `[forall binders.]`
pub(super) fn explicit_binders(input: Input) -> Parsed<Option<Vec<Binder>>> {
    after("forall", nom::sequence::terminated(binders, token(".")))(input)
}

pub(super) fn infix_type(input: Input) -> Parsed<TypeExpr> {
    let (rest, first) = application(input)?;
    let (rest, more) = many_while(sees_operator, (operator, application)).parse(rest)?;
    if more.is_empty() {
        return Ok((rest, first));
    }
    input.check_depth(more.len())?;
    let (operators, operands): (Vec<_>, Vec<_>) = more.into_iter().unzip();
    spanned(input, rest, TypeForm::Infix([first].into_iter().chain(operands).collect(), operators))
}

fn sees_operator(input: Input) -> bool {
    let next = if input.sees("'") { input.advance(1) } else { input };
    // A dot is an operator too, but never where it would end a binder.
    let is_symbolic =
        next.peek().kind == TokenKind::Operator && !next.sees_prefix("%") && !(next.sees("#") && next.ahead(1).is(")"));
    next.sees("`") || (is_symbolic && (!next.sees(".") || next.peek().space_before))
}

fn operator(input: Input) -> Parsed<TypeExpr> {
    let (rest, ticked) = input.skip("'");
    let (rest, Ident { name, .. }) = infix_name(rest)?;
    let is_variable = !name::is_operator(&name) && !name::is_constructor(&name);
    let form = if ticked {
        TypeForm::Promoted
    } else if is_variable {
        TypeForm::Variable
    } else {
        TypeForm::Name
    };
    spanned(input, rest, form(name))
}

fn application(input: Input) -> Parsed<TypeExpr> {
    let (rest, head) = atom(input)?;
    let (rest, arguments) = many_while(|input| sees_atom(input) || input.sees("@"), argument).parse(rest)?;
    if arguments.is_empty() {
        return Ok((rest, head));
    }
    input.check_depth(arguments.len())?;
    spanned(input, rest, TypeForm::Apply(head.into(), arguments))
}

pub(super) fn argument<'a>(input: Input<'a>) -> Parsed<'a, TypeExpr> {
    if input.sees("@") && input.ahead(1).is("{") {
        let (rest, (kind, _)) = (|input: Input<'a>| input.nested(type_expr), token("}")).parse(input.advance(2))?;
        return spanned(input, rest, TypeForm::InferredArgument(kind.into()));
    }
    match after("@", atom)(input)? {
        (rest, Some(kind)) => spanned(input, rest, TypeForm::KindArgument(kind.into())),
        _ => atom(input),
    }
}

pub(super) fn sees_atom(input: Input) -> bool {
    use TokenKind::*;
    if input.sees("*") {
        return input.star == Star::IsType || input.ahead(1).is("*") || !sees_atom(input.advance(1));
    }
    let is_leaf = matches!(input.peek().kind, Variable | Constructor | Integer | String | Char);
    (is_leaf && !input.sees("forall"))
        || ["(", "[", "_"].iter().any(|opener| input.sees(opener))
        || (input.sees("'") && !sees_operator(input))
        || input.sees_prefix("!")
        || packing(input.peek()).is_some()
}

/// Whether a pragma asks for a field to be unpacked, or not to be.
pub(super) fn packing(token: &Token) -> Option<bool> {
    token.pragma("UNPACK").map(|_| true).or(token.pragma("NOUNPACK").map(|_| false))
}

pub(super) fn atom(input: Input) -> Parsed<TypeExpr> {
    let (first, rest) = (input.peek(), input.advance(1));
    let text = first.text.clone();
    let form = match first.kind {
        TokenKind::Variable => TypeForm::Variable(text),
        TokenKind::Constructor => TypeForm::Name(text),
        TokenKind::Integer => TypeForm::Natural(text.parse().unwrap_or_default()),
        TokenKind::String => TypeForm::Symbol(text),
        TokenKind::Char => TypeForm::Char(text.chars().next().unwrap_or(' ')),
        _ if first.is("_") => TypeForm::Wildcard,
        _ if first.is("*") => TypeForm::Star,
        // Strictness marks mean nothing to types.
        _ if first.is("!") || first.is("~") || packing(first).is_some() => return rest.nested(atom),
        _ if first.is("'") && rest.peek().kind == TokenKind::Constructor => {
            return spanned(input, rest.advance(1), TypeForm::Promoted(rest.peek().text.clone()));
        }
        _ if first.is("'") && (rest.sees("(") || rest.sees("[")) => return brackets(input, rest, true),
        _ if first.is("(") || first.is("[") => return brackets(input, input, false),
        _ => return input.expected("a type"),
    };
    spanned(input, rest, form)
}

fn brackets<'a>(start: Input<'a>, input: Input<'a>, ticked: bool) -> Parsed<'a, TypeExpr> {
    if input.sees("[") {
        let (rest, items) = bracketed(input, ("[", "]"), annotated_type)?;
        return spanned(start, rest, TypeForm::List { items, ticked });
    }
    let named = if ticked { TypeForm::Promoted } else { TypeForm::Name };
    let inner = input.advance(1);
    if let (rest, Some((family, _))) = after("class", (prefix_name, token(")")))(inner)? {
        return spanned(start, rest, TypeForm::ClassOf(family.name));
    }
    if let (rest, Some(width)) = tuple_commas(inner)? {
        return spanned(start, rest, named(name::tuple(width)));
    }
    let is_star = inner.sees("*") && input.star == Star::IsType;
    let is_symbol = inner.peek().kind == TokenKind::Operator || ["->", "<", ">"].iter().any(|text| inner.sees(text));
    if is_symbol && !is_star && inner.ahead(1).is(")") {
        return spanned(start, inner.advance(2), named(inner.peek().text.clone()));
    }
    if inner.sees("'") && inner.ahead(1).kind == TokenKind::Operator && inner.ahead(2).is(")") {
        return spanned(start, inner.advance(3), TypeForm::Promoted(inner.ahead(1).text.clone()));
    }
    if inner.sees("#") {
        return unboxed(start, inner.advance(1));
    }
    let (rest, mut items) = bracketed(input, ("(", ")"), annotated_type)?;
    match items.len() {
        1 => spanned(start, rest, items.remove(0).form),
        _ => spanned(start, rest, TypeForm::Tuple { items, ticked }),
    }
}

/// `,,)`, which ends the name of a tuple's constructor.
pub(super) fn tuple_commas(input: Input) -> Parsed<Option<usize>> {
    let commas = (0..).take_while(|&distance| input.ahead(distance).is(",")).count();
    if commas == 0 {
        return Ok((input, None));
    }
    Ok((token(")")(input.advance(commas))?.0, Some(commas + 1)))
}

/// `(# a, b #)` is `Tuple# '[a, b]`, and `(# a | b #)` is `Sum# '[a, b]`.
fn unboxed<'a>(start: Input<'a>, mut input: Input<'a>) -> Parsed<'a, TypeExpr> {
    let (mut items, mut name) = (Vec::new(), "Tuple#");
    let is_end = |input: Input| input.sees("#") && input.ahead(1).is(")");
    while !is_end(input) {
        if input.sees(",") || input.sees("|") {
            (name, input) = (if input.sees("|") { "Sum#" } else { name }, input.advance(1));
            continue;
        }
        let (rest, item) = input.nested(type_expr)?;
        items.push(item);
        input = rest;
    }
    let (rest, span) = (input.advance(2), start.span_until(input.advance(2)));
    Ok((rest, built_in(name, vec![TypeExpr { form: TypeForm::List { items, ticked: true }, span }], span)))
}

/// A type that stands where a declaration names something and its parameters: `T a (b :: k)` or `(a + b) c`.
pub(super) fn as_application(written: &TypeExpr) -> Result<(Ident, Vec<&TypeExpr>), nom::Err<Failure>> {
    match &written.form {
        TypeForm::Name(name) => Ok((Ident { name: name.clone(), span: written.span }, Vec::new())),
        TypeForm::Apply(head, arguments) => {
            let (name, earlier) = as_application(head)?;
            Ok((name, earlier.into_iter().chain(arguments).collect()))
        }
        TypeForm::Infix(operands, operators) if operators.len() == 1 => {
            Ok((as_application(&operators[0])?.0, operands.iter().collect()))
        }
        _ => Err(refuse(written.span, "expected a capitalised name or an operator here, with its parameters")),
    }
}

pub(super) fn as_binder(written: &TypeExpr) -> Result<Binder, nom::Err<Failure>> {
    let plain = |name: &str, span: Span| Binder { name: Ident { name: name.into(), span }, kind: None, hidden: false };
    match &written.form {
        TypeForm::Variable(name) => Ok(plain(name, written.span)),
        TypeForm::Wildcard => Ok(plain("_", written.span)),
        TypeForm::Annotated(inner, kind) => {
            Ok(Binder { kind: Some(Rc::unwrap_or_clone(kind.clone())), ..as_binder(inner)? })
        }
        TypeForm::KindArgument(inner) => Ok(Binder { hidden: true, ..as_binder(inner)? }),
        _ => Err(refuse(written.span, "a declaration's parameter must be a variable")),
    }
}
