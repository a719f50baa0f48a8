//! The ids of a document's elements, and what links may lead to.

use std::collections::BTreeMap;
use std::fmt::Write;

use hir::{Decl, DeclKind, FileId, FileRange, Item};
use rustc_hash::FxHashMap;
use semantics::Semantics;

/// The ids so far. They are made of names, so they stay the same while text moves.
pub(super) struct Anchors<'a> {
    sema: &'a Semantics,
    /// The file of the document.
    file: Option<FileId>,
    links_other_files: bool,
    /// The id of each item's element.
    elements: FxHashMap<Item, String>,
    /// How many elements have asked for each id.
    uses: FxHashMap<String, usize>,
    places: BTreeMap<String, FileRange>,
}

impl<'a> Anchors<'a> {
    /// For a page with no document on it.
    pub(super) fn none(sema: &'a Semantics) -> Anchors<'a> {
        Anchors {
            sema,
            file: None,
            links_other_files: false,
            elements: FxHashMap::default(),
            uses: FxHashMap::default(),
            places: BTreeMap::new(),
        }
    }

    /// For a page, whose links stay in it.
    pub(super) fn within(sema: &'a Semantics, file: FileId) -> Anchors<'a> {
        let file = Some(file);
        Anchors {
            file,
            ..Anchors::none(sema)
        }
    }

    /// For an editor, whose links lead to the source.
    pub(super) fn anywhere(sema: &'a Semantics, file: FileId) -> Anchors<'a> {
        Anchors {
            links_other_files: true,
            ..Anchors::within(sema, file)
        }
    }

    /// The id for the element of `item`.
    pub(super) fn element(&mut self, item: Item) -> String {
        let id = self.unique(self.name_of(item));
        self.note(&id, item);
        self.elements.insert(item, id.clone());
        id
    }

    /// The id for the production of a constructor.
    pub(super) fn production(&mut self, constructor: Decl) -> String {
        let id = self.unique(self.name_of_constructor(constructor));
        self.places
            .insert(id.clone(), self.sema.locate_decl(constructor));
        id
    }

    pub(super) fn element_of(&self, item: Item) -> Option<String> {
        self.elements.get(&item).cloned()
    }

    /// The id that a use of `decl` links to.
    pub(super) fn link(&mut self, decl: Decl) -> Option<String> {
        let id = match decl.kind {
            DeclKind::Constructor { .. } if self.is_linked(decl.item) => {
                self.name_of_constructor(decl)
            }
            // It has no element.
            DeclKind::AtomSort if !self.links_other_files => return None,
            _ => return self.link_item(decl.item),
        };
        self.places
            .entry(id.clone())
            .or_insert_with(|| self.sema.locate_decl(decl));
        Some(id)
    }

    pub(super) fn link_item(&mut self, item: Item) -> Option<String> {
        let id = self.is_linked(item).then(|| self.name_of(item))?;
        if !self.places.contains_key(&id) {
            self.note(&id, item);
        }
        Some(id)
    }

    /// Whether an editor shows the document, and so can answer clicks.
    pub(super) fn is_interactive(&self) -> bool {
        self.links_other_files
    }

    pub(super) fn into_places(self) -> Vec<(String, FileRange)> {
        self.places.into_iter().collect()
    }

    fn is_linked(&self, item: Item) -> bool {
        self.links_other_files || Some(self.sema.file_of(item)) == self.file
    }

    fn note(&mut self, id: &str, item: Item) {
        let place = self.sema.locate(item, self.sema.outline(item).name_range());
        self.places.insert(id.to_owned(), place);
    }

    fn unique(&mut self, id: String) -> String {
        let uses = self.uses.entry(id.clone()).or_default();
        *uses += 1;
        if *uses == 1 {
            id
        } else {
            format!("{id}--{uses}")
        }
    }

    fn name_of(&self, item: Item) -> String {
        let outline = self.sema.outline(item);
        let kind = match (
            outline.declarations.first().map(|it| it.kind),
            item.concluded_relation(self.sema.db()),
        ) {
            (_, Some(relation)) => format!("rule-{}", escaped(self.sema.outline(relation).name())),
            (Some(DeclKind::Relation), _) => "rel".to_owned(),
            (Some(DeclKind::Data { .. } | DeclKind::Alias | DeclKind::AtomSort), _) => {
                "sort".to_owned()
            }
            (Some(_), _) => "def".to_owned(),
            (None, _) if outline.label.is_some() => "lemma".to_owned(),
            (None, _) => return "item".to_owned(),
        };
        self.in_file_of(item, &kind, outline.name())
    }

    fn name_of_constructor(&self, constructor: Decl) -> String {
        self.in_file_of(
            constructor.item,
            "con",
            &constructor.key(self.sema.db()).name,
        )
    }

    fn in_file_of(&self, item: Item, kind: &str, name: &str) -> String {
        match self.sema.file_of(item) {
            file if Some(file) == self.file => format!("{kind}-{}", escaped(name)),
            other => format!("file{}-{kind}-{}", other.index(), escaped(name)),
        }
    }
}

/// `name` in characters that need no quoting in an attribute, a selector or an address.
fn escaped(name: &str) -> String {
    let mut id = String::new();
    for c in name.chars() {
        if c.is_ascii_alphanumeric() || matches!(c, '-' | '_') {
            id.push(c);
        } else {
            write!(id, "--{:x}-", u32::from(c)).expect("a string takes any text");
        }
    }
    id
}
