//! A function for each method of the protocol. That of a request returns its result.

mod annotations;
mod ask;
mod assistance;
mod diagnostics;
mod edits;
mod lifecycle;
mod navigation;
mod structure;
mod testing;
mod tokens;
mod views;

use std::sync::Arc;

use futures_util::future::BoxFuture;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};

use super::state::Server;
use super::transport::Json;
pub(super) use lifecycle::Backend;

/// Takes the parameters of a request as JSON, and gives its result.
pub(super) type Handler =
    Box<dyn FnOnce(Arc<Server>, Option<Value>) -> BoxFuture<'static, Result<Json>>>;

/// The handler of a request for a feature.
pub(super) fn for_method(method: &str) -> Option<Handler> {
    Some(match method {
        "callHierarchy/incomingCalls" => handler(navigation::incoming_calls),
        "callHierarchy/outgoingCalls" => handler(navigation::outgoing_calls),
        "codeLens/resolve" => handler(annotations::resolve_lens),
        "nominal/assertions" => handler(testing::assertions),
        "nominal/derivations" => handler(views::derivations),
        "nominal/dialect" => handler(structure::dialect),
        "nominal/evaluate" => handler(views::evaluate),
        "nominal/page" => handler(views::page),
        "nominal/runAssertion" => handler(testing::run_assertion),
        "nominal/view" => handler(views::live),
        "textDocument/codeAction" => handler(edits::code_actions),
        "textDocument/codeLens" => handler(annotations::lenses),
        "textDocument/completion" => handler(assistance::completion),
        "textDocument/definition" => handler(navigation::definition),
        "textDocument/diagnostic" => handler(diagnostics::pull),
        "textDocument/documentHighlight" => handler(navigation::highlights),
        "textDocument/documentLink" => handler(structure::links),
        "textDocument/documentSymbol" => handler(structure::outline),
        "textDocument/foldingRange" => handler(structure::folds),
        "textDocument/formatting" => handler(edits::format),
        "textDocument/hover" => handler(assistance::hover),
        "textDocument/implementation" => handler(navigation::implementations),
        "textDocument/inlayHint" => handler(annotations::inlay_hints),
        "textDocument/prepareCallHierarchy" => handler(navigation::callable),
        "textDocument/prepareRename" => handler(edits::prepare_rename),
        "textDocument/rangeFormatting" => handler(edits::format_range),
        "textDocument/references" => handler(navigation::references),
        "textDocument/rename" => handler(edits::rename),
        "textDocument/selectionRange" => handler(structure::selections),
        "textDocument/semanticTokens/full" => handler(tokens::full),
        "textDocument/semanticTokens/full/delta" => handler(tokens::delta),
        "textDocument/semanticTokens/range" => handler(tokens::in_range),
        "textDocument/signatureHelp" => handler(assistance::signature_help),
        "textDocument/typeDefinition" => handler(navigation::type_definition),
        "workspace/executeCommand" => handler(testing::execute),
        "workspace/symbol" => handler(structure::search),
        "workspace/willRenameFiles" => handler(edits::move_files),
        _ => return None,
    })
}

/// Reads the parameters as the type that `handle` takes.
fn handler<Params, Handling>(handle: fn(Arc<Server>, Params) -> Handling) -> Handler
where
    Params: DeserializeOwned + Send + 'static,
    Handling: Future<Output = Result<Json>> + Send + 'static,
{
    Box::new(move |server, params| {
        Box::pin(async move {
            let Some(params) = params else {
                return Err(Error::invalid_params("Missing params field"));
            };
            match serde_json::from_value(params) {
                Ok(params) => handle(server, params).await,
                Err(error) => Err(Error::invalid_params(error.to_string())),
            }
        })
    })
}
