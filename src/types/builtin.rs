//! The families of `GHC.TypeLits`, which have too many equations to write.

use super::{Head, Node, Store, Tuple, Type};
use num_bigint::BigUint;
use num_traits::{Pow, Zero};
use std::cmp::Ordering;

pub(crate) const MAX_NUMBER_BITS: u64 = 1 << 20;
const MAX_SYMBOL_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Add,
    Subtract,
    Multiply,
    Power,
    Div,
    Mod,
    Log2,
    AtMost,
    Compare,
    AppendSymbol,
    ConsSymbol,
    UnconsSymbol,
    CharToNat,
    NatToChar,
    /// It has no equations: its argument is a message.
    TypeError,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Computed {
    Value(Type),
    /// An argument is not known well enough.
    Unknown,
    /// As `2 - 5` and `Div n 0` are.
    Undefined,
    TooLarge,
}

const ZERO: Type = Type(1 << 31);
const ONE: Type = Type(ZERO.0 + 1);

fn ordering(order: Ordering) -> Type {
    [Type::LT, Type::EQ, Type::GT][(order as i8 + 1) as usize]
}

fn truth(holds: bool) -> Type {
    if holds { Type::TRUE } else { Type::FALSE }
}

impl Builtin {
    pub fn named(name: &str) -> Option<Builtin> {
        Some(match name {
            "+" => Builtin::Add,
            "-" => Builtin::Subtract,
            "*" => Builtin::Multiply,
            "^" => Builtin::Power,
            "Div" => Builtin::Div,
            "Mod" => Builtin::Mod,
            "Log2" => Builtin::Log2,
            "<=?" => Builtin::AtMost,
            "CmpNat" | "CmpSymbol" | "CmpChar" => Builtin::Compare,
            "AppendSymbol" => Builtin::AppendSymbol,
            "ConsSymbol" => Builtin::ConsSymbol,
            "UnconsSymbol" => Builtin::UnconsSymbol,
            "CharToNat" => Builtin::CharToNat,
            "NatToChar" => Builtin::NatToChar,
            "TypeError" => Builtin::TypeError,
            _ => return None,
        })
    }

    pub fn is_total(self) -> bool {
        use Builtin::*;
        !matches!(self, Subtract | Div | Mod | Log2 | NatToChar | TypeError)
    }

    pub fn compute(self, store: &Store, arguments: &[Type]) -> Computed {
        let (Some(&left), Some(&right)) = (arguments.first(), arguments.last()) else { return Computed::Unknown };
        self.compute_small(arguments).map_or_else(|| self.on_any(store, left, right), Computed::Value)
    }

    /// The value, if it and the arguments are all unboxed.
    #[inline]
    pub fn compute_small(self, arguments: &[Type]) -> Option<Type> {
        let (left, right) = (arguments.first()?.as_small()?, arguments.last()?.as_small()?);
        Type::small(match self {
            Builtin::Add => left + right,
            Builtin::Subtract => left.checked_sub(right)?,
            Builtin::Multiply => left * right,
            Builtin::Div => left.checked_div(right)?,
            Builtin::Mod => left.checked_rem(right)?,
            Builtin::AtMost => return Some(truth(left <= right)),
            Builtin::Compare => return Some(ordering(left.cmp(&right))),
            _ => return None,
        })
    }

    fn on_any(self, store: &Store, left: Type, right: Type) -> Computed {
        if let Some(known) = self.identity(store, left, right) {
            return known;
        }
        if let Some((left, right)) = store.as_natural(left).zip(store.as_natural(right)) {
            return self.on_naturals(store, left, right);
        }
        let character = |ty| if let Node::Char(character) = store.node(ty) { Some(character) } else { None };
        Computed::Value(
            match (self, store.as_symbol(left), store.as_symbol(right), character(left), character(right)) {
                (Builtin::Compare, Some(left), Some(right), ..) => ordering(left.cmp(&right)),
                (Builtin::Compare, .., Some(left), Some(right)) => ordering(left.cmp(&right)),
                (Builtin::AppendSymbol, Some(left), Some(right), ..) if left.len() + right.len() > MAX_SYMBOL_BYTES => {
                    return Computed::TooLarge;
                }
                (Builtin::AppendSymbol, Some(left), Some(right), ..) => store.symbol(&format!("{left}{right}")),
                (Builtin::ConsSymbol, _, Some(rest), Some(first), _) => store.symbol(&format!("{first}{rest}")),
                (Builtin::UnconsSymbol, Some(text), ..) => uncons(store, &text),
                (Builtin::CharToNat, .., Some(only)) => store.natural(u32::from(only).into()),
                _ => return Computed::Unknown,
            },
        )
    }

    /// GHC's rules that hold whatever an unknown argument is, and the places where a family has no value.
    fn identity(self, store: &Store, left: Type, right: Type) -> Option<Computed> {
        use Builtin::*;
        let is_empty = |ty| store.as_symbol(ty).is_some_and(|text| text.is_empty());
        Some(Computed::Value(match (self, left, right) {
            (TypeError, ..) | (Div | Mod | Log2, _, ZERO) => return Some(Computed::Undefined),
            (Add, ZERO, other) | (Multiply, ONE, other) => other,
            (Add | Subtract, other, ZERO) | (Multiply | Power | Div, other, ONE) => other,
            (Multiply, ZERO, _) | (Multiply, _, ZERO) | (Mod, _, ONE) => ZERO,
            (Power, _, ZERO) | (Power, ONE, _) => ONE,
            (AtMost, ZERO, _) => Type::TRUE,
            (AtMost, ..) if left == right => Type::TRUE,
            (Compare, ..) if left == right => Type::EQ,
            (AppendSymbol, ..) if is_empty(left) => right,
            (AppendSymbol, ..) if is_empty(right) => left,
            _ => return None,
        }))
    }

    fn on_naturals(self, store: &Store, left: BigUint, right: BigUint) -> Computed {
        let number = match self {
            Builtin::Add => left + right,
            Builtin::Subtract if left < right => return Computed::Undefined,
            Builtin::Subtract => left - right,
            Builtin::Multiply => left * right,
            Builtin::Power if left.is_zero() => left,
            Builtin::Power if &right * (left.bits() - 1) > MAX_NUMBER_BITS.into() => return Computed::TooLarge,
            Builtin::Power => Pow::pow(left, right),
            Builtin::Div => left / right,
            Builtin::Mod => left % right,
            Builtin::Log2 => (left.bits() - 1).into(),
            Builtin::AtMost => return Computed::Value(truth(left <= right)),
            Builtin::Compare => return Computed::Value(ordering(left.cmp(&right))),
            Builtin::NatToChar => {
                let character = u32::try_from(left).ok().and_then(char::from_u32);
                return character.map_or(Computed::Undefined, |character| Computed::Value(store.character(character)));
            }
            _ => return Computed::Unknown,
        };
        if number.bits() > MAX_NUMBER_BITS { Computed::TooLarge } else { Computed::Value(store.natural(number)) }
    }
}

/// `Nothing`, or `Just '(first, rest)`.
fn uncons(store: &Store, text: &str) -> Type {
    let kinds = [Type::CHAR, Type::SYMBOL];
    let pair_kind = store.construct(Head::tuple(Tuple::Type, 2), &kinds);
    let mut characters = text.chars();
    let Some(first) = characters.next() else { return store.app(Type::NOTHING, pair_kind) };
    let parts = [kinds[0], kinds[1], store.character(first), store.symbol(characters.as_str())];
    store.apply(Type::JUST, &[pair_kind, store.construct(Head::tuple(Tuple::Value, 2), &parts)])
}
