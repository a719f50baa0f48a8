//! The results of `nominal test`: for people, as JSON, and in the end as JUnit's XML.

use std::time::Duration;

use anstyle::{AnsiColor, Style};
use ide::{Assertion, Diagnostic, FileId, Status, TestResult, counted};
use serde_json::{Map, Value, json};

use super::junit::junit;
use crate::cli::inputs::Inputs;
use crate::cli::report;

const STATUSES: [Status; 4] = [
    Status::Passed,
    Status::Failed,
    Status::Vacuous,
    Status::Unknown,
];

/// How results are printed.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    /// A line for each, and then what went wrong
    Human,
    /// One object on each line
    Json,
    /// One XML document, for continuous integration
    Junit,
}

/// An assertion that has been run.
pub(super) struct Test {
    pub(super) file: FileId,
    /// It counts from 1.
    pub(super) line: u32,
    pub(super) assertion: Assertion,
    pub(super) result: TestResult,
    pub(super) time: Duration,
}

impl Format {
    /// What to print as soon as `test` has ended.
    pub(super) fn line(self, inputs: &Inputs, test: &Test) -> Option<String> {
        match self {
            Format::Human => Some(human_line(inputs, test)),
            Format::Json => Some(json_line(inputs, test).to_string()),
            Format::Junit => None,
        }
    }

    /// What to print when all have. The `others` are the diagnostics outside the assertions.
    pub(super) fn ending(
        self,
        inputs: &Inputs,
        tests: &[Test],
        others: &[(FileId, Diagnostic)],
    ) -> String {
        match self {
            Format::Human => human_ending(inputs, tests),
            Format::Json => String::new(),
            Format::Junit => junit(inputs, tests, others),
        }
    }
}

/// What a pass rests on follows it. What has gone wrong comes at the end, with its source.
fn human_line(inputs: &Inputs, test: &Test) -> String {
    let TestResult {
        status, message, ..
    } = &test.result;
    let style = style_of(*status);
    let place = format!("{}:{}", inputs.name(test.file), test.line);
    let mut text = format!(
        "{style}{:7}{style:#} {place} {}",
        status.as_str(),
        test.assertion.title
    );
    if test.assertion.is_property {
        text += &format!(" ({:.1} s)", test.time.as_secs_f64());
    }
    if *status == Status::Passed || test.result.diagnostics.is_empty() {
        for line in message.lines() {
            text += &format!("\n        {line}");
        }
    }
    text
}

fn style_of(status: Status) -> Style {
    let colour = match status {
        Status::Passed => AnsiColor::Green,
        Status::Failed => AnsiColor::Red,
        Status::Vacuous | Status::Unknown => AnsiColor::Yellow,
    };
    colour.on_default().bold()
}

fn human_ending(inputs: &Inputs, tests: &[Test]) -> String {
    let mut text = "\n".to_owned();
    for test in tests {
        for diagnostic in &test.result.diagnostics {
            text += &report::human(inputs, test.file, diagnostic);
            text.push('\n');
        }
    }

    let mut counts = Vec::new();
    for status in STATUSES {
        let count = tests.iter().filter(|it| it.result.status == status).count();
        if count > 0 || matches!(status, Status::Passed | Status::Failed) {
            counts.push(format!("{count} {}", status.as_str()));
        }
    }
    text + &format!(
        "ran {}: {}\n",
        counted(tests.len(), "assertion"),
        counts.join(", ")
    )
}

fn json_line(inputs: &Inputs, test: &Test) -> Value {
    let result = &test.result;
    let mut object = json!({
        "file": inputs.name(test.file),
        "line": test.line,
        "name": test.assertion.name,
        "status": result.status.as_str(),
        "seconds": test.time.as_millis() as f64 / 1000.0,
        "message": result.message,
    });
    if test.assertion.is_property {
        let tally = result.tally.unwrap_or_default();
        let values = |pairs: &Vec<(String, String)>| -> Map<String, Value> {
            pairs
                .iter()
                .map(|(name, text)| (name.clone(), json!(text)))
                .collect()
        };
        object["exhaustive_size"] = json!(tally.exhaustive_size);
        object["cases"] = json!(tally.cases);
        object["met_premise"] = json!(tally.met_premise);
        object["counterexample"] = json!(result.counterexample.as_ref().map(values));
    }
    object
}
