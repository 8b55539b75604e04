//! The metatheory of §6 as seeded properties. They stand here since they need the checker of totality, the solver and
//! the reader of written proofs, as well as the kernel.

mod coercions;
mod properties;
mod signatures;
mod terms;
mod types;

use crate::cfc::{Binding, Declarations, Kernel};
use crate::declare::kinds::lookup;
use crate::env::{Namespace, Semantics};
use crate::infer::Program;
use crate::report::Status;
use crate::session::queries::Ask;
use crate::session::{Session, Settings};
use crate::types::{Head, Set, Store, Type};
use fastrand::Rng;
use signatures::{FAMILIES, PREAMBLE};

/// The uses of `RTop` after which an application is taken to loop.
const FUEL: u64 = 300;

/// `TYFAM_SEEDS=1000 cargo test --lib proofs` tries more signatures.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("TYFAM_SEEDS").map_or(12, |count| count.parse().expect("TYFAM_SEEDS is a number"))
}

/// One generated signature, and all that is needed to generate over it.
struct World<'w> {
    ask: &'w Ask<'w>,
    store: &'w Store,
    declarations: &'w dyn Declarations,
    random: Rng,
    families: Vec<Head>,
    /// What the thing being generated may mention.
    scope: Vec<Binding>,
    /// It evaluates for the generators, and so has every type variable that they have made in its context.
    evaluator: Kernel<'w>,
    /// It checks what they generate, in the empty context.
    kernel: Kernel<'w>,
    /// Lines to run once the world is gone.
    lines: Vec<String>,
}

impl World<'_> {
    fn named(&self, namespace: Namespace, name: &str) -> Head {
        lookup(self.ask.context, namespace, name, self.ask.span()).unwrap()
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.random.choice(items).cloned()
    }

    fn show(&self, ty: Type) -> String {
        self.ask.printer.full(ty).unwrap()
    }

    fn fresh(&mut self, name: &str, kind: Type) -> Type {
        let variable = self.store.fresh(name, kind);
        self.evaluator.bind(Binding::Type(variable)).unwrap();
        variable
    }

    fn under<T>(&mut self, bindings: &[Binding], generate: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.extend(bindings);
        let generated = generate(self);
        self.scope.truncate(self.scope.len() - bindings.len());
        generated
    }
}

/// Tries a property on each seed's signature, and returns the rules that the kernel applied. `follow` is given each
/// line that the property leaves.
fn for_each_signature(
    mut property: impl FnMut(&mut World),
    mut follow: impl FnMut(&mut Session, &str),
) -> Set<&'static str> {
    let (mut session, mut rules) = (Session::new(Settings::default()), Set::default());
    for seed in seeds() {
        // A new session is dear, and so is a very long one.
        if seed % 12 == 0 {
            PREAMBLE.iter().for_each(|line| assert_eq!(session.run(line).status(), Status::Ok));
        }
        let mut random = Rng::with_seed(seed);
        // It is shown only if the test fails.
        println!("seed {seed}:\n{}", signatures::declare(&mut session, &mut random));
        let lines = session.ask(Semantics::Constrained, "", 0, |ask| {
            let program = Program::new(ask.context);
            let declarations = program.signature();
            let [evaluator, kernel] = [(); 2].map(|()| Kernel::new(&ask.printer, &declarations));
            let (families, scope, lines) = Default::default();
            let mut world = World {
                ask,
                store: ask.store,
                declarations: &declarations,
                random,
                families,
                scope,
                evaluator,
                kernel,
                lines,
            };
            world.families = FAMILIES.iter().map(|name| world.named(Namespace::Type, name)).collect();
            property(&mut world);
            rules.extend(world.kernel.rules_used);
            Ok(world.lines)
        });
        lines.unwrap().iter().for_each(|line| follow(&mut session, line));
    }
    rules
}
