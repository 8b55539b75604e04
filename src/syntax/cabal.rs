//! The source folders and default extensions that a `.cabal` file gives a module.

use super::Files;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default)]
pub(crate) struct Package {
    pub source_folders: Vec<PathBuf>,
    pub include_folders: Vec<PathBuf>,
    pub extensions: Vec<String>,
    pub defines: Vec<String>,
    dependencies: Vec<String>,
}

struct Stanza {
    title: String,
    fields: Vec<(String, Vec<String>)>,
}

/// What the nearest `.cabal` file above `module` says of the component that holds it.
pub(crate) fn package_of(files: &Files, module: &Path) -> Option<Package> {
    let module = files.absolute(module);
    let is_cabal =
        |path: &PathBuf| path.extension().is_some_and(|extension| extension == "cabal") && files.exists(path);
    let file = module.ancestors().skip(1).find_map(|folder| files.list(folder).into_iter().filter(is_cabal).min())?;
    let (root, stanzas) = (file.parent()?, stanzas(&files.read(&file).ok()?));
    let components = stanzas.iter().skip(1).filter(|stanza| !stanza.title.starts_with("common"));
    let holds_code = ["library", "executable", "test-suite", "benchmark"];
    let components = components.filter(|stanza| holds_code.iter().any(|sort| stanza.title.starts_with(sort)));
    let packages: Vec<_> = components.map(|stanza| component(root, stanza, &stanzas)).collect();
    let depth = |package: &Package| {
        let holding = package.source_folders.iter().filter(|folder| module.starts_with(folder));
        holding.map(|folder| folder.components().count()).max()
    };
    let mut own =
        packages.iter().rev().filter(|package| depth(package).is_some()).max_by_key(|package| depth(package))?.clone();
    own.source_folders.extend(packages.into_iter().flat_map(|package| package.source_folders));
    let siblings: Vec<_> = own.dependencies.iter().filter_map(|name| sibling(files, root, name)).collect();
    own.source_folders.extend(siblings.into_iter().flat_map(|package| package.source_folders));
    Some(own)
}

/// The library of a package that lies in a folder of its own name near `root`, as those of one project do.
fn sibling(files: &Files, root: &Path, name: &str) -> Option<Package> {
    let mut places = root.ancestors().take(3).map(|folder| folder.join(name).join(format!("{name}.cabal")));
    let file = places.find(|file| files.exists(file))?;
    let stanzas = stanzas(&files.read(&file).ok()?);
    Some(component(file.parent()?, stanzas.iter().find(|stanza| stanza.title == "library")?, &stanzas))
}

fn component(root: &Path, stanza: &Stanza, all: &[Stanza]) -> Package {
    let mut sources = vec![stanza];
    let mut next = 0;
    while let Some(current) = sources.get(next) {
        let imports: Vec<_> =
            values(&[current], "import").iter().map(|name| format!("common {}", name.to_lowercase())).collect();
        let is_new = |common: &&Stanza| {
            imports.contains(&common.title) && sources.iter().all(|known| known.title != common.title)
        };
        let found: Vec<_> = all.iter().filter(is_new).collect();
        sources.extend(found);
        next += 1;
    }
    sources.reverse();
    let folders = |field| -> Vec<_> { values(&sources, field).iter().map(|folder| root.join(folder)).collect() };
    let mut source_folders = folders("hs-source-dirs");
    if source_folders.is_empty() {
        source_folders.push(root.into());
    }
    let mut extensions = vec!["Haskell98".to_string()];
    for field in ["default-language", "default-extensions", "extensions"] {
        extensions.extend(values(&sources, field));
    }
    let defines =
        values(&sources, "cpp-options").iter().filter_map(|flag| flag.strip_prefix("-D").map(String::from)).collect();
    let is_name = |word: &&str| word.starts_with(char::is_alphabetic);
    let names = values(&sources, "build-depends");
    let dependencies = names
        .iter()
        .filter_map(|word| word.split(['>', '<', '=', '^', ':']).next().filter(is_name))
        .map(String::from)
        .collect();
    Package { source_folders, include_folders: folders("include-dirs"), extensions, defines, dependencies }
}

fn values(stanzas: &[&Stanza], field: &str) -> Vec<String> {
    let fields = stanzas.iter().flat_map(|stanza| &stanza.fields).filter(|(name, _)| name == field);
    fields.flat_map(|(_, words)| words.clone()).collect()
}

/// Of the conditionals, only those that ask for a new enough GHC hold.
fn condition_holds(condition: &str) -> bool {
    let condition = condition.replace(' ', "");
    condition.starts_with("impl(ghc>")
        || condition.starts_with("!impl(ghc<")
        || condition.starts_with("!flag(")
        || condition.starts_with("!os(")
}

fn stanzas(text: &str) -> Vec<Stanza> {
    let mut stanzas = vec![Stanza { title: String::new(), fields: Vec::new() }];
    let (mut field_indent, mut skipped_indent, mut last_condition) = (None, None, false);
    let words = |text: &str| -> Vec<String> {
        text.split([' ', '\t', ',', '"']).filter(|word| !word.is_empty()).map(String::from).collect()
    };
    for line in text.lines() {
        let (content, indent) = (line.trim(), line.len() - line.trim_start().len());
        if content.is_empty() || content.starts_with("--") || skipped_indent.is_some_and(|skipped| indent > skipped) {
            continue;
        }
        skipped_indent = None;
        let last = stanzas.len() - 1;
        let fields = &mut stanzas[last].fields;
        if let (true, Some((_, values))) = (field_indent.is_some_and(|field| indent > field), fields.last_mut()) {
            values.extend(words(content));
        } else if content == "else" || content.starts_with("if ") || content.starts_with("if(") {
            last_condition = if content == "else" { !last_condition } else { condition_holds(&content[2..]) };
            (field_indent, skipped_indent) = (None, (!last_condition).then_some(indent));
        } else if let Some((name, value)) = content.split_once(':') {
            fields.push((name.trim().to_lowercase(), words(value)));
            field_indent = Some(indent);
        } else {
            stanzas.push(Stanza { title: words(content).join(" ").to_lowercase(), fields: Vec::new() });
            field_indent = None;
        }
    }
    stanzas
}
