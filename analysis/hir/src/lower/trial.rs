//! Lowers a text that an item might have, to see what an edit would make of it.

use syntax::{Dialect, Language, TextSize};

use super::builder::Builder;
use super::quoted::lower_quoting;
use super::{Lowered, lower_item};
use crate::db::Db;
use crate::item::{Item, Link};
use crate::linked::Linked;
use crate::name::Key;

/// An item as it would be. No query knows of it, so it has no inference of its own.
pub struct Trial {
    item: Item,
    lowered: Lowered,
}

impl Trial {
    /// `text` must state the sorts that `item` does. None if it is not one item.
    pub fn new(
        db: &dyn Db,
        item: Item,
        text: &str,
        resolve: impl Fn(&Key) -> Link,
    ) -> Option<Trial> {
        let dialect = Dialect::plain(Language::Nom);
        let (_, tree) = syntax::parse_file(&dialect, text).next()?;
        if tree.root().range().len() != TextSize::of(text) {
            return None;
        }

        let mut builder = Builder::without_links(&dialect, &tree);
        let kind = lower_item(&mut builder, Language::Nom, &tree);
        let (outline, body) = builder.finish(kind);
        let mentions = outline.mentions.iter();
        let unread = Linked {
            db,
            item,
            links: &mentions.map(|(id, it)| (id, resolve(&it.key))).collect(),
            outline: &outline,
            body: &body,
        };
        let lowered = lower_quoting(unread, &tree, &|_| true);
        Some(Trial { item, lowered })
    }

    pub fn linked<'a>(&'a self, db: &'a dyn Db) -> Linked<'a> {
        self.lowered.linked(db, self.item)
    }
}
