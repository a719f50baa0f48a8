//! The formatter. It chooses the white space between tokens, the commas that end lists and the
//! length of a rule's bar, and changes nothing else.
//!
//! This file decides which items may change and what lies between them; `nom` and `lam` lay out one
//! item.

mod align;
mod lam;
mod layout;
mod nom;
mod parts;
mod rule;
mod safety;

use std::fmt;

use rowan::{TextRange, TextSize};

use crate::ast::{AstNode, LamItem, NodeKind};
use crate::comments::is_command;
use crate::detect::dialect_of;
use crate::dialect::Dialect;
use crate::grammar::parse_file;
use crate::lexer::is_space;
use crate::tree::Tree;
use crate::vocabulary::{Language, TokenKind};
use parts::Gap;

const WIDTH: usize = 100;
/// The least space between code and a comment on its line.
const COMMENT_PADDING: &str = "  ";
const BYTE_ORDER_MARK: char = '\u{feff}';

/// A range of the text, and what to put in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reformat {
    pub range: TextRange,
    pub text: String,
}

/// Why a λ file is not formatted: with other line breaks, it would seem to be in another dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misread;

impl fmt::Display for Misread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("with other line breaks, this file would be read in another dialect")
    }
}

/// The edits, in order and not overlapping, that format the items which touch `range`, or all.
///
/// An item with a syntax error stays as it is, and so does the white space that decides how it
/// parses.
pub fn format(
    language: Language,
    text: &str,
    range: Option<TextRange>,
) -> Result<Vec<Reformat>, Misread> {
    let dialect = dialect_of(language, text);
    let items = select_items(&dialect, text, range);

    let mut line_end = first_line_end(text);
    let mut edits = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let own_line_end = final_line_end(item.source).unwrap_or(line_end);
        if item.may_change {
            let lines = item.lines(&dialect, items[..index].last());
            let ending = item.ending(items.get(index + 1), own_line_end);
            edits.push(Reformat {
                range: item.range,
                text: lines.replace('\n', line_end) + &ending,
            });
        }
        line_end = own_line_end;
    }

    align::trailing_comments(&dialect, text, &mut edits);
    edits.retain(|edit| edit.text != text[edit.range]);
    if language == Language::Lam && !safety::keeps_reading(text, &items, &edits) {
        return Err(Misread);
    }
    Ok(edits)
}

/// An item of the file that is being formatted.
struct Item<'a> {
    tree: Tree,
    /// Without the file's byte-order mark.
    range: TextRange,
    source: &'a str,
    may_change: bool,
}

fn select_items<'a>(dialect: &Dialect, text: &'a str, wanted: Option<TextRange>) -> Vec<Item<'a>> {
    let first = if text.starts_with(BYTE_ORDER_MARK) {
        TextSize::of(BYTE_ORDER_MARK)
    } else {
        TextSize::new(0)
    };
    let mut items = Vec::new();
    for (start, tree) in parse_file(dialect, text) {
        let whole = tree.root().range() + start;
        let is_wanted = wanted.is_none_or(|wanted| touches(whole, wanted, TextSize::of(text)));
        let range = TextRange::new(start.max(first), whole.end());
        items.push(Item {
            may_change: is_wanted && tree.error().is_none(),
            source: &text[range],
            range,
            tree,
        });
    }

    if dialect.language == Language::Lam {
        safety::spare_likely_comments(&mut items);
    }

    // With no `;` between them, a binding in the first column belongs to the `let` only if the one
    // before is there too.
    for index in (1..items.len()).rev() {
        let next = &items[index];
        if items[index - 1].is_binding_without_semicolon()
            && items[index - 1].ends_line()
            && !next.may_change
            && next.starts_with_flush_binding()
        {
            items[index - 1].may_change = false;
        }
    }
    items
}

/// An item ends after its line end, so a range that starts there is in the next item.
fn touches(item: TextRange, wanted: TextRange, text_end: TextSize) -> bool {
    let both_at_end = wanted.start() == text_end && item.end() == text_end;
    item.contains(wanted.start()) || both_at_end || wanted.contains(item.start())
}

impl Item<'_> {
    /// The comments above the item and its code, up to its last token, with LF for line ends.
    fn lines(&self, dialect: &Dialect, previous: Option<&Item<'_>>) -> String {
        let root = self.tree.root();
        let (parts, mut rest) = parts::split(root);
        let Some(first) = parts.first() else {
            rest.line_ends = 0;
            return lines_above(&rest, "", previous.is_some());
        };

        let depends_on_columns = dialect.language == Language::Lam && !dialect.is_elsa;
        let margin = lam::margin(root, first);
        let indentation = " ".repeat(margin);
        let mut lines = lines_above(&first.gap, &indentation, previous.is_some());
        lines += match previous {
            Some(previous) if !previous.may_change && !previous.ends_line() => "",
            // Where a broken item ends depends on what is in the first column.
            Some(previous) if depends_on_columns && previous.tree.error().is_some() => {
                self.indentation()
            }
            _ => &indentation,
        };

        let code = match dialect.language {
            Language::Nom if root.kind() == NodeKind::RuleItem => {
                rule::with_bar_drawn(layout::render(nom::node, root, &parts, margin))
            }
            Language::Nom => layout::render(nom::node, root, &parts, margin),
            Language::Lam => layout::render(lam::node, root, &parts, margin),
        };
        lines + &code
    }

    /// What follows the last token.
    fn ending(&self, next: Option<&Item<'_>>, line_end: &str) -> String {
        let root = self.tree.root();
        let code = root.trimmed_range();
        if code.is_empty() {
            return String::new();
        }

        let rest_length = usize::from(root.range().end() - code.end());
        let rest = &self.source[self.source.len() - rest_length..];
        if !self.ends_line() && next.is_some_and(|next| !next.may_change) {
            return rest.to_owned();
        }
        match rest.trim_start_matches(is_space).trim_end() {
            "" => line_end.to_owned(),
            comment => [COMMENT_PADDING, comment, line_end].concat(),
        }
    }

    fn ends_line(&self) -> bool {
        final_line_end(self.source).is_some()
    }

    fn is_binding_without_semicolon(&self) -> bool {
        let item = LamItem::cast(self.tree.root());
        item.is_some_and(|it| matches!(it, LamItem::BindingItem(_)) && it.semicolon().is_none())
    }

    fn starts_with_flush_binding(&self) -> bool {
        let first = self.tree.root().leaves().find(|it| !it.kind.is_trivia());
        first.is_some_and(|token| token.kind == TokenKind::Name) && self.indentation().is_empty()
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
    let is_detached = |lines: &str, line_ends: usize| {
        if lines.is_empty() {
            follows_item && line_ends > 0
        } else {
            line_ends > 1
        }
    };

    let mut lines = String::new();
    for comment in &gap.comments {
        if is_detached(&lines, comment.line_ends) {
            lines.push('\n');
        }
        // A command is one only in the first column.
        if !is_command(comment.text) {
            lines += indentation;
        }
        lines += &with_line_feeds(comment.text);
        lines.push('\n');
    }
    if is_detached(&lines, gap.line_ends) {
        lines.push('\n');
    }
    lines
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn first_line_end(text: &str) -> &'static str {
    let from_first = text.trim_start_matches(|c| c != '\n' && c != '\r');
    match from_first.as_bytes() {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

fn final_line_end(text: &str) -> Option<&'static str> {
    ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|line_end| text.ends_with(line_end))
}
