//! The answer: the best eigenvalue, and how far to trust it.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use crate::app::report::{number, studies, text};
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, FAINT, ORANGE, PLAIN, PROVED, verdict_style};
use crate::app::tui::wording;
use crate::app::tui::work::Results;
use crate::files::printable;
use crate::{Prove, Start, Status};

const LEAST_LINES: usize = 3;

/// Takes the rows that it needs, up to `most`, and returns the area below it.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect, most: u16) -> Rect {
    let lines = lines(app, canvas, area.width - 4, area.width >= 100);
    let height = (lines.len().max(LEAST_LINES) + 2).min(most.into());
    frame(app, canvas, Rect { height: height as u16, ..area }, lines);
    below(area, height)
}

pub(super) fn enlarged(app: &App, canvas: &mut Canvas, area: Rect) {
    let lines = lines(app, canvas, area.width - 4, true);
    frame(app, canvas, area, lines);
}

fn frame(app: &App, canvas: &mut Canvas, area: Rect, mut lines: Vec<Line>) {
    let title = text::goal(app.settings());
    let inside = canvas.panel(area, &title);
    let subject = match app.shape() {
        _ if app.run.is_going() => "so far".into(),
        Some(shape) => {
            let room = usize::from(area.width).saturating_sub(title.len() + 6);
            let whole = text::tensor(app.settings(), shape);
            if canvas.width_of(&whole) <= room {
                whole
            } else {
                format!("m = {}, n = {}", shape.order, shape.dimension)
            }
        }
        None => String::new(),
    };
    canvas.subtitle(area, &title, &subject);
    let before = app.history.latest().map(|before| {
        format!(
            "before: {}, {}, {:.1} iterations",
            wording::best(before),
            number::percent(before.share_of_best()),
            before.mean_iterations
        )
    });
    let time = app.run.seconds().map(|seconds| match app.run.is_going() {
        true => format!("{seconds:.1} s"),
        false => number::duration(seconds),
    });
    match lines.len() > inside.height.into() {
        true => canvas.footnotes(area, "", "more: z four times"),
        false => canvas.captions(
            super::canvas::bottom_edge(area),
            Span::styled(before.unwrap_or_default(), FAINT),
            time.unwrap_or_default(),
        ),
    }
    // Details give way before a warning does, since that ends in its remedy.
    for style in [FAINT, BLUE.bold(), PLAIN] {
        if lines.len() > inside.height.into() {
            let details = lines.split_off(1);
            lines.extend(details.into_iter().filter(|line| line.style != style));
        }
    }
    canvas.lines(inside, lines);
}

fn lines(app: &App, canvas: &Canvas, width: u16, with_evidence: bool) -> Vec<Line<'static>> {
    let run = &app.run;
    let results = run.results.as_deref().filter(|_| !run.starts().is_empty());
    let mut lines = match run.best() {
        _ if app.error().is_some() => Vec::new(),
        Some(best) => answer(app, canvas, best, width),
        None if run.is_paused() => vec!["paused; space resumes".into()],
        None if run.is_going() => vec!["searching…".into()],
        None if results.is_none() => vec!["stopped before any start ended; r reruns".into()],
        None => {
            let target = app.settings().search.target;
            let bound = results.and_then(|results| results.summary.better_value);
            let bound = bound.map(|value| format!("λ {}. ", text::reached(value, target, 4)));
            vec![Line::styled(bound.unwrap_or_default() + "No start converged.", ORANGE.bold())]
        }
    };
    let details = details(app, results, with_evidence);
    lines.extend(details.iter().flat_map(|(text, style)| canvas.wrapped(text, width, *style)));
    let is_enlarged = app.enlarged().is_some();
    if let Some(job) = &run.job {
        let read = job.read.iter().map(text::data_read);
        let room = if is_enlarged { usize::MAX } else { width.into() };
        lines.extend(
            read.flat_map(|read| canvas.wrapped(&canvas.fitted(&read, room), width, FAINT)),
        );
        // The status line shows a routine notice once. Only the enlarged headline repeats it.
        for notice in job.notices.iter().filter(|notice| is_enlarged || !notice.is_routine()) {
            let style = if notice.is_routine() { FAINT } else { ORANGE };
            lines.extend(canvas.wrapped(&wording::notice(notice), width, style));
        }
    }
    lines
}

/// The sentences under the eigenvalue: the verdict, the work, advice, and the series' period.
fn details(app: &App, results: Option<&Results>, with_evidence: bool) -> Vec<(String, Style)> {
    let run = &app.run;
    let settings = app.settings();
    let mut sentences = Vec::new();
    let mut say = |text: &str, style| sentences.push((text.to_owned(), style));
    let has_bounds = results.is_some_and(|results| results.summary.extreme.is_some());
    let progress = (run.state.task.progress).filter(|_| run.is_going() && !has_bounds);
    if app.data_has_changed() {
        say("the data has changed since this result was written", ORANGE.bold());
    }
    if run.is_paused() && run.best().is_some() {
        say("paused; space resumes", ORANGE);
    } else if let Some((done, total)) = progress {
        // Each stage counts from 0, so a stage at 100% does not mean that the proof is done.
        let share =
            (done < total).then(|| format!(": {}", number::percent(done as f64 / total as f64)));
        say(&format!("seeking a proof{}; esc stops", share.unwrap_or_default()), PLAIN);
    }
    if let Some(results) = results {
        let extreme = results.summary.extreme.as_ref();
        let target = settings.search.target;
        match extreme {
            Some(proof) if proof.proved => say(&text::extreme(proof, target), PROVED.bold()),
            Some(bounds) => {
                say("not proved", ORANGE.bold());
                say(&text::extreme(bounds, target), PLAIN);
            }
            None if run.is_going() || run.best().is_none() => {}
            None if settings.search.prove == Prove::Never => {
                say("not proved: prove is set to never", ORANGE.bold())
            }
            None => say("not proved: no bounds were computed", ORANGE.bold()),
        }
        if let Some(extreme) = extreme.filter(|_| with_evidence) {
            say(&printable(&extreme.evidence), FAINT);
        }
        if results.solution.unresolved && results.summary.better_value.is_none() {
            say(text::UNRESOLVED, ORANGE);
        }
        say(&work(results), PLAIN);
        let status = results.failures.first().map_or(Status::MaxIter, |failure| failure.0);
        match text::unproved(&results.summary, results.overshoot.as_ref(), settings) {
            _ if results.summary.converged == 0 => {
                say(&wording::notice(&text::unconverged(status, settings)), ORANGE)
            }
            Some(advice) if results.summary.better_value.is_some() => {
                say(&wording::notice(&advice), ORANGE)
            }
            // A proof that the user stopped says nothing about what is in reach.
            Some(_) if run.state.task.control.is_cancelled() => say("stopped; r reruns", FAINT),
            Some(advice) => say(&wording::notice(&advice), FAINT),
            None => {}
        }
    }
    if let Some(fit) = app.studies.finished_fit().filter(|_| settings.source.vector.is_some()) {
        let unit = studies::time_unit(&fit.modes).map_or(String::new(), |unit| format!(" {unit}"));
        let period = (fit.modes.strongest_period())
            .map_or("no period stands out".into(), |period| {
                format!("strongest period {}{unit}", number::significant(period, 3))
            });
        say(&format!("{period}; see the Modes tab"), BLUE.bold());
    }
    sentences
}

fn work(results: &Results) -> String {
    let iterations = results.summary.mean_iterations;
    match (results.summary.converged, results.solution.starts.len()) {
        (_, 1) => format!("1 start, {}", number::counted(iterations as usize, "iteration")),
        (converged, starts) if converged == 0 || results.summary.better_value.is_some() => {
            format!("{starts} starts, {iterations:.1} iterations each")
        }
        _ => format!(
            "found by {} of starts, {iterations:.1} iterations each",
            number::percent(results.summary.share_of_best())
        ),
    }
}

fn answer(app: &App, canvas: &Canvas, best: &Start, width: u16) -> Vec<Line<'static>> {
    let summary = app.run.results.as_ref().map(|results| &results.summary);
    let extreme = summary.and_then(|summary| summary.extreme.as_ref());
    let value = summary.and_then(|run| text::outcome(run, number::FULL)).unwrap_or_default();
    if summary.is_some_and(|run| run.better_value.is_some()) {
        let bound = Span::styled(format!("λ {value}"), ORANGE.bold());
        return vec![vec![bound, "  no converged start reached this".into()].into()];
    }
    let value = format!("λ = {value}");
    let point_type =
        app.run.state.point_type.map(|point_type| format!("  {}", text::point_type(point_type)));
    let evidence = format!("residual {}{}", number::residual(best), point_type.unwrap_or_default());
    let fits = canvas.width_of(&value) + 2 + evidence.len() <= width.into();
    let value = Span::styled(value, verdict_style(extreme).bold());
    if fits {
        vec![vec![value, "  ".into(), evidence.into()].into()]
    } else {
        vec![value.into(), evidence.into()]
    }
}
