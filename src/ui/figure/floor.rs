//! Rectangles on a floor, as a figure. Unlike items in Design, they may lie on top of each other.

use super::{Ink, Sketch};
use crate::ui::kit::camera::{Camera, WorldRect};
use egui::{Rect, pos2, vec2};

/// With more blocks than this, clearances are not hatched.
const MOST_HATCHED: usize = 60;

/// For objects 1 and 2.
pub const PAIR_INKS: [Ink; 2] = [Ink::Series(0), Ink::Series(3)];

#[derive(Clone)]
pub struct Block {
    pub body: WorldRect,
    pub envelope: WorldRect,
    pub ink: Ink,
    pub label: String,
}

pub struct Floor {
    pub camera: Camera,
    /// The part of the room that is in view.
    pub room: Rect,
}

impl Block {
    /// `low` and `high` are the clearances.
    pub fn around(centre: [f64; 2], [size, low, high]: [[f64; 2]; 3], ink: Ink, label: &str) -> Self {
        let grown = |low: [f64; 2], high: [f64; 2]| WorldRect {
            min: [0, 1].map(|s| centre[s] - size[s] / 2.0 - low[s]),
            max: [0, 1].map(|s| centre[s] + size[s] / 2.0 + high[s]),
        };
        Self { body: grown([0.0; 2], [0.0; 2]), envelope: grown(low, high), ink, label: label.to_owned() }
    }

    /// How many of the earlier blocks lie exactly under this one. Among very many, none is looked for.
    pub fn depth_in_pile(blocks: &[Self], index: usize) -> usize {
        let corners = |block: &Self| [block.body.min, block.body.max].concat();
        let coincides =
            |other: &&Self| corners(other).iter().zip(corners(&blocks[index])).all(|(a, b)| (a - b).abs() < 1e-6);
        if blocks.len() > MOST_HATCHED { 0 } else { blocks[..index].iter().filter(coincides).count() }
    }
}

impl Floor {
    /// Fits `room` and the blocks into `area`, and draws the room.
    pub fn draw(sketch: &mut Sketch, area: Rect, room: &WorldRect, blocks: &[Block]) -> Self {
        let bounds = blocks.iter().fold(*room, |all, block| WorldRect {
            min: [0, 1].map(|s| all.min[s].min(block.envelope.min[s])),
            max: [0, 1].map(|s| all.max[s].max(block.envelope.max[s])),
        });
        let camera = Camera::fitting(area, area.shrink(2.0), &bounds);
        let room = camera.screen_rect(room);
        sketch.fill(room, Ink::Paper);
        sketch.outline(room, Ink::Weak.pen(1.2));
        Self { camera, room }
    }

    pub fn blocks(&self, sketch: &mut Sketch, blocks: &[Block]) {
        for block in blocks.iter().filter(|block| block.body != block.envelope) {
            let envelope = self.camera.screen_rect(&block.envelope);
            sketch.outline(envelope, block.ink.faded(0.45).pen(1.0));
            if blocks.len() <= MOST_HATCHED {
                sketch.hatch(envelope, block.ink.faded(0.25).pen(1.0));
            }
        }
        for (index, block) in blocks.iter().enumerate() {
            let body = self.body(blocks, index);
            sketch.fill(body, Ink::Paper.faded(0.45));
            sketch.fill(body, block.ink.faded(0.35));
            sketch.outline(body, block.ink.pen(1.5));
        }
    }

    /// A body that would hide another is drawn inside it.
    fn body(&self, blocks: &[Block], index: usize) -> Rect {
        let body = self.camera.screen_rect(&blocks[index].body);
        let side = body.size().min_elem();
        body.shrink((Block::depth_in_pile(blocks, index) as f32 * 0.07 * side).min(0.4 * side))
    }

    /// Numbers along the bottom and the left of a room that starts at the origin, and a faint grid.
    pub fn scale(&self, sketch: &mut Sketch, size: [i32; 2]) {
        let step = [1, 2, 5, 10, 20].into_iter().find(|step| 6 * step >= size[0].max(size[1])).unwrap_or(20);
        let (style, pen, room) = (Ink::Weak.text(11.0), Ink::Line.faded(0.6).pen(1.0), self.room);
        for x in (0..=size[0]).step_by(step as usize) {
            let at = self.camera.screen_from_world([x.into(), 0.0]);
            sketch.line([at, pos2(at.x, room.top())], pen);
            sketch.text(at + vec2(0.0, 9.0), &x.to_string(), style.centred());
        }
        for y in (step..=size[1]).step_by(step as usize) {
            let at = self.camera.screen_from_world([0.0, y.into()]);
            sketch.line([at, pos2(room.right(), at.y)], pen);
            sketch.text(at - vec2(4.0, 0.0), &y.to_string(), style.ending());
        }
        sketch.outline(room, Ink::Weak.pen(1.2));
    }

    /// Each name goes where it covers no other, if its body has such a place.
    pub fn labels(&self, sketch: &mut Sketch, blocks: &[Block]) {
        let style = Ink::Text.text(12.0).centred();
        let mut taken = Vec::<Rect>::new();
        for block in blocks.iter().filter(|block| !block.label.is_empty()) {
            let body = self.camera.screen_rect(&block.body);
            let size = vec2(sketch.width(&block.label, style) + 2.0, 11.0);
            let slack = (body.size() - size) / 2.0 - vec2(1.0, 1.0);
            let step = slack.min(size + vec2(6.0, 6.0));
            let places = [[0.0, 0.0], [1.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0], [-1.0, -1.0], [1.0, 1.0]]
                .map(|[x, y]| Rect::from_center_size(body.center() + step * vec2(x, y), size));
            let free = places.into_iter().find(|place| taken.iter().all(|other| !other.intersects(*place)));
            if let Some(place) = free.filter(|_| slack.min_elem() >= -2.0) {
                sketch.text(place.center(), &block.label, style);
                taken.push(place);
            }
        }
    }

    /// Marks where either body enters the other or its clearances.
    pub fn intrusions(&self, sketch: &mut Sketch, [first, second]: &[Block; 2]) {
        self.fault(sketch, [&first.body, &second.envelope]);
        self.fault(sketch, [&second.body, &first.envelope]);
    }

    /// Marks where a rule is broken.
    pub fn fault(&self, sketch: &mut Sketch, [a, b]: [&WorldRect; 2]) {
        let common = self.camera.screen_rect(a).intersect(self.camera.screen_rect(b));
        if common.size().min_elem() > 0.5 {
            sketch.hatch(common, Ink::Broken.faded(0.45).pen(1.0));
            sketch.outline(common, Ink::Broken.pen(1.3));
        }
    }

    /// A dashed line across the room, with its name at one end.
    pub fn level(&self, sketch: &mut Sketch, height: f64, name: &str, ink: Ink, on_right: bool) {
        let y = self.camera.screen_from_world([0.0, height]).y;
        let [left, right] = [self.room.left(), self.room.right()].map(|x| pos2(x, y));
        sketch.line([left, right], ink.pen(1.3).dashed());
        match on_right {
            true => sketch.tag(right - vec2(6.0, 0.0), name, ink.text(11.0).ending()),
            false => sketch.tag(left + vec2(6.0, 0.0), name, ink.text(11.0)),
        }
    }
}
