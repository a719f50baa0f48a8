//! Times `#[derive(Nominal)]` beside the crates `moniker` and `unbound`, and prints the table of
//! `docs/performance.md`. Its argument is the folder of the `lambda-n-ways` corpus.

mod calculus;
mod input;
mod tasks;
mod with_moniker;
mod with_nominal;
mod with_unbound;

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use crate::calculus::Calculus;
use crate::tasks::{Inputs, Task};

const RUNS: usize = 11;
/// The normaliser recurses once for each β-step that is pending.
const STACK_BYTES: usize = 1 << 30;

/// One library, with one kind of pointer.
struct Entrant {
    title: &'static str,
    time: fn(Task, &Inputs) -> Duration,
}

fn entrant<T: Calculus>(title: &'static str) -> Entrant {
    Entrant {
        title,
        time: Task::time::<T>,
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let corpus = std::env::args_os().nth(1);
    let corpus = corpus.ok_or("expected the folder of the lambda-n-ways corpus")?;
    let inputs = Inputs::read(Path::new(&corpus))?;

    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    let race = thread.spawn(move || print_table(&inputs))?;
    race.join().map_err(|_| "a result was wrong".into())
}

fn print_table(inputs: &Inputs) {
    let entrants = [
        entrant::<with_nominal::BoxTerm>("ours, `Box`"),
        entrant::<with_nominal::SharedTerm>("ours, `Shared`"),
        entrant::<with_moniker::RcTerm>("`moniker`, `Rc`"),
        entrant::<with_unbound::BoxTerm>("`unbound`, `Box`"),
        entrant::<with_unbound::SharedTerm>("`unbound`, `Shared`"),
        entrant::<with_unbound::InternedTerm>("`unbound`, interned"),
    ];

    let titles: Vec<&str> = entrants.iter().map(|entrant| entrant.title).collect();
    println!("| milliseconds | {} |", titles.join(" | "));
    println!("|---|{}", "---|".repeat(entrants.len()));
    for task in Task::ALL {
        let cells: Vec<String> = medians(task, &entrants, inputs).map(milliseconds).collect();
        println!("| {} | {} |", task.title(), cells.join(" | "));
    }
}

/// The entrants take turns, so that a slow spell of the machine falls on all of them.
fn medians(task: Task, entrants: &[Entrant], inputs: &Inputs) -> impl Iterator<Item = Duration> {
    let mut times = vec![Vec::new(); entrants.len()];
    for _ in 0..RUNS {
        for (entrant, times) in entrants.iter().zip(&mut times) {
            times.push((entrant.time)(task, inputs));
        }
    }
    times.into_iter().map(|mut times| {
        times.sort();
        times[RUNS / 2]
    })
}

/// With at least two significant digits.
fn milliseconds(time: Duration) -> String {
    let milliseconds = time.as_secs_f64() * 1000.0;
    let decimals = (1.0 - milliseconds.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{milliseconds:.decimals$}")
}
