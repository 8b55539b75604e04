//! ASCII spellings, for terminals that have nothing else.

use super::code::{Class, pieces};

/// What answers may hold.
const SYMBOLS: &[(&str, &str)] =
    &[("⇝", "~>"), ("⟶", "-->"), ("…", "..."), ("⊢", "|-"), ("⊩", "||-"), ("§", "section "), ("‘", "'"), ("’", "'")];

/// What only the rules hold. In an answer, a Greek letter is the user's own name.
#[rustfmt::skip]
const NOTATION: &[(&str, &str)] = &[
    ("Γ", "G"), ("Σ", "Sig"), ("Λ", "/\\"), ("λ", "\\"), ("α", "a"), ("β", "b"), ("γ", "g"), ("η", "h"), ("θ", "theta"),
    ("ξ", "ax"), ("π", "pi"), ("ρ", "r"), ("σ", "s"), ("τ", "t"), ("φ", "phi"), ("χ", "chi"),
    // An overbar makes a plural.
    ("\u{304}", "s"), ("ᾱ", "as"), ("ā", "as"), ("Ē", "Es"),
    ("₀", "0"), ("₁", "1"), ("₂", "2"), ("₃", "3"), ("ᵢ", "_i"), ("ⱼ", "_j"), ("ₖ", "_k"), ("ₙ", "_n"),
    ("∀", "forall "), ("∈", "in"), ("∉", "not in"), ("∅", "{}"), ("∘", "."), ("⊤", "_top"), ("▷", "|>"), ("─", "-"),
    ("⇓", "evaluates to"), ("…", "..."),
];

fn respelled(text: &str, spellings: &[(&str, &str)]) -> String {
    spellings.iter().fold(text.into(), |text, (symbol, spelling)| text.replace(symbol, spelling))
}

/// The text with tyfam's symbols spelled out. Users' own literals stay as they are.
pub(super) fn symbols(text: &str) -> String {
    let spell = |(class, piece): (Class, &str)| match class {
        Class::Literal => piece.into(),
        _ => respelled(piece, SYMBOLS),
    };
    if text.is_ascii() { text.into() } else { pieces(text).map(spell).collect() }
}

/// The text with the paper's notation spelled out.
pub(crate) fn notation(text: &str) -> String {
    respelled(text, NOTATION)
}
