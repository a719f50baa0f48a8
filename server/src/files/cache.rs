//! Files that the binary carries with it, and writes to the user's cache for an editor to open.

use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};

use ide::PRELUDE;
use rustc_hash::FxBuildHasher;

use super::paths::canonical;

const OWN_FOLDER: &str = "nominal";
const PRELUDE_NAME: &str = "prelude.nom";

static CACHED_PRELUDE: LazyLock<Option<PathBuf>> =
    LazyLock::new(|| Some(prelude_in(&cache_folder()?)));

/// Where the prelude is written if the cache cannot be.
static TEMPORARY_PRELUDE: OnceLock<Option<PathBuf>> = OnceLock::new();

/// The folder of our own in the user's cache. It may not exist yet.
pub(crate) fn cache_folder() -> Option<PathBuf> {
    let folder_in = |variable: &str| {
        let path = std::env::var_os(variable).map(PathBuf::from);
        path.filter(|path| path.is_absolute())
    };
    let cache = match folder_in("XDG_CACHE_HOME").or_else(|| folder_in("LOCALAPPDATA")) {
        Some(cache) => cache,
        None => folder_in("HOME")?.join(".cache"),
    };
    Some(cache.join(OWN_FOLDER))
}

/// A read-only file with the text of the prelude, which is written if it is not there.
pub(crate) fn prelude_copy() -> Option<&'static Path> {
    if let Some(path) = &*CACHED_PRELUDE
        && write_prelude(path).is_ok()
    {
        return Some(path);
    }

    let make = || {
        Some(prelude_in(
            &tempfile::tempdir().ok()?.keep().join(OWN_FOLDER),
        ))
    };
    let path = TEMPORARY_PRELUDE.get_or_init(make).as_ref()?;
    write_prelude(path).ok()?;
    Some(path)
}

/// Whether the canonical `path` is that of a [`prelude_copy`].
pub(crate) fn is_prelude_copy(path: &Path) -> bool {
    let temporary = TEMPORARY_PRELUDE.get().into_iter().flatten();
    let mut copies = CACHED_PRELUDE.iter().chain(temporary);
    path.ends_with(PRELUDE_NAME) && copies.any(|copy| canonical(copy) == path)
}

/// Each text of the prelude has a folder of its own, so two releases can run side by side. The
/// editors know a copy by the end of its path.
fn prelude_in(folder: &Path) -> PathBuf {
    let version = format!("prelude-{:x}", FxBuildHasher.hash_one(PRELUDE));
    folder.join(version).join(PRELUDE_NAME)
}

fn write_prelude(path: &Path) -> io::Result<()> {
    if std::fs::read_to_string(path).is_ok_and(|old| old == PRELUDE) {
        return Ok(());
    }
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;

    // Another server may be reading it, so it appears whole or not at all.
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    draft.write_all(PRELUDE.as_bytes())?;
    let file = draft.persist(path)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}
