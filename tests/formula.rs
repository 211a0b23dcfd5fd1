//! Formulas, through the public API.

use std::f64::consts::{E, PI};

use acsa::{Formula, Reason};

fn values(text: &str, order: usize, dimension: usize, t: f64) -> Vec<f64> {
    let formula = Formula::parse(text).unwrap();
    formula.values(order, dimension, t).unwrap()
}

#[test]
fn operators_bind_as_in_mathematics() {
    // At k = 3, with m = 2, n = 4 and t = 1/2.
    for (text, expected) in [
        ("-k^2", -9.0),
        ("2^3^2", 512.0),
        ("2**k", 8.0),
        ("1/2", 0.5),
        ("16/(k+1)/2 - 1 - 1", 0.0),
        ("1e-3 + .5E+1", 5.001),
        ("(-1)^k", -1.0),
        ("2^-k", 0.125),
        ("2^-k*4", 0.5),
        ("log(e) + pi", 1.0 + PI),
        ("exp(1)", E),
        ("len*100 + m*10 + n + t", 724.5),
        ("(k == 3) + (k < 3) + (k >= 3) + (k != 3)", 2.0),
        ("k > 0 && k <= 5 ? 6/k : 7", 2.0),
        ("(k-4) % 3 + mod(k, -2) + 7 mod 4", 4.0),
        ("k! + factorial(4) + gamma(5)", 54.0),
        ("max(1, min(k, max(2, 0)))", 2.0),
        ("sign(0) + sign(-k)", -1.0),
        ("binomial(10, k) + binomial(k, 5) + binomial(t, 2)", 119.875),
    ] {
        assert_eq!(values(text, 2, 4, 0.5)[3], expected, "{text}");
    }
}

#[test]
fn long_vectors_match_their_definition() {
    let text = "0.7*exp(-1*k/len)*cos(1.1*k + 1) + 1/sqrt(k+1) + sin(k^2)";
    let found = values(text, 4, 10_000, 0.0);
    assert_eq!(found.len(), 39_997);
    for (k, value) in (0..).map(f64::from).zip(found) {
        let wave = 0.7 * (-k / 39_997.0).exp() * (1.1 * k + 1.0).cos();
        let expected = wave + 1.0 / (k + 1.0).sqrt() + (k * k).sin();
        assert!((value - expected).abs() < 1e-15, "k = {k}");
    }
}

#[test]
fn a_part_may_overflow() {
    assert_eq!(values("1/2^k + 1/k!", 2, 1000, 0.0)[1998], 0.0);
}

#[test]
fn large_binomials_follow_their_recurrence() {
    for x in [-2.0, -0.5, 0.5, 1000.0] {
        let found = values("binomial(t, k)", 2, 500, x);
        for (k, pair) in (0..).map(f64::from).zip(found.windows(2)) {
            let next = pair[0] / (k + 1.0) * (x - k);
            assert!((pair[1] / next - 1.0).abs() < 1e-10, "C({x}, {k})");
        }
    }
}

#[test]
fn horners_form_may_have_64_brackets() {
    let horner = "1+k*(".repeat(64) + "1" + &")".repeat(64);
    let sums = [1.0, 65.0, 2f64.powi(65) - 1.0];
    assert_eq!(values(&horner, 2, 2, 0.0), sums);
}

#[test]
fn the_advice_for_a_double_factorial_gives_it() {
    let error = Formula::parse("k!!").unwrap_err();
    let advice = error.message().split(" as ").nth(1).unwrap();
    let found = values(advice.split(", or").next().unwrap(), 6, 2, 0.0);
    for (found, exact) in found.iter().zip([1.0, 1.0, 2.0, 3.0, 8.0, 15.0, 48.0]) {
        assert!((found / exact - 1.0).abs() < 1e-14, "{found}");
    }
    let others = values("[(3!)!, 3!!=6, !!5]", 2, 2, 0.0);
    assert_eq!(others, [720.0, 0.0, 1.0]);
}

#[test]
fn a_list_has_its_own_length() {
    let list = Formula::parse(" [t, max(k, 0), len, 1e-1] ").unwrap();
    assert_eq!((list.fixed_len(), list.uses_t()), (Some(4), true));
    assert_eq!(list.values(3, 2, 9.0).unwrap(), [9.0, 1.0, 4.0, 0.1]);
    let single = Formula::parse("tan(k) + sqrt(2)").unwrap();
    assert_eq!((single.fixed_len(), single.uses_t()), (None, false));
}

#[test]
fn a_fault_is_pointed_at() {
    let deep = "(".repeat(5000) + "k";
    let signs = "-".repeat(5000) + "k";
    let long = "k+".repeat(5000) + "k";
    for (text, offset, cause) in [
        ("", 0, "a value is missing"),
        ("1/(k+1", 2, "\"1/▸(k+1\": this ( is never closed"),
        ("2k", 1, "* is missing"),
        ("k(k+1)", 0, "* is missing after k"),
        ("1/(j+1)", 3, "\"j\" is none of k"),
        ("k < 0 ? sine(k) : 1", 8, "no function \"sine\""),
        ("log(k, 2)", 0, "one argument"),
        ("1 + min(k)", 4, "two arguments"),
        ("sin()", 0, "one argument"),
        ("0 < k <= 5", 6, "do not chain"),
        ("v = k", 2, "right-hand side"),
        ("0,5*k", 1, "decimals have a point"),
        ("\u{a0}[1, π]", 5, "\"π\" is out of place"),
        ("k\x1b", 1, r"\u{1b}"),
        ("1e999", 0, "beyond"),
        ("[1, , 3]", 4, "a value is missing"),
        ("[1, 2", 0, "never closed"),
        ("[1, 2]/3", 6, "follow a list"),
        (&deep, 64, "64 levels"),
        (&signs, 512, "512 operators"),
        ("1/k!!", 3, "double factorial"),
        ("(k+1)! !", 5, "double factorial"),
        (&long, 10_000, "10000 characters"),
    ] {
        let error = Formula::parse(text).unwrap_err();
        assert!(error.message().contains(cause), "{cause} in {error}");
        assert_eq!(error.reason(), Some(&Reason::Syntax { offset }), "{error}");
        assert_eq!(error.parameter(), Some("formula"));
    }
}

#[test]
fn the_first_value_that_is_not_finite_is_named() {
    for (text, index) in [
        ("1/k", 0),
        ("sqrt(9000 - k)", 9001),
        ("max(0, log(5 - k))", 6),
        ("sqrt(2 - k) > 0", 3),
        ("2^k", 1024),
        ("[1, 1/0]", 1),
    ] {
        let error = Formula::parse(text).unwrap().values(4, 9000, 0.0);
        let error = error.unwrap_err();
        assert_eq!(error.reason(), Some(&Reason::NotFinite { index }));
        assert!(error.message().contains(&format!("k = {index};")));
    }
}
