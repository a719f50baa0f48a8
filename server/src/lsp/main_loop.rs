//! The one loop that reads the client's messages.
//!
//! It runs each notification to its end, so that edits keep their order, and lets each request take
//! its snapshot before the request goes on in the background. tower-lsp's own loop does neither.
//!
//! tower-lsp has the lifecycle, the notifications and our requests to the client. A request for a
//! feature goes straight to its handler: tower-lsp would turn the result into a tree of JSON many
//! times its size.

use std::convert::Infallible;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex};

use futures_util::future::{AbortHandle, Aborted, abortable};
use futures_util::{FutureExt, SinkExt, StreamExt};
use ide::Switches;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;
use tokio::runtime::Runtime;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use super::background::progress::SEARCH_TOKEN;
use super::handlers::{self, Backend, Handler};
use super::state::Server;
use super::sync::lock;
use super::transport::framing::{self, Incoming};
use super::transport::{Output, spellings};

/// What the loop keeps from one message to the next.
struct MainLoop<'a> {
    runtime: &'a Runtime,
    service: LspService<Backend>,
    server: Arc<Server>,
    /// The requests that have no reply yet, and how to cancel each.
    pending: Arc<Mutex<FxHashMap<Id, AbortHandle>>>,
    is_shut_down: bool,
}

/// Serves until `exit`, or until the client goes away, and then ends the process. Returns only if
/// it cannot start.
pub(crate) fn serve(switches: Switches) -> std::io::Result<Infallible> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .thread_stack_size(crate::STACK_BYTES)
        .build()?;
    let _inside = runtime.enter();

    let output = Output::start();
    let (service, socket) = LspService::new(|client| Backend(Server::new(client, output.clone())));
    service.inner().0.give_switches(switches);
    let (mut our_requests, mut their_responses) = socket.split();
    let to_client = output.clone();
    runtime.spawn(async move {
        while let Some(request) = our_requests.next().await {
            to_client.send(&request);
        }
    });

    let mut main_loop = MainLoop {
        runtime: &runtime,
        server: service.inner().0.clone(),
        service,
        pending: Arc::default(),
        is_shut_down: false,
    };
    let mut input = std::io::stdin().lock();
    while let Some(message) = framing::read(&mut input) {
        match message {
            Incoming::Invalid(id, error) => output.send(&Response::from_error(id, error)),
            Incoming::Response(response) => _ = runtime.block_on(their_responses.send(response)),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => main_loop.receive(request),
        }
    }

    output.finish();
    // Work that nobody waits for any more may still be running.
    std::process::exit(if main_loop.is_shut_down { 0 } else { 1 })
}

impl MainLoop<'_> {
    fn receive(&mut self, request: Request) {
        let params = request.params().unwrap_or(&Value::Null);
        for spelled in spellings::introduced(request.method(), params) {
            self.server.output.learn(spelled);
        }
        if request.method() == "shutdown" && self.server.is_introduced() {
            self.is_shut_down = true;
        }
        if request.method() == "$/cancelRequest" && request.id().is_none() {
            self.cancel(params);
            return;
        }

        if request.method() == "window/workDoneProgress/cancel" && request.id().is_none() {
            self.cancel_progress(params);
            return;
        }

        if self.server.is_introduced()
            && !self.is_shut_down
            && let Some(id) = request.id().cloned()
            && let Some(handler) = handlers::for_method(request.method())
        {
            let (_, _, params) = request.into_parts();
            self.start(id, handler, params);
        } else {
            self.pass_to_tower_lsp(request);
        }
    }

    /// Runs a handler until it first waits, by when it has its snapshot. The request gets exactly
    /// one reply, even if it is cancelled or the handler panics.
    fn start(&self, id: Id, handler: Handler, params: Option<Value>) {
        let output = self.server.output.clone();
        if lock(&self.pending).contains_key(&id) {
            output.send(&Response::from_error(id, Error::invalid_request()));
            return;
        }

        let handling = AssertUnwindSafe(handler(self.server.clone(), params)).catch_unwind();
        let (handling, abort) = abortable(handling);
        let pending = self.pending.clone();
        lock(&pending).insert(id.clone(), abort);

        let mut replying = Box::pin(async move {
            let result = match handling.await {
                Ok(Ok(result)) => result,
                Ok(Err(_panic)) => Err(Error::internal_error()),
                Err(Aborted) => Err(Error::request_cancelled()),
            };
            lock(&pending).remove(&id);
            match result {
                Ok(json) => output.send_result(&id, json),
                Err(error) => output.send(&Response::from_error(id, error)),
            }
        });
        if replying.as_mut().now_or_never().is_none() {
            self.runtime.spawn(replying);
        }
    }

    fn cancel(&self, params: &Value) {
        if let Ok(id) = Id::deserialize(&params["id"])
            && let Some(request) = lock(&self.pending).get(&id)
        {
            request.abort();
        }
    }

    fn cancel_progress(&self, params: &Value) {
        let token = params["token"].as_str().unwrap_or_default();
        if let Some(Ok(number)) = token.strip_prefix(SEARCH_TOKEN).map(str::parse) {
            self.server.searches.stop(number);
        }
    }

    /// Waits for the end of a notification, of a step of the lifecycle, or of a refusal.
    fn pass_to_tower_lsp(&mut self, request: Request) {
        let id = request.id().cloned();
        let handling = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let outcome = self.runtime.block_on(handling);

        let Some(id) = id else {
            return;
        };
        self.server.output.send(&match outcome {
            Ok(Ok(Some(response))) => response,
            Ok(_) => Response::from_error(id, Error::method_not_found()),
            Err(_panic) => Response::from_error(id, Error::internal_error()),
        });
    }
}
