//! Writing over a user's file, so that it stays the same file and is never left half written.

use std::fs::{File, Metadata};
use std::io::{Error, Result, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

pub(crate) fn rewrite(path: &Path, bytes: &[u8]) -> std::result::Result<(), String> {
    replace(path, bytes).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Writes the new text to a temporary file first. That file replaces the old one if it can have the
/// same owner and permissions. Otherwise it is a backup while the old file is overwritten.
fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    // Opening would succeed for the superuser, so the flag is checked here.
    if metadata.permissions().readonly() {
        return Err(Error::other("it is read-only"));
    }
    // This checks the right to write the file. Renaming over it needs only rights to its folder.
    let old = File::options().write(true).open(&path)?;
    let beside = NamedTempFile::new_in(path.parent().unwrap_or(&path));
    let is_beside = beside.is_ok();
    let mut new = beside.or_else(|_| NamedTempFile::new())?;
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    if is_beside && can_pass_for(&metadata, new.as_file()) {
        new.persist(&path)?;
        return Ok(());
    }
    let old_bytes = std::fs::read(&path)?;
    let Err(error) = write_over(&old, bytes) else { return Ok(()) };
    if write_over(&old, &old_bytes).is_ok() {
        return Err(error);
    }
    let (_, spare) = new.keep()?;
    Err(Error::other(format!("{error}; its whole text is in {}", spare.display())))
}

fn write_over(mut file: &File, bytes: &[u8]) -> Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Gives `new` the old file's owner and permissions, if no hard link would be left behind.
#[cfg(unix)]
fn can_pass_for(old: &Metadata, new: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1
        && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
        && new.set_permissions(old.permissions()).is_ok()
}

/// On other systems the standard library cannot see hard links or access lists, so the old file is
/// always overwritten.
#[cfg(not(unix))]
fn can_pass_for(_old: &Metadata, _new: &File) -> bool {
    false
}
