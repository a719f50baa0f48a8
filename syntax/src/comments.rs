//! What the text of a comment says.

use crate::dialect::{Switch, Switches};

/// What a comment that asks for switches starts with.
pub(crate) const REQUEST: &str = "nominal:";

/// The lines of a comment, without the signs that make it one.
pub fn comment_lines(comment: &str) -> Vec<&str> {
    let Some(inside) = inside_of_block(comment) else {
        let sign = comment.chars().next().unwrap_or_default();
        let words = comment.trim_start_matches(sign);
        return vec![words.strip_prefix(' ').unwrap_or(words).trim_end()];
    };

    let lines = inside.trim().lines().map(str::trim);
    // A frame of stars is no part of the text.
    lines
        .map(|line| line.trim_start_matches('*').trim_start())
        .collect()
}

/// Whether a token that is a comment is really a command of another interpreter, such as `:quit`.
pub fn is_command(comment: &str) -> bool {
    comment.starts_with(':')
}

/// The comment that asks for `switch`, without its sign.
pub fn request_for(switch: Switch) -> String {
    format!("{REQUEST} {}", switch.name())
}

/// Those that `nominal: numerals, letters` asks for. A sentence that starts so asks for none.
pub(crate) fn requested_switches(comment: &str) -> Switches {
    let mut switches = Vec::new();
    for line in comment_lines(comment) {
        let Some(list) = line.trim_start().strip_prefix(REQUEST) else {
            continue;
        };
        let words = list.split(|c: char| c == ',' || c.is_whitespace());
        let words = words.filter(|it| !it.is_empty());
        let is_list = list
            .split(',')
            .all(|it| !it.trim().contains(char::is_whitespace));
        if is_list || words.clone().all(|word| Switch::called(word).is_some()) {
            switches.extend(words.filter_map(Switch::called));
        }
    }
    switches.into_iter().collect()
}

/// The path of `#import "path"`, with its quotes, and where that starts.
pub fn hash_import_path(comment: &str) -> Option<(usize, &str)> {
    let quoted = comment.strip_prefix("#import")?.trim_start();
    let length = quoted.strip_prefix('"')?.find('"')? + 2;
    Some((comment.len() - quoted.len(), &quoted[..length]))
}

/// The name that `#define name ..` gives, for the C preprocessor.
pub fn preprocessor_name(comment: &str) -> Option<&str> {
    let rest = comment.strip_prefix('#')?.trim_start();
    let rest = rest
        .strip_prefix("define")?
        .strip_prefix(char::is_whitespace)?;
    rest.trim_start()
        .split(|c: char| c == '(' || c.is_whitespace())
        .next()
}

pub(crate) fn is_block(comment: &str) -> bool {
    comment.starts_with("/*") || comment.starts_with("{-")
}

fn inside_of_block(comment: &str) -> Option<&str> {
    if !is_block(comment) {
        return None;
    }
    comment.get(2..comment.len() - 2)
}
