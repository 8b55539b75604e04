//! The commands that ask. None changes the session.

mod answer;
mod browse;
mod compare;
mod declarations;
mod info;
mod kinds;
mod profile;
mod proofs;
mod reduce;
mod solve;
mod step;
mod terms;
mod trace;
mod unify;
mod written;

pub(super) use browse::{browse, confirm};
pub(super) use compare::compare;
pub(super) use info::info;
pub(super) use kinds::{kind, total, well_formed};
pub(super) use profile::profile;
pub(super) use proofs::coerce;
pub(super) use reduce::{normal_form, reduce};
pub(super) use solve::solve;
pub(super) use step::all_steps;
pub(crate) use step::{Move, StepView};
pub(super) use terms::{elaborate, evaluate, type_of};
pub(super) use unify::unify;
pub(super) use written::{core, proof, run};

use super::loading::{Script, World};
use super::{Session, Settings};
use crate::declare::{Context, Kinder};
use crate::env::{Scheme, Semantics};
use crate::report::{Block, Report, Tone, Tree};
use crate::syntax::ast::TypeExpr;
use crate::syntax::term_ast::WHOLE_PATTERN;
use crate::syntax::{Dialect, Fault, FileId, Outcome, Span, Token, lex, parser};
use crate::types::{Head, MAX_PRINTED, Printer, Store, TooLarge, Type};

/// One command's argument, and all that it may read.
pub(super) struct Ask<'a> {
    pub context: Context<'a>,
    pub store: &'a Store,
    pub printer: Printer<'a>,
    pub settings: &'a Settings,
    pub script: &'a Script,
    pub world: &'a World,
    line: &'a str,
    start: usize,
    file: FileId,
}

impl From<TooLarge> for Fault {
    fn from(_: TooLarge) -> Self {
        let most = crate::report::prose::number(MAX_PRINTED as u64);
        Fault::unplaced(format!("the result has more than {most} characters, which is the most that tyfam prints"))
            .at_limit()
    }
}

impl Session {
    /// Asks about `line[start..]`, then drops all that asking made.
    pub(super) fn ask<T>(
        &mut self,
        semantics: Semantics,
        line: &str,
        start: usize,
        action: impl FnOnce(&Ask) -> Outcome<T>,
    ) -> Result<T, Box<Report>> {
        let (position, budget, length) = (self.world(semantics), self.budget(), self.script.length());
        let (file, mark) = (self.script.sources.add("<prompt>", line), self.store.mark());
        let (store, world) = (&self.store, &self.worlds[position]);
        let context = Context { store, env: &world.env, scope: world.prompt, budget: &budget };
        let mut printer = context.printer();
        printer.shows_kinds = self.settings.print_kinds;
        let outcome = action(&Ask {
            context,
            store,
            printer,
            settings: &self.settings,
            script: &self.script,
            world,
            line,
            start,
            file,
        });
        let outcome = outcome.map_err(|fault| Box::new(self.refusal(fault)));
        self.store.release(mark);
        self.script.truncate(length);
        outcome
    }
}

impl Ask<'_> {
    pub fn argument(&self) -> &str {
        self.line[self.start..].trim()
    }

    pub fn span(&self) -> Span {
        Span::new(self.file, self.line.len() - self.line[self.start..].trim_start().len(), self.line.len())
    }

    pub fn tokens(&self, is_core: bool) -> Vec<Token> {
        let magic_hash = !is_core && self.script.own_units().any(|(_, unit)| unit.dialect.magic_hash);
        lex(self.line, self.start, self.file, Dialect { core: is_core, magic_hash, ..Dialect::default() })
    }

    /// The argument as `[P =>] T`. Its variables get their names before any that a reduction makes.
    pub fn scheme(&self, kind: Option<Type>) -> Outcome<Scheme> {
        self.checked(&parser::type_expr(&self.tokens(false))?, kind)
    }

    fn checked(&self, written: &TypeExpr, kind: Option<Type>) -> Outcome<Scheme> {
        let scheme = Kinder::new(self.context).query(written, kind)?;
        let written = scheme.variables.iter().filter(|(_, how)| *how != crate::types::Visibility::Inferred);
        written.for_each(|&(variable, _)| _ = self.printer.variable(variable));
        Ok(scheme)
    }

    /// The argument as `[P =>] A ~ B`.
    pub fn equality(&self) -> Outcome<(Scheme, Type, Type)> {
        let scheme = self.checked(&parser::equality(&self.tokens(false))?, None)?;
        let (left, right) = self.store.as_equality(scheme.body).ok_or_else(|| {
            Fault::new(self.span(), "expected an equality, `A ~ B`").help("a side with `forall` needs parentheses")
        })?;
        Ok((scheme, left, right))
    }

    /// The argument as one name, which may be an operator in parentheses.
    pub fn name(&self) -> &str {
        let name = self.argument();
        name.strip_prefix('(')
            .and_then(|inner| inner.strip_suffix(')'))
            .filter(|inner| crate::syntax::name::is_operator(inner))
            .unwrap_or(name)
    }

    /// What the user has loaded and declared that is still in scope; or else the paper's examples.
    pub fn own_heads(&self) -> Vec<Head> {
        let (env, store) = (self.context.env, self.store);
        let mut scopes: Vec<_> =
            self.script.own_units().map(|(position, _)| self.world.declared[position].scope).collect();
        if scopes.iter().all(|&scope| env.scope(scope).own.is_empty()) {
            scopes.extend(env.modules.get("Examples").map(|module| module.scope));
        }
        let own = scopes.into_iter().flat_map(|scope| &env.scope(scope).own);
        own.filter(|&&(namespace, head)| {
            env.lookup(self.context.scope, namespace, &store.name(head)).found() == Some(head)
        })
        .map(|&(_, head)| head)
        .filter(|&head| !store.name(head).starts_with(WHOLE_PATTERN))
        .collect()
    }

    pub fn show_tree(&self, report: &mut Report, tree: Tree) {
        let is_cut = tree.is_cut();
        report.push(Block::Tree(tree));
        if is_cut && self.settings.depth < 100 {
            report.say(Tone::Aside, format!("`:set depth {}` shows more.", (self.settings.depth * 2).min(100)));
        }
    }
}
