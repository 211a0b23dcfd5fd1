//! The explorer and the progress bar on a pseudo-terminal.

use rustix::process::Signal;

use super::pty::Pty;
use super::*;

/// From the first field down to `kind`.
const TO_KIND: &str = "jjj";

fn explorer(desk: &Desk) -> Pty {
    let mut pty = Pty::spawn(desk, &[PROGRAM]);
    pty.until("-8.846335").until("-3.920428").until("done 100/100").until("q quit");
    pty
}

#[test]
fn edit_save_quit_and_reopen() {
    let desk = Desk::new();
    let mut pty = explorer(&desk);
    pty.send(TO_KIND).send("\x1b[C").until("-38.517298").send("smine\r").until("saved").send("q");
    assert_eq!(pty.finish(), 0);
    assert!(!desk.path("config/presets/last-settings.ron").exists());

    assert_eq!(Pty::spawn(&desk, &[PROGRAM, "mine"]).until("-38.517298").send("q").finish(), 0);
    let mut pty = explorer(&desk);
    pty.send("o")
        .until("yours")
        .send("mine\r")
        .until("-38.517298")
        .send("s\r")
        .until("Replace it?")
        .send("yq");
    assert_eq!(pty.finish(), 0);
}

#[test]
fn every_ending_restores_the_terminal_and_keeps_unsaved_edits() {
    type Ending = fn(&mut Pty) -> &mut Pty;
    let endings: [(Ending, u32); 6] = [
        (|pty| pty.send("q"), 0),
        (|pty| pty.send("\x03"), 130),
        (|pty| pty.send("s").until("Save preset").send("\x03"), 130),
        (|pty| pty.signal(Signal::TERM), 130),
        (|pty| pty.signal(Signal::INT), 130),
        (|pty| pty.signal(Signal::HUP), 130),
    ];
    for (end, code) in endings {
        let desk = Desk::new();
        let mut pty = explorer(&desk);
        assert_eq!(end(pty.send(TO_KIND).send("l").until("-38.517298")).finish(), code);
        assert!(pty.screen().contains("acsa last-settings"));
        assert!(close(desk.eigenvalue("last-settings"), -38.517298422, 1e-9));
    }
}

#[test]
fn the_process_ends_with_its_terminal_even_without_sighup() {
    // The shell takes the signal, which leaves its child to notice for itself.
    for words in [&[PROGRAM][..], &["sh", "-c", "trap '' HUP; \"$0\"; exit $?", PROGRAM]] {
        let desk = Desk::new();
        let mut pty = Pty::spawn(&desk, words);
        pty.until("q quit").send(TO_KIND).send("l").until("-38.517298");
        assert_eq!(pty.hang_up(), 130);
        assert!(desk.read("config/presets/last-settings.ron").contains("kind: h"));
    }
}

#[test]
fn ctrl_z_gives_the_shell_a_plain_terminal_and_fg_takes_it_back() {
    let desk = Desk::new();
    let mut pty = Pty::spawn(&desk, &["sh", "-i"]);
    pty.send(&format!("PS1=ready'>'; '{PROGRAM}'\n")).until("done 100/100");
    for awaited in ["[Step]", "[Starts]"] {
        pty.send("\x1a")
            .until_screen(|screen| screen.contains("Stopped") && !screen.contains("q quit"));
        assert!(pty.is_plain());
        pty.send("printf '\\033[2J'; fg\n").until("q quit").send("\t").until(awaited);
    }
    assert_eq!(pty.send("q").until("ready>").send("exit\n").finish(), 0);
}

#[test]
fn it_follows_the_size_the_mouse_and_a_paste() {
    let desk = Desk::new();
    let mut pty = explorer(&desk);
    pty.resize(40, 10)
        .until("acsa needs 76x20")
        .resize(200, 60)
        .until("|λ_k - λ*|")
        .resize(80, 24)
        .until_screen(|screen| screen.contains("q quit") && !screen.contains("λ*"));
    // A click on the row of n.
    pty.send("\x1b[<0;3;5M\x1b[200~1e1\x1b[201~\r").until("n = 10").send("q");
    assert_eq!(pty.finish(), 0);
}

#[test]
fn an_export_and_its_command_line_repeat_the_run() {
    let desk = Desk::new();
    desk.write("it's $x.txt", "3 1 4 1 5 9 2 6 5");
    let mut pty = Pty::spawn(&desk, &[PROGRAM, "--vector", "it's $x.txt", "--seed", "5"]);
    assert_eq!(pty.until("local minimum").send("e").until("acsa-run-1").send("q").finish(), 0);
    let line = desk.read("acsa-run-1/command.txt").trim().replacen("acsa", "\"$0\"", 1) + " --json";
    let repeated = desk.command("sh").args(["-c", &line, PROGRAM]).output().unwrap().stdout;
    let [repeated, exported] = [repeated, desk.read("acsa-run-1/result.json").into()]
        .map(|json| timeless(serde_json::from_slice(&json).unwrap()));
    assert_eq!(repeated, exported);
    let lines = ["starts.csv", "eigenvector.txt", "traces.csv"]
        .map(|name| desk.read(&format!("acsa-run-1/{name}")).lines().count());
    let snapshots: f64 =
        list(&exported["starts"]).iter().map(|start| number(&start["iterations"]) + 1.0).sum();
    assert_eq!(lines, [101, 3, 1 + snapshots as usize]);
}

#[test]
fn it_answers_keys_and_quits_in_the_middle_of_a_large_run() {
    let desk = Desk::new();
    let mut pty = Pty::spawn(&desk, &[PROGRAM, "million", "--starts", "1e6"]);
    assert_eq!(pty.until("under way").send("?").until("any key closes").send(" q").finish(), 0);
}

#[test]
fn the_clock_runs_while_the_work_reports_nothing() {
    let desk = Desk::new();
    // Reading a pipe that nobody writes to never ends.
    let script = "mkfifo pipe && exec \"$0\" --vector pipe";
    let mut pty = Pty::spawn(&desk, &["sh", "-c", script, PROGRAM]);
    assert_eq!(pty.until("running 2 s").send("q").finish(), 0);
}

#[test]
fn an_interrupted_solve_reports_the_starts_that_finished() {
    let desk = Desk::new();
    let mut pty = Pty::spawn(
        &desk,
        &["sh", "-c", "exec \"$0\" solve noise --starts 1e6 --json > part.json", PROGRAM],
    );
    pty.until_screen(|screen| screen.contains("/1000000 starts") && !screen.contains(" 0/1000000"));
    // It dies of the signal, so that a shell's loop stops too.
    let status = pty.send("\x03").wait();
    assert!(status.signal().is_some_and(|name| name.starts_with("Interrupt")), "{status}");
    let result: Value = serde_json::from_str(&desk.read("part.json")).unwrap();
    assert!(result["complete"] == false && (1..1_000_000).contains(&list(&result["starts"]).len()));
}

#[test]
fn a_stored_result_warns_when_its_data_has_changed() {
    let desk = Desk::new();
    desk.write("v.txt", "3 1 4 1 5");
    desk.write("old.json", desk.succeed("solve --vector v.txt --json"));
    for (values, has_changed) in [("3 1 4 1 5", false), ("3 1 4 1 6", true)] {
        desk.write("v.txt", values);
        let mut pty = Pty::spawn(&desk, &[PROGRAM, "old.json"]);
        let screen = pty.until("5 values, first 3").screen();
        assert_eq!(screen.contains("the data has changed"), has_changed);
        assert_eq!(pty.send("q").finish(), 0);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_screen_wakes_no_thread() {
    let desk = Desk::new();
    let mut pty = explorer(&desk);
    pty.send("\tw").until("k = 1 of").send(" ").until("done 100/100");
    // A thread that sleeps until something happens is never switched to.
    let switches = || {
        std::thread::sleep(std::time::Duration::from_millis(400));
        let threads = std::fs::read_dir(format!("/proc/{}/task", pty.id())).unwrap().flatten();
        let states: String = threads
            .flat_map(|thread| std::fs::read_to_string(thread.path().join("status")))
            .collect();
        states.lines().filter(|line| line.contains("ctxt_switches")).collect::<String>()
    };
    let mut counts = std::iter::repeat_with(|| [switches(), switches()]).take(20);
    assert!(counts.any(|[before, after]| !before.is_empty() && before == after));
    assert_eq!(pty.send("q").finish(), 0);
}
