//! `acsa sweep`.

use clap::{Arg, ArgMatches, Command};

use super::output::{csv_flag, destination, json_flag, plot_flag, print, save_figures};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, conclude, examples};
use crate::Choice;
use crate::Result;
use crate::app::report::{Measure, studies, sweep_figure, text, write_json};
use crate::app::sweep::{Sweep, SweepPoint};

pub(super) fn command() -> Command {
    let vary = Arg::new("vary")
        .long("vary")
        .value_name("NAME")
        .required(true)
        .help("n, m, epsilon, eta, beta or alpha-max");
    let values = Arg::new("values")
        .long("values")
        .value_name("VALUES")
        .allow_hyphen_values(true)
        .help("A list such as 10,20,50, or a range FROM:TO:COUNT, or FROM:TO:COUNT:log; each name has a default");
    let chart = Arg::new("chart")
        .long("chart")
        .value_name("WHAT")
        .value_parser(Measure::NAMES.to_vec())
        .help("The one measure that the figure shows; without it, all three")
        .help_heading("Output");
    let command = Command::new("sweep")
        .about("Vary one parameter over a list or a range")
        .args([vary, values]);
    with_settings(command, |_| true)
        .args([json_flag(), csv_flag(), plot_flag(), chart])
        .after_help(examples(&[
            "acsa sweep boundary --vary epsilon --values 1:1e-10:11:log",
            "acsa sweep hilbert --vary n --values 10,100,1000 --plot hilbert.svg",
            "acsa sweep --vary beta --values 0.1:0.9:9 --csv",
        ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let word = |name| matches.get_one::<String>(name).map(String::as_str);
    let mut request = Request::read(matches)?;
    let sweep = Sweep::parse(word("vary").unwrap_or_default(), word("values"))?;
    sweep.check(&request.settings)?;
    let plot = destination(matches, "plot", &request.settings)?;
    request.keep_standard_input()?;
    let settings = &request.settings;

    let watch = Watch::new(
        Some(sweep.values.len() * settings.search.own_starts()),
        "starts",
    );
    let mut points: Vec<SweepPoint> = Vec::new();
    sweep.run(settings, &watch, |point| points.push(point));
    let interrupted = watch.end();
    if let Some(refusal) = points
        .iter()
        .map(|point| point.refusal.clone())
        .reduce(|all, next| next.and(all))
        .flatten()
    {
        return Err(refusal);
    }
    let notices: std::collections::BTreeSet<_> =
        points.iter().flat_map(|point| &point.notices).collect();
    notices
        .iter()
        .for_each(|notice| super::output::tell("note", notice));

    let title = format!("{} of {}", text::goal(settings), settings.source.name());
    let printed = print(|out| {
        if matches.get_flag("json") {
            write_json(&studies::sweep_json(&sweep, &points, settings), out)
        } else if matches.get_flag("csv") {
            studies::sweep(&sweep, &points).write_csv(out)
        } else {
            write!(out, "{title}\n\n{}", studies::sweep(&sweep, &points))
        }
    });
    let measures = Measure::ALL
        .iter()
        .filter(|measure| word("chart").is_none_or(|name| name == measure.name()));
    let figures: Vec<_> = measures
        .map(|&measure| sweep_figure(&sweep, &points, measure, settings))
        .collect();
    save_figures(plot, &title, &figures).and(printed)?;
    Ok(conclude(
        interrupted,
        points.iter().any(|point| point.best.is_some()),
    ))
}
