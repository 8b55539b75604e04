//! Random families, as Haskell source: open and closed, total and partial, overlapping, recursive and looping.

use crate::report::Status;
use crate::session::Session;
use fastrand::Rng;

/// What every signature is declared after.
pub const PREAMBLE: [&str; 4] = [
    ":reset",
    ":set limit 2000",
    "import GHC.TypeLits (type (+))",
    "type family Id (a :: Type) :: Type where Id a = a",
];

pub const FAMILIES: [&str; 5] = ["A", "B", "C", "D", "E"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Type,
    Nat,
}

struct Family {
    name: &'static str,
    parameters: Vec<Kind>,
    result: Kind,
}

struct Equation<'e> {
    random: &'e mut Rng,
    /// The last is the equation's own.
    families: &'e [Family],
    variables: Vec<(String, Kind)>,
}

impl Equation<'_> {
    fn variable(&mut self, kind: Kind) -> Option<String> {
        let fitting: Vec<_> = self.variables.iter().filter(|(_, own)| *own == kind).collect();
        self.random.choice(fitting).map(|(name, _)| name.clone())
    }

    fn constructed(&mut self, kind: Kind, depth: usize, part: fn(&mut Self, Kind, usize) -> String) -> String {
        let choice = self.random.usize(..if depth == 0 { 2 } else { 6 });
        let mut part = |kind| part(self, kind, depth - 1);
        match (kind, choice) {
            (Kind::Nat, 0 | 1) => "Z".into(),
            (Kind::Nat, _) => format!("(S {})", part(kind)),
            (_, 0) => "Int".into(),
            (_, 1) => "Bool".into(),
            (_, 2) => format!("[{}]", part(kind)),
            (_, 3) => format!("(Maybe {})", part(kind)),
            (_, 4) => format!("({} -> {})", part(kind), part(kind)),
            _ => format!("(Proxy {})", part(Kind::Nat)),
        }
    }

    fn new_variable(&mut self, kind: Kind) -> String {
        self.variables.push((format!("v{}", self.variables.len()), kind));
        self.variables[self.variables.len() - 1].0.clone()
    }

    fn pattern(&mut self, kind: Kind, depth: usize) -> String {
        match self.random.usize(..6) {
            0 => self.variable(kind).unwrap_or_else(|| self.new_variable(kind)),
            choice if choice < 5 - 2 * depth => self.new_variable(kind),
            _ => self.constructed(kind, depth, Self::pattern),
        }
    }

    fn right(&mut self, kind: Kind, depth: usize) -> String {
        let callee = self.random.choice(self.families).filter(|family| family.result == kind && depth > 0);
        match (self.random.usize(..3), callee, self.variable(kind)) {
            (0, _, Some(variable)) => variable,
            (0 | 1, Some(family), _) => {
                let arguments: Vec<_> = family.parameters.iter().map(|&kind| self.right(kind, depth - 1)).collect();
                format!("({} {})", family.name, arguments.join(" "))
            }
            (_, _, Some(variable)) if depth == 0 => variable,
            _ => self.constructed(kind, depth, Self::right),
        }
    }
}

fn equation(random: &mut Rng, families: &[Family], is_catch_all: bool) -> String {
    let (own, depth) = (&families[families.len() - 1], random.usize(..3));
    let mut equation = Equation { random, families, variables: Vec::new() };
    let mut pattern = |&kind| if is_catch_all { equation.new_variable(kind) } else { equation.pattern(kind, 2) };
    let patterns: Vec<_> = own.parameters.iter().map(&mut pattern).collect();
    format!("{} {} = {}", own.name, patterns.join(" "), equation.right(own.result, depth))
}

/// Declares a new signature, which shadows the last, and returns its source.
pub fn declare(session: &mut Session, random: &mut Rng) -> String {
    let mut source = Vec::new();
    let mut enter = |line: String, may_conflict: bool| {
        let report = session.run(&line);
        assert!(may_conflict || report.status() == Status::Ok, "{line}\n{:?}", report.diagnostics);
        source.extend((report.status() == Status::Ok).then_some(line));
    };
    let mut families = Vec::new();
    for name in FAMILIES {
        let kinds: Vec<_> =
            (0..random.usize(2..=3)).map(|_| [Kind::Type, Kind::Type, Kind::Nat][random.usize(..3)]).collect();
        let binders: Vec<_> = kinds[1..].iter().enumerate().map(|(at, kind)| format!("(p{at} :: {kind:?})")).collect();
        let header = format!("type family {name} {} :: {:?}", binders.join(" "), kinds[0]);
        families.push(Family { name, parameters: kinds[1..].into(), result: kinds[0] });
        let mut equations: Vec<_> = (0..random.usize(2..5)).map(|_| equation(random, &families, false)).collect();
        if random.usize(..4) == 0 {
            enter(header, false);
            equations.into_iter().for_each(|equation| enter(format!("type instance {equation}"), true));
        } else {
            equations.extend((random.usize(..4) > 0).then(|| equation(random, &families, true)));
            enter(format!("{header} where\n  {}", equations.join("\n  ")), false);
        }
    }
    source.join("\n")
}
