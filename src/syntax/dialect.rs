//! The few extensions that change what a text means.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub cpp: bool,
    pub star_is_type: bool,
    pub poly_kinds: bool,
    /// Promotion always works. This only says whether an unknown name is likely to be a constructor.
    pub data_kinds: bool,
    /// A synonym may take a partly applied synonym or family, if expanding it supplies the rest.
    pub liberal_synonyms: bool,
    pub derives_any_class: bool,
    pub strict_data: bool,
    pub implicit_prelude: bool,
    pub magic_hash: bool,
    pub multiline_strings: bool,
    /// Without it, `[a]` and `(a, b)` are always the promoted ones.
    pub list_tuple_puns: bool,
    pub quasi_quotes: bool,
    pub template_haskell: bool,
    /// System CFC, where `λ`, `Λ` and angle brackets are punctuation.
    pub core: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        Dialect {
            cpp: false,
            star_is_type: true,
            poly_kinds: true,
            data_kinds: false,
            liberal_synonyms: false,
            derives_any_class: false,
            strict_data: false,
            implicit_prelude: true,
            magic_hash: false,
            multiline_strings: false,
            list_tuple_puns: true,
            quasi_quotes: false,
            template_haskell: false,
            core: false,
        }
    }
}

impl Dialect {
    /// Extensions in the order given. A language edition lies beneath them all, wherever it stands.
    pub fn with<'a>(extensions: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut dialect = Dialect::default();
        let is_edition = |name: &&str| matches!(*name, "Haskell98" | "Haskell2010" | "GHC2021" | "GHC2024");
        if let Some(edition) = extensions.clone().filter(is_edition).last() {
            dialect.poly_kinds = edition.starts_with("GHC");
            dialect.data_kinds = edition == "GHC2024";
        }
        for extension in extensions {
            let (name, on) = extension.strip_prefix("No").map_or((extension, true), |name| (name, false));
            match name {
                "CPP" => dialect.cpp = on,
                "StarIsType" => dialect.star_is_type = on,
                "PolyKinds" => dialect.poly_kinds = on,
                "DataKinds" => dialect.data_kinds = on,
                "TypeInType" => (dialect.poly_kinds, dialect.data_kinds) = (on, on),
                "ImplicitPrelude" => dialect.implicit_prelude = on,
                "RebindableSyntax" => dialect.implicit_prelude = !on,
                "LiberalTypeSynonyms" => dialect.liberal_synonyms = on,
                "DeriveAnyClass" => dialect.derives_any_class = on,
                "StrictData" | "Strict" => dialect.strict_data = on,
                "MagicHash" => dialect.magic_hash = on,
                "MultilineStrings" => dialect.multiline_strings = on,
                "ListTuplePuns" => dialect.list_tuple_puns = on,
                "QuasiQuotes" => dialect.quasi_quotes = on,
                "TemplateHaskell" => dialect.template_haskell = on,
                _ => {}
            }
        }
        dialect
    }
}
