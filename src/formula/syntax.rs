//! Finding the faults in a formula, and pointing at them.

use std::ops::Range;

use nanoexpr::{Context, ErrorKind, Evaluator, Instruction, Program};

use super::arithmetic::{Real, Variables, arity};
use crate::files::printable;
use crate::{Error, Reason, Result};

const MAX_CHARS: usize = 10_000;
const MAX_BRACKETS: i32 = 64;
/// Bounds the parser's recursion, and the values that wait during an evaluation. Each open bracket
/// is a level, and so is each operator that still waits for its right-hand side.
pub(super) const MAX_DEPTH: usize = 512;
/// Characters that a message shows on each side of a fault.
const SHOWN_CHARS: usize = 20;

/// Checks the whole text, and gives the places of its items if it is a list.
pub(super) fn check(text: &str) -> Result<Option<Vec<Range<usize>>>> {
    if let Some((at, _)) = text.char_indices().nth(MAX_CHARS) {
        let problem = format!("the formula is longer than the {MAX_CHARS} characters allowed");
        return Err(fault(text, at, &problem));
    }
    if let Some((at, ..)) = levels(text).find(|&(.., level)| level > MAX_BRACKETS) {
        let problem = format!("brackets are nested more than the {MAX_BRACKETS} levels allowed");
        return Err(fault(text, at, &problem));
    }
    let items = list_items(text)?;
    let mut code = Vec::new();
    let whole = 0..text.len();
    for item in items.as_deref().unwrap_or(std::slice::from_ref(&whole)) {
        compile::<MAX_DEPTH>(text, item.clone(), &mut code)?;
    }
    check_names(text)?;
    check_comparisons(text)?;
    check_factorials(text)?;
    Ok(items)
}

pub(super) fn compile<'code, 'text, const STACK: usize>(
    text: &'text str,
    part: Range<usize>,
    code: &'code mut Vec<Instruction<'text, Real>>,
) -> Result<Program<'code, 'text, Real, STACK>> {
    // No character takes more than one instruction.
    code.resize(part.len(), Instruction::default());
    let evaluator = Evaluator::<()>::new(&()).max_depth(MAX_DEPTH);
    let expression = &text[part.clone()];
    evaluator.compile(expression, code).map_err(|error| {
        let found = expression.get(error.span.start..error.span.end);
        let problem = explain(error.kind, found.unwrap_or_default());
        fault(text, part.start + error.span.start, &problem)
    })
}

fn explain(kind: ErrorKind, found: &str) -> String {
    let begins_value = found.starts_with(|c: char| c.is_alphanumeric() || "(._".contains(c));
    let found = printable(found);
    match kind {
        ErrorKind::UnexpectedEnd => "a value is missing".into(),
        ErrorKind::UnexpectedToken if begins_value => "an operator such as * is missing".into(),
        ErrorKind::UnexpectedToken | ErrorKind::UnexpectedCharacter => match &*found {
            "=" => {
                "\"=\" is no operator; compare with ==, and give only the right-hand side".into()
            }
            "," => "\",\" is out of place; decimals have a point, and a list has [ ]".into(),
            _ => format!("\"{found}\" is out of place"),
        },
        ErrorKind::UnclosedParenthesis => "this ( is never closed".into(),
        ErrorKind::InvalidNumber => "this number is beyond 1.8e308".into(),
        ErrorKind::TooDeep | ErrorKind::TooLong => {
            format!("more than the {MAX_DEPTH} operators allowed wait for their right-hand side")
        }
        other => other.to_string(),
    }
}

fn list_items(text: &str) -> Result<Option<Vec<Range<usize>>>> {
    let Some(inner) = text.trim_start().strip_prefix('[') else {
        return Ok(None);
    };
    let start = text.len() - inner.len();
    let Some(end) = text.rfind(']') else {
        return Err(fault(text, start - 1, "this [ is never closed"));
    };
    let tail = text[end + 1..].trim_start();
    if !tail.is_empty() {
        let at = text.len() - tail.len();
        return Err(fault(text, at, "nothing may follow a list"));
    }
    let mut items = Vec::new();
    let mut from = start;
    for to in commas(&text[start..end]).map(|at| start + at).chain([end]) {
        items.push(from..to);
        from = to + 1;
    }
    Ok(Some(items))
}

/// The places of the commas that stand outside all parentheses.
fn commas(text: &str) -> impl Iterator<Item = usize> {
    let outer = levels(text).filter(|&(_, c, level)| c == ',' && level <= 0);
    outer.map(|(at, ..)| at)
}

/// Each character, with its place and the number of parentheses open after it.
fn levels(text: &str) -> impl Iterator<Item = (usize, char, i32)> {
    text.char_indices().scan(0, |level, (at, c)| {
        *level += i32::from(c == '(') - i32::from(c == ')');
        Some((at, c, *level))
    })
}

/// The names in a formula that compiles, with their places.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_gap = |c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c);
    let runs = text.split_inclusive(is_gap).scan(0, move |end, run| {
        *end += run.len();
        Some((*end - run.len(), run.trim_end_matches(is_gap)))
    });
    runs.filter(|(_, run)| run.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_'))
}

/// The evaluator looks a name up only when it gets there, which in a branch may be never.
fn check_names(text: &str) -> Result<()> {
    for (at, name) in words(text) {
        let call = text[at + name.len()..].trim_start().strip_prefix('(');
        let given = call.map(|rest| {
            let end = levels(rest).find(|&(.., level)| level < 0);
            let inner = &rest[..end.map_or(rest.len(), |(at, ..)| at)];
            commas(inner).count() + usize::from(!inner.trim().is_empty())
        });
        let is_variable = Variables::default().variable(name).is_some();
        let follows_value = ends_with_value(&text[..at]);
        let problem = match (arity(name), given) {
            _ if name == "mod" && follows_value => continue,
            (None, None) if is_variable => continue,
            (Some(wanted), Some(given)) if wanted == given => continue,
            (Some(1), _) => format!("{name} takes one argument, as in {name}(k)"),
            (Some(_), _) => format!("{name} takes two arguments, as in {name}(k, 2)"),
            (None, Some(_)) if is_variable => format!("a * is missing after {name}"),
            (None, Some(_)) => format!(
                "there is no function \"{name}\"; there are sqrt, exp, log, sin, cos, abs, gamma \
                 and others, in lower case"
            ),
            (None, None) => format!("\"{name}\" is none of k, len, m, n, t, pi and e"),
        };
        return Err(fault(text, at, &problem));
    }
    Ok(())
}

fn ends_with_value(text: &str) -> bool {
    let text = text.trim_end_matches(|c: char| c == '!' || c.is_whitespace());
    text.ends_with(|c: char| c.is_alphanumeric() || ").".contains(c))
}

/// Refuses `k!!`, which people type for the double factorial, and which would be read as (k!)!.
fn check_factorials(text: &str) -> Result<()> {
    for (at, _) in text.match_indices('!') {
        let next = text[at + 1..].trim_start();
        if next.starts_with('!') && !next.starts_with("!=") && ends_with_value(&text[..at]) {
            let problem = "there is no !! operator; write the double factorial of k as \
                           2^(k/2)*(k/2)!*(k%2 ? sqrt(2/pi) : 1), or a repeated factorial as (k!)!";
            return Err(fault(text, at, problem));
        }
    }
    Ok(())
}

/// Refuses `0 < k < 5`, which would compare 0 or 1 with 5.
fn check_comparisons(text: &str) -> Result<()> {
    let mut has_comparison = vec![false];
    for (at, c) in text.char_indices() {
        let is_comparison =
            matches!(c, '<' | '>') || c == '=' && !text[..at].ends_with(['<', '>', '=']);
        match (c, has_comparison.last_mut()) {
            ('(', _) => has_comparison.push(false),
            (')', _) => drop(has_comparison.pop()),
            (',' | '&' | '|' | '?' | ':', Some(seen)) => *seen = false,
            (_, Some(true)) if is_comparison => {
                let problem = "comparisons do not chain; join them with &&, or put each in ( )";
                return Err(fault(text, at, problem));
            }
            (_, Some(seen)) => *seen |= is_comparison,
            (_, None) => {}
        }
    }
    Ok(())
}

/// An error that shows the text around the byte `at`, with a mark there.
fn fault(text: &str, at: usize, problem: &str) -> Error {
    let (before, after) = text.split_at(at);
    let offset = before.chars().count();
    let hidden = offset.saturating_sub(SHOWN_CHARS);
    let start: String = before.chars().skip(hidden).collect();
    let end: String = after.chars().take(SHOWN_CHARS).collect();
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    let (lead, trail) = (dots(hidden > 0), dots(end.len() < after.len()));
    let shown = printable(&format!("{lead}{start}▸{end}{trail}"));
    let message = format!("at character {} of \"{shown}\": {problem}", offset + 1);
    let error = Error::input(message).about("formula");
    error.because(Reason::Syntax { offset })
}
