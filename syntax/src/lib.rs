//! Text to lossless rowan trees, for `.nom` and `.lam`, with a typed view of them, the formatter,
//! and a printer of expressions. Internal to `nominal`: this API may change in any release.
//!
//! A file is a run of items, each with a tree of its own, so that an edit reparses only the items
//! around it. Parsing never fails, and the trees print back byte for byte.
//!
//! This crate must not know of other files, of salsa, or of meaning.

pub mod ast;
mod clues;
pub mod comments;
mod detect;
mod dialect;
mod foreign_comments;
mod format;
mod grammar;
mod habits;
mod layout;
mod lexer;
pub mod notation;
mod parser;
pub mod print;
mod step;
mod text;
mod tree;
mod vocabulary;

pub use ast::NodeKind;
pub use detect::dialect_of;
pub use dialect::{Dialect, Switch, Switches};
pub use format::{Misread, Reformat, format};
pub use grammar::{LOOKAHEAD_ITEMS, parse_file, parse_item};
pub use layout::lay_out;
pub use lexer::{Lexeme, lex};
pub use rowan::{TextRange, TextSize};
pub use step::{Normality, Step, StepKind};
pub use text::{is_capital_variable, look_alike, normalize, quote, unquote};
pub use tree::{Context, Correction, Element, ErrorKind, Node, SyntaxError, Token, Tree};
pub use vocabulary::{Grouping, Language, Level, Operator, TokenKind};

/// Runs one level of a recursion whose depth the user chooses, on a new stack segment if this one
/// is nearly full.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 32 << 20, level)
}
