#![allow(dead_code, unused_imports)]
mod report;
mod syntax;
