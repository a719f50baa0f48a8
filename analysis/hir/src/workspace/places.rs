//! Where each item is.

use std::ops::{Index, IndexMut};

use crate::files::FileId;
use crate::item::Item;

/// An item's file, and its index among that file's entries.
#[derive(Clone, Copy)]
pub struct Place {
    pub file: FileId,
    pub index: u32,
    /// The length of the longest chain of dependencies below this item.
    pub depth: u32,
}

/// Indexed by an item's number, so that a walk through a file reads it in order.
#[derive(Default)]
pub(super) struct Places(Vec<Option<Place>>);

const IS_NOT_DELETED: &str = "nothing refers to a deleted item";

impl Place {
    /// Orders items by file, and then as they are written.
    pub fn sort_key(self) -> (FileId, u32) {
        (self.file, self.index)
    }
}

impl Places {
    pub(super) fn contains(&self, item: Item) -> bool {
        matches!(self.0.get(item.number() as usize), Some(Some(_)))
    }

    /// An item that only moves keeps its depth.
    pub(super) fn put(&mut self, item: Item, file: FileId, index: u32) {
        let number = item.number() as usize;
        if self.0.len() <= number {
            self.0.resize(number + 1, None);
        }

        let depth = self.0[number].map_or(0, |place| place.depth);
        self.0[number] = Some(Place { file, index, depth });
    }

    pub(super) fn remove(&mut self, item: Item) {
        self.0[item.number() as usize] = None;
    }
}

impl Index<Item> for Places {
    type Output = Place;

    fn index(&self, item: Item) -> &Place {
        let place = &self.0[item.number() as usize];
        place.as_ref().expect(IS_NOT_DELETED)
    }
}

impl IndexMut<Item> for Places {
    fn index_mut(&mut self, item: Item) -> &mut Place {
        let place = &mut self.0[item.number() as usize];
        place.as_mut().expect(IS_NOT_DELETED)
    }
}
