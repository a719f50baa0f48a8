//! `nominal eval`

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ide::{DEFAULT_FUEL, FilePosition, Language, Printed, ProofResult, Snapshot, Switches};
use indicatif::{ProgressBar, ProgressStyle};

use super::inputs::Inputs;
use super::outcome::{Failure, Outcome, Verdict};
use super::report;
use super::terminal::tell;

/// How long a run may take before it shows a spinner.
const PATIENCE: Duration = Duration::from_millis(500);
const SPINNER: &str = "{spinner} line {msg}: {human_pos} steps in {elapsed} (Ctrl-C stops)";

/// What follows the name of the command.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .nom file, a λ file or an Elsa script
    file: PathBuf,
    /// The budget of each item, in steps; 0 lifts it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,
    /// Compute each result whole, but print only its number of nodes
    #[arg(long)]
    quiet: bool,
    /// Draw the derivation under each answer of a query
    #[arg(long, conflicts_with = "quiet")]
    derivations: bool,
    /// Print each λ-term's reduction in normal order, a line for each step, with the redex in [ ]
    #[arg(long, conflicts_with_all = ["quiet", "derivations"])]
    steps: bool,
    /// Print constructors, even where a notation is in scope
    #[arg(long)]
    plain: bool,
}

pub(super) fn run(arguments: &Arguments, switches: Switches) -> Outcome {
    let mut inputs = Inputs::load_file(&arguments.file, switches)?;
    inputs.project.host.set_fuel(arguments.fuel);
    if arguments.plain {
        inputs.project.host.print_plain();
    }
    let snapshot = inputs.project.host.snapshot();
    let printed = if arguments.quiet {
        Printed::NumberOfNodes
    } else if arguments.derivations {
        Printed::WithDerivations
    } else {
        Printed::Whole
    };

    // Whichever may be slow comes last: the terms of `.lam`, and the properties of `.nom`.
    let mut is_clean = true;
    let file = inputs.files[0];
    match snapshot.language(file) {
        Language::Lam => {
            is_clean &= report::tell_all(&inputs, &snapshot);
            is_clean &= if arguments.steps {
                print_steps(&inputs, &snapshot)?
            } else if snapshot.is_elsa(file) {
                print_verdicts(&snapshot.proofs(file))?
            } else {
                print_results(&inputs, &snapshot, printed)?
            };
        }
        Language::Nom if arguments.steps => {
            let message = "`--steps` is for λ files: `nominal graph` draws the steps of a calculus";
            return Err(Failure::Message(message.to_owned()));
        }
        Language::Nom => {
            is_clean &= print_results(&inputs, &snapshot, printed)?;
            is_clean &= report::tell_all(&inputs, &snapshot);
        }
    }
    Ok(Verdict::clean_if(is_clean))
}

/// Returns whether each item had a result.
fn print_results(inputs: &Inputs, snapshot: &Snapshot, printed: Printed) -> std::io::Result<bool> {
    let file = inputs.files[0];
    let mut has_all = true;
    for range in snapshot.evaluated_items(file) {
        let offset = range.start();
        let mut progress = Progress::new(snapshot.source(file).line_of(offset) + 1);
        let result = snapshot.evaluate(FilePosition { file, offset }, printed, |steps| {
            progress.show(steps)
        });
        drop(progress);

        has_all &= result.is_ok();
        match result {
            Ok(text) => writeln!(std::io::stdout(), "{text}")?,
            Err(Some(why)) => tell(&report::human(inputs, file, &why)),
            Err(None) => {}
        }
    }
    Ok(has_all)
}

/// Returns whether each proof holds.
fn print_verdicts(proofs: &[ProofResult]) -> std::io::Result<bool> {
    for proof in proofs {
        writeln!(std::io::stdout(), "{}", proof.verdict())?;
    }
    Ok(proofs.iter().all(|proof| proof.fault.is_none()))
}

/// A blank line parts one reduction from the next. Returns whether each came to an end.
fn print_steps(inputs: &Inputs, snapshot: &Snapshot) -> std::io::Result<bool> {
    let file = inputs.files[0];
    let mut starts = snapshot.evaluated_items(file);
    starts.extend(snapshot.proofs(file).iter().map(|proof| proof.range));

    let mut has_all = true;
    let mut has_printed = false;
    for range in starts {
        let mut gap = if has_printed { "\n" } else { "" };
        let mut written = Ok(());
        let offset = range.start();
        let result = snapshot.trace(FilePosition { file, offset }, &mut |line| {
            has_printed = true;
            written = writeln!(std::io::stdout(), "{}{line}", std::mem::take(&mut gap));
            written.is_ok()
        });
        written?;

        has_all &= result.is_ok();
        if let Err(Some(why)) = result {
            tell(&report::human(inputs, file, &why));
        }
    }
    Ok(has_all)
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
        if let Some(spinner) = &self.spinner {
            spinner.set_position(steps);
        } else if self.started.elapsed() > PATIENCE {
            let style = ProgressStyle::with_template(SPINNER).expect("the template is well formed");
            let spinner = ProgressBar::new_spinner()
                .with_style(style)
                .with_message(self.line.to_string())
                .with_elapsed(self.started.elapsed());
            self.spinner = Some(spinner);
        }
    }
}
