//! Expression inference, elaboration to `cfc/`, and evaluation.
//!
//! `surface/` infers a tree with Haskell's types, in which families may stand anywhere. `elaborate/` turns that
//! tree into a CFC term, in which they may not.

mod derived;
mod elaborate;
mod eval;
mod free;
mod program;
mod show;
mod surface;
mod typed;
mod unit;
mod written;

pub(crate) use eval::Failure;
pub(crate) use program::Program;
pub(crate) use show::show_value;
pub(crate) use unit::{check_unit, kernel_fault};
pub(crate) use written::Reader;
