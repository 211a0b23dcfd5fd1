//! `acsa modes`.

use std::borrow::Cow;

use clap::{ArgGroup, ArgMatches, Command};

use super::output::{
    HEADING, csv_flag, destination, file_flag, json_flag, note, option, plot_flag, print_csv,
    print_report, save_figures,
};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, examples};
use crate::app::disk::write_atomic;
use crate::app::job::{DataRead, load_record};
use crate::app::report::{modes_figures, studies};
use crate::app::settings::{Group, Parameter, parse_real};
use crate::{Error, Record, Result, fit_record};

const MAX_FORECAST: f64 = 1e7;

pub(super) fn command() -> Command {
    let relevant = |parameter: &Parameter| match parameter.key {
        "kind" | "b_tensor" | "target" | "tensor" | "symmetrize" | "shard" => false,
        _ => parameter.group != Group::Search,
    };
    let count = |text: &str| {
        let is_allowed = |count: &f64| count.fract() == 0.0 && (0.0..=MAX_FORECAST).contains(count);
        let count = parse_real(text).filter(is_allowed).map(|count| count as usize);
        count.ok_or_else(|| format!("it must be a whole number from 0 to {MAX_FORECAST:e}"))
    };
    let forecast =
        option("forecast", "N", "Continue the fit for N samples past the end, in --fit and --plot")
            .value_parser(count)
            .allow_negative_numbers(true)
            .requires("curves")
            .help_heading(HEADING);
    let fit = file_flag("fit", "Write the series, the fit, the residual and each mode, as CSV");
    let command =
        Command::new("modes").about("Find the frequencies, decay rates and amplitudes in a series");
    with_settings(command, relevant)
        .args([json_flag(), csv_flag(), plot_flag(), fit, forecast])
        .group(ArgGroup::new("curves").args(["fit", "plot"]).multiple(true))
        .after_help(examples(&[
            "acsa modes sunspots.csv --plot sunspots.svg",
            "acsa modes decay.csv --from 29.1 --shape exponential",
            "acsa modes fid.csv --column re --imag im --dt 1/2048 --json",
            "acsa modes bell.wav --band 400..500",
            "acsa modes co2.csv --fit fit.csv --forecast 24",
        ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    // Few matrices are Hankel, and no other has a series to fit.
    let request = Request::read_with(matches, Some("vector"))?;
    let settings = &request.settings;
    let plot = destination(matches, "plot", settings)?;
    let fit_file = destination(matches, "fit", settings)?;
    let forecast = matches.get_one("forecast").copied().unwrap_or(0);
    let record = load_record(settings)?;
    record.notices.iter().for_each(note);
    let read = DataRead::of_record(&record, settings);

    let watch = Watch::new(Some(0), "done");
    let fit = fit_record(&record, &settings.modes_options(), &watch)?;
    watch.end();

    // Every output is tried before any failure is reported.
    let warning = fit.forecast_notice(forecast);
    let json = || studies::modes_json(&fit, &record, warning.as_ref(), read.as_ref());
    let printed = match matches.get_flag("csv") {
        true => print_csv(&studies::modes_csv(&fit), read.as_ref()),
        false => print_report(matches, json, || studies::modes_text(&fit, &record, settings)),
    };
    fit.notices.iter().chain(&warning).for_each(note);
    let saved = fit_file.map_or(Ok(()), |path| {
        // The fit leaves out the gaps, but a script that asks for them filled expects no empty cell.
        let mut record = Cow::Borrowed(&record);
        if let Some(fill) = settings.source.fill {
            let Record { values, imag, .. } = record.to_mut();
            [values].into_iter().chain(imag).for_each(|part| drop(fill.apply(part)));
        }
        write_atomic(path, |out| studies::write_fit(&fit, &record, forecast, &watch, out))
    });
    if watch.end() {
        return Err(Error::cancelled());
    }
    let plotted = plot.map_or(Ok(()), |path| {
        let figures =
            modes_figures(&record, &fit, settings.modes_options().band.as_ref(), forecast);
        save_figures(path, &studies::modes_title(settings, &fit), &figures)
    });
    plotted.and(saved).and(printed).map(|()| Exit::Done)
}
