//! Imports point one way, between files as between folders.
//!
//! That the program uses only the public API is a documentation test, at the end of `src/lib.rs`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the crate's root.
type Item = Vec<String>;

#[derive(Default)]
struct Module {
    /// The paths that its code depends on, as written.
    uses: Vec<Item>,
    /// The names that it imports or passes on.
    names: BTreeMap<String, Item>,
}

/// Words, and single other characters.
fn tokens(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens: Vec<String> = Vec::new();
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    for line in code.lines().filter(|line| !line.trim().starts_with("//")) {
        let letters: Vec<char> = line.chars().collect();
        let runs = letters.chunk_by(|&a, &b| (is_word(a) && is_word(b)) || (a == ':' && b == ':'));
        tokens.extend(runs.map(String::from_iter).filter(|token| token != " "));
    }
    tokens
}

/// Expands the path or tree that `tokens` begins with, and returns what follows it.
fn expand<'a>(mut tokens: &'a [String], mut path: Item, out: &mut Vec<Item>) -> &'a [String] {
    while tokens[0] != "{" {
        path.push(tokens[0].clone());
        if tokens[1] != "::" {
            out.push(path);
            return &tokens[1..];
        }
        tokens = &tokens[2..];
    }
    while tokens[0] != "}" && tokens[1] != "}" {
        tokens = expand(&tokens[1..], path.clone(), out);
        tokens = &tokens[tokens.iter().position(|t| t == "," || t == "}").unwrap()..];
    }
    &tokens[if tokens[0] == "}" { 1 } else { 2 }..]
}

fn parse(source: &str) -> Module {
    let (tokens, mut module) = (tokens(source), Module::default());
    for at in 1..tokens.len().saturating_sub(1) {
        let is_use = tokens[at - 1] == "use";
        let is_path = ["crate", "super"].contains(&&*tokens[at]) && tokens[at - 1] != "::";
        let is_visibility = tokens[at - 1] == "in";
        if (is_use || is_path) && tokens[at + 1] == "::" && !is_visibility {
            let mut paths = Vec::new();
            expand(&tokens[at..], Vec::new(), &mut paths);
            let named = |path: &Item| (path.last().unwrap().clone(), path.clone());
            module.names.extend(paths.iter().filter(|_| is_use).map(named));
            module.uses.extend(paths);
        }
    }
    module
}

fn read(path: &Path, item: Item, modules: &mut BTreeMap<Item, Module>) {
    for entry in fs::read_dir(path).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [&item[..], &[name.to_owned()]].concat();
        if ["tests", "main"].contains(&name) {
            continue;
        } else if path.is_dir() {
            read(&path, child, modules);
        } else if path.extension().is_some_and(|end| end == "rs") {
            let own = if ["mod", "lib"].contains(&name) { item.clone() } else { child };
            modules.insert(own, parse(&fs::read_to_string(&path).unwrap()));
        }
    }
}

/// The module that defines `path`, as seen from `here`.
fn home(modules: &BTreeMap<Item, Module>, mut here: Item, path: &[String]) -> Item {
    for name in path {
        let child = [&here[..], std::slice::from_ref(name)].concat();
        match (name.as_str(), modules[&here].names.get(name)) {
            ("crate", _) => here.clear(),
            ("super", _) => drop(here.pop()),
            ("self", _) => {}
            _ if modules.contains_key(&child) => here = child,
            (_, Some(original)) => return home(modules, here, original),
            (_, None) => break,
        }
    }
    here
}

/// The imports that lie on a circle among the files and folders of one folder.
fn circles(modules: &BTreeMap<Item, Module>) -> Vec<String> {
    let mut edges = BTreeSet::new();
    for (from, module) in modules {
        for to in module.uses.iter().map(|path| home(modules, from.clone(), path)) {
            if let Some(depth) = from.iter().zip(&to).position(|(a, b)| a != b) {
                edges.insert((from[..=depth].join("::"), to[..=depth].join("::")));
            }
        }
    }
    loop {
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
        if edges.len() == before {
            return edges.iter().map(|(from, to)| format!("{from} → {to}")).collect();
        }
    }
}

#[test]
fn no_imports_form_a_circle() {
    let mut modules = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut modules);
    assert!(modules.len() > 100);
    let circles = circles(&modules);
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_is_seen_through_a_re_export() {
    let sources = [
        ("", "mod a; mod b; pub use b::{Other, Thing};"),
        ("a", "use crate::{Thing, a::{self}};"),
        ("b", "fn f() { super::a::g(); }"),
    ];
    let module = |(name, source): (&str, &str)| {
        (name.split_whitespace().map(String::from).collect(), parse(source))
    };
    assert_eq!(circles(&sources.map(module).into()), ["a → b", "b → a"]);
}
