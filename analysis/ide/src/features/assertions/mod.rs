//! Assertions as tests: which a file has, and what comes of each.

mod further;
mod result;

use hir::body::ItemKind;
use hir::{FileId, Item};
use semantics::Semantics;
use syntax::TextRange;

pub use self::further::{LongSearch, SearchProgress};
pub(crate) use self::further::{advance, finish, start};
pub(crate) use self::result::known_result;
pub use self::result::{Status, TestResult};

/// The title of an assertion with no name has at most this many characters.
const LONGEST_TITLE: usize = 60;

/// An `assert`, with or without `forall`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion {
    pub id: AssertionId,
    pub range: TextRange,
    pub name: Option<String>,
    /// Its name, or else the start of its text.
    pub title: String,
    pub is_property: bool,
    /// Whether it is a property with no `upto`, so that a longer search could find more.
    pub is_open_ended: bool,
}

/// Stands for one assertion, while it is edited or moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AssertionId(Item);

/// In source order.
pub(crate) fn assertions(sema: &Semantics, file: FileId) -> Vec<Assertion> {
    let entries = sema.file(file).entries().iter();
    entries.filter_map(|it| assertion(sema, it.item)).collect()
}

fn assertion(sema: &Semantics, item: Item) -> Option<Assertion> {
    let outline = sema.outline(item);
    let text = sema.text(item)[outline.range].strip_prefix("assert")?;
    let kind = &sema.body(item).kind;
    if !matches!(kind, ItemKind::Assert { .. } | ItemKind::Property { .. }) {
        return None;
    }

    let name = outline.label.as_ref().map(|label| label.name.to_string());
    Some(Assertion {
        id: AssertionId(item),
        range: sema.locate(item, outline.range).range,
        title: name.clone().unwrap_or_else(|| title_of(text)),
        name,
        is_property: matches!(kind, ItemKind::Property { .. }),
        is_open_ended: matches!(kind, ItemKind::Property { upto: None, .. }),
    })
}

/// `text` on one line, and cut short.
fn title_of(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(LONGEST_TITLE).collect();
    let title = words.join(" ");
    if title.is_empty() {
        return "assert".to_owned();
    }
    if title.chars().count() <= LONGEST_TITLE {
        return title;
    }
    title.chars().take(LONGEST_TITLE - 1).chain(['…']).collect()
}
