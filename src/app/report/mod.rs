//! Results as text, JSON, CSV and figures. Nothing here prints.

mod colour;
pub(crate) mod export;
mod figure_model;
mod heat_map;
mod json;
mod merge;
mod modes_figures;
pub(crate) mod number;
mod periodogram;
mod record;
mod result_figures;
mod scale;
pub(crate) mod studies;
mod svg;
mod table;
pub(crate) mod text;

pub(crate) use colour::Colour;
pub(crate) use figure_model::{Axis, Dataset, Figure, Look, Stroke};
pub(crate) use heat_map::HeatMap;
pub(crate) use json::write_json;
pub(crate) use merge::merge;
pub(crate) use modes_figures::{TimeAxis, modes_figures, row_figure};
pub(crate) use record::{RunRecord, settings_json};
pub(crate) use result_figures::{comparison_figures, solution_figures, sweep_figure};
pub(crate) use scale::{Scale, extent};
pub(crate) use svg::{write_svg, write_sweep_svg};
pub(crate) use table::{Cell, Table};
