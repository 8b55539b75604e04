//! What a typed line is, and how lines join into one entry.

use crate::syntax::decode::without_prompt;
use crate::syntax::{Dialect, FileId, Token, TokenKind, lex};

const DECLARATION_KEYWORDS: [&str; 11] =
    ["type", "data", "newtype", "class", "instance", "deriving", "import", "infix", "infixl", "infixr", "module"];

fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = lex(text, 0, FileId::default(), Dialect::default());
    tokens.pop();
    tokens
}

/// The text without pasted prompts, the braces of `:{ … :}`, or a byte-order mark.
pub(crate) fn without_prompts(text: &str) -> String {
    let lines = text
        .trim_start_matches('\u{feff}')
        .lines()
        .map(without_prompt)
        .filter(|line| ![":{", ":}"].contains(&line.trim()));
    lines.collect::<Vec<_>>().join("\n").trim_end().into()
}

/// Each token that no bracket holds.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let mut depth = 0;
    tokens.iter().filter(move |token| {
        depth += bracket(token);
        depth == 0 && bracket(token) == 0
    })
}

fn bracket(token: &Token) -> i64 {
    i64::from(["(", "[", "{"].iter().any(|open| token.is(open)))
        - i64::from([")", "]", "}"].iter().any(|close| token.is(close)))
}

/// The name that `name :: …` or `(op) :: …` gives a type to.
fn signed_name(tokens: &[Token]) -> Option<&Token> {
    match tokens {
        [name, next, ..] if name.kind == TokenKind::Variable && (next.is("::") || next.is(",")) => Some(name),
        [open, name, _, next, ..] if open.is("(") && name.kind == TokenKind::Operator && next.is("::") => Some(name),
        _ => None,
    }
}

fn defines(tokens: &[Token]) -> bool {
    let is_decisive = |token: &&Token| ["=", "let", "case", "\\"].iter().any(|word| token.is(word));
    outermost(tokens).find(is_decisive).is_some_and(|token| token.is("="))
}

/// Where the declarations in a line start, unless it is an expression. `x :: T` is a signature if `x` is new.
pub(super) fn declaration_start(line: &str, mut is_value: impl FnMut(&str) -> bool) -> Option<usize> {
    let tokens = tokens(line);
    let Some(first) = tokens.first() else { return Some(0) };
    if first.is("let") {
        let count = |word| outermost(&tokens).filter(|token| token.is(word)).count();
        return (count("let") > count("in")).then_some(first.span.end as usize);
    }
    let is_keyword = first.kind == TokenKind::Pragma || DECLARATION_KEYWORDS.iter().any(|keyword| first.is(keyword));
    (is_keyword || defines(&tokens) || signed_name(&tokens).is_some_and(|name| !is_value(&name.text))).then_some(0)
}

fn is_in_comment(tokens: &[Token]) -> bool {
    tokens.last().is_some_and(|last| last.kind == TokenKind::Invalid && last.text.contains("comment"))
}

/// Whether a text cannot end here.
fn is_open(tokens: &[Token]) -> bool {
    let dangles =
        |last: &Token| ["where", "=", "of", "->", "=>", "|", ",", "::", "in", "let"].iter().any(|word| last.is(word));
    tokens.iter().map(bracket).sum::<i64>() > 0 || is_in_comment(tokens) || tokens.last().is_some_and(dangles)
}

/// A signature, a kind signature, a fixity or a pragma that waits for its declaration.
fn is_preamble(tokens: &[Token]) -> bool {
    let is_kind_signature = tokens.first().is_some_and(|first| first.is("type")) && signed_kind(&tokens[1..]);
    let is_fixity =
        tokens.first().is_some_and(|first| first.text.starts_with("infix") && first.kind == TokenKind::Reserved);
    let is_alone =
        !tokens.iter().skip(1).any(|token| token.is(";") || token.is("=") || (token.starts_line && token.column == 1));
    is_alone && (is_kind_signature || is_fixity || signed_name(tokens).is_some())
}

fn signed_kind(tokens: &[Token]) -> bool {
    tokens
        .get(if tokens.first().is_some_and(|first| first.is("(")) { 3 } else { 1 })
        .is_some_and(|token| token.is("::"))
}

/// The function that a clause at the start of the text defines.
fn clause_name(tokens: &[Token]) -> Option<&str> {
    let first = tokens.first().filter(|first| first.kind != TokenKind::Reserved || first.is("("))?;
    let left = || outermost(tokens).take_while(|token| !token.is("=") && !token.is("|"));
    let operator = left().find(|token| token.kind == TokenKind::Operator && !token.text.starts_with([':', '!']));
    let has_arguments = tokens.get(1).is_some_and(|second| !second.is("="));
    (defines(tokens) && has_arguments).then(|| operator.unwrap_or(first).text.as_str())
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Lines being gathered into one entry.
#[derive(Default)]
pub(crate) struct Gatherer {
    lines: Vec<String>,
    /// Where the last unindented line is.
    last_item: usize,
}

impl Gatherer {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn is_block(&self) -> bool {
        self.lines.first().is_some_and(|first| first.trim() == ":{")
    }

    fn is_command(&self) -> bool {
        self.lines.first().is_some_and(|first| first.trim_start().starts_with(':'))
    }

    fn last_tokens(&self) -> Vec<Token> {
        tokens(&self.lines[self.last_item..].join("\n"))
    }

    pub fn push(&mut self, line: &str) {
        let line = without_prompt(line.trim_start_matches('\u{feff}'));
        if !line.starts_with(char::is_whitespace)
            && !tokens(line).is_empty()
            && !self.is_block()
            && !is_open(&self.last_tokens())
        {
            self.last_item = self.lines.len();
        }
        if !self.is_empty() || !tokens(line).is_empty() {
            self.lines.push(line.trim_end().into());
        }
    }

    /// Whether nothing can follow: a closed block, or a command.
    pub fn is_finished(&self) -> bool {
        if self.is_block() { self.lines.last().is_some_and(|last| last.trim() == ":}") } else { self.is_command() }
    }

    /// Whether a person at the prompt should be asked for another line. An empty one always ends the entry.
    pub fn wants_more(&self) -> bool {
        if self.is_block() || self.is_command() || self.lines.last().is_none_or(|last| last.is_empty()) {
            return self.is_block() && !self.is_finished();
        }
        let last = self.last_tokens();
        let opens_layout =
            |pair: &[Token]| (pair[0].is("where") || pair[0].is("of")) && pair[1].starts_line && !pair[1].is("{");
        // Layout, and the clauses after a signature, have no end of their own.
        let is_endless = last.windows(2).any(opens_layout) || (self.last_item > 0 && clause_name(&last).is_some());
        is_open(&last) || is_preamble(&last) || is_endless
    }

    /// For a person who is asked for another line.
    pub fn how_it_ends(&self) -> &'static str {
        if self.is_block() { ":} ends it" } else { "an empty line ends it" }
    }

    /// Whether the next line of a script belongs to this entry.
    pub fn continues_with(&self, line: &str) -> bool {
        let line = without_prompt(line);
        if self.is_empty() || self.is_block() {
            return !self.is_finished();
        }
        if self.is_command() {
            // A type that tyfam has wrapped can be pasted after a command.
            return indentation(line) > indentation(&self.lines[0]) && super::commands::named(line).is_none();
        }
        let next = tokens(line);
        if line.trim_start().starts_with(':') && !line.trim_start().starts_with("::") && !line.starts_with("  ") {
            return is_in_comment(&self.last_tokens());
        }
        if next.is_empty() || line.starts_with(char::is_whitespace) {
            return true;
        }
        let last = self.last_tokens();
        let mentions = |tokens: &[Token], name: &Token| {
            tokens.iter().take_while(|token| !token.is("=")).any(|token| token.text == name.text)
        };
        let closes = is_open(&last)
            && (bracket(&next[0]) < 0 || last.last().is_some_and(|token| token.kind == TokenKind::Invalid));
        let is_awaited = is_preamble(&last) && signed_name(&last).is_none_or(|name| mentions(&next, name));
        let follows_pragma = last.len() == 1 && last[0].kind == TokenKind::Pragma;
        let is_its_fixity = next[0].text.starts_with("infix") && next.last().is_some_and(|name| mentions(&last, name));
        let is_next_clause = clause_name(&last).is_some_and(|name| clause_name(&next) == Some(name));
        closes
            || is_its_fixity
            || is_next_clause
            || ((is_awaited || follows_pragma) && declaration_start(line, |_| false).is_some())
    }

    /// How far the next line is likely to be indented.
    pub fn indentation(&self) -> usize {
        let last = self.lines.last().map_or("", String::as_str);
        let own = indentation(last);
        if !self.is_block()
            && tokens(last).last().is_some_and(|token| ["where", "of", "="].iter().any(|word| token.is(word)))
        {
            own + 2
        } else {
            own
        }
    }

    pub fn take(&mut self) -> String {
        std::mem::take(self).lines.join("\n").trim_end().into()
    }
}

/// The entries of a script.
pub(crate) fn entries(script: &str) -> Vec<String> {
    let (mut gatherer, mut found) = (Gatherer::default(), Vec::new());
    for line in script.lines() {
        if !gatherer.continues_with(line) {
            found.push(gatherer.take());
        }
        gatherer.push(line);
    }
    found.extend((!gatherer.is_empty()).then(|| gatherer.take()));
    found
}
