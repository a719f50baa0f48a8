//! What a rename moves out of the way, and how the user is told of it.

use hir::FileRange;
use smol_str::SmolStr;

/// The note spells out no more changes than this.
const MOST_LISTED: usize = 3;

/// A binder or a definition that takes a fresh name, so that the rename keeps the meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Moved {
    pub(super) place: FileRange,
    pub(super) old: SmolStr,
    pub(super) new: SmolStr,
}

/// Tells of changes that the user did not ask for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RenameNote {
    pub text: String,
    /// Where the first of them is, before the edits.
    pub place: FileRange,
}

pub(super) fn note(mut moved: Vec<Moved>) -> Option<RenameNote> {
    moved.sort_by_key(|it| it.place.sort_key());
    let place = moved.first()?.place;

    let mut changes: Vec<String> = Vec::new();
    for Moved { old, new, .. } in &moved {
        let change = format!("`{old}` to `{new}`");
        if changes.contains(&change) {
            continue;
        }
        if changes.len() == MOST_LISTED {
            changes.push("…".to_owned());
            break;
        }
        changes.push(change);
    }

    let changes = changes.join(", ");
    let text = match moved.len() {
        1 => format!("to keep the meaning, this also renames {changes}"),
        count => format!("to keep the meaning, this also renames {count} binders: {changes}"),
    };
    Some(RenameNote { text, place })
}
