//! The diagnostics of a file: what the ledger holds for its items, and what concerns the file as a whole.

use rustc_hash::FxHashSet;
use syntax::{Language, TextRange};

use crate::body::ItemKind;
use crate::db::{Item, Link};
use crate::diagnostic::{Code, Cure, Diagnostic, Problem, Severity, has_error};
use crate::ledger::merged;
use crate::workspace::{File, lock};
use crate::{FileId, MAX_FILE_BYTES, Snapshot, Stage};

impl Snapshot {
    /// The diagnostics of `file`, where a stage that is not up to date gives what it found before.
    pub fn diagnostics_so_far(&self, id: FileId) -> Vec<Diagnostic> {
        let file = self.workspace.file(id);
        let mut diagnostics = self.unused_imports(id);
        diagnostics.extend(self.unused_bindings(file));
        diagnostics.extend(self.recorded(id, Stage::Properties));
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        diagnostics
    }

    /// The errors and warnings of `file` that show without running anything, in source order.
    pub fn static_diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        self.advance(file, Stage::Static);
        let mut diagnostics = self.recorded(file, Stage::Static);
        diagnostics.retain(|diagnostic| diagnostic.code.severity() < Severity::Hint);
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        diagnostics
    }

    /// The errors of the file as a whole, and what the stages up to `last` found in its items.
    fn recorded(&self, id: FileId, last: Stage) -> Vec<Diagnostic> {
        let file = self.workspace.file(id);
        let mut diagnostics = self.import_errors(id);
        if file.source.text().len() > MAX_FILE_BYTES {
            diagnostics.push(Diagnostic::too_large());
        }
        let ledger = lock(&file.ledger);
        let mut found: Vec<_> = ledger
            .found
            .iter()
            .map(|(item, found)| (self.workspace.places[item].index, found))
            .collect();
        found.sort_by_key(|(index, _)| *index);
        let is_broken = |found: &[Vec<Problem>; 3]| has_error(&found[Stage::Static as usize]);
        let broken_lets: FxHashSet<u32> = found
            .iter()
            .filter(|(_, found)| is_broken(found))
            .filter_map(|(index, _)| file.entries[*index as usize].let_start)
            .collect();
        let mut free_in_lets = FxHashSet::default();
        for (index, found) in found {
            let entry = file.entries[index as usize];
            // To the user, a top-level `let` is one item.
            let is_new = |problem: &&Problem| match (&problem.cure, entry.let_start) {
                (Some(Cure::Free(name)), Some(start)) => {
                    !broken_lets.contains(&start) && free_in_lets.insert((start, name.clone()))
                }
                _ => true,
            };
            diagnostics.extend(
                merged(&found[..=last as usize])
                    .filter(is_new)
                    .map(|problem| self.diagnostic(entry.item, problem)),
            );
        }
        diagnostics
    }

    pub(crate) fn diagnostic(&self, item: Item, problem: &Problem) -> Diagnostic {
        let related = problem
            .related
            .iter()
            .filter(|(item, ..)| self.workspace.places.get(item).is_some());
        Diagnostic {
            code: problem.code,
            range: self.workspace.locate(item, problem.range).range,
            message: problem.message.clone(),
            related: related
                .map(|(item, range, message)| {
                    (self.workspace.locate(*item, *range), message.clone())
                })
                .collect(),
        }
    }

    fn import_errors(&self, id: FileId) -> Vec<Diagnostic> {
        self.on_imports(id, Code::Import, |path, target| match target {
            Err(why) => Some(format!("cannot import `{path}`: {why}")),
            Ok(target) => self
                .is_circular(id, *target)
                .then(|| format!("importing `{path}` leads back to this file")),
        })
    }

    fn unused_imports(&self, id: FileId) -> Vec<Diagnostic> {
        let is_unused = |target: FileId| {
            !self.is_circular(id, target) && !self.uses(self.workspace.file(id), target)
        };
        self.on_imports(id, Code::Unused, |path, target| {
            is_unused(*target.as_ref().ok()?).then(|| format!("nothing from `{path}` is used"))
        })
    }

    /// A diagnostic on each import of the file for which there is a `message`.
    fn on_imports(
        &self,
        id: FileId,
        code: Code,
        message: impl Fn(&str, &Result<FileId, String>) -> Option<String>,
    ) -> Vec<Diagnostic> {
        let file = self.workspace.file(id);
        let diagnostic = |&item: &Item| {
            let ItemKind::Import { path, range } = &item.body(&self.db).kind else {
                return None;
            };
            Some(self.diagnostic(
                item,
                &Problem::new(code, *range, message(path, file.import_target(path)?)?),
            ))
        };
        file.import_items.iter().filter_map(diagnostic).collect()
    }

    fn is_circular(&self, importer: FileId, imported: FileId) -> bool {
        self.workspace.file(importer).circle == self.workspace.file(imported).circle
    }

    fn uses(&self, file: &File, imported: FileId) -> bool {
        let declared = &self.workspace.file(imported).declared;
        let is_used = |key| {
            declared.contains_key(key)
                && file.mentioned.contains_key(key)
                && !file.declared.contains_key(key)
        };
        if declared.len() < file.mentioned.len() {
            declared.keys().any(is_used)
        } else {
            file.mentioned.keys().any(is_used)
        }
    }

    /// The bindings of top-level `let`s that nothing uses. A library may have thousands, and only the first are shown.
    fn unused_bindings(&self, file: &File) -> Vec<Diagnostic> {
        const MOST_SHOWN: usize = 50;
        const MOST_USERS_SEARCHED: usize = 16;
        let unused = |item: Item| {
            let linked = self.linked(item);
            let declaration = linked
                .body
                .declarations
                .first()
                .filter(|_| linked.body.error.is_none())?;
            let (key, link) = (
                &linked.body[declaration.mention].key,
                Link::Decl(linked.own(0)),
            );
            let users = file
                .mentioned
                .get(key)
                .filter(|users| users.len() <= MOST_USERS_SEARCHED)?;
            let is_used = key.name.starts_with('_')
                || users
                    .iter()
                    .any(|&it| it != item && it.links(&self.db).contains(&link));
            let problem = || {
                Problem::new(
                    Code::Unused,
                    declaration.range,
                    format!("the binding `{}` is never used", key.name),
                )
            };
            (!is_used).then(|| self.diagnostic(item, &problem()))
        };
        let entries = if file.language == Language::Lam {
            &file.entries[..]
        } else {
            &[]
        };
        entries
            .iter()
            .filter(|entry| entry.let_start.is_some())
            .filter_map(|entry| unused(entry.item))
            .take(MOST_SHOWN)
            .collect()
    }
}

impl Diagnostic {
    /// What a file past [`MAX_FILE_BYTES`] gets.
    pub fn too_large() -> Diagnostic {
        let message = format!("this file is larger than {} MiB", MAX_FILE_BYTES >> 20);
        Diagnostic {
            code: Code::Limit,
            range: TextRange::default(),
            message,
            related: Vec::new(),
        }
    }
}
