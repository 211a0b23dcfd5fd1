//! Remedies in the explorer's words: a key where one does it, and otherwise a field.

use crate::app::settings::Parameter;
use crate::{Change, Choice, Error, Method, Notice, Remedy};

pub(super) fn error(error: &Error) -> String {
    error.worded(remedy)
}

/// For numbers given in the file picker, where no key is a command and no field applies to them.
pub(super) fn error_in_pasted(error: &Error) -> String {
    error.worded(|remedy| match remedy.parameter {
        "formula" => "press esc, and then = for a formula".into(),
        "column" => "paste one column, or save the table as a file".into(),
        "skip" => "paste the numbers alone".into(),
        _ => self::remedy(remedy),
    })
}

/// Without its place, since the form names the file.
pub(super) fn notice(notice: &Notice) -> String {
    let mut notice = notice.clone();
    notice.place = None;
    notice.worded(remedy)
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
        (_, Change::To(value)) => format!("set {label} to {value}"),
        (_, Change::Omit) => format!("clear {label} with delete"),
        (_, Change::Lower) => format!("lower {label}"),
        (_, Change::Raise) => format!("raise {label}"),
        _ => format!("fill in {label}"),
    }
}
