//! System CFC through its commands. The metatheory, and the premises that no typed input can break, are unit tests.

mod coerce;
mod long;
mod premises;
mod run;
#[path = "../support/mod.rs"]
mod support;
mod syntax;

use support::Prompt;

/// A prompt with the families of `Families.hs`.
fn prompt() -> Prompt {
    let mut prompt = Prompt::constrained();
    prompt.loads(include_str!("Families.hs"));
    prompt
}
