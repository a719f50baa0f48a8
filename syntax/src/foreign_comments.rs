//! Comments of `.nom` that start with `//` or `#`, as those of other languages do.
//!
//! Where such text can be nothing else, the lexer takes it for a comment, so that its words start
//! no items. It is an error all the same.

use unicode_ident::is_xid_continue;

use crate::vocabulary::{Language, TokenKind};

/// Whether `rest`, which follows `before`, starts such a comment.
pub(crate) fn starts_foreign_comment(before: &str, rest: &str) -> bool {
    let Some(text) = rest.strip_prefix('#') else {
        return rest.starts_with("//");
    };
    if text.starts_with(['#', '!']) {
        return true;
    }
    // In `a # f x`, it is the brackets that are missing.
    let last = before.trim_end_matches([' ', '\t']).chars().next_back();
    if last.is_some_and(char::is_alphabetic) {
        return false;
    }

    let Some((first, more)) = word(text) else {
        return false;
    };
    let Some((second, more)) = word(more) else {
        return false;
    };
    // No expression has two names in a row, or starts as an item does.
    match (keyword(first), keyword(second)) {
        (Some(kind), _) => kind.starts_item(),
        (None, None) => true,
        // The name of a data sort starts with a capital.
        (None, Some(TokenKind::DataKw)) => {
            word(more).is_some_and(|(third, _)| third.starts_with(char::is_lowercase))
        }
        (None, Some(_)) => false,
    }
}

/// The word of plain letters that comes next on the line, and the text after it.
fn word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(' ');
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    if rest.len() == text.len() || rest.starts_with(|c| is_xid_continue(c) || c == '\'') {
        return None;
    }
    Some(text.split_at(text.len() - rest.len()))
}

fn keyword(word: &str) -> Option<TokenKind> {
    let mut kinds = TokenKind::ALL.iter().copied();
    kinds.find(|kind| kind.spellings(Language::Nom).contains(&word))
}
