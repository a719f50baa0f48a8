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
    let before = text[starts[line]..offset].chars();
    position(line, before.map(|c| width(c, encoding)).sum())
}

/// Turns positions, which must come in order, into offsets.
struct Cursor<'a> {
    text: &'a str,
    encoding: &'a str,
    line_starts: Vec<usize>,
    line: usize,
    column: usize,
    offset: usize,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str, encoding: &'a str) -> Cursor<'a> {
        Cursor {
            text,
            encoding,
            line_starts: line_starts(text),
            line: 0,
            column: 0,
            offset: 0,
        }
    }

    /// Fails on a position that is not in the text, or splits a character.
    fn move_to(&mut self, position: &Value) -> usize {
        let line = position["line"].as_u64().unwrap() as usize;
        let column = position["character"].as_u64().unwrap() as usize;
        if line != self.line {
            self.line = line;
            self.column = 0;
            self.offset = self.line_starts[line];
        }

        while self.column < column {
            let c = self.text[self.offset..]
                .chars()
                .next()
                .expect("past the end of the text");
            assert!(c != '\r' && c != '\n', "past the end of a line");
            self.offset += c.len_utf8();
            self.column += width(c, self.encoding);
        }
        assert_eq!(
            self.column, column,
            "a position inside a character, or out of order"
        );
        self.offset
    }
}

pub(crate) fn covered<'a>(text: &'a str, range: &Value, encoding: &str) -> &'a str {
    let mut cursor = Cursor::new(text, encoding);
    let start = cursor.move_to(&range["start"]);
    &text[start..cursor.move_to(&range["end"])]
}

pub(crate) fn apply(text: &str, edits: &Value, encoding: &str) -> String {
    let mut cursor = Cursor::new(text, encoding);
    let mut edited = String::new();
    let mut copied = 0;
    for edit in edits.as_array().unwrap() {
        edited += &text[copied..cursor.move_to(&edit["range"]["start"])];
        edited += edit["newText"].as_str().unwrap();
        copied = cursor.move_to(&edit["range"]["end"]);
    }
    edited + &text[copied..]
}

/// The edits for each URI in a workspace edit of either form.
pub(crate) fn edits_by_uri(edit: &Value) -> BTreeMap<String, Value> {
    let mut by_uri = BTreeMap::new();
    for change in edit["documentChanges"].as_array().into_iter().flatten() {
        let uri = change["textDocument"]["uri"].as_str().unwrap();
        by_uri.insert(uri.to_owned(), change["edits"].clone());
    }
    by_uri.extend(edit["changes"].as_object().cloned().unwrap_or_default());
    by_uri
}

/// The text without its marks `$0` to `$9`, and the position of each in UTF-16, by its number.
pub(crate) fn unmark(marked: &str) -> (String, BTreeMap<usize, Value>) {
    let mut parts = marked.split('$');
    let mut text = parts.next().unwrap().to_owned();
    let mut marks = BTreeMap::new();
    for part in parts {
        let (number, rest) = part.split_at(1);
        marks.insert(
            number.parse().unwrap(),
            position_of(&text, text.len(), "utf-16"),
        );
        text.push_str(rest);
    }
    (text, marks)
}
