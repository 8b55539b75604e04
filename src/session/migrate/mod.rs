//! `:migrate` (§7): a module's type-level declarations in constrained form.
//!
//! The text is made in two passes. The first wraps families in classes. The second loads that text, and writes in
//! the contexts that loading inferred. A family whose new form is refused, or means something else, is left
//! free-standing, and the passes begin again.

mod contexts;
mod draft;
mod text;

use super::loading::{Event, Role, Source};
use super::{Session, Settings, files};
use crate::env::{Namespace, Semantics};
use crate::report::prose::plain;
use crate::report::{Report, Status, Tone};
use crate::syntax::{Fault, Files, Name, Outcome};
use crate::types::{Map, OrderedMap};
use draft::Draft;
use std::path::PathBuf;
use std::rc::Rc;

const MAX_ROUNDS: usize = 12;

/// Each family's equations, printed with their kinds.
type Meanings = Map<Name, Vec<String>>;

impl Session {
    /// A session under `constrained` that has declared these units, inferring every missing guard.
    fn inferring(&self, units: &[Rc<Source>]) -> Session {
        let mut session = Session::new(Settings {
            semantics: Semantics::Constrained,
            infer_constraints: true,
            ..self.settings.clone()
        });
        session.script = self.script.clone();
        session.script.units =
            units.iter().map(|unit| Rc::new(Source { infers_constraints: true, ..(**unit).clone() })).collect();
        session
    }

    /// Loads migrated text in the place of `path`. Its imports infer their guards, as they are not migrated.
    fn trial(&self, path: &std::path::Path, text: &str, infers: bool) -> Session {
        let mut session = self.inferring(&self.script.units[..self.script.opening]);
        session.script.events.clear();
        let read = |reader: &mut super::loading::Reader| {
            reader.root(path, text)?;
            reader.set_inference_of_last(infers);
            Ok(())
        };
        let files = Files::saved(self.script.files.clone(), self.script.folder.clone());
        session.extend(Event::Load(path.into(), session.settings.clone()), files, false, read);
        session
    }

    /// The families that the last units declare or extend.
    fn meanings(&mut self, first_unit: usize) -> Meanings {
        let position = self.world(Semantics::Constrained);
        let (world, store) = (&self.worlds[position], &self.store);
        let own = world.declared[first_unit..].iter().flat_map(|declared| &world.env.scope(declared.scope).own);
        let show = |equation: &Rc<crate::env::Equation>| {
            let mut printer = crate::types::Printer::new(store, |head| store.name(head));
            printer.shows_kinds = true;
            let whole = store.equality(equation.left(store), equation.right);
            let variables: Vec<_> = store.variables(&[whole]).into_iter().collect();
            let anonymous: Vec<_> =
                variables.iter().map(|&variable| store.fresh("v", store.kind_of(variable))).collect();
            printer.show(store.instantiate(whole, &variables, &anonymous))
        };
        let families =
            own.filter(|(namespace, _)| *namespace == Namespace::Type).filter_map(|&(_, head)| world.env.family(head));
        families.map(|family| (store.name(family.head), family.equations.iter().map(show).collect())).collect()
    }

    pub(super) fn migrate(&mut self, argument: &str) -> Outcome<Report> {
        let last_file = self.script.own_units().rfind(|(_, unit)| unit.path.is_some()).map(|(position, _)| position);
        let at_prompt = || {
            self.script
                .own_units()
                .filter(|(_, unit)| unit.role == Role::AtPrompt)
                .map(|(position, _)| position)
                .collect()
        };
        let chosen: Vec<_> = last_file.map_or_else(at_prompt, |position| vec![position]);
        let (Some(&first), Some(&last)) = (chosen.first(), chosen.last()) else {
            return Err(Fault::unplaced("there is nothing to migrate")
                .help("`:load` a module first; an argument to `:migrate` names the file to write"));
        };
        let path =
            self.script.units[last].path.clone().map_or(PathBuf::from("Migrated.hs"), |path| path.with_extension("hs"));
        let mut original = self.inferring(&self.script.units[..=last]);
        let (meanings, mut kept) = (original.meanings(first), OrderedMap::<Name, String>::default());
        let mut draft = Draft::default();
        for _ in 0..MAX_ROUNDS {
            draft = original
                .ask(Semantics::Constrained, "", 0, |ask| Ok(Draft::new(ask, &chosen, &kept)))
                .unwrap_or_default();
            let (mut trial, before) = (self.trial(&path, &draft.text(), true), kept.len());
            let found = trial.meanings(trial.script.units.len() - 1);
            let refusals: Vec<_> = trial
                .own_errors()
                .into_iter()
                .filter_map(|fault| Some((draft.family_at(fault.span().start as usize)?, plain(fault.message()))))
                .collect();
            let changed = draft.wrapped().filter(|name| {
                refusals.is_empty() && found.get(*name).is_some_and(|now| Some(now) != meanings.get(*name))
            });
            kept.extend(
                changed
                    .map(|name| (name.clone(), "its equations would hold at other kinds inside instances".into()))
                    .collect::<Vec<_>>(),
            );
            kept.extend(refusals.into_iter().map(|(name, why)| (name, format!("as a class it is refused: {why}"))));
            if kept.len() == before {
                draft.set_text(contexts::with_inferred(&mut trial, draft.text()));
                break;
            }
        }
        let mut text = draft.text();
        let mut notes = draft.notes;
        notes.extend(
            self.trial(&path, &text, false)
                .own_errors()
                .iter()
                .map(|fault| format!("This still draws an error: {}.", fault.message())),
        );
        text.extend(notes.iter().map(|note| format!("\n-- {}", plain(note).replace('\n', " "))));
        let mut report = Report::new(Status::Ok);
        match argument {
            "" => report.code(draft_body(&text, notes.len())),
            _ => {
                files::write(
                    &files::path(argument),
                    &format!("{}\n", text.trim_end()),
                    Some("`:migrate` writes to the file that it is given: choose a new name"),
                )?;
                report.explain(format!("wrote {argument}."));
            }
        }
        notes.into_iter().for_each(|note| report.explain_as(Tone::Aside, note));
        Ok(Report { result: Some(text), ..report })
    }

    /// The errors in the last unit's declarations.
    fn own_errors(&mut self) -> Vec<Fault> {
        let position = self.world(Semantics::Constrained);
        let faults = self.worlds[position].declared.last().into_iter().flat_map(|declared| &declared.faults);
        faults.filter(|fault| fault.is_error() && !fault.is_consequent()).cloned().collect()
    }
}

/// The text without the notes at its end, which are shown as prose.
fn draft_body(text: &str, notes: usize) -> &str {
    text.rsplitn(notes + 1, '\n').last().unwrap_or(text).trim_end()
}
