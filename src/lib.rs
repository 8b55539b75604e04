#![allow(dead_code, unused_imports)]
mod cfc;
mod declare;
mod env;
mod report;
mod solve;
mod syntax;
mod types;
