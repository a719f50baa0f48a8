//! The editor features, each in a module that is named after it. [`crate::Snapshot`] lists them.

pub(crate) mod actions;
pub(crate) mod assertions;
pub(crate) mod call_hierarchy;
pub(crate) mod completion;
pub(crate) mod definition;
pub(crate) mod diagnostics;
pub(crate) mod dialect;
pub(crate) mod document;
pub(crate) mod evaluate;
pub(crate) mod folds;
pub(crate) mod formatting;
pub(crate) mod highlighting;
pub(crate) mod hover;
pub(crate) mod implementations;
pub(crate) mod imports;
pub(crate) mod inlay_hints;
pub(crate) mod outline;
pub(crate) mod references;
pub(crate) mod rename;
pub(crate) mod results;
pub(crate) mod selections;
pub(crate) mod signature_help;
