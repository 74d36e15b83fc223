//! The Hasse diagram.

use super::document;
use super::layers::Layers;
use crate::error::ensure;
use crate::{Poset, Result};

const MAX_ELEMENTS: usize = 1024;

const SPACING: f64 = 44.0;
const MARGIN: f64 = 24.0;

impl Poset {
    /// A layered Hasse diagram as SVG, with greater elements higher. At most 1,024 elements.
    pub fn to_svg(&self) -> Result<String> {
        let n = self.n();
        ensure!(
            n <= MAX_ELEMENTS,
            Invalid,
            "n = {n} is past the limit of {MAX_ELEMENTS} elements for a drawing"
        );
        let layers = Layers::new(self);
        let gaps = layers.rows.len().saturating_sub(1) as f64;
        let breadth = (0..layers.rows.len()).map(|layer| layers.breadth(layer)).fold(1.0, f64::max);
        let across = SPACING * (breadth + 1.0);
        // Wide layers stand further apart, so that edges are not nearly level.
        let rise = (0.55 * across / gaps.max(1.0)).max(if breadth > 5.0 { 100.0 } else { 70.0 });
        let point = |node: usize| {
            let (x, y) = (layers.place[node] * across, (gaps - layers.level[node] as f64) * rise);
            (MARGIN + x, MARGIN + y)
        };

        let opacity = (3.0 * n as f64 / layers.paths.len().max(1) as f64).clamp(0.15, 0.9);
        let mut body =
            format!("<g fill=\"none\" stroke=\"#3d5a80\" stroke-opacity=\"{opacity:.2}\">\n");
        for path in &layers.paths {
            let points: Vec<_> = path
                .iter()
                .map(|&node| point(node))
                .map(|(x, y)| format!("{x:.1},{y:.1}"))
                .collect();
            body += &format!("<polyline points=\"{}\"/>\n", points.join(" "));
        }
        body += "</g>\n";
        let radius = if n <= 100 { 12 } else { 16 };
        for element in 0..n {
            let (x, y) = point(element);
            body += &format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"#eef4fb\" stroke=\"#1d3557\"/>\
                 <text x=\"{x:.1}\" y=\"{:.1}\">{element}</text>\n",
                y + 4.2
            );
        }
        let title = format!("Hasse diagram of a poset on {n} elements");
        Ok(document(across + 2.0 * MARGIN, gaps * rise + 2.0 * MARGIN, &title, &body))
    }
}
