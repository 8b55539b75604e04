//! Text to a syntax tree with spans.

pub(crate) mod ast;
pub(crate) mod cabal;
pub(crate) mod core_ast;
mod cpp;
mod cpp_condition;
pub(crate) mod decode;
mod dialect;
mod fault;
mod files;
pub(crate) mod fixity;
mod layout;
mod lexer;
mod literal;
pub(crate) mod name;
pub(crate) mod parser;
pub(crate) mod signs;
mod source;
pub(crate) mod term_ast;
mod token;

pub(crate) use cpp::Preprocessor;
pub(crate) use dialect::Dialect;
pub(crate) use fault::{Fault, Outcome};
pub(crate) use files::Files;
pub(crate) use lexer::lex;
pub(crate) use literal::{quote_char, quote_string};
pub(crate) use name::Name;
pub(crate) use source::{FileId, Sources, Span};
pub(crate) use token::{Token, TokenKind};

/// Runs one level of a recursion over syntax, on a new piece of stack if this one is nearly full.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}
