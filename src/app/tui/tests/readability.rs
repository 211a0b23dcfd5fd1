//! What must be visible at a glance: the verdict, the order of shades, the trials, the progress.

use ratatui::style::{Color, Modifier};

use super::*;
use crate::app::report::Colour;
use crate::{Solution, Status, Summary, Target};

fn colour(colour: Colour) -> Color {
    Color::Indexed(colour.0)
}

#[test]
fn only_a_proof_is_green_and_the_verdict_is_always_shown() {
    let mut driver = finished("sine");
    assert_eq!(driver.cell("λ = ").fg, colour(Colour::GREEN));
    let mut driver = finished("noise");
    driver.select("starts").keys("2\n").select("prove");
    for (keys, awaited) in [("", "is in ["), ("h", "set to never"), ("h", "seeking a proof")] {
        driver.keys(keys).until(awaited);
        driver.keys("\x1b").until("not proved");
        let frame = driver.frame();
        assert!(frame.content.iter().all(|cell| cell.fg != colour(Colour::GREEN)));
    }
}

#[test]
fn the_map_darkens_from_its_best_cell_to_its_worst() {
    let mut driver = finished("sine");
    driver.keys("t").studied();
    let costs =
        driver.explorer.app.studies.charted().map(|(sweep, measure)| sweep.measured(measure));
    let mut costs = costs.unwrap();
    costs.sort_by(f64::total_cmp);
    let labels = costs.iter().filter(|&&cost| cost < 99.0).map(|cost| format!("{cost:.1} "));
    let shades: Vec<_> = (labels.skip(1))
        .map(|label| driver.cell(&label).bg)
        .map(|background| Colour::HEAT.iter().position(|&heat| colour(heat) == background).unwrap())
        .collect();
    assert!(shades.is_sorted() && shades[0] <= 1 && shades.contains(&6), "{shades:?}");
}

#[test]
fn without_colour_or_unicode_the_sphere_is_shaded_by_characters() {
    let mut driver = finished("sine");
    driver.select("dimension").keys("3\n\tzz").until("saddle");
    for (colour, ascii, shades) in [(false, false, "·░▒▓"), (true, true, ".:+%")] {
        driver.explorer.app.theme = Theme { colour, ascii };
        let screen = driver.until(shades);
        assert!(shades.chars().all(|shade| screen.matches(shade).count() > 50), "{screen}");
    }
}

#[test]
fn a_peak_between_the_trials_does_not_put_them_on_one_row() {
    let mut driver = finished("vandermonde");
    let screen = driver.keys("\t").until("was required");
    let chart = screen.split("Armijo line").next().unwrap();
    let rows = chart.lines().filter(|row| row.contains(['×', '●']));
    assert!(rows.count() >= 2, "{screen}");
}

#[test]
fn the_dense_variant_does_not_hide_acsa_and_the_header_follows_the_study() {
    let mut driver = finished("sine");
    let screen = driver.show(Tab::Compare).screen();
    assert!(line(&screen, "[Compare]").ends_with("working"), "{screen}");
    assert!(line(&driver.studied(), "[Compare]").ends_with("done"));
    let frame = driver.keys("z").frame();
    let count = |ink| frame.content.iter().filter(|cell| cell.fg == colour(ink)).count();
    assert!(count(Colour::BLUE) > 30 + 2 * count(Colour::ORANGE));
}

#[test]
fn a_start_without_iterations_says_why_it_has_no_chart() {
    let screen = finished("sine").keys("a").until("proved smallest");
    assert!(screen.contains("took no") && !screen.contains("k = 0 … 0"), "{screen}");
}

#[test]
fn ticks_are_evenly_spaced_at_every_height() {
    let mut driver = finished("sine");
    driver.keys("z");
    for height in 20..60 {
        driver.size.1 = height;
        let screen = driver.screen();
        let rows: Vec<_> = (0..).zip(screen.lines()).filter(|row| row.1.contains('┤')).collect();
        let gaps: Vec<i32> = rows.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
        assert!(gaps.len() > 1 && gaps.iter().all(|&gap| gap == gaps[0]), "{screen}");
    }
}

#[test]
fn a_routine_notice_is_shown_once_and_a_warning_stays() {
    let mut driver = finished("sine");
    driver.load("v.txt", "3\n-999\n4\n1\n5\n-999\n").until("note: ");
    let screen = driver.select("seed").keys("l").until("done 100/100");
    assert!(!screen.contains("5 of 6"), "{screen}");
    assert_eq!(driver.cell("missing data").fg, colour(Colour::ORANGE));
    assert!(driver.keys("zzzz").screen().contains("5 of 6"));
}

#[test]
fn the_small_sphere_explains_every_mark_and_keeps_its_digits_apart() {
    let mut driver = finished("sine");
    let screen = driver.select("dimension").keys("3\n\t").until("▼min ▲max ×other");
    assert!(screen.contains("◆x_k 0-9 its path"), "{screen}");
    for _ in 0..10 {
        driver.keys("]").until("▼min");
        let is_step =
            |cell: &Cell| cell.fg == colour(Colour::ORANGE) && cell.symbol().parse::<u8>().is_ok();
        assert!(!driver.frame().content.windows(2).any(|pair| pair.iter().all(is_step)));
    }
}

#[test]
fn the_maps_cursor_has_a_colour_of_its_own_and_an_abandoned_start_is_no_failure() {
    let mut driver = finished("sine");
    driver.keys("t").studied();
    let cursor = driver.cell("▸");
    assert_eq!((cursor.bg, cursor.modifier), (colour(Colour::ORANGE), Modifier::BOLD));
    let mut point = driver.explorer.app.studies.sweep.as_ref().unwrap().points[0].clone();
    let mut starts = driver.explorer.app.run.starts().to_vec();
    starts[0].status = Status::Abandoned;
    starts[1].status = Status::MaxIter;
    point.outcome = Ok(Summary::of(&Solution::of(starts, Target::Min)));
    assert_eq!(point.failed(), 1);
}

#[test]
fn a_crowded_headline_keeps_the_remedy_of_its_warning() {
    let mut driver = finished("sine");
    driver.size = (76, 20);
    driver.load("v.txt", "3\n1\n4\n1\n5\n9\n").until("see the Modes tab");
    let notice =
        crate::Notice::new("a long warning ".repeat(12)).advise("tol", crate::Change::Raise);
    driver.explorer.app.run.job.as_mut().unwrap().notices.push(notice);
    let screen = driver.screen();
    assert!(screen.contains("raise tol") && screen.contains("more: z"), "{screen}");
}
