//! `nominal test`

mod formats;
mod junit;

use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ide::{
    Assertion, DEFAULT_FUEL, Diagnostic, FileId, FilePosition, SearchProgress, Severity, Snapshot,
    Stage, Switches, TestResult,
};
use indicatif::{ProgressBar, ProgressStyle};

use self::formats::{Format, Test};
use super::inputs::Inputs;
use super::outcome::{Outcome, Verdict, ignore_closed_pipe};
use super::report;
use super::terminal::tell;

const BAR: &str = "{bar:24} {prefix}: {wide_msg}";

/// More threads than this could only exhaust the memory.
const MOST_JOBS: i64 = 1024;

/// What follows the name of the command.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search (honouring .gitignore)
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How long to search each property
    #[arg(long, value_name = "S", default_value = "5", value_parser = parse_seconds)]
    seconds: Duration,
    /// Another seed tries other cases
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many threads search [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_JOBS))]
    jobs: Option<u16>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Exit with 1 on warnings too, such as that a property is vacuous
    #[arg(long)]
    deny_warnings: bool,
    /// The budget of each item, in steps; 0 lifts it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,
}

pub(super) fn run(arguments: &Arguments, switches: Switches) -> Outcome {
    let mut inputs = Inputs::load(&arguments.paths, switches)?;
    inputs.project.host.set_fuel(arguments.fuel);
    let snapshot = inputs.project.host.snapshot();
    let mut others = inputs.diagnostics_in(&snapshot, &[Stage::Static, Stage::Run]);

    let mut tests = Vec::new();
    for &file in &inputs.files {
        for assertion in snapshot.assertions(file) {
            let test = run_one(&snapshot, file, assertion, arguments);
            if let Some(line) = arguments.format.line(&inputs, &test) {
                ignore_closed_pipe(writeln!(anstream::stdout(), "{line}"))?;
            }
            others.retain(|(own, it)| *own != file || !test.result.diagnostics.contains(it));
            tests.push(test);
        }
    }

    // What is wrong outside the assertions is no result, so it stays out of the way of those.
    for (file, diagnostic) in &others {
        tell(&report::human(&inputs, *file, diagnostic));
    }
    let ending = arguments.format.ending(&inputs, &tests, &others);
    ignore_closed_pipe(write!(anstream::stdout(), "{ending}"))?;

    let worst_allowed = if arguments.deny_warnings {
        Severity::Hint
    } else {
        Severity::Warning
    };
    let of_tests = tests.iter().flat_map(|test| &test.result.diagnostics);
    let mut all = others.iter().map(|(_, it)| it).chain(of_tests);
    Ok(Verdict::clean_if(all.all(|it: &Diagnostic| {
        it.code.severity() >= worst_allowed
    })))
}

fn run_one(snapshot: &Snapshot, file: FileId, assertion: Assertion, arguments: &Arguments) -> Test {
    let started = Instant::now();
    let offset = assertion.range.start();
    let position = FilePosition { file, offset };
    let result = search(snapshot, position, &assertion.title, arguments);
    let result = result.or_else(|| snapshot.test_result(position));
    Test {
        file,
        line: snapshot.source(file).line_of(offset) + 1,
        assertion,
        result: result.expect("an assertion has a result"),
        time: started.elapsed(),
    }
}

/// There is no search unless the assertion is a property that may run.
fn search(
    snapshot: &Snapshot,
    position: FilePosition,
    title: &str,
    arguments: &Arguments,
) -> Option<TestResult> {
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let threads = arguments.jobs.map_or(cores, usize::from);
    let mut search = snapshot.start_search(position, arguments.seed, threads)?;

    let started = Instant::now();
    let style = ProgressStyle::with_template(BAR).expect("the template is well formed");
    let bar = ProgressBar::new(arguments.seconds.as_millis() as u64)
        .with_style(style)
        .with_prefix(title.to_owned());
    let goes_on = |progress: SearchProgress| {
        bar.set_message(progress.to_string());
        bar.set_position(started.elapsed().as_millis() as u64);
        started.elapsed() < arguments.seconds || progress.is_unfinished
    };
    snapshot.advance_search(&mut search, &goes_on);

    let result = snapshot.finish_search(&mut search);
    bar.finish_and_clear();
    result
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|it| Duration::try_from_secs_f64(it).ok());
    seconds
        .filter(|it| !it.is_zero())
        .ok_or("it must be a number above 0 and below 1e19")
}
