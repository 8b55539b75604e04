//! `:migrate`: its output loads with `infer-constraints off` and gives the same answers.

mod support;

use support::{Prompt, assert_mentions, shown};
use tyfam::Status;

/// Migrates the source, and returns the text once a fresh session has loaded it and agreed on the queries.
#[track_caller]
fn migrated(source: &str, queries: &[&str]) -> String {
    migrated_beside(&[], source, queries)
}

#[track_caller]
fn migrated_beside(modules: &[(&str, &str)], source: &str, queries: &[&str]) -> String {
    let [mut before, mut after] = [Prompt::constrained(), Prompt::constrained()];
    for (prompt, (name, text)) in
        [&before, &after].into_iter().flat_map(|prompt| modules.iter().map(move |module| (prompt, module)))
    {
        prompt.write(name, text);
    }
    before.accepts(":set infer-constraints on").load(source);
    let text = before.gives(":migrate", Status::Ok).result().unwrap().to_string();
    let report = after.load(&text);
    assert_eq!(report.status(), Status::Ok, "{text}\n{}", shown(&report));
    for query in queries {
        let [old, new] = [&mut before, &mut after].map(|prompt| prompt.run(&format!(":kind! {query}")));
        assert_ne!(old.status(), Status::Error, "{}", shown(&old));
        assert_eq!((old.status(), old.result()), (new.status(), new.result()), "{query}\n{text}");
    }
    text
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "`{part}` is not in:\n{text}"));
}

const OPEN: &str = "
type family G t u :: Type
type instance G Int Bool = Char
type family F t u :: Type
type instance F Int (Maybe t) = G Int t
";

const CLOSED: &str = "
type family G t :: Type
type instance G Char = Int
type family F t :: Type where
  F (Maybe Int) = Bool
  F (Maybe t) = G t
";

#[test]
fn an_open_family_becomes_the_class_of_section_7_2() {
    let text = migrated(OPEN, &["F Int (Maybe Bool)", "F Int (Maybe Int)", "F Int (Maybe a)", "F a b"]);
    let class = "class CF (t :: Type) (u :: Type) where\n  type F t u :: Type";
    assert_has(&text, &[class, "instance CG Int t => CF Int (Maybe t) where\n  type F Int (Maybe t) = G Int t"]);
}

#[test]
fn a_partial_closed_family_becomes_the_closed_class_of_section_7_2() {
    let text = migrated(CLOSED, &["F (Maybe Int)", "F (Maybe Char)", "F (Maybe a)", "F Int", "F (Maybe Bool)"]);
    assert_has(&text, &["\n  instance CF (Maybe Int) where", "\n  instance CG t => CF (Maybe t) where"]);
}

#[test]
fn a_total_family_says_so_and_an_asserted_one_keeps_its_pragma() {
    let source = "
type family Flip (b :: Bool) :: Bool where { Flip True = False; Flip False = True }
{-# TOTAL Trusted #-}
type family Trusted a where Trusted Int = Int
";
    let text = migrated(source, &["Flip True", "Flip b", "Trusted a"]);
    assert_has(
        &text,
        &["type family total Flip (b :: Bool) :: Bool where\n  Flip True = False", "{-# TOTAL Trusted #-}"],
    );
    assert!(!text.contains("class"));
}

#[test]
fn every_context_gains_its_guards() {
    let source = format!(
        "{CLOSED}
class Box c where
  type Inside c
  peek :: c -> F c
  peek = undefined
class Show (Inside c) => Shown c
instance Box [a] where type Inside [a] = F a
data Packed a where {{ Packed, Boxed :: F a -> Packed a }}
data Record a = Record {{ field :: Inside a }} | Other Int
one, two :: forall a. (Eq a) => a -> F a
one = undefined
"
    );
    let text = migrated(&source, &["Inside [Maybe Int]", "Inside [Int]"]);
    assert_has(
        &text,
        &[
            "  peek :: CF c => c -> F c",
            "class (Show (Inside c), Box c) => Shown c",
            "instance CF a => Box [a] where",
            "Packed, Boxed :: CF a => F a -> Packed a",
            "data Record a = Box a => Record { field :: Inside a } | Other Int",
            "two :: forall a. (Eq a, CF a) => a -> F a",
        ],
    );
    assert!(!text.contains("undefined"));
}

#[test]
fn a_newtype_and_a_deriving_clause_make_room_for_a_guard() {
    let text = migrated(&format!("{CLOSED}newtype N a = N (F a) deriving (Eq, Show)"), &["N (F (Maybe Int))"]);
    let instance = "\nderiving instance (Show (F a), CF a) => Show (N a)";
    assert_has(&text, &["data N a = CF a => N (F a)\n", instance, "-- The newtype of N becomes data"]);
}

#[test]
fn kinds_wildcards_operators_and_injectivity_carry_over() {
    let source = "
module Kinds where
import qualified Data.Kind as K
import GHC.TypeLits
type Head :: [k] -> k
type family Head xs where Head (w ': _) = w
type family Tail xs where Tail (_ ': xs) = xs
infixl 5 !!
type family (xs :: [k]) !! (n :: Nat) :: k where
  (x ': _) !! 0 = x
  (_ ': xs) !! n = xs !! (n - 1)
type family Default :: k
type instance Default = Int
type instance Default = 'True
type family KindOf (a :: k) :: K.Type where KindOf (a :: [j]) = j
type family Argument a where Argument (f a) = [a]
type family Dual s = r | r -> s
type instance Dual [a] = [Dual a]
type instance Dual Int = Bool
";
    let queries = ["Head '[1, 2]", "Head '[]", "Tail '[Int]", "'[Int, Bool] !! 1", "Default :: Bool", "Default :: Nat"];
    let text = migrated(source, &[&queries[..], &["KindOf '[True]", "Argument (Maybe Int)", "Dual [Int]"]].concat());
    assert_has(&text, &["class (xs :: [k]) !!? (n :: Natural) where", "class CDefault (k :: K.Type)", "| r -> s"]);
    assert!(!text.contains("cannot be migrated"), "{text}");
}

#[test]
fn a_right_side_stays_as_it_was_written() {
    let synonyms: String = (0..200).map(|level| format!("type T{} = (T{level}, T{level})\n", level + 1)).collect();
    let source =
        format!("type T0 = Int\n{synonyms}type family F a where F Int = T200\ntype family G a where G T200 = Int");
    assert_has(&migrated(&source, &["F Bool"]), &["type F Int = T200", "-- G cannot be migrated"]);
}

#[test]
fn a_class_takes_a_name_that_is_free() {
    assert_has(&migrated("data CF = CF'\ntype family F a", &["F a"]), &["class CF'' (a :: Type)"]);
}

#[test]
fn what_cannot_be_migrated_is_listed_with_the_reason() {
    let source = format!(
        "{OPEN}
type family And (a :: Bool) (b :: Bool) :: Bool
type instance And True b = b
type instance And a True = a
type family Never a where {{}}
type family Inner a
higher :: (forall a. a -> Inner a) -> Int
impossible :: G Bool Bool
$(splice)
"
    );
    let text = migrated(&source, &["And a True", "Never Int", "F Int (Maybe Bool)"]);
    assert_has(
        &text,
        &[
            "-- And cannot be migrated, and keeps the generated class (class And): its equations #0 and #1 overlap",
            "(class Never): a closed class needs at least one instance",
            "(class Inner): a use of it would be refused",
            "Main.hs:13 cannot be migrated, and is left out: G Bool Bool needs",
            "tyfam does not run splices",
            "class CF",
        ],
    );
}

#[test]
fn imports_stay_as_they_are_and_lend_what_the_guards_need() {
    let library = "
module Library (Sized (..), Open, Alias) where
class Sized a where type Size a
type family Open a
type family Secret a
type Alias a = Secret a
";
    let source = "
module User where
import Library (Size, Open, Alias)
type instance Open Int = Bool
size :: a -> Size a
hidden :: a -> Alias a
";
    let text = migrated_beside(&[("Library.hs", library)], source, &["Open Int"]);
    assert_has(&text, &["import Library (Sized)", "size :: Sized a => a -> Size a", "hidden :: a -> Alias a"]);
    assert_has(&text, &["type instance Open Int = Bool", "-- The instances of Open stay as they are"]);
}

#[test]
fn a_name_that_was_not_read_keeps_its_qualifier() {
    let opening = "module Unread where\nimport GHC.TypeLits\nimport qualified Data.Text as T\ntype family F";
    let text = |equation| migrated(&format!("{opening} a where {equation}"), &[]);
    assert_has(&text("F T.Text = Int"), &["instance CF T.Text where"]);
    assert_has(&text("F (T.Box a) = a"), &["(class F): its kind rests on a name that was not read"]);
}

#[test]
fn migrating_again_changes_nothing() {
    let once = migrated(&format!("{CLOSED}data P a = P (F a)"), &[]);
    assert_eq!(migrated(&once, &["F (Maybe Char)"]), once);
}

#[test]
fn entries_at_the_prompt_migrate_as_they_now_stand() {
    let mut prompt = Prompt::ghc();
    prompt.refuses(":migrate", "nothing to migrate");
    prompt.accepts("type family F a").accepts("type instance F Int = Int");
    prompt.accepts("type family F a").accepts("type instance F Bool = Vec Int Z");
    let text = prompt.gives(":migrate", Status::Ok).result().unwrap().to_string();
    assert!(text.contains("instance CF Bool") && !text.contains("F Int"), "{text}");
    Prompt::constrained().loads(text).answers(":kind! F Bool", Status::Reduced, "Vec Int Z");
}

#[test]
fn a_file_is_written_but_never_overwritten() {
    let mut prompt = Prompt::ghc();
    let target = prompt.loads(OPEN).folder.path().join("New.hs");
    let command = format!(":migrate {}", target.display());
    let report = prompt.gives(&command, Status::Ok);
    assert_mentions(&report, "wrote");
    assert_eq!(std::fs::read_to_string(&target).unwrap(), report.result().unwrap());
    prompt.refuses(&command, "choose a new name").answers(":kind! F Int (Maybe Bool)", Status::Reduced, "Char");
}
