//! Layer 8: the binary file, which `docs/reference/format.md` specifies.

mod draft;
mod folder_lock;
mod generate;
mod header;
mod merge;
mod place;
mod reader;
mod save;
mod store;
mod system;
mod window;

pub(crate) use folder_lock::FolderLock;
pub use generate::{FileOptions, stored_seed};
pub(crate) use header::MAGIC;
pub use merge::merge;
pub use place::Existing;
pub(crate) use place::remove_abandoned;
pub use reader::PosetFile;
pub use save::save;
pub(crate) use store::Buffer;

use std::ops::ControlFlow;

use crate::{Error, Result};

/// Tells a progress callback the posets done and their total, and turns a `Break` into an error.
pub(crate) fn report(
    progress: &mut (impl FnMut(u64, u64) -> ControlFlow<()> + ?Sized),
    done: u64,
    total: u64,
) -> Result<()> {
    progress(done, total).continue_value().ok_or(Error::Cancelled)
}
