//! `:migrate` (§7): a module's type-level declarations in constrained form.
//!
//! A round wraps families in classes, loads that text, writes in the contexts that loading inferred, and loads it
//! again with inference off. A family whose new form is refused, or means something else, is left free-standing; any
//! other declaration that is refused is left out. Then the next round begins, so the last text is one that loads.

mod classes;
mod contexts;
mod declarations;
mod draft;
mod meanings;
mod spelling;
mod text;

use super::loading::{Event, Reader, Role, Source};
use super::{Session, Settings, files};
use crate::env::Semantics;
use crate::report::{Report, Status, Tone};
use crate::syntax::{Fault, Files, Outcome};
use draft::{Draft, Exceptions};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const MAX_ROUNDS: usize = 12;

impl Session {
    pub(super) fn migrate(&mut self, argument: &str) -> Outcome<Report> {
        let draft = self.migrated(&self.units_to_migrate())?;
        let (mut report, whole) = (Report::new(Status::Ok), draft.with_notes());
        if argument.is_empty() {
            report.code(draft.text().trim_end());
        } else {
            let advice = "`:migrate` writes to the file that it is given: choose a new name";
            self.write(&files::path(argument), &whole, Some(advice))?;
            report.explain(format!("wrote {argument}."));
        }
        draft.notes.into_iter().for_each(|note| report.explain_as(Tone::Aside, note));
        Ok(Report { result: Some(whole), ..report })
    }

    /// The last file that was loaded, or else all that was typed.
    fn units_to_migrate(&self) -> Vec<usize> {
        match self.script.own_units().rfind(|(_, unit)| unit.path.is_some()) {
            Some((position, _)) => vec![position],
            None => self
                .script
                .own_units()
                .filter(|(_, unit)| unit.role == Role::AtPrompt)
                .map(|(position, _)| position)
                .collect(),
        }
    }

    fn migrated(&self, units: &[usize]) -> Outcome<Draft> {
        let (Some(&first), Some(&last)) = (units.first(), units.last()) else {
            return Err(Fault::unplaced("there is nothing to migrate")
                .help("`:load` a module first; an argument to `:migrate` names the file to write"));
        };
        let path =
            self.script.units[last].path.clone().map_or(PathBuf::from("Migrated.hs"), |path| path.with_extension("hs"));
        let mut original = self.inferring(&self.script.units[..=last]);
        let (meanings, mut exceptions) = (original.meanings(first), Exceptions::default());
        for _ in 0..MAX_ROUNDS {
            let mut draft = original.inspect(|ask| Draft::new(ask, units, &exceptions))?;
            let (mut trial, before) = (self.trial(&path, &draft.text(), true), exceptions.len());
            draft.blame(&trial.own_errors(), &mut exceptions);
            if exceptions.len() == before {
                let found = trial.meanings(trial.script.units.len() - 1);
                let changed = draft.wrapped().filter(|name| found.get(*name) != meanings.get(*name));
                exceptions.retreat(
                    changed
                        .map(|name| (name.clone(), "as instances its equations would hold at other kinds".into()))
                        .collect(),
                );
            }
            if exceptions.len() == before {
                trial.inspect(|ask| contexts::write_inferred(ask, &mut draft))?;
                let errors = self.trial(&path, &draft.text(), false).own_errors();
                draft.blame(&errors, &mut exceptions);
                if exceptions.len() == before {
                    draft.notes.extend(errors.iter().map(|fault| format!("This draws an error: {}.", fault.message())));
                    return Ok(draft);
                }
            }
        }
        Err(Fault::unplaced(format!("the migrated module is still refused after {MAX_ROUNDS} rounds of mending"))
            .at_limit())
    }

    /// A session under `constrained` that has declared these units, inferring every missing guard.
    fn inferring(&self, units: &[Rc<Source>]) -> Session {
        let settings = Settings { semantics: Semantics::Constrained, infer_constraints: true, ..self.settings.clone() };
        let mut session = Session::new(settings);
        session.signals = self.signals.clone();
        session.script = self.script.clone();
        session.script.units =
            units.iter().map(|unit| Rc::new(Source { infers_constraints: true, ..(**unit).clone() })).collect();
        session
    }

    /// Loads migrated text in the place of `path`. Its imports infer their guards, as they are not migrated.
    fn trial(&self, path: &Path, text: &str, infers: bool) -> Session {
        let mut session = self.inferring(&self.script.units[..self.script.opening]);
        session.script.events.clear();
        let read = |reader: &mut Reader| reader.root(path, text).map(|()| reader.set_inference_of_last(infers));
        let files = Files::saved(self.script.files.clone(), self.script.folder.clone());
        session.extend(Event::Load(path.into(), session.settings.clone()), files, false, read);
        session
    }

    fn inspect<T>(&mut self, look: impl FnOnce(&super::queries::Ask) -> T) -> Outcome<T> {
        let found = self.ask(Semantics::Constrained, "", 0, |ask| Ok(look(ask))).ok();
        found.filter(|_| !self.budget().is_interrupted()).ok_or_else(|| Fault::unplaced("interrupted").at_limit())
    }

    /// The errors in the last unit's declarations.
    fn own_errors(&mut self) -> Vec<Fault> {
        let position = self.world(Semantics::Constrained);
        let faults = self.worlds[position].declared.last().into_iter().flat_map(|declared| &declared.faults);
        faults.filter(|fault| fault.is_error() && !fault.is_consequent()).cloned().collect()
    }
}
