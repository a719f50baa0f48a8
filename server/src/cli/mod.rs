//! The command line.

mod check;
mod diff;
mod eval;
mod fmt;
mod inputs;
mod rename;
mod report;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, Subcommand};
use ide::Code;

const EXAMPLES: &str = "\
Examples:
  nominal check examples                 Report errors and warnings in a folder
  nominal eval examples/church.lam       Print the normal form of each term
  nominal rename lambda.nom:4:14 y       Show a safe rename as a diff
  nominal explain may-escape             Explain a diagnostic

Exit status: 0; 1 for errors in the input, a refused rename or a missing result; 2 for bad usage or I/O.";

/// A language server and checker for terms with binders (.nom) and for the λ-calculus (.lam, .lc)
#[derive(Parser)]
#[command(name = "nominal", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Report errors and warnings
    #[command(after_help = "Example:\n  nominal check --format json --allow free-atom src")]
    Check(check::Arguments),
    /// Print one line for each `eval`, `unify` or bare λ-term
    #[command(after_help = "Example:\n  nominal eval --quiet --fuel 0 factorial.lam")]
    Eval(eval::Arguments),
    /// Rename without changing any meaning, in all files that use the name
    #[command(after_help = "Example:\n  nominal rename lambda.nom:4:14 y --write")]
    Rename(rename::Arguments),
    /// Format files in place
    #[command(after_help = "Example:\n  nominal fmt --check examples")]
    Fmt(fmt::Arguments),
    /// Explain a diagnostic code, with an example and its cure
    Explain {
        #[arg(value_parser = code_parser())]
        code: Code,
    },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(nominal completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// Bad usage or I/O, which ends the command with status 2.
enum Failure {
    Message(String),
    Output(std::io::Error),
}

/// Whether the input was free of errors.
type Outcome = Result<bool, Failure>;

pub(crate) fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Lsp { .. } => crate::lsp::serve().map_err(Failure::Output),
        Command::Check(arguments) => check::run(&arguments),
        Command::Eval(arguments) => eval::run(&arguments),
        Command::Rename(arguments) => rename::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Explain { code } => print(
            crate::explain::explanation(code)
                .unwrap_or_default()
                .as_bytes(),
        ),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "nominal", &mut script);
            print(&script)
        }
    };
    let message = match outcome {
        Ok(is_clean) => return ExitCode::from(u8::from(!is_clean)),
        // Whoever was reading has seen enough.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => error.to_string(),
        Err(Failure::Message(message)) => message,
    };
    report::tell(&report::plain_error(&message));
    ExitCode::from(2)
}

fn print(bytes: &[u8]) -> Outcome {
    std::io::stdout().write_all(bytes)?;
    Ok(true)
}

/// For a command whose status is a verdict, which must stand even if the reader leaves early.
fn ignore_closed_pipe(written: std::io::Result<()>) -> std::io::Result<()> {
    written.or_else(|error| {
        if error.kind() == ErrorKind::BrokenPipe {
            Ok(())
        } else {
            Err(error)
        }
    })
}

fn code_parser() -> impl TypedValueParser<Value = Code> {
    let code_called = |text: String| {
        Code::ALL
            .iter()
            .copied()
            .find(|code| code.as_str() == text)
            .ok_or("no such code")
    };
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.as_str())).try_map(code_called)
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        Failure::Output(error)
    }
}
