//! What the names in a term refer to, and how its operators group.

use super::{Inferer, Local};
use crate::declare::kinds::lookup;
use crate::env::{Lookup, Namespace};
use crate::syntax::fixity::{self, Chain, Fixity};
use crate::syntax::term_ast::{Expr, ExprForm, Section};
use crate::syntax::{Fault, Outcome, Span, deep, name};
use crate::types::{Head, MAX_TUPLE, Sort};

/// The names of GHC's Prelude that tyfam's lacks.
const UNPROVIDED: &str = include_str!("../../../prelude/unprovided.txt");

/// The precedence of a prefix minus.
const NEGATION: u8 = 6;

pub(super) enum Referent<'l> {
    Local(&'l Local),
    Global(Head),
}

impl Inferer<'_> {
    /// What a `Name` or a `Standard` refers to.
    pub(super) fn resolve(&self, expr: &Expr) -> Outcome<Referent<'_>> {
        let context = self.kinder.context;
        let head = match &*expr.form {
            ExprForm::Name(name) => match self.locals.iter().rfind(|local| local.name == *name) {
                Some(local) => return Ok(Referent::Local(local)),
                None => self.aliases.get(name).copied().map_or_else(|| self.global(name, expr.span), Ok)?,
            },
            ExprForm::Standard(name) => (context.env.standard("Prelude", Namespace::Value, name))
                .ok_or_else(|| Fault::new(expr.span, format!("this needs the Prelude's `{name}`")).consequent())?,
            _ => return Err(Fault::new(expr.span, "expected a name")),
        };
        Ok(Referent::Global(head))
    }

    pub(super) fn global(&self, name: &str, span: Span) -> Outcome<Head> {
        let context = self.kinder.context;
        let is_missing = |namespace| context.env.lookup(context.scope, namespace, name) == Lookup::Missing;
        let explained = |fault: Fault| {
            let bare = Fault::new(span, fault.message());
            match name::unqualified(name) {
                _ if !is_missing(Namespace::Value) => fault,
                base if name::tuple_width(base).is_some() => {
                    Fault::new(span, format!("a tuple has at most {MAX_TUPLE} parts"))
                }
                "print" | "putStr" | "putStrLn" => {
                    bare.help("tyfam has no `IO`: an expression at the prompt shows its value").consequent()
                }
                base if UNPROVIDED.split_whitespace().any(|known| known == base) => {
                    bare.help("tyfam's Prelude is smaller than GHC's").consequent()
                }
                _ if !is_missing(Namespace::Type) => {
                    bare.help(format!("`{name}` is a type: `:reduce` and `:kind` take types"))
                }
                _ => fault.suggest(name, self.locals.iter().map(|local| local.name.as_str())),
            }
        };
        // The name may come from a module that tyfam has not read.
        let may_exist = || is_missing(Namespace::Value) && context.env.scope(context.scope).lacks_values;
        let found = lookup(context, Namespace::Value, name, span).map_err(explained);
        found.map_err(|fault| if may_exist() { fault.consequent() } else { fault })
    }

    pub(super) fn constructor(&self, expr: &Expr) -> Outcome<Head> {
        match self.resolve(expr)? {
            Referent::Global(head) if self.store.sort(head) == Sort::Constructor => Ok(head),
            _ => Err(Fault::new(expr.span, "this is not a constructor that tyfam has read").consequent()),
        }
    }

    /// Whether the expression is the Prelude's name, and not another that is spelled so.
    pub(super) fn is_standard(&self, expr: &Expr, name: &str) -> bool {
        let standard = || self.kinder.context.env.standard("Prelude", Namespace::Value, name);
        matches!(&*expr.form, ExprForm::Name(written) if written == name)
            && matches!(self.resolve(expr), Ok(Referent::Global(head)) if Some(head) == standard())
    }

    fn chain(&self, operators: &[Expr]) -> Outcome<Chain> {
        let mut fixities: Vec<(Fixity, Span)> = Vec::new();
        for operator in operators {
            if let (ExprForm::Standard("-"), Some(&(before, place))) = (&*operator.form, fixities.last())
                && before.precedence >= NEGATION
            {
                let fault = Fault::new(operator.span, "a negation needs parentheses here");
                return Err(fault.label(place, format!("this is `{before}`")));
            }
            let fixity = match self.resolve(operator)? {
                Referent::Local(local) => local.fixity,
                Referent::Global(head) => self.store.constant(head).fixity,
            };
            fixities.push((fixity, operator.span));
        }
        fixity::resolve(&fixities)
    }

    /// An operator chain as nested applications, made by `combine`.
    pub(super) fn associate<T: Clone>(
        &self,
        operands: &[T],
        operators: &[Expr],
        combine: &dyn Fn(&Expr, T, T) -> T,
    ) -> Outcome<T> {
        fn build<T: Clone>(chain: &Chain, at: usize, operands: &[T], combine: &dyn Fn(usize, T, T) -> T) -> T {
            let side = |inner: Option<usize>, beside: usize| match inner {
                Some(inner) => deep(|| build(chain, inner, operands, combine)),
                None => operands[beside].clone(),
            };
            combine(at, side(chain.sides[at].0, at), side(chain.sides[at].1, at + 1))
        }
        if operators.is_empty() {
            return Ok(operands[0].clone());
        }
        let chain = self.chain(operators)?;
        Ok(build(&chain, chain.root, operands, &|at, left, right| combine(&operators[at], left, right)))
    }

    /// A section as an application. Its operator must bind more loosely than those of its operand.
    pub(super) fn section(&self, Section { operator, operand, is_left }: &Section, span: Span) -> Outcome<Expr> {
        let mut operators = if let ExprForm::Infix(_, inner) = &*operand.form { inner.clone() } else { Vec::new() };
        let position = if *is_left { operators.len() } else { 0 };
        operators.insert(position, operator.clone());
        if self.chain(&operators)?.root != position {
            return Err(Fault::new(operand.span, "the operand of this section needs parentheses")
                .label(operator.span, "this binds more tightly"));
        }
        let (operator, operand) = (operator.clone(), operand.clone());
        let applied =
            if *is_left { operator.apply(operand) } else { Expr::standard("flip", [operator, operand], span) };
        Ok(Expr { span, ..applied })
    }
}
