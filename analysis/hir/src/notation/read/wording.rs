//! Puts into words why a quotation has not one reading.

use syntax::notation::{QuotedKind, QuotedToken};
use syntax::{TextRange, TextSize};

use super::reading::{PhraseId, PhraseKind, Reading};
use super::{Expected, Failure, Fit, Question};
use crate::notation::{Grammar, Shape};

/// A reading is cut short after about this many bytes.
const LONGEST_READING: usize = 300;
const LONGEST_TOKEN: usize = 40;
const MOST_ALTERNATIVES: usize = 12;

impl Grammar {
    /// Where `failure` is and what it is, for the quotation at `whole`.
    pub fn explain(
        &self,
        question: Question<'_>,
        whole: TextRange,
        failure: &Failure,
    ) -> (TextRange, String) {
        match failure {
            Failure::Stuck(index) => {
                let closer = TextRange::at(whole.end() - TextSize::of('`'), TextSize::of('`'));
                let range = question.tokens.get(*index).map_or(closer, |it| it.range);
                let mut message = self.stuck(question, *index);
                message += &call_hint(question.tokens, *index);
                message += &self.letter_hint(question.tokens, *index);
                (range, message)
            }
            Failure::Ambiguous(reading, both) => {
                let tokens = &question.tokens[reading.phrase(both[0]).tokens.clone()];
                let range = tokens[0].range.cover(tokens[tokens.len() - 1].range);
                (range, self.ambiguous(question.tokens, reading, *both))
            }
            Failure::TooAmbiguous => {
                let message = "this has too many readings to tell apart: add brackets";
                (whole, message.to_owned())
            }
        }
    }

    fn stuck(&self, question: Question<'_>, index: usize) -> String {
        if let Some(sort) = question.sort
            && let Ok(reading) = self.read(Question {
                sort: None,
                ..question
            })
            && let PhraseKind::Notation(found) = reading.phrase(reading.root()).kind
        {
            let found = &self.notations[found].sort;
            return format!("expected `{sort}`, but this quotation is `{found}`");
        }
        if question.is_pattern
            && self
                .read(Question {
                    is_pattern: false,
                    ..question
                })
                .is_ok()
        {
            return "a pattern cannot call a function or a relation, or substitute".to_owned();
        }

        let before = Question {
            tokens: &question.tokens[..index],
            ..question
        };
        let expected = self.alternatives(&self.expected_after(before).unwrap_or_default());
        let Some(token) = question.tokens.get(index) else {
            return format!("this quotation ends too soon: expected {expected}");
        };
        let through = Question {
            tokens: &question.tokens[..=index],
            ..question
        };
        let text: String = token.text.chars().take(LONGEST_TOKEN).collect();
        match (token.kind, &question.fits[index]) {
            (QuotedKind::Stray, _) if text.starts_with('"') => {
                "this string has an unknown escape, or no end".to_owned()
            }
            (QuotedKind::Stray, _) => {
                let text = run_of_symbols(question.tokens, index);
                format!("no notation in scope has the sign `{text}`: expected {expected}")
            }
            (QuotedKind::Sign(_), _) if self.starts_reading_without_levels(through) => {
                format!(
                    "by the levels, `{text}` cannot come here without brackets: expected {expected}"
                )
            }
            (QuotedKind::Sign(_), _) => {
                format!(
                    "expected {expected}, found the sign `{text}`{}",
                    self.origin_of_word(&text)
                )
            }
            (QuotedKind::Splice, _) => format!("expected {expected}, found `$(..)`"),
            (QuotedKind::Operand(_), Fit::Sort(sort)) => {
                format!("expected {expected}, found `{text}` of sort `{sort}`")
            }
            (QuotedKind::Operand(_), _) => format!("expected {expected}, found `{text}`"),
        }
    }

    /// The cause, if a name up to `index` is one such as `λy`, where the template has `λ x`.
    fn letter_hint(&self, tokens: &[QuotedToken<'_>], index: usize) -> String {
        for name in tokens.iter().take(index + 1) {
            if let Some(first) = name.text.chars().next()
                && ('Α'..='ω').contains(&first)
                && name.as_operand().is_some()
                && name.text.len() <= LONGEST_TOKEN
                && self.signs.find(&first.to_string()).is_some()
            {
                return format!(
                    "; `{}` is one name, as no template has `{first}` directly before a hole",
                    name.text
                );
            }
        }
        String::new()
    }

    /// A `sign` that looks like a name may be one by mistake.
    fn origin_of_word(&self, sign: &str) -> String {
        let mut notations = self.notations.iter();
        match notations.find(|it| it.signs().any(|other| other == sign)) {
            Some(notation) if syntax::is_capital_variable(sign) => {
                format!(
                    " of `{}`, whose head has no such variable",
                    notation.template()
                )
            }
            _ => String::new(),
        }
    }

    /// Such as "`.`, `→` or a `Term`".
    fn alternatives(&self, expected: &Expected) -> String {
        let signs = expected.signs.iter().take(MOST_ALTERNATIVES);
        let mut all: Vec<String> = signs
            .map(|&it| format!("`{}`", self.signs.text(it)))
            .collect();
        for sort in expected.sorts.iter().take(MOST_ALTERNATIVES) {
            all.push(if sort.is_open() {
                "an operand".to_owned()
            } else {
                format!("something of sort `{sort}`")
            });
        }
        all.dedup();
        if expected.wants_binder {
            all.push("a name to bind".to_owned());
        }
        if expected.may_end {
            all.push("the end".to_owned());
        }

        match all.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "brackets around what comes before".to_owned(),
        }
    }

    fn ambiguous(
        &self,
        tokens: &[QuotedToken<'_>],
        reading: &Reading,
        both: [PhraseId; 2],
    ) -> String {
        let [one, other] = both.map(|phrase| self.bracketed(tokens, reading, phrase));
        if one != other {
            return format!("this has two readings: `{one}` and `{other}`");
        }
        let difference = self.first_difference(reading, both);
        let is_call = |phrase: PhraseId| match reading.phrase(phrase).kind {
            PhraseKind::Notation(index) => self.notations[index].head.callee().is_some(),
            _ => false,
        };
        let cure = if difference.into_iter().all(is_call) {
            "a variable or a `$(..)` does not choose, so write the one that is meant as a call"
        } else {
            "state the sort, or write the one that is meant in `$(..)`"
        };
        let [first, second] = difference.map(|it| self.head_of(reading, it));
        format!("this has two readings: `{one}` with {first}, and with {second}; {cure}")
    }

    /// The text of `root`, with each compound operand in brackets.
    fn bracketed(&self, tokens: &[QuotedToken<'_>], reading: &Reading, root: PhraseId) -> String {
        let span = reading.phrase(root).tokens.clone();
        let mut opened = vec![0; span.len()];
        let mut closed = vec![0; span.len()];
        let mut unvisited = vec![root];
        while let Some(parent) = unvisited.pop() {
            for child in reading.children(parent) {
                let phrase = reading.phrase(child.phrase);
                if matches!(phrase.kind, PhraseKind::Notation(_))
                    && phrase.tokens.len() > 1
                    && reading.phrase(parent).kind != PhraseKind::Group
                {
                    opened[phrase.tokens.start - span.start] += 1;
                    closed[phrase.tokens.end - 1 - span.start] += 1;
                }
                unvisited.push(child.phrase);
            }
        }

        let mut text = String::new();
        let tokens = &tokens[span];
        for (index, token) in tokens.iter().enumerate() {
            if text.len() > LONGEST_READING {
                return text + "…";
            }
            if index > 0 && tokens[index - 1].range.end() < token.range.start() {
                text.push(' ');
            }
            text += &"(".repeat(opened[index].min(LONGEST_READING));
            text += if token.kind == QuotedKind::Splice {
                "$(..)"
            } else {
                token.text
            };
            text += &")".repeat(closed[index].min(LONGEST_READING));
        }
        text
    }

    /// The outermost phrases that two readings with the same brackets differ in.
    fn first_difference(&self, reading: &Reading, both: [PhraseId; 2]) -> [PhraseId; 2] {
        let mut unvisited = vec![both];
        while let Some([one, other]) = unvisited.pop() {
            if reading.phrase(one).kind != reading.phrase(other).kind {
                return [one, other];
            }
            let pairs = reading
                .children(one)
                .into_iter()
                .zip(reading.children(other));
            unvisited.extend(pairs.map(|(one, other)| [one.phrase, other.phrase]));
        }
        both
    }

    fn head_of(&self, reading: &Reading, phrase: PhraseId) -> String {
        match reading.phrase(phrase).kind {
            PhraseKind::Operand => "one operand".to_owned(),
            PhraseKind::Group => "brackets that group".to_owned(),
            PhraseKind::Substitution => "a substitution".to_owned(),
            PhraseKind::Notation(index) => {
                let notation = &self.notations[index];
                match notation.head.without_ascription() {
                    Shape::Construct { name, .. } | Shape::Call { name, .. } => format!("`{name}`"),
                    _ => format!("the `{}` of `{}`", notation.template(), notation.sort),
                }
            }
        }
    }
}

fn touch(left: &QuotedToken<'_>, right: &QuotedToken<'_>) -> bool {
    left.range.end() == right.range.start()
}

/// The stray character at `index` with those directly after it, as in `->`.
fn run_of_symbols(tokens: &[QuotedToken<'_>], index: usize) -> String {
    let is_run = |one: &QuotedToken<'_>, next: &QuotedToken<'_>| {
        touch(one, next) && next.kind == QuotedKind::Stray && !next.text.starts_with('"')
    };
    let run = tokens[index..].chunk_by(is_run).next().unwrap_or_default();
    run.iter().take(LONGEST_TOKEN).map(|it| it.text).collect()
}

/// A cure, if the token at `index` is in what looks like an ordinary call, as in `App(M, N)`.
fn call_hint(tokens: &[QuotedToken<'_>], index: usize) -> String {
    let up_to = &tokens[..tokens.len().min(index + 1)];
    let open = up_to.iter().rposition(|it| matches!(it.text, "(" | ")"));
    match up_to[..open.map_or(0, |it| it + 1)] {
        [.., name, open]
            if name.as_operand().is_some()
                && (2..LONGEST_TOKEN).contains(&name.text.chars().count())
                && open.text == "("
                && touch(&name, &open) =>
        {
            format!(
                "; an ordinary call goes in `$(..)`, as in `$({}(..))`",
                name.text
            )
        }
        _ => String::new(),
    }
}
