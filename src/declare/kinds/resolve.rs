//! `Γ ⊢ τ : κ`, for all forms but application.

use super::{Kinder, Mismatch};
use crate::env::Semantics;
use crate::syntax::ast::{TypeExpr, TypeForm};
use crate::syntax::{Fault, Outcome, Span, deep};
use crate::types::{Head, MAX_NUMBER_BITS, MAX_TUPLE, Shape, Tuple, Type, Types, Visibility};

/// What a family in a kind may take to reduce.
const KIND_STEPS: u64 = 20_000;
const TUPLE_TICK: &str = "a promoted tuple needs its tick: `'(x, y)`";

impl Kinder<'_> {
    /// A written kind.
    pub fn kind(&mut self, written: &TypeExpr) -> Outcome<Type> {
        let seen = self.applications.len();
        let kind = self.check(written, Type::TYPE)?;
        self.applications.truncate(seen);
        Ok(if self.store.has_polytype(kind) { self.metas.finish(kind) } else { kind })
    }

    pub fn infer(&mut self, written: &TypeExpr) -> Outcome<(Type, Type)> {
        let kind = self.unknown_kind();
        Ok((self.check(written, kind)?, kind))
    }

    pub fn check(&mut self, written: &TypeExpr, expected: Type) -> Outcome<Type> {
        let checked = deep(|| self.synthesise(written, expected))
            .and_then(|(ty, kind)| self.expect(ty, kind, expected, written.span).map(|()| ty));
        checked.map_err(|fault| self.misspelling(written, expected).into_iter().fold(fault, Fault::help))
    }

    /// What was likely meant by a type that does not check.
    fn misspelling(&self, written: &TypeExpr, expected: Type) -> Option<&'static str> {
        let wanted = self.store.as_constructed(self.metas.zonk(expected)).map(|(head, _)| head);
        let is_star = |argument: &TypeExpr| matches!(argument.form, TypeForm::Star);
        match &written.form {
            TypeForm::List { items, ticked: false } if items.len() < 2 && wanted == Some(Head::LIST) => {
                Some("a promoted list of fewer than two items needs its tick: `'[x]`")
            }
            TypeForm::Tuple { ticked: false, .. } if wanted.is_some_and(|head| head.as_tuple().is_some()) => {
                Some(TUPLE_TICK)
            }
            TypeForm::Apply(_, arguments) if arguments.iter().rev().skip(1).any(is_star) => {
                Some("in a module, `*` means `Type`; `NoStarIsType` makes it an operator")
            }
            _ => None,
        }
    }

    pub fn constraints<'e>(&mut self, written: impl IntoIterator<Item = &'e TypeExpr>) -> Outcome<Vec<Type>> {
        let mut found = Vec::new();
        for constraint in written {
            let mut pending = vec![self.check(constraint, Type::CONSTRAINT)?];
            // Synonyms can double a tuple without end.
            while let Some(next) = pending.pop() {
                match self.store.as_conjunction(next).filter(|_| found.len() + pending.len() < 1000) {
                    Some(parts) => pending.extend(parts.into_iter().rev()),
                    None => found.push(next),
                }
            }
        }
        Ok(found)
    }

    /// The type and its kind. The expected kind only guides.
    fn synthesise(&mut self, written: &TypeExpr, expected: Type) -> Outcome<(Type, Type)> {
        let (store, puns) = (self.store, self.dialect().list_tuple_puns);
        Ok(match &written.form {
            TypeForm::Star => (Type::TYPE, Type::TYPE),
            TypeForm::Natural(number) if number.bits() > MAX_NUMBER_BITS => {
                return Err(Fault::new(written.span, "this number has more than 2^20 bits, which is tyfam's limit"));
            }
            TypeForm::Natural(number) => (store.natural(number.clone()), Type::NATURAL),
            TypeForm::Symbol(text) => (store.symbol(text), Type::SYMBOL),
            TypeForm::Char(character) => (store.character(*character), Type::CHAR),
            TypeForm::Wildcard if self.allows_wildcards => (self.metas.fresh("_", expected), expected),
            TypeForm::Wildcard => {
                return Err(Fault::new(written.span, "`_` can stand only in the patterns of an equation"));
            }
            TypeForm::KindArgument(_) | TypeForm::InferredArgument(_) => {
                return Err(Fault::new(written.span, "a kind argument must follow what it is given to"));
            }
            TypeForm::Arrow(from, to) => {
                (store.arrow(self.check(from, Type::TYPE)?, self.check(to, Type::TYPE)?), Type::TYPE)
            }
            TypeForm::Forall { binders, visible, body } => {
                let outer = self.variables.len();
                let bound = self.bind_all(binders)?;
                let (body, kind) = self.body(body, expected)?;
                self.variables.truncate(outer);
                let shape = |how| Shape::Opened(if *visible { Visibility::Required } else { how });
                (bound.iter().rfold(body, |body, &(variable, how)| store.pair(shape(how), variable, body)), kind)
            }
            TypeForm::Qualified(context, body) => {
                let (context, (body, kind)) = (self.constraints(context)?, self.body(body, expected)?);
                (store.qualified(&context, body), kind)
            }
            TypeForm::Annotated(inner, kind) => {
                let (kind, mut hidden) = (self.kind(kind)?, Types::new());
                let ty = self.check(inner, kind)?;
                let kind = self.instantiate_trailing(kind, expected, &mut hidden);
                (store.apply(ty, &hidden), kind)
            }
            TypeForm::List { items, ticked: false } if puns && items.is_empty() => {
                (Type::LIST, store.kind_of(Type::LIST))
            }
            TypeForm::List { items, ticked: false } if puns && items.len() == 1 => {
                (store.app(Type::LIST, self.check(&items[0], Type::TYPE)?), Type::TYPE)
            }
            TypeForm::List { items, .. } => self.promoted_list(items, expected)?,
            TypeForm::Tuple { items, .. } if items.len() > MAX_TUPLE => {
                return Err(Fault::new(written.span, format!("a tuple has at most {MAX_TUPLE} parts")));
            }
            TypeForm::Tuple { items, ticked } if *ticked || !puns => {
                let (parts, kinds): (Types, Types) =
                    items.iter().map(|item| self.infer(item)).collect::<Outcome<_>>()?;
                let ty = store.apply(store.construct(Head::tuple(Tuple::Value, items.len()), &kinds), &parts);
                (ty, store.construct(Head::tuple(Tuple::Type, items.len()), &kinds))
            }
            TypeForm::Tuple { items, .. } => self.tuple(items, expected)?,
            _ => self.application(written, expected)?,
        })
    }

    /// The body of a `forall` or a context.
    fn body(&mut self, written: &TypeExpr, expected: Type) -> Outcome<(Type, Type)> {
        let kind = if self.metas.head_form(expected) == Type::ANY { self.unknown_kind() } else { expected };
        Ok((self.check(written, kind)?, kind))
    }

    fn promoted_list(&mut self, items: &[TypeExpr], expected: Type) -> Outcome<(Type, Type)> {
        let store = self.store;
        let known = store.as_app(self.metas.head_form(expected)).filter(|&(function, _)| function == Type::LIST);
        let kind = known.map_or_else(|| self.unknown_kind(), |(_, kind)| kind);
        let items: Vec<_> = items.iter().map(|item| self.check(item, kind)).collect::<Outcome<_>>()?;
        let list =
            items.iter().rfold(store.app(Type::NIL, kind), |rest, &item| store.apply(Type::CONS, &[kind, item, rest]));
        Ok((list, store.app(Type::LIST, kind)))
    }

    /// A tuple of types, or of constraints.
    fn tuple(&mut self, items: &[TypeExpr], expected: Type) -> Outcome<(Type, Type)> {
        let is_decisive = |kind: &Type| matches!(*kind, Type::TYPE | Type::CONSTRAINT);
        let mut known = Some(self.reduced_kind(expected)).filter(is_decisive);
        let (mut parts, mut kinds) = (Types::new(), Types::new());
        for item in items {
            let kind = known.unwrap_or_else(|| self.unknown_kind());
            parts.push(self.check(item, kind)?);
            kinds.push(kind);
            known = Some(self.reduced_kind(kind)).filter(is_decisive);
        }
        let is_unread = |kind: &Type| self.unread.contains(kind) || self.store.has_opaque(self.metas.zonk(*kind));
        let result = known.unwrap_or(if kinds.iter().any(is_unread) { Type::ANY } else { Type::TYPE });
        for ((item, &part), kind) in items.iter().zip(&parts).zip(kinds) {
            let is_explained =
                self.store.as_constructed(self.metas.zonk(expected)).is_some_and(|(head, _)| head.as_tuple().is_some());
            self.expect(part, kind, result, item.span)
                .map_err(|fault| if is_explained { fault } else { fault.help(TUPLE_TICK) })?;
        }
        let sort = if result == Type::CONSTRAINT { Tuple::Constraint } else { Tuple::Type };
        Ok((self.store.construct(Head::tuple(sort, items.len()), &parts), result))
    }

    /// The kind with its families reduced as far as they go. Kinds have no guards.
    pub fn reduced_kind(&self, kind: Type) -> Type {
        let kind = self.metas.zonk(kind);
        if !self.store.has_family(kind) {
            return kind;
        }
        let mut solver = self.context.solver().tolerant();
        (solver.semantics, solver.budget) = (Semantics::Ghc, solver.budget.at_most(KIND_STEPS));
        solver.normal_form(kind).unwrap_or(kind)
    }

    /// `ty` has the kind `found`, where `expected` is needed.
    pub fn expect(&mut self, ty: Type, found: Type, expected: Type, span: Span) -> Outcome<()> {
        self.equate(found, expected, span).map_err(|mismatch| {
            let printer = self.context.printer();
            let (ty, (found, expected)) = (
                printer.show(self.metas.zonk(ty)),
                printer.contrast(self.metas.zonk(found), self.metas.zonk(expected)),
            );
            let fault = Fault::new(span, format!("expected kind `{expected}`, but `{ty}` has kind `{found}`"));
            match mismatch {
                Mismatch::Infinite(..) => fault.help("the kind would be infinite"),
                _ if found.contains("->") && !expected.contains("->") => fault.here("this may lack an argument"),
                Mismatch::Clash(left, right) if self.metas.is_alias(left) || self.metas.is_alias(right) => {
                    fault.help("to match on kinds, a declaration needs the kind of every parameter and of its result")
                }
                _ => fault,
            }
        })
    }

    pub fn equate(&mut self, left: Type, right: Type, span: Span) -> Result<(), Mismatch> {
        let earlier = self.metas.deferred.len();
        match (self.metas.head_form(left), self.metas.head_form(right)) {
            (Type::ANY, other) | (other, Type::ANY) => self.unread.push(other),
            _ => {}
        }
        self.metas.unify(left, right)?;
        for (left, right) in self.metas.deferred.split_off(earlier) {
            let (left, right) = (self.reduced_kind(left), self.reduced_kind(right));
            self.metas.unify(left, right)?;
            self.waiting.extend(self.metas.deferred.drain(earlier..).map(|(left, right)| (left, right, span)));
        }
        Ok(())
    }

    /// Tries again the kinds that were stuck. One that still is gets the benefit of the doubt.
    pub fn settle(&mut self) -> Outcome<()> {
        for _ in 0..2 {
            for (left, right, span) in std::mem::take(&mut self.waiting) {
                self.equate(left, right, span).map_err(|_| {
                    let (left, right) =
                        self.context.printer().contrast(self.reduced_kind(left), self.reduced_kind(right));
                    Fault::new(span, format!("the kinds `{left}` and `{right}` differ"))
                })?;
            }
        }
        // Two stuck applications of one family are most likely meant to be the same.
        for (left, right, _) in std::mem::take(&mut self.waiting) {
            if let Some(((first, lefts), (second, rights))) =
                self.store.as_family(left).zip(self.store.as_family(right))
                && first == second
            {
                lefts.iter().zip(rights).for_each(|(&left, right)| _ = self.metas.unify(left, right));
            }
        }
        for kind in std::mem::take(&mut self.unread) {
            let kind = self.metas.head_form(kind);
            if self.metas.is_unknown(kind) && !self.metas.is_alias(kind) {
                self.metas.bindings.insert(kind, Type::ANY);
            }
        }
        Ok(())
    }
}
