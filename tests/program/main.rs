//! The `acsa` program, as a user runs it.

mod contract;
mod data;
#[path = "../degenerate/exact.rs"]
mod exact;
mod formulas;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod long_jobs;
mod modes;
mod proofs;
#[cfg(unix)]
mod pty;
mod records;
mod reference;
mod reports;
mod shards;
mod studies;
mod sweeps;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod tour;
#[path = "../degenerate/truth.rs"]
#[allow(dead_code, reason = "the tests of the library use the rest")]
mod truth;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_acsa");

/// An empty folder to run in, with its own presets.
struct Desk(TempDir);

struct Outcome {
    code: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("ACSA_CONFIG_DIR", self.path("config"));
        command
    }

    fn run(&self, line: &str) -> Outcome {
        let output = self.command(PROGRAM).args(line.split_whitespace()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    fn succeed(&self, line: &str) -> String {
        let Outcome { code, out, err } = self.run(line);
        assert_eq!(code, 0, "acsa {line}: {err}");
        out
    }

    /// Standard output, when the file `input` is on standard input.
    fn pipe(&self, input: &str, line: &str) -> String {
        let input = std::fs::File::open(self.path(input)).unwrap();
        let output = self.command(PROGRAM).args(line.split_whitespace()).stdin(input).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.succeed(&format!("{line} --json"))).unwrap()
    }

    #[track_caller]
    fn eigenvalue(&self, flags: &str) -> f64 {
        number(&self.json(&format!("solve {flags}"))["best"]["eigenvalue"])
    }

    /// Asserts exit code 2, no result, and a message with `cause` in it.
    #[track_caller]
    fn refuse(&self, line: &str, cause: &str) {
        let Outcome { code, out, err } = self.run(line);
        assert!(code == 2 && out.is_empty() && err.contains(cause), "acsa {line}: {code} {err}");
    }
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name))
        .unwrap()
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn close(got: f64, expected: f64, tolerance: f64) -> bool {
    (got - expected).abs() <= tolerance * expected.abs()
}

/// A result without its time.
fn timeless(mut result: Value) -> Value {
    result["seconds"].take();
    result
}
