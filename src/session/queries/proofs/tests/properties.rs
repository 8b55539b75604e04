//! The theorems and lemmas. Each also counts the cases in which it had something to say.

use super::coercions::Accepted;
use super::types::Parts;
use super::{World, for_each_signature, seeds};
use crate::cfc::{Binding, Halt, Stepper, Term, TermForm, Writer};
use crate::infer::{Program, Reader};
use crate::report::Status;
use crate::session::Session;
use crate::syntax::term_ast::Literal;
use crate::syntax::{Dialect, Token, TokenKind, lex, parser};
use crate::types::{MAX_PRINTED, Map, Set, Type};
use std::collections::BTreeSet;

/// Tries a property that returns how many telling cases it met, and asks for so many a signature on average.
fn holds(at_least: usize, property: fn(&mut World) -> usize) -> Set<&'static str> {
    let mut cases = 0;
    let rules = for_each_signature(|world| cases += property(world), |_, _| ());
    assert!(cases >= at_least * seeds().count(), "only {cases} cases");
    rules
}

fn written(world: &World, term: &Term) -> String {
    Writer::new(&world.ask.printer.anew(), world.declarations).within(MAX_PRINTED).whole_term(term).unwrap()
}

fn closed_term(world: &mut World) -> (Term, Type) {
    let ty = world.ty(Type::TYPE, 2, Parts::Binders);
    (world.term(ty, 5), ty)
}

/// `v` or `v ▷ γ`, where a constructor's application is a value too.
fn is_value(term: &Term) -> bool {
    let bare = if let TermForm::Cast(inner, _) = term.form() { inner } else { term };
    matches!(bare.form(), TermForm::Abstract(..) | TermForm::Literal(Literal::Int(_) | Literal::Char(_)))
        || matches!(bare.spine().0.form(), TermForm::Constructor(_))
}

fn terms_keep_their_types_and_step(world: &mut World) -> usize {
    let mut steps = 0;
    for _ in 0..20 {
        let (mut term, ty) = closed_term(world);
        for _ in 0..40 {
            let checked = world.kernel.expect("preservation", "the term", &term, ty);
            assert!(checked.is_ok(), "{checked:?} in {}", written(world, &term));
            let stepped = Stepper::new(&mut world.kernel, 1_000_000).step(&term);
            match stepped {
                Ok(next) if !is_value(&term) => (term, steps) = (next, steps + 1),
                Err(Halt::Value) if is_value(&term) => break,
                _ => panic!("progress fails, with {:?}, at {}", stepped.err(), written(world, &term)),
            }
        }
    }
    steps
}

#[test]
fn preservation_and_progress() {
    holds(100, terms_keep_their_types_and_step);
}

/// The attempts that the kernel accepts.
fn accepted_coercions(world: &mut World) -> Vec<Accepted> {
    let mut accepted = Vec::new();
    for _ in 0..600 {
        let attempt = world.attempt(&accepted);
        let judged = attempt.and_then(|coercion| Some((world.kernel.coercion(&coercion).ok()?, coercion)));
        let small = judged.filter(|&((left, right), _)| world.size(left).0 + world.size(right).0 < 100);
        accepted.extend(small.map(|((left, right), coercion)| (coercion, left, right)));
    }
    accepted
}

/// `sym` and `;` join whatever the accepted coercions link, so each linked class may have one type without families.
fn no_two_types_are_linked(world: &mut World) -> usize {
    let (accepted, mut parents) = (accepted_coercions(world), Map::<Type, Type>::default());
    for &(_, left, right) in &accepted {
        let root = |ty| std::iter::successors(Some(ty), |ty| parents.get(ty).copied()).last().unwrap();
        let (left, right) = (root(left), root(right));
        let (child, parent) = if world.store.has_family(left) { (left, right) } else { (right, left) };
        if child != parent {
            assert!(world.store.has_family(child), "`{}` equals `{}`", world.show(left), world.show(right));
            parents.insert(child, parent);
        }
    }
    accepted.len()
}

#[test]
fn consistency() {
    holds(200, no_two_types_are_linked);
}

fn pretype(world: &mut World) -> Type {
    let [from, to] = [(); 2].map(|()| world.ty(Type::TYPE, 3, Parts::Families));
    let application = world.any_application(2, Parts::Families);
    world.store.arrows(&[from, world.proxy(application)], to)
}

fn steps_remove_one_application(world: &mut World) -> usize {
    let mut steps = 0;
    for _ in 0..30 {
        let ty = pretype(world);
        for pair in world.reductions(ty).windows(2) {
            assert_eq!(
                world.size(pair[0]).1,
                world.size(pair[1]).1 + 1,
                "{} ⇝ {}",
                world.show(pair[0]),
                world.show(pair[1])
            );
            steps += 1;
        }
    }
    steps
}

#[test]
fn each_step_removes_exactly_one_application() {
    holds(20, steps_remove_one_application);
}

#[test]
fn every_order_of_redexes_ends_in_the_same_type() {
    holds(5, |world| {
        let mut forks = 0;
        for _ in 0..30 {
            let ty = pretype(world);
            let [one, other] = [(); 2].map(|()| world.reductions(ty));
            assert_eq!(one.last(), other.last(), "{}", world.show(ty));
            forks += usize::from(one != other);
        }
        forks
    });
}

/// Runs with two variables of each kind in scope, which are passed too.
fn with_variables<T>(world: &mut World, run: impl FnOnce(&mut World, &[Type]) -> T) -> T {
    let kinds = [("a", Type::TYPE), ("b", Type::TYPE), ("m", world.constant("Nat")), ("n", world.constant("Nat"))];
    let variables = kinds.map(|(name, kind)| world.fresh(name, kind));
    world.under(&variables.map(Binding::Type), |world| run(world, &variables))
}

#[test]
fn reduction_is_stable_under_substitution() {
    holds(30, |world| {
        with_variables(world, |world, variables| {
            let (store, mut cases) = (world.store, 0);
            for _ in 0..300 {
                let application = world.any_application(2, Parts::Constants);
                let Some((value, _)) = world.evaluate(application) else { continue };
                let images: Vec<_> =
                    variables.iter().map(|&variable| world.ty(store.kind_of(variable), 1, Parts::Constants)).collect();
                let [instance, expected] = [application, value].map(|ty| store.instantiate(ty, variables, &images));
                let found = world.evaluator.rtop(instance, &mut { super::FUEL }).ok().map(|(value, _)| value);
                assert_eq!(found, Some(expected), "{} and {}", world.show(application), world.show(instance));
                cases += usize::from(instance != application);
            }
            cases
        })
    });
}

#[test]
fn a_total_family_reduces_on_every_closed_argument() {
    holds(40, |world| {
        let generated: Vec<_> =
            world.total_families().into_iter().filter(|family| world.families.contains(family)).collect();
        for &family in &generated {
            for depth in (0..4).cycle().take(60) {
                let application = world.application(family, depth, Parts::Constants);
                let (value, proof) = world
                    .kernel
                    .rtop(application, &mut 1_000_000)
                    .unwrap_or_else(|refusal| panic!("{}: {refusal:?}", world.show(application)));
                assert_eq!(world.kernel.coercion(&proof).unwrap(), (application, value));
            }
        }
        60 * generated.len()
    });
}

/// The solver's value is the kernel's own too, wherever the solver has no stuck application.
#[test]
fn every_proof_of_the_solver_is_accepted() {
    holds(10, |world| {
        with_variables(world, |world, variables| {
            variables.iter().for_each(|&variable| world.kernel.bind(Binding::Type(variable)).unwrap());
            let mut cases = 0;
            for _ in 0..40 {
                let (ty, mut solver) = (pretype(world), world.ask.context.solver().tolerant());
                let Ok((value, proof)) = solver.prove(ty) else { continue };
                for named in &solver.names {
                    world.kernel.bind(Binding::Type(named.variable)).unwrap();
                    world
                        .kernel
                        .bind(Binding::Coercion(
                            named.evidence,
                            world.store.equality(named.application, named.variable),
                        ))
                        .unwrap();
                }
                assert_eq!(world.kernel.coercion(&proof).unwrap(), (ty, value), "{}", world.show(ty));
                if solver.names.is_empty() && solver.steps < super::FUEL && world.size(value).0 < 500 {
                    assert_eq!(world.reductions(ty).pop(), Some(value), "{}", world.show(ty));
                }
                cases += usize::from(solver.steps > 0);
            }
            cases
        })
    });
}

/// The same for `:coerce`, with givens. Each goal is a given within some context, or a type and what it reduces to.
#[test]
fn every_coercion_found_is_accepted_and_reads_back() {
    let ask = |world: &mut World, _: &[Type]| {
        for _ in 0..15 {
            let (store, ty) = (world.store, pretype(world));
            let (first, second) = (world.proposition(), world.proposition());
            let (left, right) = store.as_equality(first).unwrap();
            let reduct = world.reductions(ty).pop().unwrap();
            let goal = store.equality(store.arrow(world.proxy(right), ty), store.arrow(world.proxy(left), reduct));
            world.lines.push(format!(":coerce {}", world.show(store.qualified(&[first, second], goal))));
        }
    };
    let mut proved = 0;
    let check = |session: &mut Session, line: &str| {
        let report = session.run(line);
        assert!(!matches!(report.status(), Status::Error | Status::Refuted), "{line}\n{report:?}");
        if let Some(coercion) = report.result().filter(|_| report.status() == Status::Proved) {
            let again = session.run(&format!(":proof {coercion}"));
            assert!(
                again.result().is_some_and(|proposition| line.ends_with(proposition)),
                "{line}\n{coercion}\n{again:?}"
            );
            proved += 1;
        }
    };
    for_each_signature(
        |world| {
            with_variables(world, |world, variables| {
                variables.iter().for_each(|&variable| world.kernel.bind(Binding::Type(variable)).unwrap());
                ask(world, variables)
            })
        },
        check,
    );
    assert!(proved >= 3 * seeds().count(), "only {proved} proofs");
}

#[test]
fn what_is_printed_reads_back_as_the_same_term() {
    holds(20, |world| {
        let program = Program::new(world.ask.context);
        for _ in 0..20 {
            let (mut term, ty) = closed_term(world);
            for _ in 0..world.random.usize(..10) {
                term = Stepper::new(&mut world.kernel, 1_000_000).step(&term).unwrap_or(term);
            }
            let text = written(world, &term);
            let tokens = |text: &str| lex(text, 0, world.ask.file, Dialect { core: true, ..Dialect::default() });
            let read = parser::core_term(&tokens(&text)).and_then(|sequent| Reader::new(&program).whole_term(&sequent));
            let (context, again) = read.unwrap_or_else(|fault| panic!("{text}\n{}", fault.message()));
            let checked = world.kernel.expect("reading", "the term", &again, ty);
            assert!(context.is_empty() && checked.is_ok(), "{text}\n{checked:?}");
            // Bound variables may get other names: each is a letter and perhaps a number.
            let is_name = |token: &Token| {
                token.kind == TokenKind::Variable && token.text.chars().skip(1).all(|next| next.is_ascii_digit())
            };
            let nameless =
                |text| Vec::from_iter(tokens(text).into_iter().map(|token| (!is_name(&token)).then_some(token.text)));
            assert!(nameless(&written(world, &again)) == nameless(&text), "{text}");
        }
        20
    });
}

/// The rules are those that `:help` knows, so the help and the kernel cannot drift apart.
#[test]
fn the_generators_reach_every_rule() {
    let entries = include_str!("../../../../../prelude/help/rules.md").split("\n## ").skip(1);
    let names = entries.filter_map(|entry| entry.split([',', '\n']).next());
    let is_rule = |name: &&str| (name.contains('_') && !name.starts_with("ST_")) || ["RTop", "Red"].contains(name);
    let reached = holds(0, |world| {
        terms_keep_their_types_and_step(world) + no_two_types_are_linked(world) + steps_remove_one_application(world)
    });
    assert_eq!(reached.into_iter().filter(is_rule).collect::<BTreeSet<_>>(), names.filter(is_rule).collect());
}
