//! Writing files: `:export`, and what it shares with `:save` and `:migrate`.

use super::Session;
use crate::render;
use crate::report::{Report, Status};
use crate::syntax::{Fault, Outcome};
use std::io::Write;
use std::path::{Path, PathBuf};

/// A path as it was typed, perhaps in quotes or under `~`.
pub(crate) fn path(typed: &str) -> PathBuf {
    let typed = ['"', '\''].iter().find_map(|&quote| typed.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(typed);
    typed.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or(typed.into())
}

fn exists_already(path: &Path, advice: &str) -> Fault {
    Fault::unplaced(format!("{} exists already", path.display())).help(advice)
}

/// Writes the whole text or nothing. `forcing` is the command that would overwrite, if that was not asked for.
pub(crate) fn write(path: &Path, text: &str, forcing: Option<&str>) -> Outcome<()> {
    let failure = |why: &dyn std::fmt::Display| Fault::unplaced(format!("cannot write {}: {why}", path.display()));
    let target = path.canonicalize().unwrap_or(path.into());
    let existing = target.metadata().ok();
    if let Some(found) = existing.as_ref().filter(|found| !found.is_file()) {
        return Err(failure(&if found.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `File::create` gives the usual permissions, where a temporary file would be private.
    let mut file = tempfile::Builder::new()
        .make_in(folder, |name| std::fs::File::create_new(name))
        .map_err(|error| if folder.is_dir() { failure(&error.kind()) } else { failure(&"there is no such folder") })?;
    existing.iter().for_each(|found| _ = file.as_file().set_permissions(found.permissions()));
    file.write_all(text.as_bytes()).and_then(|()| file.as_file().sync_all()).map_err(|error| failure(&error.kind()))?;
    let persisted = if forcing.is_some() { file.persist_noclobber(&target) } else { file.persist(&target) };
    persisted.map(drop).map_err(|error| {
        match forcing.filter(|_| error.error.kind() == std::io::ErrorKind::AlreadyExists) {
            Some(advice) => exists_already(path, advice),
            None => failure(&error.error.kind()),
        }
    })
}

impl Session {
    /// [`write`], but a transcript that is being checked leaves the user's files alone.
    pub(super) fn write(&self, path: &Path, text: &str, forcing: Option<&str>) -> Outcome<()> {
        let Some(scratch) = &self.settings.scratch else { return write(path, text, forcing) };
        let stand_in = scratch.join(path.file_name().unwrap_or_default());
        match forcing.filter(|_| stand_in.exists()) {
            Some(advice) => Err(exists_already(path, advice)),
            None => write(&stand_in, text, None),
        }
    }

    pub(super) fn export(&mut self, argument: &str, overwrites: bool) -> Outcome<Report> {
        let path = path(argument);
        let format = match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
            Some("tex") => render::latex,
            Some("html" | "htm") => render::html,
            Some("md") => render::markdown,
            _ => return Err(Fault::unplaced("the file's name must end in `.tex`, `.html` or `.md`")),
        };
        let (line, report) = self
            .last
            .as_ref()
            .ok_or_else(|| Fault::unplaced("there is no answer to export yet").help("try `:reduce Equ a [a]` first"))?;
        self.write(&path, &format(line, report), (!overwrites).then_some("`:export!` overwrites it"))?;
        let asked =
            if line.len() <= 60 && !line.contains(['`', '\n']) { line } else { &format!(":{}", report.command) };
        Ok(Report::saying(Status::Ok, format!("wrote {}, with the answer to `{}`.", path.display(), asked.trim())))
    }
}
