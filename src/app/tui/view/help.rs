//! The help overlays: the keys, and the explanation of a field.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use super::popup::{frame, inner_width};
use crate::app::settings::Value;
use crate::app::tui::field_help;
use crate::app::tui::keys::KEY_GROUPS;
use crate::app::tui::state::App;
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, FAINT, PLAIN, STRONG};

/// What the general keys do on the Modes tab.
const ON_MODES: [(&str, &str); 6] = [
    ("←→", "add or remove a mode"),
    ("x", "choose a stretch of time"),
    ("X", "choose a band"),
    ("drag", "choose either on a chart"),
    ("[]", "pick a mode, and draw it"),
    ("a", "take a warning's advice"),
];

/// The keys of the present tab, and then those that work everywhere.
pub(super) fn keys(app: &App, canvas: &mut Canvas, screen: Rect) {
    let theme = canvas.theme;
    let lines = |title: &'static str, rows: &[(&str, &'static str)]| {
        let line = |&(label, help): &(&str, &'static str)| {
            let label = Span::styled(format!("{:11}", theme.spell(label)), BLUE.bold());
            Line::from(vec![label, help.into()])
        };
        Vec::from_iter([Line::styled(title, STRONG)].into_iter().chain(rows.iter().map(line)))
    };
    let [starts, sweep, mut fields, files, general] = KEY_GROUPS.each_ref().map(|group| {
        let rows = group.bindings.iter().map(|binding| (binding.label, binding.help));
        lines(group.title, &Vec::from_iter(rows))
    });
    if app.tab == Tab::Modes {
        // `a` has another meaning here.
        fields.retain(|line| line.spans[0].content.trim() != "a");
    }
    let own = match app.tab {
        Tab::Sweep => sweep,
        Tab::Modes => lines("Modes", &ON_MODES),
        _ => starts,
    };
    let columns = [[own, fields], [files, general]].map(|groups| groups.join(&Line::default()));
    let rows = columns[0].len().max(columns[1].len());
    let inside = frame(canvas, screen, "Keys", "any key closes", rows + 3);
    let areas: [Rect; 2] = inside.layout(&Layout::horizontal([Fill(1); 2]));
    for (area, column) in areas.into_iter().zip(columns) {
        canvas.lines(area, column);
    }
    let mouse = "The mouse selects tabs, fields, starts, iterations and cells, and the wheel adjusts a field. Unsaved edits are kept when you quit.";
    canvas.paragraph(below(inside, rows + 1), mouse, FAINT);
}

pub(super) fn field_help(app: &App, canvas: &mut Canvas, screen: Rect) {
    let (field, width) = (app.form.selected, inner_width(screen));
    let field_help = field_help::field_help(field, app.settings());
    let default = match field.default() {
        Value::Unset => String::new(),
        value => format!(" The default is {value}."),
    };
    let facts =
        format!("It is {}.{default} Its flag is --{}.", field.domain.describe(), field.flag());
    let detail = field_help.detail.lines().map(|paragraph| (paragraph, PLAIN));
    let mut lines = canvas.wrapped(field_help.summary, width, STRONG);
    for (paragraph, style) in detail.chain([(facts.as_str(), FAINT)]) {
        lines.push(Line::default());
        lines.extend(canvas.wrapped(paragraph, width, style));
    }
    let inside = frame(canvas, screen, field.label, "any key closes", lines.len());
    canvas.lines(inside, lines);
}
