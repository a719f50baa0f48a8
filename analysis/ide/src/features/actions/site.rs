//! The item that an action works in, and the ways of editing its text that all actions share.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use syntax::{Language, TextRange, TextSize, TokenKind};

use crate::binding::Ties;
use crate::body::{Body, Expr, ExprId, Key, LocalId, Namespace, Ref};
use crate::db::{Item, Link, Linked};
use crate::diagnostic::Cure;
use crate::sorts::{Head, Inference, Sort};
use crate::{Snapshot, TextEdit};

pub(super) struct Site<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) linked: Linked<'a>,
    pub(super) body: &'a Body,
    pub(super) inference: &'a Inference,
    pub(super) ties: &'a Ties,
    pub(super) text: &'a str,
    /// Where the item starts in its file. Other ranges count from there, but those of a `TextEdit` do not.
    pub(super) start: TextSize,
    pub(super) selection: TextRange,
    /// For each expression, the one that it is a part of.
    parents: Vec<Option<ExprId>>,
}

/// Text for an expression, and how tightly it holds together.
#[derive(Clone)]
pub(super) struct Fragment {
    pub(super) text: String,
    pub(super) form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Closed,
    Application,
    Open,
}

impl<'a> Site<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        item: Item,
        selection: TextRange,
    ) -> Option<Site<'a>> {
        let (linked, text) = (snapshot.ready(item), snapshot.text(item));
        let extent = snapshot
            .workspace
            .locate(item, TextRange::up_to(TextSize::of(text)))
            .range;
        let (body, start, selection) = (
            linked.body,
            extent.start(),
            extent.intersect(selection)? - extent.start(),
        );
        let mut parents = vec![None; body.exprs.len()];
        body.expr_ids().for_each(|expr| {
            body[expr]
                .kind
                .parts()
                .iter()
                .for_each(|part| parents[part.index()] = Some(expr))
        });
        let (inference, ties) = (&snapshot.checked(item).inference, snapshot.ties(item));
        Some(Site {
            snapshot,
            linked,
            body,
            inference,
            ties,
            text,
            start,
            selection,
            parents,
        })
    }

    /// Another item, to take text from.
    pub(super) fn other(&self, item: Item) -> Option<Site<'a>> {
        Site::new(
            self.snapshot,
            item,
            self.snapshot
                .workspace
                .locate(item, TextRange::default())
                .range,
        )
    }

    pub(super) fn is_nom(&self) -> bool {
        self.body.language == Language::Nom
    }

    pub(super) fn newline(&self) -> &'a str {
        self.snapshot
            .source(self.snapshot.workspace.places[&self.linked.item].file)
            .newline()
    }

    pub(super) fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.parents[expr.index()]
    }

    /// The expressions around the selection whose text could stand alone, innermost first.
    pub(super) fn selected(&self) -> impl Iterator<Item = ExprId> {
        let text = self
            .text
            .get(std::ops::Range::<usize>::from(self.selection))
            .unwrap_or_default();
        let is_in_brackets = text.starts_with('(') && text.ends_with(')');
        let margin = TextSize::new(is_in_brackets.into());
        let inside = TextRange::new(
            self.selection.start() + margin,
            self.selection.end() - margin,
        );
        self.body
            .exprs_around(inside)
            .filter(|&expr| self.stands_alone(expr))
    }

    pub(super) fn stands_alone(&self, expr: ExprId) -> bool {
        self.missing_start(expr).is_none()
    }

    /// What an inner part of `\x y. e`, of `let a = x; b = y in e` or of `new a, b. e` lacks.
    fn missing_start(&self, expr: ExprId) -> Option<&'static str> {
        let range = self.body[expr].range;
        match self.body[expr].kind {
            Expr::Lambda(binder, _) if self.body[binder].range.start() == range.start() => {
                Some("\\")
            }
            Expr::RecursiveLet(binder, ..) if self.body[binder].range.start() == range.start() => {
                Some("let ")
            }
            Expr::New(..)
                if self
                    .parent(expr)
                    .is_some_and(|parent| self.body[parent].range == range) =>
            {
                Some("")
            }
            _ => None,
        }
    }

    pub(super) fn edit(&self, range: TextRange, text: impl Into<SmolStr>) -> TextEdit {
        TextEdit {
            range: range + self.start,
            text: text.into(),
        }
    }

    pub(super) fn insert(&self, offset: TextSize, text: impl Into<SmolStr>) -> TextEdit {
        self.edit(TextRange::empty(offset), text)
    }

    /// Puts a new item before this one and its documentation.
    pub(super) fn insert_item(&self, item: &str) -> TextEdit {
        let above = &self.text[..self.body.range.start().into()];
        let (mut offset, mut is_blank_line) = (
            above.len() - above.trim_start_matches('\u{feff}').len(),
            true,
        );
        for token in syntax::lex(self.body.language, above) {
            let ends_line = above[..token.end].ends_with(['\n', '\r']);
            offset = if ends_line && is_blank_line {
                token.end
            } else {
                offset
            };
            is_blank_line = ends_line || (is_blank_line && token.kind != TokenKind::Comment);
        }
        self.insert(
            TextSize::new(offset as u32),
            format!("{item}{}", self.newline()),
        )
    }

    /// The text of `expr` after `edits`, which lie inside it.
    pub(super) fn fragment(&self, expr: ExprId, mut edits: Vec<TextEdit>) -> Fragment {
        let range = self.body[expr].range;
        edits
            .iter_mut()
            .for_each(|edit| edit.range -= self.start + range.start());
        edits.sort_by_key(|edit| edit.range.start());
        let text = format!(
            "{}{}",
            self.missing_start(expr).unwrap_or_default(),
            TextEdit::apply(&edits, &self.text[range])
        );
        let form = match self.body[expr].kind {
            _ if text.starts_with('-') => Form::Open,
            Expr::Name(_)
            | Expr::Literal(_)
            | Expr::Call(..)
            | Expr::Construct(..)
            | Expr::Tuple(_)
            | Expr::List(_) => Form::Closed,
            Expr::Ascribe(..) => Form::Closed,
            // A last argument may be a λ with no brackets.
            Expr::Apply(_, last)
                if self.body[last].range.end() < range.end()
                    || self.body[last].kind.parts().is_empty() =>
            {
                Form::Application
            }
            _ => Form::Open,
        };
        Fragment { text, form }
    }

    /// Puts `new` in the place of `expr`, in brackets if it needs them there.
    pub(super) fn replace(&self, expr: ExprId, new: &Fragment) -> TextEdit {
        let mut range = self.body[expr].range;
        let around = |range: TextRange| {
            (
                &self.text[..range.start().into()],
                &self.text[range.end().into()..],
            )
        };
        let (before, after) = around(range);
        // In `.lam` brackets only group, so a name needs none.
        if !self.is_nom()
            && new.form == Form::Closed
            && before.ends_with('(')
            && after.starts_with(')')
        {
            range = TextRange::new(
                range.start() - TextSize::of('('),
                range.end() + TextSize::of(')'),
            );
        }
        let (before, after) = around(range);
        let is_bracketed = before.trim_end_matches(' ').ends_with('(')
            && after.trim_start_matches(' ').starts_with(')');
        // In `.lam`, a line that starts in the first column may end the item.
        let is_fragile = !self.is_nom() && new.text.contains(['\n', '\r']);
        let is_safe = match self.parent(expr).map(|parent| &self.body[parent].kind) {
            None
            | Some(
                Expr::Call(..)
                | Expr::Construct(..)
                | Expr::Tuple(_)
                | Expr::List(_)
                | Expr::Lambda(..),
            ) => true,
            Some(
                Expr::RecursiveLet(..)
                | Expr::If(..)
                | Expr::Let(..)
                | Expr::New(..)
                | Expr::Ascribe(..),
            ) => true,
            Some(Expr::Match(scrutinee, _)) if *scrutinee != expr => true,
            Some(Expr::Apply(function, _)) if *function == expr => new.form != Form::Open,
            Some(Expr::Concrete(_, atom)) if *atom == expr => {
                syntax::lex(Language::Nom, &new.text).nth(1).is_none()
            }
            Some(_) => new.form == Form::Closed,
        };
        let text = if is_bracketed || (is_safe && !is_fragile) {
            new.text.clone()
        } else {
            format!("({})", new.text)
        };
        let joins = |left: &str, right: &str| {
            let pair: String = left
                .chars()
                .next_back()
                .into_iter()
                .chain(right.chars().next())
                .collect();
            pair.chars().count() == 2
                && syntax::lex(self.body.language, &pair).nth(1).is_none()
                && !pair.trim().is_empty()
        };
        let [left, right] =
            [joins(before, &text), joins(&text, after)].map(|joins| if joins { " " } else { "" });
        self.edit(range, format!("{left}{text}{right}"))
    }

    /// Like `replace`, unless a comment would be lost.
    pub(super) fn rewrite(&self, expr: ExprId, new: &Fragment) -> Option<TextEdit> {
        let comments = |text: &str| {
            syntax::lex(self.body.language, text)
                .filter(|token| token.kind == TokenKind::Comment)
                .count()
        };
        (comments(&self.text[self.body[expr].range]) <= comments(&new.text))
            .then(|| self.replace(expr, new))
    }

    /// The edits in `range` that give these untied locals, and the binders tied to them, new names.
    pub(super) fn renamed(
        &self,
        names: &FxHashMap<LocalId, SmolStr>,
        range: TextRange,
    ) -> Vec<TextEdit> {
        let name_of = |target: Ref| names.get(&self.ties.head(target).local()?);
        self.body
            .occurrences_in(range)
            .iter()
            .filter_map(|it| Some(self.edit(it.range, name_of(it.target)?.clone())))
            .collect()
    }

    pub(super) fn resolve(&self, key: &Key) -> Link {
        self.snapshot.workspace.resolve(self.linked.item, key)
    }

    /// `sort` as text, if that text would mean it in this file.
    pub(super) fn write_sort(&self, sort: &Sort) -> Option<String> {
        let text = Some(sort.to_string()).filter(|text| !text.contains('…'))?;
        let mut parts = vec![sort];
        while let Some(part) = parts.pop() {
            let link = self.resolve(&Key {
                namespace: Namespace::Sort,
                name: part.head().name().into(),
            });
            let is_meant = match part.head() {
                Head::Tuple | Head::Abstraction => true,
                Head::Parameter(index, name) => self
                    .body
                    .sort_parameters()
                    .get(*index as usize)
                    .is_some_and(|it| it.name == *name),
                head => head
                    .item()
                    .map_or(matches!(link, Link::Builtin(_)), |item| {
                        link.decl().is_some_and(|it| it.item == item)
                    }),
            };
            parts.extend(is_meant.then_some(part.arguments())?);
        }
        Some(text)
    }

    /// `new` with the sort of `expr` stated, if inference alone might not find it.
    pub(super) fn with_sort_of(&self, expr: ExprId, new: Fragment) -> Option<Fragment> {
        let sort = self.is_nom().then(|| self.inference.of_expr(expr));
        match sort.filter(|sort| {
            sort.names_atom_sort() && syntax::lex(Language::Nom, &new.text).nth(1).is_some()
        }) {
            Some(sort) => Some(Fragment {
                text: format!("({}: {})", new.text, self.write_sort(sort)?),
                form: Form::Closed,
            }),
            None => Some(new),
        }
    }

    /// Whether `expr` mentions an atom that is warned to escape. Simpler text might show that it does, which is an error
    /// even where it is never run.
    pub(super) fn mentions_escaping_atom(&self, expr: ExprId) -> bool {
        let problems = &self.snapshot.checked(self.linked.item).problems;
        let escaping: FxHashSet<Ref> = problems
            .iter()
            .filter_map(|it| {
                if let Some(Cure::Contain(atom, _)) = it.cure {
                    Some(Ref::Local(atom))
                } else {
                    None
                }
            })
            .collect();
        self.body
            .occurrences_in(self.body[expr].range)
            .iter()
            .any(|it| escaping.contains(&self.inference.root(it.target)))
    }

    /// Whether `other` is this item or uses it, directly or not.
    pub(super) fn is_needed_by(&self, other: Item) -> bool {
        let (own, depth) = (self.linked.item, |item: Item| {
            self.snapshot.workspace.places[&item].depth
        });
        let (mut unvisited, mut seen) = (vec![other], FxHashSet::from_iter([other]));
        while let Some(item) = unvisited.pop() {
            unvisited.extend(
                self.snapshot
                    .linked(item)
                    .dependencies()
                    .filter(|&next| depth(next) >= depth(own) && seen.insert(next)),
            );
        }
        seen.contains(&own)
    }
}

impl Fragment {
    pub(super) fn closed(text: impl Into<String>) -> Fragment {
        Fragment {
            text: text.into(),
            form: Form::Closed,
        }
    }
}
