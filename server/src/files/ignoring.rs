//! Which files a search leaves out: git's rules, and those of `.ignore` files.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder, gitconfig_excludes_path};

use super::stamp::Probe;

pub(crate) const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// The rules in force in one folder. Each list has the weakest first, and any `.ignore` overrules
/// git's.
#[derive(Clone, Default)]
pub(super) struct Rules {
    of_git: Vec<Rc<Gitignore>>,
    of_ignore_files: Vec<Rc<Gitignore>>,
}

/// The root of the git repository that `path` is, or is in.
pub(crate) fn repository_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| is_repository(folder))
}

/// What a rename says if a search leaves out `file`, which declares the name.
pub(crate) fn left_out_warning(file: impl Display) -> String {
    format!("{file} is hidden or ignored, and other such files are not renamed")
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

impl Rules {
    /// The rules in `folder`, given that these are the ones around it. Adds `probes` for the files
    /// that they come from and that lie elsewhere.
    pub(super) fn inside(&self, folder: &Path, probes: &mut Vec<Probe>) -> Rules {
        let mut rules = self.clone();
        if is_repository(folder) {
            let own = git_folder(folder).join("info").join("exclude");
            let files: Vec<PathBuf> = gitconfig_excludes_path().into_iter().chain([own]).collect();
            probes.extend(files.iter().map(|file| Probe::take(file)));
            rules.of_git = files.iter().filter_map(|file| read(folder, file)).collect();
        }

        let [for_git, for_all] = IGNORE_FILES.map(|name| folder.join(name));
        for file in [&for_git, &for_all] {
            if file.is_symlink() {
                probes.push(Probe::take(file));
            }
        }
        rules.of_git.extend(read(folder, &for_git));
        rules.of_ignore_files.extend(read(folder, &for_all));
        rules
    }

    /// A hidden entry is left out too, unless a rule with `!` brings it in.
    pub(super) fn leaves_out(&self, path: &Path, is_folder: bool) -> bool {
        for rules in self.of_git.iter().chain(&self.of_ignore_files).rev() {
            match rules.matched(path, is_folder) {
                Match::None => {}
                Match::Ignore(_) => return true,
                Match::Whitelist(_) => return path.ends_with(".git"),
            }
        }
        path.file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    }
}

/// The rules in `file`, whose patterns start from `folder`. Like git, this skips the lines that are
/// no patterns.
fn read(folder: &Path, file: &Path) -> Option<Rc<Gitignore>> {
    if !file.is_file() {
        return None;
    }
    let mut builder = GitignoreBuilder::new(folder);
    builder.add(file);
    builder.build().ok().map(Rc::new)
}

/// In a submodule or a worktree, `.git` is a file that says where the real folder is.
fn git_folder(repository: &Path) -> PathBuf {
    let mut own = repository.join(".git");
    if let Some(text) = text_of(&own) {
        own = repository.join(text.trim_start_matches("gitdir:").trim());
    }

    let common = text_of(&own.join("commondir")).unwrap_or_default();
    own.join(common.trim())
}

/// Opening a pipe may block for ever, so only a regular file is read.
fn text_of(file: &Path) -> Option<String> {
    if !file.is_file() {
        return None;
    }
    std::fs::read_to_string(file).ok()
}
