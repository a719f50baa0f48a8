//! The layout of a rule. One that is written on one line stays so if it fits. Any other has its
//! premises, its bar and its conclusion on lines of their own, flush left.

use super::layout::{Doc, Join, Layout};
use super::parts::Part;
use crate::lexer::lex;
use crate::vocabulary::{Language, TokenKind};

/// The `parts` are `rule`, the label, the premises, the bar and the conclusion.
pub(super) fn layout<'a>(layout: &Layout<'a>, parts: &[Part<'a>]) -> Doc<'a> {
    let [keyword, label, premises @ .., bar, conclusion] = parts else {
        unreachable!("a rule with no syntax error has all its parts")
    };
    let head = layout.bare(keyword) + layout.joined(Join::Space, label);
    let is_broken = parts[2..].iter().any(Part::starts_line);

    let body = layout.indented(|| {
        let mut body = layout.concat([]);
        if let Some((first, others)) = premises.split_first() {
            let join = Join::keeping_lines(others);
            let others = others.iter().map(|premise| layout.joined(join, premise));
            body += start_of_line(layout, first, is_broken);
            body += (layout.bare(first) + layout.concat(others)).group();
        }

        let is_drawn = bar.spelling().is_some_and(|bar| bar.starts_with('─'));
        body += start_of_line(layout, bar, is_broken);
        body += layout.text(if is_drawn { "───" } else { "---" });
        body + start_of_line(layout, conclusion, is_broken) + layout.bare(conclusion)
    });
    head + body
}

/// A rule has no blank line in it, but after a comment.
fn start_of_line<'a>(layout: &Layout<'a>, part: &Part<'a>, is_broken: bool) -> Doc<'a> {
    if is_broken && !part.follows_comment() {
        return layout.line_end();
    }
    layout.gap(Join::SpaceOrLine, &part.gap)
}

/// `rule`, in which a bar on a line of its own is as wide as the premises and the conclusion.
pub(super) fn with_bar_drawn(rule: String) -> String {
    const INDENTATION: usize = 2;
    let mut bar = None;
    let mut widest = 0;
    let mut column = 0;
    let mut is_past_label = false;
    let mut is_below_label = false;
    for token in lex(Language::Nom, &rule) {
        let text = &rule[token.start..token.end];
        // Only a quotation goes on over several lines.
        for line in text.trim_end_matches('\n').split_inclusive('\n') {
            column += line.trim_end_matches('\n').chars().count();
            if line.ends_with('\n') {
                widest = widest.max(std::mem::take(&mut column));
            }
        }
        match token.kind {
            TokenKind::Label => is_past_label = true,
            TokenKind::Whitespace if text.ends_with('\n') => {
                is_below_label = is_past_label;
                column = 0;
            }
            TokenKind::Whitespace | TokenKind::Comment => {}
            _ if !is_below_label => {}
            kind => {
                widest = widest.max(column);
                bar = bar.or((kind == TokenKind::RuleBar).then_some(token));
            }
        }
    }

    let Some(bar) = bar else {
        return rule;
    };
    let dash: String = rule[bar.start..].chars().take(1).collect();
    let drawn = dash.repeat(widest - INDENTATION);
    [&rule[..bar.start], &drawn, &rule[bar.end..]].concat()
}
