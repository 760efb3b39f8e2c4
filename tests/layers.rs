//! Checks the direction of imports, by reading the `use` lines and other paths in `src/`.

#![allow(clippy::unwrap_used)]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the crate's root, such as `["consult", "text", "report"]`.
type ModulePath = Vec<String>;

/// For each file, the files that it names.
type Imports = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// Adds the text of each Rust file in a folder, under its module's path.
fn add_sources(folder: &Path, module: &[String], sources: &mut BTreeMap<ModulePath, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let mut inner = module.to_vec();
        if name != "mod" {
            inner.push(name);
        }
        if path.is_dir() {
            add_sources(&path, &inner, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(inner, fs::read_to_string(&path).unwrap());
        }
    }
}

/// Adds the paths that `text` starts with, of which `a::{b, c}` has two. Returns the text after them.
fn expand<'a>(text: &'a str, mut path: ModulePath, paths: &mut Vec<ModulePath>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = expand(rest, path.clone(), paths);
            let end = rest.find([',', '}']).unwrap();
            if rest[end..].starts_with('}') {
                return &rest[end + 1..];
            }
            rest = &rest[end + 1..];
        }
    }
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    match &text[..text.len() - rest.len()] {
        "" => return rest,
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.to_owned()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => expand(rest, path, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

/// Every path that starts with `crate` or `super` in a module's code, as a path from the root.
fn paths_in(module: &[String], source: &str) -> Vec<ModulePath> {
    // In a module of unit tests, `super` is the file itself.
    let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let code = lines
        .collect::<Vec<_>>()
        .join("\n")
        .replace("(in crate::", "(in ");
    let (mut paths, mut rest) = (Vec::new(), code.as_str());
    while let Some(start) = ["crate::", "super::"]
        .iter()
        .filter_map(|root| rest.find(root))
        .min()
    {
        rest = expand(&rest[start..], module.to_vec(), &mut paths);
    }
    paths
}

fn imports() -> Imports {
    let mut sources = BTreeMap::new();
    add_sources(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &[],
        &mut sources,
    );
    let file_of = |mut path: ModulePath| {
        while !path.is_empty() && !sources.contains_key(&path) {
            path.pop();
        }
        path
    };
    let mut imports = Imports::new();
    for (module, source) in &sources {
        let files = paths_in(module, source).into_iter().map(file_of);
        imports.insert(
            module.clone(),
            files.filter(|file| file != module).collect(),
        );
    }
    imports
}

/// The imports that go from one of the modules in `order`, which lie in `parent`, to a later one.
fn against_order(parent: &[String], order: &[&str]) -> Vec<String> {
    let rank = |module: &ModulePath| {
        let name = module.strip_prefix(parent)?.first()?;
        order.iter().position(|listed| listed == name)
    };
    let mut faults = Vec::new();
    for (file, imported) in imports() {
        // Unit tests may use later layers to make their inputs.
        if rank(&file).is_none() || file.iter().any(|name| name == "tests") {
            continue;
        }
        for other in imported.iter().filter(|other| rank(other) > rank(&file)) {
            faults.push(format!("{} imports {}", file.join("::"), other.join("::")));
        }
    }
    faults
}

/// The files that are in a circle of imports, or that import from one.
fn in_circles(mut imports: Imports) -> Vec<String> {
    loop {
        let left: BTreeSet<ModulePath> = imports.keys().cloned().collect();
        imports.retain(|_, imported| !imported.is_disjoint(&left));
        if imports.len() == left.len() {
            return left.iter().map(|file| file.join("::")).collect();
        }
    }
}

fn path(text: &str) -> ModulePath {
    text.split("::").map(str::to_owned).collect()
}

#[test]
fn layers_import_only_from_earlier_layers() {
    let page = read("docs/architecture.md");
    let table = page
        .lines()
        .skip_while(|line| !line.starts_with("| Folder under"));
    let rows = table.take_while(|line| line.starts_with('|')).skip(2);
    let layers: Vec<&str> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    assert!(layers.contains(&"consult"), "no table of layers was found");
    assert_eq!(against_order(&[], &layers), [""; 0]);
}

#[test]
fn the_groups_of_consult_import_only_from_earlier_groups() {
    let source = read("src/consult/mod.rs");
    let items = source.lines().filter_map(|line| {
        let (number, item) = line.strip_prefix("//! ")?.split_once(". ")?;
        number.parse::<u8>().ok()?;
        item.split(':').next()
    });
    let groups: Vec<&str> = items
        .flat_map(|item| item.split('`').skip(1).step_by(2))
        .collect();
    for file in imports()
        .keys()
        .filter(|file| file.len() > 1 && file[0] == "consult")
    {
        assert!(
            groups.contains(&file[1].as_str()),
            "consult/mod.rs does not list {}",
            file[1]
        );
    }
    assert_eq!(against_order(&path("consult"), &groups), [""; 0]);
}

#[test]
fn no_files_of_consult_import_one_another_in_a_circle() {
    let mut imports = imports();
    imports.retain(|file, _| file[0] == "consult");
    // A name that is imported through a `mod.rs` would hide the file that defines it.
    let folders: BTreeSet<&[String]> = imports.keys().map(|file| &file[..file.len() - 1]).collect();
    for (file, imported) in &imports {
        for other in imported {
            assert!(
                !folders.contains(other.as_slice()),
                "{} imports through the mod.rs of {}",
                file.join("::"),
                other.join("::")
            );
        }
    }
    assert_eq!(in_circles(imports), [""; 0]);
}

#[test]
fn paths_and_circles_are_found() {
    let source = "use super::{b::B, c};\n// crate::no\nfn f() { crate::x::y(); }";
    assert_eq!(
        paths_in(&path("top::a"), source),
        ["top::b::B", "top::c", "x::y"].map(path)
    );
    let edges = [("a", "b"), ("b", "a"), ("c", "d")];
    let imports = edges.map(|(from, to)| (path(from), BTreeSet::from([path(to)])));
    assert_eq!(in_circles(imports.into()), ["a", "b"]);
}
