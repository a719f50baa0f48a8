//! Keeps trailing comments in the column where the user lined them up.

use super::{COMMENT_PADDING, Reformat, WIDTH};
use crate::dialect::Dialect;
use crate::lexer::is_space;

/// Pads the trailing comments of `edits`. A run that shared a column keeps it, or moves right
/// together to clear code.
pub(super) fn trailing_comments(dialect: &Dialect, text: &str, edits: &mut [Reformat]) {
    let mut trailing = Vec::new();
    for (edit, reformat) in edits.iter().enumerate() {
        let before = comments(dialect, &text[reformat.range]);
        for (old, new) in before.zip(comments(dialect, &reformat.text)) {
            if new.trails_code() && new.padding == COMMENT_PADDING.len() {
                trailing.push(Trailing { edit, old, new });
            }
        }
    }

    for run in trailing.chunk_by_mut(|above, below| above.old.column == below.old.column) {
        line_up(run);
    }
    for in_edit in trailing.chunk_by(|above, below| above.edit == below.edit) {
        let edit = &mut edits[in_edit[0].edit];
        edit.text = padded(&edit.text, in_edit);
    }
}

/// A comment that trails code once its item is formatted.
struct Trailing {
    /// The index of the edit that it is in.
    edit: usize,
    old: Place,
    new: Place,
}

/// Where a comment starts.
struct Place {
    offset: usize,
    column: usize,
    /// The white space before it, on its line.
    padding: usize,
}

impl Place {
    fn trails_code(&self) -> bool {
        self.padding < self.column
    }
}

/// Gives one column to comments that shared one, if the user padded any to get it there.
fn line_up(run: &mut [Trailing]) {
    let old_column = run[0].old.column;
    let is_padded = |it: &Trailing| it.old.trails_code() && it.old.padding > COMMENT_PADDING.len();
    if !run.iter().any(is_padded) || old_column > WIDTH {
        return;
    }

    let column = run
        .iter()
        .map(|comment| comment.new.column)
        .filter(|&column| column <= WIDTH)
        .fold(old_column, usize::max);
    for comment in run {
        comment.new.padding += column.saturating_sub(comment.new.column);
    }
}

fn padded(text: &str, comments: &[Trailing]) -> String {
    let mut padded = String::new();
    let mut copied = 0;
    for Trailing { new, .. } in comments {
        padded += &text[copied..new.offset];
        padded += &" ".repeat(new.padding - COMMENT_PADDING.len());
        copied = new.offset;
    }
    padded + &text[copied..]
}

fn comments(dialect: &Dialect, text: &str) -> impl Iterator<Item = Place> {
    dialect.comments(text).map(|comment| {
        let backwards = text[..comment.start].chars().rev();
        let on_line = backwards.take_while(|c| !matches!(c, '\n' | '\r'));
        Place {
            offset: comment.start,
            column: on_line.clone().count(),
            padding: on_line.take_while(|&c| is_space(c)).count(),
        }
    })
}
