//! Messages from a stream of bytes. After a bad one, reading carries on at the next header.

use std::io::{BufRead, Read};

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Room for a file a little past the limit, with the escapes of JSON.
const MOST_BYTES: u64 = 3 * ide::MAX_FILE_BYTES as u64;

/// A message from the client.
pub(crate) enum Incoming {
    /// A request or a notification.
    Request(Request),
    Response(Response),
    /// Neither of those, with the error to reply with.
    Invalid(Id, Error),
}

/// Gives `None` at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let Some(length) = read_headers(input)?.content_length else {
        let why = "a message needs a `Content-Length` header with a number";
        return Some(unreadable(why.to_owned()));
    };
    if length > MOST_BYTES {
        let why = format!("a message may have at most {MOST_BYTES} bytes");
        return Some(unreadable(why));
    }

    let mut body = Vec::with_capacity(length.min(1 << 20) as usize);
    let read = input.take(length).read_to_end(&mut body).ok()?;
    if read as u64 != length {
        return None;
    }

    let parsed = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&mend(&String::from_utf8_lossy(&body))));
    Some(match parsed {
        Ok(message) => classify(message),
        Err(error) => unreadable(error.to_string()),
    })
}

fn unreadable(why: String) -> Incoming {
    let error = Error {
        message: why.into(),
        ..Error::parse_error()
    };
    Incoming::Invalid(Id::Null, error)
}

/// What the headers of a message say.
struct Headers {
    content_length: Option<u64>,
}

/// Gives `None` at the end of the input.
fn read_headers(input: &mut impl BufRead) -> Option<Headers> {
    const LONGEST_LINE: usize = 1 << 10;

    let mut content_length = None;
    let mut has_headers = false;
    let mut line = Vec::new();
    loop {
        // The body of a bad message may come before the header, on its line.
        line.drain(..line.len().saturating_sub(LONGEST_LINE));
        if input.take(1 << 16).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        if !line.ends_with(b"\n") {
            continue;
        }

        let text = String::from_utf8_lossy(&line).to_ascii_lowercase();
        line.clear();
        if let Some((_, digits)) = text.rsplit_once("content-length:") {
            content_length = digits.trim().parse().ok();
        }
        if !text.trim().is_empty() {
            has_headers = true;
        } else if has_headers {
            return Some(Headers { content_length });
        }
    }
}

/// Puts U+FFFD for each escape of a lone surrogate. Both are one unit, so positions stay right.
fn mend(json: &str) -> String {
    let unit = |text: &str| {
        let digits = text.strip_prefix("\\u")?.get(..4)?;
        u16::from_str_radix(digits, 16).ok()
    };

    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        let (plain, escape) = rest.split_at(backslash);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.push_str(plain);
        mended.push_str(replacement.unwrap_or(&escape[..length]));
        rest = &escape[length..];
    }
    mended + rest
}

fn classify(mut message: Value) -> Incoming {
    let id: Option<Id> = message
        .get("id")
        .map(|id| serde_json::from_value(id.clone()).unwrap_or(Id::Null));
    let Some(method) = message["method"].as_str().map(str::to_owned) else {
        return match serde_json::from_value(message) {
            Ok(response) => Incoming::Response(response),
            Err(_) => Incoming::Invalid(id.unwrap_or(Id::Null), Error::invalid_request()),
        };
    };

    let params = message["params"].take();
    let params = match method.as_str() {
        "initialize" if params.is_object() => used_in_initialize(params),
        "shutdown" => Value::Null,
        _ => params,
    };

    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if !params.is_null() {
        request = request.params(params);
    }
    Incoming::Request(request.finish())
}

/// lsp-types rejects all the parameters for one value that it does not know, so it gets only those
/// that we use.
fn used_in_initialize(mut params: Value) -> Value {
    let folders = params["workspaceFolders"].as_array().map(|folders| {
        folders
            .iter()
            .map(|folder| json!({ "uri": folder["uri"], "name": "" }))
            .collect::<Value>()
    });
    json!({
        // It also loses some capabilities, but passes `experimental` on untouched.
        "capabilities": { "experimental": params["capabilities"].take() },
        "initializationOptions": params["initializationOptions"].take(),
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "rootUri": params["rootUri"].take(),
        "workspaceFolders": folders,
    })
}
