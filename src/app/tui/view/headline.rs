//! The answer: the best eigenvalue, and how far to trust it.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below, row};
use crate::Start;
use crate::app::report::{number, text};
use crate::app::tui::state::{App, Fieldset};
use crate::app::tui::theme::{FAINT, FAULT, GREEN, ORANGE, PLAIN};
use crate::app::tui::wording;

const LINES: std::ops::RangeInclusive<usize> = 3..=7;

/// Returns the area below it.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) -> Rect {
    let (run, width) = (&app.run, area.width - 4);
    let mut lines = match (run.error(), run.best()) {
        (Some(error), _)
            if Fieldset::fields(app.settings())
                .iter()
                .any(|field| Some(field.key) == error.parameter()) =>
        {
            Vec::new()
        }
        (Some(error), _) => canvas.wrapped(&wording::error(error), width, FAULT),
        (None, Some(best)) => answer(app, canvas, best, width),
        (None, None) if run.course.is_stepping() => vec![Line::from("searching…")],
        (None, None) if run.starts().is_empty() => {
            vec![Line::from("stopped before a start had ended")]
        }
        (None, None) => vec![Line::styled("No start converged.", ORANGE.bold())],
    };
    if let Some(tally) = run.tally.as_ref().filter(|_| !run.starts().is_empty()) {
        let (hits, starts) = (
            tally
                .solution
                .eigenvalues
                .first()
                .map_or(0, |best| best.count),
            run.starts().len(),
        );
        let time = run
            .seconds()
            .filter(|_| !run.course.is_stepping())
            .map(|seconds| format!(", {}", number::duration(seconds)));
        let work = format!(
            "{hits} of {}, {:.1} iterations each{}",
            number::counted(starts, "start"),
            tally.mean_iterations,
            time.unwrap_or_default()
        );
        lines.extend(canvas.wrapped(&work, width, PLAIN));
        let warning = tally
            .overshoot
            .as_ref()
            .map(|start| text::overshoot(start, app.settings()).to_string());
        lines.extend(
            warning
                .iter()
                .flat_map(|warning| canvas.wrapped(warning, width, ORANGE)),
        );
    }
    let notices = run.job.iter().flat_map(|job| &job.notices);
    lines.extend(notices.flat_map(|notice| canvas.wrapped(&notice.to_string(), width, ORANGE)));
    lines.resize(lines.len().max(LINES.start() - 1), Line::default());
    lines.extend(app.history.latest().map(|before| {
        Line::styled(
            format!("before: {}, {}", before.eigenvalue, before.work),
            FAINT,
        )
    }));

    let height = lines.len().clamp(*LINES.start(), *LINES.end()) + 2;
    let frame = Rect {
        height: height as u16,
        ..area
    };
    let title = text::goal(app.settings());
    let inside = canvas.panel(frame, &title);
    let subject = app
        .shape()
        .map(|shape| text::tensor(app.settings(), shape))
        .unwrap_or_default();
    canvas.captions(
        super::canvas::after(row(frame, 0), title.len() + 2),
        "",
        if run.course.is_stepping() {
            "so far"
        } else {
            &subject
        },
    );
    canvas.lines(inside, lines);
    below(area, height)
}

fn answer(app: &App, canvas: &Canvas, best: &Start, width: u16) -> Vec<Line<'static>> {
    let value = format!("λ = {}", number::eigenvalue(best.value, best.uncertainty));
    let point_type = app
        .run
        .course
        .point_type
        .map(|point_type| format!("  {}", text::point_type(point_type)));
    let evidence = format!(
        "residual {}{}",
        number::residual(best),
        point_type.unwrap_or_default()
    );
    let fits = canvas.width_of(&value) + 2 + evidence.len() <= width.into();
    let value = Span::styled(value, GREEN.bold());
    if fits {
        vec![vec![value, "  ".into(), evidence.into()].into()]
    } else {
        vec![value.into(), evidence.into()]
    }
}
