//! Where source files come from: the disk, or a saved session. What has been read is kept.

use super::decode;
use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Files {
    saved: Option<Vec<(PathBuf, Rc<str>)>>,
    /// The working folder, where a saved session had another.
    pub folder: Option<PathBuf>,
    read: RefCell<Vec<(PathBuf, Rc<str>)>>,
}

impl Files {
    pub fn saved(files: Vec<(PathBuf, Rc<str>)>, folder: Option<PathBuf>) -> Self {
        Files { saved: Some(files), folder, ..Files::default() }
    }

    fn in_saved(&self, path: &Path) -> Option<Rc<str>> {
        self.saved.as_ref()?.iter().find(|(known, _)| known == path).map(|(_, text)| text.clone())
    }

    /// The path from the root, with no `..` in it.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        let mut whole = self.folder.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        for component in path.components() {
            match component {
                Component::ParentDir => _ = whole.pop(),
                Component::CurDir => {}
                _ => whole.push(component),
            }
        }
        whole
    }

    pub fn exists(&self, path: &Path) -> bool {
        if self.saved.is_some() { self.in_saved(path).is_some() } else { path.is_file() }
    }

    /// The files that lie directly in a folder.
    pub fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let Some(saved) = &self.saved else {
            let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
            return entries.map(|entry| folder.join(entry.file_name())).collect();
        };
        saved.iter().map(|(path, _)| path.clone()).filter(|path| path.parent() == Some(folder)).collect()
    }

    pub fn read(&self, path: &Path) -> Result<Rc<str>, String> {
        let text = self.in_saved(path).map_or_else(|| decode::read(path).map(Rc::from), Ok)?;
        let mut known = self.read.borrow_mut();
        if known.iter().all(|(other, _)| other != path) {
            known.push((path.into(), text.clone()));
        }
        Ok(text)
    }

    pub fn into_read(self) -> Vec<(PathBuf, Rc<str>)> {
        self.read.into_inner()
    }
}
