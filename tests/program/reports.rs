//! What every report says, and the spectrum's and the trace's own forms.

use serde_json::json;

use super::*;

#[test]
fn every_report_says_what_was_read_and_by_which_version() {
    let desk = Desk::new();
    desk.write("v.csv", "a,b\n7,2.5\n1,0.5\n4,2\n3,9\n");
    desk.write("r.json", desk.succeed("solve --vector v.csv --column b -m 2 --json"));
    let studies = ["solve", "compare", "sweep --vary eta", "check", "spectrum", "modes"];
    let lines = studies.map(|command| format!("{command} --vector v.csv --column b -m 2"));
    for line in lines.iter().map(String::as_str).chain(["merge r.json"]) {
        let (text, result) = (desk.succeed(line), desk.json(line));
        let data = &result["data"];
        assert!(text.contains("Data: 4 values") && text.contains("first 2.5, last 9"), "{text}");
        assert_eq!(json!([data["count"], data["first"], data["last"]]), json!([4, 2.5, 9.0]));
        assert_eq!(result["version"], env!("CARGO_PKG_VERSION"));
    }
    assert!(desk.run(&format!("{} --csv", lines[1])).err.contains("first 2.5"));
}

#[test]
fn remedies_are_flags_in_tables_and_json_too() {
    let desk = Desk::new();
    let sweep = "sweep --method han --vary m --values 3,4";
    let refusals = [
        desk.succeed(sweep),
        desk.succeed(&format!("{sweep} --csv")),
        desk.json(sweep)["points"][0]["refusal"].to_string(),
        desk.json("compare -m 3 --methods han,auto")["methods"][0]["refusal"].to_string(),
    ];
    assert!(refusals.iter().all(|text| text.contains("use --method")), "{refusals:?}");
    for line in ["solve --max-iter 1", "sweep --vary eta --max-iter 1"] {
        assert!(desk.run(line).err.contains("no start converged; use --method auto"));
    }
}

#[test]
fn solve_says_proved_or_gives_an_interval_that_encloses_and_advises_auto() {
    let desk = Desk::new();
    let proved = desk.succeed("solve hilbert");
    assert!(proved.contains("proved largest") && !proved.contains("--method"), "{proved}");
    assert!(desk.succeed("solve").contains("-8.846334727\n"));
    assert!(desk.json("solve hilbert --prove never")["extreme"].is_null());

    let (text, result) =
        (desk.succeed("solve noise --starts 5"), desk.json("solve noise --starts 5"));
    let interval = text.split("the largest is in ").nth(1).unwrap().lines().next().unwrap();
    let (shown, extreme) =
        (serde_json::from_str::<[f64; 2]>(interval).unwrap(), &result["extreme"]);
    assert!(
        shown[0] <= number(&extreme["lower_bound"]) && number(&extreme["upper_bound"]) <= shown[1]
    );
    assert!(extreme["proved"] == false && text.contains(extreme["evidence"].as_str().unwrap()));
    assert!(text.contains("use --method auto"));
}

#[test]
fn compare_lets_auto_take_an_odd_order_that_the_others_refuse() {
    let result =
        Desk::new().json("compare --formula 1 -m 3 -n 4 --kind h --target max --methods acsa,auto");
    assert!(result["methods"][0]["refusal"].is_string());
    // The tensor of ones has n^(m-1).
    assert!(close(number(&result["methods"][1]["eigenvalues"][0]["eigenvalue"]), 16.0, 1e-9));
}

#[test]
fn the_text_spectrum_has_each_eigenvalue_once() {
    // -Σ (xᵢ - xⱼ)⁴ over i < j, whose eigenvalues Cui, Dai and Nie list.
    let entry = |offset: usize| {
        let indices = [1, 6, 36, 216].map(|stride| offset / stride % 6);
        let term = |i, j| {
            indices.iter().map(|&at| i32::from(at == i) - i32::from(at == j)).product::<i32>()
        };
        let sum: i32 =
            (0..6).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| term(i, j)).sum();
        format!("{}\n", -sum)
    };
    let desk = Desk::new();
    desk.write(
        "a.tns",
        "tensor\n4\n6 6 6 6\n".to_owned() + &(0..1296).map(entry).collect::<String>(),
    );
    let text = desk.succeed("spectrum --tensor a.tns");
    let row = |line: &str| {
        let mut words = line.split_whitespace();
        Some((words.next()?.parse::<f64>().ok()?, words.next()?.parse::<usize>().ok()?))
    };
    let (values, counts): (Vec<_>, Vec<_>) = text.lines().filter_map(row).unzip();
    assert_eq!(values, [-7.2, -6.0, -4.5, -4.0, 0.0], "{text}");
    let result = desk.json("spectrum --tensor a.tns");
    assert_eq!(list(&result["eigenpairs"]).len(), counts.iter().sum::<usize>());
    assert!(result["rank"].is_null() && result.get("complex_eigenpairs").is_none());
}

#[test]
fn a_spectrum_gives_its_rank_and_on_request_its_complex_pairs() {
    let desk = Desk::new();
    let low_rank = desk.json("spectrum -n 100");
    assert_eq!(
        json!([low_rank["rank"], low_rank["complete"], low_rank["expected"]]),
        json!([2, true, 4])
    );

    // H x² = (2 x₁x₂ - x₂², x₁² - 2 x₁x₂), which has 4 H-eigenpairs.
    let line = "spectrum --vector 0,1,-1,0 -m 3 --kind h --complex";
    let result = desk.json(line);
    let complex = |parts: &Value| num_complex::Complex64::new(number(&parts[0]), number(&parts[1]));
    let pairs = list(&result["complex_eigenpairs"]);
    for pair in pairs {
        let [value, x, y] =
            [&pair["eigenvalue"], &pair["eigenvector"][0], &pair["eigenvector"][1]].map(complex);
        let residual = [2.0 * x * y - y * y - value * x * x, x * x - 2.0 * x * y - value * y * y];
        assert!(residual.iter().all(|entry| entry.norm() < 1e-10) && x.norm() + y.norm() > 0.5);
    }
    assert!(
        pairs.len() == 4 && pairs.iter().any(|pair| complex(&pair["eigenvalue"]).im.abs() > 0.1)
    );
    assert!(desk.succeed(line).contains("4 complex eigenpairs"));
}

#[test]
fn a_trace_has_every_iteration_in_order_and_its_rows_obey_the_armijo_rule() {
    let desk = Desk::new();
    // These starts creep towards 0 for thousands of iterations.
    let creeping = "--family hilbert -n 6 --starts 5 --max-iter 2500";
    for (flags, sign) in [(creeping, 1.0), ("--target max --stop paper --starts 30", -1.0)] {
        let run = |threads| {
            let outcome = desk
                .run(&format!("solve {flags} --eta 0.3 --threads {threads} --trace t.csv --json"));
            (serde_json::from_str::<Value>(&outcome.out).unwrap(), desk.read("t.csv"))
        };
        let (result, csv) = run(3);
        assert!(csv == run(1).1 && csv.starts_with("start,k,value,gradient_norm,alpha,trials\n"));
        let row =
            |line: &str| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
        let rows: Vec<Vec<f64>> = csv.lines().skip(1).map(row).collect();
        let starts: Vec<_> = rows.chunk_by(|a, b| a[0] == b[0]).collect();
        assert_eq!(starts.len(), list(&result["starts"]).len());
        assert!(flags != creeping || starts.iter().any(|rows| rows.len() > 2048));
        for (rows, start) in starts.iter().zip(list(&result["starts"])) {
            let last = &rows[rows.len() - 1];
            assert_eq!([last[0], last[1]], [number(&start["start"]), number(&start["iterations"])]);
            assert!(last.len() == 6 && last[4].is_nan() && last[5].is_nan());
            for (k, pair) in rows.windows(2).enumerate() {
                let [_, at, value, gradient, alpha, trials] = pair[0][..] else {
                    panic!("{pair:?}")
                };
                let gain = sign * (value - pair[1][2]);
                assert!(at == k as f64 && trials >= 1.0);
                assert!(gain >= 0.3 * alpha * gradient * gradient - 1e-13, "{pair:?}");
            }
        }
    }
}
