//! Declarations. One that cannot be read is passed over by layout and kept as `Unread`.

use super::data::{data_body, deriving_strategy, optional_context};
use super::input::*;
use super::types::*;
use super::{definitions, modules};
use crate::syntax::ast::*;
use crate::syntax::fixity::{Associativity, Fixity};
use crate::syntax::{Token, TokenKind};
use nom::Parser;

/// Where a declaration stands, which decides what `type` and `data` introduce.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Top,
    Class,
    Instance,
}

pub(super) fn declarations(input: Input, place: Place) -> Parsed<Vec<Declaration>> {
    let (rest, groups) = input.nested(|input| block(input, |input| Ok(forgiving_declaration(input, place))))?;
    Ok((rest, groups.into_iter().flatten().collect()))
}

fn forgiving_declaration(input: Input, place: Place) -> (Input, Vec<Declaration>) {
    let parsed = declaration(input, place).and_then(|(rest, forms)| Ok((end_of_item(rest)?.0, forms)));
    let (rest, forms) = parsed.unwrap_or_else(|error| {
        let rest = skip_item(input);
        let (sort, names) = classify(input.tokens_until(rest));
        (
            rest,
            vec![DeclarationForm::Unread(Unread {
                sort,
                names,
                fault: input.fault(error),
                is_marked_splice: input.sees("$")
                    || input.sees("$$")
                    || input.tokens_until(rest).iter().any(|token| token.kind == TokenKind::Splice),
            })],
        )
    });
    let span = input.span_until(rest);
    (rest, forms.into_iter().map(|form| Declaration { form, span }).collect())
}

/// What a declaration that could not be read seems to be, and the name that it seems to define.
fn classify(tokens: &[Token]) -> (UnreadSort, Vec<Ident>) {
    let left: Vec<_> = tokens.iter().take_while(|token| !token.is("=")).collect();
    let first_named = |kind| {
        let found = left.iter().find(|token| token.kind == kind);
        found.map(|token| Ident { name: token.text.clone(), span: token.span }).into_iter().collect()
    };
    let word = |position: usize| tokens.get(position).map_or("", |token| token.text.as_str());
    let marker = tokens.iter().find(|token| token.is("=") || token.is("::"));
    let is_runaway = tokens.last().is_some_and(|last| last.kind == TokenKind::Invalid && last.text.contains("comment"));
    let is_operator = |token: &Token| token.kind == TokenKind::Operator && !token.text.starts_with([':', '!']);
    let defines_operator =
        tokens.get(1).is_some_and(is_operator) || (word(0) == "(" && left.iter().any(|token| is_operator(token)));
    match word(0) {
        "type" | "data" | "newtype" | "class" | "instance" | "deriving"
            if tokens.iter().any(|token| token.kind == TokenKind::Splice) =>
        {
            (UnreadSort::Splice, Vec::new())
        }
        "type" | "data" | "newtype" | "class" if word(1) != "instance" => {
            (UnreadSort::Malformed, first_named(TokenKind::Constructor))
        }
        "type" | "data" | "newtype" | "instance" | "deriving" | "import" | "infix" | "infixl" | "infixr" => {
            (UnreadSort::Malformed, Vec::new())
        }
        _ if is_runaway => (UnreadSort::Malformed, Vec::new()),
        "foreign" => (UnreadSort::Foreign, Vec::new()),
        "pattern" => (UnreadSort::PatternSynonym, first_named(TokenKind::Constructor)),
        first if first.starts_with('$') || marker.is_none() => (UnreadSort::Splice, Vec::new()),
        _ if marker.is_some_and(|marker| marker.is("::")) => (UnreadSort::Signature, first_named(TokenKind::Variable)),
        _ => (
            UnreadSort::Definition,
            first_named(if defines_operator { TokenKind::Operator } else { TokenKind::Variable }),
        ),
    }
}

fn declaration(input: Input, place: Place) -> Parsed<Vec<DeclarationForm>> {
    let (first, rest) = (input.peek(), input.advance(1));
    if first.kind == TokenKind::Pragma {
        let families = first.pragma("TOTAL").into_iter().flatten();
        let mut forms: Vec<_> =
            families.map(|name| DeclarationForm::AssumeTotal(name.trim_matches(['(', ')']).into())).collect();
        // At the prompt, the family may follow its pragma on the same line.
        if end_of_item(rest).is_ok() {
            return Ok((rest, forms));
        }
        let (rest, more) = rest.nested(|rest| declaration(rest, place))?;
        forms.extend(more);
        return Ok((rest, forms));
    }
    let keyword = if first.kind == TokenKind::Reserved { first.text.as_str() } else { "" };
    let (rest, form) = match keyword {
        "type" => type_declaration(rest, place)?,
        "data" | "newtype" => data_declaration(rest, place, keyword == "newtype")?,
        "class" if place == Place::Top => class(rest)?,
        "instance" if place != Place::Instance => instance(rest, None, place)?,
        "deriving" => standalone_deriving(rest)?,
        "import" if place == Place::Top => modules::import.map(DeclarationForm::Import).parse(rest)?,
        "default" if place != Place::Top => (skip_item(rest), definitions::default_signature(rest)?.1),
        "default" => (skip_item(rest), DeclarationForm::Inert),
        _ => return definitions::local_declaration(input),
    };
    Ok((rest, vec![form]))
}

pub(super) fn fixity(input: Input) -> Parsed<DeclarationForm> {
    let associativity = match input.peek().text.as_str() {
        "infixl" => Associativity::Left,
        "infixr" => Associativity::Right,
        _ => Associativity::None,
    };
    let (rest, digit) = nom::combinator::opt(of_kind(TokenKind::Integer, "a precedence")).parse(input.advance(1))?;
    let precedence = match digit {
        Some(Ident { name, span }) if name.len() > 1 => return Err(refuse(span, "a precedence is between 0 and 9")),
        digit => digit.and_then(|digit| digit.name.parse().ok()).unwrap_or(9),
    };
    let (rest, names) = separated(",", infix_name).parse(rest.skip("type").0.skip("data").0)?;
    Ok((rest, DeclarationForm::Fixity(Fixity { associativity, precedence }, names)))
}

fn head(input: Input) -> Parsed<Head> {
    let (rest, (written, result)) = (infix_type, after("::", type_expr)).parse(input)?;
    let (name, parameters) = as_application(&written)?;
    let parameters = parameters.into_iter().map(as_binder).collect::<Result<_, _>>()?;
    Ok((rest, Head { name, parameters, result }))
}

fn type_declaration(input: Input, place: Place) -> Parsed<DeclarationForm> {
    let rest = input.advance(1);
    if input.sees("family") {
        return family(rest);
    }
    if input.sees("role") {
        return Ok((skip_item(rest), DeclarationForm::Inert));
    }
    if input.sees("data") {
        let (rest, (head, body)) = (head, |input| data_body(input, false)).parse(rest)?;
        return Ok((rest, DeclarationForm::Data(head, DataBody { is_type_data: true, ..body })));
    }
    if input.sees("instance") || place == Place::Instance || (place == Place::Class && defines_default(input)) {
        return equation.map(DeclarationForm::TypeInstance).parse(input.skip("instance").0);
    }
    if place == Place::Class {
        return family(input);
    }
    match head(input)? {
        (rest, Head { name, parameters, result: Some(kind) }) if parameters.is_empty() && !rest.sees("=") => {
            Ok((rest, DeclarationForm::KindSignature(name, kind)))
        }
        (rest, head) => {
            let (rest, (_, body)) = (token("="), annotated_type).parse(rest)?;
            Ok((rest, DeclarationForm::Synonym(head, body)))
        }
    }
}

/// In a class, `type F a = b` is a default, and `type F a = r | r -> a` declares a family.
fn defines_default(input: Input) -> bool {
    let tokens = input.tokens_until(skip_item(input));
    tokens.iter().any(|token| token.is("=")) && !tokens.iter().any(|token| token.is("|"))
}

fn family(input: Input) -> Parsed<DeclarationForm> {
    let declared_total = input.sees("total") && input.ahead(1).kind != TokenKind::Operator;
    let (rest, mut head) = head(input.advance(declared_total.into()))?;
    let (rest, result) = after("=", binder)(rest)?;
    let (rest, injectivity) = after("|", (variable, token("->"), nom::multi::many1(variable)))(rest)?;
    if let Some((named, ..)) = &injectivity
        && result.as_ref().is_none_or(|result| result.name.name != named.name)
    {
        return Err(refuse(
            named.span,
            "an injectivity annotation starts from the result's name, as in `= r | r -> a`",
        ));
    }
    if let Some(Binder { name, .. }) = &result
        && head.parameters.iter().any(|parameter| parameter.name.name == name.name)
    {
        return Err(refuse(name.span, "the result needs a name that no parameter has"));
    }
    head.result = head.result.or(result.and_then(|result| result.kind));
    let (rest, equations) = after("where", |input| block(input, equation))(rest)?;
    let injectivity = injectivity.map(|(result, _, determined)| (result, determined));
    Ok((rest, DeclarationForm::Family(head, FamilyBody { equations, injectivity, declared_total, is_data: false })))
}

fn equation(input: Input) -> Parsed<Equation> {
    let (rest, (binders, left, _, right)) = (explicit_binders, infix_type, token("="), annotated_type).parse(input)?;
    Ok((rest, Equation { binders, left, right, span: input.span_until(rest) }))
}

fn data_declaration(input: Input, place: Place, is_newtype: bool) -> Parsed<DeclarationForm> {
    if input.sees("instance") || place == Place::Instance {
        let (rest, (binders, _, left)) =
            (explicit_binders, optional_context, annotated_type).parse(input.skip("instance").0)?;
        let (rest, body) = data_body(rest, is_newtype)?;
        return Ok((rest, DeclarationForm::DataInstance(DataInstance { binders, left, body })));
    }
    if input.sees("family") || place == Place::Class {
        let (rest, head) = head(input.skip("family").0)?;
        return Ok((rest, DeclarationForm::Family(head, FamilyBody { is_data: true, ..FamilyBody::default() })));
    }
    let (rest, (_, head)) = (optional_context, head).parse(input)?;
    let (rest, body) = data_body(rest, is_newtype)?;
    Ok((rest, DeclarationForm::Data(head, body)))
}

fn members(input: Input, place: Place) -> Parsed<Vec<Declaration>> {
    after("where", |input| declarations(input, place)).map(Option::unwrap_or_default).parse(input)
}

fn class(input: Input) -> Parsed<DeclarationForm> {
    let variables = || nom::multi::many0(variable);
    let dependency = nom::sequence::separated_pair(variables(), token("->"), variables());
    let (rest, (superclasses, head, dependencies)) =
        (optional_context, head, after("|", separated(",", dependency))).parse(input)?;
    let (rest, members) = members(rest, Place::Class)?;
    let body = ClassBody { superclasses, dependencies: dependencies.unwrap_or_default(), members };
    Ok((rest, DeclarationForm::Class(head, body)))
}

fn instance(input: Input, strategy: Option<Strategy>, place: Place) -> Parsed<DeclarationForm> {
    let says = |keyword| input.peek().pragma(keyword).is_some();
    let both = says("OVERLAPS") || says("INCOHERENT");
    let overlap = Overlap {
        overlapping: both || says("OVERLAPPING"),
        overlappable: both || says("OVERLAPPABLE"),
        incoherent: says("INCOHERENT"),
    };
    let (rest, scheme) = type_expr(input.advance((input.peek().kind == TokenKind::Pragma).into()))?;
    let (rest, members) = members(rest, Place::Instance)?;
    Ok((
        rest,
        DeclarationForm::Instance(Instance {
            overlap,
            scheme,
            members,
            strategy,
            is_inside_class: place == Place::Class,
        }),
    ))
}

fn standalone_deriving(input: Input) -> Parsed<DeclarationForm> {
    let (rest, named) = deriving_strategy(input);
    let (rest, (via, _)) = (after("via", type_expr), token("instance")).parse(rest)?;
    instance(rest, Some(via.map_or(named, Strategy::Via)), Place::Top)
}
