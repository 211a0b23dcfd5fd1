//! `acsa sweep`.

use clap::{ArgMatches, Command};

use super::output::{
    HEADING, csv_flag, destination, inform, json_flag, note, option, plot_flag, print_csv,
    print_report,
};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, conclude, examples, refusals};
use crate::app::disk::write_atomic;
use crate::app::report::{studies, text, write_sweep_svg};
use crate::app::settings::Settings;
use crate::app::sweep::{Measure, SWEPT, Sweep, SweepAxis};
use crate::{Choice, Error, Result, Status};

pub(super) fn command() -> Command {
    let vary = option(
        "vary",
        "NAME",
        "n, m, t, epsilon, eta, beta or alpha-max; leave it out to see what each does",
    );
    let values = option("values", "VALUES", "A list such as 10,20,50, or a range FROM:TO:COUNT, or FROM:TO:COUNT:log; each name has a default")
        .allow_hyphen_values(true);
    let by = option("by", "NAME", "A second parameter, which makes the sweep a grid");
    let by_values = option("by-values", "VALUES", "Its values, in the same forms")
        .allow_hyphen_values(true)
        .requires("by");
    let chart = option(
        "chart",
        "WHAT",
        "The one measure that the figure or the map shows, and that picks the best point",
    )
    .value_parser(Measure::NAMES.to_vec())
    .help_heading(HEADING);
    let command = Command::new("sweep")
        .about("Vary a parameter or two, and find where the eigenvalue changes sign")
        .args([vary, values, by, by_values]);
    with_settings(command, |_| true).args([json_flag(), csv_flag(), plot_flag(), chart]).after_help(
        examples(&[
            "acsa sweep boundary --vary epsilon --values 1:1e-10:11:log",
            "acsa sweep hilbert --vary n --values 10,100,1000 --plot hilbert.svg",
            "acsa sweep --vary beta --values 0.1:0.9:9 --csv",
            "acsa sweep --vary eta --by beta --plot map.svg",
            "acsa sweep --formula '[t,0,1,0,t]' --vary t --values -5:5:6 --method auto",
        ]),
    )
}

/// What can be varied, for a command line that names nothing.
fn choices(settings: &Settings) -> String {
    let axes = SWEPT.iter().flat_map(|(key, _)| SweepAxis::parse(key, None));
    let entry = |axis: SweepAxis| {
        let (parameter, needs) = (axis.parameter, axis.needs(settings));
        let name = parameter.short.map_or_else(|| parameter.flag(), String::from);
        let meaning = parameter.help.split(';').next().unwrap_or_default();
        let needs = needs.map(|needs| format!("; needs {needs}"));
        let values = format!("--values {}{}", axis.text, needs.unwrap_or_default());
        text::labelled([(name.as_str(), meaning.into()), ("", values)])
    };
    let entries: String = axes.map(entry).collect();
    format!(
        "give --vary and one of these names. Each has the default values shown.\n\n{entries}\nFor example: acsa sweep --vary eta --by beta"
    )
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let word = |name| matches.get_one::<String>(name).map(String::as_str);
    let mut request = Request::read(matches)?;
    let vary = word("vary").ok_or_else(|| Error::input(choices(&request.settings)))?;
    let vary = SweepAxis::parse(vary, word("values"))?;
    let by = word("by").map(|name| SweepAxis::parse(name, word("by-values"))).transpose()?;
    let plot = destination(matches, "plot", &request.settings)?;
    request.keep_standard_input()?;
    let sweep = Sweep::new(&request.settings, vary, by)?;

    let total = sweep.size() * sweep.settings.search.own_starts();
    let watch = Watch::new(Some(total), "starts");
    let sweep = sweep.finish(&watch);
    let interrupted = watch.end();
    let reasons = refusals(sweep.points.iter().rev().map(|point| point.refusal()))?;
    sweep.notices().into_iter().for_each(note);
    if sweep.by.is_some() {
        // A table shows them in its rows, but a map's cells have no room.
        reasons.iter().for_each(inform);
    }

    let chosen = word("chart").and_then(Measure::named);
    let measures = chosen.as_ref().map_or(sweep.measures(), std::slice::from_ref);
    let printed = if matches.get_flag("csv") {
        for crossing in &sweep.crossings {
            let root = studies::crossing(&sweep, crossing);
            inform(format_args!("the eigenvalue changes sign at {root}"));
        }
        print_csv(&studies::sweep_rows(&sweep, measures[0]), sweep.read())
    } else {
        let json = || studies::sweep_json(&sweep, measures[0]);
        print_report(matches, json, || studies::sweep_text(&sweep, measures[0]))
    };
    let save = |path| write_atomic(path, |out| write_sweep_svg(&sweep, measures, out));
    plot.map_or(Ok(()), save).and(printed)?;
    let found = sweep.points.iter().any(|point| point.best().is_some());
    let advice = text::unconverged(Status::MaxIter, &sweep.settings);
    Ok(conclude(interrupted, found, &advice))
}
