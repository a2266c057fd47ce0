//! What a sheet holds under one reading. Every row is taken, left out with a note, or a problem.

use super::notes;
use super::positions::Position;
use super::relations::Relations;
use super::row::RowReader;
use super::screening::{Tally, reason_to_leave_out, require_aligned, require_in_table};
use crate::files::reading::directory::Directory;
use crate::files::reading::text::excerpt;
use crate::files::reading::{fields, limits, soundness};
use crate::files::table::cells::names::Names;
use crate::files::table::cells::values::{Kind, quantity, yes_or_no};
use crate::files::table::field::Field;
use crate::files::table::guessing::conventions::Conventions;
use crate::files::table::problem::{Problem, Remedy};
use crate::files::table::reading::Reading;
use crate::files::table::sheet::Sheet;
use crate::layout::{Area, AreaKind, Item, Laying, Layout, Length, Measure, Outline, Room, Unit, X};
use std::collections::HashSet;

/// Of unknown names, since each is compared with all others.
const MOST_PROBLEMS: usize = 50;

/// What became of one row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Taken {
        size: [Length; 2],
        count: usize,
    },
    /// Taken as something other than items.
    Described(String),
    LeftOut(&'static str),
    /// Indexes into the problems.
    Refused(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Import {
    pub unit: Unit,
    pub items: Vec<Item>,
    pub areas: Vec<(AreaKind, Area)>,
    /// In place of items, if the table has no sizes.
    pub positions: Vec<Position>,
    pub room_width: Option<Length>,
    pub room_height: Option<Length>,
    walkway: Option<Length>,
    measure: Option<Measure>,
    aisle_width: Option<Length>,
    most_aisles: Option<usize>,
    relations: Relations,
    /// What its columns hold.
    pub fields: Vec<Field>,
    /// For each of the reading's rows. Empty while the columns have problems.
    pub outcomes: Vec<Outcome>,
    /// Nothing may be imported while there are any.
    pub problems: Vec<Problem>,
    pub notes: Vec<String>,
    /// Whether any number depends on the choice of decimal mark.
    pub has_doubtful_numbers: bool,
}

impl Import {
    pub fn new(sheet: &Sheet, reading: &Reading) -> Self {
        let mut conventions = Conventions::of(sheet, reading);
        let mut import = Self {
            unit: reading.unit.or(conventions.stated).unwrap_or_default(),
            problems: column_problems(reading, &conventions),
            notes: notes::about(sheet, reading, &conventions),
            fields: reading.columns.iter().filter_map(|column| column.field).collect(),
            has_doubtful_numbers: conventions.marks.are_doubtful,
            ..Self::default()
        };
        if !import.problems.is_empty() {
            return import;
        }
        let mut taken = Vec::new();
        let mut tally = Tally::default();
        let shortest = sheet.rows[reading.first_item..].iter().map(|row| row.cells.len()).min().unwrap_or(0);
        for (index, row) in reading.rows(sheet).into_iter().enumerate() {
            conventions.section = row.subheading_unit().or(conventions.section);
            let reader = RowReader { row, reading, conventions: &conventions };
            let outcome = match reason_to_leave_out(sheet, &reader, &tally) {
                Some(reason) => Ok(Outcome::LeftOut(reason)),
                None => require_in_table(&reader, index < reading.strays.len())
                    .and_then(|()| require_aligned(sheet, &reader, shortest))
                    .and_then(|()| import.take(&reader, &mut taken, &mut tally)),
            };
            let outcome = outcome.unwrap_or_else(|problem| {
                import.problems.push(problem);
                Outcome::Refused(import.problems.len() - 1)
            });
            if let Outcome::LeftOut(reason) = outcome {
                import.notes.push(format!("Row {} is left out: {reason}", row.number));
            }
            import.outcomes.push(outcome);
        }
        import.notes.extend(notes::hidden(reading.rows(sheet).into_iter().zip(&import.outcomes)));
        import.name_items(&taken);
        import.bind_items(&taken, reading);
        // The other rows may name the groups.
        import.read_relations(sheet, reading, &conventions, |kind| kind == Kind::Group);
        import.read_relations(sheet, reading, &conventions, |kind| kind != Kind::Group);
        if import.items.is_empty()
            && import.areas.is_empty()
            && import.positions.is_empty()
            && import.room_width.is_none()
            && import.problems.is_empty()
        {
            import.problems.push(Problem::general("the table has no item rows; add one under the headings"));
        }
        import
    }

    /// The outline and the doors may not suit the room.
    pub fn layout(&self, room: Room) -> Result<Layout, String> {
        let corners = self.relations.corners.clone();
        let outline = (!corners.is_empty()).then(|| Outline::new(corners, self.unit)).transpose();
        let outline = outline.map_err(|cause| format!("the outline in the corner rows: {cause}"))?;
        let lay_aisles = match (self.aisle_width, self.most_aisles) {
            (Some(width), Some(most)) => Some(Laying { width, most }),
            (None, None) => None,
            _ => return Err("give both room_aisle_width and room_most_aisles, or neither".to_owned()),
        };
        let layout = Layout {
            room,
            lay_aisles,
            outline,
            walkway: self.walkway,
            measure: self.measure.unwrap_or_default(),
            ..self.contents()
        };
        soundness::require(&layout).map(|()| layout)
    }

    /// All but the room.
    pub fn contents(&self) -> Layout {
        let Relations { groups, flows, distances, variants, .. } = self.relations.clone();
        let empty = Layout::new(self.unit, Length::ZERO, None);
        let mut layout = Layout { items: self.items.clone(), groups, flows, distances, variants, ..empty };
        self.areas.iter().for_each(|(kind, area)| layout.areas_mut(*kind).push(area.clone()));
        layout
    }

    /// These rows name items, which may stand further down. An item that was refused would be blamed on them again.
    fn read_relations(
        &mut self,
        sheet: &Sheet,
        reading: &Reading,
        conventions: &Conventions,
        is_due: fn(Kind) -> bool,
    ) {
        if !self.problems.is_empty() {
            return;
        }
        let things = self.contents();
        let directory = Directory::of(&things);
        let rows = reading.rows(sheet).into_iter().zip(&mut self.outcomes);
        for (row, outcome) in rows.filter(|(_, outcome)| matches!(outcome, Outcome::Described(_))) {
            let reader = RowReader { row, reading, conventions };
            let Some(kind) = reader.kind().ok().flatten().filter(|&kind| is_due(kind)) else { continue };
            match self.relations.read(kind, &reader, &things, &directory) {
                Ok(described) => *outcome = Outcome::Described(described),
                Err(_) if self.problems.len() == MOST_PROBLEMS => return,
                Err(problem) => {
                    *outcome = Outcome::Refused(self.problems.len());
                    self.problems.push(problem);
                }
            }
        }
    }

    /// The numbers of the rows that are refused because they have no sizes.
    pub fn unmeasured_rows(&self) -> Vec<usize> {
        self.problems.iter().filter(|it| it.remedy == Some(Remedy::SkipUnmeasured)).filter_map(|it| it.row).collect()
    }

    fn take(&mut self, reader: &RowReader<'_>, taken: &mut Vec<Taken>, tally: &mut Tally) -> Result<Outcome, Problem> {
        if reader.reading.is_of_positions() {
            let position = Position::read(reader)?;
            let [x, y] = position.corner.map(|at| self.unit.format(at));
            self.positions.push(position);
            return Ok(Outcome::Described(format!("At {x}, {y}")));
        }
        let room = [&mut self.room_width, &mut self.room_height, &mut self.walkway, &mut self.aisle_width];
        for (field, known) in
            [Field::RoomWidth, Field::RoomHeight, Field::RoomWalkway, Field::RoomAisleWidth].into_iter().zip(room)
        {
            agree(known, reader.length(field)?, reader, field)?;
        }
        agree(&mut self.measure, reader.value(Field::RoomMeasure, fields::measure)?, reader, Field::RoomMeasure)?;
        agree(&mut self.most_aisles, reader.value(Field::RoomMostAisles, quantity)?, reader, Field::RoomMostAisles)?;
        let kind = reader.kind()?.unwrap_or(Kind::Item);
        if kind == Kind::Room {
            return Ok(Outcome::Taken {
                size: [self.room_width, self.room_height].map(Option::unwrap_or_default),
                count: 0,
            });
        }
        if !matches!(kind, Kind::Item | Kind::Area(_)) {
            return Ok(Outcome::Described(String::new()));
        }
        let mut item = reader.item()?;
        let count = reader.quantity()?;
        let size = item.footprint.size;
        (tally.width, tally.rows) = (tally.width + size[X], tally.rows + 1);
        if count == 0 {
            return Ok(Outcome::LeftOut("its quantity is 0"));
        }
        if count > 1 && item.position.is_some() {
            return Err(reader.problem(Field::Quantity, "several items cannot share one position"));
        }
        let within_limits = |items, areas| {
            limits::contents(items, areas).map_err(|cause| Problem::new(Some(reader.row.number), None, cause))
        };
        if let Kind::Area(kind) = kind {
            let rect = item
                .body()
                .ok_or_else(|| reader.problem(Field::Kind, format!("this {} needs x and y", kind.noun())))?;
            within_limits(0, self.areas.len() + 1)?;
            let mut area = Area::of_kind(kind, item.name, rect);
            area.strict &= reader.value(Field::Strict, yes_or_no)? != Some(false);
            reader.turn_on_switches(|switch| switch.turn_on_area(kind, &mut area))?;
            if let Some(field) = [Field::Within, Field::InGroup].into_iter().find(|&it| reader.has(it)) {
                return Err(reader.problem(field, "this is for items only; empty the cell"));
            }
            self.areas.push((kind, area));
        } else {
            within_limits(tally.items + count, 0)?;
            tally.items += count;
            reader.turn_on_switches(|switch| switch.turn_on_item(&mut item))?;
            let [region, group] = [reader.optional_name(Field::Within)?, reader.optional_name(Field::InGroup)?];
            taken.push(Taken { item, count, row: reader.row.number, region, group });
        }
        Ok(Outcome::Taken { size, count })
    }

    /// Numbers copies and repeated names, and never takes a name that a row has for itself.
    fn name_items(&mut self, taken: &[Taken]) {
        let mut names = Names::besides(taken.iter().filter(|it| it.count == 1).map(|it| it.item.name.as_str()));
        let mut seen = HashSet::new();
        for Taken { item, count, row, .. } in taken {
            if *count > 1 {
                self.items.extend((0..*count).map(|_| Item { name: names.numbered(&item.name, 1), ..item.clone() }));
            } else if seen.insert(item.name.clone()) {
                self.items.push(item.clone());
            } else {
                let name = names.unique(&item.name);
                self.notes.push(format!(
                    "Row {row} repeats the name `{}` and becomes `{}`",
                    excerpt(&item.name),
                    excerpt(&name)
                ));
                self.items.push(Item { name, ..item.clone() });
            }
        }
    }

    /// Puts the items in the regions and groups that their rows name. A region's own row may stand further down.
    fn bind_items(&mut self, taken: &[Taken], reading: &Reading) {
        for region in &reading.regions {
            let is_named = taken.iter().any(|it| it.region.as_ref() == Some(&region.name));
            if is_named && self.areas.iter().all(|(_, area)| area.name != region.name) {
                self.areas.push((AreaKind::Region, region.clone()));
            }
        }
        let things = self.contents();
        let directory = Directory::of(&things);
        let mut next = 0;
        for Taken { count, row, region, group, .. } in taken {
            let copies = next..next + count;
            next = copies.end;
            let mut refuse = |field: Field, cause: String| {
                self.problems
                    .push(reading.problem(Some(*row), reading.column_of(field), cause).settled_by(Remedy::Cell));
            };
            match region.as_ref().map(|name| directory.find_region(name)).transpose() {
                Ok(region) => self.items[copies.clone()].iter_mut().for_each(|item| item.within = region),
                Err(cause) => {
                    refuse(Field::Within, format!("{cause}. Draw it first, or give it a row of the kind `region`"))
                }
            }
            match group.clone().map(|name| self.relations.group(name)) {
                Some(Ok(group)) => group.members.extend(copies),
                Some(Err(cause)) => refuse(Field::InGroup, cause),
                None => {}
            }
            if self.problems.len() >= MOST_PROBLEMS {
                return;
            }
        }
    }
}

/// What is said of the room must be the same in every row that says it.
fn agree<T: PartialEq + Copy>(
    known: &mut Option<T>,
    said: Option<T>,
    reader: &RowReader<'_>,
    field: Field,
) -> Result<(), Problem> {
    match said {
        Some(value) if *known.get_or_insert(value) != value => {
            Err(reader.problem(field, "differs from the rows above"))
        }
        _ => Ok(()),
    }
}

struct Taken {
    item: Item,
    count: usize,
    row: usize,
    region: Option<String>,
    group: Option<String>,
}

fn column_problems(reading: &Reading, conventions: &Conventions) -> Vec<Problem> {
    let problem = |column, cause: String| reading.problem(None, column, cause).settled_by(Remedy::Column);
    let mut problems = Vec::new();
    for (index, column) in reading.columns.iter().enumerate() {
        problems.extend(column.doubt.clone().map(|(remedy, doubt)| problem(Some(index), doubt).settled_by(remedy)));
        let Some(field) = column.field else { continue };
        let size = reading.column_of(Field::Size).filter(|_| matches!(field, Field::Width | Field::Height));
        if let Some(other) = size.or(reading.column_of(field)).filter(|&other| other != index) {
            let cause = format!("{} gives the {} too", reading.place(other), field.title().to_lowercase());
            problems.push(problem(Some(index), cause));
        }
    }
    for field in [Field::Width, Field::Height] {
        let needs_sides = !reading.is_of_areas() && !reading.is_of_positions();
        if needs_sides && reading.column_of(field).or(reading.column_of(Field::Size)).is_none() {
            problems.push(problem(None, format!("no column holds the {}", field.title().to_lowercase())));
        }
    }
    if let (Some(Unit::None), Some(stated)) = (reading.unit, conventions.stated) {
        let cause = format!("the table has lengths in {}, so the layout needs a unit", stated.key());
        problems.push(Problem::general(cause).settled_by(Remedy::Unit));
    }
    problems
}
