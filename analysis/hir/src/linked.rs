//! An item with all that is known of it, for the queries that read it closely.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::body::{Body, ItemKind, Ref, Variant};
use crate::db::Db;
use crate::item::{Constructor, Decl, Item, Link, Links};
use crate::name::{Builtin, Key};
use crate::outline::{MentionId, Outline};

/// An item's outline, body and links, fetched once.
#[derive(Clone, Copy)]
pub struct Linked<'db> {
    pub db: &'db dyn Db,
    pub item: Item,
    pub outline: &'db Outline,
    pub body: &'db Body,
    pub links: &'db Links,
}

impl<'db> Linked<'db> {
    /// With quotations, the outline also has what their notations stand for, and their errors.
    pub fn new(db: &'db dyn Db, item: Item) -> Linked<'db> {
        match item.read(db) {
            Some(lowered) => lowered.linked(db, item),
            None => Linked::unread(db, item),
        }
    }

    /// The item with a gap for each quotation. That is enough for the sorts which it states.
    pub(crate) fn unread(db: &'db dyn Db, item: Item) -> Linked<'db> {
        Linked {
            db,
            item,
            outline: item.outline(db),
            body: item.unread_body(db),
            links: item.links(db),
        }
    }

    pub fn link(self, mention: MentionId) -> &'db Link {
        &self.links[mention]
    }

    /// The declaration that `target` refers to, unless it is a local or has none.
    pub fn decl(self, target: Ref) -> Option<Decl> {
        match target {
            Ref::Global(mention) => self.link(mention).decl(),
            Ref::Local(_) => None,
        }
    }

    pub fn builtin(self, target: Ref) -> Option<Builtin> {
        if let Ref::Global(mention) = target
            && let Link::Builtin(builtin) = self.link(mention)
        {
            return Some(*builtin);
        }
        None
    }

    /// Whether the item mentions a built-in for which `is_wanted` holds.
    pub fn uses_builtin(self, is_wanted: impl Fn(Builtin) -> bool) -> bool {
        let mut links = self.links.values();
        links.any(|link| matches!(link, Link::Builtin(builtin) if is_wanted(*builtin)))
    }

    pub fn name(self, mention: MentionId) -> &'db SmolStr {
        &self.outline[mention].key.name
    }

    pub fn name_of(self, target: Ref) -> &'db SmolStr {
        match target {
            Ref::Local(local) => &self.body[local].name,
            Ref::Global(mention) => self.name(mention),
        }
    }

    pub fn key_of(self, target: Ref) -> Key {
        match target {
            Ref::Local(local) => self.body[local].key(),
            Ref::Global(mention) => self.outline[mention].key.clone(),
        }
    }

    /// The declaration at `index` of this item.
    pub fn own(self, index: usize) -> Decl {
        Decl {
            item: self.item,
            index: index as u32,
            kind: self.outline.declarations[index].kind,
        }
    }

    /// The constructors that this item declares, in order, each with its variant.
    pub fn own_constructors(self) -> Vec<(Constructor, &'db Variant)> {
        let ItemKind::Data { variants } = &self.body.kind else {
            return Vec::new();
        };

        // The name of the sort is declared before them, unless it is missing.
        let before = (self.outline.declarations.len() - variants.len()) as u32;
        let mut first_with_name = FxHashMap::default();
        let mut constructors = Vec::new();
        for (index, variant) in (0..).zip(variants) {
            let first = *first_with_name.entry(variant.name).or_insert(index);
            let constructor = Constructor::Declared {
                data: self.item,
                variant: first,
                index: before + first,
            };
            constructors.push((constructor, variant));
        }
        constructors
    }

    /// The declarations of this item, in order.
    pub fn own_decls(self) -> impl Iterator<Item = Decl> {
        (0..self.outline.declarations.len()).map(move |index| self.own(index))
    }
}
