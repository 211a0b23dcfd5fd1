use std::fs;
use std::io;
use std::path::Path;

use tempfile::tempdir;

use super::{V, assert_refused, fixture, utf16};
use crate::files::{check_writable, preview, read_text, read_vector, write_atomic, write_vector};
use crate::{ErrorKind, Result};

fn write_new(path: &Path) -> Result<()> {
    write_atomic(path, |out| out.write_all(b"new"))
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("v.txt");
    fs::write(&path, "old").unwrap();
    check_writable(&path).unwrap();
    let error = write_atomic(&path, |out| {
        out.write_all(&[b'x'; 100_000])?;
        assert_eq!(fs::read(&path)?, b"old", "what a kill would leave");
        Err(io::ErrorKind::StorageFull.into())
    })
    .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Failed);
    assert!(error.to_string().contains("v.txt: the disk is full"));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn targets_that_cannot_be_written_are_refused() {
    let folder = tempdir().unwrap();
    let locked = folder.path().join("locked");
    fs::write(&locked, "old").unwrap();
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();
    for (path, cause) in [
        (locked.clone(), "read-only"),
        (folder.path().join("absent/v"), "folder does not exist"),
        (folder.path().join("absent/"), "names a folder"),
        (folder.path().to_owned(), "names a folder"),
    ] {
        assert_refused(check_writable(&path), cause);
        assert!(write_new(&path).unwrap_err().to_string().contains(cause));
    }
    assert_eq!(fs::read(&locked).unwrap(), b"old");
}

#[test]
fn the_extension_picks_the_format() {
    let folder = tempdir().unwrap();
    let (text, npy) = (folder.path().join("v"), folder.path().join("v.NPY"));
    write_vector(&text, &[0.1, -2.0, 1e-300]).unwrap();
    assert_eq!(fs::read_to_string(text).unwrap(), "0.1\n-2.0\n1e-300\n");
    write_vector(&npy, &V).unwrap();
    let (ours, numpys) = (
        fs::read(npy).unwrap(),
        fs::read(fixture("numpy_f8.npy")).unwrap(),
    );
    assert_eq!(ours[..8], numpys[..8]);
    assert!(ours.ends_with(&numpys[128..]));
}

#[test]
fn small_texts_are_decoded_within_a_limit() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("preset");
    let text = "(note: \"größer\",\r\n m: 4)\r";
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ] {
        fs::write(&path, &bytes).unwrap();
        let size = bytes.len() as u64;
        assert_eq!(
            read_text(&path, size).unwrap(),
            "(note: \"größer\",\n m: 4)\n"
        );
        assert_refused(read_text(&path, size - 1), "bytes allowed");
    }
}

#[test]
fn a_preview_is_short_and_printable() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("v");
    fs::write(
        &path,
        format!("\x1b[2J\t1\n{}", "7".repeat(999)) + &"\n1".repeat(999),
    )
    .unwrap();
    let lines = preview(&path);
    assert_eq!(lines[0], r"\u{1b}[2J  1");
    assert!(lines.len() < 20 && lines[1].len() < 200);
    assert_eq!(preview(folder.path()), ["a folder"]);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;
    use std::thread;

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempdir().unwrap();
        let [link, target, plain] = ["link", "target", "plain"].map(|n| folder.path().join(n));
        symlink("target", &link).unwrap();
        write_vector(&link, &V).unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&target), mode(&plain));

        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        write_new(&link).unwrap();
        assert!(link.is_symlink());
        assert_eq!(mode(&target), 0o640);
        assert_eq!(fs::read(&target).unwrap(), b"new");
    }

    #[test]
    fn pipes_are_written_and_read_but_not_previewed() {
        let folder = tempdir().unwrap();
        let pipe = folder.path().join("pipe.npy");
        assert!(
            Command::new("mkfifo")
                .arg(&pipe)
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(preview(&pipe), ["a pipe or device"]);
        check_writable(&pipe).unwrap();
        thread::scope(|scope| {
            scope.spawn(|| write_vector(&pipe, &V).unwrap());
            assert_eq!(read_vector(&pipe, None).unwrap().values, V);
        });
        assert!(!pipe.is_file());
    }

    #[test]
    fn a_file_past_the_size_limit_is_not_read() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(32_000_000_001).unwrap();
        assert_refused(read_vector(file.path(), None), "32 GB allowed");
    }
}
