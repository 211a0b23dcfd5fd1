//! `spectrum` lists every real eigenvalue, and nothing else.

use crate::truth::cases;

#[test]
fn a_complete_spectrum_holds_only_true_eigenvalues() {
    let mut complete = 0;
    for case in cases(1, 40) {
        let spectrum = acsa::spectrum(&case.problem()).unwrap();
        for pair in spectrum.eigenpairs.iter().filter(|_| spectrum.complete) {
            case.assert_honest(&[(pair.eigenvalue, pair.uncertainty)]);
        }
        complete += usize::from(spectrum.complete);
    }
    assert!(complete > 10);
}
