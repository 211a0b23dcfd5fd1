//! Numbers as people and programs spell them.

use super::complex;
use crate::files::bytes::lines::error_at;
use crate::files::extract::Component;
use crate::files::printable::quoted;
use crate::{Notice, Result};

/// The evidence that one number gives about its file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Point,
    Comma,
    /// As in `1.234`, where the point may also separate thousands.
    PointOrThousands,
    CommaOrThousands,
}

/// Reads a finite number. A lone point or comma counts as the decimal mark.
pub fn parse(text: &str) -> Option<(f64, Option<Mark>)> {
    let (value, mark) = match text.parse::<f64>() {
        Ok(value) => (value, lone_mark(text, '.')),
        Err(_) => parse_decimal_comma(text).or_else(|| parse_unusual(text))?,
    };
    value.is_finite().then_some((value, mark))
}

/// A short cut without allocation, since whole files are written this way.
fn parse_decimal_comma(text: &str) -> Option<(f64, Option<Mark>)> {
    let mut buffer = [0; 32];
    let bytes = buffer.get_mut(..text.len())?;
    bytes.copy_from_slice(text.as_bytes());
    *bytes.iter_mut().find(|byte| **byte == b',')? = b'.';
    let value = std::str::from_utf8(bytes).ok()?.parse().ok()?;
    Some((value, lone_mark(text, ',')))
}

fn parse_unusual(text: &str) -> Option<(f64, Option<Mark>)> {
    let plain = |c| match c {
        '−' | '–' | '‐' | '‑' | '﹣' => Some('-'),
        'd' | 'D' | 'E' => Some('e'),
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' => Some(' '),
        '⁄' => Some('/'),
        // The full-width forms of ASCII.
        '＋'..='９' => char::from_u32(c as u32 - 0xfee0),
        '0'..='9' | '+'..='/' | 'e' | ' ' => Some(c),
        _ => None,
    };
    // Mathematica writes 1.5*^-3.
    let text: String = text.replace("*^", "e").chars().map(plain).collect::<Option<_>>()?;
    let Some((top, bottom)) = text.split_once('/') else {
        return parse_decimal(&text);
    };
    let (top, top_mark) = parse_decimal(top.trim())?;
    let (bottom, bottom_mark) = parse_decimal(bottom.trim())?;
    Some((top / bottom, top_mark.or(bottom_mark)))
}

fn parse_decimal(text: &str) -> Option<(f64, Option<Mark>)> {
    let decimal = match (text.rfind('.'), text.rfind(',')) {
        (Some(point), Some(comma)) if comma > point => ',',
        (Some(_), None) if text.matches('.').count() > 1 => ',',
        (None, Some(_)) if text.matches(',').count() == 1 => ',',
        _ => '.',
    };
    let (whole, rest) = text.split_at(text.find([decimal, 'e']).unwrap_or(text.len()));
    let Some(separator) = whole.chars().find(|c| matches!(c, '.' | ',' | ' ')) else {
        let value = text.replace(',', ".").parse().ok()?;
        return Some((value, lone_mark(text, decimal)));
    };
    if !is_grouped(whole, separator) {
        return None;
    }
    let digits = whole.replace(separator, "") + &rest.replace(',', ".");
    let shows_mark = separator != ' ' || rest.starts_with(decimal);
    let mark = if decimal == '.' { Mark::Point } else { Mark::Comma };
    Some((digits.parse().ok()?, shows_mark.then_some(mark)))
}

fn lone_mark(text: &str, mark: char) -> Option<Mark> {
    let position = text.bytes().position(|byte| char::from(byte) == mark)?;
    let may_group = position + 4 == text.len() && is_grouped(text, mark);
    Some(match (mark, may_group) {
        ('.', false) => Mark::Point,
        ('.', true) => Mark::PointOrThousands,
        (_, false) => Mark::Comma,
        (_, true) => Mark::CommaOrThousands,
    })
}

/// Whether `text` is a whole number in groups of three digits.
fn is_grouped(text: &str, separator: char) -> bool {
    let are_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.trim_start_matches(['+', '-']).split(separator);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && are_digits(first)
        && groups.all(|group| group.len() == 3 && are_digits(group))
}

/// Whether `text` is how some program writes a value that it does not have.
pub fn is_missing(text: &str) -> bool {
    if let Some(name) = text.strip_prefix('#') {
        // A spreadsheet's error in any language: #N/A, #DIV/0!, #NAME?, #NV.
        let is_code = |c: char| c.is_uppercase() || "/0_!?¡¿".contains(c);
        let is_marked = name.contains(['/', '!', '?']) || matches!(name, "NV" | "NB" | "NA");
        return is_marked && name.chars().all(is_code) && name.contains(char::is_uppercase);
    }
    const WORDS: [&str; 14] = [
        "nan", "n/a", "n.a.", "<na>", "nat", "null", "none", "nil", "missing", "-", "–", "—", ".",
        "?",
    ];
    // "Na" may name a column of sodium, and a long run of stars may underline a title.
    matches!(text, "NA" | "na" | "--" | "-nan")
        || (1..=6).contains(&text.len()) && text.bytes().all(|byte| byte == b'*')
        || WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether a cell is empty or marks a missing value.
pub fn is_gap(text: &str) -> bool {
    text.is_empty() || is_missing(text)
}

/// Whether `text` is an infinity, or a number too large to hold.
pub fn is_infinite(text: &str) -> bool {
    text.ends_with('∞') || text.parse().is_ok_and(f64::is_infinite)
}

/// Reads a complex number. Either part may be NaN, which makes it a missing value.
fn parse_complex(text: &str) -> Option<([f64; 2], Option<Mark>)> {
    let part = |text: &str| match text.trim_start_matches('-').eq_ignore_ascii_case("nan") {
        true => Some((f64::NAN, None)),
        false => parse(text),
    };
    let (real, imag, is_subtracted) = complex::split(text)?;
    let ((real, real_mark), (imag, imag_mark)) = (part(real)?, part(imag)?);
    Some(([real, if is_subtracted { -imag } else { imag }], real_mark.or(imag_mark)))
}

pub fn is_complex(text: &str) -> bool {
    parse_complex(text).is_some()
}

/// Why `text` cannot be used as a value, and what to do.
pub fn complaint(text: &str) -> String {
    const SHIFT: &str = "and leaving it out would shift every later entry";
    let shown = quoted(text);
    if text.is_empty() {
        format!("a value is missing, {SHIFT}")
    } else if is_missing(text) || parse(text).is_some() {
        format!("{shown} marks a missing value, {SHIFT}")
    } else if is_infinite(text) {
        format!("{shown} is not finite; values must lie within ±1.8e308")
    } else if is_complex(text) {
        format!("{shown} is complex, which only a fit of modes allows; save the real part alone")
    } else if matches!(text, "..." | ".." | "…" | "⋮") {
        format!("{shown} stands for values that were not printed; save them all to a file")
    } else {
        format!("{shown} is not a number; write one like -1.5, 2e-3 or 1/3")
    }
}

/// Reads the numbers of one vector, and checks that they agree on the decimal mark.
#[derive(Clone, Default)]
pub struct Numbers {
    /// The line and text of the first number with each `Mark`.
    first: [Option<(u64, String)>; 4],
    /// The thousands separator, if a number such as `1,234.5` has shown it.
    thousands: Option<char>,
    /// The part to take of each number. Without one, a complex number is not read.
    pub component: Option<Component>,
    pub has_complex: bool,
}

impl Numbers {
    /// Learns from some of the numbers ahead whether they separate thousands.
    pub fn like<'a>(
        component: Option<Component>,
        examples: impl Iterator<Item = &'a String>,
    ) -> Self {
        let with_both = |text: &&String| text.contains('.') && text.contains(',');
        let example = examples.filter(with_both).find(|text| parse(text).is_some());
        Self {
            thousands: example.and_then(|text| text.chars().find(|c| matches!(c, '.' | ','))),
            component,
            ..Self::default()
        }
    }

    pub fn read(&mut self, text: &str, line: u64) -> Option<f64> {
        let (value, mark) = match (parse(text), self.component) {
            (Some(_), Some(Component::Imaginary)) => return Some(0.0),
            (Some(real), _) => real,
            (None, component) => {
                let (part, (parts, mark)) = (component? as usize, parse_complex(text)?);
                self.has_complex = true;
                (parts[part], mark)
            }
        };
        if let (Some(Mark::PointOrThousands), Some('.'))
        | (Some(Mark::CommaOrThousands), Some(',')) = (mark, self.thousands)
        {
            return Some((value * 1000.0).round());
        }
        if let Some(mark) = mark {
            self.first[mark as usize].get_or_insert_with(|| (line, quoted(text)));
        }
        Some(value)
    }

    /// A notice of how the marks were read. `expects_commas` settles `1,234` as a decimal.
    pub fn finish(self, expects_commas: bool) -> Result<Option<Notice>> {
        let [point, comma, unsure_point, unsure_comma] = &self.first;
        let any_point = point.as_ref().or(unsure_point.as_ref());
        match (any_point, comma.as_ref().or(unsure_comma.as_ref())) {
            (Some((point_line, point)), Some((line, comma))) => Err(error_at(
                *line,
                format!(
                    "{comma} does not agree with {point} on line {point_line}: either decimal \
                     commas and points are mixed, or one separates thousands; use one decimal \
                     mark and no thousands separator"
                ),
            )),
            (None, Some((line, text))) if comma.is_none() && !expects_commas => Err(error_at(
                *line,
                format!(
                    "{text} may have a decimal comma or a thousands separator; write it with a \
                     decimal point, or without the separator"
                ),
            )),
            (None, Some((line, text))) => Ok(Some(Notice::routine(format!(
                "read commas as decimal marks, as in {text} on line {line}"
            )))),
            (Some((line, text)), None) if point.is_none() && expects_commas => {
                Ok(Some(Notice::new(format!(
                    "read the point in {text} on line {line} as a decimal mark, not as a thousands \
                 separator"
                ))))
            }
            _ => Ok(None),
        }
    }
}
