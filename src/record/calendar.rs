//! Dates and times of day as files write them.

use std::borrow::Cow;

use chrono::format::{Parsed, StrftimeItems, parse};
use chrono::{Days, FixedOffset, Months, NaiveDate};

pub(super) const DAY: f64 = 86_400.0;

/// The formats of a date, in which `-` stands for any separator. Where the data cannot tell two
/// of them apart, the earlier is taken.
#[rustfmt::skip]
pub(super) const FORMATS: [&str; 25] = [
    "%Y-%m-%d", "%d-%m-%Y", "%m-%d-%Y", "%d-%m-%y", "%m-%d-%y", "%y-%m-%d", "%Y%m%d",
    "%d-%B-%Y", "%d-%B-%y", "%B-%d-%Y", "%Y-%B-%d", "%d%B%Y", "%A-%d-%B-%Y", "%A-%B-%d-%Y",
    "%Y-%m", "%Y%m", "%YM%m", "%m-%Y", "%B-%Y", "%B-%y", "%Y-%B", "%YQ%q", "%Y-Q%q", "Q%q-%Y", "%Y",
];

/// The first day that `text` names in this format, and the day after its last.
pub(super) fn days(text: &str, format: &str) -> Option<(NaiveDate, NaiveDate)> {
    if let Some(day) = padded_day(text.as_bytes(), format) {
        return Some((day, day.succ_opt()?));
    }
    // chrono's %Y would also take the 01 of 01/02/03 for a year.
    let has_full_year = text.split(|c: char| !c.is_ascii_digit()).any(|run| run.len() >= 4);
    if has_full_year != format.contains("%Y") {
        return None;
    }
    let words = text.split(['-', '/', '.', ',', ' ']).filter(|word| !word.is_empty());
    let mut fields = Parsed::new();
    parse(&mut fields, &words.collect::<Vec<_>>().join("-"), StrftimeItems::new(format)).ok()?;
    if fields.day().is_some() {
        let day = fields.to_naive_date().ok()?;
        return Some((day, day.checked_add_days(Days::new(1))?));
    }
    let (month, months) = match (fields.month(), fields.quarter()) {
        (Some(month), _) => (month, 1),
        (_, Some(quarter)) => (3 * quarter - 2, 3),
        _ => (1, 12),
    };
    fields.set_month(month.into()).and(fields.set_day(1)).ok()?;
    let day = fields.to_naive_date().ok()?;
    Some((day, day.checked_add_months(Months::new(months))?))
}

/// A short cut for dates of ten characters, since a daily record has a new one in every row.
fn padded_day(text: &[u8], format: &str) -> Option<NaiveDate> {
    let (year, month, day) = match (format, text) {
        ("%Y-%m-%d", [_, _, _, _, b'-'..=b'/', _, _, b'-'..=b'/', _, _]) => (0, 5, 8),
        ("%d-%m-%Y", [_, _, b'-'..=b'/', _, _, b'-'..=b'/', _, _, _, _]) => (6, 3, 0),
        ("%m-%d-%Y", [_, _, b'-'..=b'/', _, _, b'-'..=b'/', _, _, _, _]) => (6, 0, 3),
        _ => return None,
    };
    let append = |sum: u32, &digit: &u8| Some(10 * sum + char::from(digit).to_digit(10)?);
    let field = |at: usize, len: usize| text[at..at + len].iter().try_fold(0, append);
    NaiveDate::from_ymd_opt(field(year, 4)? as i32, field(month, 2)?, field(day, 2)?)
}

/// A time, cut into its date and its time of day.
pub(super) struct Stamp<'a> {
    /// Empty if there is none.
    pub date: Cow<'a, str>,
    /// Seconds after midnight.
    pub clock: Option<f64>,
    /// Seconds ahead of UTC.
    pub zone: Option<i32>,
}

impl<'a> Stamp<'a> {
    /// `None` if the time of day cannot be read. The date is not looked at.
    pub fn split(text: &'a str) -> Option<Self> {
        let text = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(text);
        let bytes = text.as_bytes();
        let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
        let begins = match memchr::memchr2(b':', b'T', bytes) {
            Some(at) if bytes[at] == b'T' && at > 0 && is_digit(at - 1) => Some(at + 1),
            Some(_) => memchr::memchr(b':', bytes)
                .map(|colon| (0..colon).rfind(|&at| !is_digit(at)).map_or(0, |at| at + 1)),
            None => None,
        };
        let Some(begins) = begins else {
            return Some(Self { date: text.into(), clock: None, zone: None });
        };
        let date = text[..begins].trim_end_matches([' ', '_', ',']);
        let date = date.strip_suffix('T').unwrap_or(date);
        let (mut seconds, rest) = clock(&text[begins..])?;
        let mut rest = rest.trim_start();
        if let Some(half) = rest.get(..2).filter(|half| half.ends_with(['M', 'm']))
            && let Some(is_pm) = ["am", "pm"].iter().position(|it| half.eq_ignore_ascii_case(it))
            && seconds < 13.0 * 3600.0
        {
            seconds = seconds % (DAY / 2.0) + is_pm as f64 * DAY / 2.0;
            rest = rest[2..].trim_start();
        }
        let (mut date, mut zone) = (Cow::from(date), None);
        for word in rest.split_ascii_whitespace() {
            match word {
                "Z" | "z" | "UTC" | "GMT" => zone = zone.or(Some(0)),
                // Such a name is ambiguous, so these are local times like any others.
                _ if is_zone_name(word) => {}
                // C's ctime puts the year last.
                _ if word.len() == 4 && word.bytes().all(|byte| byte.is_ascii_digit()) => {
                    date = format!("{date} {word}").into();
                }
                _ if word.len() == 3 => zone = Some(offset(&format!("{word}:00"))?),
                _ => zone = Some(offset(word)?),
            }
        }
        // pandas writes a duration as "2 days 03:00:00".
        if let Some(days) = date.strip_suffix(" days") {
            let clock = Some(seconds + DAY * f64::from(days.parse::<u32>().ok()?));
            return Some(Self { date: "".into(), clock, zone });
        }
        Some(Self { date, clock: Some(seconds), zone })
    }
}

/// Whether a word is one such as `UTC`, `CET` or `AEDT`.
pub(super) fn is_zone_name(word: &str) -> bool {
    let is_capitals = (3..=4).contains(&word.len()) && word.bytes().all(|c| c.is_ascii_uppercase());
    word == "UTC" || is_capitals && word.ends_with('T')
}

fn offset(text: &str) -> Option<i32> {
    let zone: FixedOffset = text.parse().ok().filter(|_| text.len() <= 6)?;
    Some(zone.local_minus_utc())
}

/// The seconds in `h:mm`, `h:mm:ss.f`, `m:ss.f` or ISO's `hhmmss`, and the text after them. chrono
/// is not used, because files also hold 24:00 and elapsed times such as 36:15:00.
fn clock(text: &str) -> Option<(f64, &str)> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let has_colon = text.as_bytes().get(digits(text)) == Some(&b':');
    let (mut rest, mut seconds, mut fields) = (text, 0.0, 0);
    while fields < 3 {
        let next = match rest.strip_prefix(':') {
            Some(next) => next,
            None if fields == 0 || !has_colon && digits(rest) > 0 => rest,
            None => break,
        };
        let (field, after) = next.split_at(digits(next).min(if has_colon { 9 } else { 2 }));
        let field = field.parse::<u32>().ok().filter(|&field| fields == 0 || field < 60)?;
        (rest, seconds, fields) = (after, 60.0 * seconds + f64::from(field), fields + 1);
    }
    match rest.strip_prefix(['.', ',']) {
        Some(after) if fields > 1 => {
            let (fraction, rest) = after.split_at(digits(after));
            let tenths = |sum: f64, digit: u8| (sum + f64::from(digit - b'0')) / 10.0;
            Some((seconds + fraction.bytes().rev().fold(0.0, tenths), rest))
        }
        _ => Some((seconds * [3600.0, 60.0, 1.0][fields - 1], rest)),
    }
}

/// The day and the seconds of a number such as 195803, 19580329 or 195803291200.
pub(super) fn unpack(number: f64) -> Option<(NaiveDate, f64)> {
    let digits = (number as u64).checked_ilog10()? + 1;
    if number.fract() != 0.0 || !matches!(digits, 6 | 8 | 10 | 12 | 14) {
        return None;
    }
    let full = number as u64 * 10_u64.pow(14 - digits);
    let pair = |place: u32| (full / 100_u64.pow(place) % 100) as u32;
    let year = Some(100 * pair(6) + pair(5)).filter(|&year| year < 3000)?;
    let day = NaiveDate::from_ymd_opt(year as i32, pair(4), if digits == 6 { 1 } else { pair(3) })?;
    let is_clock = pair(2) <= 24 && pair(1) < 60 && pair(0) < 60;
    is_clock.then(|| (day, f64::from(3600 * pair(2) + 60 * pair(1) + pair(0))))
}
