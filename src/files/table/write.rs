//! A layout as a table that reads back the same, but for the backdrop.

use super::names;
use super::numbers::Numeral;
use crate::files::fields::color_text;
use crate::layout::{Footprint, Item, Layout, Length, X, Y};

const HEADINGS: &str =
    "name width height left right bottom top x y rotation rotations pinned color kind unit room_width room_height";

pub fn write(layout: &Layout, separator: u8) -> Vec<u8> {
    let unit = layout.unit;
    let length = |length: Length| {
        let text = unit.decimal(length);
        // With a fourth decimal, 1.125 cannot be taken for a thousand and more.
        if Numeral::new(&text).doubtful_mark().is_some() { text + "0" } else { text }
    };
    let optional = |value: Option<Length>| value.map(length).unwrap_or_default();
    let cells = |item: &Item| {
        let Footprint { size, low, high } = item.footprint;
        let rotations: Vec<String> = item.rotations.iter().map(|rotation| rotation.degrees().to_string()).collect();
        let mut cells = vec![names::to_cell(&item.name)];
        cells.extend([size[X], size[Y], low[X], high[X], low[Y], high[Y]].map(length));
        cells.extend([X, Y].map(|axis| optional(item.position.map(|corner| corner[axis]))));
        cells.extend([item.rotation.degrees().to_string(), rotations.join(" ")]);
        cells.extend([
            if item.pinned { "yes" } else { "no" }.to_owned(),
            item.color.map(color_text).unwrap_or_default(),
        ]);
        cells
    };
    let mut rows: Vec<(Vec<String>, &str)> = layout.items.iter().map(|item| (cells(item), "item")).collect();
    rows.extend(layout.all_areas().map(|(kind, _, area)| {
        let standing =
            Item { position: Some(area.rect.min), ..Item::new(&area.name, Footprint::bare(area.rect.size())) };
        (cells(&standing), kind.noun())
    }));
    if rows.is_empty() {
        rows.push((vec![String::new(); HEADINGS.split(' ').take_while(|&heading| heading != "kind").count()], "room"));
    }

    // Without a byte-order mark Excel misreads all but ASCII; with one, some scripts misread the first heading.
    let is_ascii = rows.iter().all(|(cells, _)| cells[0].is_ascii());
    let start = if is_ascii { Vec::new() } else { "\u{FEFF}".as_bytes().to_vec() };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(start);
    let room = [unit.key().to_owned(), length(layout.room.width), optional(layout.room.height)];
    let records = rows.into_iter().map(|(cells, kind)| [cells, vec![kind.to_owned()], room.to_vec()].concat());
    for record in [HEADINGS.split(' ').map(str::to_owned).collect()].into_iter().chain(records) {
        writer.write_record(record).expect("the rows are equally long and go to memory");
    }
    writer.into_inner().expect("the rows go to memory")
}
