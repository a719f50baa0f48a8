//! `nominal check`

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use ide::{Code, DEFAULT_FUEL, Severity};

use super::inputs::Inputs;
use super::{Outcome, code_parser, ignore_closed_pipe, report};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search (honouring .gitignore)
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(
        long,
        value_enum,
        default_value = "human",
        help = "How to print the diagnostics"
    )]
    format: Format,
    /// Leave out the diagnostics with this code; may be repeated
    #[arg(long, value_name = "CODE", value_parser = code_parser(), value_delimiter = ',', hide_possible_values = true)]
    allow: Vec<Code>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// The budget of each item, in steps; 0 lifts it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// With snippets of the source
    Human,
    /// One object on each line
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut inputs = Inputs::load(&arguments.paths)?;
    inputs.project.host.set_fuel(arguments.fuel);
    let snapshot = inputs.project.host.snapshot();
    let mut diagnostics = inputs.diagnostics(&snapshot);
    diagnostics.retain(|(_, diagnostic)| !arguments.allow.contains(&diagnostic.code));

    let show = if arguments.format == Format::Json {
        report::json
    } else {
        report::human
    };
    let mut output = BufWriter::new(anstream::stdout());
    let written = diagnostics
        .iter()
        .try_for_each(|(file, it)| writeln!(output, "{}", show(&inputs, *file, it)));
    ignore_closed_pipe(written.and_then(|()| output.flush()))?;

    let errors = diagnostics
        .iter()
        .filter(|(_, it)| it.code.severity() == Severity::Error)
        .count();
    let warnings = diagnostics.len() - errors;
    if arguments.format == Format::Human {
        let [files, errors, warnings] = [
            (inputs.files.len(), "file"),
            (errors, "error"),
            (warnings, "warning"),
        ]
        .map(|(count, noun)| ide::counted(count, noun));
        report::tell(&format!("checked {files}: {errors}, {warnings}"));
    }
    Ok(errors == 0 && (warnings == 0 || !arguments.deny_warnings))
}
