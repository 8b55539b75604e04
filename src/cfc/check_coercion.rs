//! `Γ ⊢ γ : φ` (Fig. 5).

use super::kernel::{Derivations, Judged, Known, at, refuse};
use super::{AxiomUse, Binding, Coercion, Form, Kernel};
use crate::report::Tree;
use crate::report::prose::count;
use crate::types::{Computed, Head, Sort, Type, Types, Unification, Visibility};

/// `τ ~ σ`
pub(super) type Proposition = (Type, Type);

enum Task<'c> {
    Enter(&'c Coercion),
    /// How many propositions and how much of the trail there were before its premises.
    Conclude(&'c Coercion, usize, usize),
}

impl Kernel<'_> {
    /// Premises are judged first, from an explicit stack, and a shared coercion once.
    pub fn coercion(&mut self, coercion: &Coercion) -> Judged<Proposition> {
        let (mut tasks, mut proved) = (vec![Task::Enter(coercion)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(part) => {
                    if let Some(&(_, known)) =
                        Some(part).filter(|part| part.is_shared()).and_then(|part| self.propositions.get(&part.place()))
                    {
                        self.begin_coercion(part);
                        self.conclude_coercion(
                            part,
                            if part.as_refl().is_some() { "C_Refl" } else { "as above" },
                            known,
                        );
                        proved.push(known);
                        continue;
                    }
                    self.begin_coercion(part);
                    tasks.push(Task::Conclude(part, proved.len(), self.trail.len()));
                    if let Form::Forall(variable, _) = part.form() {
                        at(part.place(), self.bind(Binding::Type(*variable)))?;
                    }
                    let first = tasks.len();
                    part.form().each_part(|premise| tasks.push(Task::Enter(premise)));
                    tasks[first..].reverse();
                }
                Task::Conclude(part, first, scope) => {
                    if matches!(part.form(), Form::Forall(..)) {
                        self.leave(scope);
                    }
                    let (rule, proposition) = at(part.place(), self.coercion_rule(part.form(), &proved[first..]))?;
                    self.conclude_coercion(part, rule, proposition);
                    proved.truncate(first);
                    proved.push(proposition);
                    if part.is_shared() && !matches!(part.form(), Form::Variable(_)) {
                        self.propositions.insert(part.place(), (part.clone(), proposition));
                        self.trail.push(Known::Proposition(part.place()));
                    }
                }
            }
        }
        Ok(proved[0])
    }

    /// A derivation of `⇝` has no use for the structural rules.
    fn is_shown(&self, coercion: &Coercion) -> bool {
        !matches!(self.derivations, Derivations::Rewriting(_))
            || matches!(coercion.form(), Form::Axiom(_) | Form::Variable(_))
    }

    fn begin_coercion(&mut self, coercion: &Coercion) {
        if self.is_shown(coercion) {
            self.begin();
        }
    }

    fn conclude_coercion(&mut self, coercion: &Coercion, rule: &'static str, (left, right): Proposition) {
        if !matches!(self.derivations, Derivations::Rewriting(_)) {
            return self.conclude(rule, |kernel| {
                format!("`{} : {}`", kernel.writer().show_coercion(coercion), kernel.show_proposition((left, right)))
            });
        }
        let step = |kernel: &Self| format!("`{} ⇝ {}`", kernel.printer.show(left), kernel.printer.show(right));
        match coercion.form() {
            Form::Axiom(used) if rule == "C_Axiom" => {
                self.conclude("RTop", |kernel| format!("{} by #{}", step(kernel), used.index))
            }
            Form::Axiom(_) => self.conclude(rule, step),
            Form::Variable(_) => self.conclude("assumed", step),
            _ => {}
        }
    }

    pub(super) fn show_proposition(&self, (left, right): Proposition) -> String {
        self.printer.show(self.store.equality(left, right))
    }

    fn coercion_rule(&mut self, form: &Form, premises: &[Proposition]) -> Judged<(&'static str, Proposition)> {
        let store = self.store;
        let both = |build: &dyn Fn(&[Type]) -> Type| {
            let (lefts, rights): (Types, Types) = premises.iter().copied().unzip();
            (build(&lefts), build(&rights))
        };
        Ok(match *form {
            Form::Refl(ty) => ("C_Refl", self.proper("C_Refl", ty).map(|()| (ty, ty))?),
            Form::Sym(_) => ("C_Sym", (premises[0].1, premises[0].0)),
            Form::Trans(..) if premises[0].1 == premises[1].0 => ("C_Trans", (premises[0].0, premises[1].1)),
            Form::Trans(..) => {
                let (end, start) = self.printer.contrast(premises[0].1, premises[1].0);
                return refuse(
                    "C_Trans",
                    format!("the first coercion ends at `{end}`, but the second starts at `{start}`"),
                );
            }
            Form::Constructor(head, _) if matches!(store.sort(head), Sort::Family | Sort::Synonym) => {
                return refuse("C_App", format!("`{}` is not a type constant", self.printer.head(head)));
            }
            Form::Constructor(head, _) => ("C_App", both(&|sides| store.construct(head, sides))),
            Form::Function(..) => ("C_Fun", both(&|sides| store.arrow(sides[0], sides[1]))),
            Form::Family(family, _) => {
                self.has_arity("C_Fam", family, premises.len())?;
                ("C_Fam", both(&|sides| store.family(family, sides)))
            }
            Form::Forall(variable, _) => {
                ("C_Forall", both(&|sides| store.forall(Visibility::Specified, variable, sides[0])))
            }
            Form::Qualified(_) => {
                ("C_Qual", both(&|sides| store.qualified(&[store.equality(sides[0], sides[1])], sides[2])))
            }
            Form::Nth(position, _) => self.nth(position, premises[0])?,
            Form::Instantiate(_, ty) => {
                let (left, right) = premises[0];
                ("C_Inst", (self.specialise("C_Inst", left, ty)?, self.specialise("C_Inst", right, ty)?))
            }
            Form::Variable(variable) => match self.context.get(&variable) {
                Some(&Binding::Coercion(_, assumed)) => {
                    ("C_Var", store.as_equality(assumed).unwrap_or((assumed, assumed)))
                }
                _ => {
                    return refuse(
                        "C_Var",
                        format!("`{}` is not a coercion variable in scope", self.printer.show(variable)),
                    );
                }
            },
            Form::Axiom(ref used) => self.axiom(used, premises)?,
            Form::Apply(..) => ("C_AppCo", both(&|sides| store.app(sides[0], sides[1]))),
            Form::Left(_) => ("C_Left", self.halves("C_Left", premises[0])?[0]),
            Form::Right(_) => ("C_Right", self.halves("C_Right", premises[0])?[1]),
        })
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
        if let Unification::Clash(..) = self.store.unify(&[kind], &[self.store.kind_of(ty)]) {
            return refuse(rule, format!("`{}` must have kind `{}`", self.printer.show(ty), self.printer.show(kind)));
        }
        Ok(self.store.specialise(forall, ty))
    }

    /// `(σ | γ) : (α | F τ̄ ~ α)` over the derivation of `γ`.
    fn resolution(&self, proof: Tree, variable: Type, (application, value): Proposition) -> Tree {
        if proof.rule.is_empty() || matches!(self.derivations, Derivations::Rewriting(_)) {
            return proof;
        }
        let (name, application) = (self.store.variable_name(variable), self.printer.show(application));
        let judgment = format!("`{}` resolves `({name} | {application} ~ {name})`", self.printer.show(value));
        Tree { premises: vec![proof], ..Tree::leaf(judgment, "A_Cons") }
    }

    /// `C_Axiom`, with `A_Nil` and `A_Cons` for its resolutions.
    fn axiom(&mut self, used: &AxiomUse, proved: &[Proposition]) -> Judged<(&'static str, Proposition)> {
        let (store, index) = (self.store, used.index as usize);
        used.types.iter().try_for_each(|&ty| self.proper("C_Axiom", ty))?;
        let builtin = store.constant(used.family).builtin;
        if let Some(builtin) = builtin {
            self.has_arity("C_Builtin", used.family, used.types.len())?;
            let application = store.family(used.family, &used.types);
            return match builtin.compute(store, &used.types) {
                Computed::Value(value) if index == 0 && proved.is_empty() => Ok(("C_Builtin", (application, value))),
                Computed::Value(_) => {
                    refuse("C_Builtin", "a built-in family has the one axiom #0, with no resolutions".into())
                }
                _ => refuse("C_Builtin", format!("`{}` does not compute", self.printer.show(application))),
            };
        }
        let signature = self.family("C_Axiom", used.family)?;
        let name = |kernel: &Self| format!("{}#{index}", kernel.printer.head(used.family));
        let Some(equation) = signature.declared.equations.get(index) else {
            return refuse("C_Axiom", format!("there is no equation `{}`", name(self)));
        };
        if used.types.len() != equation.variables.len() {
            return refuse("C_Axiom", format!("`{}` takes {}", name(self), count(equation.written_variables, "type")));
        }
        if proved.len() != equation.assumptions.len() {
            let rule = if proved.len() > equation.assumptions.len() { "A_Nil" } else { "A_Cons" };
            return refuse(rule, format!("`{}` takes {}", name(self), count(equation.assumptions.len(), "resolution")));
        }
        let (mut variables, mut images) = (equation.variables.clone(), used.types.clone());
        let arguments: Types =
            equation.patterns.iter().map(|&pattern| store.instantiate(pattern, &variables, &images)).collect();
        let mut derived = self.take_premises().into_iter();
        self.no_conflict(&signature, index, &arguments)?;
        for ((assumption, &(value, _)), &found) in equation.assumptions.iter().zip(&used.resolutions).zip(proved) {
            self.proper("A_Cons", value)?;
            let needed = (store.instantiate(assumption.application, &variables, &images), value);
            if found != needed {
                let (needed, found) =
                    self.printer.contrast(store.equality(needed.0, needed.1), store.equality(found.0, found.1));
                return refuse("A_Cons", format!("the resolution must prove `{needed}`, but it proves `{found}`"));
            }
            self.by("A_Cons");
            derived
                .next()
                .into_iter()
                .for_each(|proof| self.put_premise(self.resolution(proof, assumption.variable, needed)));
            variables.push(assumption.variable);
            images.push(value);
        }
        self.by("A_Nil");
        Ok((
            "C_Axiom",
            (store.family(used.family, &arguments), store.instantiate(equation.result, &variables, &images)),
        ))
    }
}
