//! `acsa compare`.

use clap::{Arg, ArgMatches, Command};

use super::output::{
    csv_flag, destination, json_flag, note_data, plot_flag, print, save_figures, tell, write_text,
};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, conclude, examples};
use crate::Result;
use crate::app::job::Purpose;
use crate::app::report::{comparison_figures, studies, text, write_json};
use crate::app::settings::as_flag;
use crate::{Change, Contender, Method, Notice, admit, compare};

/// The most eigenvalues that the text lists.
const LISTED: usize = 10;

pub(super) fn command() -> Command {
    let methods = Arg::new("methods")
        .long("methods")
        .value_name("LIST")
        .help("The methods, such as acsa,acsa-dense,power,auto; without it, all but auto");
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
    let (source, mut search) = (&request.settings.source, request.settings.search.clone());
    let mut methods = named.iter().flatten().map(|contender| contender.method);
    let admitted = methods.find(|&method| {
        search.method = method;
        source
            .known_shape()
            .is_none_or(|shape| admit(shape, source.kind, &search).is_ok())
    });
    request.settings.search.method = admitted.unwrap_or(Method::Acsa);
    let mut job = request.load(Purpose::Search)?;
    job.settings.search.method = Method::Acsa;
    let mut contenders = named.unwrap_or_else(|| Contender::lineup(&job.problem, &job.search));
    contenders
        .iter_mut()
        .for_each(|contender| contender.dense |= job.search.dense);

    let watch = Watch::new(Some(contenders.len() * job.search.own_starts()), "starts");
    let mut contests = Vec::new();
    compare(&job.problem, &job.search, &contenders, &watch, |contest| {
        contests.push(contest)
    });
    let interrupted = watch.end();
    let refusals: Vec<_> = contests
        .iter()
        .filter_map(|contest| contest.outcome.as_ref().err())
        .collect();
    if let Some(&refusal) = refusals
        .first()
        .filter(|_| refusals.len() == contests.len())
    {
        return Err(refusal.clone());
    }
    refusals
        .iter()
        .for_each(|refusal| tell("note", refusal.worded(as_flag)));

    let title = text::title(&job.settings, job.problem.shape());
    let printed = print(|out| {
        if matches.get_flag("json") {
            write_json(&studies::comparison_json(&contests, &job), out)
        } else if matches.get_flag("csv") {
            note_data(job.read.as_ref());
            studies::comparison_rows(&contests).write_csv(out)
        } else {
            write_text(&studies::comparison_text(&contests, &job, LISTED), out)
        }
    });
    let save = |path| save_figures(path, &title, &comparison_figures(&contests));
    plot.map_or(Ok(()), save).and(printed)?;
    let found = contests
        .iter()
        .flat_map(|contest| &contest.outcome)
        .any(|solution| solution.converged() > 0);
    let advice = Notice::new("no start converged");
    let advice = match contenders
        .iter()
        .any(|contender| contender.method == Method::Auto)
    {
        true => advice.advise("max_iter", Change::Raise),
        false => advice.advise("methods", Change::to(Method::Auto)),
    };
    Ok(conclude(interrupted, found, &advice))
}
