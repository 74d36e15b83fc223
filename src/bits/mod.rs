//! Layer 1: bit rows, matrices, vectors and random streams. Nothing here knows what a poset is.

pub(crate) mod counter;
pub(crate) mod layout;
pub(crate) mod matrix;
pub(crate) mod memory;
pub(crate) mod narrow;
pub(crate) mod prefix;
pub(crate) mod random;
pub(crate) mod real;
pub(crate) mod row;
pub(crate) mod simd;
pub(crate) mod sort;
pub(crate) mod transpose;
pub(crate) mod vector;
