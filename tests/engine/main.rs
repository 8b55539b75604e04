//! Declarations, reduction and their explanations, through the library's public interface.

mod cases;
mod checks;
mod explanations;
mod fuzz;
mod limits;
mod modules;
mod properties;
#[path = "../support/mod.rs"]
mod support;
#[path = "../bench/workloads.rs"]
mod workloads;
