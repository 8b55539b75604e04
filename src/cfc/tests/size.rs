//! Long proofs take heap, never the native stack, and a shared part is checked once.

use super::{Claimed, axiom};
use crate::cfc::{Coercion, Form};
use crate::types::{Head, Type};

const STEPS: usize = 100_000;

/// Runs a test with about a byte of stack for each step.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

/// `Strip [a] = Strip a`, `Strip Int = Int`
fn stripping() -> (Claimed, Head) {
    let mut claimed = Claimed::new();
    let (strip, a) = (claimed.family("Strip", 1, true), claimed.variable("a"));
    claimed.equation(strip, &[claimed.list(a)], claimed.store.family(strip, &[a]));
    claimed.equation(strip, &[Type::INT], Type::INT);
    (claimed, strip)
}

#[test]
fn a_reduction_of_100_000_steps_is_built_checked_and_dropped() {
    on_a_small_stack(|| {
        let (claimed, strip) = stripping();
        let application = claimed.store.family(strip, &[(0..STEPS).fold(Type::INT, |ty, _| claimed.list(ty))]);
        let mut fuel = STEPS as u64 + 1;
        let (_, proof) = claimed.judge(|kernel| kernel.rtop(application, &mut fuel)).unwrap();
        assert_eq!(fuel, 0);
        assert_eq!(claimed.judge(|kernel| kernel.coercion(&proof)).unwrap(), (application, Type::INT));
    });
}

#[test]
fn so_is_a_proof_that_alternates_axioms_with_other_rules() {
    on_a_small_stack(|| {
        let (claimed, strip) = stripping();
        let (ty, proof) = (0..STEPS).fold((Type::INT, axiom(strip, 1, &[], &[])), |(ty, proof), _| {
            let inner = Form::Trans(proof, Coercion::refl(Type::INT)).into();
            (claimed.list(ty), axiom(strip, 0, &[ty], &[(Type::INT, inner)]))
        });
        assert_eq!(
            claimed.judge(|kernel| kernel.coercion(&proof)).unwrap(),
            (claimed.store.family(strip, &[ty]), Type::INT)
        );
    });
}

#[test]
fn a_proof_that_doubles_200_times_is_checked() {
    let (claimed, strip) = stripping();
    let (ty, proof) = (0..200).fold((Type::INT, axiom(strip, 1, &[], &[])), |(ty, proof), _| {
        (claimed.store.arrow(ty, ty), Form::Function(proof.clone(), proof).into())
    });
    assert_eq!(claimed.judge(|kernel| kernel.coercion(&proof)).unwrap().1, ty);
}
