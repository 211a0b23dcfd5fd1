//! `acsa compare`.

use clap::{ArgMatches, Command};

use super::output::{
    csv_flag, destination, inform, json_flag, option, plot_flag, print_csv, print_report,
    save_figures,
};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, conclude, examples, refusals};
use crate::app::job::Purpose;
use crate::app::report::{comparison_figures, studies, text};
use crate::{Change, Contender, Method, Notice, Result, admit, compare};

pub(super) fn command() -> Command {
    let methods = option(
        "methods",
        "LIST",
        "The methods, such as acsa,acsa-dense,power,auto; without it, all but auto",
    );
    let command = Command::new("compare")
        .about("Run the methods side by side, from identical starts")
        .arg(methods);
    with_settings(command, |parameter| parameter.key != "method")
        .args([json_flag(), csv_flag(), plot_flag()])
        .after_help(examples(&[
            "acsa compare --stop paper",
            "acsa compare --tensor a.tns --methods acsa,power --plot compare.svg",
        ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let mut request = Request::read(matches)?;
    let named = matches
        .get_one::<String>("methods")
        .map(|list| list.split(',').map(str::parse::<Contender>).collect());
    let named: Option<Vec<_>> = named.transpose()?;
    let plot = destination(matches, "plot", &request.settings)?;
    // Load with a method that accepts the tensor. The others then report their own refusals.
    let settings = &request.settings;
    let mut search = settings.search.clone();
    let mut methods = named.iter().flatten().map(|contender| contender.method);
    let admitted = methods.find(|&method| {
        search.method = method;
        settings
            .known_shape()
            .is_none_or(|shape| admit(shape, settings.tensor.kind, &search).is_ok())
    });
    request.settings.search.method = admitted.unwrap_or(Method::Acsa);
    let mut job = request.load(Purpose::Search)?;
    job.settings.search.method = Method::Acsa;
    let mut contenders = named.unwrap_or_else(|| Contender::lineup(&job.problem, &job.search));
    contenders.iter_mut().for_each(|contender| contender.dense |= job.search.dense);

    let watch = Watch::new(Some(contenders.len() * job.search.own_starts()), "starts");
    let mut contests = Vec::new();
    compare(&job.problem, &job.search, &contenders, &watch, |contest| contests.push(contest));
    let interrupted = watch.end();
    let outcomes = contests.iter().map(|contest| contest.outcome.as_ref().err());
    refusals(outcomes)?.iter().for_each(inform);

    let title = text::title(&job.settings, job.problem.shape());
    let json = || studies::comparison_json(&contests, &job);
    let printed = match matches.get_flag("csv") {
        true => print_csv(&studies::comparison_rows(&contests), job.read.as_ref()),
        false => print_report(matches, json, || studies::comparison_text(&contests, &job)),
    };
    let save = |path| save_figures(path, &title, &comparison_figures(&contests));
    plot.map_or(Ok(()), save).and(printed)?;
    let mut solutions = contests.iter().flat_map(|contest| &contest.outcome);
    let found = solutions.any(|solution| solution.converged() > 0);
    let advice = Notice::new("no start converged");
    let advice = match contenders.iter().any(|each| each.method == Method::Auto) {
        true => advice.advise("max_iter", Change::Raise),
        false => advice.advise("methods", Change::to(Method::Auto)),
    };
    Ok(conclude(interrupted, found, &advice))
}
