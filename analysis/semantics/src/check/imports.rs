//! Imports that fail, lead back to their file, or bring nothing that is used.

use hir::workspace::{File, ImportTarget, Workspace};
use hir::{Db, FileId, Import, Item, Key};
use syntax::Language;

use crate::problem::{Code, Problem};

pub(crate) fn import_errors(
    db: &dyn Db,
    workspace: &Workspace,
    file: FileId,
) -> Vec<(Item, Problem)> {
    let file = workspace.file(file);
    let mut found = Vec::new();
    for (item, import, target) in imports(db, file) {
        let Import { path, range, .. } = import;
        let message = match target {
            Err(_) if import.is_optional => continue,
            Err(why) => format!("cannot import `{path}`: {why}"),
            Ok(target) if file.is_in_circle_with(workspace.file(*target)) => {
                format!("importing `{path}` leads back to this file")
            }
            Ok(_) => continue,
        };
        found.push((item, Problem::new(Code::Import, *range, message)));
    }
    found
}

pub(crate) fn unused_imports(
    db: &dyn Db,
    workspace: &Workspace,
    file: FileId,
) -> Vec<(Item, Problem)> {
    let file = workspace.file(file);
    // A λ file may import for the sake of those that import it.
    if file.language() == Language::Lam {
        return Vec::new();
    }

    let mut found = Vec::new();
    for (item, Import { path, range, .. }, target) in imports(db, file) {
        let Ok(target) = target else {
            continue;
        };
        let imported = workspace.file(*target);
        if !file.is_in_circle_with(imported)
            && !uses(file, imported)
            && !imported.declares_notation()
        {
            let message = format!("nothing from `{path}` is used");
            found.push((item, Problem::new(Code::Unused, *range, message)));
        }
    }
    found
}

fn imports<'a>(
    db: &'a dyn Db,
    file: &'a File,
) -> impl Iterator<Item = (Item, &'a Import, &'a ImportTarget)> {
    file.written_imports(db)
        .filter_map(|(item, import)| Some((item, import, file.import_target(&import.path)?)))
}

/// Searches the smaller of the two tables of names.
fn uses(file: &File, imported: &File) -> bool {
    let is_used = |key: &Key| imported.declares(key) && file.mentions(key) && !file.declares(key);
    if imported.declared().len() < file.mentioned().len() {
        imported.declared().any(is_used)
    } else {
        file.mentioned().any(is_used)
    }
}
