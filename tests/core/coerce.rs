//! `:coerce`, `:set trace tree` and the axioms of `:info`.

use crate::prompt;
use crate::support::{Prompt, assert_mentions, shown};
use tyfam::Status;

/// Each goal has just this coercion, and `:proof` reads it back as a proof of the goal.
#[track_caller]
fn finds(rows: &[(&str, &str, &str)]) {
    let mut prompt = prompt();
    for (givens, goal, coercion) in rows {
        let report = prompt.gives(&format!(":coerce {givens} {goal}"), Status::Proved);
        assert_eq!((report.result(), report.checked()), (Some(*coercion), true), "{goal}");
        prompt.answers(&format!(":proof {coercion}"), Status::Ok, goal);
    }
}

#[test]
fn by_reduction_on_either_side() {
    finds(&[
        ("", "Plus (S Z) n ~ S n", "Plus#1 Z n (n | Plus#0 n)"),
        ("", "Bool ~ F Int", "sym F#0"),
        ("", "F Int ~ Id Bool", "F#0 ; sym (Id#0 Bool)"),
        ("", "Id (F Int) ~ Bool", "Id F#0 ; Id#0 Bool"),
        ("", "Equ a [a] ~ False", "Equ#1 a [a]"),
        ("", "And a True ~ a", "And#1 a"),
        ("", "Int ~ Int", "<Int>"),
        ("", "(2 + 3) ~ 5", "(+)#0 2 3"),
        ("", "(Z < S n) ~ True", "(<)#1 n"),
        ("", "HWithout Int (HCons Bool HNil) ~ HCons Bool HNil", "HWithout#2 Int Bool HNil (HNil | HWithout#0 Int)"),
    ]);
}

#[test]
fn by_congruence() {
    finds(&[
        ("", "(F Int -> a) ~ (Bool -> Id a)", "F#0 -> sym (Id#0 a)"),
        ("", "'[F Int, a] ~ '[Bool, a]", "(:) F#0 <'[a]>"),
        ("", "(F Int ~ a => a) ~ (Bool ~ a => a)", "F#0 ~ <a> => <a>"),
        ("", "Container Int (F Int) ~ Maybe Bool", "(Container#0) F#0"),
        ("", "f (F Int) ~ f Bool", "<f> F#0"),
        ("", "(AllShow '[], Eq (F Int)) ~ ((), Eq Bool)", "(,) AllShow#0 (Eq F#0)"),
        ("", "(forall a. Id a -> a) ~ (forall a. a -> Id a)", "forall a. Id#0 a -> sym (Id#0 a)"),
    ]);
}

#[test]
fn a_stuck_application_is_named_only_where_an_axiom_needs_its_value() {
    finds(&[
        ("", "(F a, F Int) ~ (F a, Bool)", "(,) (F <a>) F#0"),
        ("", "F (Id a) ~ F a", "F (Id#0 a)"),
        ("", "(forall a. F (Id a)) ~ (forall a. F a)", "forall a. F (Id#0 a)"),
        ("", "F [a] ~ Maybe (F a)", "(c : F a ~ r) |- F#1 a (r | c) ; Maybe (sym c)"),
        ("", "(S m < S n) ~ (m < n)", "(c : (m < n) ~ r) |- (<)#2 m n (r | c) ; sym c"),
    ]);
    let report = prompt().gives(":coerce F [a] ~ Maybe (F a)", Status::Proved);
    assert_mentions(&report, "r names the value of F a");
    assert_eq!(report.needs(), ["(class F) a"]);
}

#[test]
fn from_givens() {
    finds(&[
        ("(a ~ b) =>", "b ~ a", "(c : a ~ b) |- sym c"),
        ("(a ~ b, b ~ x) =>", "a ~ x", "(c : a ~ b) (c1 : b ~ x) |- c ; c1"),
        ("(a ~ b, b ~ x) =>", "b ~ x", "(c : b ~ x) |- c"),
        ("([a] ~ [b]) =>", "Maybe b ~ Maybe a", "(c : [a] ~ [b]) |- Maybe (sym (nth 0 c))"),
        ("(f a ~ Maybe b) =>", "f ~ Maybe", "(c : f a ~ Maybe b) |- left c"),
        ("(a ~ b) =>", "F a ~ F b", "(c : a ~ b) |- F c"),
        ("(a ~ Int) =>", "F a ~ Bool", "(c : a ~ Int) |- F c ; F#0"),
        ("(F x ~ a, F x ~ b) =>", "a ~ b", "(c : F x ~ a) (c1 : F x ~ b) |- sym c ; c1"),
        ("(a ~ b) =>", "Plus Z b ~ b", "Plus#0 b"),
        ("Boolish a =>", "F a ~ Bool", "(c : F a ~ Bool) |- c"),
        (
            "((forall x. x -> a) ~ (forall x. x -> Int)) =>",
            "a ~ Int",
            "(c : (forall x. x -> a) ~ (forall x. x -> Int)) |- nth 1 (c @())",
        ),
    ]);
}

#[test]
fn from_givens_that_contradict_each_other() {
    finds(&[
        ("(Int ~ Bool) =>", "Bool ~ Int", "(c : Int ~ Bool) |- sym c"),
        ("(a ~ Int, a ~ Bool) =>", "[Int] ~ [Bool]", "(c : a ~ Int) (c1 : a ~ Bool) |- [] (sym c ; c1)"),
        ("(Loop ~ a) =>", "a ~ [a]", "(c : Loop ~ a) |- sym c ; Loop#0 (a | c)"),
        ("(a ~ [a]) =>", "a ~ [a]", "(c : a ~ [a]) |- c"),
        ("(Int ~ Bool, Bool ~ Char) =>", "Id Int ~ Char", "(c : Int ~ Bool) (c1 : Bool ~ Char) |- Id#0 Int ; c ; c1"),
    ]);
    prompt().says(":coerce (Int ~ Bool) => Char ~ Int", Status::Stuck, "The givens contradict each other");
}

#[test]
fn kinds_are_written_only_where_they_cannot_be_inferred() {
    finds(&[("", r#"KindName True ~ "other""#, "KindName#2 True"), ("", "Proxy '[] ~ Proxy '[]", "<Proxy '[]>")]);
    let mut prompt = prompt();
    for (goal, coercion) in [
        (r#"KindName (a :: Bool) ~ "other""#, "(a :: Bool) |- KindName#2 a"),
        (r#"KindName ('[] :: [Bool]) ~ "other""#, "KindName#2 @[Bool] '[]"),
        ("(k ~ Bool) => Proxy ('[] :: [k]) ~ Proxy ('[] :: [Bool])", "(c : k ~ Bool) |- Proxy {[] c} ('[] {c})"),
    ] {
        prompt.answers(&format!(":coerce {goal}"), Status::Proved, coercion).accepts(&format!(":proof {coercion}"));
    }
}

#[test]
fn a_family_that_is_out_of_scope_is_named_with_its_module() {
    let mut prompt = Prompt::constrained();
    let library = "module Library (Next) where\nimport GHC.TypeLits\ntype family Next n where Next n = Hidden n\n\
                   type family Hidden n where Hidden n = n + 1";
    prompt.write("Library.hs", library);
    prompt.loads("import Library\ndata a + b");
    let coercion = "Next#0 1 (2 | Library.Hidden#0 1 (2 | (GHC.TypeNats.+)#0 1 1))";
    prompt.answers(":coerce Next 1 ~ 2", Status::Proved, coercion);
    prompt.answers(&format!(":proof {coercion}"), Status::Ok, "Next 1 ~ 2");
}

#[test]
fn where_there_is_no_proof_it_says_why() {
    let mut prompt = prompt();
    for (goal, status, words) in [
        ("F Int ~ Int", Status::Refuted, "the sides reduce to Bool and Int, which clash"),
        ("[F Int] ~ [Int]", Status::Refuted, "Bool clashes with Int"),
        ("a ~ Id [a]", Status::Refuted, "a ~ [a] fails the occurs check"),
        ("(forall a. a -> x) ~ (forall a. a -> a)", Status::Refuted, "x would have to mention a"),
        ("(forall a b. a -> b) ~ (forall a b. b -> a)", Status::Refuted, "a clashes with b"),
        ("Proxy ('[] :: [Bool]) ~ Proxy ('[] :: [Type])", Status::Refuted, "the hidden kind Bool clashes with Type"),
        ("(a, Int) ~ (Bool, b)", Status::Stuck, "a proof needs a ~ Bool and b ~ Int"),
        ("Plus n Z ~ n", Status::Stuck, "Plus n Z is stuck until n is known"),
        ("(Dual a ~ Dual b) => a ~ b", Status::Stuck, "no family is injective"),
        ("(forall a. F [a]) ~ (forall a. Maybe (F a))", Status::Stuck, "it needs a name for F a"),
        ("(forall a. Show a => Id a) ~ (forall a. Show a => a)", Status::Stuck, "CFC has no classes"),
        ("(a ~ (forall x. F x)) => a ~ (forall x. F x)", Status::Stuck, "No proof is claimed"),
        ("F Char ~ F Char", Status::Undefined, "F Char"),
        ("Loop ~ [Loop]", Status::Undefined, "it loops"),
    ] {
        let report = prompt.gives(&format!(":coerce {goal}"), status);
        assert_mentions(&report, words);
        assert_eq!((report.result(), report.checked()), (None, false), "{goal}");
    }
}

#[test]
fn proofs_belong_to_the_constrained_semantics() {
    let mut prompt = Prompt::ghc();
    for line in [":coerce Int ~ Int", ":proof <Int>", ":core True", ":run True"] {
        prompt.refuses(line, "the constrained semantics");
    }
}

#[test]
fn a_derivation_is_shown_to_the_depth_that_is_set() {
    let mut prompt = prompt();
    let mut axioms = |depth| {
        let report = prompt.accepts(&format!(":set depth {depth}")).run(":coerce Plus (S (S (S Z))) n ~ S (S (S n))");
        (shown(&report).matches("C_Axiom").count(), shown(&report).contains(":set depth"))
    };
    assert_eq!([1, 3, 7].map(&mut axioms), [(1, true), (2, true), (4, false)]);
}

#[test]
fn a_derivation_marks_the_extensions() {
    prompt().says(":coerce f (1 + 1) ~ f 2", Status::Proved, "C_AppCo (extension)");
    prompt().says(":coerce f (1 + 1) ~ f 2", Status::Proved, "C_Builtin (extension)");
}

#[test]
fn the_tree_trace_has_one_red_for_each_application() {
    let mut prompt = prompt();
    prompt.accepts(":set trace tree");
    for (ty, status, rules) in [
        ("Plus (Plus (S Z) Z) n", Status::Reduced, [2, 4, 0]),
        ("forall a. Id a -> F Int", Status::Reduced, [2, 2, 0]),
        ("F [a]", Status::Stuck, [1, 1, 1]),
        ("(Bool ~ F a) => F [a]", Status::Reduced, [1, 1, 1]),
    ] {
        let report = prompt.gives(&format!(":reduce {ty}"), status);
        assert_eq!(
            [" Red", " RTop", " assumed"].map(|rule| shown(&report).matches(rule).count()),
            rules,
            "{}",
            shown(&report)
        );
        assert!(report.checked());
    }
}

#[test]
fn info_shows_each_equation_as_an_axiom() {
    let mut prompt = prompt();
    prompt.says(":info F", Status::Ok, "F#1 forall a (r | c : F a ~ r). F [a] ~ Maybe r");
    prompt.says(":info Twice", Status::Ok, "forall a (r | c : Id [a] ~ r) (r1 | c1 : Id r ~ r1). Twice a ~ r1");
    prompt.accepts("type family Any2 (a :: Type) (b :: Type) where Any2 _ _ = Int");
    prompt.says(":info Any2", Status::Ok, "forall w w1. Any2 w w1 ~ Int");
    prompt.says(":info KindName", Status::Ok, r#"KindName#1 forall a. KindName @[Type] a ~ "types""#);
}
