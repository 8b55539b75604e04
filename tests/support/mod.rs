//! What the integration tests share: a session to question, and the binary to run.

// Each test crate uses its own part of this module.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::Command;
use tyfam::render::{self, Style};
use tyfam::{Report, Session, Settings, Status};

/// A path below the project's root.
pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files of a project folder that have the extension, in order. There must be one.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project_path(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    files.sort();
    assert!(!files.is_empty(), "no .{extension} file in {folder}");
    files
}

/// The binary, which leaves the user's history alone.
pub fn binary() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
    command.env("TYFAM_HISTORY", "").env_remove("NO_COLOR");
    command
}

/// A report as a terminal of 80 columns shows it.
pub fn shown(report: &Report) -> String {
    render::text(report, Style::default())
}

/// A session with a folder of its own for files.
pub struct Prompt {
    pub session: Session,
    pub folder: tempfile::TempDir,
}

impl Prompt {
    pub fn constrained() -> Self {
        Prompt { session: Session::new(Settings::default()), folder: tempfile::tempdir().unwrap() }
    }

    pub fn ghc() -> Self {
        let mut prompt = Prompt::constrained();
        prompt.accepts(":set semantics ghc");
        prompt
    }

    pub fn both() -> [Self; 2] {
        [Prompt::constrained(), Prompt::ghc()]
    }

    pub fn run(&mut self, line: &str) -> Report {
        self.session.run(line)
    }

    /// Writes a file into the folder.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    /// Loads the source as a file, in place of what was loaded.
    pub fn load(&mut self, source: impl AsRef<[u8]>) -> Report {
        let path = self.write("Main.hs", source);
        self.run(&format!(":load {}", path.display()))
    }

    #[track_caller]
    pub fn loads(&mut self, source: impl AsRef<[u8]>) -> &mut Self {
        let report = self.load(source);
        assert_eq!(report.status(), Status::Ok, "{}", shown(&report));
        self
    }

    #[track_caller]
    pub fn gives(&mut self, line: &str, status: Status) -> Report {
        let report = self.run(line);
        assert_eq!(report.status(), status, "{line}\n{}", shown(&report));
        report
    }

    #[track_caller]
    pub fn accepts(&mut self, line: &str) -> &mut Self {
        self.gives(line, Status::Ok);
        self
    }

    #[track_caller]
    pub fn answers(&mut self, line: &str, status: Status, result: &str) -> &mut Self {
        assert_eq!(self.gives(line, status).result(), Some(result), "{line}");
        self
    }

    /// The line ends with the status, and what is shown has the words.
    #[track_caller]
    pub fn says(&mut self, line: &str, status: Status, words: &str) -> &mut Self {
        let report = self.gives(line, status);
        assert_mentions(&report, words);
        self
    }

    #[track_caller]
    pub fn refuses(&mut self, line: &str, words: &str) -> &mut Self {
        self.says(line, Status::Error, words)
    }
}

/// What is shown has the words, however its lines are broken and its code is quoted.
#[track_caller]
pub fn assert_mentions(report: &Report, words: &str) {
    let text = shown(report);
    let joined = text.split_whitespace().collect::<Vec<_>>().join(" ").replace(['‘', '’'], "");
    assert!(joined.contains(words), "`{words}` is not in:\n{text}");
}
