//! `:type`, `:elab` and `:eval`.

mod bundled;
mod elaboration;
mod errors;
mod evaluation;
mod ghc;
mod paper;
mod property;
mod typing;

#[path = "../support/mod.rs"]
mod support;

use support::{Prompt, shown};
use tyfam::Status;

/// Programs of the kind that a course on type families writes. GHC accepts the module.
const COURSE: &str = include_str!("Course.hs");

/// A session under each semantics that has loaded the source.
fn loaded(source: &str) -> [Prompt; 2] {
    Prompt::both().map(|mut prompt| {
        prompt.loads(source);
        prompt
    })
}

impl Prompt {
    #[track_caller]
    fn types(&mut self, expression: &str, ty: &str) -> &mut Self {
        self.answers(&format!(":type {expression}"), Status::Ok, ty)
    }

    #[track_caller]
    fn evaluates(&mut self, expression: &str, value: &str) -> &mut Self {
        self.answers(&format!(":eval {expression}"), Status::Ok, value)
    }

    /// The elaborated term, once the kernel has accepted it both as it was made and as it is printed.
    #[track_caller]
    fn elaborates(&mut self, expression: &str) -> String {
        let report = self.gives(&format!(":elab {expression}"), Status::Ok);
        assert!(report.checked(), "{}", shown(&report));
        let term = report.result().unwrap();
        let again = self.run(&format!(":core {term}"));
        assert_eq!(again.status(), Status::Ok, "{expression}\n{term}\n{}", shown(&again));
        term.into()
    }
}
