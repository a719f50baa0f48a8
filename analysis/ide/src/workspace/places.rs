//! Where each item is.

use std::ops::{Index, IndexMut};

use crate::FileId;
use crate::db::Item;

#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) file: FileId,
    pub(crate) index: u32,
    /// The length of the longest chain of dependencies below this item.
    pub(crate) depth: u32,
}

/// Indexed by an item's number, so that a walk through a file reads it in order.
#[derive(Default)]
pub(crate) struct Places(Vec<Option<Place>>);

impl Places {
    pub(crate) fn get(&self, item: &Item) -> Option<&Place> {
        self.0.get(item.number() as usize)?.as_ref()
    }

    /// An item that only moves keeps its depth.
    pub(super) fn put(&mut self, item: Item, file: FileId, index: u32) {
        let number = item.number() as usize;
        self.0.resize(self.0.len().max(number + 1), None);
        self.0[number]
            .get_or_insert(Place {
                file,
                index,
                depth: 0,
            })
            .index = index;
    }

    pub(super) fn remove(&mut self, item: Item) {
        self.0[item.number() as usize] = None;
    }
}

impl Index<&Item> for Places {
    type Output = Place;

    fn index(&self, item: &Item) -> &Place {
        self.get(item).expect("nothing refers to a deleted item")
    }
}

impl IndexMut<&Item> for Places {
    fn index_mut(&mut self, item: &Item) -> &mut Place {
        self.0[item.number() as usize]
            .as_mut()
            .expect("nothing refers to a deleted item")
    }
}
