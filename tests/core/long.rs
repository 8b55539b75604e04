//! Long proofs. The benchmark shows that their time is linear in their steps.

use crate::support::Prompt;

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

#[test]
fn a_proof_of_100_000_steps_is_checked() {
    assert!(prompt().gives(":coerce IsZ (Up 50000) ~ False", Status::Proved).checked());
}

#[test]
fn a_deep_nest_of_stuck_applications_is_stuck() {
    let nest = |variable| format!("{}{variable}{}", "Plus (".repeat(2000), ") Examples.Z".repeat(2000));
    prompt().gives(&format!(":coerce {} ~ {}", nest("m"), nest("n")), Status::Stuck);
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
