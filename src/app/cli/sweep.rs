//! `acsa sweep`.

use std::collections::BTreeSet;

use clap::{Arg, ArgMatches, Command};

use super::output::{
    csv_flag, destination, json_flag, note, note_data, plot_flag, print, tell, write_text,
};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, conclude, examples};
use crate::app::disk::write_atomic;
use crate::app::report::{studies, text, write_json, write_sweep_svg};
use crate::app::settings::{Settings, as_flag};
use crate::app::sweep::{Measure, SWEPT, Sweep, SweepAxis};
use crate::{Choice, Error, Result, Status};

pub(super) fn command() -> Command {
    let vary = Arg::new("vary")
        .long("vary")
        .value_name("NAME")
        .help("n, m, t, epsilon, eta, beta or alpha-max; leave it out to see what each does");
    let values = Arg::new("values")
        .long("values")
        .value_name("VALUES")
        .allow_hyphen_values(true)
        .help("A list such as 10,20,50, or a range FROM:TO:COUNT, or FROM:TO:COUNT:log; each name has a default");
    let by = Arg::new("by")
        .long("by")
        .value_name("NAME")
        .help("A second parameter, which makes the sweep a grid");
    let by_values = Arg::new("by-values")
        .long("by-values")
        .value_name("VALUES")
        .allow_hyphen_values(true)
        .requires("by")
        .help("Its values, in the same forms");
    let chart = Arg::new("chart")
        .long("chart")
        .value_name("WHAT")
        .value_parser(Measure::NAMES.to_vec())
        .help("The one measure that the figure or the map shows, and that picks the best point")
        .help_heading("Output");
    let command = Command::new("sweep")
        .about("Vary a parameter or two, and find where the eigenvalue changes sign")
        .args([vary, values, by, by_values]);
    with_settings(command, |_| true)
        .args([json_flag(), csv_flag(), plot_flag(), chart])
        .after_help(examples(&[
            "acsa sweep boundary --vary epsilon --values 1:1e-10:11:log",
            "acsa sweep hilbert --vary n --values 10,100,1000 --plot hilbert.svg",
            "acsa sweep --vary beta --values 0.1:0.9:9 --csv",
            "acsa sweep --vary eta --by beta --plot map.svg",
            "acsa sweep --formula '[t,0,1,0,t]' --vary t --values -5:5:6 --method auto",
        ]))
}

/// What can be varied, for a command line that names nothing.
fn choices(settings: &Settings) -> String {
    let axes = SWEPT
        .iter()
        .flat_map(|(key, _)| SweepAxis::parse(key, None));
    let entry = |axis: SweepAxis| {
        let (parameter, needs) = (axis.parameter, axis.needs(settings));
        let name = parameter
            .short
            .map_or_else(|| parameter.flag(), String::from);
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
    let by = word("by")
        .map(|name| SweepAxis::parse(name, word("by-values")))
        .transpose()?;
    let plot = destination(matches, "plot", &request.settings)?;
    request.keep_standard_input()?;
    let sweep = Sweep::new(&request.settings, vary, by)?;

    let watch = Watch::new(
        Some(sweep.size() * sweep.settings.search.own_starts()),
        "starts",
    );
    let sweep = sweep.finish(&watch);
    let interrupted = watch.end();
    let refusals: Vec<_> = sweep
        .points
        .iter()
        .filter_map(|point| point.refusal())
        .collect();
    if let Some(&refusal) = refusals
        .last()
        .filter(|_| refusals.len() == sweep.points.len())
    {
        return Err(refusal.clone());
    }
    sweep.notices().into_iter().for_each(note);
    if sweep.by.is_some() {
        // A map's cells have no room for them.
        let reasons: BTreeSet<_> = refusals
            .iter()
            .map(|refusal| refusal.worded(as_flag))
            .collect();
        reasons.iter().for_each(|reason| tell("note", reason));
    }

    let chosen = word("chart").and_then(Measure::named);
    let measures = chosen
        .as_ref()
        .map_or(sweep.measures(), std::slice::from_ref);
    let printed = print(|out| {
        if matches.get_flag("json") {
            write_json(&studies::sweep_json(&sweep, measures[0]), out)
        } else if matches.get_flag("csv") {
            note_data(sweep.read());
            for crossing in &sweep.crossings {
                let root = studies::crossing(&sweep, crossing);
                tell(
                    "note",
                    format_args!("the eigenvalue changes sign at {root}"),
                );
            }
            studies::sweep_rows(&sweep, measures[0]).write_csv(out)
        } else {
            write_text(&studies::sweep_text(&sweep, measures[0]), out)
        }
    });
    plot.map_or(Ok(()), |path| {
        write_atomic(path, |out| write_sweep_svg(&sweep, measures, out))
    })
    .and(printed)?;
    let found = sweep.points.iter().any(|point| point.best().is_some());
    Ok(conclude(
        interrupted,
        found,
        &text::unconverged(Status::MaxIter, &sweep.settings),
    ))
}
