//! The entries of earlier runs.

use crate::render::is_control;
use rustyline::history::{FileHistory, History as _};
use std::path::PathBuf;

/// The file that keeps them, for as long as it can be written.
pub(super) struct History(Option<PathBuf>);

impl History {
    pub const LENGTH: usize = 5000;

    /// `TYFAM_HISTORY` names the file, and keeps none if it is empty.
    pub fn open(entries: &mut FileHistory) -> History {
        let usual = || Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("tyfam").join("history"));
        let path = std::env::var_os("TYFAM_HISTORY").map(PathBuf::from).or_else(usual);
        // There is none on the first run. A pipe or a device would be read for ever, and written in vain.
        path.iter().filter(|path| path.is_file()).for_each(|path| _ = entries.load(path));
        History(path.filter(|path| !path.as_os_str().is_empty() && (path.is_file() || path.is_dir() || !path.exists())))
    }

    /// Writes the entry at once, so that it outlives a session that is killed. A failure names the file, once.
    pub fn add(&mut self, entries: &mut FileHistory, entry: &str) -> Result<(), PathBuf> {
        let is_worth_keeping = !entry.trim().is_empty() && !entry.contains(|next| is_control(next) && next != '\t');
        let (true, Some(path)) = (is_worth_keeping && entries.add(entry).unwrap_or(false), &self.0) else {
            return Ok(());
        };
        _ = path.parent().map(std::fs::create_dir_all);
        entries.append(path).map_err(|_| self.0.take().unwrap_or_default())
    }
}
