//! `acsa compare`.

use clap::{Arg, ArgMatches, Command};

use super::output::{csv_flag, destination, json_flag, plot_flag, print, save_figures, tell};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, conclude, examples};
use crate::Result;
use crate::app::job::Purpose;
use crate::app::report::{comparison_figures, studies, text, write_json};
use crate::{Contender, compare};

/// Eigenvalues that the text lists.
const LISTED: usize = 10;

pub(super) fn command() -> Command {
    let methods = Arg::new("methods")
        .long("methods")
        .value_name("LIST")
        .help("The methods, such as acsa,acsa-dense,power; without it, all");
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
    // Each method refuses for itself, so the load must not refuse for one.
    request.settings.search.method = crate::Method::Acsa;
    let job = request.load(Purpose::Search)?;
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
    refusals.iter().for_each(|refusal| tell("note", refusal));

    let title = text::title(&job.settings, job.problem.shape());
    let printed = print(|out| {
        if matches.get_flag("json") {
            write_json(&studies::comparison_json(&contests, &job), out)
        } else if matches.get_flag("csv") {
            studies::comparison_rows(&contests).write_csv(out)
        } else {
            let table = studies::comparison(&contests, &job.settings, LISTED);
            write!(
                out,
                "{title}, from {} starts\n\n{table}",
                job.search.own_starts()
            )
        }
    });
    save_figures(plot, &title, &comparison_figures(&contests)).and(printed)?;
    let found = contests
        .iter()
        .flat_map(|contest| &contest.outcome)
        .any(|solution| solution.converged() > 0);
    Ok(conclude(interrupted, found))
}
