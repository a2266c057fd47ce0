//! DXF at full size, with a layer for each kind of thing.

mod entities;
mod file;
mod shapes;

use crate::files::cad::names::{self, BODIES, CLEARANCES, LABELS, ROOM};
use crate::files::document;
use crate::layout::{Drawing, Layout, Length, Rect, X, Y};
use crate::scene::{self, Scene};
use base64::prelude::{BASE64_STANDARD, Engine};
use file::{CadFile, Group, NORMAL_PLOT_STYLE, hex};
use shapes::{Shapes, Space};

/// With their colours in the CAD palette, and their line types.
const LAYERS: [(&str, u8, &str); 22] = [
    ("0", 7, "Continuous"),
    (ROOM, 7, "Continuous"),
    (BODIES, 150, "Continuous"),
    (CLEARANCES, 132, "DASHED"),
    ("OBSTACLES", 8, "Continuous"),
    ("ZONES", 42, "DASHED"),
    ("STRICT_ZONES", 42, "Continuous"),
    ("DOORS", 42, "DASHED"),
    ("REGIONS", 142, "DASHED"),
    ("AISLES", 52, "Continuous"),
    ("TODAY", 8, "DASHED"),
    ("NOTES", 7, "Continuous"),
    ("OPEN_AISLES", 52, "DASHED"),
    ("SWINGS", 7, "Continuous"),
    ("FRONTS", 150, "Continuous"),
    ("WALKWAY", 93, "Continuous"),
    ("FLOWS", 164, "Continuous"),
    ("ROUTES", 30, "Continuous"),
    ("PORTS", 164, "Continuous"),
    ("RULES", 192, "DASHED"),
    ("VIOLATIONS", 1, "Continuous"),
    (LABELS, 7, "Continuous"),
];

pub fn write(layout: &Layout, scene: &Scene) -> Vec<u8> {
    let extent = scene::extent(layout);
    let span = extent.size()[X].max(extent.size()[Y]);
    let (space, unit_code) = match &layout.drawing {
        Some(drawing) => (Space::Source(drawing.frame), drawing.stated_unit),
        None => (Space::Own(layout.unit), names::unit_code(layout.unit)),
    };
    let mut file = CadFile::default();
    file.section("TABLES", |file| tables(file, space, &extent, span));
    file.section("BLOCKS", CadFile::blocks);
    file.section("ENTITIES", |file| {
        entities::write(&mut Shapes { file, space, letters: span / 70 }, layout, scene, &extent);
    });
    let [[left, bottom], [right, top]] = space.bounds(&extent);
    let is_metric = u8::from(!layout.unit.is_imperial());
    let units: [Group<'_>; 4] = [(9, &"$INSUNITS"), (70, &unit_code), (9, &"$MEASUREMENT"), (70, &is_metric)];
    let least: [Group<'_>; 4] = [(9, &"$EXTMIN"), (10, &left), (20, &bottom), (30, &0)];
    let most: [Group<'_>; 4] = [(9, &"$EXTMAX"), (10, &right), (20, &top), (30, &0)];
    file.finish([units, least, most].as_flattened(), &carried_document(layout))
}

/// A source that states a wrong unit is matched all the same, since CAD programs would scale the one to the other.
pub fn unit_note(layout: &Layout) -> Option<String> {
    let drawing = layout.drawing.as_ref().filter(|it| names::unit_length(it.stated_unit) != Some(it.frame.scale))?;
    let one = drawing.frame.unit().format(drawing.frame.scale);
    Some(format!("1 in the DXF is {one}. It states its unit as the building's drawing does, so that the two line up"))
}

/// In base64, and without pictures and lines.
fn carried_document(layout: &Layout) -> String {
    let drawing = layout.drawing.clone().map(|it| Drawing { lines: Default::default(), shown: Vec::new(), ..it });
    BASE64_STANDARD.encode(document::write(&Layout { backdrop: None, drawing, ..layout.clone() }))
}

fn tables(file: &mut CadFile, space: Space, extent: &Rect, span: Length) {
    file.table("VPORT", "Viewport", &["*Active"], |file, _| {
        let [x, y] = space.point(extent.centre());
        let height = space.length(span * 11 / 10);
        file.put(&[(10, &0), (20, &0), (11, &1), (21, &1), (12, &x), (22, &y), (16, &0), (26, &0), (36, &1)]);
        file.put(&[(40, &height), (41, &1.5)]);
    });
    let line_types = ["ByBlock", "ByLayer", "Continuous", "DASHED"];
    file.table("LTYPE", "Linetype", &line_types, |file, index| {
        let gap = span / 400;
        let pattern = if line_types[index] == "DASHED" { vec![gap * 2, -gap] } else { Vec::new() };
        let total = space.length(pattern.iter().map(|piece| piece.abs()).sum());
        file.put(&[(3, &""), (72, &65), (73, &pattern.len()), (40, &total)]);
        pattern.into_iter().for_each(|piece| file.put(&[(49, &space.length(piece)), (74, &0)]));
    });
    file.table("LAYER", "Layer", &LAYERS.map(|layer| layer.0), |file, index| {
        let (_, color, line_type) = LAYERS[index];
        file.put(&[(62, &color), (6, &line_type), (370, &-3), (390, &hex(NORMAL_PLOT_STYLE))]);
    });
    // The usual stroke font has little but ASCII.
    file.table("STYLE", "TextStyle", &["Standard"], |file, _| {
        file.put(&[(40, &0), (41, &1), (50, &0), (71, &0), (42, &1), (3, &"arial.ttf"), (4, &"")]);
    });
    file.obligatory_tables();
}
