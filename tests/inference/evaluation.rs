//! `:eval`: laziness, failure and limits. The values that GHC can vouch for are in `ghc.rs`.

use crate::support::{Prompt, shown};
use tyfam::Status;

#[test]
fn a_bare_expression_is_evaluated() {
    Prompt::constrained().answers("1 + 2", Status::Ok, "3").answers("let x = 2 in x * x", Status::Ok, "4");
}

#[test]
fn a_value_is_computed_once() {
    let doublings: String = (0..60).map(|level| format!("; x{} = x{level} + x{level}", level + 1)).collect();
    Prompt::constrained().evaluates(&format!("let x0 = 1{doublings} in x60"), &(1u64 << 60).to_string());
}

#[test]
fn depth_costs_no_native_stack() {
    Prompt::constrained().evaluates("foldr (+) 0 [1 .. 50000]", "1250025000");
}

#[test]
fn a_value_with_no_instance_is_shown_as_if_derived() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("data T a = Leaf | Node (T a) a | a :* a");
    prompt
        .evaluates("[Node Leaf (-1), 1 :* 2]", "[Node Leaf (-1),1 :* 2]")
        .evaluates("Just (id, \"a\")", "Just (<function>,\"a\")");
}

#[test]
fn a_failure_says_what_was_reached() {
    for mut prompt in Prompt::both() {
        prompt.accepts("unwritten :: Int").accepts("class C a where m :: a").accepts("instance C Int");
        prompt.accepts("data F = F (Int -> Int) deriving Show");
        for (expression, words) in [
            ("undefined", "evaluation failed: undefined"),
            ("error \"boom\"", "evaluation failed: boom"),
            ("head []", "no clause of head matches"),
            ("case 1 of 2 -> 3", "no clause of a case matches"),
            ("let Just x = Nothing in x", "no clause of a case matches"),
            ("1 `div` 0", "divide by zero"),
            ("[1] !! (-1)", "no clause of !! matches"),
            ("let x = x in x", "it loops"),
            ("unwritten", "has a signature but no definition"),
            ("F id", "needs Show (Int -> Int)"),
            ("m :: Int", "the instance C Int has no method m"),
        ] {
            prompt.refuses(&format!(":eval {expression}"), words);
        }
    }
}

#[test]
fn a_function_is_not_shown_but_its_type_is() {
    Prompt::constrained()
        .refuses("not", "its type is Bool -> Bool")
        .refuses("insert", "Collects c => Elem c -> c -> c");
}

#[test]
fn what_does_not_end_stops_at_the_step_limit() {
    let mut prompt = Prompt::constrained();
    prompt.accepts(":set limit 5000").accepts("data Stream = More Stream");
    for endless in ["length [1 ..]", "[1 ..]", "let f x = f x in f 1 + 1", "cycle \"a\"", "let s = More s in s"] {
        prompt.says(&format!(":eval {endless}"), Status::Limit, ":set limit 50000");
    }
    prompt.evaluates("1 + 1", "2");
}

#[test]
fn a_pattern_binding_declares_its_variables_alone() {
    let mut prompt = Prompt::constrained();
    let texts = ["(a, b) = (1, 'x')", ":browse"].map(|line| shown(&prompt.run(line)));
    assert!(texts.iter().all(|text| text.contains("b :: Char") && !text.contains("pattern")), "{texts:?}");
    prompt.evaluates("(b, a)", "('x',1)");
}
