//! The editor features. Each is a method of [`crate::Snapshot`], in a file named after it.

mod actions;
mod call_hierarchy;
mod completion;
mod constant_index;
mod definition;
mod describe;
mod evaluate;
mod formatting;
mod highlighting;
mod hover;
mod implementations;
mod inlay_hints;
mod outline;
mod references;
mod rename;
mod signature_help;
mod structure;

pub use actions::{Action, ActionKind};
pub use call_hierarchy::Calls;
pub use completion::{Completion, Completions};
pub use evaluate::Printed;
pub use highlighting::{Highlight, NameKind};
pub use hover::Hover;
pub use inlay_hints::{HintKind, InlayHint};
pub use outline::OutlineEntry;
pub use references::Reference;
pub use rename::Refusal;
pub use signature_help::SignatureHelp;
pub use structure::{Fold, FoldKind, Import};
