//! Assertions, their results, and the lens of a property.

use ide::{Assertion, FileId, TestResult};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{CodeLens, Command};

use super::places::range;
use crate::lsp::view::View;

pub(crate) const SEARCH_FURTHER: &str = "nominal.searchFurther";
pub(crate) const STOP_SEARCH: &str = "nominal.stopSearch";

/// How long the lens searches, unless it is stopped.
const SECONDS_FURTHER: u32 = 60;

pub(crate) fn assertion(view: &View, file: FileId, assertion: &Assertion) -> Value {
    json!({
        "uri": view.uri(file),
        "range": range(view, file, assertion.range),
        "title": assertion.title,
        "isProperty": assertion.is_property,
    })
}

pub(crate) fn test_result(result: &TestResult) -> Value {
    json!({ "status": result.status.as_str(), "message": result.message })
}

/// `running` is the number of the search that is under way for the property, if one is.
pub(crate) fn search_lens(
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
