//! Random Elsa scripts: their verdicts are those of the plain model, and no edit of ours changes
//! one.

use fastrand::Rng;
use nominal_ide::{FilePosition, FileRange, NameKind, TextRange};

use super::model::{BINDERS, Term, random_term};
use super::{in_lam, seeds};
use crate::fixture::{Fixture, size};

const OPERATORS: [&str; 12] = [
    "=a>", "=b>", "=d>", "=e>", "=n>", "=p>", "=*>", "=n*>", "=p*>", "=~>", "<b=", "<*=",
];
const DEFINED: [&str; 2] = ["A", "B"];

/// Two closed definitions.
struct Definitions([Term; 2]);

impl Definitions {
    fn new(rng: &mut Rng) -> Definitions {
        Definitions([random_term(rng, 3, &[]), random_term(rng, 4, &["A"])])
    }

    fn text(&self) -> String {
        format!("let A = {}\nlet B = {}\n", self.0[0], self.0[1])
    }

    fn expand(&self, term: &Term) -> Term {
        let term = term.substitute("B", &self.0[1], false).unwrap();
        term.substitute("A", &self.0[0], false).unwrap()
    }

    /// None if the model cannot tell.
    fn holds(&self, before: &Term, operator: &str, after: &Term) -> Option<bool> {
        let from = self.expand(before);
        let to = self.expand(after);
        let first = |steps: Vec<Term>| Vec::from_iter(steps.into_iter().next());
        match operator {
            "=a>" => Some(before.nameless() == after.nameless()),
            "=b>" => Some(before.beta(false).contains(after)),
            "=d>" => Some(from == to),
            "=e>" => Some(from.eta().contains(&to)),
            "=n>" => Some(from.outermost(false).first() == Some(&to)),
            "=p>" => Some(from.innermost(false).first() == Some(&to)),
            "=*>" => from.reaches(&to, |it| it.beta(true)),
            "=n*>" => from.reaches(&to, |it| first(it.outermost(true))),
            "=p*>" => from.reaches(&to, |it| first(it.innermost(true))),
            "=~>" => {
                let mut terms =
                    std::iter::successors(Some(from), |it| first(it.outermost(true)).pop());
                let normal = terms
                    .by_ref()
                    .take(100)
                    .take_while(|it| it.size() < 150)
                    .last()?;
                let is_normal = normal.beta(true).is_empty();
                is_normal.then(|| normal.nameless() == to.nameless())
            }
            "<b=" => self.holds(after, "=b>", before),
            _ => self.holds(after, "=*>", before),
        }
    }

    /// A term that some steps lead to from `term`, or from one like it.
    fn later(&self, rng: &mut Rng, term: &Term) -> Term {
        let mut term = term.clone();
        for _ in 0..rng.choice([1, 1, 1, 2, 3, 6]).unwrap() {
            let steps = match rng.u8(..12) {
                0 => vec![self.expand(&term)],
                1 => self.expand(&term).eta(),
                2 => vec![random_term(rng, 3, &["x"])],
                3..6 => self.expand(&term).beta(true),
                _ => term.beta(true),
            };
            term = rng
                .choice(steps)
                .filter(|it| it.size() < 60)
                .unwrap_or(term);
        }
        term
    }
}

fn start(rng: &mut Rng) -> Term {
    let size = rng.usize(4..14);
    random_term(rng, size, &["A", "B", "x", "y"])
}

fn open(text: &str) -> Fixture {
    let mut fixture = Fixture::new(&in_lam(text));
    fixture.host.set_fuel(1_000_000);
    fixture
}

fn verdicts(fixture: &mut Fixture) -> Vec<&'static str> {
    let proofs = fixture.snapshot().proofs(fixture.file());
    proofs.iter().map(|it| it.fault.unwrap_or("ok")).collect()
}

#[test]
fn each_step_gets_the_verdict_of_the_model() {
    let mut held = [0; OPERATORS.len()];
    let mut failed = [0; OPERATORS.len()];
    for mut rng in seeds(1200) {
        let definitions = Definitions::new(&mut rng);
        let mut terms = [start(&mut rng), start(&mut rng)];
        terms[1] = definitions.later(&mut rng, &terms[0]);
        match rng.u8(..6) {
            0 => terms.reverse(),
            // Two terms that have one normal form, if any.
            1 => terms[0] = definitions.later(&mut rng, &terms[0]),
            _ => {}
        }
        let [before, after] = terms;

        let mut text = definitions.text();
        for (index, operator) in OPERATORS.iter().enumerate() {
            text += &format!("conf p{index} : {before} {operator} {after}\n");
        }
        for (index, verdict) in verdicts(&mut open(&text)).into_iter().enumerate() {
            let Some(holds) = definitions.holds(&before, OPERATORS[index], &after) else {
                continue;
            };
            let expected = if holds { "ok" } else { "invalid-step" };
            assert_eq!(verdict, expected, "p{index} in\n{text}");
            *if holds {
                &mut held[index]
            } else {
                &mut failed[index]
            } += 1;
        }
    }
    assert!(
        held.iter().chain(&failed).all(|&count| count > 20),
        "{held:?} held, {failed:?} failed"
    );
}

/// Proofs whose steps mostly hold.
fn random_script(rng: &mut Rng) -> String {
    let definitions = Definitions::new(rng);
    let mut text = definitions.text();
    for index in 0..3 {
        let mut term = start(rng);
        text += &format!("{} p{index}:{term}", rng.choice(["eval", "conf"]).unwrap());
        for _ in 0..rng.usize(..4) {
            let next = definitions.later(rng, &term);
            let right = OPERATORS[1..]
                .iter()
                .find(|it| definitions.holds(&term, it, &next) == Some(true));
            let gap = rng.choice([" ", "\n", " -- so\n  ", " {- so -} "]).unwrap();
            text += &format!("{gap}{} {next}", right.unwrap_or(&"=b>"));
            term = next;
        }
        text += "\n";
    }
    text
}

#[test]
fn formatting_and_renaming_keep_every_verdict() {
    let mut carried_on = 0;
    for mut rng in seeds(500) {
        let text = random_script(&mut rng);
        let mut fixture = open(&text);
        let file = fixture.file();
        let before = verdicts(&mut fixture);

        for _ in 0..4 {
            let mut names = fixture.snapshot().highlights(file, None);
            names.retain(|it| !matches!(it.kind, NameKind::Keyword | NameKind::Comment));
            let offset = rng.choice(names).unwrap().range.start();
            let new = rng
                .choice([&BINDERS[..], &DEFINED, &["new"]].concat())
                .unwrap();
            let renamed = fixture
                .snapshot()
                .rename(FilePosition { file, offset }, new)
                .map(|renamed| renamed.edits);
            for edits in renamed.unwrap_or_default().values() {
                let reach = edits[0].range.cover(edits[edits.len() - 1].range);
                carried_on += usize::from(fixture.text(file)[reach].contains("=b>"));
                fixture.apply(file, edits);
            }
            assert_eq!(
                verdicts(&mut fixture),
                before,
                "{text}\n{}",
                fixture.text(file)
            );
        }

        let edits = fixture.snapshot().format(file, None).unwrap();
        fixture.apply(file, &edits);
        assert_eq!(
            verdicts(&mut fixture),
            before,
            "{text}\n{}",
            fixture.text(file)
        );
        assert_eq!(
            fixture.text(file).matches(" so").count(),
            text.matches(" so").count()
        );
        assert_eq!(
            fixture.snapshot().format(file, None),
            Ok(Vec::new()),
            "{text}"
        );
    }
    assert!(carried_on > 100, "{carried_on}");
}

#[test]
fn the_steps_that_are_appended_hold() {
    let mut appended = 0;
    for mut rng in seeds(500) {
        let text = format!(
            "{}conf p : {}",
            Definitions::new(&mut rng).text(),
            start(&mut rng)
        );
        let mut fixture = open(&text);
        let file = fixture.file();
        for _ in 0..4 {
            let back = rng.usize(1..20).min(fixture.text(file).len());
            let range = TextRange::empty(size(fixture.text(file).len() - back));
            let actions = fixture
                .snapshot()
                .actions(FileRange { file, range }, &|_| None);
            if let Some(action) = actions.iter().find(|it| it.title.starts_with("Append")) {
                fixture.apply(file, &action.edits);
                appended += 1;
            }
        }
        assert_eq!(verdicts(&mut fixture), ["ok"], "{}", fixture.text(file));
    }
    assert!(appended > 500, "{appended}");
}
