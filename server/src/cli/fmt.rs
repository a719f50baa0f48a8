//! `nominal fmt`

use std::io::Write;
use std::path::PathBuf;

use analysis::{Code, Stage};

use super::inputs::Inputs;
use super::{Failure, Outcome, ignore_closed_pipe, report};
use crate::files::write_all;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search (honouring .gitignore)
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut inputs = Inputs::load(&arguments.paths)?;
    let (snapshot, mut rewrites, mut all_parse) = (inputs.project.host.snapshot(), Vec::new(), true);
    for &file in &inputs.files {
        snapshot.advance(file, Stage::Static);
        let diagnostics = snapshot.diagnostics_so_far(file).into_iter().chain(inputs.too_large(file));
        for left_alone in diagnostics.filter(|it| matches!(it.code, Code::Syntax | Code::Limit)) {
            report::tell(&report::human(&inputs, file, &left_alone));
            all_parse = false;
        }
        let edits = snapshot.format(file, None);
        if !edits.is_empty() {
            rewrites.push(inputs.rewrite(file, &edits));
            if arguments.check {
                ignore_closed_pipe(writeln!(std::io::stdout(), "{}", inputs.name(file)))?;
            }
        }
    }
    if !arguments.check {
        write_all(&rewrites).map_err(Failure::Message)?;
    }
    Ok(all_parse && (rewrites.is_empty() || !arguments.check))
}
