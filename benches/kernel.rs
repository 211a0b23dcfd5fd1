//! The cost of one ACSA iteration, beside two real FFTs of the full length.

use std::hint::black_box;
use std::time::Instant;

use acsa::{Problem, Prove, Search};
use realfft::RealFftPlanner;

const ORDER: usize = 4;

fn median(mut measure: impl FnMut() -> f64) -> f64 {
    let mut samples = [(); 5].map(|()| measure());
    samples.sort_by(f64::total_cmp);
    samples[2]
}

/// A forward and an inverse transform.
fn two_transforms(len: usize) -> f64 {
    let mut planner = RealFftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(len), planner.plan_fft_inverse(len));
    let (mut real, mut spectrum) = (forward.make_input_vec(), forward.make_output_vec());
    let mut scratch = forward.make_scratch_vec();
    median(|| {
        real.fill(1.0_f64);
        let began = Instant::now();
        forward.process_with_scratch(&mut real, &mut spectrum, &mut scratch).unwrap();
        inverse.process_with_scratch(&mut spectrum, &mut real, &mut scratch).unwrap();
        black_box(&real);
        began.elapsed().as_secs_f64()
    })
}

/// The difference between a long and a short run, which leaves out the set-up.
fn iteration(dimension: usize, starts: usize, threads: usize) -> f64 {
    let chirp = (0..=ORDER * (dimension - 1)).map(|k| (k as f64).powi(2).sin());
    let problem = Problem::hankel(ORDER, chirp.collect()).unwrap();
    let run = |max_iter| {
        let mut search = Search::default();
        (search.starts, search.threads, search.max_iter) = (starts, Some(threads), max_iter);
        search.prove = Prove::Never;
        let solution = acsa::solve(&problem, &search).unwrap();
        (solution.seconds, solution.starts.iter().map(|start| start.iterations).sum::<usize>())
    };
    median(|| {
        let (short, long) = (run(2), run(22));
        (long.0 - short.0) / (long.1 - short.1) as f64
    })
}

fn main() {
    let transforms = two_transforms(ORDER * 1_000_000);
    let [one, two] = [1, 2].map(|threads| iteration(1_000_000, 1, threads));
    println!("| m = 4, n = 1e6 | time | ratio |\n| --- | --- | --- |");
    println!("| two real FFTs of length 4e6 | {:.1} ms | |", 1e3 * transforms);
    println!(
        "| an iteration, 1 thread | {:.1} ms | {:.2} of the FFTs |",
        1e3 * one,
        one / transforms
    );
    println!("| an iteration, 2 threads | {:.1} ms | {:.2}× as fast |\n", 1e3 * two, one / two);

    let sizes = [5, 8, 12, 13, 16, 32, 64, 128];
    let cells = |cell: &dyn Fn(usize) -> String| sizes.map(cell).join(" | ");
    println!("| n | {} |\n| --- | {} |", cells(&|n| n.to_string()), cells(&|_| "---".into()));
    println!(
        "| an iteration, ns | {} |\n",
        cells(&|n| format!("{:.0}", 1e9 * iteration(n, 2000, 1)))
    );
}
