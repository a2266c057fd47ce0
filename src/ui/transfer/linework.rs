//! A building's drawing on the screen. Few lines are drawn every frame. Many become a picture in the background,
//! which moves with the view until a fresh one is ready.

use crate::layout::Drawing;
use crate::layout::underlay::drawing::rect_in_metres;
use crate::ui::plan::Plan;
use egui::{Color32, ColorImage, Context, Id, Stroke, TextureHandle, TextureOptions, pos2};
use kurbo::Rect;
use resvg::tiny_skia::{self, Paint, PathBuilder, Pixmap, Transform};
use std::sync::{Arc, OnceLock};

const MOST_EVERY_FRAME: usize = 6000;
/// A picture holds this share of the view again on each side, to pan into.
const MARGIN: f64 = 0.25;

#[derive(Clone)]
struct Picture {
    drawing: Drawing,
    /// In metres.
    part: Rect,
    pixels_per_metre: f64,
    texture: Arc<OnceLock<TextureHandle>>,
}

#[derive(Clone, Default)]
struct Pictures {
    shown: Option<Picture>,
    coming: Option<Picture>,
}

/// `place` tells apart the views that show a drawing at once. An `emphasis` of 1 is the usual strength.
pub fn paint_drawing(plan: &Plan, drawing: Option<&Drawing>, place: &str, emphasis: f32) {
    let Some(drawing) = drawing else { return };
    let (view, color) = (rect_in_metres(&plan.camera.view()), plan.palette.weak.gamma_multiply(0.75 * emphasis));
    let (ctx, id) = (plan.painter.ctx(), Id::unique(("linework", place)));
    let lines: Vec<_> = drawing.lines_in(view).take(MOST_EVERY_FRAME + 1).collect();
    let mut pictures: Pictures = ctx.data(|data| data.get_temp(id)).unwrap_or_default();
    if lines.len() > MOST_EVERY_FRAME {
        let pixels_per_metre = f64::from(plan.camera.viewport.width() * ctx.pixels_per_point()) / view.width();
        pictures.follow(ctx, drawing, view, pixels_per_metre);
        let shown = pictures.shown.clone().filter(|picture| picture.drawing.frame == drawing.frame);
        ctx.data_mut(|data| data.insert_temp(id, pictures));
        return shown.into_iter().for_each(|picture| picture.paint(plan, view, color));
    }
    let stroke = Stroke::new(1.0, color);
    let on_screen = |line: kurbo::Line| [line.p0, line.p1].map(|end| plan.camera.screen_from_world([end.x, end.y]));
    plan.painter.extend(lines.into_iter().map(|line| egui::Shape::line_segment(on_screen(line), stroke)));
}

impl Pictures {
    /// One picture is made at a time.
    fn follow(&mut self, ctx: &Context, drawing: &Drawing, view: Rect, pixels_per_metre: f64) {
        if let Some(ready) = self.coming.take_if(|picture| picture.texture.get().is_some()) {
            self.shown = Some(ready);
        }
        let suits = |it: &Picture| {
            it.part.contains_rect(view)
                && (it.pixels_per_metre / pixels_per_metre - 1.0).abs() < 0.01
                && it.drawing == *drawing
        };
        if self.coming.is_none() && !self.shown.as_ref().is_some_and(suits) {
            let part = view.inflate(view.width() * MARGIN, view.height() * MARGIN);
            let picture = Picture { drawing: drawing.clone(), part, pixels_per_metre, texture: Arc::default() };
            let (ctx, work) = (ctx.clone(), self.coming.insert(picture).clone());
            std::thread::spawn(move || {
                let image = work.pixels(ctx.input(|input| input.max_texture_side));
                work.texture.get_or_init(|| ctx.load_texture("linework", image, TextureOptions::LINEAR));
                ctx.request_repaint();
            });
        }
    }
}

impl Picture {
    /// White lines, which take their colour when they are painted.
    fn pixels(&self, longest_side: usize) -> ColorImage {
        let size = [self.part.width(), self.part.height()];
        let pixels = size.map(|side| ((side * self.pixels_per_metre).round() as usize).clamp(1, longest_side));
        let Some(mut pixmap) = Pixmap::new(pixels[0] as u32, pixels[1] as u32) else { return ColorImage::example() };
        let in_pixels = |at: kurbo::Point| {
            let shares = [(at.x - self.part.x0) / size[0], (self.part.y1 - at.y) / size[1]];
            [0, 1].map(|s| (shares[s] * pixels[s] as f64) as f32)
        };
        let (mut path, mut paint) = (PathBuilder::new(), Paint::default());
        for line in self.drawing.lines_in(self.part) {
            let [[x0, y0], [x1, y1]] = [line.p0, line.p1].map(in_pixels);
            path.move_to(x0, y0);
            path.line_to(x1, y1);
        }
        paint.set_color(tiny_skia::Color::WHITE);
        if let Some(path) = path.finish() {
            let hairline = tiny_skia::Stroke { width: 0.0, ..Default::default() };
            pixmap.stroke_path(&path, &paint, &hairline, Transform::identity(), None);
        }
        ColorImage::from_rgba_premultiplied(pixels, pixmap.data())
    }

    fn paint(&self, plan: &Plan, view: Rect, color: Color32) {
        let (part, seen) = (self.part, self.part.intersect(view));
        let corners = [[seen.x0, seen.y1], [seen.x1, seen.y0]];
        let within =
            corners.map(|[x, y]| pos2(((x - part.x0) / part.width()) as f32, ((part.y1 - y) / part.height()) as f32));
        let [min, max] = corners.map(|corner| plan.camera.screen_from_world(corner));
        if let Some(texture) = self.texture.get() {
            plan.painter.image(texture.id(), egui::Rect { min, max }, egui::Rect::from_points(&within), color);
        }
    }
}
