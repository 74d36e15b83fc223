//! How near the sweeps come to what the CPU's ternary logic can do.

use std::arch::x86_64::*;
use std::hint::black_box;

use posetgen::{Request, Simd};

use crate::table::{Target, row};
use crate::work::{fastest, race, seconds};

const SWEEPS: u64 = 100;
const SUMS: usize = 12;
const TURNS: usize = 1000;

/// `TURNS` rounds of `SUMS` instructions that do not wait for each other.
#[target_feature(enable = "avx512f")]
fn ternary_logic() {
    let [a, b] = black_box([_mm512_set1_epi64(3), _mm512_set1_epi64(5)]);
    let mut sums = black_box([a; SUMS]);
    for _ in 0..TURNS {
        for sum in &mut sums {
            // The compiler could simplify an intrinsic.
            // SAFETY: it touches only its registers.
            unsafe {
                std::arch::asm!("vpternlogq {}, {}, {}, 0xf6", inout(zmm_reg) *sum, in(zmm_reg) a, in(zmm_reg) b, options(nomem, nostack));
            }
        }
    }
}

/// The useful work is two instructions for each ordered pair and each third element, in 512 chains.
pub fn targets() {
    for n in [32, 64, 96].into_iter().filter(|_| Simd::Avx512.is_available()) {
        // SAFETY: the CPU has AVX-512.
        let peak = |count| seconds(|| (0..count).for_each(|_| unsafe { ternary_logic() }));
        let long = Request::new(n, 1).sweeps(SWEEPS).build().unwrap();
        let times = race(&mut [(1, Box::new(peak)), fastest(&long)], n);
        let useful = (2 * n * (n - 1) * (n - 2)) as f64 * SWEEPS as f64 / 512.0;
        let share = useful * times[0] / (SUMS * TURNS) as f64 / times[1];
        row("sweeps, share of the measured ternary-logic peak", n, share, Target::None);
    }
}
