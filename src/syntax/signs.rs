//! What a file's tokens show beyond its syntax tree: extensions that it needs and does not name, and what tyfam drops.

use super::ast::{DeclarationForm as Form, Module};
use super::{Fault, Token};

/// Whether a line is for CPP, which a build tool may have switched on.
pub(crate) fn has_directive(tokens: &[Token]) -> bool {
    let keywords = ["if", "ifdef", "ifndef", "define", "include"];
    tokens.windows(2).any(|pair| pair[0].column == 1 && pair[0].is("#") && keywords.iter().any(|word| pair[1].is(word)))
}

/// Whether a family or a synonym is declared as `a * b`.
pub(crate) fn declares_star(tokens: &[Token]) -> bool {
    let mut heads = tokens.iter().enumerate().filter(|(_, token)| token.starts_line && token.is("type"));
    heads.any(|(at, _)| {
        let mut depth = 0;
        let head = tokens[at + 1..].iter().take_while(|token| !token.starts_line && !token.is("instance"));
        let outermost = head.filter(|token| {
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            depth == 0
        });
        outermost.take_while(|token| !token.is("=") && !token.is("::")).any(|token| token.is("*"))
    })
}

/// A warning for each multiplicity in an equation, where it could decide a match.
pub(crate) fn linear_arrows(module: &Module, tokens: &[Token]) -> Vec<Fault> {
    let is_in_equation = |token: &&Token| {
        let mut families =
            module.declarations.iter().filter(|found| matches!(found.form, Form::Family(..) | Form::TypeInstance(_)));
        families.any(|found| found.span.contains(token.span))
    };
    let marks = tokens.windows(2).filter(|pair| pair[0].is("%") && pair[0].space_before && !pair[1].space_before);
    let warn =
        |token: &Token| Fault::new(token.span, "tyfam has no multiplicities, and reads this arrow as `->`").warning();
    marks.map(|pair| &pair[0]).filter(is_in_equation).map(warn).collect()
}
