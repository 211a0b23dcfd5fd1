//! Tensors in the text formats of the Tensor Toolbox.

use super::*;

#[test]
fn dense_and_sparse_forms_agree() {
    let read = |name| std::fs::read_to_string(fixture(name)).unwrap();
    let [dense, sparse] = ["dense.tns", "sparse.tns"].map(read);
    let edited = format!("\u{feff}% by hand\n\n{}\n", sparse.replace('.', ","));
    for bytes in [
        dense.clone().into_bytes(),
        sparse.into_bytes(),
        dense.replace("\n-", " −").into_bytes(),
        utf16(&edited.replace('\n', " \r\n"), u16::to_le_bytes),
    ] {
        let entries = [1.5, -2.0, -2.0, 0.0, -2.0, 0.0, 0.0, 4.0];
        assert_eq!(tensor(file(bytes), None).unwrap().entries, entries);
    }
}

#[test]
fn faults_are_named() {
    for (text, cause) in [
        ("", "no values"),
        ("tensor\n", "ends before"),
        ("ktensor\n2\n2 2\n", "full(X)"),
        ("tensor\n3\n2 2\n", "line 3: \"2 2\" is not the sizes of 3"),
        ("tensor\n2\n2 3\n", "all equal"),
        ("tensor\n99\n", "from 2 to 64"),
        ("tensor\n4\n999 999 999 999\n", "entries allowed"),
        ("tensor\n2\n10000 10000\n1\n", "but 1 follow"),
        ("tensor\n2\n1 1\n1\n2\n", "line 5: there are more"),
        ("tensor\n2\n2 2\n1\nnan\n", "line 5: \"nan\""),
        ("tensor\n2\n2 2\n1\n2\n3\n4\n", "(2,1) is 2.0 but entry (1,2)"),
        ("sptensor\n2\n2 2\n1\n0 2 5\n", "index 2 must be a whole number from 0 to 1"),
        ("sptensor\n2\n2 2\n1\n1 5\n", "not 2 indices and a value"),
        ("sptensor\n2\n2 2\n2\n1 1 5\n1 1 6\n", "line 5 has the same"),
        ("sptensor\n2\n2 2\n99999999999\n1 1 5\n", "but 1 follow"),
    ] {
        assert_eq!(refusal(tensor(file(text), None), cause).parameter(), None);
    }
    let binary = tensor(exported("numpy_f8.npy"), None);
    refusal(binary, "numpy_f8.npy: this is a vector");
}
