//! Reads a generating vector, prints λₖ as the search goes, and cancels it after a time.
//!
//! ```sh
//! cargo run --release --no-default-features --example watch -- series.csv 0.5
//! ```

use std::path::Path;
use std::time::{Duration, Instant};

use acsa::files::{ReadOptions, read_vector};
use acsa::{Iterate, Observer, Problem, Search, Target};

const ORDER: usize = 4;

struct Printer {
    deadline: Instant,
}

impl Observer for Printer {
    fn iterated(&self, iterate: &Iterate) {
        let (k, value) = (iterate.snapshot.iteration, iterate.snapshot.value);
        println!("start {}, k = {k}: λ = {value}", iterate.start);
    }

    fn cancelled(&self) -> bool {
        Instant::now() > self.deadline
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: watch FILE [SECONDS]")?;
    let seconds = arguments.next().map_or(Ok(1.0), |text| text.parse())?;

    let mut values = read_vector(Path::new(&path), &ReadOptions::default())?.values;
    // A generating vector has m(n-1)+1 values.
    values.truncate((values.len() - 1) / ORDER * ORDER + 1);
    let problem = Problem::hankel(ORDER, values)?;

    let mut search = Search::default();
    search.target = Target::Max;
    search.starts = 1_000_000;
    let deadline = Instant::now() + Duration::try_from_secs_f64(seconds)?;
    let solution = acsa::solve_with(&problem, &search, &Printer { deadline })?;

    let ending = if solution.interrupted { "cancelled" } else { "finished" };
    println!("{ending} after {} starts", solution.starts.len());
    if let Some(best) = solution.best {
        println!("the largest eigenvalue found is {}", best.eigenvalue);
    }
    Ok(())
}
