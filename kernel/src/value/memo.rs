//! Lets a walk work on each shared node once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Value;
use super::node::{Node, is_worth_remembering};

/// The results of a walk on shared nodes, which keep a value that is doubled many times small.
#[derive(Default)]
pub(crate) struct Memo(FxHashMap<*const Node, Entry>);

/// What a walk made of one node.
struct Entry {
    /// Holding the node keeps its address from being used again.
    _node: Arc<Node>,
    result: Value,
}

impl Memo {
    #[inline]
    pub(crate) fn get(&self, node: &Arc<Node>) -> Option<Value> {
        if node.is_small() {
            return None;
        }
        let entry = self.0.get(&Arc::as_ptr(node))?;
        Some(entry.result.clone())
    }

    /// Keeps `result`, if the walk may need it again.
    #[inline]
    pub(crate) fn put(&mut self, node: &Arc<Node>, result: &Value) {
        if is_worth_remembering(node) {
            let entry = Entry {
                _node: node.clone(),
                result: result.clone(),
            };
            self.0.insert(Arc::as_ptr(node), entry);
        }
    }
}
