//! A script's meaning under one semantics.

use super::{Role, Script, Source};
use crate::declare::{Context, Declared, Origin, Unit, declare};
use crate::env::{Env, Scope, ScopeId, Semantics};
use crate::infer::check_unit;
use crate::solve::Budget;
use crate::syntax::Fault;
use crate::types::Store;
use std::rc::Rc;

#[derive(Clone)]
pub(in crate::session) struct World {
    pub env: Env,
    pub prompt: ScopeId,
    /// For each unit of the script so far.
    pub declared: Vec<Rc<Declared>>,
}

impl World {
    pub fn new(store: &Store, semantics: Semantics) -> World {
        let mut env = Env::new(store, semantics);
        env.home_of = Some(super::bundled::home_of);
        World { prompt: env.add_scope(Scope::default()), env, declared: Vec::new() }
    }

    pub fn catch_up(&mut self, store: &Store, budget: &Budget, script: &Script) {
        for source in &script.units[self.declared.len()..] {
            let Source { module, name, dialect, origin, role, infers_constraints, .. } = &**source;
            let parent = (*role == Role::AtPrompt).then_some(self.prompt);
            let unit = Unit {
                module,
                name: name.clone(),
                dialect: *dialect,
                parent,
                origin: *origin,
                infers_constraints: *infers_constraints,
            };
            let declared = declare(store, &mut self.env, budget, &unit);
            if *role != Role::Imported {
                // The prompt has no `Haskell98` of its own, and takes no unknown name for an opaque one.
                let mut seen = if parent.is_some() { Scope::default() } else { self.env.scope(declared.scope).clone() };
                (seen.parent, seen.dialect, seen.module, seen.lacks_values) = (
                    Some(if parent.is_some() { declared.scope } else { self.prompt }),
                    Default::default(),
                    Default::default(),
                    false,
                );
                seen.own.clear();
                self.prompt = if *origin == Origin::Prompt { declared.scope } else { self.env.add_scope(seen) };
            }
            self.declared.push(Rc::new(declared));
        }
    }

    /// The faults in the terms of one unit. Under `ghc`, a file's terms wait until a command names them.
    pub fn check_terms(&self, store: &Store, budget: &Budget, source: &Source, position: usize) -> Vec<Fault> {
        let declared = &self.declared[position];
        if source.origin != Origin::Prompt && (source.role == Role::Imported || !self.env.is_constrained()) {
            return Vec::new();
        }
        let mark = store.mark();
        let faults = check_unit(Context { store, env: &self.env, scope: declared.scope, budget }, declared);
        store.release(mark);
        faults
    }
}
