//! Why a preset is not valid RON, explained for someone who has not learnt RON.

use ron::error::{Error as Fault, SpannedError};

use crate::Error;

const EXAMPLE: &str = "a preset looks like (family: hilbert, dimension: 100)";

pub(super) fn explain(text: &str, error: &SpannedError) -> Error {
    let in_string = error.code == Fault::ExpectedStringEnd;
    let number = if in_string { error.span.start.line } else { error.span.end.line };
    let line = text.lines().nth(number.saturating_sub(1)).unwrap_or("");
    let unquoted: String = line.split('"').step_by(2).collect();
    let code = unquoted.split("//").next().unwrap_or("");
    let hyphenated =
        |field: &str| field.split_once(':').is_some_and(|(name, _)| name.contains('-'));
    let message = match &error.code {
        Fault::InvalidEscape(_) => {
            r#"a backslash in quotes begins an escape; write a path as "C:/data/v.csv" or "C:\\data\\v.csv""#.into()
        }
        _ if code.contains('#') => "a comment begins with //, not with #".into(),
        _ if code.contains(['\'', '‘', '’', '“', '”']) => {
            "text goes in straight double quotes, as in \"v.csv\"".into()
        }
        _ if in_string || line.matches('"').count() % 2 == 1 => "a closing quote is missing".into(),
        Fault::SuggestRawIdentifier(word) if word.starts_with(|c: char| c.is_ascii_digit()) => {
            "a comma ends a field; write numbers as 0.5 or 1000, and lists as [1, 2, 3]".into()
        }
        _ if code.contains('=') => "a field is written name: value, with a colon".into(),
        _ if code.split(',').any(hyphenated) => {
            "a field's name has _ where its flag has -, as in alpha_max".into()
        }
        Fault::ExpectedComma | Fault::UnexpectedChar(_) if code.contains(':') => {
            "a comma is missing before this, or a path or formula lacks its double quotes".into()
        }
        Fault::ExpectedMapColon => "a colon is missing after the field's name".into(),
        Fault::TrailingCharacters => "there is more after the closing parenthesis".into(),
        _ if text.matches('(').count() > text.matches(')').count() => {
            "a closing parenthesis is missing".into()
        }
        _ => format!("this cannot be read; {EXAMPLE}"),
    };
    Error::input(message).within(format_args!("line {number}"))
}
