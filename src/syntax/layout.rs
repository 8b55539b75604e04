//! Haskell's layout rule (Report §10.3): indentation and braces both become block tokens.
//!
//! The Report closes an implicit block wherever the parser would fail. Here a closing bracket, a comma, `in`, `then`
//! and `else` close it, which needs no parser and so lets a faulty declaration be skipped whole.

use super::{Span, Token, TokenKind};

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Implicit { column: u32, is_let: bool },
    Explicit,
    RecordBraces,
    Bracket,
    If,
}

#[derive(Default)]
struct Layout {
    output: Vec<Token>,
    contexts: Vec<Context>,
    /// The positions in `contexts` of the blocks and braces.
    blocks: Vec<usize>,
}

/// With `opens_block`, the tokens start with a block, as declarations without a module header do.
pub(super) fn resolve(tokens: Vec<Token>, opens_block: bool) -> Vec<Token> {
    let mut layout = Layout { output: Vec::with_capacity(tokens.len() + tokens.len() / 3), ..Layout::default() };
    let mut opener = opens_block.then_some(false);
    for token in tokens {
        let mut closed_let = false;
        match opener.take() {
            Some(_) if token.is("{") => {
                layout.enter(Context::Explicit);
                layout.output.push(Token { kind: TokenKind::BlockOpen, ..token });
                continue;
            }
            Some(is_let) => layout.open_implicit(&token, is_let),
            None if token.starts_line => closed_let = layout.start_line(&token),
            None => {}
        }
        let is_lambda_case = token.is("case") && layout.output.last().is_some_and(|last| last.is("\\"));
        if ["where", "let", "of", "do"].iter().any(|keyword| token.is(keyword)) || is_lambda_case {
            opener = Some(token.is("let"));
        }
        layout.take(token, closed_let);
    }
    layout.output
}

impl Layout {
    fn enter(&mut self, context: Context) {
        if !matches!(context, Context::Bracket | Context::If) {
            self.blocks.push(self.contexts.len());
        }
        self.contexts.push(context);
    }

    fn block(&self) -> Option<Context> {
        self.blocks.last().map(|&position| self.contexts[position])
    }

    fn mark(&mut self, kind: TokenKind, next: &Token) {
        let last = self.output.last().map_or(next.span, |last| last.span);
        self.output.push(Token { kind, text: "".into(), span: Span { start: last.end, ..last }, ..next.clone() });
    }

    /// Leaves all contexts from the given position on.
    fn leave(&mut self, position: usize, next: &Token) {
        while self.blocks.last().is_some_and(|&block| block >= position) {
            if matches!(self.block(), Some(Context::Implicit { .. })) {
                self.mark(TokenKind::BlockClose, next);
            }
            self.blocks.pop();
        }
        self.contexts.truncate(position);
    }

    fn open_implicit(&mut self, token: &Token, is_let: bool) {
        self.mark(TokenKind::BlockOpen, token);
        let enclosing = if let Some(Context::Implicit { column, .. }) = self.block() { column } else { 0 };
        if token.column > enclosing {
            self.enter(Context::Implicit { column: token.column, is_let });
        } else {
            self.mark(TokenKind::BlockClose, token);
            self.start_line(token);
        }
    }

    /// Tells whether the indentation closed a `let`.
    fn start_line(&mut self, token: &Token) -> bool {
        let mut closed_let = false;
        while let (Some(Context::Implicit { column, is_let }), Some(&position)) = (self.block(), self.blocks.last()) {
            // The outermost block never closes early, so a line indented too little is still read.
            let is_outermost = position == 0 && token.kind != TokenKind::End;
            if token.column < column && !is_outermost {
                self.leave(position, token);
                closed_let = is_let;
                continue;
            }
            if token.column <= column && !["then", "else", "in", "of"].iter().any(|keyword| token.is(keyword)) {
                self.leave(position + 1, token);
                if token.is("where") && !is_outermost {
                    self.leave(position, token);
                } else {
                    self.mark(TokenKind::Separator, token);
                }
            }
            break;
        }
        closed_let
    }

    /// The innermost context that is wanted, looking through implicit blocks only.
    fn find(&self, wanted: impl Fn(Context) -> bool) -> Option<usize> {
        let is_transparent = |context| matches!(context, Context::Implicit { .. } | Context::If);
        let nearest = self.contexts.iter().enumerate().rev().take(200);
        let (position, &context) =
            nearest.into_iter().find(|(_, context)| wanted(**context) || !is_transparent(**context))?;
        wanted(context).then_some(position)
    }

    fn take(&mut self, mut token: Token, closed_let: bool) {
        let text = if token.kind == TokenKind::Reserved { token.text.as_str() } else { "" };
        let (ended, keep) = match text {
            ")" | "]" => (self.find(|context| context == Context::Bracket), 0),
            "}" => (self.find(|context| matches!(context, Context::Explicit | Context::RecordBraces)), 0),
            "," => (self.find(|context| matches!(context, Context::Bracket | Context::RecordBraces)), 1),
            "then" => (self.find(|context| context == Context::If), 1),
            "else" => (self.find(|context| context == Context::If), 0),
            "in" if !closed_let && self.output.last().is_some_and(|last| last.text != "}") => {
                (self.find(|context| matches!(context, Context::Implicit { is_let: true, .. })), 0)
            }
            _ => (None, 0),
        };
        if let Some(position) = ended {
            if self.contexts[position] == Context::Explicit {
                token.kind = TokenKind::BlockClose;
            }
            self.leave(position + keep, &token);
        }
        match text {
            "(" | "[" => self.enter(Context::Bracket),
            "{" => self.enter(Context::RecordBraces),
            "if" => self.enter(Context::If),
            ";" => token.kind = TokenKind::Separator,
            _ => {}
        }
        self.output.push(token);
    }
}
