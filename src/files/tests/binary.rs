use std::fs;
use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};

use super::{V, assert_refused, choosing, fixture, load};
use crate::files::{preview, read_vector};

fn npy(header: &str) -> Vec<u8> {
    let length = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes()].concat()
}

/// A big-endian file with one compressed row of doubles, `v`, stored as signed bytes.
fn mat(length: u32, data: &[u8]) -> Vec<u8> {
    let name = [0x0001_0001, u32::from_be_bytes(*b"v\0\0\0")];
    let words = [[14, 0], [6, 8], [6, 0], [5, 8], [1, length], name, [1, length]];
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
    for word in words.as_flattened() {
        zlib.write_all(&word.to_be_bytes()).unwrap();
    }
    zlib.write_all(data).unwrap();
    let packed = zlib.finish().unwrap();
    let size = (packed.len() as u32).to_be_bytes();
    [&[b' '; 124][..], b"\x01\x00MI\0\0\0\x0f", &size, &packed].concat()
}

#[test]
fn files_from_numpy_scipy_and_octave_load() {
    for (name, column) in [
        ("numpy_f8.npy", None),
        ("numpy_f4_big_endian.npy", None),
        ("numpy_f2_row.npy", None),
        ("numpy_indexed.npy", None),
        ("numpy_matrix.npy", Some("2")),
        ("numpy_matrix_fortran.npy", Some("2")),
        ("numpy_indexed.txt", Some("signal")),
        ("numpy_archive.npz", None),
        ("scipy_plain.mat", None),
        ("scipy_workspace.mat", Some("v")),
        ("scipy_workspace.mat", Some("A:2")),
        ("octave_v6.mat", None),
        ("octave_v7.mat", None),
        ("octave_ascii.txt", None),
        ("octave_text.txt", None),
    ] {
        let loaded = read_vector(&fixture(name), &choosing(column)).unwrap();
        assert_eq!(loaded.values, V, "{name}");
    }
    for name in ["numpy_i1.npy", "numpy_i8_big_endian.npy", "scipy_int32.mat"] {
        let loaded = read_vector(&fixture(name), &choosing(None)).unwrap();
        assert_eq!(loaded.values, [3.0, -1.0, 4.0, -100.0, 5.0], "{name}");
    }
}

#[test]
fn refusals_name_the_file_the_cause_and_the_parameter() {
    for (name, column, cause, parameter) in [
        ("numpy_complex.npy", None, "array.real", "vector"),
        ("numpy_nan.npy", None, "entry 2 is NaN", "vector"),
        ("numpy_fields.npy", None, "named fields", "vector"),
        ("numpy_matrix.npy", None, "3 (-1.5 2.25 …)", "column"),
        ("numpy_matrix.npy", Some("4"), "no column \"4\"", "column"),
        ("scipy_workspace.mat", None, "A (5×3 double)", "column"),
        ("scipy_workspace.mat", Some("w"), "no variable", "column"),
        ("scipy_workspace.mat", Some("z"), "real(v)", "vector"),
        ("scipy_workspace.mat", Some("S"), "full(v)", "vector"),
        ("scipy_workspace.mat", Some("s"), "struct", "vector"),
        ("octave_two_variables.txt", None, "second", "vector"),
        ("octave_range.txt", None, "not a plain vector", "vector"),
        ("octave_int32.txt", None, "not a plain vector", "vector"),
        ("absent.txt", None, "no such file", "vector"),
        ("", None, "folder", "vector"),
    ] {
        let error = assert_refused(read_vector(&fixture(name), &choosing(column)), cause);
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(error.parameter(), Some(parameter), "{error}");
    }
}

#[test]
fn other_formats_say_how_to_convert() {
    assert_refused(load([&[b' '; 124][..], b"\x00\x02IM"].concat(), None), "'-v7'");
    assert_refused(load(b"\xd0\xcf\x11\xe0", None), "as CSV");
    assert_refused(load(b"BZh91AY&SY", None), "unpack it");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for name in ["numpy_f8.npy", "scipy_plain.mat", "scipy_int32.mat"] {
        let bytes = fs::read(fixture(name)).unwrap();
        for length in 128..bytes.len() {
            assert!(load(&bytes[..length], None).is_err(), "{name} at {length}");
        }
    }
}

#[test]
fn npy_headers_are_not_trusted() {
    let with_shape = |shape: &str| {
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}}}");
        load(npy(&header), None)
    };
    assert_refused(with_shape("(1000000000,)"), "cut short");
    assert_refused(with_shape("(1000000001,)"), "1000000000 values allowed");
    assert_refused(with_shape("(4294967296, 4294967296, 0)"), "empty");
    assert_refused(with_shape("(4294967296, 4294967296)"), "values allowed");
    assert_refused(with_shape("(0,)"), "empty");
    assert_refused(with_shape("(2, 2, 2)"), "neither a vector nor a matrix");
    assert_refused(with_shape(&"(".repeat(5000)), "damaged");
    assert_refused(load(b"\x93NUMPY\x02\x00\xff\xff\xff\xff", None), "damaged");
}

#[test]
fn compressed_variables_are_bounded_and_checked() {
    let mut good = mat(3, &[1, 0xfe, 3, 0, 0, 0, 0, 0]);
    assert_eq!(load(&good, None).unwrap().values, [1.0, -2.0, 3.0]);
    *good.last_mut().unwrap() ^= 1;
    assert_refused(load(&good, None), "damaged");
    assert_refused(load(mat(3, &[0; 100_000]), None), "damaged");
    assert_refused(load(mat(1 << 28, &[0; 64]), None), "cut short");
    assert_refused(load(mat(u32::MAX, &[0; 64]), None), "values allowed");
}

#[test]
fn previews_describe_arrays() {
    assert_eq!(preview(&fixture("numpy_matrix.npy")), ["NumPy array of shape 5×3, type '<f8'"]);
    assert_eq!(
        preview(&fixture("octave_v7.mat")),
        ["MATLAB file", "m (1×1 double)", "v (5×1 double)", "note (1×4 char)"]
    );
}
