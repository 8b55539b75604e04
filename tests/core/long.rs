//! Long proofs: building and checking one is linear in its steps.

use crate::support::Prompt;
use std::time::{Duration, Instant};
use tyfam::Status;

/// `Up n` takes `2n + 1` steps, and its proof is `n` deep. `Tree n` takes `2ⁿ` if nothing is shared.
const SOURCE: &str = "
data N = Z | S N
type family Up (n :: Natural) :: N where
  Up 0 = Z
  Up n = S (Up (n - 1))
type family IsZ (n :: N) :: Bool where
  IsZ Z = True
  IsZ n = False
type family Tree (n :: Natural) :: Natural where
  Tree 0 = 1
  Tree n = Tree (n - 1) + Tree (n - 1)
";

fn prompt() -> Prompt {
    let mut prompt = Prompt::constrained();
    prompt.loads(SOURCE);
    prompt
}

fn time_to_prove(prompt: &mut Prompt, steps: usize) -> Duration {
    let began = Instant::now();
    assert!(prompt.gives(&format!(":coerce IsZ (Up {}) ~ False", steps / 2), Status::Proved).checked());
    began.elapsed()
}

/// A busy machine can slow any one run, so the best of a few counts.
#[test]
fn ten_times_the_steps_take_at_most_fifteen_times_as_long() {
    let (mut prompt, mut short, mut long) = (prompt(), Duration::MAX, Duration::MAX);
    let is_linear = (0..8).any(|_| {
        short = (0..4).map(|_| time_to_prove(&mut prompt, 10_000)).sum::<Duration>().div_f64(4.0).min(short);
        long = time_to_prove(&mut prompt, 100_000).min(long);
        long <= 15 * short
    });
    assert!(is_linear, "{short:?} and {long:?}");
}

#[test]
fn a_long_reduction_is_checked() {
    assert!(prompt().gives(":reduce IsZ (Up 50000)", Status::Reduced).checked());
}

#[test]
fn a_remembered_reduction_is_one_shared_proof() {
    let report = prompt().gives(&format!(":coerce Tree 100 ~ {}", 1u128 << 100), Status::Proved);
    assert!(report.checked() && report.result().is_none());
    assert!(report.reason().unwrap().contains("not printed"));
}

#[test]
fn a_proof_of_a_thousand_steps_reads_back() {
    let mut prompt = prompt();
    let coercion = prompt.gives(":coerce Tree 8 ~ 256", Status::Proved).result().unwrap().to_string();
    prompt.answers(&format!(":proof {coercion}"), Status::Ok, "Tree 8 ~ 256");
}
