//! A layout as a table that reads back the same, but for its underlays, costs, products, baseline and annotations.

use super::cells::names::to_cell;
use super::cells::numbers::Numeral;
use super::field::Field::{self, *};
use crate::files::reading::fields::{access_key, color_text};
use crate::files::reading::limits;
use crate::layout::{Footprint, Item, Layout, Length, Measure, Placement, Target};
use clap::ValueEnum;
use std::collections::HashSet;

const ALWAYS: [Field; 17] = [
    Name, Width, Height, Left, Right, Bottom, Top, X, Y, Rotation, Rotations, Pinned, Color, Kind, Unit, RoomWidth,
    RoomHeight,
];
/// Each set is written only if the layout uses its first column, so that older programs open what they can.
const WHEN_USED: [&[Field]; 9] = [
    &[RoomWalkway],
    &[InX, InY],
    &[OutX, OutY],
    &[Access],
    &[Wall],
    &[Strict],
    &[From, To, Amount],
    &[Between, And, AtLeast, AtMost],
    &[Variant],
];

/// The cells of one row.
type Record = Vec<(Field, String)>;

/// Refuses a table that would be past the limits of reading.
pub fn write(layout: &Layout, separator: u8) -> Result<Vec<u8>, String> {
    let records = Writer(layout).records();
    let used: HashSet<Field> = records.iter().flatten().map(|&(field, _)| field).collect();
    let mut fields = ALWAYS.to_vec();
    fields.extend(WHEN_USED.into_iter().filter(|set| used.contains(&set[0])).flatten());
    // Any other column comes last, so that none is ever lost.
    let rest = Field::value_variants().iter().filter(|field| used.contains(field) && !fields.contains(field));
    fields.extend(rest.collect::<Vec<_>>());

    // Without a byte-order mark Excel misreads all but ASCII; with one, some scripts misread the first heading.
    let is_ascii = records.iter().flatten().all(|(_, text)| text.is_ascii());
    let start = if is_ascii { Vec::new() } else { "\u{FEFF}".as_bytes().to_vec() };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(start);
    let headings = fields.iter().filter_map(|field| Some(field.to_possible_value()?.get_name().replace('-', "_")));
    writer.write_record(headings).expect("the rows go to memory");
    for record in &records {
        let cell = |field: &Field| record.iter().find(|(own, _)| own == field).map_or("", |(_, text)| text);
        writer.write_record(fields.iter().map(cell)).expect("the rows are equally long and go to memory");
    }
    let bytes = writer.into_inner().expect("the rows go to memory");
    limits::count(records.len() + 1, limits::TABLE_ROWS, "rows")
        .and(limits::count((records.len() + 1) * fields.len(), limits::TABLE_CELLS, "cells"))
        .and(limits::size(bytes.len(), limits::TABLE_BYTES, "the table"))
        .map_err(|cause| format!("the table could not be read again ({cause}); save the layout as .elbowroom"))?;
    Ok(bytes)
}

/// With a fourth decimal, 1.125 cannot be taken for a thousand and more.
fn unambiguous(number: String) -> String {
    if Numeral::new(&number).doubtful_mark().is_some() { number + "0" } else { number }
}

struct Writer<'a>(&'a Layout);

impl Writer<'_> {
    fn records(&self) -> Vec<Record> {
        let layout = self.0;
        let names = |fields: [Field; 2], ends: [Target; 2]| {
            fields.into_iter().zip(ends.map(|end| to_cell(layout.name(end)))).collect::<Record>()
        };
        let mut rows: Vec<(&str, Record)> = layout.targets().map(|it| (it.noun(), self.thing(it))).collect();
        let corners = layout.outline.iter().flat_map(|outline| outline.corners());
        rows.extend(corners.map(|&corner| ("corner", self.lengths([X, Y], corner.map(Some)))));
        for group in &layout.groups {
            let title = vec![(InGroup, to_cell(&group.name))];
            rows.push(("group", [self.lengths([AtMost], [group.at_most]), title.clone()].concat()));
            let member = |&item: &usize| [vec![(Name, to_cell(&layout.items[item].name))], title.clone()].concat();
            rows.extend(group.members.iter().map(|item| ("group", member(item))));
        }
        rows.extend(layout.flows.iter().map(|flow| {
            let mut amount = vec![(Amount, unambiguous(flow.amount.to_string()))];
            amount.extend(flow.direct.then(|| (Direct, "yes".to_owned())));
            ("flow", [names([From, To], [flow.from, flow.to]), amount].concat())
        }));
        rows.extend(layout.distances.iter().map(|rule| {
            let limits = self.lengths([AtLeast, AtMost], [rule.at_least, rule.at_most]);
            ("distance", [names([Between, And], rule.between), limits].concat())
        }));
        for variant in &layout.variants {
            let title = vec![(Variant, to_cell(&variant.name))];
            rows.push(("variant", title.clone()));
            rows.extend(
                variant
                    .arrangement
                    .placements
                    .iter()
                    .map(|it| ("variant", [self.placement(it), title.clone()].concat())),
            );
            for aisle in &variant.arrangement.aisles {
                let lengths = [aisle.min[0], aisle.min[1], aisle.size()[0], aisle.size()[1]].map(Some);
                rows.push(("variant", [self.lengths([X, Y, Width, Height], lengths), title.clone()].concat()));
            }
        }
        if rows.is_empty() {
            rows.push(("room", Record::new()));
        }
        let sizes = [Some(layout.room.width), layout.room.height, layout.walkway, layout.lay_aisles.map(|it| it.width)];
        let mut room = self.lengths([RoomWidth, RoomHeight, RoomWalkway, RoomAisleWidth], sizes);
        room.extend(layout.lay_aisles.map(|laying| (RoomMostAisles, laying.most.to_string())));
        room.push((Unit, layout.unit.key().to_owned()));
        room.extend((layout.measure != Measure::Direct).then(|| (RoomMeasure, layout.measure.key().to_owned())));
        rows.into_iter().map(|(kind, cells)| [cells, vec![(Kind, kind.to_owned())], room.clone()].concat()).collect()
    }

    fn lengths<const N: usize>(&self, fields: [Field; N], lengths: [Option<Length>; N]) -> Record {
        let cell = |(field, length): (Field, Option<Length>)| Some((field, unambiguous(self.0.unit.decimal(length?))));
        fields.into_iter().zip(lengths).filter_map(cell).collect()
    }

    fn thing(&self, target: Target) -> Record {
        let layout = self.0;
        let mut record = match target.item() {
            Some(item) => self.item(&layout.items[item]),
            None => {
                let rect = layout.body(target).unwrap_or_default();
                let body = Item::new(layout.name(target), Footprint::bare(rect.size()));
                self.item(&Item { position: Some(rect.min), ..body })
            }
        };
        let on = Field::switches().filter(|(_, switch)| switch.get(layout, target) == Some(true));
        record.extend(on.map(|(field, _)| (field, "yes".to_owned())));
        if target.is_aisle() && !layout.aisles[target.index()].strict {
            record.push((Strict, "no".to_owned()));
        }
        record
    }

    fn item(&self, item: &Item) -> Record {
        let Footprint { size: [width, height], low: [left, bottom], high: [right, top] } = item.footprint;
        let rotations: Vec<String> = item.rotations.iter().map(|rotation| rotation.degrees().to_string()).collect();
        let lengths = [width, height, left, right, bottom, top].map(Some);
        let mut record = self.lengths([Width, Height, Left, Right, Bottom, Top], lengths);
        for (fields, point) in [([X, Y], item.position), ([InX, InY], item.ports[0]), ([OutX, OutY], item.ports[1])] {
            record.extend(point.into_iter().flat_map(|point| self.lengths(fields, point.map(Some))));
        }
        record.extend([
            (Name, to_cell(&item.name)),
            (Rotation, item.rotation.degrees().to_string()),
            (Rotations, rotations.join(" ")),
            (Pinned, if item.pinned { "yes" } else { "no" }.to_owned()),
        ]);
        record.extend(item.color.map(|color| (Color, color_text(color))));
        record.extend(access_key(item.access).map(|key| (Access, key.to_owned())));
        record.extend(item.wall.map(|side| (Wall, side.key().to_owned())));
        record.extend(item.move_cost.map(|cost| (MoveCost, unambiguous(cost.to_string()))));
        let remarks = [(Asset, &item.asset), (Note, &item.note)].into_iter().filter(|(_, text)| !text.is_empty());
        record.extend(remarks.map(|(field, text)| (field, to_cell(text))));
        record.extend(item.within.map(|region| (Within, to_cell(&self.0.regions[region].name))));
        record
    }

    fn placement(&self, placement: &Placement) -> Record {
        let name = (Name, to_cell(&self.0.items[placement.item].name));
        let rotation = (Rotation, placement.rotation.degrees().to_string());
        [vec![name, rotation], self.lengths([X, Y], placement.position.map(Some))].concat()
    }
}
