//! `nominal check`

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use ide::{Code, DEFAULT_FUEL, Diagnostic, FileId, Switches, counted};

use super::inputs::Inputs;
use super::outcome::{Outcome, Verdict, ignore_closed_pipe};
use super::terminal::tell;
use super::{code_parser, report};

/// What follows the name of the command.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search (honouring .gitignore)
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Leave out the diagnostics with this code; may be repeated
    #[arg(long, value_name = "CODE", value_parser = code_parser())]
    #[arg(value_delimiter = ',', hide_possible_values = true)]
    allow: Vec<Code>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// The budget of each item, in steps; 0 lifts it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,
}

/// How diagnostics are printed.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// With snippets of the source
    Human,
    /// One object on each line
    Json,
}

pub(super) fn run(arguments: &Arguments, switches: Switches) -> Outcome {
    let mut inputs = Inputs::load(&arguments.paths, switches)?;
    inputs.project.host.set_fuel(arguments.fuel);
    let snapshot = inputs.project.host.snapshot();
    let mut diagnostics = inputs.diagnostics(&snapshot);
    diagnostics.retain(|(_, diagnostic)| !arguments.allow.contains(&diagnostic.code));
    ignore_closed_pipe(print(&inputs, &diagnostics, arguments.format))?;

    let errors = diagnostics
        .iter()
        .filter(|(_, it)| report::is_error(it))
        .count();
    let warnings = diagnostics.len() - errors;
    if arguments.format == Format::Human {
        tell(&format!(
            "checked {}: {}, {}",
            counted(inputs.files.len(), "file"),
            counted(errors, "error"),
            counted(warnings, "warning"),
        ));
    }
    Ok(Verdict::clean_if(
        errors == 0 && (warnings == 0 || !arguments.deny_warnings),
    ))
}

fn print(
    inputs: &Inputs,
    diagnostics: &[(FileId, Diagnostic)],
    format: Format,
) -> std::io::Result<()> {
    let mut output = BufWriter::new(anstream::stdout());
    for (file, diagnostic) in diagnostics {
        let text = match format {
            Format::Human => report::human(inputs, *file, diagnostic),
            Format::Json => report::json(inputs, *file, diagnostic),
        };
        writeln!(output, "{text}")?;
    }
    output.flush()
}
