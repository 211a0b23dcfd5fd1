//! Series with their times and gaps.

use acsa::Record;
use acsa::files::read_record;

use super::*;

/// What the records hold. Each lacks the row of the fourth step.
const VALUES: [f64; 8] = [0.5, -0.25, 0.75, 0.125, -1.0, 0.25, 0.0, -0.5];
const STEPS: [u32; 8] = [0, 1, 2, 4, 5, 6, 7, 8];

fn saved(name: &str) -> PathBuf {
    fixture("../records").join(name)
}

fn record(path: impl AsRef<Path>, flags: &str) -> Result<Record> {
    read_record(path.as_ref(), &options(flags))
}

/// A table in which `row` gives what stands before each value.
fn table(header: &str, steps: [u32; 8], row: impl Fn(u32) -> String) -> String {
    let rows = steps.iter().zip(VALUES).map(|(&k, value)| format!("{}{value}\n", row(k)));
    format!("{header}\n{}", String::from_iter(rows))
}

fn seconds(steps: [u32; 8]) -> String {
    table("time (s),v", steps, |k| format!("{},", f64::from(k) / 2.0))
}

fn twelve_hour(hour: u32) -> String {
    format!("{}:00 {}", (hour + 11) % 12 + 1, if hour < 12 { "AM" } else { "PM" })
}

#[track_caller]
fn assert_timed(path: impl AsRef<Path>, flags: &str, dt: f64, unit: &str) {
    let mut record = record(path, flags).unwrap();
    assert_eq!((record.dt, record.unit.as_deref().unwrap_or_default()), (dt, unit), "{record:?}");
    assert!(record.values.remove(3).is_nan() && says(&record.notices, "absent"), "{record:?}");
    assert_eq!(record.values, VALUES);
}

#[test]
fn times_are_found_in_every_layout() {
    type Case = (&'static str, fn(u32) -> String, f64, &'static str);
    let cases: [Case; 19] = [
        ("Time (ms);v", |k| format!("{k},5;"), 1.0, "ms"),
        ("", |k| format!("{}.0 ", 3 * k), 3.0, ""),
        (",time_s,v", |k| format!("{},{},", k - k / 4 + k / 8, 2 * k), 2.0, "s"),
        ("month,v", |k| format!("1990-0{}-01,", k + 1), 1.0 / 12.0, "year"),
        ("month,v", |k| format!("\"Jan {}, 1990\",", k + 1), 1.0, "d"),
        ("date,v", |k| format!("1958030{},", k + 1), 1.0, "d"),
        ("year,month,v", |k| format!("{},{},", 1990 + k / 4, 1 + k % 4 * 3), 0.25, "year"),
        ("date,hour,v", |k| format!("2020-01-0{},{},", 1 + k / 4, k % 4 * 6), 6.0, "h"),
        ("Date;Time;v", |k| format!("2{}.01.2020;{:02}:00;", k / 4, k % 4 * 6), 6.0, "h"),
        ("", |k| format!("2020-01-01 {} ", twelve_hour(k + 8)), 1.0, "h"),
        ("date,t,v", |k| format!("2020-01-01,{k},"), 1.0, ""),
        ("year,quarter,v", |k| format!("{},{},", 1990 + k / 4, 1 + k % 4), 0.25, "year"),
        ("Date,Time,v", |k| format!("2020-01-0{},{:02}00,", 1 + k / 4, k % 4 * 6), 6.0, "h"),
        ("date,peak,v", |k| format!("2020-01-0{},1{}:00,", k + 1, k * k % 7), 1.0, "d"),
        ("Time (mm:ss),v", |k| format!("0{}:{:02},", k / 4, k % 4 * 15), 15.0, "s"),
        ("No,Zeit (s),v", |k| format!("{},{},", k - k.min(4) / 4, 2 * k), 2.0, "s"),
        ("timestamp,v", |k| format!("{}000,", 1_609_459_200 + k), 1000.0, "ms"),
        ("clock,v", |k| format!("23:59:0{k},"), 1.0, "s"),
        ("year,v", |k| format!("{},", 1700 + k), 1.0, "year"),
    ];
    for (header, row, dt, unit) in cases {
        assert_timed(file(table(header, STEPS, row)), "--time auto", dt, unit);
    }
    let unnamed = table("", STEPS, |k| format!("{} {} ", 1990 + k / 4, 1 + k % 4 * 3));
    assert_timed(file(unnamed), "3 --time 1..2", 0.25, "year");
    let items = |item: fn(u32, f64) -> String| {
        Vec::from_iter(STEPS.iter().zip(VALUES).map(|(&k, value)| item(k + 1, value))).join(",")
    };
    for (json, unit) in [
        (format!(r#"{{"t": {STEPS:?}, "v": {VALUES:?}}}"#), ""),
        (format!("[{}]", items(|k, v| format!("[{k}, {v}]"))), ""),
        (format!("[{}]", items(|k, v| format!(r#"{{"on": "2020-01-0{k}", "v": {v}}}"#))), "d"),
        (format!("{{{}}}", items(|k, v| format!(r#""2020-01-0{k}T00:00:00.000": {v}"#))), "d"),
    ] {
        assert_timed(file(json), "--time auto", 1.0, unit);
    }
    for (name, flags, dt, unit) in [
        ("timed.npy", "--time auto", 0.5, ""),
        ("timed.npy", "--time 1", 0.5, ""),
        ("timed.mat", "--time auto", 0.5, ""),
        ("time-series.npz", "--time auto", 0.5, ""),
        ("timed.npz", "x --time time_s", 0.5, "s"),
        ("timed.xlsx", "Stamps --time auto", 0.5, "s"),
        ("timed.xlsx", "Pairs --time date", 12.0, "h"),
        ("timed.xlsx", "Elapsed --time auto", 12.0, "h"),
    ] {
        assert_timed(saved(name), flags, dt, unit);
    }
}

#[test]
fn without_a_choice_of_times_rows_are_counted_but_put_right() {
    let absent = file(seconds(STEPS));
    assert_timed(&absent, "", 1.0, "");
    assert!(advises(&record(&absent, "").unwrap().notices, "time", Change::to("auto")));
    assert_timed(&absent, "--time auto", 0.5, "s");
    assert_eq!(record(&absent, "--time none").unwrap().values, VALUES);

    let newest_first = file(seconds([7, 6, 5, 4, 3, 2, 1, 0]));
    assert!(record(&newest_first, "").unwrap().values.iter().eq(VALUES.iter().rev()));
    for (file, fault) in [(absent, "lack 1 of their 9 steps"), (newest_first, "run backwards")] {
        let loaded = vector(file, "").unwrap();
        assert!(loaded.values == VALUES && says(&loaded.notices, fault), "{loaded:?}");
    }

    let spectrum = file(table("ppm,v", [9, 8, 7, 6, 5, 4, 3, 2], |k| format!("{k},")));
    assert_eq!(record(spectrum, "v").unwrap().values, VALUES);

    // Rows can be counted even if the dates leave their unit in doubt.
    let doubtful = file(table("date,v", STEPS, |k| format!("01/0{}/2020,", k + 1)));
    refusal(record(&doubtful, "--time auto"), "day from the month");
    assert_timed(&doubtful, "", 1.0, "");
    let daily = file(table("date,v", STEPS, |k| format!("2020-01-0{},", 1 + k / 5)));
    assert_eq!(record(&daily, "").unwrap().values, VALUES);
    refusal(record(&daily, "--time auto"), "repeats");
    let worded = file(table("time,v", STEPS, |k| format!("morning of day {k},")));
    assert!(says(&record(worded, "--time auto").unwrap().notices, "counted time in rows"));
    // A label or a cycle is not a time.
    for (header, row) in [
        ("t_air,v", [20, 21, 25, 26, 30, 37, 38, 50]),
        ("id,v", [3, 7, 8, 20, 31, 32, 50, 90]),
        ("month,v", [7, 8, 9, 10, 11, 12, 1, 2]),
    ] {
        let labelled = file(table(header, row, |k| format!("{k},")));
        let Record { values, notices, .. } = record(labelled, "v --time auto").unwrap();
        assert!(values == VALUES && says(&notices, "counted time in rows"), "{notices:?}");
    }
}

#[test]
fn times_on_no_grid_are_refused_with_a_remedy_that_works() {
    for (steps, cause) in [
        ([0, 10, 14, 31, 40, 47, 63, 70], "uneven"),
        ([0, 1, 2, 2, 3, 4, 5, 6], "line 5 repeats"),
        ([0, 1, 3, 2, 4, 5, 6, 7], "line 5 is out of order"),
        ([0, 1, 2, 3, 4, 5, 6, 4_000_000_000], "stray"),
    ] {
        let file = file(seconds(steps));
        for flags in ["", "--time auto", "--time 1"] {
            assert!(refusal(record(&file, flags), cause).to_string().ends_with("use time none"));
        }
        assert_eq!(record(&file, "--time none").unwrap().values, VALUES);
    }
    let twice = file(seconds(STEPS) + "\n" + &seconds(STEPS));
    refusal(record(&twice, ""), "use lines 2..9");
    assert_timed(&twice, "--lines 2..9", 1.0, "");
    let stray = file(seconds(STEPS).replace(",v\n", ",v\n-999,7\n"));
    refusal(record(&stray, "--time auto"), "use lines 3..10, or use time none");
    assert_timed(&stray, "--time auto --lines 3..10", 0.5, "s");
    refusal(record(&twice, "v --time v"), "the same column");
    refusal(record(&twice, "--time when"), "use time auto");
    refusal(record(saved("timed.npz"), "x --time when"), "use time auto");
}

#[test]
fn a_row_with_one_time_gives_one_value() {
    let sensors = file(table("t,x1,x2,x3", STEPS, |k| format!("{k},{},{},", k % 3, k % 2)));
    for flags in ["x1..x3", "x1..x3 --time auto"] {
        refusal(record(&sensors, flags), "choose one column; use column 2, or use time none");
    }
    assert_eq!(record(&sensors, "2").unwrap().values.len(), 9);
    assert_eq!(record(&sensors, "x1..x3 --time none").unwrap().values.len(), 24);
    assert_eq!(record(fixture("year-by-month.csv"), "Jan..Dec --time auto").unwrap().values, V);
}

#[test]
fn a_missing_value_is_a_gap_in_both_parts() {
    let table = file("re,im\n1,2\n5,-9\n3,6");
    for (path, flags) in
        [(&*saved("complex-gap.npy"), ""), (table.path(), "--imag im --missing -9")]
    {
        let flags = format!("{flags} --fill linear");
        let Record { values, imag, .. } = record(path, &flags).unwrap();
        assert_eq!(format!("{values:?} {imag:?}"), "[1.0, NaN, 3.0] Some([2.0, NaN, 6.0])");
        let filled = read_series(path, &options(&flags)).unwrap();
        assert_eq!((filled.values[1], filled.imag.unwrap()[1]), (2.0, 4.0));
    }
}

#[test]
fn complex_numbers_are_read_as_they_are_printed() {
    for text in [
        " (2.0e+00+0.0e+00j)\n (-1.5e+00-2.5e-01j)\n (0.0e+00+3.0e+00j)",
        ",0\n0,(2+0j)\n1,(-1.5-0.25j)\n2,3j",
        "[ 2. +0.j   -1.5-0.25j  0. +3.j  ]",
        "[2, (-1.5-0.25j), 3j]",
        "[np.complex128(2+0j), np.complex128(-1.5-0.25j), np.complex128(3j)]",
        "2+0i,-1.5-0.25i,0+3i",
        "z =\n\n   2.0000 + 0.0000i\n  -1.5000 - 0.2500i\n   0.0000 + 3.0000i",
        "t;z\n1;2\n2;-1,5-0,25i\n3;3i",
    ] {
        let Record { values, imag, .. } = record(file(text), "").expect(text);
        assert_eq!((values, imag), (vec![2.0, -1.5, 0.0], Some(vec![0.0, -0.25, 3.0])), "{text}");
        refusal(vector(file(text), ""), "only a fit of modes");
    }
    assert!(record(file("1+2j\n(nan+nanj)\n3+4j"), "").unwrap().values[1].is_nan());
    let error = refusal(record(saved("complex-matrix.npy"), ""), "several columns");
    assert_eq!((remedies(&error), selectors(&error)), (vec!["column"], vec!["1", "2"]));
    assert_eq!(record(saved("complex-matrix.npy"), "2").unwrap().imag.unwrap(), [-1.0; 8]);
}

#[test]
fn sound_has_its_sample_rate_and_a_full_scale_of_one() {
    for (name, column) in [("u8.wav", ""), ("f64.wav", ""), ("stereo.wav", "2")] {
        let Record { values, dt, unit, .. } =
            record(saved(name), &format!("{column} --time auto")).unwrap();
        assert_eq!((values, dt, unit), (VALUES.into(), 1.0 / 8000.0, Some("s".into())));
        assert_eq!(record(saved(name), column).unwrap().dt, 1.0);
    }
    assert_eq!(selectors(&refusal(record(saved("stereo.wav"), ""), "several")), ["1", "2"]);
    let bytes = std::fs::read(saved("f64.wav")).unwrap();
    refusal(record(file(&bytes[..bytes.len() - 1]), ""), "cut short");
}

#[test]
fn what_holds_no_usable_numbers_says_how_to_save_them() {
    for (name, cause) in [
        ("struct.mat", "save('v.mat', '-struct', 'run', '-v7')"),
        ("placeholder-zero.xlsx", "cell A4 is a formula with no saved value"),
        ("only-formulas.xlsx", "cell A2 is a formula with no saved value"),
    ] {
        assert!(refusal(vector(saved(name), ""), cause).remedies().is_empty());
    }
}

#[test]
fn a_range_of_lines_keeps_the_names_above_it() {
    for header in ["time (s),v", "Run 7\n# time (s),v", "time,v\ns,V"] {
        let text = seconds(STEPS).replace("time (s),v", &format!("{header}\n-2,9\n# on\n-1,9"));
        let flags = format!("v --time auto --lines {}..", header.lines().count() + 4);
        assert_timed(file(text), &flags, 0.5, "s");
    }
    assert_eq!(
        vector(saved("timed.xlsx"), "Pairs:price --lines 4..5").unwrap().values,
        VALUES[2..4]
    );
}
