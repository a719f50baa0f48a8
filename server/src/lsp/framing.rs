//! Messages from a stream of bytes. After a bad one, reading carries on at the next header.

use std::io::{BufRead, Read};

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Room for a file a little past the limit, with the escapes of JSON.
const MOST_BYTES: u64 = 3 * ide::MAX_FILE_BYTES as u64;

pub(super) enum Incoming {
    /// A request or a notification.
    Request(Request),
    Response(Response),
    Invalid(Id, Error),
}

/// Gives `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let length = match read_headers(input)? {
        Ok(length) if length <= MOST_BYTES => length,
        Ok(_) => {
            return Some(unreadable(format!(
                "a message may have at most {MOST_BYTES} bytes"
            )));
        }
        Err(why) => return Some(unreadable(why.to_owned())),
    };
    let mut body = Vec::with_capacity(length.min(1 << 20) as usize);
    input
        .take(length)
        .read_to_end(&mut body)
        .ok()
        .filter(|&read| read as u64 == length)?;
    let parsed = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&mend(&String::from_utf8_lossy(&body))));
    Some(parsed.map_or_else(|error| unreadable(error.to_string()), classify))
}

fn unreadable(why: String) -> Incoming {
    Incoming::Invalid(
        Id::Null,
        Error {
            message: why.into(),
            ..Error::parse_error()
        },
    )
}

fn read_headers(input: &mut impl BufRead) -> Option<Result<u64, &'static str>> {
    const LONGEST_LINE: usize = 1 << 10;
    let (mut length, mut has_headers, mut line) = (None, false, Vec::new());
    loop {
        // The body of a bad message may come before the header, on its line.
        line.drain(..line.len().saturating_sub(LONGEST_LINE));
        input
            .take(1 << 16)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        if !line.ends_with(b"\n") {
            continue;
        }
        let text = String::from_utf8_lossy(&std::mem::take(&mut line)).to_ascii_lowercase();
        if let Some((_, digits)) = text.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        } else if text.trim().is_empty() && has_headers {
            return Some(length.ok_or("a message needs a `Content-Length` header with a number"));
        }
        has_headers |= !text.trim().is_empty();
    }
}

/// Puts U+FFFD for each escape of a lone surrogate. Both count as one unit, so positions stay right.
fn mend(json: &str) -> String {
    let unit = |text: &str| {
        text.strip_prefix("\\u")
            .and_then(|rest| u16::from_str_radix(rest.get(..4)?, 16).ok())
    };
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some((plain, escape)) = rest.find('\\').map(|at| rest.split_at(at)) {
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.extend([plain, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}

fn classify(mut message: Value) -> Incoming {
    let id: Option<Id> = message
        .get("id")
        .map(|id| serde_json::from_value(id.clone()).unwrap_or(Id::Null));
    let invalid =
        |id: Option<Id>| Incoming::Invalid(id.unwrap_or(Id::Null), Error::invalid_request());
    let Some(method) = message["method"].as_str().map(str::to_owned) else {
        return serde_json::from_value(message).map_or_else(|_| invalid(id), Incoming::Response);
    };
    if let Some(params) = message
        .get_mut("params")
        .filter(|params| method == "initialize" && params.is_object())
    {
        *params = used_in_initialize(params.take());
    }
    let takes_params = method != "shutdown";
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if let Some(params) = message
        .get_mut("params")
        .map(Value::take)
        .filter(|params| takes_params && !params.is_null())
    {
        request = request.params(params);
    }
    Incoming::Request(request.finish())
}

/// lsp-types rejects all the parameters for one value that it does not know, so it gets only those that we use.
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
