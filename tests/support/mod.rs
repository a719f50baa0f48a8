//! A folder of files to run the binary in.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_nominal");

/// The root of the repository.
pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A temporary folder, which goes when this is dropped.
pub(crate) struct Folder {
    _keep: tempfile::TempDir,
    pub(crate) root: PathBuf,
}

/// How a run of the binary ended, and what it printed.
#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Folder {
        let keep = tempfile::Builder::new()
            .prefix("nominal")
            .tempdir()
            .unwrap();
        let folder = Folder {
            root: dunce::canonicalize(keep.path()).unwrap(),
            _keep: keep,
        };
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.root.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Ran {
        run_in(&self.root, arguments)
    }

    /// What `nominal check --format json` says of `path`.
    pub(crate) fn check(&self, path: &str) -> Vec<Value> {
        let ran = self.run(&["check", "--format", "json", path]);
        let found: Vec<Value> = ran
            .stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        assert_eq!(
            ran.status,
            i32::from(found.iter().any(|it| it["severity"] == "error")),
            "{ran:?}"
        );
        found
    }

    /// Checks that the errors and warnings of the file are those that its `--! code` comments name,
    /// line by line.
    pub(crate) fn check_marked(&self, path: &str) {
        let text = std::fs::read_to_string(self.root.join(path)).unwrap();
        let mut wanted = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            for mark in line.split("--! ").skip(1) {
                wanted.push((number, mark.split_whitespace().next().unwrap()));
            }
        }

        let found = self.check(path);
        let mut got: Vec<(u64, &str)> = found
            .iter()
            .map(|it| (it["line"].as_u64().unwrap(), it["code"].as_str().unwrap()))
            .collect();

        wanted.sort_unstable();
        got.sort_unstable();
        assert_eq!(
            got,
            wanted,
            "in {path}:\n{text}\n{}",
            self.run(&["check", path]).stdout
        );
    }
}

pub(crate) fn run_in(folder: &Path, arguments: &[&str]) -> Ran {
    let output = Command::new(BINARY)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran {
        status: output
            .status
            .code()
            .unwrap_or_else(|| panic!("killed: {stderr}")),
        stdout,
        stderr,
    }
}
