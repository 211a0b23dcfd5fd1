//! JSON fields, exit codes and stored files: what scripts depend on.

use std::process::Stdio;

use serde_json::json;

use super::*;

#[test]
fn solve_has_the_promised_fields_and_its_result_repeats_the_run() {
    let desk = Desk::new();
    let result = desk.json("solve --seed 3 --starts 40");
    let head =
        ["format", "order", "dimension", "kind", "target", "method"].map(|key| result[key].clone());
    assert_eq!(json!(head), json!([1, 4, 5, "z", "min", "acsa"]));
    let (best, starts) = (&result["best"], list(&result["starts"]));
    assert!(
        close(number(&best["eigenvalue"]), -8.846334727, 1e-9) && number(&best["residual"]) <= 1e-8
    );
    assert_eq!((&best["type"], &best["rate"]["kind"]), (&json!("min"), &json!("linear")));
    assert_eq!(starts[number(&best["start"]) as usize]["eigenvalue"], best["eigenvalue"]);
    assert!(
        starts.iter().all(|start| start["status"] == "converged" && start["iterations"].is_u64())
    );
    assert_eq!(
        list(&result["eigenvalues"]).iter().map(|found| number(&found["count"])).sum::<f64>(),
        40.0
    );

    desk.write("result.json", result.to_string());
    assert_eq!(timeless(desk.json("solve result.json")), timeless(result));
}

#[test]
fn without_a_converged_start_there_is_no_eigenvalue_and_the_code_is_1() {
    let outcome = Desk::new().run("solve --max-iter 1 --json");
    let result: Value = serde_json::from_str(&outcome.out).unwrap();
    assert_eq!(
        (outcome.code, &result["best"], &result["eigenvalues"]),
        (1, &Value::Null, &json!([]))
    );
    assert_eq!(list(&result["starts"]).len(), 100);
    assert!(
        list(&result["starts"])
            .iter()
            .all(|start| start["status"] == "max_iter" && start["eigenvalue"].is_null())
    );
}

#[test]
fn bad_input_gets_its_cause_and_code_2() {
    let desk = Desk::new();
    desk.write("two.csv", "7,2\n1,0.5\n4,2\n");
    desk.write("skew.tns", "tensor\n2\n2 2\n1\n2\n3\n4\n");
    let cases = [
        ("solve --eta 0.6", "eta must be in (0, 0.5], not 0.6"),
        ("solve --beta nan", "beta must be in (0, 1)"),
        ("solve --alpha-max 0.5", "at least 1"),
        ("solve -n 0", "dimension must be"),
        ("solve -n -3", "dimension must be"),
        ("solve -m 3 --kind h", "even order"),
        ("solve -m 64 -n 1e6", "overflow"),
        ("solve -m 30 -n 1e9", "GB"),
        ("solve --vector [1e307,1e307,1e307] -m 2", "overflow"),
        ("solve --method power -n 1e4", "use --method lbfgs"),
        ("solve --dense -n 1000", "leave out --dense"),
        ("solve --shard 3/2", "I/N"),
        ("solve --tensor skew.tns", "entry (2,1) is 2.0 but entry (1,2) is 3.0"),
        ("solve --vector [1,2,3] -n 2", "need 5 values"),
        ("solve --initial [1,2]", "n is 5"),
        ("solve --eigenvector no/such/x.txt", "no/such"),
        ("solve nothing", "no preset is named nothing"),
        ("spectrum --family random -n 13", "797161"),
        ("sweep --vary eta --values 0:1:3", "eta must be"),
        ("slove", "did you mean `acsa solve`?"),
        ("spectrun --json", "did you mean `acsa spectrum`?"),
        ("solve --vector two.csv", "give --column"),
        ("solve --initial two.csv", "give --initial a file of one series"),
        ("solve --skip 1", "skip needs a file"),
        ("solve --symmetrize fill", "symmetrize needs a tensor file"),
        ("solve --formula k --family sin", "give family or formula"),
        ("solve --formula 1/k", "at k = 0"),
        ("solve --formula 1/k -m 30 -n 1e9", "GB"),
        ("solve --vector [sqrt(2),1,3]", "give --formula"),
        ("solve --vector 1/(k+1)", "give --formula"),
        ("sweep", "alpha-max  The "),
        ("sweep --vary t", "a formula with t"),
        ("sweep --vary eta --by eta", "not eta twice"),
        (
            "sweep --vary eta --values 0.1:0.5:101 --by beta --by-values 0.1:0.9:100",
            "at most 10000",
        ),
        ("", "acsa solve"),
    ];
    for (line, cause) in cases {
        desk.refuse(line, cause);
    }
}

#[test]
fn a_result_is_laid_out_as_serde_json_would() {
    for flags in ["--starts 3", "--starts 3 --max-iter 1", "--starts 1 --shard 2/2"] {
        let text = Desk::new().run(&format!("solve {flags} --json")).out;
        assert_eq!(text, format!("{:#}\n", serde_json::from_str::<Value>(&text).unwrap()));
    }
}

#[test]
fn the_usual_other_spellings_work() {
    let desk = Desk::new();
    let expected = timeless(desk.json("solve -m 6 -n 3"));
    for flags in ["--m 6 --n 3", "sin -m 6 -n 3", "--family sine -m 6 -n 3"] {
        assert_eq!(timeless(desk.json(&format!("solve {flags}"))), expected);
    }
}

#[test]
fn the_program_runs_inside_another_and_returns_its_code() {
    let code = |line: &str| acsa::main_with(line.split(' ').map(Into::into).collect());
    let lines =
        ["acsa --version", "acsa solve --no-such-flag", "acsa solve --starts 1 --max-iter 1"];
    assert_eq!(lines.map(code), [0, 2, 1]);
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let desk = Desk::new();
    for line in ["solve --starts 3000 --json", "sweep --vary beta --csv", "completions bash", "man"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk
            .command(PROGRAM)
            .args(line.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

#[test]
fn completions_and_the_man_page_name_the_flags() {
    let desk = Desk::new();
    assert!(desk.succeed("completions zsh").contains("--alpha-max"));
    assert!(desk.succeed("man solve").contains(r"\-\-alpha\-max"));
}

/// These files are frozen. A new format version adds its own, and keeps these passing.
#[test]
fn a_preset_and_a_result_of_format_1_open_whole() {
    let desk = Desk::new();
    desk.write("old.ron", fixture("format-1/preset.ron"));
    desk.write("old.json", fixture("format-1/result.json"));
    let stored: Value = serde_json::from_str(&desk.read("old.json")).unwrap();
    assert_eq!(desk.json("merge old.json"), stored);
    for file in ["old.ron", "old.json"] {
        let result = desk.json(&format!("solve {file}"));
        assert_eq!(
            (&result["settings"], &result["data_hash"]),
            (&stored["settings"], &stored["data_hash"])
        );
        // H x⁴ = 6 x₁⁴ + 2 x₂⁴.
        assert!(close(number(&result["best"]["eigenvalue"]), 6.0, 1e-12));
    }
    assert!(desk.succeed("presets old.ron").contains("A diagonal tensor"));
}
