//! Which files a command takes, and how `cn fmt` writes them.

use crate::{cn_in, folder_with};

const UNFORMATTED: &str = "f(x)  -> x\n";
const FORMATTED: &str = "f(x) -> x\n";

fn text(folder: &tempfile::TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn what_is_not_the_users_source_is_left_alone_unless_it_is_named() {
    let others = [
        "node_modules/a.cn",
        "sub/target/a.cn",
        ".hidden/a.cn",
        "built/a.cn",
        "sub/b.old.cn",
        "._a.cn",
    ];
    for is_repository in [true, false] {
        let mut files = vec![("sub/a.cn", UNFORMATTED), (".gitignore", "built/\n*.old.cn\n")];
        files.extend(others.map(|name| (name, UNFORMATTED)));
        files.extend(is_repository.then_some((".git/HEAD", "")));
        let folder = folder_with(&files);
        assert_eq!(
            cn_in(folder.path(), &["fmt"]),
            (0, String::new(), "1 file: 1 reformatted, 0 unchanged\n".into())
        );
        assert_eq!(text(&folder, "sub/a.cn"), FORMATTED);
        assert!(others.iter().all(|name| text(&folder, name) == UNFORMATTED));
        assert_eq!(
            cn_in(folder.path(), &["fmt", "built", ".hidden", "node_modules", "sub/b.old.cn"]).0,
            0
        );
        assert_eq!(others.iter().filter(|name| text(&folder, name) == FORMATTED).count(), 4);
    }
}

#[test]
fn finding_no_file_is_worth_a_warning() {
    let (status, _, notes) = cn_in(folder_with(&[("a.txt", "")]).path(), &["check"]);
    assert!(status == 0 && notes.starts_with("warning: no .cn file found in ."), "{notes}");
}

#[test]
fn a_wildcard_that_the_shell_has_left_is_expanded() {
    let folder = folder_with(&[
        ("s[1]/a.cn", ""),
        ("s[1]/b.cn", ""),
        ("s[1]/._a.cn", ""),
        ("s[1]/c.txt", ""),
    ]);
    let pattern = format!("s[1]{}*.cn", std::path::MAIN_SEPARATOR);
    assert_eq!(cn_in(folder.path(), &["check", &pattern]).2, "2 files: 0 errors, 0 warnings\n");
    let (status, _, notes) = cn_in(folder.path(), &["check", "*.cn"]);
    assert!(status == 2 && notes.contains("cannot read *.cn"), "{notes}");
}

#[test]
fn fmt_shows_a_diff_and_names_what_it_leaves_alone() {
    let source = "f(x)  -> x\ng(x)  -> (\n";
    let folder = folder_with(&[("a.cn", source)]);
    let (status, output, notes) = cn_in(folder.path(), &["fmt", "--diff"]);
    assert_eq!(
        output,
        "--- a.cn\n+++ a.cn\n@@ -1,2 +1,2 @@\n-f(x)  -> x\n+f(x) -> x\n g(x)  -> (\n"
    );
    assert_eq!(
        notes,
        "warning: a.cn:2:10: this broken item is left alone: expected a term after `(`\n\
         1 file: 1 would be reformatted, 0 unchanged; 1 broken item left alone\n"
    );
    assert_eq!((status, text(&folder, "a.cn")), (1, source.to_owned()));
}

#[test]
fn fmt_keeps_hard_links() {
    let folder = folder_with(&[("a.cn", UNFORMATTED)]);
    std::fs::hard_link(folder.path().join("a.cn"), folder.path().join("copy")).unwrap();
    assert_eq!(cn_in(folder.path(), &["fmt"]).0, 0);
    assert_eq!([text(&folder, "a.cn"), text(&folder, "copy")], [FORMATTED; 2]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[cfg(unix)]
mod unix {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use super::*;
    use crate::outcome;

    const NOBODY: u32 = 65534;

    fn is_root(folder: &tempfile::TempDir) -> bool {
        folder.path().metadata().unwrap().uid() == 0
    }

    fn shell(folder: &tempfile::TempDir, script: &str) -> Command {
        let mut command = Command::new("bash");
        command.args(["-c", script, env!("CARGO_BIN_EXE_cn")]).current_dir(folder.path());
        command
    }

    #[test]
    fn an_unreadable_folder_is_reported_and_the_rest_is_checked() {
        let folder = folder_with(&[("a/a.cn", ""), ("z.cn", "f(x) -> y")]);
        symlink("user@host.1", folder.path().join(".#z.cn")).unwrap();
        assert!(shell(&folder, "mkfifo pipe.cn && cp \"$0\" cn").status().unwrap().success());
        set_permissions(folder.path(), Permissions::from_mode(0o755)).unwrap();
        set_permissions(folder.path().join("a"), Permissions::from_mode(0o000)).unwrap();
        let mut command = shell(&folder, "./cn check --format concise");
        // The superuser can read anything.
        let (status, output, notes) =
            outcome(if is_root(&folder) { command.uid(NOBODY) } else { &mut command }, "");
        set_permissions(folder.path().join("a"), Permissions::from_mode(0o700)).unwrap();
        assert!(status == 2 && output.starts_with("z.cn:1:9: error"), "{output}{notes}");
        assert_eq!(
            notes,
            "error: cannot read ./a: Permission denied (os error 13)\n\
             1 file, 1 unreadable: 1 error, 0 warnings\n"
        );
    }

    #[test]
    fn a_pipe_that_is_named_is_read_and_imports_from_the_current_folder() {
        let folder = folder_with(&[("lib.cn", FORMATTED)]);
        let script =
            r#""$0" eval <(echo 'import "lib.cn"') 'f(a[0])' && "$0" fmt <(echo 'g(x)->x')"#;
        assert_eq!(
            outcome(&mut shell(&folder, script), ""),
            (0, "a.0 0\ng(x) -> x\n".into(), String::new())
        );
    }

    #[test]
    fn fmt_keeps_the_owner_and_the_mode() {
        let folder = folder_with(&[("a.cn", UNFORMATTED)]);
        let path = folder.path().join("a.cn");
        let owner = is_root(&folder).then_some(NOBODY);
        chown(&path, owner, owner).unwrap();
        set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        let rights = || path.metadata().map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
        let before = rights();
        cn_in(folder.path(), &["fmt"]);
        assert_eq!((rights(), text(&folder, "a.cn")), (before, FORMATTED.to_owned()));
    }

    #[test]
    fn a_write_that_fails_leaves_the_old_text() {
        let source = "f(x)->x\n".repeat(500);
        for link in ["true", "ln a.cn copy"] {
            let folder = folder_with(&[("a.cn", &source)]);
            let script = format!("{link}; trap '' XFSZ; ulimit -f 2; \"$0\" fmt");
            let (status, _, notes) = outcome(&mut shell(&folder, &script), "");
            assert!(status == 2 && notes.contains("cannot write a.cn: File too large"), "{notes}");
            assert_eq!(text(&folder, "a.cn"), source);
        }
    }
}
