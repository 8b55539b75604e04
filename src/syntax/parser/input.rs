//! Tokens as nom input, and the smallest parsers.

use crate::syntax::ast::Ident;
use crate::syntax::{Fault, Span, Token, TokenKind, deep};
use nom::Parser;

/// How deep brackets, binders and chains may nest.
pub(crate) const MAX_NESTING: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Star {
    /// `*` is `Type`, as under StarIsType.
    IsType,
    /// `*` multiplies where it stands between two operands, and is `Type` elsewhere.
    ByPosition,
}

/// A position in tokens that end with `End`.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    pub star: Star,
}

pub(super) enum Failure {
    Expected { at: usize, what: &'static str, is_literal: bool },
    Refused(Fault),
}

pub(super) type Parsed<'a, T> = nom::IResult<Input<'a>, T, Failure>;

impl<'a> Input<'a> {
    pub fn new(tokens: &'a [Token], star: Star) -> Self {
        Input { tokens, at: 0, depth: 0, star }
    }

    pub fn ahead(self, distance: usize) -> &'a Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub fn peek(self) -> &'a Token {
        self.ahead(0)
    }

    pub fn previous(self) -> &'a Token {
        &self.tokens[self.at.saturating_sub(1)]
    }

    pub fn advance(self, distance: usize) -> Self {
        Input { at: (self.at + distance).min(self.tokens.len() - 1), ..self }
    }

    pub fn sees(self, text: &str) -> bool {
        self.peek().is(text)
    }

    /// Passes the given word or symbol if it comes next.
    pub fn skip(self, text: &str) -> (Self, bool) {
        if self.sees(text) { (self.advance(1), true) } else { (self, false) }
    }

    /// Whether the next token clings to what follows it, as in `!x` and `@k`.
    pub fn sees_prefix(self, text: &str) -> bool {
        let opens = self.peek().space_before || ["(", "[", ","].iter().any(|opener| self.previous().is(opener));
        self.sees(text) && opens && !self.ahead(1).space_before && !self.ahead(1).is(")")
    }

    pub fn tokens_until(self, end: Self) -> &'a [Token] {
        &self.tokens[self.at..end.at]
    }

    pub fn span_until(self, end: Self) -> Span {
        self.peek().span.to(end.previous().span)
    }

    pub fn expected<T>(self, what: &'static str) -> Parsed<'a, T> {
        Err(nom::Err::Error(Failure::Expected { at: self.at, what, is_literal: false }))
    }

    pub fn fault(self, error: nom::Err<Failure>) -> Fault {
        let (at, what) = match error {
            nom::Err::Error(failure) | nom::Err::Failure(failure) => match failure {
                Failure::Refused(fault) => return fault,
                Failure::Expected { at, what: "`", .. } => (at, "a backtick".into()),
                Failure::Expected { at, what, is_literal: true } => (at, format!("`{what}`")),
                Failure::Expected { at, what, .. } => (at, what.into()),
            },
            nom::Err::Incomplete(_) => (self.at, "more".into()),
        };
        let token = &self.tokens[at];
        match token.kind {
            TokenKind::Invalid => Fault::new(token.span, token.text.as_str()),
            _ => Fault::new(token.span, format!("expected {what}, found {}", token.describe())),
        }
    }

    /// Counts `levels` of nesting against the limit.
    pub fn check_depth(self, levels: usize) -> Result<(), nom::Err<Failure>> {
        if self.depth + levels <= MAX_NESTING {
            return Ok(());
        }
        Err(refuse(self.peek().span, "this is nested more than 20,000 deep, which is tyfam's limit"))
    }

    /// Parses one level of a recursive form.
    pub fn nested<T>(self, parser: impl FnOnce(Self) -> Parsed<'a, T>) -> Parsed<'a, T> {
        self.check_depth(1)?;
        let (rest, found) = deep(|| parser(Input { depth: self.depth + 1, ..self }))?;
        Ok((Input { depth: self.depth, ..rest }, found))
    }
}

pub(super) fn refuse(span: Span, message: impl Into<String>) -> nom::Err<Failure> {
    nom::Err::Failure(Failure::Refused(Fault::new(span, message)))
}

pub(super) fn token<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| match input.skip(text) {
        (rest, true) => Ok((rest, input.peek().span)),
        _ => Err(nom::Err::Error(Failure::Expected { at: input.at, what: text, is_literal: true })),
    }
}

pub(super) fn of_kind<'a>(kind: TokenKind, what: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Ident> {
    move |input| {
        let next = input.peek();
        if next.kind != kind {
            return input.expected(what);
        }
        Ok((input.advance(1), Ident { name: next.text.clone(), span: next.span }))
    }
}

pub(super) fn variable(input: Input) -> Parsed<Ident> {
    of_kind(TokenKind::Variable, "a variable")(input)
}

pub(super) fn constructor(input: Input) -> Parsed<Ident> {
    of_kind(TokenKind::Constructor, "a capitalised name")(input)
}

/// `x`, `T` or `(+)`.
pub(super) fn prefix_name(input: Input) -> Parsed<Ident> {
    match (input.peek().kind, input.ahead(1).kind) {
        (kind @ (TokenKind::Variable | TokenKind::Constructor), _) => of_kind(kind, "a name")(input),
        (_, TokenKind::Operator) if input.sees("(") && input.ahead(2).is(")") => {
            let rest = input.advance(3);
            Ok((rest, Ident { name: input.ahead(1).text.clone(), span: input.span_until(rest) }))
        }
        _ => input.expected("a name"),
    }
}

/// `+` or a name in backticks.
pub(super) fn infix_name(input: Input) -> Parsed<Ident> {
    if input.sees("`") {
        return nom::sequence::delimited(token("`"), prefix_name, token("`")).parse(input);
    }
    of_kind(TokenKind::Operator, "an operator")(input)
}

/// Parses `item` after `marker` if the marker comes next. A fault in the item is not forgiven.
pub(super) fn after<'a, T>(
    marker: &'static str,
    mut item: impl Parser<Input<'a>, Output = T, Error = Failure>,
) -> impl FnMut(Input<'a>) -> Parsed<'a, Option<T>> {
    move |input| match input.skip(marker) {
        (rest, true) => item.parse(rest).map(|(rest, found)| (rest, Some(found))),
        _ => Ok((input, None)),
    }
}

/// One item or more, with the separator between them.
pub(super) fn separated<'a, T>(
    separator: &'static str,
    item: impl Parser<Input<'a>, Output = T, Error = Failure>,
) -> impl Parser<Input<'a>, Output = Vec<T>, Error = Failure> {
    nom::multi::separated_list1(token(separator), nom::combinator::cut(item))
}

/// Items for as long as the lookahead promises one.
pub(super) fn many_while<'a, T>(
    promises: impl Fn(Input<'a>) -> bool,
    item: impl Parser<Input<'a>, Output = T, Error = Failure>,
) -> impl Parser<Input<'a>, Output = Vec<T>, Error = Failure> {
    let gate = move |input: Input<'a>| if promises(input) { Ok((input, ())) } else { input.expected("more") };
    nom::multi::many0(nom::sequence::preceded(gate, nom::combinator::cut(item)))
}

/// `open item, … close`, possibly empty.
pub(super) fn bracketed<'a, T>(
    input: Input<'a>,
    (open, close): (&'static str, &'static str),
    item: impl Parser<Input<'a>, Output = T, Error = Failure>,
) -> Parsed<'a, Vec<T>> {
    let (input, _) = token(open)(input)?;
    let (input, items) = if input.sees(close) { (input, Vec::new()) } else { separated(",", item).parse(input)? };
    Ok((token(close)(input)?.0, items))
}

/// The items of a layout block.
pub(super) fn block<'a, T>(input: Input<'a>, mut item: impl FnMut(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, Vec<T>> {
    let (mut input, _) = of_kind(TokenKind::BlockOpen, "a block")(input)?;
    let mut items = Vec::new();
    loop {
        match input.peek().kind {
            TokenKind::Separator => input = input.advance(1),
            TokenKind::BlockClose => return Ok((input.advance(1), items)),
            TokenKind::End => return input.expected("`}`"),
            _ => {
                let (rest, found) = item(input)?;
                input = end_of_item(rest)?.0;
                items.push(found);
            }
        }
    }
}

pub(super) fn end_of_item(input: Input) -> Parsed<()> {
    match input.peek().kind {
        TokenKind::Separator | TokenKind::BlockClose | TokenKind::End => Ok((input, ())),
        _ => input.expected("the end of the declaration"),
    }
}

/// Passes over the rest of a block's item, whatever it holds.
pub(super) fn skip_item(mut input: Input) -> Input {
    let mut depth = 0;
    loop {
        match input.peek().kind {
            TokenKind::End => return input,
            TokenKind::Separator | TokenKind::BlockClose if depth == 0 => return input,
            TokenKind::BlockOpen => depth += 1,
            TokenKind::BlockClose => depth -= 1,
            _ => {}
        }
        input = input.advance(1);
    }
}

impl<'a> nom::error::ParseError<Input<'a>> for Failure {
    fn from_error_kind(input: Input<'a>, _: nom::error::ErrorKind) -> Self {
        Failure::Expected { at: input.at, what: "something else", is_literal: false }
    }

    fn append(_: Input<'a>, _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }

    /// The alternative that read furthest knows best what is wrong.
    fn or(self, other: Self) -> Self {
        match (&self, &other) {
            (Failure::Expected { at, .. }, Failure::Expected { at: further, .. }) if further > at => other,
            _ => self,
        }
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = &'a Token;
    type Iter = std::slice::Iter<'a, Token>;
    type IterIndices = std::iter::Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.tokens.len() - self.at
    }

    fn take(&self, index: usize) -> Self {
        Input { tokens: &self.tokens[..self.at + index], ..*self }
    }

    fn take_from(&self, index: usize) -> Self {
        self.advance(index)
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.tokens[self.at..].iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, nom::Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(nom::Needed::Unknown) }
    }
}
