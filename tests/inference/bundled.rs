//! The bundled modules are checked only when they are used. Here all of them are used.

use crate::support::{Prompt, project_path, shown};
use std::path::{Path, PathBuf};
use tyfam::Status;

fn modules(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let found = entries.flat_map(|path| if path.is_dir() { modules(&path) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|extension| extension == "hs")).collect()
}

/// The names that the lines at the margin give signatures to.
fn signed_names(source: &str) -> impl Iterator<Item = &str> {
    let signatures = source.lines().filter(|line| !line.starts_with(' ')).filter_map(|line| line.split_once(" :: "));
    signatures.flat_map(|(names, _)| names.split(", ")).filter(|name| !name.contains(' '))
}

fn module_name(source: &str) -> &str {
    source.lines().find_map(|line| line.strip_prefix("module ")?.split(' ').next()).unwrap()
}

#[test]
fn every_definition_elaborates_and_passes_the_kernel() {
    let mut checked = 0;
    for path in modules(&project_path("prelude")) {
        let (source, mut prompt) = (std::fs::read_to_string(path).unwrap(), Prompt::constrained());
        prompt.accepts(&format!("import {}", module_name(&source)));
        for name in signed_names(&source) {
            prompt.elaborates(name);
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

/// A faulty method costs only itself, so its dictionary would still pass the kernel, with an `error` in its place.
#[test]
fn every_method_of_every_instance_does_too() {
    let (mut prompt, mut classes) = (Prompt::constrained(), Vec::new());
    for path in modules(&project_path("prelude")) {
        let source = std::fs::read_to_string(path).unwrap();
        prompt.accepts(&format!("import {} ()", module_name(&source)));
        let heads = source.lines().filter_map(|line| line.strip_prefix("class ")?.rsplit("=> ").next());
        classes.extend(
            heads.filter_map(|head| head.split(' ').next()).filter(|name| !name.starts_with('(')).map(String::from),
        );
    }
    let mut checked = 0;
    for class in classes {
        for name in (0..).map(|position| format!("instance'{class}'{position}")) {
            if prompt.run(&format!(":core {name}")).status() != Status::Ok {
                break;
            }
            assert!(!prompt.elaborates(&name).contains("faulty"), "{}", shown(&prompt.run(&format!(":elab {name}"))));
            checked += 1;
        }
        for name in (0..MAX_METHODS).map(|position| format!("default'{class}'{position}")) {
            if prompt.run(&format!(":core {name}")).status() == Status::Ok {
                prompt.elaborates(&name);
            }
        }
    }
    assert!(checked > 200, "{checked}");
}

/// More than any bundled class has.
const MAX_METHODS: usize = 10;
