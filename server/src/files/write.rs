//! Rewriting several files: all of them, or none.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::encoding::{decode, encode};
use super::read::read;

/// A file's new text, and the old one that it was made from.
pub(crate) struct Rewrite<'a> {
    /// The canonical path, so that a link to the file stays a link.
    pub(crate) path: PathBuf,
    pub(crate) old: &'a str,
    pub(crate) new: String,
}

/// The new bytes of a file, and a copy of the old ones, waiting beside it.
struct Staged<'a> {
    path: &'a Path,
    new: TempPath,
    backup: TempPath,
}

/// Each file keeps its encoding and its mode, and is replaced in one step.
pub(crate) fn write_all(rewrites: &[Rewrite<'_>]) -> Result<(), String> {
    let mut staged = Vec::new();
    for rewrite in rewrites {
        staged.push(stage(rewrite).map_err(|why| failure(&rewrite.path, why))?);
    }

    let mut backups = Vec::new();
    for Staged { path, new, backup } in staged {
        if let Err(error) = new.persist(path) {
            return Err(failure(path, error.error) + &restore(backups));
        }
        backups.push((path, backup));
    }
    Ok(())
}

fn failure(path: &Path, why: impl Display) -> String {
    format!(
        "cannot write {}: {why}; no file was changed",
        path.display()
    )
}

/// Puts the old bytes back. Gives the words that tell of each file for which that failed too.
fn restore(backups: Vec<(&Path, TempPath)>) -> String {
    let mut exceptions = String::new();
    for (path, backup) in backups {
        if let Err(error) = backup.persist(path) {
            let mut kept = error.path;
            kept.disable_cleanup(true);
            exceptions += &format!(
                " but {}, whose old text is in {}",
                path.display(),
                kept.display()
            );
        }
    }
    exceptions
}

fn stage<'a>(rewrite: &'a Rewrite<'_>) -> Result<Staged<'a>, String> {
    let path = &rewrite.path;
    let old_bytes = read(path).map_err(|why| why.to_string())?;
    let (text, encoding) = decode(old_bytes.clone());
    if text != rewrite.old {
        return Err("it has changed since it was read".to_owned());
    }
    if encode(&text, encoding).as_ref() != Some(&old_bytes) {
        return Err(
            "it has bytes that are not valid in its encoding, and they would be lost".to_owned(),
        );
    }
    let Some(new_bytes) = encode(&rewrite.new, encoding) else {
        return Err(
            "its encoding, Windows-1252, cannot hold the new text: save it as UTF-8".to_owned(),
        );
    };

    let beside = |bytes: &[u8]| write_beside(path, bytes).map_err(|error| error.to_string());
    Ok(Staged {
        path,
        new: beside(&new_bytes)?,
        backup: beside(&old_bytes)?,
    })
}

fn write_beside(path: &Path, bytes: &[u8]) -> std::io::Result<TempPath> {
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(std::io::Error::other("it is read-only"));
    }
    // Replacing a file needs no right to write to it, but the user should have that right.
    std::fs::OpenOptions::new().append(true).open(path)?;

    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};

        // Only a privileged user can keep another's ownership.
        if fchown(&file, Some(metadata.uid()), Some(metadata.gid())).is_err() {
            _ = fchown(&file, None, Some(metadata.gid()));
        }
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}
