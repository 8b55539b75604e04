//! Modules as libraries write them, and files as people save them.

use crate::support::{Prompt, assert_mentions, shown};
use tyfam::Status;

/// Loads the last of the files.
fn package(files: &[(&str, &str)]) -> Prompt {
    let mut prompt = Prompt::ghc();
    let paths: Vec<_> = files.iter().map(|(name, text)| prompt.write(name, text)).collect();
    prompt.accepts(&format!(":load {}", paths.last().unwrap().display()));
    prompt
}

#[track_caller]
fn t_is(files: &[(&str, &str)], result: &str) {
    package(files).answers(":kind! T", Status::Reduced, result);
}

#[test]
fn imports_are_qualified_hidden_and_exported_again() {
    let files = [
        (
            "src/Lib/Core.hs",
            "module Lib.Core (type (++), F, Hidden) where\ntype a ++ b = (a, b)\ntype family F a\ntype Hidden = ()",
        ),
        ("src/Lib/Orphan.hs", "module Lib.Orphan () where\nimport Lib.Core\ntype instance F Int = Char"),
        ("src/Lib.hs", "module Lib (module X) where\nimport Lib.Core as X hiding (Hidden)\nimport Lib.Orphan ()"),
        (
            "src/App/Use.hs",
            "module App.Use where\nimport qualified Lib as L\nimport Lib\ntype Hidden = Int\ntype T = L.F Hidden L.++ Bool",
        ),
    ];
    t_is(&files, "(Char, Bool)");
}

#[test]
fn a_cycle_of_imports_is_reported() {
    let mut prompt = Prompt::ghc();
    prompt.write("Other.hs", "module Other where\nimport Main");
    assert_mentions(&prompt.load("module Main where\nimport Other"), "cycle");
}

#[test]
fn a_cabal_file_gives_folders_extensions_and_siblings() {
    let files = [
        ("base-types/base-types.cabal", "name: base-types\nlibrary\n  hs-source-dirs: lib\n"),
        ("base-types/lib/Six.hs", "module Six where\ntype Six = 6"),
        (
            "app/app.cabal",
            "name: app\nlibrary\n  hs-source-dirs: src, more\n  default-extensions: NoStarIsType\n  build-depends: base, base-types\n",
        ),
        ("app/more/Seven.hs", "module Seven where\ntype Seven = 7"),
        ("app/src/A.hs", "module A where\nimport GHC.TypeLits\nimport Six\nimport Seven\ntype T = Six * Seven"),
    ];
    t_is(&files, "42");
}

#[test]
fn the_preprocessor_keeps_lines_true() {
    let source = "{-# LANGUAGE CPP #-}\nmodule A where\n#include \"pair.h\"\n\
        #if MIN_VERSION_base(4,9,0) && __GLASGOW_HASKELL__ >= 800\ntype T = PAIR(Int)\n#else\ntype T = ()\n#endif\n";
    let mut prompt = package(&[("pair.h", "#define PAIR(x) (x, x)\n"), ("A.hs", source)]);
    prompt.answers(":kind! T", Status::Reduced, "(Int, Int)");
    assert_mentions(&prompt.load(format!("{source}type U = Missing\n")), "Main.hs:9:10");
}

#[test]
fn literate_files_come_in_three_styles() {
    t_is(&[("A.LHS", "type T = prose\n\n> module A where\n> type T = Int\n")], "Int");
    t_is(&[("A.lhs", "type T = prose\n\\begin{code}\nmodule A where\ntype T = Int\n\\end{code}\n")], "Int");
    t_is(&[("A.lhs", "# Title\n\n```haskell\nmodule A where\ntype T = Int\n```\ntype T = prose\n")], "Int");
}

#[test]
fn poly_kinds_follows_the_language_edition() {
    let source = "module A where\ndata P a\n";
    Prompt::ghc().loads(source).answers(":kind P", Status::Ok, "k -> Type");
    Prompt::ghc().loads(format!("{{-# LANGUAGE Haskell2010 #-}}\n{source}")).answers(
        ":kind P",
        Status::Ok,
        "Type -> Type",
    );
}

#[test]
fn what_is_not_understood_is_skipped_and_counted() {
    let source = "{-# LANGUAGE TemplateHaskell #-}\nmodule A where\nmakeLenses ''T\ninstance Show $(conT n)\n\
        foreign import ccall \"sin\" sine :: Int -> Int\nmain = do\n  x <- getLine\n  print [y | y <- x]\ntype T = Int\n";
    let mut prompt = Prompt::ghc();
    assert_mentions(&prompt.load(source), "2 splices and 1 foreign declaration");
    prompt.answers(":kind! T", Status::Reduced, "Int");
}

#[test]
fn an_answer_that_rests_on_an_unread_name_says_so() {
    let source = "module A where\nimport Absent\ntype family F a where { F Int = Int; F a = Bool }\n\
        type Both a = (Unread a, Show a)\nf :: Both a => a\ndata W a = W (Wrapper a)\ntype U = (W Maybe, W Int)\n";
    Prompt::ghc().loads(source).says(":reduce F (Unread Int)", Status::Reduced, "might be a family");
}

#[test]
fn an_instance_names_its_family_without_the_qualifier() {
    let user = "module A where\nimport qualified GHC.Exts as E\ndata Bag\ninstance E.IsList Bag where type Item Bag = Int\ntype T = E.Item Bag";
    t_is(&[("A.hs", user)], "Int");
}

/// As in GHC 9.2 and later.
#[test]
fn symbols_and_characters_compare_and_come_apart() {
    let source = "module A where\nimport GHC.TypeLits\nimport Data.Type.Ord (Max)\n\
        type T = '( 'a' <=? 'b', Max \"x\" \"y\", UnconsSymbol \"hi\", ConsSymbol 'h' \"i\", CharToNat 'a')";
    t_is(&[("A.hs", source)], "'(True, \"y\", Just '( 'h', \"i\"), \"hi\", 97)");
}

#[test]
fn every_bundled_module_can_be_imported_and_browsed() {
    fn modules(folder: &std::path::Path, found: &mut Vec<String>) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                modules(&path, found);
            } else if path.extension().is_some_and(|extension| extension == "hs") {
                let text = std::fs::read_to_string(&path).unwrap();
                let headers = text.lines().filter_map(|line| line.strip_prefix("module ")?.split(' ').next());
                found.extend(headers.map(String::from));
            }
        }
    }
    let mut names = Vec::new();
    modules(&crate::support::project_path("prelude"), &mut names);
    assert!(names.len() > 20);
    for mut prompt in Prompt::both() {
        for name in &names {
            assert!(!shown(&prompt.gives(&format!(":browse {name}"), Status::Ok)).contains("refused"), "{name}");
            assert_eq!(shown(&prompt.run(&format!("import {name}"))), "", "{name}");
        }
    }
}

#[test]
fn browsing_imports_nothing() {
    let mut prompt = Prompt::ghc();
    prompt.says(":browse Data.Type.Bool", Status::Ok, "Not");
    prompt.gives(":kind Not", Status::Error);
}

#[test]
fn a_name_imported_from_two_unread_modules_is_two_types() {
    let family = "module F where\nimport GHC.TypeLits\nimport Rope (Rope)\nimport qualified Rope.Lazy as L\n\
        type family F a :: Nat\ntype instance F Rope = 1\ntype instance F L.Rope = 2";
    let user = "module A where\nimport F\nimport Rope.Lazy (Rope)\nimport qualified Everything as E\ntype T = '(F Rope, F E.Rope)";
    t_is(&[("F.hs", family), ("A.hs", user)], "'(2, 1)");
}

#[test]
fn an_outline_gives_way_to_the_real_module() {
    let real = ("Data/Map.hs", "module Data.Map where\ntype Map k v = [(k, v)]");
    t_is(&[real, ("A.hs", "module A where\nimport Data.Map\ntype T = Map Int Int")], "[(Int, Int)]");
}

#[test]
fn a_name_is_printed_with_its_alias_and_an_operator_bare() {
    let source = "module A where\nimport qualified GHC.TypeLits as N\nimport qualified Data.Text.Lazy as L\n\
        import Data.Text (Text)\ntype family a + b\ntype T n = '(n N.+ 1, Text, L.Text)";
    Prompt::ghc().loads(source).answers(":kind! T n", Status::Stuck, "'(n + 1, Text, L.Text)");
}

#[test]
fn an_unread_prelude_gives_the_standard_names() {
    let source = "{-# LANGUAGE NoImplicitPrelude #-}\nmodule A where\nimport Everything\nimport Data.Type.Bool\n\
        type family T :: Type where T = If 'True String Int";
    let mut prompt = Prompt::ghc();
    assert_mentions(&prompt.load(source), "the Prelude's names");
    prompt.answers(":kind! T", Status::Reduced, "[Char]");
}

#[test]
fn text_alone_is_an_unread_type_and_no_error_message() {
    let source = "{-# LANGUAGE DataKinds #-}\nmodule A where\nimport GHC.TypeLits\nimport Strings\ntype T = Maybe Text";
    t_is(&[("A.hs", source)], "Maybe Text");
}

#[test]
fn an_unread_type_may_bind_a_kind() {
    let source = "module A where\nimport Data.Proxy\nimport Absent\n\
        type family F a where F (Tagged (Proxy a) b) = Proxy '(a, b)\n\
        class C (a :: Tag) where { type G a; type G a = Int }";
    assert!(!shown(&Prompt::ghc().load(source)).contains("warning"));
}

/// A `.cabal` file may have named them.
#[test]
fn extensions_that_a_file_plainly_needs_are_inferred() {
    t_is(&[("A.hs", "module A where\n#if 0\ntype T = ()\n#else\ntype T = Int\n#endif")], "Int");
    t_is(&[("A.hs", "module A where\ntype a * b = (a, b)\ntype T = Int * Int")], "(Int, Int)");
    t_is(&[("A.hs", "module A where\npromote [d|\n  f = [| 1 |]\ntype T = ()\n  |]\ntype T = Int")], "Int");
    t_is(&[("A.hs", "{-# OPTIONS -XHaskell98 -XPolyKinds #-}\nmodule A where\ndata P a\ntype T = P Maybe")], "P Maybe");
}

/// The expected types follow GHC's user guide.
#[test]
fn syntax_newer_than_the_compared_ghc_is_read() {
    let is = |extension: &str, body: &str, result| {
        t_is(&[("A.hs", &format!("{{-# LANGUAGE {extension} #-}}\nmodule A where\n{body}"))], result)
    };
    is(
        "TypeData",
        "type data U = Leaf | Node U\ndata V = Leaf\ntype family F u where F (Node u) = u\ntype T = F (Node Leaf)",
        "Leaf",
    );
    is(
        "TypeAbstractions",
        "import Data.Kind\ntype K :: forall k j. k -> j -> Type\ntype K @_ @j a b = j\ntype T = K 1 True",
        "Bool",
    );
    is("GHC2024", "import Data.List (List)\nimport GHC.Tuple\ntype T = Tuple2 (List Int) Unit", "([Int], ())");
    is("NoListTuplePuns", "type T = ([Int], ())", "'( '[Int], '())");
    is("PackageImports", "import \"base\" Data.Type.Ord qualified as O\ntype T = O.Max 1 2", "2");
    is("LinearTypes", "data R m a = R { field %1 :: a %m -> a }\ntype T = Int", "Int");
    is("MultilineStrings", "text = \"\"\"\ntype T = ()\n  \"\"\"\ntype T = Int", "Int");
    is("UnboxedSums", "data U = U (# Int | (# #) #) (# Int -> Int, Bool #)\ntype T = Int", "Int");
    is("ImplicitParams", "type T = (?depth :: Int)", "IP \"depth\" Int");
}

#[test]
fn an_instance_that_only_refuses_need_not_define_its_family() {
    let source = "class C a where type F a\ninstance TypeError (Text \"no\") => C (a -> b)";
    assert!(!shown(&Prompt::ghc().load(source)).contains("warning"));
}

#[test]
fn common_slips_in_a_module_are_named() {
    let mut prompt = Prompt::ghc();
    for (declaration, help) in [
        ("type family F (a :: Nat) :: Nat where F a = a * 2", "NoStarIsType"),
        ("type family F (a :: [Nat]) where F [a] = a", "needs its tick"),
        ("type family F (a :: (Nat, Nat)) where F (a, b) = a", "needs its tick"),
        ("type T = 1 == 1", "import Data.Type.Equality"),
        ("type T = Word8", "import Data.Word"),
    ] {
        assert_mentions(&prompt.load(format!("module A where\nimport GHC.TypeLits\n{declaration}")), help);
    }
}

#[test]
fn type_data_and_outlined_types_have_checked_proofs() {
    let source = "module A where\nimport Data.Text (Text)\nimport Data.Word\ntype data U = Leaf | Node U\n\
        type family total F (u :: U) where { F Leaf = Word8; F (Node u) = [F u] }\n\
        greeting :: Text\ngreeting = \"hello\"";
    for mut prompt in Prompt::both() {
        let report = prompt.loads(source).gives(":reduce F (Node Leaf)", Status::Reduced);
        assert_eq!(report.result(), Some("[Word8]"));
        assert_eq!(report.checked(), prompt.session.settings().semantics == tyfam::Semantics::Constrained);
    }
}

#[test]
fn a_multiplicity_in_an_equation_draws_a_warning() {
    assert_mentions(&Prompt::ghc().load("type family F a where F (a %1 -> b) = b"), "no multiplicities");
    assert!(!shown(&Prompt::ghc().load("module A where\nhalf = (1 %)\ntype family F a")).contains("warning"));
}

#[test]
fn a_file_gives_the_same_answer_however_it_was_saved() {
    let clean = "module A where\n-- café\ntype family F a where\n  F Int = \"é\"\n  F a = \"\"\n";
    let wide = |to_bytes: fn(u16) -> [u8; 2]| {
        "\u{feff}".encode_utf16().chain(clean.encode_utf16()).flat_map(to_bytes).collect()
    };
    let variants: [Vec<u8>; 11] = [
        [clean.as_bytes(), b"-- na\xefve"].concat(),
        clean.into(),
        format!("\u{feff}{clean}").into(),
        format!("#!/usr/bin/env runghc\n{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace("  F", "\tF").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.replace("\"é\"", "“é”").into(),
        clean.chars().map(|latin| latin as u8).collect(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ];
    for bytes in variants {
        Prompt::ghc().loads(bytes).answers(":kind! F Int", Status::Reduced, "\"é\"");
    }
}

#[test]
fn pasted_prompts_and_unicode_syntax_are_read() {
    let mut prompt = Prompt::ghc();
    prompt.accepts("ghci> type family F (a ∷ Type) ∷ Type where F (a → b) = b");
    prompt.answers("tyfam> :kind! ∀ a. F (Int → a)", Status::Reduced, "forall a. a");
}
