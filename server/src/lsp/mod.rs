//! The language server.
//!
//! One loop reads the messages. It runs each notification to its end, so that edits keep their order, and lets each
//! request take its snapshot before the request goes on in the background. tower-lsp's own loop does neither.

mod backend;
mod capabilities;
mod diagnostics;
mod framing;
mod handlers;
mod index;
mod markup;
mod output;
mod progress;
mod server;
mod settings;
mod signal;
mod spellings;
mod state;
mod view;
mod watching;

use std::cell::Cell;
use std::panic::AssertUnwindSafe;

use futures_util::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use backend::Backend;
use framing::Incoming;
use output::{LARGE_RESULT, Output};
use server::Server;

/// Serves until `exit`, or until the client goes away. Returns whether the client asked for the end.
pub(crate) fn serve() -> std::io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .thread_stack_size(crate::STACK_BYTES)
        .build()?;
    let (_inside, output) = (runtime.enter(), Output::start());
    let (mut service, socket) =
        LspService::new(|client| Backend(Server::new(client, output.clone())));
    let (requests, mut responses) = socket.split();
    let to_client = output.clone();
    runtime.spawn(
        requests
            .map(move |request| to_client.send(&request))
            .collect::<()>(),
    );

    let (mut input, mut is_shut_down) = (std::io::stdin().lock(), false);
    while let Some(message) = framing::read(&mut input) {
        match message {
            Incoming::Invalid(id, error) => output.send(&Response::from_error(id, error)),
            Incoming::Response(response) => _ = runtime.block_on(responses.send(response)),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                let params = request.params().unwrap_or(&Value::Null);
                spellings::introduced(request.method(), params)
                    .into_iter()
                    .for_each(|it| output.learn(it));
                is_shut_down |= request.method() == "shutdown" && service.inner().0.is_introduced();
                let is_in_turn = request.id().is_none() || request.method() == "initialize";
                let mut answering = Box::pin(answer(&mut service, request, output.clone()));
                if is_in_turn {
                    runtime.block_on(answering);
                } else if answering.as_mut().now_or_never().is_none() {
                    runtime.spawn(answering);
                }
            }
        }
    }
    output.finish();
    // Work that nobody waits for any more may still be running.
    std::process::exit(i32::from(!is_shut_down))
}

/// Every request gets exactly one reply, even if its handler panics.
fn answer(
    service: &mut LspService<Backend>,
    request: Request,
    output: Output,
) -> impl Future<Output = ()> + use<> {
    let id: Option<Id> = request.id().cloned();
    let handling = AssertUnwindSafe(service.call(request)).catch_unwind();
    LARGE_RESULT.scope(Cell::new(None), async move {
        let response = handling.await;
        match (id, response, LARGE_RESULT.with(Cell::take)) {
            (None, ..) => {}
            (Some(id), Ok(Ok(Some(response))), Some(result)) if response.is_ok() => {
                output.send_result(&id, result)
            }
            (_, Ok(Ok(Some(response))), _) => output.send(&response),
            (Some(id), Ok(_), _) => {
                output.send(&Response::from_error(id, Error::method_not_found()))
            }
            (Some(id), Err(_), _) => {
                output.send(&Response::from_error(id, Error::internal_error()))
            }
        }
    })
}

/// The client's children may keep our input open after it has gone.
#[cfg(unix)]
fn exit_with_process(id: u32) {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let Some(process) = i32::try_from(id).ok().and_then(Pid::from_raw) else {
        return;
    };
    let exists = move || test_kill_process(process) != Err(Errno::SRCH);
    // From inside a container, the client's process may not be visible at all.
    if exists() {
        std::thread::spawn(move || {
            while exists() {
                std::thread::sleep(std::time::Duration::from_secs(1));
            }
            std::process::exit(1);
        });
    }
}

/// Here only the end of the input shows that the client has gone.
#[cfg(not(unix))]
fn exit_with_process(_id: u32) {}
