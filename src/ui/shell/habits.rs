//! Remembers the window's size, its zoom and the choice of solver.

use crate::app::storage::preferences::{Habits, Preferences};
use egui::{Context, Vec2, ViewportBuilder, vec2};

pub const ZOOMS: [f32; 9] = [0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 2.5];
const USUAL_SIZE: Vec2 = vec2(1280.0, 720.0);
/// A projector of 1366 × 768 at 150% leaves a little more.
const LEAST_SIZE: Vec2 = vec2(880.0, 460.0);
/// While a window is being resized, it is not worth writing down.
const SETTLING_SECONDS: f64 = 0.5;

/// The habits as last seen, and since when they have been so.
#[derive(Default)]
pub struct HabitKeeper(Habits, f64);

pub fn sized(viewport: ViewportBuilder, habits: &Habits) -> ViewportBuilder {
    let size = habits.window_size.map_or(USUAL_SIZE, Vec2::from).clamp(LEAST_SIZE, Vec2::splat(8192.0));
    viewport.with_inner_size(size).with_min_inner_size(LEAST_SIZE).with_maximized(habits.maximised)
}

/// Goes this many of [`ZOOMS`] up or down.
pub fn zoom_by(ctx: &Context, steps: isize) {
    let now = ZOOMS.partition_point(|&zoom| zoom < ctx.zoom_factor() - 0.01);
    ctx.set_zoom_factor(ZOOMS[now.saturating_add_signed(steps).min(ZOOMS.len() - 1)]);
}

impl HabitKeeper {
    pub fn restore(ctx: &Context, habits: &Habits) -> Self {
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        if let Some(zoom) = habits.zoom.filter(|zoom| ZOOMS.contains(zoom)) {
            ctx.set_zoom_factor(zoom);
        }
        Self(habits.clone(), 0.0)
    }

    /// Call it every frame.
    pub fn follow(&mut self, ctx: &Context, solver: &impl serde::Serialize, preferences: &mut Preferences) {
        let (viewport, now) = ctx.input(|input| (input.viewport().clone(), input.time));
        let maximised = viewport.maximized == Some(true);
        let is_own_size = !maximised && viewport.fullscreen != Some(true);
        let size = (ctx.viewport_rect().size() * ctx.zoom_factor()).round();
        let habits = Habits {
            window_size: if is_own_size { Some(size.into()) } else { self.0.window_size },
            maximised,
            zoom: Some(ctx.zoom_factor()),
            solver: serde_json::to_value(solver).unwrap_or_default(),
        };
        if habits != self.0 {
            *self = Self(habits, now);
        }
        if self.0 == preferences.habits {
            return;
        }
        if now - self.1 >= SETTLING_SECONDS || viewport.close_requested() {
            preferences.update(|preferences| preferences.habits = self.0.clone());
        } else {
            ctx.request_repaint_after_secs(SETTLING_SECONDS as f32);
        }
    }
}
