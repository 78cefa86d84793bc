//! Between paths and `file:` URIs. The conversions work on text, so that those of Windows can be
//! tested anywhere.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use tower_lsp_server::ls_types::Uri;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

#[derive(Clone, Copy, PartialEq, Eq)]
enum System {
    Unix,
    Windows,
}

const THIS_SYSTEM: System = if cfg!(windows) { System::Windows } else { System::Unix };

pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    path_text(uri.as_str(), THIS_SYSTEM).map(PathBuf::from)
}

pub(crate) fn uri_of(path: &Path) -> Option<Uri> {
    uri_text(path.to_str()?, THIS_SYSTEM)?.parse().ok()
}

/// On Windows `canonicalize` gives `\\?\C:\a` and `\\?\UNC\host\share`, which no editor takes.
pub(super) fn without_verbatim_prefix(path: &str) -> String {
    match (path.strip_prefix(r"\\?\UNC\"), path.strip_prefix(r"\\?\")) {
        (Some(share), _) => format!(r"\\{share}"),
        (_, Some(local)) if has_drive(local) => local.to_owned(),
        _ => path.to_owned(),
    }
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

fn path_text(uri: &str, system: System) -> Option<String> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = percent_decode_str(rest.split(['?', '#']).next()?).decode_utf8_lossy();
    let (host, path) = match rest.strip_prefix("//") {
        Some(both) => both.split_at(both.find('/')?),
        None => ("", &*rest),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let below_root = path.strip_prefix('/')?;
    let path = match system {
        System::Unix => return Some(path.to_owned()),
        System::Windows if is_local && has_drive(below_root) => {
            // `C:` alone would be the current folder of that drive.
            format!("{below_root}{}", if below_root.len() == 2 { "/" } else { "" })
        }
        System::Windows if has_drive(host) => format!("{host}{path}"),
        System::Windows if host.is_empty() => path.to_owned(),
        System::Windows => format!("//{host}{path}"),
    };
    Some(path.replace('/', r"\"))
}

/// `None` for a relative path.
fn uri_text(path: &str, system: System) -> Option<String> {
    let escaped = |text: &str| percent_encode(text.as_bytes(), ESCAPED).to_string();
    if system == System::Unix {
        return path.starts_with('/').then(|| format!("file://{}", escaped(path)));
    }
    let path = without_verbatim_prefix(path).replace('\\', "/");
    match path.split_at_checked(2)? {
        ("//", share) => Some(format!("file://{}", escaped(share))),
        (drive, rest) if has_drive(drive) && rest.starts_with('/') => {
            Some(format!("file:///{drive}{}", escaped(rest)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_uris_and_come_back() {
        let cases = [
            (System::Unix, r"/a b/é#?%\.cn", "file:///a%20b/%C3%A9%23%3F%25%5C.cn"),
            (System::Windows, r"C:\Users\Jürgen M\a.cn", "file:///C:/Users/J%C3%BCrgen%20M/a.cn"),
            (System::Windows, r"c:\", "file:///c:/"),
            (System::Windows, r"\\host\share\a.cn", "file://host/share/a.cn"),
            (System::Windows, r"\\localhost\c$\a.cn", "file://localhost/c%24/a.cn"),
            (System::Windows, r"\\wsl$\Debian\a.cn", "file://wsl%24/Debian/a.cn"),
        ];
        for (system, path, uri) in cases {
            assert_eq!(uri_text(path, system).unwrap(), uri);
            assert_eq!(path_text(uri, system).unwrap(), path);
            assert!(uri.parse::<Uri>().is_ok(), "{uri}");
        }
    }

    #[test]
    fn every_editors_spelling_of_a_windows_file_is_understood() {
        let cases = [
            ("file:///c%3A/a/b.cn", r"c:\a\b.cn"),
            ("FILE:/C:/a/b.cn", r"C:\a\b.cn"),
            ("file://C:/a/b.cn", r"C:\a\b.cn"),
            ("file://localhost/C:/a.cn", r"C:\a.cn"),
            ("file:///c%3a", r"c:\"),
            ("file:////host/share/a.cn", r"\\host\share\a.cn"),
        ];
        for (uri, path) in cases {
            assert_eq!(path_text(uri, System::Windows).unwrap(), path);
        }
    }

    #[test]
    fn a_canonical_windows_path_loses_its_prefix() {
        assert_eq!(without_verbatim_prefix(r"\\?\C:\a.cn"), r"C:\a.cn");
        assert_eq!(without_verbatim_prefix(r"\\?\UNC\host\share\a.cn"), r"\\host\share\a.cn");
        assert_eq!(uri_text(r"\\?\C:\a.cn", System::Windows).unwrap(), "file:///C:/a.cn");
    }

    #[test]
    fn what_is_no_file_has_no_counterpart() {
        for system in [System::Unix, System::Windows] {
            assert_eq!(
                [path_text("untitled:a", system), path_text("file://", system)],
                [None, None]
            );
            assert_eq!([uri_text("a.cn", system), uri_text("C:a.cn", system)], [None, None]);
        }
    }
}
