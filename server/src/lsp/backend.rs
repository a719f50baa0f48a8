//! Each method of the protocol, passed on to its handler.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use ide::{FileId, FilePosition, Snapshot};
use serde_json::json;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::{GotoImplementationParams, GotoTypeDefinitionParams};
use tower_lsp::lsp_types::*;

use super::capabilities::SOURCE_FILES;
use super::handlers::{annotations, assistance, edits, navigation, structure, tokens};
use super::output::{LARGE_RESULT, to_json};
use super::server::{Reach, Server};
use super::settings::Settings;
use super::state::spelled_path;
use super::view::View;
use crate::files::left_out_warning;

pub(super) struct Backend(pub(super) Arc<Server>);

impl Backend {
    async fn at<T, F>(
        &self,
        place: TextDocumentPositionParams,
        reach: Reach,
        answer: F,
    ) -> Result<Option<T>>
    where
        T: Send + 'static,
        F: Fn(&View, FilePosition) -> Option<T> + Send + Sync + 'static,
    {
        self.0
            .ask(&place.text_document.uri, reach, move |view, file| {
                answer(view, view.file_position(file, place.position))
            })
            .await
    }

    async fn in_file<T, F>(&self, document: TextDocumentIdentifier, answer: F) -> Result<Option<T>>
    where
        T: Send + 'static,
        F: Fn(&View, FileId) -> T + Send + Sync + 'static,
    {
        self.0
            .ask(&document.uri, Reach::File, move |view, file| {
                Some(answer(view, file))
            })
            .await
    }

    async fn go_to(
        &self,
        params: GotoDefinitionParams,
        reach: Reach,
        find: fn(&Snapshot, FilePosition) -> Vec<ide::FileRange>,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let answer = move |view: &View, position| {
            Some(view.locations(find(&view.snapshot, position))).filter(|it| !it.is_empty())
        };
        Ok(self
            .at(params.text_document_position_params, reach, answer)
            .await?
            .map(GotoDefinitionResponse::Array))
    }

    /// Like `at`, but only a name that other files may use is worth the `wide` reach.
    async fn on_class<T, F>(
        &self,
        place: TextDocumentPositionParams,
        wide: Reach,
        answer: F,
    ) -> Result<Option<T>>
    where
        T: Send + 'static,
        F: Fn(&View, FilePosition) -> T + Clone + Send + Sync + 'static,
    {
        let Some(visit) = self.0.visit(&place.text_document.uri) else {
            return Ok(None);
        };
        let at_once = answer.clone();
        let first_try = self.0.ask_about(&visit, Reach::File, move |view, file| {
            let position = view.file_position(file, place.position);
            view.snapshot
                .exporting_file(position)
                .is_none()
                .then(|| at_once(view, position))
        });
        if let Some(answered) = first_try.await? {
            return Ok(Some(answered));
        }
        self.0
            .ask_about(&visit, wide, move |view, file| {
                Some(answer(view, view.file_position(file, place.position)))
            })
            .await
    }

    fn fetch_settings(&self) {
        let server = self.0.clone();
        if server.can("/workspace/configuration") {
            tokio::spawn(async move {
                let section = ConfigurationItem {
                    scope_uri: None,
                    section: Some("nominal".to_owned()),
                };
                let answers = server
                    .client
                    .configuration(vec![section])
                    .await
                    .unwrap_or_default();
                answers
                    .iter()
                    .filter(|settings| settings.is_object())
                    .for_each(|settings| server.configure(settings));
            });
        }
    }
}

/// Sends `json` in the place of the handler's own result.
fn large<T>(json: Option<String>) -> Result<Option<T>> {
    LARGE_RESULT.with(|result| result.set(json));
    Ok(None)
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // `framing` has put all the capabilities here.
        self.0
            .introduce(params.capabilities.experimental.unwrap_or_default());
        params
            .process_id
            .into_iter()
            .for_each(super::exit_with_process);
        let folders = params
            .workspace_folders
            .filter(|folders| !folders.is_empty());
        let folders = folders.map_or_else(
            || Vec::from_iter(params.root_uri),
            |it| it.into_iter().map(|it| it.uri).collect(),
        );
        self.0.state().change_folders(folders, &[]);
        self.0
            .configure(&params.initialization_options.unwrap_or_default());
        self.0.start_diagnostics();
        let capabilities = serde_json::from_value(self.0.abilities().0.offer())
            .map_err(|_| Error::internal_error())?;
        let server_info = ServerInfo {
            name: "nominal".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult {
            capabilities,
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.start_watching();
        self.fetch_settings();
        if self
            .0
            .can("/workspace/didChangeWatchedFiles/dynamicRegistration")
        {
            let (client, method) = (
                self.0.client.clone(),
                "workspace/didChangeWatchedFiles".to_owned(),
            );
            let register_options = Some(json!({ "watchers": [{ "globPattern": SOURCE_FILES }] }));
            tokio::spawn(async move {
                client
                    .register_capability(vec![Registration {
                        id: method.clone(),
                        method,
                        register_options,
                    }])
                    .await
            });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.change(|state| state.open(params.text_document));
    }

    async fn did_change(
        &self,
        DidChangeTextDocumentParams {
            text_document,
            content_changes,
        }: DidChangeTextDocumentParams,
    ) {
        let unit = self.0.abilities().1;
        self.0.change(|state| {
            state.change(
                text_document.uri,
                text_document.version,
                content_changes,
                unit,
            )
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0
            .change(|state| state.close(&params.text_document.uri));
        self.0.tokens.forget(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if Settings::are_in(&params.settings) {
            self.0.configure(&params.settings);
        } else if params
            .settings
            .as_object()
            .is_none_or(|others| others.is_empty())
        {
            self.fetch_settings();
        }
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let removed: Vec<Url> = event.removed.into_iter().map(|folder| folder.uri).collect();
        self.0.change(|state| {
            state.change_folders(event.added.into_iter().map(|folder| folder.uri), &removed)
        });
        self.0.reindex();
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths: Vec<PathBuf> = params
            .changes
            .iter()
            .filter_map(|change| spelled_path(&change.uri))
            .collect();
        if !self.0.reread(paths.iter().map(PathBuf::as_path)) {
            self.0.reindex();
        }
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.0
            .ask_workspace(Reach::FreshWorkspace, move |view| {
                edits::move_files(view, &params.files)
            })
            .await
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        // A pull has no positions, so after an edit it is answered for the new text. An error would clear the squiggles.
        let mut items = Vec::new();
        if let Some(visit) = self.0.visit(&params.text_document.uri) {
            let server = self.0.clone();
            let file = visit.file;
            let asked = Instant::now();
            items = self
                .0
                .ask_workspace(Reach::File, move |view| server.pull(view, file, asked))
                .await?;
        }
        let full_document_diagnostic_report = FullDocumentDiagnosticReport {
            result_id: None,
            items,
        };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.go_to(params, Reach::File, Snapshot::definition).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoTypeDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.go_to(params, Reach::File, Snapshot::type_definition)
            .await
    }

    async fn goto_implementation(
        &self,
        params: GotoImplementationParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.go_to(params, Reach::Workspace, Snapshot::implementations)
            .await
    }

    async fn references(
        &self,
        ReferenceParams {
            text_document_position: place,
            context,
            ..
        }: ReferenceParams,
    ) -> Result<Option<Vec<Location>>> {
        large(
            self.on_class(place, Reach::Workspace, move |view, at| {
                to_json(navigation::references(
                    view,
                    at,
                    context.include_declaration,
                ))
            })
            .await?,
        )
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        large(
            self.at(
                params.text_document_position_params,
                Reach::File,
                |view, at| Some(to_json(navigation::highlights(view, at))),
            )
            .await?,
        )
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(
            params.text_document_position_params,
            Reach::File,
            navigation::callable,
        )
        .await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.at(
            navigation::place_of(params.item),
            Reach::Workspace,
            navigation::incoming_calls,
        )
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.at(
            navigation::place_of(params.item),
            Reach::File,
            navigation::outgoing_calls,
        )
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        large(Some(
            self.0
                .ask_workspace(Reach::Workspace, move |view| {
                    to_json(structure::search(view, &params.query))
                })
                .await?,
        ))
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        large(
            self.in_file(params.text_document, |view, file| {
                to_json(structure::outline(view, file))
            })
            .await?,
        )
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.in_file(params.text_document, structure::folds).await
    }

    async fn selection_range(
        &self,
        SelectionRangeParams {
            text_document,
            positions,
            ..
        }: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.in_file(text_document, move |view, file| {
            positions
                .iter()
                .map(|&at| structure::selection(view, file, at))
                .collect()
        })
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.in_file(params.text_document, structure::links).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(
            params.text_document_position_params,
            Reach::File,
            assistance::hover,
        )
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let is_triggered = params
            .context
            .is_some_and(|it| it.trigger_character.is_some_and(|sign| sign != "?"));
        self.at(
            params.text_document_position,
            Reach::File,
            move |view, at| assistance::completion(view, at, is_triggered),
        )
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(
            params.text_document_position_params,
            Reach::File,
            assistance::signature_help,
        )
        .await
    }

    async fn inlay_hint(
        &self,
        InlayHintParams {
            text_document,
            range,
            ..
        }: InlayHintParams,
    ) -> Result<Option<Vec<InlayHint>>> {
        self.in_file(text_document, move |view, file| {
            annotations::inlay_hints(view, file, range)
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.0
            .ask(&params.text_document.uri, Reach::Workspace, |view, file| {
                Some(annotations::lenses(view, file))
            })
            .await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        let uri = serde_json::from_value(lens.data.clone().unwrap_or_default())
            .map_err(|_| Error::invalid_params("this lens is not ours"))?;
        let place =
            TextDocumentPositionParams::new(TextDocumentIdentifier { uri }, lens.range.start);
        Ok(CodeLens {
            command: self
                .at(place, Reach::Workspace, annotations::lens_command)
                .await?,
            ..lens
        })
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let server = self.0.clone();
        large(
            self.in_file(params.text_document, move |view, file| {
                server.tokens.since(view, file, None)
            })
            .await?,
        )
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let (server, previous) = (self.0.clone(), params.previous_result_id.parse().ok());
        large(
            self.in_file(params.text_document, move |view, file| {
                server.tokens.since(view, file, previous)
            })
            .await?,
        )
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        large(
            self.in_file(params.text_document, move |view, file| {
                tokens::in_range(view, file, params.range)
            })
            .await?,
        )
    }

    async fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at(place, Reach::File, |view, position| {
            Some(edits::prepare_rename(view, position))
        })
        .await?
        .transpose()
    }

    async fn rename(
        &self,
        RenameParams {
            text_document_position: place,
            new_name,
            ..
        }: RenameParams,
    ) -> Result<Option<WorkspaceEdit>> {
        self.0.reread_imports(&place.text_document.uri);
        let answer = self.on_class(place, Reach::FreshWorkspace, move |view, at| {
            (
                edits::rename(view, at, &new_name).map(to_json),
                view.snapshot.exporting_file(at),
            )
        });
        let Some((edit, home)) = answer.await? else {
            return Ok(None);
        };
        if let Some(home) = home {
            let state = self.0.state();
            if let Some(reason) = state.project.obstacle_to_renaming() {
                return Err(edits::failed(reason));
            }
            if let Some(path) = state.left_out(home).filter(|_| edit.is_ok()) {
                let params = ShowMessageParams {
                    typ: MessageType::WARNING,
                    message: left_out_warning(path.display()),
                };
                self.0.output.notify("window/showMessage", to_json(params));
            }
        }
        large(Some(edit?))
    }

    async fn code_action(
        &self,
        CodeActionParams {
            text_document,
            range,
            context,
            ..
        }: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        // To offer an import, the server must know all files.
        let lacks_name = context
            .diagnostics
            .iter()
            .any(|it| it.code == Some(NumberOrString::String("unknown-name".to_owned())));
        let reach = if lacks_name {
            Reach::Workspace
        } else {
            Reach::File
        };
        self.0
            .ask(&text_document.uri, reach, move |view, file| {
                Some(edits::actions(view, file, range, context.only.as_deref()))
            })
            .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.in_file(params.text_document, |view, file| {
            edits::format(view, file, None)
        })
        .await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.in_file(params.text_document, move |view, file| {
            edits::format(view, file, Some(params.range))
        })
        .await
    }
}
