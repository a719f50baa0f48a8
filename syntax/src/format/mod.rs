//! The formatter. It chooses the white space between tokens and the commas that end lists, and changes nothing else.
//!
//! This file decides which items may change and what lies between them; `nom` and `lam` lay out one item.

mod align;
mod lam;
mod layout;
mod nom;
mod parts;

use crate::lexer::is_space;
use crate::{Kind, Language, TextRange, TextSize, Tree, parse_file};
use parts::Gap;

const WIDTH: usize = 100;
/// The least space between code and a comment on its line.
const COMMENT_PADDING: &str = "  ";
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A range of the text, and what to put in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reformat {
    pub range: TextRange,
    pub text: String,
}

/// The edits, in order and not overlapping, that format the items which touch `range` (the whole file if None).
///
/// An item with a syntax error stays as it is, and so does the white space that decides how it parses.
pub fn format(language: Language, text: &str, range: Option<TextRange>) -> Vec<Reformat> {
    let items = select_items(language, text, range);
    let mut line_end = first_line_end(text);
    let mut edits = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let own_line_end = final_line_end(item.source);
        if item.may_change {
            let previous = index.checked_sub(1).map(|index| &items[index]);
            let mut text = item.lines(language, previous).replace('\n', line_end);
            text += item
                .ending(items.get(index + 1), own_line_end.unwrap_or(line_end))
                .as_str();
            edits.push(Reformat {
                range: item.range,
                text,
            });
        }
        line_end = own_line_end.unwrap_or(line_end);
    }
    align::trailing_comments(language, text, &mut edits);
    edits.retain(|edit| edit.text != text[edit.range]);
    edits
}

struct Item<'a> {
    tree: Tree,
    /// Without the file's byte-order mark.
    range: TextRange,
    source: &'a str,
    may_change: bool,
}

fn select_items(language: Language, text: &str, wanted: Option<TextRange>) -> Vec<Item<'_>> {
    let first = TextSize::of(if text.starts_with(BYTE_ORDER_MARK) {
        BYTE_ORDER_MARK
    } else {
        ""
    });
    let mut items: Vec<_> = parse_file(language, text)
        .map(|(start, tree)| {
            let whole = tree.root().range() + start;
            let is_wanted = wanted.is_none_or(|wanted| touches(whole, wanted, TextSize::of(text)));
            let range = TextRange::new(start.max(first), whole.end());
            Item {
                may_change: is_wanted && tree.error().is_none(),
                source: &text[range],
                range,
                tree,
            }
        })
        .collect();
    // With no `;` between them, a binding in the first column belongs to the `let` only if the one before is there too.
    for index in (1..items.len()).rev() {
        let (root, next) = (items[index - 1].tree.root(), &items[index]);
        let is_open = root.kind() == Kind::BindingItem && root.token(Kind::Semicolon).is_none();
        if is_open
            && !next.may_change
            && items[index - 1].ends_line()
            && next.starts_with_flush_binding()
        {
            items[index - 1].may_change = false;
        }
    }
    items
}

/// An item ends after its line end, so a range that starts there is in the next item.
fn touches(item: TextRange, wanted: TextRange, text_end: TextSize) -> bool {
    let holds_start =
        item.contains(wanted.start()) || (wanted.start() == text_end && item.end() == text_end);
    holds_start || wanted.contains(item.start())
}

impl Item<'_> {
    /// The comments above the item and its code, up to its last token, with LF for line ends.
    fn lines(&self, language: Language, previous: Option<&Item<'_>>) -> String {
        let (parts, rest) = parts::split(self.tree.root());
        let Some(first) = parts.first() else {
            return lines_above(
                &Gap {
                    line_ends: 0,
                    ..rest
                },
                "",
                previous.is_some(),
            );
        };
        let margin = if language == Language::Lam {
            lam::margin(self.tree.root().kind(), first)
        } else {
            0
        };
        let indentation = " ".repeat(margin);
        let mut lines = lines_above(&first.gap, &indentation, previous.is_some());
        lines += match previous {
            Some(previous) if !previous.may_change && !previous.ends_line() => "",
            // Where a broken item ends depends on what is in the first column.
            Some(previous) if language == Language::Lam && previous.tree.error().is_some() => {
                self.indentation()
            }
            _ => &indentation,
        };
        lines + &layout::render(language, self.tree.root().kind(), &parts, margin)
    }

    /// What follows the last token.
    fn ending(&self, next: Option<&Item<'_>>, line_end: &str) -> String {
        let root = self.tree.root();
        let code = root.trimmed_range();
        if code.is_empty() {
            return String::new();
        }
        let rest = &self.source[self.source.len() - usize::from(root.range().end() - code.end())..];
        if !self.ends_line() && next.is_some_and(|next| !next.may_change) {
            return rest.to_owned();
        }
        let comment = rest.trim_start_matches(is_space).trim_end();
        if comment.is_empty() {
            line_end.to_owned()
        } else {
            [COMMENT_PADDING, comment, line_end].concat()
        }
    }

    fn ends_line(&self) -> bool {
        final_line_end(self.source).is_some()
    }

    fn starts_with_flush_binding(&self) -> bool {
        let first = self
            .tree
            .root()
            .leaves()
            .find(|token| !token.kind.is_trivia());
        first.is_some_and(|token| token.kind == Kind::Name) && self.indentation().is_empty()
    }

    /// The white space before the first token, on its line. Not for the first item of a file.
    fn indentation(&self) -> &str {
        let above = &self.source[..self.tree.root().trimmed_range().start().into()];
        above.rsplit(['\n', '\r']).next().unwrap_or_default()
    }
}

/// The comments above an item, with one blank line wherever there were any.
fn lines_above(gap: &Gap<'_>, indentation: &str, follows_item: bool) -> String {
    // The line end before the first line belongs to the item above.
    let is_detached = |lines: &str, line_ends| {
        if lines.is_empty() {
            follows_item && line_ends > 0
        } else {
            line_ends > 1
        }
    };
    let mut lines = String::new();
    for comment in &gap.comments {
        let blank = if is_detached(&lines, comment.line_ends) {
            "\n"
        } else {
            ""
        };
        lines.extend([blank, indentation, comment.text, "\n"]);
    }
    if is_detached(&lines, gap.line_ends) {
        lines.push('\n');
    }
    lines
}

fn first_line_end(text: &str) -> &'static str {
    match text
        .find(['\n', '\r'])
        .map(|index| &text.as_bytes()[index..])
    {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

fn final_line_end(text: &str) -> Option<&'static str> {
    ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|line_end| text.ends_with(line_end))
}
