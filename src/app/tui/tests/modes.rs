//! The Modes tab, and the Run tab's line about a series' period.

use std::f64::consts::TAU;

use super::*;

#[test]
fn the_preset_opens_on_its_three_tones_and_the_arrows_change_the_rank() {
    let mut driver = Driver::new("bell");
    let screen = driver.until("3 modes at rank 6");
    for text in ["Series and fit", "Residual", "Singular values", "auto 6"] {
        assert!(screen.contains(text), "{screen}");
    }
    let modes = &driver.explorer.app.studies.fit.as_ref().unwrap().modes.modes;
    let frequencies: Vec<_> = modes.iter().map(|mode| mode.frequency.round()).collect();
    assert_eq!(frequencies, [23.0, 57.0, 110.0]);

    driver.keys("]]").until("── mode 2");
    let run = driver.explorer.app.run.state.task.id;
    assert!(!driver.keys("hh").until("2 modes at rank 4").contains("── mode"));
    assert_eq!(driver.explorer.app.run.state.task.id, run);
    assert!(!driver.keys("999\n").until("!rank").contains("at rank"));
    driver.keys("usmine\n").until("saved");
    let saved = driver.explorer.app.store.open("mine").unwrap().preset;
    let saved = saved.unwrap().settings.modes;
    assert_eq!((saved.dt, saved.rank), (Some(0.001), Some(4)));
    driver.press(KeyCode::Delete).until("3 modes at rank 6");
}

#[test]
fn the_run_tab_names_the_period_of_a_wave_and_none_for_noise() {
    let noise = crate::families::random(2, 100, 1).unwrap();
    for (amplitude, awaited) in
        [(20.0, "strongest period 11.0 samples"), (0.0, "no period stands out")]
    {
        let value = |(k, noise): (usize, &f64)| {
            format!("{}\n", amplitude * (TAU * k as f64 / 11.0).cos() + noise)
        };
        let text: String = noise.values().iter().enumerate().map(value).collect();
        let screen = finished("sine").load("series.txt", &text).until(awaited);
        assert!(screen.contains("see the Modes tab"), "{screen}");
    }
}
