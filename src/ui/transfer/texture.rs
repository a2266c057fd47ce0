//! Pictures on the screen. They are decoded in the background.

use crate::files::backdrop::picture;
use crate::layout::{Backdrop, Picture, X, Y};
use crate::ui::kit::camera::{WorldRect, world};
use crate::ui::plan::Plan;
use crate::ui::shell::messages;
use egui::{Color32, ColorImage, Context, Id, TextureFilter, TextureHandle, TextureOptions, pos2};
use std::sync::{Arc, OnceLock};

const LONGEST_SIDE: usize = 4096;

#[derive(Clone)]
pub struct Texture {
    picture: Picture,
    for_dark: bool,
    handle: Arc<OnceLock<TextureHandle>>,
}

impl Texture {
    /// A white sheet would glare on a dark floor, so `for_dark` turns it into light lines on black.
    pub fn load(ctx: &Context, picture: &Picture, for_dark: bool) -> Self {
        let texture = Self { picture: picture.clone(), for_dark, handle: Arc::default() };
        let (ctx, Self { picture, handle, .. }) = (ctx.clone(), texture.clone());
        let longest_side = ctx.input(|input| input.max_texture_side).min(LONGEST_SIDE);
        std::thread::spawn(move || match picture::pixels(&picture, longest_side as u32) {
            Ok(mut pixels) => {
                let light = pixels.pixels().filter(|pixel| pixel[1] > 127 || pixel[3] < 128).count();
                if for_dark && light > pixels.pixels().len() / 2 {
                    image::imageops::invert(&mut pixels);
                }
                let image = ColorImage::from_rgba_unmultiplied(
                    [pixels.width(), pixels.height()].map(|side| side as usize),
                    &pixels,
                );
                let options = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
                handle.get_or_init(|| ctx.load_texture("backdrop", image, options));
                ctx.request_repaint();
            }
            Err(cause) => messages::failure(&ctx, "The backdrop cannot be shown", cause),
        });
        texture
    }

    /// Paints only the part in view, since the camera clamps points far outside it.
    pub fn paint(&self, plan: &Plan, whole: &WorldRect, opacity: f32) {
        let Some(handle) = self.handle.get() else { return };
        let visible = plan.camera.screen_rect(whole).intersect(plan.camera.viewport);
        let in_picture = |point| {
            let at = plan.camera.world_from_screen(point);
            let [x, y] = [X, Y].map(|s| ((at[s] - whole.min[s]) / (whole.max[s] - whole.min[s])) as f32);
            pos2(x, 1.0 - y)
        };
        if visible.is_positive() {
            let part = egui::Rect::from_min_max(in_picture(visible.min), in_picture(visible.max));
            plan.painter.image(handle.id(), visible, part, Color32::WHITE.gamma_multiply(opacity));
        }
    }
}

pub fn paint_backdrop(plan: &Plan, backdrop: Option<&Backdrop>) {
    let Some(backdrop) = backdrop.filter(|backdrop| backdrop.opacity > 0) else { return };
    let (ctx, id, dark) = (plan.painter.ctx(), Id::unique("backdrop"), plan.palette.dark);
    let is_current =
        |kept: &Texture| Arc::ptr_eq(&kept.picture.bytes, &backdrop.picture.bytes) && kept.for_dark == dark;
    let texture = ctx.data(|data| data.get_temp(id)).filter(is_current).unwrap_or_else(|| {
        let texture = Texture::load(ctx, &backdrop.picture, dark);
        ctx.data_mut(|data| data.insert_temp(id, texture.clone()));
        texture
    });
    texture.paint(plan, &world(&backdrop.rect()), f32::from(backdrop.opacity) / 100.0);
}
