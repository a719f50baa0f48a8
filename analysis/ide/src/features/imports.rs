//! The imports of a file, for links on them and for following a file that moves.

use hir::FileId;
use semantics::Semantics;
use syntax::TextRange;

/// The path of one `import`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The path, with its quotes.
    pub range: TextRange,
    pub path: String,
    pub target: Option<FileId>,
}

impl Import {
    /// The text that would take the place of `range`, to import `path`.
    pub fn literal(path: &str) -> String {
        syntax::quote(path)
    }
}

pub(crate) fn imports(sema: &Semantics, file: FileId) -> Vec<Import> {
    let file = sema.file(file);
    let mut imports = Vec::new();
    for (item, import) in file.written_imports(sema.db()) {
        let target = file.import_target(&import.path);
        imports.push(Import {
            range: sema.locate(item, import.range).range,
            path: import.path.clone(),
            target: target.and_then(|target| target.as_ref().ok()).copied(),
        });
    }
    imports.sort_by_key(|import| import.range.start());
    imports
}
