//! Assertions as tests: their list, a run of one, and the commands behind the lens of a property.

use std::num::NonZero;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use ide::{FileId, FilePosition, LongSearch, SearchProgress, Status, TestResult};
use protocol::to_proto::{self, SEARCH_FURTHER, STOP_SEARCH};
use protocol::{View, from_proto};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType, Position, TextDocumentIdentifier};

use super::ask::{self, Reach, Visit};
use crate::lsp::background::progress::{Progress, SEARCH_TOKEN};
use crate::lsp::state::{RunningSearch, Server};
use crate::lsp::sync::lock;
use crate::lsp::transport::Json;

/// The parameters of `nominal/assertions`. With no document, it is about all files.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct AssertionsParams {
    text_document: Option<TextDocumentIdentifier>,
}

/// The parameters of `nominal/runAssertion`, which are also the argument of [`SEARCH_FURTHER`].
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RunParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    /// How long to search a property.
    seconds: f64,
}

/// A search that the client knows of, for as long as this lives.
struct Announced {
    server: Arc<Server>,
    running: Arc<RunningSearch>,
    progress: Option<Progress>,
}

/// Ends a search whose request is cancelled.
struct StopOnDrop(Arc<RunningSearch>);

pub(super) async fn assertions(server: Arc<Server>, params: AssertionsParams) -> Result<Json> {
    let of_file = |view: &View, file: FileId| -> Vec<Value> {
        let assertions = view.snapshot.assertions(file).into_iter();
        assertions
            .map(|it| to_proto::assertion(view, file, &it))
            .collect()
    };
    if let Some(document) = params.text_document {
        return ask::about(&server, &document.uri, Reach::File, of_file).await;
    }

    let of_all = move |view: &View| {
        let all = view.snapshot.files().flat_map(|file| of_file(view, file));
        Json::of(Vec::from_iter(all))
    };
    ask::workspace(&server, Reach::Workspace, of_all).await
}

pub(super) async fn run_assertion(server: Arc<Server>, params: RunParams) -> Result<Json> {
    let result = run(&server, params, false).await?;
    Ok(Json::of(result.as_ref().map(to_proto::test_result)))
}

pub(super) async fn execute(server: Arc<Server>, mut params: ExecuteCommandParams) -> Result<Json> {
    let argument = params.arguments.pop().unwrap_or_default();
    let refusal = |error: serde_json::Error| Error::invalid_params(error.to_string());
    match params.command.as_str() {
        SEARCH_FURTHER => {
            let params = serde_json::from_value(argument).map_err(refusal)?;
            let result = run(&server, params, true).await?;
            let (kind, message) = match &result {
                Some(it) if it.status == Status::Passed => (MessageType::INFO, &it.message[..]),
                Some(it) => (MessageType::WARNING, &it.message[..]),
                None => (
                    MessageType::INFO,
                    "the property has changed, so its search has ended",
                ),
            };
            let message = message.lines().next().unwrap_or_default();
            server.output.notify(
                "window/showMessage",
                json!({ "type": kind, "message": message }),
            );
            Ok(Json::of(result.as_ref().map(to_proto::test_result)))
        }
        STOP_SEARCH => {
            server
                .searches
                .stop(serde_json::from_value(argument).map_err(refusal)?);
            Ok(Json::null())
        }
        other => Err(Error::invalid_params(format!(
            "there is no command `{other}`"
        ))),
    }
}

/// There is no result if there is no assertion at the position, or if it changes meanwhile.
async fn run(
    server: &Arc<Server>,
    params: RunParams,
    shows_progress: bool,
) -> Result<Option<TestResult>> {
    let Ok(time) = Duration::try_from_secs_f64(params.seconds) else {
        return Err(Error::invalid_params("`seconds` must not be negative"));
    };
    let Some(visit) = Visit::new(server, &params.text_document.uri) else {
        return Ok(None);
    };

    // One core is left for typing.
    let threads = std::thread::available_parallelism()
        .map_or(1, NonZero::get)
        .max(2)
        - 1;
    let number = server.searches.next_number();
    let place = move |view: &View, file| -> FilePosition {
        from_proto::position(view, file, params.position)
    };
    let start = move |view: &View, file| {
        view.snapshot
            .start_search(place(view, file), number, threads)
    };
    let Some(search) = visit.ask(Reach::File, start).await? else {
        let result = move |view: &View, file| view.snapshot.test_result(place(view, file));
        return visit.ask(Reach::File, result).await;
    };

    let announced = Announced::new(server, number, &search, shows_progress);
    search_for(time, search, Arc::new(announced)).await
}

/// After each change, the search goes on where it was.
async fn search_for(
    time: Duration,
    search: LongSearch,
    announced: Arc<Announced>,
) -> Result<Option<TestResult>> {
    let server = announced.server.clone();
    let _guard = StopOnDrop(announced.running.clone());
    let started = Instant::now();
    let goes_on = move |progress: SearchProgress| {
        if let Some(shown) = &announced.progress {
            shown.report(started.elapsed().div_duration_f64(time), || {
                Some(progress.to_string())
            });
        }
        !announced.running.is_stopped() && (started.elapsed() < time || progress.is_unfinished)
    };

    let search = Mutex::new(search);
    let to_the_end = move |view: &View| {
        let search = &mut *lock(&search);
        let known = view.snapshot.result_of_search(search)?;
        if known.status == Status::Failed {
            return Some(known);
        }
        view.snapshot.advance_search(search, &goes_on);
        view.snapshot.finish_search(search)?;
        view.snapshot.result_of_search(search)
    };
    ask::workspace(&server, Reach::File, to_the_end).await
}

impl Announced {
    fn new(
        server: &Arc<Server>,
        number: u64,
        search: &LongSearch,
        shows_progress: bool,
    ) -> Announced {
        let running = server.searches.add(number, search.assertion());
        server.refresh_lenses();
        let token = format!("{SEARCH_TOKEN}{number}");
        let begin = json!({ "title": "Searching", "cancellable": true });
        Announced {
            server: server.clone(),
            running,
            progress: shows_progress
                .then(|| Progress::begin(server, token, begin))
                .flatten(),
        }
    }
}

impl Drop for Announced {
    fn drop(&mut self) {
        self.server.searches.remove(self.running.number);
        self.server.update_diagnostics();
        self.server.refresh_hints();
        self.server.refresh_lenses();
    }
}

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.stop();
    }
}
