//! Results and messages in the explorer's words. A remedy becomes a key or a field to change.

use crate::app::report::{number, text};
use crate::app::settings::Parameter;
use crate::{Change, Choice, Error, Method, Notice, Remedy, Summary};

pub(super) fn error(error: &Error) -> String {
    error.worded(remedy)
}

/// For numbers pasted into the file picker, where keys type text and the file's fields do not apply.
pub(super) fn error_in_pasted(error: &Error) -> String {
    error.worded(|remedy| match remedy.parameter {
        "formula" => "press esc, and then = for a formula".into(),
        "column" => "paste one column, or save the table as a file".into(),
        "skip" => "paste the numbers alone".into(),
        _ => self::remedy(remedy),
    })
}

/// The notice without its file's name, which the form already shows.
pub(super) fn notice(notice: &Notice) -> String {
    advised_notice(notice, None)
}

/// [`notice`], with the key that takes `advice`.
pub(super) fn advised_notice(notice: &Notice, advice: Option<&Remedy>) -> String {
    let mut notice = notice.clone();
    notice.place = None;
    notice.worded(|remedy| advised(remedy, advice))
}

pub(super) fn advised(remedy: &Remedy, advice: Option<&Remedy>) -> String {
    let label = Parameter::find(remedy.parameter).map_or(remedy.parameter, |field| field.label);
    match &remedy.change {
        _ if advice != Some(remedy) => self::remedy(remedy),
        Change::To(value) => format!("press a to set {label} to {value}"),
        _ => format!("press a to clear {label}"),
    }
}

pub(super) fn remedy(remedy: &Remedy) -> String {
    let Some(Parameter { key, label, .. }) = Parameter::find(remedy.parameter) else {
        return remedy.to_string();
    };
    match (*key, &remedy.change) {
        ("method", Change::To(method)) if method == Method::Auto.name() => {
            "press a for method auto".into()
        }
        ("vector", Change::Choose) => "load a vector (key f)".into(),
        ("formula", Change::Choose) => "give it as a formula (key =)".into(),
        ("from" | "to", Change::Choose) => "choose a stretch (key x)".into(),
        ("band", Change::Choose) => "choose a band (key X)".into(),
        ("missing", Change::To(value)) => format!("set missing to {value} and fill to linear"),
        (_, Change::To(value)) => format!("set {label} to {value}"),
        (_, Change::Omit) => format!("clear {label} with delete"),
        (_, Change::Lower) => format!("lower {label}"),
        (_, Change::Raise) => format!("raise {label}"),
        _ => format!("fill in {label}"),
    }
}

/// The best eigenvalue of a run, with the digits of a list.
pub(super) fn best(run: &Summary) -> String {
    text::outcome(run, number::BRIEF).unwrap_or("no eigenvalue".into())
}
