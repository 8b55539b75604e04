//! What is refused, and in what words.

use crate::support::{Prompt, shown};
use crate::{COURSE, loaded};
use tyfam::{Status, render};

#[track_caller]
fn all_refused(cases: &[(&str, &str)]) {
    for mut prompt in loaded(COURSE) {
        cases.iter().for_each(|(expression, words)| _ = prompt.refuses(&format!(":type {expression}"), words));
    }
}

#[test]
fn a_mismatch_gives_both_types() {
    all_refused(&[
        ("not 1", "expected type Bool, but found Int"),
        ("[1, True]", "expected type Int, but found Bool"),
        ("if 1 then 2 else 3", "expected type Bool, but found Int"),
        ("let f x | 'c' = x in f", "expected type Bool, but found Char"),
        ("vhead VNil", "but found Vec a Zero"),
        (r"(\x -> 1) :: a -> a", "a is rigid"),
        (r"\(Shown x) -> x", "would escape"),
        (r"\x -> x x", "infinite type"),
    ]);
}

#[test]
fn a_mismatch_is_shown_at_its_place() {
    let report = Prompt::constrained().run(":type (1, not 'c')");
    let json: serde_json::Value = serde_json::from_str(&render::json(&report)).unwrap();
    assert_eq!(json["diagnostics"][0]["column"], 15, "{}", shown(&report));
}

#[test]
fn a_stuck_reduction_is_explained() {
    all_refused(&[(r"(\xs -> vappend xs VNil) :: Vec a n -> Vec a n", "Add n Zero is stuck until n is known")]);
}

#[test]
fn a_reduction_that_clashes_is_shown() {
    all_refused(&[("key 'c' && True", "Key Char reduces to Int")]);
}

#[test]
fn arguments_are_counted() {
    all_refused(&[
        ("not True False", "not is applied to 2 arguments, but its type Bool -> Bool takes 1"),
        ("let f :: Int -> Int; f x y = x in f", "f has 2 arguments, but its type Int -> Int takes 1"),
        (r"\(Just x y) -> x", "Just has 1 field, but this pattern has 2"),
        ("let f 1 = 1; f 1 2 = 2 in f", "different numbers of arguments"),
        ("id @Int @Int", "takes no type argument here"),
    ]);
}

#[test]
fn equalities_that_contradict_each_other_give_no_type() {
    all_refused(&[
        (r"\c -> insert 'a' (insert True c)", "cannot hold together"),
        (r"\c -> (not (first c), first c + 1)", "cannot hold together"),
        (r"\c -> (first c 1, show (first c))", "Show (Int -> "),
    ]);
}

#[test]
fn an_ambiguous_type_names_the_variable_and_the_family() {
    all_refused(&[
        (
            "undefined :: Keyed a => Key a",
            "a is ambiguous: it occurs only in Key a, and the family Key is not injective",
        ),
        ("number + 1", "n is ambiguous"),
    ]);
}

#[test]
fn a_match_that_refines_a_type_needs_a_signature() {
    all_refused(&[(r"\xs -> case xs of VNil -> 'a'", "a match on a GADT needs a signature")]);
}

#[test]
fn a_signature_binds_variables_only_with_a_forall() {
    for mut prompt in Prompt::both() {
        prompt.refuses("f :: a -> a; f x = (x :: a)", "only if it has a forall");
        prompt.accepts("f :: forall a. a -> a").accepts("f x = (x :: a)");
    }
}

#[test]
fn a_hole_tells_its_type() {
    all_refused(&[
        ("map _ [1] :: [Bool]", "this hole has type Int -> Bool"),
        ("vhead (_ :> VNil) && True", "type Bool"),
    ]);
}

#[test]
fn operators_follow_the_report() {
    all_refused(&[
        ("2 * -3", "a negation needs parentheses"),
        ("3 - -2", "a negation needs parentheses"),
        ("(1 + 2 *)", "the operand of this section needs parentheses"),
        ("(* 1 + 2)", "the operand of this section needs parentheses"),
        ("1 == 2 == 3", "cannot be mixed"),
    ]);
}

#[test]
fn names_get_the_help_that_fits() {
    all_refused(&[
        ("mpa", "did you mean map?"),
        ("Maybe", "Maybe is a type"),
        ("read", "smaller than GHC's"),
        ("print 1", "tyfam has no IO"),
        (r"\x x -> x", "bound twice"),
        ("Line { height = 1 }", "Line has no field height"),
        ("let x :: Int; x :: Int; x = 1 in x", "two signatures"),
    ]);
}

#[test]
fn what_lies_outside_the_language_says_so() {
    all_refused(&[
        ("1.5", "only numbers are of type Int"),
        (r"\ ~(x, y) -> x", "no lazy patterns"),
        (r"\Box {..} -> 1", "no record wildcards"),
        ("let f ~(x, y) = x in f", "no lazy patterns"),
        ("id #label", "no overloaded labels"),
        ("do { x <- [1] }", "must end with an expression"),
        (r"\x -> key x withVec", "no constraint may hold a polymorphic type"),
        ("Just withVec", "cannot be used at the polymorphic type"),
        ("undefined :: (forall n. SN n -> SN (Add n n)) -> Int", "under an inner forall"),
    ]);
}

#[test]
fn a_type_that_doubles_for_ever_ends_at_a_limit() {
    let doublings: String = (0..30).map(|level| format!("; f{} x = f{level} (f{level} x)", level + 1)).collect();
    Prompt::constrained().gives(&format!(":type let f0 x = (x, x){doublings} in f30"), Status::Limit);
}

#[test]
fn an_equality_that_unfolds_for_ever_is_left_in_the_context() {
    for mut prompt in loaded(COURSE) {
        prompt.says(":type [fst, key]", Status::Ok, "a ~ (Key a, Key b)");
    }
}

#[test]
fn a_refused_definition_leaves_no_trace() {
    Prompt::constrained().accepts("x = 1").refuses("x = not 1", "expected type Bool").evaluates("x", "1");
}
