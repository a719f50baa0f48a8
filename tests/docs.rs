//! The code in `README.md` and `docs/` does what the text says, and the links lead somewhere.
//!
//! | fence | meaning |
//! |---|---|
//! | `nom`, `lam` | a whole file, which is checked |
//! | `nom file=NAME` | the same, kept under that name for the page's later imports and commands |
//! | `nom continued` | more of the file before; a block with a `--!` is dropped by the next one |
//! | `console checked` | a line `$ nominal ..`, run on the page's files, and all that it prints |
//!
//! `--! code` marks each error and warning on its line. `--= text` states a result, and goes on
//! in any indented comment below it. Those of a block must be the last that `nominal eval` prints.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, repository};

#[test]
fn code_blocks_do_what_they_say() {
    let mut faults = Vec::new();
    for page in pages() {
        let mut reader = Reader {
            folder: Folder::with(&[]),
            file: String::new(),
            kept: String::new(),
        };
        for block in parse(&page).blocks {
            if let Err(fault) = reader.follow(&block) {
                faults.push(format!("{}:{}: {fault}", page.display(), block.line));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn relative_links_resolve() {
    let mut broken = Vec::new();
    for page in pages() {
        for link in links(&parse(&page).prose) {
            let (path, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if path.is_empty() {
                page.clone()
            } else {
                page.with_file_name(path)
            };
            let has_anchor = || {
                parse(&target)
                    .prose
                    .lines()
                    .filter_map(heading_anchor)
                    .any(|found| found == anchor)
            };
            if !target.exists() || !(anchor.is_empty() || has_anchor()) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}

/// The results that `--=` comments state, in order.
pub(crate) fn stated_results(source: &str) -> Vec<String> {
    source
        .replace("\n--    ", " ")
        .lines()
        .filter_map(|line| Some(line.split_once("--= ")?.1.trim().to_owned()))
        .collect()
}

/// The line and code of each `--!` mark, sorted.
fn marked(source: &str) -> Vec<(u64, &str)> {
    let mut marks = Vec::new();
    for (line, text) in (1..).zip(source.lines()) {
        marks.extend(
            text.split("--! ")
                .skip(1)
                .filter_map(|mark| Some((line, mark.split_whitespace().next()?))),
        );
    }
    marks.sort_unstable();
    marks
}

/// Someone who works through a page, with the files that they have typed in so far.
struct Reader {
    folder: Folder,
    file: String,
    /// What a `continued` block adds to.
    kept: String,
}

impl Reader {
    fn follow(&mut self, block: &Block) -> Result<(), String> {
        match block.fence.split_whitespace().collect::<Vec<_>>()[..] {
            [language @ ("nom" | "lam")] => self.start(&format!("example.{language}"), &block.text),
            ["nom" | "lam", "continued"] => self.extend(&block.text),
            ["nom" | "lam", option] if option.starts_with("file=") => {
                self.start(&option["file=".len()..], &block.text)
            }
            ["nom" | "lam", ..] => Err(format!("unknown fence `{}`", block.fence)),
            ["console", "checked"] => self.run(&block.text),
            _ => Ok(()),
        }
    }

    fn start(&mut self, file: &str, text: &str) -> Result<(), String> {
        self.file = file.to_owned();
        self.kept = text.to_owned();
        self.check(text, text)
    }

    fn extend(&mut self, text: &str) -> Result<(), String> {
        let source = format!("{}\n{text}", self.kept);
        if marked(text).is_empty() {
            self.kept.clone_from(&source);
        }
        self.check(&source, text)
    }

    /// Checks the current file, whose text is `source` and ends in `block`.
    fn check(&self, source: &str, block: &str) -> Result<(), String> {
        self.folder.write(&self.file, source);
        let found = self.folder.check(&self.file);
        let mut reported: Vec<_> = found
            .iter()
            .map(|it| (it["line"].as_u64().unwrap(), it["code"].as_str().unwrap()))
            .collect();
        reported.sort_unstable();
        let marks = marked(source);
        if reported != marks {
            return Err(format!(
                "expected {marks:?}, got\n{}",
                self.folder.run(&["check", &self.file]).stdout
            ));
        }
        let stated = stated_results(block);
        if stated.is_empty() {
            return Ok(());
        }
        let printed = self.folder.run(&["eval", &self.file]).stdout;
        let lines: Vec<String> = printed.lines().map(str::to_owned).collect();
        if lines.ends_with(&stated) {
            Ok(())
        } else {
            Err(format!(
                "expected the results to end in\n{}\ngot\n{printed}",
                stated.join("\n")
            ))
        }
    }

    fn run(&self, transcript: &str) -> Result<(), String> {
        let (command, expected) = transcript.split_once('\n').ok_or("the block is empty")?;
        let arguments = command
            .strip_prefix("$ nominal ")
            .ok_or("expected `$ nominal ..`")?;
        let output = self
            .folder
            .run(&arguments.split_whitespace().collect::<Vec<_>>());
        let printed = output.stdout + &output.stderr;
        if printed
            .trim_end()
            .lines()
            .map(str::trim_end)
            .eq(expected.lines().map(str::trim_end))
        {
            Ok(())
        } else {
            Err(format!("`{command}` prints\n{printed}"))
        }
    }
}

/// The Markdown files at the top of the repository and in `docs/`.
fn pages() -> Vec<PathBuf> {
    let folders = [repository().to_owned(), repository().join("docs")];
    let paths = folders
        .iter()
        .flat_map(|folder| fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect();
    pages.sort();
    pages
}

/// A Markdown file, split into its fenced blocks and the rest.
#[derive(Default)]
struct Page {
    blocks: Vec<Block>,
    prose: String,
}

struct Block {
    line: usize,
    /// What follows the opening backticks.
    fence: String,
    text: String,
}

fn parse(path: &Path) -> Page {
    let markdown =
        fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut page = Page::default();
    let mut lines = (1..).zip(markdown.lines());
    while let Some((line, text)) = lines.next() {
        if let Some(fence) = text.trim_start().strip_prefix("```") {
            let inside = lines.by_ref().take_while(|(_, text)| text.trim() != "```");
            let text = inside.flat_map(|(_, text)| [text, "\n"]).collect();
            page.blocks.push(Block {
                line,
                fence: fence.to_owned(),
                text,
            });
        } else {
            page.prose.extend([text, "\n"]);
        }
    }
    page
}

/// The targets of the relative links and images, outside code spans.
fn links(prose: &str) -> Vec<String> {
    let outside_code: String = prose.split('`').step_by(2).collect();
    let targets = outside_code
        .split("](")
        .skip(1)
        .filter_map(|rest| rest.split([')', ' ']).next());
    targets
        .filter(|target| !target.contains(':'))
        .map(str::to_owned)
        .collect()
}

/// The anchor that GitHub gives this line, if it is a heading.
fn heading_anchor(line: &str) -> Option<String> {
    let title = line
        .strip_prefix('#')?
        .trim_start_matches('#')
        .trim()
        .to_lowercase()
        .replace(' ', "-");
    Some(
        title
            .chars()
            .filter(|&c| c.is_alphanumeric() || c == '-' || c == '_')
            .collect(),
    )
}
