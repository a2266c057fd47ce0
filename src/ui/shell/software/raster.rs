//! A scanline rasteriser for egui's triangles. Like egui's shaders, it blends premultiplied colours in gamma space.

use egui::epaint::{ImageData, ImageDelta, Primitive, Vertex};
use egui::{ClippedPrimitive, ColorImage, Pos2, Rect, TextureId, TextureWrapMode, TexturesDelta, Vec2};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Red, green, blue and alpha, from 0 to 255.
type Colour = [f32; 4];
/// A colour, and then a place in the texture.
type Attributes = [f32; 6];

/// Rows of `0x00RRGGBB`.
pub struct Pixels<'a> {
    pub values: &'a mut [u32],
    pub width: usize,
}

#[derive(Default)]
pub struct Painter {
    textures: HashMap<TextureId, Texture>,
    /// The frame that gives a texture up may still use it.
    given_up: Vec<TextureId>,
}

struct Texture {
    image: Arc<ColorImage>,
    wrap_mode: TextureWrapMode,
}

/// The attributes as linear functions over a triangle.
struct Plane {
    origin: Pos2,
    at_origin: Attributes,
    per_x: Attributes,
    per_y: Attributes,
}

impl Painter {
    pub fn update(&mut self, changes: &mut TexturesDelta) {
        self.textures.retain(|id, _| !self.given_up.contains(id));
        self.given_up = changes.free.drain().collect();
        for (id, deltas) in changes.set.drain() {
            deltas.into_iter().for_each(|delta| self.set(id, delta));
        }
    }

    fn set(&mut self, id: TextureId, ImageDelta { image: ImageData::Color(patch), pos, options }: ImageDelta) {
        match pos.zip(self.textures.get_mut(&id)) {
            Some(([left, top], texture)) => {
                let texture = Arc::make_mut(&mut texture.image);
                let rows = texture.pixels.chunks_exact_mut(texture.size[0]).skip(top);
                for (row, new) in rows.zip(patch.pixels.chunks_exact(patch.size[0].max(1))) {
                    row[left..left + new.len()].copy_from_slice(new);
                }
            }
            None => drop(self.textures.insert(id, Texture { image: patch, wrap_mode: options.wrap_mode })),
        }
    }

    /// `scale` is in pixels per point.
    pub fn paint(&self, pixels: &mut Pixels<'_>, meshes: &[ClippedPrimitive], scale: f32) {
        pixels.values.fill(0);
        let size = Vec2::new(pixels.width as f32, (pixels.values.len() / pixels.width) as f32);
        for ClippedPrimitive { clip_rect, primitive } in meshes {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let Some(texture) = self.textures.get(&mesh.texture_id) else { continue };
            let clip = (*clip_rect * scale).intersect(Rect::from_min_size(Pos2::ZERO, size));
            for corners in mesh.triangles() {
                let corners = corners.map(|index| mesh.vertices[index as usize]);
                fill(pixels, clip, corners.map(|vertex| Vertex { pos: vertex.pos * scale, ..vertex }), texture);
            }
        }
    }
}

/// The pixels whose centres lie from `low` up to `high`, so that triangles which share an edge share no pixel.
fn centres(low: f32, high: f32) -> Range<usize> {
    let first_from = |edge: f32| {
        let whole = edge as usize;
        whole + usize::from(whole as f32 + 0.5 < edge)
    };
    first_from(low)..first_from(high)
}

fn fill(pixels: &mut Pixels<'_>, clip: Rect, mut corners: [Vertex; 3], texture: &Texture) {
    corners.sort_unstable_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
    let [top, middle, bottom] = corners.map(|vertex| vertex.pos);
    let rows = centres(top.y.max(clip.top()), bottom.y.min(clip.bottom()));
    let Some(plane) = (!rows.is_empty()).then(|| Plane::through(corners)).flatten() else { return };
    let texel = corners.iter().all(|it| it.uv == corners[0].uv).then(|| sample(texture, corners[0].uv));
    let is_one_colour = corners.iter().all(|it| it.color == corners[0].color);
    let flat = texel.filter(|_| is_one_colour).map(|texel| tinted(texel, &plane.at_origin));
    // An edge is always followed downwards, so both of its triangles find the same crossing.
    let crossing = |from: Pos2, to: Pos2, y: f32| from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y));
    for row in rows {
        let y = row as f32 + 0.5;
        let long = crossing(top, bottom, y);
        let short = if y < middle.y { crossing(top, middle, y) } else { crossing(middle, bottom, y) };
        let columns = centres(long.min(short).max(clip.left()), long.max(short).min(clip.right()));
        let Some(span) = pixels.values[row * pixels.width..][..pixels.width].get_mut(columns.clone()) else { continue };
        match flat {
            Some(colour @ [.., u8::MAX]) => span.fill(over(colour, 0)),
            Some(colour) => span.iter_mut().for_each(|pixel| *pixel = over(colour, *pixel)),
            None => {
                for (pixel, column) in span.iter_mut().zip(columns) {
                    let here = plane.at(Pos2::new(column as f32 + 0.5, y));
                    let texel = texel.unwrap_or_else(|| sample(texture, Pos2::new(here[4], here[5])));
                    *pixel = over(tinted(texel, &here), *pixel);
                }
            }
        }
    }
}

impl Plane {
    /// `None` for a triangle without area.
    fn through(corners: [Vertex; 3]) -> Option<Self> {
        let [first, second, third] = corners.map(|vertex| {
            let [red, green, blue, alpha] = vertex.color.to_array().map(f32::from);
            [red, green, blue, alpha, vertex.uv.x, vertex.uv.y]
        });
        let origin = corners[0].pos;
        let (p, q) = (corners[1].pos - origin, corners[2].pos - origin);
        let area = p.x * q.y - p.y * q.x;
        let slope = |of_second: f32, of_third: f32| -> Attributes {
            std::array::from_fn(|i| ((second[i] - first[i]) * of_second + (third[i] - first[i]) * of_third) / area)
        };
        area.is_normal().then(|| Self { origin, at_origin: first, per_x: slope(q.y, -p.y), per_y: slope(-q.x, p.x) })
    }

    fn at(&self, point: Pos2) -> Attributes {
        let offset = point - self.origin;
        std::array::from_fn(|i| self.at_origin[i] + self.per_x[i] * offset.x + self.per_y[i] * offset.y)
    }
}

/// Bilinear.
fn sample(Texture { image: texture, wrap_mode }: &Texture, place: Pos2) -> Colour {
    let neighbours = |share: f32, size: usize| {
        let at = share * size as f32 - 0.5;
        let low = (at as i32).saturating_sub(i32::from(at < 0.0));
        let size = size as i32;
        let wrapped = |index: i32| match wrap_mode {
            TextureWrapMode::ClampToEdge => index.clamp(0, size - 1),
            TextureWrapMode::Repeat => index.rem_euclid(size),
            TextureWrapMode::MirroredRepeat => index.rem_euclid(2 * size).min((!index).rem_euclid(2 * size)),
        };
        (wrapped(low) as usize, wrapped(low.saturating_add(1)) as usize, (at - low as f32).clamp(0.0, 1.0))
    };
    let [width, height] = texture.size;
    let ((left, right, across), (top, bottom, down)) = (neighbours(place.x, width), neighbours(place.y, height));
    let mix = |a: Colour, b: Colour, share: f32| -> Colour { std::array::from_fn(|i| a[i] + (b[i] - a[i]) * share) };
    let texel = |x: usize, y: usize| texture.pixels[y * width + x].to_array().map(f32::from);
    mix(mix(texel(left, top), texel(right, top), across), mix(texel(left, bottom), texel(right, bottom), across), down)
}

fn tinted(texel: Colour, attributes: &Attributes) -> [u8; 4] {
    std::array::from_fn(|i| (texel[i] * attributes[i] * (1.0 / 255.0) + 0.5) as u8)
}

fn over([red, green, blue, alpha]: [u8; 4], below: u32) -> u32 {
    let through = u32::from(u8::MAX - alpha);
    let channel = |own: u8, shift: u32| {
        let left = ((below >> shift & 0xFF) * through + 127) / 255;
        (u32::from(own) + left).min(255) << shift
    };
    channel(red, 16) | channel(green, 8) | channel(blue, 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::{Color32, Mesh, TextureOptions, pos2};

    const SIDE: usize = 16;

    fn painted(texture: ColorImage, mesh: Mesh, clip_rect: Rect) -> Vec<u32> {
        let (mut painter, mut values) = (Painter::default(), vec![0xABCDEF; SIDE * SIDE]);
        painter.set(TextureId::default(), ImageDelta::full(texture, TextureOptions::LINEAR));
        let meshes = [ClippedPrimitive { clip_rect, primitive: Primitive::Mesh(mesh) }];
        painter.paint(&mut Pixels { values: &mut values, width: SIDE }, &meshes, 1.0);
        values
    }

    #[test]
    fn triangles_round_a_point_cover_each_pixel_in_the_clip_once() {
        for seed in 0..200 {
            let (mut random, mut mesh) = (fastrand::Rng::with_seed(seed), Mesh::default());
            let mut jitter = || if random.bool() { random.f32() * 8.0 } else { random.u8(..16) as f32 / 2.0 };
            for (x, y) in [(4.0, 4.0), (-9.0, -9.0), (17.0, -9.0), (17.0, 17.0), (-9.0, 17.0)] {
                mesh.colored_vertex(pos2(x + jitter(), y + jitter()), Color32::from_white_alpha(100));
            }
            (1..=4).for_each(|corner| mesh.add_triangle(0, corner, corner % 4 + 1));
            let clip = Rect::from_min_max(pos2(2.0, -5.0), pos2(99.0, 12.0));
            let expected = (0..SIDE * SIDE).map(|at| if at % SIDE >= 2 && at / SIDE < 12 { 0x646464 } else { 0 });
            let values = painted(ColorImage::filled([1, 1], Color32::WHITE), mesh, clip);
            assert_eq!(values, Vec::from_iter(expected), "{seed}");
        }
    }

    #[test]
    fn a_hatch_repeats_beyond_its_edges() {
        let image = Arc::new(ColorImage::new([2, 1], vec![Color32::BLACK, Color32::WHITE]));
        let reds = |wrap_mode| {
            let texture = Texture { image: image.clone(), wrap_mode };
            [-0.75, -0.25, 0.25, 0.5, 1.25, 1.75].map(|x| sample(&texture, pos2(x, 0.5))[0])
        };
        assert_eq!(reds(TextureWrapMode::Repeat), [0.0, 255.0, 0.0, 127.5, 0.0, 255.0]);
        assert_eq!(reds(TextureWrapMode::ClampToEdge), [0.0, 0.0, 0.0, 127.5, 255.0, 255.0]);
    }

    #[test]
    fn a_texture_at_its_own_size_is_copied() {
        let colours = (0..SIDE * SIDE).map(|at| Color32::from_rgb(at as u8, 255 - at as u8, 7));
        let mut mesh = Mesh::default();
        let [place, whole] = [SIDE as f32, 1.0].map(|side| Rect::from_min_size(Pos2::ZERO, Vec2::splat(side)));
        mesh.add_rect_with_uv(place, whole, Color32::WHITE);
        let values = painted(ColorImage::new([SIDE; 2], colours.collect()), mesh, Rect::EVERYTHING);
        assert_eq!(values, Vec::from_iter((0..256).map(|at| at << 16 | (255 - at) << 8 | 7)));
    }
}
