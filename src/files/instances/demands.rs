//! From the kinds of item that a benchmark demands to an open strip with every copy.

use crate::files::reading::fields::{Fields, require_unique_names, unquoted, whole_number};
use crate::files::reading::limits;
use crate::files::reading::text::{counted, excerpt};
use crate::layout::{Footprint, Item, Layout, Length, Unit};

/// One kind of item, with its values as written.
pub struct Demand<'a> {
    pub place: Fields,
    pub name: String,
    pub size: [&'a str; 2],
    /// None means one.
    pub copies: Option<&'a str>,
    /// How many a knapsack may hold, where the file says.
    pub most_copies: Option<&'a str>,
}

/// The strip's width, and the height of the sheet or bin if the file gives one.
pub struct Sheet<'a> {
    pub place: Fields,
    pub width: &'a str,
    pub height: Option<&'a str>,
}

impl Sheet<'_> {
    pub fn width(&self) -> Result<Length, String> {
        self.place.size("strip width", self.width)
    }
}

pub fn open_strip(sheet: &Sheet, demands: &[Demand], notes: &mut Vec<String>) -> Result<Layout, String> {
    let mut layout = Layout::new(Unit::None, sheet.width()?, None);
    // Zero or less stands for no height. A positive one is a bin's, and the items often need several bins.
    if let Some(height) = sheet.height
        && sheet.place.length("height", height)?.is_positive()
    {
        let height = excerpt(height);
        notes.push(format!("The file's height of {height} is not used; give the room a height to make it a limit"));
    }
    let (mut unwanted, mut optional) = (0, 0);
    for demand in demands {
        let copies = demand.add_to(&mut layout.items)?;
        unwanted += usize::from(copies == 0);
        optional += usize::from(demand.most_copies.and_then(count).is_some_and(|most| most > copies));
    }
    if let Some(first) = demands.first().filter(|_| layout.items.is_empty()) {
        let cause = "every item has 0, as in a knapsack instance; write how many copies of each are to be placed";
        return Err(first.place.fault("demand", cause));
    }
    if unwanted > 0 {
        notes.push(format!("Left out {} with a demand of 0", counted(unwanted, "item")));
    }
    if optional > 0 {
        notes.push(format!("Left out the optional copies of {}, beyond the demand", counted(optional, "item")));
    }
    require_unique_names(&layout.items)?;
    Ok(layout)
}

impl Demand<'_> {
    /// Returns the number of copies.
    fn add_to(&self, items: &mut Vec<Item>) -> Result<usize, String> {
        let Self { place, name, size: [width, height], .. } = self;
        let footprint = Footprint::bare([place.size("width", width)?, place.size("height", height)?]);
        let written = self.copies.unwrap_or("1");
        let copies = count(written).ok_or_else(|| {
            place.fault("demand", format!("must be a whole number of 0 or more, but is {}", excerpt(written)))
        })?;
        limits::contents(items.len().saturating_add(copies), 0).map_err(|cause| place.fault("demand", cause))?;
        if copies == 1 {
            items.push(Item::new(name, footprint));
        } else {
            limits::count(name.chars().count(), limits::TABLE_NAME_CHARACTERS, "characters")
                .map_err(|cause| place.fault("id", cause))?;
            items.extend((1..=copies).map(|copy| Item::new(format!("{name}-{copy}"), footprint)));
        }
        Ok(copies)
    }
}

pub fn count(written: &str) -> Option<usize> {
    usize::try_from(whole_number(&unquoted(written))?).ok()
}
