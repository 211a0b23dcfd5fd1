//! The tour of docs/explorer.md at 80x24. Each step is a test, which takes the steps before it.

use super::pty::Pty;
use super::*;

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const LEFT: &str = "\x1b[D";
const RIGHT: &str = "\x1b[C";
const HOME: &str = "\x1b[H";
const SHIFT_TAB: &str = "\x1b[Z";

const STEPS: [fn(&mut Pty, &Desk); 10] =
    [the_run, one_step, eta, beta, dais_step, alpha_max, the_answer, the_map, saving, the_modes];

macro_rules! steps {
    ($($name:ident: $count:literal),+) => {
        $(#[test]
        fn $name() {
            let desk = Desk::new();
            let mut pty = Pty::spawn(&desk, &[PROGRAM]);
            STEPS[..$count].iter().for_each(|step| step(&mut pty, &desk));
            assert_eq!(pty.send("q").finish(), 0);
        })+
    };
}

steps!(step_1: 1, step_2: 2, step_3: 3, step_4: 4, step_5: 5, step_6: 6, step_7: 7, step_8: 8, step_9: 9, step_10: 10);

/// The mean number of iterations that the command line gives.
fn iterations(desk: &Desk, flags: &str) -> f64 {
    let result = desk.json(&format!("solve {flags}"));
    let starts = list(&result["starts"]);
    starts.iter().map(|start| number(&start["iterations"])).sum::<f64>() / starts.len() as f64
}

fn the_run(pty: &mut Pty, _: &Desk) {
    pty.until("λ = -8.846334").until("proved smallest").until("-3.920428").until("done 100/100");
}

fn one_step(pty: &mut Pty, _: &Desk) {
    pty.send("\t").until("Cayley curve").send(HOME).until("Start 0 ");
    pty.until("Armijo line").until("4 rejected").until("Accepted α = 0.1250");
}

fn eta(pty: &mut Pty, desk: &Desk) {
    let [before, after] = ["", "--eta 0.5"].map(|flags| iterations(desk, flags));
    assert!((0.7..0.9).contains(&(after / before)));
    pty.send(&DOWN.repeat(6)).until("▸η").send("i").until("f(x) - η α ‖g‖²").send(" ");
    pty.send("0.5\r")
        .until("8 rejected")
        .until(&format!("mean {after:.1} iterations (was {before:.1})"));
}

fn beta(pty: &mut Pty, desk: &Desk) {
    let [close, short] =
        ["--eta 0.5 --beta 0.9", "--eta 0.5 --beta 0.1"].map(|flags| iterations(desk, flags));
    assert!(short > 2.0 * close);
    pty.send(DOWN).send("0.9\r").until("48 rejected").until("(was 2");
    pty.send("0.1\r")
        .until("3 rejected")
        .until(&format!("mean {short:.1} iterations (was {close:.1})"));
    pty.send("uu").until("8 rejected");
}

fn dais_step(pty: &mut Pty, _: &Desk) {
    pty.send("nn").until("k = 2 of").until("ᾱ = 0.07779 (Dai)").until("1 rejected");
    pty.send("p").until("k = 1 of");
}

fn alpha_max(pty: &mut Pty, _: &Desk) {
    pty.send(&UP.repeat(7)).send(&LEFT.repeat(2)).send(&DOWN.repeat(2)).send("3\r");
    pty.until("f on the sphere").until("λ_0 = ").send("nnn").until("ᾱ = 7.862 (Dai)");
    pty.send(&DOWN.repeat(6)).send("1\r").until("binds").until("mean 1000.0 iterations");
}

fn the_answer(pty: &mut Pty, _: &Desk) {
    pty.send(SHIFT_TAB).until("No start converged").until("press a");
    pty.send("a").until("λ = 1.385797").until("proved smallest");
}

fn the_map(pty: &mut Pty, _: &Desk) {
    pty.send("o\r").until("λ = -8.846334").send("t").until("best: η = 0.5, β = 0.5");
    pty.until_screen(|screen| !screen.contains("working"));
    pty.send("y").until("Mean trials").send("y").until("Starts that found").send("yyy");
    pty.until("Mean iterations").send("\r").until("adopted η = 0.5 and β = 0.5");
}

fn saving(pty: &mut Pty, desk: &Desk) {
    pty.send("stuned\r").until("saved");
    assert_eq!(desk.json("solve tuned")["settings"]["eta"], 0.5);
}

fn the_modes(pty: &mut Pty, _: &Desk) {
    pty.send("obell\r").until("[Modes]").until("3 modes at rank 6").until("57.0");
    pty.send("]").until("Mode 1 alone");
    pty.send(LEFT).until("2 modes at rank 4").send("g").until("Residual");
    pty.send("ug")
        .until("3 modes at rank 6")
        .send("X")
        .send(&RIGHT.repeat(36))
        .until("frequencies from 8");
    pty.send("\r").until("1 mode at rank 2").until("frequency of 1");
}

#[test]
fn the_step_tab_shows_the_rows_of_the_trace_and_they_satisfy_the_armijo_rule() {
    for (target, sign) in [("min", 1.0), ("max", -1.0)] {
        let (desk, flags) = (Desk::new(), ["--eta", "0.3", "--beta", "0.6", "--target", target]);
        desk.succeed(&format!("solve {} --trace trace.csv", flags.join(" ")));
        let cell = |cell: &str| cell.parse().unwrap_or(f64::NAN);
        let trace = desk.read("trace.csv");
        let rows = trace.lines().filter(|row| row.starts_with("0,"));
        let rows: Vec<Vec<f64>> = rows.map(|row| row.split(',').map(cell).collect()).collect();
        assert!(rows.len() > 10);

        let mut pty = Pty::spawn(&desk, &[&[PROGRAM][..], &flags].concat());
        pty.until("done 100/100").send("\t").send(HOME).until("Start 0 ");
        for pair in rows.windows(2) {
            let [_, k, value, gradient, alpha, trials] = pair[0][..] else { panic!("{pair:?}") };
            let required = 0.3 * alpha * gradient * gradient;
            assert!(sign * (pair[1][2] - value) <= -required + 1e-14);

            let rejected = match trials - 1.0 {
                0.0 => "None rejected".into(),
                count => format!("{count} rejected"),
            };
            let expected = [
                (format!("λ_{k} = "), value, 1e-9),
                ("‖g‖ = ".into(), gradient, 1e-3),
                ("Accepted α = ".into(), alpha, 1e-3),
                ("ηα‖g‖² = ".into(), required, 1e-3),
            ];
            pty.until_screen(|screen| {
                let shown = |label: &str| {
                    screen.split_once(label)?.1.split([' ', ':']).next()?.parse().ok()
                };
                let agrees = |(label, exact, tolerance): &(String, f64, f64)| {
                    shown(label).is_some_and(|shown| close(shown, *exact, *tolerance))
                };
                screen.contains(&rejected) && expected.iter().all(agrees)
            });
            pty.send("n");
        }
        assert_eq!(pty.until("The start ends here").send("q").finish(), 0);
    }
}
