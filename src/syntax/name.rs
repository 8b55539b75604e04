//! Names as written, qualifier included.

pub(crate) type Name = smol_str::SmolStr;

pub(crate) fn is_symbol(character: char) -> bool {
    if character.is_ascii() {
        character.is_ascii_punctuation()
            && !matches!(character, '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`' | '_' | '"' | '\'')
    } else {
        !(character.is_alphanumeric()
            || character.is_whitespace()
            || character.is_control()
            || "“”‘’\u{feff}\u{fffd}\u{200b}".contains(character))
    }
}

pub(crate) fn continues_identifier(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '\u{300}'..='\u{36f}')
}

/// `A.B.c` is `c` of module `A.B`.
pub(crate) fn split(name: &str) -> (Option<&str>, &str) {
    let mut base = name;
    while base.starts_with(char::is_uppercase) {
        match base.trim_start_matches(continues_identifier).strip_prefix('.') {
            Some(rest) if !rest.is_empty() => base = rest,
            _ => break,
        }
    }
    (name[..name.len() - base.len()].strip_suffix('.'), base)
}

pub(crate) fn unqualified(name: &str) -> &str {
    split(name).1
}

pub(crate) fn is_operator(name: &str) -> bool {
    unqualified(name).starts_with(is_symbol)
}

/// Whether a name in a term is a data constructor's.
pub(crate) fn is_constructor(name: &str) -> bool {
    unqualified(name).starts_with(|first: char| first.is_uppercase() || ":([".contains(first))
}

/// The name as it stands before its arguments.
pub(crate) fn prefix(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_string() }
}

pub(crate) fn tuple(width: usize) -> Name {
    format!("({})", ",".repeat(width.saturating_sub(1))).into()
}

/// The width of the tuple that `()` or `(,,)` builds.
pub(crate) fn tuple_width(name: &str) -> Option<usize> {
    let commas = name.strip_prefix('(')?.strip_suffix(')')?.len();
    Some(if commas == 0 { 0 } else { commas + 1 })
}

pub(crate) fn qualified(module: &str, name: &str) -> Name {
    [module, ".", name].into_iter().collect()
}
