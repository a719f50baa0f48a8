//! Completion: the names in scope, with those of the expected sort first.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use syntax::{Language, NodeKind, TextRange, TextSize, Token, TokenKind, Tree};

use super::NameKind;
use super::hover::describe_builtin;
use super::outline::is_subsequence;
use crate::body::{DeclKind, Expr, ItemKind, Key, LocalKind, Namespace, Ref, Spanned};
use crate::db::{Builtin, Decl, Item, Link};
use crate::sorts::{Head, Sort};
use crate::{FilePosition, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Completions {
    /// Best first. The list is cut short if it is long.
    Names {
        replaced: TextRange,
        candidates: Vec<Completion>,
        is_cut: bool,
    },
    /// The cursor is in the path of an import, of which this range has been typed.
    ImportPath(TextRange),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: SmolStr,
    /// `None` for a keyword.
    pub kind: Option<NameKind>,
    pub detail: Option<String>,
    /// In the snippet syntax of editors. The label is the text without one.
    pub snippet: Option<String>,
    pub documentation: Option<String>,
    pub fits: bool,
}

const MOST_CANDIDATES: usize = 300;

const ITEM_KEYWORDS: &[(&str, &str)] = &[
    ("def", "def ${1:name} = $0"),
    ("data", "data ${1:Name} = $0"),
    ("atom", "atom $0"),
    ("sort", "sort ${1:Name} = $0"),
    ("assert", "assert $0"),
    ("assert forall", "assert forall (${1:t}: ${2:Term}). $0"),
    ("eval", "eval $0"),
    ("unify", "unify $1 == $0"),
    ("import", "import \"$1\""),
    ("equivariant", "equivariant def $0"),
];

const EXPRESSION_KEYWORDS: &[(&str, &str)] = &[
    ("match", "match $1 {\n\t$2 -> $0,\n}"),
    ("if", "if $1 then $2 else $0"),
    ("let", "let ${1:x} = $2 in $0"),
    ("new", "new ${1:x}. $0"),
    ("not", "not $0"),
    ("true", "true"),
    ("false", "false"),
];

/// What may be written at the cursor.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Item,
    Sort,
    Pattern,
    Expression,
    /// One of these keywords, and no name.
    Keyword(&'static [&'static str]),
}

impl Snapshot {
    pub fn completions(&self, position: FilePosition) -> Option<Completions> {
        let (source, language) = (
            self.source(position.file),
            self.workspace.file(position.file).language,
        );
        let line = source.line(source.line_of(position.offset));
        let before = &source.text()[line.start().into()..position.offset.min(line.end()).into()];
        let tokens: Vec<_> = syntax::lex(language, before).collect();
        let typed = |start: usize| {
            TextRange::new(line.start() + TextSize::new(start as u32), position.offset)
        };
        let replaced = match tokens.last() {
            Some(last) if last.kind == TokenKind::Comment || last.kind == TokenKind::String => {
                return None;
            }
            Some(last) if before[last.start..].starts_with('"') => {
                let previous = tokens
                    .iter()
                    .rev()
                    .skip(1)
                    .find(|token| !token.kind.is_trivia())?;
                return (previous.kind == TokenKind::ImportKw)
                    .then(|| Completions::ImportPath(typed(last.start + 1)));
            }
            Some(last)
                if matches!(
                    last.kind,
                    TokenKind::Name | TokenKind::Upper | TokenKind::Unknown
                ) || last.kind.is_keyword() =>
            {
                typed(last.start)
            }
            Some(last) if &before[last.start..] == "?" => typed(last.start),
            _ => TextRange::empty(position.offset),
        };
        let (prefix, start) = (
            &source.text()[replaced],
            FilePosition {
                offset: replaced.start(),
                ..position
            },
        );
        let mut candidates = match self.item_being_typed(start) {
            Some((item, offset)) => {
                self.candidates_at(item, offset, prefix, replaced.start() == line.start())?
            }
            None => keywords(if language == Language::Nom {
                ITEM_KEYWORDS
            } else {
                &[]
            })
            .collect(),
        };
        if source.text()[position.offset.into()..].starts_with(['(', '<']) {
            candidates
                .iter_mut()
                .for_each(|candidate| candidate.snippet = None);
        }
        candidates.retain(|candidate| is_subsequence(prefix, &candidate.label));
        candidates.sort_by_key(|candidate| !candidate.fits);
        Some(Completions::Names {
            replaced,
            is_cut: candidates.len() >= MOST_CANDIDATES,
            candidates,
        })
    }

    fn candidates_at(
        &self,
        item: Item,
        offset: TextSize,
        prefix: &str,
        starts_line: bool,
    ) -> Option<Vec<Completion>> {
        let body = item.body(&self.db);
        let tree = self.tree(item);
        let tokens = || {
            tree.root()
                .leaves()
                .filter(|it| !it.kind.is_trivia())
                .take_while(|it| it.range.end() <= offset)
        };
        let previous = tokens().last();
        let wanted = self.wanted_at(item, &tree, previous, offset, starts_line)?;
        let namespaces: &[Namespace] = match wanted {
            Wanted::Item => return Some(keywords(ITEM_KEYWORDS).collect()),
            Wanted::Keyword(words) => {
                let count = |kind: TokenKind| tokens().filter(|token| token.kind == kind).count();
                let is_due = |word: &&&str| match **word {
                    "then" => count(TokenKind::IfKw) > count(TokenKind::ThenKw),
                    "else" => count(TokenKind::ThenKw) > count(TokenKind::ElseKw),
                    "in" => count(TokenKind::LetKw) > count(TokenKind::InKw),
                    _ => true,
                };
                return Some(
                    words
                        .iter()
                        .filter(is_due)
                        .map(|word| Completion::word(word))
                        .collect(),
                );
            }
            Wanted::Sort => &[Namespace::Sort],
            Wanted::Pattern => &[Namespace::Constructor],
            Wanted::Expression => &[Namespace::Value, Namespace::Constructor],
        };
        // A scope ends with its last token, which the cursor may be past. That of a `let` does not start at its `=`.
        let is_nom = body.language == Language::Nom;
        let place = previous.map_or(offset, |it| {
            if is_nom && it.kind == TokenKind::Equals {
                it.range.start()
            } else {
                it.range.end()
            }
        });
        let inference = &self.checked(item).inference;
        let expected = is_nom
            .then(|| self.expected_sort(item, offset, wanted))
            .flatten();
        let fits = |sort: Option<&Sort>| {
            expected
                .zip(sort)
                .is_some_and(|(expected, sort)| may_be(sort, expected))
        };

        let (mut candidates, mut hidden) = (Vec::new(), FxHashSet::default());
        for local in body
            .local_ids()
            .rev()
            .filter(|&it| namespaces.contains(&body[it].namespace()))
        {
            let is_visible =
                body[local].scope.contains_inclusive(place) && body[local].range.start() != offset;
            if is_visible
                && body[local].name != "_"
                && is_subsequence(prefix, &body[local].name)
                && hidden.insert(body.key_of(Ref::Local(local)))
            {
                let sort = (is_nom && body[local].kind != LocalKind::SortParameter)
                    .then(|| inference.of_local(local));
                let (kind, detail) = (
                    NameKind::of(self.linked(item), Ref::Local(local)),
                    sort.map(Sort::to_string),
                );
                candidates.push(Completion {
                    kind,
                    detail,
                    fits: fits(sort),
                    ..Completion::word(&body[local].name)
                });
            }
        }
        candidates.truncate(MOST_CANDIDATES);
        let is_offered = |key: &Key| {
            namespaces.contains(&key.namespace)
                && is_subsequence(prefix, &key.name)
                && !hidden.contains(key)
        };
        let mut declared: Vec<(&Key, Decl)> = self
            .workspace
            .visible(item)
            .filter(|(key, _)| is_offered(key))
            .collect();
        declared.sort_by_key(|(key, decl)| {
            (
                !key.name.starts_with(prefix),
                decl.is_definition(),
                &key.name,
            )
        });
        for (key, decl) in declared.into_iter().take(MOST_CANDIDATES) {
            let sort = (is_nom && wanted != Wanted::Sort).then(|| &self.signature(decl.item).sort);
            let (detail, documentation) = (
                is_nom.then(|| self.heading(decl)),
                self.documentation(decl.item),
            );
            let (kind, snippet) = (Some(decl.kind.into()), self.call_snippet(decl));
            candidates.push(Completion {
                label: key.name.clone(),
                kind,
                detail,
                snippet,
                documentation,
                fits: fits(sort),
            });
        }
        for (namespace, name, builtin) in Builtin::ALL.into_iter().filter(|_| is_nom) {
            let key = Key {
                namespace,
                name: name.into(),
            };
            if is_offered(&key) && self.workspace.resolve(item, &key) == Link::Builtin(builtin) {
                let (snippet, head) = match builtin {
                    Builtin::List | Builtin::Option => (Some(format!("{name}<$1>")), None),
                    Builtin::Some => (Some("Some($1)".to_owned()), Some(Head::Option)),
                    Builtin::Supp => (Some("supp($1)".to_owned()), Some(Head::List)),
                    _ => (None, (builtin == Builtin::None).then_some(Head::Option)),
                };
                let (kind, detail) = (
                    Some(namespace.into()),
                    Some(describe_builtin(builtin).0.to_owned()),
                );
                let fits = expected.is_some_and(|expected| Some(expected.head()) == head.as_ref());
                candidates.push(Completion {
                    kind,
                    detail,
                    snippet,
                    fits,
                    ..Completion::word(name)
                });
            }
        }
        let words = if is_nom {
            EXPRESSION_KEYWORDS
        } else {
            &[("let", "let ${1:x} = $2 in $0")]
        };
        candidates.extend(keywords(words).filter(|_| wanted == Wanted::Expression));
        candidates.extend(
            keywords(&[("forall", "forall (${1:t}: ${2:Term}). $0")])
                .filter(|_| previous.is_some_and(|it| it.kind == TokenKind::AssertKw)),
        );
        Some(candidates)
    }

    /// Gives `None` where the user is choosing a new name.
    fn wanted_at(
        &self,
        item: Item,
        tree: &Tree,
        previous: Option<Token<'_>>,
        offset: TextSize,
        starts_line: bool,
    ) -> Option<Wanted> {
        let body = item.body(&self.db);
        let declared = body
            .occurrence_at(offset)
            .filter(|it| it.is_declaration && it.range.start() == offset);
        let is_choosing = declared.is_some_and(|it| {
            it.target.local().is_none_or(|local| {
                !matches!(
                    body[local].kind,
                    LocalKind::Variable { is_let: false, .. } | LocalKind::Unknown
                )
            })
        });
        if body.language == Language::Lam {
            return (!is_choosing && previous.is_none_or(|it| it.kind != TokenKind::Backslash))
                .then_some(Wanted::Expression);
        }
        match previous.map(|it| it.kind).filter(|_| !starts_line) {
            Some(TokenKind::ImportKw) => return None,
            Some(TokenKind::EquivariantKw) => return Some(Wanted::Keyword(&["def"])),
            _ => {}
        }
        let is_finished = body
            .error
            .as_ref()
            .is_none_or(|error| error.range.start() == offset);
        let is_in_expression = body.exprs.iter().any(|expr| expr.range.contains(offset));
        let Some(previous) = previous.filter(|_| {
            body.kind != ItemKind::Blank && !(starts_line && is_finished && !is_in_expression)
        }) else {
            return Some(Wanted::Item);
        };
        let around: Vec<NodeKind> = tree
            .root()
            .covering(previous.range)
            .map(|node| node.kind())
            .collect();
        let is_pattern = |kind| {
            matches!(
                kind,
                NodeKind::ConstructorPattern
                    | NodeKind::TuplePattern
                    | NodeKind::ListPattern
                    | NodeKind::ConsPattern
                    | NodeKind::AbstractionPattern
            )
        };
        match (previous.kind, around[around.len() - 1]) {
            _ if is_choosing => None,
            (
                TokenKind::DefKw
                | TokenKind::DataKw
                | TokenKind::AtomKw
                | TokenKind::SortKw
                | TokenKind::NewKw,
                _,
            ) => None,
            (TokenKind::CloseParen, NodeKind::Params)
                if tree.root().kind() == NodeKind::PropertyItem =>
            {
                Some(Wanted::Keyword(&["upto"]))
            }
            (_, NodeKind::DataItem | NodeKind::Generics | NodeKind::Params) => None,
            (TokenKind::Colon, _)
            | (
                _,
                NodeKind::AliasItem
                | NodeKind::Variant
                | NodeKind::NamedSort
                | NodeKind::TupleSort
                | NodeKind::AbstractionSort,
            ) => Some(Wanted::Sort),
            (TokenKind::OpenBrace | TokenKind::Comma, NodeKind::Match) => Some(Wanted::Pattern),
            (_, parent) if is_pattern(parent) => Some(Wanted::Pattern),
            // The operand of a swap comes after its `)`.
            (_, NodeKind::Swap) => Some(Wanted::Expression),
            (last, parent)
                if last.is_closer()
                    || matches!(parent, NodeKind::Reference | NodeKind::Literal)
                    || last == TokenKind::Upper =>
            {
                Some(Wanted::Keyword(&["then", "else", "in", "and", "or"]))
            }
            _ => Some(Wanted::Expression),
        }
    }

    fn expected_sort(&self, item: Item, offset: TextSize, wanted: Wanted) -> Option<&Sort> {
        let (linked, inference) = (self.linked(item), &self.checked(item).inference);
        let (body, text) = (linked.body, self.text(item));
        let last_end = TextSize::of(text[..text.len().min(offset.into())].trim_end());
        if wanted == Wanted::Pattern {
            let is_in_pattern = body
                .patterns
                .iter()
                .any(|it| it.range.start() < last_end && last_end <= it.range.end());
            return body
                .exprs_around(TextRange::empty(last_end))
                .filter(|_| !is_in_pattern)
                .find_map(|expr| match body[expr].kind {
                    Expr::Match(scrutinee, _) => Some(inference.of_expr(scrutinee)),
                    _ => None,
                });
        }
        let is_here = |expr: &Spanned<Expr>| match expr.kind {
            Expr::Missing => (last_end..=offset).contains(&expr.range.start()),
            _ => expr.range.start() == offset,
        };
        if let Some(expr) = body.expr_ids().find(|&expr| is_here(&body[expr])) {
            return Some(inference.of_expr(expr));
        }
        // Between `(` and `)`, or after a last comma, there is no expression yet.
        let (signature, index, given) = match &body
            [body.exprs_around(TextRange::empty(last_end)).next()?]
        .kind
        {
            Expr::Construct(name, given) => linked
                .constructor(*name)
                .map(|(signature, index)| (signature, Some(index), given))?,
            Expr::Call(name, given) => (self.signature(linked.decl(*name)?.item), None, &**given),
            _ => return None,
        };
        index
            .map_or(&signature.parameters, |index| {
                &signature.variants[index].fields
            })
            .get(given.len())
    }

    fn call_snippet(&self, decl: Decl) -> Option<String> {
        let (body, name) = (decl.item.body(&self.db), &decl.key(&self.db).name);
        let holes: Vec<String> = match decl.kind {
            DeclKind::Function => (1..)
                .zip(body.parameters())
                .map(|(n, (it, _))| format!("${{{n}:{}}}", body[it].name))
                .collect(),
            DeclKind::Constructor { variant } => {
                let fields =
                    (1..).zip(&self.signature(decl.item).variants[variant as usize].fields);
                let hole = |(n, field): (u32, &Sort)| match field.head() {
                    Head::Abstraction => format!("${{{}:x}}. ${}", 2 * n - 1, 2 * n),
                    _ => format!("${}", 2 * n - 1),
                };
                fields.map(hole).collect()
            }
            _ => Vec::new(),
        };
        (!holes.is_empty()).then(|| format!("{name}({})", holes.join(", ")))
    }
}

impl Completion {
    fn word(label: &str) -> Completion {
        Completion {
            label: label.into(),
            kind: None,
            detail: None,
            snippet: None,
            documentation: None,
            fits: false,
        }
    }
}

fn keywords<'a>(words: &'a [(&str, &str)]) -> impl Iterator<Item = Completion> + 'a {
    words.iter().map(|&(word, snippet)| Completion {
        snippet: Some(snippet.to_owned()),
        ..Completion::word(word)
    })
}

/// Whether a value of `sort` may stand where `expected` is wanted, judging by their heads.
fn may_be(sort: &Sort, expected: &Sort) -> bool {
    let is_known = !matches!(expected.head(), Head::Error | Head::Variable(_));
    is_known && (sort.head() == expected.head() || matches!(sort.head(), Head::Variable(_)))
}
