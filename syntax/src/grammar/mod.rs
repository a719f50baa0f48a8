//! The grammars of the two languages, and the way in to them.

mod elsa;
mod lam;
mod nom;

use rowan::TextSize;

use crate::dialect::Dialect;
use crate::parser::Parser;
use crate::tree::{Context, Tree};
use crate::vocabulary::Language;

/// How many items before an edit must be parsed again: finding an item's end reads up to two tokens
/// past it.
pub const LOOKAHEAD_ITEMS: usize = 2;

/// Parses the item that starts at `offset`, with the comments above it and the rest of its last
/// line.
pub fn parse_item(dialect: &Dialect, text: &str, offset: TextSize, context: Context) -> Tree {
    let parser = |at_boundary| Parser::new(dialect, text, offset.into(), at_boundary);
    match dialect.language {
        Language::Nom => nom::item(parser(nom::at_boundary)),
        Language::Lam if dialect.is_elsa => elsa::item(parser(elsa::at_boundary)),
        Language::Lam => lam::item(parser(lam::at_boundary), context),
    }
}

/// Parses a whole file: each item's offset and tree, in order.
pub fn parse_file(dialect: &Dialect, text: &str) -> impl Iterator<Item = (TextSize, Tree)> {
    let mut offset = TextSize::new(0);
    let mut context = Context::TopLevel;
    std::iter::from_fn(move || {
        if offset >= TextSize::of(text) {
            return None;
        }
        let start = offset;
        let tree = parse_item(dialect, text, start, context);
        offset += tree.root().range().len();
        context = tree.next_context();
        Some((start, tree))
    })
}
