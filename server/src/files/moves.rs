//! What an import must say after files, folders or links have moved.

use std::path::{Path, PathBuf};

use super::paths::{canonical, import_path, tidy};

/// Entries that are about to move, each with where it goes. A link is an entry of its own: its
/// target stays.
pub(crate) struct Moves(Vec<(PathBuf, PathBuf)>);

/// A link on the way to a file, and the rest of the way.
struct Link {
    entry: PathBuf,
    rest: PathBuf,
}

impl Moves {
    pub(crate) fn new(moves: impl Iterator<Item = (PathBuf, PathBuf)>) -> Moves {
        let entries = moves.map(|(from, to)| (entry_at(&from), entry_at(&to)));
        Moves(entries.collect())
    }

    /// What takes the place of `written` in `importer`, if that would no longer lead to `target`.
    pub(crate) fn mended_import(
        &self,
        importer: &Path,
        written: &str,
        target: &Path,
    ) -> Option<String> {
        let links = links_on_the_way(&importer.parent()?.join(written));
        let is_affected =
            |link: &&Link| self.after(&link.entry) != link.entry || !self.survives(link);
        let through = links.iter().rfind(is_affected).or(links.first());

        let old_way = match through {
            Some(link) => link.way(&link.entry),
            None => target.to_owned(),
        };
        // What a linked folder holds may move too.
        let moves_behind_link = links.last().is_some_and(|link| {
            self.after(target) != link.way(&self.after(&canonical(&link.entry)))
        });
        let new_way = match through {
            Some(link) if self.survives(link) && !moves_behind_link => {
                link.way(&self.after(&link.entry))
            }
            _ => self.after(target),
        };

        let new = import_path(&self.after(importer), &new_way)?;
        let stays_right = if Path::new(written).is_absolute() {
            old_way == new_way
        } else {
            import_path(importer, &old_way).as_ref() == Some(&new)
        };
        if stays_right {
            return None;
        }
        Some(new)
    }

    /// Where `path` will be.
    fn after(&self, path: &Path) -> PathBuf {
        for (from, to) in &self.0 {
            if let Ok(below) = path.strip_prefix(from) {
                return to.iter().chain(below).collect();
            }
        }
        path.to_owned()
    }

    /// Whether the link's own text will still lead to what it does now.
    fn survives(&self, link: &Link) -> bool {
        let Ok(text) = link.entry.read_link() else {
            return false;
        };
        let pointed_at = |entry: &Path| entry_at(&entry.parent().unwrap_or(entry).join(&text));
        pointed_at(&self.after(&link.entry)) == self.after(&pointed_at(&link.entry))
    }
}

impl Link {
    /// The whole way, if it starts at `start`.
    fn way(&self, start: &Path) -> PathBuf {
        tidy(start.to_owned(), &self.rest)
    }
}

/// `path` through all links but the one that it may itself be.
fn entry_at(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => canonical(folder).join(name),
        _ => canonical(path),
    }
}

/// In the order in which they are followed.
fn links_on_the_way(path: &Path) -> Vec<Link> {
    let mut links = Vec::new();
    for start in path.ancestors() {
        if start.is_symlink()
            && let Ok(rest) = path.strip_prefix(start)
        {
            links.push(Link {
                entry: entry_at(start),
                rest: rest.to_owned(),
            });
        }
    }
    links.reverse();
    links
}
