//! Markdown in which the user's text stays text.

use ide::{Hover, Language};

/// How a client shows the text of a hover.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Display {
    PlainText,
    /// As Markdown source with colours, in which an escape would show as a backslash. Neovim does this.
    HighlightedMarkdown,
    RenderedMarkdown,
}

pub(super) fn hover(hover: &Hover, language: Language, display: Display) -> String {
    let mut paragraphs = Vec::new();
    if !hover.code.is_empty() {
        let name = if language == Language::Nom {
            "nominal"
        } else {
            "lambda"
        };
        paragraphs.push(if display == Display::PlainText {
            hover.code.clone()
        } else {
            fenced(&hover.code, name)
        });
    }
    for prose in hover.facts.iter().chain(&hover.documentation) {
        paragraphs.push(match display {
            Display::RenderedMarkdown => escaped(prose),
            Display::HighlightedMarkdown if escaped(prose) != *prose => fenced(prose, "text"),
            Display::HighlightedMarkdown | Display::PlainText => prose.clone(),
        });
    }
    paragraphs.join("\n\n")
}

fn fenced(code: &str, language: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}

/// Only `code` between backticks and a web address keep a meaning: links, images, HTML, lists and emphasis do not.
fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    for line in text.lines() {
        let words = line.trim_start();
        let indent = line[..line.len() - words.len()].chars().count();
        let marker = block_marker(words);
        if !markdown.is_empty() {
            // A renderer joins lines, which would make one line of a list or a display.
            markdown.push_str(
                if indent > 0 || marker.is_some() || words.starts_with('*') {
                    "  \n"
                } else {
                    "\n"
                },
            );
        }
        markdown.push_str(&"\u{a0}".repeat(indent));
        match marker {
            Some(marker) => {
                markdown.extend([&words[..marker], "\\", &words[marker..=marker]]);
                push_words(&mut markdown, &words[marker + 1..]);
            }
            None => push_words(&mut markdown, words),
        }
    }
    markdown.trim_end().to_owned()
}

/// Where the sign is that would make this line a heading, a rule or an item of a list.
fn block_marker(line: &str) -> Option<usize> {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = line.len() - after_number.len();
    let is_marker = match after_number.strip_prefix(['.', ')']) {
        Some(rest) => digits > 0 && rest.chars().next().is_none_or(char::is_whitespace),
        None => line.starts_with(['#', '-', '+', '=']),
    };
    is_marker.then_some(digits)
}

fn push_words(markdown: &mut String, mut rest: &str) {
    while let Some(c) = rest.chars().next() {
        let length = if let Some(span) = code_span(rest).filter(|_| !markdown.ends_with('`')) {
            markdown.push_str(span);
            span.len()
        } else if let Some(address) = web_address(rest) {
            // A renderer takes a bare address whole, with any backslashes in it.
            markdown.extend(["<", address, ">"]);
            address.len()
        } else {
            let starts_bare_link =
                (c == '.' && markdown.ends_with("www")) || rest.starts_with("://");
            if starts_bare_link || "\\`*_[]<>&~|$".contains(c) {
                markdown.push('\\');
            }
            markdown.push(c);
            c.len_utf8()
        };
        rest = &rest[length..];
    }
}

/// The code span at the start of `text`, with its backticks.
fn code_span(text: &str) -> Option<&str> {
    let (code, after) = text.strip_prefix('`')?.split_once('`')?;
    (!code.is_empty() && !after.starts_with('`')).then(|| &text[..code.len() + 2])
}

/// The address at the start of `text`, without the punctuation that follows it.
fn web_address(text: &str) -> Option<&str> {
    if !text.starts_with("https://") && !text.starts_with("http://") {
        return None;
    }
    let word = text
        .split(|c: char| c.is_whitespace() || c.is_control() || "<>`\"".contains(c))
        .next()?;
    let mut address = word;
    let mut unopened = word
        .matches(')')
        .count()
        .saturating_sub(word.matches('(').count());
    loop {
        address = address.trim_end_matches(|c| ".,;:!?']".contains(c));
        let Some(shorter) = address.strip_suffix(')').filter(|_| unopened > 0) else {
            break;
        };
        (address, unopened) = (shorter, unopened - 1);
    }
    (!address.ends_with("//")).then_some(address)
}
