//! One file is one document, under the name that the user reached it by.

use std::path::Path;

use serde_json::json;

use crate::client::{Client, able, each, uri};
use crate::{cn_in, folder_with};

const IMPORTER: &str = "import \"lib.cn\"\nh(x) -> f(x)";

/// Definition, references, rename and an import's error all stay below `root`.
fn check_names_below(root: &Path, has_workspace: bool) {
    std::fs::write(root.join("lib.cn"), "f(x) -> y").unwrap();
    std::fs::write(root.join("user.cn"), IMPORTER).unwrap();
    let [main, library, user] = ["main.cn", "lib.cn", "user.cn"].map(|name| uri(&root.join(name)));
    let workspace = has_workspace.then(|| uri(root));
    let mut client = Client::initialized(json!({ "capabilities": able(), "rootUri": workspace }));
    client.open(&main, IMPORTER);
    assert_eq!(client.codes(&library), ["unbound-variable"]);
    assert_eq!(client.ask_in(&main, "definition", 1, 8)["result"]["uri"], library);
    let found = client.ask_in(&main, "references", 1, 8)["result"].take();
    assert_eq!(each(&found, "uri"), [&*library, &*main, &*user]);
    std::fs::write(root.join("lib.cn"), "f(x) -> x // mended").unwrap();
    while client.diagnostics(&library) != json!([]) {}
}

#[test]
fn files_that_are_not_open_have_the_editors_names() {
    for has_workspace in [true, false] {
        check_names_below(folder_with(&[]).path(), has_workspace);
    }
}

#[test]
fn the_command_line_names_an_import_from_the_current_folder() {
    let folder = folder_with(&[("sub/main.cn", "import \"../lib.cn\""), ("lib.cn", "f(x) -> y")]);
    for path in [Path::new("sub/main.cn"), &folder.path().join("sub").join("main.cn")] {
        let output =
            cn_in(folder.path(), &["check", "--format", "concise", path.to_str().unwrap()]).1;
        assert!(output.starts_with("lib.cn:1:9: "), "{output}");
    }
}

#[cfg(windows)]
#[test]
#[ignore = "CN_TEST_SHARE has to name a network share, as scripts/test-windows has it do"]
fn a_network_share_is_a_folder_like_any_other() {
    let folder =
        tempfile::Builder::new().prefix("cn").tempdir_in(std::env::var("CN_TEST_SHARE").unwrap());
    check_names_below(folder.unwrap().path(), true);
}

#[cfg(windows)]
#[test]
fn vs_codes_spelling_of_a_drive_is_the_same_file() {
    let folder = folder_with(&[("lib.cn", "")]);
    let [main, library] = ["main.cn", "lib.cn"].map(|name| uri(&folder.path().join(name)));
    let library = format!("file:///{}%3A{}", library[8..9].to_lowercase(), &library[10..]);
    let mut client = Client::start(able());
    client.open(&library, "f(x) -> x");
    client.open(&main, &IMPORTER.replace("lib", "LIB"));
    assert_eq!(client.ask_in(&main, "definition", 1, 8)["result"]["uri"], library);
}

#[cfg(unix)]
mod links {
    use std::os::unix::fs::symlink;

    use super::*;
    use crate::client::range;

    /// `link` leads to `real`.
    fn linked(files: &[(&str, &str)]) -> tempfile::TempDir {
        let folder = folder_with(&[&[("real/.keep", "")], files].concat());
        symlink("real", folder.path().join("link")).unwrap();
        folder
    }

    #[test]
    fn a_folder_that_is_reached_through_a_link_keeps_that_name() {
        for has_workspace in [true, false] {
            check_names_below(&linked(&[]).path().join("link"), has_workspace);
        }
        let folder = linked(&[("real/main.cn", IMPORTER), ("real/lib.cn", "f(x) -> y")]);
        let output = cn_in(folder.path(), &["check", "--format", "concise", "link/main.cn"]).1;
        assert!(output.starts_with("link/lib.cn:1:9: "), "{output}");
    }

    #[test]
    fn an_error_moves_to_the_name_that_its_file_is_opened_under() {
        let folder = linked(&[("real/lib.cn", "f(x) -> y")]);
        let [main, real, link] =
            ["real/main.cn", "real/lib.cn", "link/lib.cn"].map(|it| uri(&folder.path().join(it)));
        let mut client = Client::start(able());
        client.open(&main, IMPORTER);
        assert_eq!(client.codes(&real), ["unbound-variable"]);
        client.open(&link, "f(x) -> y");
        assert_eq!([client.codes(&real).len(), client.codes(&link).len()], [0, 1]);
    }

    #[test]
    fn either_of_two_buffers_renames_in_the_importers() {
        let folder = linked(&[("real/lib.cn", "f(x) -> x"), ("real/main.cn", IMPORTER)]);
        let [main, real, link] =
            ["real/main.cn", "real/lib.cn", "link/lib.cn"].map(|it| uri(&folder.path().join(it)));
        let root = uri(&folder.path().join("real"));
        let mut client = Client::initialized(json!({ "capabilities": able(), "rootUri": root }));
        client.open(&real, "f(x) -> x");
        client.open(&link, "f(x) -> x");
        let renamed = |client: &mut Client, from: &str| {
            let changes = client.ask_in(from, "rename", 0, 0)["result"]["documentChanges"].take();
            each(&each(&changes, "textDocument").into(), "uri")
        };
        assert_eq!(renamed(&mut client, &real), [&*real, &*main]);
        assert_eq!(renamed(&mut client, &link), [&*link, &*main]);
        client.close(&real);
        assert_eq!(renamed(&mut client, &link), [&*link, &*main]);
        client.open(&main, IMPORTER);
        client.edit(&link, range(0, 0, 1), "k");
        while client.codes(&main) != ["unknown-function"] {}
    }

    #[test]
    fn an_imported_link_is_followed_to_its_new_target() {
        let folder = folder_with(&[("one.cn", "f(x) -> x"), ("two.cn", "k(x) -> x")]);
        let (main, link) = (uri(&folder.path().join("main.cn")), folder.path().join("lib.cn"));
        symlink("one.cn", &link).unwrap();
        let mut client = Client::start(able());
        client.open(&main, IMPORTER);
        assert_eq!(client.diagnostics(&main), json!([]));
        std::fs::remove_file(&link).unwrap();
        symlink("two.cn", &link).unwrap();
        while client.codes(&main) != ["unknown-function"] {}
    }
}
