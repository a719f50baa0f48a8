//! How files, and places in them, are named.

use syntax::{TextRange, TextSize};

/// A larger file is not read.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// One file of the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(crate) u32);

/// A point in a file, in bytes from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FilePosition {
    pub file: FileId,
    pub offset: TextSize,
}

/// A stretch of a file, in bytes from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}

impl FileId {
    /// The first file of every workspace. It never changes.
    pub const PRELUDE: FileId = FileId(0);

    /// Files are numbered from 0, in the order in which they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl FileRange {
    /// Orders ranges by file, and then by where they start.
    pub fn sort_key(&self) -> (FileId, TextSize) {
        (self.file, self.range.start())
    }
}
