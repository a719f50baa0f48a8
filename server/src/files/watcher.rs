//! A watch on the folders that one search has listed.
//!
//! Each search gets a new one. Watches follow a folder when it moves and end when it goes, so an
//! old set is never sure to mean the same paths. Dropping it also lets go of every folder that has
//! left.

use std::path::PathBuf;

use notify::event::ModifyKind;
use notify::{ErrorKind, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::walk::Entering;

/// What one watch of the system covers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    Folder,
    Tree,
}

impl Coverage {
    /// Windows locks each folder that is watched, and macOS starts all watches again for each new
    /// one. Linux would make a tree from watches on all its folders, the ignored ones too.
    pub(crate) const BEST: Coverage = if cfg!(any(windows, target_os = "macos")) {
        Coverage::Tree
    } else {
        Coverage::Folder
    };
}

/// What the system reports.
#[derive(Debug, PartialEq)]
pub(crate) enum Change {
    /// Something came, went or moved here, or its permissions changed.
    Entry(PathBuf),
    /// What is in this file or folder changed.
    Contents(PathBuf),
    /// Changes were lost, so anything may have happened.
    Unknown,
}

/// Reports the changes in the folders that it is given, until it is dropped.
pub(crate) struct Watcher {
    inner: Option<RecommendedWatcher>,
    coverage: Coverage,
    is_complete: bool,
}

impl Watcher {
    pub(crate) fn new(coverage: Coverage, report: impl Fn(Change) + Send + 'static) -> Watcher {
        let on_event = move |event| {
            for change in changes_in(event) {
                report(change);
            }
        };
        let inner = notify::recommended_watcher(on_event).ok();
        Watcher {
            is_complete: inner.is_some(),
            inner,
            coverage,
        }
    }

    /// Call this before the folder is listed, so that no change falls between the two.
    pub(crate) fn watch(&mut self, folder: Entering<'_>) {
        let mode = match self.coverage {
            Coverage::Folder => RecursiveMode::NonRecursive,
            Coverage::Tree if folder.is_top => RecursiveMode::Recursive,
            Coverage::Tree => return,
        };

        // A folder that cannot be watched cannot be listed either, unless the system has run out of
        // watches.
        if let Some(inner) = &mut self.inner
            && let Err(error) = inner.watch(folder.real, mode)
            && matches!(error.kind, ErrorKind::MaxFilesWatch)
        {
            self.is_complete = false;
        }
    }

    /// Whether every change will be reported.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_complete
    }
}

fn changes_in(event: notify::Result<notify::Event>) -> Vec<Change> {
    let event = match event {
        Ok(event) if !event.need_rescan() => event,
        _ => return vec![Change::Unknown],
    };

    let paths = event.paths.into_iter();
    match event.kind {
        EventKind::Access(_) => Vec::new(),
        EventKind::Modify(ModifyKind::Any | ModifyKind::Data(_)) => {
            paths.map(Change::Contents).collect()
        }
        _ => paths.map(Change::Entry).collect(),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;
    use std::time::Duration;

    use super::*;
    use crate::files::{canonical, walk};

    #[test]
    fn an_overflow_or_a_failure_means_that_anything_may_have_changed() {
        let overflow = notify::Event::new(EventKind::Other).set_flag(notify::event::Flag::Rescan);
        assert_eq!(changes_in(Ok(overflow)), [Change::Unknown]);
        assert_eq!(
            changes_in(Err(notify::Error::generic("lost"))),
            [Change::Unknown]
        );
    }

    #[test]
    fn either_coverage_reaches_a_deep_folder() {
        for coverage in [Coverage::Folder, Coverage::Tree] {
            let folder = tempfile::tempdir().unwrap();
            let deep = canonical(folder.path()).join("a").join("b");
            std::fs::create_dir_all(&deep).unwrap();
            let (sender, changes) = channel();
            let mut watcher = Watcher::new(coverage, move |change| _ = sender.send(change));
            walk(folder.path(), None, &mut |entering| watcher.watch(entering));

            std::fs::write(deep.join("new.nom"), "").unwrap();
            let mut changes =
                std::iter::from_fn(|| changes.recv_timeout(Duration::from_secs(60)).ok());
            assert!(changes.any(|change| change == Change::Entry(deep.join("new.nom"))));
        }
    }
}
