//! Clauses to `case`, one column at a time (Wadler, 1987).

use super::{Elaborator, Flat};
use crate::cfc::{Binding, Branch, Term, TermForm};
use crate::infer::typed::{self, Body, Pattern, Test};
use crate::syntax::term_ast::Literal;
use crate::syntax::{Name, Outcome, deep};
use crate::types::{Head, OrderedSet, Set, Type};
use std::rc::Rc;

type Subject = (Term, Type);

/// The patterns that are left of a clause, the next one last.
#[derive(Clone)]
struct Row<'t> {
    patterns: Vec<&'t Pattern>,
    body: &'t Body,
}

fn rows(clauses: &[typed::Row]) -> Vec<Row<'_>> {
    clauses.iter().map(|clause| Row { patterns: clause.patterns.iter().rev().collect(), body: &clause.body }).collect()
}

fn constructor(row: &Row) -> Option<Head> {
    if let Test::Constructor(head, ..) = row.patterns.last()?.test { Some(head) } else { None }
}

impl Elaborator<'_> {
    /// A variable for a column, named as the first clause that names it does.
    fn column<'t>(&self, mut patterns: impl Iterator<Item = &'t Pattern>) -> Type {
        let name = patterns
            .find_map(|pattern| pattern.names.first())
            .map_or(Name::from("x"), |&name| self.store.variable_name(name));
        self.store.fresh(name, Type::ANY)
    }

    pub(super) fn function(
        &mut self,
        parameters: &[Type],
        result: Type,
        clauses: &[typed::Row],
        what: &str,
    ) -> Outcome<Term> {
        let columns: Vec<_> = parameters
            .iter()
            .enumerate()
            .map(|(position, &ty)| (self.column(clauses.iter().map(|clause| &clause.patterns[position])), ty))
            .collect();
        let subjects: Vec<_> = columns.iter().rev().map(|&(variable, ty)| (Term::variable(variable), ty)).collect();
        let body = self.select(&subjects, &rows(clauses), result, &self.failure(what, result))?;
        Ok(body.under(&columns.iter().map(|&(variable, ty)| Binding::Term(variable, ty)).collect::<Vec<_>>()))
    }

    pub(super) fn body(&mut self, body: &Body, result: Type, fail: &Term) -> Outcome<Term> {
        match body {
            Body::Done(typed) => self.checked(typed, result),
            Body::Let(bindings, inner) => self.let_in(bindings, |scope| scope.body(inner, result, fail)),
            Body::Either(bodies) => {
                self.first_of(bodies, result, fail, &|scope, body, fail| scope.body(body, result, fail))
            }
            Body::Case(scrutinee, clauses) => {
                let (subject, rows) = (self.term(scrutinee)?, rows(clauses));
                let is_used_once =
                    rows.iter().all(|row| constructor(row).is_some() && row.patterns[0].names.is_empty());
                if is_used_once || matches!(subject.0.form(), TermForm::Variable(_)) {
                    return self.select(&[subject], &rows, result, fail);
                }
                let variable = self.column(clauses.iter().map(|clause| &clause.patterns[0]));
                let body = self.select(&[(Term::variable(variable), subject.1)], &rows, result, fail)?;
                Ok(TermForm::LetRec(vec![(variable, subject.1, subject.0)], body).into())
            }
        }
    }

    /// Tries each in turn. What follows one is bound to a variable if that one can fail in many places.
    fn first_of<T>(
        &mut self,
        choices: &[T],
        result: Type,
        fail: &Term,
        attempt: &dyn Fn(&mut Self, &T, &Term) -> Outcome<Term>,
    ) -> Outcome<Term> {
        let Some((last, earlier)) = choices.split_last() else { return Ok(fail.clone()) };
        let mut rest = deep(|| attempt(self, last, fail))?;
        for choice in earlier.iter().rev() {
            let (variable, mut used) = (self.store.fresh("otherwise", Type::ANY), Set::default());
            let first = deep(|| attempt(self, choice, &Term::variable(variable)))?;
            first.variables(self.store, &mut used);
            rest = if used.contains(&variable) {
                TermForm::LetRec(vec![(variable, result, rest)], first).into()
            } else {
                first
            };
        }
        Ok(rest)
    }

    /// The next subject is the last.
    fn select(&mut self, subjects: &[Subject], rows: &[Row], result: Type, fail: &Term) -> Outcome<Term> {
        let Some((subject, others)) = subjects.split_last() else {
            return self.first_of(rows, result, fail, &|scope, row, fail| scope.body(row.body, result, fail));
        };
        for &name in rows.iter().flat_map(|row| row.patterns.last()).flat_map(|pattern| &pattern.names) {
            self.locals.insert(name, (subject.0.clone(), Rc::new(Flat::plain(subject.1))));
        }
        let test = |row: &Row<'_>| row.patterns.last().map(|pattern| std::mem::discriminant(&pattern.test));
        let is_literal = |row: &Row| matches!(row.patterns.last().map(|pattern| &pattern.test), Some(Test::Literal(_)));
        let blocks: Vec<_> = rows.chunk_by(|one, other| test(one) == test(other) && !is_literal(one)).collect();
        self.first_of(&blocks, result, fail, &|scope, block, fail| {
            let rest: Vec<_> = block
                .iter()
                .map(|row| Row { patterns: row.patterns[..row.patterns.len() - 1].to_vec(), body: row.body })
                .collect();
            match &block[0].patterns[others.len()].test {
                Test::None => scope.select(others, &rest, result, fail),
                Test::Literal(literal) => {
                    let equal = scope.select(others, &rest, result, fail)?;
                    scope.compare(subject, literal, [equal, fail.clone()], result)
                }
                Test::Constructor(..) => scope.case(subject, others, block, result, fail),
            }
        })
    }

    fn compare(
        &mut self,
        subject: &Subject,
        literal: &Literal,
        [equal, different]: [Term; 2],
        result: Type,
    ) -> Outcome<Term> {
        let (subject, literal_term) =
            (self.exposed(subject.clone())?.0, Term::from(TermForm::Literal(literal.clone())));
        let as_int =
            |term: Term| if matches!(literal, Literal::Char(_)) { self.standard("primOrd").apply(term) } else { term };
        let scrutinee = self
            .standard("primIsZero")
            .apply(self.standard("primCompare").apply(as_int(subject)).apply(as_int(literal_term)));
        let branches = vec![
            Branch { constructor: Some(Head::TRUE), body: equal },
            Branch { constructor: Some(Head::FALSE), body: different },
        ];
        Ok(TermForm::Case { scrutinee, result, branches }.into())
    }

    fn case(
        &mut self,
        subject: &Subject,
        others: &[Subject],
        block: &[Row],
        result: Type,
        fail: &Term,
    ) -> Outcome<Term> {
        let store = self.store;
        let (scrutinee, ty) =
            if store.as_constructed(subject.1).is_some() { subject.clone() } else { self.exposed(subject.clone())? };
        let (heads, mut branches): (OrderedSet<_>, _) = (block.iter().filter_map(constructor).collect(), Vec::new());
        for &head in &heads {
            let (flat, mut rows, mut fields) = (self.program.flat(head)?, Vec::new(), Vec::new());
            let universals = self.program.worker(head).map_or(0, |worker| worker.universals);
            let arguments: Vec<_> =
                store.spine(ty).1.into_iter().chain(std::iter::repeat(Type::ANY)).take(universals).collect();
            let (mut inner, mut bindings, theta) = self.open(&flat, &arguments, &[])?;
            for row in block.iter().filter(|row| constructor(row) == Some(head)) {
                let Test::Constructor(_, existentials, parts) = &row.patterns[others.len()].test else { continue };
                inner
                    .renaming
                    .extend(existentials.iter().zip(&bindings).map(|(&rigid, binding)| (rigid, binding.variable())));
                rows.push(Row {
                    patterns: row.patterns[..others.len()].iter().copied().chain(parts.iter().rev()).collect(),
                    body: row.body,
                });
            }
            let types = std::iter::successors(store.as_arrow(store.substitute(flat.body, &theta)), |&(_, rest)| {
                store.as_arrow(rest)
            });
            for (position, (field, _)) in types.enumerate() {
                let variable = self.column(rows.iter().map(|row| row.patterns[row.patterns.len() - 1 - position]));
                bindings.push(Binding::Term(variable, field));
                fields.push((Term::variable(variable), field));
            }
            let subjects: Vec<_> = others.iter().cloned().chain(fields.into_iter().rev()).collect();
            let body = inner.unpacking(result, &|scope| scope.select(&subjects, &rows, result, fail))?;
            branches.push(Branch { constructor: Some(head), body: inner.close(body)?.under(&bindings) });
        }
        let data = store.as_constructed(ty).and_then(|(data, _)| self.program.context.env.data_types.get(&data));
        if data.is_none_or(|data| data.is_open || data.constructors.len() > heads.len()) {
            branches.push(Branch { constructor: None, body: fail.clone() });
        }
        Ok(TermForm::Case { scrutinee, result, branches }.into())
    }
}
