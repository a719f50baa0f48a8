//! Whether `;` starts a comment, as in Lisp, or ends an item.

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::Survey;
use crate::vocabulary::TokenKind;

/// Whether some line outside an open `let` starts with `;`, and goes on with text that is neither a
/// definition nor a defined name.
pub(super) fn start_comments(survey: &Survey<'_>) -> bool {
    let starts_line = |index: usize| {
        survey.kind(index) == TokenKind::Semicolon && survey.words[index].starts_line
    };
    if !(0..survey.words.len()).any(starts_line) {
        return false;
    }

    let names = Names::of(survey);
    // Each `let` that is open, with the number of suspect lines before it.
    let mut open_lets = Vec::new();
    let mut suspects = 0;
    // The words of a comment are no keywords.
    let mut is_in_remark = false;
    for (index, word) in survey.words.iter().enumerate() {
        is_in_remark &= !word.starts_line;
        match word.kind {
            _ if is_in_remark => {}
            TokenKind::LetKw => open_lets.push(suspects),
            TokenKind::InKw => suspects = open_lets.pop().unwrap_or(suspects),
            TokenKind::Semicolon => {
                is_in_remark = match survey.kind(index + 1) {
                    _ if survey.ends_line(index) => survey.has_text_after(index),
                    TokenKind::InKw => open_lets.is_empty(),
                    _ => !names.starts_code(survey, index + 1),
                };
                suspects += usize::from(is_in_remark && word.starts_line);
            }
            _ => {}
        }
    }
    suspects > 0
}

/// The names of a file, as far as they tell code from prose.
struct Names<'a> {
    /// Only those of definitions: no λ reaches past a `;`.
    defined: FxHashSet<&'a str>,
    counts: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn of(survey: &Survey<'a>) -> Names<'a> {
        let mut names = Names {
            defined: FxHashSet::default(),
            counts: FxHashMap::default(),
        };
        for word in &survey.words {
            *names.counts.entry(word.text).or_default() += 1;
        }
        for (index, word) in survey.words.iter().enumerate() {
            let is_first = word.starts_line || survey.kind(index - 1) != word.kind;
            if is_first && names.starts_definition(survey, index) {
                names.defined.insert(word.text);
            }
        }
        names
    }

    /// Whether the token at `index`, which follows a `;` on its line, is no start of a comment.
    fn starts_code(&self, survey: &Survey<'a>, index: usize) -> bool {
        let word = survey.words[index];
        self.defined.contains(word.text)
            || word.kind == TokenKind::LetKw && self.starts_definition(survey, index + 1)
    }

    /// `so that x = y` is prose, unless `so` is used again.
    fn starts_definition(&self, survey: &Survey<'a>, index: usize) -> bool {
        if survey.kind(index) != TokenKind::Name {
            return false;
        }
        let end = survey.end_of_names(index);
        let is_used = self.counts[survey.words[index].text] > 1;
        survey.kind(end) == TokenKind::Equals && (end == index + 1 || is_used)
    }
}
