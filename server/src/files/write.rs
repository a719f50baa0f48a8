//! Rewriting several files: all of them, or none.

use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::encoding::{decode, encode};
use super::read::read;

pub(crate) struct Rewrite<'a> {
    /// The canonical path, so that a link to the file stays a link.
    pub(crate) path: PathBuf,
    pub(crate) old: &'a str,
    pub(crate) new: String,
}

/// Each file keeps its encoding and its mode, and is replaced in one step.
pub(crate) fn write_all(rewrites: &[Rewrite<'_>]) -> Result<(), String> {
    let failure = |path: &Path, why: String| {
        format!(
            "cannot write {}: {why}; no file was changed",
            path.display()
        )
    };
    let staged = rewrites
        .iter()
        .map(|rewrite| stage(rewrite).map_err(|why| failure(&rewrite.path, why)));
    let mut replaced: Vec<(&Path, TempPath)> = Vec::new();
    for (rewrite, [new, backup]) in rewrites.iter().zip(staged.collect::<Result<Vec<_>, _>>()?) {
        if let Err(error) = new.persist(&rewrite.path) {
            let mut message = failure(&rewrite.path, error.error.to_string());
            for (path, mut kept) in replaced
                .into_iter()
                .filter_map(|(path, backup)| Some((path, backup.persist(path).err()?.path)))
            {
                kept.disable_cleanup(true);
                message.push_str(&format!(
                    " but {}, whose old text is in {}",
                    path.display(),
                    kept.display()
                ));
            }
            return Err(message);
        }
        replaced.push((&rewrite.path, backup));
    }
    Ok(())
}

/// Puts the new bytes, and a copy of the old ones, beside the file.
fn stage(Rewrite { path, old, new }: &Rewrite<'_>) -> Result<[TempPath; 2], String> {
    let old_bytes = read(path).map_err(|why| why.to_string())?;
    let (text, encoding) = decode(old_bytes.clone());
    if text != *old {
        return Err("it has changed since it was read".to_owned());
    }
    if encode(old, encoding).as_ref() != Some(&old_bytes) {
        return Err(
            "it has bytes that are not valid in its encoding, and they would be lost".to_owned(),
        );
    }
    let new_bytes = encode(new, encoding)
        .ok_or("its encoding, Windows-1252, cannot hold the new text: save it as UTF-8")?;
    let beside = |bytes: &[u8]| write_beside(path, bytes).map_err(|error| error.to_string());
    Ok([beside(&new_bytes)?, beside(&old_bytes)?])
}

fn write_beside(path: &Path, bytes: &[u8]) -> std::io::Result<TempPath> {
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(std::io::Error::other("it is read-only"));
    }
    // Replacing a file needs no right to write to it, but the user should have that right.
    std::fs::OpenOptions::new().append(true).open(path)?;
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user can keep another's ownership.
        _ = fchown(&file, Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(&file, None, Some(metadata.gid())));
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}
