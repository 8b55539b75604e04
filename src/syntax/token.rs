//! Tokens, with as much of their position as layout and prefix operators need.

use super::{Name, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Variable,
    Constructor,
    Operator,
    /// A keyword, a reserved operator or punctuation.
    Reserved,
    /// Its text is in decimal.
    Integer,
    Fraction,
    /// Its text is the character itself.
    Char,
    /// Its text has its escapes resolved.
    String,
    /// Its text is what stands between the braces.
    Pragma,
    /// A whole quasi-quotation, or the `$` of `$(…)`.
    Splice,
    /// Its text says what is wrong.
    Invalid,
    BlockOpen,
    Separator,
    BlockClose,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub text: Name,
    pub span: Span,
    pub column: u32,
    pub starts_line: bool,
    pub space_before: bool,
}

impl Token {
    /// Whether this is the given word or symbol, and not a literal that spells it.
    pub fn is(&self, text: &str) -> bool {
        use TokenKind::*;
        matches!(self.kind, Reserved | Operator | Variable) && self.text == text
    }

    /// The words of a pragma with the given keyword.
    pub fn pragma(&self, keyword: &str) -> Option<impl Iterator<Item = &str> + Clone> {
        let text = (self.kind == TokenKind::Pragma).then_some(&self.text)?;
        let mut words = text.split(|next: char| next.is_whitespace() || next == ',').filter(|word| !word.is_empty());
        words.next()?.eq_ignore_ascii_case(keyword).then_some(words)
    }

    pub fn describe(&self) -> String {
        match self.kind {
            TokenKind::End => "the end of the input".into(),
            TokenKind::Separator | TokenKind::BlockClose if self.text.is_empty() => "the end of the declaration".into(),
            TokenKind::BlockOpen if self.text.is_empty() => "an indented block".into(),
            TokenKind::String => "a string".into(),
            TokenKind::Char => "a character".into(),
            TokenKind::Pragma => "a pragma".into(),
            TokenKind::Splice => "a splice".into(),
            _ if self.text == "`" => "a backtick".into(),
            _ => format!("`{}`", self.text.chars().take(40).collect::<String>()),
        }
    }
}
