//! Files from one text.
//!
//! A line `//- name` starts a file, `$0` is the cursor, and `$1` the end of a selection.

use nominal_ide::{
    FileId, FilePosition, FileRange, HintKind, Host, InlayHint, Language, Snapshot, TextEdit,
    TextRange, TextSize, Unsearched,
};

pub(crate) const TERM: &str = "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)\n";

/// A host with some files, and a selection in one of them.
pub(crate) struct Fixture {
    pub(crate) host: Host,
    /// The name and the id of each file, in the order of the text.
    pub(crate) files: Vec<(String, FileId)>,
    /// From `$0` to `$1`. With no marks, it is the start of the first file.
    pub(crate) selection: FileRange,
}

impl Fixture {
    /// Text before any `//-` is `main.nom`, which starts with `TERM`.
    pub(crate) fn new(text: &str) -> Fixture {
        Fixture::in_host(Host::default(), text)
    }

    pub(crate) fn in_host(mut host: Host, text: &str) -> Fixture {
        let text = if text.starts_with("//- ") {
            text.to_owned()
        } else {
            format!("//- main.nom\n{TERM}{text}")
        };

        let mut files = Vec::new();
        let mut selection = None;
        for part in text.split("//- ").skip(1) {
            let (name, marked) = part.split_once('\n').unwrap();
            let language = if name.ends_with(".lam") || name.ends_with(".lc") {
                Language::Lam
            } else {
                Language::Nom
            };
            let file = host.add_file(language);
            host.set_text(file, &marked.replace("$0", "").replace("$1", ""));
            if let Some(start) = marked.find("$0") {
                let end = marked.find("$1").map_or(start, |end| end - 2);
                selection = Some(FileRange {
                    file,
                    range: TextRange::new(size(start), size(end)),
                });
            }
            files.push((name.to_owned(), file));
        }

        let selection = selection.unwrap_or(FileRange {
            file: files[0].1,
            range: TextRange::default(),
        });
        let mut fixture = Fixture {
            host,
            files,
            selection,
        };
        fixture.link();
        fixture
    }

    /// Points each import at the file of that name.
    pub(crate) fn link(&mut self) {
        for &(_, file) in &self.files {
            let paths = self.host.import_paths(file).into_iter();
            let imports = paths
                .map(|path| (path.clone(), self.file_named(&path)))
                .collect();
            self.host.set_imports(file, imports);
        }
    }

    fn file_named(&self, path: &str) -> Result<FileId, String> {
        match self.files.iter().find(|(name, _)| name == path) {
            Some(&(_, file)) => Ok(file),
            None => Err("no such file".to_owned()),
        }
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        self.host.snapshot()
    }

    /// The file that holds the cursor.
    pub(crate) fn file(&self) -> FileId {
        self.selection.file
    }

    pub(crate) fn cursor(&self) -> FilePosition {
        FilePosition {
            file: self.selection.file,
            offset: self.selection.range.start(),
        }
    }

    pub(crate) fn text(&self, file: FileId) -> &str {
        self.host.source(file).text()
    }

    /// The inlay hints of one kind in all of the cursor's file.
    pub(crate) fn hints(&mut self, kind: HintKind) -> Vec<InlayHint> {
        let file = self.file();
        let whole = TextRange::up_to(TextSize::of(self.text(file)));
        self.snapshot().inlay_hints(
            FileRange { file, range: whole },
            &[kind],
            Unsearched::Search,
        )
    }

    /// Makes the edits, which must be in order and must not overlap.
    pub(crate) fn apply(&mut self, file: FileId, edits: &[TextEdit]) {
        assert!(
            edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()),
            "{edits:?}"
        );
        assert!(
            edits.is_sorted_by(|a, b| a.range.start() < b.range.start()),
            "clients differ on the order of {edits:?}"
        );

        for edit in edits.iter().rev() {
            self.host.edit(file, edit.range, &edit.text);
        }
        self.link();
    }

    /// The files in the form that they were given in, with `«»` around `places`.
    pub(crate) fn show(&self, places: &[FileRange]) -> String {
        let mut all = String::new();
        for (name, file) in &self.files {
            let mut marks = Vec::new();
            for place in places.iter().filter(|place| place.file == *file) {
                marks.push(insertion(place.range.start(), "«"));
                marks.push(insertion(place.range.end(), "»"));
            }
            marks.sort_by_key(|mark| mark.range.start());
            all += &format!("//- {name}\n{}", TextEdit::apply(&marks, self.text(*file)));
        }

        all.trim_start_matches(&format!("//- main.nom\n{TERM}"))
            .trim_start_matches("//- main.lam\n")
            .to_owned()
    }
}

pub(crate) fn insertion(offset: TextSize, text: &str) -> TextEdit {
    TextEdit {
        range: TextRange::empty(offset),
        text: text.into(),
    }
}

pub(crate) fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}
