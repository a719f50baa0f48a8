//! Keeps trailing comments in the column where the user lined them up.

use super::{COMMENT_PADDING, Reformat, WIDTH};
use crate::lexer::is_space;
use crate::{Kind, Language, lex};

/// Pads the trailing comments of `edits`. A run that shared a column keeps it, or moves right together to clear code.
pub(super) fn trailing_comments(language: Language, text: &str, edits: &mut [Reformat]) {
    let mut trailing = Vec::new();
    for (edit, reformat) in edits.iter().enumerate() {
        let pairs =
            comments(language, &text[reformat.range]).zip(comments(language, &reformat.text));
        trailing.extend(
            pairs
                .filter(|(_, new)| new.trails_code())
                .map(|(old, new)| Trailing { edit, old, new }),
        );
    }
    for run in trailing.chunk_by_mut(|above, below| above.old.column == below.old.column) {
        let is_lined_up = run
            .iter()
            .any(|it| it.old.trails_code() && it.old.padding > COMMENT_PADDING.len());
        if is_lined_up && run[0].old.column <= WIDTH {
            let needed = run
                .iter()
                .map(|it| it.new.column)
                .filter(|&column| column <= WIDTH);
            let column = needed.fold(run[0].old.column, usize::max);
            run.iter_mut()
                .for_each(|it| it.new.padding += column.saturating_sub(it.new.column));
        }
    }
    for in_edit in trailing.chunk_by(|above, below| above.edit == below.edit) {
        let text = &mut edits[in_edit[0].edit].text;
        let (mut padded, mut copied) = (String::new(), 0);
        for Trailing { new, .. } in in_edit {
            padded.extend([
                &text[copied..new.offset],
                &" ".repeat(new.padding - COMMENT_PADDING.len()),
            ]);
            copied = new.offset;
        }
        *text = padded + &text[copied..];
    }
}

struct Trailing {
    edit: usize,
    old: Place,
    new: Place,
}

/// Where a comment starts.
struct Place {
    offset: usize,
    column: usize,
    padding: usize,
}

impl Place {
    fn trails_code(&self) -> bool {
        self.padding < self.column
    }
}

fn comments(language: Language, text: &str) -> impl Iterator<Item = Place> {
    lex(language, text)
        .filter(|lexeme| lexeme.kind == Kind::Comment)
        .map(|comment| {
            let before = || {
                text[..comment.start]
                    .chars()
                    .rev()
                    .take_while(|c| !matches!(c, '\n' | '\r'))
            };
            Place {
                offset: comment.start,
                column: before().count(),
                padding: before().take_while(|&c| is_space(c)).count(),
            }
        })
}
