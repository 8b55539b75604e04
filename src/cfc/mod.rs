//! System CFC (§6): the trusted kernel. It knows types, and nothing of the solver whose proofs it checks.

mod check_coercion;
mod check_term;
mod check_type;
mod coercion;
mod kernel;
mod primitive;
mod print;
mod rewrite;
mod signature;
mod step;
mod substitute;
mod term;

pub(crate) use check_term::{branch_type, literal_type};
pub(crate) use coercion::{AxiomUse, Coercion, Form, Lifter};
pub(crate) use kernel::{Binding, Derivations, Kernel, Place, Refusal};
pub(crate) use primitive::{Computed, Primitive};
pub(crate) use print::Writer;
pub(crate) use signature::{Axiom, Declarations, FamilyDeclaration};
pub(crate) use step::{Halt, Stepper};
pub(crate) use substitute::Theta;
pub(crate) use term::{Branch, Term, TermForm};
