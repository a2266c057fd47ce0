//! Common machines and furnishings, and the user's own entries.

use crate::files::{self, FileError};
use crate::layout::{Access, Footprint, Item, Layout, Length, Rotation, Side, Unit};
use std::path::{Path, PathBuf};

/// Name; width and depth; clearance at each side, in front and behind. In millimetres, with the front at the bottom.
type Typical = (&'static str, [i128; 5]);

const TYPICAL: [(&str, &[Typical]); 4] = [
    (
        "Metalwork",
        &[
            ("Lathe", [2400, 1100, 500, 1200, 400]),
            ("Milling machine", [1800, 1600, 700, 1100, 300]),
            ("Machining centre", [3000, 2400, 600, 1400, 600]),
            ("Surface grinder", [1900, 1400, 600, 1000, 300]),
            ("Drill press", [600, 800, 600, 900, 0]),
            ("Metal band saw", [1600, 900, 1500, 1000, 0]),
            ("Press brake", [2800, 1400, 400, 1600, 800]),
            ("Welding table", [2000, 1200, 800, 1000, 800]),
        ],
    ),
    (
        "Woodwork",
        &[
            ("Table saw", [1700, 1000, 800, 2400, 2400]),
            ("Jointer", [1800, 600, 1800, 800, 0]),
            ("Planer", [700, 800, 300, 2000, 2000]),
            ("Band saw", [800, 700, 600, 1200, 1000]),
            ("Mitre saw station", [2400, 700, 900, 900, 0]),
            ("Router table", [800, 600, 1000, 800, 0]),
            ("CNC router", [1800, 3000, 700, 1500, 500]),
            ("Belt sander", [700, 600, 500, 900, 0]),
        ],
    ),
    (
        "Equipment",
        &[
            ("Laser cutter", [1400, 1000, 400, 1000, 500]),
            ("3D printer", [600, 600, 150, 800, 150]),
            ("Air compressor", [1200, 700, 400, 600, 400]),
            ("Dust collector", [900, 600, 200, 700, 0]),
            ("Electrical panel", [800, 300, 0, 1000, 0]),
        ],
    ),
    (
        "Furnishings",
        &[
            ("Workbench", [2000, 800, 0, 1000, 0]),
            ("Desk", [1600, 800, 0, 1000, 0]),
            ("Tool cabinet", [1000, 600, 0, 900, 0]),
            ("Shelving", [1800, 500, 0, 900, 0]),
            ("Pallet rack", [2700, 1100, 100, 2800, 0]),
            ("Sink", [800, 600, 0, 800, 0]),
        ],
    ),
];

const ON_A_WALL: [&str; 2] = ["Electrical panel", "Sink"];

pub struct Catalogue {
    /// The user's entries are an ordinary layout document.
    path: PathBuf,
    pub own: Vec<Item>,
}

/// Typical values, rounded to the inch for an imperial layout.
pub fn typical(unit: Unit) -> impl Iterator<Item = (&'static str, Vec<Item>)> {
    let grain = if unit.is_imperial() { Unit::In.one() } else { Unit::Mm.one() };
    let item = move |&(name, millimetres): &Typical| {
        let [width, depth, sides, front, back] = millimetres.map(|count| (Unit::Mm.one() * count).rounded_to(grain));
        let footprint = Footprint { size: [width, depth], low: [sides, front], high: [sides, back] };
        // The deepest clearance is not always where people stand: a saw's is for the stock.
        let access = if front > sides.max(back) { Access::Deepest } else { Access::Side(Side::BOTTOM) };
        let wall = ON_A_WALL.contains(&name).then_some(Side::TOP);
        Item { rotations: Rotation::ALL.to_vec(), access, wall, ..Item::new(name, footprint) }
    };
    TYPICAL.into_iter().map(move |(group, entries)| (group, entries.iter().map(item).collect()))
}

fn read(path: &Path) -> Result<Layout, FileError> {
    if path.exists() { Ok(files::open(path)?.layout) } else { Ok(Layout::new(Unit::Mm, Length::METRE, None)) }
}

impl Catalogue {
    /// A damaged file gives no entries here, and its error when the catalogue is next changed.
    pub fn load(folder: &Path) -> Self {
        let path = folder.join("catalogue.json");
        Self { own: read(&path).map(|layout| layout.items).unwrap_or_default(), path }
    }

    /// Replaces entries of the same names.
    pub fn add(&mut self, items: &[Item]) -> Result<(), FileError> {
        self.update(|own| {
            own.retain(|entry| items.iter().all(|item| item.name != entry.name));
            own.extend(items.iter().map(|item| Item { position: None, pinned: false, ..item.detached() }));
        })
    }

    pub fn remove(&mut self, name: &str) -> Result<(), FileError> {
        self.update(|own| own.retain(|entry| entry.name != name))
    }

    /// Reads the file afresh, since another window may have changed it.
    fn update(&mut self, change: impl FnOnce(&mut Vec<Item>)) -> Result<(), FileError> {
        let mut layout = read(&self.path)?;
        change(&mut layout.items);
        super::preferences::create_parent(&self.path)?;
        files::save(&self.path, &layout)?;
        self.own = layout.items;
        Ok(())
    }
}
