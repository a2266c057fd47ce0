//! Items and aisles glide from one incumbent to the next, and back if the result is discarded.

use crate::layout::{AXES, Layout, Target};
use crate::scene::Machine;
use crate::ui::kit::camera::{WorldRect, world};
use crate::ui::plan::Figure;

/// The time in which the remaining way shrinks to about a third.
const EASING_SECONDS: f64 = 0.08;

#[derive(Default)]
pub struct Glide {
    /// Each item's body and envelope as last drawn.
    drawn: Vec<Option<[WorldRect; 2]>>,
    /// How far from its place each item was last drawn.
    lags: Vec<[f64; 2]>,
    /// The aisles as last drawn.
    lanes: Vec<WorldRect>,
    previewing: bool,
    moving: bool,
}

/// One frame's step.
struct Easing {
    /// Of the remaining way.
    part: f64,
    close_enough: f64,
}

impl Easing {
    /// Holds `to` back on its way from `from`. Returns whether it is still under way.
    fn hold_back(&self, from: WorldRect, to: &mut WorldRect) -> bool {
        let mut is_moving = false;
        for (from, to) in [(from.min, &mut to.min), (from.max, &mut to.max)] {
            if AXES.iter().any(|&s| (to[s] - from[s]).abs() > self.close_enough) {
                *to = AXES.map(|s| from[s] + (to[s] - from[s]) * self.part);
                is_moving = true;
            }
        }
        is_moving
    }
}

impl Glide {
    /// Edits by hand show at once; only previews, and the way back from one, are eased.
    pub fn figures<'a>(
        &mut self,
        ctx: &egui::Context,
        layout: &Layout,
        machines: &'a [Machine],
        previewing: bool,
    ) -> Vec<Figure<'a>> {
        let dragging = ctx.input(|input| input.pointer.is_decidedly_dragging());
        let eased =
            self.drawn.len() == layout.items.len() && (previewing || (!dragging && (self.previewing || self.moving)));
        let part = 1.0 - (-f64::from(ctx.input(|input| input.stable_dt)) / EASING_SECONDS).exp();
        let easing = Easing { part, close_enough: layout.room.width.metres() / 1500.0 };
        let before = std::mem::replace(&mut self.drawn, vec![None; layout.items.len()]);
        self.lags = vec![[0.0; 2]; layout.items.len()];
        self.previewing = previewing;
        self.moving = false;

        let mut figures: Vec<_> = machines.iter().map(Figure::of).collect();
        for figure in &mut figures {
            let item = figure.machine.item;
            let place = figure.body.min;
            if eased && let Some([body, envelope]) = before[item] {
                self.moving |= easing.hold_back(body, &mut figure.body);
                self.moving |= easing.hold_back(envelope, &mut figure.envelope);
            }
            self.drawn[item] = Some([figure.body, figure.envelope]);
            self.lags[item] = AXES.map(|s| figure.body.min[s] - place[s]);
        }
        self.follow_lanes(layout, eased.then_some(&easing));
        if self.moving {
            ctx.request_repaint();
        }
        figures
    }

    /// Each aisle comes from the nearest that ran its way, or else grows from its middle line.
    fn follow_lanes(&mut self, layout: &Layout, easing: Option<&Easing>) {
        let mut before = std::mem::take(&mut self.lanes);
        for aisle in &layout.aisles {
            let (mut lane, across) = (world(&aisle.rect), 1 - aisle.rect.lengthwise());
            if let Some(easing) = easing {
                let mut line = lane;
                line.min[across] = aisle.rect.centre()[across].metres();
                line.max[across] = line.min[across];
                let way = |from: &WorldRect| -> f64 {
                    AXES.iter().map(|&s| (from.min[s] - lane.min[s]).abs() + (from.max[s] - lane.max[s]).abs()).sum()
                };
                let runs_alike = |from: &WorldRect| {
                    from.max[across] - from.min[across] <= from.max[1 - across] - from.min[1 - across]
                };
                let alike = (0..before.len()).filter(|&index| runs_alike(&before[index]));
                let nearest = alike.min_by(|&a, &b| way(&before[a]).total_cmp(&way(&before[b])));
                self.moving |= easing.hold_back(nearest.map_or(line, |index| before.remove(index)), &mut lane);
            }
            self.lanes.push(lane);
        }
    }

    /// The aisles, while things are under way.
    pub fn lanes(&self) -> Option<&[WorldRect]> {
        self.moving.then_some(&self.lanes)
    }

    pub fn lag(&self, target: Target) -> [f64; 2] {
        target.item().map_or([0.0; 2], |item| self.lags[item])
    }

    pub fn is_moving(&self) -> bool {
        self.moving
    }
}
