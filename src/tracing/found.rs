//! A room that was found in a drawing, and the layout that it makes.

use super::{GAPS, Part, Reading};
use crate::layout::{Area, AreaKind, Drawing, Frame, Layout, Length, Outline, Rect, X, Y};

#[derive(Clone, Debug, PartialEq)]
pub struct FoundRoom {
    pub frame: Frame,
    pub outline: Outline,
    pub obstacles: Vec<Rect>,
    pub doors: Vec<Rect>,
    /// The widest opening that counted as a doorway.
    pub gap: Length,
    /// `None` for a rectangle round the whole drawing.
    pub reading: Option<Reading>,
    /// What each layer's lines were taken for.
    pub parts: Vec<Part>,
    /// What was decided without asking.
    pub notes: Vec<String>,
}

impl FoundRoom {
    pub fn square_metres(&self) -> f64 {
        let area = |rect: &Rect| rect.size()[X].metres() * rect.size()[Y].metres();
        area(&self.outline.bounds()) - self.outline.outside().iter().map(area).sum::<f64>()
    }

    /// Whether openings wider than a door had to be closed.
    pub(super) fn has_gates(&self) -> bool {
        self.gap.metres() > GAPS[0] + 0.01
    }

    pub fn area_text(&self) -> String {
        let unit = self.frame.unit().for_transport();
        format!("{:.2} {}²", self.square_metres() / unit.one().metres().powi(2), unit.key())
    }

    /// `911 × 700 cm and 62.38 m², with 6 corners, 3 doors and 1 obstacle`
    pub fn summary(&self) -> String {
        let [corners, doors, obstacles] =
            [(self.outline.corners().len(), "corner"), (self.doors.len(), "door"), (self.obstacles.len(), "obstacle")]
                .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        let size = self.frame.unit().format_size(self.outline.bounds().size());
        format!("{size} and {}, with {corners}, {doors} and {obstacles}", self.area_text())
    }

    /// Without any machines, and with the drawing under it.
    pub fn layout(&self, drawing: &Drawing) -> Layout {
        let [width, height] = self.outline.bounds().max;
        let named = |kind: AreaKind, noun: &str, rects: &[Rect]| {
            (1..).zip(rects).map(|(number, &rect)| Area::drawn(kind, format!("{noun} {number}"), rect)).collect()
        };
        Layout {
            outline: Some(self.outline.clone()).filter(|outline| outline.corners().len() > 4),
            obstacles: named(AreaKind::Obstacle, "Obstacle", &self.obstacles),
            doors: named(AreaKind::Door, "Door", &self.doors),
            drawing: Some(Drawing { frame: self.frame, ..drawing.clone() }),
            ..Layout::new(self.frame.unit(), width, Some(height))
        }
    }
}
