//! The Hasse diagram.

use quick_xml::escape::escape;
use unicode_width::UnicodeWidthStr;

use super::document;
use super::layers::Layers;
use crate::error::{ensure, printable};
use crate::{Poset, Result};

const MAX_ELEMENTS: usize = 1024;

const SPACING: f64 = 44.0;
const MARGIN: f64 = 24.0;

/// The letters of a name that are shown, and the room for each.
const LONGEST: usize = 28;
const LETTER: f64 = 7.2;

impl Poset {
    /// A layered Hasse diagram as SVG, with greater elements higher. At most 1,024 elements.
    pub fn to_svg(&self) -> Result<String> {
        self.to_named_svg(&(0..self.n()).map(|x| x.to_string()).collect::<Vec<_>>())
    }

    /// As [`Poset::to_svg`], with a name for each element. A long one is cut, and shown whole as a tooltip.
    pub fn to_named_svg(&self, names: &[impl AsRef<str>]) -> Result<String> {
        let n = self.n();
        ensure!(names.len() == n, Invalid, "there are {} names for {n} elements", names.len());
        ensure!(
            n <= MAX_ELEMENTS,
            Invalid,
            "n = {n} is past the limit of {MAX_ELEMENTS} elements for a drawing"
        );
        let layers = Layers::new(self);
        let gaps = layers.rows.len().saturating_sub(1) as f64;
        let breadth = (0..layers.rows.len()).map(|layer| layers.breadth(layer)).fold(1.0, f64::max);
        let radius: f64 = if n <= 100 { 12.0 } else { 16.0 };
        let names: Vec<_> = names.iter().map(|name| printable(name.as_ref())).collect();
        // Half of the width of each element's box. Two letters, or any number, fit in a circle.
        let reach = |name: &str| match name.width().min(LONGEST + 1) {
            letters
                if letters <= 2
                    || (letters <= 4 && name.parse::<usize>().is_ok_and(|x| x <= n + 1)) =>
            {
                radius
            }
            letters => radius.max(LETTER * letters as f64 / 2.0 + 8.0),
        };
        let widest = names.iter().map(|name| reach(name)).fold(radius, f64::max);
        let across = (SPACING + 2.0 * (widest - radius)) * (breadth + 1.0);
        // Wide layers stand further apart, so that edges are not nearly level.
        let rise = (0.55 * SPACING * (breadth + 1.0) / gaps.max(1.0)).max(if breadth > 5.0 {
            100.0
        } else {
            70.0
        });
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
        for (element, name) in names.iter().enumerate() {
            let ((x, y), reach) = (point(element), reach(name));
            let shape = match reach > radius {
                false => format!("circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\""),
                true => format!(
                    "rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{}\" rx=\"{radius}\"",
                    x - reach,
                    y - radius,
                    2.0 * reach,
                    2.0 * radius
                ),
            };
            let text = match name.char_indices().nth(LONGEST) {
                Some((cut, _)) => {
                    format!("<title>{}</title>{}…", escape(name), escape(&name[..cut]))
                }
                None => escape(name).into_owned(),
            };
            body += &format!(
                "<{shape} fill=\"#eef4fb\" stroke=\"#1d3557\"/><text x=\"{x:.1}\" y=\"{:.1}\">{text}</text>\n",
                y + 4.2
            );
        }
        let title = format!("Hasse diagram of a poset on {n} elements");
        Ok(document(across + 2.0 * MARGIN, gaps * rise + 2.0 * MARGIN, &title, &body))
    }
}
