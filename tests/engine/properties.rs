//! Seeded properties of unification and of printing.

use crate::support::{Prompt, shown};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;
use tyfam::Status;

const VARIABLES: [&str; 3] = ["x", "y", "z"];

fn check<S: Strategy>(strategy: S, property: impl Fn(&mut Prompt, S::Value)) {
    let config = Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(2017),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let prompt = RefCell::new(Prompt::constrained());
    prompt.borrow_mut().accepts("infixr 5 +++; infixl 6 :*; data a +++ b; data a :* b = a :* b; data Some a = Some a");
    let test = |value| {
        property(&mut prompt.borrow_mut(), value);
        Ok(())
    };
    TestRunner::new(config).run(&strategy, test).unwrap();
}

/// A type of kind `Type`, in which the letters of `VARIABLES` occur only as variables.
fn proper() -> impl Strategy<Value = String> + Clone {
    let leaves = prop::sample::select(&["x", "y", "z", "x", "y", "Int"][..]).prop_map(String::from);
    leaves.prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|item| format!("[{item}]")),
            (inner.clone(), inner).prop_map(|(left, right)| format!("({left}, {right})")),
        ]
    })
}

fn substitute(ty: &str, images: &[String]) -> String {
    let image =
        |letter: char| VARIABLES.iter().position(|variable| variable.starts_with(letter)).map(|at| images[at].clone());
    ty.chars().map(|letter| image(letter).unwrap_or(letter.into())).collect()
}

/// The images of `VARIABLES` under the unifier, if there is one.
fn unify(prompt: &mut Prompt, left: &str, right: &str) -> Option<[String; 3]> {
    let report = prompt.run(&format!(":unify {left} ~ {right}"));
    assert!(matches!(report.status(), Status::Unifiable | Status::Apart), "{}", shown(&report));
    let bindings = format!("{}, x := ", report.result()?);
    let image = |variable: &str| {
        let (image, _) = bindings.split_once(&format!("{variable} := "))?.1.split_once(" := ")?;
        Some(image[..image.len() - ", x".len()].to_string())
    };
    Some(VARIABLES.map(|variable| image(variable).unwrap_or(variable.into())))
}

#[test]
fn a_unifier_makes_both_sides_equal() {
    check((proper(), proper()), |prompt, (left, right)| {
        let Some(theta) = unify(prompt, &left, &right) else { return };
        assert_eq!(substitute(&left, &theta), substitute(&right, &theta));
    });
}

/// Both sides are one type with some parts made variables, so `σ` is a unifier. A most general `θ` has `σ ∘ θ = σ`.
#[test]
fn the_unifier_is_most_general() {
    let closed = proper().prop_map(|ty| substitute(&ty, &["Int", "Bool", "Int"].map(String::from)));
    check((proper(), [closed.clone(), closed.clone(), closed], any::<[u8; 2]>()), |prompt, (shape, sigma, masks)| {
        let [left, right] = masks.map(|mask| {
            let filled = |(at, letter): (usize, char)| match mask >> (at % 8) & 1 {
                0 => letter.to_string(),
                _ => substitute(&letter.to_string(), &sigma),
            };
            shape.chars().enumerate().map(filled).collect::<String>()
        });
        let theta = unify(prompt, &left, &right).expect("σ unifies them");
        assert_eq!(theta.map(|image| substitute(&image, &sigma)), sigma);
    });
}

#[test]
fn apartness_is_stable_under_substitution() {
    check((proper(), proper(), [proper(), proper(), proper()]), |prompt, (left, right, sigma)| {
        if unify(prompt, &left, &right).is_none() {
            assert_eq!(unify(prompt, &substitute(&left, &sigma), &substitute(&right, &sigma)), None);
        }
    });
}

/// A type of kind `Type` in any of the forms that print specially, with every bracket written.
fn any_form() -> impl Strategy<Value = String> {
    let leaves = [
        "a",
        "b",
        "Int",
        "()",
        "Type",
        "Proxy 3",
        "Proxy \"q\\\"\\n\\1\\&2\"",
        "Proxy 'c'",
        "Proxy '\\''",
        "Proxy ('[] :: [Type])",
        "Proxy (:*)",
        "Proxy (->)",
        "Proxy (,)",
        "Proxy []",
        "Proxy '()",
        "Proxy Z",
    ];
    let forms = [
        "[L]",
        "(L, R)",
        "L -> R",
        "L +++ R",
        "L :* R",
        "Either L R",
        "f L",
        "Proxy ((->) L)",
        "Proxy ((,) L)",
        "Proxy ((+++) L)",
        "Proxy '[L]",
        "Proxy '[L, R]",
        "Proxy (L ': R ': xs)",
        "Proxy '(L, R)",
        "Proxy '[ '[L]]",
        "Proxy (L ':* R)",
        "Proxy ('Some L)",
        "Proxy '[ 'Some L]",
        "Proxy (L ~ R)",
        "Proxy (Show L, Eq R)",
        "forall a. (a, L)",
        "Show L => R",
        "(Eq L, L ~ R) => R",
        "Proxy '(n + 2 * n, L)",
    ];
    prop::sample::select(leaves.to_vec()).prop_map(String::from).prop_recursive(4, 12, 2, move |inner| {
        (prop::sample::select(forms.to_vec()), inner.clone(), inner).prop_map(|(form, left, right)| {
            let part = |letter| match letter {
                'L' => format!("({left})"),
                'R' => format!("({right})"),
                other => other.into(),
            };
            form.chars().map(part).collect()
        })
    })
}

#[test]
fn what_is_printed_reads_back_as_the_same_type() {
    check((any_form(), prop::sample::select(&["on", "off"][..])), |prompt, (written, print_kinds)| {
        prompt.accepts(&format!(":set print-kinds {print_kinds}"));
        let printed = prompt.gives(&format!(":wf Some ({written})"), Status::Ok).result().unwrap().to_string();
        prompt.answers(&format!(":wf {printed}"), Status::Ok, &printed);
        prompt.gives(&format!(":unify Some ({written}) ~ {printed}"), Status::Unifiable);
    });
}

#[test]
fn a_bound_variable_does_not_escape_in_a_unifier() {
    let mut prompt = Prompt::constrained();
    prompt.gives(":unify (forall a. a -> b) ~ (forall c. c -> [c])", Status::Apart);
    prompt.answers(":unify (forall a. a -> b) ~ (forall c. c -> (forall d. d))", Status::Unifiable, "b := forall d. d");
}
