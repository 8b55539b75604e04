//! One module with GHC's answers, and where tyfam differs from them.

use crate::generate::Generator;
use crate::support::{Prompt, shown};
use tyfam::Status;

/// GHC gets every extension that a module may need, since tyfam needs none.
const HEADER: &str = "\
{-# LANGUAGE AllowAmbiguousTypes, ConstraintKinds, DataKinds, DeriveAnyClass, DeriveGeneric, DerivingVia #-}
{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies, GADTs, GeneralizedNewtypeDeriving #-}
{-# LANGUAGE LiberalTypeSynonyms, NoStarIsType, NumericUnderscores, PolyKinds, QuantifiedConstraints, RankNTypes #-}
{-# LANGUAGE RoleAnnotations, ScopedTypeVariables, StandaloneDeriving, StandaloneKindSignatures, TypeApplications #-}
{-# LANGUAGE TypeFamilyDependencies, TypeOperators, UndecidableInstances, UndecidableSuperClasses, CUSKs #-}
module Generated where
import Data.Kind
import Data.Proxy
import GHC.TypeLits
";
const FOOTER: &str = "data N = Z | S N\ndata Box (f :: Type -> Type)\ndata Wrap (a :: k)\n";

/// `None` is a refusal.
pub type Answer = Option<String>;

pub struct Trial {
    pub declarations: String,
    pub is_accepted: bool,
    pub queries: Vec<(String, Answer)>,
}

impl Trial {
    /// A trial that GHC has yet to see.
    pub fn generated(seed: u64) -> Trial {
        let mut generator = Generator::new(seed);
        let declarations = generator.declarations();
        Trial { declarations, is_accepted: false, queries: (0..12).map(|_| (generator.query(), None)).collect() }
    }

    pub fn source(&self) -> String {
        format!("{HEADER}{}{FOOTER}", self.declarations)
    }

    pub fn recorded(&self) -> String {
        let line =
            |(query, answer): &(String, Answer)| format!("-- {query} ==> {}\n", answer.as_deref().unwrap_or("refused"));
        let verdict = if self.is_accepted { "accepted" } else { "refused" };
        format!("{}-- {verdict}\n{}", self.declarations, self.queries.iter().map(line).collect::<String>())
    }

    pub fn read(record: &str) -> Trial {
        let (declarations, notes) = record.split_once("-- ").unwrap();
        let query = |line: &str| {
            let (query, answer) = line["-- ".len()..].split_once(" ==> ").unwrap();
            (query.into(), (answer != "refused").then(|| answer.into()))
        };
        Trial {
            declarations: declarations.into(),
            is_accepted: notes.starts_with("accepted"),
            queries: notes.lines().skip(1).map(query).collect(),
        }
    }

    pub fn differences(&self) -> Vec<String> {
        let mut prompt = Prompt::ghc();
        let loaded = prompt.load(self.source());
        if (loaded.status() == Status::Ok) != self.is_accepted {
            return vec![format!("{}GHC accepts: {}\n{}", self.declarations, self.is_accepted, shown(&loaded))];
        }
        let difference = |(query, answer): &(String, Answer)| {
            // `:wf` reduces nothing, so it gives GHC's answer as tyfam would print it.
            let expected = answer.as_ref().map(|answer| prompt.gives(&format!(":wf {answer}"), Status::Ok));
            let found = prompt.run(&format!(":kind! {query}"));
            (found.result() != expected.as_ref().and_then(|expected| expected.result()))
                .then(|| format!("{}{query}\nGHC: {answer:?}\ntyfam: {}", self.declarations, shown(&found)))
        };
        self.queries.iter().filter_map(difference).collect()
    }

    /// The kernel accepts each proof, and neither a trace nor a proof changes an answer.
    pub fn check_against_itself(&self) {
        for mut prompt in Prompt::both() {
            prompt.load(self.source());
            let is_constrained = prompt.session.settings().semantics == tyfam::Semantics::Constrained;
            for (query, _) in &self.queries {
                let [quiet, traced, profiled] =
                    ["kind!", "reduce", "profile"].map(|command| prompt.run(&format!(":{command} {query}")));
                let context = format!("{}{query}\n{}", self.declarations, shown(&traced));
                for other in [&traced, &profiled] {
                    assert_eq!(
                        (quiet.status(), quiet.result(), quiet.needs()),
                        (other.status(), other.result(), other.needs()),
                        "{context}"
                    );
                }
                assert_eq!(traced.checked(), is_constrained && traced.result().is_some(), "{context}");
                if let Some(result) = traced.result() {
                    assert_eq!(prompt.run(&format!(":kind {result}")).status(), Status::Ok, "{context}");
                }
            }
        }
    }
}
