//! `:elab`, and `:run` on what it makes.

use crate::support::{Prompt, shown};
use crate::{COURSE, loaded};
use tyfam::Status;

#[test]
fn every_definition_of_a_course_is_checked_and_reads_back() {
    let mut prompt = Prompt::constrained();
    let report = prompt.load(COURSE);
    assert!(report.status() == Status::Ok && !shown(&report).contains("Skipped"), "{}", shown(&report));
    let signed = COURSE
        .lines()
        .filter(|line| !line.starts_with("    "))
        .filter_map(|line| line.split_once(" :: "))
        .map(|(name, _)| name.trim());
    let names: Vec<_> = signed.filter(|name| !name.contains(' ')).collect();
    assert!(names.len() > 50);
    names.into_iter().for_each(|name| _ = prompt.elaborates(name));
}

#[test]
fn a_guard_becomes_an_equality_and_a_dictionary() {
    let ty = "forall c e. Elem c ~ e => Collects'Dict c e -> e -> c -> c";
    let mut prompt = Prompt::constrained();
    let term = prompt.elaborates("insert");
    prompt.answers(&format!(":core {term}"), Status::Ok, ty);
}

#[test]
fn a_conversion_becomes_a_cast() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("same :: a ~ Int => a -> Int; same x = x");
    assert!(prompt.elaborates("same").ends_with("x |> w"));
}

#[test]
fn an_instance_and_a_default_have_names() {
    let mut prompt = Prompt::constrained();
    assert!(prompt.elaborates("insert 1 [2]").contains("instance'Collects'0"));
    assert!(prompt.elaborates("instance'Eq'0").contains("default'Eq'1"));
}

#[test]
fn names_that_the_prompt_cannot_see_read_back() {
    let mut prompt = Prompt::constrained();
    prompt.write("Hidden.hs", "module Hidden (open) where\ndata Secret = Secret\nopen = const 'x' Secret");
    prompt.loads("import Hidden\nerror = ()\nflip = ()");
    for expression in ["open", r"\0 'a' -> 1", "(+ 1)"] {
        prompt.elaborates(expression);
    }
}

#[test]
fn a_type_that_nothing_decides_is_one_that_reads_back() {
    let [mut prompt, _] = loaded(COURSE);
    for unused in ["Proxy", "vappend", "happend", "(Proxy :: Proxy (n :: Natural))", "(Proxy :: Proxy (f Maybe))"] {
        prompt.elaborates(&format!("const 1 {unused}"));
    }
}

#[test]
fn constraints_that_a_family_computes_have_evidence() {
    let [mut prompt, _] = loaded(COURSE);
    for expression in ["hshow (1 :& 'c' :& HEnd)", "rmap not [True]", "withDict (Dict :: Dict (Int ~ Int, Eq ())) 1"] {
        assert!(prompt.elaborates(expression).contains("Holds'"));
    }
}

#[test]
fn an_elaborated_definition_can_be_stepped_by_name() {
    let [mut prompt, _] = loaded(COURSE);
    prompt.accepts("size = depth (Nest (Flat [1]))").answers(":run size", Status::Ok, "1");
    prompt.accepts("top = vhead (vappend ('a' :> VNil) VNil)").says(":run top", Status::Ok, "'a'");
    prompt.accepts("letters = length (hshow (1 :& 'c' :& HEnd))");
    assert!(prompt.gives(":run letters", Status::Ok).result().unwrap().starts_with('2'));
}

#[test]
fn only_the_paper_has_a_kernel() {
    let [mut constrained, mut ghc] = Prompt::both();
    for line in [":type insert 1", ":eval insert 1 [2]"] {
        assert!(constrained.run(line).checked() && !ghc.run(line).checked());
    }
    ghc.refuses(":elab id", "constrained");
}
