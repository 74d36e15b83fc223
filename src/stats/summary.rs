//! A sample's histograms, and the ways to print them.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::Histogram;
use crate::poset::strength_of;
use crate::scan::Sink;
use crate::{Poset, Result, Sample, Statistic, Style};

const STATISTICS: usize = Statistic::ALL.len();
pub(super) const ORDER_STRENGTH: &str = "order_strength";

/// The parts into which order strengths are rounded where the sizes differ.
const PARTS: f64 = 10_000.0;

/// The histogram of every [`Statistic`] over a sample.
#[derive(Clone, Debug)]
pub struct Summary {
    n: usize,
    /// These two are shown where the sizes differ.
    sizes: Histogram,
    strengths: Histogram,
    histograms: [Histogram; STATISTICS],
    readings: Vec<String>,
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
        self.measure(|_| Ok(()))
    }

    /// Calls `visit` with each poset's row on the way.
    pub(super) fn measure(self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<Summary> {
        let mut summary = Summary {
            n: self.spec().map_or(0, |spec| spec.n()),
            sizes: Histogram::default(),
            strengths: Histogram::default(),
            histograms: Default::default(),
            readings: self.dialects(),
        };
        let measure = |number, poset: &Poset, sink: &mut Sink<Row>| {
            let values = std::array::from_fn(|s| Statistic::ALL[s].of(poset));
            sink.items.push(Row { number, n: poset.n(), values, file: sink.file.clone() });
            Ok(())
        };
        self.scan_posets(measure, |rows| {
            rows.iter().for_each(|row| summary.add(row));
            rows.iter().try_for_each(&mut visit)
        })?;
        Ok(summary)
    }
}

/// What is measured of one poset.
pub(super) struct Row {
    pub number: u64,
    pub n: usize,
    pub values: [usize; STATISTICS],
    pub file: Option<Arc<str>>,
}

impl Row {
    pub fn order_strength(&self) -> f64 {
        strength_of(self.n, self.values[Statistic::Relations as usize])
    }
}

impl Summary {
    fn add(&mut self, row: &Row) {
        self.n = self.n.max(row.n);
        self.sizes.add(row.n);
        self.strengths.add((row.order_strength() * PARTS).round() as usize);
        self.histograms
            .iter_mut()
            .zip(row.values)
            .for_each(|(histogram, value)| histogram.add(value));
    }

    /// The number of elements, unless the posets differ in it.
    fn one_size(&self) -> Option<usize> {
        self.sizes.range().is_none_or(|(least, most)| least == most).then_some(self.n)
    }

    /// "500 posets on 30 elements".
    pub(crate) fn title(&self) -> String {
        let least = if self.one_size().is_none() { self.sizes.range() } else { None };
        let least = least.map_or(String::new(), |(least, _)| format!("{least} to "));
        format!("{} posets on {least}{} elements", self.count(), self.n)
    }

    /// The number of elements of each poset; the greatest, if they differ.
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
        if let Some(n) = self.one_size() {
            series
                .insert(1, Series { name: ORDER_STRENGTH, scale: strength_of(n, 1), ..series[0] });
        } else {
            series.insert(
                1,
                Series { name: ORDER_STRENGTH, histogram: &self.strengths, scale: 1.0 / PARTS },
            );
            series.insert(0, Series { name: "n", histogram: &self.sizes, scale: 1.0 });
        }
        series
    }

    fn text(&self) -> String {
        const BINS: usize = 12;
        const BAR: u64 = 40;
        let mut text = self.title() + "\n";
        if self.count() == 0 {
            return text;
        }
        for series in self.series() {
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
        let mut fields =
            json!({ "n": self.one_size(), "count": self.count(), "statistics": statistics });
        if !self.readings.is_empty() {
            fields["read"] = json!(self.readings);
        }
        fields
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
                self.one_size().map_or(String::new(), |n| n.to_string()),
                self.count(),
                range.as_deref().unwrap_or(",")
            );
        }
        text
    }
}
