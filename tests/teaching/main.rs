//! Help, lessons, exports and saved sessions.

#[path = "../support/mod.rs"]
mod support;

mod exports;
mod help;
mod lessons;
mod sessions;
