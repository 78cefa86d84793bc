mod client;
mod command_line;
mod conformance;
mod explanations;
mod features;
mod files;
mod folders;
mod fuzzing;
mod latex;
mod library_copies;
mod limits;
mod manual;
mod names;
mod printed_proofs;
mod prompt;
mod proofs;
mod protocol;
mod reports;
mod workspace;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const ARITHMETIC: &str = "examples/arithmetic.cn";

/// The exit status, standard output and standard error.
fn outcome(command: &mut Command, input: &str) -> (i32, String, String) {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn cn_with_input(arguments: &[&str], input: &str) -> (i32, String, String) {
    outcome(Command::new(env!("CARGO_BIN_EXE_cn")).args(arguments), input)
}

/// Runs in a folder. Paths are printed with `/` on every system.
fn cn_in(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let (status, output, notes) =
        outcome(Command::new(env!("CARGO_BIN_EXE_cn")).args(arguments).current_dir(folder), "");
    let slashed = |text: String| text.replace(std::path::MAIN_SEPARATOR, "/");
    (status, slashed(output), slashed(notes))
}

fn cn(arguments: &[&str]) -> (i32, String, String) {
    cn_with_input(arguments, "")
}

/// A new folder, whose path has no links in it.
fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::Builder::new()
        .prefix("cn")
        .tempdir_in(cn_lsp::DiskFiles::key(&std::env::temp_dir()))
        .unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}
