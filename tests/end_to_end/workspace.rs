//! Files on disk and in buffers.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, able, each, range, uri};
use crate::folder_with;

const IMPORTER: &str = "import \"lib.cn\"\nh(x) -> f(x)";

fn client_in(folder: &TempDir) -> Client {
    Client::initialized(json!({ "capabilities": able(), "rootUri": uri(folder.path()) }))
}

#[test]
fn an_unsaved_edit_updates_the_importer() {
    let folder = folder_with(&[]);
    let [main, library] = ["main.cn", "lib.cn"].map(|name| uri(&folder.path().join(name)));
    let mut client = Client::start(json!({}));
    client.open(&main, IMPORTER);
    assert_eq!(client.codes(&main), ["import-failed"]);
    client.open(&library, "f(x) -> x");
    assert_eq!(client.diagnostics(&main), json!([]));
    client.edit(&library, range(0, 0, 1), "k");
    assert_eq!(client.codes(&main), ["unknown-function"]);
}

#[test]
fn a_file_is_created_changed_and_deleted_with_or_without_notice() {
    for gives_notice in [true, false] {
        let folder = folder_with(&[]);
        let (main, library) = (uri(&folder.path().join("main.cn")), folder.path().join("lib.cn"));
        let mut client = client_in(&folder);
        client.wait_for("client/registerCapability");
        client.open(&main, IMPORTER);
        assert_eq!(client.codes(&main), ["import-failed"]);
        let steps = [
            (Some("f(x) -> x"), vec![]),
            (Some("k(x) -> y // gone"), vec!["unknown-function"]),
            (None, vec!["import-failed"]),
        ];
        for (text, expected) in steps {
            text.map_or_else(
                || std::fs::remove_file(&library),
                |text| std::fs::write(&library, text),
            )
            .unwrap();
            if gives_notice {
                client.notify(
                    "workspace/didChangeWatchedFiles",
                    json!({ "changes": [{ "uri": uri(&library), "type": 2 }] }),
                );
            }
            while client.codes(&main) != expected {}
        }
        assert_eq!(client.codes(&uri(&library)), ["unbound-variable"]);
        while client.diagnostics(&uri(&library)) != json!([]) {}
    }
}

#[test]
fn closing_a_file_clears_its_diagnostics_and_those_of_its_imports() {
    let folder = folder_with(&[("lib.cn", "f(x) -> y"), ("main.cn", "import \"lib.cn\"\n(")]);
    let [main, library] = ["main.cn", "lib.cn"].map(|name| uri(&folder.path().join(name)));
    let mut client = client_in(&folder);
    client.open(&main, "import \"lib.cn\"\n(");
    assert_eq!([client.codes(&main), client.codes(&library)], [["syntax"], ["unbound-variable"]]);
    client.request("workspace/symbol", json!({ "query": "" }));
    client.close(&main);
    assert_eq!([client.diagnostics(&main), client.diagnostics(&library)], [json!([]), json!([])]);
}

#[test]
fn files_that_are_not_open_count_and_are_read_afresh() {
    let folder = folder_with(&[
        ("lib.cn", "f(x) -> x"),
        ("deep/user.cn", "\u{feff}import \"../lib.cn\"\nh(𝑥) -> f(y)"),
    ]);
    let [library, user] = ["lib.cn", "deep/user.cn"].map(|name| uri(&folder.path().join(name)));
    let mut client = client_in(&folder);
    client.open(&library, "f(x) -> x");
    assert_eq!(
        client.ask_in(&library, "references", 0, 0)["result"][0],
        json!({ "uri": user, "range": range(1, 9, 10) })
    );
    let changes = client.ask_in(&library, "rename", 0, 0)["result"]["documentChanges"].take();
    assert_eq!(
        each(&changes, "textDocument"),
        [json!({ "uri": user, "version": null }), json!({ "uri": library, "version": 1 })]
    );
    std::fs::write(folder.path().join("deep/user.cn"), "other(x) -> x").unwrap();
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "" }))["result"], "name"),
        ["f", "other"]
    );
    assert!(client.forget().iter().all(|message| message["params"]["uri"] != user));

    client.edit(&library, range(0, 0, 9), "import \"");
    assert_eq!(
        each(&client.ask_in(&library, "completion", 0, 8)["result"]["items"], "label"),
        ["deep/"]
    );
}

#[test]
fn one_file_is_one_document_however_its_uri_is_written() {
    let folder = folder_with(&[("a b[x]$é:/lib.cn", "")]);
    for name in ["a%20b%5Bx%5D%24%C3%A9%3A", "a%20b[x]$%c3%a9:", "a b[x]$é:"] {
        let main = format!("{}/a%20b%5Bx%5D$%C3%A9:/main.cn", uri(folder.path()));
        let library = format!("{}/{name}/lib.cn", uri(folder.path()));
        let mut client = Client::start(json!({}));
        client.open(&library, "f(x) -> x");
        client.open(&main, IMPORTER);
        assert_eq!(
            [client.diagnostics(&library), client.diagnostics(&main)],
            [json!([]), json!([])]
        );
        assert_eq!(client.ask_in(&main, "definition", 1, 8)["result"]["uri"], library);
    }
}

#[test]
fn a_byte_order_mark_on_disk_changes_no_diagnostic() {
    let folder = folder_with(&[("lib.cn", "\u{feff}f(x) -> y")]);
    let [main, library] = ["main.cn", "lib.cn"].map(|name| uri(&folder.path().join(name)));
    let mut client = client_in(&folder);
    client.open(&main, IMPORTER);
    let from_disk = client.diagnostics(&library);
    client.open(&library, "f(x) -> y");
    assert_eq!(
        (from_disk[0]["range"].clone(), client.diagnostics(&library)),
        (range(0, 8, 9), from_disk)
    );
}

#[cfg(unix)]
#[test]
fn two_buffers_of_one_file_keep_their_own_texts() {
    let folder = folder_with(&[("lib.cn", "")]);
    std::os::unix::fs::symlink("lib.cn", folder.path().join("link.cn")).unwrap();
    let [real, link] = ["lib.cn", "link.cn"].map(|name| uri(&folder.path().join(name)));
    let mut client = Client::start(json!({}));
    client.open(&real, "f(x) -> x");
    client.open(&link, "(");
    client.edit(&real, range(0, 8, 9), "y");
    assert_eq!(
        [client.codes(&link), client.codes(&real), client.codes(&real)],
        [vec![json!("syntax")], Vec::<Value>::new(), vec![json!("unbound-variable")]]
    );
}
