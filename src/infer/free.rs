//! The free variables of definitions, which decide what is inferred together.

use crate::syntax::ast::{Declaration, DeclarationForm};
use crate::syntax::term_ast::{Alternative, Expr, ExprForm, Pattern, Qualifier};
use crate::syntax::{Name, deep};
use crate::types::OrderedSet;

#[derive(Default)]
struct Scan {
    bound: Vec<Name>,
    free: OrderedSet<Name>,
}

pub(super) fn free_names<'a>(alternatives: impl IntoIterator<Item = &'a Alternative>) -> OrderedSet<Name> {
    let mut scan = Scan::default();
    alternatives.into_iter().for_each(|alternative| scan.alternative(alternative));
    scan.free
}

impl Scan {
    fn pattern(&mut self, pattern: &Pattern) {
        let mut variables = Vec::new();
        pattern.variables(&mut variables);
        self.bound.extend(variables.into_iter().map(|variable| variable.name));
    }

    fn locals(&mut self, declarations: &[Declaration]) {
        let clauses = || {
            declarations
                .iter()
                .filter_map(|local| if let DeclarationForm::Clause(clause) = &local.form { Some(clause) } else { None })
        };
        self.bound.extend(clauses().map(|clause| clause.name.name.clone()));
        clauses().for_each(|clause| self.alternative(&clause.alternative));
    }

    fn qualifier(&mut self, qualifier: &Qualifier) {
        match qualifier {
            Qualifier::Plain(tested) => self.expr(tested),
            Qualifier::Match(pattern, tested) => {
                self.expr(tested);
                self.pattern(pattern);
            }
            Qualifier::Let(declarations) => self.locals(declarations),
        }
    }

    fn alternative(&mut self, alternative: &Alternative) {
        let outer = self.bound.len();
        alternative.patterns.iter().for_each(|pattern| self.pattern(pattern));
        self.locals(&alternative.locals);
        let shared = self.bound.len();
        for guarded in &alternative.bodies {
            guarded.guards.iter().for_each(|guard| self.qualifier(guard));
            self.expr(&guarded.body);
            self.bound.truncate(shared);
        }
        self.bound.truncate(outer);
    }

    fn expr(&mut self, expr: &Expr) {
        let outer = self.bound.len();
        deep(|| match &*expr.form {
            ExprForm::Name(name) => self.free.extend((!self.bound.contains(name)).then(|| name.clone())),
            ExprForm::Standard(_) | ExprForm::Literal(_) | ExprForm::Hole => {}
            ExprForm::Section(section) => {
                [&section.operator, &section.operand].into_iter().for_each(|part| self.expr(part))
            }
            ExprForm::Record(base, fields) => {
                fields.iter().map(|(_, value)| value).chain([base]).for_each(|part| self.expr(part))
            }
            ExprForm::Bind { pattern, action, rest } => {
                self.expr(action);
                self.pattern(pattern);
                self.expr(rest);
            }
            ExprForm::Apply(function, argument) => [function, argument].into_iter().for_each(|part| self.expr(part)),
            ExprForm::TypeApply(inner, _) | ExprForm::Annotated(inner, _) => self.expr(inner),
            ExprForm::Infix(operands, operators) => operands.iter().chain(operators).for_each(|part| self.expr(part)),
            ExprForm::Lambda(alternatives) => alternatives.iter().for_each(|alternative| self.alternative(alternative)),
            ExprForm::Let(declarations, body) => {
                self.locals(declarations);
                self.expr(body);
            }
            ExprForm::Case(scrutinee, alternatives) => {
                self.expr(scrutinee);
                alternatives.iter().for_each(|alternative| self.alternative(alternative));
            }
        });
        self.bound.truncate(outer);
    }
}
