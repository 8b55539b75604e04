//! Whatever inference accepts, the kernel accepts.
//!
//! Expressions grow from the bottom up: each is a form filled with expressions that were accepted before, so that
//! large ones are often well typed. `TYFAM_TRIALS` and `TYFAM_SEED` ask for a longer or another run.

use crate::support::shown;
use crate::{COURSE, loaded};
use tyfam::Status;

/// Separated by ` , ` and by the ends of lines.
const LEAVES: &str = "
    1 , 'c' , True , () , [] , Nothing , undefined , id , const , fst , snd , map , fmap , Just , not , show , (==) , (:) , (.)
    empty , insert , inj , hOccurs , MkHNil , MkHCons , hDelete (Proxy :: Proxy Bool) , Proxy , Inl
    VNil , (:>) , 1 :> VNil , SZ , SS , vappend , vconcat , vhead , vzip , vreplicate , vsplit , vreverse , vlength , plus
    plusZero , Refl , gcastWith , withVec , fromList , HEnd , (:&) , True :& HEnd , happend , hshow , huncurry , Dict
    Number , Pair , First , eval , key , same , add , first , Shown , choose Yes , choose No , Pack , dual , Done";

/// Each `#` is an earlier expression.
const FORMS: &[&str] = &[
    "# #",
    "# #",
    "# #",
    "# # #",
    "# . #",
    "(#, #)",
    "[#, #]",
    "flip #",
    "# $ #",
    r"\x -> # x x",
    r"\x -> # (# x) x",
    r"\x y -> # (# x) (# y)",
    r"\x -> [# x, # x]",
    r"\x -> [x, # x]",
    r"\x -> fst (x, # x)",
    r"\x -> let y = # x in (y, # y)",
    r"\x -> let f y = # x y in f #",
    r"\x -> let (y, z) = # x in # y",
    "let f = # in (f #, f #)",
    "let f x = # (f x) in f",
    "let f x = # (g x); g y = const (# y) f in (f, g)",
    "if # == # then # else #",
    "case # of { x :> _ -> # x }",
    "case # of { _ :> xs -> const 1 (# xs) :: Int }",
    "(case # of { VNil -> 0; x :> xs -> const 1 (# x, # xs) }) :: Int",
    "(case # of { SomeVec xs -> const 1 (# xs) }) :: Int",
    "case # of { Refl -> # }",
    "case # of { x :& xs -> # xs }",
    "case # of { Shown x -> # (show x) }",
    r"\p -> case p of { Pack x -> # x }",
    r"\m -> case m of { Just x | # x -> # x; _ -> # }",
    "[# x | x <- #]",
    "# :: [Int]",
    "# :: [a] -> [a]",
    "# :: Vec a n -> Vec a n",
    "# :: Vec a n -> Vec a (Add n n)",
    "# :: Collects c => Elem c -> c -> c",
    "# :: Keyed a => a -> Key a",
];

const MAX_LENGTH: usize = 300;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

#[test]
fn what_inference_accepts_the_kernel_accepts() {
    let (trials, mut random) = (setting("TYFAM_TRIALS", 1000), fastrand::Rng::with_seed(setting("TYFAM_SEED", 2017)));
    let [mut constrained, mut ghc] = loaded(COURSE);
    let leaves: Vec<_> = LEAVES.trim().lines().flat_map(|line| line.trim().split(" , ")).map(String::from).collect();
    let (mut accepted, mut with_evidence, mut failures) = (Vec::<String>::new(), 0, Vec::new());
    for _ in 0..trials {
        let mut parts = FORMS[random.usize(..FORMS.len())].split('#');
        let mut expression = parts.next().unwrap().to_string();
        for part in parts {
            let pool = if accepted.is_empty() || random.bool() { &leaves } else { &accepted };
            expression += &format!("({}){part}", pool[random.usize(..pool.len())]);
        }
        let typed = constrained.run(&format!(":type {expression}"));
        if typed.status() != Status::Ok {
            // These words mark every refusal that comes after inference.
            let text = shown(&typed);
            failures.extend((text.contains("kernel") || text.contains("CFC")).then_some(text));
            continue;
        }
        assert!(typed.checked(), "{expression}");
        with_evidence += usize::from(constrained.elaborates(&expression).contains(['#', '~']));
        ghc.accepts(&format!(":type {expression}"));
        let [own, theirs] = [&mut constrained, &mut ghc].map(|prompt| prompt.run(&format!(":eval {expression}")));
        assert!(own.result().is_none() || own.result() == theirs.result(), "{expression}\n{}", shown(&theirs));
        failures.extend(Some(shown(&own)).filter(|text| text.contains("kernel") || text.contains("CFC")));
        accepted.extend((expression.len() < MAX_LENGTH).then_some(expression));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    println!("{} accepted, {with_evidence} with coercions", accepted.len());
    assert!(accepted.len() as u64 > trials / 10 && with_evidence as u64 > trials / 50);
}
