//! The runs of lines that an editor can fold away.

use std::cmp::Reverse;

use hir::body::{Body, Expr};
use hir::workspace::Entry;
use hir::{FileId, Source};
use semantics::Semantics;
use syntax::{TextRange, TokenKind};

/// What a fold hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Imports,
}

/// Some lines that belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub kind: FoldKind,
}

pub(crate) fn folds(sema: &Semantics, file: FileId) -> Vec<Fold> {
    let file = sema.file(file);
    let mut collector = Collector {
        source: file.source(),
        folds: Vec::new(),
    };
    for entry in file.entries() {
        collector.item(sema, entry);
    }

    let mut folds = collector.folds;
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort_by_key(|fold| (fold.first_line, Reverse(fold.last_line)));
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}

/// The folds of a file so far.
struct Collector<'a> {
    source: &'a Source,
    folds: Vec<Fold>,
}

impl Collector<'_> {
    fn item(&mut self, sema: &Semantics, entry: &Entry) {
        let outline = sema.outline(entry.item);
        let mut above = sema.text(entry.item);
        if !outline.range.is_empty() {
            above = &above[..outline.range.start().into()];
        }
        for token in sema.dialect(entry.item).lex(above) {
            if token.kind == TokenKind::Comment {
                self.add(token.range() + entry.start, FoldKind::Comment);
            }
        }

        let kind = match outline.import {
            Some(_) => FoldKind::Imports,
            None => FoldKind::Code,
        };
        self.add(outline.range + entry.start, kind);
        for range in foldable_parts(sema.body(entry.item)) {
            self.add(range + entry.start, FoldKind::Code);
        }
    }

    /// Comments or imports on neighbouring lines make one fold.
    fn add(&mut self, range: TextRange, kind: FoldKind) {
        let first_line = self.source.line_of(range.start());
        let last_line = self.source.line_of(range.end());
        if kind != FoldKind::Code
            && let Some(run) = self.folds.last_mut()
            && run.kind == kind
            && run.last_line + 1 == first_line
        {
            run.last_line = last_line;
            return;
        }

        self.folds.push(Fold {
            first_line,
            last_line,
            kind,
        });
    }
}

/// What is in brackets or backticks, each `fun`, each arm, and each binding of a `let` of `.lam`.
fn foldable_parts(body: &Body) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    ranges.extend(body.quotations().iter().map(|it| it.range));
    for (_, expr) in body.exprs.iter().filter(|&(id, _)| !body.is_implied(id)) {
        if let Expr::Call { .. } | Expr::Construct { .. } | Expr::List { .. } | Expr::Fun(_) =
            expr.kind
        {
            ranges.push(expr.range);
        }
        if let Expr::Match { arms, .. } = &expr.kind {
            ranges.push(expr.range);
            for arm in arms {
                ranges.push(body[arm.pattern].range.cover(body[arm.result].range));
            }
        }
    }

    for (binder, value) in body.recursive_bindings() {
        ranges.push(body[binder].range.cover(body[value].range));
    }
    ranges
}
