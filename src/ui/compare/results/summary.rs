//! Formulation by toggles on one axis: every run as a dot, with the mean and the middle half of each line.

use super::plots::{Grouping, Look, groups};
use crate::solve::experiment::{Metric, Summary};
use crate::ui::figure::{Ink, Scale, Sketch, short_number};
use crate::ui::kit::widgets;
use egui::{Label, Pos2, Rangef, Rect, RichText, ScrollArea, Sense, Ui, pos2, vec2};

const HEAD: f32 = 20.0;
const FOOT: f32 = 34.0;
const GROUP_GAP: f32 = 6.0;
/// For the mean, its ratio to the plain line's, and the count of proofs.
const NUMBER_WIDTH: f32 = 56.0;

/// Says what the summary rests on.
pub fn scope(ui: &mut Ui, summary: &Summary<'_>) {
    let cases = widgets::counted(summary.case_count(), "case");
    let (text, is_warning) = match (summary.is_fair, summary.left_out, summary.case_count()) {
        (false, ..) => ("No case is common to all lines; hide some runs".to_owned(), true),
        (_, 0, 1) => ("1 case: add seeds or instances for a spread".to_owned(), false),
        (_, 0, _) => (format!("Over {cases}"), false),
        (_, left_out, _) => (format!("Over {cases}; {} left out", widgets::counted(left_out, "run")), false),
    };
    let color = if is_warning { ui.visuals().warn_fg_color } else { ui.visuals().weak_text_color() };
    ui.add(Label::new(RichText::new(text).size(12.0).color(color)).truncate())
        .on_hover_text("A case is one instance with one seed. Only the cases that every line has finished count.");
}

struct Plot {
    metric: Metric,
    scale: Scale,
    across: Rangef,
    /// Where the lines' names end.
    names: f32,
    pitch: f32,
}

pub fn spreads(ui: &mut Ui, summary: &Summary<'_>, by: Grouping, metric: Metric) {
    let looks = by.looks(&summary.lines.iter().map(|line| line.runs[0]).collect::<Vec<_>>());
    let groups = groups(&looks);
    let fixed = HEAD + FOOT + GROUP_GAP * groups.len() as f32;
    let pitch = ((ui.available_height() - fixed - 1.0) / looks.len() as f32).clamp(13.0, 34.0);
    let values = summary.lines.iter().flat_map(|line| &line.runs).filter_map(|run| metric.of(run));
    let scale = match metric {
        Metric::Nodes => Scale::logarithmic(values, 0.04),
        Metric::Seconds => Scale::logarithmic(values, 0.04).with_suffix(" s"),
        Metric::Gap => Scale::from_zero(values).with_suffix("%"),
    };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let title = format!("{} by formulation and toggles", metric.title());
        let size = vec2(ui.available_width() - 6.0, fixed + pitch * looks.len() as f32);
        let mut sketch = Sketch::new(ui, &title, size, Sense::hover());
        let (area, style) = (sketch.area, Ink::Text.text(12.0).bold());
        let widest = |text: fn(&Look) -> &str| looks.iter().map(|it| sketch.width(text(it), style)).fold(0.0, f32::max);
        let names = area.left() + widest(|look| &look.group) + widest(|look| &look.name) + 14.0;
        let plot =
            Plot { metric, scale, across: Rangef::new(names + 12.0, area.right() - 3.0 * NUMBER_WIDTH), names, pitch };
        plot.frame(&mut sketch);
        let mut top = area.top() + HEAD;
        for group in groups {
            sketch.line([pos2(area.left(), top), pos2(area.right(), top)], Ink::Line.pen(1.0));
            top += GROUP_GAP / 2.0;
            sketch.text(pos2(area.left(), top + pitch / 2.0), &looks[group[0]].group, style);
            for line in group {
                plot.line(&mut sketch, top + pitch / 2.0, summary, line, &looks[line]);
                top += pitch;
            }
            top += GROUP_GAP / 2.0;
        }
        let cases = widgets::counted(summary.case_count(), "case");
        sketch.finish(&format!("Each dot is one run, over {cases}. A case is one instance with one seed."));
    });
}

impl Plot {
    fn at(&self, value: f64, y: f32) -> Pos2 {
        pos2(self.across.min + self.scale.share(value) * self.across.span(), y)
    }

    fn frame(&self, sketch: &mut Sketch) {
        let (area, small) = (sketch.area, Ink::Weak.text(11.0));
        let (top, bottom) = (area.top() + HEAD, area.bottom() - FOOT);
        for tick in self.scale.ticks(self.across.span() / 56.0) {
            sketch.line([self.at(tick, top), self.at(tick, bottom)], Ink::Line.faded(0.7).pen(1.0));
            sketch.text(self.at(tick, bottom + 9.0), &self.scale.text(tick), small.centred());
        }
        let title = match self.metric {
            Metric::Gap => "Gap at the end; less is better".to_owned(),
            metric => format!("{}, on a logarithmic scale; less is better", metric.title()),
        };
        sketch.text(pos2(self.across.center(), top - 10.0), &title, small.centred());
        for (column, heading) in [(2.0, "Mean"), (1.0, "÷ plain"), (0.0, "Proved")] {
            sketch.text(pos2(area.right() - column * NUMBER_WIDTH, top - 10.0), heading, small.ending());
        }
        let mean = if self.metric == Metric::Gap { "mean" } else { "geometric mean" };
        let legend = format!("●  a proved run     ○  a run that hit its limit     ❙  {mean}     ▬  middle half");
        sketch.text(pos2(area.center().x, area.bottom() - 7.0), &legend, small.centred());
    }

    fn line(&self, sketch: &mut Sketch, y: f32, summary: &Summary<'_>, line: usize, look: &Look) {
        let line = &summary.lines[line];
        let (style, right, half) = (Ink::Text.text(12.0).ending(), sketch.area.right(), (self.pitch * 0.36).min(8.0));
        sketch.text(pos2(self.names, y), &look.name, style);
        sketch.text(pos2(right, y), &format!("{} of {}", line.proved(), line.runs.len()), style);
        let Some(spread) = line.spread(self.metric) else { return };
        let [least, lower, _, upper, most] = spread.quartiles;
        sketch.line([self.at(least, y), self.at(most, y)], look.ink.faded(0.5).pen(1.0));
        sketch.fill(Rect::from_min_max(self.at(lower, y - half), self.at(upper, y + half)), look.ink.faded(0.25));
        for (run, value) in line.runs.iter().filter_map(|run| Some((run, self.metric.of(run)?))) {
            match run.is_proved() {
                true => sketch.disc(self.at(value, y), 2.6, look.ink),
                false => sketch.ring(self.at(value, y), 3.0, look.ink.pen(1.3)),
            }
        }
        sketch.line([-half - 1.0, half + 1.0].map(|offset| self.at(spread.mean, y + offset)), Ink::Text.pen(2.0));
        let mean = if self.metric == Metric::Nodes { spread.mean.round() } else { spread.mean };
        // A run that hit its limit would have needed more.
        let sign = if line.proved() < line.runs.len() && self.metric != Metric::Gap { "≥ " } else { "" };
        let mean = format!("{sign}{}{}", short_number(mean), self.scale.suffix);
        sketch.text(pos2(right - 2.0 * NUMBER_WIDTH, y), &mean, style);
        let ratio = summary.against_plain(line, self.metric).map_or("–".to_owned(), |ratio| format!("{ratio:.2}"));
        sketch.text(pos2(right - NUMBER_WIDTH, y), &ratio, style);
    }
}
