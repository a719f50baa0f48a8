//! Which files there are, and which paths are the same file.

use std::path::{Component, Path, PathBuf};

use analysis::Language;
use rustc_hash::FxHashSet;

pub(crate) fn language_of(path: &Path) -> Option<Language> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "nom" => Some(Language::Nom),
        "lam" | "lc" => Some(Language::Lam),
        _ => None,
    }
}

/// The one path of a file, through all links. The part of `path` that does not exist is only tidied.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let existing =
        path.ancestors().find_map(|above| Some((dunce::canonicalize(above).ok()?, path.strip_prefix(above).ok()?)));
    let (mut real, rest) = existing.unwrap_or((PathBuf::new(), &path));
    for component in rest.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = real.pop(),
            name => real.push(name),
        }
    }
    real
}

/// What the file `from` writes to import the file `to`.
pub(crate) fn import_path(from: &Path, to: &Path) -> Option<String> {
    let relative = pathdiff::diff_paths(to, from.parent()?)?;
    Some(relative.iter().map(|name| name.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

#[derive(Default)]
pub(crate) struct Found {
    /// Source files in order, each by the first path that leads to it.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) folders: Vec<PathBuf>,
    /// What could not be looked into.
    pub(crate) errors: Vec<String>,
}

/// Searches `folder`, leaving out what is hidden or is in a `.gitignore`. Each linked folder is entered once.
pub(crate) fn walk(folder: &Path) -> Found {
    let (root, entered) = (canonical(folder), std::sync::Mutex::new(FxHashSet::default()));
    let is_new = move |entry: &ignore::DirEntry| {
        let is_linked_folder = entry.path_is_symlink() && entry.file_type().is_some_and(|kind| kind.is_dir());
        let is_first_visit = |real: PathBuf| {
            !real.starts_with(&root)
                && !root.starts_with(&real)
                && entered.lock().is_ok_and(|mut entered| entered.insert(real))
        };
        !is_linked_folder || is_first_visit(canonical(entry.path()))
    };
    let mut builder = ignore::WalkBuilder::new(folder);
    builder.follow_links(true).require_git(false).sort_by_file_name(Ord::cmp).filter_entry(is_new);
    let mut found = Found::default();
    for entry in builder.build() {
        match entry.map(|entry| (entry.file_type(), entry.into_path())) {
            Ok((Some(kind), path)) if kind.is_dir() => found.folders.push(path),
            Ok((Some(kind), path)) if kind.is_file() && language_of(&path).is_some() => found.files.push(path),
            // A link that loops or leads nowhere hides no file.
            Err(error) if error.io_error().is_some_and(|it| it.kind() == std::io::ErrorKind::PermissionDenied) => {
                found.errors.push(error.to_string());
            }
            _ => {}
        }
    }
    found
}
