//! A Gantt chart: the jobs over time, each resource's use below them, and the violations marked and listed.

use quick_xml::escape::escape;
use unicode_width::UnicodeWidthStr;

use super::judge::Naming;
use super::report::counted;
use super::{Judgement, Violation, ViolationKind};
use crate::bits::sort::SortCold;
use crate::draw::document;
use crate::instances::model::{Mode, Problem};

const PLOT_WIDTH: f64 = 760.0;
const MARGIN: f64 = 16.0;
const PANEL_HEIGHT: f64 = 52.0;
const LINE_HEIGHT: f64 = 17.0;

/// The width of a letter, roughly.
const LETTER: f64 = 7.0;

/// A longer name is cut, and shown whole as a tooltip.
const LONGEST_NAME: usize = 24;

/// A later start is a solver's mark of a job that it did not place. Such a job is drawn at the edge.
const FARTHEST: i64 = 1 << 53;

const BLUE: &str = "#3d5a80";
const PALE_BLUE: &str = "#b8cde6";
const RED: &str = "#c1121f";

/// A start and a mode from 0 for each job that the schedule has.
pub type Placement = [Option<(i64, i64)>];

struct Chart<'a> {
    problem: &'a Problem,
    placement: &'a Placement,
    violations: &'a [Violation],
    naming: Naming<'a>,
    /// The times at the two edges of the plot, and where its left edge is.
    times: (i64, i64),
    left: f64,
    /// Where the next part begins.
    top: f64,
    body: String,
}

pub fn gantt(
    problem: &Problem,
    placement: &Placement,
    judgement: &Judgement,
    naming: Naming,
) -> String {
    let widest = (0..problem.jobs())
        .filter_map(naming.name)
        .map(|name| shortened(&name).width())
        .fold(0, usize::max);
    let left = MARGIN + LETTER * widest.max(12) as f64 + 8.0;
    let violations = judgement.details();
    let mut chart = Chart {
        problem,
        placement,
        violations,
        naming,
        times: (0, 1),
        left,
        top: MARGIN,
        body: String::new(),
    };
    for (start, end) in Vec::from_iter((0..problem.jobs()).filter_map(|job| chart.period(job))) {
        if start.unsigned_abs() < FARTHEST as u64 {
            chart.times = (chart.times.0.min(start), chart.times.1.max(end));
        }
    }
    let verdict = match judgement.violations().len() {
        0 => format!("A feasible schedule, with makespan {}", grouped(judgement.makespan() as i64)),
        count => format!("An infeasible schedule, with {}", counted(count, "violation")),
    };
    chart.line_of_text(&verdict, "font-size=\"15\" font-weight=\"bold\"");
    chart.jobs();
    (0..problem.resources()).for_each(|resource| chart.resource(resource));
    chart.axis();
    (0..problem.budgets.len()).for_each(|resource| chart.budget(resource));
    for (number, sentence) in (1..).zip(judgement.violations()) {
        chart.paragraph(&format!("{number}. {sentence}"));
    }
    document(left + PLOT_WIDTH + 3.0 * MARGIN, chart.top + MARGIN, &verdict, &chart.body)
}

fn shortened(name: &str) -> String {
    name.char_indices()
        .nth(LONGEST_NAME)
        .map_or(name.into(), |(cut, _)| format!("{}…", &name[..cut]))
}

/// With commas between its thousands.
fn grouped(value: i64) -> String {
    let digits = value.unsigned_abs().to_string().into_bytes();
    let groups = Vec::from_iter(digits.rchunks(3).rev().map(String::from_utf8_lossy));
    format!("{}{}", if value < 0 { "-" } else { "" }, groups.join(","))
}

impl Chart<'_> {
    fn mode(&self, job: usize) -> Option<Mode<'_>> {
        let mode = usize::try_from(self.placement[job]?.1).ok()?;
        (mode < self.problem.modes.count(job)).then(|| self.problem.modes.get(job, mode))
    }

    fn period(&self, job: usize) -> Option<(i64, i64)> {
        let (start, _) = self.placement[job]?;
        Some((start, start.saturating_add(self.mode(job).map_or(0, |mode| mode.0.into()))))
    }

    fn x(&self, time: i64) -> f64 {
        let (first, last) = self.times;
        self.left + PLOT_WIDTH * (time.clamp(first, last) - first) as f64 / (last - first) as f64
    }

    fn jobs_of(&self, violation: &Violation) -> Vec<usize> {
        violation.jobs.iter().map(|job| (job - self.naming.source) as usize).collect()
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str, style: &str) {
        if text.is_empty() {
            return;
        }
        self.body += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" {style}>{}</text>\n",
            escape(text)
        );
    }

    fn line_of_text(&mut self, text: &str, style: &str) {
        self.top += LINE_HEIGHT;
        self.text(MARGIN, self.top - 4.0, "start", text, style);
    }

    fn paragraph(&mut self, text: &str) {
        let (mut line, most) = (String::new(), ((self.left + PLOT_WIDTH) / LETTER) as usize);
        for word in text.split(' ') {
            if line.width() + word.width() > most {
                self.line_of_text(&std::mem::take(&mut line), &format!("fill=\"{RED}\""));
            }
            line.extend([word, " "]);
        }
        self.line_of_text(line.trim_end(), &format!("fill=\"{RED}\""));
    }

    fn rectangle(&mut self, [left, right]: [f64; 2], top: f64, height: f64, fill: &str) {
        let width = (right - left).max(1.5);
        self.body += &format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{fill}\"/>\n"
        );
    }

    fn path(&mut self, outline: &str, style: &str) {
        self.body += &format!("<path d=\"{outline}\" {style}/>\n");
    }

    /// Round times, as many as their labels have room for.
    fn ticks(&self) -> Vec<i64> {
        let (first, last) = self.times;
        let room =
            PLOT_WIDTH / (LETTER * (grouped(last).len().max(grouped(first).len()) + 4) as f64);
        let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
        let step = steps
            .find(|&step| (last - first) as f64 / step as f64 <= room.min(16.0))
            .unwrap_or(FARTHEST);
        (first / step..=last / step).map(|count| count * step).collect()
    }

    fn axis(&mut self) {
        self.top += 22.0;
        self.text(self.left - 14.0, self.top - 6.0, "end", "time", "fill=\"#555\"");
        for time in self.ticks() {
            self.text(self.x(time), self.top - 6.0, "middle", &grouped(time), "fill=\"#555\"");
        }
    }

    fn grid(&mut self, height: f64) {
        let lines = String::from_iter(
            self.ticks()
                .iter()
                .map(|&time| format!("M{:.1} {:.1}v{height:.1}", self.x(time), self.top)),
        );
        self.path(&lines, "stroke=\"#ddd\"");
    }

    /// A row for each job in the order of their starts, and for a dummy that is at fault.
    fn jobs(&mut self) {
        let mut faults = vec![Vec::new(); self.problem.jobs()];
        for (number, violation) in (1..).zip(self.violations) {
            self.jobs_of(violation).into_iter().for_each(|job| faults[job].push(number));
        }
        let is_shown =
            |job: &usize| self.problem.real_jobs().contains(job) || !faults[*job].is_empty();
        let mut shown = Vec::from_iter((0..self.problem.jobs()).filter(is_shown));
        shown.sort_cold_by_key(|&job| self.period(job).map_or(i64::MAX, |(start, _)| start));
        let (height, font) = if shown.len() <= 40 { (20.0, 12) } else { (12.0, 10) };
        self.axis();
        self.grid(height * shown.len() as f64);
        self.body += &format!("<g font-size=\"{font}\">\n");
        let mut middles = vec![0.0; self.problem.jobs()];
        for job in shown {
            middles[job] = self.top + height / 2.0;
            self.job(job, height, &faults[job]);
            self.top += height;
        }
        self.body += "</g>\n";
        for violation in self
            .violations
            .iter()
            .filter(|each| matches!(each.kind, ViolationKind::Arc | ViolationKind::Lag))
        {
            let [from, to] = self.jobs_of(violation)[..] else { continue };
            let (Some((start, end)), Some(late)) = (self.period(from), violation.time) else {
                continue;
            };
            let (tail, head) = (
                self.x(if violation.kind == ViolationKind::Arc { end } else { start }),
                self.x(late),
            );
            self.path(
                &format!("M{tail:.1} {:.1}L{head:.1} {:.1}", middles[from], middles[to]),
                "stroke=\"black\" stroke-width=\"1.5\"",
            );
            self.body += &format!("<circle cx=\"{head:.1}\" cy=\"{:.1}\" r=\"3\"/>\n", middles[to]);
        }
    }

    /// `faults` are the numbers of its violations.
    fn job(&mut self, job: usize, height: f64, faults: &[usize]) {
        const MOST_NUMBERS: usize = 4;
        let name = (self.naming.name)(job).unwrap_or(if job == 0 { "start" } else { "end" }.into());
        let (middle, colour) =
            (self.top + height / 2.0, if faults.is_empty() { BLUE } else { RED });
        let when = self
            .period(job)
            .map_or("not in the schedule".into(), |(start, end)| format!("from {start} to {end}"));
        self.body += &format!("<g><title>job {}: {when}</title>\n", escape(&name));
        self.text(self.left - 14.0, middle + 4.0, "end", &shortened(&name), "");
        let [left, right] =
            self.period(job).map_or([self.left; 2], |(start, end)| [self.x(start), self.x(end)]);
        match self.period(job) {
            Some((start, end)) if start < end => {
                self.rectangle([left, right], self.top + 0.15 * height, 0.7 * height, colour)
            }
            Some(_) => self.path(
                &format!("M{left:.1} {:.1}l5 5-5 5-5-5z", middle - 5.0),
                &format!("fill=\"{colour}\""),
            ),
            None => {}
        }
        let mode = if self.problem.modes.count(job) > 1 { self.placement[job] } else { None };
        let mut notes = Vec::from_iter(
            mode.map(|(_, mode)| format!("mode {}", mode.saturating_add(self.naming.first))),
        );
        notes.extend(self.placement[job].is_none().then_some(when));
        notes.extend(faults.iter().take(MOST_NUMBERS).map(|number| format!("({number})")));
        notes.extend((faults.len() > MOST_NUMBERS).then(|| "…".into()));
        let (note, style) = (notes.join(" "), format!("fill=\"{colour}\""));
        let needed = LETTER * note.len() as f64;
        if right + needed < self.left + PLOT_WIDTH + 2.0 * MARGIN {
            self.text(right + 8.0, middle + 4.0, "start", &note, &style);
        } else if left - needed > self.left {
            self.text(left - 8.0, middle + 4.0, "end", &note, &style);
        } else {
            self.text(right - 4.0, middle + 4.0, "end", &note, "fill=\"white\"");
        }
        self.body += "</g>\n";
    }

    /// From each time at which it changes.
    fn use_of(&self, resource: usize) -> Vec<(i64, i64)> {
        let mut changes = Vec::new();
        for job in self.problem.real_jobs() {
            if let (Some((start, end)), Some((_, demands))) = (self.period(job), self.mode(job)) {
                changes.extend([
                    (start, i64::from(demands[resource])),
                    (end, -i64::from(demands[resource])),
                ]);
            }
        }
        changes.sort_cold_by_key(|change| change.0);
        let mut used = 0;
        let step = |together: &[(i64, i64)]| {
            used += together.iter().map(|change| change.1).sum::<i64>();
            (together[0].0, used)
        };
        changes.chunk_by(|a, b| a.0 == b.0).map(step).collect()
    }

    fn resource(&mut self, resource: usize) {
        let (profile, capacity) =
            (self.use_of(resource), i64::from(self.problem.capacities[resource]));
        let (most, number) = (
            profile.iter().map(|step| step.1).fold(capacity.max(1), i64::max),
            resource + self.naming.first as usize,
        );
        self.top += 22.0;
        self.grid(PANEL_HEIGHT);
        let bottom = self.top + PANEL_HEIGHT;
        let y = |used: i64| bottom - PANEL_HEIGHT * used as f64 / most as f64;
        let steps = String::from_iter(
            profile.iter().map(|&(time, used)| format!("H{:.1}V{:.1}", self.x(time), y(used))),
        );
        self.path(
            &format!("M{:.1} {bottom:.1}{steps}H{:.1}", self.left, self.left + PLOT_WIDTH),
            &format!("fill=\"{PALE_BLUE}\" stroke=\"{BLUE}\""),
        );
        for pair in profile.windows(2).filter(|pair| pair[0].1 > capacity) {
            let height = (y(capacity) - y(pair[0].1)).max(2.0);
            self.rectangle(
                [self.x(pair[0].0), self.x(pair[1].0)],
                y(capacity) - height,
                height,
                RED,
            );
        }
        self.path(
            &format!("M{:.1} {:.1}h{PLOT_WIDTH}", self.left, y(capacity)),
            "stroke=\"black\" stroke-dasharray=\"5 3\"",
        );
        self.text(self.left - 14.0, self.top + 14.0, "end", &format!("resource {number}"), "");
        self.text(
            self.left - 14.0,
            self.top + 29.0,
            "end",
            "capacity",
            "fill=\"#555\" font-size=\"10\"",
        );
        self.text(
            self.left - 14.0,
            self.top + 41.0,
            "end",
            &grouped(capacity),
            "fill=\"#555\" font-size=\"10\"",
        );
        // A number is left out where it would cover the one before it.
        let mut free = f64::MIN;
        for (place, violation) in (1..).zip(self.violations) {
            let x = self.x(violation.time.unwrap_or(0));
            if violation.kind == ViolationKind::Capacity
                && violation.resource == Some(number)
                && x >= free
            {
                let mark = format!("({place})");
                self.text(x, self.top - 4.0, "start", &mark, &format!("fill=\"{RED}\""));
                free = x + LETTER * mark.len() as f64;
            }
        }
        self.top = bottom;
    }

    fn budget(&mut self, resource: usize) {
        let (budget, column) =
            (i64::from(self.problem.budgets[resource]), self.problem.resources() + resource);
        let spent: i64 = self
            .problem
            .real_jobs()
            .filter_map(|job| self.mode(job))
            .map(|mode| i64::from(mode.1[column]))
            .sum();
        let (number, left) = (resource as i64 + self.naming.first, self.left);
        self.line_of_text(
            &format!(
                "non-renewable resource {number}: the modes need {} of its budget of {}",
                grouped(spent),
                grouped(budget)
            ),
            "",
        );
        let x = |amount: i64| left + PLOT_WIDTH * amount as f64 / spent.max(budget).max(1) as f64;
        self.rectangle([left, x(spent)], self.top + 2.0, 10.0, PALE_BLUE);
        if spent > budget {
            self.rectangle([x(budget), x(spent)], self.top + 2.0, 10.0, RED);
        }
        self.path(&format!("M{:.1} {:.1}v14", x(budget), self.top), "stroke=\"black\"");
        self.top += 20.0;
    }
}
