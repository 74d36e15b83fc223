//! Writing a sample as text, into one stream or a file for each poset.

use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;

use super::{Sample, Sink, Source};
use crate::bits::matrix::Matrix;
use crate::text::Formatter;
use crate::{Error, Existing, Format, Relation, Result};

impl Sample<'_> {
    /// Writes the posets as text. Without a `relation` it holds a DAG's own edges if the sample has
    /// them, and else the covers. `jsonl`, `dot` and `graphml` keep the names that a file gave the elements.
    pub fn write_text(
        self,
        format: Format,
        relation: Option<Relation>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let (relation, usual) = (relation.unwrap_or(self.text_relation()), OnceLock::new());
        relation.check_within(self.held())?;
        let has_names = matches!(&self.source, Source::Listed(listed) if listed.has_names);
        let write = |k, rows: &mut Matrix, sink: &mut Sink<u8>| {
            let new = || Formatter::new(format, relation, rows.n());
            let larger = (usual.get_or_init(new).n() < rows.n()).then(new);
            let formatter = larger.as_ref().unwrap_or_else(|| usual.get_or_init(new));
            // GraphML must declare names before its first graph.
            let names = if has_names || format != Format::Graphml { &sink.names[..] } else { &[] };
            formatter
                .write(k, rows, names, &mut sink.items, |text| sink.outlet.pass_on_if_large(text))
        };
        let [opening, closing] = format.frame(has_names);
        out.write_all(opening.as_bytes()).map_err(Error::output)?;
        self.scan(relation, write, |text| out.write_all(&text).map_err(Error::output))?;
        out.write_all(closing.as_bytes()).map_err(Error::output)
    }

    /// As [`Sample::write_text`], with a file like `n30_000007.graphml` for each poset. The folder is
    /// made if need be.
    pub fn write_folder(
        self,
        format: Format,
        relation: Option<Relation>,
        folder: impl AsRef<Path>,
        existing: Existing,
    ) -> Result<()> {
        let (relation, folder) = (relation.unwrap_or(self.text_relation()), folder.as_ref());
        relation.check_within(self.held())?;
        let runtime = self.runtime;
        runtime.create_folder(folder)?;
        let write = |k, rows: &mut Matrix, sink: &mut Sink<()>| {
            let path = folder.join(file_name(rows.n(), k, format.extension()));
            runtime.save(&path, existing, |out| {
                let mut drain = |text: &mut Vec<u8>| {
                    out.write_all(&std::mem::take(text)).map_err(Error::io("write", &path))
                };
                let [opening, closing] = format.frame(!sink.names.is_empty());
                let mut text = opening.into();
                Formatter::new(format, relation, rows.n()).write(
                    k,
                    rows,
                    &sink.names,
                    &mut text,
                    &mut drain,
                )?;
                text.extend(closing.bytes());
                drain(&mut text)
            })
        };
        self.scan(relation, write, |_| Ok(()))
    }

    fn text_relation(&self) -> Relation {
        if self.has_own_edges() { Relation::Edges } else { Relation::Covers }
    }
}

/// The name of poset `k` in a folder.
pub fn file_name(n: usize, k: u64, extension: &str) -> String {
    format!("n{n}_{k:06}.{extension}")
}
