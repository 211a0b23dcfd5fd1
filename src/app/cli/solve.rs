//! `acsa solve`.

use clap::{ArgMatches, Command};

use super::output::{
    HEADING, destination, file_flag, inform, json_flag, option, plot_flag, print_report,
    save_figures, tell,
};
use super::request::{Request, with_settings};
use super::trace::Tracer;
use super::watch::Watch;
use super::{Exit, certificate, examples};
use crate::app::disk::write_vector;
use crate::app::job::Purpose;
use crate::app::report::{RunRecord, solution_figures, text};
use crate::app::settings::as_flag;
use crate::{ErrorKind, Observer, Result, is_cheap_to_classify};

pub(super) fn command() -> Command {
    let classify = option("classify", "WHEN", "Say whether the best eigenpair is a minimum, a maximum or a saddle; auto does so if that is quick")
        .value_parser(["auto", "always", "never"])
        .default_value("auto")
        .help_heading(HEADING);
    let command =
        Command::new("solve").about("Find the smallest or largest eigenvalue, without a screen");
    with_settings(command, |_| true)
        .args([
            json_flag(),
            file_flag("eigenvector", "Write the best eigenvector, as text or .npy"),
            certificate::flag(),
            file_flag("trace", "Write every iteration of every start, as CSV"),
            plot_flag(),
            classify,
        ])
        .after_help(examples(&[
            "acsa solve --family hilbert -m 4 -n 1e5 --target max --method auto",
            "acsa solve --formula '1/(k+1)^2' -n 1000 --target max",
            "acsa solve --vector series.csv --column 2 --kind h --eigenvector x.npy",
            "acsa solve --kind h --certificate squares.json",
            "acsa solve million --json",
        ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let request = Request::read(matches)?;
    let eigenvector = destination(matches, "eigenvector", &request.settings)?;
    let plot = destination(matches, "plot", &request.settings)?;
    let trace = destination(matches, "trace", &request.settings)?;
    let job = request.load(Purpose::Search)?;
    let squares = certificate::file(matches, &job)?;

    let total = job.search.own_starts();
    let watch = Watch::new(Some(total), "starts");
    let tracer = trace.map(|path| Tracer::new(path, &watch)).transpose()?;
    let observer = tracer.as_ref().map(|tracer| tracer as &dyn Observer);
    let solution = job.solve(observer.unwrap_or(&watch))?;
    let best = solution.best.as_ref();
    let classify = match matches.get_one::<String>("classify").map(String::as_str) {
        Some("auto") => is_cheap_to_classify(job.problem.shape()),
        when => when == Some("always"),
    };
    let classified = best.filter(|_| classify && !solution.interrupted);
    let point_type = match classified.map(|best| job.classify(&best.eigenvector, &watch)) {
        Some(Err(error)) if error.kind() != ErrorKind::Cancelled => return Err(error),
        outcome => outcome.and_then(Result::ok).flatten(),
    };
    let certified = squares.zip(best).map_or(Ok(()), |(path, best)| {
        certificate::write(path, &job, job.search.target, best.eigenvalue, &watch)
    });
    let interrupted = watch.end();

    // Every output is tried before any failure is reported.
    let record = RunRecord::new(&job, &solution, point_type);
    let report = || text::solution(&record, &solution, &job.settings);
    let printed = print_report(matches, || &record, report);
    let saved =
        eigenvector.zip(best).map_or(Ok(()), |(path, best)| write_vector(path, &best.eigenvector));
    let traced = trace.zip(tracer).map_or(Ok(()), |(path, tracer)| tracer.write(path, &solution));
    let plotted = plot.map_or(Ok(()), |path| {
        let (title, figures) = solution_figures(&job, &solution);
        save_figures(path, &title, &figures)
    });
    certified.and(plotted).and(traced).and(saved).and(printed)?;

    if squares.is_some() && best.is_none() {
        inform("there is no eigenvalue to certify, so --certificate wrote no file");
    }
    if total == 0 {
        inform("this shard is empty, since there are more shards than starts");
    } else if solution.interrupted {
        let finished = solution.starts.len();
        inform(format!("interrupted after {finished} of {total} starts"));
    } else if best.is_none()
        && let Some(&(status, _)) = solution.failures().first()
    {
        let advice = text::unconverged(status, &job.settings);
        tell("error", advice.worded(as_flag));
    }

    Ok(Exit::after(interrupted, best.is_some() || total == 0))
}
