//! DXF at full size, in the layout's own unit, with a layer for each kind of thing.

use super::cad_file::{CadFile, Group, NORMAL_PLOT_STYLE, hex};
use super::labels::{LONGEST_NAME, is_ideograph};
use super::plan;
use crate::files::text::shortened;
use crate::layout::{AXES, AreaKind, Layout, Length, Rect, Unit, X, Y};

/// With their colours in the CAD palette, and their line types.
const LAYERS: [(&str, u8, &str); 7] = [
    ("0", 7, "Continuous"),
    ("ROOM", 7, "Continuous"),
    ("BODIES", 150, "Continuous"),
    ("CLEARANCES", 132, "DASHED"),
    ("OBSTACLES", 8, "Continuous"),
    ("ZONES", 42, "DASHED"),
    ("LABELS", 7, "Continuous"),
];

pub fn write(layout: &Layout) -> Vec<u8> {
    let (unit, extent) = (layout.unit, plan::extent(layout));
    let span = extent.size()[X].max(extent.size()[Y]);
    let mut file = CadFile::default();
    file.section("TABLES", |file| tables(file, unit, &extent, span));
    file.section("BLOCKS", CadFile::blocks);
    file.section("ENTITIES", |file| {
        rectangle(file, unit, "ROOM", &plan::floor(layout));
        for (kind, _, area) in layout.all_areas() {
            rectangle(file, unit, if kind == AreaKind::Obstacle { "OBSTACLES" } else { "ZONES" }, &area.rect);
            label(file, unit, &area.name, &area.rect, span / 70);
        }
        for item in &layout.items {
            let Some((body, envelope)) = item.body().zip(item.envelope()) else { continue };
            rectangle(file, unit, "BODIES", &body);
            if envelope != body {
                rectangle(file, unit, "CLEARANCES", &envelope);
            }
            label(file, unit, &item.name, &body, span / 70);
        }
    });
    let unit_code = match unit {
        Unit::None => 0,
        Unit::In => 1,
        Unit::Ft => 2,
        Unit::Mm => 4,
        Unit::Cm => 5,
        Unit::M => 6,
    };
    let [[left, bottom], [right, top]] = [extent.min, extent.max].map(|corner| corner.map(|at| unit.decimal(at)));
    let units: [Group<'_>; 4] =
        [(9, &"$INSUNITS"), (70, &unit_code), (9, &"$MEASUREMENT"), (70, &u8::from(!unit.is_imperial()))];
    let least: [Group<'_>; 4] = [(9, &"$EXTMIN"), (10, &left), (20, &bottom), (30, &0)];
    let most: [Group<'_>; 4] = [(9, &"$EXTMAX"), (10, &right), (20, &top), (30, &0)];
    file.finish([units, least, most].as_flattened())
}

fn centre(unit: Unit, rect: &Rect) -> [String; 2] {
    AXES.map(|axis| unit.decimal((rect.min[axis] + rect.max[axis]) / 2))
}

fn tables(file: &mut CadFile, unit: Unit, extent: &Rect, span: Length) {
    file.table("VPORT", "Viewport", &["*Active"], |file, _| {
        let ([x, y], height) = (centre(unit, extent), unit.decimal(span * 11 / 10));
        file.put(&[(10, &0), (20, &0), (11, &1), (21, &1), (12, &x), (22, &y), (16, &0), (26, &0), (36, &1)]);
        file.put(&[(40, &height), (41, &1.5)]);
    });
    let line_types = ["ByBlock", "ByLayer", "Continuous", "DASHED"];
    file.table("LTYPE", "Linetype", &line_types, |file, index| {
        let gap = span / 400;
        let pattern = if line_types[index] == "DASHED" { vec![gap * 2, -gap] } else { Vec::new() };
        let total = unit.decimal(pattern.iter().map(|piece| piece.abs()).sum());
        file.put(&[(3, &""), (72, &65), (73, &pattern.len()), (40, &total)]);
        pattern.into_iter().for_each(|piece| file.put(&[(49, &unit.decimal(piece)), (74, &0)]));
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

fn rectangle(file: &mut CadFile, unit: Unit, layer: &str, &Rect { min, max }: &Rect) {
    const CLOSED: u8 = 1;
    file.entity("LWPOLYLINE", layer, "Polyline");
    file.put(&[(90, &4), (70, &CLOSED)]);
    for [x, y] in [min, [max[X], min[Y]], max, [min[X], max[Y]]] {
        file.put(&[(10, &unit.decimal(x)), (20, &unit.decimal(y))]);
    }
}

/// Centred, along the longer side, and small enough to stay inside.
fn label(file: &mut CadFile, unit: Unit, name: &str, rect: &Rect, largest: Length) {
    let name = shortened(name, LONGEST_NAME);
    let [width, height] = rect.size();
    let half_letters: i128 = name.chars().map(|c| if is_ideograph(c) { 4 } else { 2 }).sum();
    let fitting = |along: Length, across: Length| (along * 2 / half_letters.max(1)).min(across / 2).min(largest);
    let (level, upright) = (fitting(width, height), fitting(height, width));
    let (size, angle) = if upright * 3 > level * 4 { (upright, 90) } else { (level, 0) };
    let ([x, y], size) = (centre(unit, rect), unit.decimal(size.max(Length::from_ticks(1))));
    file.entity("TEXT", "LABELS", "Text");
    file.put(&[(10, &x), (20, &y), (30, &0), (40, &size), (1, &literal(&name)), (50, &angle)]);
    file.put(&[(72, &1), (11, &x), (21, &y), (31, &0), (100, &"AcDbText"), (73, &2)]);
}

/// In CAD text, `%%c`, `^J` and `\U+00D8` stand for other signs.
fn literal(name: &str) -> String {
    let name = if name.contains("%%") { name.replace('%', "%%%") } else { name.to_owned() };
    name.replace('^', "^ ").replace("\\U+", "\\U+005CU+")
}
