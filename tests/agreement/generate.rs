//! Random modules of families, and queries on them. Most are well formed, and all reductions end.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Type,
    Unary,
    Peano,
    Bool,
    List,
    Nat,
    Symbol,
    /// The `k` of a kind-polymorphic family.
    Poly,
}

const KINDS: [Kind; 10] = {
    use Kind::*;
    [Type, Type, Type, Type, Unary, Peano, Bool, List, Nat, Symbol]
};

impl Kind {
    fn written(self) -> &'static str {
        ["Type", "Type -> Type", "N", "Bool", "[Type]", "Nat", "Symbol", "k"][self as usize]
    }

    /// A variable's kind shows in its name, so a repeated variable is well kinded.
    fn variables(self) -> &'static [&'static str] {
        [
            &["a", "b", "c"][..],
            &["f", "g"],
            &["m", "n"],
            &["p", "q"],
            &["xs", "ys"],
            &["i", "j"],
            &["s", "t"],
            &["u", "v"],
        ][self as usize]
    }

    /// Each `_` stands for an argument of the next kind.
    fn forms(self) -> &'static [(&'static str, &'static [Kind])] {
        use Kind::*;
        match self {
            Type => &[
                ("Int", &[]),
                ("Bool", &[]),
                ("[_]", &[Type]),
                ("(Maybe _)", &[Type]),
                ("(_ -> _)", &[Type, Type]),
                ("(_, _)", &[Type, Type]),
                ("(_ _)", &[Unary, Type]),
                ("(Box _)", &[Unary]),
                ("(Proxy _)", &[Peano]),
                ("(Proxy _)", &[Type]),
                ("(Proxy _)", &[Nat]),
            ],
            Unary => &[("Maybe", &[]), ("[]", &[]), ("(Either _)", &[Type]), ("((->) _)", &[Type]), ("Proxy", &[])],
            Peano => &[("'Z", &[]), ("('S _)", &[Peano])],
            Bool => &[("'True", &[]), ("'False", &[])],
            List => &[("'[]", &[]), ("(_ ': _)", &[Type, List])],
            Nat => &[("0", &[]), ("1", &[]), ("2", &[]), ("7", &[])],
            Symbol => &[("\"\"", &[]), ("\"x\"", &[]), ("\"xy\"", &[])],
            Poly => &[],
        }
    }

    fn built_in_families(self) -> &'static [(&'static str, &'static [Kind])] {
        use Kind::*;
        match self {
            Nat => &[
                ("(_ + _)", &[Nat, Nat]),
                ("(_ - _)", &[Nat, Nat]),
                ("(_ * _)", &[Nat, Nat]),
                ("(Div _ _)", &[Nat, Nat]),
                ("(Mod _ _)", &[Nat, Nat]),
                ("(_ ^ 2)", &[Nat]),
                ("(_ ^ 0)", &[Nat]),
                ("(Log2 _)", &[Nat]),
            ],
            Bool => &[("(_ <=? _)", &[Nat, Nat])],
            Symbol => &[("(AppendSymbol _ _)", &[Symbol, Symbol])],
            _ => &[],
        }
    }
}

#[derive(Clone)]
struct Family {
    name: String,
    parameters: Vec<Kind>,
    result: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Pattern,
    Result,
    Query,
}

pub struct Generator {
    random: Rng,
    families: Vec<Family>,
    /// The variables of the equation's left side.
    bound: Vec<&'static str>,
    /// A call of the family itself on a part of its first pattern, and its kind.
    recursion: Option<(String, Kind)>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Generator { random: Rng::with_seed(seed), families: Vec::new(), bound: Vec::new(), recursion: None }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.u32(..items.len() as u32) as usize].clone()
    }

    fn variable(&mut self, kind: Kind, place: Place) -> Option<String> {
        let mut names = kind.variables().to_vec();
        names.retain(|name| place != Place::Result || self.bound.contains(name));
        let name = (!names.is_empty()).then(|| self.pick(&names))?;
        self.bound.extend((place == Place::Pattern).then_some(name));
        Some(if place != Place::Result && self.chance(70) {
            format!("({name} :: {})", kind.written())
        } else {
            name.into()
        })
    }

    fn ty(&mut self, kind: Kind, place: Place, depth: u32) -> String {
        if place == Place::Pattern && self.chance(5) {
            return "_".into();
        }
        if let Some((call, _)) = self.recursion.clone().filter(|call| call.1 == kind && self.chance(50)) {
            return call;
        }
        if (kind == Kind::Poly || self.chance(if place == Place::Query { 30 } else { 50 }))
            && let Some(variable) = self.variable(kind, place)
        {
            return variable;
        }
        let may_apply = place != Place::Pattern && depth > 0;
        let callable: Vec<_> =
            self.families.iter().filter(|family| [kind, Kind::Poly].contains(&family.result)).cloned().collect();
        if may_apply && kind != Kind::Poly && !callable.is_empty() && self.chance(30) {
            let family = self.pick(&callable);
            return format!("({})", self.application(&family, Some(kind), place, depth - 1));
        }
        let is_built_in = may_apply && !kind.built_in_families().is_empty() && self.chance(40);
        let mut forms = if is_built_in { kind.built_in_families() } else { kind.forms() }.to_vec();
        forms.retain(|(_, parts)| depth > 0 || parts.is_empty());
        let (form, parts) = if forms.is_empty() { ("Int", &[][..]) } else { self.pick(&forms) };
        let mut pieces = form.split('_');
        let first = pieces.next().unwrap().to_string();
        pieces.zip(parts).fold(first, |text, (piece, &part)| text + &self.ty(part, place, depth - 1) + piece)
    }

    fn arguments(&mut self, family: &Family, poly: Kind, place: Place, depth: u32) -> Vec<String> {
        let kinds = family.parameters.iter().map(|&kind| if kind == Kind::Poly { poly } else { kind });
        let mut arguments: Vec<(Kind, String)> = Vec::new();
        for kind in kinds {
            // Arguments that hold each other are what tell the two notions of apartness apart.
            let echo = arguments.iter().find(|(other, _)| *other == kind).map(|(_, text)| text.clone());
            let text = match echo.filter(|_| self.chance(35)) {
                Some(text) if kind == Kind::Type && self.chance(40) => format!("[{text}]"),
                Some(text) => text,
                None => self.ty(kind, place, depth),
            };
            arguments.push((kind, text));
        }
        arguments.into_iter().map(|(_, text)| text).collect()
    }

    fn application(&mut self, family: &Family, result: Option<Kind>, place: Place, depth: u32) -> String {
        let poly = result.filter(|_| family.result == Kind::Poly).unwrap_or_else(|| self.pick(&KINDS));
        format!("{} {}", family.name, self.arguments(family, poly, place, depth).join(" "))
    }

    fn equation(&mut self, family: &Family, is_last: bool) -> String {
        self.bound.clear();
        let poly = if self.chance(50) { Kind::Poly } else { self.pick(&KINDS) };
        let depth = if is_last && self.chance(50) { 0 } else { 2 };
        let mut patterns = self.arguments(family, poly, Place::Pattern, depth);
        let result = if family.result == Kind::Poly { poly } else { family.result };
        let smaller = family.parameters[0].variables().iter().find(|name| {
            let words = patterns[0].replace(['(', ')', '[', ']', ','], " ");
            words.split(' ').any(|word| word == **name) && !patterns[0].trim_start_matches('(').starts_with(**name)
        });
        if let Some(name) = smaller.filter(|_| !family.parameters.contains(&Kind::Poly)) {
            let rest: Vec<_> = family.parameters[1..].iter().map(|&kind| self.ty(kind, Place::Result, 0)).collect();
            self.recursion = Some((format!("({} {name} {})", family.name, rest.join(" ")), result));
        }
        let mut right = self.ty(result, Place::Result, 2);
        self.recursion = None;
        if self.chance(2) {
            self.spoil(&mut patterns, &mut right);
        }
        format!("{} {} = {right}", family.name, patterns.join(" "))
    }

    /// Makes a mistake that GHC is likely to refuse.
    fn spoil(&mut self, patterns: &mut Vec<String>, right: &mut String) {
        let kind = self.pick(&KINDS);
        match self.random.u32(..8) {
            0 => drop(patterns.pop()),
            1 => patterns.push("z".into()),
            2 => patterns[0] = self.ty(kind, Place::Query, 2),
            3 => patterns[0] = "(forall z. z)".into(),
            4 => *right = "forall z. z".into(),
            5 => *right = "z".into(),
            6 => *right = "Proxy F0".into(),
            _ => *right = self.ty(kind, Place::Result, 2),
        }
    }

    fn family(&mut self) -> String {
        let (is_poly, is_closed) = (self.chance(25), self.chance(70));
        let mut parameters = vec![if is_poly { Kind::Poly } else { self.pick(&KINDS) }];
        for _ in 0..self.random.u32(..3) {
            parameters.push(if self.chance(50) { parameters[0] } else { self.pick(&KINDS) });
        }
        let result = if self.chance(30) { parameters[0] } else { self.pick(&KINDS) };
        let family = Family { name: format!("F{}", self.families.len()), parameters, result };
        let is_annotated = !is_closed || self.chance(90);
        let binder = |(position, kind): (usize, &Kind)| {
            if is_annotated { format!("(x{position} :: {})", kind.written()) } else { format!("x{position}") }
        };
        let binders: Vec<_> = family.parameters.iter().enumerate().map(binder).collect();
        let ending = match self.chance(6) {
            true => format!(" = (r :: {}) | r -> x0", result.written()),
            false if is_annotated => format!(" :: {}", result.written()),
            false => String::new(),
        };
        let mut text = format!(
            "type family {} {}{ending}{}\n",
            family.name,
            binders.join(" "),
            if is_closed { " where" } else { "" }
        );
        for left in (0..self.random.u32(1..if is_closed { 5 } else { 3 })).rev() {
            text += &format!(
                "{}{}\n",
                if is_closed { "  " } else { "type instance " },
                self.equation(&family, is_closed && left == 0)
            );
        }
        self.families.push(family);
        text
    }

    /// The declarations that follow [`PREAMBLE`].
    pub fn declarations(&mut self) -> String {
        (0..self.random.u32(1..5)).map(|_| self.family()).collect()
    }

    pub fn query(&mut self) -> String {
        let family = self.pick(&self.families.clone());
        let depth = self.random.u32(..4);
        self.application(&family, None, Place::Query, depth)
    }
}
