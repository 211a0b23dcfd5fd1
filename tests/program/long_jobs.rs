//! Signals, and the command line that repeats a run.

use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};
use std::sync::Arc;
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use super::pty::Pty;
use super::*;

/// Longer than the time within which a second SIGINT is an echo of the first.
const PAUSE: Duration = Duration::from_millis(300);

/// A run in the background, whose report has begun and waits for room in its pipe.
fn reporting(desk: &Desk, trap: &str) -> Child {
    // A child inherits an ignored SIGINT, but not a handler.
    signal_hook::flag::register_conditional_default(Signal::INT.as_raw(), Arc::new(true.into()))
        .unwrap();
    let script = format!("{trap} exec \"$0\" solve --starts 3000 --json");
    let mut command = desk.command("sh");
    command.args(["-c", &script, PROGRAM]).process_group(0);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

#[test]
fn the_signals_of_timeout_lose_no_result() {
    let desk = Desk::new();
    for (signal, gap) in [(Signal::TERM, PAUSE), (Signal::INT, Duration::from_millis(2))] {
        let child = reporting(&desk, "");
        send(&child, signal);
        sleep(gap);
        send(&child, signal);
        let json = [b"{", &child.wait_with_output().unwrap().stdout[..]].concat();
        let result: Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(list(&result["starts"]).len(), 3000);
    }

    let script = "exec \"$0\" solve noise --starts 1e6 --json > part.json";
    let mut pty = Pty::spawn(&desk, &["sh", "-c", script, PROGRAM]);
    pty.until_screen(|screen| screen.contains("/1000000 starts") && !screen.contains(" 0/1000000"));
    assert_eq!(pty.signal(Signal::TERM).signal(Signal::TERM).finish(), 130);
    let result: Value = serde_json::from_str(&desk.read("part.json")).unwrap();
    assert!(result["complete"] == false && !list(&result["starts"]).is_empty());
}

#[test]
fn a_later_ctrl_c_does_not_wait_for_the_report() {
    let desk = Desk::new();
    let mut child = reporting(&desk, "");
    let status = (0..100).find_map(|_| {
        send(&child, Signal::INT);
        sleep(PAUSE);
        child.try_wait().unwrap()
    });
    let _ = (child.kill(), child.wait());
    assert_eq!(status.and_then(|status| status.code()), Some(130));
}

#[test]
#[cfg(target_os = "linux")]
fn an_ignored_interrupt_stays_ignored() {
    let desk = Desk::new();
    let child = reporting(&desk, "trap '' INT;");
    for _ in 0..2 {
        send(&child, Signal::INT);
        sleep(PAUSE);
    }
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(0));
}

#[test]
fn ctrl_c_writes_the_report_and_stops_a_shell_loop() {
    let desk = Desk::new();
    let script = "for n in 1e6 1; do \"$0\" solve noise --starts $n --json > $n.json; done";
    let mut pty = Pty::spawn(&desk, &["bash", "-c", script, PROGRAM]);
    pty.until_screen(|screen| screen.contains("/1000000 starts") && !screen.contains(" 0/1000000"));
    pty.send("\x03").finish();
    let result: Value = serde_json::from_str(&desk.read("1e6.json")).unwrap();
    assert!(result["complete"] == false && !desk.path("1.json").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_as_process_1_exits_with_130() {
    let desk = Desk::new();
    let unshare = ["unshare", "--map-root-user", "--pid", "--fork", PROGRAM];
    if !desk
        .command(unshare[0])
        .args(&unshare[1..])
        .arg("-V")
        .output()
        .is_ok_and(|run| run.status.success())
    {
        return eprintln!("skipped: this system allows no new process namespace");
    }
    let mut pty =
        Pty::spawn(&desk, &[&unshare[..], &["solve", "noise", "--starts", "1e6"]].concat());
    pty.until_screen(|screen| screen.contains("/1000000 starts") && !screen.contains(" 0/1000000"));
    assert_eq!(pty.send("\x03").finish(), 130);
}

/// Exports the run that `script` opens in the explorer, and gives its command.txt to `sh`.
#[track_caller]
fn assert_repeats(desk: &Desk, script: &str) {
    let mut pty = Pty::spawn(desk, &["sh", "-c", script, PROGRAM]);
    pty.until("local m").send("e").until("acsa-run-1").send("q");
    assert_eq!(pty.finish(), 0);
    let script = "acsa() { \"$0\" \"$@\" --json; }; . ./acsa-run-1/command.txt";
    let output = desk.command("sh").args(["-c", script, PROGRAM]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let [repeated, exported] = [output.stdout, desk.read("acsa-run-1/result.json").into()]
        .map(|json| serde_json::from_slice::<Value>(&json).unwrap());
    for key in ["starts", "data_hash", "order", "dimension"] {
        assert_eq!(repeated[key], exported[key], "{key}");
    }
}

#[test]
fn the_command_repeats_a_column_named_like_a_flag() {
    let desk = Desk::new();
    desk.write("v.csv", "a,-b\n7,2\n1,0.5\n4,2\n");
    assert_repeats(&desk, "\"$0\" --vector v.csv --column=-b -m 2");
}

#[test]
fn the_command_repeats_a_formula_that_begins_with_a_minus() {
    assert_repeats(&Desk::new(), "\"$0\" --formula '-sin(k + t)' -t -1e-5");
}

#[test]
#[cfg(target_os = "linux")]
fn the_command_repeats_a_path_that_is_not_utf8() {
    let name = "name=\"$(printf 'gr\\366\\337e 5%%\\\\n')\n\"";
    let script = format!("{name}; echo 2 0.5 2 > \"$name\"; \"$0\" --vector \"$name\" -m 2");
    assert_repeats(&Desk::new(), &script);
}

#[test]
fn the_command_repeats_vectors_too_long_for_an_argument() {
    let desk = Desk::new();
    let hilbert = |len: i32| {
        (1..=len).map(|k| (1.0 / f64::from(k)).to_string()).collect::<Vec<_>>().join(",")
    };
    desk.write("v.txt", hilbert(2 * 3999 + 1));
    let flags = format!("-m 2 --target max --initial [{}]", hilbert(4000));
    assert_repeats(&desk, &format!("cat v.txt | \"$0\" --vector - {flags}"));
}
