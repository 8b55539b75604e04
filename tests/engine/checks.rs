//! The checks on declarations that belong to the paper. Those shared with GHC are in `tests/agreement`.

use crate::support::{Prompt, assert_mentions};
use tyfam::Status;

#[test]
fn a_refused_entry_leaves_no_trace() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("type family F a").accepts("type instance F [a] = a");
    prompt.refuses("type instance F [Int] = Bool", "conflict").answers(":kind! F [Int]", Status::Reduced, "Int");
    prompt.refuses("data T = A | B Missing", "Missing").refuses(":kind A", "not in scope");
}

#[test]
fn a_new_declaration_shadows_an_old_one() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("type family F a where F a = Int").accepts("type Old = F ()");
    prompt.accepts("type family F a where F a = Bool");
    prompt.answers(":kind! (Old, F ())", Status::Reduced, "(Int, Bool)");
}

#[test]
fn a_faulty_declaration_costs_only_what_depends_on_it() {
    let mut prompt = Prompt::constrained();
    assert_eq!(prompt.load("type Bad = Missing\ntype Worse = [Bad]\ntype Good = Int\n").status(), Status::Error);
    prompt.answers(":kind! Good", Status::Reduced, "Int").refuses(":kind! Worse", "refused");
}

/// §3.2: these overlap only at an infinite type.
#[test]
fn compatibility_follows_the_semantics() {
    let source = "type family F a b\ntype instance F a a = Int\ntype instance F b [b] = Bool\n";
    Prompt::constrained().loads(source).answers(":kind! F x [x]", Status::Reduced, "Bool");
    assert_mentions(&Prompt::ghc().load(source), "overlap at an infinite type");
}

/// §4.1
#[test]
fn injectivity_is_checked_over_the_domain() {
    let listy = "class L t where { type E t = u | u -> t }; instance L [t] where { type E [t] = t }";
    Prompt::constrained().accepts(listy).refuses("instance L Int where type E Int = Bool", "injectiv");
    Prompt::ghc().refuses(listy, "variable");
}

/// §4.1 and §7.1
#[test]
fn a_missing_guard_shows_the_mended_line_or_is_inferred() {
    let (instance, mut prompt) = ("instance C2 [a] where type F2 [a] = F2 a", Prompt::constrained());
    prompt.refuses(instance, "instance C2 a => C2 [a]").accepts(":set infer-constraints on").accepts(instance);
    assert_eq!(prompt.gives(":reduce F2 [x]", Status::Stuck).needs(), ["C2 x"]);
}

#[test]
fn an_instance_cannot_vouch_for_its_own_loop() {
    Prompt::constrained().accepts("class L where type T :: Type").refuses("instance L where type T = [T]", "L");
}

#[test]
fn what_can_never_fire_draws_a_warning() {
    let mut prompt = Prompt::constrained();
    prompt.says("type family F a where { F a = a; F Int = Bool }", Status::Ok, "can never fire");
    prompt.says("class C a where { instance C a; instance C Int }", Status::Ok, "can never be chosen");
}

#[test]
fn a_total_pragma_is_named_wherever_it_is_relied_on() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("{-# TOTAL F #-}\ntype family F a where F Int = Int").accepts("type family G a where G a = [F a]");
    prompt.says(":wf G a", Status::Ok, "unsafe").says(":reduce G Int", Status::Reduced, "unsafe");
    prompt.says(":total F", Status::Partial, "unsafe").says(":total G", Status::Total, "unsafe");
}

#[test]
fn countdowns_are_total_only_with_their_base_cases() {
    let cases = [
        ("F 0 = 1; F n = n * F (n - 1)", Status::Total),
        ("F 0 = 0; F 1 = 1; F n = F (n - 1) + F (n - 2)", Status::Total),
        ("F 0 = 0; F n = F (n - 2)", Status::Partial),
        ("F 1 = 0; F n = F (n - 1)", Status::Partial),
        ("F 0 = 0; F n = F n", Status::Partial),
        ("F 0 = 0; F n = F (n + 1)", Status::Unproven),
    ];
    let mut prompt = Prompt::constrained();
    for (equations, status) in cases {
        prompt
            .accepts(&format!("type family F (n :: Natural) :: Natural where {{ {equations} }}"))
            .gives(":total F", status);
    }
}

/// §5.1
#[test]
fn overlap_pragmas_leave_an_unknown_argument_ambiguous() {
    let mut prompt = Prompt::ghc();
    prompt.accepts("class C a; instance {-# OVERLAPPABLE #-} C [a]; instance C [Int]");
    prompt.gives(":solve C [Int]", Status::Solved);
    prompt.gives(":solve C [Bool]", Status::Solved);
    prompt.says(":solve C [b]", Status::Stuck, "C [Int]");
}

#[test]
fn superclasses_are_followed_down_a_list_but_not_for_ever() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("class Up [a] => Up a").gives(":solve Up a => Up [[a]]", Status::Solved);
    prompt.gives(":solve Up a => Up b", Status::Stuck);
    prompt.accepts(
        "class Each xs => All (xs :: [Type])\n\
         type family Each (xs :: [Type]) :: Constraint where { Each '[] = (); Each (x : xs) = (Show x, All xs) }",
    );
    prompt.gives(":solve All '[a, b, c, d, e, f, g, h] => Show h", Status::Solved);
}

#[test]
fn a_class_of_the_prompt_is_not_the_built_in_one_of_its_name() {
    Prompt::constrained().accepts("class KnownNat (n :: Natural)").gives(":solve KnownNat 1", Status::Unsatisfiable);
}

#[test]
fn only_the_unread_names_that_bear_on_an_answer_are_named() {
    let mut prompt = Prompt::ghc();
    prompt.loads("module A where\nimport Absent\ntype family F a\ntype instance F Bag = Int\ntype instance F [a] = a\ntype instance F () = Item\n");
    assert_eq!(prompt.gives(":kind! F [Int]", Status::Reduced).reason(), None);
    prompt.says(":kind! F ()", Status::Reduced, "depend on Item,").says(
        ":kind! F Bool",
        Status::Stuck,
        "depend on Bag,",
    );
}

#[test]
fn two_classes_cannot_share_a_method() {
    let report = Prompt::constrained()
        .load("class A a where m :: a\nclass B a b where m :: a -> b\ninstance A Int\ninstance B a b\n");
    assert_mentions(&report, "m is declared twice");
    assert!(!crate::support::shown(&report).contains("fault of tyfam"));
}
