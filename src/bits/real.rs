//! Logarithms and powers by the basic IEEE operations, since `f64::ln` may differ between platforms.

use std::f64::consts::LN_2;
use std::sync::LazyLock;

/// The logarithm of `x ≥ 1`, by the series for artanh.
pub fn ln_by_series(x: f64) -> f64 {
    let exponent = (x as u64).ilog2();
    let mantissa = x / (1u64 << exponent) as f64;
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..14).rev().fold(0.0, |sum, k| sum * z * z + 1.0 / f64::from(2 * k + 1));
    f64::from(exponent) * LN_2 + 2.0 * z * series
}

/// For each value of a mantissa's first eight bits, its logarithm and its reciprocal.
static MANTISSAS: LazyLock<[(f64, f64); 256]> = LazyLock::new(|| {
    std::array::from_fn(|k| 1.0 + k as f64 / 256.0).map(|x| (ln_by_series(x), 1.0 / x))
});

/// The logarithm of any `x > 0`, several times as fast. Zero gives about −709.
#[inline]
pub fn ln(x: f64) -> f64 {
    let bits = x.to_bits();
    let (ln_head, reciprocal) = MANTISSAS[(bits >> 44 & 255) as usize];
    let z = (bits & ((1 << 44) - 1)) as f64 / (1u64 << 52) as f64 * reciprocal;
    let series = z * (1.0 - z * (0.5 - z * (1.0 / 3.0 - z * (0.25 - z * 0.2))));
    f64::from((bits >> 52) as i32 - 1023) * LN_2 + ln_head + series
}

/// Exponents are cut to ±500, far past what a 52-bit coin can tell.
#[inline(always)]
pub fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent.clamp(-500, 500)) as u64) << 52)
}

/// Stirling's series, within 0.003, with the given logarithm.
#[inline]
pub fn ln_factorial(k: usize, ln: impl Fn(f64) -> f64) -> f64 {
    if k < 2 {
        return 0.0;
    }
    let k = k as f64;
    (k + 0.5) * ln(k) - k + 0.918_938_533 + 1.0 / (12.0 * k)
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    pub fn logarithms_are_those_of_the_platform() {
        for x in (1..4000).map(|k| 1.0137f64.powi(k - 2000)) {
            assert!((ln(x) - x.ln()).abs() < 2e-14, "{x}");
        }
        assert!((ln_factorial(10, ln) - 3_628_800f64.ln()).abs() < 1e-5);
    }
}
