//! The manual's section on each diagnostic code, which the binary carries with it.

use std::path::PathBuf;
use std::sync::OnceLock;

use ide::Code;

const MANUAL: &str = include_str!(concat!("../", env!("CARGO_PKG_README")));

pub(crate) fn explanation(code: Code) -> Option<String> {
    let heading = format!("`{}`", code.as_str());
    let section = MANUAL
        .split("\n## ")
        .find(|section| section.starts_with(&heading))?;
    Some(format!("# {}\n", section.trim_end()))
}

/// A file that holds the explanation, for an editor to link to. It is written to the user's cache when first needed.
pub(crate) fn page(code: Code) -> Option<PathBuf> {
    static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();
    let name = |code: Code| format!("{}.md", code.as_str());
    let folder = FOLDER.get_or_init(|| {
        let variable = |name: &str| {
            std::env::var_os(name)
                .map(PathBuf::from)
                .filter(|path| path.is_absolute())
        };
        let cache = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
        let folder = cache
            .or_else(|| Some(variable("HOME")?.join(".cache")))?
            .join("nominal")
            .join("diagnostics");
        std::fs::create_dir_all(&folder).ok()?;
        for &code in Code::ALL {
            let (path, text) = (folder.join(name(code)), explanation(code)?);
            if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
                std::fs::write(path, text).ok()?;
            }
        }
        Some(folder)
    });
    Some(folder.as_ref()?.join(name(code)))
}
