//! Hatching. A repeating texture costs four vertices for any area, where lines would cost hundreds.

use egui::{Color32, ColorImage, Id, Mesh, Painter, Rect, TextureHandle, TextureOptions, TextureWrapMode, pos2};

const TILE_POINTS: f32 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Hatch,
    Stripes,
    Crosshatch,
    Bars,
    Dots,
}

impl Pattern {
    pub fn fill(self, painter: &Painter, rects: impl IntoIterator<Item = (Rect, Color32)>) {
        let mut mesh = Mesh::with_texture(self.texture(painter.ctx()).id());
        let in_tiles = |point: egui::Pos2| pos2(point.x / TILE_POINTS, point.y / TILE_POINTS);
        for (rect, color) in rects {
            let rect = rect.intersect(painter.clip_rect());
            if rect.is_positive() {
                mesh.add_rect_with_uv(rect, Rect::from_min_max(in_tiles(rect.min), in_tiles(rect.max)), color);
            }
        }
        painter.add(mesh);
    }

    fn texture(self, ctx: &egui::Context) -> TextureHandle {
        let side = (TILE_POINTS * ctx.pixels_per_point()).round().max(4.0) as usize;
        let id = Id::unique(("pattern", self, side));
        ctx.data(|data| data.get_temp(id)).unwrap_or_else(|| {
            let pixel = |index: usize| {
                let [x, y] = [index % side, index / side].map(|at| (at as f32 + 0.5) / side as f32);
                let cover = (0.5 - self.distance(x, y) * side as f32).clamp(0.0, 1.0);
                Color32::from_white_alpha((255.0 * cover) as u8)
            };
            let image = ColorImage::new([side; 2], (0..side * side).map(pixel).collect());
            let texture = ctx.load_texture(
                "pattern",
                image,
                TextureOptions { wrap_mode: TextureWrapMode::Repeat, ..TextureOptions::LINEAR },
            );
            ctx.data_mut(|data| data.insert_temp(id, texture.clone()));
            texture
        })
    }

    /// How far a point of the unit tile lies outside the ink.
    fn distance(self, x: f32, y: f32) -> f32 {
        let from_line = |along: f32| (along.rem_euclid(1.0) - 0.5).abs();
        let [rising, falling] = [x + y, x - y].map(|along| from_line(along) * std::f32::consts::FRAC_1_SQRT_2);
        match self {
            Self::Hatch => rising - 0.05,
            Self::Stripes => falling - 0.17,
            Self::Crosshatch => rising.min(falling) - 0.08,
            Self::Bars => from_line(x) - 0.17,
            Self::Dots => from_line(x).hypot(from_line(y)) - 0.14,
        }
    }
}
