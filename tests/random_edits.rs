//! Thousands of seeded random edits through the real server, with requests and cancellations
//! between them.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::requests::{self, Request};
use crate::client::text::{line_starts, position, position_of};
use crate::client::{CONTENT_MODIFIED, Client, REQUEST_CANCELLED, REQUEST_FAILED, capabilities};
use crate::support::Folder;

const ROUNDS: usize = 15;
const EDITS_PER_ROUND: usize = 100;

const LIB: &str = "\
data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)
atom a, b, 𝕒

-- The identity.
def id = Lam(x. Var(x))
def open = App(Var(a), Var(𝕒))
def size(t: Term): Int = match t {
  Var(_) -> 1,
  App(f, g) -> size(f) + size(g),
  Lam(x. e) -> size(e),
}
";

const MAIN: &str = "\
import \"lib.nom\"\r
def k = Lam(x. Lam(y. Var(x)))\r
def closed = Lam(a. open)\r
assert a # closed\r
assert id == Lam(y. Var(y))\r
eval (a <-> b) open\r
eval open[a := k]\r
unify Lam(a. ?X) == Lam(b. Var(b))\r
assert forall (t: Term) upto 3. size(t) > 0\r
";

const LAMBDA: &str = r"id = \x. x
two = λf x. f (f x)
# é
let 𝕜 = \x\y. x;
    ki = 𝕜 id
in ki two free
two two
(\x. x) id
";

const FILES: [(&str, &str); 3] = [("lib.nom", LIB), ("main.nom", MAIN), ("main.lam", LAMBDA)];

const PIECES: [&str; 30] = [
    "",
    "",
    " ",
    "\n",
    "\r\n",
    "\r",
    "a",
    "b",
    "x",
    "id",
    "𝕒",
    "e\u{301}",
    "(",
    ")",
    ".",
    ",",
    ";",
    "=",
    "\"",
    "--",
    "\\",
    "def ",
    "atom ",
    "eval ",
    "let ",
    " in ",
    "Var(a)",
    "?X",
    "\nimport \"lib.nom\"\n",
    "\nimport \"main.nom\"\n",
];

/// An open file, with the text that the editor believes it to have.
struct Document {
    uri: String,
    original: &'static str,
    text: String,
}

/// A user who types at random.
struct Editor {
    client: Client,
    documents: Vec<Document>,
    encoding: &'static str,
    random: Rng,
}

/// The nearest offset at or before `offset` that a position can name.
fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

fn serving(folder: &Folder, documents: &[Document], encoding: &str) -> Client {
    let mut client = Client::spawn();
    let settings = json!({ "fuel": 20_000, "inlayHints": { "sorts": true, "supports": true } });
    let mut capabilities = capabilities::counting_in(encoding);
    // Versions differ between servers.
    capabilities["workspace"]["workspaceEdit"]["documentChanges"] = json!(false);
    client.initialize(json!({
        "capabilities": capabilities,
        "rootUri": folder.uri(""),
        "initializationOptions": settings,
    }));

    for document in documents {
        client.open(&document.uri, &document.text);
    }
    client
}

impl Editor {
    fn splice(&mut self, index: usize, start: usize, end: usize, new: &str) -> Value {
        let text = &mut self.documents[index].text;
        let [from, to] = [start, end].map(|offset| position_of(text, offset, self.encoding));
        text.replace_range(start..end, new);
        json!({ "range": { "start": from, "end": to }, "text": new })
    }

    fn random_change(&mut self, index: usize) -> Value {
        let Document { text, original, .. } = &self.documents[index];
        let random = &mut self.random;
        let lines: Vec<&str> = original.split_inclusive('\n').collect();
        let start = boundary(text, random.usize(..=text.len()));
        let starts = line_starts(text);
        let line = random.usize(..starts.len());
        let line_start = starts[line];
        let line_end = starts.get(line + 1).copied().unwrap_or(text.len());

        // Changes that mend keep much of the text meaningful.
        let (start, end, new) = match random.u8(..20) {
            0..2 => (0, text.len(), *original),
            2..7 => (line_start, line_end, lines[line.min(lines.len() - 1)]),
            7..9 => (line_start, line_start, lines[random.usize(..lines.len())]),
            9 => (line_start, line_end, ""),
            _ => (
                start,
                boundary(text, start + random.usize(..4)),
                PIECES[random.usize(..PIECES.len())],
            ),
        };
        self.splice(index, start, end, new)
    }

    fn edit(&mut self) {
        let index = self.random.usize(..self.documents.len());
        let changes: Value = (0..self.random.usize(1..3))
            .map(|_| self.random_change(index))
            .collect();
        let Document { uri, text, .. } = &self.documents[index];
        match self.random.u8(..30) {
            0 => self.client.replace(uri, text),
            1 => {
                self.client.close(uri);
                self.client.open(uri, text);
            }
            _ => self.client.change(uri, changes),
        }
    }

    fn requests_on(&mut self, index: usize, position_count: usize) -> Vec<Request> {
        let Document { uri, text, .. } = &self.documents[index];
        let offsets = (0..position_count).map(|_| boundary(text, self.random.usize(..=text.len())));
        let at_positions = offsets
            .flat_map(|offset| requests::all_at(uri, &position_of(text, offset, self.encoding)));
        at_positions.chain(requests::all_about(uri)).collect()
    }

    fn edit_while_asking(&mut self) {
        let mut ids = Vec::new();
        for _ in 0..EDITS_PER_ROUND {
            self.edit();
            let index = self.random.usize(..self.documents.len());
            let mut requests = self.requests_on(index, 1);
            requests.push((
                "textDocument/diagnostic".to_owned(),
                requests::about(&self.documents[index].uri),
            ));
            self.random.shuffle(&mut requests);
            for (method, params) in requests.drain(..self.random.usize(..4)) {
                ids.push(self.client.begin(&method, params));
            }
            match (self.random.u8(..4), ids.last()) {
                (0, Some(&id)) => self.client.cancel(id),
                // Waiting now and then lets work finish, so that later edits have results to make
                // stale.
                (1, _) => _ = self.client.pull_codes(&self.documents[index].uri),
                _ => {}
            }
        }
        for error in ids.into_iter().filter_map(|id| self.client.reply(id).err()) {
            let code = error["code"].as_i64().unwrap();
            assert!(
                [REQUEST_CANCELLED, CONTENT_MODIFIED, REQUEST_FAILED].contains(&code),
                "{error}"
            );
        }
    }

    fn check_answers(&mut self, folder: &Folder) {
        let mut fresh = serving(folder, &self.documents, self.encoding);
        for index in 0..self.documents.len() {
            for (method, params) in self.requests_on(index, 4) {
                let worn = comparable_answer(&mut self.client, &method, &params);
                let new = comparable_answer(&mut fresh, &method, &params);
                let texts: Vec<&String> = self
                    .documents
                    .iter()
                    .map(|document| &document.text)
                    .collect();
                assert_eq!(
                    worn, new,
                    "{method} at {} of file {index} in {texts:#?}",
                    params["position"]
                );
            }
        }
    }

    /// No request gives the text, so this turns all of it into the documentation of a definition,
    /// and hovers on that.
    fn check_text(&mut self, index: usize) {
        let uri = self.documents[index].uri.clone();
        let text = self.documents[index].text.clone();
        let starts = line_starts(&text);
        let keyword = if uri.ends_with(".nom") { "def " } else { "" };
        let probe = format!("|\n{keyword}probe = x");
        let mut changes = vec![self.splice(index, text.len(), text.len(), &probe)];
        for &start in starts.iter().rev() {
            changes.push(self.splice(index, start, start, "-- |"));
        }
        self.client.change(&uri, changes.into());

        let hover = self
            .client
            .ask_at("hover", &uri, &position(starts.len(), 4));
        let lines = hover["contents"]["value"]
            .as_str()
            .unwrap()
            .lines()
            .filter_map(|line| line.strip_prefix('|'));
        let wanted = text.replace("\r\n", "\n").replace('\r', "\n") + "|";
        assert_eq!(
            lines.map(str::trim_end).collect::<Vec<_>>(),
            wanted.lines().map(str::trim_end).collect::<Vec<_>>()
        );
        self.client.replace(&uri, &text);
        self.documents[index].text = text;
    }
}

/// The answer without what differs from one server to the next.
fn comparable_answer(client: &mut Client, method: &str, params: &Value) -> String {
    let (Ok(mut answer) | Err(mut answer)) = client.request(method, params.clone());
    if let Some(fields) = answer.as_object_mut() {
        fields.remove("resultId");
    }
    answer.to_string().replace(&client.cache.uri(""), "")
}

fn check(seed: u64, encoding: &'static str) {
    let folder = Folder::with(&FILES);
    let documents = FILES.map(|(name, text)| Document {
        uri: folder.uri(name),
        original: text,
        text: text.to_owned(),
    });
    let client = serving(&folder, &documents, encoding);
    let mut editor = Editor {
        client,
        documents: documents.into(),
        encoding,
        random: Rng::with_seed(seed),
    };
    for _ in 0..ROUNDS {
        editor.edit_while_asking();
        editor.check_answers(&folder);
        for index in 0..FILES.len() {
            editor.check_text(index);
        }
    }
    editor.client.shut_down();
}

#[test]
fn in_utf8() {
    check(1, "utf-8");
}

#[test]
fn in_utf16() {
    check(2, "utf-16");
}

#[test]
fn in_utf32() {
    check(3, "utf-32");
}
