//! What a layout must satisfy to be saved and opened again. Readers and edits are held to the same.

use super::directory::Directory;
use super::limits;
use super::text::{counted, excerpt};
use crate::layout::{Amount, AreaKind, Layout, Length, Measure, Portion, Rect, Target, Variant};
use std::cell::Cell;
use std::collections::HashSet;

pub fn require(layout: &Layout) -> Result<(), String> {
    limits::contents(layout.items.len(), layout.all_areas().count())?;
    limits::relations(layout.flows.len(), layout.distances.len(), layout.variants.len())?;
    let placements = layout.variants.iter().map(|variant| variant.arrangement.placements.len()).sum();
    limits::count(placements, limits::VARIANT_PLACEMENTS, "positions in all variants")?;
    lengths(layout)?;
    room(layout)?;
    unique_names(layout)?;
    groups(layout)?;
    flows(layout)?;
    measure(layout)?;
    aisles(layout)?;
    distances(layout)?;
    costs(layout)?;
    limits::count(layout.annotations.len(), limits::ANNOTATIONS, "notes and dimensions")?;
    limits::count(layout.products.len(), limits::PRODUCTS, "products")?;
    if layout.related().next().is_some() {
        let directory = Directory::of(layout);
        let mut related: Vec<_> = layout.related().collect();
        related.sort_unstable();
        related.dedup();
        related.into_iter().try_for_each(|target| directory.find(layout.name(target)).map(drop))?;
    }
    Ok(())
}

pub fn has_room_for(layout: &Layout, variant: &Variant) -> bool {
    let held: usize = layout.variants.iter().map(|variant| variant.arrangement.placements.len()).sum();
    layout.variants.len() < limits::VARIANTS
        && held + variant.arrangement.placements.len() <= limits::VARIANT_PLACEMENTS
}

/// Adds as many as the limits allow, and returns a note if that is not all.
pub fn add_variants(layout: &mut Layout, variants: Vec<Variant>) -> Option<String> {
    let mut left_out = 0;
    for variant in variants {
        if has_room_for(layout, &variant) {
            layout.variants.push(variant);
        } else {
            left_out += 1;
        }
    }
    let limit = format!("a layout holds {} variants with {} positions", limits::VARIANTS, limits::VARIANT_PLACEMENTS);
    (left_out > 0).then(|| format!("There was no room for {}: {limit}", counted(left_out, "new variant")))
}

fn lengths(layout: &Layout) -> Result<(), String> {
    let longest = Cell::new(Length::ZERO);
    layout.clone().map_lengths(|length| {
        longest.set(longest.get().max(length.abs()));
        length
    });
    if longest.get() > Length::LIMIT { Err("a length would pass a billion metres".to_owned()) } else { Ok(()) }
}

fn room(layout: &Layout) -> Result<(), String> {
    if let Some(bounds) = layout.outline.as_ref().map(|outline| outline.bounds())
        && layout.room.height.is_none_or(|height| bounds != Rect::at([Length::ZERO; 2], [layout.room.width, height]))
    {
        let [[left, bottom], [right, top]] = [bounds.min, bounds.max].map(|it| it.map(|at| layout.unit.format(at)));
        return Err(format!(
            "room, outline: it spans ({left}, {bottom}) to ({right}, {top}), and must span (0, 0) to the room's width \
             and height"
        ));
    }
    match (1..).zip(&layout.doors).find(|(_, door)| !layout.reaches_inside(&door.rect)) {
        Some((number, door)) => Err(format!(
            "door {number} ({}) lies outside the room; a door covers the floor just inside its wall",
            excerpt(&door.name)
        )),
        None => Ok(()),
    }
}

/// Whether both ends are one thing. A group may be joined to itself, which joins its members.
pub fn is_loop([first, second]: [Target; 2]) -> bool {
    first == second && !matches!(first, Target::Group(_))
}

/// Whether files refer to such a thing by its name, so that nothing else may have that.
pub fn needs_own_name(target: Target) -> bool {
    matches!(target, Target::Group(_) | Target::Area(AreaKind::Region, _))
}

pub fn unique_names(layout: &Layout) -> Result<(), String> {
    let directory = std::cell::LazyCell::new(|| Directory::of(layout));
    for target in layout.named().filter(|&target| needs_own_name(target)) {
        if let [first, second, ..] = *directory.all(layout.name(target)) {
            let [first, second] = [first, second].map(|it| format!("{} {}", it.noun(), it.index() + 1));
            let name = excerpt(layout.name(target));
            return Err(format!("{first} and {second} are both called `{name}`; rename one of them"));
        }
    }
    Ok(())
}

fn groups(layout: &Layout) -> Result<(), String> {
    limits::count(layout.groups.len(), limits::GROUPS, "groups")?;
    limits::count(layout.groups.iter().map(|it| it.members.len()).sum(), limits::MEMBERS, "members in all groups")?;
    for (number, group) in (1..).zip(&layout.groups) {
        let mut seen = HashSet::new();
        let cause = match group.members.iter().find(|&&item| !seen.insert(item)) {
            Some(&twice) => format!("it names `{}` twice; remove one", excerpt(&layout.items[twice].name)),
            None if group.members.is_empty() => "it has no members; name some items, or remove it".to_owned(),
            None => continue,
        };
        return Err(format!("group {number} ({}): {cause}", excerpt(&group.name)));
    }
    let size = |end: Target| layout.members(end).len();
    let shares = layout.flows.iter().map(|flow| size(flow.from) * size(flow.to)).sum();
    let held_together = layout.groups.iter().filter(|group| group.at_most.is_some()).map(|it| it.members.len());
    let ruled = layout.distances.iter().map(|rule| size(rule.between[0]) * size(rule.between[1]));
    let gaps = ruled.chain(held_together.map(|count| count * (count - 1) / 2)).sum();
    limits::relations(shares, gaps, 0).map_err(|cause| format!("{cause}, counting each pair of a group's members"))
}

fn flows(layout: &Layout) -> Result<(), String> {
    if let Some((number, flow)) = (1..).zip(&layout.flows).find(|(_, flow)| is_loop([flow.from, flow.to])) {
        let name = excerpt(layout.name(flow.from));
        return Err(format!("flow {number} goes from `{name}` to itself; remove it, or change one end"));
    }
    if layout.share_divisor() > Portion::MOST_DIVISOR {
        return Err("the flows' groups have too many different sizes to be shared exactly; split some".to_owned());
    }
    if layout.flows.iter().map(|flow| flow.amount).sum::<Amount>() > Amount::LIMIT {
        return Err("the flows' amounts add up to more than ten billion; count in a larger unit".to_owned());
    }
    Ok(())
}

fn measure(layout: &Layout) -> Result<(), String> {
    let solids = layout.items.len() + layout.obstacles.len() + layout.outside().len();
    let cause = match layout.measure {
        Measure::Direct => return Ok(()),
        Measure::Walked if layout.walkway.is_none() => "needs a walkway; give the room one".to_owned(),
        _ if solids > Measure::MOST_SOLIDS => {
            format!("takes at most {} items and obstacles, and here are {solids}; split the hall", Measure::MOST_SOLIDS)
        }
        Measure::Walked | Measure::Aisles => return Ok(()),
    };
    Err(format!("the measure `{}` {cause}, or use the measure `direct`", layout.measure.key()))
}

fn costs(layout: &Layout) -> Result<(), String> {
    let all_moves: f64 = layout.items.iter().filter_map(|item| item.move_cost).map(Amount::number).sum();
    let cause = match &layout.costs {
        _ if all_moves > Amount::LIMIT.number() => "the move costs add up to more than ten billion; count in thousands",
        Some(rates) if rates.metres_an_hour == Amount::ZERO => {
            "costs: metres_an_hour is zero, so no trip would end; give a speed such as 3600"
        }
        Some(rates) if rates.periods_a_year == Amount::ZERO || rates.periods_a_year > Amount::whole(1_000_000) => {
            "costs: periods_a_year must be above zero and at most a million; give 48 if the flows are those of a week"
        }
        _ => return Ok(()),
    };
    Err(cause.to_owned())
}

/// Makes the present arrangement the baseline, unless there is one, or no room for it, or nothing is placed.
pub fn keep_today(layout: &mut Layout) {
    let names = ["Today".to_owned()].into_iter().chain((2..).map(|number| format!("Today {number}")));
    let mut unused = names.filter(|name| layout.variants.iter().all(|variant| variant.name != *name));
    let today = Variant { name: unused.next().unwrap_or_default(), arrangement: layout.arrangement() };
    if layout.baseline.is_none() && !today.arrangement.placements.is_empty() && has_room_for(layout, &today) {
        layout.baseline = Some(today.name.clone());
        layout.variants.push(today);
    }
}

fn aisles(layout: &Layout) -> Result<(), String> {
    let to_lay = layout.lay_aisles.map_or(0, |laying| laying.most);
    let kept = layout.variants.iter().map(|variant| variant.arrangement.aisles.len());
    limits::count(kept.fold(to_lay.max(layout.laid_aisles().len()), usize::max), limits::LAID_AISLES, "aisles to lay")?;
    limits::count(layout.aisles.iter().filter(|aisle| !aisle.laid).count(), limits::AISLES, "drawn aisles")?;
    match layout.related().find(|end| end.is_aisle()) {
        Some(aisle) => Err(format!(
            "`{}` is an aisle, which no flow or distance rule can end at; use a zone",
            excerpt(layout.name(aisle))
        )),
        None => Ok(()),
    }
}

fn distances(layout: &Layout) -> Result<(), String> {
    for (number, rule) in (1..).zip(&layout.distances) {
        let cause = match (rule.at_least, rule.at_most) {
            _ if is_loop(rule.between) => "it names one thing twice; name two".to_owned(),
            (None, None) => "give at_least, at_most or both".to_owned(),
            (Some(least), Some(most)) if least > most => {
                let [least, most] = [least, most].map(|length| layout.unit.format(length));
                format!("at_least ({least}) is above at_most ({most}); swap them, or drop one")
            }
            _ => continue,
        };
        let [first, second] = rule.between.map(|target| excerpt(layout.name(target)));
        return Err(format!("distance {number} ({first} and {second}): {cause}"));
    }
    Ok(())
}
