//! Source text from tokens. CPP and literate prose are gone by then, and so are comments.

use crate::syntax::{Span, Token, TokenKind, quote_char, quote_string};

pub(super) fn within(tokens: &[Token], span: Span) -> &[Token] {
    let is_inside =
        |token: &Token| token.span.file == span.file && span.start <= token.span.start && token.span.start < span.end;
    // Only `#include` puts tokens out of order.
    let guess = tokens.partition_point(|token| token.span.start < span.start);
    let is_right = tokens.get(guess).is_some_and(|token| is_inside(token) && token.span.start == span.start);
    let first = if is_right { guess } else { tokens.iter().position(is_inside).unwrap_or(tokens.len()) };
    &tokens[first..][..tokens[first..].iter().take_while(|token| is_inside(token)).count()]
}

/// The tokens before the first that is this word, or else all.
pub(super) fn before<'t>(word: &str, tokens: &'t [Token]) -> &'t [Token] {
    &tokens[..tokens.iter().take_while(|token| !token.is(word)).count()]
}

/// `C a` for `(C a)`.
pub(super) fn unbracketed(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inner @ .., close] if open.is("(") && close.is(")") && !inner.iter().any(|token| token.is("(")) => inner,
        _ => tokens,
    }
}

fn spelling(token: &Token) -> String {
    match token.kind {
        TokenKind::String => quote_string(&token.text),
        TokenKind::Char => quote_char(token.text.chars().next().unwrap_or(' ')),
        TokenKind::Pragma => format!("{{-# {} #-}}", token.text),
        _ => token.text.to_string(),
    }
}

/// The tokens on one line. They must hold no layout block.
pub(super) fn flat(tokens: &[Token]) -> String {
    tokens
        .iter()
        .map(|token| format!("{}{}", if token.space_before { " " } else { "" }, spelling(token)))
        .collect::<String>()
        .trim_start()
        .into()
}

/// The tokens in their lines, with the first at the margin. Columns are kept where layout may rest on them.
pub(super) fn laid_out(tokens: &[Token]) -> String {
    let (mut text, margin, mut column) = (String::new(), tokens.first().map_or(1, |first| first.column), 0);
    for (position, token) in tokens.iter().enumerate() {
        let wanted = token.column.saturating_sub(margin) as usize;
        if position > 0 && token.starts_line {
            text.push('\n');
            column = 0;
        }
        let gap = if position > 0 && token.space_before { wanted.saturating_sub(column).max(1) } else { 0 };
        let own = format!("{}{}", " ".repeat(gap), spelling(token));
        column += own.chars().count();
        text += &own;
    }
    text
}
