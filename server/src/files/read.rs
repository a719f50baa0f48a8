//! Reading one source file.

use std::fmt;
use std::io::{ErrorKind, Read};
use std::path::Path;

use ide::MAX_FILE_BYTES;

use super::encoding::{Encoding, decode};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unreadable {
    Missing,
    TooLarge,
    Forbidden,
    Other(String),
}

pub(crate) fn read_text(path: &Path) -> Result<String, Unreadable> {
    Ok(decode(read(path)?).0)
}

pub(crate) fn encoding_of(path: &Path) -> Option<Encoding> {
    Some(decode(read(path).ok()?).1)
}

/// Opening a pipe or a device may block for ever, so only a regular file is opened.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Unreadable> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(Unreadable::Other(
            if metadata.is_dir() {
                "it is a folder"
            } else {
                "it is not a regular file"
            }
            .to_owned(),
        ));
    }
    let mut bytes = Vec::new();
    if metadata.len() <= MAX_FILE_BYTES as u64 {
        bytes.reserve_exact(metadata.len() as usize + 1);
        std::fs::File::open(path)?
            .take(MAX_FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
    }
    if metadata.len().max(bytes.len() as u64) > MAX_FILE_BYTES as u64 {
        Err(Unreadable::TooLarge)
    } else {
        Ok(bytes)
    }
}

impl From<std::io::Error> for Unreadable {
    fn from(error: std::io::Error) -> Unreadable {
        match error.kind() {
            ErrorKind::NotFound => Unreadable::Missing,
            ErrorKind::PermissionDenied => Unreadable::Forbidden,
            _ => Unreadable::Other(error.to_string()),
        }
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unreadable::Missing => f.write_str("there is no such file"),
            Unreadable::TooLarge => write!(f, "it is larger than {} MiB", MAX_FILE_BYTES >> 20),
            Unreadable::Forbidden => f.write_str("permission is denied"),
            Unreadable::Other(why) => f.write_str(why),
        }
    }
}
