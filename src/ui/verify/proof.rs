//! The proof for all sizes: its idea in a few steps with a picture, and then its lines.

use super::{columns, notation};
use crate::formulation::{WAYS, Way};
use crate::ideal::all_sizes::Certificate;
use crate::ideal::bench::{Bench, Side};
use crate::ideal::{Variant, Verdict};
use crate::layout::X;
use crate::ui::figure::{Axes, Ink, Scale, Sketch};
use crate::ui::kit::{self, widgets};
use egui::{Label, Pos2, RichText, ScrollArea, Sense, Slider, Ui, vec2};

const LINE_HEIGHT: f32 = 17.0;
/// Of a polygon's six, the corner whose mix is drawn.
const TRACED_CORNER: usize = 1;

pub struct Explanation {
    shows_lines: bool,
    /// How much of the mix is "1 right of 2".
    share: f64,
}

impl Default for Explanation {
    fn default() -> Self {
        Self { shows_lines: false, share: 0.5 }
    }
}

fn steps(certificate: &Certificate) -> [String; 4] {
    let (settings, count) = (certificate.indicator_vertices(), certificate.steps.len());
    [
        format!(
            "1. The rows on the indicators alone have {settings} vertices, and all are whole. \
             So any fractional indicators are a mix, or weighted mean, of whole ones."
        ),
        "2. Fix the indicators. Along one axis, six limits remain: an upper and a lower one on each centre, and on \
         their difference. They cut out a polygon, as in the picture. Mixing the indicators mixes the limits."
            .to_owned(),
        "3. Suppose that at whole indicators all six limits touch their polygon. Then each corner of a mixed polygon \
         is that mix of two corners, as on the dashed line. So a point with fractional indicators is a mix of layouts, \
         and no vertex."
            .to_owned(),
        format!(
            "4. A limit touches unless two others imply a tighter one, as a ≤ 5 and b − a ≤ 2 do for b ≤ 8. Ruling that \
             out takes {count} inequalities in the sizes. Each is a sum of lengths that are never negative in a pair \
             that has room, checked in exact fractions."
        ),
    ]
}

impl Explanation {
    pub fn ui(&mut self, ui: &mut Ui, certificate: &Certificate) {
        let title = format!("{} is ideal for every pair that has room: P ≤ UB − LB", certificate.variant().title());
        ui.add(Label::new(notation::verdict_text(ui, Verdict::Ideal, &title)).wrap());
        let lines = format!("The {} lines", certificate.steps.len());
        widgets::segmented(ui, &mut self.shows_lines, &[(false, "The idea"), (true, &lines)]);
        if self.shows_lines {
            return inequalities(ui, certificate);
        }
        let [mut words, mut picture] = columns(ui, [1.15, 1.0]);
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(&mut words, |ui| {
            steps(certificate).iter().for_each(|step| drop(kit::notation::prose(ui, step)));
            widgets::hint(ui, "It does not cover values of LB, UB and P that no sizes give. For those, RU can fail.");
        });
        picture.horizontal(|ui| {
            ui.label("Left");
            ui.spacing_mut().slider_width = (ui.available_width() - 60.0).clamp(30.0, 200.0);
            ui.add(Slider::new(&mut self.share, 0.0..=1.0).step_by(0.05).show_value(false)).accessible_name("The mix");
            ui.label("Right");
        });
        polygons(&mut picture, certificate.variant(), self.share);
    }
}

/// Where the rows let the two centres lie along x, for "1 left of 2", for "1 right of 2", and for a mix of these.
fn polygons(ui: &mut Ui, variant: Variant, share: f64) {
    let bench = Bench { sizes: [[3; 2]; 2], ..Bench::default() };
    let [left, right] = [WAYS[0], WAYS[1]].map(|way: Way| Side::choosing(variant, way));
    let corners = |side: &Side| bench.leeway(side).map_or([[0.0; 2]; 6], |axes| axes[X].corners());
    let side = ui.available_width().min(ui.available_height()).min(460.0);
    let mut sketch = Sketch::new(ui, "A mix of two ways", vec2(side, side), Sense::hover());
    let (area, scale) = (sketch.area, Scale::linear([1.0, 9.0], 0.0));
    let axes = Axes::draw(&mut sketch, area, [scale; 2], ["c_1_x", "c_2_x"]);
    let shapes =
        [corners(&left), corners(&right), corners(&left.mixed(&right, share))].map(|it| it.map(|at| axes.at(at)));
    for (shape, ink) in shapes.iter().zip([Ink::Accent, Ink::Accent, Ink::Notice]) {
        let mut outline = shape.to_vec();
        outline.dedup();
        sketch.patch(outline.clone(), ink.faded(0.18));
        sketch.line(outline.into_iter().chain([shape[0]]), ink.pen(1.5));
    }
    let [from, to, mix]: [Pos2; 3] = shapes.map(|shape| shape[TRACED_CORNER]);
    sketch.line([from, to], Ink::Text.pen(1.0).dashed());
    [from, to].into_iter().for_each(|corner| sketch.disc(corner, 3.5, Ink::Accent));
    sketch.diamond(mix, 5.5, Ink::Notice);
    let style = Ink::Accent.text(12.0);
    sketch.text(axes.at([1.5, 8.75]), "1 left of 2", style);
    sketch.text(axes.at([8.5, 1.25]), "1 right of 2", style.ending());
    sketch.text(axes.at([5.0 + 2.0 * (share - 0.5), 6.0 - 2.0 * share]), "the mix", Ink::Notice.text(12.0).centred());
    sketch.finish(
        "Two objects 3 wide in a width of 10. Each corner of the mix lies between two corners of true layouts.",
    );
}

fn inequalities(ui: &mut Ui, certificate: &Certificate) {
    widgets::hint(
        ui,
        "Each line takes one whole setting of the indicators, on the left. A row's name stands for its limit there. \
         The line says that two limits add up to no less than a third, or than 0, and by which lengths they exceed it. \
         A length called room is UB − LB − P.",
    );
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, LINE_HEIGHT);
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, LINE_HEIGHT, certificate.steps.len(), |ui, rows| {
        for step in &certificate.steps[rows] {
            ui.horizontal(|ui| {
                ui.label(notation::row_name(&step.indicators.iter().map(u8::to_string).collect::<String>()));
                ui.label(RichText::new(format!("{:<36}", step.claim())).monospace().size(11.0));
                let reason = match step.multipliers.is_empty() {
                    true => "with equality".to_owned(),
                    false => format!("by {}", step.reason()),
                };
                ui.add(Label::new(notation::row_name(&reason)).truncate());
            });
        }
    });
}
