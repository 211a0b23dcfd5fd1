//! Remedies in the explorer's words: a key where one does it, and otherwise a field.

use crate::app::settings::Parameter;
use crate::{Change, Error, Remedy};

pub(super) fn error(error: &Error) -> String {
    error.worded(remedy)
}

fn remedy(remedy: &Remedy) -> String {
    let Some(Parameter { key, label, .. }) = Parameter::find(remedy.parameter) else {
        return remedy.to_string();
    };
    match (*key, &remedy.change) {
        ("vector", Change::Choose) => "press f for a vector".into(),
        (_, Change::To(value)) => format!("set {label} to {value}"),
        (_, Change::Omit) => format!("clear {label} with delete"),
        (_, Change::Lower) => format!("lower {label}"),
        (_, Change::Raise) => format!("raise {label}"),
        _ => format!("fill in {label}"),
    }
}
