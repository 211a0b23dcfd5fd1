//! Products with a Hankel matrix, which is never formed.

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::tensor::products::Kernel;
use crate::vector::Vector;

/// x ↦ Hx, by the kernel of a tensor of order 2.
pub(crate) fn real_product(kernel: &dyn Kernel, n: usize) -> impl FnMut(&[f64], &mut [f64]) {
    let (mut products, mut point, mut image) =
        (kernel.products(), Vector::zeros(n), Vector::zeros(n));
    move |x, out| {
        point.copy_from_slice(x);
        products.set_point(&point, &mut image);
        out.copy_from_slice(&image);
    }
}

/// x ↦ H·conj(x), which is the correlation of the generating vector `v` with x.
pub(crate) fn complex_product(v: &[Complex64]) -> impl FnMut(&[Complex64], &mut [Complex64]) {
    let lengths = [1, 3, 5, 9].map(|odd| odd * v.len().div_ceil(odd).next_power_of_two());
    let len = lengths.into_iter().fold(usize::MAX, usize::min);
    let fft = FftPlanner::new().plan_fft_forward(len);
    let mut scratch = vec![Complex64::ZERO; fft.get_inplace_scratch_len()];
    let mut spectrum: Vec<_> = v.iter().map(|value| value / len as f64).collect();
    spectrum.resize(len, Complex64::ZERO);
    fft.process_with_scratch(&mut spectrum, &mut scratch);
    let mut buffer = vec![Complex64::ZERO; len];
    move |x, out| {
        buffer[..x.len()].copy_from_slice(x);
        buffer[x.len()..].fill(Complex64::ZERO);
        fft.process_with_scratch(&mut buffer, &mut scratch);
        // The inverse transform is the conjugate of the forward transform of the conjugate.
        std::iter::zip(&mut buffer, &spectrum).for_each(|(x, v)| *x *= v.conj());
        fft.process_with_scratch(&mut buffer, &mut scratch);
        std::iter::zip(out, &buffer).for_each(|(out, y)| *out = y.conj());
    }
}
