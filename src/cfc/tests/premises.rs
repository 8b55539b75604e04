//! Each test breaks one premise and no other. `tests/core/premises.rs` has those that a user can break.

use super::{Claimed, axiom};
use crate::cfc::{Binding, Coercion, Form, Refusal, Term, TermForm};
use crate::types::{Assumption, Head, Node, Type, Visibility};

const INT: Type = Type::INT;
const BOOL: Type = Type::BOOL;

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(judged: Result<T, Box<Refusal>>, rule: &str, words: &str) {
    let refusal = judged.expect_err("the kernel accepted it");
    assert!(refusal.rule == rule && refusal.premise.contains(words), "{refusal:?}");
}

/// Checks the signature, as far as the family goes.
fn declare(claimed: &Claimed, family: Head) -> Result<(), Box<Refusal>> {
    claimed.judge(|kernel| kernel.family("C_Axiom", family).map(drop))
}

#[test]
fn t_var_needs_a_type_variable_in_scope() {
    let claimed = Claimed::new();
    let a = claimed.variable("a");
    let refl = |context: &[Binding]| {
        claimed.judge(|kernel| kernel.under(context, |kernel| kernel.coercion(&Coercion::refl(a))))
    };
    assert_eq!(refl(&[Binding::Type(a)]).unwrap(), (a, a));
    assert_refused(refl(&[]), "T_Var", "`a`");
    assert_refused(refl(&[Binding::Term(a, INT)]), "T_Var", "`a`");
}

/// With no variable in it, an index would look apart from every type, and then `C_Forall` would capture it.
#[test]
fn t_var_refuses_an_index_with_no_binder() {
    let claimed = Claimed::new();
    let a = claimed.variable("a");
    let Node::Pair(_, _, body) = claimed.store.node(claimed.store.foralls(&[a], claimed.list(a))) else {
        unreachable!()
    };
    assert_refused(claimed.judge(|kernel| kernel.coercion(&Coercion::refl(body))), "T_Var", "in scope");
}

#[test]
fn what_holds_under_a_binder_is_forgotten_outside_it() {
    let claimed = Claimed::new();
    let a = claimed.variable("a");
    let shared = Coercion::from(Form::Sym(Coercion::refl(claimed.list(a))));
    let bound = Coercion::from(Form::Forall(a, shared.clone()));
    let both = |second: &Coercion| {
        claimed.judge(|kernel| kernel.coercion(&Form::Function(bound.clone(), second.clone()).into()))
    };
    assert!(both(&bound).is_ok());
    assert_refused(both(&shared), "T_Var", "`a`");
}

#[test]
fn each_g_rule_needs_a_new_variable() {
    let claimed = Claimed::new();
    let (x, proposition) = (claimed.variable("x"), claimed.store.equality(INT, INT));
    let bindings = [
        ("G_TyVar", Binding::Type(x)),
        ("G_CoVar", Binding::Coercion(x, proposition)),
        ("G_Var", Binding::Term(x, INT)),
    ];
    for (rule, binding) in bindings {
        assert!(claimed.judge(|kernel| kernel.bind(binding)).is_ok());
        assert_refused(claimed.judge(|kernel| kernel.under(&[binding; 2], |_| Ok(()))), rule, "new variable");
    }
    assert_refused(claimed.judge(|kernel| kernel.bind(Binding::Type(INT))), "G_TyVar", "new variable");
}

/// Otherwise `a ~ Int` would prove `(forall a. a) ~ (forall a. Int)`.
#[test]
fn a_binder_cannot_capture_a_variable_of_the_context() {
    let claimed = Claimed::new();
    let (a, c) = (claimed.variable("a"), claimed.variable("c"));
    let context = [Binding::Type(a), Binding::Coercion(c, claimed.store.equality(a, INT))];
    let coercion = Form::Forall(a, Coercion::variable(c)).into();
    assert_refused(
        claimed.judge(|kernel| kernel.under(&context, |kernel| kernel.coercion(&coercion))),
        "G_TyVar",
        "`a`",
    );
    let term = Term::variable(c).under(&[Binding::Type(a), Binding::Term(c, a), Binding::Type(a)]);
    assert_refused(claimed.judge(|kernel| kernel.term(&term)), "G_TyVar", "`a`");
}

#[test]
fn an_application_needs_a_family_and_its_arity() {
    let mut claimed = Claimed::new();
    let (f, c) = (claimed.family("F", 1, false), claimed.variable("c"));
    let assume = |head, arguments: &[Type]| {
        let proposition = claimed.store.equality(claimed.store.family(head, arguments), INT);
        claimed.judge(|kernel| kernel.bind(Binding::Coercion(c, proposition)))
    };
    assert!(assume(f, &[INT]).is_ok());
    assert_refused(assume(f, &[INT, INT]), "P_Family", "exactly 1 argument");
    assert_refused(assume(Head::INT, &[]), "P_Family", "not a type family");
    assert_refused(
        claimed.judge(|kernel| kernel.coercion(&Form::Family(Head::INT, Vec::new()).into())),
        "C_Fam",
        "not a type family",
    );
}

/// Otherwise `C_Nth` would make a family injective.
#[test]
fn c_app_needs_a_type_constant() {
    let mut claimed = Claimed::new();
    let f = claimed.family("F", 1, false);
    let congruence = Form::Constructor(f, vec![Coercion::refl(INT)]).into();
    assert_refused(claimed.judge(|kernel| kernel.coercion(&congruence)), "C_App", "not a type constant");
}

#[test]
fn instantiation_needs_the_kind_of_the_binder() {
    let claimed = Claimed::new();
    let a = claimed.variable("a");
    let at = |ty| {
        claimed
            .judge(|kernel| kernel.coercion(&Form::Instantiate(Form::Forall(a, Coercion::refl(a)).into(), ty).into()))
    };
    assert_eq!(at(INT).unwrap(), (INT, INT));
    assert_refused(at(Type::LIST), "C_Inst", "kind");
}

#[test]
fn a_constant_needs_a_declared_proper_type() {
    let mut claimed = Claimed::new();
    let f = claimed.family("F", 0, false);
    claimed.constants.extend([(Head::TRUE, BOOL), (Head::FALSE, claimed.store.family(f, &[]))]);
    for (rule, form) in [("E_Const", TermForm::Constructor as fn(Head) -> TermForm), ("E_Global", TermForm::Global)] {
        let type_of = |name| claimed.judge(|kernel| kernel.term(&form(name).into()));
        assert_eq!(type_of(Head::TRUE).unwrap(), BOOL);
        assert_refused(type_of(Head::FALSE), rule, "proper type");
        assert_refused(type_of(Head::NOTHING), rule, "no type");
    }
}

/// `F [a] = [G (G a)]`, for a test to spoil.
fn spoilt(spoil: impl FnOnce(&Claimed, &mut crate::cfc::Axiom, Head)) -> Result<(), Box<Refusal>> {
    let mut claimed = Claimed::new();
    let (f, g, a) = (claimed.family("F", 1, true), claimed.family("G", 1, true), claimed.variable("a"));
    let right = claimed.list(claimed.store.family(g, &[claimed.store.family(g, &[a])]));
    let mut equation = claimed.equation(f, &[claimed.list(a)], right).clone();
    spoil(&claimed, &mut equation, g);
    *claimed.equation(f, &[], INT) = equation;
    claimed.families.get_mut(&f).unwrap().equations.remove(0);
    declare(&claimed, f)
}

#[test]
fn d_axiom_needs_proper_types_over_the_equations_variables() {
    assert!(spoilt(|_, _, _| ()).is_ok());
    assert_refused(spoilt(|_, equation, _| equation.patterns.push(INT)), "D_Axiom", "exactly 1 argument");
    let in_pattern = spoilt(|claimed, equation, g| equation.patterns[0] = claimed.store.family(g, &equation.patterns));
    assert_refused(in_pattern, "D_Axiom", "proper type");
    assert_refused(
        spoilt(|claimed, equation, _| equation.result = equation.right(&claimed.store)),
        "D_Axiom",
        "proper type",
    );
    assert_refused(spoilt(|claimed, equation, _| equation.result = claimed.variable("b")), "T_Var", "`b`");
    let unbound = spoilt(|claimed, equation, _| {
        equation.patterns[0] = claimed.store.arrow(equation.patterns[0], claimed.variable("b"))
    });
    assert_refused(unbound, "T_Var", "`b`");
}

#[test]
fn d_axiom_finds_a_family_that_hides_in_a_context() {
    let hidden = |claimed: &Claimed, g| {
        claimed.store.qualified(&[claimed.store.equality(claimed.store.family(g, &[INT]), INT)], INT)
    };
    assert_refused(spoilt(|claimed, equation, g| equation.result = hidden(claimed, g)), "D_Axiom", "even in a context");
    let in_pattern = spoilt(|claimed, equation, g| {
        equation.patterns[0] = claimed.store.arrow(equation.patterns[0], hidden(claimed, g))
    });
    assert_refused(in_pattern, "D_Axiom", "even in a context");
    let in_assumption = spoilt(|claimed, equation, g| {
        equation.assumptions[0].application = claimed.store.family(g, &[hidden(claimed, g)])
    });
    assert_refused(in_assumption, "D_Axiom", "even in a context");
}

#[test]
fn x_cons_needs_a_family_at_proper_types_in_scope() {
    let first = |application: fn(&Claimed, Head) -> Type| {
        spoilt(|claimed, equation, g| equation.assumptions[0].application = application(claimed, g))
    };
    assert!(first(|claimed, g| claimed.store.family(g, &[INT])).is_ok());
    assert_refused(first(|_, _| INT), "X_Cons", "not a family's application");
    assert_refused(first(|claimed, g| claimed.store.family(g, &[])), "X_Cons", "exactly 1 argument");
    assert_refused(
        first(|claimed, g| claimed.store.family(g, &[claimed.store.family(g, &[INT])])),
        "X_Cons",
        "proper type",
    );
    assert_refused(spoilt(|_, equation, _| equation.assumptions.reverse()), "T_Var", "`r`");
    let rebound = spoilt(|_, equation, _| {
        equation.assumptions.push(Assumption { variable: equation.variables[0], ..equation.assumptions[0] })
    });
    assert_refused(rebound, "G_TyVar", "`a`");
}

#[test]
fn a_good_signature_has_one_family_in_an_axiom() {
    assert_refused(spoilt(|_, equation, g| equation.family = g), "Good signature", "over `F`");
}

#[test]
fn a_good_signature_has_each_variable_on_the_left() {
    assert_refused(
        spoilt(|claimed, equation, _| equation.variables.push(claimed.variable("b"))),
        "Good signature",
        "`b` must occur",
    );
}

#[test]
fn a_good_signature_has_compatible_open_equations() {
    let with = |pattern, result| {
        let mut claimed = Claimed::new();
        let (f, a) = (claimed.family("F", 1, false), claimed.variable("a"));
        claimed.equation(f, &[claimed.list(a)], a);
        claimed.equation(f, &[claimed.store.app(pattern, INT)], result);
        declare(&claimed, f)
    };
    assert!(with(Type::MAYBE, BOOL).is_ok(), "Co_Distinct");
    assert!(with(Type::LIST, INT).is_ok(), "Co_Coinc");
    assert_refused(with(Type::LIST, BOOL), "Good signature", "compatible");
}

/// If the two `a`s were one, the occurs check would call `F a` and `F [a]` apart.
#[test]
fn equations_are_renamed_apart_from_each_other_and_from_the_context() {
    for is_closed in [false, true] {
        let mut claimed = Claimed::new();
        let (f, a) = (claimed.family("F", 1, is_closed), claimed.variable("a"));
        claimed.equation(f, &[a], INT);
        claimed.equation(f, &[claimed.list(a)], BOOL);
        let judged = claimed
            .judge(|kernel| kernel.under(&[Binding::Type(a)], |kernel| kernel.coercion(&axiom(f, 1, &[a], &[]))));
        assert_refused(
            judged,
            if is_closed { "C_Axiom" } else { "Good signature" },
            if is_closed { "no_conflict" } else { "compatible" },
        );
    }
}

#[test]
fn c_axiom_needs_the_kinds_that_keep_equations_apart() {
    let mut claimed = Claimed::new();
    let family = claimed.family("F", 1, false);
    for (kind, result) in [(Type::TYPE, INT), (BOOL, BOOL)] {
        let (f, a) = (claimed.store.fresh("f", claimed.store.arrow(kind, Type::TYPE)), claimed.store.fresh("a", kind));
        claimed.equation(family, &[claimed.store.app(f, a)], result);
    }
    let by = |index| claimed.judge(|kernel| kernel.coercion(&axiom(family, index, &[Type::LIST, INT], &[])));
    assert_eq!(by(0).unwrap().1, INT);
    assert_refused(by(1), "C_Axiom", "the kinds in");
}

/// `Same a a = Int`, `Same a b = Bool`; and `Wrap [a] = Only a`, with `Only Int = Int`.
fn rewriting() -> (Claimed, [Head; 3]) {
    let mut claimed = Claimed::new();
    let [same, wrap, only] =
        [("Same", 2), ("Wrap", 1), ("Only", 1)].map(|(name, arity)| claimed.family(name, arity, true));
    let (a, b) = (claimed.variable("a"), claimed.variable("b"));
    claimed.equation(same, &[a, a], INT);
    claimed.equation(same, &[a, b], BOOL);
    claimed.equation(wrap, &[claimed.list(a)], claimed.store.family(only, &[a]));
    claimed.equation(only, &[INT], INT);
    (claimed, [same, wrap, only])
}

#[test]
fn rtop_needs_each_of_its_premises() {
    let (claimed, [same, wrap, only]) = rewriting();
    let (store, a) = (&claimed.store, claimed.variable("a"));
    let reduce = |family, arguments: &[Type], mut fuel| {
        let application = store.family(family, arguments);
        claimed.judge(|kernel| kernel.under(&[Binding::Type(a)], |kernel| Ok(kernel.rtop(application, &mut fuel)?.0)))
    };
    assert_eq!(reduce(same, &[a, claimed.list(a)], 9).unwrap(), BOOL);
    assert_eq!(reduce(wrap, &[claimed.list(INT)], 9).unwrap(), INT);
    assert_refused(reduce(wrap, &[INT], 9), "RTop", "no equation applies to `Wrap Int`");
    assert_refused(reduce(same, &[store.family(only, &[BOOL]); 2], 9), "RTop", "proper type");
    assert_refused(reduce(same, &[a, INT], 9), "RTop", "no equation applies to `Same a Int`");
    assert_refused(reduce(wrap, &[claimed.list(BOOL)], 9), "RTop", "no equation applies to `Only Bool`");
    assert_refused(reduce(wrap, &[claimed.list(INT)], 1), "RTop", "limit");
}

#[test]
fn red_needs_a_reduction_of_an_application_in_the_type() {
    let (claimed, [same, _, only]) = rewriting();
    let (application, step) = (claimed.store.family(only, &[INT]), axiom(only, 0, &[], &[]));
    let red = |ty, top: &Coercion| claimed.judge(|kernel| kernel.red(ty, top));
    let twice = claimed.store.arrow(application, application);
    assert_eq!(red(twice, &step).unwrap(), claimed.store.arrow(INT, application));
    assert_refused(red(claimed.list(INT), &step), "Red", "does not occur");
    assert_refused(red(twice, &Coercion::refl(INT)), "Red", "not a family's application");
    assert_refused(red(twice, &Form::Family(only, vec![Coercion::refl(INT)]).into()), "Red", "proper type");
    assert_refused(
        red(claimed.store.family(same, &[INT, INT]), &axiom(same, 1, &[INT, INT], &[])),
        "C_Axiom",
        "no_conflict",
    );
}

/// The paper's lemma is stated for all closed proper types, but a context can hold a family, and `C_Qual` reduces it.
/// So apartness must not look into such an application, or `Same` would prove `Int ~ Bool`.
#[test]
fn proper_types_that_differ_in_a_context_are_equal_and_so_not_apart() {
    let (claimed, [same, _, only]) = rewriting();
    let proof = Form::Qualified([axiom(only, 0, &[], &[]), Coercion::refl(INT), Coercion::refl(INT)]).into();
    let (left, right) = claimed.judge(|kernel| kernel.coercion(&proof)).unwrap();
    assert_ne!(left, right);
    assert_refused(
        claimed.judge(|kernel| kernel.coercion(&axiom(same, 1, &[left, right], &[]))),
        "C_Axiom",
        "no_conflict",
    );
}

/// `(/\a. /\b. \(x : a). x) @b`, with that very `b`.
#[test]
fn substitution_captures_nothing() {
    let claimed = Claimed::new();
    let (store, [a, b, x]) = (&claimed.store, ["a", "b", "x"].map(|name| claimed.variable(name)));
    let mut theta = crate::cfc::Theta::new(store, u64::MAX);
    theta.types.insert(a, b);
    let term = theta.term(&Term::variable(x).under(&[Binding::Type(b), Binding::Term(x, a)]));
    let ty = claimed.judge(|kernel| kernel.under(&[Binding::Type(b)], |kernel| kernel.term(&term))).unwrap();
    assert_eq!(ty, store.forall(Visibility::Specified, claimed.variable("other"), store.arrow(b, b)));
}
