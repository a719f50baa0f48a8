//! Completion: the names in scope, with those of the expected sort first.

mod arms;
mod expected;
mod keywords;
mod names;
mod quoted;
mod wanted;

use hir::{FilePosition, Item};
use semantics::Semantics;
use smol_str::SmolStr;
use syntax::{Dialect, Language, Lexeme, TextRange, TextSize, Token, TokenKind};

use self::wanted::Wanted;
use crate::common::cursor::item_being_typed;
use crate::common::quoted_cursor::{QuotedCursor, start_of_ordinary_text};
use crate::common::{NameKind, is_subsequence};

/// What can be written at the cursor.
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

/// One name or keyword.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: SmolStr,
    /// `None` for a keyword.
    pub kind: Option<NameKind>,
    pub detail: Option<String>,
    /// In the snippet syntax of editors. The label is the text without one.
    pub snippet: Option<String>,
    pub documentation: Option<String>,
    /// Whether it has the sort that is expected.
    pub fits: bool,
}

/// The word that is being typed in an item.
struct Word<'a> {
    item: Item,
    language: Language,
    is_elsa: bool,
    /// Where it starts, from the start of the item.
    offset: TextSize,
    /// What has been typed of it.
    prefix: &'a str,
    /// What is before it on its line.
    lead: &'a str,
    /// The tokens of the item before it.
    earlier: &'a [Token<'a>],
}

/// What the end of a line, up to the cursor, is the start of. Each is given by its first byte.
enum Typed {
    Word(usize),
    ImportPath(usize),
}

const MOST_CANDIDATES: usize = 300;

pub(crate) fn completions(sema: &Semantics, position: FilePosition) -> Option<Completions> {
    if let Some(cursor) = QuotedCursor::at(sema, position) {
        let replaced = TextRange::new(position.offset - cursor.word.len(), position.offset);
        let candidates = quoted::in_quotation(sema, &cursor)?;
        return Some(best_first(replaced, cursor.prefix(sema), candidates));
    }

    let file = sema.file(position.file);
    let text = file.source().text();
    let line = file.source().line(file.source().line_of(position.offset));
    let end = position.offset.min(line.end());
    let before = TextRange::new(
        after_quotations(sema, position).clamp(line.start(), end),
        end,
    );
    let from = |start: usize| {
        let start = before.start() + TextSize::new(start as u32);
        TextRange::new(start, position.offset)
    };

    if is_in_block_comment(sema, position) {
        return None;
    }
    let replaced = match typed(file.dialect(), &text[before])? {
        Typed::ImportPath(start) => return Some(Completions::ImportPath(from(start))),
        Typed::Word(start) if start < before.len().into() => from(start),
        Typed::Word(_) => TextRange::empty(position.offset),
    };
    let prefix = &text[replaced];
    let start = FilePosition {
        offset: replaced.start(),
        ..position
    };

    let lead = &text[TextRange::new(line.start(), replaced.start())];
    let mut candidates = candidates_at(sema, start, prefix, lead)?;
    if text[position.offset.into()..].starts_with(['(', '<']) {
        for candidate in &mut candidates {
            candidate.snippet = None;
        }
    }
    Some(best_first(replaced, prefix, candidates))
}

fn best_first(replaced: TextRange, prefix: &str, mut candidates: Vec<Completion>) -> Completions {
    candidates.retain(|candidate| is_subsequence(prefix, &candidate.label));
    candidates.sort_by_key(|candidate| !candidate.fits);
    Completions::Names {
        replaced,
        is_cut: candidates.len() >= MOST_CANDIDATES,
        candidates,
    }
}

/// Where the text before `position` starts that can be lexed alone.
fn after_quotations(sema: &Semantics, position: FilePosition) -> TextSize {
    match item_being_typed(sema, position) {
        Some((item, offset)) if sema.outline(item).has_quotations => {
            position.offset - offset + start_of_ordinary_text(&sema.tree(item), offset)
        }
        _ => TextSize::new(0),
    }
}

fn is_in_block_comment(sema: &Semantics, position: FilePosition) -> bool {
    let Some((item, offset)) = sema.item_at(position) else {
        return false;
    };
    let dialect = sema.dialect(item);
    let is_around = |token: Lexeme| token.range().start() < offset && offset < token.range().end();
    dialect.has_block_comments() && dialect.comments(sema.text(item)).any(is_around)
}

/// Until its closing quote is typed, the `import` of a λ file is only a name to the lexer.
fn start_of_lambda_path(line: &str) -> Option<usize> {
    let (before, path) = line.split_once('"')?;
    let is_import = matches!(before.trim(), "import" | "include" | "#import");
    (is_import && !path.contains('"')).then_some(before.len() + 1)
}

/// None in a comment, a label, a bar or a template, or in a string that is no path.
fn typed(dialect: &Dialect, line: &str) -> Option<Typed> {
    if dialect.language == Language::Lam
        && let Some(start) = start_of_lambda_path(line)
    {
        return Some(Typed::ImportPath(start));
    }

    let mut tokens: Vec<Lexeme> = dialect.lex(line).collect();
    let Some(last) = tokens.pop() else {
        return Some(Typed::Word(line.len()));
    };
    if let TokenKind::Comment
    | TokenKind::String
    | TokenKind::Label
    | TokenKind::RuleBar
    | TokenKind::Quoted = last.kind
    {
        return None;
    }

    let text = &line[last.start..];
    if text.starts_with('"') {
        let previous = tokens.iter().rfind(|token| !token.kind.is_trivia())?;
        if previous.kind != TokenKind::ImportKw {
            return None;
        }
        return Some(Typed::ImportPath(last.start + 1));
    }

    let is_name = matches!(
        last.kind,
        TokenKind::Name | TokenKind::Upper | TokenKind::Unknown
    );
    if is_name || last.kind.is_keyword() || text == "?" {
        Some(Typed::Word(last.start))
    } else {
        Some(Typed::Word(line.len()))
    }
}

/// None where the user is choosing a new name.
fn candidates_at(
    sema: &Semantics,
    start: FilePosition,
    prefix: &str,
    lead: &str,
) -> Option<Vec<Completion>> {
    let language = sema.file(start.file).language();
    let Some((item, offset)) = item_being_typed(sema, start) else {
        return Some(keywords::starting_items(language));
    };

    let tree = sema.tree(item);
    let tokens = tree.root().leaves().filter(|it| !it.kind.is_trivia());
    let earlier: Vec<Token<'_>> = tokens.take_while(|it| it.range.end() <= offset).collect();
    let word = Word {
        item,
        language,
        is_elsa: sema.outline(item).is_elsa,
        offset,
        prefix,
        lead,
        earlier: &earlier,
    };

    let wanted = Wanted::at(sema, &word, &tree)?;
    let candidates = match wanted {
        Wanted::Item => keywords::starting_items(language),
        Wanted::Keyword(among) => keywords::due(among, &earlier),
        Wanted::Sort | Wanted::Pattern | Wanted::Expression => {
            let mut candidates = Vec::from_iter(arms::in_empty_match(sema, &word, wanted));
            candidates.extend(names::in_scope(sema, &word, wanted));
            candidates.extend(keywords::beside_names(&word, wanted));
            candidates
        }
    };
    Some(candidates)
}

impl Completion {
    fn plain(label: &str) -> Completion {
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

impl Word<'_> {
    fn starts_line(&self) -> bool {
        self.lead.is_empty()
    }

    fn previous(&self) -> Option<Token<'_>> {
        self.earlier.last().copied()
    }

    fn follows(&self, kind: TokenKind) -> bool {
        self.previous().is_some_and(|token| token.kind == kind)
    }
}
