//! Copies of the library's files on the disk, since any editor can open a `file:` URI.
//!
//! A copy is `cn/library-HASH/NAME.cn` below a cache folder. Both of our clients know that form.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cn_core::LibraryFile;

use super::cache;

const PARENT: &str = "cn";
const PREFIX: &str = "library-";
const HASH_DIGITS: usize = 16;

/// Named after the texts, so that servers of two versions do not overwrite each other's copies.
static FOLDER: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = DefaultHasher::new();
    LibraryFile::ALL.iter().for_each(|file| hasher.write(file.text.as_bytes()));
    format!("{PREFIX}{:0HASH_DIGITS$x}", hasher.finish())
});

/// The path of the file's copy, which is written or repaired first, or why there is none.
pub(crate) fn copy_of(file: LibraryFile) -> Result<PathBuf, String> {
    let keep_in = |root: PathBuf| {
        let path = root.join(PARENT).join(&*FOLDER).join(format!("{}.cn", file.name));
        cache::keep(&path, file.text).map(|()| path)
    };
    let cause = match cache::of_user().map(|root| (keep_in(root.clone()), root)) {
        Some((Ok(path), _)) => return Ok(path),
        Some((Err(error), root)) => format!("{}: {error}", root.display()),
        None => "there is none".to_owned(),
    };
    cache::temporary().and_then(keep_in).map_err(|error| {
        format!(
            "the library's `{0}` cannot be shown, as neither the cache folder ({cause}) nor the \
             temporary folder ({error}) can be written. Set XDG_CACHE_HOME to a folder that can, \
             or read it with `cn library {0}`",
            file.name
        )
    })
}

/// The file of which `path` is a copy, whichever server has written it and whatever it holds now.
pub(crate) fn original_of(path: &Path) -> Option<LibraryFile> {
    let mut parts = path.iter().rev().map(|part| part.to_str());
    let name = parts.next()??.strip_suffix(".cn")?;
    let hash = parts.next()??.strip_prefix(PREFIX)?;
    let is_copy = parts.next()?? == PARENT
        && hash.len() == HASH_DIGITS
        && hash.bytes().all(|it| it.is_ascii_hexdigit());
    LibraryFile::ALL.iter().copied().find(|file| is_copy && file.name == name)
}
