//! Declarations, reduction and their explanations, through the library's public interface.

mod cases;
#[path = "../support/mod.rs"]
mod support;
