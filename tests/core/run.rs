//! `:run`: each `S_` rule gives just the term that Fig. 4 does.

use crate::prompt;
use crate::support::{Prompt, assert_mentions};
use tyfam::Status;
use tyfam::render::{self, Style};

/// The term and the rules of each step.
fn steps(prompt: &mut Prompt, term: &str) -> Vec<(String, String)> {
    let report = prompt.gives(&format!(":run {term}"), Status::Ok);
    assert!(report.checked());
    let json: serde_json::Value = serde_json::from_str(&render::json(&report)).unwrap();
    let field = |step: &serde_json::Value, name| step[name].as_str().unwrap().to_string();
    json["steps"].as_array().unwrap().iter().map(|step| (field(step, "term"), field(step, "rule"))).collect()
}

#[track_caller]
fn first_steps(rows: &[(&str, &str, &str)]) {
    let mut prompt = prompt();
    for &(term, next, rule) in rows {
        assert_eq!(steps(&mut prompt, term)[0], (next.into(), rule.into()), "{term}");
    }
}

#[test]
fn beta_rules() {
    first_steps(&[
        (r"(\(x : Bool). Just @Bool x) (not True)", "Just @Bool (not True)", "S_Beta"),
        (r"(/\a. \(x : a). x |> <a>) @Int", r"\(x : Int). x |> <Int>", "S_TBeta"),
        (r"(\(c : F Int ~ Bool). True |> (sym c ; c)) {F#0}", "True |> (sym F#0 ; F#0)", "S_CBeta"),
    ]);
}

#[test]
fn congruence_rules() {
    first_steps(&[
        (r"(\(x : Int). Just @Int) 1 2", "Just @Int 2", "S_Beta under S_App"),
        (r"(\(x : Int). Nothing) 1 @Int", "Nothing @Int", "S_Beta under S_TApp"),
        (r"(\(x : Int). \(c : Int ~ Int). x) 1 {<Int>}", r"(\(c : Int ~ Int). 1) {<Int>}", "S_Beta under S_CApp"),
        (r"(\(x : Int). x) 1 |> <Int>", "1 |> <Int>", "S_Beta under S_Cast"),
    ]);
}

#[test]
fn push_rules() {
    first_steps(&[
        (
            r"((\(x : Int). x) |> <Int -> Int>) 1",
            r"(\(x : Int). x) (1 |> sym (nth 0 <Int -> Int>)) |> nth 1 <Int -> Int>",
            "S_Push",
        ),
        (r"((/\a. 1) |> <forall a. Int>) @Bool", r"(/\a. 1) @Bool |> <forall a. Int> @Bool", "S_TPush"),
        (
            r"((\(c : F Int ~ Bool). 1) |> (F#0 ~ <Bool> => <Int>)) {<Bool>}",
            "(\\(c : F Int ~ Bool). 1) {nth 0 (F#0 ~ <Bool> => <Int>) ; <Bool> ; sym (nth 1 (F#0 ~ <Bool> => <Int>))} \
             |> nth 2 (F#0 ~ <Bool> => <Int>)",
            "S_CPush",
        ),
        ("True |> (sym F#0 ; F#0) |> <Bool>", "True |> (sym F#0 ; F#0 ; <Bool>)", "S_Trans"),
        // Its premise is that what is cast is a value.
        (
            r"((\(y : Int). Just @Int) 1 |> <Int -> Maybe Int>) 2",
            "(Just @Int |> <Int -> Maybe Int>) 2",
            "S_Beta under S_Cast, S_App",
        ),
        (r"(\(x : Int). x) 1 |> <Int> |> <Int>", "1 |> <Int> |> <Int>", "S_Beta under S_Cast"),
    ]);
}

#[test]
fn s_resolve_evaluates_the_family() {
    first_steps(&[
        (
            r"assume (r | c : Plus (S Z) Z ~ r) in (\(w : Plus (S Z) Z ~ r). 1) {c}",
            r"(\(w : Plus (S Z) Z ~ S Z). 1) {Plus#1 Z Z (Z | Plus#0 Z)}",
            "S_Resolve",
        ),
        (
            r"assume (r | c : 2 + 3 ~ r) in (\(w : 2 + 3 ~ r). 1) {c}",
            r"(\(w : (2 + 3) ~ 5). 1) {(+)#0 2 3}",
            "S_Resolve",
        ),
    ]);
}

#[test]
fn s_resolve_reduces_each_application_once() {
    let mut prompt = prompt();
    prompt.accepts("type family Fork (n :: Nat) :: Bool where { Fork Z = True; Fork (S n) = Equ (Proxy (Fork n)) (Proxy (Fork n)) }");
    let sixty = (0..60).fold("Z".to_string(), |inner, _| format!("(S {inner})"));
    prompt.answers(&format!(":run assume (r | c : Fork {sixty} ~ r) in 1"), Status::Ok, "1");
}

#[test]
fn a_family_that_is_not_total_after_all_leaves_a_term_stuck() {
    let report = prompt().gives(":run assume (r | c : Lying Bool ~ r) in 1", Status::Error);
    assert_mentions(&report, "stuck: no equation applies to Lying Bool");
    assert_mentions(&report, "TOTAL Lying");
}

#[test]
fn extensions() {
    first_steps(&[
        (
            r"case Just @Int 1 : Int of {Nothing => 0, Just => \(n : Int). n}",
            r"(\(n : Int). n) 1",
            "S_Match (extension)",
        ),
        ("case True : Int of {False => 0, _ => 1}", "1", "S_Match (extension)"),
        (
            r"case (Just @Bool True |> Maybe (sym F#0 ; F#0)) : Int of {Just => \(b : Bool). 1, _ => 0}",
            r"((\(b : Bool). 1) |> ((sym F#0 ; F#0) -> <Int>)) True",
            "S_KPush (extension)",
        ),
        ("primAdd 1 2", "3", "S_Prim (extension)"),
        (r#""ab""#, r#"(:) @Char 'a' "b""#, "S_String (extension)"),
        ("letrec {x : Int = 1} in x", "letrec {x : Int = 1} in 1", "S_LetRec (extension)"),
    ]);
}

#[test]
fn a_cast_is_pushed_past_a_hidden_type_of_any_kind() {
    let cast = "Some @Type @Maybe @Int (Nothing @Int) |> Some (sym Container#0 ; Container#0)";
    let term = format!(r"case ({cast}) : Bool of {{Some => /\a. \(x : Maybe a). True}}");
    assert_eq!(steps(&mut prompt(), &term)[0].1, "S_KPush (extension)");
}

#[test]
fn an_elaborated_program_runs() {
    let mut prompt = prompt();
    let term = prompt.gives(":elab append (Cons 'a' Nil) Nil", Status::Ok).result().unwrap().to_string();
    prompt.says(&format!(":run {term}"), Status::Ok, "a value of type Vec Char (S Z)");
}

#[test]
fn a_run_that_cannot_end_well_says_why() {
    let mut prompt = prompt();
    prompt.refuses(r":run \(x : a). x", "only a closed term can run, and a is free");
    prompt.refuses(":run not 1", "E_App does not apply");
    prompt.refuses(r#":run error @Int "boom""#, "boom");
    prompt.accepts(":set limit 500").says(":run letrec {x : Int = x} in x", Status::Limit, "no value after 500 steps");
}

/// The value shares its parts, and as a tree has 2⁶⁰ of them.
#[test]
fn a_vast_value_is_a_limit_and_not_a_hang() {
    let double = |body| format!(r"(\(x : Int). {body}) (primAdd x x)");
    let term = (0..60).fold("Just @Int x".to_string(), |body, _| double(body));
    let report = prompt().gives(&format!(r":run (\(x : Int). {term}) 1"), Status::Limit);
    assert!(render::text(&report, Style::default()).contains("characters"));
}
