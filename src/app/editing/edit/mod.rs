//! Every change that can be made to a layout.

mod arrange;
mod copies;
mod groups;
mod room;
mod things;
mod variants;

pub use super::selection::Selection;
pub use arrange::Anchor;
pub use copies::{extract, unused_name};
pub use room::origin_shift;

use super::relations::{self, Limits, Pair};
use super::walls::Corner;
use crate::files::reading::text::counted;
use crate::layout::rules::Switch;
use crate::layout::{AXES, Access, Amount, Area, AreaKind, Arrangement, Item, Layout, Length, Port, Rect, Room};
use crate::layout::{Annotation, Rates};
use crate::layout::{Group, Haul, Laying, Measure, Placement, Rotation, Side, Target, Unit, Variant};
use copies::{empty_like, insert};
use things::{allow_rotation, move_port, rename, reshape, restand};

/// Most edits act on a selection. Sizes, sides and points are as the item stands, not as at rotation 0.
#[derive(Clone, Debug)]
pub enum Edit {
    AddItem(Box<Item>),
    AddArea(AreaKind, Rect),
    /// Copies the contents of another layout in, moved by an offset.
    Paste(Box<Layout>, [Length; 2]),
    Duplicate([Length; 2]),
    Delete,
    Unplace,
    /// Puts one item somewhere, also from the tray, and selects it.
    PlaceAt(Placement),
    Move([Length; 2]),
    Turn(Rotation),
    /// Turns the selection over along an axis.
    Mirror(usize),
    /// Two items change places.
    Swap,
    Pin(bool),
    Align(usize, Anchor),
    Distribute(usize),
    /// Moves a door into a wall, which may also turn it.
    Seat(Rect),
    Reshape(Rect),
    Size(usize, Length),
    Position(usize, Length),
    Clearance(Side, Length),
    Rename(String),
    Color([u8; 3]),
    MoveCost(Option<Amount>),
    Asset(String),
    Note(String),
    AllowRotation(Rotation, bool),
    /// Puts the in or out point at an offset from the body's corner. An axis without one stays as it is.
    Port(Port, [Option<Length>; 2]),
    CentrePort(Port),
    Access(Access),
    AgainstWall(Option<Side>),
    /// Binds items to a region, or frees them.
    Within(Option<usize>),
    Switch(&'static Switch, bool),
    Group,
    /// These two make a group of the selected items if they need one.
    KeepTogether,
    KeepAway(Target, Length),
    /// Renames a group, or gives it other members or another greatest gap.
    ChangeGroup(usize, Group),
    Ungroup(usize),
    Room(Room),
    /// The corners of the walls, in order round the room.
    Outline(Vec<Corner>),
    Walkway(Option<Length>),
    Measure(Measure),
    /// What a solver may lay. Without it, the laid aisles become drawn ones.
    Laying(Option<Laying>),
    /// A named step that replaces all aisles.
    Aisles(String, Vec<Area>),
    /// Sets all that flows from one thing to another. Without an amount, the flow goes.
    Flow(Haul, Option<Amount>),
    /// Gives a flow other ends, or makes it direct or not.
    RedirectFlow(Haul, Haul),
    Distance(Pair, Limits),
    /// A name that is taken gets a number.
    AddVariants(Vec<Variant>),
    SwitchToVariant(usize),
    /// Renames a variant, or gives it another arrangement.
    ChangeVariant(usize, Variant),
    RemoveVariant(usize),
    /// By the variant's name.
    Baseline(Option<String>),
    Costs(Option<Rates>),
    /// Replaces one, removes it, or without an index adds one.
    Annotate(Option<usize>, Option<Annotation>),
    Unit(Unit),
    /// A named step that puts items in given places.
    Place(String, Arrangement),
    /// A named step that replaces everything.
    Replace(String, Box<Layout>),
}

impl Edit {
    /// The name of the undo step.
    pub fn name(&self, layout: &Layout, selection: &Selection) -> String {
        let subject = match (selection.first(), selection.len()) {
            (Some(&only), 1) => layout.name(only).to_owned(),
            (_, count) => match layout.group_of(selection) {
                Some(group) => layout.groups[group].name.clone(),
                None => format!("{count} objects"),
            },
        };
        let flow = |haul: &Haul| format!("the flow from {}", haul.ends.map(|end| layout.name(end)).join(" to "));
        let variant = |index: &usize| &layout.variants[*index].name;
        let verb = match self {
            Self::AddItem(item) => return format!("Add {}", unused_name(layout, &item.name)),
            Self::AddArea(kind, _) => return format!("Add {}", kind.noun()),
            Self::PlaceAt(Placement { item, .. }) => {
                let item = &layout.items[*item];
                return format!("{} {}", if item.position.is_some() { "Move" } else { "Place" }, item.name);
            }
            Self::Paste(..) => return "Paste".to_owned(),
            Self::Room(_) => return "Resize the room".to_owned(),
            Self::Outline(_) => return "Change the walls".to_owned(),
            Self::Walkway(_) => return "Change the walkway".to_owned(),
            Self::Measure(_) => return "Change how transport is measured".to_owned(),
            Self::Laying(_) => return "Change the aisles to lay".to_owned(),
            Self::Flow(haul, None) => return format!("Remove {}", flow(haul)),
            Self::Flow(haul, _) if relations::amount(layout, *haul).is_none() => return format!("Add {}", flow(haul)),
            Self::Flow(haul, _) | Self::RedirectFlow(haul, _) => return format!("Change {}", flow(haul)),
            Self::Distance([first, second], limits) => {
                let verb = if *limits == [None; 2] { "Remove" } else { "Set" };
                return format!("{verb} the distance between {} and {}", layout.name(*first), layout.name(*second));
            }
            Self::AddVariants(added) => return format!("Keep {}", counted(added.len(), "variant")),
            Self::SwitchToVariant(index) => return format!("Switch to {}", variant(index)),
            Self::ChangeVariant(index, _) => return format!("Change {}", variant(index)),
            Self::RemoveVariant(index) => return format!("Remove {}", variant(index)),
            Self::ChangeGroup(group, _) => return format!("Change {}", layout.groups[*group].name),
            Self::Ungroup(group) => return format!("Ungroup {}", layout.groups[*group].name),
            Self::Baseline(_) => return "Change the baseline".to_owned(),
            Self::Costs(_) => return "Change the cost of transport".to_owned(),
            Self::Annotate(index, new) => {
                let verb = if index.is_none() { "Add" } else { new.as_ref().map_or("Remove", |_| "Change") };
                let is_note =
                    matches!(new.as_ref().or(index.map(|it| &layout.annotations[it])), Some(Annotation::Note(..)));
                return format!("{verb} a {}", if is_note { "note" } else { "dimension" });
            }
            Self::Unit(_) => return "Change the unit".to_owned(),
            Self::Place(name, _) | Self::Aisles(name, _) | Self::Replace(name, _) => return name.clone(),
            Self::Duplicate(_) => "Duplicate",
            Self::Delete => "Delete",
            Self::Unplace => "Set aside",
            Self::Move(_) | Self::Seat(_) | Self::Position(..) => "Move",
            Self::Turn(_) => "Turn",
            Self::Mirror(_) => "Mirror",
            Self::Swap => "Swap",
            Self::MoveCost(_) => "Change the move cost of",
            Self::Asset(_) | Self::Note(_) => "Describe",
            Self::KeepTogether => "Keep together",
            Self::KeepAway(..) => "Set a distance for",
            Self::Pin(true) => "Pin",
            Self::Pin(false) => "Unpin",
            Self::Align(..) => "Align",
            Self::Distribute(_) => "Distribute",
            Self::Reshape(_) | Self::Size(..) => "Resize",
            Self::Clearance(..) => "Change the clearance of",
            Self::Rename(_) => "Rename",
            Self::Color(_) => "Colour",
            Self::AllowRotation(..) => "Change the turns of",
            Self::Port(port, _) | Self::CentrePort(port) => &format!("Move the {} point of", port.key()),
            Self::Access(_) => "Change the front of",
            Self::AgainstWall(_) => "Change the wall rule of",
            Self::Group => "Group",
            Self::Within(_) => "Change the region of",
            Self::Switch(..) => "Change a rule of",
        };
        format!("{verb} {subject}")
    }

    /// Also leaves in `selection` what should be selected afterwards. The error is why it cannot be made.
    pub fn apply(&self, layout: &mut Layout, selection: &mut Selection) -> Result<(), String> {
        let mut each_item = |change: &dyn Fn(&mut Item)| {
            selection.iter().filter_map(|target| target.item()).for_each(|index| change(&mut layout.items[index]));
        };
        match self {
            Self::AddItem(item) => {
                let addition = Layout { items: vec![item.detached()], ..empty_like(layout) };
                *selection = insert(layout, &addition, Default::default());
            }
            Self::AddArea(kind, rect) => {
                let name = ["Obstacle", "Zone", "Door", "Region", "Aisle"][*kind as usize];
                *selection = [Target::Area(*kind, layout.areas(*kind).len())].into();
                layout.add_area(*kind, Area::drawn(*kind, unused_name(layout, name), *rect));
                if *kind == AreaKind::Door {
                    room::bring_inside(layout, layout.doors.len() - 1);
                }
            }
            Self::Paste(addition, offset) => *selection = insert(layout, addition, *offset),
            Self::Duplicate(offset) => *selection = copies::duplicate(layout, selection, *offset),
            Self::Delete => layout.remove(&std::mem::take(selection)),
            Self::Unplace => each_item(&|item| (item.position, item.pinned) = (None, false)),
            Self::PlaceAt(placement) => {
                layout.place(&[*placement]);
                *selection = [Target::Item(placement.item)].into();
            }
            Self::Move(by) => selection.iter().for_each(|&target| arrange::shift(layout, target, *by)),
            Self::Turn(by) => arrange::turn(layout, selection, *by),
            Self::Mirror(axis) => arrange::mirror(layout, selection, *axis),
            Self::Swap => arrange::swap(layout, selection)?,
            Self::MoveCost(cost) => each_item(&|item| item.move_cost = *cost),
            Self::Asset(text) => each_item(&|item| item.asset.clone_from(text)),
            Self::Note(text) => each_item(&|item| item.note.clone_from(text)),
            Self::Pin(pinned) => each_item(&|item| item.pinned = *pinned && item.position.is_some()),
            Self::Align(axis, anchor) => arrange::align(layout, selection, *axis, *anchor),
            Self::Distribute(axis) => arrange::distribute(layout, selection, *axis),
            Self::Seat(rect) | Self::Reshape(rect) => reshape(layout, selection, |body| *body = *rect),
            Self::Size(axis, size) => reshape(layout, selection, |body| body.max[*axis] = body.min[*axis] + *size),
            Self::Position(axis, at) => {
                each_item(&|item| item.position = item.position.or(Some(item.standing().low)));
                reshape(layout, selection, |body| {
                    *body = body.moved(AXES.map(|s| if s == *axis { *at - body.min[s] } else { Length::ZERO }));
                });
            }
            Self::Clearance(side, length) => each_item(&|item| {
                restand(item, |footprint| {
                    (if side.high { &mut footprint.high } else { &mut footprint.low })[side.axis] = *length
                });
            }),
            Self::Rename(name) => selection.iter().for_each(|&target| rename(layout, target, name)),
            Self::Color(color) => each_item(&|item| item.color = Some(*color)),
            Self::AllowRotation(rotation, allowed) => each_item(&|item| allow_rotation(item, *rotation, *allowed)),
            Self::Port(port, offset) => {
                each_item(&|item| move_port(item, *port, |at| *at = AXES.map(|s| offset[s].unwrap_or(at[s]))));
            }
            Self::CentrePort(port) => each_item(&|item| item.ports[*port as usize] = None),
            Self::Access(Access::Side(side)) => {
                each_item(&|item| item.access = Access::Side(side.turned(item.rotation.inverse())));
            }
            Self::Access(access) => each_item(&|item| item.access = *access),
            Self::AgainstWall(side) => each_item(&|item| item.wall = side.map(|it| it.turned(item.rotation.inverse()))),
            Self::Switch(switch, on) => selection.iter().for_each(|&target| switch.set(layout, target, *on)),
            Self::Within(region) => each_item(&|item| item.within = *region),
            Self::Group => _ = groups::of(layout, selection),
            Self::KeepTogether => groups::keep_together(layout, selection),
            Self::KeepAway(thing, least) => groups::keep_away(layout, selection, *thing, *least),
            Self::ChangeGroup(index, group) => layout.groups[*index].clone_from(group),
            Self::Ungroup(group) => groups::dissolve(layout, *group),
            Self::Room(size) => room::resize(layout, *size)?,
            Self::Outline(corners) => room::reshape(layout, corners)?,
            Self::Walkway(width) => layout.set_walkway(*width),
            Self::Measure(measure) => layout.measure = *measure,
            Self::Laying(laying) => layout.set_laying(*laying),
            Self::Aisles(_, aisles) => layout.aisles.clone_from(aisles),
            Self::Flow(haul, amount) => relations::set_flow(layout, *haul, *amount),
            Self::RedirectFlow(old, new) => relations::redirect_flow(layout, *old, *new),
            Self::Distance(pair, limits) => layout.keep_gap(*pair, *limits),
            Self::AddVariants(added) => added.iter().for_each(|variant| variants::add(layout, variant)),
            Self::SwitchToVariant(index) => variants::switch(layout, *index),
            Self::ChangeVariant(index, variant) => variants::replace(layout, *index, Some(variant)),
            Self::RemoveVariant(index) => variants::replace(layout, *index, None),
            Self::Baseline(name) => {
                layout.baseline = name.clone().filter(|name| layout.variants.iter().any(|it| it.name == *name));
            }
            Self::Costs(rates) => layout.costs.clone_from(rates),
            Self::Annotate(index, new) => annotate(layout, *index, new.clone()),
            Self::Unit(unit) => set_unit(layout, *unit),
            Self::Place(_, arrangement) => layout.arrange(arrangement),
            Self::Replace(_, replacement) => {
                layout.clone_from(replacement);
                selection.clear();
            }
        }
        Ok(())
    }
}

/// Notes stay before dimensions, as in a document.
fn annotate(layout: &mut Layout, index: Option<usize>, new: Option<Annotation>) {
    let all = &mut layout.annotations;
    all.splice(index.map_or(all.len()..all.len(), |index| index..index + 1), new);
    all.sort_by_key(|it| matches!(it, Annotation::Dimension(_)));
}

/// Between real units no length changes. Gaining or losing a unit keeps the numbers instead.
fn set_unit(layout: &mut Layout, unit: Unit) {
    let before = std::mem::replace(&mut layout.unit, unit);
    if before == Unit::None || unit == Unit::None {
        let same_number = |length: Length| unit.parse(&before.decimal(length)).ok().filter(|new| *new != Length::ZERO);
        layout.map_lengths(|length| same_number(length).unwrap_or(length));
    }
}
