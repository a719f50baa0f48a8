//! Changes to files as a unified diff that `git apply` takes.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use similar::{Algorithm, ChangeTag};

use super::report;
use crate::files::{Encoding, Rewrite, canonical, encode, encoding_of, repository_of};

const CONTEXT_LINES: usize = 3;

pub(super) fn print(rewrites: &[Rewrite<'_>]) -> std::io::Result<()> {
    let current = canonical(Path::new("."));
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
        let encoding = encoding_of(&rewrite.path)
            .filter(|_| !output.is_terminal())
            .unwrap_or(Encoding::Utf8);
        let mark = if encoding == Encoding::Utf8WithMark {
            "\u{feff}"
        } else {
            ""
        };
        let text = hunks(
            &[mark, rewrite.old].concat(),
            &[mark, &rewrite.new].concat(),
        );
        let bytes = match encoding {
            Encoding::Utf8 | Encoding::Utf8WithMark => Some(text.clone().into_bytes()),
            Encoding::Windows1252 => encode(&text, encoding),
            Encoding::Utf16 { .. } => None,
        };
        if bytes.is_none() {
            report::tell(&format!(
                "note: the diff of {} is in UTF-8, and the file is not: it will not apply",
                name.display()
            ));
        }
        output.write_all(&bytes.unwrap_or(text.into_bytes()))?;
    }
    if base != current {
        report::tell(&format!(
            "note: the paths start from {}, so apply the diff there",
            base.display()
        ));
    }
    Ok(())
}

/// Git takes no path that leaves the folder where it runs. This is the current one, if that holds all the files.
fn base_folder(current: &Path, rewrites: &[Rewrite<'_>]) -> PathBuf {
    let holds_all = |folder: &&Path| {
        rewrites
            .iter()
            .all(|rewrite| rewrite.path.starts_with(folder))
    };
    let Some(first) = rewrites.first().filter(|_| !holds_all(&current)) else {
        return current.to_owned();
    };
    let common = first
        .path
        .ancestors()
        .skip(1)
        .find(holds_all)
        .unwrap_or(current);
    repository_of(common).unwrap_or(common).to_owned()
}

/// Git ends a name that has a space with a tab, and quotes one that has worse.
fn header(side: &str, name: &Path) -> String {
    let names: Vec<&[u8]> = [side.as_bytes()]
        .into_iter()
        .chain(name.iter().map(|it| it.as_encoded_bytes()))
        .collect();
    let bytes = names.join(&b'/');
    match str::from_utf8(&bytes) {
        Ok(text) if !text.contains(|c: char| c.is_control() || c == '"' || c == '\\') => {
            format!("{text}{}", if text.contains(' ') { "\t" } else { "" })
        }
        _ => {
            let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'"' && byte != b'\\';
            let escape = |&byte: &u8| {
                if is_plain(byte) {
                    char::from(byte).to_string()
                } else {
                    format!("\\{byte:03o}")
                }
            };
            format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
        }
    }
}

/// To git, only LF ends a line.
fn hunks(old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<&str>>());
    let deadline = Instant::now() + Duration::from_secs(1);
    let operations =
        similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
    let mut text = String::new();
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        text += &format!("{}\n", similar::udiff::UnifiedHunkHeader::new(&hunk));
        for change in hunk
            .iter()
            .flat_map(|operation| operation.iter_changes(&old, &new))
        {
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
    }
    text
}
