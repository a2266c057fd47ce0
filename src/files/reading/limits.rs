//! How much a file may hold. Each limit is checked before the work that it bounds.

pub const MEGABYTE: usize = 1 << 20;

/// Holds the largest picture and the largest drawing as text, with room to spare.
pub const FILE_BYTES: usize = 128 * MEGABYTE;
pub const ITEMS: usize = 10_000;
/// Obstacles, zones, doors, regions and aisles together.
pub const AREAS: usize = 10_000;
pub const AISLES: usize = 200;
/// Of those that a solver may lay, and that one variant holds.
pub const LAID_AISLES: usize = 40;
pub const ANNOTATIONS: usize = 1000;
pub const PRODUCTS: usize = 1000;
pub const GROUPS: usize = 1000;
/// Of all groups together.
pub const MEMBERS: usize = 20_000;
/// A flow or a distance rule of a group counts once for each pair of members.
pub const FLOWS: usize = 20_000;
pub const DISTANCE_RULES: usize = 10_000;
pub const VARIANTS: usize = 50;
/// With all else at its limit, a document then still has fewer than [`JSON_VALUES`].
pub const VARIANT_PLACEMENTS: usize = 100_000;

pub const JSON_DEPTH: usize = 16;
pub const JSON_VALUES: usize = 1_000_000;

/// A table as text, or the text in all cells of a workbook.
pub const TABLE_BYTES: usize = 16 * MEGABYTE;
pub const TABLE_CELLS: usize = 2_000_000;
pub const TABLE_COLUMNS: usize = 256;
/// Holds a row for every item, area, flow and distance rule.
pub const TABLE_ROWS: usize = 55_000;
/// A quantity repeats the name, so it must stay small.
pub const TABLE_NAME_CHARACTERS: usize = 1000;
pub const UNPACKED_BYTES: usize = 128 * MEGABYTE;
pub const WORKBOOK_PARTS: usize = 2000;
pub const WORKBOOK_SHEETS: usize = 200;

pub const PICTURE_BYTES: usize = 32 * MEGABYTE;
pub const PICTURE_PIXELS: usize = 64_000_000;

pub const DXF_BYTES: usize = 256 * MEGABYTE;
/// With blocks laid out. A line has two, and a circle at least 17.
pub const DRAWING_POINTS: usize = 4_000_000;
/// The lines as a document holds them.
pub const LINEWORK_BYTES: usize = 72 * MEGABYTE;
pub const DRAWING_LAYERS: usize = 5000;
pub const LAYER_NAME_CHARACTERS: usize = 255;
pub const BLOCK_DEPTH: usize = 64;
pub const DRAWING_REMEDY: &str = "Save only the floor and the layers that you need";

pub fn drawing_points(found: usize) -> Result<(), String> {
    count(found, DRAWING_POINTS, "points").map_err(|cause| format!("{cause}. {DRAWING_REMEDY}"))
}

/// Refuses more than `most` of something.
pub fn count(found: usize, most: usize, what: &str) -> Result<(), String> {
    if found > most { Err(format!("too many {what}; the limit is {most}")) } else { Ok(()) }
}

/// Refuses more than `most` bytes.
pub fn size(found: usize, most: usize, what: &str) -> Result<(), String> {
    if found > most { Err(format!("{what} is too large; the limit is {} MB", most / MEGABYTE)) } else { Ok(()) }
}

pub fn contents(items: usize, areas: usize) -> Result<(), String> {
    count(items, ITEMS, "items").and(count(areas, AREAS, "obstacles, zones, doors and regions"))
}

pub fn relations(flows: usize, distances: usize, variants: usize) -> Result<(), String> {
    count(flows, FLOWS, "flows")?;
    count(distances, DISTANCE_RULES, "distance rules")?;
    count(variants, VARIANTS, "variants")
}
