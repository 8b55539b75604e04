//! System CFC (§6): the trusted kernel. It knows types, and nothing of the solver whose proofs it checks.
//!
//! | the paper | here |
//! | --- | --- |
//! | Fig. 2, the grammar | `coercion`, `term`, `substitute` |
//! | Fig. 3, `T_`, `P_` and `G_` | `check_type` |
//! | Fig. 4, `E_` and `S_` | `check_term`, `step` |
//! | Fig. 5, `C_` and `A_` | `check_coercion`, `check_axiom` |
//! | Fig. 6, `D_` and `X_`; Assumption 1 | `signature` |
//! | Fig. 7, `Co_` and `NC_` | `conflict` |
//! | Fig. 8, `RTop` and `Red` | `rewrite` |
//!
//! No verdict rests on the others: `tidy` and `lift` build coercions, and the rest show or compute.

mod check_axiom;
mod check_coercion;
mod check_term;
mod check_type;
mod coercion;
mod conflict;
mod derivation;
mod kernel;
mod lift;
mod primitive;
mod print;
mod print_axiom;
mod rewrite;
mod signature;
mod step;
mod substitute;
mod term;
#[cfg(test)]
mod tests;
mod tidy;

pub(crate) use check_term::{branch_type, literal_type};
pub(crate) use coercion::{AxiomUse, Coercion, Form};
pub(crate) use derivation::Derivations;
pub(crate) use kernel::{Binding, Kernel, Place, Refusal};
pub(crate) use lift::Lifter;
pub(crate) use primitive::{Computed, Primitive};
pub(crate) use print::Writer;
pub(crate) use signature::{Axiom, Declarations, FamilyDeclaration};
pub(crate) use step::{Halt, Stepper};
pub(crate) use substitute::Theta;
pub(crate) use term::{Branch, Term, TermForm};
