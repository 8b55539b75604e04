//! Every program of the paper's §2 to §7, with the paper's verdict. Its misprints are mended.

use crate::loaded;
use crate::support::{Prompt, assert_mentions};
use tyfam::Status;

fn constrained(source: &str) -> Prompt {
    let mut prompt = Prompt::constrained();
    prompt.loads(source);
    prompt
}

#[track_caller]
fn refused(mut prompt: Prompt, source: &str, words: &str) {
    let report = prompt.load(source);
    assert_eq!(report.status(), Status::Error, "{source}");
    assert_mentions(&report, words);
}

#[test]
fn section_2_collects_with_an_associated_family() {
    let source = "
class Collects c where
  type Elem c :: *
  empty :: c
  insert :: Elem c -> c -> c

instance Collects [a] where
  type Elem [a] = a
  empty = []
  insert = (:)
";
    for mut prompt in loaded(source) {
        prompt.types("insert", "Collects c => Elem c -> c -> c").evaluates("insert True empty :: [Bool]", "[True]");
    }
}

#[test]
fn section_2_collects_with_a_free_standing_family() {
    let source = "
type family Elem c :: *
class Collects c where
  empty :: c
  insert :: Elem c -> c -> c

type instance Elem [a] = a
instance Collects [a] where
  empty = []
  insert = (:)
";
    let [mut constrained, mut ghc] = loaded(source);
    constrained.types("insert", "(Collects c, (class Elem) c) => Elem c -> c -> c").evaluates("insert 1 [2]", "[1,2]");
    ghc.types("insert", "Collects c => Elem c -> c -> c").evaluates("insert 1 [2]", "[1,2]");
}

#[test]
fn section_2_open_equality_is_inconsistent() {
    let source = "type family Equ a b :: Bool\ntype instance Equ a a = True\ntype instance Equ a b = False";
    Prompt::both().into_iter().for_each(|prompt| refused(prompt, source, "Equ a a"));
}

#[test]
fn section_2_a_closed_family_cannot_be_extended() {
    let source = "type family OnlyInt a :: Bool where\n  OnlyInt Int = True\n";
    let [mut constrained, mut ghc] = loaded(source);
    constrained.gives(":kind! OnlyInt Bool", Status::Undefined);
    ghc.gives(":kind! OnlyInt Bool", Status::Stuck);
    let extended = format!("{source}type instance OnlyInt Bool = False");
    Prompt::both().into_iter().for_each(|prompt| refused(prompt, &extended, "closed"));
}

#[test]
fn section_2_duality_is_injective() {
    for mut prompt in Prompt::both() {
        prompt.accepts("peer :: Dual s -> Proxy s; peer _ = Proxy");
        prompt.types("peer (undefined :: Send Int End)", "Proxy (Recv Int End)");
    }
}

#[test]
fn section_3_1_an_application_with_no_equation_is_a_type_only_for_ghc() {
    for family in ["type family F a :: *", "type family F a where F Int = Int"] {
        let source = format!("{family}\nf x = fst (x, undefined :: F Bool)");
        Prompt::ghc().loads(&source).types("f", "a -> a").evaluates("f 'x'", "'x'");
        refused(Prompt::constrained(), &source, "F Bool needs");
    }
}

/// The paper gives GHC the type `a ~ [a] => a -> a`, but GHC 9.0.2 refuses the definition too.
#[test]
fn section_3_1_no_type_is_its_own_list() {
    for mut prompt in Prompt::both() {
        prompt.refuses("g x = x : x", "infinite type");
    }
}

#[test]
fn section_3_2_a_type_is_apart_from_its_list_only_in_the_paper() {
    let entry = "differs :: a -> Proxy (Equ a [a]); differs _ = Proxy :: Proxy False";
    Prompt::constrained().accepts(entry).elaborates("differs");
    Prompt::ghc().refuses(entry, "Equ a [a]");
}

#[test]
fn section_3_3_ghc_refuses_a_bare_variable_as_an_injective_result() {
    refused(Prompt::ghc(), "type family ListElems a = b | b -> a\ntype instance ListElems [a] = a", "injectiv");
}

const C2: &str = "
class C2 t where
  type F2 t :: *

instance C2 Int where
  type F2 Int = Bool
";

#[test]
fn section_4_1_an_application_needs_its_guard() {
    let source = format!("{C2}f x = fst (x, undefined :: F2 Bool)");
    refused(Prompt::constrained(), &source, "needs C2 Bool");
    Prompt::ghc().loads(&source).types("f", "a -> a");
}

#[test]
fn section_4_1_a_guard_stays_in_an_inferred_type() {
    let mut prompt = constrained(&format!("{C2}g :: C2 a => a -> F2 a\ng = undefined\nf' x = fst (x, g x)"));
    prompt.types("f'", "C2 a => a -> a").evaluates("f' 1", "1").refuses(":type f' True", "C2 Bool");
    prompt.elaborates("f'");
}

#[test]
fn section_4_1_loop_is_guarded_by_what_cannot_hold() {
    let class = "class Loopy where\n  type Loop :: *\n";
    refused(Prompt::constrained(), &format!("{class}instance Loopy where\n  type Loop = [Loop]"), "Loopy");
    constrained(&format!("{class}instance Loopy => Loopy where\n  type Loop = [Loop]"))
        .refuses(":type undefined :: Loop", "needs Loopy")
        .gives(":solve Loopy", Status::Unsatisfiable);
}

#[test]
fn section_4_1_injectivity_holds_on_the_domain() {
    let source = "
class Listy t where
  type ListElems t = u | u -> t

instance Listy [t] where
  type ListElems [t] = t

wrap :: Listy t => ListElems t -> Proxy t
wrap _ = Proxy
";
    constrained(source).types("wrap True", "Proxy [Bool]").refuses(":type undefined :: ListElems Int", "Listy Int");
    refused(
        Prompt::constrained(),
        &format!("{source}instance Listy Int where\n  type ListElems Int = Int"),
        "injectiv",
    );
}

#[test]
fn section_4_2_a_class_or_its_subclass_guards() {
    constrained("class C a where type F a\nclass C a => D a")
        .accepts("direct :: C a => a -> F a; direct = undefined")
        .accepts("inherited :: D a => a -> F a; inherited = undefined")
        .refuses("bare :: a -> F a; bare = undefined", "C a => a -> F a");
}

const LISTS: &str = "
data HNil = MkHNil
data HCons e l = MkHCons e l

hlst = MkHCons True (MkHCons 'c' MkHNil)

class HOccurs e l where
  hOccurs :: l -> [e]
  instance HOccurs e HNil where
    hOccurs MkHNil = []
  instance HOccurs e l => HOccurs e (HCons e l) where
    hOccurs (MkHCons e l) = e : hOccurs l
  instance HOccurs e l => HOccurs e (HCons e' l) where
    hOccurs (MkHCons _ l) = hOccurs l

class HDelete e l where
  type HWithout e l :: *
  hDelete :: Proxy e -> l -> HWithout e l
  instance HDelete e HNil where
    type HWithout e HNil = HNil
    hDelete _ MkHNil = MkHNil
  instance HDelete e l => HDelete e (HCons e l) where
    type HWithout e (HCons e l) = HWithout e l
    hDelete ep (MkHCons _ l) = hDelete ep l
  instance HDelete e l => HDelete e (HCons e' l) where
    type HWithout e (HCons e' l) = HCons e' (HWithout e l)
    hDelete ep (MkHCons e' l) = MkHCons e' (hDelete ep l)
";

#[test]
fn section_5_1_the_expected_type_chooses_what_occurs() {
    for mut prompt in loaded(LISTS) {
        prompt.types("hlst", "HCons Bool (HCons Char HNil)").evaluates("hOccurs hlst :: [Bool]", "[True]");
        prompt.evaluates("hOccurs hlst :: [Char]", "\"c\"").evaluates("hOccurs hlst :: [Int]", "[]");
    }
}

#[test]
fn section_5_1_a_closed_class_resolves_what_overlap_leaves_ambiguous() {
    let class = "data (f ⊕ g) e = Inl (f e) | Inr (g e)\nclass f ≼ g where\n  inj :: f e -> g e\n";
    let instances = |opening: &str| {
        let heads = [("f ≼ f", "id"), ("f ≼ (f ⊕ g)", "Inl"), ("f ≼ h => f ≼ (g ⊕ h)", "Inr . inj")];
        heads.map(|(head, method)| format!("{opening} {head} where inj = {method}\n")).concat()
    };
    let itself = "inj (Inl [True] :: ([] ⊕ Maybe) Bool) :: ([] ⊕ Maybe) Bool";
    Prompt::ghc().loads(format!("{class}{}", instances("instance {-# OVERLAPS #-}"))).refuses(itself, "ambiguous");
    for mut prompt in loaded(&format!("{class}{}", instances("  instance"))) {
        prompt.evaluates(itself, "Inl [True]").evaluates("inj (Just 1) :: ([] ⊕ Maybe) Int", "Inr (Just 1)");
    }
}

#[test]
fn section_5_2_deletion_computes_its_type_and_is_partial() {
    let deleted = "hDelete (Proxy :: Proxy Char) hlst";
    let mut prompt = constrained(LISTS);
    prompt.types(deleted, "HCons Bool HNil").evaluates(deleted, "MkHCons True MkHNil").elaborates(deleted);
    prompt.refuses(":type hDelete (Proxy :: Proxy Char) True", "HDelete Char Bool");
}

const VECTORS: &str = "
data Nat = Z | S Nat

data Vec (a :: *) (n :: Nat) where
  Nil :: Vec a Z
  Cons :: a -> Vec a n -> Vec a (S n)
";

const PLUS_C: &str = "
class PlusC (m :: Nat) (n :: Nat) where
  type Plus m n :: Nat
  instance PlusC Z n where
    type Plus Z n = n
  instance PlusC m n => PlusC (S m) n where
    type Plus (S m) n = S (Plus m n)
";

const APPEND: &str = "Vec a m -> Vec a n -> Vec a (Plus m n)
append Nil ys = ys
append (Cons x xs) ys = Cons x (append xs ys)
";

const BOTH: &str = "append (Cons 1 Nil) (Cons 2 Nil)";

#[test]
fn section_5_3_a_guard_is_too_weak_for_append() {
    let source = format!("{VECTORS}{PLUS_C}append :: PlusC m n => {APPEND}");
    refused(Prompt::constrained(), &source, "a constraint does not give its instance's context");
}

#[test]
fn section_5_3_a_class_mends_append() {
    let class = "
class PlusC m n => Append m n where
  append :: Vec a m -> Vec a n -> Vec a (Plus m n)

instance Append Z n where
  append Nil ys = ys

instance Append m n => Append (S m) n where
  append (Cons x xs) ys = Cons x (append xs ys)
";
    let mut prompt = constrained(&format!("{VECTORS}{PLUS_C}{class}"));
    prompt.types("append", "Append m n => Vec a m -> Vec a n -> Vec a (Plus m n)");
    prompt.types(BOTH, "Vec Int (S (S Z))").evaluates(BOTH, "Cons 1 (Cons 2 Nil)").elaborates(BOTH);
}

#[test]
fn sections_5_3_and_6_3_a_total_family_needs_no_guard_but_an_assumption() {
    let plus = "type family Plus (m :: Nat) (n :: Nat) :: Nat where\n  Plus Z n = n\n  Plus (S m) n = S (Plus m n)\n";
    let mut prompt = constrained(&format!("{VECTORS}{plus}append :: {APPEND}"));
    prompt.types("append", "Vec a m -> Vec a n -> Vec a (Plus m n)").evaluates(BOTH, "Cons 1 (Cons 2 Nil)");
    assert!(prompt.elaborates("append").contains("assume ("));
}

#[test]
fn section_7_1_constraints_are_inferred_unless_an_application_is_undefined() {
    let mut prompt = Prompt::constrained();
    prompt.accepts(":set infer-constraints on").loads(format!("{C2}g :: a -> F2 a\ng = undefined"));
    prompt.types("g", "C2 a => a -> F2 a").refuses("h :: F2 Bool; h = undefined", "C2 Bool");
}

#[test]
fn section_7_2_a_free_standing_family_has_a_generated_class() {
    let open = "type family G t u :: *\ntype family F t u :: *\ntype instance F Int (Maybe t) = G Int t\n\
                type instance G Int Int = Int\n";
    constrained(&format!("{open}f :: t -> F Int (Maybe t)\nf = undefined"))
        .types("f", "(class G) Int t => t -> G Int t");
    let closed = "type family G t :: *\ntype family F t :: * where\n  F (Maybe Int) = Bool\n  F (Maybe t) = G t\n";
    constrained(&format!("{closed}f :: t -> F t\nf = undefined"))
        .types("f", "(class F) t => t -> F t")
        .types("f (Just 1)", "Bool")
        .refuses(":type f (Just 'c')", "G Char");
}

#[test]
fn section_7_2_totality_is_checked_or_asserted() {
    let equations = "F a where\n  F Int = Bool\nf :: a -> F a\nf = undefined\n";
    refused(Prompt::constrained(), &format!("type family total {equations}"), "declared total");
    constrained(&format!("{{-# TOTAL F #-}}\ntype family {equations}")).types("f", "a -> F a");
}

#[test]
fn section_7_3_a_packed_application_carries_its_guard() {
    let class = "class C a where type F a\ninstance C Int where type F Int = Bool\n";
    let unguarded = format!("{class}data FPack a where\n  FPack :: F a -> FPack a");
    refused(Prompt::constrained(), &unguarded, "C a => F a -> FPack a");
    Prompt::ghc().loads(&unguarded);
    let mut prompt = constrained(&format!("{class}data FPack1 a where\n  FPack1 :: C a => F a -> FPack1 a"));
    prompt.evaluates("case FPack1 True :: FPack1 Int of FPack1 b -> not b", "False");
    assert!(prompt.elaborates("FPack1 True :: FPack1 Int").contains("instance'C'0"));
}
