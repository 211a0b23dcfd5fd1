//! Limits that a shell or a scheduler sets on the process.

use super::*;

/// `acsa` with these arguments, after a shell's `preamble`.
fn run_after(preamble: &str, line: &str) -> std::process::Output {
    let (desk, script) = (Desk::new(), format!("{preamble}; exec \"$0\" {line}"));
    desk.command("sh").args(["-c", &script, PROGRAM]).output().unwrap()
}

#[test]
fn under_ulimit_many_threads_run_narrower_or_are_refused() {
    let line = "solve --family hilbert --target max --method lbfgs --starts 8 --json -n";
    for limit in ["-v 300000", "-v 1500000", "-d 120000", "-d 600000"] {
        for threads in ["--threads 512", ""] {
            let preamble = format!("ulimit {limit}; export RAYON_NUM_THREADS=300");
            let output = run_after(&preamble, &format!("{line} 1e5 {threads}"));
            assert!(output.status.success(), "{limit}: {output:?}");
            let result: Value = serde_json::from_slice(&output.stdout).unwrap();
            assert!(close(number(&result["best"]["eigenvalue"]), 60001.084904144984, 1e-12));

            let refusal = run_after(&preamble, &format!("{line} 2e7 {threads}"));
            assert_eq!(refusal.status.code(), Some(2), "{limit}: {refusal:?}");
        }
    }
}

#[test]
fn the_starts_of_auto_do_not_depend_on_free_memory() {
    // Four waves make a core of rank 8, which takes more memory than the search does.
    let line = "solve --formula 'cos(k)+cos(2*k)/2+cos(0.3*k)/3+cos(2.7*k)/4' -n 1e5 \
                --method auto --starts 2 --prove never --threads 1 --json";
    let starts = |limit: &str| {
        let output = run_after(&format!("ulimit -d {limit}"), line);
        assert!(matches!(output.status.code(), Some(0 | 2)), "{output:?}");
        let result = serde_json::from_slice::<Value>(&output.stdout).ok();
        result.map(|result| result["starts"].clone())
    };
    let unlimited = starts("unlimited").unwrap();
    let limited = [40, 60, 80, 100, 120, 400].map(|megabytes| starts(&format!("{megabytes}000")));
    assert!(limited[0].is_none() && limited[5].is_some());
    assert!(limited.iter().flatten().all(|starts| *starts == unlimited));
}

#[test]
fn rayon_num_threads_is_the_default_number_of_threads() {
    let desk = Desk::new();
    for (flag, expected) in [(None, 7), (Some("--threads=5"), 5)] {
        let mut command = desk.command(PROGRAM);
        command.env("RAYON_NUM_THREADS", "7").args(["solve", "--starts", "1e7"]).args(flag);
        let mut child = command.stdout(std::process::Stdio::null()).spawn().unwrap();
        let count = || {
            let tasks = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap();
            let names =
                tasks.flatten().flat_map(|task| std::fs::read_to_string(task.path().join("comm")));
            names.filter(|name| name.trim() == "acsa worker").count()
        };
        let (mut most, deadline) =
            (0, std::time::Instant::now() + std::time::Duration::from_secs(20));
        while most < expected && std::time::Instant::now() < deadline {
            std::thread::sleep(std::time::Duration::from_millis(100));
            most = count();
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(most, expected);
    }
}
