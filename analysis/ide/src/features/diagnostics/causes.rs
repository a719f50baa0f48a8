//! What the rest of a λ file says about a problem in one item: above all, why a name is free.
//!
//! This is looked up whenever a problem is shown, so that no item's query depends on its whole file.

use std::cell::OnceCell;

use hir::body::{is_numeral, is_run_of_letters};
use hir::{Decl, FileId, Item, Key};
use rustc_hash::FxHashMap;
use semantics::{Code, Fix, Problem, Semantics};
use syntax::comments::{hash_import_path, is_command, preprocessor_name, request_for};
use syntax::{Switch, TextRange};

use crate::diagnostic::Diagnostic;

/// Words that start a definition in other interpreters. Here each is the name that is defined.
const DEFINING_WORDS: [&str; 10] = [
    "def", "define", "defn", "val", "var", "const", "fun", "fn", "rec", "letrec",
];

/// Comments and commands that start so read another file, in some interpreter.
const LOADING_WORDS: [&str; 5] = ["#import", "#include", ":load", ":l", ":import"];

/// How many binders before a free name, and how many definitions by one such word, are looked at.
const MOST_SEARCHED: usize = 256;

/// Finds the causes of the problems of one file.
pub(super) struct Causes<'a> {
    sema: &'a Semantics,
    file: FileId,
    unread: OnceCell<Unread<'a>>,
}

/// What the comments of a file, and of its imports, may have been meant to bring.
#[derive(Default)]
struct Unread<'a> {
    /// Each name, with the cause of its being free.
    definitions: FxHashMap<&'a str, &'static str>,
    /// The first line that looks like an import.
    import: Option<&'a str>,
}

impl<'a> Causes<'a> {
    pub(super) fn new(sema: &'a Semantics, file: FileId) -> Causes<'a> {
        let unread = OnceCell::new();
        Causes { sema, file, unread }
    }

    /// `problem` as it is to be shown, unless the file shows that it is none.
    pub(super) fn complete(&self, item: Item, problem: &Problem) -> Option<Problem> {
        let mut problem = problem.clone();
        match problem.fix.clone() {
            Some(Fix::MayHide(name)) => {
                let own = self.sema.linked(item).own_decls().next();
                let own = own.filter(|own| own.key(self.sema.db()).name == name);
                let place = self.sema.workspace().place(item);
                let link = self
                    .sema
                    .workspace()
                    .resolve_at(place, &Key::value(name), own);
                let earlier = link.decl().filter(|it| !self.is_after(it.item, item))?;
                let range = earlier.range(self.sema.db());
                Some(problem.with_related(earlier.item, range, "the earlier one is here"))
            }
            Some(Fix::Free(name)) => {
                self.explain_free_name(item, &name, &mut problem);
                Some(problem)
            }
            _ => Some(problem),
        }
    }

    /// The hints on the commands of another interpreter.
    pub(super) fn skipped_commands(&self) -> Vec<Diagnostic> {
        if !self.sema.file(self.file).dialect().has_commands() {
            return Vec::new();
        }
        let commands = self
            .comments(self.file)
            .filter(|(_, text)| is_command(text));
        let hint = |(range, _)| Diagnostic {
            code: Code::Dialect,
            range,
            message: "this looks like a command of another interpreter, and is skipped".to_owned(),
            related: Vec::new(),
        };
        commands.map(hint).collect()
    }

    fn explain_free_name(&self, item: Item, name: &str, problem: &mut Problem) {
        let cause = if let Some(&cause) = self.unread().definitions.get(name) {
            cause.to_owned()
        } else if let Some(sign) = self.foreign_comment_sign(item, problem.range) {
            format!("`{sign}` starts no comment, but `--` does")
        } else if let Some(word) = self.defining_word_before(name) {
            format!("`{word} {name} = ..` defines `{word}`: leave out that word")
        } else if self.may_be_in_comment(item) {
            "if `;` was meant to start a comment, add a line such as `;; comments`".to_owned()
        } else if let Some(switch) = self.switch_for(item, name, problem.range) {
            problem.fix = Some(Fix::Ask(switch));
            let effect = match switch {
                Switch::Numerals => "to read digits as Church numerals",
                Switch::Letters => "to read each letter as a name",
                Switch::Forward => "to let it mean its definition further down",
            };
            format!("{effect}, add the comment `{}`", request_for(switch))
        } else if is_numeral(name) {
            format!("a numeral is at most {}", i64::MAX)
        } else if let Some(line) = self.unread().import {
            format!("`{line}` reads no file; write `import \"path\"`")
        } else {
            return;
        };

        let has_advice = !problem.message.ends_with("is free");
        problem.message += if has_advice { "; or, " } else { ": " };
        problem.message += &cause;
    }

    /// The switch that is off, and would give a meaning to the free `name` at `range`.
    fn switch_for(&self, item: Item, name: &str, range: TextRange) -> Option<Switch> {
        let file = self.sema.file(self.file);
        let index_of = |item: Item| self.sema.workspace().place(item).index;
        let is_ahead = |later: Item| {
            self.is_after(later, item) && file.is_open_at(index_of(item), index_of(later))
        };

        let declarations = file.declarations(&Key::value(name));
        let switch = if declarations.iter().rev().any(|it| is_ahead(it.item)) {
            Switch::Forward
        } else if is_numeral(name) {
            Switch::Numerals
        } else if declarations.is_empty() && self.has_bound_letters(item, name, range) {
            Switch::Letters
        } else {
            return None;
        };
        Some(switch).filter(|&it| !file.dialect().switches.has(it))
    }

    /// Whether `name` is small letters, each of which would be bound or defined on its own.
    fn has_bound_letters(&self, item: Item, name: &str, range: TextRange) -> bool {
        let body = self.sema.body(item);
        let nearby = body.locals_before(range.start()).rev().take(MOST_SEARCHED);
        let around = nearby.filter(|&it| body.is_in_scope(it, range));
        let may_split = |word: &str| word.chars().count() == 1 || is_run_of_letters(word);
        let binders = around.map(|it| body[it].name.as_str());
        let binders: String = binders.filter(|it| may_split(it)).collect();

        name.chars().all(|letter| {
            let key = Key::value(letter.to_string());
            let is_defined = || self.sema.workspace().resolve(item, &key).decl().is_some();
            letter.is_lowercase() && (binders.contains(letter) || is_defined())
        })
    }

    /// The `def` of `def name = ..`.
    fn defining_word_before(&self, name: &str) -> Option<&'static str> {
        let file = self.sema.file(self.file);
        DEFINING_WORDS.into_iter().find(|&word| {
            let key = Key::value(word);
            let decls = file.declarations(&key);
            let is_never_used = || file.mentioning(&key).nth(decls.len()).is_none();
            let starts_with_name = |decl: &Decl| {
                let body = self.sema.body(decl.item);
                body.lambda_parameters()
                    .next()
                    .is_some_and(|it| body[it].name == name)
            };
            decls.iter().take(MOST_SEARCHED).any(starts_with_name) && is_never_used()
        })
    }

    /// Whether `item` is a bare term of several words that follows a `;` on its line.
    fn may_be_in_comment(&self, item: Item) -> bool {
        let outline = self.sema.outline(item);
        let start = self.sema.locate(item, outline.range).range.start();
        let before = &self.sema.file(self.file).source().text()[..start.into()];
        let mut free = self
            .sema
            .linked(item)
            .links
            .values()
            .filter(|it| it.is_free());
        before.trim_end_matches([' ', '\t']).ends_with(';')
            && outline.declarations.is_empty()
            && free.nth(1).is_some()
    }

    fn is_after(&self, item: Item, other: Item) -> bool {
        let [place, other] = [item, other].map(|it| self.sema.workspace().place(it));
        place.file == other.file && place.index > other.index
    }

    /// The `%` or `(*` that the line of `range` starts with, unless that is a name.
    fn foreign_comment_sign(&self, item: Item, range: TextRange) -> Option<&'static str> {
        let source = self.sema.file(self.file).source();
        let start = self.sema.locate(item, range).range.start();
        let line = source.text()[source.line(source.line_of(start))].trim_start();
        let sign = ["%", "(*"].into_iter().find(|&it| line.starts_with(it))?;
        let key = Key::value(sign.trim_start_matches('('));
        self.sema
            .workspace()
            .resolve(item, &key)
            .is_free()
            .then_some(sign)
    }

    fn unread(&self) -> &Unread<'a> {
        self.unread.get_or_init(|| {
            let mut unread = Unread::default();
            for id in self.sema.workspace().with_imported([self.file]) {
                let file = self.sema.file(id);
                if file.is_surely_plain() {
                    continue;
                }

                let is_followed = |comment: &str| {
                    let path = hash_import_path(comment).map(|(_, it)| it.trim_matches('"'));
                    path.and_then(|it| file.import_target(it))
                        .is_some_and(Result::is_ok)
                };
                for (_, comment) in self.comments(id).filter(|(_, it)| !is_followed(it)) {
                    unread.add(comment);
                }
            }
            unread
        })
    }

    fn comments(&self, file: FileId) -> impl Iterator<Item = (TextRange, &'a str)> + use<'a> {
        let file = self.sema.file(file);
        let text = file.source().text();
        let comments = file.dialect().comments(text);
        comments.map(move |it| (it.range(), &text[it.start..it.end]))
    }
}

impl<'a> Unread<'a> {
    fn add(&mut self, comment: &'a str) {
        if let Some(name) = preprocessor_name(comment) {
            let cause = "a `#define` would give it, so this file needs the C preprocessor";
            self.definitions.insert(name, cause);
        } else if let Some((head, _)) = comment.strip_prefix(';').and_then(|it| it.split_once('='))
        {
            let cause = "its definition is in a comment, as `;` starts those in this file";
            self.definitions
                .extend(head.split_whitespace().next().map(|name| (name, cause)));
        }

        let first_word = comment.split_whitespace().next().unwrap_or_default();
        if LOADING_WORDS.contains(&first_word) {
            self.import.get_or_insert(comment.trim_end());
        }
    }
}
