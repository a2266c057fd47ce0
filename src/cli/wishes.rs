//! The planner's wishes as flags: aisles and regions, rules for many machines at once, and the cost of transport.

use crate::files::reading::directory::Directory;
use crate::files::reading::text::capitalised;
use crate::files::reading::{fields, soundness};
use crate::layout::{Area, AreaKind, Item, Layout, Length, Rates, Rect, Target};

const HEADING: &str = "Wishes (WHO is `all`, a machine's name, or words in the machines' names, notes or groups)";

#[derive(clap::Args)]
pub struct Wishes {
    /// The free width that must lead from a door to each machine
    #[arg(long, value_name = "LENGTH", help_heading = HEADING)]
    walkway: Option<String>,
    /// Add an aisle, and measure transport along the aisles
    #[arg(long, value_name = "NAME=X,Y,WIDTH,HEIGHT", help_heading = HEADING)]
    aisle: Vec<String>,
    /// Add a region
    #[arg(long, value_name = "NAME=X,Y,WIDTH,HEIGHT", help_heading = HEADING)]
    region: Vec<String>,
    /// Keep machines in a region
    #[arg(long, value_name = "WHO=REGION", help_heading = HEADING)]
    keep_in: Vec<String>,
    /// Keep machines together, within a length or else within one row
    #[arg(long, value_name = "WHO[=LENGTH]", help_heading = HEADING)]
    keep_together: Vec<String>,
    /// Keep machines at least so far from a door or any other thing
    #[arg(long, value_name = "WHO=THING=LENGTH", help_heading = HEADING)]
    keep_away: Vec<String>,
    /// Keep machines at most so far from a door or any other thing
    #[arg(long, value_name = "WHO=THING=LENGTH", help_heading = HEADING)]
    keep_near: Vec<String>,
    /// Keep the backs of machines on a wall
    #[arg(long, value_name = "WHO", help_heading = HEADING)]
    on_wall: Vec<String>,
    /// Let no two of these machines share the floor at their fronts
    #[arg(long, value_name = "WHO", help_heading = HEADING)]
    own_front: Vec<String>,
    /// Leave machines where they stand
    #[arg(long, value_name = "WHO", help_heading = HEADING)]
    pin: Vec<String>,
    /// Periods a year, metres an hour, the hourly rate, and if wanted the currency and the period's name
    #[arg(long, value_name = "48,3600,40,EUR,week", allow_hyphen_values = true, help_heading = HEADING)]
    costs: Option<String>,
    /// Count each trip twice, once without a load
    #[arg(long, requires = "costs", help_heading = HEADING)]
    returns_empty: bool,
    /// The variant that shows where things stand today
    #[arg(long, value_name = "VARIANT", help_heading = HEADING)]
    baseline: Option<String>,
}

impl Wishes {
    pub fn apply(&self, layout: &mut Layout) -> Result<(), String> {
        type Wish = fn(&mut Layout, &str) -> Result<(), String>;
        let all: [(&str, &[String], Wish); 12] = [
            ("walkway", self.walkway.as_slice(), |layout, text| {
                size(layout, text).map(|it| layout.set_walkway(Some(it)))
            }),
            ("aisle", &self.aisle, |layout, text| add_area(layout, AreaKind::Aisle, text)),
            ("region", &self.region, |layout, text| add_area(layout, AreaKind::Region, text)),
            ("keep-in", &self.keep_in, keep_in),
            ("on-wall", &self.on_wall, |layout, who| {
                each(layout, who, |item| item.wall = Some(item.front().opposite()))
            }),
            ("own-front", &self.own_front, |layout, who| each(layout, who, |item| item.own_front = true)),
            ("pin", &self.pin, pin),
            ("keep-together", &self.keep_together, keep_together),
            ("keep-away", &self.keep_away, |layout, text| limit_gap(layout, text, 0)),
            ("keep-near", &self.keep_near, |layout, text| limit_gap(layout, text, 1)),
            ("costs", self.costs.as_slice(), costs),
            ("baseline", self.baseline.as_slice(), baseline),
        ];
        for (flag, text, wish) in
            all.iter().flat_map(|&(flag, texts, wish)| texts.iter().map(move |it| (flag, it, wish)))
        {
            wish(layout, text)
                .and_then(|()| soundness::require(layout))
                .map_err(|cause| format!("--{flag} {text}: {cause}"))?;
        }
        layout.costs.iter_mut().for_each(|rates| rates.returns_empty |= self.returns_empty);
        Ok(())
    }
}

fn size(layout: &Layout, text: &str) -> Result<Length, String> {
    let length = layout.unit.parse(text).map_err(|error| error.to_string())?;
    if length.is_positive() { Ok(length) } else { Err("the length must be more than zero".to_owned()) }
}

fn chosen(layout: &Layout, who: &str) -> Result<Vec<usize>, String> {
    let items = match layout.items.iter().position(|item| item.name == who.trim()) {
        Some(item) => vec![item],
        None if who == "all" => (0..layout.items.len()).collect(),
        None if who.trim().is_empty() => Vec::new(),
        None => layout.matching(who),
    };
    Some(items)
        .filter(|items| !items.is_empty())
        .ok_or(format!("no machine's name, note or group holds `{who}`; check the spelling"))
}

fn each(layout: &mut Layout, who: &str, change: impl Fn(&mut Item)) -> Result<(), String> {
    chosen(layout, who).map(|items| items.into_iter().for_each(|item| change(&mut layout.items[item])))
}

fn pin(layout: &mut Layout, who: &str) -> Result<(), String> {
    match chosen(layout, who)?.into_iter().find(|&item| layout.items[item].position.is_none()) {
        Some(item) => Err(format!("{} has no position; give it one with --positions", layout.items[item].name)),
        None => each(layout, who, |item| item.pinned = true),
    }
}

/// It takes the place of one with the same name.
fn add_area(layout: &mut Layout, kind: AreaKind, text: &str) -> Result<(), String> {
    let (name, numbers) = text.rsplit_once('=').unwrap_or_default();
    let [x, y, width, height] = numbers.split(',').collect::<Vec<_>>()[..] else {
        return Err("expected a name and four lengths, as in Bay=0,16m,24m,7m".to_owned());
    };
    let [x, y] = [x, y].map(|at| layout.unit.parse(at).map_err(|error| error.to_string()));
    let area = Area::drawn(kind, name.trim(), Rect::at([x?, y?], [size(layout, width)?, size(layout, height)?]));
    match layout.areas_mut(kind).iter_mut().find(|own| own.name == area.name) {
        Some(own) => *own = area,
        None => layout.add_area(kind, area),
    }
    Ok(())
}

fn keep_in(layout: &mut Layout, text: &str) -> Result<(), String> {
    let (who, region) = text.rsplit_once('=').ok_or("expected WHO=REGION")?;
    let region = Directory::of(layout).find_region(region.trim())?;
    each(layout, who, |item| item.within = Some(region))
}

/// One machine, or else their group, which is named after the words.
fn as_one(layout: &mut Layout, who: &str) -> Result<Target, String> {
    let items = chosen(layout, who)?;
    Ok(if let [only] = items[..] {
        Target::Item(only)
    } else {
        Target::Group(layout.group_for(&items, capitalised(who.trim())))
    })
}

fn keep_together(layout: &mut Layout, text: &str) -> Result<(), String> {
    let (who, length) = text.rsplit_once('=').map_or((text, None), |(who, length)| (who, Some(length)));
    let Target::Group(group) = as_one(layout, who)? else { return Err("that is one machine; name several".to_owned()) };
    let for_a_row = layout.gap_for_a_row(&layout.groups[group].members);
    layout.groups[group].at_most = Some(length.map_or(Ok(for_a_row), |text| size(layout, text))?);
    Ok(())
}

/// Sets the lower or the upper `limit`, and keeps the other.
fn limit_gap(layout: &mut Layout, text: &str, limit: usize) -> Result<(), String> {
    let [length, thing, who] = text.rsplitn(3, '=').collect::<Vec<_>>()[..] else {
        return Err("expected WHO=THING=LENGTH, as in \"noisy=Door 2=12m\"".to_owned());
    };
    let (thing, length) = (Directory::of(layout).find(thing.trim())?, size(layout, length)?);
    let between = [as_one(layout, who)?, thing];
    let mut limits = layout.gap_limits(between);
    limits[limit] = Some(length);
    layout.keep_gap(between, limits);
    Ok(())
}

fn costs(layout: &mut Layout, text: &str) -> Result<(), String> {
    let parts: Vec<&str> = text.split(',').map(str::trim).collect();
    let word = |place: usize| parts.get(place).copied().unwrap_or_default().to_owned();
    if !(3..=5).contains(&parts.len()) || word(3).starts_with(char::is_numeric) {
        return Err("expected the periods a year, the metres an hour and the hourly rate, as in 48,3600,37.5,EUR,week"
            .to_owned());
    }
    let [periods_a_year, metres_an_hour, hourly_rate] =
        [fields::sum(parts[0])?, fields::sum(parts[1])?, fields::sum(parts[2])?];
    layout.costs = Some(Rates {
        periods_a_year,
        metres_an_hour,
        hourly_rate,
        currency: word(3),
        returns_empty: false,
        period: word(4),
    });
    Ok(())
}

fn baseline(layout: &mut Layout, name: &str) -> Result<(), String> {
    layout.baseline = Some(name.to_owned());
    let names: Vec<&str> = layout.variants.iter().map(|variant| variant.name.as_str()).collect();
    let known = if names.is_empty() { "it has none".to_owned() } else { format!("it has {}", names.join(", ")) };
    layout.baseline_variant().map(drop).ok_or(format!("the layout has no such variant; {known}"))
}
