//! Types as source text that reads back as the same type.

use super::{Head, Map, Node, Set, Shape, Sort, Store, Tuple, Type, Types, Visibility};
use crate::report::Code;
use crate::syntax::{Name, name, quote_char, quote_string};
use std::cell::RefCell;

/// The most characters that a result may have.
pub(crate) const MAX_PRINTED: usize = 4_000_000;
/// A type inside an explanation is cut short after this many.
const MAX_SHOWN: usize = 320;

/// A result has more than [`MAX_PRINTED`] characters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooLarge;

/// How tightly a place binds what stands in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Top,
    BeforeArrow,
    Operand,
    Argument,
}

enum Piece {
    Type(Type, Place),
    Text(Name),
    /// The rest of a promoted list that is known to end, or that is not.
    Items(Type, bool),
    EndOfFocus,
}

/// One printer keeps different variables apart by name, over all that it prints.
pub(crate) struct Printer<'a> {
    pub store: &'a Store,
    /// How a head is written where the reader is: with its tick or its qualifier, if it needs one.
    spelling: Box<dyn Fn(Head) -> Name + 'a>,
    pub shows_kinds: bool,
    names: RefCell<(Map<Type, Name>, Set<Name>)>,
}

impl<'a> Printer<'a> {
    pub fn new(store: &'a Store, spelling: impl Fn(Head) -> Name + 'a) -> Self {
        Printer { store, spelling: Box::new(spelling), shows_kinds: false, names: RefCell::default() }
    }

    /// A printer that has named no variable yet.
    pub fn anew(&self) -> Printer<'_> {
        Printer { shows_kinds: self.shows_kinds, ..Printer::new(self.store, &self.spelling) }
    }

    /// A printer with the same names, which shows hidden arguments.
    pub fn with_kinds(&self) -> Printer<'_> {
        Printer { shows_kinds: true, names: self.names.clone(), ..self.anew() }
    }

    /// A printer with the same names for variables, and others for heads.
    pub fn respelled<'s>(&'s self, spelling: impl Fn(Head) -> Name + 's) -> Printer<'s> {
        Printer { shows_kinds: self.shows_kinds, names: self.names.clone(), ..Printer::new(self.store, spelling) }
    }

    /// The head as it stands before its arguments.
    pub fn head(&self, head: Head) -> String {
        let spelling = (self.spelling)(head);
        spelling.strip_prefix('\'').map_or_else(|| name::prefix(&spelling), |rest| format!("'{}", name::prefix(rest)))
    }

    pub fn variable(&self, variable: Type) -> Name {
        let (names, taken) = &mut *self.names.borrow_mut();
        let name = names.entry(variable).or_insert_with(|| {
            let wanted = self.store.variable_name(variable);
            let first = if taken.len() > 100 { taken.len() } else { 1 };
            let numbered = (first..).map(|number| Name::from(format!("{wanted}{number}")));
            let is_free = |name: &Name| matches!(name.as_str(), "_" | "…") || taken.insert(name.clone());
            std::iter::once(wanted.clone()).chain(numbered).find(is_free).unwrap_or_default()
        });
        name.clone()
    }

    /// The type, cut short if it is long.
    pub fn show(&self, ty: Type) -> String {
        self.write(ty, Place::Top, None, MAX_SHOWN).0.text
    }

    pub fn show_argument(&self, ty: Type) -> String {
        self.write(ty, Place::Argument, None, MAX_SHOWN).0.text
    }

    /// The type, cut short if it is long, with the first occurrence of a part marked.
    pub fn show_focused(&self, ty: Type, focus: Option<Type>) -> Code {
        self.show_occurrence(ty, focus, 0)
    }

    /// The same, with the occurrence marked that has so many before it.
    pub fn show_occurrence(&self, ty: Type, focus: Option<Type>, earlier: usize) -> Code {
        match (self.write(ty, Place::Top, focus.map(|focus| (focus, earlier)), MAX_SHOWN), focus) {
            ((Code { focus: None, .. }, true), Some(focus)) => {
                let inner = self.show_argument(focus);
                Code { focus: Some("… ".len().."… ".len() + inner.len()), text: format!("… {inner} …") }
            }
            ((code, _), _) => code,
        }
    }

    pub fn full(&self, ty: Type) -> Result<String, TooLarge> {
        let (text, is_cut) = self.within(ty, false, MAX_PRINTED);
        if is_cut { Err(TooLarge) } else { Ok(text) }
    }

    /// The type in about so many characters, and whether that cut it short.
    pub fn within(&self, ty: Type, is_argument: bool, budget: usize) -> (String, bool) {
        let (code, is_cut) = self.write(ty, if is_argument { Place::Argument } else { Place::Top }, None, budget);
        (code.text, is_cut)
    }

    /// Two different types, with their hidden arguments if that is where they differ.
    pub fn contrast(&self, first: Type, second: Type) -> (String, String) {
        let plain = (self.show(first), self.show(second));
        if plain.0 == plain.1 { (self.with_kinds().show(first), self.with_kinds().show(second)) } else { plain }
    }

    /// `a`, or `(a :: k)` where the kind is not `Type`.
    pub fn binder(&self, variable: Type) -> String {
        match self.store.kind_of(variable) {
            Type::TYPE | Type::ANY => self.variable(variable).into(),
            kind => format!("({} :: {})", self.variable(variable), self.show(kind)),
        }
    }

    /// `C a => `, `(C a, D b) => `, or nothing.
    pub fn context(&self, constraints: &[Type]) -> String {
        if constraints.is_empty() {
            String::new()
        } else {
            format!("{} => ", self.show(self.store.conjunction(constraints)))
        }
    }

    fn write(&self, ty: Type, place: Place, mut focus: Option<(Type, usize)>, budget: usize) -> (Code, bool) {
        let (mut code, mut is_cut) = (Code::default(), false);
        let (mut pending, mut pieces) = (vec![Piece::Type(ty, place)], Vec::new());
        while let Some(piece) = pending.pop() {
            let at = code.text.len();
            match piece {
                Piece::Text(text) => {
                    // `'['A]` would begin with a character literal.
                    let opens_quote =
                        (code.text.ends_with("'[") || code.text.ends_with("'(")) && text.starts_with('\'');
                    code.text.extend([if opens_quote { " " } else { "" }, &text]);
                }
                Piece::EndOfFocus => code.focus = code.focus.map(|range| range.start..at),
                Piece::Type(part, _) | Piece::Items(part, _)
                    if at > budget && matches!(self.store.node(part), Node::Pair(..)) =>
                {
                    code.text.push('…');
                    is_cut = true;
                }
                Piece::Items(list, ends) => self.items(list, ends, &mut pieces),
                Piece::Type(part, place) => {
                    let is_bracketed = self.pieces(part, &mut pieces) < place;
                    if let Some((_, earlier @ 1..)) = focus.as_mut().filter(|(focus, _)| *focus == part) {
                        *earlier -= 1;
                    } else if focus == Some((part, 0)) && code.focus.is_none() {
                        let start = at + usize::from(is_bracketed);
                        code.focus = Some(start..start);
                        pieces.push(Piece::EndOfFocus);
                    }
                    if is_bracketed {
                        code.text.push('(');
                        pieces.push(text(")"));
                    }
                }
            }
            pending.extend(pieces.drain(..).rev());
        }
        if code.text.len() > 4 * budget {
            let end = (0..=budget).rfind(|&end| code.text.is_char_boundary(end)).unwrap_or(0);
            return (Code::from(format!("{}…", &code.text[..end])), true);
        }
        (code, is_cut)
    }

    /// Adds the pieces of a type, and returns the tightest place in which they need no brackets.
    fn pieces(&self, ty: Type, out: &mut Vec<Piece>) -> Place {
        let store = self.store;
        let atom = match store.node(ty) {
            Node::Var(_) => self.variable(ty),
            Node::Bound(_) => "_".into(),
            Node::Natural(_) => store.as_natural(ty).unwrap_or_default().to_string().into(),
            Node::Symbol(_) => quote_string(&store.as_symbol(ty).unwrap_or_default()).into(),
            Node::Char(character) => quote_char(character).into(),
            Node::Con(_) | Node::Pair(Shape::App | Shape::Family, ..) => return self.application(ty, out),
            Node::Pair(Shape::Qualified, ..) => return self.qualified(ty, out),
            Node::Pair(Shape::Forall(_) | Shape::Opened(_), ..) => return self.quantified(ty, out),
        };
        out.push(Piece::Text(atom));
        Place::Argument
    }

    fn qualified(&self, mut ty: Type, out: &mut Vec<Piece>) -> Place {
        let mut context = Types::new();
        while let Some((constraint, body)) = self.store.as_qualified(ty) {
            context.push(constraint);
            ty = body;
        }
        out.extend([
            Piece::Type(self.store.conjunction(&context), Place::BeforeArrow),
            text(" => "),
            Piece::Type(ty, Place::Top),
        ]);
        Place::Top
    }

    fn quantified(&self, mut ty: Type, out: &mut Vec<Piece>) -> Place {
        let store = self.store;
        // The free variables keep their names; a bound one that would capture one of them yields.
        let mut avoided: Set<_> = store.variables(&[ty]).into_iter().map(|free| self.variable(free)).collect();
        let mut is_required = None;
        out.push(text("forall"));
        while let Node::Pair(Shape::Forall(how) | Shape::Opened(how), left, right) = store.node(ty) {
            if *is_required.get_or_insert(how == Visibility::Required) != (how == Visibility::Required) {
                break;
            }
            let opened = store.open(ty);
            let (variable, body) = opened.unwrap_or((left, right));
            if opened.is_some() {
                let wanted = store.variable_name(variable);
                let mut names =
                    std::iter::once(wanted.clone()).chain((1..).map(|number| format!("{wanted}{number}").into()));
                self.names.borrow_mut().0.extend(
                    names.find(|name| name != "_" && avoided.insert(name.clone())).map(|name| (variable, name)),
                );
            }
            let (name, kind) = (self.variable(variable), store.kind_of(variable));
            let is_plain = matches!(kind, Type::TYPE | Type::ANY);
            let (open, close) = if how == Visibility::Inferred {
                ("{", "}")
            } else if is_plain {
                ("", "")
            } else {
                ("(", ")")
            };
            out.push(text(&format!(" {open}{name}")));
            out.extend([text(" :: "), Piece::Type(kind, Place::Top)].into_iter().filter(|_| !is_plain));
            out.push(text(close));

            ty = body;
        }
        out.extend([text(if is_required == Some(true) { " -> " } else { ". " }), Piece::Type(ty, Place::Top)]);

        Place::Top
    }

    fn as_cons(&self, ty: Type) -> Option<(Type, Type)> {
        match self.store.as_constructed(ty)? {
            (Head::CONS, arguments) if arguments.len() == 3 => Some((arguments[1], arguments[2])),
            _ => None,
        }
    }

    fn items(&self, list: Type, ends: bool, out: &mut Vec<Piece>) {
        match self.as_cons(list) {
            Some((first, rest)) if ends => {
                out.push(Piece::Type(first, Place::Top));
                out.extend([text(", "), Piece::Items(rest, true)].into_iter().filter(|_| self.as_cons(rest).is_some()));
            }
            Some((first, rest)) => {
                out.extend([Piece::Type(first, Place::Operand), text(" : "), Piece::Items(rest, false)])
            }
            None => out.push(Piece::Type(list, Place::Operand)),
        }
    }

    fn list(&self, list: Type, out: &mut Vec<Piece>) -> Place {
        let last = std::iter::successors(Some(list), |&list| Some(self.as_cons(list)?.1)).last();
        if last.and_then(|last| self.store.as_app(last)).is_some_and(|(function, _)| function == Type::NIL) {
            out.extend([text("'["), Piece::Items(list, true), text("]")]);
            return Place::Argument;
        }
        out.push(Piece::Items(list, false));
        Place::BeforeArrow
    }

    fn application(&self, ty: Type, out: &mut Vec<Piece>) -> Place {
        let store = self.store;
        let (function, further) = store.spine(ty);
        let (head, mut arguments) = match store.as_family(function).or_else(|| store.as_constructed(function)) {
            Some((head, arguments)) => (Some(head), arguments),
            None => (None, Types::new()),
        };
        arguments.extend(further);
        let kind = head.map_or_else(|| store.kind_of(function), |head| store.constant(head).kind);
        let has_own_syntax = head.is_some_and(|head| head == Head::CONS || head.as_tuple().is_some());
        let is_shown = |how| how == Visibility::Required || (self.shows_kinds && !has_own_syntax);
        let shown: Vec<_> =
            arguments.iter().copied().zip(store.visibilities(kind)).filter(|&(_, how)| is_shown(how)).collect();
        let is_plain = shown.iter().all(|&(_, how)| how == Visibility::Required);
        let written: Types = shown.iter().map(|&(argument, _)| argument).collect();
        if let Some(place) = head.filter(|_| is_plain).and_then(|head| self.special(ty, head, &written, out)) {
            return place;
        }
        out.push(head.map_or(Piece::Type(function, Place::Argument), |head| text(&self.head(head))));
        for &(argument, how) in &shown {
            out.extend(match how {
                Visibility::Required => [text(" "), Piece::Type(argument, Place::Argument), text("")],
                Visibility::Specified => [text(" @"), Piece::Type(argument, Place::Argument), text("")],
                Visibility::Inferred => [text(" @{"), Piece::Type(argument, Place::Top), text("}")],
            });
        }
        if shown.is_empty() { Place::Argument } else { Place::Operand }
    }

    /// Arrows, lists, tuples and operators. Nested operators are always bracketed, as GHC prints them.
    fn special(&self, ty: Type, head: Head, arguments: &[Type], out: &mut Vec<Piece>) -> Option<Place> {
        match (head, arguments, head.as_tuple()) {
            (Head::ARROW, &[from, to], _) => {
                out.extend([Piece::Type(from, Place::BeforeArrow), text(" -> "), Piece::Type(to, Place::Top)]);
                return Some(Place::Top);
            }
            (Head::CONS, [_, _], _) => return Some(self.list(ty, out)),
            (Head::LIST, &[item], _) => out.extend([text("["), Piece::Type(item, Place::Top), text("]")]),
            (_, _, Some((sort, width))) if width == arguments.len() && width > 0 => {
                out.push(text(if sort == Tuple::Value { "'(" } else { "(" }));
                for (position, &item) in arguments.iter().enumerate() {
                    out.extend([text(if position == 0 { "" } else { ", " }), Piece::Type(item, Place::Top)]);
                }
                out.push(text(")"));
            }
            (_, &[left, right], _)
                if name::is_operator(&self.store.name(head)) && !matches!(self.store.sort(head), Sort::ClassOf(_)) =>
            {
                let operator = text(&format!(" {} ", (self.spelling)(head)));
                out.extend([Piece::Type(left, Place::Operand), operator, Piece::Type(right, Place::Operand)]);
                return Some(Place::BeforeArrow);
            }
            _ => return None,
        }
        Some(Place::Argument)
    }
}

fn text(text: &str) -> Piece {
    Piece::Text(text.into())
}
