//! Markdown in which the user's text stays text.

use ide::{Hover, Language};

/// The signs that Markdown reads within a line.
const INLINE_SIGNS: &str = "\\`*_[]<>&~|$";
const NO_BREAK_SPACE: &str = "\u{a0}";

/// How a client shows the text of a hover.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Display {
    PlainText,
    /// As Markdown source with colours, in which an escape would show as a backslash. Neovim does
    /// this.
    HighlightedMarkdown,
    RenderedMarkdown,
}

pub(super) fn hover(hover: &Hover, language: Language, display: Display) -> String {
    let mut paragraphs = Vec::new();
    if !hover.code.is_empty() {
        paragraphs.push(match (display, language) {
            (Display::PlainText, _) => hover.code.clone(),
            (_, Language::Nom) => fenced(&hover.code, "nominal"),
            (_, Language::Lam) => fenced(&hover.code, "lambda"),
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

/// Only `code` between backticks and a web address keep a meaning: links, images, HTML, lists and
/// emphasis do not.
fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    for line in text.lines() {
        let mut words = line.trim_start();
        let indent = line[..line.len() - words.len()].chars().count();
        let marker = block_marker(words);

        if !markdown.is_empty() {
            // A renderer joins lines, which would make one line of a list or a display.
            let keeps_its_line = indent > 0 || marker.is_some() || words.starts_with('*');
            markdown.push_str(if keeps_its_line { "  \n" } else { "\n" });
        }
        markdown.push_str(&NO_BREAK_SPACE.repeat(indent));

        if let Some(marker) = marker {
            markdown.extend([&words[..marker], "\\", &words[marker..=marker]]);
            words = &words[marker + 1..];
        }
        push_words(&mut markdown, words);
    }
    markdown.trim_end().to_owned()
}

/// Where the sign is that would make this line a heading, a rule or an item of a list.
fn block_marker(line: &str) -> Option<usize> {
    if line.starts_with(['#', '-', '+', '=']) {
        return Some(0);
    }

    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = line.len() - after_number.len();
    let after_sign = after_number.strip_prefix(['.', ')'])?;
    if digits > 0 && after_sign.chars().next().is_none_or(char::is_whitespace) {
        return Some(digits);
    }
    None
}

fn push_words(markdown: &mut String, mut rest: &str) {
    while let Some(c) = rest.chars().next() {
        let length = if !markdown.ends_with('`')
            && let Some(span) = code_span(rest)
        {
            markdown.push_str(span);
            span.len()
        } else if let Some(address) = web_address(rest) {
            // A renderer takes a bare address whole, with any backslashes in it.
            markdown.extend(["<", address, ">"]);
            address.len()
        } else {
            let starts_bare_link =
                (c == '.' && markdown.ends_with("www")) || rest.starts_with("://");
            if starts_bare_link || INLINE_SIGNS.contains(c) {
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
    if code.is_empty() || after.starts_with('`') {
        return None;
    }
    Some(&text[..code.len() + 2])
}

/// The address at the start of `text`, without the punctuation that follows it.
fn web_address(text: &str) -> Option<&str> {
    if !text.starts_with("https://") && !text.starts_with("http://") {
        return None;
    }

    let ends_word = |c: char| c.is_whitespace() || c.is_control() || "<>`\"".contains(c);
    let mut address = text.split(ends_word).next()?;
    let mut unopened = address
        .matches(')')
        .count()
        .saturating_sub(address.matches('(').count());
    loop {
        address = address.trim_end_matches(|c| ".,;:!?']".contains(c));
        match address.strip_suffix(')') {
            Some(shorter) if unopened > 0 => address = shorter,
            _ => break,
        }
        unopened -= 1;
    }

    if address.ends_with("//") {
        return None;
    }
    Some(address)
}
