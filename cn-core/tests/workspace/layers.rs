//! The modules of this crate depend on each other in one direction only.

use std::path::{Path, PathBuf};

/// Each may use only those before it. ARCHITECTURE.md has the same order.
const LAYERS: [&str; 24] = [
    "limits",
    "text",
    "encoding",
    "library",
    "item_id",
    "budget",
    "meter",
    "diagnostic",
    "syntax",
    "algebra",
    "number",
    "render",
    "program",
    "compile",
    "machine",
    "search",
    "explain",
    "prove",
    "answer",
    "claims",
    "query",
    "analysis",
    "ide",
    "workspace",
];
const LAYERS_OF_ANALYSIS: [&str; 3] = ["store", "scope", "checks"];

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The module names that follow `prefix` in the file's code.
fn used_after(prefix: &str, file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_';
    let names = code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    names.map(|name| name.trim().chars().take_while(|&it| is_in_name(it)).collect()).collect()
}

fn assert_layered(folder: &str, prefix: &str, layers: &[&str], file: &Path) {
    let own = file.strip_prefix(folder).unwrap().iter().next().unwrap().to_str().unwrap();
    let own = own.trim_end_matches(".rs");
    let place = layers.iter().position(|layer| *layer == own);
    let allowed = &layers[..=place.unwrap_or_else(|| panic!("`{own}` is not among the layers"))];
    for used in used_after(prefix, file) {
        assert!(allowed.contains(&used.as_str()), "{} uses `{prefix}{used}`", file.display());
    }
}

#[test]
fn a_module_uses_only_the_layers_before_it() {
    for file in sources(Path::new("src")).iter().filter(|file| !file.ends_with("lib.rs")) {
        assert_layered("src", "crate::", &LAYERS, file);
        assert!(used_after("super::super::", file).is_empty(), "{}", file.display());
    }
    for folder in LAYERS_OF_ANALYSIS {
        for file in sources(&Path::new("src/analysis").join(folder)) {
            assert_layered("src/analysis", "crate::analysis::", &LAYERS_OF_ANALYSIS, &file);
        }
    }
}
