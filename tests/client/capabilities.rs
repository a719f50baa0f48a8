//! What real editors say that they can do, and variations on it.

use serde_json::{Value, json};

use crate::support::repository;

/// The parameters of the `initialize` that this editor sends.
pub(crate) fn recorded(editor: &str) -> Value {
    let path = repository().join(format!("tests/cases/clients/{editor}.json"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

pub(crate) fn vscode() -> Value {
    recorded("vscode-1.100.3")["capabilities"].take()
}

/// A client that has its diagnostics pushed.
pub(crate) fn pushed() -> Value {
    without(vscode(), "textDocument", "diagnostic")
}

/// A client that pulls diagnostics and cannot be told to pull again, so that each answer is
/// complete.
pub(crate) fn pulling() -> Value {
    without(vscode(), "workspace", "diagnostics")
}

/// A client that pulls diagnostics, reads plain text, and counts columns in this encoding.
pub(crate) fn counting_in(encoding: &str) -> Value {
    let mut capabilities = without(pulling(), "textDocument", "hover");
    capabilities["general"]["positionEncodings"] = json!([encoding]);
    capabilities
}

pub(crate) fn without(mut capabilities: Value, group: &str, name: &str) -> Value {
    capabilities[group]
        .as_object_mut()
        .unwrap()
        .remove(name)
        .unwrap();
    capabilities
}
