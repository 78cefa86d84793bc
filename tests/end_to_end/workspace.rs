//! Files on disk and in buffers.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, able, each, position, range, uri};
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
    // Windows allows no colon in a name.
    let [colon, escaped] = if cfg!(windows) { ["", ""] } else { [":", "%3A"] };
    let folder = folder_with(&[(&format!("a b[x]$é{colon}/lib.cn"), "")]);
    for (name, end) in
        [("a%20b%5Bx%5D%24%C3%A9", escaped), ("a%20b[x]$%c3%a9", colon), ("a b[x]$é", colon)]
    {
        let name = [name, end].concat();
        let main = format!("{}/a%20b%5Bx%5D$%C3%A9{colon}/main.cn", uri(folder.path()));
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

#[test]
fn a_document_that_is_not_open_is_answered_from_the_disk() {
    let folder = folder_with(&[
        ("lib.cn", "f(x)  -> x"),
        ("main.cn", &format!("{IMPORTER}\n#eval h(a[1])")),
    ]);
    let [main, library] = ["main.cn", "lib.cn"].map(|name| uri(&folder.path().join(name)));
    let mut client = client_in(&folder);
    let mut ask = |uri: &str, method, line, character| {
        client.ask_in(uri, method, line, character)["result"].take()
    };
    assert_eq!(ask(&main, "definition", 1, 8)["uri"], library);
    assert_eq!(each(&ask(&library, "references", 0, 0), "uri"), [&*library, &*main]);
    assert_eq!(each(&ask(&library, "formatting", 0, 0), "newText"), [" ", "\n"]);
    assert!(ask(&main, "hover", 2, 6).to_string().contains("(a.1 suc) a.0 0"));
    assert_eq!(ask(&main, "inlayHint", 2, 0), json!([]));
    std::fs::write(folder.path().join("lib.cn"), "other(x) -> x").unwrap();
    assert_eq!(each(&ask(&library, "documentSymbol", 0, 0), "name"), ["other"]);
    assert_eq!(ask(&uri(&folder.path().join("none.cn")), "hover", 0, 0), Value::Null);
}

#[test]
fn an_importer_without_queries_is_told_of_new_type_hints() {
    let folder = folder_with(&[("lib.cn", "f(x) -> x")]);
    let (main, mut client) = (uri(&folder.path().join("main.cn")), client_in(&folder));
    client.open(&main, IMPORTER);
    client.diagnostics(&main);
    std::fs::write(folder.path().join("lib.cn"), "f(x) -> (x^0, x^1)").unwrap();
    client.wait_for("workspace/inlayHint/refresh");
    let hints = client.ask_in(&main, "inlayHint", 1, 0)["result"].take();
    assert_eq!(each(&hints, "label"), ["// fun h : nat -> nat * nat"]);
}

#[test]
fn an_edit_is_checked_while_the_workspace_is_searched() {
    let rules: String = (0..1000).map(|number| format!("g{number}(x) -> x\n")).collect();
    let names = Vec::from_iter((0..30).map(|number| format!("{number}.cn")));
    let folder = folder_with(&Vec::from_iter(names.iter().map(|name| (&**name, &*rules))));
    let (main, mut client) = (uri(&folder.path().join("main.cn")), client_in(&folder));
    client.open(&main, "f(x) -> f(x)");
    let at = json!({
        "textDocument": { "uri": main },
        "position": position(0, 0),
        "context": { "includeDeclaration": true },
    });
    let search = client.begin("textDocument/references", at);
    let version = client.edit(&main, range(0, 0, 0), "\n");
    let first = client.wait(|it| {
        it["params"]["version"] == version || (it["id"] == search && it["method"].is_null())
    });
    assert_eq!(first["method"], "textDocument/publishDiagnostics");
    // The answer is about the text that was asked about.
    assert_eq!(each(&client.response(search)["result"], "range"), [range(0, 0, 1), range(0, 8, 9)]);
}

#[test]
fn moving_files_and_folders_updates_the_imports() {
    let folder = folder_with(&[
        ("main.cn", "import \"lib/a.cn\"\nimport \"base.cn\""),
        ("other.cn", "import \"lib\\b.cn\""),
        ("base.cn", ""),
        ("lib/a.cn", "import \"b.cn\"\nimport \"../base.cn\""),
        ("lib/b.cn", ""),
    ]);
    let (root, mut client) = (uri(folder.path()), client_in(&folder));
    let mut moved = |old: &str, new: &str| {
        let files =
            json!([{ "oldUri": format!("{root}/{old}"), "newUri": format!("{root}/{new}") }]);
        let edit =
            client.request("workspace/willRenameFiles", json!({ "files": files }))["result"].take();
        let changes = edit["documentChanges"].as_array().into_iter().flatten().map(|change| {
            let name = &change["textDocument"]["uri"].as_str().unwrap()[root.len() + 1..];
            let edits = change["edits"].as_array().unwrap().iter();
            let edits = edits.map(|it| {
                format!(" {}:{}", it["range"]["start"]["line"], it["newText"].as_str().unwrap())
            });
            format!("{name}{}", edits.collect::<String>())
        });
        Vec::from_iter(changes)
    };
    assert_eq!(moved("base.cn", "é b.cn"), [r#"lib/a.cn 1:"../é b.cn""#, r#"main.cn 1:"é b.cn""#]);
    assert_eq!(moved("main.cn", "lib/main.cn"), [r#"main.cn 0:"a.cn" 1:"../base.cn""#]);
    assert_eq!(
        moved("lib", "deep/er"),
        [
            r#"lib/a.cn 1:"../../base.cn""#,
            r#"main.cn 0:"deep/er/a.cn""#,
            r#"other.cn 0:"deep\er\b.cn""#
        ]
    );
    assert_eq!(moved("other.cn", "another.cn"), [""; 0]);
    assert_eq!(moved("li", "la"), [""; 0]);
}

#[test]
fn an_import_path_completes_and_resolves_with_either_separator() {
    let folder = folder_with(&[("sub/lib.cn", "f(x) -> x"), ("sub/more/x.cn", "")]);
    let (main, mut client) = (uri(&folder.path().join("main.cn")), client_in(&folder));
    for separator in ["/", "\\"] {
        client.open(
            &main,
            &format!("import \"sub{separator}lib.cn\"\nimport \"sub{separator}\"\nh(x) -> f(x)"),
        );
        let offered = client.ask_in(&main, "completion", 1, 12)["result"]["items"].take();
        assert_eq!(each(&offered, "label"), ["lib.cn".to_owned(), format!("more{separator}")]);
        let found = client.ask_in(&main, "definition", 2, 8)["result"]["uri"].take();
        assert_eq!(found, uri(&folder.path().join("sub/lib.cn")));
    }
}
