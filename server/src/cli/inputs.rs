//! The files that a command works on.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use ide::{Diagnostic, FileId, Severity, Snapshot, TextEdit};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Failure, report};
use crate::files::{
    Loaded, Project, Rewrite, SourceFile, Unreadable, canonical, language_of, walk,
};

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
        inputs.add(source_files(paths)?)?;
        Ok(inputs)
    }

    pub(super) fn load_file(path: &Path) -> Result<Inputs, Failure> {
        if path.is_dir() {
            return Err(cannot_read(
                path,
                "it is a folder, and this command takes one file",
            ));
        }
        Inputs::load(&[path.to_owned()])
    }

    pub(super) fn add(&mut self, mut files: Vec<SourceFile>) -> Result<(), Failure> {
        files.retain(|it| {
            self.project
                .file_at(&it.real)
                .is_none_or(|file| !self.spellings.contains_key(&file))
        });
        let loaded: Vec<Loaded> = files
            .par_iter()
            .map(|it| Loaded::read(it.real.clone()).parsed(it.language))
            .collect();
        for (source, loaded) in files.into_iter().zip(loaded) {
            let file = self.project.list(&source);
            self.project.insert(loaded, source.language);
            if let Some(why) = self
                .project
                .unreadable(file)
                .filter(|why| **why != Unreadable::TooLarge)
            {
                return Err(cannot_read(&source.spelled, why));
            }
            self.files.push(file);
            self.spellings.insert(file, source.spelled);
        }
        self.project.link_all();
        Ok(())
    }

    /// A file's path as the user wrote it, or else from the current folder.
    pub(super) fn name(&self, file: FileId) -> String {
        let real = self.project.path(file).unwrap_or(Path::new(""));
        let relative = || {
            pathdiff::diff_paths(real, canonical(Path::new(".")))
                .filter(|path| !path.starts_with("../../.."))
        };
        let spelling = self.spellings.get(&file).cloned().or_else(relative);
        spelling.as_deref().unwrap_or(real).display().to_string()
    }

    /// The errors and warnings of the files that were asked for, and the errors of those that they import.
    pub(super) fn diagnostics(&self, snapshot: &Snapshot) -> Vec<(FileId, Diagnostic)> {
        let files: Vec<FileId> = self.project.files().collect();
        snapshot.advance_all(&files);
        let mut all = Vec::new();
        for file in files {
            let least = if self.spellings.contains_key(&file) {
                Severity::Warning
            } else {
                Severity::Error
            };
            let found = snapshot
                .diagnostics_so_far(file)
                .into_iter()
                .chain(self.too_large(file));
            all.extend(
                found
                    .filter(|it| it.code.severity() <= least)
                    .map(|it| (file, it)),
            );
        }
        all
    }

    fn too_large(&self, file: FileId) -> Option<Diagnostic> {
        (self.project.unreadable(file) == Some(&Unreadable::TooLarge)).then(Diagnostic::too_large)
    }

    pub(super) fn rewrite(&self, file: FileId, edits: &[TextEdit]) -> Rewrite<'_> {
        let (path, old) = (
            self.project
                .path(file)
                .map(Path::to_owned)
                .unwrap_or_default(),
            self.project.host.source(file).text(),
        );
        Rewrite {
            path,
            old,
            new: TextEdit::apply(edits, old),
        }
    }
}

/// The files that `paths` name or hold, each once. Says so if a folder has none.
pub(super) fn source_files(paths: &[PathBuf]) -> Result<Vec<SourceFile>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path
            .metadata()
            .map_err(|error| cannot_read(path, Unreadable::from(error)))?
            .is_dir()
        {
            let language = language_of(path)
                .ok_or_else(|| cannot_read(path, "its name does not end in .nom, .lam or .lc"))?;
            files.push(SourceFile {
                spelled: path.clone(),
                real: canonical(path),
                language,
            });
            continue;
        }
        let found = search(path)?;
        if found.is_empty() {
            report::tell(&report::plain_warning(&format!(
                "no files to check in {}: it has no .nom, .lam or .lc file that is neither hidden nor ignored",
                path.display()
            )));
        }
        files.extend(found);
    }
    Ok(without_repeats(files))
}

/// The source files in `folder`. Outside a repository, the current folder is taken for the project.
pub(super) fn search(folder: &Path) -> Result<Vec<SourceFile>, Failure> {
    let mut found = walk(folder, Some(&canonical(Path::new("."))), &mut |_| {});
    if let Some(error) = found.errors.into_iter().next() {
        return Err(Failure::Message(error));
    }
    for file in &mut found.files {
        file.spelled = file
            .spelled
            .strip_prefix(".")
            .unwrap_or(&file.spelled)
            .to_owned();
    }
    Ok(without_repeats(found.files))
}

fn without_repeats(mut files: Vec<SourceFile>) -> Vec<SourceFile> {
    let mut seen = FxHashSet::default();
    files.retain(|file| seen.insert(file.real.clone()));
    files
}

pub(super) fn cannot_read(path: &Path, why: impl std::fmt::Display) -> Failure {
    Failure::Message(format!("cannot read {}: {why}", path.display()))
}
