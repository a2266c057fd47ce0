//! The backdrop and the building's drawing, as they are printed.

use super::view::View;
use crate::files::backdrop::picture;
use crate::files::export::svg::{Color, Pen, Svg};
use crate::layout::underlay::drawing::rect_in_metres;
use crate::layout::{AXES, Backdrop, Drawing, Length, Rect, X, Y};
use image::{ImageFormat, Rgb, RgbImage, imageops};

/// The part of a backdrop that lies on the plan, ready to embed.
pub struct Underlay {
    rect: Rect,
    url: String,
}

impl Underlay {
    /// Fading the picture here spares printers any transparency.
    pub fn new(backdrop: &Backdrop, extent: &Rect) -> Result<Option<Self>, String> {
        let whole = backdrop.rect();
        if backdrop.opacity == 0 {
            return Ok(None);
        }
        let Some(rect) = whole.intersection(extent) else { return Ok(None) };
        let pixels = picture::pixels(&backdrop.picture, 3000).map_err(|cause| format!("backdrop: {cause}"))?;
        let size = [pixels.width(), pixels.height()];
        let in_pixels =
            |length: Length, axis: usize| (length.ratio(whole.size()[axis]) * f64::from(size[axis])).round() as u32;
        let left = in_pixels(rect.min[X] - whole.min[X], X).min(size[X] - 1);
        let top = in_pixels(whole.max[Y] - rect.max[Y], Y).min(size[Y] - 1);
        let [width, height] = AXES.map(|axis| in_pixels(rect.size()[axis], axis).max(1));
        let part = imageops::crop_imm(&pixels, left, top, width, height).to_image();
        let faded = RgbImage::from_fn(part.width(), part.height(), |x, y| {
            let [red, green, blue, alpha] = part[(x, y)].0;
            let strength = f64::from(alpha) / 255.0 * f64::from(backdrop.opacity) / 100.0;
            Rgb(Color::from([red, green, blue]).lighter(1.0 - strength).rgb)
        });
        let format = image::guess_format(&backdrop.picture.bytes).unwrap_or(ImageFormat::Png);
        let mut bytes = std::io::Cursor::new(Vec::new());
        faded.write_to(&mut bytes, format).map_err(|error| format!("backdrop: {error}"))?;
        Ok(Some(Self { rect, url: picture::to_url(bytes.get_ref()) }))
    }

    pub fn draw(&self, svg: &mut Svg<'_>, view: &View<'_>) {
        svg.image(view.patch(&self.rect), &self.url);
    }
}

/// With a little of what lies round the plan, so that the walls show.
pub fn building(svg: &mut Svg<'_>, view: &View<'_>, drawing: &Drawing) {
    const MILLIMETRES_ROUND: f64 = 5.0;
    let part = rect_in_metres(&view.extent.grown(view.length(MILLIMETRES_ROUND)));
    let lines = drawing.lines_in(part).map(|line| [line.p0, line.p1].map(|end| view.point_at_metres([end.x, end.y])));
    svg.lines(lines, Pen::solid(Color::hex(0x9aa3af), 0.12));
}
