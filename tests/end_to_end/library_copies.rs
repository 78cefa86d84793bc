//! The server leads into the library through read-only copies of its files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use cn_core::LibraryFile;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, URI, able, each, range, uri};
use crate::folder_with;

const PROGRAM: &str = "import numbers\n#eval x[1] + y[0]\n#eval double(x[1])\n";
const ARITHMETIC: &str = LibraryFile::ALL[0].text;
const NUMBERS: &str = LibraryFile::ALL[1].text;

/// A client with [`PROGRAM`] open. Its workspace is `home`, and holds all that the server writes.
fn client_in(home: &Path) -> Client {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cn"));
    command.arg("lsp").env("XDG_CACHE_HOME", home.join("cache"));
    command.envs(["TMPDIR", "TMP"].map(|name| (name, home.join("tmp"))));
    let params = json!({ "capabilities": able(), "rootUri": uri(home) });
    let mut client = Client::of(&mut command).initialize(params);
    client.open(URI, PROGRAM);
    assert_eq!(client.diagnostics(URI), json!([]));
    client
}

/// The URI that the definition of `+` leads to.
fn copy_of_arithmetic(client: &mut Client) -> String {
    client.ask("definition", 1, 11)["uri"].as_str().unwrap().to_owned()
}

fn start() -> (TempDir, Client, String) {
    let home = folder_with(&[]);
    let mut client = client_in(home.path());
    let copy = copy_of_arithmetic(&mut client);
    (home, client, copy)
}

fn path_in(home: &Path, copy: &str) -> PathBuf {
    home.join(copy.strip_prefix(&format!("{}/", uri(home))).unwrap())
}

fn line_of(text: &str, start: &str) -> u32 {
    text.lines().position(|line| line.starts_with(start)).unwrap() as u32
}

fn refusal(response: &Value) -> &str {
    response["error"]["message"].as_str().unwrap_or_else(|| panic!("{response}"))
}

#[test]
fn a_copy_is_written_only_when_it_is_needed() {
    let home = folder_with(&[]);
    let mut client = client_in(home.path());
    assert!(client.ask("hover", 1, 11).to_string().contains("Addition."));
    assert!(!home.path().join("cache").exists());

    let found = client.ask("definition", 1, 11);
    let path = path_in(home.path(), found["uri"].as_str().unwrap());
    assert!(path.starts_with(home.path().join("cache/cn")), "{path:?}");
    assert_eq!(found["range"], range(line_of(ARITHMETIC, "fun +"), 4, 5));
    assert_eq!(fs::read_to_string(&path).unwrap(), ARITHMETIC);
    assert!(path.metadata().unwrap().permissions().readonly());
    assert_eq!(path.parent().unwrap().read_dir().unwrap().count(), 1);
}

#[test]
fn a_copy_that_was_changed_or_deleted_is_repaired() {
    let (home, mut client, copy) = start();
    let path = path_in(home.path(), &copy);
    let read_only = path.metadata().unwrap().permissions();
    fs::rename(&path, home.path().join("moved")).unwrap();
    fs::write(&path, ARITHMETIC.replace('x', "z")).unwrap();
    fs::set_permissions(&path, read_only).unwrap();
    assert_eq!(copy_of_arithmetic(&mut client), copy);
    assert_eq!(fs::read_to_string(&path).unwrap(), ARITHMETIC);

    fs::rename(home.path().join("cache"), home.path().join("gone")).unwrap();
    assert_eq!(copy_of_arithmetic(&mut client), copy);
    assert_eq!(fs::read_to_string(&path).unwrap(), ARITHMETIC);
}

#[test]
fn without_a_cache_folder_the_temporary_one_serves() {
    let home = folder_with(&[("cache", "a file"), ("tmp/.keep", "")]);
    let path = path_in(home.path(), &copy_of_arithmetic(&mut client_in(home.path())));
    assert!(path.starts_with(home.path().join("tmp")), "{path:?}");
    assert_eq!(fs::read_to_string(&path).unwrap(), ARITHMETIC);
}

#[cfg(unix)]
#[test]
fn a_temporary_folder_that_others_can_write_to_is_not_used() {
    use std::os::unix::fs::PermissionsExt;

    let home = folder_with(&[("cache", "a file")]);
    let mut client = client_in(home.path());
    let path = path_in(home.path(), &copy_of_arithmetic(&mut client));
    fs::set_permissions(path.ancestors().nth(3).unwrap(), PermissionsExt::from_mode(0o777))
        .unwrap();
    assert_eq!(client.ask("definition", 1, 11), Value::Null);
    assert!(client.wait_for("window/showMessage").to_string().contains("is not private"));
}

#[test]
fn with_no_folder_to_write_to_the_user_is_told() {
    let home = folder_with(&[("cache", "a file"), ("tmp", "a file")]);
    let mut client = client_in(home.path());
    assert_eq!(client.ask("definition", 1, 11), Value::Null);
    let message = client.wait_for("window/showMessage").to_string();
    assert!(message.contains("XDG_CACHE_HOME") && message.contains("`cn library arithmetic`"));
    let rule = client.command("cn.trace", range(1, 0, 0))["result"]["steps"][0]["rule"].take();
    assert_eq!([&rule["path"], &rule["location"]], [&json!("arithmetic.cn"), &Value::Null]);
}

#[test]
fn a_step_and_a_diagnostic_lead_to_the_copy() {
    let (home, mut client, copy) = start();
    let rule = client.command("cn.trace", range(1, 0, 0))["result"]["steps"][0]["rule"].take();
    let line = line_of(ARITHMETIC, "(X suc)x + y");
    assert_eq!(rule["location"], json!({ "uri": copy, "range": range(line, 0, 0) }));
    assert_eq!(Path::new(rule["path"].as_str().unwrap()), path_in(home.path(), &copy));

    client.edit(URI, range(3, 0, 0), "x + _y -> x");
    let diagnostics = client.wait(|it| it["params"]["diagnostics"][0].is_object())["params"].take();
    assert_eq!(diagnostics["diagnostics"][0]["relatedInformation"][0]["location"]["uri"], copy);
}

#[test]
fn a_copy_is_the_library_itself_whether_it_is_open_or_not() {
    let (_home, mut client, arithmetic) = start();
    let numbers = client.ask("definition", 0, 8)["uri"].as_str().unwrap().to_owned();
    let (plus, double) = (line_of(ARITHMETIC, "fun +"), line_of(NUMBERS, "fun double"));
    for is_open in [false, true] {
        if is_open {
            for (copy, text) in [(&arithmetic, ARITHMETIC), (&numbers, NUMBERS)] {
                client.open(copy, text);
                assert_eq!(client.diagnostics(copy), json!([]));
            }
        }
        assert!(client.ask_in(&numbers, "hover", double, 5).to_string().contains("Twice"));
        assert_eq!(client.ask_in(&numbers, "definition", 1, 8)["result"]["uri"], arithmetic);
        let from_inside = client.ask_in(&arithmetic, "references", plus, 4)["result"].take();
        assert_eq!(from_inside, client.ask("references", 1, 11));
        let mut files = each(&from_inside, "uri");
        files.dedup();
        assert_eq!(files, [&*arithmetic, &*numbers, URI]);
        let symbols = client.request("workspace/symbol", json!({ "query": "double" }));
        assert_eq!(each(&each(&symbols["result"], "location").into(), "uri"), [&*numbers]);
    }
    client.close(&arithmetic);
    client.await_hint(1, "1 ⇝ (x.1 suc) <x.0 y.0> 0");
    assert!(!json!(client.forget()).to_string().contains("<library>"));
}

#[test]
fn an_edit_of_a_copy_gets_a_warning_and_does_not_reach_the_library() {
    let (_home, mut client, copy) = start();
    let plus = line_of(ARITHMETIC, "fun +");
    let is_used = |client: &mut Client| {
        each(&client.ask_in(&copy, "references", plus, 4)["result"], "uri").contains(&URI.into())
    };
    let last_diagnostics = |client: &mut Client| {
        let mut all = client.forget().into_iter().map(|mut it| it["params"].take());
        all.rfind(|it| it["uri"] == copy).unwrap()["diagnostics"].take()
    };
    client.open(&copy, ARITHMETIC);
    client.edit(&copy, range(plus + 1, 0, 0), "@");
    assert!(!is_used(&mut client));
    let shown = last_diagnostics(&mut client).to_string();
    assert!(shown.contains("`import arithmetic` does not see it") && shown.contains("syntax"));
    client.await_hint(1, "1 ⇝ (x.1 suc) <x.0 y.0> 0");

    client.edit(&copy, range(plus + 1, 0, 1), "");
    assert!(is_used(&mut client));
    assert_eq!(last_diagnostics(&mut client), json!([]));
}

#[test]
fn no_edit_of_a_copy_is_offered() {
    let (home, mut client, copy) = start();
    let rule = line_of(ARITHMETIC, "(X suc)x + y");
    for method in ["prepareRename", "rename"] {
        let reason = "`+` belongs to the library's `arithmetic`, which cannot be changed";
        assert_eq!(refusal(&client.ask_in(URI, method, 1, 11)), reason);
    }
    assert_eq!(client.ask("prepareRename", 1, 0), Value::Null);

    let own = uri(&home.path().join("own.cn"));
    let edited = format!("{ARITHMETIC}f(x)->(x,x)\nimport {:?}", home.path().join("own.cn"));
    for text in [ARITHMETIC, &edited] {
        client.open(&copy, text);
        for method in ["formatting", "codeAction"] {
            assert_eq!(client.ask_in(&copy, method, rule, 7)["result"], json!([]), "{method}");
        }
        for method in ["prepareRename", "rename"] {
            assert!(refusal(&client.ask_in(&copy, method, rule, 7)).contains("cannot be changed"));
        }
        let files = json!({ "files": [{ "oldUri": own, "newUri": format!("{own}.cn") }] });
        assert_eq!(client.request("workspace/willRenameFiles", files)["result"], Value::Null);
    }
}

#[test]
fn a_copy_from_another_version_is_checked_on_its_own() {
    let (home, mut client, copy) = start();
    let other = uri(&home.path().join("cn/library-0123456789abcdef/arithmetic.cn"));
    client.open(&copy, ARITHMETIC);
    client.open(&other, ARITHMETIC);
    assert_eq!(client.diagnostics(&other), json!([]));
    assert_eq!(copy_of_arithmetic(&mut client), copy);
    client.open(&other, "f(x) -> x");
    assert_eq!(each(&client.diagnostics(&other), "severity"), [2]);
}
