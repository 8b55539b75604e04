//! A program's own operators that are spelled with the punctuation of System CFC, such as `>>>`, `/\` and `<`. The lexer
//! takes them for punctuation, so that `<a>-><b>` needs no spaces. Here they are put back.

use crate::syntax::{Token, TokenKind};

/// `|>` is a cast only in a term.
pub(super) fn with_operators(tokens: &[Token], has_casts: bool) -> Vec<Token> {
    let mut tokens = rejoined(tokens, has_casts);
    mark_comparisons(&mut tokens);
    tokens
}

fn is_symbol(token: &Token) -> bool {
    token.kind == TokenKind::Operator
        || ["/\\", "|>", "|-", "->", "=>", "<", ">", "\\", "@"].iter().any(|symbol| token.is(symbol))
}

fn ends_operand(token: &Token) -> bool {
    token.is(")") || token.is("]") || !matches!(token.kind, TokenKind::Reserved | TokenKind::Operator)
}

/// Symbols with no space among them are one operator if they are alone in parentheses, or stand between spaces after an
/// operand.
fn rejoined(tokens: &[Token], has_casts: bool) -> Vec<Token> {
    let (mut joined, mut end) = (Vec::<Token>::new(), 0);
    for run in tokens.chunk_by(|first, next| is_symbol(first) && is_symbol(next) && !next.space_before) {
        end += run.len();
        let (first, around) = (&run[0], joined.last().zip(tokens.get(end)));
        let is_alone = around.is_some_and(|(before, after)| before.is("(") && after.is(")"));
        let is_infix =
            around.is_some_and(|(before, after)| ends_operand(before) && first.space_before && after.space_before);
        let may_be_infix = run.len() > 1 || first.is("/\\") || (first.is("|>") && !has_casts);
        if is_symbol(first) && ((is_alone && (run.len() > 1 || !first.is("->"))) || (is_infix && may_be_infix)) {
            let (text, span) =
                (run.iter().map(|token| token.text.as_str()).collect(), first.span.to(run[run.len() - 1].span));
            joined.push(Token { kind: TokenKind::Operator, text, span, ..first.clone() });
        } else {
            joined.extend_from_slice(run);
        }
    }
    joined
}

/// An angle bracket between spaces, with no other in its parentheses, is a comparison: `(a < b)`.
fn mark_comparisons(tokens: &mut [Token]) {
    let mut groups = Vec::<Vec<usize>>::new();
    for at in 0..tokens.len() {
        if tokens[at].is("(") {
            groups.push(Vec::new());
        } else if tokens[at].is("<") || tokens[at].is(">") {
            groups.last_mut().into_iter().for_each(|angles| angles.push(at));
        } else if tokens[at].is(")")
            && let Some(&[only]) = groups.pop().as_deref()
            && tokens[only].space_before
            && tokens[only + 1].space_before
        {
            tokens[only].kind = TokenKind::Operator;
        }
    }
}
