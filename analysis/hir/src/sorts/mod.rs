//! Sorts: what they are, what declarations say, and what is inferred.

mod error;
mod holding;
mod infer;
mod signatures;
mod solver;
mod sort;
mod written;

pub use error::{Related, SortError, counted};
pub use holding::{
    can_hold, can_hold_variable, declared_atom_sorts_in, has_unknown_contents, spot_of_atoms,
};
pub use infer::{Inference, infer_detached};
pub(crate) use infer::{LooseKind, LoosePlace, LooseSorts, infer_loosely};
pub use signatures::{Signature, Variant, binding_constructor, constructor_of, variants};
pub use sort::{Head, Sort};

use syntax::Language;

use crate::db::Db;
use crate::item::Item;
use crate::linked::Linked;

/// What other items may know of the sorts of `item`. It does not change when only a body does,
/// unless that body is a constant's which states no sort.
#[salsa::tracked]
pub fn signature(db: &dyn Db, item: Item) -> Signature {
    let unread = Linked::unread(db, item);
    if !unread.body.leaves_sort_unstated() || item.cycle(db).is_some() {
        return written::stated(unread, &mut Vec::new());
    }

    let inferred = inference(db, item).generalized.clone();
    Signature {
        is_guessed: written::has_broken_head(Linked::new(db, item)),
        ..inferred.unwrap_or_else(|| Signature::plain(Sort::error()))
    }
}

/// The sorts inside `item`. A `.lam` item has none.
#[salsa::tracked]
pub fn inference(db: &dyn Db, item: Item) -> Inference {
    let linked = Linked::new(db, item);
    match linked.outline.language {
        Language::Nom => infer_detached(linked, &|_| false),
        Language::Lam => Inference::default(),
    }
}

/// Computes all that the inference of other items asks of `item`.
pub fn compute_interface(db: &dyn Db, item: Item) {
    signature(db, item);
    infer::generic_replacements(db, item);
}

impl<'db> Linked<'db> {
    pub fn inference(self) -> &'db Inference {
        inference(self.db, self.item)
    }
}
