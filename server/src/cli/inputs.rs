//! The files that a command works on.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use analysis::{Diagnostic, FileId, Severity, Snapshot, TextEdit};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use crate::files::{Loaded, Project, Rewrite, Unreadable, canonical, language_of, walk};

#[derive(Default)]
pub(super) struct Inputs {
    /// Freeing it would only keep the user waiting.
    pub(super) project: ManuallyDrop<Project>,
    /// The files that were asked for, in order.
    pub(super) files: Vec<FileId>,
    spellings: FxHashMap<FileId, PathBuf>,
}

impl Inputs {
    /// Reads these files and folders on all cores, with all that they import.
    pub(super) fn load(paths: &[PathBuf]) -> Result<Inputs, Failure> {
        let mut inputs = Inputs::default();
        inputs.add(paths)?;
        Ok(inputs)
    }

    pub(super) fn load_file(path: &Path) -> Result<Inputs, Failure> {
        if path.is_dir() {
            return Err(cannot_read(path, "it is a folder, and this command takes one file"));
        }
        Inputs::load(&[path.to_owned()])
    }

    pub(super) fn add(&mut self, paths: &[PathBuf]) -> Result<(), Failure> {
        let mut spellings = Vec::new();
        for path in paths {
            if path.metadata().map_err(|error| cannot_read(path, Unreadable::from(error)))?.is_dir() {
                let found = walk(path);
                found.errors.into_iter().try_for_each(|error| Err(Failure::Message(error)))?;
                spellings.extend(found.files.iter().map(|file| file.strip_prefix(".").unwrap_or(file).to_owned()));
            } else {
                spellings.push(path.clone());
            }
        }
        let (mut wanted, mut seen) = (Vec::new(), FxHashSet::default());
        for (path, spelling) in spellings.into_iter().map(|spelling| (canonical(&spelling), spelling)) {
            let language = language_of(&spelling)
                .ok_or_else(|| cannot_read(&spelling, "its name does not end in .nom, .lam or .lc"))?;
            let is_known = self.project.file_at(&path).is_some_and(|file| self.spellings.contains_key(&file));
            wanted.extend((!is_known && seen.insert(path.clone())).then_some((path, language, spelling)));
        }
        let loaded: Vec<Loaded> =
            wanted.par_iter().map(|(path, language, _)| Loaded::read(path.clone()).parsed(*language)).collect();
        for ((path, language, spelling), loaded) in wanted.into_iter().zip(loaded) {
            self.project.insert(loaded, language);
            let file = self.project.add(Some(path), language);
            if let Some(why) = self.project.unreadable(file).filter(|why| **why != Unreadable::TooLarge) {
                return Err(cannot_read(&spelling, why));
            }
            self.files.push(file);
            self.spellings.insert(file, spelling);
        }
        self.project.link_all();
        Ok(())
    }

    /// A file's path as the user wrote it, or else from the current folder.
    pub(super) fn name(&self, file: FileId) -> String {
        let real = self.project.path(file).unwrap_or(Path::new(""));
        let relative =
            || pathdiff::diff_paths(real, canonical(Path::new("."))).filter(|path| !path.starts_with("../../.."));
        let spelling = self.spellings.get(&file).cloned().or_else(relative);
        spelling.as_deref().unwrap_or(real).display().to_string()
    }

    /// The errors and warnings of the files that were asked for, and the errors of those that they import.
    pub(super) fn diagnostics(&self, snapshot: &Snapshot) -> Vec<(FileId, Diagnostic)> {
        let files: Vec<FileId> = self.project.files().collect();
        snapshot.advance_all(&files);
        let mut all = Vec::new();
        for file in files {
            let least = if self.spellings.contains_key(&file) { Severity::Warning } else { Severity::Error };
            let found = snapshot.diagnostics_so_far(file).into_iter().chain(self.too_large(file));
            all.extend(found.filter(|it| it.code.severity() <= least).map(|it| (file, it)));
        }
        all
    }

    pub(super) fn too_large(&self, file: FileId) -> Option<Diagnostic> {
        (self.project.unreadable(file) == Some(&Unreadable::TooLarge)).then(Diagnostic::too_large)
    }

    pub(super) fn rewrite(&self, file: FileId, edits: &[TextEdit]) -> Rewrite<'_> {
        let (path, old) =
            (self.project.path(file).map(Path::to_owned).unwrap_or_default(), self.project.host.source(file).text());
        Rewrite { path, old, new: TextEdit::apply(edits, old) }
    }
}

fn cannot_read(path: &Path, why: impl std::fmt::Display) -> Failure {
    Failure::Message(format!("cannot read {}: {why}", path.display()))
}
