//! Types that the paper's discipline decides, and so that GHC cannot vouch for.

use crate::support::{Prompt, assert_mentions, shown};
use crate::{COURSE, loaded};
use tyfam::Status;

#[test]
fn a_type_that_leaves_its_match_needs_its_guard_again() {
    let [mut constrained, mut ghc] = loaded(COURSE);
    let (visible, hidden) = (r"\(Pack k) -> k", r"\p -> fst (p, case p of Pack k -> k)");
    constrained.types(visible, "Keyed a => Pack a -> Key a").types(hidden, "Keyed a => Pack a -> Pack a");
    ghc.types(visible, "Pack a -> Key a").types(hidden, "Pack a -> Pack a");
    constrained.refuses("lost :: Pack a -> Pack a; lost p = fst (p, case p of Pack k -> k)", "needs Keyed a");
}

#[test]
fn a_free_standing_family_is_guarded_by_its_generated_class() {
    let [mut prompt, _] = loaded(COURSE);
    prompt.types("vtail", "(class Pred) n => Vec a n -> Vec a (Pred n)").refuses(":type vtail VNil", "Pred Zero");
    prompt.types("vtail (1 :> VNil)", "Vec Int Zero");
}

#[test]
fn an_equality_gives_a_generated_guard() {
    let [mut prompt, _] = loaded(COURSE);
    prompt.types("not . first", "(Container c, Item c ~ Bool) => c -> Bool");
}

#[test]
fn a_query_infers_the_guards_of_an_annotation_and_a_definition_asks_for_them() {
    let mut prompt = Prompt::constrained();
    let entry = "local = let g :: a -> F2 a; g = undefined in g 1";
    prompt.types("undefined :: a -> F2 a", "C2 a => a -> F2 a").refuses(entry, "write C2 a => a -> F2 a");
    prompt.accepts(":set infer-constraints on").accepts(entry).types("local", "Bool");
}

#[test]
fn a_closed_class_waits_until_the_earlier_instances_are_apart() {
    let query = r"\x -> hOccurs (MkHCons x MkHNil) :: [Bool]";
    let nested = r"\x -> hOccurs (MkHCons [x] MkHNil) `asTypeOf` [x]";
    let [mut constrained, mut ghc] = Prompt::both();
    constrained.types(query, "HOccurs Bool (HCons e HNil) => e -> [Bool]").types(nested, "e -> [e]");
    ghc.types(nested, "HOccurs e (HCons [e] HNil) => e -> [e]");
}

#[test]
fn variables_keep_the_names_of_signatures() {
    Prompt::constrained()
        .types(r"\x y c -> insert x (insert y c)", "Collects c => Elem c -> Elem c -> c -> c")
        .types("fmap . fmap", "(Functor f, Functor f1) => (a -> b) -> f (f1 a) -> f (f1 b)")
        .types("id :: thing -> thing", "thing -> thing");
}

#[test]
fn a_local_binding_is_polymorphic_unless_its_uses_must_decide() {
    for mut prompt in Prompt::both() {
        prompt.types(r"\x -> let pair y = (x, y) in (pair 1, pair 'c')", "a -> ((a, Int), (a, Char))");
        prompt.types(r"let put c = insert 'c' c in put []", "[Char]");
        prompt.types(r"let (c, n) = (empty, 1) in insert n c ++ [2]", "[Int]");
    }
}

#[test]
fn a_splice_may_declare_what_a_definition_lacks() {
    let report = Prompt::constrained().load("module Spliced where\ndata T = T\n$(deriveShow ''T)\nname = show T");
    assert_eq!(report.status(), Status::Ok);
}

#[test]
fn a_definition_that_rests_on_an_unread_import_is_skipped() {
    let source = "
module Partly where
import Missing
class Wrap f where wrap :: Optic f -> Int
ambiguous :: Optic [] -> Int
ambiguous x = const (wrap x) (undefined :: Unknown)
name :: Text
name = \"text\"
";
    let report = Prompt::constrained().load(source);
    assert_eq!(report.status(), Status::Ok, "{}", shown(&report));
}

#[test]
fn an_unsatisfiable_guard_may_be_assumed_but_never_met() {
    Prompt::constrained().accepts("same :: Loopy => Loop -> Loop; same x = x").refuses(":type same undefined", "Loopy");
}

#[test]
fn what_only_ghc_s_prelude_allows_is_skipped_and_not_called_wrong() {
    let source = "
module Wider where
twice x = x + x :: Double
total :: Foldable t => t Int -> Int
total = foldr (+) 0
main = print 1
class Pretty a where
  pretty :: a -> String
  default pretty :: Show a => a -> String
  pretty = show
";
    let mut prompt = Prompt::constrained();
    let report = prompt.load(source);
    assert_eq!(report.status(), Status::Ok);
    assert_mentions(&report, "Skipped");
    prompt.refuses(":elab twice", "on Int alone").types("total", "Foldable t => t Int -> Int");
}
