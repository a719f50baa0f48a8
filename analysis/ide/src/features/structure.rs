//! What follows from the text alone: folds, growing selections, and links on imports.

use syntax::{TextRange, TextSize, TokenKind};

use crate::body::{Expr, ItemKind};
use crate::db::Item;
use crate::{FileId, FilePosition, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Imports,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub kind: FoldKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The path, with its quotes.
    pub range: TextRange,
    pub path: String,
    pub target: Option<FileId>,
}

impl Import {
    /// The text that would take the place of `range`, to import `path`.
    pub fn literal(path: &str) -> String {
        syntax::quote(path)
    }
}

impl Snapshot {
    /// At most one fold for each line that starts one, in source order.
    pub fn folds(&self, file: FileId) -> Vec<Fold> {
        let (source, mut folds) = (self.source(file), Vec::<Fold>::new());
        let mut add = |range: TextRange, kind: FoldKind| {
            let (first_line, last_line) =
                (source.line_of(range.start()), source.line_of(range.end()));
            match folds.last_mut() {
                Some(run)
                    if kind != FoldKind::Code
                        && run.kind == kind
                        && run.last_line + 1 == first_line =>
                {
                    run.last_line = last_line
                }
                _ => folds.push(Fold {
                    first_line,
                    last_line,
                    kind,
                }),
            }
        };
        for (item, start) in self.items_in(file, None) {
            let body = item.body(&self.db);
            let is_blank = body.range.is_empty();
            let above = if is_blank {
                self.text(item)
            } else {
                &self.text(item)[..body.range.start().into()]
            };
            for comment in
                syntax::lex(body.language, above).filter(|token| token.kind == TokenKind::Comment)
            {
                add(
                    TextRange::empty(start + TextSize::new(comment.start as u32)),
                    FoldKind::Comment,
                );
            }
            add(
                body.range + start,
                if matches!(body.kind, ItemKind::Import { .. }) {
                    FoldKind::Imports
                } else {
                    FoldKind::Code
                },
            );
            for expr in &body.exprs {
                match expr.kind {
                    Expr::Match(_, ref arms) => {
                        add(expr.range + start, FoldKind::Code);
                        for &(pattern, result) in arms {
                            add(
                                body[pattern].range.cover(body[result].range) + start,
                                FoldKind::Code,
                            );
                        }
                    }
                    Expr::Call(..) | Expr::Construct(..) | Expr::List(_) => {
                        add(expr.range + start, FoldKind::Code)
                    }
                    Expr::RecursiveLet(binder, value, _) => add(
                        body[binder].range.cover(body[value].range) + start,
                        FoldKind::Code,
                    ),
                    _ => {}
                }
            }
        }
        folds.retain(|fold| fold.first_line < fold.last_line);
        folds.sort_by_key(|fold| (fold.first_line, u32::MAX - fold.last_line));
        folds.dedup_by_key(|fold| fold.first_line);
        folds
    }

    /// Ranges around `position`, each inside the next.
    pub fn selections(&self, position: FilePosition) -> Vec<TextRange> {
        // Clients read the answer by recursion, so it must not be as deep as a term can be.
        const MOST_LEVELS: usize = 48;
        let mut ranges = vec![TextRange::up_to(TextSize::of(
            self.source(position.file).text(),
        ))];
        if let Some((item, offset)) = self.item_at(position) {
            let (tree, start) = (self.tree(item), position.offset - offset);
            let nodes: Vec<_> = tree.root().covering(TextRange::empty(offset)).collect();
            let token = nodes.last().and_then(|node| {
                node.tokens()
                    .filter(|it| it.range.contains_inclusive(offset))
                    .last()
            });
            let inner = nodes
                .iter()
                .map(|node| node.trimmed_range())
                .chain(token.map(|token| token.range));
            ranges.extend(
                inner
                    .filter(|range| range.contains_inclusive(offset))
                    .map(|range| range + start),
            );
        }
        ranges.dedup();
        ranges.into_iter().rev().take(MOST_LEVELS).collect()
    }

    /// The imports of `file`, in source order.
    pub fn imports(&self, file: FileId) -> Vec<Import> {
        let file = self.workspace.file(file);
        let import = |&item: &Item| {
            let ItemKind::Import { path, range } = &item.body(&self.db).kind else {
                return None;
            };
            let target = file
                .import_target(path)
                .and_then(|target| target.as_ref().ok().copied());
            Some(Import {
                range: self.workspace.locate(item, *range).range,
                path: path.clone(),
                target,
            })
        };
        let mut imports: Vec<Import> = file.import_items.iter().filter_map(import).collect();
        imports.sort_by_key(|import| import.range.start());
        imports
    }
}
