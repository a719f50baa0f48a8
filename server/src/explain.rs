//! The manual's section on each diagnostic code, which the binary carries with it.

use std::path::PathBuf;
use std::sync::OnceLock;

use ide::Code;

use crate::files::cache_folder;

const MANUAL: &str = include_str!(concat!("../", env!("CARGO_PKG_README")));

pub(crate) fn explanation(code: Code) -> Option<String> {
    let heading = format!("`{}`", code.as_str());
    let section = MANUAL
        .split("\n## ")
        .find(|section| section.starts_with(&heading))?;

    let mut text = format!("# {}\n", without_links(section.trim_end()));
    if section.contains("--! ") {
        text += "\nThe comment `--!` names the diagnostic on its line.\n";
    }
    Some(text)
}

/// The rest of the manual is not at hand, so a link only says where to look.
fn without_links(section: &str) -> String {
    let mut text = String::new();
    let mut rest = section;
    while let Some((before, after)) = rest.split_once("](")
        && let Some((target, after)) = after.split_once(')')
    {
        let page = target.split('#').next().unwrap_or_default();
        match before.rsplit_once('[') {
            Some((before, words)) if page.ends_with(".md") => {
                text += &format!("{before}{words} (`docs/{page}`)");
            }
            _ => text += &format!("{before}]({target})"),
        }
        rest = after;
    }
    text + rest
}

/// A file that holds the explanation, for an editor to link to. It is written to the user's cache
/// when first needed.
pub(crate) fn page(code: Code) -> Option<PathBuf> {
    static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();

    let folder = FOLDER.get_or_init(write_pages).as_ref()?;
    Some(folder.join(page_name(code)))
}

fn page_name(code: Code) -> String {
    format!("{}.md", code.as_str())
}

/// Gives the folder that they are in.
fn write_pages() -> Option<PathBuf> {
    let folder = cache_folder()?.join("diagnostics");
    std::fs::create_dir_all(&folder).ok()?;

    for &code in Code::ALL {
        let path = folder.join(page_name(code));
        let text = explanation(code)?;
        if !std::fs::read_to_string(&path).is_ok_and(|old| old == text) {
            std::fs::write(path, text).ok()?;
        }
    }
    Some(folder)
}
