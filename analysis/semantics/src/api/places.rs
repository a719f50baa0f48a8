//! From places in files to items, and back.

use hir::body::Body;
use hir::workspace::{Entry, File};
use hir::{Decl, FileId, FilePosition, FileRange, Item, Linked, Outline};
use syntax::{Dialect, TextRange, TextSize, Tree};

use super::Semantics;

impl Semantics {
    pub fn file(&self, file: FileId) -> &File {
        self.workspace.file(file)
    }

    pub fn file_of(&self, item: Item) -> FileId {
        self.workspace.place(item).file
    }

    /// That of the file of `item`.
    pub fn dialect(&self, item: Item) -> &Dialect {
        self.file(self.file_of(item)).dialect()
    }

    pub fn outline(&self, item: Item) -> &Outline {
        item.outline(&self.db)
    }

    pub fn body(&self, item: Item) -> &Body {
        self.linked(item).body
    }

    pub fn linked(&self, item: Item) -> Linked<'_> {
        // A quotation is read by the sorts of the constants in it.
        if self.outline(item).has_quotations {
            self.settle_sorts(item);
        }
        Linked::new(&self.db, item)
    }

    /// The item at `position`, and the offset within it.
    pub fn item_at(&self, position: FilePosition) -> Option<(Item, TextSize)> {
        let file = self.file(position.file);
        let entry = file.entries().get(file.index_at(position.offset))?;
        Some((entry.item, position.offset - entry.start))
    }

    /// The items of `file` that touch `range`, or all of them.
    pub fn entries_in(&self, file: FileId, range: Option<TextRange>) -> &[Entry] {
        let file = self.file(file);
        let Some(range) = range else {
            return file.entries();
        };
        let touched = file.index_at(range.start())..=file.index_at(range.end());
        file.entries().get(touched).unwrap_or_default()
    }

    /// Where a range of `item` lies in its file.
    pub fn locate(&self, item: Item, range: TextRange) -> FileRange {
        self.workspace.locate(item, range)
    }

    /// Where a declared name is written.
    pub fn locate_decl(&self, decl: Decl) -> FileRange {
        self.locate(decl.item, decl.range(&self.db))
    }

    /// The text that the ranges of `item` count in.
    pub fn text(&self, item: Item) -> &str {
        self.workspace.text(item)
    }

    pub fn tree(&self, item: Item) -> Tree {
        self.workspace.tree(item)
    }
}
