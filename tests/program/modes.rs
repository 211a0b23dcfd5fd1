//! `acsa modes`, and `spectrum --count`.

use std::f64::consts::{PI, TAU};

use super::*;

fn csv_rows(csv: &str) -> Vec<Vec<f64>> {
    let cell = |cell: &str| cell.parse().unwrap_or(f64::NAN);
    let rows = csv.lines().skip(1);
    rows.map(|row| row.split(',').map(cell).collect()).collect()
}

#[test]
fn a_damped_wave_is_reported_in_the_users_units_and_forecast() {
    let wave = |t: f64| 3.0 + 2.0 * (-0.1 * t).exp() * (TAU * t / 4.0 + 1.0).cos();
    let (desk, line) = (Desk::new(), "modes --vector a&b.txt --dt 0.5 --offset");
    let values = (0..60).map(|k| format!("{}\n", wave(0.5 * f64::from(k))));
    desk.write("a&b.txt", values.collect::<String>());
    let result = desk.json(line);
    assert!(result["rank"] == 2 && result["data"]["count"] == 60 && result["format"] == 1);
    assert!(close(number(&result["offset"]), 3.0, 1e-9));
    let csv = desk.succeed(&format!("{line} --csv"));
    assert!(csv.starts_with("mode,frequency,period,decay,amplitude,phase,"));
    let keys = ["frequency", "period", "decay", "amplitude", "phase"];
    for (index, expected) in [0.25, 4.0, 0.1, 2.0, 1.0].into_iter().enumerate() {
        assert!(close(number(&result["modes"][0][keys[index]]), expected, 1e-9));
        assert!(close(csv_rows(&csv)[0][1 + index], expected, 1e-9));
    }

    let text = desk.succeed(&format!("{line} --fit fit.csv --forecast 10 --plot fit.svg"));
    assert!(text.contains("4.000000  0.2500000  0.1000000"), "{text}");
    let (fit, svg) = (desk.read("fit.csv"), desk.read("fit.svg"));
    assert!(fit.starts_with("t,value,fit,residual,mode_1\n") && fit.lines().count() == 71);
    for (k, row) in csv_rows(&fit).iter().enumerate() {
        let expected = wave(0.5 * k as f64);
        assert!(row[0] == 0.5 * k as f64 && close(row[2], expected, 1e-9));
        assert!(close(row[4] + 3.0, expected, 1e-9));
        assert_eq!([row[1].is_nan(), row[3].is_nan()], [k >= 60; 2]);
    }
    assert!(svg.contains("a&amp;b.txt") && svg.contains("forecast") && !svg.contains("NaN"));
}

#[test]
fn the_report_gives_the_answer_first_and_keeps_the_times_and_gaps_of_a_file() {
    let desk = Desk::new();
    desk.write("tide.csv", include_str!("../../examples/tide.csv"));
    let text = desk.succeed("modes tide.csv --fit fit.csv --plot fit.svg");
    let answer = text.lines().nth(3).unwrap();
    assert!(
        answer.starts_with("The strongest cycle has a period of 12.42") && answer.ends_with(" h.")
    );
    assert!(text.contains("period (h)") && text.matches("\n  trend ").count() == 1, "{text}");
    // The tides of 1.2, 0.4 and 0.25 m share the energy about the level as their squares do.
    assert!(text.contains(" 86.") && !text.contains("lifetime"), "{text}");
    let fit = desk.read("fit.csv");
    assert!(fit.contains("\n2025-03-01 00:00,3.474,") && fit.contains("\n2025-03-18 03:00,,"));
    desk.succeed("modes tide.csv --fill linear --fit filled.csv");
    assert!(!desk.read("filled.csv").contains(",,"));
    let svg = desk.read("fit.svg");
    assert!(svg.contains("h since 2025-03-01") && svg.contains(">noise<") && !svg.contains("NaN"));
}

#[test]
fn a_ringdown_has_its_damping_in_the_unit_of_its_file() {
    let desk = Desk::new();
    let row =
        |k| format!("{k},{}\n", (-0.05 * f64::from(k)).exp() * (TAU * f64::from(k) / 8.0).cos());
    desk.write("ring.csv", "time (ms),v\n".to_owned() + &String::from_iter((100..180).map(row)));
    let text = desk.succeed("modes ring.csv --plot ring.svg --fit fit.csv");
    assert!(text.contains("period of 8.00000 ms and a lifetime of 20.0000 ms."), "{text}");
    // Q = π·frequency/decay, and the damping ratio is 1/√(1 + 4Q²).
    assert!(text.contains("20.00000  7.85") && text.contains(" 0.0635\n"), "{text}");
    let svg = desk.read("ring.svg");
    assert!(svg.contains("t (ms)") && svg.contains("frequency (1/ms)"));
    assert_eq!(csv_rows(&desk.read("fit.csv"))[0][0], 100.0);
}

#[test]
fn the_answer_is_what_holds_most_of_the_energy() {
    let desk = Desk::new();
    let noise = acsa::families::random(2, 1500, 0).unwrap();
    let answer = |value: &mut dyn FnMut(f64, f64) -> f64| {
        let rows = (0..).zip(noise.values()).map(|(k, &x)| format!("{}\n", value(k.into(), x)));
        desk.write("v.txt", String::from_iter(rows));
        desk.succeed("modes v.txt").lines().nth(3).unwrap().to_owned()
    };
    let mut past = [0.0; 2];
    let hum_in_resonance = answer(&mut |k, x| {
        past = [x + 1.9 * (TAU / 11.0).cos() * past[0] - 0.9025 * past[1], past[0]];
        past[0] + 0.5 * (0.8 * PI * k).cos()
    });
    assert!(hum_in_resonance.contains("is a resonance of the noise, with a period of 1"));
    let mut walk = 0.0;
    let hum_in_walk = answer(&mut |k, x| {
        walk += x;
        walk + (2.0 * k).cos()
    });
    assert!(hum_in_walk.contains("samples. It has only 0."), "{hum_in_walk}");
    let brief = answer(&mut |k, x| 1e-4 * x + (-k / 30.0).exp() * (TAU * k / 50.0).cos());
    assert!(brief.contains("cycle has a period of 50.0"), "{brief}");
    let growth = answer(&mut |k, _| (k / 5000.0).exp());
    assert!(growth.ends_with("e in 5000.00 samples, which is longer than the record."), "{growth}");
}

#[test]
fn the_advice_on_the_example_of_a_decay_leads_to_its_lifetimes() {
    let desk = Desk::new();
    desk.write("decay.csv", include_str!("../../examples/decay.csv"));
    let notices = desk.json("modes decay.csv")["notices"].to_string();
    let start = notices.split_once("--from ").unwrap().1.split('"').next().unwrap();
    let result = desk.json(&format!("modes decay.csv --from {start}"));
    assert!(result["noise"]["kind"] == "counts" && result["time_unit"] == "ns");
    let mut lifetimes =
        Vec::from_iter(list(&result["modes"]).iter().filter_map(|it| it["lifetime"].as_f64()));
    lifetimes.sort_by(f64::total_cmp);
    assert!(matches!(lifetimes[..], [1.1..1.3, 4.4..4.6]), "{lifetimes:?}");
}

#[test]
fn a_complex_series_keeps_the_sign_of_its_frequency_and_both_its_parts() {
    let desk = Desk::new();
    let angle = |k: u8| -0.2 * TAU * f64::from(k);
    let rows = (0..20).map(|k| format!("{},{}\n", angle(k).cos(), angle(k).sin()));
    desk.write("z.csv", "re,im\n".to_owned() + &rows.collect::<String>());
    let result = desk.json("modes --vector z.csv --column re --imag im --fit fit.csv");
    assert!(close(number(&result["modes"][0]["frequency"]), -0.2, 1e-9));
    let fit = desk.read("fit.csv");
    assert!(fit.starts_with("t,value,value_imag,fit,fit_imag,residual,residual_imag,mode_1,"));
    assert!(close(csv_rows(&fit)[1][4], angle(1).sin(), 1e-9));
}

#[test]
fn a_series_without_modes_says_so_and_bad_input_is_refused() {
    let desk = Desk::new();
    let noise = desk.succeed("modes --family random -n 100 --plot noise.svg");
    assert!(noise.contains("no mode stands out from the noise"), "{noise}");
    let zeros = desk.succeed("modes --vector 0,0,0,0,0 --plot zeros.svg");
    assert!(zeros.contains("no modes") && !desk.read("zeros.svg").contains("NaN"));
    desk.write("v.txt", "1 2 3 4 5");
    for (flags, cause) in [
        ("--vector [7]", "at least 3 values"),
        ("--vector v.txt --rank 3", "lower --rank"),
        ("--dt 0", "dt must be"),
        ("--forecast 5", "--fit"),
        ("--forecast 1e9 --fit fit.csv", "whole number"),
        ("--vector v.txt --fit v.txt", "replace the input"),
    ] {
        desk.refuse(&format!("modes {flags}"), cause);
    }
}

#[test]
fn a_count_gives_the_eigenvalues_of_largest_magnitude_at_any_dimension() {
    // Ones beside the antidiagonal: a path with a loop at one end, with 2 cos((2j - 1)π / (2n + 1)).
    let (desk, line) = (Desk::new(), "spectrum --formula 0^abs(k-n+1)+0^abs(k-n) -m 2 -n 600");
    let result = desk.json(&format!("{line} --count 2"));
    let expected = [-2.0 * (TAU / 1201.0).cos(), 2.0 * (PI / 1201.0).cos()];
    assert_eq!(list(&result["eigenpairs"]).len(), 2);
    for (pair, expected) in list(&result["eigenpairs"]).iter().zip(expected) {
        assert!(close(number(&pair["eigenvalue"]), expected, 1e-10), "{pair}");
    }
    let text = desk.succeed(&format!("{line} --count 2"));
    assert!(text.contains("the 2 of largest magnitude, out of 600"), "{text}");
    desk.refuse(line, "use --count 10");
    desk.refuse("spectrum --count 2", "needs m = 2");
}
