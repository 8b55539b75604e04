//! The expression after `#if`, once its macros are expanded.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, i64 as integer};
use nom::combinator::{all_consuming, opt};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

/// tyfam passes for GHC 9.8.4 with base 4.19, and for the newest version of any other package.
pub(super) const GHC_VERSION: i64 = 908;
const VERSIONS: [(&str, &[i64]); 2] = [("GLASGOW_HASKELL", &[9, 8, 4, 0]), ("base", &[4, 19, 2])];
const MAX_LENGTH: usize = 2000;

type Operation = (&'static str, fn(i64, i64) -> i64);

const LEVELS: [&[Operation]; 6] = [
    &[("||", |a, b| (a != 0 || b != 0).into())],
    &[("&&", |a, b| (a != 0 && b != 0).into())],
    &[("==", |a, b| (a == b).into()), ("!=", |a, b| (a != b).into())],
    &[
        ("<=", |a, b| (a <= b).into()),
        (">=", |a, b| (a >= b).into()),
        ("<", |a, b| (a < b).into()),
        (">", |a, b| (a > b).into()),
    ],
    &[("+", i64::wrapping_add), ("-", i64::wrapping_sub)],
    &[("*", i64::wrapping_mul), ("/", |a, b| a.checked_div(b).unwrap_or(0))],
];

pub(super) fn evaluate(condition: &str) -> Option<bool> {
    let text = condition.replace(' ', "");
    (text.len() <= MAX_LENGTH)
        .then(|| all_consuming(|input| level(input, 0)).parse(&text).ok().map(|(_, value)| value != 0))?
}

fn level(input: &str, depth: usize) -> IResult<&str, i64> {
    let Some(operations) = LEVELS.get(depth) else { return super::deep(|| atom(input)) };
    let (mut input, mut value) = level(input, depth + 1)?;
    while let Some((rest, apply)) =
        operations.iter().find_map(|(symbol, apply)| Some((input.strip_prefix(symbol)?, apply)))
    {
        let (rest, right) = level(rest, depth + 1)?;
        (input, value) = (rest, apply(value, right));
    }
    Ok((input, value))
}

fn atom(input: &str) -> IResult<&str, i64> {
    let name = || take_while1(|next: char| next.is_alphanumeric() || next == '_');
    let version = || delimited(char('('), separated_list1(char(','), integer), char(')'));
    let at_least = |(package, wanted): (&str, Vec<i64>)| {
        VERSIONS.iter().find(|(known, _)| *known == package).is_none_or(|(_, have)| **have >= *wanted).into()
    };
    alt((
        integer,
        preceded(char('!'), atom).map(|value| (value == 0).into()),
        delimited(char('('), |input| level(input, 0), char(')')),
        (preceded(tag("MIN_VERSION_"), name()), version()).map(at_least),
        (name(), opt(version())).map(|_| 0),
    ))
    .parse(input)
}
