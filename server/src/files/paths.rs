//! Which files there are, and which paths are the same file.

use std::path::{Component, Path, PathBuf};

use ide::Language;

/// The extensions of λ files, in the order in which an import without one tries them. A search of a
/// folder finds only the first two.
const LAMBDA_EXTENSIONS: [&str; 4] = ["lam", "lc", "lambda", "lamb"];

/// That of a file which is named, imported or opened.
pub(crate) fn language_of(path: &Path) -> Option<Language> {
    match extension_of(path)?.as_str() {
        "nom" => Some(Language::Nom),
        other => LAMBDA_EXTENSIONS.contains(&other).then_some(Language::Lam),
    }
}

/// Whether a search of a folder takes the file. Other languages have `.lambda` files too.
pub(crate) fn is_searched_for(path: &Path) -> bool {
    matches!(extension_of(path).as_deref(), Some("nom" | "lam" | "lc"))
}

/// The paths that an import of `spelled` in the λ file `importer` may mean, the likeliest first.
pub(super) fn with_extensions(spelled: &Path, importer: Option<&Path>) -> Vec<PathBuf> {
    let mut paths = vec![spelled.to_owned()];
    if language_of(spelled).is_none() {
        let own = importer.and_then(|path| path.extension()?.to_str());
        let others = LAMBDA_EXTENSIONS.into_iter().filter(|&it| Some(it) != own);
        paths.extend(
            own.into_iter()
                .chain(others)
                .map(|it| spelled.with_added_extension(it)),
        );
    }
    paths
}

fn extension_of(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

/// The one path of a file, through all links. The part of `path` that does not exist is only
/// tidied.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = through_links(&path);
    match real.to_str().and_then(without_verbatim_prefix) {
        Some(everyday) => everyday.into(),
        None => real,
    }
}

/// What the file `from` writes to import the file `to`.
pub(crate) fn import_path(from: &Path, to: &Path) -> Option<String> {
    let relative = pathdiff::diff_paths(to, from.parent()?)?;
    let names: Option<Vec<&str>> = relative.iter().map(|name| name.to_str()).collect();
    Some(names?.join("/"))
}

/// What may follow `folder` in an import of `importer`, in order: the other files of its language,
/// and the folders, each with a `/`.
pub(crate) fn importable_names(
    importer: &Path,
    language: Language,
    folder: &str,
) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for entry in importer.parent()?.join(folder).read_dir().ok()?.flatten() {
        let path = entry.path();
        let Ok(name) = entry.file_name().into_string() else {
            continue;
        };
        if name.starts_with('.') {
            continue;
        }

        if path.is_dir() {
            names.push(name + "/");
        } else if language_of(&path) == Some(language) && path != importer {
            names.push(name);
        }
    }
    names.sort();
    Some(names)
}

/// `rest` from `start`, with its `.` and `..` taken as they read.
pub(super) fn tidy(mut start: PathBuf, rest: &Path) -> PathBuf {
    for component in rest.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = start.pop(),
            name => start.push(name),
        }
    }
    start
}

fn through_links(path: &Path) -> PathBuf {
    for above in path.ancestors() {
        if let Ok(real) = above.canonicalize()
            && let Ok(rest) = path.strip_prefix(above)
        {
            return tidy(real, rest);
        }
    }
    tidy(PathBuf::new(), path)
}

/// Windows gives canonical paths as `\\?\C:\..` or `\\?\UNC\host\..`, which neither editors nor
/// people know. Rust adds the prefix again where a long path needs it.
fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    if let Some(share) = rest.strip_prefix(r"UNC\") {
        return Some(format!(r"\\{share}"));
    }

    let starts_with_drive = rest.get(1..)?.starts_with(":\\");
    if !starts_with_drive {
        return None;
    }
    Some(rest.to_owned())
}

#[cfg(test)]
mod tests {
    use super::without_verbatim_prefix;

    #[test]
    fn a_verbatim_path_gets_its_everyday_spelling() {
        assert_eq!(
            without_verbatim_prefix(r"\\?\C:\work\a.nom").unwrap(),
            r"C:\work\a.nom"
        );
        assert_eq!(
            without_verbatim_prefix(r"\\?\UNC\host\share\a.nom").unwrap(),
            r"\\host\share\a.nom"
        );
        for other in [r"\\?\Volume{1}\a.nom", r"C:\a.nom", "/work/a.nom"] {
            assert_eq!(without_verbatim_prefix(other), None);
        }
    }
}
