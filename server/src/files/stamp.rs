//! Ways to tell, without reading it, that what a path leads to has not changed.

use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::paths::canonical;

/// How long after a write a file system's clock has surely moved on.
const COARSEST_TICK: Duration = Duration::from_secs(2);

/// What the file system says of a file or a folder.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    /// Tells a file or a folder from another that takes its place, even one with the same dates.
    identity: (u64, Option<SystemTime>),
    /// A folder has none: what happens inside it does not count.
    version: Option<Version>,
}

/// Changes when a file is written.
#[derive(Clone, Copy, PartialEq)]
struct Version {
    changed: SystemTime,
    length: u64,
    /// Clocks of file systems are coarse, so a file that was written a moment ago may change again
    /// unseen.
    is_recent: bool,
}

/// Where a path led at one moment, and what was there.
#[derive(Clone, PartialEq)]
pub(crate) struct Probe {
    path: PathBuf,
    real: PathBuf,
    stamp: Option<Stamp>,
}

impl Stamp {
    pub(crate) fn of(path: &Path) -> Option<Stamp> {
        let metadata = path.metadata().ok()?;
        let (number, changed) = number_and_last_change(&metadata)?;
        let age = changed.elapsed().unwrap_or_else(|ahead| ahead.duration());

        let mut version = None;
        if !metadata.is_dir() {
            version = Some(Version {
                changed,
                length: metadata.len(),
                is_recent: age < COARSEST_TICK,
            });
        }
        let identity = (number, metadata.created().ok());
        Some(Stamp { identity, version })
    }

    /// Whether the file at `path` is surely as it was when this was taken.
    pub(crate) fn vouches_for(self, path: &Path) -> bool {
        self.version.is_some_and(|version| !version.is_recent) && Stamp::of(path) == Some(self)
    }
}

/// A copy can keep the time of modification, but not the time at which the inode changed.
#[cfg(unix)]
fn number_and_last_change(metadata: &Metadata) -> Option<(u64, SystemTime)> {
    use std::os::unix::fs::MetadataExt;

    let seconds = metadata.ctime().try_into().ok()?;
    let since_epoch = Duration::new(seconds, metadata.ctime_nsec().try_into().ok()?);
    Some((metadata.ino(), SystemTime::UNIX_EPOCH + since_epoch))
}

#[cfg(not(unix))]
fn number_and_last_change(metadata: &Metadata) -> Option<(u64, SystemTime)> {
    Some((0, metadata.modified().ok()?))
}

impl Probe {
    pub(crate) fn take(path: &Path) -> Probe {
        Probe {
            path: path.to_owned(),
            real: canonical(path),
            stamp: Stamp::of(path),
        }
    }

    /// This also holds once, when a recent file stops being recent.
    pub(crate) fn has_changed(&self) -> bool {
        Probe::take(&self.path) != *self
    }
}
