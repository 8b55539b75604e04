//! Why a type stops: one snapshot for each kind of reason, and for each command's layout.

use crate::support::{Prompt, shown};

const FAMILIES: &str = r#"
import Data.Kind
import Data.Type.Bool
import Data.Type.Equality
import GHC.TypeLits

type family Inputs (a :: Type) :: [Type] where
  Inputs (x -> rest) = x : Inputs rest
  Inputs done = '[]
type family Length (xs :: [k]) :: Natural where
  Length '[] = 0
  Length (x : xs) = 1 + Length xs
type family Sort (a :: k) :: Symbol where
  Sort (a :: Type) = "type"
  Sort (a :: Bool) = "truth"
type family Open a
type instance Open [a] = a
type family Ping a where Ping a = Pong [a]
type family Pong a where Pong [a] = Ping a
type family Grow a where Grow a = Grow [a]
type family Sum (n :: Natural) :: Natural where
  Sum n = If (n == 0) 0 (n + Sum (n - 1))
type family Key (k :: Symbol) where
  Key k = TypeError (Text "no key " :<>: ShowType k)
type family Fib (n :: Natural) :: Natural where
  Fib 0 = 0
  Fib 1 = 1
  Fib n = Fib (n - 1) + Fib (n - 2)
"#;

fn transcript(mut prompt: Prompt, lines: &[&str]) -> String {
    prompt.loads(FAMILIES).accepts(":set limit 1000").accepts(":set trace-length 6");
    let text: String = lines.iter().map(|line| format!("tyfam> {line}\n{}\n", shown(&prompt.run(line)))).collect();
    text.replace(&format!("{}{}", prompt.folder.path().display(), std::path::MAIN_SEPARATOR), "")
}

macro_rules! snapshots {
    ($($name:ident: $semantics:ident $lines:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(transcript(Prompt::$semantics(), &$lines));
            });
        }
    )*};
}

snapshots! {
    steps: constrained [":reduce Plus (S (S Z)) n", ":reduce Equ a [a]", ":reduce Length '[a, b, c, d, e]"];
    an_earlier_equation_may_apply: constrained [":reduce Length (Inputs (Int -> m Bool))"];
    only_an_infinite_type_applies: ghc [":reduce Equ a [a]", ":compare Equ a [a]", ":unify a ~ [a]"];
    a_hidden_kind_decides: ghc [":reduce Sort a", ":reduce Sort 3"];
    no_equation_applies: constrained [":reduce OnlyInt Bool", ":reduce Open Int", ":reduce F2 Bool", ":reduce Key \"x\""];
    it_loops: constrained [":reduce Ping Int", ":reduce Loop", ":reduce Grow Int"];
    a_dropped_argument_is_at_fault: constrained [":reduce Sum 1", ":set semantics ghc", ":kind! Sum 1"];
    givens: constrained [":reduce Elem c ~ Int => [Elem c]", ":reduce Elem c", ":kind! C2 Bool => F2 Bool"];
    an_instance_lacks_its_equation: ghc ["instance C2 Bool", ":kind! F2 Bool"];
    unification: constrained [":unify Int -> a ~ b -> [b]", ":unify (a, a) ~ (Int, Bool)", ":unify a ~ [a]"];
    resolution: constrained [":solve Maybe :<: ([] :+: Maybe)", ":solve HOccurs a (HCons b HNil)", ":solve Loopy"];
    well_formedness: constrained [":wf C2 a => a -> F2 a", ":wf a -> F2 a"];
    totality: constrained [":total Fib", ":total"];
    profile: constrained [":profile Fib 10", ":profile Length '[If True 0 (Fib 5)]"];
    declarations: constrained [":info Equ", ":info Collects", ":browse"];
    mistakes: constrained [":reduce Lenght '[]", ":reduce Plus Int Z", ":reduce Equ (Int", "type instance Open [Int] = Bool"];
}
