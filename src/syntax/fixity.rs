//! Operator chains to trees (Haskell Report §10.6), once the fixities are known.

use super::{Fault, Outcome, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Default for Fixity {
    fn default() -> Self {
        Fixity { associativity: Associativity::Left, precedence: 9 }
    }
}

impl std::fmt::Display for Fixity {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let side = match self.associativity {
            Associativity::Left => "l",
            Associativity::Right => "r",
            Associativity::None => "",
        };
        write!(formatter, "infix{side} {}", self.precedence)
    }
}

/// A chain's tree, by positions in the chain.
pub(crate) struct Chain {
    /// For each operator, the operators at the roots of its two sides; `None` is the operand beside it.
    pub sides: Vec<(Option<usize>, Option<usize>)>,
    pub root: usize,
}

pub(crate) fn resolve(operators: &[(Fixity, Span)]) -> Outcome<Chain> {
    let mut sides = vec![(None, None); operators.len()];
    let mut open: Vec<usize> = Vec::new();
    for (position, &(fixity, span)) in operators.iter().enumerate() {
        while let Some(&earlier) = open.last() {
            let (other, other_span) = operators[earlier];
            let tied = other.precedence == fixity.precedence;
            if tied && (other.associativity != fixity.associativity || fixity.associativity == Associativity::None) {
                let fault = Fault::new(span, "these operators cannot be mixed without parentheses");
                return Err(fault.here(format!("this is `{fixity}`")).label(other_span, format!("this is `{other}`")));
            }
            if other.precedence < fixity.precedence || (tied && fixity.associativity == Associativity::Right) {
                sides[earlier].1 = Some(position);
                break;
            }
            sides[position].0 = open.pop();
        }
        open.push(position);
    }
    Ok(Chain { sides, root: open.first().copied().unwrap_or(0) })
}
