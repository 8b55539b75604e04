//! tyfam answers one question: what does this type reduce to, and why?
//!
//! It implements *Constrained Type Families* (Morris and Eisenberg, ICFP 2017), and GHC's semantics beside it.
//! A [`Session`] takes lines as they are typed at the prompt and returns [`Report`]s, which [`render`] formats.

#![warn(missing_docs)]

// Each module uses only those before it.
mod report;

mod syntax;

pub mod render;

mod types;

mod cfc;

mod env;

mod solve;

mod declare;

mod infer;

mod session;

mod repl;

pub use env::Semantics;
#[doc(hidden)]
pub use repl::main;
pub use report::{Report, Status};
pub use session::{Session, Settings, Trace};
