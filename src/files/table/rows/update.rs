//! Brings a layout up to date with a table, by name. What the table has no column for stays, and so do positions.

use super::import::Import;
use crate::files::reading::soundness;
use crate::files::reading::text::{counted, excerpt};
use crate::files::table::field::Field;
use crate::layout::{Access, Item, Layout, Rotation, Target};
use std::collections::{HashMap, HashSet};

/// How many names one sentence lists.
const MOST_NAMED: usize = 8;

pub struct Update {
    pub layout: Layout,
    pub added: Vec<String>,
    /// Each item with what changed in it.
    pub changed: Vec<String>,
    /// The layout's items that the table lacks. They stay.
    pub absent: Vec<usize>,
}

impl Import {
    /// `may_turn` is for new items, where the table does not say.
    pub fn update(&self, open: &Layout, may_turn: bool) -> Result<Update, String> {
        let (mut arrived, mut layout) = (self.contents(), open.clone());
        let places = places_in(&mut layout, &arrived);
        arrived.retarget(|target| places.get(&target).copied());
        let (mut added, mut changed) = (Vec::new(), Vec::new());
        for (index, mut new) in std::mem::take(&mut arrived.items).into_iter().enumerate() {
            let place = places[&Target::Item(index)].index();
            if let Some(old) = open.items.get(place) {
                layout.items[place] = self.merged(old, new);
                changed.extend(changes(open, old, &layout.items[place]));
                continue;
            }
            if may_turn && !self.has(&[Field::Rotations, Field::Oriented]) {
                new.rotations = Rotation::ALL.to_vec();
            }
            added.push(new.name.clone());
            layout.items[place] = new;
        }
        for (index, mut group) in arrived.groups.into_iter().enumerate() {
            let own = &mut layout.groups[places[&Target::Group(index)].index()];
            group.at_most = group.at_most.or(own.at_most);
            *own = group;
        }
        let hauls: HashSet<_> = arrived.flows.iter().map(|flow| flow.haul()).collect();
        layout.flows.retain(|flow| !hauls.contains(&flow.haul()));
        layout.flows.extend(arrived.flows);
        arrived.distances.iter().for_each(|rule| layout.keep_gap(rule.between, [rule.at_least, rule.at_most]));
        layout.variants.retain(|own| arrived.variants.iter().all(|new| new.name != own.name));
        layout.variants.extend(arrived.variants);
        let listed: HashSet<&Target> = places.values().collect();
        let absent = (0..open.items.len()).filter(|&item| !listed.contains(&Target::Item(item))).collect();
        soundness::require(&layout).map(|()| Update { layout, added, changed, absent })
    }

    fn has(&self, fields: &[Field]) -> bool {
        fields.iter().any(|field| self.fields.contains(field))
    }

    fn merged(&self, old: &Item, new: Item) -> Item {
        use Field::*;
        fn either<T>(is_new: bool, new: T, old: T) -> T {
            if is_new { new } else { old }
        }
        let mut footprint = new.footprint;
        footprint.low[0] = either(self.has(&[Clearance, Sides, Left]), footprint.low[0], old.footprint.low[0]);
        footprint.high[0] = either(self.has(&[Clearance, Sides, Right]), footprint.high[0], old.footprint.high[0]);
        footprint.low[1] = either(self.has(&[Clearance, Bottom]), footprint.low[1], old.footprint.low[1]);
        footprint.high[1] = either(self.has(&[Clearance, Top]), footprint.high[1], old.footprint.high[1]);
        let is_placed = new.position.is_some();
        Item {
            footprint,
            position: new.position.or(old.position),
            rotation: either(is_placed || self.has(&[Rotation, Facing]), new.rotation, old.rotation),
            rotations: either(self.has(&[Rotations, Oriented]), new.rotations, old.rotations.clone()),
            pinned: either(self.has(&[Pinned]), new.pinned, old.pinned),
            color: new.color.or(old.color),
            ports: either(self.has(&[InX, OutX]), new.ports, old.ports),
            access: either(self.has(&[Field::Access]) || old.access == self::Access::Deepest, new.access, old.access),
            wall: either(self.has(&[Wall]), new.wall, old.wall),
            within: either(self.has(&[Within]), new.within, old.within),
            own_front: either(self.has(&[OwnFront]), new.own_front, old.own_front),
            move_cost: either(self.has(&[MoveCost]), new.move_cost, old.move_cost),
            asset: either(self.has(&[Asset]), new.asset, old.asset.clone()),
            note: either(self.has(&[Note]), new.note, old.note.clone()),
            name: new.name,
        }
    }
}

/// Where each thing that arrives belongs. Areas are put there at once, and new items and groups get a place.
fn places_in(layout: &mut Layout, arrived: &Layout) -> HashMap<Target, Target> {
    let key = |layout: &Layout, thing: Target| (thing.with_index(0), layout.name(thing).to_owned());
    let mut known: HashMap<_, Target> = layout.named().map(|thing| (key(layout, thing), thing)).collect();
    let names: HashSet<&str> = arrived.named().map(|thing| arrived.name(thing)).collect();
    let mut places = HashMap::new();
    for thing in arrived.named() {
        let (kind, name) = key(arrived, thing);
        // A quantity that rises from one, or falls to one, changes the name of the first.
        let twin = name.strip_suffix(" 1").map_or_else(|| format!("{name} 1"), str::to_owned);
        let twin = Some(twin).filter(|twin| thing.item().is_some() && !names.contains(twin.as_str()));
        let found = known.remove(&(kind, name)).or_else(|| known.remove(&(kind, twin?)));
        let place = found.unwrap_or(kind.with_index(layout.count_like(kind)));
        match (thing, found) {
            (Target::Area(kind, index), Some(_)) => {
                layout.areas_mut(kind)[place.index()] = arrived.areas(kind)[index].clone()
            }
            (Target::Area(kind, index), None) => layout.areas_mut(kind).push(arrived.areas(kind)[index].clone()),
            (Target::Item(index), None) => layout.items.push(arrived.items[index].clone()),
            (Target::Group(index), None) => layout.groups.push(arrived.groups[index].clone()),
            (Target::Item(_) | Target::Group(_), Some(_)) => {}
        }
        places.insert(thing, place);
    }
    places
}

/// Such as `Saw: size 2 × 1 m → 2.4 × 1 m, move cost`.
fn changes(layout: &Layout, old: &Item, new: &Item) -> Option<String> {
    let [before, after] = [old, new].map(|item| layout.unit.format_size(item.footprint.size));
    let [cost_before, cost_after] =
        [old, new].map(|item| item.move_cost.map_or("none".to_owned(), |it| it.to_string()));
    let all = [
        (old.name != new.name, format!("was {}", excerpt(&old.name))),
        (before != after, format!("size {before} → {after}")),
        ((old.footprint.low, old.footprint.high) != (new.footprint.low, new.footprint.high), "clearances".to_owned()),
        (old.move_cost != new.move_cost, format!("move cost {cost_before} → {cost_after}")),
        ((old.position, old.rotation) != (new.position, new.rotation), "position".to_owned()),
        ((&old.asset, &old.note) != (&new.asset, &new.note), "asset number or note".to_owned()),
    ];
    let named: Vec<String> = all.into_iter().filter(|(differs, _)| *differs).map(|(_, text)| text).collect();
    let named = if named.is_empty() { "rules or colour".to_owned() } else { named.join(", ") };
    (old != new).then(|| format!("{}: {named}", excerpt(&new.name)))
}

impl Update {
    /// What it changes, a line each.
    pub fn lines(&self) -> Vec<String> {
        let listed = |start: &str, names: Vec<&str>| {
            let more = if names.len() > MOST_NAMED { ", …" } else { "" };
            let shown: Vec<String> = names.iter().take(MOST_NAMED).map(|name| excerpt(name)).collect();
            (!names.is_empty()).then(|| format!("{start} {}: {}{more}", counted(names.len(), "item"), shown.join(", ")))
        };
        let added = listed("Adds", self.added.iter().map(String::as_str).collect());
        let absent =
            listed("The table lacks", self.absent.iter().map(|&it| self.layout.items[it].name.as_str()).collect());
        let lines: Vec<String> = added.into_iter().chain(absent).chain(self.changed.iter().cloned()).collect();
        if lines.is_empty() { vec!["No item changes".to_owned()] } else { lines }
    }
}

#[cfg(test)]
mod tests {
    use crate::files::table::{Import, Reading, Table};
    use crate::testing::document;

    #[test]
    fn a_changed_register_keeps_positions_flows_and_rules_and_says_what_changed() {
        let open = document(
            r#""unit": "m", "room": {"width": 20, "height": 10}, "items": [
            {"name": "Saw", "width": 2, "height": 1, "x": 1, "y": 1, "rotation": 90, "clearance": 1, "own_front": true},
            {"name": "Lathe", "width": 2, "height": 1, "x": 8, "y": 1, "move_cost": 5}, {"name": "Bin", "width": 1, "height": 1}],
            "regions": [{"name": "Bay", "x": 0, "y": 0, "width": 9, "height": 9}], "flows": [{"from": "Saw", "to": "Lathe", "amount": 3}]"#,
        );
        let text =
            "Name,Width (m),Depth (m),Qty,Move cost (EUR),In region,Notes\nLathe,2,1,2,5,,\nSaw,2.4,1,1,900,Bay,=loud";
        let sheet = &Table::from_text(text).unwrap().sheets[0];
        let reading = Reading { regions: open.regions.clone(), ..Reading::guess(sheet) };
        let update = Import::new(sheet, &reading).update(&open, true).unwrap();
        let saw = "Saw: size 2 × 1 m → 2.4 × 1 m, move cost none → 900, asset number or note";
        assert_eq!(update.lines(), ["Adds 1 item: Lathe 2", "The table lacks 1 item: Bin", "Lathe 1: was Lathe", saw]);
        let (layout, saw) = (&update.layout, &update.layout.items[0]);
        assert_eq!((layout.placements(), &layout.flows, layout.regions.len()), (open.placements(), &open.flows, 1));
        assert!(saw.own_front && saw.within == Some(0) && saw.footprint.low == open.items[0].footprint.low);
    }
}
