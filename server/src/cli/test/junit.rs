//! The results of `nominal test` as JUnit's XML.

use ide::{Diagnostic, FileId, Severity, Status};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::formats::Test;
use crate::cli::inputs::Inputs;

/// Each file is a suite. An error among the `others` is a case too, so a broken file never looks as if
/// it had passed.
pub(super) fn junit(inputs: &Inputs, tests: &[Test], others: &[(FileId, Diagnostic)]) -> String {
    let mut report = Report::new("nominal");
    for &file in &inputs.files {
        let name = inputs.name(file);
        let mut suite = TestSuite::new(&name);
        let own = tests.iter().filter(|test| test.file == file);
        suite.set_time(own.clone().map(|test| test.time).sum());
        suite.add_test_cases(own.map(|test| case_of_test(&name, test)));
        for (_, error) in others
            .iter()
            .filter(|(own, it)| *own == file && is_error(it))
        {
            let line = inputs
                .project
                .host
                .source(file)
                .line_of(error.range.start())
                + 1;
            suite.add_test_case(case_of_error(&name, line, error));
        }
        if !suite.test_cases.is_empty() {
            report.add_test_suite(suite);
        }
    }
    report
        .to_string()
        .expect("a string takes all that is written")
}

fn case_of_test(file: &str, test: &Test) -> TestCase {
    let result = &test.result;
    let mut status = match result.status {
        Status::Passed => TestCaseStatus::success(),
        Status::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Unknown if result.diagnostics.iter().any(is_error) => {
            TestCaseStatus::non_success(NonSuccessKind::Error)
        }
        Status::Vacuous | Status::Unknown => TestCaseStatus::skipped(),
    };
    describe(&mut status, result.status.as_str(), &result.message);

    let mut case = case_at(file, test.line, &test.assertion.title, status);
    case.set_time(test.time);
    if result.status == Status::Passed && !result.message.is_empty() {
        case.set_system_out(&result.message);
    }
    case
}

fn case_of_error(file: &str, line: u32, error: &Diagnostic) -> TestCase {
    let code = error.code.as_str();
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
    describe(&mut status, code, &error.message);
    case_at(file, line, &format!("{code} on line {line}"), status)
}

fn describe(status: &mut TestCaseStatus, kind: &str, message: &str) {
    status.set_type(kind);
    status.set_message(message.lines().next().unwrap_or_default());
    status.set_description(message);
}

fn case_at(file: &str, line: u32, name: &str, status: TestCaseStatus) -> TestCase {
    let mut case = TestCase::new(name, status);
    case.set_classname(file);
    case.extra.insert("file".into(), file.into());
    case.extra.insert("line".into(), line.to_string().into());
    case
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.code.severity() == Severity::Error
}
