//! The room and what stands in it, to scale.

use super::labels::{self, LONGEST_NAME};
use super::paper::{Scale, round_step};
use super::svg::{Anchor, INK, MUTED, Patch, Pen, Point, RED, Svg, Type, WHITE};
use crate::files::fields::color_text;
use crate::files::picture;
use crate::files::text::shortened;
use crate::layout::{AXES, Backdrop, Finding, Layout, Length, Rect, X, Y};
use image::{ImageFormat, Rgb, RgbImage, imageops};

/// Space for dimensions: left and top, then right and bottom.
pub const GUTTERS: [[f64; 2]; 2] = [[15.0, 6.0], [12.0, 14.0]];

const WALL: f64 = 0.7;
const OBSTACLE: &str = "#4a5461";
const THIN: Pen<'static> = Pen::solid(INK, 0.13);
pub const HEIGHT_LINE: Pen<'static> = Pen::dashed(INK, 0.2, "3 0.9 0.5 0.9");
/// Beyond this many things, hatching only makes the file large.
const MOST_HATCHED: usize = 1000;

/// What the plan covers. An empty strip has no height, so it is given some.
pub fn extent(layout: &Layout) -> Rect {
    layout.bounds().union(&floor(layout))
}

pub fn floor(layout: &Layout) -> Rect {
    let mut floor = layout.floor();
    if !floor.max[Y].is_positive() {
        floor.max[Y] = floor.max[X] / 2 + Length::from_ticks(1);
    }
    floor
}

fn blend(color: [u8; 3], towards: u8, share: f64) -> [u8; 3] {
    color.map(|part| (f64::from(part) * (1.0 - share) + f64::from(towards) * share).round() as u8)
}

pub fn body(svg: &mut Svg<'_>, patch: Patch, tint: [u8; 3]) {
    let [fill, edge] = [blend(tint, 255, 0.6), blend(tint, 0, 0.5)].map(color_text);
    svg.rectangle(patch, Some(&fill), Pen::solid(&edge, 0.3f64.min(patch.width.min(patch.height) / 6.0)));
}

pub fn clearance(svg: &mut Svg<'_>, patch: Patch, tint: [u8; 3], hatched: bool) {
    let [tint, line, edge] = [tint, blend(tint, 255, 0.45), blend(tint, 0, 0.15)].map(color_text);
    svg.fill(patch, &tint, 0.07);
    if hatched {
        svg.hatch(patch, true, 1.8, Pen::solid(&line, 0.09));
    }
    svg.rectangle(patch, None, Pen::dashed(&edge, 0.14, "0.9 0.6"));
}

pub fn obstacle(svg: &mut Svg<'_>, patch: Patch) {
    svg.rectangle(patch, Some(OBSTACLE), THIN);
}

pub fn zone(svg: &mut Svg<'_>, patch: Patch, hatched: bool) {
    svg.fill(patch, "#e9c349", 0.2);
    if hatched {
        svg.hatch(patch, false, 3.6, Pen::solid("#d9bd62", 0.2));
    }
    svg.rectangle(patch, None, Pen::dashed("#96761a", 0.2, "2 1"));
}

pub fn violation(svg: &mut Svg<'_>, patch: Patch) {
    svg.fill(patch, RED, 0.15);
    for rising in [true, false] {
        svg.hatch(patch, rising, 1.2, Pen::solid(RED, 0.12));
    }
    svg.rectangle(patch, None, Pen::solid(RED, 0.3));
}

/// The mark that ties a violation on the plan to its line in the list.
pub fn violation_mark(svg: &mut Svg<'_>, centre: Point, index: usize) {
    let letters = crate::files::table::column_letter(index);
    svg.disc(centre, 1.95, WHITE);
    svg.disc(centre, 1.7, RED);
    svg.text(
        centre,
        &letters,
        Type::new(if letters.len() > 1 { 1.7 } else { 2.1 }, WHITE).bold().anchored(Anchor::Middle),
    );
}

/// The part of a backdrop that lies on the plan, ready to embed.
pub struct Underlay {
    rect: Rect,
    url: String,
}

impl Underlay {
    /// Fading the picture here spares printers any transparency.
    pub fn new(backdrop: &Backdrop, extent: &Rect) -> Result<Option<Self>, String> {
        let whole = backdrop.rect();
        let Some(rect) = whole.intersection(extent).filter(|_| backdrop.opacity > 0) else { return Ok(None) };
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
            Rgb(blend([red, green, blue], 255, 1.0 - f64::from(alpha) / 255.0 * f64::from(backdrop.opacity) / 100.0))
        });
        let format = image::guess_format(&backdrop.picture.bytes).unwrap_or(ImageFormat::Png);
        let mut bytes = std::io::Cursor::new(Vec::new());
        faded.write_to(&mut bytes, format).map_err(|error| format!("backdrop: {error}"))?;
        Ok(Some(Self { rect, url: picture::to_url(bytes.get_ref()) }))
    }
}

pub struct Plan<'a> {
    pub layout: &'a Layout,
    pub scale: Scale,
    pub extent: Rect,
    /// Where the extent's top-left corner is on the paper.
    pub corner: Point,
}

impl Plan<'_> {
    fn point(&self, [x, y]: [Length; 2]) -> Point {
        let from_corner = [x - self.extent.min[X], self.extent.max[Y] - y];
        AXES.map(|axis| self.corner[axis] + self.scale.on_paper(from_corner[axis]))
    }

    pub fn patch(&self, rect: &Rect) -> Patch {
        Patch::new(self.point([rect.min[X], rect.max[Y]]), rect.size().map(|side| self.scale.on_paper(side)))
    }

    pub fn draw(&self, svg: &mut Svg<'_>, underlay: Option<&Underlay>, violations: &[Finding]) {
        let layout = self.layout;
        let hatched = layout.items.len() + layout.zones.len() <= MOST_HATCHED;
        let placed = || layout.items.iter().filter_map(|item| Some((item, item.body()?, item.envelope()?)));
        if let Some(underlay) = underlay {
            svg.layer("backdrop", |svg| svg.image(self.patch(&underlay.rect), &underlay.url));
        }
        svg.layer("grid", |svg| self.grid(svg));
        svg.layer("zones", |svg| layout.zones.iter().for_each(|area| zone(svg, self.patch(&area.rect), hatched)));
        svg.layer("clearances", |svg| {
            for (item, _, envelope) in placed().filter(|(_, body, envelope)| body != envelope) {
                clearance(svg, self.patch(&envelope), item.tint(), hatched);
            }
        });
        svg.layer("obstacles", |svg| layout.obstacles.iter().for_each(|area| obstacle(svg, self.patch(&area.rect))));
        svg.layer("bodies", |svg| {
            for (item, rect, _) in placed() {
                svg.titled(&shortened(&item.name, LONGEST_NAME), |svg| body(svg, self.patch(&rect), item.tint()));
            }
        });
        svg.layer("room", |svg| self.walls(svg));
        svg.layer("dimensions", |svg| self.dimensions(svg));
        let areas = || violations.iter().flat_map(|finding| &finding.areas);
        svg.layer("violations", |svg| areas().for_each(|area| violation(svg, self.patch(area))));
        svg.layer("labels", |svg| {
            labels::draw(svg, self);
            for (index, finding) in violations.iter().enumerate() {
                for patch in finding.areas.iter().map(|area| self.patch(area)) {
                    // A small spot would vanish under its own mark.
                    let lift = if patch.width.max(patch.height) < 6.0 { 1.8 } else { 0.0 };
                    violation_mark(svg, [patch.centre()[X], patch.top - lift], index);
                }
            }
        });
    }

    /// Drawn outside the floor, so that the room measures true between their inner faces.
    fn walls(&self, svg: &mut Svg<'_>) {
        let (inner, pen) = (self.patch(&floor(self.layout)), Pen::solid(INK, WALL));
        let middle = inner.grown(WALL / 2.0);
        if self.layout.room.height.is_some() {
            return svg.rectangle(middle, None, pen);
        }
        let sides = [middle.left, middle.right()].map(|x| [[x, inner.top - 2.5], [x, middle.bottom() + WALL / 2.0]]);
        svg.lines(sides.into_iter().chain([[[middle.left, middle.bottom()], [middle.right(), middle.bottom()]]]), pen);
    }

    /// Faint lines with their coordinates, to find the table's positions by.
    fn grid(&self, svg: &mut Svg<'_>) {
        let (unit, floor, all) = (self.layout.unit, floor(self.layout), self.patch(&self.extent));
        let style = Type::new(2.0, MUTED).anchored(Anchor::Middle);
        let widest = svg.width(&labels::bare(unit, floor.max[X].max(floor.max[Y]).rounded_to(unit.one())), style);
        let step = round_step(unit, Length::from_metres(self.scale.0 * (widest + 3.0).max(9.0) / 1000.0));
        for axis in AXES {
            for at in (0..=floor.max[axis].steps(step)).map(|count| step * count) {
                let mut ends = [floor.min, floor.max];
                (ends[0][axis], ends[1][axis]) = (at, at);
                let [[x, y], end] = ends.map(|end| self.point(end));
                svg.lines([[[x, y], end]], Pen::solid("#e3e7ec", 0.1));
                let outward = |by: f64| if axis == X { [x, all.bottom() + by] } else { [all.left - by, y] };
                svg.lines([[outward(WALL), outward(WALL + 1.0)]], Pen::solid(MUTED, 0.13));
                svg.text(outward(3.3), &labels::bare(unit, at), Type { turned: axis == Y, ..style });
            }
        }
    }

    fn dimensions(&self, svg: &mut Svg<'_>) {
        let (layout, all) = (self.layout, self.patch(&self.extent));
        let (room, used) = (self.patch(&floor(layout)), layout.height());
        let text = |length: Length| layout.unit.format(length);
        let below = all.bottom() + 10.0;
        dimension(svg, [[room.left, below], [room.right(), below]], X, &text(layout.room.width), [-4.5, 1.2]);
        if let Some(height) = layout.room.height {
            let x = all.left - 8.0;
            dimension(svg, [[x, room.bottom()], [x, room.top]], Y, &text(height), [-1.2, 2.5]);
        }
        if used.is_positive() && layout.room.height != Some(used) {
            let (x, y) = (all.right() + 6.0, self.point([Length::ZERO, used])[Y]);
            svg.lines([[[room.left, y], [room.right(), y]]], HEIGHT_LINE);
            dimension(svg, [[x, room.bottom()], [x, y]], Y, &format!("{} used", text(used)), [-4.5, 1.2]);
        }
    }
}

/// A dimension line along an axis. Its witness lines reach from `witness[0]` to `witness[1]` across it.
fn dimension(svg: &mut Svg<'_>, ends: [Point; 2], axis: usize, text: &str, witness: [f64; 2]) {
    let across = |mut point: Point, by: f64| {
        point[1 - axis] += by;
        point
    };
    svg.lines(ends.map(|end| witness.map(|by| across(end, by))).into_iter().chain([ends]), THIN);
    svg.lines(ends.map(|[x, y]| [[x - 0.9, y + 0.9], [x + 0.9, y - 0.9]]), Pen::solid(INK, 0.3));
    let middle = AXES.map(|s| f64::midpoint(ends[0][s], ends[1][s]));
    svg.text(across(middle, -2.0), text, Type { turned: axis == Y, ..Type::new(2.7, INK).anchored(Anchor::Middle) });
}
