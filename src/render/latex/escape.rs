//! Any text as LaTeX that prints it, under the OT1 and T1 font encodings alike.

use crate::render::code::{Class, FOCUS, pieces};

#[rustfmt::skip]
const MATH: &[(char, &str)] = &[
    ('⇝', "rightsquigarrow"), ('⟶', "longrightarrow"), ('→', "to"), ('←', "gets"), ('⇒', "Rightarrow"),
    ('⇓', "Downarrow"), ('…', "ldots"), ('⊢', "vdash"), ('⊩', "Vdash"), ('⊤', "top"), ('⊥', "bot"), ('∀', "forall"),
    ('∃', "exists"), ('∈', "in"), ('∉', "notin"), ('∅', "emptyset"), ('§', "S"), ('⊕', "oplus"), ('⊗', "otimes"),
    ('≼', "preccurlyeq"), ('≤', "leq"), ('≥', "geq"), ('≠', "neq"), ('≡', "equiv"), ('∼', "sim"), ('×', "times"),
    ('∘', "circ"), ('∧', "wedge"), ('∨', "vee"), ('¬', "neg"), ('∪', "cup"), ('∩', "cap"), ('★', "star"),
    ('▷', "triangleright"), ('⟨', "langle"), ('⟩', "rangle"), ('ℕ', "mathbb{N}"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"),
    ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"), ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"),
    ('ε', "varepsilon"), ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"),
    ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
];
/// The letters beyond ASCII that pdflatex sets with no package.
const ACCENTED: &str = "áàâäãåæçéèêëíìîïñóòôöõøúùûüýÿßÁÀÂÄÃÅÆÇÉÈÊËÍÌÎÏÑÓÒÔÖÕØÚÙÛÜÝ";

/// One character that is the same in any font. What pdflatex has no glyph for is shown by its code point.
fn common(character: char) -> String {
    match (character, MATH.iter().find(|(symbol, _)| *symbol == character)) {
        (_, Some((_, command))) => format!("$\\{command}$"),
        ('#' | '%' | '&', _) => format!("\\{character}"),
        ('\n', _) => " ".into(),
        _ if character.is_ascii() || ACCENTED.contains(character) => character.into(),
        _ => format!("{{[}}U+{:04X}]", u32::from(character)),
    }
}

/// Keeps a character from forming a ligature, as `--` and `!` with a backtick would.
fn unligated(text: &str, escape: impl Fn(char) -> String) -> String {
    let mut previous = ' ';
    let spell = |character: char| {
        let joins = character == '`' || (character == previous && "-<>,'".contains(character));
        previous = character;
        format!("{}{}", if joins { "{}" } else { "" }, escape(character))
    };
    text.chars().map(spell).collect()
}

pub(super) fn words(text: &str) -> String {
    unligated(text, |character| match character {
        '_' => "\\_".into(),
        // After a table's `\\`, these would be its options.
        '[' | '*' => format!("{{{character}}}"),
        '\\' | '{' | '}' | '$' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => code(&character.to_string()),
        _ => common(character),
    })
}

/// Source text in a typewriter font, with its focus underlined.
pub(super) fn code(text: &str) -> String {
    let character = |character: char| match character {
        '_' | '^' | '~' => format!("\\string{character}"),
        '\\' | '{' | '}' | '$' | '"' => format!("\\symbol{{{}}}", u32::from(character)),
        _ => common(character),
    };
    let piece = |(position, (class, piece)): (usize, (Class, &str))| match class {
        Class::Focus(begins) => if begins { "\\underline{" } else { "}" }.into(),
        Class::Space if position == 0 || piece.len() > 1 => "~".repeat(piece.chars().count()),
        Class::Operator if piece == "~" => "$\\sim$".into(),
        _ => unligated(&piece.replace(FOCUS, ""), character).replace("  ", "~~"),
    };
    format!("\\tyfamcode{{{}}}", pieces(text).enumerate().map(piece).collect::<String>())
}
