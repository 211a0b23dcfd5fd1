//! Snapshots of the layout. Their figures are made up, since real ones vary with the CPU.

use insta::assert_snapshot;

use super::*;
use crate::PointType;
use crate::app::job::{Job, Purpose};
use crate::app::sweep::{GridPoint, SweepNews};
use crate::app::tui::work::{Report, Results, VectorPlot};
use crate::{Contest, RealEigenpair, Solution, Spectrum, Summary};
use crate::{Snapshot, Start, Status, Target, Trace};

fn trace(factor: f64) -> Trace {
    let mut trace = Trace::default();
    for (iteration, size) in
        std::iter::successors(Some(9.0), |size| Some(size * factor)).take(20).enumerate()
    {
        trace.push(Snapshot {
            iteration,
            value: size - 8.0,
            gradient_norm: size,
            ..Snapshot::default()
        });
    }
    trace
}

/// `distinct` eigenvalues, and one start in ten that ran out of steps.
fn solution(distinct: usize) -> Solution {
    let start = |index: usize| Start {
        index,
        status: if index % 10 == 9 { Status::MaxIter } else { Status::Converged },
        iterations: 19 + index % 7,
        trials: 30,
        value: (index * index % distinct) as f64 - 8.0,
        uncertainty: 1e-12,
        residual: 3e-9,
        at_rounding_level: false,
    };
    Solution { seconds: 0.0012, ..Solution::of((0..100).map(start).collect(), Target::Min) }
}

impl Driver {
    fn staged(distinct: usize) -> Self {
        let mut driver = Self::new("sine");
        let job = Job::load(driver.explorer.app.settings(), Purpose::Search).unwrap();
        let stems = |count: usize| {
            VectorPlot::in_full(&Vec::from_iter((0..count).map(|k| (k % 4) as f64 * 0.3 - 0.4)))
        };
        driver.explorer.app.run.generating_vector = Some(stems(17));
        driver.report([
            Report::Loaded(Box::new(job)),
            Report::Results(
                Results::new(solution(distinct), Target::Min),
                vec![(0, trace(0.43).into())],
            ),
            Report::Solved,
            Report::Vector(Box::new(stems(5))),
            Report::PointType(Some(PointType::Min)),
        ]);
        driver
    }

    /// Speaks for the worker of the present tab.
    fn report(&mut self, reports: impl IntoIterator<Item = Report>) -> &mut Self {
        let id = self
            .explorer
            .app
            .studies
            .task(self.explorer.app.tab)
            .unwrap_or(&self.explorer.app.run.state.task)
            .id;
        for report in reports.into_iter().chain([Report::Ended(Ok(()))]) {
            self.explorer.update(Event::Work(id, report));
        }
        self
    }
}

#[test]
fn every_tab_at_80x24() {
    let mut driver = Driver::staged(3);
    assert_snapshot!("run", driver.screen());
    // The first step is real. It is taken before rounding can make a difference.
    let run = driver.keys("\t").explorer.app.run.state.task.id;
    while !driver.screen().contains("was required") {
        match driver.events.recv().unwrap() {
            Event::Work(id, _) if id == run => {}
            event => assert!(driver.explorer.update(event)),
        }
    }
    assert_snapshot!("step", driver.screen());
    assert_snapshot!("starts", driver.keys("\t").screen());
    assert_snapshot!("vector", driver.keys("\t").screen());

    let contest = |(label, factor): (&str, f64)| Contest {
        contender: label.parse().unwrap(),
        outcome: Ok(solution(3)),
        first_trace: trace(factor),
    };
    let contests =
        [("acsa", 0.43), ("acsa-dense", 0.43), ("lbfgs", 0.21), ("power", 0.81), ("han", 0.33)];
    assert_snapshot!(
        "compare",
        driver
            .keys("\t")
            .report(contests.map(|entry| Report::Contest(Box::new(contest(entry)))))
            .screen()
    );

    let summary = |eigenvalue| Summary {
        best: Some(crate::Found { eigenvalue, ..solution(3).eigenvalues[0] }),
        ..Summary::of(&solution(3))
    };
    let point = |value, summary| {
        let point = GridPoint {
            value,
            outcome: Ok(summary),
            reference: None,
            read: None,
            notices: Vec::new(),
        };
        Report::Sweep(SweepNews::Point(Box::new(point)))
    };
    assert_snapshot!(
        "sweep",
        driver
            .keys("\t")
            .report(
                [(10.0, -3.0), (100.0, -20.0), (1000.0, -23.0)]
                    .map(|(value, eigenvalue)| point(value, summary(eigenvalue)))
            )
            .screen()
    );

    let pair = |(eigenvalue, kind)| RealEigenpair {
        eigenvalue,
        uncertainty: 0.0,
        eigenvector: vec![1.0],
        residual: 1e-16,
        point_type: Some(kind),
    };
    let eigenpairs = [(-8.0, PointType::Min), (0.5, PointType::Saddle)].map(pair).into();
    let spectrum = Spectrum {
        eigenpairs,
        complete: true,
        expected: 121,
        regular: 121,
        rank: None,
        complex_eigenpairs: Vec::new(),
    };
    let tiny = crate::Problem::hankel(2, vec![-8.0]).unwrap();
    let mut answer = crate::check(&tiny, &Default::default()).unwrap();
    (answer.lower_bound, answer.upper_bound) = (-9.0, -8.0);
    answer.evidence = "A witness.".into();
    let cell = |index: usize| {
        let (mean_iterations, mean_trials) =
            (20.0 + (index % 9).pow(2) as f64 + (index / 9) as f64, 50.0);
        let converged = 100 - index / 80;
        point(0.0, Summary { converged, mean_iterations, mean_trials, ..summary(-8.0) })
    };
    assert_snapshot!("map", driver.keys("t").report((0..81).map(cell)).screen());

    assert_snapshot!(
        "spectrum",
        driver
            .keys("\t")
            .report([Report::Spectrum(Ok(spectrum)), Report::Definiteness(answer)])
            .screen()
    );
}

#[test]
fn dialogs_bins_and_other_sizes() {
    let mut driver = Driver::staged(97);
    assert_snapshot!("bins", driver.screen());
    assert_snapshot!("help", driver.keys("?").screen());
    assert_snapshot!("save", driver.keys("\x1bs").screen());
    driver.keys("\x1b").size = (130, 40);
    assert_snapshot!("large", driver.screen());
    driver.size = (60, 5);
    assert_eq!(driver.screen().trim(), "acsa needs 76x20; this is 60x5. q quits.");
}
