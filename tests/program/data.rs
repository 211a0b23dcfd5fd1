//! Users' files, from the flag to the eigenvalue and back.

use super::*;

/// The matrix [[2, 0.5], [0.5, 2]].
const SMALLEST: f64 = 1.5;

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn the_same_data_gives_the_same_eigenvalue_in_any_form() {
    let desk = Desk::new();
    let forms = [
        b"2 0.5 2".to_vec(),
        b"[2; 1/2; 2.0D+00]".to_vec(),
        b"\"year\",\"x\"\r\n1990,2\r\n1991,0.5\r\n1992,2\r\n".to_vec(),
        b"Jahr;Gr\xf6\xdfe\r1990;2\r1991;0,5\r1992;2\r".to_vec(),
        utf16("# a comment\n2\n0.5\n2\n"),
    ];
    for form in forms {
        desk.write("v", &form);
        assert!(close(desk.eigenvalue("--vector v -m 2"), SMALLEST, 1e-12), "{form:?}");
    }
    assert!(desk.pipe("v", "solve --vector - -m 2").contains("1.50000"));
}

#[test]
fn values_past_the_last_whole_dimension_are_left_out_with_a_notice() {
    let outcome = Desk::new().run("solve --vector [2,0.5,2,9] -m 2");
    assert!(outcome.out.contains("1.50000") && outcome.err.contains("1 left out"));
}

#[test]
fn a_presets_paths_are_its_own_in_any_encoding() {
    let desk = Desk::new();
    desk.write("study/data/v.txt", "2 0.5 2");
    desk.write("study/p.ron", utf16("(vector: \"data/v.txt\", order: 2)"));
    assert!(close(desk.eigenvalue("study/p.ron"), SMALLEST, 1e-12));
    desk.write("config/presets/typo.ron", "(\n  ordre: 2)");
    desk.refuse("solve typo", "typo.ron: line 2: unknown field ordre");
}

#[test]
fn a_written_eigenvector_meets_the_definition_and_starts_a_run_at_its_end() {
    let desk = Desk::new();
    let eigenvalue = desk.eigenvalue("--eigenvector x.txt");
    let x: Vec<f64> = desk.read("x.txt").lines().map(|line| line.parse().unwrap()).collect();
    let term = |offset: usize| {
        let indices = [1, 5, 25, 125].map(|stride| offset / stride % 5);
        ((indices.iter().sum::<usize>() + 4) as f64).sin()
            * indices.iter().map(|&index| x[index]).product::<f64>()
    };
    assert!(close(x.iter().map(|entry| entry * entry).sum(), 1.0, 1e-14));
    assert!(close((0..625).map(term).sum(), eigenvalue, 1e-13));

    desk.succeed("solve --eigenvector x.npy");
    for file in ["x.txt", "x.npy"] {
        let result = desk.json(&format!("solve --initial {file}"));
        assert_eq!(
            (list(&result["starts"]).len(), number(&result["starts"][0]["iterations"])),
            (1, 0.0)
        );
    }
    desk.refuse("solve --vector x.txt --eigenvector x.txt", "replace the input");
}

#[test]
fn repeating_a_result_says_if_its_data_has_changed() {
    let desk = Desk::new();
    desk.write("v.txt", "2 0.5 2");
    desk.write("result.json", desk.succeed("solve --vector v.txt -m 2 --json"));
    assert_eq!(desk.run("solve result.json").err, "");
    desk.write("v.txt", "2 0.6 2");
    assert!(desk.run("solve result.json").err.contains("the data has changed"));
}

#[test]
fn bare_numbers_are_a_vector_unless_a_file_has_that_name() {
    let desk = Desk::new();
    assert!(close(desk.eigenvalue("--vector 2,0.5,2 -m 2"), SMALLEST, 1e-12));
    assert!(close(desk.eigenvalue("--vector -2,0.5,-2 -m 2"), -2.5, 1e-12));
    desk.write("2,0.5,2", "3 1 3");
    assert!(close(desk.eigenvalue("--vector 2,0.5,2 -m 2"), 2.0, 1e-12));
    desk.refuse("solve --vector 2020", "no such file");
}

#[test]
fn an_inline_vector_keeps_the_notices_that_its_file_would_get() {
    let (desk, values) = (Desk::new(), "[1,2,-999,3,4,-999,2,1,3]");
    desk.write("v", values);
    for source in ["v", values] {
        assert!(desk.run(&format!("solve --vector {source}")).err.contains("-999"));
    }
}

#[test]
fn a_new_file_keeps_the_presets_column_where_it_has_it() {
    let desk = Desk::new();
    desk.write("p.ron", "(vector: \"old.csv\", column: \"b\", m: 2)");
    desk.write("same.csv", "a,b,c\n7,2,1\n1,0.5,8\n4,2,3\n");
    desk.write("other.csv", "x\n2\n0.5\n2\n");
    for (file, column) in [("same.csv", "b".into()), ("other.csv", Value::Null)] {
        let result = desk.json(&format!("solve p.ron --vector {file}"));
        assert!(close(number(&result["best"]["eigenvalue"]), SMALLEST, 1e-12));
        assert_eq!(result["settings"]["column"], column);
    }
}

#[test]
fn a_preset_with_its_data_inside_needs_no_file() {
    for tensor in ["vector: \"v.csv\", column: \"b\", m: 2", "tensor: \"h.tns\""] {
        let (here, there) = (Desk::new(), Desk::new());
        here.write("v.csv", "a,b\n7,2\n1,0.5\n4,2\n");
        here.write("h.tns", "tensor\n2\n2 2\n2\n0.5\n0.5\n2\n");
        here.write("x.txt", "1 0");
        here.write("p.ron", format!("({tensor}, initial: \"x.txt\")"));
        there.write("p.ron", here.succeed("presets p.ron --with-data"));
        let expected = here.json("solve p.ron");
        drop(here);
        let result = there.json("solve p.ron");
        assert!(["starts", "data_hash"].iter().all(|key| result[key] == expected[key]));
    }
}

#[test]
fn a_preset_holds_the_values_of_a_pipe_but_never_names_their_temporary_copy() {
    let (desk, copy) = (Desk::new(), ".acsa-pipe-1/input");
    desk.write(copy, "[1, 2, 3, 5, 8]");
    desk.refuse(&format!("presets {copy}"), "save the data as a file");
    assert!(desk.succeed(&format!("presets {copy} --with-data")).contains("[1, 2, 3, 5, 8]"));
}

#[test]
fn the_printed_flags_fill_the_gaps() {
    let desk = Desk::new();
    desk.write("v.csv", "t,v\n1,2\n2,-99.99\n3,NA\n4,2\n5,2\n");
    let message = desk.run("solve --vector v.csv").err;
    let (_, remedies) = message.split_once("; use ").unwrap();
    let flags = remedies.split(", or").next().unwrap();
    // The matrix is then 3×3, with every entry 2.
    let largest = desk.eigenvalue(&format!("--vector v.csv -m 2 --target max {flags}"));
    assert!(close(largest, 6.0, 1e-12), "{flags}");
}

#[test]
fn a_large_entry_does_not_hide_the_others() {
    let desk = Desk::new();
    desk.write("h.csv", fixture("layouts/graded-matrix.csv"));
    let smallest = desk.eigenvalue("--tensor h.csv --method auto");
    assert!(close(smallest, -5.0, 1e-9), "{smallest}");
}

#[test]
fn both_parts_of_a_complex_series_come_from_one_pipe() {
    let desk = Desk::new();
    // The powers of i turn once in four samples.
    desk.write("v.csv", "re,im\n".to_owned() + &"1,0\n0,1\n-1,0\n0,-1\n".repeat(4));
    let output = desk.pipe("v.csv", "modes --vector - --imag im --rank 1 --json");
    let result: Value = serde_json::from_str(&output).unwrap();
    assert!(close(number(&result["modes"][0]["frequency"]), 0.25, 1e-9));
}
