//! Markdown in which the user's text stays text.

use analysis::{Hover, Language};

pub(super) fn hover(hover: &Hover, language: Language, is_markdown: bool) -> String {
    let prose = hover.facts.iter().chain(&hover.documentation);
    let code = Some(&hover.code).filter(|code| !code.is_empty());
    let paragraphs: Vec<String> = match is_markdown {
        true => code.map(|code| fenced(code, language)).into_iter().chain(prose.map(|text| escaped(text))).collect(),
        false => code.into_iter().chain(prose).cloned().collect(),
    };
    paragraphs.join("\n\n")
}

fn fenced(code: &str, language: Language) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{}\n{code}\n{fence}", if language == Language::Nom { "nominal" } else { "lambda" })
}

/// Only `code` between backticks keeps a meaning: links, images, HTML and emphasis do not.
fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    for line in text.lines() {
        let mut rest = line.trim_start();
        while let Some(c) = rest.chars().next() {
            let span = rest.strip_prefix('`').and_then(|inside| inside.split_once('`'));
            if let Some((code, after)) =
                span.filter(|(code, after)| !code.is_empty() && !after.starts_with('`') && !markdown.ends_with('`'))
            {
                markdown.extend(["`", code, "`"]);
                rest = after;
            } else {
                let starts_block = rest.len() == line.trim_start().len() && "#-+=".contains(c);
                markdown.extend((starts_block || "\\`*_[]<>&~|$".contains(c)).then_some('\\').into_iter().chain([c]));
                rest = &rest[c.len_utf8()..];
            }
        }
        markdown.push('\n');
    }
    markdown.trim_end().to_owned()
}
