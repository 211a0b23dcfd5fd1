//! `acsa check`.

use clap::{ArgMatches, Command};

use super::output::{destination, file_flag, inform, json_flag, print_report};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, certificate, examples};
use crate::app::disk::write_vector;
use crate::app::job::Purpose;
use crate::app::report::studies;
use crate::{Kind, Result, Target, Verdict, check_with};

pub(super) fn command() -> Command {
    let command = Command::new("check").about("Decide whether the tensor is positive semidefinite");
    with_settings(command, |parameter| {
        !["kind", "b_tensor", "target", "shard"].contains(&parameter.key)
    })
    .args([
        json_flag(),
        certificate::flag(),
        file_flag("eigenvector", "Write the witness x with H x^m < 0, if there is one"),
    ])
    .after_help(examples(&[
        "acsa check --family boundary --epsilon 1e-10 --eigenvector witness.txt",
        "acsa check --family hilbert -n 3 --certificate squares.json",
        "acsa check --vector moments.npy -m 6 --json",
    ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let mut request = Request::read(matches)?;
    request.settings.tensor.kind = Kind::Z;
    request.settings.tensor.b_tensor = None;
    let witness = destination(matches, "eigenvector", &request.settings)?;
    let job = request.load(Purpose::Search)?;
    let squares = certificate::file(matches, &job)?;
    let mut settings = job.settings.clone();
    settings.search = job.search.for_witness(job.problem.shape());
    request.reapply_search(&mut settings)?;

    let watch = Watch::new(Some(settings.search.own_starts()), "starts");
    let answer = check_with(&job.problem, &settings.search, &watch)?;
    let shift = match answer.verdict {
        Verdict::NotSemidefinite => answer.upper_bound,
        _ => 0.0,
    };
    let certify = |path| certificate::write(path, &job, Target::Min, shift, &watch);
    let certified = squares.map_or(Ok(()), certify);
    watch.end();
    let json = || studies::definiteness_json(&answer, job.read.as_ref());
    let printed = print_report(matches, json, || studies::definiteness_text(&answer, &job));
    match (witness, &answer.witness) {
        (Some(path), Some(x)) => write_vector(path, x)?,
        (Some(_), None) => inform("no x with H x^m < 0 was found, so --eigenvector wrote no file"),
        (None, _) => {}
    }
    if squares.is_some() && certified.is_ok() && shift < 0.0 {
        inform(
            "the form is not a sum of squares, so the certificate bounds its smallest eigenvalue instead",
        );
    }
    certified.and(printed).map(|()| Exit::Done)
}
