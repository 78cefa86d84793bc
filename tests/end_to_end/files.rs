//! Files as people save them.

use std::io::Read;
use std::process::{Command, Stdio};

use cn_core::Encoding;
use serde_json::Value;

use crate::client::each;
use crate::{cn, cn_with_input, folder_with};

const CLEAN: &str = "/// Doc.\nmoitié((X suc)(Y suc)x) ->\n  (<X Y> suc) moitié(x)\n\
                     moitié(X 0)             -> X 0\n\n#eval moitié(x[2])\n#eval moitié(x[1])\n";

fn report(path: &std::path::Path) -> Value {
    serde_json::from_str(&cn(&["run", path.to_str().unwrap(), "--format", "json"]).1).unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_answers_and_survives_formatting() {
    let folder = folder_with(&[("a.cn", CLEAN)]);
    let path = folder.path().join("a.cn");
    let essence = |report: Value| {
        [("diagnostics", "code"), ("diagnostics", "line"), ("queries", "summary")]
            .map(|(list, field)| each(&report[list], field))
    };
    let expected = essence(report(&path));
    assert_eq!(expected[0], ["missing-case", "stuck"]);
    let texts = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replacen('é', "e\u{301}", 2),
        CLEAN.trim_end().to_owned(),
    ];
    for (index, text) in texts.iter().enumerate() {
        for encoding in [
            Encoding::Utf8,
            Encoding::Utf8WithMark,
            Encoding::Utf16LittleEndian,
            Encoding::Utf16BigEndian,
        ] {
            std::fs::write(&path, encoding.encode(text)).unwrap();
            assert_eq!(essence(report(&path)), expected, "{text:?}");
            assert_eq!(cn(&["fmt", path.to_str().unwrap()]).0, 0);
            let (formatted, kept) = cn_core::decode(&std::fs::read(&path).unwrap()).unwrap();
            assert!(kept == encoding && (index > 1 || formatted == *text), "{formatted:?}");
            assert_eq!(essence(report(&path)), expected);
        }
    }
}

#[test]
fn a_look_alike_is_told_its_right_spelling() {
    let cases = [
        ("#eval x – y", "`-`"),
        ("import “a.cn”", "`\"`"),
        ("#eval \u{2329}A B\u{232a}", "`<`"),
        (r"#eval (X \suc)x", "`suc`"),
        ("f’(x) -> x", "`'`"),
    ];
    for (text, right) in cases {
        let (status, output, _) = cn_with_input(&["check", "-"], text);
        assert!(status == 1 && output.contains(&format!("write {right}")), "{output}");
    }
}

#[test]
fn undecodable_bytes_get_their_place_and_are_left_alone() {
    let folder = folder_with(&[("main.cn", "import \"a.cn\"")]);
    let (path, bytes) = (folder.path().join("a.cn"), b"f(x)  -> x\n// caf\xe9\n");
    std::fs::write(&path, bytes).unwrap();
    for command in ["check", "fmt"] {
        let (status, _, errors) = cn(&[command, path.to_str().unwrap()]);
        assert!(status == 2 && errors.contains("line 2, column 7 is not valid UTF-8"), "{errors}");
    }
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
    assert!(report(&folder.path().join("main.cn")).to_string().contains("line 2, column 7"));
}

#[test]
fn a_read_only_file_is_not_formatted() {
    let folder = folder_with(&[("a.cn", "f(x)  -> x")]);
    let path = folder.path().join("a.cn");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    let (status, _, errors) = cn(&["fmt", path.to_str().unwrap()]);
    assert!(status == 2 && errors.contains("it is read-only"), "{errors}");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "f(x)  -> x");
}

#[cfg(unix)]
#[test]
fn imports_cope_with_links_diamonds_cycles_and_odd_files() {
    let folder = folder_with(&[
        ("base.cn", "f(x) -> x"),
        ("sub/left.cn", "import \"../base.cn\""),
        ("right.cn", "import \"link.cn\"\nimport \"alias/../base.cn\""),
        ("diamond.cn", "import \"alias/left.cn\"\nimport \"./right.cn\"\n#eval f(x[0])"),
        ("cycle.cn", "import \"sub/../cycle.cn\""),
        ("odd.cn", "import \"sub\"\nimport \"pipe.cn\"\nimport \"loop.cn\"\nimport \"\""),
    ]);
    for (target, link) in [("base.cn", "link.cn"), ("sub", "alias"), ("loop.cn", "loop.cn")] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    assert!(Command::new("mkfifo").arg(folder.path().join("pipe.cn")).status().unwrap().success());
    let [diamond, cycle, odd] =
        ["diamond.cn", "cycle.cn", "odd.cn"].map(|name| report(&folder.path().join(name)));
    assert_eq!(
        (each(&diamond["diagnostics"], "code").len(), each(&diamond["queries"], "result")),
        (0, vec!["x.0 0".into()])
    );
    assert!(cycle["diagnostics"][0]["message"].as_str().unwrap().ends_with("cycle"));
    assert_eq!(each(&odd["diagnostics"], "code"), ["import-failed"; 4]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cn"));
    let mut child = command
        .args(["eval", crate::ARITHMETIC, "x[500000]"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
