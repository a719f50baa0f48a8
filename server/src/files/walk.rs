//! The search of a folder for source files.

use std::fs::DirEntry;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use ide::Language;
use rustc_hash::FxHashSet;

use super::ignoring::{IGNORE_FILES, Rules, repository_of};
use super::paths::{canonical, is_searched_for, language_of};
use super::stamp::Probe;

/// A file of one of our languages.
pub(crate) struct SourceFile {
    /// The path by which it was found.
    pub(crate) spelled: PathBuf,
    /// Its canonical path.
    pub(crate) real: PathBuf,
    pub(crate) language: Language,
}

/// What a search has found.
#[derive(Default)]
pub(crate) struct Found {
    /// In order. A file that links lead to is here once for each.
    pub(crate) files: Vec<SourceFile>,
    /// The λ files that are read only when they are asked for. They may import the others.
    pub(crate) passed_over: Vec<SourceFile>,
    /// The canonical paths of the folders that were listed.
    pub(crate) folders: FxHashSet<PathBuf>,
    /// What else the result depends on: the folder's own path, links, repositories above, and
    /// ignore files elsewhere.
    pub(crate) probes: Vec<Probe>,
    /// What could not be looked into.
    pub(crate) errors: Vec<String>,
}

impl Found {
    pub(crate) fn append(&mut self, other: Found) {
        self.files.extend(other.files);
        self.passed_over.extend(other.passed_over);
        self.folders.extend(other.folders);
        self.probes.extend(other.probes);
        self.errors.extend(other.errors);
    }
}

/// A folder that is about to be listed.
pub(crate) struct Entering<'a> {
    pub(crate) real: &'a Path,
    /// Whether it was reached as the start or by a link, and not from its parent.
    pub(crate) is_top: bool,
}

/// One search under way.
struct Walk<'a> {
    /// The folder as it was given, and its canonical path.
    spelled: &'a Path,
    root: PathBuf,
    on_folder: &'a mut dyn FnMut(Entering<'_>),
    found: Found,
}

/// Searches `folder`, leaving out what is hidden or ignored. Each linked folder is entered once.
///
/// The ignore files above it count up to the root of its repository. With no repository they count
/// up to `project`, if that is above it.
pub(crate) fn walk(
    folder: &Path,
    project: Option<&Path>,
    on_folder: &mut dyn FnMut(Entering<'_>),
) -> Found {
    let root = canonical(folder);
    let mut found = Found::default();
    found.probes.push(Probe::take(folder));
    let rules = rules_around(&root, project, &mut found.probes);

    let mut walk = Walk {
        spelled: folder,
        root: root.clone(),
        on_folder,
        found,
    };
    let top = Entering {
        real: &root,
        is_top: true,
    };
    walk.enter(&root, top, &rules);
    walk.found
}

/// The rules from the folders above `root`. Adds `probes` for all that could change them.
fn rules_around(root: &Path, project: Option<&Path>, probes: &mut Vec<Probe>) -> Rules {
    let above: Vec<&Path> = root.ancestors().skip(1).collect();
    probes.extend(above.iter().map(|folder| Probe::take(&folder.join(".git"))));

    let top = match (repository_of(root), project) {
        (Some(repository), _) => repository,
        (None, Some(project)) if root.starts_with(project) => project,
        (None, _) => root,
    };
    let mut rules = Rules::default();
    for folder in above
        .into_iter()
        .rev()
        .filter(|folder| folder.starts_with(top))
    {
        probes.extend(IGNORE_FILES.map(|name| Probe::take(&folder.join(name))));
        rules = rules.inside(folder, probes);
    }
    rules
}

impl Walk<'_> {
    /// `path` starts with the root and goes through links, as the patterns of ignore files do.
    fn enter(&mut self, path: &Path, folder: Entering<'_>, around: &Rules) {
        let real = folder.real;
        if !self.found.folders.insert(real.to_owned()) {
            return;
        }
        (self.on_folder)(folder);

        let mut entries: Vec<DirEntry> = match real.read_dir() {
            Ok(entries) => entries.flatten().collect(),
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                let error = format!(
                    "cannot read {}: permission is denied",
                    self.spell(path).display()
                );
                self.found.errors.push(error);
                return;
            }
            // A folder that has just gone hides no file.
            Err(_) => return,
        };
        entries.sort_by_cached_key(DirEntry::file_name);

        let rules = around.inside(path, &mut self.found.probes);
        for entry in entries {
            self.visit(&path.join(entry.file_name()), &entry, &rules);
        }
    }

    fn visit(&mut self, path: &Path, entry: &DirEntry, rules: &Rules) {
        let Ok(own_kind) = entry.file_type() else {
            return;
        };
        let is_link = own_kind.is_symlink();
        // A link that loops or leads nowhere has no kind, but may get one.
        let kind = if is_link {
            entry.path().metadata().ok().map(|it| it.file_type())
        } else {
            Some(own_kind)
        };

        let is_folder = kind.is_some_and(|kind| kind.is_dir());
        let language = language_of(path);
        let is_other_file = kind.is_some() && !is_folder && language.is_none();
        if is_other_file || rules.leaves_out(path, is_folder) {
            return;
        }

        let mut real = entry.path();
        if is_link {
            self.found.probes.push(Probe::take(&real));
            real = canonical(&real);
        }

        if is_folder {
            let is_around_or_inside = real.starts_with(&self.root) || self.root.starts_with(&real);
            if !(is_link && is_around_or_inside) {
                let folder = Entering {
                    real: &real,
                    is_top: is_link,
                };
                self.enter(path, folder, rules);
            }
        } else if let Some(language) = language
            && kind.is_some_and(|kind| kind.is_file())
        {
            let file = SourceFile {
                spelled: self.spell(path),
                real,
                language,
            };
            if is_searched_for(path) {
                self.found.files.push(file);
            } else {
                self.found.passed_over.push(file);
            }
        }
    }

    fn spell(&self, path: &Path) -> PathBuf {
        self.spelled
            .join(path.strip_prefix(&self.root).unwrap_or(path))
    }
}
