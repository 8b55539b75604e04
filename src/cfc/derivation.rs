//! The derivation that the kernel writes down as it checks, and the words of its judgments.

use super::check_coercion::{Proposition, Proved};
use super::{Axiom, Coercion, Form, Kernel};
use crate::report::Tree;
use crate::types::{Type, Unification, Unifier, Visibility};

/// The rules that the paper lacks.
pub(super) const EXTENSIONS: [&str; 17] = [
    "T_App",
    "T_Literal",
    "C_AppCo",
    "C_Left",
    "C_Right",
    "C_Builtin",
    "E_Literal",
    "E_Global",
    "E_Case",
    "E_LetRec",
    "S_Global",
    "S_LetRec",
    "S_Case",
    "S_Match",
    "S_KPush",
    "S_Prim",
    "S_String",
];

/// No derivation shows more judgments than this, however deep it is asked to go.
const MAX_JUDGMENTS: usize = 2000;

pub(super) fn label(rule: &str) -> String {
    if EXTENSIONS.contains(&rule) { format!("{rule} (extension)") } else { rule.into() }
}

/// What a kernel writes down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Derivations {
    #[default]
    None,
    /// To this depth.
    Typing(usize),
    /// A coercion read as a derivation of `⇝`, to this depth.
    Rewriting(usize),
}

#[derive(Default)]
pub(super) struct Derivation {
    style: Derivations,
    finished: Vec<Tree>,
    /// The premises so far of each judgment that is open and shown; `None` if they are of no interest.
    open: Vec<Option<Vec<Tree>>>,
    /// How many judgments are open beneath those.
    hidden: usize,
    written: usize,
}

impl Derivation {
    /// Opens a judgment, if there is room to show it.
    fn show(&mut self, shows_premises: bool) -> bool {
        let (Derivations::Typing(depth) | Derivations::Rewriting(depth)) = self.style else { return false };
        let has_room = self.open.len() < depth && self.written < MAX_JUDGMENTS;
        match self.open.last_mut() {
            Some(None) => return false,
            Some(Some(siblings)) if !has_room => {
                siblings.extend(siblings.last().is_none_or(|last| !last.rule.is_empty()).then(Tree::elided));
                return false;
            }
            _ => self.open.push(shows_premises.then(Vec::new)),
        }
        self.written += 1;
        true
    }

    fn close(&mut self, judgment: String, rule: &str) {
        let premises = self.open.pop().flatten().unwrap_or_default();
        let siblings = self.open.last_mut().and_then(Option::as_mut).unwrap_or(&mut self.finished);
        siblings.push(Tree { premises, ..Tree::leaf(judgment, label(rule)) });
    }

    fn is_rewriting(&self) -> bool {
        matches!(self.style, Derivations::Rewriting(_))
    }
}

impl Kernel<'_> {
    pub fn write(&mut self, style: Derivations) {
        self.derivation = Derivation { style, ..Derivation::default() };
    }

    /// The derivations written since this was last asked.
    pub fn take_derivations(&mut self) -> Vec<Tree> {
        std::mem::take(&mut self.derivation.finished)
    }

    /// Starts on a judgment's premises.
    #[inline]
    pub(super) fn begin(&mut self, shows_premises: bool) {
        if self.derivation.hidden > 0 || !self.derivation.show(shows_premises) {
            self.derivation.hidden += 1;
        }
    }

    /// Ends the judgment that was begun last.
    #[inline]
    pub(super) fn conclude(&mut self, rule: &'static str, judgment: impl FnOnce(&Self) -> String) {
        self.by(rule);
        match self.derivation.hidden.checked_sub(1) {
            Some(hidden) => self.derivation.hidden = hidden,
            None => {
                let judgment = judgment(self);
                self.derivation.close(judgment, rule);
            }
        }
    }

    /// A premise with none of its own.
    #[inline]
    pub(super) fn note(&mut self, rule: &'static str, judgment: impl FnOnce(&Self) -> String) {
        self.begin(false);
        self.conclude(rule, judgment);
    }

    /// Read as `⇝`, an axiom is `RTop`, and any other coercion is something that the context assumes.
    #[inline]
    pub(super) fn begin_coercion(&mut self, coercion: &Coercion) {
        self.begin(!self.derivation.is_rewriting() || matches!(coercion.form(), Form::Axiom(_)));
    }

    #[inline]
    pub(super) fn conclude_coercion(&mut self, rule: &'static str, coercion: &Coercion, proved: Proved) {
        match self.derivation.hidden {
            0 => self.write_coercion(rule, coercion, proved),
            _ => self.conclude(rule, |_| String::new()),
        }
    }

    #[cold]
    fn write_coercion(&mut self, rule: &'static str, coercion: &Coercion, proved: Proved) {
        self.arrange_premises(coercion);
        if !self.derivation.is_rewriting() {
            return self.conclude(rule, |kernel| {
                let proposition = kernel.show_proposition(proved.proposition(kernel.store));
                format!("`{} : {proposition}`", kernel.writer().show_coercion(coercion))
            });
        }
        let step = |kernel: &Self| kernel.show_step(proved.proposition(kernel.store));
        match coercion.form() {
            Form::Axiom(used) if rule == "C_Axiom" => {
                self.conclude("RTop", |kernel| format!("{} by #{}", step(kernel), used.index))
            }
            Form::Axiom(_) => self.conclude(rule, step),
            _ => self.conclude("assumed", step),
        }
    }

    /// What keeps an axiom from conflict comes first, as it is short. A congruence is printed without the reflexivity of
    /// its hidden arguments, and so is its derivation.
    fn arrange_premises(&mut self, coercion: &Coercion) {
        let Some(Some(premises)) = self.derivation.open.last_mut() else { return };
        premises.sort_by_key(|premise| !premise.rule.starts_with("NC_"));
        if let Form::Constructor(head, parts) | Form::Family(head, parts) = coercion.form()
            && premises.len() == parts.len()
            && !self.printer.shows_kinds
        {
            let mut parts = parts.iter().zip(self.store.visibilities(self.store.constant(*head).kind));
            let is_shown = |(part, how): (&Coercion, _)| how == Visibility::Required || part.as_refl().is_none();
            premises.retain(|_| parts.next().is_none_or(is_shown));
        }
    }

    /// `RTop` has the reductions themselves as its premises, with no `A_Cons` between.
    #[inline]
    pub(super) fn begin_resolution(&mut self) {
        if !self.derivation.is_rewriting() {
            self.begin(true);
        }
    }

    #[inline]
    pub(super) fn conclude_resolution(&mut self, proof: &Coercion, proved: Proved) {
        if self.derivation.is_rewriting() {
            return;
        }
        self.conclude("A_Cons", |kernel| {
            let ((application, value), printer) = (proved.proposition(kernel.store), kernel.printer);
            let variables = kernel.store.variables(&[application, value]);
            let mut name = String::from("r");
            while variables.iter().any(|&variable| printer.variable(variable) == name) {
                name.push('\'');
            }
            let (value, proof) = (printer.show(value), kernel.writer().within(20).show_coercion(proof));
            format!("`({value} | {proof}) : ({name} | {} ~ {name})`", printer.show(application))
        });
    }

    pub(super) fn show_proposition(&self, (left, right): Proposition) -> String {
        self.printer.show(self.store.equality(left, right))
    }

    pub(super) fn show_step(&self, (from, to): Proposition) -> String {
        format!("`{} ⇝ {}`", self.printer.show(from), self.printer.show(to))
    }

    /// Why `unify` fails. A pattern's variables are its own, so they take no names from the reader's.
    pub(super) fn show_apartness(&self, Axiom { family, patterns, .. }: &Axiom, arguments: &[Type]) -> String {
        let (own, mut unifier) = (self.store.variables(patterns), Unifier::new(self.store));
        unifier.prefer(own.iter().copied());
        let show = |ty| match self.store.variables(&[ty]).is_subset(&own) {
            true => self.printer.anew().show(ty),
            false => self.printer.show(ty),
        };
        match unifier.unify(patterns, arguments) {
            Unification::Clash(one, other) if show(one) == show(other) => {
                let (one, other) = self.printer.contrast(one, other);
                format!("`{other}` is apart from `{one}`")
            }
            Unification::Clash(one, other) => {
                let [patterns, arguments] = [patterns, arguments].map(|all| self.store.visible(*family, all));
                let what = if self.store.are_apart(&patterns, &arguments) { "" } else { "the kind " };
                format!("{what}`{}` is apart from `{}`", show(other), show(one))
            }
            Unification::Infinite(blamed) => {
                let mut theirs = unifier.bound().iter().copied().filter(|unknown| !own.contains(unknown));
                let unknown = theirs.find(|&unknown| unifier.is_same(unknown, blamed)).unwrap_or(blamed);
                format!("`{}` fails the occurs check", show(self.store.equality(unknown, unifier.unroll_once(unknown))))
            }
            Unification::Unifiable => "it does not match".into(),
        }
    }
}
