//! Positions and edits as an editor works them out, with none of the server's code.

use std::collections::BTreeMap;

use serde_json::{Value, json};

pub(crate) const ENCODINGS: [&str; 3] = ["utf-8", "utf-16", "utf-32"];

pub(crate) fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": position(start.0, start.1), "end": position(end.0, end.1) })
}

pub(crate) fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect()
}

fn width(c: char, encoding: &str) -> usize {
    match encoding {
        "utf-8" => c.len_utf8(),
        "utf-16" => c.len_utf16(),
        _ => 1,
    }
}

pub(crate) fn position_of(text: &str, offset: usize, encoding: &str) -> Value {
    let starts = line_starts(&text[..offset]);
    let line = starts.len() - 1;
    position(line, text[starts[line]..offset].chars().map(|c| width(c, encoding)).sum())
}

/// Fails if the position is not in the text, or is inside a character.
fn offset_of(text: &str, line_starts: &[usize], position: &Value, encoding: &str) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let (mut characters, mut offset, mut passed) = (text[line_starts[line]..].chars(), line_starts[line], 0);
    while passed < column {
        let c = characters.next().filter(|c| !matches!(c, '\r' | '\n')).expect("a position past the end of its line");
        (offset, passed) = (offset + c.len_utf8(), passed + width(c, encoding));
    }
    assert_eq!(passed, column, "a position inside a character");
    offset
}

pub(crate) fn covered<'a>(text: &'a str, range: &Value, encoding: &str) -> &'a str {
    let [start, end] = ["start", "end"].map(|edge| offset_of(text, &line_starts(text), &range[edge], encoding));
    &text[start..end]
}

pub(crate) fn apply(text: &str, edits: &Value, encoding: &str) -> String {
    let (starts, mut edited, mut copied) = (line_starts(text), String::new(), 0);
    for edit in edits.as_array().unwrap() {
        let [start, end] = ["start", "end"].map(|edge| offset_of(text, &starts, &edit["range"][edge], encoding));
        edited.extend([&text[copied..start], edit["newText"].as_str().unwrap()]);
        copied = end;
    }
    edited + &text[copied..]
}

/// The edits for each URI in a workspace edit of either form.
pub(crate) fn edits_by_uri(edit: &Value) -> BTreeMap<String, Value> {
    let versioned = edit["documentChanges"].as_array().into_iter().flatten();
    let versioned = versioned.map(|it| (it["textDocument"]["uri"].as_str().unwrap().to_owned(), it["edits"].clone()));
    versioned.chain(edit["changes"].as_object().cloned().into_iter().flatten()).collect()
}

/// The text without its marks `$0` to `$9`, and the position of each in UTF-16, by its number.
pub(crate) fn unmark(marked: &str) -> (String, BTreeMap<usize, Value>) {
    let mut parts = marked.split('$');
    let (mut text, mut marks) = (parts.next().unwrap().to_owned(), BTreeMap::new());
    for part in parts {
        marks.insert(part[..1].parse().unwrap(), position_of(&text, text.len(), "utf-16"));
        text.push_str(&part[1..]);
    }
    (text, marks)
}
