//! Users' files, through the public API.

mod binary;
mod disk;
mod records;
mod tensors;
mod text;

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use acsa::files::{Fill, LineRange, Loaded, LoadedTensor, ReadOptions, Symmetrize};
use acsa::files::{parse_vector, read_series, read_tensor, read_vector};
use acsa::{Change, Choice, Error, ErrorKind, Notice, Reason, Result};
use flate2::{Compression, write::GzEncoder};
use tempfile::NamedTempFile;
use zip::{ZipWriter, write::SimpleFileOptions};

/// What most files in `fixtures/layouts` hold.
const V: [f64; 17] = [
    0.5, -1.25, 2.0, 0.75, -0.5, 1.5, -2.25, 0.25, 1.0, -0.75, 1.75, -1.5, 0.125, 2.5, -0.375,
    0.625, -1.0,
];

/// What most files in `fixtures/data` hold.
const SHORT: [f64; 5] = [1.5, -2.25, 3.0, 0.125, 40.0];

fn fixture(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    root.join("tests/fixtures/layouts").join(name)
}

/// A file as NumPy, SciPy or Octave exports it.
fn exported(name: &str) -> PathBuf {
    fixture("../data").join(name)
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn file(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    file
}

/// Options as in "level --skip 2 --fill linear", which begins with the column.
fn options(flags: &str) -> ReadOptions {
    let (mut options, mut flags) = (ReadOptions::default(), flags.split("--"));
    options.column = flags.next().map(Into::into);
    for flag in flags {
        match flag.trim().split_once(' ').unwrap() {
            ("column", text) => options.column = Some(text.into()),
            ("imag", text) => options.imag = Some(text.into()),
            ("time", text) => options.time = Some(text.into()),
            ("skip", text) => options.skip = text.parse().unwrap(),
            ("lines", text) => options.lines = Some(LineRange::parse(text).unwrap()),
            ("missing", text) => options.missing = Some(text.parse().unwrap()),
            ("fill", text) => options.fill = Some(Fill::named(text).unwrap()),
            other => panic!("{other:?}"),
        }
    }
    options
}

fn vector(path: impl AsRef<Path>, flags: &str) -> Result<Loaded> {
    read_vector(path.as_ref(), &options(flags))
}

fn load(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Loaded> {
    vector(file(bytes), flags)
}

fn tensor(path: impl AsRef<Path>, symmetrize: Option<Symmetrize>) -> Result<LoadedTensor> {
    let mut options = ReadOptions::default();
    options.symmetrize = symmetrize;
    read_tensor(path.as_ref(), &options)
}

fn says(notices: &[Notice], text: &str) -> bool {
    notices.iter().any(|notice| notice.to_string().contains(text))
}

fn advises(notices: &[Notice], parameter: &str, change: Change) -> bool {
    let mut remedies = notices.iter().flat_map(|notice| &notice.remedies);
    remedies.any(|remedy| remedy.parameter == parameter && remedy.change == change)
}

fn remedies(error: &Error) -> Vec<&str> {
    error.remedies().iter().map(|each| each.parameter).collect()
}

fn selectors(error: &Error) -> Vec<&str> {
    let Some(Reason::Columns(columns)) = error.reason() else {
        panic!("no columns in {error}");
    };
    columns.iter().map(|column| &*column.selector).collect()
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T>, cause: &str) -> Error {
    let error = result.expect_err(cause);
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains(cause), "{cause:?} in {error}");
    error
}

/// Reads each text with its flags. Checks every case before it fails, and shows all that did.
fn assert_all<T>(cases: &[(&str, &str, T)], holds: impl Fn(&Result<Loaded>, &T) -> bool) {
    let mut report = String::new();
    for (text, flags, expected) in cases {
        let result = load(text, flags);
        if !holds(&result, expected) {
            report += &format!("{text:?} {flags:?}: {result:?}\n");
        }
    }
    assert!(report.is_empty(), "{report}");
}

fn assert_all_read(cases: &[(&str, &str, &[f64])]) {
    assert_all(cases, |result, values| result.as_ref().is_ok_and(|it| it.values == *values));
}

fn assert_all_refused(cases: &[(&str, &str, &str)]) {
    assert_all(cases, |result, cause| {
        result.as_ref().is_err_and(|it| it.to_string().contains(cause))
    });
}

#[test]
fn files_in_the_shape_of_real_ones_give_their_values() {
    for (name, column) in [
        ("toolbox-vector.tns", ""),
        ("comment-header-fewer-names.txt", "level"),
        ("pandas-one-row-with-index.csv", ""),
        ("trailing-flag.txt", "4"),
        ("numbers-in-heading.dat", "1"),
        ("numbers-in-heading.dat", "y"),
        ("title-starts-with-digit.txt", ""),
        ("units-row-dashes.csv", ""),
        ("units-row-dashes.csv", "value"),
        ("fortran-wrapped.txt", ""),
        ("names-with-units-spaces.txt", "Voltage"),
        ("year-by-month.csv", "Jan..Dec"),
        ("year-by-month.csv", "2..13"),
        ("matlab-columns-through.txt", ""),
        ("r-dput-ts.txt", ""),
        ("mathematica-out.txt", ""),
        ("matrix-market.mtx", ""),
        ("object.json", ""),
        ("archive.npz", ""),
        ("series.csv.gz", ""),
        ("records.json", "value"),
        ("workbook.xlsx", ""),
        ("workbook.xlsx", "level"),
        ("several-sheets.xlsx", "Row"),
        ("several-sheets.xlsx", "Pairs:high"),
        ("hash-labels.xlsx", ""),
        ("interval-labels.xlsx", "level"),
        ("stars-touch-numbers.txt", "Q1..Q4"),
        ("stepped-runs.txt", "2 --lines 3..19"),
    ] {
        let values = vector(fixture(name), column).map(|loaded| loaded.values);
        assert_eq!(values, Ok(V.to_vec()), "{name}");
    }
}

/// The series at the end of every chain of remedies. Each remedy must change the message.
fn follow(path: &Path, flags: &str, before: &str) -> Vec<Vec<f64>> {
    let result = vector(path, flags);
    let (message, remedies) = match &result {
        Ok(loaded) => {
            let remedies = loaded.notices.iter().flat_map(|each| each.remedies.clone());
            (format!("{:?}", loaded.notices), remedies.collect())
        }
        Err(error) => (error.to_string(), error.remedies().to_vec()),
    };
    assert!(message != before && flags.len() < 99, "{flags}: {message}");
    let mut found = Vec::new();
    for remedy in &remedies {
        let follow =
            |value| follow(path, &format!("{flags} --{} {value}", remedy.parameter), &message);
        match (&remedy.change, result.as_ref().map_err(Error::reason)) {
            (Change::To(value), _) => found.extend(follow(value)),
            // Which of the offered columns is the right one, only the user knows.
            (_, Err(Some(Reason::Columns(columns)))) if remedy.parameter == "column" => {
                columns.iter().for_each(|each| drop(follow(&each.selector)));
            }
            _ => {}
        }
    }
    found.extend(result.ok().filter(|_| remedies.is_empty()).map(|loaded| loaded.values));
    found
}

#[test]
fn every_remedy_leads_to_the_right_series_or_to_another_message() {
    for entry in std::fs::read_dir(fixture("")).unwrap() {
        follow(&entry.unwrap().path(), "", "");
    }
    for (name, flags, expected) in [
        ("two-pages.jdx", "2..4", &[&V[..], &[0.875]].concat()[..]),
        ("numbered-header.csv", "2", &V),
        ("no-x-column.lvm", "level", &V),
        ("no-x-column.lvm", "2", &V),
        ("count-and-step-line.txt", "", &V),
        ("stepped-runs.txt", "2", &V),
        ("repeated-two-line-header.txt", "2..5", &V[..16]),
        ("python-nan.json", "", &V),
        ("stars-missing.csv", "", &V),
        ("gaps.csv", "", &[1.0, 2.5, 3.5, 4.5, 3.0, 2.0, 1.0, 0.0, -1.5]),
    ] {
        let found = follow(&fixture(name), flags, "");
        assert!(!found.is_empty(), "{name}");
        assert!(found.iter().all(|each| each == expected), "{name}: {found:?}");
    }
    assert!(follow(&fixture("falling-axis.jdx"), "", "").is_empty());
}

#[test]
fn what_else_was_read_has_a_notice() {
    let spice = [0.0, 0.01, 0.05, 0.2, 0.5, 0.9, 1.6, 2.5, 3.7];
    let typed = [2.125, 1234.5, 3.375, 1.0, 2.0];
    for (name, flags, start, notice) in [
        ("spice-current.txt", "", &spice[..], "took column 2"),
        ("two-pages.jdx", "2..4", &V, "second block begins at line 11"),
        ("repeated-two-line-header.txt", "2..5", &V[..16], "line 8"),
        ("one-text-cell.xlsx", "", &typed, "\"1.234,5\""),
        ("hidden.xlsx", "", &V, "hidden sheet Data"),
        ("hidden.xlsx", "--lines 2..", &V[1..], "2, from row 3"),
        ("gaps.csv", "--missing -99.99 --fill linear", &[], "filled 3"),
    ] {
        let Loaded { values, notices, .. } = vector(fixture(name), flags).unwrap();
        let has_notice = notices.iter().any(|each| each.message.contains(notice));
        assert!(values.starts_with(start) && has_notice, "{name}: {notices:?}");
    }
}

#[test]
fn another_encoding_or_locale_changes_no_value() {
    for (name, flags) in [
        ("spice-current.txt", ""),
        ("two-pages.jdx", "2..4 --lines 5..10"),
        ("numbered-header.csv", "2 --skip 1"),
        ("no-x-column.lvm", "level --lines 15.."),
        ("count-and-step-line.txt", "--lines 3.."),
        ("stars-touch-numbers.txt", "Q1..Q4"),
        ("repeated-two-line-header.txt", "2..5"),
        ("gaps.csv", "--missing -99.99 --fill linear"),
        ("stepped-runs.txt", "2 --lines 3..19"),
        ("long-exponents.txt", "a"),
    ] {
        let expected = vector(fixture(name), flags).unwrap().values;
        let text = std::fs::read_to_string(fixture(name)).unwrap();
        let german = text.replace(',', ";").replace('.', ",");
        for text in [text, german] {
            let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
            let wide = utf16(&windows, u16::to_le_bytes);
            for bytes in [text.replace('-', "−").into(), windows.into_bytes(), wide] {
                match vector(file(bytes), flags) {
                    Ok(loaded) => assert_eq!(loaded.values, expected, "{text}"),
                    Err(error) => assert!(error.message().contains("decimal comma"), "{error}"),
                }
            }
        }
    }
}

#[test]
fn a_name_alone_makes_no_index() {
    let v: &[f64] = &[7.0, 3.0, 8.0];
    assert_all_read(&[
        ("time,v\n0.1,7\n0.25,3\n0.9,8", "", v),
        ("v,year,month\n7,2001,11\n3,2001,12\n8,2002,1", "", v),
        ("v,\n7,\n3,6\n8,", "", v),
        ("run,time\n1,1.5\n2,1.7\n3,9", "", &[1.5, 1.7, 9.0]),
    ]);
    assert_all_refused(&[
        ("T,p\n20.1,7\n20.5,3\n23,8", "", "several columns"),
        ("size,time\n10,0.2\n100,1.7\n1000,9", "", "several columns"),
        ("day,night\n20.5,7\n18.1,3\n23,8", "", "several columns"),
    ]);
}

#[test]
fn gaps_are_filled_in_every_layout_but_not_at_an_end() {
    let v: &[f64] = &[4.0, 3.0, 2.0, 1.0, 7.5];
    for text in [
        "4\n\n\n1\n7.5",
        "4,,NA,1,7.5",
        "[4, nan, -9, 1, 7.5]",
        "t;v\n1;4\n2;\n3;-9,0\n4;1\n5;7,5\nSource: lab;",
        r#"[{"v": 4}, {"v": null}, {}, {"v": 1}, {"v": 7.5}]"#,
    ] {
        assert_all_read(&[(text, "--missing -9 --fill linear", v)]);
        refusal(vector(file(text), ""), "use fill linear");
    }
    let months = "y,a,b\n1,4,-9\n2,,1\n3,7.5,-9";
    assert_all_read(&[(months, "a..b --missing -9 --fill linear", v)]);
    assert_all_refused(&[
        ("NA\n1\n2", "--fill linear", "use lines 2.."),
        ("1\n2\n-9", "--missing -9 --fill linear", "use lines 1..2"),
        ("1\n2", "--lines 5..", "ends after 2"),
    ]);
}

#[test]
fn a_complex_series_comes_from_an_array_or_two_columns() {
    let read = |path: &Path, flags| read_series(path, &options(flags));
    let table = file("t,re,im\n0,1.5,4\n1,-2,0.5\n2,3,7");
    let loaded = read(table.path(), "--imag im").unwrap();
    assert_eq!(loaded.values, [1.5, -2.0, 3.0]);
    assert_eq!(loaded.imag.unwrap(), [4.0, 0.5, 7.0]);
    refusal(read(table.path(), "im --imag 3"), "the same column");
    assert_eq!(read(table.path(), "re").unwrap().imag, None);
    for (name, flags) in [("numpy_complex.npy", ""), ("scipy_workspace.mat", "z")] {
        let loaded = read(&exported(name), flags).unwrap();
        assert_eq!(loaded.values, SHORT);
        assert_eq!(loaded.imag.unwrap(), [1.0; 5]);
    }
}

#[test]
fn a_number_is_a_position_before_it_is_a_name() {
    let path = fixture("channel-named-1.csv");
    let first = vector(&path, "1").unwrap();
    assert_eq!(first.values[..3], [0.0, 0.001, 0.002]);
    assert!(advises(&first.notices, "column", Change::to(2)));
    assert_eq!(vector(&path, "2").unwrap().values, V);
}

#[test]
fn a_first_value_that_may_be_a_header_is_pointed_out() {
    for name in ["pandas-unnamed-series.csv", "count-first.txt"] {
        let loaded = vector(fixture(name), "").unwrap();
        assert_eq!(loaded.values[1..], V);
        assert!(advises(&loaded.notices, "skip", Change::to(1)), "{name}");
        assert!(loaded.notices[0].place.as_ref().unwrap().ends_with(name));
        let skipped = vector(fixture(name), "--skip 1").unwrap();
        assert_eq!((skipped.values, skipped.notices), (V.to_vec(), vec![]));
    }
    refusal(vector(fixture("count-first.txt"), "--skip 30"), "after 18 of the 30");
    refusal(vector(fixture("archive.npz"), "--skip 1"), "no lines to skip");
}

#[test]
fn refusals_name_their_cause() {
    for (name, column, cause) in [
        ("stars-missing.csv", "", "line 19: \"***\" marks a missing"),
        ("python-nan.json", "", "\"NaN\" marks a missing value"),
        ("unsaved-formulas.xlsx", "", "cell A2 is a formula with no"),
        ("stepped-runs.txt", "2", "line 20: \"Step Information"),
        ("long-exponents.txt", "", "(5e-4 -1.25e-3 …)"),
        ("level4.mat", "", "level 4"),
        ("several-sheets.xlsx", "Gap", "\"Gap\": line 3: a value is"),
        ("tensor.npy", "", "give tensor"),
        ("tensor.mat", "", "give tensor"),
        ("zero-based.tns", "", "give tensor"),
    ] {
        let error = refusal(vector(fixture(name), column), cause);
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn what_was_read_is_named() {
    for (name, column, read) in [
        ("count-first.txt", "", None),
        ("units-row-dashes.csv", "", Some("column 2 \"value\"")),
        ("archive.npz", "", Some("array \"v\"")),
        ("workbook.xlsx", "", Some("sheet \"Data\", column 2 \"Level (m)\"")),
    ] {
        assert_eq!(vector(fixture(name), column).unwrap().column.as_deref(), read);
    }
}

#[test]
fn every_offered_selector_chooses_its_series() {
    let sheets = fixture("several-sheets.xlsx");
    let error = refusal(vector(&sheets, ""), "several sheets");
    assert_eq!(selectors(&error), ["Row", "Pairs", "Gap", "Matrix"]);
    let error = refusal(vector(&sheets, "Pairs"), "several columns");
    assert_eq!(selectors(&error), ["Pairs:low", "Pairs:high"]);

    let table = file("2,v,v,w\nm,m,s,s\n5,1,2,7\n3,4,1,6\n9,2,8,8");
    let error = refusal(vector(&table, "level"), "no column \"level\"");
    assert_eq!((error.parameter(), remedies(&error)), (Some("column"), vec!["column"]));
    let Some(Reason::Columns(columns)) = error.reason() else {
        panic!("no columns in {error}");
    };
    assert_eq!(columns.len(), 4);
    for column in columns {
        let values = vector(&table, &column.selector).unwrap().values;
        assert_eq!(values.iter().map(f64::to_string).collect::<Vec<_>>(), column.sample);
    }
}

#[test]
fn whatever_is_above_the_block_is_a_heading() {
    let v: &[f64] = &[1.5, -2.0, 0.25, 4.0, 3.0];
    let lone = "1.5\n-2\n0.25\n4\n3\n";
    let pairs = "0 1.5\n1 -2\n2 0.25\n3 4\n4 3\n";
    let csv = &pairs.replace(' ', ",");
    for (heading, rows) in [
        ("5-element Vector{Float64}:\n", lone),
        ("Levels (1990, 2000)\n", lone),
        ("[Channel 1]\n", lone),
        ("(1) first run\n", lone),
        ("2024-03-01\n", lone),
        ("Sensor 7\n5 samples at 1 kHz\n", lone),
        ("5 1\n", lone),
        ("\x1b[32mRun\x1b[0m 7\n", lone),
        ("Run\n2020\nby hand\nin the lab\nData: Y\n-------\n", lone),
        ("5\n", pairs),
        ("2000 2010 annual means\n", pairs),
        ("B0 -0.26 0.23\nB1 1.002 0.0004\nData:  x  y\n", pairs),
        ("5 samples at 1 kHz\n", csv),
        ("2020 survey,\ntime,level\ns,-\n", csv),
        ("x-axis,1\n", csv),
        ("Model,DPO4104\nRecord Length,5\nGating,0 to 100%\nLabel,\nTIME,CH1\n", csv),
        ("X,CH1,Start,Increment,\nSequence,Volt,-6e-3,1e-5\n", csv),
    ] {
        assert_all_read(&[(&format!("{heading}{rows}"), "", v)]);
    }
}

#[test]
fn only_the_chosen_column_must_be_sound() {
    let v: &[f64] = &[96.7, 104.3, 116.7];
    assert_all_read(&[
        (
            "1749;01;1749.042;  96.7; -1.0;   -1;1\n1749;02;1749.123; 104.3; -1.0;   -1;1\n1749;03;1749.204; 116.7; -1.0;   -1;0",
            "4",
            v,
        ),
        ("1749 01  96.7 -1 *\n1749 02 104.3 -1\n1749 03 116.7 -1 *", "3", v),
        ("1749 01  96.7 -1 *\n1749 02 104.3 -1\n1749 03 116.7 -1", "3", v),
        ("1749   96.7  5\n1750  104.3\n1751  116.7  7", "2", v),
        ("t,a,b,v\n1,n.d.,n.d.,96.7\n2,4,5,104.3\n3,6,1,116.7", "v", v),
        ("t,v,w\n1,96.7,3\n2,104.3\n3,116.7,NA", "v", v),
        ("Record Length,3,,-0.1,96.7,\nSource,CH1,,0.0,104.3,\n,,,0.1,116.7,", "5", v),
    ]);
    assert_all_refused(&[
        ("1749   96.7  5\n1750         6\n1751  116.7  7", "2", "line 2"),
        ("1 96.7 5\n2 6\n3 116.7 7", "2", "line 2"),
        ("al 5 7 ok\nbo b 6 8 ok\ncy 1 2 ok", "3", "line 2"),
        ("1.5\n2 k\n3", "", "line 2"),
        ("1.5 2.5 3.5 4.5\nTotal,12", "", "several columns"),
        (",a,b\n0,1.5,NA", "", "marks a missing"),
        ("1 2\n3 4 5", "1..3", "line 1"),
    ]);
}

#[test]
fn names_go_only_where_they_surely_belong() {
    let rows = "1958   3    1958.208      315.71      314.62     -1\n\
                1958   4    1958.292      317.45      315.29     -1\n";
    let noaa = format!(
        "#            decimal     average       trend    #days\n\
         #             date                 (season corr)\n{rows}"
    );
    assert_all_read(&[
        (&noaa, "average", &[315.71, 317.45]),
        (&noaa, "trend", &[314.62, 315.29]),
        ("t (s)  air temp  wind\n0 1.5 7\n1 2.5 3", "air temp", &[1.5, 2.5]),
        ("     a    b\n0  1.5  7.0\n1  2.5  3.0", "b", &[7.0, 3.0]),
    ]);
    assert_all_refused(&[
        ("t v\n0 1.5 0.1\n1 2.5 0.3", "v", "no column"),
        ("# t v\n0 1.5 0.1\n1 2.5 0.3", "v", "no column"),
        (
            &format!("#            year      level    of fit in parts per million\n{rows}"),
            "year",
            "no column",
        ),
    ]);
}

#[test]
fn a_range_of_columns_runs_row_by_row() {
    let v: &[f64] = &[0.1, -0.2, 0.3, 0.4];
    assert_all_read(&[
        ("Means\nYear,Jan,Feb,Mar,J-M\n1880,.1,-.2,.3,.07\n1881,.4,***,***,***", "Jan..Mar", v),
        ("Year Jan Feb Mar\n1880 .1 -.2 .3\n\nYear Jan Feb Mar\n1881 .4", "jan .. mar", v),
        ("0.1 -0.2\n0.3 0.4", "1..2", v),
        ("[[9, 0.1, -0.2], [9, 0.3, 0.4]]", "2..3", v),
        ("9 0.1 -0.2 0.3 0.4", "2..5", v),
    ]);
    assert_all_refused(&[
        ("y,a,b\n1,4,\n2,5,6", "a..b", "line 2: a value is missing"),
        ("y,a,b\n1,4,3\n2,NA,6", "a..b", "line 3: \"NA\""),
        ("y,a,b\n1,4,3\n2,5,6", "b..a", "left to right"),
        ("0.5 0.2 0.7\n0.1 0.9 0.3", "", "use column 1..3"),
        ("0.5,0.2,0.7\n0.1,0.9,0.3\n0.4,0.1,", "", "several columns"),
    ]);
}

#[test]
fn a_list_is_the_bracketed_group() {
    let v: &[f64] = &[1.0, 2.0, 0.003, 4.0, 5.0];
    for text in [
        "1,2,0.003,4,5",
        "1 2 3e-3 4 5",
        "Values,,,,,\n,a,b,c,d,e\n0,1,2,0.003,4,5",
        "Runs 1, 2, 3, 4 and 5\nv = [1, 2, 0.003, 4, 5]",
        "In[7]:= v\nOut[7]= {1, 2, 3.*^-3, 4, 5}",
        "Out[2]: array([1, 2, 0.003, 4, 5], shape=(5,))",
        "v := Vector(5, [1, 2, 0.003, 4, 5]);",
        "const v: Vec<f64> = vec![1.0, 2.0, 0.003, 4.0, 5.0];",
        "double v[5] = {1, 2, 0.003, 4, 5};",
        "ts(c(1L, 2L, 0.003, 4L, 5L), start = 2000)",
        "{'v': [1, 2, 0.003, 4, 5]}",
        "v =\n Columns 1 through 4:\n 1 2 0.003 4\n Column 5:\n 5\n>>",
        "Time Series:\nStart = 1\n[1] 1 2 0.003\n[4] 4 5",
    ] {
        assert_eq!(parse_vector(text).map(|loaded| loaded.values), Ok(v.to_vec()), "{text}");
    }
    assert_all_refused(&[
        ("t = [0, 1, 2]\nv = [5, 6, 7]", "", "one list alone"),
        ("list(t = c(0, 1, 2, 3), v = c(5, 6, 7, 8))", "", "one list alone"),
        ("v = 1e3 * [1, 2, 3]", "", "changes the list"),
        ("-[1, 2, 3]", "", "changes the list"),
        ("[1 2 3]'.^2", "", "follows the list"),
        ("Columns 1 through 2\n1 2\n3 4\nColumn 3\n5\n6", "", "line 3"),
        ("[[1, 2], [3, 4, 5]]", "", "different lengths"),
    ]);
}

#[test]
fn expressions_in_a_list_point_to_a_formula() {
    for (text, place) in [
        ("[sqrt(2), 1, 3]", "value 1, line 1: \"sqrt\""),
        ("[1, 2^3, 3]", "value 2, line 1: \"2^3\""),
        ("[t, 0, 1]", "value 1, line 1: \"t\""),
    ] {
        assert_eq!(remedies(&refusal(parse_vector(text), place)), ["formula"]);
    }
    assert!(refusal(parse_vector("[1, NA, 3]"), "missing").remedies().is_empty());
}

#[test]
fn json_series_are_found_by_their_path() {
    let v: &[f64] = &[1.5, -2.0, 0.1];
    assert_all_read(&[
        (r#"{"m": 4, "data": {"t": [0, 1, 2], "v": [1.5, -2, 0.1]}}"#, "", v),
        (r#"{"data": {"w": [3, 1, 2], "v": [1.5, -2, 0.1]}}"#, "v", v),
        (r#"{"rows": [[0, 1.5], [1, -2], [2, 0.1]]}"#, "", v),
        (r#"{"0": 1.5, "1": -2, "2": 0.1}"#, "", v),
        (r#"{"t": {"0": 0, "1": 1, "2": 2}, "v": {"0": 1.5, "1": -2, "2": 0.1}}"#, "", v),
        (r#"[{"day": "2020-01-01", "v": "1.5"}, {"v": "-2"}, {"v": 0.1, "w": null}]"#, "v", v),
        ("{\"t\": 0, \"v\": 1.5}\n{\"t\": 1, \"v\": -2}\n{\"t\": 2, \"v\": 0.1}\n", "", v),
    ]);
    assert_all_refused(&[
        (r#"{"v": [1, null, 3]}"#, "", "item 2 of \"v\": \"null\" marks"),
        (r#"[{"v": 1}, {"w": 2}, {"v": 3}]"#, "v", "item 2 of \"v\": a value is missing"),
        (r#"[{"v": 1}, {"v": 2}, {}]"#, "v", "item 3"),
        (r#"[{"v": [3, 1, 2]}, {"v": [4, 1, 9]}]"#, "", "several columns"),
        (r#"{"v": [1, 2, 3], "range": [3, 1]}"#, "", "several columns"),
        (r#"{"0": 1, "1": 2, "10": 3, "2": 4}"#, "", "out of order"),
        (r#"{"v": [1, 2], "v": [3, 4]}"#, "", "twice"),
        (r#"{"v": [1, NaN, "x", 4]}"#, "--fill linear", "item 3"),
        (r#"{"v": [1, 2"#, "", "JSON cannot be read"),
    ]);
}

#[test]
fn tensor_files_give_the_hankel_tensor() {
    for (name, symmetrize, order, dimension) in [
        ("tensor.npy", None, 4, 5),
        ("tensor.mat", None, 4, 5),
        ("zero-based.tns", None, 4, 5),
        ("frostt.tns", None, 4, 5),
        ("unique-entries.tns", Some(Symmetrize::Fill), 4, 5),
        ("tensor.npy", Some(Symmetrize::Average), 4, 5),
        ("matrix.csv", None, 2, 9),
    ] {
        let loaded = tensor(fixture(name), symmetrize).unwrap();
        assert_eq!((loaded.order, loaded.dimension), (order as usize, dimension), "{name}");
        let index_sum =
            |at: usize| (0..order).map(|i| at / dimension.pow(i) % dimension).sum::<usize>();
        let entries: Vec<_> = (0..dimension.pow(order)).map(|at| V[index_sum(at)]).collect();
        assert_eq!(loaded.entries, entries, "{name}");
    }
    let entries = |name| tensor(fixture(name), None).unwrap().entries;
    let frame = [2.0, 1.0, 0.0, 1.0, 3.0, 1.0, 0.0, 1.0, 4.0];
    assert_eq!(entries("pandas-matrix.xlsx"), frame);
    let error = refusal(tensor(fixture("unique-entries.tns"), None), "not symmetric");
    assert_eq!(remedies(&error), ["symmetrize"]);

    let mut options = ReadOptions::default();
    options.column = Some("Matrix".into());
    let sheet = read_tensor(&fixture("several-sheets.xlsx"), &options).unwrap();
    assert_eq!(sheet.entries, tensor(fixture("matrix.csv"), None).unwrap().entries);
}

#[test]
fn a_matrix_may_be_written_in_many_ways() {
    for text in [
        "1,2\n2,5",
        "1,0;2\n2;5,00",
        ",0,1\n0,1,2\n1,2,5",
        "\"\",\"a\",\"b\"\n\"a\",1,2\n\"b\",2,5",
        "x y\n1 2\n2 5",
        "[[1, 2], [2, 5]]",
        "0,0,1\n0,1,2\n1,0,2\n1,1,5",
        "i j value\n1 1 1\n1 2 2\n2 1 2\n2 2 5",
        "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n5",
        "%%MatrixMarket matrix coordinate real symmetric\n% note\n2 2 3\n1 1 1\n2 1 2\n2 2 5",
    ] {
        let entries = tensor(file(text), None).map(|loaded| loaded.entries);
        assert_eq!(entries, Ok(vec![1.0, 2.0, 2.0, 5.0]), "{text}");
    }
    let diagonal = tensor(file("1 1 5\n2 2 6\n3 3 7"), None).unwrap();
    assert_eq!(diagonal.entries, [5.0, 0.0, 0.0, 0.0, 6.0, 0.0, 0.0, 0.0, 7.0]);
    for (text, cause) in [
        ("1.5 2\n3 4", "(2,1) is 3.0 but entry (1,2) is 2.0"),
        ("1e15 0 0\n0 1 2\n0 3 1", "not symmetric"),
        ("1.5 2 3\n3 4 5", "all equal"),
        ("1.5,2\n2,", "missing"),
        ("1\n2\n3", "give vector"),
        ("1 1 5\n1 1 6", "row 1 has the same indices"),
        ("%%MatrixMarket matrix array complex general\n1 1\n1 2", "real matrix"),
    ] {
        refusal(tensor(file(text), None), cause);
    }
}

#[test]
fn symmetrizing_averages_or_fills_permutations() {
    let one_entry = file("1 1 2 6\n2 2 2 1");
    let average = tensor(&one_entry, Some(Symmetrize::Average)).unwrap();
    assert_eq!(average.entries, [0.0, 2.0, 2.0, 0.0, 2.0, 0.0, 0.0, 1.0]);
    let fill = tensor(&one_entry, Some(Symmetrize::Fill)).unwrap();
    assert_eq!(fill.entries, [0.0, 6.0, 6.0, 0.0, 6.0, 0.0, 0.0, 1.0]);
    assert!(fill.notices.iter().any(|notice| notice.message.contains("changed 2 of 8")));
    refusal(tensor(file("1.5 2\n3 4"), Some(Symmetrize::Fill)), "use symmetrize average");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut packer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        packer.start_file(name, SimpleFileOptions::default()).unwrap();
        packer.write_all(bytes).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

#[test]
fn unpacked_size_is_limited() {
    // A gzip file may have many members. These unpack to 4 GB.
    let bomb = gzip("0\n".repeat(500_000).as_bytes()).repeat(4000);
    refusal(vector(file(bomb), ""), "more than is allowed");

    let array = std::fs::read(fixture("tensor.npy")).unwrap();
    let honest = zipped(&[("v.npy", &array)]);
    assert_eq!(tensor(file(&honest), None).unwrap().order, 4);
    let directory = honest.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    for (size, cause) in [(3_000_000_000_u32, "more than is allowed"), (200, "damaged")] {
        let mut claiming = honest.clone();
        claiming[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        refusal(tensor(file(claiming), None), cause);
    }
}

#[test]
fn a_packed_file_is_checked_to_its_end() {
    let packed = gzip(b"1\n2\n3\n");
    for length in 2..packed.len() {
        assert!(vector(file(&packed[..length]), "").is_err(), "{length}");
    }
    refusal(vector(file(gzip(&packed)), ""), "unpack it first");
    refusal(vector(file(zipped(&[("v.csv", b"1\n2")])), ""), "unpack it first");
}

/// `workbook.xlsx` with other cells in its sheet of data.
fn workbook(cells: &str) -> NamedTempFile {
    let range = "<dimension ref=\"A1:XFD1048576\"/>";
    let sheet = format!("<worksheet>{range}<sheetData>{cells}</sheetData></worksheet>");
    workbook_with("xl/worksheets/sheet2.xml", &sheet)
}

fn workbook_with(part: &str, xml: &str) -> NamedTempFile {
    let bytes = std::fs::read(fixture("workbook.xlsx")).unwrap();
    let mut old = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    let replaced = old.index_for_name(part);
    for index in (0..old.len()).filter(|&index| Some(index) != replaced) {
        new.raw_copy_file(old.by_index(index).unwrap()).unwrap();
    }
    new.start_file(part, SimpleFileOptions::default()).unwrap();
    new.write_all(xml.as_bytes()).unwrap();
    file(new.finish().unwrap().into_inner())
}

#[test]
fn the_range_that_a_sheet_claims_is_not_trusted() {
    let cell =
        |column: &str, row: u32| format!("<row><c r=\"{column}{row}\"><v>{row}</v></c></row>");
    let small = workbook(&(cell("A", 1) + &cell("A", 2)));
    assert_eq!(vector(small, "").unwrap().values, [1.0, 2.0]);
    let far_apart: String = (2..5000).map(|row| cell("XFD", row)).collect();
    refusal(vector(workbook(&(cell("A", 1) + &far_apart)), ""), "more than is allowed");
    refusal(vector(workbook(&(cell("A", 2) + &cell("A", 1))), ""), "out of order");
}

#[test]
fn styles_are_limited() {
    let formats = "<xf/>".repeat(200_000);
    let styles = format!("<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>");
    refusal(vector(workbook_with("xl/styles.xml", &styles), ""), "styles");
}
