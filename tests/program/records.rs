//! Naming a data file, and keeping its times.

use std::f64::consts::TAU;
use std::process::Stdio;

use chrono::{Days, NaiveDate};

use super::*;

/// Files of known waves. The tables have noise of standard deviation 0.01.
fn desk() -> Desk {
    let desk = Desk::new();
    let noise = acsa::families::random(2, 201, 1).unwrap();
    let wave = |k: usize, period: f64, decay: f64| {
        (-decay * k as f64).exp() * (TAU * k as f64 / period).cos() + 0.01 * noise.values()[k]
    };
    let table = |name, header: &str, row: &dyn Fn(usize) -> String| {
        desk.write(name, format!("{header}\n{}", (0..400).map(row).collect::<String>()));
    };
    let ring = |k, time: f64| format!("{time:.4},{}\n", wave(k, 10.0, 0.004));
    let even = |k| ring(k, 0.002 * k as f64);
    table("ring.csv", "time (s),volts", &even);
    let is_absent = |k| matches!(k, 100..112 | 250 | 251 | 330);
    table("absent-rows.csv", "time (s),volts", &|k| if is_absent(k) { "".into() } else { even(k) });
    table("uneven.csv", "time (s),volts", &|k| ring(k, 0.002 * (k as f64 + (k as f64).sin())));
    let day = |k| NaiveDate::from_ymd_opt(2020, 2, 1).unwrap() + Days::new(k as u64);
    table("newest-first.csv", "date,level", &|k| {
        format!("{},{}\n", day(399 - k), wave(399 - k, 7.0, 0.02))
    });
    let month = |k| format!("{}-{:02}-01", 1990 + k / 12, 1 + k % 12);
    table("monthly.csv", "month,flow", &|k| format!("{},{}\n", month(k), 5.0 + wave(k, 12.0, 0.0)));
    table("three-sensors.csv", "t,x1,x2,x3", &|k| format!("{k},{0},{0},{0}\n", wave(k, 20.0, 0.0)));

    let z = |k: usize| num_complex::Complex64::new(-0.02 * k as f64, TAU * k as f64 / 10.0).exp();
    table("complex.txt", "", &|k| format!("({:e}{:+e}j)\n", z(k).re, z(k).im));
    let header = "{'descr': '<c16', 'fortran_order': False, 'shape': (64,), }\n";
    let mut npy = [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat();
    let parts = (0..64).flat_map(|k| if k == 12 { [f64::NAN, 0.0] } else { [z(k).re, z(k).im] });
    npy.extend(parts.flat_map(f64::to_le_bytes));
    desk.write("complex-gap.npy", npy);

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/records");
    for name in ["complex-matrix.npy", "struct.mat", "placeholder-zero.xlsx", "only-formulas.xlsx"]
    {
        std::fs::copy(folder.join(name), desk.path(name)).unwrap();
    }
    // The header of 8,000 samples a second, of 16 bits in one channel.
    let mut wav = b"RIFF\xa4\x3e\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0data\x80\x3e\0\0".to_vec();
    let tone = |t: f64| 20_000.0 * (-3.0 * t).exp() * (TAU * 440.0 * t).cos();
    wav.extend((0..8000).flat_map(|k| (tone(f64::from(k) / 8000.0).round() as i16).to_le_bytes()));
    desk.write("tone.wav", wav);
    desk
}

/// Asserts one oscillation, with this frequency, decay and amplitude.
#[track_caller]
fn assert_wave(result: &Value, [frequency, decay, amplitude]: [f64; 3]) {
    let waves: Vec<_> = list(&result["modes"]).iter().filter(|it| it["trend"] == false).collect();
    let [wave] = waves[..] else { panic!("{result}") };
    assert!(close(number(&wave["frequency"]), frequency, 1e-3), "{wave}");
    assert!((number(&wave["decay"]) - decay).abs() < 1e-3 * frequency, "{wave}");
    assert!(close(number(&wave["amplitude"]), amplitude, 0.01), "{wave}");
}

/// The flags of each remedy that names its value.
fn remedies(message: &str) -> Vec<String> {
    let flags = |rest: &str| format!("--{}", rest.split([',', ';', '\n']).next().unwrap());
    message.split("use --").skip(1).map(flags).collect()
}

#[test]
fn a_file_gives_its_wave_in_its_own_units() {
    let desk = desk();
    for (file, wave, unit, notice) in [
        ("ring.csv", [50.0, 2.0, 1.0], "s", ""),
        ("ring.csv --from 0.1 --to 1/2", [50.0, 2.0, (-0.2_f64).exp()], "s", ""),
        ("ring.csv --dt 1/2000", [200.0, 8.0, 1.0], "", ""),
        ("ring.csv --dt 1", [0.1, 0.004, 1.0], "", ""),
        ("ring.csv --band 40..60 --noise white", [50.0, 2.0, 1.0], "s", ""),
        ("absent-rows.csv", [50.0, 2.0, 1.0], "s", "15 rows are absent"),
        ("--vector absent-rows.csv", [0.1, 0.004, 1.0], "", "15 rows are absent"),
        ("newest-first.csv", [1.0 / 7.0, 0.02, 1.0], "d", "reversed"),
        ("newest-first.csv --from 2020-02-11", [1.0 / 7.0, 0.02, (-0.2_f64).exp()], "d", ""),
        ("monthly.csv --shape steady", [1.0, 0.0, 1.0], "year", ""),
        ("monthly.csv", [1.0, 0.0, 1.0], "year", ""),
        ("complex.txt", [0.1, 0.02, 1.0], "", ""),
        ("complex-gap.npy --fill linear", [0.1, 0.02, 1.0], "", ""),
    ] {
        let result = desk.json(&format!("modes {file}"));
        assert_wave(&result, wave);
        assert_eq!(result["time_unit"].as_str().unwrap_or(""), unit, "{file}");
        assert!(result["notices"].to_string().contains(notice), "{file}");
    }
    let tone = &desk.json("modes tone.wav")["modes"][0];
    assert!(
        close(number(&tone["frequency"]), 440.0, 1e-5) && close(number(&tone["decay"]), 3.0, 1e-3)
    );
    assert_eq!(desk.json("modes newest-first.csv")["start"], "2020-02-01");
    assert_eq!(desk.json("modes absent-rows.csv")["gaps"], 15);
}

#[test]
fn a_vector_counts_rows_and_names_the_flag_for_real_times() {
    let desk = desk();
    let result = desk.json("modes --vector ring.csv");
    assert_wave(&result, [0.1, 0.004, 1.0]);
    let notices = list(&result["notices"]).iter().map(|notice| notice.as_str().unwrap());
    let flag = notices.flat_map(remedies).find(|flag| flag.starts_with("--time")).unwrap();
    assert_wave(&desk.json(&format!("modes --vector ring.csv {flag}")), [50.0, 2.0, 1.0]);
}

#[test]
fn a_refused_file_has_remedies_that_work() {
    let desk = desk();
    desk.write("square.csv", "2,1,7\n1,5,4\n7,4,3\n");
    let entry = |i: i32, j: i32| 0.5_f64.powi(i + j) + 0.3_f64.powi(i + j + i * j);
    let row = |i| Vec::from_iter((0..8).map(|j| entry(i, j).to_string())).join(",") + "\n";
    desk.write("symmetric.csv", String::from_iter((0..8).map(row)));
    for (line, cause, choice) in [
        ("modes uneven.csv --rank 2", "uneven", ""),
        ("modes --vector uneven.csv --rank 2", "uneven", ""),
        ("modes three-sensors.csv --column x1..x3", "one time", "--column x1"),
        ("modes complex-matrix.npy", "--column", "--column 2"),
        ("modes symmetric.csv --rank 1", "several columns", "--column 3"),
        ("solve square.csv -m 2", "could be a matrix", "--column 3"),
    ] {
        desk.refuse(line, cause);
        let mut flags = remedies(&desk.run(line).err);
        flags.extend((!choice.is_empty()).then(|| choice.into()));
        assert!(!flags.is_empty(), "{line}");
        flags.iter().for_each(|flag| drop(desk.succeed(&format!("{line} {flag}"))));
    }
    desk.refuse("check --vector placeholder-zero.xlsx", "A4");
    desk.refuse("modes struct.mat", "'-struct', 'run'");
    desk.refuse("modes only-formulas.xlsx", "A2");
    desk.refuse("modes ring.csv --from 2", "runs from 0 to 0.798");
    desk.refuse("modes ring.csv --vector monthly.csv", "not both");
    desk.refuse("modes absent.csv", "no such file");
}

#[test]
fn a_tensor_or_a_series_is_told_by_its_content_in_a_file_or_a_pipe() {
    let desk = Desk::new();
    let texts = [
        "tensor\n2\n2 2\n2\n0.5\n0.5\n2\n",
        "[[2, 0.5], [0.5, 2]]",
        "[2, 0.5, 2]",
        "t,v\n1,2\n2,0.5\n3,2\n",
    ];
    for text in texts {
        desk.write("data.json", text);
        assert!(close(desk.eigenvalue("data.json -m 2"), 1.5, 1e-12), "{text}");
        assert!(desk.pipe("data.json", "solve - -m2").contains("1.50000"), "{text}");
    }
    desk.write("typo.txt", "// Mine\n(\n  ordre: 2)");
    desk.refuse("solve typo.txt", "unknown field ordre");
    assert!(desk.succeed("presets data.json").contains("time: \"auto\""));
    assert!(desk.run("presets data.json --with-data").err.contains("without their times"));
}

#[test]
fn a_pipe_that_nothing_reads_is_reported_and_not_awaited() {
    for (line, is_reported) in [("modes", true), ("modes --family sin", false)] {
        let desk = Desk::new();
        let mut command = desk.command(PROGRAM);
        command.args(line.split(' ')).stdin(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        let _open_pipe = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && err.contains("was not read") == is_reported, "{err}");
    }
}
