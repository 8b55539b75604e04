//! Operators among the punctuation of System CFC.

use crate::syntax::{Token, TokenKind};

/// Whether the token is a symbol that the lexer may have cut from a longer one, or that the core reserves.
fn is_core_symbol(token: &Token) -> bool {
    ["/\\", "|>", "|-", "->", "=>", "<", ">", "\\", ".", "@", "~"].iter().any(|symbol| token.is(symbol))
}

/// Puts back the program's own operators that are spelled with the core's punctuation, such as `>>>`, `/\` and `<`.
/// Each is alone in parentheses, or stands between spaces where the punctuation could not.
pub(super) fn with_operators(tokens: &[Token], has_casts: bool) -> Vec<Token> {
    let is_glued = |first: &Token, next: &Token| is_core_symbol(first) && is_core_symbol(next) && !next.space_before;
    let (mut joined, mut at, mut groups) = (Vec::<Token>::new(), 0, Vec::<Vec<usize>>::new());
    for run in tokens.chunk_by(is_glued) {
        at += run.len();
        let (first, before, after) = (&run[0], joined.last(), tokens.get(at));
        let is_alone = before.is_some_and(|token| token.is("(")) && after.is_some_and(|token| token.is(")"));
        let follows_type = before.is_some_and(|token| {
            !is_core_symbol(token) && token.kind != TokenKind::Reserved || token.is(")") || token.is("]")
        });
        let is_infix = follows_type && first.space_before && after.is_some_and(|token| token.space_before);
        let is_operator = match first.text.as_str() {
            _ if run.len() > 1 => is_alone || is_infix,
            "/\\" => is_alone || is_infix,
            "|>" => is_alone || (is_infix && !has_casts),
            "<" | ">" | "|-" => is_alone,
            _ => false,
        };
        if is_operator && is_core_symbol(first) {
            let (text, span) =
                (run.iter().map(|token| token.text.as_str()).collect(), first.span.to(run[run.len() - 1].span));
            joined.push(Token { kind: TokenKind::Operator, text, span, ..first.clone() });
            continue;
        }
        // An angle bracket with no partner in its parentheses is a comparison.
        for token in run {
            if token.is("(") {
                groups.push(Vec::new());
            } else if token.is("<") || token.is(">") {
                groups.last_mut().into_iter().for_each(|angles| angles.push(joined.len()));
            } else if token.is(")")
                && let Some(&[only]) = groups.pop().as_deref()
                && joined[only].space_before
                && joined.get(only + 1).is_some_and(|next| next.space_before)
            {
                joined[only].kind = TokenKind::Operator;
            }
            joined.push(token.clone());
        }
    }
    joined
}
