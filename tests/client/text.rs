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
    let ends = text
        .match_indices(['\n', '\r'])
        .filter(|&(at, _)| !text[at..].starts_with("\r\n"));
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
    position(
        line,
        text[starts[line]..offset]
            .chars()
            .map(|c| width(c, encoding))
            .sum(),
    )
}

/// Turns positions, which must come in order, into offsets. Fails on one that is not in the text or splits a character.
fn offsets(text: &str, encoding: &str) -> impl FnMut(&Value) -> usize {
    let (starts, mut current_line, mut offset, mut passed) = (line_starts(text), 0, 0, 0);
    move |position| {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        if line != current_line {
            (current_line, offset, passed) = (line, starts[line], 0);
        }
        while passed < column {
            let c = text[offset..]
                .chars()
                .next()
                .filter(|c| !matches!(c, '\r' | '\n'))
                .expect("past the end of a line");
            (offset, passed) = (offset + c.len_utf8(), passed + width(c, encoding));
        }
        assert_eq!(
            passed, column,
            "a position inside a character, or out of order"
        );
        offset
    }
}

pub(crate) fn covered<'a>(text: &'a str, range: &Value, encoding: &str) -> &'a str {
    let [start, end] = [&range["start"], &range["end"]].map(offsets(text, encoding));
    &text[start..end]
}

pub(crate) fn apply(text: &str, edits: &Value, encoding: &str) -> String {
    let (mut offset_of, mut edited, mut copied) = (offsets(text, encoding), String::new(), 0);
    for edit in edits.as_array().unwrap() {
        let [start, end] = ["start", "end"].map(|edge| offset_of(&edit["range"][edge]));
        edited.extend([&text[copied..start], edit["newText"].as_str().unwrap()]);
        copied = end;
    }
    edited + &text[copied..]
}

/// The edits for each URI in a workspace edit of either form.
pub(crate) fn edits_by_uri(edit: &Value) -> BTreeMap<String, Value> {
    let versioned = edit["documentChanges"].as_array().into_iter().flatten();
    let versioned = versioned.map(|it| {
        (
            it["textDocument"]["uri"].as_str().unwrap().to_owned(),
            it["edits"].clone(),
        )
    });
    versioned
        .chain(edit["changes"].as_object().cloned().into_iter().flatten())
        .collect()
}

/// The text without its marks `$0` to `$9`, and the position of each in UTF-16, by its number.
pub(crate) fn unmark(marked: &str) -> (String, BTreeMap<usize, Value>) {
    let mut parts = marked.split('$');
    let (mut text, mut marks) = (parts.next().unwrap().to_owned(), BTreeMap::new());
    for part in parts {
        marks.insert(
            part[..1].parse().unwrap(),
            position_of(&text, text.len(), "utf-16"),
        );
        text.push_str(&part[1..]);
    }
    (text, marks)
}
