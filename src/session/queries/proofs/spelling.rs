//! A coercion as text that `:proof` reads back.

use super::super::Ask;
use crate::cfc::{Binding, Coercion, Kernel, Writer};
use crate::declare::Context;
use crate::env::{Namespace, Scheme};
use crate::infer::{Program, Reader};
use crate::syntax::{Dialect, Name, lex, parser};
use crate::types::{Head, Node, Shape, Sort, Type, Unification, Visit};

/// A longer coercion is checked, but not printed.
pub(super) const MAX_COERCION: usize = 200_000;

/// A proof uses the families that a library keeps to itself, which only their module's name can reach.
fn reachable_name(ask: &Ask, head: Head) -> Name {
    let (Context { store, env, scope, .. }, constant) = (ask.context, ask.store.constant(head));
    let (namespace, tick) =
        if constant.sort == Sort::Constructor { (Namespace::Value, "'") } else { (Namespace::Type, "") };
    let reaches = |name: &str| env.lookup(scope, namespace, name).found() == Some(head);
    let qualified = format!("{}.{}", constant.module, constant.name);
    if !reaches(&constant.name) && reaches(&qualified) {
        format!("{tick}{qualified}").into()
    } else {
        env.spelling(store, scope, head)
    }
}

/// The sequent with the fewest kinds written that `:proof` reads as the same proof.
pub(super) fn spelled(ask: &Ask, scheme: &Scheme, proof: &Coercion, assumed: &[Binding]) -> Option<String> {
    let (store, program) = (ask.store, Program::new(ask.context));
    let signature = program.signature();
    let writer = |printer| Writer::new(printer, &signature).within(MAX_COERCION);
    let printer = ask.printer.respelled(|head| reachable_name(ask, head));
    let plain = writer(&printer).whole_coercion(assumed, proof)?;
    if reads_back(ask, &plain, scheme.body) {
        return Some(plain);
    }
    let kinded = scheme.bound().into_iter().filter(|&variable| store.kind_of(variable) != Type::TYPE);
    let context: Vec<_> = kinded.map(Binding::Type).chain(assumed.iter().copied()).collect();
    let with_kinds = printer.with_kinds();
    let fuller = [writer(&printer), writer(&printer).with_hidden_arguments(), writer(&with_kinds)];
    let mut texts = fuller.into_iter().filter_map(|writer| writer.whole_coercion(&context, proof));
    texts.find(|text| reads_back(ask, text, scheme.body)).or(Some(plain))
}

/// Whether the text is a proof of this equality, over its own copies of the variables.
fn reads_back(ask: &Ask, text: &str, equality: Type) -> bool {
    let (store, program, printer) = (ask.store, Program::new(ask.context), ask.printer.anew());
    let tokens = lex(text, 0, ask.file, Dialect { core: true, ..Dialect::default() });
    let read = parser::coercion(&tokens).and_then(|sequent| Reader::new(&program).whole_coercion(&sequent));
    let Ok((context, coercion)) = read else { return false };
    let signature = program.signature();
    let mut kernel = Kernel::new(&printer, &signature);
    let proved =
        context.into_iter().try_for_each(|binding| kernel.bind(binding)).and_then(|()| kernel.coercion(&coercion));
    // Unification would take an application for an unknown.
    let rigid = |ty| {
        store.map(store.uniform(ty), |part, _| match store.node(part) {
            Node::Pair(Shape::Family, family, arguments) => Visit::Instead(store.app(family, arguments)),
            _ if store.has_family(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    };
    proved.is_ok_and(|(left, right)| {
        store.unify(&[rigid(store.equality(left, right))], &[rigid(equality)]) == Unification::Unifiable
    })
}
