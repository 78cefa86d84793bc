//! What `cn check` and `cn run` print.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::{cn_in, folder_with};

const PROGRAM: &str =
    "f(X 0) -> X 0\ng(x) -> y\n#assert A == A\n#assert A == B\n#eval g(x)\n#eval f(x[1])\n";

#[test]
fn a_run_marks_its_verdicts_tells_a_failure_once_and_ends_with_a_summary() {
    let folder = folder_with(&[("a.cn", PROGRAM)]);
    let (status, output, notes) = cn_in(folder.path(), &["run"]);
    assert_eq!(
        (status, &*notes),
        (1, "1 file: 1 error, 1 warning; 1 claim passed, 1 failed, 1 not run\n")
    );
    assert!(
        output.contains("\n  ✓ holds\na.cn:4: #assert A == B\n  ✗ error[assertion-failed]: fails"),
        "{output}"
    );
    assert_eq!(
        (output.matches("the normal forms differ").count(), output.matches("left: A").count()),
        (1, 1)
    );
    for (arguments, has_hint) in [
        (&["run"][..], false),
        (&["run", "--hints"], true),
        (&["run", "--format", "json"], true),
        (&["check"], true),
    ] {
        assert_eq!(
            cn_in(folder.path(), arguments).1.contains("missing-case"),
            has_hint,
            "{arguments:?}"
        );
    }
}

#[test]
fn a_diagnostic_takes_one_line_or_becomes_an_annotation() {
    let folder = folder_with(&[("a,100%.cn", "g(x) -> y\n#assert A == B\n")]);
    assert_eq!(
        cn_in(folder.path(), &["run", "--format", "concise"]).1,
        "a,100%.cn:1:9: error[unbound-variable]: `y` is not bound on the left side\n\
         a,100%.cn:2:1: error[assertion-failed]: fails: the normal forms differ\n"
    );
    assert_eq!(
        cn_in(folder.path(), &["check", ".", "--format", "github"]).1,
        "::error file=a%2C100%25.cn,line=1,endLine=1,col=9,endColumn=10,\
         title=cn (unbound-variable)::\
         `y` is not bound on the left side%0A\
         help: use a variable of the left side; rules do not see `let`s\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_it_is_dumb() {
    for (terminal, is_coloured) in [("xterm", true), ("dumb", false)] {
        let mut command = Command::new("script");
        command.args([
            "-qec",
            &format!("'{}' run examples/detour.cn", env!("CARGO_BIN_EXE_cn")),
            "/dev/null",
        ]);
        command.env("TERM", terminal).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        let output = crate::outcome(&mut command, "").1;
        assert!(output.contains('✓') && output.contains("\x1b[32m") == is_coloured, "{output}");
    }
}

#[test]
fn a_closed_pipe_stays_quiet_and_keeps_the_status() {
    for (claim, status) in [("A == B", 1), ("A == A", 0)] {
        let folder =
            folder_with(&[("a.cn", &format!("{}#assert {claim}", "#eval x[100]\n".repeat(500)))]);
        let mut command = Command::new(env!("CARGO_BIN_EXE_cn"));
        command.arg("run").current_dir(folder.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), Vec::new()));
    }
}
