//! A row of statistics for each poset.

use std::io::Write;

use super::Summary;
use super::summary::ORDER_STRENGTH;
use crate::text::rows::{Rows, Value};
use crate::{Result, Sample, Statistic, Style};

impl Sample<'_> {
    /// As [`Sample::summary`], and writes a row for each poset on the way. If there are several
    /// files or a folder, the last column names each poset's file.
    pub fn write_rows(self, style: Style, out: &mut dyn Write) -> Result<Summary> {
        let (several, statistics) =
            (self.has_several_files(), Statistic::ALL.iter().map(|s| s.name()));
        let names = ["index", "n"].into_iter().chain(statistics).chain([ORDER_STRENGTH]);
        let mut rows = Rows::new(
            style,
            names.chain(several.then_some("file")).map(String::from).collect(),
            out,
        )?;
        self.measure(|row| {
            let mut values = vec![Value::Whole(row.number)];
            values.extend([row.n].into_iter().chain(row.values).map(Value::count));
            values.push(Value::Real(row.order_strength()));
            if several {
                values.extend(row.file.as_deref().map(|file| Value::Path(file.into())));
            }
            rows.write(&values)
        })
    }
}
