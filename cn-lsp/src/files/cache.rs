//! The folders in which the server may keep files that it can make again.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The user's cache folder, where the system has it.
pub(super) fn of_user() -> Option<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    named("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
        "windows" => named("LOCALAPPDATA"),
        "macos" => Some(named("HOME")?.join("Library/Caches")),
        _ => Some(named("HOME")?.join(".cache")),
    })
}

/// A folder among the temporary files that only the user can write to.
#[cfg(unix)]
pub(super) fn temporary() -> io::Result<PathBuf> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    let user = rustix::process::geteuid().as_raw();
    let folder = std::path::absolute(env::temp_dir())?.join(format!("cn-{user}"));
    fs::DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;
    // All users share the folder above, so another may have taken the name.
    let found = folder.symlink_metadata()?;
    if found.is_dir() && found.uid() == user && found.mode() & 0o022 == 0 {
        Ok(folder)
    } else {
        Err(io::Error::other(format!("{} is not private", folder.display())))
    }
}

/// Here each user has a temporary folder of their own.
#[cfg(not(unix))]
pub(super) fn temporary() -> io::Result<PathBuf> {
    std::path::absolute(env::temp_dir())
}

/// Makes `path` a read-only file with this text, unless it is one. No reader sees half of it.
pub(super) fn keep(path: &Path, text: &str) -> io::Result<()> {
    let is_right = || {
        path.symlink_metadata().is_ok_and(|it| {
            it.is_file() && it.permissions().readonly() && it.len() == text.len() as u64
        }) && fs::read(path).is_ok_and(|it| it == text.as_bytes())
    };
    if is_right() {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let draft = path.with_extension(format!("{:x}.tmp", RandomState::new().hash_one(path)));
    let written = fs::write(&draft, text).and_then(|()| {
        set_read_only(&draft, true)?;
        if cfg!(windows) {
            // Windows does not replace a read-only file.
            _ = set_read_only(path, false);
        }
        fs::rename(&draft, path)
    });
    written.or_else(|error| {
        _ = fs::remove_file(&draft);
        // Another server may have been quicker.
        if is_right() { Ok(()) } else { Err(error) }
    })
}

fn set_read_only(path: &Path, is_read_only: bool) -> io::Result<()> {
    let mut permissions = path.metadata()?.permissions();
    permissions.set_readonly(is_read_only);
    fs::set_permissions(path, permissions)
}
