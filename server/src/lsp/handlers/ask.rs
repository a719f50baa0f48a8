//! How a handler gets its view.
//!
//! An answer is worked out, and written as JSON, on a thread of its own. If a change cancels it, it
//! is worked out again, unless the change is to the file whose positions the request counts in.

use std::sync::Arc;

use ide::{Cancellation, FileId, FilePosition};
use protocol::{View, from_proto};
use serde::Serialize;
use tokio::task::spawn_blocking;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

use crate::lsp::background::indexing;
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

/// Which files a request must see as they are on the disk.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Its own, and those that it imports.
    File,
    /// All: it waits for the index.
    Workspace,
    /// All, and each is checked against the disk first, as the answer will change files.
    FreshWorkspace,
}

/// The file that a request is about. It stays in the project for as long as this lives.
pub(super) struct Visit {
    server: Arc<Server>,
    pub(super) file: FileId,
    /// The revision of the file that the request's positions count in.
    revision: u64,
}

/// Stops the work of a request whose future is dropped, which is what `$/cancelRequest` does.
struct CancelOnDrop(Cancellation);

/// Answers a request about a place, with `null` if there is no such document.
pub(super) async fn at<T: Serialize>(
    server: &Arc<Server>,
    place: TextDocumentPositionParams,
    reach: Reach,
    answer: impl Fn(&View, FilePosition) -> T + Send + Sync + 'static,
) -> Result<Json> {
    let in_file =
        move |view: &View, file| answer(view, from_proto::position(view, file, place.position));
    about(server, &place.text_document.uri, reach, in_file).await
}

/// Answers a request about a document, with `null` if there is no such document.
pub(super) async fn about<T: Serialize>(
    server: &Arc<Server>,
    uri: &Url,
    reach: Reach,
    answer: impl Fn(&View, FileId) -> T + Send + Sync + 'static,
) -> Result<Json> {
    let as_json = move |view: &View, file| Json::of(answer(view, file));
    about_in_json(server, uri, reach, as_json).await
}

/// Like `about`, for an answer that writes its own JSON because it borrows what it is made from.
pub(super) async fn about_in_json(
    server: &Arc<Server>,
    uri: &Url,
    reach: Reach,
    answer: impl Fn(&View, FileId) -> Json + Send + Sync + 'static,
) -> Result<Json> {
    match Visit::new(server, uri) {
        Some(visit) => visit.ask(reach, answer).await,
        None => Ok(Json::null()),
    }
}

/// Works out an answer about the class of the name at `place`. Only a name that other files may use
/// is worth the `wide` reach. Gives `None` if there is no such document.
pub(super) async fn about_class<T: Send + 'static>(
    server: &Arc<Server>,
    place: TextDocumentPositionParams,
    wide: Reach,
    answer: impl Fn(&View, FilePosition) -> T + Clone + Send + Sync + 'static,
) -> Result<Option<T>> {
    let Some(visit) = Visit::new(server, &place.text_document.uri) else {
        return Ok(None);
    };

    let answer_at_once = answer.clone();
    let if_local = move |view: &View, file| {
        let position = from_proto::position(view, file, place.position);
        match view.snapshot.exporting_file(position) {
            Some(_) => None,
            None => Some(answer_at_once(view, position)),
        }
    };
    if let Some(answered) = visit.ask(Reach::File, if_local).await? {
        return Ok(Some(answered));
    }

    let in_any_case =
        move |view: &View, file| answer(view, from_proto::position(view, file, place.position));
    Ok(Some(visit.ask(wide, in_any_case).await?))
}

/// Works out an answer that depends on no position.
pub(super) async fn workspace<T: Send + 'static>(
    server: &Arc<Server>,
    reach: Reach,
    answer: impl Fn(&View) -> T + Send + Sync + 'static,
) -> Result<T> {
    wait_for_index(server, reach).await?;

    let answer = Arc::new(answer);
    loop {
        let view = server.view(&mut server.documents());
        let _guard = CancelOnDrop(view.snapshot.cancellation());
        let answer = answer.clone();
        let attempt = spawn_blocking(move || view.snapshot.unless_cancelled(|_| answer(&view)));
        if let Some(answered) = attempt.await.map_err(|_| Error::internal_error())? {
            return Ok(answered);
        }
    }
}

async fn wait_for_index(server: &Arc<Server>, reach: Reach) -> Result<()> {
    if reach == Reach::File || (reach == Reach::Workspace && server.index.is_complete()) {
        return Ok(());
    }

    let server = server.clone();
    let searching = spawn_blocking(move || {
        if reach == Reach::FreshWorkspace {
            indexing::search(&server, server.index.pause(), &mut |_| {});
        }
        indexing::complete(&server);
    });
    searching.await.map_err(|_| Error::internal_error())
}

impl Visit {
    /// Gives `None` if there is no document at `uri`.
    pub(super) fn new(server: &Arc<Server>, uri: &Url) -> Option<Visit> {
        let mut documents = server.documents();
        let visited = documents.visit(uri)?;
        let is_unreadable = documents.project.unreadable(visited.file).is_some();
        drop(documents);
        if visited.has_changed {
            server.update_diagnostics();
        }

        // Even a file that cannot be read must be left again, which dropping this does.
        let visit = Visit {
            server: server.clone(),
            file: visited.file,
            revision: visited.revision,
        };
        if is_unreadable {
            return None;
        }
        Some(visit)
    }

    /// Works out an answer whose positions hold only until the client changes the file.
    pub(super) async fn ask<T: Send + 'static>(
        &self,
        reach: Reach,
        answer: impl Fn(&View, FileId) -> T + Send + Sync + 'static,
    ) -> Result<T> {
        let Visit { file, revision, .. } = *self;
        let unless_modified = move |view: &View| {
            if view.name(file).revision != revision {
                return Err(Error::content_modified());
            }
            Ok(answer(view, file))
        };
        workspace(&self.server, reach, unless_modified).await?
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        if self.server.documents().project.leave(self.file) {
            self.server.update_diagnostics();
        }
    }
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
