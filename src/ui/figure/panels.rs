//! Small multiples: plots of step curves on the same scales, under one legend.

use super::{Axes, Ink, Scale, Sketch, Type};
use egui::{Pos2, Rect, Sense, Ui, pos2, vec2};

const LINE_HEIGHT: f32 = 18.0;
const PICK_RADIUS: f32 = 14.0;

#[derive(Clone)]
pub struct Series {
    /// Series of one name share an entry in the legend.
    pub name: String,
    pub ink: Ink,
    pub dashed: bool,
    pub emphasised: bool,
    /// Each value holds until the next one.
    pub points: Vec<[f64; 2]>,
}

pub struct Panel {
    pub title: String,
    pub series: Vec<Series>,
}

pub struct Chart<'a> {
    pub title: &'a str,
    /// For the caption of an export.
    pub explanation: &'a str,
    pub scales: [Scale; 2],
    pub axis_titles: [&'a str; 2],
    pub panels: Vec<Panel>,
    pub legend: bool,
    /// A place along the x axis to draw a line at.
    pub marker: Option<f64>,
}

/// The sample nearest to the pointer.
pub struct Pointed {
    distance: f32,
    panel: usize,
    series: usize,
    point: [f64; 2],
}

impl Series {
    pub fn new(name: impl Into<String>, ink: Ink, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { name: name.into(), ink, dashed: false, emphasised: false, points: points.into_iter().collect() }
    }

    fn steps(&self, axes: &Axes) -> Vec<Pos2> {
        let mut path: Vec<Pos2> = Vec::new();
        for (index, point) in self.points.iter().map(|&point| axes.at(point)).enumerate() {
            match path.last().copied() {
                Some(last) if (last.y - point.y).abs() < 0.3 && index + 1 < self.points.len() => {}
                Some(last) => path.extend([pos2(point.x, last.y), point]),
                None => path.push(point),
            }
        }
        path.dedup_by(|a, b| a.distance(*b) < 0.05);
        path
    }

    fn draw(&self, sketch: &mut Sketch, path: Vec<Pos2>) {
        let pen = self.ink.pen(if self.emphasised { 2.8 } else { 1.6 });
        sketch.line(path, if self.dashed { pen.dashed() } else { pen });
    }
}

impl Chart<'_> {
    /// Fills `ui`. Returns the panel and the series that were clicked.
    pub fn show(&self, ui: &mut Ui) -> Option<(usize, usize)> {
        let mut sketch = Sketch::new(ui, self.title, ui.available_size(), Sense::CLICK);
        let nearest = self.draw(&mut sketch);
        let response = sketch.finish(self.explanation);
        let Pointed { panel, series, point: [x, y], .. } = nearest?;
        let (name, [across, up]) = (&self.panels[panel].series[series].name, self.scales);
        let tip = format!("{name}\n{} at {}", up.text(y), across.text(x));
        response.on_hover_text_at_pointer(tip).clicked().then_some((panel, series))
    }

    pub fn draw(&self, sketch: &mut Sketch) -> Option<Pointed> {
        let mut area = sketch.area;
        if self.legend {
            area.min.y += self.draw_legend(sketch);
        }
        let (style, [across, up]) = (Ink::Text.text(12.0).centred(), self.axis_titles);
        area.min.x += if up.is_empty() { 0.0 } else { LINE_HEIGHT };
        area.max.y -= if across.is_empty() { 0.0 } else { LINE_HEIGHT };
        sketch.text(area.center_bottom() + vec2(0.0, 10.0), across, style);
        sketch.text(area.left_center() - vec2(11.0, 0.0), up, Type { turned: true, ..style });

        let (pointer, mut nearest) = (sketch.response.hover_pos(), None);
        for (number, (panel, mut cell)) in self.panels.iter().zip(cells(area, self.panels.len())).enumerate() {
            if !panel.title.is_empty() {
                sketch.text(cell.center_top() + vec2(12.0, 9.0), &panel.title, style.bold());
                cell.min.y += LINE_HEIGHT - 3.0;
            }
            let axes = Axes::draw(sketch, cell, self.scales, [""; 2]);
            for (index, series) in panel.series.iter().enumerate() {
                let path = series.steps(&axes);
                path.last().inspect(|&&end| sketch.disc(end, 2.6, series.ink));
                series.draw(sketch, path);
                for &point in &series.points {
                    let distance = pointer.map_or(f32::MAX, |pointer| pointer.distance(axes.at(point)));
                    if distance < nearest.as_ref().map_or(PICK_RADIUS, |it: &Pointed| it.distance) {
                        nearest = Some(Pointed { distance, panel: number, series: index, point });
                    }
                }
            }
            if let Some(x) = self.marker.map(|x| axes.at([x, 0.0]).x) {
                sketch.line([pos2(x, axes.frame.top()), pos2(x, axes.frame.bottom())], Ink::Weak.pen(1.0).dashed());
            }
        }
        nearest
    }

    /// Returns its height.
    fn draw_legend(&self, sketch: &mut Sketch) -> f32 {
        let (style, area) = (Ink::Text.text(12.0), sketch.area);
        let (mut at, mut named) = (area.left_top() + vec2(0.0, LINE_HEIGHT / 2.0), Vec::new());
        for series in self.panels.iter().flat_map(|panel| &panel.series) {
            if named.contains(&&series.name) {
                continue;
            }
            named.push(&series.name);
            let width = 40.0 + sketch.width(&series.name, style);
            if at.x > area.left() && at.x + width > area.right() {
                at = pos2(area.left(), at.y + LINE_HEIGHT);
            }
            Series { emphasised: !series.dashed, points: Vec::new(), ..series.clone() }
                .draw(sketch, vec![at, at + vec2(22.0, 0.0)]);
            sketch.text(at + vec2(27.0, 0.0), &series.name, style);
            at.x += width;
        }
        at.y + LINE_HEIGHT / 2.0 + 2.0 - area.top()
    }
}

/// The grid in which plots of a pleasant shape come out largest.
fn cells(area: Rect, count: usize) -> impl Iterator<Item = Rect> {
    let size = move |columns: usize| area.size() / vec2(columns as f32, count.div_ceil(columns).max(1) as f32);
    let merit = |columns: &usize| size(*columns).x.min(1.6 * size(*columns).y) as i32 * 100 - *columns as i32;
    let columns = (1..=count).max_by_key(merit).unwrap_or(1);
    (0..count).map(move |index| {
        let place = vec2((index % columns) as f32, (index / columns) as f32);
        Rect::from_min_size(area.min + place * size(columns), size(columns) - vec2(4.0, 2.0))
    })
}
