//! Files from one text. A line `//- name` starts a file, `$0` is the cursor, and `$1` the end of a selection.

use nominal_ide::{
    FileId, FilePosition, FileRange, Host, Language, Snapshot, TextEdit, TextRange, TextSize,
};

pub(crate) const TERM: &str = "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)\n";

pub(crate) struct Fixture {
    pub(crate) host: Host,
    pub(crate) files: Vec<(String, FileId)>,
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
        let (mut files, mut selection) = (Vec::new(), None);
        for (name, marked) in text
            .split("//- ")
            .skip(1)
            .map(|part| part.split_once('\n').unwrap())
        {
            let file = host.add_file(if name.ends_with(".lam") {
                Language::Lam
            } else {
                Language::Nom
            });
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

    pub(crate) fn link(&mut self) {
        for &(_, file) in &self.files {
            let target = |path: &str| {
                self.files
                    .iter()
                    .find(|(name, _)| name == path)
                    .map(|it| it.1)
                    .ok_or("no such file".to_owned())
            };
            let imports = self
                .host
                .import_paths(file)
                .into_iter()
                .map(|path| (path.clone(), target(&path)))
                .collect();
            self.host.set_imports(file, imports);
        }
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        self.host.snapshot()
    }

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

    pub(crate) fn apply(&mut self, file: FileId, edits: &[TextEdit]) {
        assert!(
            edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()),
            "{edits:?}"
        );
        assert!(
            edits.is_sorted_by(|a, b| a.range.start() < b.range.start()),
            "clients differ on the order of {edits:?}"
        );
        edits
            .iter()
            .rev()
            .for_each(|edit| self.host.edit(file, edit.range, &edit.text));
        self.link();
    }

    /// The files in the form that they were given in, with `«»` around `places`.
    pub(crate) fn show(&self, places: &[FileRange]) -> String {
        let show = |(name, file): &(String, FileId)| {
            let edges = places
                .iter()
                .filter(|it| it.file == *file)
                .flat_map(|it| [(it.range.start(), "«"), (it.range.end(), "»")]);
            let mut marks: Vec<_> = edges
                .map(|(at, mark)| TextEdit {
                    range: TextRange::empty(at),
                    text: mark.into(),
                })
                .collect();
            marks.sort_by_key(|mark| mark.range.start());
            format!("//- {name}\n{}", TextEdit::apply(&marks, self.text(*file)))
        };
        let all: String = self.files.iter().map(show).collect();
        all.trim_start_matches(&format!("//- main.nom\n{TERM}"))
            .trim_start_matches("//- main.lam\n")
            .to_owned()
    }
}

pub(crate) fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}
