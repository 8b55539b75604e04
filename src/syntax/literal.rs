//! Numbers, characters and strings, read and written as Haskell does.

use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while, take_while1};
use nom::character::complete::{char, digit1, multispace1, none_of, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize, value};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use num_bigint::BigUint;

/// Reading a number takes time quadratic in its length.
const MAX_DIGITS: usize = 100_000;
const ESCAPES: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('v', '\x0b'), ('f', '\x0c'), ('r', '\r')];
const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB \
                             CAN EM SUB ESC FS GS RS US SP";

fn digits(radix: u32) -> impl Fn(&str) -> IResult<&str, BigUint> {
    move |input| {
        let run =
            (satisfy(|digit| digit.is_digit(radix)), take_while(|digit: char| digit.is_digit(radix) || digit == '_'));
        let short = |text: &str| (text.len() <= MAX_DIGITS).then(|| BigUint::parse_bytes(text.as_bytes(), radix))?;
        map_opt(recognize(run), short).parse(input)
    }
}

pub(super) fn integer(input: &str) -> IResult<&str, BigUint> {
    let based = |prefix, radix| preceded(tag_no_case(prefix), digits(radix));
    alt((based("0x", 16), based("0o", 8), based("0b", 2), digits(10))).parse(input)
}

pub(super) fn fraction(input: &str) -> IResult<&str, &str> {
    let exponent = || recognize((one_of("eE"), opt(one_of("+-")), digit1));
    recognize((digit1, alt((recognize((char('.'), digit1, opt(exponent()))), exponent())))).parse(input)
}

fn named_control(input: &str) -> IResult<&str, char> {
    let names = (0u8..).zip(CONTROL_NAMES.split_whitespace()).chain([(127, "DEL")]);
    let found = names.filter_map(|(code, name)| Some((input.strip_prefix(name)?, code as char))).next();
    found.ok_or(nom::Err::Error(nom::error::Error::new(input, nom::error::ErrorKind::Tag)))
}

fn escape(input: &str) -> IResult<&str, char> {
    let code = alt((preceded(char('x'), digits(16)), preceded(char('o'), digits(8)), digits(10)));
    let letter = |found| ESCAPES.iter().find(|(letter, _)| *letter == found).map(|(_, meaning)| *meaning);
    let body = alt((
        one_of("\\\"'"),
        map_opt(satisfy(char::is_lowercase), letter),
        map_opt(code, |code| char::from_u32(code.try_into().ok()?)),
        preceded(char('^'), satisfy(|key| ('@'..='_').contains(&key))).map(|key| (key as u8 - b'@') as char),
        named_control,
    ));
    preceded(char('\\'), body).parse(input)
}

pub(super) fn character(input: &str) -> IResult<&str, char> {
    delimited(one_of("'‘’"), alt((escape, none_of("'\\\n"))), one_of("'’")).parse(input)
}

/// Curly quotes, as slides have them, delimit a string too.
pub(super) fn string(input: &str) -> IResult<&str, String> {
    let (input, opening) = one_of("\"“”")(input)?;
    let closing = if opening == '"' { "\"" } else { "\"“”" };
    let gap = preceded(char('\\'), alt((recognize(char('&')), recognize((multispace1, char('\\'))))));
    let plain = take_while1(|next| !closing.contains(next) && next != '\\' && next != '\n');
    let piece = alt((plain.map(String::from), value(String::new(), gap), escape.map(String::from)));
    let (input, text) = fold_many0(piece, String::new, |text, piece| text + &piece).parse(input)?;
    Ok((one_of(closing)(input)?.0, text))
}

pub(crate) fn quote_string(text: &str) -> String {
    quote(text, '"')
}

pub(crate) fn quote_char(character: char) -> String {
    quote(&character.to_string(), '\'')
}

fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character == mark || character == '\\' {
            quoted.extend(['\\', character]);
        } else if let Some((letter, _)) = ESCAPES.iter().find(|(_, meaning)| *meaning == character) {
            quoted.extend(['\\', *letter]);
        } else if character.is_ascii_control() {
            quoted.push('\\');
            quoted += CONTROL_NAMES.split_whitespace().nth(character as usize).unwrap_or("DEL");
            if character == '\x0e' && characters.peek() == Some(&'H') {
                quoted += "\\&";
            }
        } else if character.is_control() {
            quoted += &format!("\\{}", character as u32);
            if characters.peek().is_some_and(char::is_ascii_digit) {
                quoted += "\\&";
            }
        } else {
            quoted.push(character);
        }
    }
    quoted.push(mark);
    quoted
}
