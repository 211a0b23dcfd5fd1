//! Vectors in text: lists, columns, encodings and their faults.

use super::*;

fn assert_all_read_as_short(texts: &[&str]) {
    assert_all_read(&Vec::from_iter(texts.iter().map(|&text| (text, "", &SHORT[..]))));
}

#[test]
fn rows_and_lists() {
    assert_all_read_as_short(&[
        "1.5 -2.25  3 0.125 40",
        "1.5,-2.25,3,0.125,40,",
        "1.5, -2.25, 3, .125, +40",
        "1.5\t-2.25\t3\t0.125\t40\n",
        "1,5;-2,25;3;0,125;40",
        "1,5 -2,25 3 0,125 40",
        r#""1,5","-2,25","3","0,125","40""#,
        "my signal,1.5,-2.25,3,0.125,40",
        "a,b,c,d,e\n1.5,-2.25,3,0.125,40",
        "v = 1.5 -2.25 3 0.125 40",
        "3/2 −2.25 0.3D+01 1/8 ４０",
        "[1.5, -2.25, 3, 0.125, 40]",
        "v = [1.5; -2.25; 3; 0.125; 40];  % moments",
        "v = [1.5 -2.25 3 ...\n 0.125 40]';",
        "[\n  1.5,\n  -2.25,\n  3,\n  0.125,\n  40\n]\n",
        "[ 1.5   -2.25   3.\n  0.125 40.   ]",
        "array([ 1.5, -2.25, 3.,\n       0.125, 40.], dtype=float32)",
        "np.array([[1.5], [-2.25], [3], [0.125], [40]])",
        "[np.float64(1.5), np.float64(-2.25), np.int64(3), 0.125, 40]",
        "v <- c(1.5, -2.25, 3, 0.125, 40)",
        "[1]  1.500 -2.250  3.000\n[4]  0.125 40.000",
        "```\n{1.5, -2.25, 3, 0.125, 40}\n```",
    ]);
}

#[test]
fn single_columns() {
    assert_all_read_as_short(&[
        "1.5\r\n-2.25\r3\n0.125\r\n40\n\n\n\x1a",
        "# note\n\n1.5 # first\n-2.25\n\n% part two\n3\n0.125\n40\n",
        "1.5\n\n-2.25\n\n3\n\n0.125\n\n40\n",
        "Run 7 of 9\n\nMy value\n1.5\n-2.25\n3\n0.125\n40\nSource: lab",
        "value\n1,5\n-2,25\n3\n0,125\n40",
        "value\n1,50\n-2,25\n3,00\n0,125\n40,00",
        "sep=;\n1,50\n-2,25\n3,00\n0,125\n40,00",
        "1.5,\n-2.25,\n3,\n0.125,\n40",
        "\t1.5\n\t-2.25\n\t3\n\t0.125\n\t40",
        "v =\n\n   1.5000\n  -2.2500\n   3.0000\n   0.1250\n  40.0000\n",
        "'1.5'\n“-2.25”\n\u{a0}3\n0.125\u{200b}\n40",
    ]);
}

#[test]
fn the_one_column_beside_an_index_is_taken() {
    assert_all_read_as_short(&[
        "year,v\n2001,1.5\n2002,-2.25\n\n2004,3\n2005,0.125\n2009,40\n,\nTotal,42.375\n",
        "v;t\n1,5;0\n-2,25;1\n3;2\n0,125;3\n40;4",
        "0.0 1.5\n0.1 -2.25\n0.2 3\n0.3 0.125\n0.4 40",
        "19991225,1.5\n20000101,-2.25\n20000108,3\n20000115,0.125\n20000122,40",
        "2020-01-01 09:00,1.5\n2020-01-02 09:00,-2.25\n2020-01-05 09:00,3\n2020-01-06 09:00,0.125\n2020-01-07 09:00,40",
        "Rows:,5\n\ntime,\"level,\nmean\",note\ns,m,\n0,1.5,ok\n1,-2.25\n3,3,\"a,b\"\n7,0.125,\n8,40,fine",
        "name\tv\nal\t1.5\nbo b\t-2.25\ncy\t3\ndi\t0.125\ned\t40",
        "| k | v |\n|---|---|\n| 1 | 1.5 |\n| 2 | -2.25 |\n| 3 | 3 |\n| 4 | 0.125 |\n| 5 | 40 |",
        // R's write.csv, write.table and printed matrix.
        "\"\",\"x\"\n\"1\",1.5\n\"2\",-2.25\n\"3\",3\n\"4\",0.125\n\"5\",40",
        "\"x\"\n\"1\" 1.5\n\"2\" -2.25\n\"3\" 3\n\"4\" 0.125\n\"5\" 40",
        "     [,1]\n[1,]  1.5\n[2,] -2.25\n[3,] 3\n[4,] 0.125\n[5,] 40",
        // A pandas series, saved and printed.
        ",0\n0,1.5\n1,-2.25\n2,3\n3,0.125\n4,40",
        "0  1.500\n1 -2.250\n2  3.000\n3  0.125\n4 40.000\ndtype: float64",
    ]);
}

#[test]
fn thousands_separators_that_cannot_be_decimal_marks() {
    let texts = [
        "v\n\"1,234.5\"\n\"2,000,000\"",
        "1.234,5;2.000.000",
        "1\u{a0}234,5\t2\u{202f}000\u{202f}000",
        "1'234.5 2'000'000",
    ];
    for text in texts {
        assert_eq!(load(text, "").unwrap().values, [1234.5, 2e6], "{text}");
    }
    for text in ["t;v\n1;2.500\n2;1.234,5", "t\tv\n1\t2,500\n2\t1,234.5"] {
        assert_eq!(load(text, "").unwrap().values, [2500.0, 1234.5], "{text}");
    }
}

#[test]
fn encodings() {
    let text = "Année;Température °C\r\n1;1,5\r\n2;–2,25\r\n3;3\r\n4;0,125\r\n5;40\r\n";
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ] {
        assert_eq!(load(&bytes, "température °c").unwrap().values, SHORT);
        assert_eq!(load(&bytes, "Année").unwrap().values[4], 5.0);
    }
    let (cyrillic, ..) = encoding_rs::WINDOWS_1251.encode("время;температура\n1;7\n2;4\n");
    assert_eq!(load(cyrillic, "температура").unwrap().values, [7.0, 4.0]);
}

#[test]
fn a_bad_value_is_an_error_with_its_line() {
    assert_all_refused(&[
        ("t,v\n1,5.5\n2,\n3,4.5", "", "line 3: a value is missing"),
        ("t,v\n1,5.5\n2,4.5\n3,", "", "line 4: a value is missing"),
        ("date,v\n2020-01-01,\n2020-01-02,4\n2020-01-03,7", "", "line 2: a value is missing"),
        ("name,v\nal,\nbo,4\ncy,7", "", "line 2"),
        ("1\n2\n\n3\n4", "", "line 3: this blank line"),
        ("1\n\n2\n3\n4", "", "line 2: this blank line"),
        ("v\n1\n\"\"\n3", "", "line 3: a value is missing"),
        ("NA\n2\n3", "", "line 1: \"NA\" marks a missing"),
        ("1\r\n2\r\nNaN", "", "line 3: \"NaN\" marks a missing"),
        ("1\n#N/A\n3", "", "line 2: \"#N/A\" marks a missing"),
        ("#DIV/0!\n2\n3", "", "line 1"),
        ("inf\n2\n3", "", "line 1: \"inf\" is not finite"),
        ("1\n1e999", "", "line 2: \"1e999\" is not finite"),
        ("1\n1/0\n3", "", "line 2"),
        ("1.O5\n2\n3", "", "line 1: \"1.O5\" is not a number"),
        ("O.5\n2\n3", "", "line 1"),
        ("v\nabout 5\n2\n3", "", "line 2"),
        ("1\n2\nfive\n4", "", "line 3: \"five\""),
        ("t,v\n1,2.5\nt,v\n2,3.5\n3,1.5", "", "line 3"),
        ("(1+2j)\n(3-1j)", "", "is complex"),
        ("1,2,,4,5", "", "value 3, line 1: a value is missing"),
        ("1\t2\t\t4", "", "a value is missing"),
        ("[1, nan, 3]", "", "marks a missing"),
        ("t v\n0 1.5\n3.5\n4 4.5", "", "line 3: \"3.5\" has 1 cell"),
        ("t,v\n1,5\n2,5,5\n3,7\n4,1", "", "line 3: \"2,5,5\" has 3 cells"),
        ("1\n2\n\x1b[2J3\n4", "", r"\u{1b}[2J3"),
        ("a,b\n1,\"2\n3,4", "", "line 2: a quote opens"),
        ("", "", "no values"),
        ("t,v\n", "", "no numbers"),
    ]);
}

#[test]
fn text_with_two_readings_is_refused() {
    assert_all_refused(&[
        ("1,5", "", "decimal commas"),
        ("# made on Monday, by hand\n1,5\n2,5", "", "separate columns"),
        ("1,000,000", "", "thousands"),
        ("1,5, 2,5, 3,5", "", "decimal commas"),
        ("[1,5, 2,5, 3,5]", "", "decimal commas"),
        ("[1,5; 2,5]", "", "matrix or with decimal commas"),
        ("1,5\n2,7\n3,1", "", "separate columns, or have a decimal comma"),
        ("Title\n1700,5\n1701,11\n1702,16", "", "separate columns"),
        ("1,234.5\n2,345.6\n3,456.7", "", "thousands separator"),
        ("t,v\n1,\"1,234\"\n2,987", "", "decimal comma or a thousands separator"),
        ("t;v\n1;1.234\n2;9,5", "", "line 3: \"9,5\" does not agree with \"1.234\" on line 2"),
        ("[1 2; 3 4]", "", "matrix"),
        ("[[1, 2], [3, 4]]", "", "matrix"),
        ("[0. 1. 2. ... 7. 8. 9.]", "", "not printed"),
        ("[0. 1. 2. ...\n 7. 8. 9.]", "", "not printed"),
        ("[1, 2, 3", "", "no closing bracket"),
        ("[1, 2, 3] / 7", "", "follows the list"),
        ("[1, sqrt(2), 3]", "", "\"sqrt\" is not a number"),
        ("[1] 1 2 3\n[7] 7 8", "", "does not begin with [4]"),
        ("v =\n 1.0e+03 *\n 1.2\n 3.4", "", "scales"),
        ("tensor\n2\n2 2\n1\n0\n0\n1", "", "give tensor"),
        ("year,v\n2001,\n2002,", "", "give column"),
    ]);
}

#[test]
fn every_choice_leaves_a_notice() {
    let cases = [
        ("t,level\n1,5\n2,3\n3,9", "", "took column 2 \"level\""),
        ("five\n2\n3", "", "took line 1, \"five\", as a heading"),
        ("v\n\n2\n3", "", "blank line 2 as spacing"),
        ("1\n  \n2\n3", "", "first on line 2, as spacing"),
        ("1,2,3,", "", "empty end of the row"),
        ("year\n2001\n2002", "", "looks like an index"),
        ("1\n2\nend", "", "footer that begins on line 3"),
        ("1,5\n7\n3,25", "", "commas as decimal marks"),
        ("t;v\n1;1.234\n2;987", "", "not as a thousands separator"),
        ("t v\n1 5\n\n2 3\n3 9", "", "first on line 3, as spacing"),
        ("[1 2\n3 4]", "", "not as rows of 2 columns"),
        (
            "3\n-99.99\n4\n-99.99\n5",
            "",
            "in 2 of the entries, first in entry 2; use missing -99.99",
        ),
        ("3\n1\n4\n1\n9", "", "the sum of the others"),
    ];
    assert_all(&cases, |result, notice| {
        result.as_ref().is_ok_and(|loaded| says(&loaded.notices, notice))
    });
    for plain in ["1.5\n-99.5\n3\n", "1,2,3", "[1; 2; 3]", "7"] {
        assert_eq!(parse_vector(plain).unwrap().notices, [], "{plain}");
    }
}

#[test]
fn columns_are_listed_and_chosen() {
    let text = "t,Low,high\n1,4,9.5\n2,2,NA\n3,7,8.5\n";
    let error = refusal(load(text, ""), "2 \"Low\" (4 2 …), 3 \"high\"");
    assert_eq!(error.parameter(), Some("column"));
    for choice in ["2", "Low", " low "] {
        assert_eq!(load(text, choice).unwrap().values, [4.0, 2.0, 7.0]);
    }
    for choice in ["0", "4", "middle"] {
        let error = refusal(load(text, choice), "there is no column");
        assert_eq!(error.parameter(), Some("column"));
    }
    refusal(load(text, "high"), "line 3");
    refusal(load("v,v\n1,2\n4,3", "v"), "several columns are called");
    refusal(load("1 2 3", "2"), "one list");
    assert_eq!(load("1,5\n2,7\n3,1", "2").unwrap().values, [5.0, 7.0, 1.0]);
}

#[test]
fn a_row_longer_than_the_line_buffer_is_streamed() {
    let values: Vec<_> = (0..400_000).map(|i| f64::from(i) + 0.25).collect();
    let words: Vec<_> = values.iter().map(f64::to_string).collect();
    let with_commas = words.join(" ").replace('.', ",");
    for text in [words.join(","), words.join(" "), with_commas, format!("{values:?}")] {
        assert!(load(text, "").unwrap().values == values);
    }
}

#[test]
fn faults_past_the_sampled_lines_are_found() {
    let start: String = (0..3000).map(|i| format!("{i};{}.5\n", i % 7)).collect();
    for end in ["3000;", "3000;1;2", "3000;2,5", "3000"] {
        refusal(load(format!("{start}{end}\n"), ""), "line 3001");
    }
}
