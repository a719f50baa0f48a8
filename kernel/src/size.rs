//! The size of a value as a tree, which sharing can make far larger than its memory.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Value;
use crate::value::{Head, Node, is_worth_remembering};

impl Value {
    /// The number of nodes that this value has as a tree, up to `u128::MAX`. An abstraction and its
    /// binder are one.
    pub fn size(&self) -> u128 {
        size(self, &mut FxHashMap::default())
    }
}

fn size(value: &Value, known: &mut FxHashMap<*const Node, u128>) -> u128 {
    let Some(node) = value.as_node() else {
        return 1;
    };
    if let Some(&total) = known.get(&Arc::as_ptr(node)) {
        return total;
    }

    let below = if node.head == Head::Abstraction {
        &node.children[1..]
    } else {
        &node.children[..]
    };
    let mut total: u128 = 1;
    node.descend(|| {
        for child in below {
            total = total.saturating_add(size(child, known));
        }
    });

    if is_worth_remembering(node) {
        known.insert(Arc::as_ptr(node), total);
    }
    total
}
