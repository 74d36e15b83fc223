//! A summary's histograms, in a grid.

use super::document;
use crate::Summary;
use crate::stats::Series;

const COLUMNS: usize = 3;
const BINS: usize = 40;
const MOST_LABELS: usize = 6;

/// A panel's size, and that of the area for bars inside it.
const PANEL: (f64, f64) = (330.0, 210.0);
const BARS: (f64, f64) = (255.0, 130.0);
const HEADING: f64 = 40.0;

impl Summary {
    /// The histograms as SVG.
    pub fn to_svg(&self) -> String {
        let series = self.series();
        let width = COLUMNS as f64 * PANEL.0;
        let title = self.title();
        let mut body =
            format!("<text x=\"{}\" y=\"26\" font-size=\"17\">{title}</text>\n", width / 2.0);
        let drawn = if self.count() > 0 { &series[..] } else { &[] };
        for (index, series) in drawn.iter().enumerate() {
            let x = (index % COLUMNS) as f64 * PANEL.0 + 55.0;
            let y = (index / COLUMNS) as f64 * PANEL.1 + HEADING + 40.0;
            body += &format!("<g transform=\"translate({x},{y})\">\n{}</g>\n", panel(series));
        }
        document(width, HEADING + series.len().div_ceil(COLUMNS) as f64 * PANEL.1, &title, &body)
    }
}

fn panel(series: &Series) -> String {
    let (width, height) = BARS;
    let bins = series.histogram.bins(BINS);
    let tallest = bins.iter().map(|&(_, count)| count).max().unwrap_or(1) as f64;
    let mut body = format!(
        "<text x=\"{}\" y=\"-14\" font-size=\"13\">{}, mean {:.3}</text>\n\
         <path d=\"M0,0V{height}H{width}\" fill=\"none\" stroke=\"#555\"/>\n\
         <g text-anchor=\"end\"><text x=\"-5\" y=\"4\">{:.1}%</text><text x=\"-5\" y=\"{height}\">0</text></g>\n",
        width / 2.0,
        series.name.replace('_', " "),
        series.mean(),
        100.0 * tallest / series.histogram.total() as f64,
    );
    let step = width / bins.len().max(4) as f64;
    let longest = bins.last().map_or(1, |(values, _)| series.label(*values.end()).len());
    let labelled_every = bins.len().div_ceil(if longest > 4 {
        MOST_LABELS / 2
    } else if longest > 2 {
        MOST_LABELS
    } else {
        2 * MOST_LABELS
    });
    for (index, (values, count)) in bins.iter().enumerate() {
        let (x, bar) = (index as f64 * step, *count as f64 / tallest * height);
        body += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{bar:.1}\" fill=\"#457b9d\"/>\n",
            x + 1.0,
            height - bar,
            step - 1.0
        );
        if index % labelled_every == 0 {
            let label = series.label(*values.start());
            body += &format!(
                "<text x=\"{:.1}\" y=\"{}\">{label}</text>\n",
                x + step / 2.0,
                height + 16.0
            );
        }
    }
    body
}
