//! Text that is parsed and lowered, but not yet part of a workspace.

use rayon::prelude::*;
use syntax::ast::{AstNode, LamItem};
use syntax::{Dialect, Language, NodeKind, SyntaxError, TextSize, Tree};

use super::file::Role;
use crate::files::MAX_FILE_BYTES;
use crate::item::ParsedItem;
use crate::lower::parsed_item;
use crate::source::Source;

/// A whole file, parsed without a database, and so on any thread.
pub struct Parsed {
    pub(super) dialect: Dialect,
    pub(super) source: Source,
    pub(super) items: Vec<NewItem>,
}

/// An item that has no identity yet.
pub(super) struct NewItem {
    pub(super) start: TextSize,
    pub(super) role: Role,
    pub(super) parsed: ParsedItem,
}

/// How many items are worth handing to another thread.
const BATCH: usize = 256;

impl Parsed {
    pub fn new(language: Language, text: String) -> Parsed {
        // Most files are plain, and their items show that.
        let mut dialect = Dialect::plain(language);
        let mut items = parse_all(&dialect, &text);
        if items.iter().any(|item| item.role.has_clue) {
            dialect = syntax::dialect_of(language, &text);
        }
        if !dialect.is_plain() {
            items = parse_all(&dialect, &text);
        }
        Parsed {
            dialect,
            items,
            source: Source::new(text),
        }
    }

    pub fn language(&self) -> Language {
        self.dialect.language
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors that need no analysis, each with the start of its item.
    pub fn syntax_errors(&self) -> impl Iterator<Item = (TextSize, &SyntaxError)> {
        self.items.iter().filter_map(|item| {
            let error = item.parsed.outline.error.as_deref()?;
            Some((item.start, error))
        })
    }
}

impl NewItem {
    pub(super) fn new(dialect: &Dialect, start: TextSize, tree: Tree) -> NewItem {
        let role = Role {
            is_in_let: LamItem::cast(tree.root()).is_some_and(LamItem::is_in_let),
            next_context: tree.next_context(),
            has_read_far: tree.has_read_far(),
            has_clue: tree.has_clue(),
            is_proof: tree.root().kind() == NodeKind::ProofItem,
        };
        NewItem {
            start,
            role,
            parsed: parsed_item(dialect, tree),
        }
    }
}

/// A file past the limit has no items.
pub(super) fn parse_all(dialect: &Dialect, text: &str) -> Vec<NewItem> {
    let text = if text.len() > MAX_FILE_BYTES {
        ""
    } else {
        text
    };
    let mut trees = syntax::parse_file(dialect, text);
    let lower = |(start, tree)| NewItem::new(dialect, start, tree);

    let mut items: Vec<NewItem> = trees.by_ref().take(BATCH).map(lower).collect();
    if items.len() < BATCH {
        return items;
    }

    // One thread finds where each item ends, while the others lower those before it.
    let next_batch = || {
        let batch: Vec<(TextSize, Tree)> = trees.by_ref().take(BATCH).collect();
        if batch.is_empty() { None } else { Some(batch) }
    };
    let batches = std::iter::from_fn(next_batch).par_bridge();
    items.par_extend(batches.flat_map_iter(|batch| batch.into_iter().map(lower)));
    items.sort_by_cached_key(|item| item.start);
    items
}
