//! What explains a plan: where machines stood before, the planner's notes, and the key to the colours.

use super::Plan;
use crate::files::reading::text::shortened;
use crate::layout::Annotation;
use crate::scene::{Ghost, Machine};
use crate::ui::kit::theme;
use egui::{Align2, Pos2, Stroke, vec2};

/// With more ghosts than this, the lines to their machines would be a thicket.
const MOST_TIED: usize = 8;

impl Plan {
    /// They go under the bodies, and are named where no body covers the name.
    pub fn ghosts(&self, ghosts: &[Ghost], machines: &[Machine]) {
        let color = self.palette.weak;
        for ghost in ghosts {
            let rect = self.camera.rect(&ghost.body);
            self.painter.rect_filled(rect, 2, self.palette.floor.gamma_multiply(0.6));
            self.dashed_outline(rect, Stroke::new(1.3, color));
            let is_covered = |space: egui::Rect| machines.iter().any(|it| self.camera.rect(&it.body).intersects(space));
            let label = self.label(rect, &ghost.name, color).filter(|&(_, space)| !is_covered(space));
            self.painter.extend(label.map(|(text, _)| text.into()));
            if let Some(now) =
                ghost.now.filter(|_| ghosts.len() <= MOST_TIED).map(|body| self.camera.rect(&body).center())
            {
                self.painter.line_segment([rect.clamp(now), now], Stroke::new(1.0, color.gamma_multiply(0.55)));
            }
        }
    }

    pub fn annotations(&self, annotations: &[(Annotation, String)], machines: &[Machine]) {
        for (annotation, text) in annotations {
            match annotation {
                Annotation::Note(at, _) => self.note(self.camera.point(*at), &shortened(text, 80), machines),
                Annotation::Dimension(ends) => self.dimension(*ends, text, self.palette.text),
            }
        }
    }

    /// It steps aside where it would cover a machine, and then points at its place.
    fn note(&self, at: Pos2, text: &str, machines: &[Machine]) {
        if !self.camera.viewport.contains(at) {
            return;
        }
        let spots = [0.0, -1.0, 1.0, -2.0, 2.0, -3.0, 3.0, -4.0, 4.0].map(|steps| at + vec2(0.0, 14.0 * steps));
        let spot = self.spot_off_machines(&spots, text, machines).unwrap_or(at);
        let stroke = Stroke::new(1.0, self.palette.weak.gamma_multiply(0.6));
        self.painter.line_segment([at, spot], stroke);
        self.painter.circle_filled(at, 2.0, stroke.color);
        self.tag(spot, Align2::CENTER_CENTER, text, self.palette.weak);
    }

    /// The first at which a tag with this text covers no machine.
    pub(super) fn spot_off_machines(&self, spots: &[Pos2], text: &str, machines: &[Machine]) -> Option<Pos2> {
        let plate = |at: Pos2| egui::Rect::from_center_size(at, vec2(7.0 * text.chars().count() as f32, 14.0));
        spots.iter().copied().find(|&at| !machines.iter().any(|it| self.camera.rect(&it.body).intersects(plate(at))))
    }

    /// Along the foot of the view.
    pub fn key(&self, key: &[(String, [u8; 3])]) {
        let mut at = self.camera.viewport.left_bottom() + vec2(34.0, -12.0);
        for (name, tint) in key {
            self.painter.circle_filled(at, 5.0, theme::color(*tint));
            let text = self.painter.text(
                at + vec2(9.0, 0.0),
                Align2::LEFT_CENTER,
                shortened(name, 20),
                theme::small(),
                self.palette.text,
            );
            at.x = text.right() + 16.0;
        }
    }
}
