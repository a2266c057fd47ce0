//! The relaxation's shadow on a plane, over that of its integer hull.

use super::background::Derived;
use super::case::Case;
use super::{columns, notation, still_plot};
use crate::ideal::{Projection, Rational, Verdict};
use crate::layout::{AXES, X, Y};
use crate::ui::theme::Palette;
use crate::ui::widgets;
use egui::{Color32, ComboBox, RichText, Stroke, Ui};
use egui_plot::{LineStyle, MarkerShape, Points, Polygon};

/// More dots than this would slow every frame, and only blacken the plot.
const MOST_SPOTS: usize = 4000;
const PICK_RADIUS: f32 = 12.0;

/// The names of the two directions, or None to let the widest gap choose.
type Axes = Option<[String; 2]>;

#[derive(Default)]
pub struct ProjectionTab {
    axes: Axes,
    shadows: Derived<(Case, Axes), ([usize; 2], Projection)>,
}

fn project((case, names): &(Case, Axes), _: &crate::stop::Stop) -> ([usize; 2], Projection) {
    let place = |name: &String| case.directions.iter().position(|direction| direction.name == *name);
    let named = names.as_ref().and_then(|[across, up]| Some([place(across)?, place(up)?]));
    let axes = named.unwrap_or_else(|| Projection::most_telling(&case.found, &case.directions));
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
        let [mut left, mut side] = columns(ui, [2.6, 1.0]);
        let mut picked = *axes;
        for (axis, title) in [(X, "Across"), (Y, "Up")] {
            side.horizontal(|ui| direction_menu(ui, title, shown, &mut picked[axis]));
        }
        if picked != *axes {
            self.axes = Some(picked.map(|index| shown.directions[index].name.clone()));
        }
        let widest = (side.add_enabled(self.axes.is_some(), egui::Button::new("Find the widest gap")))
            .on_hover_text("Choose the two axes on which the shadows differ most")
            .on_disabled_hover_text("These axes were chosen that way");
        if widest.clicked() {
            self.axes = None;
        }
        if widest.clicked() || picked != *axes {
            ui.ctx().request_repaint();
        }
        side.add_space(6.0);
        explain(&mut side, shown, shadows);
        let chosen = shown.found.vertices.get(chosen).filter(|_| shown == case);
        let ring = chosen.map(|vertex| axes.map(|index| shown.directions[index].of(vertex)));
        plot(&mut left, shown, *axes, shadows, ring).map(|index| shown.found.vertices[index].point.clone())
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

fn explain(ui: &mut Ui, case: &Case, shadows: &Projection) {
    let palette = Palette::of(ui.ctx());
    for (sign, color, text) in [
        ("┅", palette.notice, "Relaxation"),
        ("■", palette.accent, "Integer hull"),
        ("◆", palette.notice, "A fractional vertex"),
        ("●", palette.accent, "Integral vertices only"),
        ("○", palette.text, "The chosen vertex"),
    ] {
        ui.allocate_ui_with_layout(
            egui::vec2(ui.available_width(), 16.0),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.add_sized([16.0, 16.0], egui::Label::new(RichText::new(sign).color(color)));
                ui.label(text);
            },
        );
    }
    ui.add_space(6.0);
    let story = match (shadows.shadows_differ, case.found.verdict()) {
        (true, _) if case.found.is_bounded() && shadows.uncovered >= 0.001 => {
            format!("{:.1}% of the relaxation's shadow lies outside the integer hull's.", 100.0 * shadows.uncovered)
        }
        (true, _) => "The relaxation's shadow reaches outside the integer hull's.".to_owned(),
        (false, Verdict::Ideal) => {
            "The shadows are the same, as they are on any axes when a formulation is ideal.".to_owned()
        }
        (false, _) => "The shadows are the same here: from this side, the fractional vertices hide within.".to_owned(),
    };
    ui.add(egui::Label::new(story).wrap());
    if !case.found.is_bounded() {
        widgets::hint(ui, "The relaxation is unbounded, so a shadow may run off the plot.");
    }
    if shadows.spots.len() > MOST_SPOTS {
        widgets::hint(ui, format!("About {MOST_SPOTS} of the {} dots are drawn.", shadows.spots.len()));
    }
    widgets::hint(ui, "Click a dot to see that vertex.");
}

/// Returns the vertex that was clicked.
fn plot(ui: &mut Ui, case: &Case, axes: [usize; 2], shadows: &Projection, ring: Option<[f64; 2]>) -> Option<usize> {
    let palette = Palette::of(ui.ctx());
    let [across, up] = AXES.map(|s| {
        let values = || shadows.spots.iter().map(|spot| spot.0[s]);
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        let margin = if most > least { most - least } else { most.abs().max(1.0) }
            * if case.found.is_bounded() { 0.07 } else { 0.3 };
        least - margin..=most + margin
    });
    if ![&across, &up].iter().all(|range| (1e-30..1e30).contains(&(range.end() - range.start()))) {
        widgets::hint(ui, "These values are too large or too small to plot.");
        return None;
    }
    let spots = || shadows.spots.iter().step_by(shadows.spots.len().div_ceil(MOST_SPOTS));
    let dots = |fractional: bool| -> Vec<[f64; 2]> {
        spots().filter(|spot| case.found.vertices[spot.1].is_fractional() == fractional).map(|spot| spot.0).collect()
    };
    let [x_title, y_title] = axes.map(|index| notation::variables(ui, case, &case.directions[index].name));
    let plot = still_plot(ui, "projection").x_axis_label(x_title).y_axis_label(y_title).y_axis_min_width(32.0);

    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds_x(across);
        plot.set_plot_bounds_y(up);
        let shadow = |corners: &[[f64; 2]], color: Color32, opacity: f32| {
            Polygon::new("", corners.to_vec())
                .fill_color(color.gamma_multiply(opacity))
                .stroke(Stroke::new(1.5, color))
                .allow_hover(false)
        };
        if shadows.shadows_differ {
            plot.polygon(shadow(&shadows.relaxation, palette.notice, 0.14).stroke(Stroke::NONE));
        }
        if !shadows.integer_hull.is_empty() {
            // Nearly opaque, since amber under blue would turn grey.
            let fill = palette.floor.lerp_to_gamma(palette.accent, 0.2).gamma_multiply(0.85);
            plot.polygon(shadow(&shadows.integer_hull, palette.accent, 0.0).fill_color(fill));
        }
        // Dashing an outline that runs far off the plot would cost thousands of shapes.
        let style = if case.found.is_bounded() { LineStyle::dashed_loose() } else { LineStyle::Solid };
        plot.polygon(shadow(&shadows.relaxation, palette.notice, 0.0).style(style));
        plot.points(Points::new("", dots(false)).radius(3.5).color(palette.accent).allow_hover(false));
        plot.points(
            Points::new("", dots(true))
                .radius(5.0)
                .shape(MarkerShape::Diamond)
                .color(palette.notice)
                .allow_hover(false),
        );
        plot.points(
            Points::new("", Vec::from_iter(ring)).radius(9.0).filled(false).color(palette.text).allow_hover(false),
        );
    });
    let response = shown.response.accessible_name("Projection of the relaxation and the integer hull");
    let pointer = response.hover_pos()?;
    let distance = |at: [f64; 2]| shown.transform.position_from_point(&at.into()).distance(pointer);
    let &(_, index) =
        spots().filter(|spot| distance(spot.0) < PICK_RADIUS).min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
    let tip = format!("A vertex with Φ = {}", case.found.vertices[index].penalty);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text_at_pointer(tip).clicked().then_some(index)
}
