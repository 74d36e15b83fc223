//! Cached values within a spec, such as the result of its pilot. They follow from the spec's other fields, so
//! comparisons of specs ignore them.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::Result;

/// A value that comparisons and debug output pass over.
#[derive(Clone, Default)]
pub struct Aside<T>(pub T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

impl<T> fmt::Debug for Aside<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// The result of a pilot, which runs when it is first needed. Clones share it.
pub type Memo<T> = Aside<Option<Arc<OnceLock<T>>>>;

impl<T: Clone> Memo<T> {
    pub fn empty() -> Self {
        Self(Some(Arc::default()))
    }

    pub fn of(value: T) -> Self {
        Self(Some(Arc::new(value.into())))
    }

    /// Drops the value, and keeps none until [`Memo::remember`].
    pub fn forget(&mut self) {
        self.0 = None;
    }

    pub fn remember(&mut self) {
        self.0.get_or_insert_default();
    }

    pub fn get_or_run(&self, pilot: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(cell) = &self.0 else { return pilot() };
        let value = cell.get().cloned().map_or_else(pilot, Ok)?;
        Ok(cell.get_or_init(|| value).clone())
    }
}
