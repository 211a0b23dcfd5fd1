//! Explains one iteration in words.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::canvas::{Canvas, below};
use super::graphs;
use crate::app::report::{Cell, Table, number};
use crate::app::settings::real_text;
use crate::app::tui::state::App;
use crate::app::tui::theme::{ORANGE, PLAIN, STRONG};
use crate::app::tui::work::{Backtracking, StepDetail, StepKind};
use crate::{Method, Search, Snapshot, Target};

type Sentence = (String, Style);

/// The height of a panel that holds all the words.
pub(super) fn height(app: &App, canvas: &Canvas, width: u16) -> u16 {
    lines(app, canvas, width - 4).len() as u16 + 2
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect, with_trials: bool) {
    let Some((shown, detail)) = app.shown_detail() else {
        let note = match app.shown() {
            Some(shown) if shown.replaying => "running this start again…",
            _ if app.run.is_going() => "waiting for the run…",
            _ if app.run.finished().is_some() && app.settings().search.method == Method::Auto => {
                "auto did not need this start. b goes to the best."
            }
            _ => "stopped; r reruns",
        };
        return canvas.empty_panel(area, "Why", note);
    };
    let inside = canvas.panel(area, &format!("Start {}", shown.index));
    let rest = below(canvas.lines(inside, lines(app, canvas, inside.width)), 1);
    if let Some(step @ StepDetail { kind: StepKind::Backtracking(search), .. }) = &detail.step
        && with_trials
    {
        let table = trials(step, search, usize::from(rest.height).saturating_sub(1));
        let table = table.headed(&[("alpha", &canvas.theme.spell("α"))]);
        canvas.lines(rest, table.lines_within(rest.width.into()));
    }
    costs(app, canvas, area);
}

fn lines(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    let Some((shown, detail)) = app.shown_detail() else {
        return Vec::new();
    };
    let at = &detail.snapshot;
    let value = number::significant(at.value, number::FULL);
    let mut sentences =
        vec![(format!("λ_{} = {value}  ‖g‖ = {}", at.iteration, brief(at.gradient_norm)), STRONG)];
    match detail.step.as_ref().map(|step| (step, &step.kind)) {
        None => sentences.extend([
            (format!("The start ends here, {}.", graphs::state(&shown)), PLAIN),
            ("Press p to go back, or ] for the next start.".into(), PLAIN),
        ]),
        Some((step, StepKind::Backtracking(search))) => {
            sentences.extend(line_search(at, step, search, width >= 50))
        }
        Some((step, _)) => sentences.extend(other_step(at, step, &app.settings().search)),
    }
    sentences.iter().flat_map(|(text, style)| canvas.wrapped(text, width, *style)).collect()
}

fn brief(value: f64) -> String {
    number::significant(value, 4)
}

/// "f falls by 3.900".
fn moves(change: f64) -> String {
    format!("f {} by {}", if change < 0.0 { "falls" } else { "rises" }, brief(change.abs()))
}

fn line_search(
    at: &Snapshot,
    step: &StepDetail,
    search: &Backtracking,
    names_rule: bool,
) -> [Sentence; 3] {
    let (origin, style) = match search.capped {
        true if search.first == search.alpha_max => (": α_max binds".into(), ORANGE),
        true => (
            format!(": α_max binds, at {} on the scaled tensor", real_text(search.alpha_max)),
            ORANGE,
        ),
        false if at.iteration == 0 => (" (fixed); α_max does not bind".into(), PLAIN),
        false => (" (Dai); α_max does not bind".into(), PLAIN),
    };
    let rejected = match step.next.trials - 1 {
        0 => "None rejected.".into(),
        count => format!("{count} rejected (β = {}).", real_text(search.beta)),
    };
    let (alpha, required) = (brief(search.accepted), brief(search.required(search.accepted).abs()));
    let rule = if names_rule { "ηα‖g‖² = " } else { "" };
    [
        (format!("First ᾱ = {}{origin}.", brief(search.first)), style),
        (rejected, PLAIN),
        (
            format!(
                "Accepted α = {alpha}: {}, and {rule}{required} was required.",
                moves(step.change)
            ),
            PLAIN,
        ),
    ]
}

fn other_step(at: &Snapshot, step: &StepDetail, search: &Search) -> [Sentence; 2] {
    let is_jump = matches!(step.kind, StepKind::Jump);
    let shape = if search.target == Target::Min { "concave" } else { "convex" };
    let how = match search.method {
        _ if !is_jump => "L-BFGS picks a direction, and goes to the best point of its great circle. It needs no η, β or α_max.".into(),
        Method::Power => format!("There is no line search. The next x is along H x^(m-1), plus a shift of x that makes f {shape}."),
        Method::Han => format!("A Wolfe search tried {}, along a BFGS direction that leaves the sphere.", number::counted(step.next.trials, "point")),
        _ => "This iteration did not search along a curve.".into(),
    };
    // Without a curve, the change is the difference of two rounded values.
    let is_rounding = is_jump && step.change.abs() <= 16.0 * f64::EPSILON * at.value.abs();
    let change =
        if is_rounding { "f changes only by rounding error".into() } else { moves(step.change) };
    [
        (how, PLAIN),
        (
            format!("x turns by {}°, and {change}.", number::significant(step.degrees.abs(), 3)),
            PLAIN,
        ),
    ]
}

/// The last `room` trials.
fn trials(step: &StepDetail, search: &Backtracking, room: usize) -> Table {
    let accepted = (step.next.trials - 1, (search.accepted, step.change));
    let row = |&(place, (alpha, change)): &(usize, (f64, f64))| {
        let numbers =
            [alpha, change, search.required(alpha)].map(|value| Cell::number(value, brief));
        let outcome = Cell::text(if place == accepted.0 { "accepted" } else { "rejected" });
        [Cell::count(place + 1)].into_iter().chain(numbers).chain([outcome]).collect()
    };
    let all = search
        .rejected
        .iter()
        .chain([&accepted])
        .skip((search.rejected.len() + 1).saturating_sub(room));
    Table::new(&["trial", "alpha", "change in f", "required", ""], all.map(row))
}

/// The mean cost of a start in this run and in the previous one, as far as there is room.
fn costs(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(results) = app.run.finished() else {
        return;
    };
    let was = |before: Option<f64>| {
        before.map(|before| format!(" (was {before:.1})")).unwrap_or_default()
    };
    let before = app.history.latest();
    let mut parts = vec![
        format!("mean {:.1} iterations", results.summary.mean_iterations),
        was(before.map(|before| before.mean_iterations)),
        format!(", {:.1} trials", results.summary.mean_trials),
        was(before.map(|before| before.mean_trials)),
    ];
    while parts.len() > 1 && parts.concat().len() + 4 > area.width.into() {
        parts.pop();
    }
    canvas.footnotes(area, &parts.concat(), "");
}
