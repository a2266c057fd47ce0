//! The relaxation's shadow on a plane, over that of its integer hull.

use super::case::Case;
use super::{columns, notation};
use crate::app::runs::derived::Derived;
use crate::ideal::{Projection, Rational, Verdict};
use crate::layout::{AXES, X, Y};
use crate::stop::Stop;
use crate::ui::figure::{Axes, Ink, Scale, Sketch};
use crate::ui::kit::widgets;
use egui::{ComboBox, Rect, Sense, Ui, vec2};

/// More dots than this would slow every frame, and only blacken the plot.
const MOST_SPOTS: usize = 4000;
const PICK_RADIUS: f32 = 12.0;
const LEGEND_LINE: f32 = 16.0;
/// Every formulation of a pair has these or their like, and SB-L's gap shows on them.
const PAIR_AXES: [&str; 2] = ["d_2_1", "sum of the centres"];

/// The names of the two directions, or None until some are chosen.
pub type AxisNames = Option<[String; 2]>;

#[derive(Default)]
pub struct ProjectionTab {
    /// They stay as the user goes from card to card, so that the shadows can be compared.
    pub axes: AxisNames,
    shadows: Derived<(Case, AxisNames), ([usize; 2], Projection)>,
    widest: Derived<Case, [usize; 2]>,
}

pub fn project((case, names): &(Case, AxisNames), _: &Stop) -> ([usize; 2], Projection) {
    let find = |wanted: &dyn Fn(&str) -> bool| case.directions.iter().position(|direction| wanted(&direction.name));
    // A unary indicator stands in for the binary one of the same two objects, and the other way round.
    let akin = |name: &str| find(&|own| case.origin.is_some() && (own.starts_with(name) || name.starts_with(own)));
    let place = |name: &str| find(&|own| own == name).or_else(|| akin(name));
    let named = |[across, up]: [&str; 2]| Some([place(across)?, place(up)?]);
    let axes = names.as_ref().and_then(|[across, up]| named([across, up])).or_else(|| named(PAIR_AXES));
    let axes = axes.unwrap_or_else(|| Projection::most_telling(&case.found, &case.directions));
    (axes, Projection::new(&case.found, axes.map(|index| &case.directions[index])))
}

impl ProjectionTab {
    /// Returns a vertex that was clicked.
    pub fn ui(&mut self, ui: &mut Ui, case: &Case, chosen: usize) -> Option<Vec<Rational>> {
        if case.found.vertices.is_empty() || case.found.halt.is_some() {
            widgets::hint(
                ui,
                if case.found.halt.is_some() {
                    "A projection needs every vertex, and the check ended early."
                } else {
                    "The relaxation is empty, so it casts no shadow."
                },
            );
            return None;
        }
        let ((shown, _), (axes, shadows)) = self.shadows.get(ui.ctx(), (case.clone(), self.axes.clone()), project)?;
        let [mut left, mut side] = columns(ui, [2.2, 1.0]);
        let mut picked = *axes;
        for (axis, title) in [(X, "Across"), (Y, "Up")] {
            side.horizontal(|ui| direction_menu(ui, title, shown, &mut picked[axis]));
        }
        let widest = |case: &Case, _: &Stop| Projection::most_telling(&case.found, &case.directions);
        let widest = self.widest.get(ui.ctx(), shown.clone(), widest).filter(|(known, _)| known == shown);
        let widest = widest.map(|it| it.1).filter(|it| it != axes && shown.found.verdict() == Verdict::NotIdeal);
        let button = (side.add_enabled(widest.is_some(), egui::Button::new("Find the widest gap")))
            .on_hover_text("Choose the two axes on which the shadows differ most")
            .on_disabled_hover_text("No other axes show a wider gap");
        picked = widest.filter(|_| button.clicked()).unwrap_or(picked);
        if picked != *axes {
            self.axes = Some(picked.map(|index| shown.directions[index].name.clone()));
            ui.ctx().request_repaint();
        }
        side.add_space(6.0);
        egui::ScrollArea::vertical().show(&mut side, |ui| explain(ui, shown, shadows));
        let chosen = Some(chosen).filter(|_| shown == case);
        let size = left.available_size();
        let clicked = plot(&mut left, size, shown, *axes, shadows, scales(&[(shown, shadows)]), chosen);
        clicked.map(|index| shown.found.vertices[index].point.clone())
    }
}

fn direction_menu(ui: &mut Ui, title: &str, case: &Case, index: &mut usize) {
    ui.label(title);
    ui.add_space(48.0 - ui.min_rect().width());
    let menu = ComboBox::from_id_salt(title).width(ui.available_width()).height(400.0).truncate();
    let menu = menu.selected_text(notation::variables(ui, case, &case.directions[*index].name)).show_ui(ui, |ui| {
        for (choice, direction) in case.directions.iter().enumerate() {
            ui.selectable_value(index, choice, notation::variables(ui, case, &direction.name));
        }
    });
    let offsets = if case.origin.is_some() { ". An offset is the second centre less the first" } else { "" };
    menu.response.accessible_name(format!("{title} axis")).on_hover_text(format!("The variable on this axis{offsets}"));
}

pub fn story(case: &Case, shadows: &Projection) -> String {
    match (shadows.shadows_differ, case.found.verdict()) {
        (true, _) if case.found.is_bounded() && shadows.uncovered >= 0.001 => {
            format!("{:.1}% of the relaxation's shadow lies outside the integer hull's.", 100.0 * shadows.uncovered)
        }
        (true, _) => "The relaxation's shadow reaches outside the integer hull's.".to_owned(),
        (false, Verdict::Ideal) => {
            "The shadows are the same, as they are on any axes when a formulation is ideal.".to_owned()
        }
        (false, _) => "The shadows are the same here: from this side, the fractional vertices hide within.".to_owned(),
    }
}

fn explain(ui: &mut Ui, case: &Case, shadows: &Projection) {
    ui.add(egui::Label::new(story(case, shadows)).wrap());
    if !case.found.is_bounded() {
        widgets::hint(ui, "The relaxation is unbounded, so a shadow may run off the plot.");
    }
    if shadows.spots.len() > MOST_SPOTS {
        widgets::hint(ui, format!("About {MOST_SPOTS} of the {} dots are drawn.", shadows.spots.len()));
    }
    widgets::hint(ui, "The ring marks the chosen vertex. Click a dot to see another.");
}

/// Returns what is left of the area.
fn legend(sketch: &mut Sketch) -> Rect {
    let (style, area) = (Ink::Text.text(11.0), sketch.area);
    let mut at = area.left_top() + vec2(6.0, LEGEND_LINE / 2.0);
    for (index, name) in ["Relaxation", "Integer hull", "Fractional", "Integral"].into_iter().enumerate() {
        let width = 21.0 + sketch.width(name, style);
        if at.x + width - 14.0 > area.right() {
            at = egui::pos2(area.left() + 6.0, at.y + LEGEND_LINE);
        }
        let swatch = Rect::from_center_size(at, vec2(10.0, 10.0));
        match index {
            0 => sketch.fill(swatch, Ink::Notice.faded(0.35)),
            1 => sketch.fill(swatch, Ink::Accent.faded(0.35)),
            2 => sketch.diamond(at, 5.0, Ink::Notice),
            _ => sketch.disc(at, 3.5, Ink::Accent),
        }
        sketch.text(at + vec2(9.0, 0.0), name, style);
        at.x += width;
    }
    area.with_min_y(at.y + LEGEND_LINE / 2.0)
}

/// Those that hold all of these shadows.
pub fn scales(all: &[(&Case, &Projection)]) -> [Scale; 2] {
    let margin = if all.iter().all(|(case, _)| case.found.is_bounded()) { 0.07 } else { 0.3 };
    AXES.map(|s| {
        Scale::linear(all.iter().flat_map(|(_, it)| &it.spots).map(|spot| spot.0[s].clamp(-1e15, 1e15)), margin)
    })
}

/// Rings the chosen vertex, and returns the one that was clicked.
pub fn plot(
    ui: &mut Ui,
    size: egui::Vec2,
    case: &Case,
    directions: [usize; 2],
    shadows: &Projection,
    scales: [Scale; 2],
    chosen: Option<usize>,
) -> Option<usize> {
    if !shadows.spots.iter().flat_map(|spot| spot.0).all(|value| value.abs() < 1e15) {
        widgets::hint(ui, "These values are too large to plot.");
        return None;
    }
    let (directions, vertices) = (directions.map(|index| &case.directions[index]), &case.found.vertices);
    let mut sketch = Sketch::new(ui, &format!("The projection of {}", case.title), size, Sense::CLICK);
    sketch.verbatim = case.origin.is_none();
    let area = legend(&mut sketch);
    let axes = Axes::draw(&mut sketch, area, scales, directions.map(|direction| direction.name.as_str()));
    let [outer, inner] = [&shadows.relaxation, &shadows.integer_hull].map(|polygon| axes.clipped(polygon));
    let closed = |corners: &[egui::Pos2]| [corners, &corners[..corners.len().min(1)]].concat();
    sketch.patch(outer.clone(), Ink::Notice.faded(0.2));
    // Amber under blue would turn grey.
    sketch.patch(inner.clone(), Ink::Paper);
    sketch.patch(inner.clone(), Ink::Accent.faded(0.2));
    sketch.line(closed(&inner), Ink::Accent.pen(1.5));
    sketch.line(closed(&outer), Ink::Notice.pen(1.5).dashed());
    let spots = || shadows.spots.iter().step_by(shadows.spots.len().div_ceil(MOST_SPOTS));
    for &(at, index) in spots() {
        match vertices[index].is_fractional() {
            true => sketch.diamond(axes.at(at), 5.5, Ink::Notice),
            false => sketch.disc(axes.at(at), 3.5, Ink::Accent),
        }
    }
    if let Some(vertex) = chosen.and_then(|index| vertices.get(index)) {
        sketch.ring(axes.at(directions.map(|direction| direction.of(vertex))), 9.0, Ink::Text.pen(1.3));
    }
    let response =
        sketch.finish(&format!("Each mark is a vertex, seen along the other variables. {}", story(case, shadows)));
    let pointer = response.hover_pos()?;
    let distance = |at: [f64; 2]| axes.at(at).distance(pointer);
    let &(_, index) =
        spots().filter(|spot| distance(spot.0) < PICK_RADIUS).min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
    let tip = format!("A vertex with Φ = {}", vertices[index].penalty);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text_at_pointer(tip).clicked().then_some(index)
}
