//! Allocation that fails with an error, where `vec!` would abort the host.

use bytemuck::{Pod, Zeroable};

use crate::{Error, Result};

/// `len` zeroed values.
pub fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(len)
        .map_err(|()| Error::Memory(len.saturating_mul(size_of::<T>())))
}

/// An empty vector with room for `len` values.
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    let reserved = values.try_reserve_exact(len).map(|()| values);
    reserved.map_err(|_| Error::Memory(len.saturating_mul(size_of::<T>())))
}

/// Fails unless so many bytes could be allocated now. It guards work that allocates as it goes.
pub fn probe(bytes: usize) -> Result<()> {
    if bytes < 1 << 20 {
        return Ok(());
    }
    zeroed::<u8>(bytes).map(|room| drop(std::hint::black_box(room)))
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([u8; 64]);

/// Zeroed scratch memory, aligned for the widest vector.
pub struct Aligned(Vec<CacheLine>);

impl Aligned {
    pub fn new(bytes: usize) -> Result<Self> {
        zeroed(bytes.div_ceil(size_of::<CacheLine>())).map(Self)
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        bytemuck::cast_slice(&self.0)
    }

    /// The memory as values of `T`, whose size must divide the allocation's.
    #[inline(always)]
    pub fn view<T: Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}
