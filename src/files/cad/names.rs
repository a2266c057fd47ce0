//! What the DXF writer and reader agree on.

use crate::layout::{AreaKind, Length, Unit};

pub const ROOM: &str = "ROOM";
pub const BODIES: &str = "BODIES";
pub const CLEARANCES: &str = "CLEARANCES";
pub const LABELS: &str = "LABELS";
/// Each with the kind of area on it, and whether that is strict.
pub const AREA_LAYERS: [(&str, AreaKind, bool); 7] = [
    ("OBSTACLES", AreaKind::Obstacle, false),
    ("ZONES", AreaKind::Zone, false),
    ("STRICT_ZONES", AreaKind::Zone, true),
    ("DOORS", AreaKind::Door, false),
    ("REGIONS", AreaKind::Region, false),
    ("AISLES", AreaKind::Aisle, true),
    ("OPEN_AISLES", AreaKind::Aisle, false),
];
/// What is drawn on these follows from the rest, and is not read.
pub const MARK_LAYERS: [&str; 8] = ["SWINGS", "FRONTS", "WALKWAY", "FLOWS", "ROUTES", "PORTS", "RULES", "VIOLATIONS"];
/// Starts the record that holds what lines cannot say: flows, rules, turns and pins.
pub const DOCUMENT_MARK: &str = "Elbowroom layout";
/// Names are cut here in drawings.
pub const LONGEST_NAME: usize = 200;

/// What 1 measures under a code of `$INSUNITS`, if that is a unit for buildings.
pub fn unit_length(code: u8) -> Option<Length> {
    Some(match code {
        1 => Unit::In.one(),
        2 => Unit::Ft.one(),
        4 => Unit::Mm.one(),
        5 => Unit::Cm.one(),
        6 => Unit::M.one(),
        10 => Unit::Ft.one() * 3,
        14 => Unit::Cm.one() * 10,
        // The foot and the inch of United States surveys.
        21 => Length::METRE * 1200 / 3937,
        22 => Length::METRE * 100 / 3937,
        _ => return None,
    })
}

pub fn unit_code(unit: Unit) -> u8 {
    (1..=6).find(|&code| unit != Unit::None && unit_length(code) == Some(unit.one())).unwrap_or(0)
}

/// In CAD text, `%%c`, `^J` and `\U+00D8` stand for other signs.
pub fn literal(name: &str) -> String {
    let name = if name.contains("%%") { name.replace('%', "%%%") } else { name.to_owned() };
    name.replace('^', "^ ").replace("\\U+", "\\U+005CU+")
}

/// Undoes [`literal`], in text whose letters are decoded already.
pub fn plain(text: &str) -> String {
    text.replace("%%%", "%").replace("^ ", "^")
}
