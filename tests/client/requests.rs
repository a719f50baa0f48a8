//! Every request that the server answers. One set of parameters serves many, as each ignores what
//! it does not know.

use serde_json::{Value, json};

use super::text::range;

pub(crate) type Request = (String, Value);

pub(crate) fn about(uri: &str) -> Value {
    json!({
        "textDocument": { "uri": uri },
        "range": range((0, 0), (i32::MAX as usize, 0)),
        "options": { "tabSize": 2, "insertSpaces": true },
        "context": { "diagnostics": [] },
        "previousResultId": "none",
    })
}

pub(crate) fn at(uri: &str, position: &Value) -> Value {
    let range = json!({ "start": position, "end": position });
    json!({
        "textDocument": { "uri": uri },
        "position": position,
        "positions": [position],
        "range": range,
        "newName": "renamed",
        "context": {
            "diagnostics": [],
            "includeDeclaration": true,
            "triggerKind": 1,
            "isRetrigger": false,
        },
        "item": { "name": "item", "kind": 12, "uri": uri, "range": range, "selectionRange": range },
        "data": uri,
    })
}

pub(crate) fn all_about(uri: &str) -> Vec<Request> {
    let features = [
        "diagnostic",
        "documentSymbol",
        "foldingRange",
        "documentLink",
        "codeLens",
        "inlayHint",
        "semanticTokens/full",
        "semanticTokens/full/delta",
        "semanticTokens/range",
        "formatting",
        "rangeFormatting",
        "codeAction",
    ];
    let mut requests = Vec::new();
    for feature in features {
        requests.push((format!("textDocument/{feature}"), about(uri)));
    }

    let moves = json!({ "files": [{ "oldUri": uri, "newUri": format!("{uri}.moved.nom") }] });
    requests.push(("workspace/symbol".to_owned(), json!({ "query": "" })));
    requests.push(("workspace/willRenameFiles".to_owned(), moves));
    requests
}

pub(crate) fn all_at(uri: &str, position: &Value) -> Vec<Request> {
    let methods = [
        "textDocument/hover",
        "textDocument/definition",
        "textDocument/typeDefinition",
        "textDocument/implementation",
        "textDocument/references",
        "textDocument/documentHighlight",
        "textDocument/selectionRange",
        "textDocument/completion",
        "textDocument/signatureHelp",
        "textDocument/prepareRename",
        "textDocument/rename",
        "textDocument/codeAction",
        "textDocument/prepareCallHierarchy",
        "callHierarchy/incomingCalls",
        "callHierarchy/outgoingCalls",
        "codeLens/resolve",
        "nominal/page",
        "nominal/derivations",
        "nominal/evaluate",
    ];
    methods
        .map(|method| (method.to_owned(), at(uri, position)))
        .into()
}
