//! `--certificate`, for `solve` and `check`.

use std::path::Path;

use clap::{Arg, ArgMatches};

use super::output::{destination, file_flag, inform};
use super::watch::Watch;
use crate::app::disk::write_atomic;
use crate::app::job::Job;
use crate::app::report::{number, studies, write_json};
use crate::{Change, Result, Target, admit_certificate, certificate_with};

pub(super) fn flag() -> Arg {
    file_flag(
        "certificate",
        "Write a sum of squares that proves the answer, as JSON; m must be even",
    )
}

/// The file, if one was asked for. A problem that can have no certificate is refused at once.
pub(super) fn file<'a>(matches: &'a ArgMatches, job: &Job) -> Result<Option<&'a Path>> {
    let path = destination(matches, "certificate", &job.settings)?;
    let admitted = path.map_or(Ok(()), |_| admit_certificate(&job.problem));
    admitted.map_err(|error| error.advise("certificate", Change::Omit))?;
    Ok(path)
}

/// Finds and writes the certificate that no eigenvalue lies beyond `shift`.
pub(super) fn write(
    path: &Path,
    job: &Job,
    target: Target,
    shift: f64,
    watch: &Watch,
) -> Result<()> {
    let find = || certificate_with(&job.problem, target, shift, watch);
    let certificate = job.search.on_threads(find)?;
    let document = studies::document(&certificate, job.read.as_ref());
    write_atomic(path, |out| write_json(&document, out))?;
    if !certificate.is_exact() {
        let remainder = number::radius(certificate.remainder);
        let message = format!(
            "no exact sum of squares was found: the certificate leaves a remainder of up to {remainder}, so it proves only a weaker bound"
        );
        watch.suspend(|| inform(message));
    }
    Ok(())
}
