//! A sample's histograms, and the ways to print them.

use std::io::Write;

use serde_json::{Map, Value, json};

use super::Histogram;
use crate::poset::strength_of;
use crate::{Error, Poset, Result, Sample, Statistic, Style};

const STATISTICS: usize = Statistic::ALL.len();
const ORDER_STRENGTH: &str = "order_strength";

/// The histogram of every [`Statistic`] over a sample.
#[derive(Clone, Debug)]
pub struct Summary {
    n: usize,
    histograms: [Histogram; STATISTICS],
}

/// A histogram under a name, with the factor that turns its values into the named ones.
pub struct Series<'a> {
    pub name: &'static str,
    pub histogram: &'a Histogram,
    pub scale: f64,
}

impl Series<'_> {
    /// A value as it is printed: whole, or for a share with enough decimals to tell values apart.
    pub fn label(&self, value: usize) -> String {
        let decimals =
            if self.name == ORDER_STRENGTH { 1 + (-self.scale.log10()).ceil() as usize } else { 0 };
        format!("{:.decimals$}", value as f64 * self.scale)
    }

    pub fn mean(&self) -> f64 {
        self.histogram.mean() * self.scale
    }

    pub fn standard_error(&self) -> f64 {
        self.histogram.standard_error() * self.scale
    }

    fn json(&self, value: usize) -> Value {
        if self.name == ORDER_STRENGTH { json!(value as f64 * self.scale) } else { json!(value) }
    }
}

impl Sample<'_> {
    /// Measures every poset.
    pub fn summary(self) -> Result<Summary> {
        self.measure(|_, _, _| Ok(()))
    }

    /// As [`Sample::summary`], and writes a row for each poset on the way.
    pub fn write_rows(self, style: Style, out: &mut dyn Write) -> Result<Summary> {
        let names = ["index", "n"]
            .into_iter()
            .chain(Statistic::ALL.iter().map(|statistic| statistic.name()));
        let names: Vec<_> = names.chain([ORDER_STRENGTH]).collect();
        let mut write_row = |cells: &mut dyn Iterator<Item = &str>| {
            let mut line = String::from(if style == Style::Json { "{" } else { "" });
            for (name, cell) in names.iter().zip(cells) {
                match style {
                    Style::Text => line += &format!("{cell:>width$} ", width = name.len().max(7)),
                    Style::Json => line.extend(["\"", name, "\":", cell, ","]),
                    Style::Csv => line.extend([cell, ","]),
                }
            }
            line.pop();
            writeln!(out, "{line}{}", if style == Style::Json { "}" } else { "" })
                .map_err(Error::output)
        };
        if style != Style::Json {
            write_row(&mut names.iter().copied())?;
        }
        self.measure(|k, n, values| {
            let strength = strength_of(n, values[Statistic::Relations as usize]);
            let counts = [n].into_iter().chain(values).map(|value| value.to_string());
            let cells: Vec<_> = [k.to_string()]
                .into_iter()
                .chain(counts)
                .chain([format!("{strength:.6}")])
                .collect();
            write_row(&mut cells.iter().map(String::as_str))
        })
    }

    fn measure(
        self,
        mut visit: impl FnMut(u64, usize, [usize; STATISTICS]) -> Result<()>,
    ) -> Result<Summary> {
        let mut summary =
            Summary { n: self.spec().map_or(0, |spec| spec.n()), histograms: Default::default() };
        let measure =
            |k, poset: &Poset| (k, poset.n(), std::array::from_fn(|s| Statistic::ALL[s].of(poset)));
        self.map_posets(measure, |(k, n, values)| {
            summary.n = n;
            for (histogram, value) in summary.histograms.iter_mut().zip(values) {
                histogram.add(value);
            }
            visit(k, n, values)
        })?;
        Ok(summary)
    }
}

impl Summary {
    /// The number of elements of each poset.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of posets.
    pub fn count(&self) -> u64 {
        self.histograms[0].total()
    }

    /// The values of one statistic.
    pub fn histogram(&self, statistic: Statistic) -> &Histogram {
        &self.histograms[statistic as usize]
    }

    /// Means, standard errors and histograms; CSV has the range in place of the histogram.
    pub fn render(&self, style: Style) -> String {
        match style {
            Style::Text => self.text(),
            Style::Json => format!("{}\n", self.json()),
            Style::Csv => self.csv(),
        }
    }

    /// Every statistic, with order strength after the relations.
    pub(crate) fn series(&self) -> Vec<Series<'_>> {
        let plain = |&statistic: &Statistic| Series {
            name: statistic.name(),
            histogram: self.histogram(statistic),
            scale: 1.0,
        };
        let mut series: Vec<_> = Statistic::ALL.iter().map(plain).collect();
        series
            .insert(1, Series { name: ORDER_STRENGTH, scale: strength_of(self.n, 1), ..series[0] });
        series
    }

    fn text(&self) -> String {
        const BINS: usize = 12;
        const BAR: u64 = 40;
        let mut text = format!("{} posets on {} elements\n", self.count(), self.n);
        for series in self.series().iter().filter(|_| self.count() > 0) {
            text += &format!("\n{}: mean {:.4}", series.name.replace('_', " "), series.mean());
            text += &if self.count() > 1 {
                format!(" ± {:.4}\n", series.standard_error())
            } else {
                "\n".into()
            };
            let bins = series.histogram.bins(BINS);
            let tallest = bins.iter().map(|&(_, count)| count).max().unwrap_or(1);
            for (values, count) in bins {
                let (low, high) = (series.label(*values.start()), series.label(*values.end()));
                let label = if low == high { low } else { format!("{low}–{high}") };
                let bar = "█".repeat((count * BAR / tallest) as usize);
                text += &format!("{label:>17} │{bar} {count}\n");
            }
        }
        text
    }

    fn json(&self) -> Value {
        let describe = |series: Series| {
            let histogram =
                series.histogram.counts().map(|(value, count)| json!([series.json(value), count]));
            let description = json!({
                "mean": series.mean(),
                "standard_error": series.standard_error(),
                "histogram": histogram.collect::<Vec<_>>(),
            });
            (series.name.to_owned(), description)
        };
        let statistics: Map<_, _> = self.series().into_iter().map(describe).collect();
        json!({ "n": self.n, "count": self.count(), "statistics": statistics })
    }

    fn csv(&self) -> String {
        let mut text = String::from("statistic,n,count,mean,standard_error,min,max\n");
        let number = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
        for series in self.series() {
            let range = series
                .histogram
                .range()
                .map(|(low, high)| format!("{},{}", series.json(low), series.json(high)));
            let (mean, error) = (number(series.mean()), number(series.standard_error()));
            text += &format!(
                "{},{},{},{mean},{error},{}\n",
                series.name,
                self.n,
                self.count(),
                range.as_deref().unwrap_or(",")
            );
        }
        text
    }
}
