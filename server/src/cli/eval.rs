//! `nominal eval`

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ide::{DEFAULT_FUEL, Diagnostic, FileId, FilePosition, Language, Printed, Severity};
use indicatif::{ProgressBar, ProgressStyle};

use super::inputs::Inputs;
use super::{Outcome, report};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .nom, .lam or .lc file
    file: PathBuf,
    /// The budget of each item, in steps; 0 lifts it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,
    /// Compute each result whole, but print only its number of nodes
    #[arg(long)]
    quiet: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut inputs = Inputs::load_file(&arguments.file)?;
    inputs.project.host.set_fuel(arguments.fuel);
    let (snapshot, file) = (inputs.project.host.snapshot(), inputs.files[0]);
    let report = |diagnostics: &[(FileId, Diagnostic)]| {
        diagnostics
            .iter()
            .for_each(|(file, it)| report::tell(&report::human(&inputs, *file, it)));
        diagnostics
            .iter()
            .all(|(_, it)| it.code.severity() != Severity::Error)
    };

    // Whichever may be slow comes last: the terms of `.lam`, and the properties of `.nom`.
    let is_lam = inputs.project.host.language(file) == Language::Lam;
    let mut is_clean = !is_lam || report(&inputs.diagnostics(&snapshot));
    let printed = if arguments.quiet {
        Printed::NumberOfNodes
    } else {
        Printed::Whole
    };
    for range in snapshot.evaluated_items(file) {
        let mut progress = Progress::new(snapshot.source(file).line_of(range.start()) + 1);
        let result = snapshot.evaluate(
            FilePosition {
                file,
                offset: range.start(),
            },
            printed,
            |steps| progress.show(steps),
        );
        drop(progress);
        is_clean &= result.is_ok();
        match result {
            Ok(text) => writeln!(std::io::stdout(), "{text}")?,
            Err(why) => _ = report(why.map(|diagnostic| (file, diagnostic)).as_slice()),
        }
    }
    Ok((is_lam || report(&inputs.diagnostics(&snapshot))) && is_clean)
}

/// A spinner on a terminal, once a run has taken long enough to wonder about.
struct Progress {
    line: u32,
    started: Instant,
    spinner: Option<ProgressBar>,
}

impl Progress {
    fn new(line: u32) -> Progress {
        Progress {
            line,
            started: Instant::now(),
            spinner: None,
        }
    }

    fn show(&mut self, steps: u64) {
        match &self.spinner {
            Some(spinner) => spinner.set_position(steps),
            None if self.started.elapsed() > Duration::from_millis(500) => {
                let style = ProgressStyle::with_template(
                    "{spinner} line {msg}: {human_pos} steps in {elapsed} (Ctrl-C stops)",
                );
                let spinner = ProgressBar::new_spinner()
                    .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
                self.spinner = Some(
                    spinner
                        .with_message(self.line.to_string())
                        .with_elapsed(self.started.elapsed()),
                );
            }
            None => {}
        }
    }
}
