//! What an editor needs to know of a file's dialect, to toggle its comments.

use hir::FileId;
use semantics::Semantics;
use syntax::TokenKind;
use syntax::comments::{hash_import_path, preprocessor_name};

/// How a file writes its comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DialectInfo {
    pub is_elsa: bool,
    pub line_comment: &'static str,
    pub block_comment: Option<[&'static str; 2]>,
}

pub(crate) fn dialect_info(sema: &Semantics, file: FileId) -> DialectInfo {
    let dialect = sema.file(file).dialect();
    let block_comment = if dialect.has_slash_comments {
        Some(["/*", "*/"])
    } else {
        dialect.has_brace_comments.then_some(["{-", "-}"])
    };
    DialectInfo {
        is_elsa: dialect.is_elsa,
        line_comment: line_comment(sema, file),
        block_comment,
    }
}

/// The sign that the author's own interpreter seems to know: that of the first comment.
pub(crate) fn line_comment(sema: &Semantics, file: FileId) -> &'static str {
    let file = sema.file(file);
    let dialect = file.dialect();
    if dialect.has_semicolon_comments {
        return ";";
    }

    let text = file.source().text();
    let signs = TokenKind::Comment.spellings(dialect.language);
    let sign_of = |comment: &str| {
        let is_directive = comment.starts_with("#!")
            || hash_import_path(comment).is_some()
            || preprocessor_name(comment).is_some();
        signs
            .iter()
            .find(|&sign| comment.starts_with(sign) && !is_directive)
    };
    let usual = if dialect.has_slash_comments {
        "//"
    } else {
        "--"
    };
    dialect
        .comments(text)
        .find_map(|it| sign_of(&text[it.start..it.end]))
        .unwrap_or(&usual)
}
