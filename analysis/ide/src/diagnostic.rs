//! Problems, placed in their files.

use hir::{FileRange, Item, MAX_FILE_BYTES};
use semantics::{Code, Problem, Semantics};
use syntax::TextRange;

/// Something to tell the user about a range of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<(FileRange, String)>,
}

impl Diagnostic {
    /// What a file past [`MAX_FILE_BYTES`] gets.
    pub fn too_large() -> Diagnostic {
        Diagnostic {
            code: Code::Limit,
            range: TextRange::default(),
            message: format!("this file is larger than {} MiB", MAX_FILE_BYTES >> 20),
            related: Vec::new(),
        }
    }

    /// A `problem` of `item`. It may be an old one, and relate to items that are gone.
    pub(crate) fn of(sema: &Semantics, item: Item, problem: &Problem) -> Diagnostic {
        let mut related = Vec::new();
        for other in &problem.related {
            if sema.workspace().contains(other.item) {
                related.push((sema.locate(other.item, other.range), other.message.clone()));
            }
        }

        Diagnostic {
            code: problem.code,
            range: sema.locate(item, problem.range).range,
            message: problem.message.clone(),
            related,
        }
    }
}
