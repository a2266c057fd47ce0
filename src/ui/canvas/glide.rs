//! Items glide from one incumbent to the next, and back if the result is discarded.

use crate::layout::{AXES, Layout, Target};
use crate::scene::Machine;
use crate::ui::kit::camera::WorldRect;
use crate::ui::plan::Figure;

/// The time in which the remaining way shrinks to about a third.
const EASING_SECONDS: f64 = 0.08;

#[derive(Default)]
pub struct Glide {
    /// Each item's body and envelope as last drawn.
    drawn: Vec<Option<[WorldRect; 2]>>,
    /// How far from its place each item was last drawn.
    lags: Vec<[f64; 2]>,
    previewing: bool,
    moving: bool,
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
        let close_enough = layout.room.width.metres() / 1500.0;
        let before = std::mem::replace(&mut self.drawn, vec![None; layout.items.len()]);
        self.lags = vec![[0.0; 2]; layout.items.len()];
        self.previewing = previewing;
        self.moving = false;

        let mut figures: Vec<_> = machines.iter().map(Figure::of).collect();
        for figure in &mut figures {
            let item = figure.machine.item;
            let place = figure.body.min;
            if eased && let Some([body, envelope]) = before[item] {
                for (from, to) in [(body, &mut figure.body), (envelope, &mut figure.envelope)] {
                    for (from, to) in [(from.min, &mut to.min), (from.max, &mut to.max)] {
                        if AXES.iter().any(|&s| (to[s] - from[s]).abs() > close_enough) {
                            *to = AXES.map(|s| from[s] + (to[s] - from[s]) * part);
                            self.moving = true;
                        }
                    }
                }
            }
            self.drawn[item] = Some([figure.body, figure.envelope]);
            self.lags[item] = AXES.map(|s| figure.body.min[s] - place[s]);
        }
        if self.moving {
            ctx.request_repaint();
        }
        figures
    }

    pub fn lag(&self, target: Target) -> [f64; 2] {
        target.item().map_or([0.0; 2], |item| self.lags[item])
    }

    pub fn is_moving(&self) -> bool {
        self.moving
    }
}
