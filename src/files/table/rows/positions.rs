//! A table without sizes, which says where the items of a layout stand.

use super::import::Import;
use super::row::RowReader;
use crate::files::reading::directory::Directory;
use crate::files::reading::fields;
use crate::files::reading::text::excerpt;
use crate::files::table::cells::values::facing;
use crate::files::table::field::Field;
use crate::files::table::problem::Problem;
use crate::layout::{Layout, Length, Placement, Rotation, Side, Unit};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct Position {
    row: usize,
    name: String,
    /// The bottom-left corner of the body as it stands.
    pub corner: [Length; 2],
    rotation: Option<Rotation>,
    facing: Option<Side>,
}

impl Position {
    pub fn read(reader: &RowReader<'_>) -> Result<Self, Problem> {
        Ok(Self {
            row: reader.row.number,
            name: reader.name()?,
            corner: reader.point([Field::X, Field::Y])?.ok_or_else(|| reader.problem(Field::X, "is empty"))?,
            rotation: reader.value(Field::Rotation, fields::rotation)?,
            facing: reader.value(Field::Facing, facing)?,
        })
    }
}

impl Import {
    /// The error names the first row that does not suit the layout.
    pub fn placements_in(&self, layout: &Layout) -> Result<Vec<Placement>, String> {
        if (self.unit == Unit::None) != (layout.unit == Unit::None) {
            return Err("one of the table and the layout has a unit, and the other has none".to_owned());
        }
        let directory = Directory::of(layout);
        let mut rows = HashMap::new();
        let placement = |position: &Position| {
            let Position { row, name, .. } = position;
            let item = directory.find_item(name).map_err(|cause| format!("row {row}: {cause}"))?;
            if let Some(earlier) = rows.insert(item, *row) {
                return Err(format!("row {row}: row {earlier} places `{}` too; keep one of them", excerpt(name)));
            }
            let faced = position.facing.map(|way| layout.items[item].rotation_facing(way));
            let rotation = faced.or(position.rotation).unwrap_or(layout.items[item].rotation);
            Ok(Placement { item, position: position.corner, rotation })
        };
        self.positions.iter().map(placement).collect()
    }
}
