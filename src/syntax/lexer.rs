//! Text to tokens. What cannot be read becomes an `Invalid` token, so that it costs one declaration only.

use super::name::{continues_identifier, is_symbol};
use super::{Dialect, FileId, Name, Span, Token, TokenKind, literal};
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::{char, satisfy};
use nom::combinator::{not, peek, recognize};
use nom::sequence::terminated;
use nom::{IResult, Parser};

const KEYWORDS: [&str; 23] = [
    "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import", "in", "infix", "infixl",
    "infixr", "instance", "let", "module", "newtype", "of", "then", "type", "where", "_",
];
const RESERVED_OPERATORS: [&str; 9] = ["..", "::", "=", "\\", "|", "<-", "->", "@", "=>"];
/// This keeps a file of unclosed quotations linear.
const MAX_QUOTE_DEPTH: i32 = 16;
const TRIPLE_QUOTE: &str = "\"\"\"";
const KEPT_PRAGMAS: [&str; 11] = [
    "LANGUAGE",
    "UNPACK",
    "NOUNPACK",
    "OPTIONS",
    "OPTIONS_GHC",
    "TOTAL",
    "OVERLAPPING",
    "OVERLAPPABLE",
    "OVERLAPS",
    "INCOHERENT",
    "SOURCE",
];

/// The tokens of `text[start..]`, the last being `End`.
pub(crate) fn lex(text: &str, start: usize, file: FileId, dialect: Dialect) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(((text.len() - start) / 3).min(1 << 14));
    let (mut at, mut column, mut starts_line, mut space_before) = (start, 1, true, true);
    while at < text.len() {
        let (length, token) = next(&text[at..], dialect);
        let span = Span::new(file, at, at + length);
        let token = token.map(|(kind, text)| Token { kind, text, span, column, starts_line, space_before });
        let is_kept = |token: &Token| {
            token.kind != TokenKind::Pragma || KEPT_PRAGMAS.iter().any(|keyword| token.pragma(keyword).is_some())
        };
        let token = token.filter(is_kept);
        for character in text[at..at + length].chars() {
            column = match character {
                '\n' => 1,
                '\t' => column + 8 - (column - 1) % 8,
                '\u{feff}' | '\u{200b}' => column,
                _ => column + 1,
            };
            starts_line |= character == '\n';
        }
        space_before = token.is_none();
        starts_line &= token.is_none();
        tokens.extend(token);
        at += length;
    }
    let end = tokens.last().map_or(text.len(), |last| last.span.end as usize);
    let span = Span::new(file, end, end);
    tokens.push(Token {
        kind: TokenKind::End,
        text: "".into(),
        span,
        column: 0,
        starts_line: true,
        space_before: true,
    });
    tokens
}

/// The length of the next lexeme, and its token unless it is white space.
fn next(input: &str, dialect: Dialect) -> (usize, Option<(TokenKind, Name)>) {
    use TokenKind::*;
    let first = input.chars().next().unwrap_or(' ');
    let token = |rest: &str, kind, text: &str| (input.len() - rest.len(), Some((kind, text.into())));
    let after_line = || &input[input.find('\n').unwrap_or(input.len())..];
    let after_first = &input[first.len_utf8()..];
    let blank = |next: char| next.is_whitespace() || next == '\u{feff}' || next == '\u{200b}';
    match first {
        _ if blank(first) => (input.len() - input.trim_start_matches(blank).len(), None),
        '-' if line_comment(input).is_ok() => (input.len() - after_line().len(), None),
        '{' if input.starts_with("{-") => match comment_length(input) {
            None => token("", Invalid, "this comment is never closed with `-}`"),
            Some(length) => {
                let pragma = input[..length].strip_prefix("{-#").and_then(|rest| rest.strip_suffix("#-}"));
                (length, pragma.map(|body| (Pragma, body.trim().into())))
            }
        },
        '[' if declaration_quote(input).is_some() => token(declaration_quote(input).unwrap_or(""), Splice, ""),
        '"' if dialect.multiline_strings && input.starts_with(TRIPLE_QUOTE) => {
            match input[3..].split_once(TRIPLE_QUOTE) {
                Some((_, rest)) => token(rest, Invalid, "tyfam does not read a string of several lines"),
                None => token("", Invalid, "this string is never closed"),
            }
        }
        '[' if dialect.quasi_quotes && quasi_quote(input).is_some() => {
            token(quasi_quote(input).unwrap_or(""), Splice, "")
        }
        '$' if dialect.template_haskell && after_first.starts_with('(') => token(after_first, Splice, "$"),
        '(' | ')' | '[' | ']' | ',' | ';' | '`' | '{' | '}' => token(after_first, Reserved, &input[..1]),
        '"' | '“' | '”' => match literal::string(input) {
            Ok((rest, text)) => token(rest, String, &text),
            Err(_) => token(after_line(), Invalid, "this string is not closed on its line, or has a wrong escape"),
        },
        '\'' | '‘' | '’' => match literal::character(input) {
            // In '['a'] the first tick promotes the list.
            Ok((rest, '[' | '('))
                if literal::character(&input[input.len() - rest.len() - 1..]).is_ok() && !rest.starts_with(',') =>
            {
                token(after_first, Reserved, "'")
            }
            Ok((rest, character)) => token(rest, Char, &character.to_string()),
            Err(_) => token(after_first, Reserved, "'"),
        },
        '0'..='9' => match (literal::fraction(input), literal::integer(input)) {
            (Ok((rest, text)), _) => token(rest, Fraction, text),
            (_, Ok((rest, number))) => token(rest, Integer, &number.to_string()),
            _ => token(input.trim_start_matches(continues_identifier), Invalid, "this number has over 100,000 digits"),
        },
        'λ' if dialect.core => token(after_first, Reserved, "\\"),
        'Λ' if dialect.core => token(after_first, Reserved, "/\\"),
        '∀' => token(after_first, Variable, "forall"),
        _ if first.is_alphabetic() || first == '_' => {
            let (length, kind) = name(input, dialect);
            let text = &input[..length];
            (length, Some((kind, if text.is_ascii() { text.into() } else { text.replace('’', "'").into() })))
        }
        _ if is_symbol(first) => {
            let symbol = operator(input).map_or("", |(_, symbol)| symbol);
            let symbol = if dialect.core { first_core_symbol(symbol) } else { symbol };
            let text = ascii_spelling(symbol, dialect);
            let reserved = RESERVED_OPERATORS.contains(&text) || (dialect.core && CORE_SYMBOLS.contains(&text));
            token(&input[symbol.len()..], if reserved { Reserved } else { Operator }, text)
        }
        _ => token(after_first, Invalid, &format!("the character U+{:04X} cannot stand here", first as u32)),
    }
}

fn operator(input: &str) -> IResult<&str, &str> {
    take_while1(is_symbol).parse(input)
}

fn line_comment(input: &str) -> IResult<&str, &str> {
    terminated(recognize((char('-'), take_while1(|dash| dash == '-'))), not(peek(satisfy(is_symbol)))).parse(input)
}

fn identifier(input: &str) -> IResult<&str, &str> {
    let rest = take_while(|next| continues_identifier(next) || next == '’');
    recognize((satisfy(|first| first.is_alphabetic() || first == '_'), rest)).parse(input)
}

/// A name with its qualifier, if it has one.
fn name(input: &str, dialect: Dialect) -> (usize, TokenKind) {
    let mut rest = input;
    while let Ok((after, word)) = identifier(rest) {
        let is_upper = word.starts_with(char::is_uppercase);
        match after.strip_prefix('.').filter(|_| is_upper) {
            Some(member) if identifier(member).is_ok() => rest = member,
            Some(member) if operator(member).is_ok() && !member.starts_with('.') => {
                return (input.len() - member.trim_start_matches(is_symbol).len(), TokenKind::Operator);
            }
            _ => {
                let after = if dialect.magic_hash { after.trim_start_matches('#') } else { after };
                let length = input.len() - after.len();
                let lower =
                    if KEYWORDS.contains(&&input[..length]) { TokenKind::Reserved } else { TokenKind::Variable };
                return (length, if is_upper { TokenKind::Constructor } else { lower });
            }
        }
    }
    (input.len(), TokenKind::Variable)
}

fn comment_length(input: &str) -> Option<usize> {
    let (bytes, mut depth, mut at) = (input.as_bytes(), 0, 0);
    loop {
        match bytes.get(at..at + 2)? {
            b"{-" => (depth, at) = (depth + 1, at + 2),
            b"-}" if depth == 1 => return Some(at + 2),
            b"-}" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// What follows `[d| … |]`, which may hold other quotations.
fn declaration_quote(input: &str) -> Option<&str> {
    let (quoted, mut depth) = (input.strip_prefix("[d|")?, 1);
    for (at, _) in quoted.match_indices('|') {
        let opens = ["[", "[d", "[e", "[p", "[t"].iter().any(|opener| quoted[..at].ends_with(opener));
        depth += i32::from(opens) - i32::from(quoted[at..].starts_with("|]"));
        if depth == 0 || depth > MAX_QUOTE_DEPTH {
            return (depth == 0).then(|| &quoted[at + 2..]);
        }
    }
    None
}

/// What follows `[quoter| … |]`.
fn quasi_quote(input: &str) -> Option<&str> {
    let quoted = input[1..].trim_start_matches(|next| continues_identifier(next) || next == '.');
    Some(quoted.strip_prefix('|')?.split_once("|]")?.1)
}

const CORE_SYMBOLS: [&str; 6] = ["/\\", "|>", "|-", "<", ">", ";"];

/// Core punctuation needs no spaces: `<a>-><b>` is three symbols between two variables.
fn first_core_symbol(symbol: &str) -> &str {
    const GLUED: [&str; 20] =
        ["/\\", "|>", "|-", "->", "=>", "<", ">", "\\", ".", "@", "~", "⟨", "⟩", "▷", "⨟", "⊢", "→", "⇒", "∀", "∼"];
    let first = |text: &str| GLUED.iter().find(|part| text.starts_with(**part)).map(|part| part.len());
    let mut rest = symbol;
    while let Some(length) = first(rest) {
        rest = &rest[length..];
    }
    let is_user_operator = matches!(symbol, "<>" | "~>" | "~~" | ">>" | "<<" | "<|>" | "\\\\");
    if rest.is_empty() && !is_user_operator { &symbol[..first(symbol).unwrap_or(symbol.len())] } else { symbol }
}

fn ascii_spelling(symbol: &str, dialect: Dialect) -> &str {
    match symbol {
        "→" | "⊸" => "->",
        "←" => "<-",
        "⇒" => "=>",
        "∷" => "::",
        "★" if dialect.star_is_type => "*",
        "⟨" if dialect.core => "<",
        "⟩" if dialect.core => ">",
        "▷" if dialect.core => "|>",
        "⊢" if dialect.core => "|-",
        "⨟" if dialect.core => ";",
        "∼" if dialect.core => "~",
        _ => symbol,
    }
}
