//! The files that a command works on.

use std::fmt::Display;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use ide::{Diagnostic, FileId, Severity, Snapshot, Stage, Switches, TextEdit};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::Failure;
use super::terminal::tell_warning;
use crate::files::{
    Found, Loaded, Project, Rewrite, SourceFile, Unreadable, canonical, language_of, walk,
};

/// The files that were asked for, with all that they import.
#[derive(Default)]
pub(super) struct Inputs {
    /// Freeing it would only keep the user waiting.
    pub(super) project: ManuallyDrop<Project>,
    /// The files that were asked for, in order.
    pub(super) files: Vec<FileId>,
    /// The path by which each of those was found.
    spellings: FxHashMap<FileId, PathBuf>,
}

impl Inputs {
    /// Reads these files and folders on all cores.
    pub(super) fn load(paths: &[PathBuf], switches: Switches) -> Result<Inputs, Failure> {
        let mut inputs = Inputs::default();
        inputs.project.host.set_switches(switches);
        inputs.add(source_files(paths)?)?;
        Ok(inputs)
    }

    pub(super) fn load_file(path: &Path, switches: Switches) -> Result<Inputs, Failure> {
        if path.is_dir() {
            return Err(cannot_read(
                path,
                "it is a folder, and this command takes one file",
            ));
        }
        Inputs::load(&[path.to_owned()], switches)
    }

    pub(super) fn add(&mut self, mut files: Vec<SourceFile>) -> Result<(), Failure> {
        files.retain(|it| {
            self.project
                .file_at(&it.real)
                .is_none_or(|file| !self.is_asked_for(file))
        });
        let load = |file: &SourceFile| Loaded::read(file.real.clone()).parsed(file.language);
        let loaded: Vec<Loaded> = files.par_iter().map(load).collect();

        for (source, loaded) in files.into_iter().zip(loaded) {
            let file = self.project.list(&source);
            self.project.insert(loaded, source.language);
            match self.project.unreadable(file) {
                // That is a diagnostic, and the other files are still looked at.
                None | Some(Unreadable::TooLarge) => {}
                Some(why) => return Err(cannot_read(&source.spelled, why)),
            }
            self.files.push(file);
            self.spellings.insert(file, source.spelled);
        }
        self.project.link_all();
        Ok(())
    }

    /// A file's path as the user wrote it, or else from the current folder, if that is near.
    pub(super) fn name(&self, file: FileId) -> String {
        if file == FileId::PRELUDE {
            return "<prelude>".to_owned();
        }
        if let Some(spelled) = self.spellings.get(&file) {
            return spelled.display().to_string();
        }

        let real = self.project.path(file).unwrap_or(Path::new(""));
        match pathdiff::diff_paths(real, current_folder()) {
            Some(relative) if !relative.starts_with("../../..") => relative.display().to_string(),
            _ => real.display().to_string(),
        }
    }

    /// The errors and warnings of the files that were asked for, and the errors of those that they
    /// import.
    pub(super) fn diagnostics(&self, snapshot: &Snapshot) -> Vec<(FileId, Diagnostic)> {
        self.diagnostics_in(snapshot, &Stage::ALL)
    }

    /// The same, as far as these `stages` find them.
    pub(super) fn diagnostics_in(
        &self,
        snapshot: &Snapshot,
        stages: &[Stage],
    ) -> Vec<(FileId, Diagnostic)> {
        let files: Vec<FileId> = self.project.files().collect();
        for &stage in stages {
            snapshot.advance_all(&files, stage);
        }

        let mut all = Vec::new();
        for file in files {
            for diagnostic in snapshot.diagnostics_so_far(file) {
                let is_shown = match diagnostic.code.severity() {
                    Severity::Error => true,
                    Severity::Warning => self.is_asked_for(file),
                    Severity::Hint => false,
                };
                if is_shown {
                    all.push((file, diagnostic));
                }
            }
            if self.project.unreadable(file) == Some(&Unreadable::TooLarge) {
                all.push((file, Diagnostic::too_large()));
            }
        }
        all
    }

    pub(super) fn rewrite(&self, file: FileId, edits: &[TextEdit]) -> Rewrite<'_> {
        let old = self.project.host.source(file).text();
        Rewrite {
            path: self
                .project
                .path(file)
                .map(Path::to_owned)
                .unwrap_or_default(),
            old,
            new: TextEdit::apply(edits, old),
        }
    }

    fn is_asked_for(&self, file: FileId) -> bool {
        self.spellings.contains_key(&file)
    }
}

/// The files that `paths` name or hold, each once. Says so if a folder has none.
pub(super) fn source_files(paths: &[PathBuf]) -> Result<Vec<SourceFile>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let metadata = path
            .metadata()
            .map_err(|error| cannot_read(path, Unreadable::from(error)))?;
        if !metadata.is_dir() {
            files.push(named_file(path)?);
            continue;
        }

        let found = search(path)?.files;
        if found.is_empty() {
            tell_warning(&format!(
                "no files to check in {}: it has no .nom, .lam or .lc file that is neither hidden \
                 nor ignored",
                path.display()
            ));
        }
        files.extend(found);
    }
    Ok(without_repeats(files))
}

/// The source files in `folder`. Outside a repository, the current folder is taken for the project.
pub(super) fn search(folder: &Path) -> Result<Found, Failure> {
    let mut found = walk(folder, Some(&current_folder()), &mut |_| {});
    if let Some(error) = found.errors.first() {
        return Err(Failure::Message(error.clone()));
    }

    for file in found.files.iter_mut().chain(&mut found.passed_over) {
        if let Ok(without_dot) = file.spelled.strip_prefix(".") {
            file.spelled = without_dot.to_owned();
        }
    }
    found.files = without_repeats(found.files);
    found.passed_over = without_repeats(found.passed_over);
    Ok(found)
}

pub(super) fn current_folder() -> PathBuf {
    canonical(Path::new("."))
}

pub(super) fn cannot_read(path: &Path, why: impl Display) -> Failure {
    Failure::Message(format!("cannot read {}: {why}", path.display()))
}

fn named_file(path: &Path) -> Result<SourceFile, Failure> {
    let Some(language) = language_of(path) else {
        return Err(cannot_read(
            path,
            "its name does not end in .nom, .lam, .lc, .lambda or .lamb",
        ));
    };
    Ok(SourceFile {
        spelled: path.to_owned(),
        real: canonical(path),
        language,
    })
}

fn without_repeats(mut files: Vec<SourceFile>) -> Vec<SourceFile> {
    let mut seen = FxHashSet::default();
    files.retain(|file| seen.insert(file.real.clone()));
    files
}
