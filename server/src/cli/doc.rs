//! `nominal doc`

use std::io::Write;
use std::path::{Path, PathBuf};

use ide::{Latex, Paper, Switches};

use super::inputs::Inputs;
use super::outcome::{Failure, Outcome, Verdict, ignore_closed_pipe};
use super::report;
use super::terminal::tell_warning;
use crate::files::{canonical, language_of};

/// What follows the name of the command.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .nom, .lam or .lc file
    file: PathBuf,
    /// [default: latex if the output ends in .tex, else html]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Make the LaTeX a whole document, and not definitions to \input
    #[arg(long)]
    standalone: bool,
    /// The width of the paper's text in points, which the LaTeX is broken to fit
    #[arg(long, value_name = "PT", default_value_t = Paper::ARTICLE_WIDTH, conflicts_with = "standalone")]
    #[arg(value_parser = clap::value_parser!(u16).range(150..=2000))]
    width: u16,
}

/// What a document is written in.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Html,
    Latex,
}

pub(super) fn run(arguments: &Arguments, switches: Switches) -> Outcome {
    let mut inputs = Inputs::load_file(&arguments.file, switches)?;
    let output = arguments.output.as_deref();
    if let Some(path) = output.filter(|it| is_source(it, &arguments.file)) {
        return Err(Failure::Message(format!(
            "will not write a document over the source file {}",
            path.display()
        )));
    }

    let snapshot = inputs.project.host.snapshot();
    // This searches the properties, on all cores.
    let is_clean = report::tell_all(&inputs, &snapshot);
    let file = inputs.files[0];
    let title = arguments
        .file
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let is_tex = output.is_some_and(|it| it.extension().is_some_and(|it| it == "tex"));
    let text = match (arguments.format, is_tex) {
        (Some(Format::Html), _) | (None, false) => snapshot.html_page(file, &title),
        (Some(Format::Latex), _) | (None, true) => {
            let paper = if arguments.standalone {
                Paper::Standalone { title: &title }
            } else {
                Paper::Figures {
                    width: arguments.width,
                }
            };
            let latex = snapshot.latex(file, paper);
            tell_losses(&latex);
            latex.text
        }
    };

    match output {
        Some(path) => std::fs::write(path, text)
            .map_err(|why| Failure::Message(format!("cannot write {}: {why}", path.display())))?,
        None => ignore_closed_pipe(std::io::stdout().write_all(text.as_bytes()))?,
    }
    Ok(Verdict::clean_if(is_clean))
}

fn tell_losses(latex: &Latex) {
    if !latex.missing.is_empty() {
        let first = latex.missing.iter().take(20);
        let missing: Vec<String> = first.map(|it| it.escape_debug().to_string()).collect();
        let missing = missing.join(" ");
        tell_warning(&format!(
            "LaTeX has no command for {missing}: each is shown by its number"
        ));
    }
    for signs in &latex.alike {
        tell_warning(&format!(
            "LaTeX sets these signs alike: {}",
            signs.join(" ")
        ));
    }
}

fn is_source(output: &Path, input: &Path) -> bool {
    language_of(output).is_some() || canonical(output) == canonical(input)
}
