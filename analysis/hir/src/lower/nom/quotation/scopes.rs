//! The text that the binders of a notation reach over. In `let x = M in N`, that leaves out `M`.

use syntax::TextRange;

use super::{Quote, Use};

/// The scopes of the names in one hole.
pub(super) struct Reach {
    /// From the first hole that they bind to the last.
    bound: Option<TextRange>,
    /// The holes that they do not bind.
    others: Vec<TextRange>,
    /// All the names.
    own: Option<TextRange>,
}

impl Reach {
    pub(super) fn of(quote: &Quote<'_>, used: &Use<'_>, binder: usize) -> Reach {
        let mut reach = Reach {
            bound: None,
            others: Vec::new(),
            own: None,
        };
        for (index, hole) in used.notation.holes.iter().enumerate() {
            let ranges = used.in_hole(index).map(|it| quote.range_of(it.phrase));
            let Some(range) = ranges.reduce(TextRange::cover) else {
                continue;
            };
            if index == binder {
                reach.own = Some(range);
            } else if hole.binders.contains(&binder) {
                reach.bound = Some(reach.bound.map_or(range, |it| it.cover(range)));
            } else {
                reach.others.push(range);
            }
        }
        reach
    }

    /// The range and the gaps of the scope of the name at `name`. The later names are in it.
    pub(super) fn scope(&self, name: TextRange) -> (TextRange, Box<[TextRange]>) {
        let own = self.own.unwrap_or(name);
        let later = Some(TextRange::new(name.end(), own.end())).filter(|it| !it.is_empty());
        let range = later.into_iter().chain(self.bound).reduce(TextRange::cover);
        let range = range.unwrap_or(TextRange::empty(name.end()));

        let so_far = TextRange::new(own.start(), name.end());
        let gaps = self.others.iter().copied().chain([so_far]);
        (
            range,
            gaps.filter(|&gap| range.contains_range(gap)).collect(),
        )
    }
}
