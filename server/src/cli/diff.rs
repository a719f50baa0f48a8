//! Changes to files as a unified diff that `git apply` takes.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, Change, ChangeTag};

use super::inputs::current_folder;
use super::terminal::tell;
use crate::files::{Encoding, Rewrite, encode, encoding_of, repository_of};

const CONTEXT_LINES: usize = 3;

/// After this long, a diff that is right but not the shortest will do.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) fn print(rewrites: &[Rewrite<'_>]) -> std::io::Result<()> {
    let current = current_folder();
    let base = base_folder(&current, rewrites);
    let mut output = std::io::stdout().lock();

    for rewrite in rewrites {
        let name = rewrite.path.strip_prefix(&base).unwrap_or(&rewrite.path);
        writeln!(
            output,
            "--- {}\n+++ {}",
            header("a", name),
            header("b", name)
        )?;

        // Git compares bytes, while a terminal shows UTF-8.
        let encoding = match encoding_of(&rewrite.path) {
            Some(encoding) if !output.is_terminal() => encoding,
            _ => Encoding::Utf8,
        };
        output.write_all(&encoded_hunks(rewrite, name, encoding))?;
    }

    if base != current {
        tell(&format!(
            "note: the paths start from {}, so apply the diff there",
            base.display()
        ));
    }
    Ok(())
}

/// Git takes no path that leaves the folder where it runs. This is the current one, if that holds
/// all the files.
fn base_folder(current: &Path, rewrites: &[Rewrite<'_>]) -> PathBuf {
    let holds_all = |folder: &Path| rewrites.iter().all(|it| it.path.starts_with(folder));
    if holds_all(current) {
        return current.to_owned();
    }

    let mut folders = rewrites[0].path.ancestors().skip(1);
    let common = folders.find(|folder| holds_all(folder)).unwrap_or(current);
    repository_of(common).unwrap_or(common).to_owned()
}

/// Git ends a name that has a space with a tab, and quotes one that has worse.
fn header(side: &str, name: &Path) -> String {
    let mut bytes = side.as_bytes().to_vec();
    for part in name {
        bytes.push(b'/');
        bytes.extend(part.as_encoded_bytes());
    }

    let needs_quotes = |c: char| c.is_control() || c == '"' || c == '\\';
    match str::from_utf8(&bytes) {
        Ok(text) if text.contains(needs_quotes) => quoted(&bytes),
        Ok(text) if text.contains(' ') => format!("{text}\t"),
        Ok(text) => text.to_owned(),
        Err(_) => quoted(&bytes),
    }
}

fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        if byte.is_ascii_graphic() && byte != b'"' && byte != b'\\' {
            text.push(char::from(byte));
        } else {
            text += &format!("\\{byte:03o}");
        }
    }
    text + "\""
}

/// In the file's own encoding where a diff can have that, and else in UTF-8, with a note.
fn encoded_hunks(rewrite: &Rewrite<'_>, name: &Path, encoding: Encoding) -> Vec<u8> {
    let mark = if encoding == Encoding::Utf8WithMark {
        "\u{feff}"
    } else {
        ""
    };
    let text = hunks(
        &[mark, rewrite.old].concat(),
        &[mark, &rewrite.new].concat(),
    );

    match encoding {
        Encoding::Utf8 | Encoding::Utf8WithMark => return text.into_bytes(),
        Encoding::Windows1252 if let Some(bytes) = encode(&text, encoding) => return bytes,
        Encoding::Windows1252 | Encoding::Utf16BigEndian | Encoding::Utf16LittleEndian => {}
    }
    let name = name.display();
    tell(&format!(
        "note: the diff of {name} is in UTF-8, and the file is not: it will not apply"
    ));
    text.into_bytes()
}

/// To git, only LF ends a line.
fn hunks(old: &str, new: &str) -> String {
    let old: Vec<&str> = old.split_inclusive('\n').collect();
    let new: Vec<&str> = new.split_inclusive('\n').collect();
    let deadline = Some(Instant::now() + PATIENCE);
    let operations = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);

    let mut text = String::new();
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        text += &format!("{}\n", UnifiedHunkHeader::new(&hunk));
        for operation in &hunk {
            for change in operation.iter_changes(&old, &new) {
                push_line(&mut text, &change);
            }
        }
    }
    text
}

fn push_line(text: &mut String, change: &Change<&str>) {
    text.push(match change.tag() {
        ChangeTag::Equal => ' ',
        ChangeTag::Delete => '-',
        ChangeTag::Insert => '+',
    });
    text.push_str(change.value());
    if !change.value().ends_with('\n') {
        text.push_str("\n\\ No newline at end of file\n");
    }
}
