//! `nominal rename`

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use annotate_snippets::Level;
use ide::{FilePosition, LineColumn, Refusal, Unit, counted};

use super::inputs::{Inputs, search};
use super::{Failure, Outcome, diff, report};
use crate::files::{canonical, left_out_warning, repository_of, write_all};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where the name is. Lines and columns count from 1, columns in characters
    #[arg(value_name = "FILE:LINE:COLUMN", value_parser = parse_place)]
    place: (PathBuf, LineColumn),
    /// The new name
    #[arg(value_name = "NEW")]
    new_name: String,
    /// Change the files, all or none, instead of printing a diff
    #[arg(long)]
    write: bool,
}

pub(super) fn run(
    Arguments {
        place: (path, place),
        new_name,
        write,
    }: &Arguments,
) -> Outcome {
    let mut inputs = Inputs::load_file(path)?;
    let (file, source) = (inputs.files[0], inputs.project.host.source(inputs.files[0]));
    let position = FilePosition {
        file,
        offset: source.offset(*place, Unit::Character),
    };
    if source.line_column(position.offset, Unit::Character) != *place {
        return refuse(
            &inputs,
            Refusal {
                reason: format!("{} has no such line and column", path.display()),
                place: None,
            },
        );
    }
    let home = inputs.project.host.snapshot().exporting_file(position);
    if let Some(home) = home {
        let folders = folders_to_search(
            path,
            [file, home]
                .into_iter()
                .filter_map(|it| inputs.project.path(it)),
        );
        let mut is_found = false;
        for folder in folders {
            let found = search(&folder)?;
            is_found |= found
                .iter()
                .any(|it| Some(it.real.as_path()) == inputs.project.path(home));
            inputs.add(found)?;
        }
        if !is_found {
            report::tell(&report::plain_warning(&left_out_warning(inputs.name(home))));
        }
        if let Some(reason) = inputs.project.obstacle_to_renaming() {
            return refuse(
                &inputs,
                Refusal {
                    reason,
                    place: None,
                },
            );
        }
    }
    let edits = match inputs.project.host.snapshot().rename(position, new_name) {
        Ok(edits) => edits,
        Err(refusal) => return refuse(&inputs, refusal),
    };
    let rewrites: Vec<_> = edits
        .iter()
        .map(|(&file, edits)| inputs.rewrite(file, edits))
        .collect();
    if *write {
        write_all(&rewrites).map_err(Failure::Message)?;
        let changed = counted(edits.values().map(Vec::len).sum(), "name");
        report::tell(&format!(
            "changed {changed} in {}",
            counted(edits.len(), "file")
        ));
        return Ok(true);
    }
    diff::print(&rewrites)?;
    Ok(true)
}

/// Where to look for the users of a name that is in `files`, each folder once and spelled from the current one.
fn folders_to_search<'a>(given: &Path, files: impl Iterator<Item = &'a Path>) -> Vec<PathBuf> {
    let current = canonical(Path::new("."));
    let spell = |folder: &Path| {
        Path::new(".").join(
            pathdiff::diff_paths(folder, &current)
                .as_deref()
                .unwrap_or(folder),
        )
    };
    let mut folders: Vec<PathBuf> = files
        .map(|file| spell(workspace_of(file, &current)))
        .collect();
    folders.extend(current_workspace(given, &current).map(spell));
    folders.sort();
    folders.dedup();
    folders
}

/// The repository of `file`, or else the current folder, or else its own.
fn workspace_of<'a>(file: &'a Path, current: &Path) -> &'a Path {
    // Below the root of the file system there is too much to search.
    let is_current = |folder: &&Path| *folder == current && folder.parent().is_some();
    let folder = repository_of(file).or_else(|| file.ancestors().find(is_current));
    folder.or(file.parent()).unwrap_or(file)
}

/// The project that the user is in, which may import a file from behind a link, from a submodule or from outside.
/// With no repository, only a relative path that leads out of the current folder suggests that this is a project.
fn current_workspace<'a>(given: &Path, current: &'a Path) -> Option<&'a Path> {
    let leads_out = given.is_relative() && !canonical(given).starts_with(current);
    repository_of(current).or(leads_out.then_some(current))
}

fn refuse(inputs: &Inputs, Refusal { reason, place }: Refusal) -> Outcome {
    let message = format!("cannot rename: {reason}");
    let text = place.map_or_else(
        || report::plain_error(&message),
        |it| report::annotated(inputs, Level::ERROR, None, &message, it, &[]),
    );
    report::tell(text.trim_end());
    Ok(false)
}

fn parse_place(text: &str) -> Result<(PathBuf, LineColumn), &'static str> {
    let from_zero = |number: &str| number.parse::<NonZeroU32>().map(|number| number.get() - 1);
    match text.rsplitn(3, ':').collect::<Vec<_>>()[..] {
        [column, line, path]
            if let (Ok(line), Ok(column)) = (from_zero(line), from_zero(column)) =>
        {
            Ok((path.into(), LineColumn { line, column }))
        }
        _ => Err("write a file, a line and a column, counted from 1, as in `lambda.nom:4:14`"),
    }
}
