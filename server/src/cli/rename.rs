//! `nominal rename`

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use annotate_snippets::Level;
use ide::{
    FileId, FilePosition, FileRange, Language, LineColumn, Renamed, Switches, Unit, counted,
};

use super::inputs::{Inputs, current_folder, search};
use super::outcome::{Failure, Outcome, Verdict};
use super::terminal::{Report, tell, tell_error, tell_warning};
use super::{diff, report};
use crate::files::{SourceFile, canonical, left_out_warning, repository_of, write_all};

/// What follows the name of the command.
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

pub(super) fn run(arguments: &Arguments, switches: Switches) -> Outcome {
    let (path, place) = &arguments.place;
    let mut inputs = Inputs::load_file(path, switches)?;
    let file = inputs.files[0];
    let source = inputs.project.host.source(file);
    let offset = source.offset(*place, Unit::Character);
    if source.line_column(offset, Unit::Character) != *place {
        let reason = format!("{} has no such line and column", path.display());
        return Ok(refuse(&inputs, &reason, None));
    }

    let position = FilePosition { file, offset };
    // The files that import a λ file may give it switches, and so decide what its names are.
    let is_lam = inputs.project.host.language(file) == Language::Lam;
    let is_file_found = is_lam && load_users(&mut inputs, path, file)?;
    let home = inputs.project.host.snapshot().exporting_file(position);
    if let Some(home) = home {
        let is_home_found = if is_lam && home == file {
            is_file_found
        } else {
            load_users(&mut inputs, path, home)?
        };
        if !is_home_found {
            tell_warning(&left_out_warning(inputs.name(home)));
        }
        if let Some(reason) = inputs.project.obstacle_to_renaming(home) {
            return Ok(refuse(&inputs, &reason, None));
        }
    }

    let Renamed { edits, note } = match inputs
        .project
        .host
        .snapshot()
        .rename(position, &arguments.new_name)
    {
        Ok(renamed) => renamed,
        Err(refusal) => return Ok(refuse(&inputs, &refusal.reason, refusal.place)),
    };
    let rewrites: Vec<_> = edits
        .iter()
        .map(|(&file, edits)| inputs.rewrite(file, edits))
        .collect();

    if arguments.write {
        write_all(&rewrites).map_err(Failure::Message)?;
        let names = counted(edits.values().map(Vec::len).sum(), "name");
        tell(&format!(
            "changed {names} in {}",
            counted(edits.len(), "file")
        ));
    } else {
        diff::print(&rewrites)?;
    }
    if let Some(note) = note {
        tell(&format!("note: {}", note.text));
    }
    Ok(Verdict::Clean)
}

/// Adds the files that may use a name which `home` declares, and says whether `home` would be among
/// them. `given` is the path on the command line.
fn load_users(inputs: &mut Inputs, given: &Path, home: FileId) -> Result<bool, Failure> {
    let language = inputs.project.host.language(home);
    let mut is_home_found = inputs.project.path(home).is_none();
    for folder in folders_to_search(inputs, given, home) {
        let mut found = search(&folder)?;
        found.files.append(&mut found.passed_over);
        found.files.retain(|file| file.language == language);

        let is_home = |file: &SourceFile| Some(file.real.as_path()) == inputs.project.path(home);
        is_home_found |= found.files.iter().any(is_home);
        inputs.add(found.files)?;
    }
    Ok(is_home_found)
}

/// Each folder once, spelled from the current one.
fn folders_to_search(inputs: &Inputs, given: &Path, home: FileId) -> Vec<PathBuf> {
    let current = current_folder();
    let mut folders = Vec::from_iter(current_workspace(given, &current));
    for file in [inputs.files[0], home] {
        folders.extend(
            inputs
                .project
                .path(file)
                .map(|path| workspace_of(path, &current)),
        );
    }

    let spell = |folder: &Path| match pathdiff::diff_paths(folder, &current) {
        Some(relative) => Path::new(".").join(relative),
        None => folder.to_owned(),
    };
    let mut spelled: Vec<PathBuf> = folders.into_iter().map(spell).collect();
    spelled.sort();
    spelled.dedup();
    spelled
}

/// The repository of `file`, or else the current folder, or else its own.
fn workspace_of<'a>(file: &'a Path, current: &Path) -> &'a Path {
    // Below the root of the file system there is too much to search.
    let is_current = |folder: &&Path| *folder == current && folder.parent().is_some();
    let folder = repository_of(file).or_else(|| file.ancestors().find(is_current));
    folder.or(file.parent()).unwrap_or(file)
}

/// The project that the user is in, which may import a file from behind a link, from a submodule or
/// from outside. With no repository, only a relative path that leads out of the current folder
/// suggests that this is a project.
fn current_workspace<'a>(given: &Path, current: &'a Path) -> Option<&'a Path> {
    if let Some(repository) = repository_of(current) {
        return Some(repository);
    }
    if given.is_relative() && !canonical(given).starts_with(current) {
        return Some(current);
    }
    None
}

fn refuse(inputs: &Inputs, reason: &str, place: Option<FileRange>) -> Verdict {
    let message = &format!("cannot rename: {reason}");
    match place {
        Some(place) => {
            let report = Report {
                level: Level::ERROR,
                code: None,
                message,
                excerpts: report::excerpts(inputs, place, &[]),
            };
            tell(report.render().trim_end());
        }
        None => tell_error(message),
    }
    Verdict::Faulty
}

fn parse_place(text: &str) -> Result<(PathBuf, LineColumn), &'static str> {
    let from_zero = |number: &str| number.parse::<NonZeroU32>().map(|number| number.get() - 1);
    if let Some((rest, column)) = text.rsplit_once(':')
        && let Some((path, line)) = rest.rsplit_once(':')
        && let Ok(line) = from_zero(line)
        && let Ok(column) = from_zero(column)
    {
        return Ok((path.into(), LineColumn { line, column }));
    }
    Err("write a file, a line and a column, counted from 1, as in `lambda.nom:4:14`")
}
