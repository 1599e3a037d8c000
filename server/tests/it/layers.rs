//! Reads the server's sources, and fails if a module uses one above it or features form a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the top down.
const LAYERS: [&str; 5] = ["cli", "router", "features", "auth", "http"];

/// By their paths below `src`.
type Sources = BTreeMap<String, String>;

/// A word or a single other character, with its line.
type Token<'a> = (&'a str, usize);

#[test]
fn no_module_uses_one_above_it_and_features_form_no_circle() {
    let faults = faults(&server_sources());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_use_from_above_is_named_however_it_is_written() {
    for code in [
        "use crate::auth::SignedIn;",
        "use crate::{http::{self, a::b}, auth::{self as x}};",
        "use super::super::auth::*;",
        "fn f() { g('\"', r#\"\"\"#, crate::auth::identify) }",
        "mod tests { use super::super::super::auth; }",
    ] {
        let found = faults_with("http/new.rs", &format!("// crate::cli\n{code}"));
        let expected = "http/new.rs:2: http uses auth, which is above it";
        assert_eq!(found, [expected], "{code}");
    }
}

#[test]
fn a_circle_of_features_is_named() {
    let found = faults_with("features/site/new.rs", "use crate::features::home;");
    let expected = "features/site/new.rs:1: site uses home, which leads back to site";
    assert!(found.iter().any(|fault| fault == expected), "{found:?}");
}

#[test]
fn nothing_hides_outside_the_layers_or_behind_a_vague_import() {
    for (file, code) in [
        ("state.rs", ""),
        ("http/new.rs", "use crate::*;"),
        ("features/site/new.rs", "use crate::features;"),
        ("features/site/new.rs", "use crate::features::Exported;"),
    ] {
        assert_eq!(faults_with(file, code).len(), 1, "{file}: {code}");
    }
}

/// The faults that one more file would add.
fn faults_with(file: &str, code: &str) -> Vec<String> {
    let mut sources = server_sources();
    let before = faults(&sources);
    sources.insert(file.to_owned(), code.to_owned());
    let after = faults(&sources).into_iter();
    after.filter(|fault| !before.contains(fault)).collect()
}

fn server_sources() -> Sources {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut sources, mut paths) = (Sources::new(), vec![root.clone()]);
    while let Some(path) = paths.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            paths.extend(entries.map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
            sources.insert(name.replace('\\', "/"), fs::read_to_string(&path).unwrap());
        }
    }
    sources
}

fn module_of(file: &str) -> Vec<&str> {
    let parts = file.trim_end_matches(".rs").split('/');
    parts
        .filter(|part| !["mod", "lib", "main"].contains(part))
        .collect()
}

fn feature_of<'a>(path: &[&'a str]) -> Option<&'a str> {
    path.strip_prefix(&["features"])?.first().copied()
}

fn faults(sources: &Sources) -> Vec<String> {
    let depth = |layer: &str| LAYERS.iter().position(|one| *one == layer);
    let features: BTreeSet<_> = sources
        .keys()
        .filter_map(|file| feature_of(&module_of(file)))
        .collect();
    let (mut faults, mut uses) = (Vec::new(), Vec::new());
    for (file, code) in sources {
        let module = module_of(file);
        let Some(layer) = module.first() else {
            continue;
        };
        if depth(layer).is_none() {
            faults.push(format!("{file}:1: {layer} is none of {LAYERS:?}"));
        }
        for (path, line) in paths(&module, code) {
            let (at, used) = (format!("{file}:{line}"), path.first().unwrap_or(&"crate"));
            if depth(used).is_none() {
                faults.push(format!("{at}: {used} is none of {LAYERS:?}"));
            } else if depth(used) < depth(layer) {
                faults.push(format!("{at}: {layer} uses {used}, which is above it"));
            } else if let Some(from) = feature_of(&module)
                && *used == "features"
            {
                match feature_of(&path).filter(|to| features.contains(to)) {
                    Some(to) if to != from => uses.push((from, to, at)),
                    Some(_) => {}
                    None => faults.push(format!("{at}: name the feature in this import")),
                }
            }
        }
    }
    for (from, to, at) in &uses {
        let (mut reached, mut next) = (BTreeSet::new(), vec![*to]);
        while let Some(feature) = next.pop() {
            if reached.insert(feature) {
                next.extend(uses.iter().filter(|one| one.0 == feature).map(|one| one.1));
            }
        }
        if reached.contains(from) {
            faults.push(format!(
                "{at}: {from} uses {to}, which leads back to {from}"
            ));
        }
    }
    faults
}

/// Every path that starts with `crate` or `super`, as seen from the crate's root, with its line.
fn paths<'a>(file_module: &[&'a str], code: &'a str) -> Vec<(Vec<&'a str>, usize)> {
    let tokens = tokens(code);
    let (mut rest, mut found) = (&tokens[..], Vec::new());
    // For each open brace, the name of the inline module that it opens, if any.
    let mut braces = Vec::new();
    while let Some((_, after)) = rest.split_first() {
        match rest {
            [("crate" | "super", _), (":", _), ..] => {
                let module = file_module.iter().chain(braces.iter().flatten());
                read_tree(module.copied().collect(), &mut rest, &mut found);
                continue;
            }
            [("mod", _), (name, _), ("{", _), after @ ..] => {
                braces.push(Some(*name));
                rest = after;
                continue;
            }
            [("{", _), ..] => braces.push(None),
            [("}", _), ..] => _ = braces.pop(),
            _ => {}
        }
        rest = after;
    }
    found
}

/// Reads one path, or a tree of them in braces, from the front of `rest`.
fn read_tree<'a>(
    mut path: Vec<&'a str>,
    rest: &mut &[Token<'a>],
    found: &mut Vec<(Vec<&'a str>, usize)>,
) {
    let (text, line) = *rest.split_off_first().unwrap();
    match text {
        "{" => {
            while rest[0].0 != "}" {
                read_tree(path.clone(), rest, found);
                while ![",", "}"].contains(&rest[0].0) {
                    rest.split_off_first();
                }
                if rest[0].0 == "," {
                    rest.split_off_first();
                }
            }
            rest.split_off_first();
            return;
        }
        "crate" => path.clear(),
        "super" => _ = path.pop(),
        "self" => {}
        name => path.push(name),
    }
    if let [(":", _), (":", _), after @ ..] = *rest {
        *rest = after;
        read_tree(path, rest, found);
    } else {
        found.push((path, line));
    }
}

/// Leaves out white space, comments, and string and character literals.
fn tokens(code: &str) -> Vec<Token<'_>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut rest, mut line, mut tokens) = (code, 1, Vec::new());
    while let Some(first) = rest.chars().next() {
        let skipped = length_to_skip(rest);
        let length = skipped.unwrap_or_else(|| match is_word(first) {
            true => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            false => first.len_utf8(),
        });
        let (text, after) = rest.split_at(length);
        if skipped.is_none() && !first.is_whitespace() {
            tokens.push((text, line));
        }
        line += text.matches('\n').count();
        rest = after;
    }
    tokens
}

/// The length of the comment or literal that `code` starts with.
fn length_to_skip(code: &str) -> Option<usize> {
    let through = |start: usize, end: &str| Some(start + code[start..].find(end)? + end.len());
    let closing = |quote: u8| {
        let mut at = 1;
        while code.as_bytes()[at] != quote {
            at += if code.as_bytes()[at] == b'\\' { 2 } else { 1 };
        }
        Some(at + 1)
    };
    if let Some(raw) = code.strip_prefix('r').or(code.strip_prefix("br")) {
        let text = raw.trim_start_matches('#').strip_prefix('"')?;
        let hashes = &raw[..raw.len() - text.len() - 1];
        return through(code.len() - text.len(), &format!("\"{hashes}"));
    }
    let mut start = code.chars();
    match (start.next()?, start.next()?, start.next()) {
        ('/', '/', _) => through(2, "\n"),
        ('/', '*', _) => through(2, "*/"),
        ('"', ..) => closing(b'"'),
        // Any other apostrophe starts a lifetime.
        ('\'', '\\', _) | ('\'', _, Some('\'')) => closing(b'\''),
        _ => None,
    }
}
