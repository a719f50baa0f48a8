//! Text to lossless rowan trees, for `.nom` and `.lam`. Internal to `nominal`: this API may change in any release.
//!
//! A file is a run of items, each with a tree of its own, so that an edit reparses only the items around it.
//! Parsing never fails, and the trees print back byte for byte. This crate knows nothing of other files or of meaning.

mod format;
mod kind;
mod lam;
mod lexer;
mod nom;
mod parser;
mod text;
mod tree;

pub use format::{Reformat, format};
pub use kind::Kind;
pub use lexer::{Lexeme, lex};
pub use rowan::{TextRange, TextSize};
pub use text::{look_alike, normalize, quote, unquote};
pub use tree::{Element, Node, SyntaxError, Token, Tree};

/// The deepest nesting of brackets, and of binders and prefix forms, that an item may have.
const MAX_NESTING: u32 = 10_000;

/// How many items before an edit must be parsed again: finding an item's end reads up to two tokens past it.
pub const LOOKAHEAD_ITEMS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Nom,
    Lam,
}

/// All that the parser carries from one item to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    TopLevel,
    /// Among the bindings of a top-level `let` of `.lam`. Real programs are one such `let`, so each binding is an item.
    InLet,
}

/// Parses the item that starts at `offset`, with the comments above it and the rest of its last line.
pub fn parse_item(language: Language, text: &str, offset: TextSize, context: Context) -> Tree {
    let parser = parser::Parser::new(language, text, offset.into());
    match language {
        Language::Nom => nom::item(parser),
        Language::Lam => lam::item(parser, context),
    }
}

/// Parses a whole file: each item's offset and tree, in order.
pub fn parse_file(language: Language, text: &str) -> impl Iterator<Item = (TextSize, Tree)> {
    let (mut offset, mut context) = (TextSize::new(0), Context::TopLevel);
    std::iter::from_fn(move || {
        (offset < TextSize::of(text)).then(|| {
            let (start, tree) = (offset, parse_item(language, text, offset, context));
            offset += tree.root().range().len();
            context = tree.next_context();
            (start, tree)
        })
    })
}

/// Runs one level of a recursion whose depth the user chooses, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 32 << 20, level)
}
