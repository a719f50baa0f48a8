//! A variable's name as it is set: `M1'` is an M with a subscript and a prime.

/// The parts of a name.
pub(super) struct Marked<'a> {
    pub(super) is_unknown: bool,
    pub(super) stem: &'a str,
    /// Plain digits.
    pub(super) subscript: String,
    pub(super) primes: usize,
}

impl Marked<'_> {
    pub(super) fn of(name: &str) -> Marked<'_> {
        let bare = name.strip_prefix('?').unwrap_or(name);
        let is_prime = |c: char| matches!(c, '\'' | '′');
        let stem = bare.trim_end_matches(|c: char| is_prime(c) || plain_digit(c).is_some());
        let stem = if stem.is_empty() { bare } else { stem };

        let marks = bare[stem.len()..].chars();
        let is_unknown = bare.len() < name.len();
        // `?_1` has only a number.
        let is_nameless = is_unknown && stem == "_";
        Marked {
            is_unknown: is_unknown && !is_nameless,
            stem: if is_nameless { "?" } else { stem },
            subscript: marks.clone().filter_map(plain_digit).collect(),
            primes: marks.filter(|&c| is_prime(c)).count(),
        }
    }
}

fn plain_digit(c: char) -> Option<char> {
    match c {
        '0'..='9' => Some(c),
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10),
        _ => None,
    }
}
