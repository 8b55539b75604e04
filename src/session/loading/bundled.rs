//! The modules under `prelude/`, compiled in. Each is parsed when it is first imported.

pub(super) struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
    /// The real module has types that this one lacks.
    pub is_incomplete: bool,
}

macro_rules! bundled {
    ($($name:literal $path:literal $is_incomplete:literal,)*) => {
        pub(super) const BUNDLED: &[Bundled] =
            &[$(Bundled { name: $name, text: include_str!(concat!("../../../prelude/", $path)), is_incomplete: $is_incomplete }),*];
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
