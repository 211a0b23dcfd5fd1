//! The files of NumPy, SciPy and Octave.

use std::fs;

use acsa::files::preview;
use flate2::write::ZlibEncoder;

use super::*;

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
        ("numpy_f8.npy", ""),
        ("numpy_f4_big_endian.npy", ""),
        ("numpy_f2_row.npy", ""),
        ("numpy_indexed.npy", ""),
        ("numpy_matrix.npy", "2"),
        ("numpy_matrix_fortran.npy", "2"),
        ("numpy_indexed.txt", "signal"),
        ("numpy_archive.npz", ""),
        ("scipy_plain.mat", ""),
        ("scipy_workspace.mat", "v"),
        ("scipy_workspace.mat", "A:2"),
        ("octave_v6.mat", ""),
        ("octave_v7.mat", ""),
        ("octave_ascii.txt", ""),
        ("octave_text.txt", ""),
    ] {
        let loaded = vector(exported(name), column).unwrap();
        assert_eq!(loaded.values, SHORT, "{name}");
    }
    for name in ["numpy_i1.npy", "numpy_i8_big_endian.npy", "scipy_int32.mat"] {
        let loaded = vector(exported(name), "").unwrap();
        assert_eq!(loaded.values, [3.0, -1.0, 4.0, -100.0, 5.0], "{name}");
    }
}

#[test]
fn refusals_name_the_file_the_cause_and_the_parameter() {
    for (name, column, cause, parameter) in [
        ("numpy_complex.npy", "", "array.real", "vector"),
        ("numpy_nan.npy", "", "entry 2 is NaN", "vector"),
        ("numpy_fields.npy", "", "named fields", "vector"),
        ("numpy_matrix.npy", "", "3 (-1.5 2.25 …)", "column"),
        ("numpy_matrix.npy", "4", "no column \"4\"", "column"),
        ("scipy_workspace.mat", "", "A (5×3 double)", "column"),
        ("scipy_workspace.mat", "w", "no variable", "column"),
        ("scipy_workspace.mat", "z", "real(v)", "vector"),
        ("scipy_workspace.mat", "S", "full(v)", "vector"),
        ("scipy_workspace.mat", "s", "struct", "vector"),
        ("octave_two_variables.txt", "", "second", "vector"),
        ("octave_range.txt", "", "not a plain vector", "vector"),
        ("octave_int32.txt", "", "not a plain vector", "vector"),
        ("absent.txt", "", "no such file", "vector"),
        ("", "", "folder", "vector"),
    ] {
        let error = refusal(vector(exported(name), column), cause);
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(error.parameter(), Some(parameter), "{error}");
    }
}

#[test]
fn other_formats_say_how_to_convert() {
    refusal(load([&[b' '; 124][..], b"\x00\x02IM"].concat(), ""), "'-v7'");
    refusal(load(b"\xd0\xcf\x11\xe0", ""), "as CSV");
    refusal(load(b"BZh91AY&SY", ""), "unpack it");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for name in ["numpy_f8.npy", "scipy_plain.mat", "scipy_int32.mat"] {
        let bytes = fs::read(exported(name)).unwrap();
        for length in 128..bytes.len() {
            assert!(load(&bytes[..length], "").is_err(), "{name} at {length}");
        }
    }
}

#[test]
fn npy_headers_are_not_trusted() {
    let with_shape = |shape: &str| {
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}}}");
        load(npy(&header), "")
    };
    refusal(with_shape("(1000000000,)"), "cut short");
    refusal(with_shape("(1000000001,)"), "1000000000 values allowed");
    refusal(with_shape("(4294967296, 4294967296, 0)"), "empty");
    refusal(with_shape("(4294967296, 4294967296)"), "values allowed");
    refusal(with_shape("(0,)"), "empty");
    refusal(with_shape("(2, 2, 2)"), "neither a vector nor a matrix");
    refusal(with_shape(&"(".repeat(5000)), "damaged");
    refusal(load(b"\x93NUMPY\x02\x00\xff\xff\xff\xff", ""), "damaged");
}

#[test]
fn compressed_variables_are_bounded_and_checked() {
    let mut good = mat(3, &[1, 0xfe, 3, 0, 0, 0, 0, 0]);
    assert_eq!(load(&good, "").unwrap().values, [1.0, -2.0, 3.0]);
    *good.last_mut().unwrap() ^= 1;
    refusal(load(&good, ""), "damaged");
    refusal(load(mat(3, &[0; 100_000]), ""), "damaged");
    refusal(load(mat(1 << 28, &[0; 64]), ""), "cut short");
    refusal(load(mat(u32::MAX, &[0; 64]), ""), "values allowed");
}

#[test]
fn previews_describe_arrays() {
    assert_eq!(preview(&exported("numpy_matrix.npy")), ["NumPy array of shape 5×3, type '<f8'"]);
    assert_eq!(
        preview(&exported("octave_v7.mat")),
        ["MATLAB file", "m (1×1 double)", "v (5×1 double)", "note (1×4 char)"]
    );
}
