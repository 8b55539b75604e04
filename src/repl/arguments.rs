//! The command line.

use crate::{Semantics, Settings};
use std::path::PathBuf;

/// Traces and explains type family reduction, under Constrained Type Families and under GHC.
///
/// With no -e, tyfam prompts; with input piped in, it runs that as a script. The exit status is 1 if any answer was
/// an error, and 2 for a wrong call.
#[derive(clap::Parser)]
#[command(
    name = "tyfam",
    version,
    after_help = "At the prompt, :help lists the commands.\nExample: tyfam -e ':reduce Equ a [a]'"
)]
pub(super) struct Arguments {
    /// Haskell modules, or a saved session, to load
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Run a command or a declaration, and do not prompt; may repeat
    #[arg(short = 'e', value_name = "LINE", allow_hyphen_values = true)]
    pub execute: Vec<String>,
    /// Whose rules to follow: constrained (the paper's) or ghc
    #[arg(long, default_value_t, value_name = "constrained|ghc", overrides_with = "semantics")]
    semantics: Semantics,
    /// Add the guards that a declaration lacks, rather than refuse it
    #[arg(long)]
    infer_constraints: bool,
    /// The most steps that one command may take
    #[arg(long, default_value_t = Settings::default().limit, value_name = "STEPS", value_parser = clap::value_parser!(u64).range(1..), overrides_with = "limit")]
    limit: u64,
    /// Look for imports here too; may repeat
    #[arg(short = 'i', value_name = "DIR")]
    import_folders: Vec<std::ffi::OsString>,
    /// Turn a language extension on in every file; may repeat
    #[arg(short = 'X', value_name = "EXTENSION")]
    extensions: Vec<String>,
    /// Define a CPP macro; may repeat
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// Print one JSON object for each file, then for each command
    #[arg(long)]
    pub json: bool,
    /// When to use colour; auto honours NO_COLOR and pipes
    #[arg(long, default_value_t, value_name = "WHEN")]
    pub color: clap::ColorChoice,
    /// Use no symbol outside ASCII
    #[arg(long)]
    pub ascii: bool,
    /// Replay the tyfam> transcripts in Markdown files, and show where the output differs
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["files", "execute"])]
    pub check: Vec<PathBuf>,
    /// With --check, write today's output into the files
    #[arg(long, requires = "check")]
    pub update: bool,
}

impl Arguments {
    pub fn settings(&self) -> Settings {
        Settings {
            semantics: self.semantics,
            infer_constraints: self.infer_constraints,
            limit: self.limit,
            unicode: !self.ascii,
            import_folders: self.import_folders.iter().flat_map(std::env::split_paths).collect(),
            extensions: self.extensions.clone(),
            defines: self.defines.clone(),
            ..Settings::default()
        }
    }
}
