//! The operations on `Int` and `Char` that the Prelude cannot define for itself.

use crate::syntax::quote_char;
use crate::syntax::term_ast::Literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Add,
    Subtract,
    Multiply,
    Quotient,
    /// -1, 0 or 1.
    Compare,
    /// `True` or `False`.
    IsZero,
    ShowInt,
    ShowChar,
    Ord,
    Chr,
    Error,
}

pub(crate) enum Computed {
    Literal(Literal),
    Truth(bool),
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        Some(match name {
            "primAdd" => Primitive::Add,
            "primSubtract" => Primitive::Subtract,
            "primMultiply" => Primitive::Multiply,
            "primQuotient" => Primitive::Quotient,
            "primCompare" => Primitive::Compare,
            "primIsZero" => Primitive::IsZero,
            "primShowInt" => Primitive::ShowInt,
            "primShowChar" => Primitive::ShowChar,
            "primOrd" => Primitive::Ord,
            "primChr" => Primitive::Chr,
            "error" => Primitive::Error,
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        use Primitive::*;
        if matches!(self, Add | Subtract | Multiply | Quotient | Compare) { 2 } else { 1 }
    }

    /// The error is the message of a run-time failure.
    pub fn compute(self, arguments: &[Literal]) -> Result<Computed, &'static str> {
        use Literal::{Char, Int};
        Ok(Computed::Literal(match (self, arguments) {
            (Primitive::Add, [Int(left), Int(right)]) => Int(left.wrapping_add(*right)),
            (Primitive::Subtract, [Int(left), Int(right)]) => Int(left.wrapping_sub(*right)),
            (Primitive::Multiply, [Int(left), Int(right)]) => Int(left.wrapping_mul(*right)),
            (Primitive::Quotient, [_, Int(0)]) => return Err("divide by zero"),
            (Primitive::Quotient, [Int(left), Int(right)]) => Int(left.wrapping_div(*right)),
            (Primitive::Compare, [Int(left), Int(right)]) => Int(left.cmp(right) as i64),
            (Primitive::IsZero, [Int(number)]) => return Ok(Computed::Truth(*number == 0)),
            (Primitive::ShowInt, [Int(number)]) => Literal::String(number.to_string().into()),
            (Primitive::ShowChar, [Char(character)]) => Literal::String(show_char(*character).into()),
            (Primitive::Ord, [Char(character)]) => Int(u32::from(*character).into()),
            (Primitive::Chr, [Int(code)]) => {
                Char(u32::try_from(*code).ok().and_then(char::from_u32).ok_or("chr: bad argument")?)
            }
            _ => return Err("a primitive was given the wrong arguments"),
        }))
    }
}

/// Haskell's `show` escapes all that is not ASCII.
fn show_char(character: char) -> String {
    if character.is_ascii() { quote_char(character) } else { format!("'\\{}'", u32::from(character)) }
}
