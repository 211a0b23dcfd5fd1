//! Settings and remedies as words of the platform's shell: PowerShell on Windows, and a POSIX shell
//! elsewhere.

use super::{Domain, Parameter, Settings, Value};
use crate::files::printable;
use crate::{Change, Remedy};

/// A longer list goes through a pipe. Linux takes 128 KiB in one argument, and Windows 32,767
/// characters in a whole line, which may hold two lists.
const MAX_ARGUMENT_BYTES: usize = if cfg!(windows) { 12_000 } else { 30_000 };
/// Where the command finds a second long list, since the first takes standard input.
const SECOND_LIST: &str = if cfg!(windows) { "$list" } else { "/dev/fd/3" };

/// A remedy in the command line's words, such as "use --method auto".
pub(crate) fn as_flag(remedy: &Remedy) -> String {
    let flag = flag(remedy.parameter);
    match &remedy.change {
        Change::Omit => format!("leave out {flag}"),
        Change::Lower => format!("lower {flag}"),
        Change::Raise => format!("raise {flag}"),
        // Marking values as missing helps only if they are then filled.
        Change::To(code) if remedy.parameter == "missing" => {
            format!("use {flag} {code} --fill linear")
        }
        Change::To(value) => format!("use {}", argument(remedy.parameter, value.as_bytes())),
        _ => format!("give {flag}"),
    }
}

impl Settings {
    /// The `acsa solve` line that repeats this run.
    pub fn command_line(&self) -> String {
        self.command_line_for("solve", &[])
    }

    /// The line that runs a subcommand on these settings, with its `own` flags and their values.
    pub fn command_line_for(&self, subcommand: &str, own: &[(&str, String)]) -> String {
        let mut words = vec![format!("acsa {subcommand}")];
        let mut piped = Vec::new();
        for (parameter, value) in self.values() {
            // On the command line, `--initial` changes the default number of starts.
            let needed = parameter.key == "starts" && self.initial.is_some();
            if value == parameter.default() && !needed {
                continue;
            }
            let (key, text) = (parameter.key, value.to_string());
            words.push(match value {
                Value::Switch(_) => flag(key),
                Value::Path(path) => argument(key, path.as_os_str().as_encoded_bytes()),
                Value::List(_) if text.len() > MAX_ARGUMENT_BYTES => {
                    let pipe = if piped.is_empty() { "-" } else { SECOND_LIST };
                    piped.push(text);
                    format!("{} {pipe}", flag(key))
                }
                _ => argument(key, text.as_bytes()),
            });
        }
        words.extend(own.iter().map(|(key, text)| argument(key, text.as_bytes())));
        // `echo` is part of the shell, so its argument has no limit.
        let line = words.join(" ");
        match &piped[..] {
            [] => line,
            [list] => format!("echo '{list}' | {line}"),
            [first, second, ..] if cfg!(windows) => format!(
                "$list = New-TemporaryFile; Set-Content $list '{second}'; \
                 echo '{first}' | {line}; Remove-Item $list"
            ),
            [first, second, ..] => {
                format!("echo '{second}' | {{ echo '{first}' | {line}; }} 3<&0")
            }
        }
    }
}

fn flag(key: &str) -> String {
    match Parameter::find(key).and_then(|parameter| parameter.short) {
        Some(letter) => format!("-{letter}"),
        None => format!("--{}", key.replace('_', "-")),
    }
}

/// A flag and its value. Text that looks like a flag is joined to its own by `=`.
fn argument(key: &str, value: &[u8]) -> String {
    let is_number = |parameter: &Parameter| matches!(parameter.domain, Domain::Real(..));
    let joined =
        value.starts_with(b"-") && value != b"-" && !Parameter::find(key).is_some_and(is_number);
    let word = if cfg!(windows) { powershell_word(value) } else { posix_word(value) };
    format!("{}{}{word}", flag(key), if joined { '=' } else { ' ' })
}

/// Double quotes are used because the Command Prompt knows them too, and it takes the text in single
/// quotes for commands.
fn powershell_word(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let plain = |byte: &u8| byte.is_ascii_alphanumeric() || br"-_./\+:".contains(byte);
    if !bytes.is_empty() && bytes.iter().all(plain) {
        return text.into();
    }
    let escape = |c: char| match c {
        '"' => "\"\"".into(),
        // PowerShell also ends a string at a typographic quote.
        '$' | '`' | '“' | '”' | '„' => format!("`{c}"),
        _ if printable(&c.to_string()).chars().eq([c]) => c.into(),
        _ => format!("$([char]{})", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// Control characters and bytes that are not UTF-8 are written through `printf`, because not every
/// `sh` knows `$'...'`.
fn posix_word(bytes: &[u8]) -> String {
    let plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_./+:,".contains(byte);
    match str::from_utf8(bytes) {
        Ok(text) if !text.is_empty() && bytes.iter().all(plain) => text.into(),
        Ok(text) if printable(text) == text => format!("'{}'", text.replace('\'', r"'\''")),
        // A substitution drops its last line breaks.
        _ if bytes.ends_with(b"\n") => posix_word(&bytes[..bytes.len() - 1]) + "'\n'",
        _ => {
            let spell = |byte: &u8| match plain(byte) && *byte != b'-' {
                true => char::from(*byte).into(),
                false => format!("\\{byte:03o}"),
            };
            let spelt: String = bytes.iter().map(spell).collect();
            format!("\"$(printf '{spelt}')\"")
        }
    }
}

#[test]
fn powershell_takes_every_value_as_text() {
    for (text, word) in [
        (r"C:\data\a.csv", r"C:\data\a.csv"),
        ("", r#""""#),
        ("1,2,3", r#""1,2,3""#),
        (r"C:\Zoë's data\a&b.csv", r#""C:\Zoë's data\a&b.csv""#),
        ("$(calc)`n", r#""`$(calc)``n""#),
        (r#"a"; calc ”"#, r#""a""; calc `”""#),
        ("a\n\u{202e}", r#""a$([char]10)$([char]8238)""#),
    ] {
        assert_eq!(powershell_word(text.as_bytes()), word);
    }
}
