//! `nominal fmt`. It needs only the syntax, so it follows no imports and analyses nothing.

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use ide::{Diagnostic, Parsed, Source, TextEdit};
use rayon::prelude::*;

use super::inputs::{cannot_read, source_files};
use super::outcome::{Failure, Outcome, Verdict, ignore_closed_pipe};
use super::terminal::{Excerpt, Mark, Report, tell};
use crate::files::{Rewrite, SourceFile, Unreadable, read_text, write_all};

/// What follows the name of the command.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search (honouring .gitignore)
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

/// What the formatter makes of one file.
struct Formatted {
    /// The old and the new text, if they differ.
    change: Option<(String, String)>,
    /// A message on each part that was left alone.
    complaints: Vec<String>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let files = source_files(&arguments.paths)?;
    let formatted: Vec<Result<Formatted, Failure>> = files.par_iter().map(format).collect();
    let formatted: Vec<Formatted> = formatted.into_iter().collect::<Result<_, _>>()?;

    let mut rewrites = Vec::new();
    for (file, Formatted { change, complaints }) in files.iter().zip(&formatted) {
        for complaint in complaints {
            tell(complaint);
        }
        if let Some((old, new)) = change {
            rewrites.push(Rewrite {
                path: file.real.clone(),
                old,
                new: new.clone(),
            });
            if arguments.check {
                ignore_closed_pipe(writeln!(std::io::stdout(), "{}", file.spelled.display()))?;
            }
        }
    }

    if !arguments.check {
        write_all(&rewrites).map_err(Failure::Message)?;
    }
    let all_parse = formatted.iter().all(|file| file.complaints.is_empty());
    Ok(Verdict::clean_if(
        all_parse && (rewrites.is_empty() || !arguments.check),
    ))
}

fn format(file: &SourceFile) -> Result<Formatted, Failure> {
    let (text, too_large) = match read_text(&file.real) {
        Ok(text) => (text, None),
        Err(Unreadable::TooLarge) => (String::new(), Some(Diagnostic::too_large())),
        Err(why) => return Err(cannot_read(&file.spelled, why)),
    };
    let parsed = Parsed::new(file.language, text);
    let errors = parsed.syntax_errors().into_iter().chain(too_large);
    let mut complaints: Vec<String> = errors
        .map(|error| complaint(file, parsed.source(), &error))
        .collect();

    let edits = parsed.format().unwrap_or_else(|misread| {
        let name = file.spelled.display();
        complaints.push(format!("{name} is not formatted: {misread}"));
        Vec::new()
    });
    let mut change = None;
    if !edits.is_empty() {
        let old = parsed.source().text();
        change = Some((old.to_owned(), TextEdit::apply(&edits, old)));
    }
    Ok(Formatted { change, complaints })
}

fn complaint(file: &SourceFile, source: &Source, error: &Diagnostic) -> String {
    let excerpt = Excerpt {
        name: file.spelled.display().to_string(),
        source,
        marks: vec![Mark {
            range: error.range,
            label: None,
        }],
    };
    let report = Report {
        level: Level::ERROR,
        code: Some(error.code.as_str()),
        message: &error.message,
        excerpts: vec![excerpt],
    };
    report.render()
}
