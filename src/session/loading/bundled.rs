//! The modules under `prelude/`, compiled in. Each is parsed when it is first imported.

use crate::syntax::ast::DeclarationForm as Form;
use crate::syntax::parser::{self, Star};
use crate::syntax::{Dialect, FileId, lex};

#[derive(Clone, Copy)]
pub(super) struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
    /// The real module has types that this one lacks.
    pub is_incomplete: bool,
    /// It only stands in for a module whose source is not at hand.
    pub is_outline: bool,
}

/// Each holds many modules, with a blank line between two.
const OUTLINES: [&str; 2] =
    [include_str!("../../../prelude/outlines/base.hs"), include_str!("../../../prelude/outlines/libraries.hs")];

pub(super) fn all() -> impl Iterator<Item = Bundled> {
    let outline = |text: &'static str| {
        let name = text.lines().find_map(|line| line.strip_prefix("module "))?.split(' ').next()?;
        Some(Bundled { name, text, is_incomplete: true, is_outline: true })
    };
    WHOLE.iter().copied().chain(OUTLINES.iter().flat_map(|file| file.split("\n\n")).filter_map(outline))
}

/// The first module for users to import that declares a type of this name.
pub(super) fn home_of(name: &str) -> Option<&'static str> {
    let is_named = |form: &Form| matches!(form, Form::Data(head, _) | Form::Synonym(head, _) | Form::Family(head, _) | Form::Class(head, _) if head.name.name == name);
    let declares = |bundled: &Bundled| {
        let module = parser::module(lex(bundled.text, 0, FileId::default(), Dialect::default()), Star::ByPosition);
        module.is_ok_and(|module| module.declarations.iter().any(|declaration| is_named(&declaration.form)))
    };
    let is_candidate = |bundled: &Bundled| {
        !["GHC.Types", "Prelude", "Examples"].contains(&bundled.name) && bundled.text.contains(name)
    };
    all()
        .filter(is_candidate)
        .find(declares)
        .map(|bundled| if bundled.name == "GHC.Internal.Generics" { "GHC.Generics" } else { bundled.name })
}

macro_rules! bundled {
    ($($name:literal $path:literal $is_incomplete:literal,)*) => {
        const WHOLE: &[Bundled] =
            &[$(Bundled { name: $name, text: include_str!(concat!("../../../prelude/", $path)), is_incomplete: $is_incomplete, is_outline: false }),*];
    };
}

bundled! {
    "GHC.Types" "GHC/Types.hs" false,
    "Prelude" "Prelude.hs" false,
    "Examples" "Examples.hs" false,
    "Data.Coerce" "Data/Coerce.hs" false,
    "Data.Functor.Compose" "Data/Functor/Compose.hs" false,
    "Data.Functor.Const" "Data/Functor/Const.hs" false,
    "Data.Functor.Identity" "Data/Functor/Identity.hs" false,
    "Data.Functor.Product" "Data/Functor/Product.hs" false,
    "Data.Functor.Sum" "Data/Functor/Sum.hs" false,
    "Data.Kind" "Data/Kind.hs" false,
    "Data.List.NonEmpty" "Data/List/NonEmpty.hs" false,
    "Data.Monoid" "Data/Monoid.hs" false,
    "Data.Proxy" "Data/Proxy.hs" false,
    "Data.Type.Bool" "Data/Type/Bool.hs" false,
    "Data.Type.Equality" "Data/Type/Equality.hs" false,
    "Data.Type.Ord" "Data/Type/Ord.hs" false,
    "Data.Typeable" "Data/Typeable.hs" false,
    "Data.Void" "Data/Void.hs" false,
    "GHC.Exts" "GHC/Exts.hs" true,
    "GHC.Generics" "GHC/Generics.hs" true,
    "GHC.Internal.Generics" "GHC/Internal/Generics.hs" false,
    "GHC.TypeError" "GHC/TypeError.hs" false,
    "GHC.TypeLits" "GHC/TypeLits.hs" false,
    "GHC.TypeNats" "GHC/TypeNats.hs" false,
    "Numeric.Natural" "Numeric/Natural.hs" false,
}
