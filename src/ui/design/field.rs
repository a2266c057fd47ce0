//! What each text field shows, and the edit that its text makes.

use crate::app::assist::lanes::usual_laying;
use crate::app::editing::edit::{Edit, Selection};
use crate::app::editing::relations::{self, Pair};
use crate::app::editing::walls;
use crate::files::reading::{fields, soundness};
use crate::layout::{AXES, Amount, Group, Haul, Laying, Layout, Length, Port, Room, Side, Target, Variant, X};
use crate::layout::{Annotation, Item, Rates};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Name,
    Size(usize),
    Position(usize),
    Clearance(Side),
    Port(Port, usize),
    Room(usize),
    Walkway,
    /// These two are of the aisles that a solver may lay.
    AisleWidth,
    MostAisles,
    /// Of the wall with this index.
    WallLength(usize, Place),
    Amount(Haul, Place),
    AtLeast(Pair),
    AtMost(Pair),
    VariantName(usize),
    /// These two are of the group that is selected.
    GroupName,
    GroupGap,
    MoveCost,
    Asset,
    Note,
    Rate(Rate),
    /// The text of the note with this index.
    Annotation(usize),
    /// In the table of machines: an item's row, and one of the [`COLUMNS`].
    Cell(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rate {
    Period,
    Periods,
    Speed,
    Hourly,
    Currency,
}

/// Of the table of machines, each with its share of the width.
pub const COLUMNS: [(Field, f32); 8] = [
    (Field::Name, 2.0),
    (Field::Size(0), 1.15),
    (Field::Size(1), 1.15),
    (Field::Position(0), 1.15),
    (Field::Position(1), 1.15),
    (Field::MoveCost, 1.0),
    (Field::Asset, 1.0),
    (Field::Note, 2.0),
];

impl Rate {
    fn name(self) -> &'static str {
        ["Name of the period", "Periods a year", "Metres an hour", "Hourly rate", "Currency"][self as usize]
    }

    fn text(self, rates: &Rates) -> String {
        match self {
            Self::Period => rates.period.clone(),
            Self::Periods => rates.periods_a_year.to_string(),
            Self::Speed => rates.metres_an_hour.to_string(),
            Self::Hourly => rates.hourly_rate.to_string(),
            Self::Currency => rates.currency.clone(),
        }
    }

    fn set(self, mut rates: Rates, text: &str) -> Result<Rates, String> {
        match self {
            Self::Period => text.clone_into(&mut rates.period),
            Self::Periods => rates.periods_a_year = sum(text)?,
            Self::Speed => rates.metres_an_hour = sum(text)?,
            Self::Hourly => rates.hourly_rate = sum(text)?,
            Self::Currency => text.clone_into(&mut rates.currency),
        }
        Ok(rates)
    }
}

/// Tells apart fields for one value that are in view together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Inspector,
    Sheet,
    Canvas,
}

impl Field {
    pub fn name(self, layout: &Layout) -> String {
        match self {
            Self::Name => "Name".to_owned(),
            Self::Size(axis) => ["Width", "Height"][axis].to_owned(),
            Self::Position(axis) => ["X position", "Y position"][axis].to_owned(),
            Self::Clearance(side) => format!("{} clearance", side.title()),
            Self::Port(port, axis) => format!("{} of the {} point", ["X", "Y"][axis], port.key()),
            Self::Room(axis) => ["Room width", "Room height"][axis].to_owned(),
            Self::Walkway => "Walkway".to_owned(),
            Self::AisleWidth => "Width of the aisles to lay".to_owned(),
            Self::MostAisles => "Most aisles to lay".to_owned(),
            Self::WallLength(index, _) => format!("Length of wall {}", index + 1),
            Self::Amount(Haul { ends: [from, to], .. }, _) => {
                format!("Amount from {} to {}", layout.name(from), layout.name(to))
            }
            Self::AtLeast(_) => "Least distance".to_owned(),
            Self::AtMost(_) => "Greatest distance".to_owned(),
            Self::MoveCost => "Move cost".to_owned(),
            Self::Asset => "Asset number".to_owned(),
            Self::Note => "Note".to_owned(),
            Self::Rate(rate) => rate.name().to_owned(),
            Self::Annotation(_) => "Text of the note".to_owned(),
            Self::Cell(item, column) => format!("{} in row {}", COLUMNS[column].0.name(layout), item + 1),
            Self::GroupName => "Name of the group".to_owned(),
            Self::GroupGap => "Greatest distance between two members".to_owned(),
            Self::VariantName(index) => format!("Name of variant {}", index + 1),
        }
    }

    /// Shown inside the field, before the value.
    pub fn prefix(self) -> Option<&'static str> {
        match self {
            Self::Size(axis) => Some(["w ", "h "][axis]),
            Self::Position(axis) | Self::Port(_, axis) => Some(["x ", "y "][axis]),
            Self::AtLeast(_) => Some("≥ "),
            Self::AtMost(_) | Self::GroupGap => Some("≤ "),
            _ => None,
        }
    }

    fn length(self, layout: &Layout, target: Target) -> Option<Length> {
        let item = target.item().map(|item| &layout.items[item]);
        match self {
            Self::Size(axis) => item
                .map(|item| item.standing().size)
                .or(layout.body(target).map(|body| body.size()))
                .map(|size| size[axis]),
            Self::Position(axis) => layout.body(target).map(|body| body.min[axis]),
            Self::Clearance(side) => item.map(|item| side.clearance(&item.standing())),
            Self::Port(port, axis) => item.map(|item| item.port_offset(port)[axis]),
            _ => None,
        }
    }

    /// The value, or a word for why there is none.
    pub fn text(self, layout: &Layout, selection: &Selection) -> Result<String, &'static str> {
        let has_port = |port: Port| {
            selection.iter().filter_map(|it| it.item()).any(|it| layout.items[it].ports[port as usize].is_some())
        };
        let group = || layout.group_of(selection).map(|group| &layout.groups[group]).ok_or("");
        let shared = |text: fn(&Item) -> String| {
            let mut texts = selection.iter().filter_map(|it| it.item()).map(|item| text(&layout.items[item]));
            let first = texts.next().ok_or("")?;
            if texts.all(|text| text == first) { Ok(first) } else { Err("mixed") }
        };
        let length = match self {
            Self::MoveCost => return shared(|item| item.move_cost.map(|cost| cost.to_string()).unwrap_or_default()),
            Self::Asset => return shared(|item| item.asset.clone()),
            Self::Note => return shared(|item| item.note.clone()),
            Self::Rate(rate) => return layout.costs.as_ref().map(|rates| rate.text(rates)).ok_or(""),
            Self::Annotation(index) => return layout.annotations.get(index).map(|it| it.text(layout.unit)).ok_or(""),
            Self::Cell(_, column) => return COLUMNS[column].0.text(layout, selection),
            Self::GroupName => return Ok(group()?.name.clone()),
            Self::GroupGap => group()?.at_most.ok_or("any")?,
            Self::Name => return selection.first().map(|&target| layout.name(target).to_owned()).ok_or(""),
            Self::VariantName(index) => return Ok(layout.variants[index].name.clone()),
            Self::Amount(haul, _) => return relations::amount(layout, haul).map(|it| it.to_string()).ok_or("none"),
            Self::Room(axis) => [Some(layout.room.width), layout.room.height][axis].ok_or("open")?,
            Self::Walkway => layout.walkway.ok_or("none")?,
            Self::AisleWidth => usual_laying(layout).width,
            Self::MostAisles => return Ok(usual_laying(layout).most.to_string()),
            Self::WallLength(index, _) => walls::walls(layout).get(index).ok_or("")?.length(),
            Self::AtLeast(pair) => layout.gap_limits(pair)[0].ok_or("any")?,
            Self::AtMost(pair) => layout.gap_limits(pair)[1].ok_or("any")?,
            Self::Port(port, _) if !has_port(port) => return Err("centre"),
            _ => {
                let mut values = selection.iter().filter_map(|&target| self.length(layout, target));
                let first = values.next().ok_or("not placed")?;
                values.all(|value| value == first).then_some(first).ok_or("mixed")?
            }
        };
        Ok(layout.unit.format(length))
    }

    /// The error is why the text will not do.
    pub fn edit(self, text: &str, layout: &Layout, targets: &Selection) -> Result<Edit, String> {
        let text = text.trim();
        let length = || layout.unit.parse(text).map_err(|error| error.to_string());
        let require = |holds: bool, cause: &str| if holds { length() } else { Err(cause.to_owned()) };
        let size = || require(length()?.is_positive(), "it must be more than zero");
        let gap = || require(length()? >= Length::ZERO, "it cannot be negative");
        let unless_empty = |read: &dyn Fn() -> Result<Length, String>| (!text.is_empty()).then(read).transpose();
        let group = || layout.group_of(targets).map(|at| (at, layout.groups[at].clone())).ok_or("the group is gone");
        Ok(match self {
            Self::Name | Self::VariantName(_) | Self::GroupName if text.is_empty() => {
                return Err("it cannot be empty".to_owned());
            }
            Self::Name => require_free(text, layout, targets).map(|()| Edit::Rename(text.to_owned()))?,
            Self::GroupName => {
                let (index, group) = group()?;
                require_free(text, layout, &[Target::Group(index)].into())?;
                Edit::ChangeGroup(index, Group { name: text.to_owned(), ..group })
            }
            Self::GroupGap => {
                let (index, group) = group()?;
                Edit::ChangeGroup(index, Group { at_most: unless_empty(&gap)?, ..group })
            }
            Self::VariantName(index) if (0..).zip(&layout.variants).any(|(at, it)| at != index && it.name == text) => {
                return Err(format!("another variant is called {text}"));
            }
            Self::VariantName(index) => {
                Edit::ChangeVariant(index, Variant { name: text.to_owned(), ..layout.variants[index].clone() })
            }
            Self::MoveCost => Edit::MoveCost((!text.is_empty()).then(|| sum(text)).transpose()?),
            Self::Asset => Edit::Asset(text.to_owned()),
            Self::Note => Edit::Note(text.to_owned()),
            Self::Rate(rate) => Edit::Costs(Some(rate.set(layout.costs.clone().ok_or("the costs are gone")?, text)?)),
            Self::Annotation(index) => {
                let at = layout.annotations.get(index).ok_or("the note is gone")?.centre();
                Edit::Annotate(Some(index), (!text.is_empty()).then(|| Annotation::Note(at, text.to_owned())))
            }
            Self::Cell(_, column) => COLUMNS[column].0.edit(text, layout, targets)?,
            Self::Size(axis) => Edit::Size(axis, size()?),
            Self::Position(axis) => Edit::Position(axis, length()?),
            Self::Clearance(side) => Edit::Clearance(side, unless_empty(&gap)?.unwrap_or_default()),
            Self::Port(port, _) if text.is_empty() => Edit::CentrePort(port),
            Self::Port(port, axis) => length().map(|at| Edit::Port(port, AXES.map(|s| (s == axis).then_some(at))))?,
            Self::Room(X) => Edit::Room(Room { width: size()?, ..layout.room }),
            Self::Room(_) => Edit::Room(Room { height: unless_empty(&size)?, ..layout.room }),
            Self::Walkway => Edit::Walkway(unless_empty(&size)?),
            Self::AisleWidth => Edit::Laying(Some(Laying { width: size()?, ..usual_laying(layout) })),
            Self::MostAisles => {
                let most = text.parse().ok().filter(|&most| most > 0).ok_or("it must be a whole number above zero")?;
                Edit::Laying(Some(Laying { most, ..usual_laying(layout) }))
            }
            Self::WallLength(index, _) => {
                let wall = *walls::walls(layout).get(index).ok_or("the wall is gone")?;
                Edit::Outline(wall.with_length(&walls::corners(layout), size()?))
            }
            Self::Amount(haul, _) => Edit::Flow(haul, (!text.is_empty()).then(|| amount(text)).transpose()?),
            Self::AtLeast(pair) | Self::AtMost(pair) => {
                let mut limits = layout.gap_limits(pair);
                limits[usize::from(self == Self::AtMost(pair))] = unless_empty(&gap)?;
                if let [Some(least), Some(most)] = limits
                    && least > most
                {
                    let [least, most] = [least, most].map(|limit| layout.unit.format(limit));
                    return Err(format!("no distance is both at least {least} and at most {most}"));
                }
                Edit::Distance(pair, limits)
            }
        })
    }
}

/// Areas may share a name, until a flow or a rule has to tell them apart.
fn require_free(name: &str, layout: &Layout, targets: &Selection) -> Result<(), String> {
    let clashes = |other: &Target| {
        let both_items = other.item().is_some() && targets.iter().any(|target| target.item().is_some());
        let is_reserved = targets.iter().chain([other]).any(|&target| soundness::needs_own_name(target));
        both_items || is_reserved || layout.related().any(|named| named == *other || targets.contains(&named))
    };
    match layout.named().filter(|other| !targets.contains(other) && layout.name(*other) == name).find(clashes) {
        Some(other) => Err(format!("another {} is called {name}", other.noun())),
        None => Ok(()),
    }
}

/// Of money, or a rate.
fn sum(text: &str) -> Result<Amount, String> {
    if text.starts_with(['-', '−']) { fields::sum(text) } else { amount(text) }
}

/// As with lengths, a comma is a decimal mark unless it could part thousands.
fn amount(text: &str) -> Result<Amount, String> {
    if text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0") {
        return Err(format!("`{text}` could mean two things; write it without a comma"));
    }
    Amount::parse(&text.replacen(',', ".", 1)).map_err(|cause| format!("`{text}` {cause}"))
}
