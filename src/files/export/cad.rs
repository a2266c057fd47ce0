//! DXF at full size, in the layout's own unit, with a layer for each kind of thing.

use super::labels::LONGEST_NAME;
use crate::files::text::shortened;
use crate::layout::{AreaKind, Layout, Length, Rect, Unit, X, Y};
use dxf::entities::{Entity, EntityType, LwPolyline, Text};
use dxf::enums::{AcadVersion, DrawingUnits, HorizontalTextJustification, Units, VerticalTextJustification};
use dxf::tables::Layer;
use dxf::{Color, Drawing, LwPolylineVertex, Point};

/// With their colours in the CAD palette.
const LAYERS: [(&str, u8); 6] =
    [("ROOM", 7), ("BODIES", 150), ("CLEARANCES", 4), ("OBSTACLES", 8), ("ZONES", 40), ("LABELS", 7)];

struct Cad {
    drawing: Drawing,
    unit: Unit,
    largest_text: f64,
}

pub fn write(layout: &Layout) -> Result<Vec<u8>, String> {
    let (unit, extent) = (layout.unit, super::plan::extent(layout));
    let [width, height] = extent.size().map(|side| unit.number(side));
    let mut cad = Cad { drawing: Drawing::new(), unit, largest_text: width.max(height) / 70.0 };
    cad.set_up(&extent);
    cad.rectangle("ROOM", &super::plan::floor(layout));
    for (kind, _, area) in layout.all_areas() {
        cad.rectangle(if kind == AreaKind::Obstacle { "OBSTACLES" } else { "ZONES" }, &area.rect);
        cad.label(&area.name, &area.rect);
    }
    for item in &layout.items {
        let Some((body, envelope)) = item.body().zip(item.envelope()) else { continue };
        cad.rectangle("BODIES", &body);
        if envelope != body {
            cad.rectangle("CLEARANCES", &envelope);
        }
        cad.label(&item.name, &body);
    }
    let mut bytes = Vec::new();
    cad.drawing.save(&mut bytes).map_err(|error| format!("the DXF could not be made: {error}"))?;
    Ok(bytes)
}

impl Cad {
    fn point(&self, [x, y]: [Length; 2]) -> Point {
        Point::new(self.unit.number(x), self.unit.number(y), 0.0)
    }

    fn centre(&self, rect: &Rect) -> Point {
        self.point([X, Y].map(|axis| (rect.min[axis] + rect.max[axis]) / 2))
    }

    fn set_up(&mut self, extent: &Rect) {
        let (least, most, centre) = (self.point(extent.min), self.point(extent.max), self.centre(extent));
        for view in self.drawing.view_ports_mut() {
            (view.view_center, view.view_height) =
                (centre.clone(), 1.1 * (most.y - least.y).max((most.x - least.x) / 1.5));
        }
        let header = &mut self.drawing.header;
        // The first version whose text is UTF-8. The library's default would drop every polyline.
        header.version = AcadVersion::R2007;
        (header.minimum_drawing_extents, header.maximum_drawing_extents) = (least, most);
        header.drawing_units = if self.unit.is_imperial() { DrawingUnits::English } else { DrawingUnits::Metric };
        header.default_drawing_units = match self.unit {
            Unit::Mm => Units::Millimeters,
            Unit::Cm => Units::Centimeters,
            Unit::M => Units::Meters,
            Unit::In => Units::Inches,
            Unit::Ft => Units::Feet,
            Unit::None => Units::Unitless,
        };
        // The default stroke font has little but ASCII.
        self.drawing.styles_mut().for_each(|style| style.primary_font_file_name = "arial.ttf".to_owned());
        for (name, color) in LAYERS {
            self.drawing.add_layer(Layer {
                name: name.to_owned(),
                color: Color::from_index(color),
                ..Layer::default()
            });
        }
    }

    fn add(&mut self, layer: &str, shape: EntityType) {
        let mut entity = Entity::new(shape);
        entity.common.layer = layer.to_owned();
        self.drawing.add_entity(entity);
    }

    fn rectangle(&mut self, layer: &str, rect: &Rect) {
        let (min, max) = (self.point(rect.min), self.point(rect.max));
        let corners = [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y)];
        let vertices = corners.map(|(x, y)| LwPolylineVertex { x, y, ..LwPolylineVertex::default() }).to_vec();
        let mut outline = LwPolyline { vertices, ..LwPolyline::default() };
        outline.set_is_closed(true);
        self.add(layer, EntityType::LwPolyline(outline));
    }

    /// Along the longer side, and small enough to stay inside.
    fn label(&mut self, name: &str, rect: &Rect) {
        let name = shortened(name, LONGEST_NAME);
        let [width, height] = rect.size().map(|side| self.unit.number(side));
        let letters: f64 = name.chars().map(|c| if c >= '\u{2E80}' { 1.5 } else { 0.85 }).sum();
        let fitting = |along: f64, across: f64| (0.9 * along / letters).min(across / 2.0).min(self.largest_text);
        let is_turned = fitting(height, width) > 1.3 * fitting(width, height);
        let text = Text {
            location: self.centre(rect),
            second_alignment_point: self.centre(rect),
            text_height: if is_turned { fitting(height, width) } else { fitting(width, height) },
            rotation: if is_turned { 90.0 } else { 0.0 },
            horizontal_text_justification: HorizontalTextJustification::Center,
            vertical_text_justification: VerticalTextJustification::Middle,
            value: literal(&name),
            ..Text::default()
        };
        self.add("LABELS", EntityType::Text(text));
    }
}

/// In CAD text, `%%c` and `\U+00D8` stand for other signs.
fn literal(name: &str) -> String {
    let name = if name.contains("%%") { name.replace('%', "%%%") } else { name.to_owned() };
    name.replace("\\U+", "\\U+005CU+")
}
