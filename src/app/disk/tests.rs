use std::fs;
use std::io;
use std::path::Path;

use tempfile::tempdir;

use super::{check_writable, write_atomic, write_vector};
use crate::files::{preview, read_vector};
use crate::{ErrorKind, Result};

const V: [f64; 5] = [1.5, -2.25, 3.0, 0.125, 40.0];

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, cause: &str) {
    let error = result.expect_err(cause);
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains(cause), "{cause:?} in {error}");
}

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
    let text = folder.path().join("v");
    let npy = folder.path().join("v.NPY");
    write_vector(&text, &[0.1, -2.0, 1e-300]).unwrap();
    assert_eq!(fs::read_to_string(text).unwrap(), "0.1\n-2.0\n1e-300\n");
    write_vector(&npy, &V).unwrap();
    let ours = fs::read(npy).unwrap();
    let numpys = include_bytes!("../../../tests/fixtures/data/numpy_f8.npy");
    assert_eq!(ours[..8], numpys[..8]);
    assert!(ours.ends_with(&numpys[128..]));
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
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        assert_eq!(preview(&pipe), ["a pipe or device"]);
        check_writable(&pipe).unwrap();
        thread::scope(|scope| {
            scope.spawn(|| write_vector(&pipe, &V).unwrap());
            assert_eq!(read_vector(&pipe, &Default::default()).unwrap().values, V);
        });
        assert!(!pipe.is_file());
    }

    #[test]
    fn a_file_past_the_size_limit_is_not_read() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(32_000_000_001).unwrap();
        assert_refused(read_vector(file.path(), &Default::default()), "32 GB allowed");
    }
}

#[test]
fn written_vectors_read_back_bit_for_bit() {
    let scattered = (1..400_u64).map(|k| f64::from_bits(k.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    let edges = [0.0, -0.0, 5e-324, f64::MAX, -12.345];
    let values: Vec<_> = scattered.filter(|v| v.is_finite()).chain(edges).collect();
    let bits = |values: &[f64]| values.iter().map(|v| v.to_bits()).collect::<Vec<_>>();
    let folder = tempdir().unwrap();
    for name in ["v.txt", "v.npy"] {
        let path = folder.path().join(name);
        write_vector(&path, &values).unwrap();
        assert_eq!(bits(&read_vector(&path, &Default::default()).unwrap().values), bits(&values));
    }
}
