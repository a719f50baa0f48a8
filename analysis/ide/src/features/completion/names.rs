//! The names to offer: locals, then declarations, then the prelude, then what is built in.

use hir::body::LocalKind;
use hir::sorts::{Head, Sort};
use hir::{Builtin, Decl, DeclKind, Key, Link, Namespace};
use rustc_hash::FxHashSet;
use semantics::Semantics;
use syntax::{Language, TextSize, TokenKind};

use super::expected::{expected_sort, may_be};
use super::wanted::Wanted;
use super::{Completion, MOST_CANDIDATES, Word};
use crate::common::describe::{builtin_heading, documentation, heading};
use crate::common::{NameKind, is_subsequence};

pub(super) fn in_scope(sema: &Semantics, word: &Word<'_>, wanted: Wanted) -> Vec<Completion> {
    let mut offer = Offer {
        sema,
        word,
        wanted,
        expected: expected_sort(sema, word, wanted),
        hidden: FxHashSet::default(),
    };

    let mut candidates = offer.locals();
    candidates.truncate(MOST_CANDIDATES);
    candidates.extend(offer.declarations());
    if word.language == Language::Nom {
        candidates.extend(offer.builtins());
    }
    candidates
}

/// What decides which names are offered, and how.
struct Offer<'a> {
    sema: &'a Semantics,
    word: &'a Word<'a>,
    wanted: Wanted,
    expected: Option<&'a Sort>,
    /// The names of the locals that have been offered.
    hidden: FxHashSet<Key>,
}

impl Offer<'_> {
    /// Innermost first.
    fn locals(&mut self) -> Vec<Completion> {
        let item = self.word.item;
        let body = self.sema.body(item);
        let place = self.place_in_scopes();

        let mut candidates = Vec::new();
        for (id, local) in body.locals_in_scope(place).rev() {
            let is_being_typed = local.range.start() == self.word.offset;
            if is_being_typed || local.name == "_" || !self.is_offered(&local.key()) {
                continue;
            }
            // A variable of a rule hides nothing that is called.
            if local.kind != LocalKind::RuleVariable {
                self.hidden.insert(local.key());
            }

            let mut candidate = Completion::plain(&local.name);
            candidate.kind = Some(NameKind::of_local(local.kind));
            if self.word.language == Language::Nom && !local.is_sort_parameter() {
                let sort = self.sema.inference(item).of_local(id);
                candidate.detail = Some(sort.to_string());
                candidate.fits = self.fits(sort);
            }
            candidates.push(candidate);
        }
        candidates
    }

    /// A scope ends with its last token, which the cursor may be past. That of a `let` does not
    /// start at its `=`.
    fn place_in_scopes(&self) -> TextSize {
        let Some(previous) = self.word.previous() else {
            return self.word.offset;
        };
        if self.word.language == Language::Nom && previous.kind == TokenKind::Equals {
            previous.range.start()
        } else {
            previous.range.end()
        }
    }

    fn declarations(&self) -> Vec<Completion> {
        let mut declared = self.sema.workspace().visible(self.word.item);
        declared.retain(|(key, _)| self.is_offered(key));
        declared.sort_by_key(|&(key, decl)| {
            let has_prefix = key.name.starts_with(self.word.prefix);
            let is_in_prelude = decl.item.is_in_prelude(self.sema.db());
            (!has_prefix, is_in_prelude, decl.is_definition(), &key.name)
        });

        let best = declared.into_iter().take(MOST_CANDIDATES);
        best.map(|(key, decl)| self.declaration(key, decl))
            .collect()
    }

    fn declaration(&self, key: &Key, decl: Decl) -> Completion {
        let mut candidate = Completion {
            kind: Some(NameKind::of_decl(decl.kind)),
            snippet: call_snippet(self.sema, decl),
            documentation: documentation(self.sema, decl.item),
            ..Completion::plain(&key.name)
        };
        let is_in_rule = self.sema.body(self.word.item).as_rule().is_some();
        if is_in_rule && matches!(decl.kind, DeclKind::Atom | DeclKind::Constant) {
            candidate.snippet = Some(format!("{}()", key.name));
        }
        if self.word.language == Language::Nom {
            let sort = &self.sema.signature(decl.item).sort;
            // Where a function is wanted, it is named and not called.
            if self.expected.is_some_and(|it| *it.head() == Head::Function) {
                candidate.snippet = None;
            }
            candidate.detail = Some(heading(self.sema, decl));
            candidate.fits = self.wanted != Wanted::Sort && self.fits(sort);
        }
        candidate
    }

    fn builtins(&self) -> Vec<Completion> {
        let mut candidates = Vec::new();
        for builtin in Builtin::ALL {
            let key = Key::new(builtin.namespace(), builtin.name());
            let link = self.sema.workspace().resolve(self.word.item, &key);
            if !self.is_offered(&key) || link != Link::Builtin(builtin) {
                continue;
            }

            let head = head_of_result(builtin);
            candidates.push(Completion {
                kind: Some(NameKind::of_builtin(key.namespace)),
                detail: Some(builtin_heading(builtin).to_owned()),
                snippet: builtin_snippet(builtin),
                fits: self
                    .expected
                    .is_some_and(|it| Some(it.head()) == head.as_ref()),
                ..Completion::plain(builtin.name())
            });
        }
        candidates
    }

    fn is_offered(&self, key: &Key) -> bool {
        let is_wanted = match key.namespace {
            Namespace::Sort => self.wanted == Wanted::Sort,
            Namespace::Constructor => self.wanted != Wanted::Sort,
            Namespace::Value => self.wanted == Wanted::Expression,
        };
        is_wanted && is_subsequence(self.word.prefix, &key.name) && !self.hidden.contains(key)
    }

    fn fits(&self, sort: &Sort) -> bool {
        self.expected.is_some_and(|expected| may_be(sort, expected))
    }
}

/// A call or a constructor with a hole for each argument.
fn call_snippet(sema: &Semantics, decl: Decl) -> Option<String> {
    let mut holes = Vec::new();
    if decl.kind == DeclKind::Function {
        let body = sema.body(decl.item);
        for (number, parameter) in (1..).zip(&body.parameters) {
            holes.push(format!("${{{number}:{}}}", body[parameter.local].name));
        }
    } else if decl.kind == DeclKind::Relation {
        for (number, sort) in (1..).zip(&sema.signature(decl.item).parameters) {
            holes.push(format!("${{{number}:{}}}", sort.head().name()));
        }
    } else if let Some(variant) = sema.variant(&Link::Decl(decl)) {
        // Each field has two numbers, for the binder and the body of an abstraction.
        for (number, field) in (1..).step_by(2).zip(&variant.fields) {
            holes.push(match field.head() {
                Head::Abstraction => format!("${{{number}:x}}. ${}", number + 1),
                Head::ListAbstraction => format!("${{{number}:(xs)}}. ${}", number + 1),
                _ => format!("${number}"),
            });
        }
    }

    if holes.is_empty() {
        return None;
    }
    let name = &decl.key(sema.db()).name;
    Some(format!("{name}({})", holes.join(", ")))
}

fn builtin_snippet(builtin: Builtin) -> Option<String> {
    let name = builtin.name();
    match builtin {
        Builtin::List | Builtin::Option => Some(format!("{name}<$1>")),
        Builtin::Some | Builtin::Supp | Builtin::Supply | Builtin::Fresh => {
            Some(format!("{name}($1)"))
        }
        Builtin::Atom | Builtin::Bool | Builtin::Int | Builtin::String | Builtin::None => None,
    }
}

fn head_of_result(builtin: Builtin) -> Option<Head> {
    match builtin {
        Builtin::None | Builtin::Some => Some(Head::Option),
        Builtin::Supp => Some(Head::List),
        Builtin::Supply | Builtin::Fresh => Some(Head::Atom(None)),
        Builtin::Atom
        | Builtin::Bool
        | Builtin::Int
        | Builtin::String
        | Builtin::List
        | Builtin::Option => None,
    }
}
