//! Assertions, their results, and the lens of a property.

use ide::{Assertion, FileId, TestResult};
use lsp_types::{CodeLens, Command};
use serde_json::{Value, json};

use super::places::range;
use crate::view::View;

pub const SEARCH_FURTHER: &str = "nominal.searchFurther";
pub const STOP_SEARCH: &str = "nominal.stopSearch";

/// How long the lens searches, unless it is stopped.
const SECONDS_FURTHER: u32 = 60;

pub fn assertion(view: &View, file: FileId, assertion: &Assertion) -> Value {
    json!({
        "uri": view.uri(file),
        "range": range(view, file, assertion.range),
        "title": assertion.title,
        "isProperty": assertion.is_property,
    })
}

pub fn test_result(result: &TestResult) -> Value {
    json!({ "status": result.status.as_str(), "message": result.message })
}

/// `running` is the number of the search that is under way for the property, if one is.
pub fn search_lens(
    view: &View,
    file: FileId,
    property: &Assertion,
    running: Option<u64>,
) -> CodeLens {
    let start = range(view, file, ide::TextRange::empty(property.range.start()));
    let (title, command, argument) = match running {
        Some(number) => ("Stop searching", STOP_SEARCH, json!(number)),
        None => {
            let params = json!({
                "textDocument": { "uri": view.uri(file) },
                "position": start.start,
                "seconds": SECONDS_FURTHER,
            });
            ("Search further", SEARCH_FURTHER, params)
        }
    };
    CodeLens {
        range: start,
        command: Some(Command::new(
            title.to_owned(),
            command.to_owned(),
            Some(vec![argument]),
        )),
        data: None,
    }
}
