//! From a change of text to a run of new items. An edit reparses only the items around it.

use syntax::{LOOKAHEAD_ITEMS, Language, TextRange, TextSize};

use super::Editor;
use crate::files::{FileId, MAX_FILE_BYTES};
use crate::workspace::file::File;
use crate::workspace::parsed::{NewItem, parse_all};

/// The text at `range` has become `new_length` long.
#[derive(Clone, Copy)]
struct Change {
    range: TextRange,
    new_length: TextSize,
}

impl Editor<'_> {
    /// Replaces `range`, whose ends must lie between characters.
    pub fn edit(&mut self, id: FileId, range: TextRange, text: &str) {
        let file = self.workspace.file_mut(id);
        file.source.replace(range, text);
        let new_length = TextSize::of(text);
        let change = Change { range, new_length };
        if file.language() == Language::Nom {
            return self.reparse(id, change);
        }

        // The items of a plain file show whether it may have a dialect now.
        if file.dialect.is_plain() {
            self.reparse(id, change);
            if !self.workspace.file(id).is_surely_plain() {
                self.follow_dialect(id);
            }
        } else if !self.follow_dialect(id) {
            self.reparse(id, change);
        }
    }

    fn reparse(&mut self, id: FileId, change: Change) {
        let file = self.workspace.file_mut(id);
        if file.entries.is_empty() || file.source.text().len() > MAX_FILE_BYTES {
            let all = 0..file.entries.len();
            let items = parse_all(&file.dialect, file.source.text());
            self.replace_items(id, all, items);
            return;
        }

        let first = first_affected(file, change);
        let (items, kept) = reparse_from(file, first, change);

        if change.new_length != change.range.len() {
            for entry in &mut file.entries[kept..] {
                entry.start = change.moved(entry.start);
            }
        }
        self.replace_items(id, first..kept, items);
    }
}

impl Change {
    /// Where an offset after the change is now.
    fn moved(self, offset: TextSize) -> TextSize {
        offset - self.range.len() + self.new_length
    }
}

/// The index of the first item whose parse may have looked at the changed text.
fn first_affected(file: &File, change: Change) -> usize {
    let edited = file.index_at(change.range.start());
    let near = edited.saturating_sub(LOOKAHEAD_ITEMS + 1);
    match file.language() {
        Language::Nom => near,
        Language::Lam => {
            let mut earlier = file.entries[..near].iter();
            earlier.position(|it| it.role.has_read_far).unwrap_or(near)
        }
    }
}

/// Parses the new text from the item at `first`, until an old item starts where the last new one
/// ends. Gives the new items, and the index of that old one.
fn reparse_from(file: &File, first: usize, change: Change) -> (Vec<NewItem>, usize) {
    let text = file.source.text();
    let mut offset = file.entries[first].start;
    let mut context = file.context_before(first);

    // An item may be kept only if what comes just before it is as it was: that says if it starts
    // a line.
    let touched = change.range.end() + TextSize::of('\u{feff}');
    let mut kept = file.entries.partition_point(|it| it.start <= touched);
    let start_of = |index: usize| file.entries.get(index).map(|it| change.moved(it.start));

    let mut items = Vec::new();
    loop {
        while start_of(kept).is_some_and(|start| start < offset) {
            kept += 1;
        }
        let has_met = start_of(kept) == Some(offset) && file.context_before(kept) == context;
        if has_met || offset == TextSize::of(text) {
            return (items, kept);
        }

        let start = offset;
        let tree = syntax::parse_item(&file.dialect, text, start, context);
        offset += tree.root().range().len();
        context = tree.next_context();
        items.push(NewItem::new(&file.dialect, start, tree));
    }
}
