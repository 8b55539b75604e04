//! What is typed, and that what is printed can be typed back.

use crate::prompt;
use crate::support::shown;
use tyfam::Status;

#[test]
fn the_papers_symbols_mean_the_same() {
    let mut prompt = prompt();
    for (plain, symbols) in [
        (":proof (c : a ~ b) |- sym c ; <a>", ":proof (c : a ∼ b) ⊢ sym c ⨟ ⟨a⟩"),
        (":proof nth 1 (<Int> -> F#0)", ":proof nth₁ (⟨Int⟩ → F#0)"),
        (":proof nth 1 (<Int> -> F#0)", ":proof nth_1 (<Int>->F#0)"),
        (":proof forall a. <a> ~ <a> => Id#0 a", ":proof ∀a. ⟨a⟩ ∼ ⟨a⟩ ⇒ Id#0 a"),
        (r":core /\a. \(x : a). x |> <a>", ":core Λa. λx : a. x ▷ ⟨a⟩"),
    ] {
        assert_eq!(shown(&prompt.gives(plain, Status::Ok)), shown(&prompt.run(symbols)));
    }
}

/// `:run` prints a value as it is, so it shows how a term is printed.
#[test]
fn every_form_of_coercion_is_printed_as_it_was_read() {
    let mut prompt = prompt();
    for (proposition, coercion) in [
        ("F Int ~ Bool", "sym (sym F#0) ; <Bool> ; Bool"),
        ("(Int -> Int -> Int) ~ (Int -> Int -> Int)", "<Int> -> <Int> -> <Int>"),
        ("((Int -> Int) -> Int) ~ ((Int -> Int) -> Int)", "(<Int> -> <Int>) -> (<Int> ; <Int>)"),
        ("Id Int ~ Int", "(forall a. forall (g :: Type -> Type). Id#0 a) @Int @Maybe"),
        ("F Int ~ Bool", "nth 0 (F#0 ~ <Int> => <Int>)"),
        ("F Int ~ Bool", "right (left ((,) F#0 <Int>))"),
        ("Container Int ~ Maybe", "left ((Container#0) F#0)"),
        ("Id Int ~ Int", "right (<Either> F#0 (Id#0 Int))"),
        ("F Int ~ Bool", "nth 0 ('(,) F#0 <'x'>)"),
        ("F Int ~ Bool", "nth 0 ((:) F#0 '[])"),
        ("F Int ~ Bool", "nth 0 ((->) F#0)"),
        ("Length '[Z] ~ 1", "Length#1 Z '[] (0 | Length#0) (1 | (+)#0 1 0)"),
        ("(Z < Z) ~ False", "(<) <Z> <Z> ; (<)#0 Z"),
        ("AllShow '[Int] ~ (Show Int, ())", "AllShow#1 Int '[] (() | AllShow#0)"),
    ] {
        let term = format!(r"\(f : {proposition} => Int). f {{{coercion}}}");
        prompt.answers(&format!(":run {term}"), Status::Ok, &term);
    }
}

#[test]
fn every_form_of_term_is_printed_as_it_was_read() {
    let mut prompt = prompt();
    for body in [
        r"/\(m :: Nat). \(c : Plus m m ~ m). (-1)",
        r"assume (r | c : Id Int ~ r) in (\(w : Id Int ~ r). '\n') {c}",
        r#"(,) @[Char] @() "a\"b" ()"#,
        r"(not |> <Bool -> Bool>) (True |> <Bool> |> (sym F#0 ; F#0))",
        r"case (:) @Int 1 ([] @Int) : Bool of {(:) => \(x : Int). \(xs : [Int]). (&&) True True, _ => False}",
        r"letrec {(<+>) : Int -> Int = (<+>), y : Int = (<+>) y} in y",
        "(<) @Int",
    ] {
        let term = format!(r"\(u : ()). {body}");
        prompt.answers(&format!(":run {term}"), Status::Ok, &term);
    }
}

#[test]
fn an_operator_may_be_spelled_like_the_cores_punctuation() {
    let mut prompt = prompt();
    for operator in [r"/\", "|>", ">>>", "<.>", "<->", ">", "<"] {
        prompt.accepts(&format!("type family a {operator} b where [a] {operator} b = a {operator} b"));
        let goal = format!("([x] {operator} y) ~ (x {operator} y)");
        let coercion = prompt.gives(&format!(":coerce {goal}"), Status::Proved).result().unwrap().to_string();
        prompt.answers(&format!(":proof {coercion}"), Status::Ok, &goal);
    }
}

#[test]
fn a_printed_binder_does_not_capture_a_top_level_name() {
    let term = r":run (\(f : Bool -> Bool). \(not : Bool). f not) not";
    prompt().answers(term, Status::Ok, r"\(not1 : Bool). not not1");
}

#[test]
fn what_elaboration_prints_is_a_term() {
    let mut prompt = prompt();
    for expression in
        ["append", "insert True []", "hDelete (Proxy :: Proxy Int) (MkHCons 'x' MkHNil)", "inj", "show [1]"]
    {
        let term = prompt.gives(&format!(":elab {expression}"), Status::Ok).result().unwrap().to_string();
        prompt.accepts(&format!(":core {term}"));
    }
}

#[test]
fn an_equality_may_cross_kinds_that_an_assumption_joins() {
    let mut prompt = prompt();
    prompt.accepts("data Rep (a :: k) where { RepInt :: Rep Int; RepMaybe :: Rep Maybe }");
    prompt.accepts("size :: Rep a -> Int\nsize RepInt = 0\nsize RepMaybe = 1");
    let term = prompt.gives(":elab size", Status::Ok).result().unwrap().to_string();
    prompt.accepts(&format!(":core {term}"));
    prompt.refuses(":proof k (a :: k) (c : a ~ Int) |- c", "expected kind");
}

#[test]
fn a_newcomers_slip_gets_advice() {
    let mut prompt = prompt();
    for (line, words) in [
        (":proof Maybe a", "the coercion of a type variable is <a>"),
        (":proof <F Int>", "F <T>"),
        (":proof <Int> <Int>", "g ; h joins two proofs"),
        (":proof Plus#1 Z n", "forall m n (r | c : Plus m n ~ r). Plus (S m) n ~ S r"),
        (":proof S (Plus#7 n)", "there is no Plus#7"),
        (":proof Proxy 3", "as in <3>"),
        (":core Just True", "a type is passed as e @T"),
        (":core Just Bool True", "a type argument is written @Bool"),
        (r":core \x. x", "needs its type"),
        (r":core \(x :: Int). x", "after one colon"),
        (r":core \(x : Int) -> x", "expected ."),
        (":core let x = 1 in x", "letrec {x : T = e} in e"),
        (":run 1 + 2", "(+) 1 2"),
        (":run [1]", ":elab gives the core term"),
        (":proof (c : a ~ b) => c", "a context ends with |-"),
        (":proof Plus#1 Z n (Plus#0 n)", "its value before its proof"),
    ] {
        prompt.refuses(line, words);
    }
}

/// Each prefix of an input, and the input less any one character, is answered or refused, and never a fault.
#[test]
fn a_damaged_input_is_never_a_fault_of_tyfam() {
    let mut prompt = prompt();
    for (command, input) in [
        (":proof", "(c : F a ~ r) |- (forall b. nth 0 (Proxy {<Type>} (F#1 a (r | c)))) @Int ; <Maybe> (sym c)"),
        (":proof", "KindName#2 @[Bool] '[] ~ left ((+)#0 1 2) => (<) <Z> <Z>"),
        (":run", r"assume (r | c : Id Int ~ r) in letrec {x : [r] = [] @r} in case x |> [] <r> : Int of {_ => (-1)}"),
    ] {
        let damaged =
            (0..input.len()).flat_map(|at| [input[..at].to_string(), format!("{}{}", &input[..at], &input[at + 1..])]);
        for line in damaged.map(|input| format!("{command} {input}")) {
            assert!(!shown(&prompt.run(&line)).contains("fault of tyfam"), "{line}");
        }
    }
}
