use super::*;

fn ramp(len: usize) -> Vec<f64> {
    (0..len).map(|k| k as f64).collect()
}

fn numbered(times: &[f64]) -> Result<Record> {
    Record::timed(ramp(times.len()), None, Times::numbers(times.to_vec()))
}

/// The times are separated by `|`.
fn dated(times: &str) -> Result<Record> {
    Record::timed(ramp(times.split('|').count()), None, Times::parse(times.split('|'))?)
}

#[test]
fn each_format_gives_its_step_and_labels_that_choose_their_own_sample() {
    #[rustfmt::skip]
    let cases = [
        ("2003/01/01 23:00|2003/01/01 24:00|2003/01/02 01:00", 1.0, "h", "2003-01-02 01:00"),
        ("06-Jul-1975 01:00:00|06-Jul-1975 01:10:00|06-JUL-1975 01:20:00", 10.0, "min", "1975-07-06 01:20"),
        ("2021-03-28T01:00+01:00|2021-03-28T03:00+02|2021-03-28T02:00Z", 1.0, "h", "2021-03-28 03:00+01:00"),
        ("2021-03-27T00:00+01:00|2021-03-28T00:00+01:00|2021-03-29T00:00+02:00", 1.0, "d", "2021-03-29"),
        ("20200101T235959.5|20200102T000000|20200102T000000.5", 0.5, "s", "2020-01-02 00:00:00.5"),
        ("12/31/99 11:30 PM|1/1/00 12:00 AM|1/1/00 12:30 am", 30.0, "min", "2000-01-01 00:30"),
        ("28.02.2020|29.02.2020|01.03.2020", 1.0, "d", "2020-03-01"),
        ("March 1, 2020|March 8, 2020|March 15, 2020", 7.0, "d", "2020-03-15"),
        ("2020-01-01|2020-01-31|2020-03-01", 30.0, "d", "2020-03-01"),
        ("1990-01-31|1990-02-28|1990-03-31", 1.0 / 12.0, "year", "1990-03"),
        ("1990-11|1990-12|1991-01", 1.0 / 12.0, "year", "1991-01"),
        ("Nov 1990|Dec 1990|Jan 1991", 1.0 / 12.0, "year", "1991-01"),
        ("1990Q3|1990Q4|1991Q1", 0.25, "year", "1991-01"),
        ("Q3 1990|Q4 1990|Q1 1991", 0.25, "year", "1991-01"),
        ("Wed Mar 17 15:00:00 2021|Wed Mar 17 16:00:00 CET 2021|[Wed Mar 17 17:00:00 2021]", 1.0, "h", "2021-03-17 17:00"),
        ("23:59:58|23:59:59|00:00:00", 1.0, "s", "24:00:00"),
        ("0 days 12:00:00|1 days 00:00:00|1 days 12:00:00", 12.0, "h", "36:00"),
    ];
    for (times, dt, unit, last) in cases {
        let record = dated(times).expect(times);
        assert_eq!((record.dt, record.unit.as_deref()), (dt, Some(unit)), "{times}");
        assert_eq!((record.label(2).as_str(), &record.notices[..]), (last, &[][..]), "{times}");
        assert_eq!(record.start().as_deref(), times.split('|').next());
        for (k, written) in times.split('|').enumerate() {
            for text in [&record.label(k), written] {
                let one = record.clone().stretch(Some(text), Some(text)).expect(text);
                assert_eq!((one.time(0), one.values), (record.time(k), vec![k as f64]), "{text}");
            }
        }
    }
}

#[test]
fn packed_dates_are_dates_and_unix_times_are_numbers() {
    let weekly = numbered(&[19580322.0, 19580329.0, 19580405.0]).unwrap();
    assert_eq!((weekly.dt, weekly.label(3)), (7.0, "1958-04-12".into()));
    assert_eq!(numbered(&[195811.0, 195812.0, 195901.0]).unwrap().time(2), 1959.0);
    let days = numbered(&[1577836800000.0, 1577923200000.0]).unwrap();
    assert_eq!([days.start().unwrap(), days.label(1)], ["1577836800000", "1577923200000"]);
    assert!(!numbered(&[1601010100.0, 1601010101.0, 1601010102.0]).unwrap().is_dated());
}

#[test]
fn numbers_that_jump_like_dates_are_counted_as_rows_and_two_digit_years_run_on() {
    let months = |k: u32| f64::from(1950 + k / 12) + f64::from(1 + k % 12) / 100.0;
    let days = |k: u32| f64::from(210_401 + k / 30 * 100 + k % 30);
    let clocks = |k: u32| f64::from(900 + k / 60 * 100 + k % 60);
    let quarter_hours = |k: u32| f64::from(k / 4 * 100 + k % 4 * 15);
    let quarters = |k: u32| f64::from(20_001 + k / 4 * 10 + k % 4);
    let times: [&dyn Fn(u32) -> f64; 5] = [&months, &days, &clocks, &quarter_hours, &quarters];
    for (time, len) in times.into_iter().zip([36, 60, 600, 96, 20]) {
        let record = numbered(&Vec::from_iter((0..len).map(time))).unwrap();
        assert!(record.values == ramp(len as usize) && record.start().is_none(), "{record:?}");
        assert!(record.notices[0].message.contains("as dates or clocks do"));
    }
    for times in ["Nov-69|Dec-69|Jan-70", "Jan-70|Dec-69|Nov-69"] {
        assert_eq!(dated(times).unwrap().label(0), "1969-11");
    }
}

#[test]
fn summer_time_is_undone_but_an_hour_that_is_never_given_back_is_a_gap() {
    // Central Europe was an hour ahead from 28 March to 31 October 2021.
    let start = chrono::NaiveDate::from_ymd_opt(2021, 3, 1).unwrap().and_hms_opt(0, 0, 0).unwrap();
    let (spring, autumn) = ((27 * 24 + 2) * 60, (244 * 24 + 2) * 60);
    let local = |minutes: &[i64], end: i64| {
        let shifted = |&at: &i64| at + if (spring..end).contains(&at) { 60 } else { 0 };
        let text = |at| (start + chrono::TimeDelta::minutes(at)).to_string();
        dated(&Vec::from_iter(minutes.iter().map(shifted).map(text)).join("|")).unwrap()
    };
    for step in [10, 60, 180] {
        for days in [0..40, 200..300, 0..300] {
            let mut minutes = Vec::from_iter((days.start * 1440..days.end * 1440).step_by(step));
            for _ in 0..2 {
                let record = local(&minutes, autumn);
                assert!(record.values.len() == minutes.len() && record.dt.fract() == 0.0);
                assert!(record.notices[0].message.contains("summer time"), "{step}, {days:?}");
                minutes.reverse();
            }
        }
    }
    let hourly = Vec::from_iter((0..300 * 1440).step_by(60));
    assert_eq!(local(&hourly, i64::MAX).values.len(), hourly.len() + 1);
    let patchy = Vec::from_iter(hourly[..1000].iter().copied().filter(|&at| at != 6000));
    assert_eq!(local(&patchy, autumn).values.len(), 1001);
}

#[test]
fn the_day_is_told_from_the_month_or_the_doubt_is_named() {
    let error = dated("01/01/2020|01/02/2020|01/03/2020").unwrap_err();
    assert!(error.message().contains("day from the month"), "{error}");
    let months = dated("01/11/2020|01/12/2020|01/01/2021|01/02/2021").unwrap();
    assert_eq!((months.values.len(), months.label(0)), (4, "2020-11".into()));
    let hours = dated("03/04/2020 01:00|03/04/2020 02:00").unwrap();
    assert!(hours.dt == 1.0 && hours.notices[0].message.contains("day from the month"));
}

#[test]
fn rounded_times_with_absent_rows_keep_each_value_in_its_place() {
    let sparse: fn(&usize) -> bool = |k| [0, 1, 4, 7].contains(&(k % 10));
    for is_kept in [|k: &usize| k % 7 != 3 && !(200..420).contains(k), sparse] {
        let mut kept: Vec<usize> = (0..1001).filter(is_kept).collect();
        for _ in 0..2 {
            let times = kept.iter().map(|&k| (5e4 + k as f64 * 1e3 / 48.0).round() / 1e3).collect();
            let values: Vec<_> = kept.iter().map(|&k| k as f64).collect();
            let record =
                Record::timed(values.clone(), Some(values), Times::numbers(times)).unwrap();
            assert!((record.dt * 48.0 - 1.0).abs() < 1e-4);
            for part in [&record.values, record.imag.as_ref().unwrap()] {
                let is_right = |k| if is_kept(&k) { part[k] == k as f64 } else { part[k].is_nan() };
                assert!(part.len() == 1001 && (0..1001).all(is_right));
            }
            assert_eq!(record.notices.len(), 1 + usize::from(kept[0] > 0));
            kept.reverse();
        }
    }
}

#[test]
fn times_with_too_few_digits_are_equal_steps_and_not_gaps() {
    for (rate, decimals) in
        [(8000.0, 4), (44_100.0, 5), (48_000.0, 5), (512.0, 3), (64.0, 2), (990.0, 3)]
    {
        let written = |k: f64| format!("{:.decimals$}", k / rate).parse().unwrap();
        let record = numbered(&Vec::from_iter(ramp(1000).into_iter().map(written))).unwrap();
        assert!(record.values == ramp(1000) && (record.dt * rate - 1.0).abs() < 1e-3, "{rate}");
    }
    let scattered =
        ramp(1000).into_iter().filter(|k| ![90.0, 300.0, 380.0, 610.0, 850.0].contains(k));
    assert_eq!(numbered(&Vec::from_iter(scattered)).unwrap().values.len(), 1000);
}

#[test]
fn a_bad_time_is_named() {
    for (time, words) in [
        (29.0, "entry 31 repeats"),
        (3.0, "entry 31 is out of order"),
        (29.5, "entry 31 is 0.5 steps"),
        (f64::NAN, "entry 31 has no time"),
    ] {
        let mut times = ramp(50);
        times[30] = time;
        let error = numbered(&times).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
    assert!(numbered(&[0.0, 1.0, 2.0, 1e15]).unwrap_err().message().contains("stray"));
    assert!(numbered(&[-1e308, 0.0, 1.0, 1e308]).is_err());
    assert!(dated("2021-02-28|2021-02-29").unwrap_err().message().starts_with("entry 2"));
}

#[test]
fn a_stretch_is_in_rows_times_dt_or_in_whole_days() {
    let mut rows = Record::new(ramp(10), None).unwrap();
    rows.set_dt(0.1);
    let part = rows.clone().stretch(Some("0.3"), Some("1/2")).unwrap();
    assert_eq!(
        (part.label(0), part.start(), part.values),
        ("0.3".into(), None, vec![3.0, 4.0, 5.0])
    );
    assert_eq!(rows.stretch(Some("1"), None).unwrap_err().parameter(), Some("from"));
    let record = dated("2020-05-01 18:00|2020-05-02 06:00|2020-05-02 18:00|2020-05-03 06:00");
    assert_eq!(
        record.unwrap().stretch(Some("2 May 2020"), Some("20200502")).unwrap().values,
        [1.0, 2.0]
    );
}

#[test]
fn a_heading_gives_the_unit() {
    let unit = |heading| {
        let mut times = Times::default();
        times.set_heading(heading);
        times.unit().unwrap_or_default()
    };
    assert_eq!(["Time (EST)", "Time (sec.)"].map(unit), ["", "s"]);
    let headings =
        ["time (ms)", "t/s", "Time_us", "YEAR", "t [days since 1900]", "x (cm)", "h", "time"];
    assert_eq!(headings.map(unit), ["ms", "s", "µs", "year", "d", "cm", "", ""]);
}
