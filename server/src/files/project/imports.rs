//! Follows imports to their files, and lets go of the files that nothing leads to.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use ide::{FileId, Language};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loaded, Project, State};
use crate::files::paths::{canonical, is_searched_for, language_of, tidy, with_extensions};
use crate::files::stamp::Probe;

/// The file that an import leads to, or why it leads to none.
type Target = Result<FileId, String>;

/// One pass over the imports of all files.
struct Linking<'a> {
    project: &'a mut Project,
    /// Where each path leads, before it is made canonical. Many files import the same one.
    targets: FxHashMap<(PathBuf, Language), Target>,
    has_changed: bool,
}

impl Project {
    /// Follows all imports again, and empties the files that no longer belong. Returns whether
    /// anything changed.
    pub(crate) fn link_all(&mut self) -> bool {
        self.loose_imports.clear();
        let wanted = self.files().filter(|&file| self.origin(file).is_wanted());
        let mut unvisited: VecDeque<FileId> = wanted.collect();
        let mut members: FxHashSet<FileId> = unvisited.iter().copied().collect();

        let mut linking = Linking {
            project: self,
            targets: FxHashMap::default(),
            has_changed: false,
        };
        while let Some(file) = unvisited.pop_front() {
            for target in linking.link(file) {
                if members.insert(target) {
                    unvisited.push_back(target);
                }
            }
        }

        let mut has_changed = linking.has_changed;
        let others: Vec<FileId> = self
            .files()
            .filter(|file| !members.contains(file))
            .collect();
        for file in others {
            has_changed |= self.empty(file);
        }
        has_changed
    }

    /// Follows the imports of a file that was edited, if they have changed.
    pub(crate) fn link(&mut self, file: FileId) {
        let linked = self.host.imports(file).iter().map(|(path, _)| path);
        if !linked.eq(&self.host.import_paths(file)) {
            self.link_all();
        }
    }

    /// Probes for the imports that no watch on the listed folders covers. When one changes, call
    /// `link_all`.
    pub(crate) fn loose_imports(&self) -> &[Probe] {
        &self.loose_imports
    }

    /// Whether the text of `file`, which is at `path`, need not be read again.
    fn is_current(&self, file: FileId, path: &Path) -> bool {
        match self.origin(file).state {
            State::Open | State::BuiltIn => true,
            State::Read(stamp) => {
                self.is_listed(file) || stamp.is_some_and(|it| it.vouches_for(path))
            }
            State::Unreadable(_) => false,
        }
    }
}

impl Linking<'_> {
    /// Tells the host where the imports of `file` lead, and gives the files among that.
    fn link(&mut self, file: FileId) -> Vec<FileId> {
        let mut imports = Vec::new();
        let mut imported = Vec::new();
        for written in self.project.host.import_paths(file) {
            let target = self.follow(file, &written);
            if let Ok(target) = target {
                imported.push(target);
            }
            imports.push((written, target));
        }

        self.has_changed |= self.project.host.imports(file) != imports;
        self.project.host.set_imports(file, imports);
        imported
    }

    fn follow(&mut self, from: FileId, written: &str) -> Target {
        let spelled = match self.project.path(from).and_then(Path::parent) {
            Some(folder) => folder.join(written),
            None if Path::new(written).is_absolute() => PathBuf::from(written),
            None => {
                return Err("this file is not saved, so there is no folder to look in".to_owned());
            }
        };
        let language = self.project.host.language(from);
        let key = match language {
            Language::Nom => (spelled, language),
            Language::Lam => (self.with_extension(spelled, from), language),
        };
        if let Some(known) = self.targets.get(&key) {
            return known.clone();
        }

        let target = self.load(&key.0, language);
        self.targets.insert(key, target.clone());
        target
    }

    /// The file that an import of the λ file `from` means, if its path lacks the extension.
    fn with_extension(&mut self, spelled: PathBuf, from: FileId) -> PathBuf {
        let project = &mut *self.project;
        for candidate in with_extensions(&spelled, project.path(from)) {
            let known = project.file_at(&canonical(&candidate));
            if candidate.is_file() || known.is_some_and(|it| project.origin(it).is_in_memory()) {
                return candidate;
            }
            // If it appears, it is the one.
            project.loose_imports.push(Probe::take(&candidate));
        }
        spelled
    }

    /// `language` is that of the importer.
    fn load(&mut self, spelled: &Path, language: Language) -> Target {
        let project = &mut *self.project;
        let path = canonical(spelled);
        let by_name = language_of(spelled).or(language_of(&path));
        match language {
            // Any name that a search does not take for a λ file will do.
            Language::Nom
                if by_name == Some(Language::Lam)
                    && (is_searched_for(spelled) || is_searched_for(&path)) =>
            {
                return Err("only `.nom` files can be imported".to_owned());
            }
            Language::Lam if by_name == Some(Language::Nom) => {
                return Err("a λ file can import only λ files".to_owned());
            }
            Language::Nom | Language::Lam => {}
        }

        let known = project.file_at(&path);
        let is_listed = known.is_some_and(|file| project.is_listed(file));
        if !is_listed || tidy(PathBuf::new(), spelled) != path {
            project.loose_imports.push(Probe::take(spelled));
        }
        let is_read = |&file: &FileId| project.unreadable(file).is_none();
        if known
            .filter(is_read)
            .is_some_and(|file| project.host.language(file) != language)
        {
            return Err("it is already read in the other language".to_owned());
        }
        if let Some(file) = known
            && project.is_current(file, &path)
        {
            return Ok(file);
        }

        let loaded = Loaded::read(path.clone());
        // A path that is half typed leaves no file behind.
        if let Some(why) = loaded.unreadable() {
            return Err(why.to_string());
        }
        let is_of_other_language = known.is_some_and(|it| project.host.language(it) != language);
        let loaded = if is_of_other_language {
            loaded.parsed(language)
        } else {
            loaded
        };
        self.has_changed |= project.insert(loaded, language);
        Ok(project.add(Some(path), language))
    }
}
