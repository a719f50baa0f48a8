//! The command line.

mod check;
mod diff;
mod doc;
mod eval;
mod fmt;
mod graph;
mod inputs;
mod outcome;
mod rename;
mod report;
mod terminal;
mod test;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, Subcommand};
use ide::{Code, Switch, Switches};

use outcome::{Failure, Outcome, Verdict};

const EXAMPLES: &str = "\
Examples:
  nominal check examples                 Report errors and warnings in a folder
  nominal test examples/stlc_rules.nom   Attack each lemma for five seconds
  nominal eval examples/church.lam       Print the normal form of each term
  nominal doc examples/stlc_rules.nom    Typeset the rules as a page
  nominal rename lambda.nom:4:14 y       Show a safe rename as a diff
  nominal explain may-escape             Explain a diagnostic

Exit status: 0; 1 for errors in the input, a refused rename or a missing result; \
2 for bad usage or I/O.";

/// A language server and checker for terms with binders (.nom) and for the λ-calculus (.lam, .lc)
#[derive(Parser)]
#[command(name = "nominal", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How to read λ files: digits as Church numerals, each letter as a name, and names before
    /// their definitions
    #[arg(long, global = true, value_name = "SWITCHES", value_delimiter = ',')]
    #[arg(value_parser = switch_parser())]
    dialect: Vec<Switch>,
}

/// The doc comment of each variant is its help text.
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
    /// Run every `assert`, and search each property for longer, on all cores
    #[command(after_help = "Example:\n  nominal test --seconds 60 --format junit lemmas.nom")]
    Test(test::Arguments),
    /// Print one line for each `eval`, `unify`, `query`, bare λ-term or proof
    #[command(after_help = "Example:\n  nominal eval --quiet --fuel 0 factorial.lam")]
    Eval(eval::Arguments),
    /// Typeset a file's grammars, rules, lemmas and derivations, as HTML or LaTeX
    #[command(after_help = "Example:\n  nominal doc typing.nom --format latex --output typing.tex")]
    Doc(doc::Arguments),
    /// Draw what a term reduces to
    #[command(after_help = "Example:\n  nominal graph church.lam 'plus one one' --format svg")]
    Graph(graph::Arguments),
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

pub(crate) fn run() -> ExitCode {
    let Arguments { command, dialect } = Arguments::parse();
    let switches: Switches = dialect.into_iter().collect();
    let outcome = match command {
        Command::Lsp { .. } => serve(switches),
        Command::Check(arguments) => check::run(&arguments, switches),
        Command::Test(arguments) => test::run(&arguments, switches),
        Command::Eval(arguments) => eval::run(&arguments, switches),
        Command::Doc(arguments) => doc::run(&arguments, switches),
        Command::Graph(arguments) => graph::run(&arguments, switches),
        Command::Rename(arguments) => rename::run(&arguments, switches),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Explain { code } => explain(code),
        Command::Completions { shell } => completions(shell),
    };

    let message = match outcome {
        Ok(Verdict::Clean) => return ExitCode::SUCCESS,
        Ok(Verdict::Faulty) => return ExitCode::from(1),
        // Whoever was reading has seen enough.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => error.to_string(),
        Err(Failure::Message(message)) => message,
    };
    terminal::tell_error(&message);
    ExitCode::from(2)
}

fn serve(switches: Switches) -> Outcome {
    let Err(error) = crate::lsp::serve(switches);
    Err(Failure::Output(error))
}

fn explain(code: Code) -> Outcome {
    let text = crate::explain::explanation(code).unwrap_or_default();
    std::io::stdout().write_all(text.as_bytes())?;
    Ok(Verdict::Clean)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "nominal", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(Verdict::Clean)
}

fn code_parser() -> impl TypedValueParser<Value = Code> {
    let code_called = |text: String| {
        let mut codes = Code::ALL.iter().copied();
        codes
            .find(|code| code.as_str() == text)
            .ok_or("no such code")
    };
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.as_str())).try_map(code_called)
}

fn switch_parser() -> impl TypedValueParser<Value = Switch> {
    let switch_called = |name: String| Switch::called(&name).ok_or("no such switch");
    PossibleValuesParser::new(Switch::ALL.map(Switch::name)).try_map(switch_called)
}
