//! Beside "proved", the true extreme lies within the last printed digit or the printed ±.

use acsa::Kind;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

use super::truth::{Case, cases};
use super::*;

/// The interval that a printed number claims: its ±, or one unit of its last digit either way.
fn claim(printed: &str) -> [f64; 2] {
    let parse = |text: &str| text.trim().parse::<f64>().expect(printed);
    let (value, radius) = match printed.trim().split_once('±') {
        Some((value, radius)) => (parse(value), parse(radius)),
        None if printed.trim() == "0" => (0.0, 0.0),
        None => {
            let (mantissa, exponent) = printed.trim().split_once('e').unwrap_or((printed, "0"));
            let decimals = mantissa.trim().split('.').nth(1).map_or(0, str::len);
            (parse(printed), 10_f64.powf(parse(exponent) - decimals as f64))
        }
    };
    [value - radius, value + radius]
}

/// The rest of the first line that has `label`.
fn after<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    text.split_once(label)?.1.lines().next()
}

/// The first cell of the row below a table's `header`, or the second if `skip` is 1.
fn first_row<'a>(text: &'a str, header: &str, skip: usize) -> &'a str {
    let row = text.split_once(header).expect(text).1.lines().nth(1);
    let mut cells = row.expect(text).split("  ").filter(|cell| !cell.is_empty());
    cells.nth(skip).expect(text)
}

/// A true extreme eigenvalue, and a bound on the error of that figure.
#[derive(Clone, Copy, Debug)]
struct Truth(f64, f64);

impl Truth {
    #[track_caller]
    fn assert_in(self, [low, high]: [f64; 2], context: &str) {
        let Self(truth, error) = self;
        assert!(low - error <= truth && truth <= high + error, "{self:?}: {context}");
    }

    /// Checks the text and the JSON of `solve` or `merge`, and returns whether they say "proved".
    fn check_report(self, desk: &Desk, line: &str) -> bool {
        let text = desk.run(line).out;
        let result: Value = serde_json::from_str(&desk.run(&format!("{line} --json")).out).unwrap();
        let extreme = &result["extreme"];
        let context = format!("acsa {line}\n{text}");
        let is_proved = after(&text, "extreme    ").is_some_and(|rest| rest.starts_with("proved"));
        assert_eq!(is_proved, extreme["proved"] == true, "{context}");
        if !extreme.is_null() {
            let bounds = ["lower_bound", "upper_bound"].map(|end| number(&extreme[end]));
            assert!(bounds[0] <= bounds[1], "{context}");
            self.assert_in(bounds, &context);
        }
        if is_proved {
            self.assert_in(claim(after(&text, "  λ ").unwrap()), &context);
            self.assert_in(claim(first_row(&text, "\n  eigenvalue", 0)), &context);
            let [value, error] =
                ["eigenvalue", "uncertainty"].map(|key| number(&result["best"][key]));
            self.assert_in([value - error, value + error], &context);
        } else if let Some(interval) = after(&text, "est is in ") {
            self.assert_in(serde_json::from_str(interval).unwrap(), &context);
        }
        is_proved
    }

    /// Checks the same run as a sweep of one point, and as a comparison of one method.
    fn check_studies(self, desk: &Desk, flags: &str, order: usize) {
        let line = format!("sweep {flags} --vary m --values {order}");
        let text = desk.run(&line).out;
        if text.contains(" yes ") {
            self.assert_in(
                claim(first_row(&text, "  proved  ", 1)),
                &format!("acsa {line}\n{text}"),
            );
        }
        let line = format!("compare {flags} --methods auto");
        let text = desk.run(&line).out;
        if let Some(verdict) = after(&text, "λ = ") {
            let (value, _) = verdict.split_once(", proved").unwrap();
            self.assert_in(claim(value), &format!("acsa {line}\n{text}"));
        }
    }
}

/// Writes the result of each shard, and returns the line that merges them and whether any is proved.
fn run_shards(desk: &Desk, flags: &str, count: usize) -> (String, bool) {
    let mut line = "merge".to_owned();
    let mut any_proved = false;
    for index in 1..=count {
        let result = desk.run(&format!("solve {flags} --shard {index}/{count} --json")).out;
        any_proved |= result.contains("\"proved\": true");
        desk.write(&format!("{index}.json"), result);
        line += &format!(" {index}.json");
    }
    (line, any_proved)
}

#[test]
fn no_digit_is_printed_that_the_interval_leaves_open() {
    let hilbert = Vec::from_iter((1..24).map(|k| 1.0 / f64::from(k)));
    let smallest = Case::new(2, &hilbert, Kind::Z).unwrap().eigenvalues[0];
    let at_second_eigenvector = "--family hilbert -m 2 -n 12 --initial=\
        -8.344254194175535e-07,8.278561685337429e-05,-0.0020137595714340493,0.02075156978473812,\
        -0.11070469354702805,0.330575699172324,-0.545124712056046,0.3918466414107642,\
        0.15545191195917013,-0.5137628316952513,0.36224809975141753,-0.08935052452532238";
    let desk = Desk::new();
    for (flags, order, truth) in [
        ("--vector 9,0,0,0,9.00000008 --target max --starts 1", 4, Truth(9.00000008, 0.0)),
        (
            "--formula cos(2.39*k)+1.0005*cos((pi-2.39)*k) -n 4 -m 6 --target max --method auto --tol 1e-3",
            6,
            Truth(9.2305227, 5e-8),
        ),
        ("--formula 1-0^k*1e-11 -n 10", 4, Truth(-8.1002437e-12, 5e-20)),
        (at_second_eigenvector, 2, Truth(smallest, 1e-30)),
    ] {
        truth.check_report(&desk, &format!("solve {flags}"));
        truth.check_studies(&desk, &format!("{flags} --prove always"), order);
    }
    assert!(desk.succeed("solve").contains("-8.846334727\n  extreme    proved smallest"));
}

#[test]
fn a_spectrum_says_what_its_zero_stands_for() {
    // The tensor of ones, less 2 in its first entry, also has an eigenvalue near -1.956.
    let text = Desk::new().succeed("spectrum --formula 1-2*0^k -n 30 -m 16");
    let radius = after(&text, "stands for every eigenvalue within ±").expect(&text);
    let radius: f64 = radius.split(". ").next().unwrap().parse().unwrap();
    assert!(radius > 1.956 || text.contains("-1.956"), "{text}");
    assert!(!text.contains("None is missing"), "{text}");
}

#[test]
fn a_merge_keeps_the_proof_that_one_shard_has() {
    let desk = Desk::new();
    let flags = "--family vandermonde -n 100 --target max --starts 2 --seed 2";
    let (line, any_proved) = run_shards(&desk, flags, 2);
    // Proposition 1 of the paper.
    assert!(any_proved && Truth(101347.4804197866, 1e-8).check_report(&desk, &line));
}

#[test]
fn every_combination_of_options_prints_only_what_is_true() {
    let count = std::env::var("ACSA_CASES").map_or(200, |text| text.parse().unwrap());
    let desk = Desk::new();
    let mut random = Generator::seed_from_u64(19);
    let mut proofs = 0;
    for case in cases(19, count) {
        let entries = Vec::from_iter(case.vector.iter().map(|entry| format!("{entry:e}")));
        let order = case.order;
        let kind = case.kind;
        let seed = random.random_range(0..1000);
        let mut flags =
            format!("--vector={} -m {order} --kind {kind} --seed {seed}", entries.join(","));
        for (flag, values) in [
            ("target", &["min", "max"][..]),
            ("method", &["acsa", "lbfgs", "power", "han", "auto", "auto"]),
            ("stop", &["residual", "paper"]),
            ("tol", &["1e-3", "1e-5", "1e-8", "1e-13"]),
            ("init", &["random", "guided"]),
            ("prove", &["auto", "auto", "always", "always", "never"]),
            ("dense", &["false", "true"]),
            // With few starts the extreme is often missed, which is when a false proof shows.
            ("starts", &["1", "2", "3", "12"]),
        ] {
            flags += &format!(" --{flag}={}", values.choose(&mut random).unwrap());
        }
        let line = format!("solve {flags}");
        let Outcome { code, err, .. } = desk.run(&line);
        if code == 2 {
            assert!(order % 2 == 1, "acsa {line}: {err}");
            continue;
        }
        let extreme = match flags.contains("target=min") {
            true => case.eigenvalues[0],
            false => *case.eigenvalues.last().unwrap(),
        };
        let truth = Truth(extreme, case.accuracy(extreme));
        proofs += usize::from(truth.check_report(&desk, &line));
        truth.check_studies(&desk, &flags, order);
        let (merge, any_proved) = run_shards(&desk, &flags, random.random_range(1..=3));
        assert!(truth.check_report(&desk, &merge) || !any_proved, "acsa {line}");
    }
    assert!(proofs > count / 4, "{proofs}");
}

#[test]
fn a_certificate_adds_up_to_the_form_that_it_states() {
    let desk = Desk::new();
    let hilbert: fn(usize) -> f64 = |k| 1.0 / (k + 1) as f64;
    for (line, entry, [shift, sign]) in [
        ("check --formula 1/(k+1)", hilbert, [0.0, 1.0]),
        // The largest eigenvalue of the tensor of ones is n^(m/2).
        ("solve --formula 1 --target max", |_| 1.0, [9.0, -1.0]),
    ] {
        let outcome = desk.run(&format!("{line} -n 3 --certificate c.json"));
        let stated: Value = serde_json::from_str(&desk.read("c.json")).unwrap();
        assert!(outcome.code == 0 && outcome.err.is_empty(), "{}", outcome.err);
        assert!(close(number(&stated["shift"]), shift, 1e-12) && stated["sign"] == sign);
        // A unit vector, so that the level does not matter.
        let x = [2.0 / 7.0, -3.0 / 7.0, 6.0 / 7.0];
        let term = |at: usize| {
            let indices = [1, 3, 9, 27].map(|stride| at / stride % 3);
            entry(indices.iter().sum()) * indices.iter().map(|&i| x[i]).product::<f64>()
        };
        let monomial =
            |indices| list(indices).iter().map(|i| x[number(i) as usize]).product::<f64>();
        let square = |row| {
            let terms = list(row).iter().zip(list(&stated["monomials"]));
            terms.map(|(c, m)| number(c) * monomial(m)).sum::<f64>().powi(2)
        };
        let squares: f64 = list(&stated["squares"]).iter().map(square).sum();
        assert!(close(squares, sign * ((0..81).map(term).sum::<f64>() - shift), 1e-9));
    }
    // Example 1 is not semidefinite, and this start ends at a local minimum.
    assert!(desk.run("check --certificate c.json").err.contains("not a sum of squares"));
    let local = desk.run("solve --initial=-0.18,0.48,0.7,0.27,-0.41 --certificate c.json");
    assert!(
        local.err.contains("only a weaker bound")
            && local.out.contains("a better eigenvalue exists")
    );
    desk.refuse("solve -m 3 --certificate c.json", "even order");
    desk.refuse("check -n 1e4 --certificate c.json", "leave out --certificate");
}

#[test]
fn a_further_bound_is_advised_only_where_there_is_one() {
    let desk = Desk::new();
    let line = "solve --family random -n 16 --method lbfgs";
    let text = desk.succeed(line);
    assert!(
        text.contains("may prove it, in about") && text.contains("use --prove always"),
        "{text}"
    );
    assert!(desk.succeed(&format!("{line} --prove always")).contains("proved smallest"));
    let large = desk.succeed("solve --family random -m 8 -n 2000 --method auto --starts 2");
    assert!(large.contains("no proof is in reach\n"), "{large}");
}

#[test]
fn the_headline_is_the_bound_of_a_point_that_beats_every_start() {
    let desk = Desk::new();
    let text = desk.succeed("solve --formula 1-2*exp(-100*k^2) -m 10 -n 1000 --starts 3");
    let headline = after(&text, "  λ ").unwrap().trim();
    assert!(headline.starts_with("≤ -1.9") && text.contains("use --method auto"), "{text}");
    let text = desk.succeed("solve --formula 1 -m 16 -n 200 --method auto --starts 2");
    assert!(text.contains("double precision cannot resolve"), "{text}");
}
