//! `Γ ⊢ γ : φ` (Fig. 5).

use super::check_axiom::Instance;
use super::kernel::{Judged, Known, at, refuse, require};
use super::{Binding, Coercion, Form, Kernel};
use crate::report::prose::count;
use crate::types::{Head, Sort, Store, Type, Types, Unification, Visibility};

/// `τ ~ σ`
pub(super) type Proposition = (Type, Type);

/// What a coercion proves. An axiom's `F τ̄ ~ σ` stays in pieces: to intern every application of a long proof would
/// cost more than all the rest of its check.
#[derive(Clone, Copy)]
pub(super) enum Proved<'p> {
    Equality(Proposition),
    Reduction(Head, &'p [Type], Type),
}

impl Proved<'_> {
    pub fn proposition(self, store: &Store) -> Proposition {
        match self {
            Proved::Equality(proposition) => proposition,
            Proved::Reduction(family, arguments, value) => (store.family(family, arguments), value),
        }
    }
}

/// A [`Proved`] that is kept. With no family, `left` is the one type on the left.
pub(super) struct Lemma {
    /// Holding it keeps its place from being used again.
    _coercion: Coercion,
    family: Option<Head>,
    left: Types,
    right: Type,
}

/// A coercion whose parts are being checked.
struct Open<'c> {
    coercion: &'c Coercion,
    checked_parts: usize,
    scope: usize,
    instance: Option<Instance<'c>>,
}

#[inline]
fn is_worth_remembering(coercion: &Coercion) -> bool {
    coercion.is_shared() && coercion.form().part(0).is_some()
}

impl Kernel<'_> {
    pub fn coercion(&mut self, coercion: &Coercion) -> Judged<Proposition> {
        let scope = self.trail.len();
        self.derive(coercion).inspect_err(|_| self.leave(scope))
    }

    /// Parts are checked first, from a stack on the heap, and a shared one only once.
    fn derive(&mut self, whole: &Coercion) -> Judged<Proposition> {
        let (mut premises, mut images, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        let (mut waiting, mut current) = (Vec::new(), at(whole.place(), self.open(whole, &mut images))?);
        loop {
            let proved = match current.coercion.form().part(current.checked_parts) {
                Some(part) => {
                    if current.instance.is_some() {
                        self.begin_resolution();
                    }
                    let Some(known) = self.recall(part, &mut arguments) else {
                        let inner = at(part.place(), self.open(part, &mut images))?;
                        waiting.push(std::mem::replace(&mut current, inner));
                        continue;
                    };
                    known
                }
                None => {
                    let concluded = match &current.instance {
                        Some(instance) => self.close_axiom(instance, &mut images, &mut arguments),
                        None => self.close(&current, &mut premises),
                    };
                    let (rule, proved) = at(current.coercion.place(), concluded)?;
                    self.conclude_coercion(rule, current.coercion, proved);
                    self.remember(current.coercion, proved);
                    let Some(outer) = waiting.pop() else { return Ok(proved.proposition(self.store)) };
                    current = outer;
                    proved
                }
            };
            match &current.instance {
                Some(instance) => self.resolution(instance, current.checked_parts, proved, &mut images)?,
                None => premises.push(proved.proposition(self.store)),
            }
            current.checked_parts += 1;
        }
    }

    #[inline]
    fn remember(&mut self, coercion: &Coercion, proved: Proved) {
        if is_worth_remembering(coercion) {
            let (family, left, right) = match proved {
                Proved::Equality((left, right)) => (None, Types::from_slice(&[left]), right),
                Proved::Reduction(family, arguments, value) => (Some(family), Types::from_slice(arguments), value),
            };
            self.propositions.insert(coercion.place(), Lemma { _coercion: coercion.clone(), family, left, right });
            self.trail.push(Known::Proposition(coercion.place()));
        }
    }

    #[inline]
    fn recall<'p>(&mut self, coercion: &Coercion, arguments: &'p mut Vec<Type>) -> Option<Proved<'p>> {
        let Lemma { family, left, right, .. } =
            is_worth_remembering(coercion).then(|| self.propositions.get(&coercion.place()))??;
        left[..].clone_into(arguments);
        let known = family
            .map_or_else(|| Proved::Equality((left[0], *right)), |family| Proved::Reduction(family, arguments, *right));
        self.begin_coercion(coercion);
        self.conclude_coercion("as above", coercion, known);
        Some(known)
    }

    /// The premises that come before the parts.
    #[inline]
    fn open<'c>(&mut self, coercion: &'c Coercion, images: &mut Vec<Type>) -> Judged<Open<'c>> {
        self.begin_coercion(coercion);
        let scope = self.trail.len();
        let instance = match coercion.form() {
            Form::Forall(variable, _) => self.bind(Binding::Type(*variable)).map(|()| None)?,
            Form::Axiom(used) => Some(self.open_axiom(used, images)?),
            _ => None,
        };
        Ok(Open { coercion, checked_parts: 0, scope, instance })
    }

    /// The conclusion of any rule but `C_Axiom`, from the last of the premises.
    fn close(&mut self, open: &Open, premises: &mut Vec<Proposition>) -> Judged<(&'static str, Proved<'static>)> {
        if let Form::Forall(..) = open.coercion.form() {
            self.leave(open.scope);
        }
        let own = premises.split_off(premises.len() - open.checked_parts);
        self.coercion_rule(open.coercion.form(), &own).map(|(rule, proposition)| (rule, Proved::Equality(proposition)))
    }

    fn coercion_rule(&mut self, form: &Form, premises: &[Proposition]) -> Judged<(&'static str, Proposition)> {
        let (store, printer) = (self.store, self.printer);
        let both = |build: &dyn Fn(&[Type]) -> Type| {
            let (lefts, rights): (Types, Types) = premises.iter().copied().unzip();
            (build(&lefts), build(&rights))
        };
        Ok(match (form, premises) {
            (&Form::Refl(ty), []) => {
                self.proper("C_Refl", ty)?;
                ("C_Refl", (ty, ty))
            }
            (Form::Sym(_), &[(left, right)]) => ("C_Sym", (right, left)),
            (Form::Trans(..), &[(left, end), (start, right)]) => {
                require(end == start, "C_Trans", || {
                    let (end, start) = printer.contrast(end, start);
                    format!("the first coercion ends at `{end}`, but the second starts at `{start}`")
                })?;
                ("C_Trans", (left, right))
            }
            (&Form::Constructor(head, _), _) => {
                self.is_constant(head, premises)?;
                ("C_App", both(&|sides| store.construct(head, sides)))
            }
            (Form::Function(..), _) => ("C_Fun", both(&|sides| store.arrow(sides[0], sides[1]))),
            (&Form::Family(family, _), _) => {
                self.has_arity("C_Fam", family, premises.len())?;
                ("C_Fam", both(&|sides| store.family(family, sides)))
            }
            (&Form::Forall(variable, _), _) => {
                ("C_Forall", both(&|sides| store.forall(Visibility::Specified, variable, sides[0])))
            }
            (Form::Qualified(_), _) => {
                ("C_Qual", both(&|sides| store.qualified(&[store.equality(sides[0], sides[1])], sides[2])))
            }
            (&Form::Nth(position, _), &[whole]) => self.nth(position, whole)?,
            (&Form::Instantiate(_, ty), &[(left, right)]) => {
                ("C_Inst", (self.specialise("C_Inst", left, ty)?, self.specialise("C_Inst", right, ty)?))
            }
            (&Form::Variable(variable), []) => ("C_Var", self.assumed(variable)?),
            (Form::Apply(..), _) => ("C_AppCo", both(&|sides| store.app(sides[0], sides[1]))),
            (Form::Left(_), &[whole]) => ("C_Left", self.halves("C_Left", whole)?[0]),
            (Form::Right(_), &[whole]) => ("C_Right", self.halves("C_Right", whole)?[1]),
            _ => unreachable!("each part gives one premise, and `check_axiom` concludes an axiom"),
        })
    }

    /// `H : n`. With higher kinds, a constant may have fewer arguments than it takes, but not more.
    fn is_constant(&self, head: Head, arguments: &[Proposition]) -> Judged<()> {
        let (store, name, mut kind) = (self.store, || self.printer.head(head), self.store.constant(head).kind);
        require(!matches!(store.sort(head), Sort::Family | Sort::Synonym), "C_App", || {
            format!("`{}` is not a type constant", name())
        })?;
        for (position, &(argument, _)) in arguments.iter().enumerate() {
            let is_final =
                |(result, _)| ![Head::ARROW, Head::ANY].contains(&result) && store.sort(result) == Sort::Data;
            require(head == Head::ANY || !store.as_constructed(kind).is_some_and(is_final), "C_App", || {
                let written = store.visible(head, &vec![Type::ANY; position]).len();
                format!("`{}` takes {}", name(), count(written, "argument"))
            })?;
            kind = store.applied_kind(kind, &[argument]);
        }
        Ok(())
    }

    /// `c : φ ∈ Γ`
    fn assumed(&self, variable: Type) -> Judged<Proposition> {
        if let Some(&Binding::Coercion(_, assumed)) = self.context.get(&variable)
            && let Some(proposition) = self.store.as_equality(assumed)
        {
            return Ok(proposition);
        }
        refuse("C_Var", format!("`{}` is not a coercion variable in scope", self.store.variable_name(variable)))
    }

    /// `C_Nth`, `C_NthArrow` and `C_NthQual`. A family's application has no parts: families are not injective.
    fn nth(&self, position: usize, (left, right): Proposition) -> Judged<(&'static str, Proposition)> {
        let store = self.store;
        let parts = |ty| match (store.as_qualified(ty), store.as_constructed(ty)) {
            (Some((context, body)), _) => {
                store.as_equality(context).map(|(left, right)| (None, Types::from_slice(&[left, right, body])))
            }
            (_, constructed) => {
                constructed.map(|(head, arguments)| (Some((head, arguments.len())), store.visible(head, &arguments)))
            }
        };
        let (rule, lefts, rights) = match parts(left).zip(parts(right)).filter(|(left, right)| left.0 == right.0) {
            Some(((None, lefts), (_, rights))) => ("C_NthQual", lefts, rights),
            Some(((Some((Head::ARROW, 2)), lefts), (_, rights))) => ("C_NthArrow", lefts, rights),
            Some(((_, lefts), (_, rights))) => ("C_Nth", lefts, rights),
            None => {
                let proved = self.show_proposition((left, right));
                return refuse(
                    "C_Nth",
                    format!("both sides must apply one type constant, but the coercion proves `{proved}`"),
                );
            }
        };
        match lefts.get(position).zip(rights.get(position)) {
            Some((&left, &right)) => Ok((rule, (left, right))),
            None => refuse(
                rule,
                format!("`{}` has {}, counted from 0", self.printer.show(left), count(lefts.len(), "part")),
            ),
        }
    }

    fn halves(&self, rule: &'static str, (left, right): Proposition) -> Judged<[Proposition; 2]> {
        match self.store.as_app(left).zip(self.store.as_app(right)) {
            Some(((f, a), (g, b))) => Ok([(f, g), (a, b)]),
            None => refuse(
                rule,
                format!(
                    "both sides must be applications, but the coercion proves `{}`",
                    self.show_proposition((left, right))
                ),
            ),
        }
    }

    /// `σ[τ/α]`, for `∀α. σ` and `Γ ⊢ τ type`.
    pub(super) fn specialise(&mut self, rule: &'static str, forall: Type, ty: Type) -> Judged<Type> {
        let Some((_, kind)) = self.store.as_forall(forall) else {
            return refuse(rule, format!("`{}` is not a `forall` type", self.printer.show(forall)));
        };
        self.proper(rule, ty)?;
        // There are no casts between kinds, so one that an assumption might make equal is let through.
        let clashes = matches!(self.store.unify(&[kind], &[self.store.kind_of(ty)]), Unification::Clash(..));
        require(!clashes, rule, || {
            format!("`{}` must have kind `{}`", self.printer.show(ty), self.printer.show(kind))
        })?;
        Ok(self.store.specialise(forall, ty))
    }
}
