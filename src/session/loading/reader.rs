//! Reading and parsing a file or an entry, and all that it imports.

use super::{Role, Script, Source, bundled};
use crate::declare::Origin;
use crate::session::Settings;
use crate::syntax::Files;
use crate::syntax::ast::{Ident, Module};
use crate::syntax::cabal::{Package, package_of};
use crate::syntax::decode::code_of;
use crate::syntax::parser::{self, Star};
use crate::syntax::{Dialect, Fault, Name, Outcome, Preprocessor, Token, deep, lex, signs};
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(in crate::session) struct Reader<'a> {
    script: &'a mut Script,
    settings: &'a Settings,
    /// Where files come from: the disk, or a saved session.
    pub files: Files,
    /// The modules whose imports are being read.
    importing: Vec<Name>,
    /// The folders that hold the root's own hierarchy.
    home: Vec<PathBuf>,
    packages: Vec<(PathBuf, Package)>,
}

/// A file's module before it is known what part it plays.
struct Parsed {
    module: Module,
    dialect: Dialect,
    tokens: Vec<Token>,
    faults: Vec<Fault>,
    folders: Vec<PathBuf>,
}

impl<'a> Reader<'a> {
    pub fn new(script: &'a mut Script, settings: &'a Settings) -> Self {
        Reader {
            script,
            settings,
            files: Files::default(),
            importing: Vec::new(),
            home: Vec::new(),
            packages: Vec::new(),
        }
    }

    /// Adds a line typed at the prompt, whose declarations begin at `start`.
    pub fn entry(&mut self, line: &str, start: usize) -> Outcome<()> {
        let file = self.script.sources.add("<prompt>", line);
        let tokens = lex(line, start, file, Dialect::default());
        let extensions = parser::extensions(&tokens);
        let dialect = Dialect::with(extensions.iter().map(String::as_str));
        let parsed = Parsed {
            module: parser::module(tokens.clone(), Star::ByPosition)?,
            dialect,
            tokens,
            faults: Vec::new(),
            folders: Vec::new(),
        };
        self.home = self
            .script
            .own_units()
            .filter_map(|(_, unit)| Some(hierarchy_root(&self.files, unit.path.as_ref()?, &unit.name)))
            .collect();
        self.add(parsed, Name::default(), Origin::Prompt, Role::AtPrompt, None);
        Ok(())
    }

    /// Adds a file that the user asked for.
    pub fn root(&mut self, path: &Path, text: &str) -> Outcome<()> {
        let parsed = self.parse(path, text)?;
        let is_bare = parsed.module.name.is_none() && parsed.module.imports().next().is_none();
        let name = parsed.module.name.as_ref().map_or("Main".into(), |name| name.name.clone());
        self.home = vec![hierarchy_root(&self.files, path, &name)];
        self.add(parsed, name, Origin::File, if is_bare { Role::AtPrompt } else { Role::Root }, Some(path));
        Ok(())
    }

    fn package(&mut self, path: &Path) -> Package {
        let folder = path.parent().unwrap_or(path);
        if let Some((_, known)) = self.packages.iter().find(|(known, _)| known == folder) {
            return known.clone();
        }
        let package = package_of(&self.files, path).unwrap_or_default();
        self.packages.push((folder.into(), package.clone()));
        package
    }

    fn parse(&mut self, path: &Path, text: &str) -> Outcome<Parsed> {
        let (package, file) = (self.package(path), self.script.sources.add(path.display().to_string(), text));
        let code = code_of(text, path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lhs")));
        let dialect_of = |tokens: &[Token]| {
            let own = parser::extensions(tokens);
            Dialect::with(package.extensions.iter().chain(&self.settings.extensions).chain(&own).map(String::as_str))
        };
        let (mut tokens, mut faults) = (lex(&code, 0, file, Dialect::default()), Vec::new());
        let mut dialect = dialect_of(&tokens);
        dialect.cpp |= signs::has_directive(&tokens);
        if dialect.cpp {
            let folders = [&self.settings.import_folders[..], &package.include_folders].concat();
            let mut preprocessor = Preprocessor::new(
                &mut self.script.sources,
                &self.files,
                &folders,
                &[&package.defines[..], &self.settings.defines].concat(),
                dialect,
            );
            tokens = preprocessor.run(&code, file, path)?;
            (dialect, faults) = (dialect_of(&tokens), preprocessor.warnings);
        } else if dialect.magic_hash || dialect.multiline_strings || dialect.quasi_quotes || dialect.template_haskell {
            tokens = lex(&code, 0, file, dialect);
        }
        // A module that declares `*` lacks only the extension.
        dialect.star_is_type &= !signs::declares_star(&tokens);
        let is_module = tokens.iter().any(|token| token.is("module") || token.is("import"));
        let module = parser::module(
            tokens.clone(),
            if dialect.star_is_type && is_module { Star::IsType } else { Star::ByPosition },
        )?;
        faults.extend(signs::linear_arrows(&module, &tokens));
        Ok(Parsed { module, dialect, tokens, faults, folders: package.source_folders })
    }

    fn add(&mut self, parsed: Parsed, name: Name, origin: Origin, role: Role, path: Option<&Path>) {
        let Parsed { module, dialect, tokens, mut faults, folders } = parsed;
        self.importing.push(name.clone());
        if role != Role::AtPrompt && dialect.implicit_prelude {
            faults.extend(self.import(&Ident { name: "Prelude".into(), span: Default::default() }, &[]).err());
        }
        for import in module.imports().filter(|import| !import.is_boot) {
            faults.extend(deep(|| self.import(&import.module, &folders)).err());
        }
        if origin == Origin::File && module.imports().any(|import| import.module.name == "GHC.TypeLits") {
            // Its comparisons fall back on that module's.
            faults.extend(self.import(&Ident { name: "Data.Type.Ord".into(), span: Default::default() }, &[]).err());
        }
        self.importing.pop();
        let (infers_constraints, tokens) =
            (self.settings.infer_constraints, if role == Role::Imported { Vec::new() } else { tokens });
        self.script.units.push(Rc::new(Source {
            module,
            name,
            dialect,
            origin,
            role,
            infers_constraints,
            path: path.map(Path::to_path_buf),
            tokens,
            faults,
        }));
    }

    /// Reads a module, unless it has been read or cannot be found.
    fn import(&mut self, Ident { name, span }: &Ident, package_folders: &[PathBuf]) -> Outcome<()> {
        let is_read = |is_bundled| {
            self.script
                .units
                .iter()
                .any(|unit| unit.name == *name && matches!(unit.origin, Origin::Bundled { .. }) == is_bundled)
        };
        let bundled = bundled::all().find(|bundled| bundled.name == name);
        // A user's own `Examples` is theirs, and so is a module that tyfam only outlines.
        let may_be_users =
            bundled.is_none_or(|bundled| bundled.is_outline) || (name == "Examples" && self.script.opening > 0);
        if let Some(first) = self.importing.iter().position(|importing| importing == name).filter(|_| may_be_users) {
            let cycle: Vec<_> = self.importing[first..].iter().chain([name]).map(|name| format!("`{name}`")).collect();
            return Err(Fault::new(*span, format!("the imports form a cycle: {}", cycle.join(" imports "))));
        }
        if let Some(path) = (may_be_users && !is_read(false)).then(|| self.find(name, package_folders)).flatten() {
            let text = self.files.read(&path).map_err(|why| Fault::new(*span, why))?;
            let parsed = self.parse(&path, &text)?;
            self.add(parsed, name.clone(), Origin::File, Role::Imported, Some(&path));
        } else if let Some(bundled) = bundled.filter(|_| !(is_read(true) || (may_be_users && is_read(false)))) {
            let file = self.script.sources.add(format!("<{name}>"), bundled.text);
            let tokens = lex(bundled.text, 0, file, Dialect { magic_hash: true, ..Dialect::default() });
            let dialect = Dialect::with(parser::extensions(&tokens).iter().map(String::as_str));
            let parsed = Parsed {
                module: parser::module(tokens, Star::ByPosition)?,
                dialect,
                tokens: Vec::new(),
                faults: Vec::new(),
                folders: Vec::new(),
            };
            self.add(
                parsed,
                name.clone(),
                Origin::Bundled { is_incomplete: bundled.is_incomplete },
                Role::Imported,
                None,
            );
        }
        Ok(())
    }

    fn find(&self, module: &str, package_folders: &[PathBuf]) -> Option<PathBuf> {
        let working = [PathBuf::new()];
        let folders = self.settings.import_folders.iter().chain(&self.home).chain(package_folders).chain(&working);
        let mut candidates = folders.flat_map(|folder| {
            ["hs", "lhs"].map(|extension| folder.join(format!("{}.{extension}", module.replace('.', "/"))))
        });
        candidates.find(|path| self.files.exists(path))
    }

    /// Gives the unit that was added last a setting of its own.
    pub fn set_inference_of_last(&mut self, infers_constraints: bool) {
        self.script
            .units
            .last_mut()
            .into_iter()
            .for_each(|unit| Rc::make_mut(unit).infers_constraints = infers_constraints);
    }

    /// Notes every file that was read, so that the session can be saved whole.
    pub fn finish(self) {
        self.script.folder = self.script.folder.take().or(self.files.folder.clone());
        self.script.files.extend(self.files.into_read());
    }
}

/// For `src/Data/Map.hs` that holds `Data.Map`, it is `src`.
fn hierarchy_root(files: &Files, path: &Path, module: &str) -> PathBuf {
    let folder = path.parent().unwrap_or(Path::new(""));
    let up = |folder: PathBuf| {
        if folder.file_name().is_some() {
            folder.parent().map(Path::to_path_buf).unwrap_or_default()
        } else {
            folder.join("..")
        }
    };
    let qualifiers = module.rsplit_once('.').map_or("", |(qualifiers, _)| qualifiers).replace('.', "/");
    let is_in_place = files.absolute(folder).ends_with(&qualifiers);
    (0..module.matches('.').count()).filter(|_| is_in_place).fold(folder.to_path_buf(), |folder, _| up(folder))
}
