//! The fix that adds a comment such as `nominal: numerals` to a λ file.

use syntax::comments::request_for;
use syntax::{Switch, TextRange, TextSize};

use super::Change;
use super::site::Site;
use crate::edit::TextEdit;
use crate::features::dialect::line_comment;

pub(super) fn ask(site: &Site<'_>, switch: Switch) -> Change {
    let source = site.sema.file(site.file()).source();
    let text = source.text();
    let mut start = TextSize::of(text) - TextSize::of(text.trim_start_matches('\u{feff}'));
    // The system looks for `#!` on the first line.
    if text.starts_with("#!") {
        start = source.line(1).start();
    }

    let request = request_for(switch);
    let sign = line_comment(site.sema, site.file());
    let line = format!("{sign} {request}{}", source.newline());
    let edit = TextEdit::new(TextRange::empty(start), line);
    Change::new(format!("Add the comment `{request}`"), vec![edit])
}
