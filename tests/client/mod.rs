//! A blocking client of the real server.
//!
//! It fails the test if the server writes anything but the protocol, or replies to a request that
//! is not pending.

pub(crate) mod capabilities;
pub(crate) mod requests;
pub(crate) mod text;

use std::collections::{HashMap, HashSet};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::{BINARY, Folder};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub(crate) const REQUEST_CANCELLED: i64 = -32800;
pub(crate) const CONTENT_MODIFIED: i64 = -32801;
pub(crate) const REQUEST_FAILED: i64 = -32803;

/// A running server, and all that it has said.
pub(crate) struct Client {
    pub(crate) process: Child,
    /// The server's capabilities.
    pub(crate) offer: Value,
    /// The answer to `workspace/configuration`.
    pub(crate) settings: Value,
    /// The server's notifications and requests so far, and its replies that have no id.
    pub(crate) heard: Vec<Value>,
    pub(crate) answers_requests: bool,
    pub(crate) cache: Folder,
    messages: Receiver<Result<Value, String>>,
    last_id: i64,
    pending: HashSet<i64>,
    replies: HashMap<i64, Value>,
    versions: HashMap<String, i64>,
}

pub(crate) fn uri_of(path: impl AsRef<Path>) -> String {
    Url::from_file_path(path).unwrap().into()
}

impl Folder {
    pub(crate) fn uri(&self, name: &str) -> String {
        uri_of(self.root.join(name))
    }
}

impl Client {
    /// A server that is yet to be initialised.
    pub(crate) fn spawn() -> Client {
        Client::spawn_with(&[])
    }

    pub(crate) fn spawn_with(environment: &[(&str, &str)]) -> Client {
        let cache = Folder::with(&[]);
        let mut process = Command::new(BINARY)
            .arg("lsp")
            .env("XDG_CACHE_HOME", &cache.root)
            .envs(environment.iter().copied())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();

        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                if sender.send(message).is_err() {
                    break;
                }
            }
        });

        Client {
            process,
            offer: Value::Null,
            settings: Value::Null,
            heard: Vec::new(),
            answers_requests: true,
            cache,
            messages,
            last_id: 0,
            pending: HashSet::new(),
            replies: HashMap::new(),
            versions: HashMap::new(),
        }
    }

    pub(crate) fn start(folder: &Folder, capabilities: Value) -> Client {
        Client::in_folders(&[&uri_of(&folder.root)], capabilities)
    }

    pub(crate) fn in_folders(uris: &[&str], capabilities: Value) -> Client {
        let folders: Vec<Value> = uris
            .iter()
            .map(|uri| json!({ "uri": uri, "name": "folder" }))
            .collect();
        let mut client = Client::spawn();
        client.initialize(json!({ "capabilities": capabilities, "workspaceFolders": folders }));
        client
    }

    pub(crate) fn initialize(&mut self, params: Value) {
        self.offer = self.ask("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        let input = self.process.stdin.as_mut().unwrap();
        input.write_all(bytes).unwrap();
    }

    pub(crate) fn send_body(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.send_bytes(&[header.as_bytes(), body].concat());
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(&serde_json::to_vec(&message).unwrap());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The id for a request that is about to be sent.
    pub(crate) fn new_id(&mut self) -> i64 {
        self.last_id += 1;
        self.pending.insert(self.last_id);
        self.last_id
    }

    /// Sends a request without waiting for its reply.
    pub(crate) fn begin(&mut self, method: &str, params: Value) -> i64 {
        let id = self.new_id();
        self.send(json!({ "id": id, "method": method, "params": params }));
        id
    }

    pub(crate) fn cancel(&mut self, id: i64) {
        self.notify("$/cancelRequest", json!({ "id": id }));
    }

    /// The result of a request, or its error.
    pub(crate) fn reply(&mut self, id: i64) -> Result<Value, Value> {
        let mut reply = self.wait_for(&format!("reply {id}"), |client| client.replies.remove(&id));
        assert_ne!(
            reply.get("result").is_some(),
            reply.get("error").is_some(),
            "{reply}"
        );
        if reply.get("error").is_some() {
            Err(reply["error"].take())
        } else {
            Ok(reply["result"].take())
        }
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.begin(method, params);
        self.reply(id)
    }

    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Value {
        self.request(method, params)
            .unwrap_or_else(|error| panic!("{method}: {error}"))
    }

    /// Asks `textDocument/{feature}` about a whole document.
    pub(crate) fn ask_about(&mut self, feature: &str, uri: &str) -> Value {
        self.ask(&format!("textDocument/{feature}"), requests::about(uri))
    }

    /// Asks `textDocument/{feature}` at a position.
    pub(crate) fn ask_at(&mut self, feature: &str, uri: &str, position: &Value) -> Value {
        self.ask(
            &format!("textDocument/{feature}"),
            requests::at(uri, position),
        )
    }

    pub(crate) fn rename(
        &mut self,
        uri: &str,
        position: &Value,
        name: &str,
    ) -> Result<Value, Value> {
        let params =
            json!({ "textDocument": { "uri": uri }, "position": position, "newName": name });
        self.request("textDocument/rename", params)
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        let language = if uri.ends_with(".lam") {
            "lambda"
        } else {
            "nominal"
        };
        self.open_as(language, uri, text);
    }

    pub(crate) fn open_as(&mut self, language: &str, uri: &str, text: &str) {
        let version = self.next_version(uri);
        let document =
            json!({ "uri": uri, "languageId": language, "version": version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Opens a file with the text that it has on the disk, and gives its URI.
    pub(crate) fn open_file(&mut self, folder: &Folder, name: &str) -> String {
        let text = std::fs::read_to_string(folder.root.join(name)).unwrap();
        self.open(&folder.uri(name), &text);
        folder.uri(name)
    }

    pub(crate) fn change(&mut self, uri: &str, changes: Value) {
        let document = json!({ "uri": uri, "version": self.next_version(uri) });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    pub(crate) fn edit(&mut self, uri: &str, range: Value, text: &str) {
        self.change(uri, json!([{ "range": range, "text": text }]));
    }

    pub(crate) fn replace(&mut self, uri: &str, text: &str) {
        self.change(uri, json!([{ "text": text }]));
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": uri } }),
        );
    }

    pub(crate) fn configure(&mut self, settings: Value) {
        self.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": settings }),
        );
    }

    fn next_version(&mut self, uri: &str) -> i64 {
        let version = self.versions.entry(uri.to_owned()).or_default();
        *version += 1;
        *version
    }

    /// The parameters of each message with this method so far.
    pub(crate) fn heard_of(&self, method: &str) -> impl DoubleEndedIterator<Item = &Value> {
        self.heard
            .iter()
            .filter(move |message| message["method"] == method)
            .map(|message| &message["params"])
    }

    pub(crate) fn wait_to_hear(&mut self, method: &str) -> Value {
        self.wait_for(method, |client| client.heard_of(method).next().cloned())
    }

    /// Waits until the diagnostics last pushed for the current version have these codes, and gives
    /// them.
    pub(crate) fn wait_for_codes(&mut self, uri: &str, wanted: &[&str]) -> Value {
        self.wait_for(&format!("{wanted:?} in {uri}"), |client| {
            let last = client
                .heard_of("textDocument/publishDiagnostics")
                .rfind(|params| params["uri"] == uri)?;
            let is_current = last
                .get("version")
                .is_none_or(|version| *version == client.versions[uri]);
            if !is_current || strings(&last["diagnostics"], "code") != wanted {
                return None;
            }
            Some(last["diagnostics"].clone())
        })
    }

    pub(crate) fn pull_codes(&mut self, uri: &str) -> Vec<String> {
        strings(&self.ask_about("diagnostic", uri)["items"], "code")
    }

    /// Waits until the workspace declares just these names.
    pub(crate) fn wait_for_symbols(&mut self, wanted: &[&str]) {
        self.wait_until(&format!("the symbols {wanted:?}"), |client| {
            let mut names = strings(
                &client.ask("workspace/symbol", json!({ "query": "" })),
                "name",
            );
            names.sort();
            names == wanted
        });
    }

    /// Takes in the server's messages until `holds` does.
    pub(crate) fn wait_until(&mut self, what: &str, mut holds: impl FnMut(&mut Client) -> bool) {
        self.wait_for(what, |client| if holds(client) { Some(()) } else { None });
    }

    /// Takes in the server's messages until `find` gives something.
    pub(crate) fn wait_for<T>(
        &mut self,
        what: &str,
        mut find: impl FnMut(&mut Client) -> Option<T>,
    ) -> T {
        let deadline = Instant::now() + PATIENCE;
        let mut is_running = true;
        loop {
            if let Some(found) = find(self) {
                return found;
            }
            let latest = &self.heard[self.heard.len().saturating_sub(3)..];
            assert!(is_running, "the server ended before {what}");
            assert!(
                Instant::now() < deadline,
                "gave up waiting for {what}, after {}",
                json!(latest)
            );
            is_running = self.receive();
        }
    }

    /// Returns whether more may come.
    fn receive(&mut self) -> bool {
        let message = match self.messages.recv_timeout(POLL_INTERVAL) {
            Ok(message) => {
                message.unwrap_or_else(|stray| panic!("this is not the protocol: {stray}"))
            }
            Err(error) => return error == RecvTimeoutError::Timeout,
        };
        assert_eq!(message["jsonrpc"], "2.0");
        match (message["method"].as_str(), message["id"].as_i64()) {
            (None, Some(id)) => {
                assert!(
                    self.pending.remove(&id),
                    "a reply that nobody waits for: {message}"
                );
                self.replies.insert(id, message);
                return true;
            }
            (Some(method), Some(id)) if self.answers_requests => {
                let result = if method == "workspace/configuration" {
                    json!([self.settings])
                } else {
                    Value::Null
                };
                self.send(json!({ "id": id, "result": result }));
            }
            _ => {}
        }
        self.heard.push(message);
        true
    }

    /// Reads all that the server still writes, and gives its exit status.
    pub(crate) fn wait_for_exit(&mut self) -> i32 {
        let deadline = Instant::now() + PATIENCE;
        self.answers_requests = false;
        while self.receive() {
            assert!(Instant::now() < deadline, "the server is still running");
        }
        self.process
            .wait()
            .unwrap()
            .code()
            .expect("the server was killed")
    }

    /// Ends the server in good order, and checks that every request has had its reply.
    pub(crate) fn shut_down(&mut self) {
        self.wait_until("all replies", |client| client.pending.is_empty());
        assert_eq!(self.ask("shutdown", Value::Null), Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.wait_for_exit(), 0);
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The field `key` of each object in a list.
pub(crate) fn strings(list: &Value, key: &str) -> Vec<String> {
    let objects = list
        .as_array()
        .unwrap_or_else(|| panic!("not a list: {list}"));
    objects
        .iter()
        .map(|object| object[key].as_str().unwrap().to_owned())
        .collect()
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Result<Value, String>> {
    let mut header = String::new();
    if output.read_line(&mut header).ok()? == 0 {
        return None;
    }
    output.read_line(&mut header).ok()?;

    let digits = header
        .strip_prefix("Content-Length: ")
        .and_then(|rest| rest.strip_suffix("\r\n\r\n"));
    let Some(length) = digits.and_then(|digits| digits.parse().ok()) else {
        return Some(Err(header));
    };
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|error| error.to_string()))
}
