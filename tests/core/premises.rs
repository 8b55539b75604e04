//! Figures 3 to 5 and 7, premise by premise. Each row is an input with a hole, what fills the hole in an input that is
//! accepted, what fills it in one that breaks that premise alone, and what the refusal must say.

use crate::prompt;
use crate::support::assert_mentions;
use tyfam::Status;

type Row = (&'static str, &'static str, &'static str, &'static str);

#[track_caller]
fn each_is_needed(rows: &[Row]) {
    let mut prompt = prompt();
    for (input, right, wrong, words) in rows {
        assert!(prompt.gives(&input.replace('?', right), Status::Ok).checked());
        prompt.refuses(&input.replace('?', wrong), words);
    }
}

/// The hole is a premise `τ type`, which `rule` reports.
fn proper(input: &'static str, rule: &'static str) -> Row {
    (input, "Bool", "(F Int)", format!("{rule} does not apply: it needs a proper type").leak())
}

/// The hole is a premise on a coercion, here of `Bool ~ Bool`.
fn coercion(input: &'static str) -> Row {
    (input, "(<Bool> ; <Bool>)", "(<Bool> ; <Int> ; <Bool>)", "C_Trans does not apply")
}

/// The hole is a premise on a term, here of type `Bool`.
fn term(input: &'static str) -> Row {
    (input, "(not True)", "(not 'x')", "E_App does not apply")
}

#[test]
fn t_rules() {
    each_is_needed(&[
        // T_TyCon
        proper(":proof <Either ? Int>", "C_Refl"),
        proper(":proof <Either Int ?>", "C_Refl"),
        (":proof <Maybe ?>", "Int", "Int Int", "takes no more arguments"),
        // T_Arrow
        proper(":proof <? -> Int>", "C_Refl"),
        proper(":proof <Int -> ?>", "C_Refl"),
        // T_Forall
        proper(":proof <forall a. a -> ?>", "C_Refl"),
        // T_Qual
        proper(":proof <(F a ~ ?) => Int>", "P_Family"),
        (":proof <? => Int>", "(a ~ Int)", "Show a", "T_Qual does not apply: Show a is not an equality"),
        proper(":proof <(F a ~ Int) => ?>", "C_Refl"),
        // T_App
        proper(":proof <f ?>", "C_Refl"),
        (":proof <? Int>", "f", "Container Int", "C_Refl does not apply"),
    ]);
}

#[test]
fn p_rules() {
    each_is_needed(&[
        proper(":proof (c : [?] ~ Int) |- c", "P_Types"),
        proper(":proof (c : Int ~ ?) |- c", "P_Types"),
        proper(":proof (c : F ? ~ Int) |- c", "P_Family"),
        proper(":proof (c : F Int ~ ?) |- c", "P_Family"),
    ]);
}

/// Every rule with no other premise about `Γ` has `⊢ Γ ctx`.
#[test]
fn g_rules() {
    for subject in [
        ":proof $ <Int>",
        ":proof $ Int",
        ":proof $ F#0",
        ":proof (d : a ~ a) $ d",
        ":core $ True",
        ":core (y : a) $ y",
    ] {
        let within = |context| &*subject.replace('$', context).leak();
        each_is_needed(&[proper(within("(x : ?) |-"), "G_Var"), proper(within("(c : Int ~ ?) |-"), "P_Types")]);
    }
}

#[test]
fn c_rules() {
    each_is_needed(&[
        proper(":proof <?>", "C_Refl"),
        coercion(":proof sym ?"),
        // C_Trans
        coercion(":proof ? ; <Bool>"),
        coercion(":proof <Bool> ; ?"),
        (":proof F#0 ; <?>", "Bool", "Int", "the first coercion ends at Bool, but the second starts at Int"),
        (":proof sym F#0 ; ?", "F#0", "<Bool>", "C_Trans does not apply"),
        // C_App
        coercion(":proof Either ? <Int>"),
        coercion(":proof Either <Int> ?"),
        (":proof Maybe ?", "<Int>", "<Int> <Int>", "C_App does not apply: Maybe takes 1 argument"),
        (":proof ?", "Int", "String", "C_App does not apply: String is not a type constant"),
        // C_Fun
        coercion(":proof ? -> <Int>"),
        coercion(":proof <Int> -> ?"),
        // C_Fam
        coercion(":proof Equ ? <Int>"),
        coercion(":proof Equ <Int> ?"),
        (":proof Equ ?", "<Int> <Int>", "<Int>", "C_Fam does not apply: the family Equ takes exactly 2 arguments"),
        (":proof F ?", "<Int>", "<Int> <Int>", "C_Fam does not apply"),
        // C_Forall
        coercion(":proof forall a. ?"),
        // C_Qual
        coercion(":proof ? ~ <Int> => <Int>"),
        coercion(":proof <Int> ~ ? => <Int>"),
        coercion(":proof <Int> ~ <Int> => ?"),
        // C_Var
        (":proof (c : a ~ b) |- ?", "c", "d", "C_Var does not apply: d is not a coercion variable"),
        (":proof (c : a ~ b) (x : a) |- ?", "c", "x", "C_Var does not apply: x is not a coercion variable"),
        // C_AppCo
        coercion(":proof <f> ?"),
        (":proof (<Maybe> ; ?) <Int>", "<Maybe>", "<[]>", "C_Trans does not apply"),
    ]);
}

#[test]
fn rules_that_take_a_coercion_apart() {
    each_is_needed(&[
        // C_Nth
        coercion(":proof nth 0 (Either <Int> ?)"),
        (":proof (c : Maybe a ~ ?) |- nth 0 c", "Maybe b", "[b]", "C_Nth does not apply"),
        (":proof (c : ? ~ Maybe b) |- nth 0 c", "Maybe a", "f a", "C_Nth does not apply"),
        (":proof nth 0 (? <Int>)", "Maybe", "F", "C_Nth does not apply"),
        (":proof nth ? <Maybe Int>", "0", "1", "C_Nth does not apply: Maybe Int has 1 part"),
        (":proof nth ? <Proxy True>", "0", "1", "C_Nth does not apply"),
        // C_NthArrow
        (":proof (c : (a -> b) ~ ?) |- nth 1 c", "(b -> a)", "(b, a)", "C_Nth does not apply"),
        (":proof nth ? <Int -> Int>", "1", "2", "C_NthArrow does not apply"),
        // C_NthQual
        (":proof (c : (a ~ Int => Int) ~ ?) |- nth 1 c", "(b ~ Int => Int)", "(b -> Int)", "C_Nth does not apply"),
        (":proof nth ? <a ~ Int => Int>", "2", "3", "C_NthQual does not apply"),
        // C_Inst
        coercion(":proof (forall a. ?) @Int"),
        proper(":proof (forall a. <a>) @?", "C_Inst"),
        (":proof (c : ? ~ (forall a. [a])) |- c @Int", "(forall a. [a])", "Int", "C_Inst does not apply"),
        (":proof (c : (forall a. [a]) ~ ?) |- c @Int", "(forall a. [a])", "Int", "C_Inst does not apply"),
        (":proof (forall a. <[a]>) @?", "Int", "Maybe", "C_Inst needs a type of the kind"),
        // C_Left and C_Right
        (":proof (c : ? ~ [b]) |- left c", "f a", "F a", "C_Left does not apply"),
        (":proof (c : f a ~ ?) |- left c", "[b]", "Int", "C_Left does not apply"),
        (":proof (c : ? ~ [b]) |- right c", "f a", "F a", "C_Right does not apply"),
        (":proof (c : f a ~ ?) |- right c", "[b]", "Int", "C_Right does not apply"),
    ]);
}

#[test]
fn c_axiom_and_a_rules() {
    each_is_needed(&[
        (":proof ?#0", "F", "Maybe", "C_Axiom does not apply: Maybe is not a type family"),
        (":proof Id#? Int", "0", "1", "C_Axiom does not apply: there is no Id#1"),
        (":proof Id#0 ?", "Int", "", "C_Axiom does not apply: Id#0 takes 1 type"),
        (":proof Id#0 ?", "Int", "Int Int", "C_Axiom does not apply: Id#0 takes 1 type"),
        (":proof Length#0 ?", "", "Bool", "C_Axiom does not apply"),
        proper(":proof Id#0 ?", "C_Axiom"),
        // A_Nil
        (":proof Id#0 Int ?", "", "(Int | Id#0 Int)", "A_Nil does not apply"),
        // A_Cons
        (":proof F#1 Int ?", "(Bool | F#0)", "", "A_Cons does not apply: F#1 takes 1 resolution"),
        (":proof F#1 Int ?", "(Bool | F#0)", "(F Int | F <Int>)", "A_Cons does not apply: it needs a proper type"),
        (":proof F#1 Int (? | F#0)", "Bool", "Int", "must prove F Int ~ Int, but it proves F Int ~ Bool"),
        (":proof F#1 ? (Bool | F#0)", "Int", "Char", "must prove F Char ~ Bool, but it proves F Int ~ Bool"),
        (":proof (c : F Bool ~ Bool) |- F#1 Bool (Bool | ?)", "c", "Id#0 Bool", "must prove F Bool ~ Bool"),
        coercion(":proof F#1 Int (Bool | F#0 ; ?)"),
        (":proof Twice#0 a ([a] | Id#0 [a]) (? | Id#0 ?)", "[a]", "a", "must prove Id [a] ~ a"),
        // C_Builtin
        (":proof (+)#? 1 2", "0", "1", "C_Builtin does not apply"),
        (":proof (+)#0 1 2 ?", "", "(3 | <3>)", "C_Builtin does not apply"),
        (":proof (+)#0 1 ?", "2", "", "C_Builtin does not apply: the family (+) takes exactly 2 arguments"),
        (":proof (+)#0 0 ?", "2", "(2 - 5)", "C_Builtin does not apply: it needs a proper type"),
        (":proof (+)#0 n ?", "0", "1", "C_Builtin does not apply: n + 1 does not compute"),
        (":proof (-)#0 2 ?", "1", "3", "C_Builtin does not apply: 2 - 3 has no value"),
    ]);
}

#[test]
fn nc_and_co_rules() {
    each_is_needed(&[
        // NC_Apart: by a clash, by the occurs check, and by a kind.
        (":proof Equ#1 Int ?", "Bool", "Int", "no_conflict fails for #0"),
        (":proof Equ#1 a ?", "[a]", "b", "no_conflict fails for #0"),
        (":proof KindName#2 ?", "True", "Int", "no_conflict fails for #0"),
        // Every earlier equation counts.
        (":proof KindName#2 ?", "True", "'[Int]", "no_conflict fails for #1"),
        // NC_Compatible, by Co_Coinc: the right sides agree once their applications are back in place.
        (":proof ?", "And#1 a", "Equ#1 a b", "no_conflict fails for #0"),
        (":proof ?", "Agrees#1 a (Int | Id#0 Int)", "Differs#1 a (Bool | Id#0 Bool)", "no_conflict fails for #0"),
    ]);
}

#[test]
fn e_rules() {
    each_is_needed(&[
        // E_Var and E_Const
        (":core (x : Int) |- ?", "x", "y", "E_Var"),
        (":core (x : Int) (c : a ~ b) |- ?", "x", "c", "E_Var does not apply: c is not a term variable"),
        (":core (\\(x : Bool). x) ?", "True", "x", "E_Var"),
        (":core ?", "True", "Truth", "E_Const"),
        // E_Lam, E_TLam and E_CLam
        proper(":core \\(x : ?). True", "G_Var"),
        term(":core \\(x : Int). ?"),
        term(":core /\\a. ?"),
        proper(":core \\(c : Int ~ ?). True", "P_Types"),
        term(":core \\(c : Int ~ Int). ?"),
        // E_App
        (":core ? True", "not", "True", "E_App does not apply: the term's type, Bool, is not a function"),
        (":core not ?", "True", "'x'", "the argument must have type Bool, but it has type Char"),
        (":core (c : a ~ Bool) (x : a) |- not ?", "(x |> c)", "x", "E_App does not apply"),
        // E_TApp
        (":core ? @Int", "Nothing", "True", "E_TApp does not apply: Bool is not a"),
        proper(":core Nothing @?", "E_TApp"),
        (":core k (a :: k) |- Nothing @?", "k", "a", "E_TApp needs a type of the kind"),
        // E_CApp
        (":core ? {<Int>}", "(\\(c : Int ~ Int). True)", "True", "E_CApp does not apply"),
        (
            ":core (\\(c : F Int ~ Bool). True) {?}",
            "F#0",
            "sym F#0",
            "must prove F Int ~ Bool, but it proves Bool ~ F Int",
        ),
        coercion(":core (\\(c : Bool ~ Bool). True) {?}"),
        // E_Cast
        term(":core ? |> <Bool>"),
        coercion(":core True |> ?"),
        (":core True |> <?>", "Bool", "Int", "the term has type Bool, but the coercion starts at Int"),
        (":core True |> (sym F#0 ?)", "; F#0", "", "E_Cast does not apply: it needs a proper type"),
        // E_Assume
        (":core assume (r | c : ? Int ~ r) in True", "Id", "F", "E_Assume does not apply: F is not a total family"),
        (":core assume (r | c : ? ~ r) in True", "Id Int", "[Int]", "E_Assume does not apply"),
        proper(":core assume (r | c : Id ? ~ r) in True", "E_Assume"),
        (":core assume (r | c : Id ? ~ r) in True", "a", "r", "T_Var does not apply"),
        term(":core assume (r | c : Id Int ~ r) in ?"),
        (
            ":core assume (r | c : Id Int ~ r) in Nothing @?",
            "Int",
            "r",
            "r would escape its scope, in the type Maybe r",
        ),
        (":core assume (r | c : Id Int ~ r) in \\(d : F ? ~ Int). True", "Int", "r", "would escape"),
    ]);
}

#[test]
fn e_case_and_e_letrec() {
    each_is_needed(&[
        term(":core case ? : Int of {_ => 1}"),
        (":core (x : ?) |- case x : Int of {_ => 1}", "[a]", "a", "E_Case does not apply"),
        proper(":core case True : ? of {_ => True}", "E_Case"),
        (":core case True : Int of {? => 1, _ => 2}", "True", "LT", "LT is no constructor of Bool"),
        (":core case True : Int of {True => ?, _ => 2}", "1", "'x'", "the branch must have type Int"),
        (":core case True : Int of {True => 1, _ => ?}", "2", "'x'", "the branch must have type Int"),
        (":core case Just @Int 1 : Int of {Just => ?, _ => 2}", "\\(n : Int). n", "1", "must have type Int -> Int"),
        (":core case True : Int of {True => 1?}", ", False => 2", "", "there is no branch for False"),
        (":core case not : Int of {?}", "_ => 1", "", "needs a default"),
        proper(":core letrec {x : ? = x} in 1", "G_Var"),
        (":core letrec {x : Int = ?} in x", "x", "True", "E_LetRec does not apply: the definition must have type Int"),
        term(":core letrec {x : Int = x} in ?"),
    ]);
}

#[test]
fn each_rule_concludes_what_its_figure_does() {
    let mut prompt = prompt();
    let context = "(c : a ~ b) (d : x ~ y) (q : (a ~ x => [a]) ~ (b ~ y => [b])) (x1 : a) |-";
    let conclusions = [
        (":proof $ sym c", "b ~ a"),
        (":proof $ F <Int> ; F#0", "F Int ~ Bool"),
        (":proof $ Either c d", "Either a x ~ Either b y"),
        (":proof $ c -> d", "(a -> x) ~ (b -> y)"),
        (":proof $ Equ c d", "Equ a x ~ Equ b y"),
        (":proof $ forall t. <t> -> c", "(forall t. t -> a) ~ (forall t. t -> b)"),
        (":proof $ c ~ d => [] c", "(a ~ x => [a]) ~ (b ~ y => [b])"),
        (":proof $ nth 1 (Either c d)", "x ~ y"),
        (":proof $ nth 0 (c -> d)", "a ~ b"),
        (":proof $ nth 0 q", "a ~ b"),
        (":proof $ nth 1 q", "x ~ y"),
        (":proof $ nth 2 q", "[a] ~ [b]"),
        (":proof $ (forall t. Id#0 t) @[a]", "Id [a] ~ [a]"),
        (":proof $ F#1 Int (Bool | F#0)", "F [Int] ~ Maybe Bool"),
        (":proof $ left (Either c d)", "Either a ~ Either b"),
        (":proof $ right (Either c d)", "x ~ y"),
        (":proof $ (Container#0) c", "Container Int a ~ Maybe b"),
        (":proof $ (+)#0 2 3", "(2 + 3) ~ 5"),
        (":core $ \\(n : Int). x1", "Int -> a"),
        (":core $ /\\t. \\(w : F t ~ a). x1", "forall t. F t ~ a => a"),
        (":core $ Just @a x1 |> Maybe c", "Maybe b"),
        (":core $ assume (r | w : Id a ~ r) in x1", "a"),
    ];
    for (input, conclusion) in conclusions {
        prompt.answers(&input.replace('$', context), Status::Ok, conclusion);
    }
}

#[test]
fn a_bound_variable_is_never_captured() {
    let mut prompt = prompt();
    prompt.answers(":proof (c : a ~ Int) |- (forall a. c) @Bool", Status::Ok, "a ~ Int");
    prompt.answers(":core (x : a) |- (/\\a. x) @Bool", Status::Ok, "a");
    prompt.answers(":core (/\\a. /\\b. \\(x : a). \\(y : b). x) @b", Status::Ok, "forall b1. b -> b1 -> b");
}

#[test]
fn a_refusal_is_at_the_part_that_fails() {
    let mut prompt = prompt();
    for (input, part) in [
        (":proof Just (sym (Equ#1 a b))", "Equ#1"),
        (":proof Plus#1 Z n (S n | Plus#0 n)", "Plus#0"),
        (":proof (c : a ~ b) (x : F a) |- c", "F a"),
        (":core \\(x : Int). not (not x)", "x)"),
    ] {
        let report = prompt.gives(input, Status::Error);
        assert_mentions(&report, &format!("<prompt>:1:{} ", input.find(part).unwrap() + 1));
    }
}
