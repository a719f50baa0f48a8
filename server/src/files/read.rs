//! Reading one source file.

use std::fmt;
use std::io::{ErrorKind, Read};
use std::path::Path;

use ide::MAX_FILE_BYTES;

use super::encoding::{Encoding, decode};

/// Why a file has no text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unreadable {
    Missing,
    TooLarge,
    Forbidden,
    Other(String),
}

pub(crate) fn read_text(path: &Path) -> Result<String, Unreadable> {
    let (text, _) = decode(read(path)?);
    Ok(text)
}

pub(crate) fn encoding_of(path: &Path) -> Option<Encoding> {
    let (_, encoding) = decode(read(path).ok()?);
    Some(encoding)
}

/// Opening a pipe or a device may block for ever, so only a regular file is opened.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Unreadable> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(Unreadable::Other("it is a folder".to_owned()));
    }
    if !metadata.is_file() {
        return Err(Unreadable::Other("it is not a regular file".to_owned()));
    }
    if metadata.len() > MAX_FILE_BYTES as u64 {
        return Err(Unreadable::TooLarge);
    }

    // It may grow while it is read.
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let file = std::fs::File::open(path)?;
    file.take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Unreadable::TooLarge);
    }
    Ok(bytes)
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
