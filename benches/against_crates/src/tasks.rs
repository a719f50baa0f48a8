//! The work that is timed. Each task checks its own result.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::calculus::{Calculus, build, normal_form};
use crate::input::{Plain, Reader};

#[derive(Clone, Copy)]
pub enum Task {
    BuildAndCompare,
    CompareFirst,
    CompareAgain,
    Substitute,
    Normalise,
}

/// What the tasks work on.
pub struct Inputs {
    random: Vec<Plain>,
    lennart: Vec<Plain>,
    lennart_normal: Vec<Plain>,
    name_count: usize,
}

impl Inputs {
    pub fn read(corpus: &Path) -> Result<Inputs, Box<dyn Error>> {
        let mut reader = Reader::default();
        Ok(Inputs {
            random: reader.read(&corpus.join("random20.lam"))?,
            lennart: reader.read(&corpus.join("lennart.lam"))?,
            lennart_normal: reader.read(&corpus.join("lennart.nf.lam"))?,
            name_count: reader.name_count(),
        })
    }

    fn fresh_names<T: Calculus>(&self) -> Vec<T::Name> {
        (0..self.name_count).map(|_| T::fresh_name()).collect()
    }

    /// The terms, with names that no others have.
    fn build_all<T: Calculus>(&self, terms: &[Plain]) -> Vec<T> {
        let names = self.fresh_names::<T>();
        terms.iter().map(|term| build(term, &names)).collect()
    }
}

impl Task {
    pub const ALL: [Task; 5] = [
        Task::BuildAndCompare,
        Task::CompareFirst,
        Task::CompareAgain,
        Task::Substitute,
        Task::Normalise,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Task::BuildAndCompare => "α: build and compare",
            Task::CompareFirst => "α: the first comparison alone",
            Task::CompareAgain => "α: a later comparison",
            Task::Substitute => "substitution",
            Task::Normalise => "`lennart.lam`",
        }
    }

    pub fn time<T: Calculus>(self, inputs: &Inputs) -> Duration {
        let random = || inputs.build_all::<T>(&inputs.random);
        match self {
            Task::BuildAndCompare => timed(|| assert_equivalent(&random(), &random())),
            Task::CompareFirst => {
                let left = random();
                let right = random();
                timed(|| assert_equivalent(&left, &right))
            }
            Task::CompareAgain => {
                let left = random();
                let right = random();
                assert_equivalent(&left, &right);
                timed(|| assert_equivalent(&left, &right))
            }
            Task::Substitute => substitute::<T>(inputs),
            Task::Normalise => {
                let terms = inputs.build_all::<T>(&inputs.lennart);
                let expected = inputs.build_all::<T>(&inputs.lennart_normal);
                timed(|| assert!(normal_form(&terms[0]).is_equivalent(&expected[0])))
            }
        }
    }
}

/// Takes the leading λs off each random term, and puts `λs. λz. s z` for each of their names in
/// turn. The time includes freeing the results.
fn substitute<T: Calculus>(inputs: &Inputs) -> Duration {
    let one = church_one();
    let names = inputs.fresh_names::<T>();
    let replacement: T = build(&one, &names);

    let mut cases: Vec<(T, Vec<usize>)> = Vec::new();
    for term in &inputs.random {
        let (binders, body) = without_leading_lambdas(term);
        let open: T = build(body, &names);
        for &name in &binders {
            let expected = build(&put_closed(body, name, &one), &names);
            let result = open.put(&names[name], &replacement);
            assert!(result.is_equivalent(&expected));
        }
        cases.push((open, binders));
    }

    timed(|| {
        for (open, binders) in &cases {
            for &name in binders {
                black_box(open.put(&names[name], &replacement));
            }
        }
    })
}

fn church_one() -> Plain {
    let body = Plain::App(Plain::Var(0).into(), Plain::Var(1).into());
    Plain::Lam(0, Plain::Lam(1, body.into()).into())
}

fn without_leading_lambdas(mut term: &Plain) -> (Vec<usize>, &Plain) {
    let mut binders = Vec::new();
    while let Plain::Lam(name, body) = term {
        binders.push(*name);
        term = body;
    }
    (binders, term)
}

/// Substitution for a replacement with no free names, which nothing can capture.
fn put_closed(term: &Plain, name: usize, closed: &Plain) -> Plain {
    let part = |part: &Plain| Box::new(put_closed(part, name, closed));
    match term {
        Plain::Var(other) if *other == name => closed.clone(),
        Plain::App(function, argument) => Plain::App(part(function), part(argument)),
        Plain::Lam(binder, body) if *binder != name => Plain::Lam(*binder, part(body)),
        Plain::Var(_) | Plain::Lam(..) => term.clone(),
    }
}

fn assert_equivalent<T: Calculus>(left: &[T], right: &[T]) {
    for (left, right) in left.iter().zip(right) {
        assert!(left.is_equivalent(right));
    }
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}
