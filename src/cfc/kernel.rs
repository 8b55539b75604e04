//! The state that all judgments share: the context, and the derivation being written.

use super::signature::{Declarations, Signature};
use super::{Coercion, Writer};
use crate::report::Tree;
use crate::types::{Head, Map, Printer, Set, Store, Type};
use std::rc::Rc;

/// `δ ::= α | c:φ | x:τ`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Type(Type),
    Coercion(Type, Type),
    Term(Type, Type),
}

impl Binding {
    pub fn variable(self) -> Type {
        let (Binding::Type(variable) | Binding::Coercion(variable, _) | Binding::Term(variable, _)) = self;
        variable
    }
}

/// The identity of a node of a term or a coercion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(usize);

impl Place {
    pub(super) fn of<T>(node: &Rc<T>) -> Place {
        Place(Rc::as_ptr(node).addr())
    }
}

/// A premise that does not hold.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub rule: &'static str,
    pub premise: String,
    pub place: Option<Place>,
}

pub(super) type Judged<T> = Result<T, Box<Refusal>>;

pub(super) fn refuse<T>(rule: &'static str, premise: String) -> Judged<T> {
    Err(Box::new(Refusal { rule, premise, place: None }))
}

pub(super) fn at<T>(place: Place, judged: Judged<T>) -> Judged<T> {
    judged.map_err(|mut refusal| {
        refusal.place.get_or_insert(place);
        refusal
    })
}

/// The rules that the paper lacks.
const EXTENSIONS: [&str; 17] = [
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

pub(super) fn label(rule: &str) -> String {
    if EXTENSIONS.contains(&rule) { format!("{rule} (extension)") } else { rule.into() }
}

/// What a kernel writes down as it checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derivations {
    None,
    /// To this depth.
    Typing(usize),
    /// A coercion read as a derivation of `⇝`, to this depth.
    Rewriting(usize),
}

/// No derivation shows more judgments than this, however deep it is asked to go.
const MAX_JUDGMENTS: usize = 2000;

pub(super) enum Known {
    Binding(Type),
    Type(Type),
    Proposition(Place),
}

pub(crate) struct Kernel<'a> {
    pub(super) store: &'a Store,
    pub(super) printer: &'a Printer<'a>,
    pub(super) declarations: &'a dyn Declarations,
    pub(super) signature: Map<Head, Rc<Signature>>,
    pub(super) context: Map<Type, Binding>,
    pub(super) valid_types: Set<Type>,
    /// Of shared coercions. Holding each keeps its place from being used again.
    pub(super) propositions: Map<Place, (Coercion, (Type, Type))>,
    /// All that is in the three tables above, so that leaving a scope can forget it.
    pub(super) trail: Vec<Known>,
    /// The families that `E_Assume` has taken to be total.
    pub assumed_total: Vec<Head>,
    pub derivations: Derivations,
    /// The premises derived so far, for the root and for each judgment that is open and shown.
    open: Vec<Vec<Tree>>,
    /// How many judgments are open beneath those.
    hidden: usize,
    written: usize,
    #[cfg(test)]
    pub rules_used: Set<&'static str>,
}

impl<'a> Kernel<'a> {
    pub fn new(printer: &'a Printer<'a>, declarations: &'a dyn Declarations) -> Self {
        Kernel {
            store: printer.store,
            printer,
            declarations,
            signature: Map::default(),
            context: Map::default(),
            valid_types: Set::default(),
            propositions: Map::default(),
            trail: Vec::new(),
            assumed_total: Vec::new(),
            derivations: Derivations::None,
            open: vec![Vec::new()],
            hidden: 0,
            written: 0,
            #[cfg(test)]
            rules_used: Set::default(),
        }
    }

    pub(super) fn writer(&self) -> Writer<'_> {
        Writer::new(self.printer, self.declarations)
    }

    pub(super) fn leave(&mut self, scope: usize) {
        for known in self.trail.drain(scope..) {
            match known {
                Known::Binding(variable) => _ = self.context.remove(&variable),
                Known::Type(ty) => _ = self.valid_types.remove(&ty),
                Known::Proposition(place) => _ = self.propositions.remove(&place),
            }
        }
    }

    /// Judges under more bindings.
    pub(super) fn under<T>(&mut self, bindings: &[Binding], judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let scope = self.trail.len();
        let judged = bindings.iter().try_for_each(|&binding| self.bind(binding)).and_then(|()| judge(self));
        self.leave(scope);
        judged
    }

    /// Tests use this to show that their generators reach every rule.
    #[inline]
    pub(super) fn by(&mut self, _rule: &'static str) {
        #[cfg(test)]
        self.rules_used.insert(_rule);
    }

    /// Starts on a judgment's premises.
    #[inline]
    pub(super) fn begin(&mut self) {
        let (Derivations::Typing(depth) | Derivations::Rewriting(depth)) = self.derivations else {
            self.hidden += 1;
            return;
        };
        if self.hidden == 0 && self.open.len() <= depth && self.written < MAX_JUDGMENTS {
            self.written += 1;
            self.open.push(Vec::new());
            return;
        }
        if let Some(premises) = self
            .open
            .last_mut()
            .filter(|premises| self.hidden == 0 && premises.last().is_none_or(|last| last.judgment != "…"))
        {
            premises.push(Tree::elided());
        }
        self.hidden += 1;
    }

    /// Ends the judgment that was begun last.
    #[inline]
    pub(super) fn conclude(&mut self, rule: &'static str, judgment: impl FnOnce(&Self) -> String) {
        self.by(rule);
        if self.hidden > 0 {
            self.hidden -= 1;
            return;
        }
        let tree = Tree { premises: self.open.pop().unwrap_or_default(), ..Tree::leaf(judgment(self), label(rule)) };
        self.open.last_mut().into_iter().for_each(|premises| premises.push(tree.clone()));
    }

    /// A premise with none of its own.
    #[inline]
    pub(super) fn note(&mut self, rule: &'static str, judgment: impl FnOnce(&Self) -> String) {
        self.begin();
        self.conclude(rule, judgment);
    }

    /// Takes back the premises written so far for the open judgment, if it is shown with them.
    pub(super) fn take_premises(&mut self) -> Vec<Tree> {
        self.open.last_mut().filter(|_| self.hidden == 0).map(std::mem::take).unwrap_or_default()
    }

    pub(super) fn put_premise(&mut self, premise: Tree) {
        let is_repeated = |premises: &&mut Vec<Tree>| {
            premise.judgment == "…" && premises.last().is_some_and(|last| last.judgment == "…")
        };
        self.open
            .last_mut()
            .filter(|premises| !is_repeated(premises))
            .into_iter()
            .for_each(|premises| premises.push(premise.clone()));
    }

    /// The derivations written since this was last asked.
    pub fn take_derivations(&mut self) -> Vec<Tree> {
        (self.hidden, self.written) = (0, 0);
        std::mem::replace(&mut self.open, vec![Vec::new()]).swap_remove(0)
    }
}
