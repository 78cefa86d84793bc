//! Runs the examples of the manual. A `cn` block is a program without errors or warnings, and one
//! that starts with `// name.cn` is that file for the `console` blocks below it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::folder_with;

pub(crate) fn fenced(page: &str, language: &str) -> Vec<String> {
    blocks(page).filter(|block| block.0 == language).map(|block| block.1.to_owned()).collect()
}

fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn pages() -> Vec<PathBuf> {
    let pages = [".", "docs", "editors/neovim", "editors/vscode"]
        .into_iter()
        .flat_map(|it| std::fs::read_dir(it).unwrap());
    pages
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .collect()
}

/// The status, and all that a shell command prints.
fn run(command: &str, folder: &Path) -> (bool, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_cn")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path)
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn every_example_does_what_it_shows() {
    let mut commands = 0;
    for page in pages() {
        let folder = folder_with(&[]);
        assert!(run(&format!("cp -r examples '{}'", folder.path().display()), Path::new(".")).0);
        for (language, block) in blocks(&std::fs::read_to_string(&page).unwrap()) {
            if language == "cn" {
                let name = block
                    .lines()
                    .next()
                    .and_then(|it| it.strip_prefix("// "))
                    .filter(|it| it.ends_with(".cn"))
                    .unwrap_or("block.cn");
                std::fs::write(folder.path().join(name), block).unwrap();
                let (passed, output) = run(
                    &format!("cn run --deny-warnings {name} && cn fmt --check {name}"),
                    folder.path(),
                );
                assert!(passed, "{page:?}: {output}");
            }
            for session in
                format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console")
            {
                let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
                assert_eq!(
                    run(command, folder.path()).1.trim_end(),
                    expected.trim_end(),
                    "{page:?}: {command}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 0);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        for link in std::fs::read_to_string(&page)
            .unwrap()
            .split("](")
            .skip(1)
            .filter_map(|it| it.split([')', '#']).next())
        {
            assert!(
                link.starts_with("https:") || page.parent().unwrap().join(link).exists(),
                "{page:?}: {link}"
            );
        }
    }
}
